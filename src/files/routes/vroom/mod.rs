//! The input JSON of VROOM, as its `docs/API.md` describes it. What a day cannot express is refused by name.

mod places;
mod record;
mod rows;
mod times;

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, de::IgnoredAny};
use serde_json::{Map, Value};

use self::{
    record::Record,
    rows::{Job, Vehicle},
};
use crate::{
    files::{Location, Report, Source, formats::check_nesting, report::quoted},
    routes::{Day, Goal, WindowRule},
};

type Object = Map<String, Value>;
/// Seconds from row to column; `None` where there is no way.
type Durations = Vec<Vec<Option<f32>>>;

#[derive(Deserialize)]
struct Input {
    vehicles: Option<Vec<Object>>,
    #[serde(default)]
    jobs: Vec<Object>,
    #[serde(default)]
    shipments: Vec<IgnoredAny>,
    matrix: Option<Durations>,
    #[serde(default)]
    matrices: BTreeMap<String, Matrices>,
    #[serde(flatten)]
    unknown: Object,
}

#[derive(Deserialize)]
struct Matrices {
    durations: Option<Durations>,
    costs: Option<IgnoredAny>,
}

pub(super) fn recognises(source: &Source) -> bool {
    source.extension() == "json"
        || source.opening().trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

fn parse(source: &Source) -> Result<Input, Report> {
    let text = source.text()?;
    let limits = [("jobs", Day::MOST_TASKS), ("vehicles", Day::MOST_TECHNICIANS)];
    check_nesting(&text, &limits).map_err(|cause| Report::of(source.name.as_str(), cause))?;
    serde_json::from_str(&text).map_err(|error| {
        let kind = if error.is_data() { "VROOM's input" } else { "valid JSON" };
        Report::of(source.name.as_str(), format!("is not {kind}: {error}"))
    })
}

pub(super) fn read(day: &mut Day, source: &Source, report: &mut Report) -> Result<(), Report> {
    let (mut input, name) = (parse(source)?, source.name.as_str());
    let vehicles = input.vehicles.take().ok_or_else(|| {
        let cause = if input.unknown.contains_key("routes") { "is a solution" } else { "has no \"vehicles\"" };
        Report::of(name, format!("{cause}; expected VROOM's input, with vehicles and jobs"))
    })?;
    if !input.shipments.is_empty() {
        report.error(name, "has shipments, which are not supported: a task has one place, not a pickup and a delivery");
    }
    // Options only tell VROOM's server what to answer with.
    for key in input.unknown.keys().filter(|key| *key != "options") {
        report.warn(name, format!("{} is not a key of VROOM's input, and is left out", quoted(key)));
    }
    let vehicles = read_all(vehicles, name, "vehicle", report, Vehicle::read);
    let jobs = read_all(std::mem::take(&mut input.jobs), name, "job", report, Job::read);
    check_fleet(&vehicles, &jobs, name, report);
    let durations = durations(input, &vehicles, name, report);
    if report.has_errors() {
        return Ok(());
    }

    (day.settings.window_rule, day.settings.goal) = (WindowRule::Start, Goal::Travel);
    day.technicians = vehicles.iter().map(|vehicle| vehicle.technician.clone()).collect();
    day.tasks = jobs.iter().map(|job| job.task.clone()).collect();
    places::settle(day, (&vehicles, &jobs), durations, name, report);
    if !report.has_errors() {
        times::settle(day, (&vehicles, &jobs), name, report);
    }
    Ok(())
}

fn read_all<T>(
    objects: Vec<Object>,
    file: &str,
    noun: &str,
    report: &mut Report,
    read: fn(&mut Record<'_>, String) -> T,
) -> Vec<T> {
    let mut ids = HashSet::new();
    let read_one = |(at, mut object): (usize, Object)| {
        let id = match object.remove("id") {
            Some(Value::Number(number)) => Some(number.to_string()),
            Some(Value::String(text)) => Some(text.trim().to_owned()).filter(|id| !id.is_empty()),
            _ => None,
        };
        let which = id.as_deref().map_or_else(|| format!("at position {}", at + 1), quoted);
        let mut record = Record::new(object, Location::from(&*format!("{file}, {noun} {which}")), report);
        match &id {
            None => record.error("has no id; expected a number"),
            Some(id) if !ids.insert(id.clone()) => {
                record.error(format!("is there twice; expected each {noun} to have its own id"));
            }
            Some(_) => {}
        }
        read(&mut record, id.unwrap_or_default())
    };
    objects.into_iter().enumerate().map(read_one).collect()
}

/// Refuses what tells vehicles apart in ways that a day cannot, and capacities that some plan could exceed.
fn check_fleet(vehicles: &[Vehicle], jobs: &[Job], file: &str, report: &mut Report) {
    if vehicles.iter().any(|vehicle| vehicle.profile != vehicles[0].profile) {
        report
            .error(file, "the vehicles differ in profile, which is not supported: all share one table of travel times");
    }
    if vehicles.iter().any(|vehicle| vehicle.hourly_cost != vehicles[0].hourly_cost) {
        report.error(file, "the vehicles differ in costs.per_hour, which is not supported: travel costs all the same");
    }
    let loaded: Vec<_> = jobs.iter().filter(|job| job.load.iter().any(|&amount| amount > 0)).collect();
    if let Some(job) = loaded.first().filter(|_| vehicles.iter().all(|vehicle| vehicle.capacity.is_empty())) {
        return report.error(job.at.clone(), "has an amount to carry, but no vehicle has a capacity");
    }
    for vehicle in vehicles {
        let Vehicle { technician, capacity, .. } = vehicle;
        let able = loaded.iter().filter(|job| job.task.skills.iter().all(|skill| technician.skills.contains(skill)));
        let able: Vec<_> = able.collect();
        let worst = |unit: usize| {
            let mut amounts: Vec<_> = able.iter().filter_map(|job| job.load.get(unit).copied()).collect();
            let most = technician.max_tasks.map_or(usize::MAX, |most| most as usize);
            if most < amounts.len() {
                amounts.select_nth_unstable_by(most, |one, other| other.cmp(one));
            }
            (amounts.into_iter().take(most).fold(0, u64::saturating_add), capacity.get(unit).copied().unwrap_or(0))
        };
        let units = able.iter().map(|job| job.load.len()).max().unwrap_or(0);
        if let Some((load, room)) = (0..units).map(worst).find(|(load, room)| load > room) {
            let cause = format!("its capacity of {room} could bind, since its jobs may load it with {load}");
            report.error(vehicle.at.clone(), format!("{cause}; capacities are not supported, though max_tasks is"));
        }
    }
}

/// The matrix of the vehicles' profile, if the input has one.
fn durations(mut input: Input, vehicles: &[Vehicle], file: &str, report: &mut Report) -> Option<Durations> {
    let profile = vehicles.first().map_or("car", |vehicle| &vehicle.profile);
    let matrices = input.matrices.remove(profile);
    if matrices.as_ref().is_some_and(|matrices| matrices.costs.is_some()) {
        report.error(file, "has a matrix of costs, which is not supported: travel costs its time");
    }
    let durations = matrices.and_then(|matrices| matrices.durations).or(input.matrix);
    if durations.is_none() && (profile != "car" || !input.matrices.is_empty()) {
        let cause = format!("has no durations for the profile {}", quoted(profile));
        report.warn(file, format!("{cause}; travel follows speed_kmh or the street map"));
    }
    durations
}
