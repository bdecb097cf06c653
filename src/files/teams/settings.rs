//! A period's settings, by name.

use super::notation;
use crate::{
    files::Setting,
    teams::{Period, Term},
    time::Seconds,
};

/// The weight of the term at `AT` in [`Term::ALL`].
const fn weight<const AT: usize>() -> Setting<Period> {
    Setting {
        name: Term::ALL[AT].setting(),
        get: |period| period.settings.weights.size(Term::ALL[AT]).into(),
        set: |period, cell| {
            let size = cell.number_in(0.0..=Period::MOST_VALUE);
            *period.settings.weights.size_mut(Term::ALL[AT]) =
                size.map_err(|_| "a number from 0 to 1,000,000; a penalty is written without its minus")?;
            Ok(())
        },
    }
}

pub(super) const SETTINGS: &[Setting<Period>] = &[
    Setting {
        name: "daily_hours",
        get: |period| notation::in_hours(period.settings.daily_time).into(),
        set: |period, cell| {
            let time = notation::hours(cell).ok().filter(|&time| time > Seconds::ZERO);
            period.settings.daily_time = time.ok_or("hours above 0 and at most 24")?;
            Ok(())
        },
    },
    Setting {
        name: "km_per_day",
        get: |period| period.settings.km_per_day.into(),
        set: |period, cell| cell.number_in(1.0..=Period::MOST_VALUE).map(|km| period.settings.km_per_day = km),
    },
    weight::<0>(),
    weight::<1>(),
    weight::<2>(),
    weight::<3>(),
    weight::<4>(),
    weight::<5>(),
    weight::<6>(),
    weight::<7>(),
    weight::<8>(),
];
