//! Dates.

use jiff::civil::Date;

use super::{Cell, Expected};
use crate::files::read::fold;

const A_DATE: &str = "a date such as 2027-03-01";

/// Which comes first in a date such as 01/03/2027.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// In English, Portuguese and Spanish.
const MONTHS: [&str; 12] = [
    "january janeiro enero",
    "february fevereiro febrero",
    "march marco marzo",
    "april abril",
    "may maio mayo",
    "june junho junio",
    "july julho julio",
    "august agosto",
    "september setembro septiembre",
    "october outubro octubre",
    "november novembro noviembre",
    "december dezembro diciembre",
];

const OTHER_WORDS: &str = "monday tuesday wednesday thursday friday saturday sunday segunda terca quarta quinta sexta \
                           sabado domingo feira lunes martes miercoles jueves viernes";

fn begins_one_of(word: &str, names: &str) -> bool {
    word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word))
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

fn date_of(year: &str, month: i8, day: &str) -> Option<Date> {
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (2, year) => 2000 + year,
        (4, year @ 1900..=2999) => year,
        _ => return None,
    };
    Date::new(year, month, day.parse().ok()?).ok()
}

impl Cell<'_> {
    /// A date with nothing after it.
    pub(super) fn calendar_date(self) -> Result<Date, Expected> {
        let folded = fold(Some(self.text).filter(|text| text.len() <= 60).ok_or(A_DATE)?);
        let (mut numbers, mut month) = (Vec::new(), None);
        for word in folded.split([' ', '/', '-', '.', ',']).filter(|word| !matches!(*word, "" | "de" | "of" | "del")) {
            let digits = ["st", "nd", "rd", "th", "o"].iter().find_map(|end| word.strip_suffix(end)).unwrap_or(word);
            if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
                numbers.push(digits);
            } else if let Some(at) = MONTHS.iter().position(|names| begins_one_of(word, names)) {
                month = Some(at as i8 + 1);
            } else if !begins_one_of(word, OTHER_WORDS) {
                return Err(A_DATE.into());
            }
        }
        let numeric = |year, month: &str, day| date_of(year, month.parse().ok()?, day);
        let date = match (&numbers[..], month) {
            (&[year, day], Some(month)) if year.len() == 4 => date_of(year, month, day),
            (&[day, year], Some(month)) => date_of(year, month, day),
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
        /// The numbers of 1982 to 2064. No other count is likely in a column of dates.
        const SERIALS: std::ops::Range<i32> = 30_000..60_000;
        if let Some(days) = self.text.parse().ok().filter(|days| SERIALS.contains(days)) {
            return Ok(Date::constant(1899, 12, 30).saturating_add(jiff::Span::new().days(days)));
        }
        self.calendar_date().or_else(|expected| match self.moment() {
            Ok(moment) => moment.date.ok_or(expected),
            Err(ambiguous) if ambiguous.needs_date_order => Err(ambiguous),
            Err(_) => Err(expected),
        })
    }

    /// The first and last day of a period such as `2027-03-01..2027-03-05`, or of one day.
    pub fn period(self) -> Result<(Date, Date), Expected> {
        let both = self.ends(|first, last| Ok((first.date()?, last.date()?)));
        let (first, last) = both.unwrap_or_else(|| self.date().map(|day| (day, day)))?;
        if first <= last { Ok((first, last)) } else { Err("a period that does not end before it starts".into()) }
    }
}
