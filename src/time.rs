//! Times of day and lengths of time, in whole seconds.

use std::{
    fmt,
    iter::Sum,
    ops::{Add, AddAssign, Neg, Sub, SubAssign},
};

use serde::{Deserialize, Serialize};

/// A length of time. Displays in rounded words: `45 min`, `1 h 20`, `30 s`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Seconds(pub i32);

/// A moment, counted from the day's midnight; it may pass 24:00. Displays exactly: `08:30`, `26:00:05`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Clock(pub i32);

/// The time from `start` to `end`, both included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Span {
    pub start: Clock,
    pub end: Clock,
}

impl Seconds {
    pub const ZERO: Self = Self(0);
    pub const DAY: Self = Self(24 * 3600);
    /// No time or duration in an input may exceed this.
    pub const LIMIT: Self = Self(14 * Self::DAY.0);

    pub const fn from_minutes(minutes: i32) -> Self {
        Self(minutes * 60)
    }

    pub fn minutes(self) -> f64 {
        f64::from(self.0) / 60.0
    }
}

impl Clock {
    pub const MIDNIGHT: Self = Self(0);
    /// The latest time that an input may name.
    pub const LIMIT: Self = Self(Seconds::LIMIT.0);

    pub const fn at(hours: i32, minutes: i32) -> Self {
        Self(hours * 3600 + minutes * 60)
    }

    /// The nearest whole minute, as views show it.
    pub const fn rounded(self) -> Self {
        Self((self.0 + 30).div_euclid(60) * 60)
    }
}

impl Span {
    /// Holds every moment, with room left to move it by years.
    pub const ALWAYS: Self = Self { start: Clock(-(1 << 28)), end: Clock(1 << 28) };

    /// The span between two clock readings. An end before the start falls on a later day.
    pub fn between(start: Clock, mut end: Clock) -> Self {
        while end < start {
            end += Seconds::DAY;
        }
        Self { start, end }
    }

    pub fn length(self) -> Seconds {
        self.end - self.start
    }

    /// Whether the two have a moment in common.
    pub fn meets(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    pub fn shifted(self, by: Seconds) -> Self {
        Self { start: self.start + by, end: self.end + by }
    }
}

/// Any number of seconds in rounded words, for totals that outgrow [`Seconds`].
pub(crate) fn in_words(seconds: i64) -> String {
    let sign = if seconds < 0 { "−" } else { "" };
    let (size, minutes) = (seconds.abs(), (seconds.abs() + 30) / 60);
    match (minutes / 60, minutes % 60) {
        _ if (1..60).contains(&size) => format!("{sign}{size} s"),
        (0, minutes) => format!("{sign}{minutes} min"),
        (hours, 0) => format!("{sign}{hours} h"),
        (hours, minutes) => format!("{sign}{hours} h {minutes:02}"),
    }
}

impl fmt::Display for Seconds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&in_words(self.0.into()))
    }
}

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (hours, minutes, seconds) = (self.0 / 3600, self.0 / 60 % 60, self.0 % 60);
        match seconds {
            0 => f.pad(&format!("{hours:02}:{minutes:02}")),
            _ => f.pad(&format!("{hours:02}:{minutes:02}:{seconds:02}")),
        }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}–{}", self.start, self.end)
    }
}

macro_rules! moved_by_seconds {
    ($($name:ident),*) => {$(
        impl Add<Seconds> for $name {
            type Output = Self;

            #[inline]
            fn add(self, other: Seconds) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl Sub<Seconds> for $name {
            type Output = Self;

            #[inline]
            fn sub(self, other: Seconds) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl AddAssign<Seconds> for $name {
            #[inline]
            fn add_assign(&mut self, other: Seconds) {
                self.0 += other.0;
            }
        }

        impl SubAssign<Seconds> for $name {
            #[inline]
            fn sub_assign(&mut self, other: Seconds) {
                self.0 -= other.0;
            }
        }
    )*};
}

moved_by_seconds!(Seconds, Clock);

impl Sub for Clock {
    type Output = Seconds;

    #[inline]
    fn sub(self, other: Self) -> Seconds {
        Seconds(self.0 - other.0)
    }
}

impl Neg for Seconds {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Sum for Seconds {
    fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
        Self(lengths.fold(0, |sum, length| sum.saturating_add(length.0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clocks_show_seconds_only_where_there_are_some() {
        assert_eq!(Clock::at(8, 5).to_string(), "08:05");
        assert_eq!((Clock::at(26, 0) + Seconds(7)).to_string(), "26:00:07");
    }

    #[test]
    fn lengths_read_as_people_say_them() {
        let words = [0, 20, 89, 90, 3600, 4800, -720].map(|seconds| Seconds(seconds).to_string());
        assert_eq!(words, ["0 min", "20 s", "1 min", "2 min", "1 h", "1 h 20", "−12 min"]);
    }

    #[test]
    fn a_span_that_ends_before_it_starts_ends_the_next_day() {
        assert_eq!(Span::between(Clock::at(19, 0), Clock::at(7, 0)).length(), Seconds::from_minutes(12 * 60));
    }
}
