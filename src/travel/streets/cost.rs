//! What a drive costs.
//!
//! A route is chosen by its weight: the time on its roads, and more for those that drivers avoid. The time that it
//! takes is summed beside that, with a delay for each turn that it makes.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use crate::travel::{Point, table::Leg};

/// In milliseconds. Sums saturate at [`NEVER`].
pub(super) type Weight = u32;

pub(super) const NEVER: Weight = Weight::MAX;
pub(super) const U_TURN_SECONDS: u32 = 27;

/// Whole degrees clockwise from north.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Bearing(u16);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Cost {
    pub weight: Weight,
    millis: u32,
    decimetres: u32,
    /// Which way the car faces as the drive begins, and as it ends.
    bearings: [Bearing; 2],
}

/// The side of the road that cars keep to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// The milliseconds lost at a crossing, for each whole degree that a car turns clockwise.
#[derive(Serialize, Deserialize)]
pub(super) struct TurnDelays(Vec<u32>);

impl Bearing {
    /// Of a car that stands, and can set off any way.
    pub const ANY: Self = Self(u16::MAX);

    pub fn between(from: Point, to: Point) -> Self {
        let degrees = (to.x - from.x).atan2(to.y - from.y).to_degrees().round().rem_euclid(360.0);
        if from == to { Self::ANY } else { Self(degrees as u16) }
    }

    pub fn reversed(self) -> Self {
        if self == Self::ANY { self } else { Self((self.0 + 180) % 360) }
    }
}

impl Cost {
    pub const NEVER: Self = Self { weight: NEVER, ..Self::waiting(0) };

    pub const fn waiting(seconds: u32) -> Self {
        Self { weight: seconds * 1000, millis: seconds * 1000, decimetres: 0, bearings: [Bearing::ANY; 2] }
    }

    /// What takes no time, and is still avoided as if it took this long.
    pub const fn penalty(seconds: u32) -> Self {
        Self { millis: 0, ..Self::waiting(seconds) }
    }

    /// `reluctance` multiplies the weight.
    pub fn driving(km: f64, kmh: f32, reluctance: f32) -> Self {
        let millis = km / f64::from(kmh) * 3.6e6;
        let [weight, millis, decimetres] =
            [millis * f64::from(reluctance), millis, km * 1e4].map(|part| (part + 0.5) as u32);
        Self { weight, millis, decimetres, bearings: [Bearing::ANY; 2] }
    }

    pub fn facing(self, bearings: [Bearing; 2]) -> Self {
        Self { bearings, ..self }
    }

    /// This drive and then `next`, with no turn between them.
    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self {
            weight: self.weight.saturating_add(next.weight),
            millis: self.millis.saturating_add(next.millis),
            decimetres: self.decimetres.saturating_add(next.decimetres),
            bearings: [self.bearings[0], next.bearings[1]],
        }
    }

    /// The one with less weight.
    pub fn or(self, other: Self) -> Self {
        if other.weight < self.weight { other } else { self }
    }

    pub fn leg(self) -> Leg {
        if self.weight == NEVER {
            return Leg::NO_WAY;
        }
        Leg { seconds: self.millis as f32 / 1e3, km: self.decimetres as f32 / 1e4 }
    }
}

impl TurnDelays {
    /// The curves of OSRM's car profile: about 2 s for a square turn to the kerb's side, and 7 s across oncoming
    /// traffic. With no side, turns are free.
    pub fn new(side: Option<Side>) -> Self {
        let rising = |degrees: f64, half_way: f64, width: f64| 1.0 / (1.0 + ((half_way - degrees) / width).exp());
        let seconds = |clockwise: u32| {
            let degrees = f64::from(clockwise.min(360 - clockwise));
            match side {
                None => 0.0,
                Some(_) if clockwise == 180 => U_TURN_SECONDS.into(),
                Some(side) if (clockwise < 180) == (side == Side::Right) => 7.5 * rising(degrees, 104.0, 14.9),
                Some(_) => 7.5 * rising(degrees, 77.9, 12.9) + 2.0 * rising(degrees, 45.0, 13.8),
            }
        };
        Self((0..360).map(|clockwise| (seconds(clockwise) * 1000.0) as u32).collect())
    }

    /// `first`, the turn after it, and `second`. Where there is no crossing, only turning round is a turn.
    #[inline]
    pub fn join(&self, first: Cost, second: Cost, is_crossing: bool) -> Cost {
        let (from, to, mut both) = (first.bearings[1], second.bearings[0], first.then(second));
        if from != Bearing::ANY && to != Bearing::ANY && (is_crossing || to == from.reversed()) {
            both.millis = both.millis.saturating_add(self.0[usize::from((to.0 + 360 - from.0) % 360)]);
        }
        both
    }
}
