//! What OpenStreetMap's tags mean for a car. The speeds and delays are those of OSRM's car profile, version 26.10.

use super::{Class, limits};
use crate::travel::osm::Tags;

/// The keys that can close a road to cars, the most particular first.
const ACCESS_KEYS: [&str; 4] = ["motorcar", "motor_vehicle", "vehicle", "access"];
/// Traffic moves at this share of a speed limit.
const SHARE_OF_LIMIT: f32 = 0.8;
/// The car's size: the keys that limit each measure, and the measure in metres or tonnes.
const SIZES: [(&[&str], f32); 4] = [
    (&["maxheight:physical", "maxheight"], HEIGHT),
    (&["maxwidth:physical", "maxwidth", "width", "est_width"], 1.91),
    (&["maxlength"], 4.8),
    (&["maxweightrating", "maxweight"], 2.0),
];
const HEIGHT: f32 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Access {
    Closed,
    /// Only for those with business there.
    Restricted,
    Open,
}

/// How cars use a way. Each pair is for along its nodes, then against them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct CarProfile {
    /// 0 where a car may not go.
    pub kmh: [f32; 2],
    /// The time of the whole way, where the map gives that in place of a speed.
    pub seconds: Option<f32>,
    /// Whether it is only for those with business there.
    pub is_restricted: [bool; 2],
    /// How many times its driving time a driver would go out of their way to avoid it.
    pub reluctance: f32,
    /// Whether a visit can begin or end on it.
    pub can_stop: bool,
    pub is_roundabout: bool,
}

/// What a node does to a car that comes to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Obstacle {
    Barrier,
    /// The seconds lost along the way and against it, and whether only those with business beyond it pass.
    Delay {
        seconds: [u8; 2],
        is_restricted: bool,
    },
}

/// A class of road, with its speed where the map gives no limit.
fn class_of(highway: &str) -> Option<(Class, f32)> {
    Some(match highway {
        "motorway" => (Class::Motorway, 90.0),
        "motorway_link" => (Class::Trunk, 45.0),
        "trunk" => (Class::Trunk, 85.0),
        "primary" => (Class::Primary, 65.0),
        "trunk_link" => (Class::Primary, 40.0),
        "secondary" => (Class::Secondary, 55.0),
        "primary_link" => (Class::Secondary, 30.0),
        "tertiary" => (Class::Tertiary, 40.0),
        "secondary_link" => (Class::Tertiary, 25.0),
        "tertiary_link" => (Class::Tertiary, 20.0),
        "unclassified" | "residential" => (Class::Local, 25.0),
        "living_street" | "road" => (Class::Local, 10.0),
        "winter_road" => (Class::Service, 20.0),
        "service" | "ice_road" => (Class::Service, 15.0),
        "track" | "pedestrian" | "busway" => (Class::Service, 10.0),
        _ => return None,
    })
}

/// The speed of a boat or a train that carries cars, if the way is one.
pub(super) fn ferry_kmh(tags: &Tags<'_>) -> Option<f32> {
    match tags.value("route") {
        "ferry" => Some(5.0),
        "shuttle_train" => Some(10.0),
        _ => None,
    }
}

