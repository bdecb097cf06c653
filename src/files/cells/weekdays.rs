//! Days of the week, listed or as ranges.

use super::{Cell, Expected};
use crate::files::text::{Meaning, vocabulary, words};

fn days_named(text: &str) -> Option<u8> {
    let days = |meaning: &Meaning| if let Meaning::Days(days) = meaning { Some(*days) } else { None };
    vocabulary().meanings(text).iter().find_map(days)
}

/// The days of `Mon`, `Mon Wed`, `Sat-Mon` or `de segunda a sexta`.
fn days_in(item: &str) -> Option<u8> {
    let spelled = item.to_lowercase().replace("-feira", "").replace("t/m", "-").replace("..", "-");
    let all = words(&spelled.replace(['-', '–', '—'], " to "));
    let (mut days, mut last, mut is_range) = (0, None::<u8>, false);
    for (at, word) in all.iter().enumerate() {
        let means = |meaning| vocabulary().means(word, meaning);
        // "do" is Thursday after a German or Dutch day, and "to" after a Polish one.
        let may_link = last.is_some() && !is_range && at + 1 < all.len();
        if may_link && means(Meaning::To) && (word != "do" || !["mo", "ma", "di", "mi", "wo"].contains(&&*all[at - 1]))
        {
            is_range = true;
        } else if let Some(named) = days_named(word) {
            let mut day = last.filter(|_| is_range).unwrap_or(named);
            while day & named == 0 {
                days |= day;
                day = (day << 1 | day >> 6) & 0x7f;
            }
            (days, last, is_range) = (days | named, Some(named), false);
        } else if ![Meaning::And, Meaning::Between, Meaning::DateFiller].into_iter().any(means) {
            return None;
        }
    }
    (days != 0 && !is_range).then_some(days)
}

impl Cell<'_> {
    /// Monday is the lowest bit.
    pub fn weekdays(self) -> Result<u8, Expected> {
        let days =
            self.list().try_fold(0, |all, item| Some(all | days_named(item.text).or_else(|| days_in(item.text))?));
        days.filter(|&days| days != 0).ok_or_else(|| "days of the week such as mon;wed or Mon-Fri".into())
    }
}
