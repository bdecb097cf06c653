//! The numbers in a road's tags: speed limits, what its surface allows, sizes and durations.

use crate::travel::osm::Tags;

const KM_PER_MILE: f32 = 1.609_344;

/// The limit in km/h that is posted or implied, `forward` or `backward`.
pub(super) fn posted(tags: &Tags<'_>, direction: &str) -> Option<f32> {
    let keys = ["maxspeed:advisory", "maxspeed", "source:maxspeed", "maxspeed:type", "zone:maxspeed"];
    keys.into_iter().flat_map(|key| [tags.part(key, direction), tags.value(key)]).find_map(kmh)
}

/// A speed limit such as `50`, `30 mph`, `DE:zone30`, `GB:nsl_single` or `walk`.
fn kmh(limit: &str) -> Option<f32> {
    let limit = limit.split(';').next().filter(|limit| !limit.is_empty())?.trim().to_ascii_lowercase();
    let (country, kind) = limit.split_once(':').unwrap_or(("", &limit));
    let number = |text: &str| text.trim().parse::<f32>().ok();
    let kmh = national(country, kind).or_else(|| {
        let kind = kind.trim_start_matches("zone").trim_start_matches(':');
        match (kind.strip_suffix("mph"), kind.strip_suffix("knots")) {
            (Some(miles), _) => Some(number(miles)? * KM_PER_MILE),
            (_, Some(knots)) => Some(number(knots)? * 1.852),
            _ if matches!(country, "gb" | "uk") => Some(number(kind)? * KM_PER_MILE),
            _ => number(kind.trim_end_matches("km/h")),
        }
    })?;
    (3.0..=200.0).contains(&kmh).then_some(kmh)
}

/// The limit that a country's law sets for a kind of road.
fn national(country: &str, kind: &str) -> Option<f32> {
    let kmh: u8 = match (kind, country) {
        ("nsl_single", _) => return Some(60.0 * KM_PER_MILE),
        ("nsl_dual", _) | ("motorway", "gb" | "uk") => return Some(70.0 * KM_PER_MILE),
        ("nsl_restricted", _) | ("urban", "gb" | "uk") => return Some(30.0 * KM_PER_MILE),
        // No limit is set, so the road's class decides.
        ("motorway", "de") => return None,
        ("living_street", "lv" | "ru") => 20,
        ("walk" | "living_street", _) => 7,
        ("urban", "be-bru") | ("bicycle_road", _) => 30,
        ("urban", "ar" | "ph") => 40,
        ("urban", "by" | "ru" | "za") => 60,
        ("urban", _) => 50,
        ("rural", "be-bru" | "be-vlg") => 70,
        ("rural", "ca-on" | "ch" | "dk" | "fi" | "fr" | "nl" | "no" | "ph") => 80,
        ("rural", "at" | "de" | "pl" | "za") | ("trunk", "at" | "ch" | "nl" | "ro") | ("motorway", "ph") => 100,
        ("rural", "ar") | ("motorway", "by" | "no" | "ru") => 110,
        ("rural", _) | ("trunk", "es") => 90,
        ("motorway", "be" | "ch") | ("expressway", _) => 120,
        ("motorway", "bg" | "pl") | ("none", _) => 140,
        ("motorway", _) => 130,
        (other, _) => (other == "trunk").then_some(110)?,
    };
    Some(kmh.into())
}

/// The most km/h that a road's surface and state allow.
pub(super) fn of_surface(tags: &Tags<'_>) -> f32 {
    let most = |tag| match tag {
        ("surface", "cement" | "compacted" | "fine_gravel") | ("smoothness", "intermediate") => 80.0,
        ("surface", "paving_stones" | "metal" | "bricks") | ("tracktype", "grade1") => 60.0,
        (
            "surface",
            "grass" | "wood" | "sett" | "grass_paver" | "gravel" | "unpaved" | "ground" | "dirt" | "pebblestone"
            | "tartan",
        )
        | ("tracktype", "grade2")
        | ("smoothness", "bad") => 40.0,
        ("surface", "cobblestone" | "unhewn_cobblestone" | "clay" | "snow") | ("tracktype", "grade3") => 30.0,
        ("tracktype", "grade4") => 25.0,
        ("surface", "earth" | "stone" | "rocky" | "sand" | "ice")
        | ("tracktype", "grade5")
        | ("smoothness", "very_bad") => 20.0,
        ("surface", "laterite") => 15.0,
        ("surface", "mud") | ("smoothness", "horrible") => 10.0,
        ("smoothness", "very_horrible") => 5.0,
        ("smoothness", "impassable") => 0.0,
        _ => f32::INFINITY,
    };
    tags.all().map(most).fold(f32::INFINITY, f32::min)
}

/// A length in metres or a weight in tonnes, from `2.2`, `2,2 m`, `6'6"` or `1500 kg`.
pub(super) fn measure(text: &str) -> Option<f32> {
    let (number, unit) =
        text.split_at(text.find(|letter| !matches!(letter, '0'..='9' | '.' | ',')).unwrap_or(text.len()));
    let number: f32 = Some(number).filter(|number| !number.is_empty())?.replace(',', ".").parse().ok()?;
    let measure = match unit.trim() {
        "" | "m" | "t" => number,
        "cm" => number / 100.0,
        "kg" => number / 1000.0,
        "lbs" => number * 0.000_453_6,
        "st" => number * 0.907,
        "ft" => number * 0.3048,
        other => {
            let inches = other.strip_prefix('\'')?.trim_end_matches('"').trim().parse().unwrap_or(0.0);
            (number * 12.0 + inches) * 0.0254
        }
    };
    (measure > 0.0).then_some(measure)
}

/// A duration written as `10` minutes, `01:10`, `01:10:30` or `PT1H10M`.
pub(super) fn seconds(text: &str) -> Option<f32> {
    let seconds = if text.starts_with('P') {
        text.parse::<jiff::SignedDuration>().ok()?.as_secs_f32()
    } else {
        match text.split(':').map(|part| part.trim().parse().ok()).collect::<Option<Vec<f32>>>()?[..] {
            [minutes] => minutes * 60.0,
            [hours, minutes] => hours * 3600.0 + minutes * 60.0,
            [hours, minutes, seconds] => hours * 3600.0 + minutes * 60.0 + seconds,
            _ => return None,
        }
    };
    (1.0..=1e6).contains(&seconds).then_some(seconds)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_national_code_stands_for_its_countrys_limit() {
        let codes =
            ["GB:nsl_single", "uk:motorway", "GB:zone20", "DE:rural", "FR:rural", "RO:rural", "RU:urban", "FR:30"];
        assert_eq!(codes.map(|code| kmh(code).unwrap() as u32), [96, 112, 32, 100, 80, 90, 60, 30]);
        assert_eq!(["DE:motorway", "sign", "survey"].map(kmh), [None; 3]);
    }

    #[test]
    fn a_duration_is_read_in_each_of_its_forms() {
        let read =
            ["10", "00:10", "0:10:00", "PT10M", "soon", "0"].map(|text| seconds(text).map(|seconds| seconds as u32));
        assert_eq!(read, [Some(600), Some(600), Some(600), Some(600), None, None]);
    }
}
