//! What a drive costs.

use std::ops::{Add, Sub};

use crate::travel::table::Leg;

/// Milliseconds in the upper half and decimetres in the lower, so that one addition sums both, and of two equally
/// fast drives the shorter is less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost(u64);

impl Cost {
    pub const ZERO: Self = Self(0);
    pub const NEVER: Self = Self(u64::MAX);

    pub const fn waiting(seconds: u64) -> Self {
        Self((seconds * 1000) << 32)
    }

    pub fn driving(km: f64, kmh: f32) -> Self {
        let part = |value: f64| u64::from(value.round() as u32);
        Self((part(km / f64::from(kmh) * 3.6e6) << 32) | part(km * 1e4))
    }

    pub fn leg(self) -> Leg {
        if self == Self::NEVER {
            return Leg::NO_WAY;
        }
        Leg { seconds: (self.0 >> 32) as f32 / 1e3, km: (self.0 & 0xffff_ffff) as f32 / 1e4 }
    }
}

impl Add for Cost {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Cost {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}
