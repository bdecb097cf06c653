//! What duties cost.

use std::{
    fmt,
    iter::Sum,
    ops::{Add, AddAssign, Mul, Sub},
};

use serde::{Deserialize, Serialize};

use crate::time::Seconds;

/// What a minute of something costs, in hundredths of a minute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Weight(pub u32);

impl Weight {
    pub const ONE: Self = Self(100);
    pub const MOST: Self = Self(100 * Self::ONE.0);

    pub fn nearest(factor: f64) -> Self {
        Self((factor * f64::from(Self::ONE.0)).round() as u32)
    }

    pub fn factor(self) -> f64 {
        f64::from(self.0) / f64::from(Self::ONE.0)
    }

    pub fn of(self, time: Seconds) -> Cost {
        Cost(i64::from(time.0) * i64::from(self.0))
    }
}

/// A cost, kept in hundredths of a second so that every [`Weight`] is exact. Displays in minutes, as users know it: `9,410`, `12.5`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost(pub i64);

impl Cost {
    pub const ZERO: Self = Self(0);
    pub const MINUTE: Self = Self(60 * Weight::ONE.0 as i64);
    /// The cost, in minutes, of each minute by which a rule is broken.
    pub const PENALTY_FACTOR: i64 = 1000;

    pub fn penalty(size: Seconds) -> Self {
        Self::from(size) * Self::PENALTY_FACTOR
    }

    pub fn minutes(self) -> f64 {
        self.0 as f64 / Self::MINUTE.0 as f64
    }
}

impl From<Seconds> for Cost {
    fn from(time: Seconds) -> Self {
        Weight::ONE.of(time)
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Sub for Cost {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Mul<i64> for Cost {
    type Output = Self;

    fn mul(self, times: i64) -> Self {
        Self(self.0 * times)
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::ZERO, Add::add)
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tenths = (self.0.abs() + Self::MINUTE.0 / 20) / (Self::MINUTE.0 / 10);
        let mut text = (tenths / 10).to_string();
        for comma in (1..text.len()).rev().skip(2).step_by(3) {
            text.insert(comma, ',');
        }
        let sign = match self.0 {
            ..=-1 => "−",
            1.. if f.sign_plus() => "+",
            _ => "",
        };
        match tenths % 10 {
            0 => write!(f, "{sign}{text}"),
            tenth => write!(f, "{sign}{text}.{tenth}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn costs_read_as_minutes() {
        let words =
            [0, 750, 999 * 60, 9410 * 60, -1_234_567 * 60].map(|seconds| Cost::from(Seconds(seconds)).to_string());
        assert_eq!(words, ["0", "12.5", "999", "9,410", "−1,234,567"]);
        assert_eq!(format!("{:+}", Cost::MINUTE * 2), "+2");
    }
}
