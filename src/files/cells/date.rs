//! Dates.

use jiff::civil::Date;

use super::{Cell, DateOrder, Expected};
use crate::files::text::{Meaning, fold, vocabulary};

pub(super) const A_DATE: &str = "a date such as 2027-03-01";

/// A spreadsheet's numbers for 1982 to 2064. No other count is likely in a column of dates.
pub(super) const SERIALS: std::ops::Range<f64> = 30_000.0..60_000.0;

pub(super) fn of_serial(days: f64) -> Date {
    Date::constant(1899, 12, 30).saturating_add(jiff::Span::new().days(days as i32))
}

/// The order shown by each date in the text that can be read in only one way.
pub(super) fn orders_shown(text: &str) -> impl Iterator<Item = DateOrder> {
    let dates = text.split([' ', ';', ',', '|', '–']).flat_map(|word| word.split("..")).take(100);
    dates.filter(|word| word.len() >= 6).filter_map(|word| {
        let mark = word.chars().find(|letter| matches!(letter, '/' | '.' | '-'))?;
        let mut parts = word.split(mark);
        let mut number = || parts.next()?.parse::<u8>().ok();
        match (number()?, number()?, parts.next()?.len()) {
            (13..=31, 1..=12, 2..) => Some(DateOrder::DayFirst),
            (1..=12, 13..=31, 2..) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    })
}

pub(super) fn date_of(year: &str, month: i8, day: &str) -> Option<Date> {
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (2, year) => 2000 + year,
        (4, year @ 1900..=2999) => year,
        _ => return None,
    };
    Date::new(year, month, day.parse().ok()?).ok()
}

/// The numbers and the month's name in a date, which may lack some of its parts.
pub(super) struct Parts<'a> {
    pub numbers: Vec<&'a str>,
    /// The month, and how many numbers come before it.
    pub month: Option<(i8, usize)>,
}

impl<'a> Parts<'a> {
    pub fn of(folded: &'a str) -> Option<Self> {
        let mut parts = Self { numbers: Vec::new(), month: None };
        for word in folded.split([' ', '/', '-', '.', ',']).filter(|word| !word.is_empty()) {
            let digits =
                ["st", "nd", "rd", "th", "er", "o"].iter().find_map(|end| word.strip_suffix(end)).unwrap_or(word);
            if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
                parts.numbers.push(digits);
                continue;
            }
            let meanings =
                if word.bytes().all(|byte| !byte.is_ascii_digit()) { vocabulary().meanings(word) } else { &[] };
            let mut months =
                meanings.iter().filter_map(|is| if let Meaning::Month(month) = is { Some(*month) } else { None });
            match (months.next(), months.next()) {
                (Some(month), None) => parts.month = Some((month, parts.numbers.len())),
                _ if meanings.contains(&Meaning::Weekday) || meanings.contains(&Meaning::DateFiller) => {}
                _ => return None,
            }
        }
        Some(parts)
    }
}

impl Cell<'_> {
    /// A date with nothing after it.
    pub(super) fn calendar_date(self) -> Result<Date, Expected> {
        let folded = fold(Some(self.text).filter(|text| text.len() <= 60).ok_or(A_DATE)?);
        let Parts { numbers, month } = Parts::of(&folded).ok_or(A_DATE)?;
        let numeric = |year, month: &str, day| date_of(year, month.parse().ok()?, day);
        let date = match (&numbers[..], month) {
            (&[year, day], Some((month, _))) if year.len() == 4 => date_of(year, month, day),
            // "22-26 March" and "Mar 22-26" are ranges, and not in the year 26.
            (&[_, year], Some((_, 0 | 2))) if year.len() == 2 && folded.contains(' ') && folded.contains('-') => None,
            (&[day, year], Some((month, _))) => date_of(year, month, day),
            (&[day], Some((month, _))) => self.conventions.year.and_then(|year| date_of(&year.to_string(), month, day)),
            (&[packed], None) if packed.len() == 8 => numeric(&packed[..4], &packed[4..6], &packed[6..]),
            (&[year, month, day], None) if year.len() == 4 => numeric(year, month, day),
            (&[first, second, year], None) => {
                match (self.conventions.date_order, numeric(year, second, first), numeric(year, first, second)) {
                    (Some(DateOrder::DayFirst), date, _) => {
                        Some(date.ok_or("a date with the day first, as was chosen or as the other dates have it")?)
                    }
                    (Some(DateOrder::MonthFirst), _, date) => {
                        Some(date.ok_or("a date with the month first, as was chosen or as the other dates have it")?)
                    }
                    (None, Some(one), Some(other)) if one != other => {
                        let [one, other] = [one, other].map(|date| date.strftime("%-d %B"));
                        let what =
                            format!("to be told whether the day or the month comes first: this is {one} or {other}");
                        return Err(Expected { what: what.into(), needs_date_order: true });
                    }
                    (None, one, other) => one.or(other),
                }
            }
            _ => None,
        };
        date.ok_or_else(|| A_DATE.into())
    }

    /// A date, whatever time comes with it, or a spreadsheet's number for one.
    pub fn date(self) -> Result<Date, Expected> {
        if let Some(days) = self.text.parse().ok().filter(|days| SERIALS.contains(days)) {
            return Ok(of_serial(days));
        }
        self.calendar_date().or_else(|expected| match self.moment() {
            Ok(moment) => moment.date.ok_or(expected),
            Err(ambiguous) if ambiguous.needs_date_order => Err(ambiguous),
            Err(_) => Err(expected),
        })
    }
}
