//! Ranges of dates in one cell.

use jiff::civil::Date;

use super::{
    Cell, DateOrder, Expected,
    date::{A_DATE, Parts, date_of},
};
use crate::files::text::{Meaning, fold};

/// One end of a range, which may leave its month and its year to the other.
#[derive(Clone, Copy)]
struct End<'a> {
    day: &'a str,
    month: Option<i8>,
    year: Option<&'a str>,
}

impl<'a> End<'a> {
    fn of(folded: &'a str, order: DateOrder) -> Option<Self> {
        let Parts { numbers, month } = Parts::of(folded)?;
        let numeric = |first: &'a str, second: &'a str, year| {
            let (day, month) = if order == DateOrder::DayFirst { (first, second) } else { (second, first) };
            Some(Self { day, month: Some(month.parse().ok()?), year })
        };
        match (&numbers[..], month.map(|(month, _)| month)) {
            (&[day], month) => Some(Self { day, month, year: None }),
            (&[day, year], month) if month.is_some() || year.len() == 4 => Some(Self { day, month, year: Some(year) }),
            (&[year, month, day], None) if year.len() == 4 => {
                Some(Self { day, month: month.parse().ok(), year: Some(year) })
            }
            (&[first, second], None) => numeric(first, second, None),
            (&[first, second, year], None) => numeric(first, second, Some(year)),
            _ => None,
        }
    }
}

impl Cell<'_> {
    /// A range such as `22-26 March 2027` or `28.12.-3.1.2028`, with day and month in this order.
    fn shortened_period(self, last: Self, order: DateOrder) -> Option<(Date, Date)> {
        let texts = [fold(self.text), fold(last.text)];
        let (first, last) = (End::of(&texts[0], order)?, End::of(&texts[1], order)?);
        let usual_year = self.conventions.year.map(|year| year.to_string());
        let date = |end: End<'_>, other: End<'_>| {
            date_of(end.year.or(other.year).or(usual_year.as_deref())?, end.month.or(other.month)?, end.day)
        };
        let (from, to, year) = (date(first, last)?, date(last, first)?, jiff::Span::new().years(1));
        match (first.year, last.year) {
            _ if from <= to => Some((from, to)),
            _ if from.month() == to.month() => None,
            (None, Some(_)) => Some((from.saturating_sub(year), to)),
            (_, None) => Some((from, to.saturating_add(year))),
            _ => None,
        }
    }

    /// The first and last day of a period such as `2027-03-01..2027-03-05` or `22-26 March 2027`, or of one day.
    pub fn period(self) -> Result<(Date, Date), Expected> {
        if let Some(rest) = self
            .after_words(Meaning::Between)
            .filter(|rest| rest.text.starts_with(|letter: char| letter.is_ascii_digit()) && rest.date().is_err())
        {
            return rest.period();
        }
        let shortened = |first: Self, last: Self| {
            let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
            let is_open = |order: &DateOrder| self.conventions.date_order.is_none_or(|known| known == *order);
            // A slash inside a date would cut it as well as one between two.
            let is_cut_well = !self.text[first.text.len()..].starts_with('/');
            let mut readings =
                orders.into_iter().filter(is_open).filter_map(|order| first.shortened_period(last, order));
            match (readings.next().filter(|_| is_cut_well), readings.next()) {
                (Some(one), Some(other)) if one != other => Err(Expected {
                    what: "to be told whether the day or the month comes first".into(),
                    needs_date_order: true,
                }),
                (found, _) => found.ok_or_else(|| A_DATE.into()),
            }
        };
        let whole = self.ends(&[Meaning::To], |first, last| Ok((first.date()?, last.date()?)));
        let (first, last) = match whole.unwrap_or_else(|| self.date().map(|day| (day, day))) {
            Err(expected) if !expected.needs_date_order => self
                .ends(&[Meaning::To], shortened)
                .unwrap_or_else(|| Err("a date, or a range with its year such as 22-26 March 2027".into()))?,
            found => found?,
        };
        if first <= last { Ok((first, last)) } else { Err("a period that does not end before it starts".into()) }
    }

    /// A list of periods.
    pub fn periods(self) -> Result<Vec<(Date, Date)>, Expected> {
        self.items(super::Cell::period).map(|item| item.map_err(|(_, expected)| expected)).collect()
    }
}
