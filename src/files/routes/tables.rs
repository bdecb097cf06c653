//! A day written back as tables.

use super::{
    fields::{LATER_WINDOWS, TASKS, TECHNICIANS},
    places::{END, OWN, PlaceFields},
    quantities,
    tasks::NOBODY,
};
use crate::{
    files::{Sheet, TableSpec, Value},
    routes::{Day, End, Skill, Status, Task, Technician, rules},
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
        ("break_minutes", technician.pause.map(|pause| pause.length).into()),
        ("break_start", technician.pause.map(|pause| pause.window.start).into()),
        ("break_end", technician.pause.map(|pause| pause.window.end).into()),
        ("max_tasks", technician.max_tasks.into()),
        ("off_from", technician.off_from.into()),
    ];
    cells.extend(rules::QUANTITIES.iter().map(|it| (it.name, quantities::value(it, &technician.quantities))));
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
    ];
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

pub(super) fn technicians(day: &Day) -> Sheet {
    let mut sheet = sheet(&TECHNICIANS, day, &day.technicians, |technician| &technician.base, technician_cells);
    sheet.add_own_columns(day.technicians.iter().map(|technician| &technician.extra[..]));
    sheet
}

pub(super) fn tasks(day: &Day) -> Sheet {
    let mut sheet = sheet(&TASKS, day, &day.tasks, |task| &task.place, |task| task_cells(task, day));
    sheet.add_own_columns(day.tasks.iter().map(|task| &task.extra[..]));
    sheet
}
