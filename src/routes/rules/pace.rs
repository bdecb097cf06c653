//! How long work and drives take one technician: `pace`, `speed_factor`, and `setup_minutes` at each new place.

use std::collections::HashMap;

use crate::{
    routes::{
        day::{Day, ShiftId},
        quantity::{Quantity, Topic, Unit},
    },
    time::Seconds,
    travel::{Position, Spot, UNREACHABLE},
};

pub(crate) const PACE: Quantity = Quantity::new("pace", "Pace of work", Unit::Factor, Topic::Time);
pub(crate) const SPEED: Quantity = Quantity::new("speed_factor", "Pace of driving", Unit::Factor, Topic::Time);
pub(crate) const SETUP: Quantity = Quantity::new("setup_minutes", "Set-up", Unit::Seconds, Topic::Time);

/// What the times of work and of drives are divided by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pace {
    pub work: f64,
    pub driving: f64,
}

impl Pace {
    pub const USUAL: Self = Self { work: 1.0, driving: 1.0 };

    pub fn of(day: &Day, shift: ShiftId) -> Self {
        let factor = |quantity| day.quantity(&day.worker(shift).quantities, quantity).unwrap_or(1.0);
        Self { work: factor(&PACE), driving: factor(&SPEED) }
    }

    #[inline]
    pub fn work(self, usual: Seconds) -> Seconds {
        Seconds((f64::from(usual.0) / self.work + 0.5) as i32).min(Seconds::LIMIT)
    }

    #[inline]
    pub fn drive(self, usual: Seconds) -> Seconds {
        let scaled = Seconds((f64::from(usual.0) / self.driving + 0.5) as i32);
        if usual < UNREACHABLE { scaled.min(UNREACHABLE) } else { usual }
    }
}

/// A number for each spot, the same for those at one place: one row of the travel table, or else one position.
pub(crate) fn place_numbers<'a>(spots: impl Iterator<Item = Spot<'a>>, has_matrix: bool) -> Vec<u32> {
    let mut numbers = HashMap::new();
    let number = |Spot { place, id }: Spot<'a>| {
        let bits = place.position.filter(|_| !has_matrix).map(|position| {
            let (Position::Plane { x, y } | Position::Globe { latitude: y, longitude: x }) = position;
            [x, y].map(|coordinate| (coordinate + 0.0).to_bits())
        });
        let (name, next) = (bits.is_none().then(|| place.name.as_deref().unwrap_or(id)), numbers.len() as u32);
        *numbers.entry((name, bits)).or_insert(next)
    };
    spots.map(number).collect()
}
