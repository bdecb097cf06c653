//! The kinds of thing that a column can hold, and whether a cell is of a kind.

use crate::{
    files::{
        cells::{Cell, Notation, Priority, Window},
        text::{Meaning, Unit, vocabulary},
    },
    time::Seconds,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Text,
    /// Text that is no number, time or date.
    Words,
    /// Different in each row.
    Key,
    Number,
    /// A time of day in any notation.
    Time,
    /// One that could be nothing else: `8:30`, `2 PM`, a date and a time.
    Clock,
    /// Windows, such as `8-12` or `morning`.
    Span,
    Duration,
    /// With its unit, as `45 min`.
    StatedDuration,
    Date,
    /// Dates or ranges of them.
    Period,
    /// Those, or a number of days.
    Days,
    Weekdays,
    Latitude,
    Longitude,
    /// A number with the many decimals that degrees have.
    Degrees,
    Position,
    Priority,
    PriorityWord,
    Status,
    YesOrNo,
    /// Yes or no, or the date on which the work was closed.
    Closing,
    /// Whether someone is at work.
    Presence,
    /// Whether someone is away, or when.
    Absence,
    Unit,
    Skills,
    /// A length of time that may be as long as a shift.
    Length,
    Distance,
    Money,
    Factor,
    /// What is carried, which may be spread over columns.
    Amounts,
    /// Yes, no or urgent.
    Need,
    /// A small number of people or visits.
    Count,
    /// A number of days, or a range of them.
    Spacing,
    /// Any spelling of some days of the week, where [`Self::Weekdays`] has their names alone.
    DaysOfWeek,
    StartOrEnd,
    /// A word that some rows share.
    Tag,
    /// Ids or names from another table.
    People,
}

impl Content {
    pub(super) const COUNT: usize = Self::People as usize + 1;

    /// Whether a column of this kind limits a plan, so that it is never passed over in silence.
    pub fn constrains(self) -> bool {
        use Content::{Absence, Closing, Date, People, Presence, Skills, Span, Status, Time};
        matches!(self, Time | Span | Date | Status | Closing | Presence | Absence | Skills | People)
    }

    /// Whether cells of this kind are telling enough to excuse words in a heading that no language knows.
    pub(super) fn is_telling(self) -> bool {
        use Content::{Duration, Latitude, Longitude, Position, Priority, Skills, Span, Status, Time};
        matches!(self, Latitude | Longitude | Position | Status | Time | Span | Duration | Priority | Skills)
    }

    /// Whether a field of this kind may have several columns.
    pub fn is_list(self) -> bool {
        matches!(self, Self::Skills | Self::Amounts)
    }

