//! How far apart visits and linked tasks are.

use super::{Cell, Expected};
use crate::{
    files::text::{Heading, Meaning, Unit},
    time::Seconds,
};

impl Cell<'_> {
    fn day_count(self) -> Result<u32, Expected> {
        let (number, word) = self.text.split_at(self.text.find(char::is_alphabetic).unwrap_or(self.text.len()));
        let is_days = word.is_empty() || Unit::named(word) == Some(Unit::Days);
        self.part(number).count().ok().filter(|_| is_days).ok_or_else(|| "days such as 7, 2..3 or 2..".into())
    }

    /// The least and the most days of `7`, `2..3`, `2-3 days` or `2..`.
    pub fn spacing(self) -> Result<(u32, Option<u32>), Expected> {
        if let Some(least) = self.text.strip_suffix("..").or(self.text.strip_suffix('+')) {
            return Ok((self.part(least).day_count()?, None));
        }
        let range = self.ends(&[Meaning::To], |least, most| Ok((least.day_count()?, Some(most.day_count()?))));
        range.unwrap_or_else(|| self.day_count().map(|days| (days, Some(days))))
    }

    /// A duration, which as a bare number may be as long as `most`.
    pub fn gap(self, most: Seconds) -> Result<Seconds, Expected> {
        self.duration().or_else(|expected| {
            let seconds = self.number().map(|number| number * self.unit.and_then(Unit::seconds).unwrap_or(60.0));
            let seconds = seconds.ok().filter(|seconds| (0.0..=f64::from(most.0)).contains(seconds));
            seconds.map(|seconds| Seconds(seconds.round() as i32)).ok_or(expected)
        })
    }

    /// Whether it says start rather than end.
    pub fn is_start(self) -> Result<bool, Expected> {
        let words = Heading::new(self.text);
        match (words.has(&["start"]), words.has(&["end"])) {
            (is_start, is_end) if is_start != is_end => Ok(is_start),
            _ => Err("start or end".into()),
        }
    }
}
