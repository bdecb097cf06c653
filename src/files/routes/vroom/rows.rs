//! Jobs and vehicles, but for their times and places, which depend on the whole input.

use serde_json::Value;

use super::{Object, Record};
use crate::{
    files::Location,
    routes::{Skill, Task, Technician},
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
    /// Added to the work, but only on arrival from another place.
    pub setup: Seconds,
    /// What it delivers plus what it picks up, in each unit.
    pub load: Vec<u64>,
}

pub(super) struct Vehicle {
    pub at: Location,
    pub technician: Technician,
    pub start: Option<Spot>,
    pub end: Option<Spot>,
    pub window: Option<Window>,
    /// The break's length, and the window for its start.
    pub pause: Option<(Seconds, Option<Window>)>,
    pub capacity: Vec<u64>,
    pub profile: String,
    pub hourly_cost: u64,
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
        let mut load = Vec::new();
        for key in ["amount", "delivery", "pickup"] {
            let amounts: Vec<u64> = record.get(key, AMOUNTS).unwrap_or_default();
            load.resize(load.len().max(amounts.len()), 0_u64);
            load.iter_mut().zip(amounts).for_each(|(sum, amount)| *sum = sum.saturating_add(amount));
        }
        record.refuse("setup_per_type", None);
        record.refuse("service_per_type", None);
        let in_range = |&priority: &u32| priority <= Task::MOST_PRIORITY;
        Self {
            at: record.at.clone(),
            spot: record.spot(["location", "location_index"]),
            windows: record.windows(),
            setup: record.length("setup"),
            load,
            task: Task {
                id,
                name: record.description(),
                priority: record.checked("priority", "a whole number from 0 to 1,000,000", in_range).unwrap_or(0),
                duration: record.length("service"),
                skills: record.skills(),
                extra: record.extra(),
                ..Task::default()
            },
        }
    }
}

impl Vehicle {
    pub fn read(record: &mut Record<'_>, id: String) -> Self {
        record.refuse("max_travel_time", None);
        record.refuse("max_distance", None);
        record.refuse("speed_factor", Some(1.0));
        if record.get::<Vec<Value>>("steps", "a list").is_some_and(|steps| !steps.is_empty()) {
            record.warn("its steps are left out: they only suggest a plan to start from");
        }
        let costs = record.get("costs", "an object").unwrap_or_default();
        let mut costs = record.part(costs, "costs");
        for key in ["fixed", "per_km", "per_task_hour"] {
            costs.refuse(key, Some(0.0));
        }
        let hourly_cost = costs.get("per_hour", "a whole number").unwrap_or(3600);
        Self {
            at: record.at.clone(),
            start: record.spot(["start", "start_index"]),
            end: record.spot(["end", "end_index"]),
            window: record.checked("time_window", "[start, end] in seconds, in that order", is_window),
            pause: pause(record),
            capacity: record.get("capacity", AMOUNTS).unwrap_or_default(),
            profile: record.get("profile", "text").unwrap_or_else(|| "car".into()),
            hourly_cost,
            technician: Technician {
                id,
                name: record.description(),
                skills: record.skills(),
                max_tasks: record.get("max_tasks", "a whole number"),
                extra: record.extra(),
                ..Technician::default()
            },
        }
    }
}

fn pause(vehicle: &mut Record<'_>) -> Option<(Seconds, Option<Window>)> {
    let mut breaks: Vec<Object> = vehicle.get("breaks", "a list of objects")?;
    if breaks.len() > 1 {
        vehicle.error(format!("has {} breaks, which is not supported: a technician takes one", breaks.len()));
    }
    let mut record = vehicle.part(breaks.pop()?, "break");
    record.refuse("max_load", None);
    let (length, windows) = (record.length("service"), record.windows());
    if windows.len() > 1 {
        record.error("has several time_windows, which is not supported: a break has one");
    }
    record.extra();
    (length > Seconds::ZERO).then_some((length, windows.first().copied()))
}
