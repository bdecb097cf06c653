//! The words that addresses are made of, from `assets/addresses.txt`.

use std::{
    collections::{HashMap, HashSet},
    sync::LazyLock,
};

pub(super) const TEXT: &str = include_str!("../../../assets/addresses.txt");

pub(super) static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(Vocabulary::read);

/// What a word does in a street's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(super) enum Role {
    /// Street, avenue, rua.
    Kind,
    /// Doctor, general.
    Title,
    /// North, old, upper.
    Qualifier,
    Number,
    /// Of, de, and the ending of an ordinal.
    Particle,
    /// Any other word.
    Name,
}

#[derive(Default)]
pub(super) struct Vocabulary {
    /// Each word's role, and the word that stands for it.
    pub roles: HashMap<&'static str, (Role, &'static str)>,
    /// Each ending with its short form, the longest first.
    pub endings: Vec<(&'static str, &'static str)>,
    pub before_number: HashSet<&'static str>,
    pub before_postcode: HashSet<&'static str>,
    pub inside: HashSet<&'static str>,
    pub boxes: HashSet<&'static str>,
    pub countries: HashSet<&'static str>,
}

impl Vocabulary {
    fn read() -> Self {
        let (mut all, mut heading) = (Self::default(), "");
        for line in TEXT.lines().filter(|line| !line.starts_with('#')) {
            if line.starts_with('[') {
                heading = line;
                continue;
            }
            let (words, first) = (line.split_whitespace(), line.split_whitespace().next().unwrap_or_default());
            let mut add =
                |role, short| words.clone().for_each(|word| _ = all.roles.entry(word).or_insert((role, short)));
            match heading {
                "[kinds of street]" => add(Role::Kind, first),
                "[titles]" => add(Role::Title, first),
                "[qualifiers]" => add(Role::Qualifier, first),
                "[numbers]" => add(Role::Number, first),
                "[particles]" => all.roles.extend(words.map(|word| (word, (Role::Particle, "")))),
                "[endings]" => all.endings.extend(words.skip(1).map(|word| (word, first))),
                "[before a number]" => all.before_number.extend(words),
                "[before a postcode]" => all.before_postcode.extend(words),
                "[inside a building]" => all.inside.extend(words),
                "[boxes]" => all.boxes.extend(words),
                "[countries]" => all.countries.extend(words),
                _ => debug_assert!(first.is_empty(), "{line} is under no known heading"),
            }
        }
        all.endings.sort_by_key(|(ending, _)| std::cmp::Reverse(ending.len()));
        all
    }
}
