//! What OpenStreetMap's tags mean for a car, and for the drawing.

use super::{Class, Ground};

/// The speed on a road that is open only to those with business there. It keeps through traffic out.
const CRAWL_KMH: f32 = 8.0;
/// The keys that can close a road to cars, the most particular first.
const ACCESS_KEYS: [&str; 4] = ["motorcar", "motor_vehicle", "vehicle", "access"];

pub(super) struct Tags<'a>(Vec<(&'a str, &'a str)>);

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Open,
    Destination,
    Closed,
}

impl<'a> Tags<'a> {
    pub fn new(tags: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        Self(tags.collect())
    }

    /// The empty string if there is no such tag.
    pub fn value(&self, key: &str) -> &'a str {
        self.0.iter().find(|(other, _)| *other == key).map_or("", |(_, value)| value)
    }

    /// The value of `key:part`.
    fn part(&self, key: &str, part: &str) -> &'a str {
        let is_it = |other: &str| other.strip_prefix(key).and_then(|rest| rest.strip_prefix(':')) == Some(part);
        self.0.iter().find(|(other, _)| is_it(other)).map_or("", |(_, value)| value)
    }

    /// A road's class, and its speeds forwards and backwards.
    pub fn road(&self) -> Option<(Class, [Option<f32>; 2])> {
        let highway = self.value("highway");
        let (class, usual_kmh) = match highway {
            "motorway" => (Class::Motorway, 100.0),
            "motorway_link" => (Class::Trunk, 50.0),
            "trunk" => (Class::Trunk, 70.0),
            "primary" => (Class::Primary, 50.0),
            "trunk_link" => (Class::Primary, 40.0),
            "secondary" => (Class::Secondary, 45.0),
            "primary_link" => (Class::Secondary, 35.0),
            "tertiary" => (Class::Tertiary, 40.0),
            "secondary_link" | "tertiary_link" => (Class::Tertiary, 30.0),
            "unclassified" | "road" => (Class::Local, 30.0),
            "residential" => (Class::Local, 25.0),
            "living_street" => (Class::Local, 10.0),
            "service" | "track" | "pedestrian" | "busway" => (Class::Service, 15.0),
            _ => return None,
        };
        if self.value("area") == "yes" {
            return None;
        }
        let is_ring = matches!(self.value("junction"), "roundabout" | "circular");
        let oneway = ACCESS_KEYS.iter().map(|key| self.part("oneway", key)).find(|value| !value.is_empty());
        let ways = match oneway.unwrap_or(self.value("oneway")) {
            "yes" | "true" | "1" => [true, false],
            "-1" | "reverse" => [false, true],
            // Its direction changes with the hour, so it cannot be relied on.
            "reversible" => [false, false],
            "" if is_ring || highway == "motorway" => [true, false],
            _ => [true, true],
        };
        let is_for_others = matches!(highway, "track" | "pedestrian" | "busway")
            || self.value("service") == "emergency_access"
            || self.value("impassable") == "yes";
        let speed = |direction: &str| {
            let limit = kmh(self.part("maxspeed", direction)).or_else(|| kmh(self.value("maxspeed")));
            // A bare `access=yes` on a pedestrian street speaks of pedestrians.
            let keys = if is_for_others { &ACCESS_KEYS[..3] } else { &ACCESS_KEYS };
            match self.access(keys, direction).unwrap_or(if is_for_others { Access::Closed } else { Access::Open }) {
                Access::Open if class == Class::Service => Some(limit.unwrap_or(usual_kmh).min(usual_kmh)),
                Access::Open => Some(limit.unwrap_or(usual_kmh)),
                Access::Destination => Some(CRAWL_KMH),
                Access::Closed => None,
            }
        };
        Some((class, [speed("forward").filter(|_| ways[0]), speed("backward").filter(|_| ways[1])]))
    }

    fn access(&self, keys: &[&str], direction: &str) -> Option<Access> {
        let mut values = keys.iter().flat_map(|key| [self.part(key, direction), self.value(key)]);
        let value = values.find(|value| !matches!(*value, "" | "unknown"))?;
        let has = |words: &[&str]| value.split(';').any(|word| words.contains(&word.trim()));
        Some(if has(&["yes", "permissive", "designated", "official", "discouraged"]) {
            Access::Open
        } else if has(&["destination", "delivery", "customers"]) {
            Access::Destination
        } else {
            Access::Closed
        })
    }

    pub fn is_tunnel(&self) -> bool {
        self.value("tunnel") == "yes"
    }

    /// Whether a node stops cars.
    pub fn is_barrier(&self) -> bool {
        let is_solid = match self.value("barrier") {
            "" => return false,
            "bollard" => self.value("bollard") != "rising",
            "block" | "bus_trap" | "chain" | "cycle_barrier" | "debris" | "fence" | "jersey_barrier"
            | "kissing_gate" | "planter" | "stile" | "sump_buster" | "turnstile" | "wall" => true,
            _ => false,
        };
        self.access(&ACCESS_KEYS, "").map_or(is_solid, |access| access == Access::Closed)
    }

    /// For a relation that restricts cars' turns, whether it names the only turn allowed.
    pub fn restriction(&self) -> Option<bool> {
        let is_for_cars = |mode: &str| ACCESS_KEYS[..3].contains(&mode.trim());
        let kind = self.value("type").strip_prefix("restriction")?;
        if !(kind.is_empty() || is_for_cars(kind.trim_start_matches(':')))
            || self.value("except").split(';').any(is_for_cars)
        {
            return None;
        }
        let particular = ACCESS_KEYS.iter().map(|key| self.part("restriction", key));
        // One that holds only at some hours is kept all day: a plan can then be driven at any hour.
        let general = [self.value("restriction"), self.value("restriction:conditional")];
        let rule = particular.chain(general).find(|rule| !rule.is_empty())?;
        let is_turn = (rule.starts_with("no_") || rule.starts_with("only_")) && !rule.contains("_on_red");
        is_turn.then(|| rule.starts_with("only_"))
    }

    pub fn ground(&self) -> Option<Ground> {
        if !matches!(self.value("tunnel"), "" | "no") {
            return None;
        }
        self.0.iter().find_map(|&tag| match tag {
            ("natural", "water") | ("waterway", "riverbank" | "dock") | ("landuse", "reservoir" | "basin") => {
                Some(Ground::Water)
            }
            ("leisure", "park" | "garden" | "golf_course" | "common" | "pitch")
            | ("natural", "wood" | "scrub" | "heath" | "grassland")
            | (
                "landuse",
                "forest" | "grass" | "meadow" | "cemetery" | "recreation_ground" | "village_green" | "allotments",
            ) => Some(Ground::Green),
            ("landuse", "residential" | "commercial" | "retail" | "industrial") => Some(Ground::BuiltUp),
            ("waterway", "river" | "canal" | "stream") => Some(Ground::Stream),
            ("railway", "rail") if self.value("service").is_empty() => Some(Ground::Railway),
            _ => None,
        })
    }

    /// The rank of the locality that a node names.
    pub fn locality(&self) -> Option<u8> {
        match self.value("place") {
            _ if self.value("name").is_empty() => None,
            "city" | "town" => Some(0),
            "suburb" | "village" => Some(1),
            "quarter" | "neighbourhood" | "hamlet" => Some(2),
            _ => None,
        }
    }
}