/// A road's class and its traffic. A road that is closed to cars is still drawn.
pub(super) fn road(tags: &Tags<'_>) -> Option<(Class, CarProfile)> {
    let (highway, ferry) = (tags.value("highway"), ferry_kmh(tags));
    let (class, usual_kmh) = ferry.map(|kmh| (Class::Service, kmh)).or_else(|| class_of(highway))?;
    if tags.value("area") == "yes" {
        return None;
    }
    let is_movable = tags.value("bridge") == "movable";
    let is_roundabout = matches!(tags.value("junction"), "roundabout" | "circular");
    let oneway = ACCESS_KEYS.iter().map(|key| tags.part("oneway", key)).find(|value| !value.is_empty());
    let ways = match oneway.unwrap_or(tags.value("oneway")) {
        _ if is_blocked(tags) => [false, false],
        "yes" | "true" | "1" => [true, false],
        "-1" | "reverse" => [false, true],
        // Its direction changes with the hour, so it cannot be relied on.
        "reversible" => [false, false],
        "" if is_roundabout || highway == "motorway" => [true, false],
        _ => [true, true],
    };
    let mut car = CarProfile { is_roundabout, ..CarProfile::default() };
    let most_kmh = limits::of_surface(tags);
    for (at, direction) in ["forward", "backward"].into_iter().enumerate().filter(|&(at, _)| ways[at]) {
        let access = way_access(tags, highway, direction);
        if access > Access::Closed {
            let limit = limits::posted(tags, direction).map(|limit| limit * SHARE_OF_LIMIT);
            car.kmh[at] = limit.unwrap_or(if is_movable { 5.0 } else { usual_kmh }).min(most_kmh);
            car.is_restricted[at] = access == Access::Restricted || is_for_car_pools(tags, direction);
        }
    }
    car.seconds = limits::seconds(tags.value("duration")).filter(|_| ferry.is_some() || is_movable);
    car.reluctance = reluctance(tags, car.kmh.iter().all(|&kmh| kmh > 0.0));
    let is_private_drive = highway == "service" && tags.first(&ACCESS_KEYS) == "private";
    car.can_stop = !(class == Class::Motorway || ferry.is_some() || is_tunnel(tags) || is_private_drive);
    Some((class, car))
}

fn is_blocked(tags: &Tags<'_>) -> bool {
    tags.value("impassable") == "yes"
        || tags.value("status") == "impassable"
        || tags.value("service") == "emergency_access"
        || !matches!(tags.value("construction"), "" | "no" | "widening" | "minor")
        || SIZES.iter().any(|(keys, size)| limits::measure(tags.first(keys)).is_some_and(|most| most < *size))
}

fn way_access(tags: &Tags<'_>, highway: &str, direction: &str) -> Access {
    match highway {
        "track" => access(tags, &ACCESS_KEYS, direction).unwrap_or(Access::Closed),
        // A bare `access=yes` on a pedestrian street speaks of pedestrians.
        "pedestrian" | "busway" if access(tags, &ACCESS_KEYS[..3], direction) == Some(Access::Open) => Access::Open,
        "pedestrian" | "busway" => Access::Closed,
        _ => access(tags, &ACCESS_KEYS, direction).unwrap_or(Access::Open),
    }
}

fn access(tags: &Tags<'_>, keys: &[&str], direction: &str) -> Option<Access> {
    let mut values = keys.iter().flat_map(|key| [tags.part(key, direction), tags.value(key)]);
    let meaning = |word: &str| match word.trim() {
        "yes" | "permissive" | "designated" | "discouraged" | "public" | "motorcar" | "motor_vehicle" | "vehicle"
        | "hov" => Access::Open,
        "destination" | "delivery" | "customers" | "private" | "permit" | "residents" | "unknown" => Access::Restricted,
        _ => Access::Closed,
    };
    values.find(|value| !value.is_empty())?.split(';').map(meaning).max()
}

fn is_for_car_pools(tags: &Tags<'_>, direction: &str) -> bool {
    let is_all = |lanes: &str| lanes.split('|').all(|lane| lane == "designated");
    [tags.value("hov"), tags.value("hov:lanes"), tags.part("hov:lanes", direction)].into_iter().any(is_all)
}

/// Drivers keep out of car parks, alleys, and two-way roads too narrow to pass on.
fn reluctance(tags: &Tags<'_>, is_two_way: bool) -> f32 {
    let width = limits::measure(tags.value("width")).filter(|_| is_two_way).unwrap_or(f32::INFINITY);
    let is_yard = matches!(tags.value("service"), "alley" | "parking" | "parking_aisle" | "driveway" | "drive-through");
    match () {
        () if tags.value("oneway") == "alternating" => 2.5,
        () if is_yard || width <= 3.0 || (is_two_way && tags.value("lanes") == "1") => 2.0,
        () if width < 4.0 => 1.67,
        () if width < 5.0 || (is_two_way && tags.value("lane_markings") == "no") => 1.33,
        () if width < 6.0 || matches!(tags.value("side_road"), "yes" | "rotary") => 1.25,
        () => 1.0,
    }
}

