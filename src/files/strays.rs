//! Warnings about places that look wrong.

use super::{Location, Report};
use crate::travel::Position;

/// Warns of coordinates that are zero, swapped, or far from the rest.
pub(super) fn warn_of_strays(seen: &[(Position, Location)], report: &mut Report) {
    warn_of_strays_beyond(150.0, seen, report);
}

/// Nothing within `near_km` of the middle of the places is far off.
pub(super) fn warn_of_strays_beyond(near_km: f64, seen: &[(Position, Location)], report: &mut Report) {
    const ORIGIN: Position = Position::Globe { latitude: 0.0, longitude: 0.0 };
    let known: Vec<_> = seen.iter().map(|&(position, _)| position).filter(|&position| position != ORIGIN).collect();
    let middle = middle_of(&known).unwrap_or(ORIGIN);
    let far = near_km.max(10.0 * median(known.iter().map(|position| position.km_to(middle))).unwrap_or(0.0));
    for (position, at) in seen {
        let km = position.km_to(middle);
        let text = match *position {
            _ if *position == ORIGIN => {
                "is at latitude 0, longitude 0, in the Atlantic; are its coordinates missing?".into()
            }
            _ if km <= far => continue,
            Position::Globe { latitude, longitude }
                if (Position::Globe { latitude: longitude, longitude: latitude }).km_to(middle) <= far =>
            {
                format!("is {km:.0} km from the other places; its latitude and longitude look swapped")
            }
            _ => format!("is {km:.0} km from the other places; are its coordinates right?"),
        };
        report.warn(at.clone(), text);
    }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// The position that is nearest to the medians of the coordinates, which a few strays do not move.
pub(super) fn middle_of(positions: &[Position]) -> Option<Position> {
    let parts = |position: &Position| match *position {
        Position::Plane { x, y } => [x, y],
        Position::Globe { latitude, longitude } => [latitude, longitude],
    };
    let [first, second] = [0, 1].map(|at| median(positions.iter().map(|position| parts(position)[at])).unwrap_or(0.0));
    let distance = |position: &Position| (parts(position)[0] - first).hypot(parts(position)[1] - second);
    positions.iter().copied().min_by(|one, other| distance(one).total_cmp(&distance(other)))
}