/// A speed limit such as `50`, `30 mph`, `DE:zone30` or `walk`.
fn kmh(limit: &str) -> Option<f32> {
    let limit = limit.split(';').next()?.trim();
    let number = |text: &str| text.trim().parse::<f32>().ok();
    let kmh = match limit.rsplit(':').next()? {
        "walk" | "living_street" => 7.0,
        "urban" => 50.0,
        "rural" => 80.0,
        "none" => 130.0,
        other => match other.strip_suffix("mph") {
            Some(miles) => number(miles)? * 1.609_344,
            None => number(other.trim_start_matches("zone").trim_end_matches("km/h"))?,
        },
    };
    (3.0..=200.0).contains(&kmh).then_some(kmh)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tags(text: &str) -> Tags<'_> {
        Tags::new(text.split(',').filter_map(|tag| tag.split_once('=')))
    }

    #[test]
    fn tags_give_each_direction_its_speed() {
        for (text, expected) in [
            ("highway=residential", [25, 25]),
            ("highway=primary,maxspeed=30 mph", [48, 48]),
            ("highway=primary,maxspeed=DE:zone30,maxspeed:backward=20", [30, 20]),
            ("highway=primary,maxspeed=signals", [50, 50]),
            ("highway=primary,maxspeed=0", [50, 50]),
            ("highway=primary,oneway=yes", [50, 0]),
            ("highway=primary,oneway=-1", [0, 50]),
            ("highway=primary,junction=roundabout", [50, 0]),
            ("highway=motorway", [100, 0]),
            ("highway=motorway,oneway=no", [100, 100]),
            ("highway=primary,access=private", [0, 0]),
            ("highway=primary,access=no,motorcar=yes", [50, 50]),
            ("highway=primary,access=yes,motor_vehicle=no", [0, 0]),
            ("highway=primary,motor_vehicle:backward=no", [50, 0]),
            ("highway=primary,vehicle=destination", [8, 8]),
            ("highway=pedestrian,access=yes", [0, 0]),
            ("highway=pedestrian,motor_vehicle=delivery", [8, 8]),
        ] {
            let speeds = tags(text).road().unwrap().1;
            assert_eq!(speeds.map(|speed| speed.unwrap_or(0.0) as u32), expected, "{text}");
        }
        assert!(tags("highway=footway").road().is_none());
    }

    #[test]
    fn only_restrictions_on_cars_count() {
        let restriction = |text: &str| tags(&format!("type=restriction,{text}")).restriction();
        assert_eq!(restriction("restriction=no_left_turn,except=bus"), Some(false));
        assert_eq!(restriction("restriction:motorcar=only_straight_on"), Some(true));
        assert_eq!(restriction("restriction:conditional=no_u_turn @ (07:00-09:00)"), Some(false));
        assert_eq!(restriction("restriction:hgv=no_left_turn"), None);
        assert_eq!(restriction("restriction=no_left_turn,except=psv;motorcar"), None);
        assert_eq!(restriction("restriction=no_right_turn_on_red"), None);
    }

    #[test]
    fn a_gate_is_open_and_a_bollard_shut_unless_tagged_otherwise() {
        let texts = ["barrier=gate", "barrier=gate,access=private", "barrier=bollard", "barrier=bollard,motorcar=yes"];
        assert_eq!(texts.map(|text| tags(text).is_barrier()), [false, true, true, false]);
    }
}