pub(super) fn is_tunnel(tags: &Tags<'_>) -> bool {
    tags.value("tunnel") == "yes"
}

pub(super) fn obstacle(tags: &Tags<'_>) -> Option<Obstacle> {
    let (barrier, highway, access) = (tags.value("barrier"), tags.value("highway"), access(tags, &ACCESS_KEYS, ""));
    let is_gate = matches!(barrier, "gate" | "lift_gate");
    let is_passable = match barrier {
        "" | "no" | "arch" | "border_control" | "cattle_grid" | "entrance" | "sally_port" | "toll_booth" => true,
        "height_restrictor" => limits::measure(tags.value("maxheight")).is_none_or(|most| most >= HEIGHT),
        "bollard" => tags.value("bollard") == "rising",
        "kerb" => highway == "crossing" || matches!(tags.value("kerb"), "lowered" | "flush"),
        "fence" => matches!(tags.value("sensory"), "audible" | "audio"),
        _ => is_gate,
    };
    if access.map_or(!is_passable, |access| access == Access::Closed) {
        return Some(Obstacle::Barrier);
    }
    let seconds = match (highway, tags.first(&["traffic_signals:direction", "direction"])) {
        _ if is_gate && access != Some(Access::Open) => [60, 60],
        ("traffic_signals" | "stop" | "give_way", facing) => {
            let seconds = if highway == "give_way" { 1 } else { 2 };
            ["backward", "forward"].map(|other_way| if facing == other_way { 0 } else { seconds })
        }
        _ => [0, 0],
    };
    let is_restricted = access == Some(Access::Restricted) && !barrier.is_empty();
    (seconds != [0, 0] || is_restricted).then_some(Obstacle::Delay { seconds, is_restricted })
}

