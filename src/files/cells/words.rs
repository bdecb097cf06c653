//! Cells that hold one of a few words.

use super::{Cell, Expected};
use crate::files::text::{Meaning, key, vocabulary, words};

/// A priority as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Priority {
    Number(u32),
    /// A word or `P1` to `P4`, from 1 for low to 4 for urgent.
    Urgency(u32),
}

/// How far a piece of work has got. Where a status has several words, the greatest counts: "Closed - cancelled".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Progress {
    Open,
    OnHold,
    Done,
    Cancelled,
}

fn progress_in(meanings: &[Meaning]) -> Option<Progress> {
    let of = |meaning: &Meaning| match meaning {
        Meaning::Open => Some(Progress::Open),
        Meaning::OnHold => Some(Progress::OnHold),
        Meaning::Done => Some(Progress::Done),
        Meaning::Cancelled => Some(Progress::Cancelled),
        _ => None,
    };
    meanings.iter().filter_map(of).min()
}

fn urgency_in(meanings: &[Meaning]) -> Option<u32> {
    meanings.iter().find_map(|meaning| if let Meaning::Urgency(urgency) = meaning { Some(*urgency) } else { None })
}

impl Cell<'_> {
    /// The value whose words, listed with commas, include this one. An error names the first word of each.
    pub fn one_of<T: Copy>(self, choices: &[(T, &str)]) -> Result<T, Expected> {
        let word = key(self.text);
        let found = choices.iter().find(|(_, words)| words.split(',').any(|known| key(known) == word));
        found.map(|&(value, _)| value).ok_or_else(|| {
            let names: Vec<_> = choices.iter().filter_map(|(_, words)| words.split(',').next()).collect();
            names.join(" or ").into()
        })
    }

    pub fn means(self, meaning: Meaning) -> bool {
        vocabulary().means(self.text, meaning)
    }

    /// The meanings of the longest known phrase at each word, in order. Inside a text, a word of a letter or two is
    /// not taken for an abbreviation.
    fn phrases(self) -> Vec<&'static [Meaning]> {
        const LONGEST: usize = 80;
        let all = if self.text.len() <= LONGEST { words(self.text) } else { Vec::new() };
        let (mut found, mut rest) = (Vec::new(), &all[..]);
        while !rest.is_empty() {
            let known = |length: usize| {
                Some((length, vocabulary().meanings(&rest[..length].concat()))).filter(|(_, is)| !is.is_empty())
            };
            let (length, meanings) = (1..=rest.len().min(3)).rev().find_map(known).unwrap_or((1, &[]));
            let is_stray = all.len() > length && length == 1 && rest[0].len() <= 3 && !meanings.contains(&Meaning::Not);
            let is_clear = !is_stray || ["off", "low", "new", "ill"].contains(&&*rest[0]);
            found.push(if is_clear { meanings } else { &[] });
            rest = &rest[length..];
        }
        found
    }

    pub fn yes_or_no(self) -> Result<bool, Expected> {
        let answers = [(true, Meaning::Yes), (false, Meaning::No)];
        let number = self.number().ok().filter(|number| [0.0, 1.0].contains(number)).map(|number| number > 0.5);
        let word = || answers.into_iter().find(|&(_, meaning)| self.means(meaning)).map(|(answer, _)| answer);
        number.or_else(word).ok_or_else(|| "yes or no".into())
    }

    /// What a status such as `Cancelled by customer` or `Not completed` says, if any of its words is known.
    pub fn progress(self) -> Option<Progress> {
        let mut is_denied = false;
        let of_phrase = |meanings: &[Meaning]| {
            let found = progress_in(meanings).map(|progress| if is_denied { Progress::Open } else { progress });
            is_denied = meanings.contains(&Meaning::Not) || (is_denied && found.is_none());
            found
        };
        self.phrases().into_iter().filter_map(of_phrase).max()
    }

    /// Whether it says that someone is at work, or that they are not: `Working`, `OFF`, `Sick leave`.
    pub fn is_present(self) -> Option<bool> {
        if self.text.starts_with(|letter: char| letter.is_ascii_digit()) {
            return None;
        }
        let phrases = self.phrases();
        let has = |meaning| phrases.iter().any(|meanings| meanings.contains(&meaning));
        (has(Meaning::Absent) || has(Meaning::Present)).then(|| !has(Meaning::Absent) && !has(Meaning::Not))
    }

    /// The number and the word of a priority such as `1 - Critical`, `High (2)` or `P5`; either may be missing.
    pub fn rank_and_urgency(self) -> (Option<u32>, Option<u32>) {
        let all = words(self.text.get(..self.text.len().min(80)).unwrap_or_default());
        let rank =
            all.iter().find_map(|word| word.parse().ok()).filter(|_| !self.text.contains(['.', ',']) || all.len() > 1);
        let whole = urgency_in(vocabulary().meanings(self.text));
        let is_number = self.number().is_ok();
        (
            rank.filter(|_| !is_number),
            whole.or_else(|| self.phrases().into_iter().find_map(urgency_in)).filter(|_| !is_number),
        )
    }

    /// Whether it says urgent, critical or emergency, and does not deny it.
    pub fn is_emergency(self) -> bool {
        let phrases = self.phrases();
        let has = |meaning| phrases.iter().any(|meanings| meanings.contains(&meaning));
        has(Meaning::Emergency) && !has(Meaning::Not)
    }

    pub fn priority(self) -> Result<Priority, Expected> {
        let priority =
            self.count().ok().map(Priority::Number).or_else(|| self.rank_and_urgency().1.map(Priority::Urgency));
        priority.ok_or_else(|| "a whole number from 0 to 1,000,000, low, medium, high, urgent, or P1 to P4".into())
    }

    /// `name` or `name:level`. A name with no level has level 1.
    pub fn name_and_level(self) -> Result<(String, u32), Expected> {
        let (name, level) = self.text.rsplit_once(':').unwrap_or((self.text, "1"));
        let level = self.part(level).count().ok().filter(|_| !name.trim().is_empty());
        let mut words = name.split_whitespace();
        let name = words.next().unwrap_or_default().to_owned();
        let name = words.fold(name, |name, word| name + " " + word);
        Ok((name, level.ok_or("a name, or a name and a whole level such as welding:3")?))
    }
}
