//! A day written back as tables.

use super::{
    fields::{BREAKS, LATER_WINDOWS, TASKS, TECHNICIANS},
    places::{END, OWN, PlaceFields},
    quantities,
    tasks::NOBODY,
};
use crate::{
    files::{
        Sheet, TableSpec, Value,
        columns::{Column, Content, Grade},
        text::Heading,
    },
    routes::{Day, End, Need, Skill, Status, Task, Technician, rules},
    time::{Clock, Seconds},
    travel::{Located, Place, Position},
};

type Cells = Vec<(&'static str, Value)>;

/// A sheet with the required fields and every other that some row fills. One with addresses to place, or that were
/// placed, has the columns for their places in any case, and there coordinates that the user gave count as placed by
/// hand.
fn sheet<T>(
    spec: &TableSpec,
    day: &Day,
    rows: &[T],
    place_of: fn(&T) -> &Place,
    cells_of: impl Fn(&T) -> Cells,
) -> Sheet {
    let is_by_address = rows.iter().map(place_of).any(|place| place.located.is_some() || !day.is_placed(place));
    let mut sheet = Sheet::new(spec.name, spec.fields.iter().map(|field| field.name));
    for (mut cells, place) in rows.iter().map(|row| (cells_of(row), place_of(row))) {
        let located = place.located.or(place.position.filter(|_| is_by_address).map(|_| Located::ByHand));
        cells.push(("located", located.map(Located::word).into()));
        let mut row = vec![Value::Empty; spec.fields.len()];
        for (column, value) in cells.into_iter().filter_map(|(field, value)| Some((spec.position(field)?, value))) {
            row[column] = value;
        }
        sheet.rows.push(row);
    }
    let mut required: Vec<_> = spec.fields.iter().filter(|field| field.is_required).map(|field| field.name).collect();
    required.extend(
        ["address", "latitude", "longitude", "located"].into_iter().filter(|_| is_by_address && day.is_on_globe()),
    );
    sheet.drop_empty_columns(&required);
    sheet
}

fn place_cells(place: &Place, fields: &PlaceFields) -> Cells {
    let mut cells = match place.position {
        Some(Position::Globe { latitude, longitude }) => {
            vec![(fields.globe[0], latitude.into()), (fields.globe[1], longitude.into())]
        }
        Some(Position::Plane { x, y }) => vec![(fields.plane[0], x.into()), (fields.plane[1], y.into())],
        None => Vec::new(),
    };
    cells.push((fields.name, place.name.as_ref().into()));
    cells
}

fn skills(skills: &[Skill]) -> Value {
    let is_bare = |skill: &Skill| skill.level == 1 && !skill.name.contains(':');
    Value::list(
        skills
            .iter()
            .map(|skill| if is_bare(skill) { skill.name.clone() } else { format!("{}:{}", skill.name, skill.level) }),
    )
}

fn technician_cells(technician: &Technician) -> Cells {
    let mut cells = vec![
        ("id", (&technician.id).into()),
        ("name", (&technician.name).into()),
        ("address", (&technician.address).into()),
        ("shift_start", technician.shift.start.into()),
        ("shift_end", technician.shift.end.into()),
        ("skills", skills(&technician.skills)),
        ("capacity", quantities::amounts_value(&technician.capacity)),
        ("max_tasks", technician.max_tasks.into()),
        ("off_from", technician.off_from.into()),
    ];
    for ([minutes, from, to, _], pause) in BREAKS.into_iter().zip(&technician.breaks) {
        cells.extend([
            (minutes, pause.length.into()),
            (from, pause.window.start.into()),
            (to, pause.window.end.into()),
        ]);
    }
    cells.extend(rules::OF_TECHNICIANS.iter().map(|it| (it.name, quantities::value(it, &technician.quantities))));
    cells.extend(place_cells(&technician.base, &OWN));
    match &technician.end {
        End::Base => {}
        End::At(place) => cells.extend(place_cells(place, &END)),
        End::Open => cells.push(("returns", "no".into())),
    }
    cells
}

fn task_cells(task: &Task, day: &Day) -> Cells {
    let allowed = task.allowed.as_deref().map(|allowed| match allowed {
        [] => NOBODY.into(),
        _ => Value::list(allowed.iter().map(|&technician| &day.technicians[technician].id)),
    });
    let status = match task.status {
        Status::Open => "",
        Status::Done => "done",
        Status::Cancelled => "cancelled",
    };
    let need = match task.need {
        Need::Optional => "",
        Need::Urgent => "urgent",
        Need::Required => "yes",
    };
    let mut cells = vec![
        ("id", (&task.id).into()),
        ("name", (&task.name).into()),
        ("address", (&task.address).into()),
        ("priority", task.priority.into()),
        // A task that ended early has no overrun to write, only a shorter duration.
        ("duration", (task.duration + task.overrun.min(Seconds::ZERO)).into()),
        ("overrun", Some(task.overrun).filter(|&overrun| overrun > Seconds::ZERO).into()),
        ("skills", skills(&task.skills)),
        ("allowed_technicians", allowed.into()),
        ("pinned_to", task.pinned_to.map(|technician| &day.technicians[technician].id).into()),
        ("pinned_start", task.pinned_start.into()),
        ("status", status.into()),
        ("required", need.into()),
        ("preferred_technicians", Value::list(task.preferred.iter().map(|&it| &day.technicians[it].id))),
        ("delivery", quantities::amounts_value(&task.delivery)),
        ("pickup", quantities::amounts_value(&task.pickup)),
    ];
    cells.extend(rules::OF_TASKS.iter().map(|it| (it.name, quantities::value(it, &task.quantities))));
    let mut windows = task.windows.iter();
    for ([from, to], window) in [["window_start", "window_end"]].into_iter().chain(LATER_WINDOWS).zip(windows.by_ref())
    {
        let written = |clock: Clock| {
            day.settings.date.filter(|_| task.is_dated).map_or(clock.into(), |date| format!("{date} {clock}").into())
        };
        cells.extend([(from, written(window.start)), (to, written(window.end))]);
    }
    cells.push(("windows", Value::list(windows)));
    cells.extend(place_cells(&task.place, &OWN));
    cells
}

/// Adds the user's own columns, and marks those that reading would take for a rule.
fn add_own_columns<'a>(
    sheet: &mut Sheet,
    spec: &'static TableSpec,
    day: &Day,
    extras: impl IntoIterator<Item = &'a [(String, String)]>,
) {
    let has_capacity = day.technicians.iter().any(|technician| !technician.capacity.is_empty());
    let first = sheet.headings.len();
    sheet.add_own_columns(extras);
    for text in &mut sheet.headings[first..] {
        let heading = Heading::new(text);
        let is_taken = spec.rules_named(&heading).into_iter().any(|(field, grade)| {
            let is_load = field.content == Content::Amounts && field.name != "capacity";
            grade > Grade::Weak && (!is_load || has_capacity || heading.key == field.name)
        });
        if is_taken || text.ends_with(Column::OWN_MARK) {
            *text += Column::OWN_MARK;
        }
    }
}

pub(super) fn technicians(day: &Day) -> Sheet {
    let mut sheet = sheet(&TECHNICIANS, day, &day.technicians, |technician| &technician.base, technician_cells);
    add_own_columns(&mut sheet, &TECHNICIANS, day, day.technicians.iter().map(|technician| &technician.extra[..]));
    sheet
}

pub(super) fn tasks(day: &Day) -> Sheet {
    let mut sheet = sheet(&TASKS, day, &day.tasks, |task| &task.place, |task| task_cells(task, day));
    add_own_columns(&mut sheet, &TASKS, day, day.tasks.iter().map(|task| &task.extra[..]));
    sheet
}
