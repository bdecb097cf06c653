//! The fields of a job and of a person. Each takes what its column in a table takes.

use egui::Ui;

use super::Scene;
use crate::{
    app::widgets::{self, field},
    files::{
        Cell, Expected, Value,
        teams::{
            names::{self, Names},
            notation,
        },
    },
    teams::{Day, Days, JobId, Period, PersonId},
    travel::Position,
};

/// A field that writes what is typed into `value`. The hint is shown while it is empty.
fn edit<T>(
    ui: &mut Ui,
    [label, hint]: [&str; 2],
    value: &mut T,
    show: impl FnOnce(&T) -> Value,
    parse: impl FnOnce(Cell<'_>) -> Result<T, Expected>,
) {
    if let Some(typed) = field::hinted(ui, label, &show(value).to_string(), hint, parse) {
        *value = typed;
    }
}

fn text(ui: &mut Ui, label: &str, value: &mut String) {
    edit(ui, [label, ""], value, |text| text.into(), |cell| Ok(cell.text.to_owned()));
}

fn amount(ui: &mut Ui, label: &str, value: &mut f64) {
    edit(ui, [label, ""], value, |&amount| amount.into(), |cell| cell.number_in(0.0..=Period::MOST_VALUE));
}

fn optional<T>(parse: impl Fn(Cell<'_>) -> Result<T, Expected>) -> impl Fn(Cell<'_>) -> Result<Option<T>, Expected> {
    move |cell| field::unless_empty(cell, &parse)
}

fn position(ui: &mut Ui, value: &mut Option<Position>) {
    let show = |position: &Option<Position>| match position {
        Some(Position::Globe { latitude, longitude }) => format!("{latitude}, {longitude}").into(),
        _ => Value::Empty,
    };
    edit(ui, ["Coordinates", "51.92, 4.48"], value, show, optional(|cell| cell.position(false)));
}

fn own_columns(ui: &mut Ui, extra: &mut [(String, String)]) {
    for (at, (heading, cell)) in extra.iter_mut().enumerate() {
        ui.push_id(at, |ui| text(ui, heading, cell));
    }
}

pub(super) fn job_ui(ui: &mut Ui, scene: &Scene<'_>, which: JobId) {
    let (period, mut job) = (&*scene.data, scene.data.jobs[which].clone());
    widgets::section(ui, "Details");
    job.id = field::id(ui, &job.id, period.jobs.iter().map(|job| &job.id)).unwrap_or(job.id);
    text(ui, "Name", &mut job.name);
    amount(ui, "Weight", &mut job.weight);
    let Days { first, last } = job.days;
    let moved = |cell: Cell<'_>| Ok(Days { first, last }.shifted(Day::from(cell.date()?) - first));
    edit(ui, ["First day", ""], &mut job.days, |days| days.first.date().into(), moved);
    edit(
        ui,
        ["Last day", ""],
        &mut job.days,
        |days| days.last.date().into(),
        |cell| match Day::from(cell.date()?) {
            last if last < first => Err("the first day or a later one".into()),
            last => Ok(Days { first, last }),
        },
    );
    edit(
        ui,
        ["Hours a day", "all day"],
        &mut job.time_per_day,
        |time| time.map(notation::in_hours).into(),
        optional(notation::hours),
    );
    edit(ui, ["Needs", ""], &mut job.needs, |needs| notation::written_needs(needs), notation::needs);
    edit(
        ui,
        ["Largest team", "no limit"],
        &mut job.max_team,
        |&most| most.into(),
        optional(|cell| cell.count_in(1..=1_000_000)),
    );
    text(ui, "Site", &mut job.place);
    position(ui, &mut job.site);
    job.pinned = field::toggle(ui, "Must be staffed", job.pinned).unwrap_or(job.pinned);
    own_columns(ui, &mut job.extra);

    widgets::section(ui, "Preferred people");
    let known = std::cell::LazyCell::new(|| Names::new(&period.people));
    for (label, seats) in [("Leads", &mut job.leads), ("Backups", &mut job.backups)] {
        let parse = |cell: Cell<'_>| names::all(cell, |item| known.seat(item, &job.needs));
        edit(ui, [label, "person:competency"], seats, |seats| names::written_seats(period, seats), parse);
    }
    for (label, people) in [("Did it last", &mut job.last_done_by), ("Did it before", &mut job.done_by)] {
        let parse = |cell: Cell<'_>| names::all(cell, |item| known.person(item.text));
        edit(ui, [label, "ids or names"], people, |people| names::written_people(period, people), parse);
    }
    if job != period.jobs[which] {
        scene.edit(format!("Change {}", job.id), move |period, plan| period.change_job(plan, which, job));
    }
}

pub(super) fn person_ui(ui: &mut Ui, scene: &Scene<'_>, which: PersonId) {
    let mut person = scene.data.people[which].clone();
    person.id = field::id(ui, &person.id, scene.data.people.iter().map(|person| &person.id)).unwrap_or(person.id);
    text(ui, "Name", &mut person.name);
    edit(
        ui,
        ["Competencies", "welding:3;ndt:2"],
        &mut person.competencies,
        |held| notation::written_competencies(held),
        notation::competencies,
    );
    edit(
        ui,
        ["Unavailable", "first day..last day"],
        &mut person.unavailable,
        |days| notation::written_absences(days),
        notation::absences,
    );
    amount(ui, "Cost a job", &mut person.cost);
    text(ui, "Home", &mut person.place);
    position(ui, &mut person.home);
    own_columns(ui, &mut person.extra);
    if person != scene.data.people[which] {
        scene.edit(format!("Change {}", person.label()), move |period, _| period.people[which] = person);
    }
}
