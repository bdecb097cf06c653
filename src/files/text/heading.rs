//! A column's heading, taken apart into terms and a unit.

use super::{
    spelling::{key, words},
    vocabulary::{Meaning, Terms, Unit, vocabulary},
};

#[derive(Clone, Debug, Default)]
pub(crate) struct Heading {
    pub text: String,
    pub key: String,
    pub words: Vec<Word>,
    /// The terms of all its words.
    pub terms: Terms,
}

#[derive(Clone, Debug)]
pub(crate) struct Word {
    /// None if no language knows the word.
    pub terms: Terms,
    pub unit: Option<Unit>,
    /// Whether it is in brackets, where people explain a heading.
    pub is_aside: bool,
    letters: usize,
}

/// The known words that a compound such as `arbeitsbeginn` or `workorderid` is made of, the fewest that will do.
fn parts_of(compound: &str) -> Option<Vec<&str>> {
    /// Shorter words would be found inside almost anything.
    const SHORT_PARTS: [&str; 5] = ["id", "nr", "dt", "tw", "wo"];
    if !(5..=40).contains(&compound.len()) || !compound.is_ascii() {
        return None;
    }
    let mut ways: Vec<Option<Vec<&str>>> = vec![None; compound.len() + 1];
    ways[0] = Some(Vec::new());
    for start in 0..compound.len() {
        let Some(before) = ways[start].clone() else { continue };
        for end in start + 2..=compound.len() {
            let part = &compound[start..end];
            if (part.len() < 3 && !SHORT_PARTS.contains(&part)) || vocabulary().terms_of(part).is_none() {
                continue;
            }
            // German and Dutch may join two words with a letter.
            let joint = part.len() > 3 && end + 1 < compound.len() && compound[end..].starts_with(['s', 'n']);
            for way in &mut ways[end..=end + usize::from(joint)] {
                if way.as_ref().is_none_or(|way| way.len() > before.len() + 1) {
                    *way = Some([&before[..], &[part]].concat());
                }
            }
        }
    }
    ways.pop().flatten()
}

/// Appends the words of `text`, taking the longest known phrase at each step.
fn push_words(text: &str, is_aside: bool, found: &mut Vec<Word>) {
    let word = |key: &str| Word {
        terms: vocabulary().terms_of(key).unwrap_or_default(),
        unit: Unit::named(key),
        is_aside,
        letters: key.len(),
    };
    let all = words(text);
    let mut rest = &all[..];
    while let Some(first) = rest.first() {
        let is_phrase = |&length: &usize| {
            // "y 1" is no phrase, and neither is "de" before a word that happens to complete another.
            vocabulary().terms_of(&rest[..length].concat()).is_some() && rest[..length].concat().len() > 2
        };
        let length = (2..=rest.len().min(4)).rev().find(is_phrase).unwrap_or(1);
        match vocabulary().terms_of(first).is_none().then(|| parts_of(first)).flatten() {
            Some(parts) if length == 1 => found.extend(parts.into_iter().map(word)),
            _ => found.push(word(&rest[..length].concat())),
        }
        rest = &rest[length..];
    }
}

impl Heading {
    pub fn new(text: &str) -> Self {
        /// Anything longer is a sentence.
        const LONGEST: usize = 100;
        let mut heading = Self { text: text.to_owned(), ..Self::default() };
        if text.len() > LONGEST || !text.contains(|letter: char| letter.is_alphabetic() || letter == '#') {
            return heading;
        }
        let mut is_aside = false;
        for piece in text.split_inclusive(['(', '[', ')', ']']) {
            // A heading that is all in brackets explains nothing.
            push_words(piece, is_aside && !heading.words.is_empty(), &mut heading.words);
            is_aside = piece.ends_with(['(', '[']);
        }
        heading.key = key(text);
        heading.terms = heading.words.iter().fold(Terms::default(), |all, word| all | word.terms);
        heading
    }

    /// Whether it has any of these terms.
    pub fn has(&self, terms: &[&str]) -> bool {
        self.terms.meets(vocabulary().terms(terms))
    }

    /// Whether the term `first` comes before `second`.
    pub fn puts(&self, first: &str, second: &str) -> bool {
        let at = |term| self.words.iter().position(|word| word.terms.meets(vocabulary().terms(&[term])));
        at(first).zip(at(second)).is_some_and(|(first, second)| first < second)
    }

    /// Whether every word is known.
    pub fn is_known(&self) -> bool {
        !self.words.is_empty() && self.words.iter().all(|word| !word.terms.is_empty() || word.unit.is_some())
    }

    /// Whether it tells of what has happened already, or holds remarks: nothing that a plan has to keep.
    pub fn is_informative(&self) -> bool {
        let terms = vocabulary().terms(&["history", "remark"]);
        self.words.iter().any(|word| !word.is_aside && word.terms.meets(terms))
    }

    /// The unit in brackets or after the other words, as in `Start (min)` and `x_metres`.
    pub fn stated_unit(&self) -> Option<Unit> {
        let last = self.words.last().filter(|_| self.words.len() > 1);
        self.words.iter().filter(|word| word.is_aside).chain(last).find_map(|word| word.unit)
    }

    /// For a column of durations, a unit anywhere: `Hours on site`. A short word may be another one, as "Std" is.
    pub fn unit_of_time(&self) -> Option<Unit> {
        let is_plain = |word: &&Word| word.letters > 1 && !word.terms.meets(vocabulary().terms(&["usual"]));
        let anywhere =
            || self.words.iter().filter(|word| is_plain(word) || self.words.len() == 1).find_map(|word| word.unit);
        self.stated_unit().or_else(anywhere).filter(|unit| unit.seconds().is_some())
    }

    /// Whether it says that a colon divides minutes from seconds.
    pub fn says_minutes_and_seconds(&self) -> bool {
        let parts = words(&self.text);
        let is = |word: &String, letters: &str, unit| word == letters || Unit::named(word) == Some(unit);
        let has_pair =
            parts.windows(2).any(|pair| is(&pair[0], "mm", Unit::Minutes) && is(&pair[1], "ss", Unit::Seconds));
        has_pair && !parts.iter().any(|word| is(word, "hh", Unit::Hours))
    }

    /// For a column of priorities, whether it says that the smallest number is the most urgent: `1 = highest`.
    pub fn says_low_first(&self) -> Option<bool> {
        let parts = words(&self.text);
        let is_urgent =
            |word: &String| match vocabulary().meanings(word).iter().find(|is| matches!(is, Meaning::Urgency(_))) {
                Some(Meaning::Urgency(urgency)) if word.len() > 1 && *urgency != 2 => Some(*urgency > 2),
                _ => None,
            };
        let at = parts.iter().position(|word| is_urgent(word).is_some())?;
        let number = |word: &String| word.parse::<u32>().ok();
        let nearest = parts[..at].iter().rev().find_map(number).or_else(|| parts[at..].iter().find_map(number))?;
        Some(is_urgent(&parts[at])? == (nearest <= 1))
    }
}
