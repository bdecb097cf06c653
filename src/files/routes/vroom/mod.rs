//! The input JSON of VROOM, as its `docs/API.md` describes it. What a day cannot express is refused by name.

mod fleet;
mod places;
mod record;
mod rows;
mod shipments;
mod times;

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, de::IgnoredAny};
use serde_json::{Map, Value};

pub(super) use self::times::is_in_utc;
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
    shipments: Vec<Object>,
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
    let limits = [("jobs", Day::MOST_TASKS), ("shipments", Day::MOST_TASKS / 2), ("vehicles", Day::MOST_TECHNICIANS)];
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
    // Options only tell VROOM's server what to answer with.
    for key in input.unknown.keys().filter(|key| *key != "options") {
        report.warn(name, format!("{} is not a key of VROOM's input, and is left out", quoted(key)));
    }
    let vehicles = read_all(vehicles, name, "vehicle", report, Vehicle::read);
    let mut jobs = read_all(std::mem::take(&mut input.jobs), name, "job", report, Job::read);
    let first_step = jobs.len();
    jobs.extend(shipments::steps(std::mem::take(&mut input.shipments), name, report));
    fleet::check(&vehicles, &jobs, name, report);
    let durations = durations(input, &vehicles, name, report);
    if report.has_errors() {
        return Ok(());
    }

    (day.settings.window_rule, day.settings.goal) = (WindowRule::Start, Goal::Travel);
    day.technicians = vehicles.iter().map(|vehicle| vehicle.technician.clone()).collect();
    day.tasks = jobs.iter().map(|job| job.task.clone()).collect();
    fleet::settle(day, (&vehicles, &jobs));
    shipments::link(day, first_step);
    places::settle(day, (&vehicles, &jobs), durations, name, report);
    if !report.has_errors() {
        fleet::check_distances(day, name, report);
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
