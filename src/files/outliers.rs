//! Warnings about places that look wrong.

use super::{Location, Report};
use crate::travel::{Position, median, middle_of};

/// Warns of coordinates that are zero, swapped, or far from the rest.
pub(super) fn warn_of_outliers(seen: &[(Position, Location)], report: &mut Report) {
    warn_of_outliers_beyond(150.0, seen, report);
}

/// Nothing within `near_km` of the middle of the places is far off.
pub(super) fn warn_of_outliers_beyond(near_km: f64, seen: &[(Position, Location)], report: &mut Report) {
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
