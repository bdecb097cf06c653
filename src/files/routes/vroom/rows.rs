//! Jobs and vehicles, but for their times and places, which depend on the whole input.

use serde_json::Value;

use super::{Object, Record};
use crate::{
    files::Location,
    routes::{Break, Quantities, Skill, Task, Technician, Unit, rules},
    time::Seconds,
    travel::Position,
};

/// Two stamps in seconds, from the start of the plan or from 1970.
pub(super) type Window = [i64; 2];

const AMOUNTS: &str = "a list of whole numbers";
const WINDOWS: &str = "a list of [start, end] in seconds, with no end before its start";

/// A place by its coordinates, its row in the matrix, or both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Spot {
    pub position: Option<Position>,
    pub index: Option<usize>,
}

pub(super) struct Job {
    pub at: Location,
    pub task: Task,
    pub spot: Option<Spot>,
    pub windows: Vec<Window>,
    pub delivery: Vec<u64>,
    pub pickup: Vec<u64>,
}

pub(super) struct Vehicle {
    pub at: Location,
    pub technician: Technician,
    pub start: Option<Spot>,
    pub end: Option<Spot>,
    pub window: Option<Window>,
    /// Each break's length, and the window for its start.
    pub breaks: Vec<(Seconds, Option<Window>)>,
    pub capacity: Vec<u64>,
    pub profile: String,
    pub costs: Costs,
}

#[derive(Clone, Copy)]
pub(super) struct Costs {
    pub fixed: f64,
    /// Of travel.
    pub per_hour: f64,
    pub per_km: f64,
}

fn is_window(&[start, end]: &Window) -> bool {
    (0..=end).contains(&start)
}

impl Record<'_> {
    fn length(&mut self, key: &'static str) -> Seconds {
        let in_range = |seconds: &f64| (0.0..=f64::from(Seconds::LIMIT.0)).contains(seconds);
        Seconds(self.checked(key, "seconds from 0 to the limit of 14 days", in_range).unwrap_or(0.0).round() as i32)
    }

    fn windows(&mut self) -> Vec<Window> {
        self.checked("time_windows", WINDOWS, |windows: &Vec<Window>| windows.iter().all(is_window)).unwrap_or_default()
    }

    fn skills(&mut self) -> Vec<Skill> {
        let are_names = |skills: &Vec<Value>| skills.iter().all(|skill| skill.is_u64() || skill.is_string());
        let name = |skill: &Value| skill.as_str().map_or_else(|| skill.to_string(), str::to_owned);
        let skills = self.checked("skills", AMOUNTS, are_names).unwrap_or_default();
        skills.iter().map(|skill| Skill { name: name(skill), level: 1 }).collect()
    }

    fn spot(&mut self, [coordinates, index]: [&'static str; 2]) -> Option<Spot> {
        let on_globe = |[longitude, latitude]: [f64; 2]| Position::Globe { latitude, longitude };
        let position = self.checked(coordinates, "[longitude, latitude] in degrees", |&pair| on_globe(pair).is_valid());
        let spot = Spot { position: position.map(on_globe), index: self.get(index, "a row of the matrix, from 0") };
        (spot.position.is_some() || spot.index.is_some()).then_some(spot)
    }

    fn description(&mut self) -> String {
        self.get("description", "text").unwrap_or_default()
    }
}

impl Job {
    pub fn read(record: &mut Record<'_>, id: String) -> Self {
        let [amount, delivery, pickup] =
            ["amount", "delivery", "pickup"].map(|key| record.get::<Vec<u64>>(key, AMOUNTS));
        // `amount` is the old name of `delivery`, and counts only where neither new key is given.
        let delivery = delivery.or(amount.filter(|_| pickup.is_none()));
        let (setup, mut quantities) = (record.length("setup"), Quantities::default());
        quantities.set(&rules::SETUP, (setup > Seconds::ZERO).then(|| setup.0.into()));
        record.refuse("setup_per_type", None);
        record.refuse("service_per_type", None);
        let in_range = |&priority: &u32| priority <= Task::MOST_PRIORITY;
        Self {
            at: record.at.clone(),
            spot: record.spot(["location", "location_index"]),
            windows: record.windows(),
            delivery: delivery.unwrap_or_default(),
            pickup: pickup.unwrap_or_default(),
            task: Task {
                id,
                name: record.description(),
                priority: record.checked("priority", "a whole number from 0 to 1,000,000", in_range).unwrap_or(0),
                duration: record.length("service"),
                skills: record.skills(),
                quantities,
                extra: record.extra(),
                ..Task::default()
            },
        }
    }
}

