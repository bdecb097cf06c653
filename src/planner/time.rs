//! Times of day, as the library takes and gives them.

use std::{fmt, time::Duration};

use crate::time::{Clock, Seconds};

/// A time of day in whole seconds, counted from midnight. It may pass 24:00, as a night shift does.
///
/// ```
/// use fieldboard::Time;
///
/// assert_eq!(Time::at(8, 30).to_string(), "08:30");
/// assert_eq!(Time::at(26, 0).since_midnight().as_secs(), 26 * 3600);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time {
    seconds: u64,
}

impl Time {
    /// This many hours and minutes after midnight.
    #[must_use]
    pub const fn at(hours: u32, minutes: u32) -> Self {
        Self { seconds: hours as u64 * 3600 + minutes as u64 * 60 }
    }

    /// This long after midnight, to the nearest second.
    #[must_use]
    pub const fn after_midnight(time: Duration) -> Self {
        Self { seconds: nearest_second(time) }
    }

    /// How long after midnight it is.
    #[must_use]
    pub const fn since_midnight(self) -> Duration {
        Duration::from_secs(self.seconds)
    }

    /// `what` names the value in the error.
    pub(super) fn to_clock(self, what: &str) -> Result<Clock, String> {
        let seconds = to_seconds(self.since_midnight(), what);
        seconds.map(|seconds| Clock::MIDNIGHT + seconds).map_err(|_| format!("{what}, {self}, is not within 14 days"))
    }

    pub(super) fn from_clock(clock: Clock) -> Self {
        Self::after_midnight(to_duration(clock - Clock::MIDNIGHT))
    }
}

const fn nearest_second(time: Duration) -> u64 {
    time.saturating_add(Duration::from_millis(500)).as_secs()
}

/// `what` names the value in the error.
pub(super) fn to_seconds(length: Duration, what: impl fmt::Display) -> Result<Seconds, String> {
    let seconds = i32::try_from(nearest_second(length)).ok().map(Seconds);
    seconds.filter(|&seconds| seconds <= Seconds::LIMIT).ok_or_else(|| format!("{what} is longer than 14 days"))
}

pub(super) fn to_duration(length: Seconds) -> Duration {
    Duration::from_secs(length.0.try_into().unwrap_or(0))
}

/// `08:30`, or `26:00:05` where there are seconds.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (hours, minutes) = (self.seconds / 3600, self.seconds / 60 % 60);
        match self.seconds % 60 {
            0 => f.pad(&format!("{hours:02}:{minutes:02}")),
            seconds => f.pad(&format!("{hours:02}:{minutes:02}:{seconds:02}")),
        }
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
