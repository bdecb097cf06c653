//! Comparing names as people write them.

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// The unit that a heading gives for its column's bare numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Seconds,
    Minutes,
    Hours,
    Days,
    Metres,
    Kilometres,
    Miles,
}

impl Unit {
    /// The unit that a folded word names. `m` is minutes, since only a coordinate could mean metres by it.
    pub fn named(word: &str) -> Option<Self> {
        Some(match word {
            "s" | "sec" | "secs" | "second" | "seconds" | "seg" | "segundo" | "segundos" => Self::Seconds,
            "m" | "mn" | "min" | "mins" | "minute" | "minutes" | "minuto" | "minutos" => Self::Minutes,
            "h" | "hr" | "hrs" | "hs" | "hour" | "hours" | "hora" | "horas" => Self::Hours,
            "d" | "day" | "days" | "dia" | "dias" => Self::Days,
            "metres" | "meters" | "metros" => Self::Metres,
            "km" => Self::Kilometres,
            "mi" | "miles" => Self::Miles,
            _ => return None,
        })
    }

    /// The unit that ends a heading, as in `Duration (h)` or `duration_hours`.
    pub(super) fn of_heading(heading: &str) -> Option<Self> {
        words(heading).split_last().filter(|(_, before)| !before.is_empty()).and_then(|(last, _)| Self::named(last))
    }

    pub fn seconds(self) -> Option<f64> {
        match self {
            Self::Seconds => Some(1.0),
            Self::Minutes => Some(60.0),
            Self::Hours => Some(3600.0),
            Self::Days => Some(86_400.0),
            _ => None,
        }
    }
}

/// In lower case, with no accents.
pub(crate) fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase).collect()
}

/// The folded words that carry meaning.
pub(super) fn words(text: &str) -> Vec<String> {
    const SMALL: [&str; 10] = ["of", "the", "in", "de", "da", "do", "del", "la", "em", "en"];
    let folded = fold(&text.replace('#', " no "));
    let all = || folded.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let is_alone = all().count() == 1;
    all().filter(|word| is_alone || !SMALL.contains(word)).map(str::to_owned).collect()
}

/// What is left of a name once case, accents, punctuation and small words are gone.
pub(crate) fn key(text: &str) -> String {
    words(text).concat()
}

/// The keys that a heading may stand for, the most literal first: whole, with no brackets, and with no unit.
pub(super) fn keys(heading: &str) -> Vec<String> {
    const LONGEST: usize = 80;
    if heading.len() > LONGEST || !heading.contains(|letter: char| letter.is_alphabetic() || letter == '#') {
        return Vec::new();
    }
    let mut bare = words(heading.split(['(', '[']).next().unwrap_or_default());
    let mut keys = vec![key(heading), bare.concat()];
    if bare.pop().is_some_and(|last| Unit::named(&last).is_some_and(|unit| unit != Unit::Days)) {
        keys.push(bare.concat());
    }
    keys.retain(|key| !key.is_empty());
    keys.dedup();
    keys
}

/// The one of `names` that `text` is most likely a slip for.
pub(crate) fn likely_meaning<'a>(text: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = keys(text).pop()?;
    let slips_allowed = match typed.chars().count() {
        0..=4 => return None,
        5..=8 => 1,
        _ => 2,
    };
    let slips = names.into_iter().map(|name| (strsim::osa_distance(&typed, &key(name)), name));
    slips.filter(|&(slips, _)| slips <= slips_allowed).min_by_key(|&(slips, _)| slips).map(|(_, name)| name)
}