impl Vehicle {
    pub fn read(record: &mut Record<'_>, id: String) -> Self {
        if record.get::<Vec<Value>>("steps", "a list").is_some_and(|steps| !steps.is_empty()) {
            record.warn("its steps are left out: they only suggest a plan to start from");
        }
        Self {
            at: record.at.clone(),
            start: record.spot(["start", "start_index"]),
            end: record.spot(["end", "end_index"]),
            window: record.checked("time_window", "[start, end] in seconds, in that order", is_window),
            breaks: breaks(record),
            capacity: record.get("capacity", AMOUNTS).unwrap_or_default(),
            profile: record.get("profile", "text").unwrap_or_else(|| "car".into()),
            costs: costs(record),
            technician: Technician {
                id,
                name: record.description(),
                skills: record.skills(),
                max_tasks: record.get("max_tasks", "a whole number"),
                quantities: limits(record),
                extra: record.extra(),
                ..Technician::default()
            },
        }
    }
}

fn limits(vehicle: &mut Record<'_>) -> Quantities {
    let mut quantities = Quantities::default();
    for (key, quantity, size) in
        [("max_travel_time", rules::MAX_TRAVEL, 1.0), ("max_distance", rules::MAX_DISTANCE, 1000.0)]
    {
        // A huge limit only says that there is none.
        let most = vehicle.get::<u64>(key, "a whole number").map(|most| most as f64 / size);
        quantities.set(&quantity, most.filter(|most| quantity.unit.range().contains(most)));
    }
    let speed = vehicle.checked("speed_factor", "a number from 0.01 to 5", |speed| (0.01..=5.0).contains(speed));
    let hundredths = speed.map(|speed: f64| (speed * 100.0).round() as u32).filter(|&hundredths| hundredths != 100);
    quantities.set(&rules::SPEED, hundredths.map(|hundredths| f64::from(hundredths) / 100.0));
    quantities
}

fn costs(vehicle: &mut Record<'_>) -> Costs {
    let costs = vehicle.get("costs", "an object").unwrap_or_default();
    let mut record = vehicle.part(costs, "costs");
    record.refuse("per_task_hour", Some(0.0));
    let mut rate =
        |key| record.checked(key, "a number from 0 to 100,000,000", |rate| Unit::Money.range().contains(rate));
    Costs {
        fixed: rate("fixed").unwrap_or(0.0),
        per_hour: rate("per_hour").unwrap_or(3600.0),
        per_km: rate("per_km").unwrap_or(0.0),
    }
}

fn breaks(vehicle: &mut Record<'_>) -> Vec<(Seconds, Option<Window>)> {
    let objects: Vec<Object> = vehicle.get("breaks", "a list of objects").unwrap_or_default();
    let mut breaks = Vec::new();
    for object in objects {
        let mut record = vehicle.part(object, "break");
        record.refuse("max_load", None);
        let (length, windows) = (record.length("service"), record.windows());
        if windows.len() > 1 {
            record.error("has several time_windows, which is not supported: a break has one");
        }
        record.extra();
        breaks.extend((length > Seconds::ZERO).then_some((length, windows.first().copied())));
    }
    if breaks.len() > Break::MOST {
        let (count, most) = (breaks.len(), Break::MOST);
        vehicle.error(format!("has {count} breaks, which is not supported: a technician takes up to {most}"));
    }
    breaks
}