    /// A number of the right form holds whatever its sign, so that one that makes no sense gets its error.
    pub fn holds(self, cell: Cell<'_>) -> bool {
        let cell = cell.in_any_order();
        let number = || cell.number().ok();
        let is_off = || cell.is_present() == Some(false);
        let is_date = || cell.text.len() >= 5 && cell.date().is_ok();
        match self {
            Self::Text | Self::Key | Self::People => true,
            Self::Count => number().is_some_and(|number| number <= 100.0),
            Self::Spacing => cell.spacing().is_ok(),
            Self::DaysOfWeek => cell.weekdays().is_ok(),
            Self::StartOrEnd => cell.is_start().is_ok(),
            Self::Tag => !is_date(),
            Self::Words => cell.text.contains(char::is_alphabetic) && cell.moment().is_err(),
            Self::Number => number().is_some(),
            Self::Time => is_time(cell) || is_off(),
            Self::Clock => number().is_none() && is_clock(cell),
            Self::Span => {
                let is_window = |window: &Window| !window.is_exact() || cell.moments().is_ok();
                let windows = || with_notation(cell, Notation::Dotted).windows();
                is_off() || (!is_date() && windows().is_ok_and(|windows| windows.iter().all(is_window)))
            }
            // Later than this, a time with a colon is more likely one of day.
            Self::Duration if cell.moments().is_ok() && !cell.text.contains(char::is_alphabetic) => false,
            Self::Duration => {
                number().is_some_and(|number| number >= 0.0)
                    || cell.duration().is_ok_and(|time| !cell.text.contains(':') || time < Seconds::from_minutes(360))
            }
            Self::StatedDuration => {
                let is_hour = cell.text.ends_with(|letter: char| letter.is_ascii_digit()) && cell.clock().is_ok();
                cell.text.contains(char::is_alphabetic) && number().is_none() && cell.duration().is_ok() && !is_hour
            }
            Self::Date => is_date(),
            Self::Period => {
                let mut dated = cell;
                dated.conventions.year = Some(2000);
                cell.text.len() >= 5 && dated.periods().is_ok_and(|periods| !periods.is_empty())
            }
            Self::Days => cell.count().is_ok() || Self::Period.holds(cell),
            Self::Weekdays => {
                let mut days = cell.text.split([' ', ',', ';', '|', '-', '/', '–']).filter(|day| !day.is_empty());
                days.all(|day| cell.part(day).means(Meaning::Weekday) || cell.part(day).means(Meaning::To))
                    && cell.text.len() > 2
            }
            Self::Latitude | Self::Longitude => cell.longitude().is_ok() || cell.latitude().is_ok(),
            Self::Degrees => {
                let decimals = cell.text.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
                decimals >= 3 && cell.longitude().is_ok()
            }
            Self::Position => {
                cell.text.contains(['.', ',', '°']) && (cell.position(false).is_ok() || cell.position(true).is_ok())
            }
            Self::Priority => {
                let is_grade =
                    matches!(cell.text.as_bytes(), [b'A'..=b'E'] | [b'P' | b'p' | b'S' | b's', .., b'0'..=b'9']);
                number().is_some() || cell.priority().is_ok() || is_grade || cell.yes_or_no().is_ok()
            }
            Self::PriorityWord => {
                (3..=20).contains(&cell.text.len()) && matches!(cell.priority(), Ok(Priority::Urgency(_)))
            }
            Self::Status => cell.text.len() <= 40 && cell.progress().is_some(),
            Self::YesOrNo => cell.yes_or_no().is_ok(),
            Self::Closing => cell.yes_or_no().is_ok() || is_date(),
            Self::Presence => cell.yes_or_no().is_ok() || (cell.text.len() <= 30 && cell.is_present().is_some()),
            Self::Absence => Self::Presence.holds(cell) || Self::Period.holds(cell),
            Self::Unit => Unit::named(cell.text).is_some_and(|unit| unit.seconds().is_some()),
            Self::Skills => number().is_none() && cell.yes_or_no().is_err() && !is_date(),
            Self::Length => with_point(cell).number().is_ok() || cell.duration().is_ok(),
            Self::Distance => with_point(cell).distance().is_ok(),
            Self::Money => with_point(cell).money().is_ok_and(|(amount, _)| amount < 1e9),
            Self::Factor => cell.factor().is_ok_and(|factor| factor <= 10.0 || cell.text.contains('%')),
            Self::Amounts => is_amounts(with_point(cell)),
            Self::Need => cell.yes_or_no().is_ok() || cell.means(Meaning::Emergency),
        }
    }
}

/// For when it does not matter whether `1,200` is more than a thousand.
fn with_point(mut cell: Cell<'_>) -> Cell<'_> {
    cell.conventions.decimal_mark = Some('.');
    cell
}

/// Under a heading such as Delivery, `0830`, `9 am`, `2 days`, `3 March` and a long serial number are something else.
fn is_amounts(cell: Cell<'_>) -> bool {
    let is_other = |name: &str| {
        let is_time = |meaning: &Meaning| {
            matches!(meaning, Meaning::Month(_) | Meaning::Unit(Unit::Days | Unit::Hours | Unit::Minutes))
        };
        name.len() > 1 && vocabulary().meanings(name).iter().any(is_time)
    };
    let is_padded = matches!(cell.text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    let is_timed = cell.number().is_err() && is_clock(cell);
    let is_amount = |(name, amount): &(String, f64)| *amount <= 1e8 && !is_other(name);
    !is_padded && !is_timed && cell.amounts().is_ok_and(|amounts| amounts.iter().all(is_amount))
}

fn with_notation(mut cell: Cell<'_>, times: Notation) -> Cell<'_> {
    cell.conventions.times = times;
    cell
}

fn is_clock(cell: Cell<'_>) -> bool {
    cell.text.contains(|letter: char| letter.is_ascii_digit()) && cell.clock().is_ok()
}

fn is_time(cell: Cell<'_>) -> bool {
    const TWO_DAYS: f64 = 172_800.0;
    cell.number().is_ok_and(|number| (0.0..=TWO_DAYS).contains(&number)) || cell.clock().is_ok()
}
