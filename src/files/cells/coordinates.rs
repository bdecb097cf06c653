//! Latitudes, longitudes and distances on a plane.

use super::{Cell, Expected, number::decimal};
use crate::{files::text::Unit, travel::Position};

const A_PAIR: &str = "a latitude and a longitude such as -23.5505, -46.6333";

/// Decimal degrees, or degrees, minutes and seconds, with a sign or with one of the letters for each direction.
fn degrees(text: &str, positive: &[char], negative: &[char]) -> Option<f64> {
    if let Some(number) = decimal(text) {
        return Some(number);
    }
    let upper = text.to_ascii_uppercase();
    let is_negative = upper.starts_with(negative) || upper.ends_with(negative);
    let bare = upper.trim_matches(positive).trim_matches(negative).trim();
    let marks = ['°', 'º', '\'', '′', '’', '"', '″', '”'];
    let parts: Vec<f64> =
        bare.split(marks).map(str::trim).filter(|part| !part.is_empty()).map(decimal).collect::<Option<_>>()?;
    let (first, smaller) = parts.split_first()?;
    if smaller.len() > 2 || smaller.iter().any(|part| !(0.0..60.0).contains(part)) {
        return None;
    }
    let size = first.abs() + smaller.iter().zip([60.0, 3600.0]).map(|(part, share)| part / share).sum::<f64>();
    Some(if is_negative || first.is_sign_negative() { -size } else { size })
}

impl Cell<'_> {
    pub fn latitude(self) -> Result<f64, Expected> {
        match degrees(self.text, &['N'], &['S', 'Z']) {
            Some(degrees) if degrees.abs() <= 90.0 => Ok(degrees),
            Some(degrees) if degrees.abs() <= 180.0 => {
                Err("a latitude from -90 to 90; are latitude and longitude swapped?".into())
            }
            _ => Err("a latitude in degrees from -90 to 90, such as -23.5505".into()),
        }
    }

    pub fn longitude(self) -> Result<f64, Expected> {
        let (east, west): (&[char], &[char]) =
            if self.conventions.o_is_east { (&['E', 'L', 'O'], &['W']) } else { (&['E', 'L'], &['W', 'O']) };
        let degrees = degrees(self.text, east, west).filter(|degrees| degrees.abs() <= 180.0);
        degrees.ok_or_else(|| "a longitude in degrees from -180 to 180, such as -46.6333".into())
    }

    /// An `x` or a `y`.
    pub fn kilometres(self) -> Result<f64, Expected> {
        let number = decimal(self.text).map_or_else(|| self.number(), Ok)?;
        let km = match self.unit {
            Some(Unit::Metres | Unit::Minutes) => number / 1000.0,
            unit => number * unit.and_then(Unit::kilometres).unwrap_or(1.0),
        };
        if km.abs() <= Position::LIMIT_KM { Ok(km) } else { Err("a distance within 10,000,000 km".into()) }
    }

    /// Both coordinates in one cell. `POINT(…)` always has the longitude first.
    pub fn position(self, is_longitude_first: bool) -> Result<Position, Expected> {
        let point = self.text.strip_prefix("POINT");
        let text = point.unwrap_or(self.text).trim_matches(['(', ')', '[', ']', ' ']);
        let middle_comma = || {
            let commas: Vec<_> = text.match_indices(',').collect();
            let (at, _) = commas.get(commas.len() / 2).filter(|_| commas.len() % 2 == 1)?;
            // One comma and no point is more likely a single number with a decimal comma.
            (commas.len() > 1 || text.contains('.') || text[at + 1..].starts_with(['-', '0']))
                .then(|| (&text[..*at], &text[at + 1..]))
        };
        // "52.5° N 13.4° E" has spaces inside each half.
        let after_letter =
            || text.find(['N', 'S']).filter(|&at| at > 0 && at + 1 < text.len()).map(|at| text.split_at(at + 1));
        let at_mark = [";", "|", "/", ", "].iter().find_map(|mark| text.split_once(mark));
        let halves = at_mark.or_else(after_letter).or_else(|| text.split_once(' ')).or_else(middle_comma);
        let (mut first, mut second) = halves.ok_or(A_PAIR)?;
        if is_longitude_first || point.is_some() {
            (first, second) = (second, first);
        }
        let [first, second] = [first, second].map(|half| self.part(half.trim_matches([',', ' '])));
        Ok(Position::Globe { latitude: first.latitude()?, longitude: second.longitude()? })
    }
}