/// For a relation that restricts cars' turns, whether it names the only turn allowed.
pub(super) fn restriction(tags: &Tags<'_>) -> Option<bool> {
    let is_for_cars = |mode: &str| ACCESS_KEYS[..3].contains(&mode.trim());
    let kind = tags.value("type").strip_prefix("restriction")?;
    if !(kind.is_empty() || is_for_cars(kind.trim_start_matches(':')))
        || tags.value("except").split(';').any(is_for_cars)
    {
        return None;
    }
    let particular = ACCESS_KEYS.iter().map(|key| tags.part("restriction", key));
    // One that holds only at some hours is kept all day: a plan can then be driven at any hour.
    let general = [tags.value("restriction"), tags.value("restriction:conditional")];
    let rule = particular.chain(general).find(|rule| !rule.is_empty())?;
    let is_turn = (rule.starts_with("no_") || rule.starts_with("only_")) && !rule.contains("_on_red");
    is_turn.then(|| rule.starts_with("only_"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn car(text: &str) -> CarProfile {
        road(&Tags::written(text)).unwrap().1
    }

    #[test]
    fn tags_give_each_direction_its_speed() {
        for (text, expected) in [
            ("highway=residential", [25, 25]),
            ("highway=primary,maxspeed=30 mph", [38, 38]),
            ("highway=primary,maxspeed=DE:zone30,maxspeed:backward=20", [24, 16]),
            ("highway=primary,maxspeed=signals", [65, 65]),
            ("highway=primary,maxspeed=0", [65, 65]),
            ("highway=primary,maxspeed=100,maxspeed:advisory=50", [40, 40]),
            ("highway=unclassified,maxspeed:type=GB:nsl_dual", [90, 90]),
            ("highway=primary,oneway=yes", [65, 0]),
            ("highway=primary,oneway=-1", [0, 65]),
            ("highway=primary,junction=roundabout", [65, 0]),
            ("highway=motorway", [90, 0]),
            ("highway=motorway,oneway=no", [90, 90]),
            ("highway=primary,maxspeed=100,surface=gravel", [40, 40]),
            ("highway=primary,surface=compacted,smoothness=very_bad", [20, 20]),
            ("highway=track,access=yes,maxspeed=50,tracktype=grade4", [25, 25]),
            ("highway=primary,bridge=movable", [5, 5]),
            ("route=ferry", [5, 5]),
            ("highway=primary,access=no,motorcar=yes", [65, 65]),
            ("highway=primary,access=agricultural;yes", [65, 65]),
            ("highway=primary,motor_vehicle:backward=no", [65, 0]),
            ("highway=primary,maxheight=3.5,maxweight=7.5 t,width=2", [65, 65]),
        ] {
            assert_eq!(car(text).kmh.map(|speed| speed as u32), expected, "{text}");
        }
        assert!(road(&Tags::written("highway=footway")).is_none());
    }

    #[test]
    fn a_road_that_no_car_can_or_may_use_is_closed() {
        for tag in [
            "smoothness=impassable",
            "status=impassable",
            "construction=yes",
            "access=psv",
            "access=yes,motor_vehicle=no",
            "maxheight=1.8",
            "maxheight=6'2\"",
            "maxwidth=1.9",
            "maxweight=1500 kg",
            "oneway=reversible",
        ] {
            assert_eq!(car(&format!("highway=primary,{tag}")).kmh.map(|kmh| kmh > 0.0), [false; 2], "{tag}");
        }
        for text in ["highway=pedestrian,access=yes", "highway=track", "route=ferry,motorcar=no"] {
            assert_eq!(car(text).kmh.map(|kmh| kmh > 0.0), [false; 2], "{text}");
        }
    }

    #[test]
    fn a_road_for_those_with_business_there_keeps_its_speed() {
        for tag in ["vehicle=destination", "access=private", "access=permit", "hov=designated"] {
            let CarProfile { kmh, is_restricted, .. } = car(&format!("highway=residential,{tag}"));
            assert_eq!((kmh.map(|kmh| kmh as u32), is_restricted), ([25; 2], [true; 2]), "{tag}");
        }
    }

    #[test]
    fn only_restrictions_on_cars_count() {
        let restriction = |text: &str| restriction(&Tags::written(&format!("type=restriction,{text}")));
        assert_eq!(restriction("restriction=no_left_turn,except=bus"), Some(false));
        assert_eq!(restriction("restriction:motorcar=only_straight_on"), Some(true));
        assert_eq!(restriction("restriction:conditional=no_u_turn @ (07:00-09:00)"), Some(false));
        assert_eq!(restriction("restriction:hgv=no_left_turn"), None);
        assert_eq!(restriction("restriction=no_left_turn,except=psv;motorcar"), None);
        assert_eq!(restriction("restriction=no_right_turn_on_red"), None);
    }

    #[test]
    fn a_barrier_stops_cars_unless_it_is_known_to_let_them_through() {
        let delay = |seconds, is_restricted| Some(Obstacle::Delay { seconds, is_restricted });
        for (text, expected) in [
            ("barrier=yes", Some(Obstacle::Barrier)),
            ("barrier=log", Some(Obstacle::Barrier)),
            ("barrier=kerb", Some(Obstacle::Barrier)),
            ("barrier=gate,access=no", Some(Obstacle::Barrier)),
            ("barrier=height_restrictor,maxheight=1.8", Some(Obstacle::Barrier)),
            ("barrier=kerb,kerb=lowered", None),
            ("barrier=bollard,motorcar=yes", None),
            ("barrier=cattle_grid", None),
            ("barrier=gate", delay([60, 60], false)),
            ("barrier=gate,access=private", delay([60, 60], true)),
            ("highway=traffic_signals,traffic_signals:direction=backward", delay([0, 2], false)),
            ("highway=give_way", delay([1, 1], false)),
        ] {
            assert_eq!(obstacle(&Tags::written(text)), expected, "{text}");
        }
    }
}
