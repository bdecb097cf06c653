//! Technicians and bases for an input that gives none, so that a list of tasks alone can be planned.

use super::fields::TECHNICIANS;
use crate::{
    files::{
        Location, Report, Severity, Table,
        doubt::{Action, Answer, Doubt},
        report::counted,
    },
    routes::{Day, Skill, Status, Technician},
    time::{Clock, Span},
    travel::{Place, Position, middle_of},
};

const SHIFT: Span = Span { start: Clock::at(8, 0), end: Clock::at(17, 0) };

/// The place of the open task that is nearest to the middle of them all.
fn middle(day: &Day) -> Option<&Place> {
    let places = || day.tasks.iter().filter(|task| task.status == Status::Open).map(|task| &task.place);
    let middle = middle_of(&places().filter_map(|place| place.position).collect::<Vec<_>>());
    places().chain(day.tasks.iter().map(|task| &task.place)).find(|place| middle.is_none() || place.position == middle)
}

fn marked_base(tasks: &Table) -> Option<Position> {
    let row = tasks.body().find(|&row| super::tasks::is_base(tasks, row))?;
    let apart = || {
        Some(Position::Globe {
            latitude: tasks.cell(row, "latitude")?.latitude().ok()?,
            longitude: tasks.cell(row, "longitude")?.longitude().ok()?,
        })
    };
    apart().or_else(|| tasks.cell(row, "coordinates")?.position(tasks.is_longitude_first("coordinates")).ok())
}

/// Gives the day `count` technicians who can do everything.
pub(super) fn make_up(day: &mut Day, count: usize, tasks: Option<&Table>, report: &mut Report) {
    let mut skills: Vec<Skill> = day.tasks.iter().flat_map(|task| task.skills.clone()).collect();
    skills.sort_by_key(|skill| (skill.name.to_lowercase(), std::cmp::Reverse(skill.level)));
    skills.dedup_by_key(|skill| skill.name.to_lowercase());
    let marked = tasks.and_then(marked_base).map(Place::from);
    let from = if marked.is_some() { "the first row marked as a base" } else { "the middle of the tasks" };
    let mut base = marked.or_else(|| middle(day).cloned()).unwrap_or_default();
    base.name = base.name.or_else(|| day.matrix.as_ref()?.names.first().cloned());
    let technician = |number| Technician {
        id: format!("Technician {number}"),
        shift: SHIFT,
        address: if day.is_placed(&base) { String::new() } else { Technician::AMID_TASKS.into() },
        base: base.clone(),
        skills: skills.clone(),
        ..Technician::default()
    };
    day.technicians = (1..=count).map(technician).collect();
    let text =
        format!("The plan is for {} with every skill, working {SHIFT} from {from}", counted(count, "technician"));
    report.warn(Location::default(), text);
}

/// Offers a base to technicians whose table has no place.
pub(super) fn offer_base(table: &Table, day: &Day, report: &mut Report) {
    let has_place = ["latitude", "coordinates", "x", "place"].iter().any(|field| table.has(field));
    let is_refused = report.errors().any(|message| message.at == table.location());
    let action = match middle(day).map(|place| place.position) {
        Some(Some(Position::Globe { latitude, longitude })) => {
            Action::Default { field: "coordinates", value: format!("{latitude:.5},{longitude:.5}") }
        }
        Some(None) => Action::Default { field: "address", value: Technician::AMID_TASKS.into() },
        _ => return,
    };
    if !has_place && is_refused {
        let doubt = Doubt::open(TECHNICIANS.name, "base", [Answer::new("Start from the middle of the tasks", action)]);
        report.doubt(Severity::Warning, table.location(), "does not say where the technicians start", doubt);
    }
}
