//! Lengths of time.

use super::{Cell, Expected, number::decimal};
use crate::{
    files::text::{Meaning, Unit, fold, vocabulary},
    time::Seconds,
};

/// The seconds in `H:MM` or `H:MM:SS`.
pub(super) fn hours_minutes_seconds(text: &str) -> Option<f64> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "0"));
    let hours = hours.trim_end().parse::<u32>().ok()?;
    let minutes = minutes.trim_start().parse::<u8>().ok().filter(|&number| number < 60 && minutes.len() >= 2)?;
    let seconds = decimal(seconds).filter(|seconds| (0.0..60.0).contains(seconds))?;
    Some(f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0 + seconds)
}

/// The seconds in `1h30`, `1.5 h`, `45 min` or `1 hora e 30 minutos`. A last bare number is in the next unit down.
pub(super) fn in_units(folded: &str) -> Option<f64> {
    let is_numeric = |letter: char| letter.is_ascii_digit() || matches!(letter, '.' | ',');
    let (mut rest, mut total, mut last) = (folded.strip_prefix("pt").unwrap_or(folded), 0.0, None);
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(|letter| !is_numeric(letter)).unwrap_or(rest.len()));
        let (words, after) = after.split_at(after.find(|letter: char| letter.is_ascii_digit()).unwrap_or(after.len()));
        let is_link = |word: &str| word.is_empty() || vocabulary().means(word, Meaning::And);
        let mut words = words.split([' ', '.', ',']).filter(|word| !is_link(word));
        let size = match words.next() {
            Some("'") => 60.0,
            Some(word) => Unit::named(word)?.seconds()?,
            None => last.filter(|&last| last <= 3600.0 && last > 1.0)? / 60.0,
        };
        let number = decimal(number)?;
        if words.next().is_some() || last.is_some_and(|last| size >= last || number * size >= last) {
            return None;
        }
        (rest, total, last) = (after, total + number * size, Some(size));
    }
    last.map(|_| total)
}

/// As [`in_units`], or a time with its unit after it: `1:30 h`.
fn with_words(folded: &str) -> Option<f64> {
    let (time, unit) = folded.split_at(folded.find(char::is_alphabetic).unwrap_or(folded.len()));
    let in_unit = || Some(hours_minutes_seconds(time.trim())? * Unit::named(unit)?.seconds()? / 3600.0);
    in_units(folded).or_else(in_unit)
}

/// The plain length in an estimate: `~45`, `approx. 1 h`, `1 1/2 hrs`, or the longer end of `30-45 min`.
fn without_hedges(text: &str) -> Option<String> {
    let (lead, rest) = text.split_at(text.find(|letter: char| letter.is_ascii_digit())?);
    let is_range = |(least, _): &(&str, &str)| decimal(least.trim()).is_some();
    let longest = rest.split_once(['-', '–']).filter(is_range).map_or(rest, |(_, most)| most);
    let is_hedge = matches!(lead.trim(), "" | "~" | "≈") || vocabulary().means(lead, Meaning::Only);
    Some(longest.replace(" 1/2", ".5").replace('½', ".5"))
        .filter(|plain| is_hedge && plain != text && !plain.contains(['-', '–']))
}

impl Cell<'_> {
    /// A bare number is minutes, unless the heading gives another unit.
    pub fn duration(self) -> Result<Seconds, Expected> {
        let seconds = match self.number() {
            Ok(number) => number * self.unit.and_then(Unit::seconds).unwrap_or(60.0),
            Err(ambiguous) if decimal(self.text).is_some() => return Err(ambiguous),
            Err(_) if self.conventions.durations_lack_hours && self.text.matches(':').count() == 1 => {
                hours_minutes_seconds(self.text).ok_or("minutes and seconds such as 45:00")? / 60.0
            }
            Err(_) => hours_minutes_seconds(self.text)
                .or_else(|| with_words(&fold(self.text)))
                .or_else(|| Some(f64::from(self.part(&without_hedges(self.text)?).duration().ok()?.0)))
                .ok_or("a duration such as 45, 45 min, 1h30 or 1:30")?,
        };
        if !(0.0..=f64::from(Seconds::LIMIT.0)).contains(&seconds) {
            return Err("a duration from 0 to the limit of 14 days".into());
        }
        Ok(Seconds(seconds.round() as i32))
    }
}
