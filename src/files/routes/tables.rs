//! A day written back as tables.

use std::{borrow::Cow, collections::HashSet};

use super::{
    fields::{BREAKS, LATER_WINDOWS, TASKS, TECHNICIANS},
    links,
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
    routes::{
        Break, DateRange, Day, Done, End, Need, Quantities, Quantity, Skill, Status, Task, TechId, Technician,
        days_after, rules,
    },
    time::Seconds,
    travel::{Located, Place, Position},
};

/// A sheet with the required fields and every other that some row fills. One with addresses to place, or that were
/// placed, has the columns for their places in any case, and there coordinates that the user gave count as placed by
/// hand.
fn sheet<T>(
    spec: &TableSpec,
    day: &Day,
    rows: &[T],
    place_of: fn(&T) -> &Place,
    value: impl Fn(&T, &str) -> Value,
) -> Sheet {
    let is_by_address = rows.iter().map(place_of).any(|place| place.located.is_some() || !day.is_placed(place));
    let mut sheet = spec.sheet(rows.len(), |row, field| match (field, place_of(&rows[row])) {
        ("located", Place { located: None, position: Some(_), .. }) if is_by_address => Located::ByHand.word().into(),
        _ => value(&rows[row], field),
    });
    let mut required: Vec<_> = spec.fields.iter().filter(|field| field.is_required).map(|field| field.name).collect();
    required.extend(
        ["address", "latitude", "longitude", "located"].into_iter().filter(|_| is_by_address && day.is_on_globe()),
    );
    sheet.drop_empty_columns(&required);
    sheet
}

/// `None` for a field that is not one of `fields`.
fn place_value(place: &Place, fields: &PlaceFields, field: &str) -> Option<Value> {
    match place.position {
        _ if field == fields.name => Some(place.name.as_ref().into()),
        Some(Position::Globe { latitude, .. }) if field == fields.globe[0] => Some(latitude.into()),
        Some(Position::Globe { longitude, .. }) if field == fields.globe[1] => Some(longitude.into()),
        Some(Position::Plane { x, .. }) if field == fields.plane[0] => Some(x.into()),
        Some(Position::Plane { y, .. }) if field == fields.plane[1] => Some(y.into()),
        _ => None,
    }
}

fn quantity_value(all: &[&Quantity], given: &Quantities, field: &str) -> Option<Value> {
    all.iter().find(|quantity| quantity.name == field).map(|quantity| quantities::value(quantity, given))
}

fn skills(skills: &[Skill]) -> Value {
    let is_bare = |skill: &Skill| skill.level == 1 && !skill.name.contains(':');
    Value::list(
        skills
            .iter()
            .map(|skill| if is_bare(skill) { skill.name.clone() } else { format!("{}:{}", skill.name, skill.level) }),
    )
}

fn break_value(breaks: &[Break], field: &str) -> Option<Value> {
    BREAKS.iter().zip(breaks).find_map(|(fields, pause)| match fields.iter().position(|&name| name == field)? {
        0 => Some(pause.length.into()),
        1 => Some(pause.window.start.into()),
        2 => Some(pause.window.end.into()),
        _ => None,
    })
}

pub(super) fn technician_value(technician: &Technician, field: &str) -> Value {
    match field {
        "id" => (&technician.id).into(),
        "name" => (&technician.name).into(),
        "address" => (&technician.address).into(),
        "located" => technician.base.located.map(Located::word).into(),
        "shift_start" => technician.shift.start.into(),
        "shift_end" => technician.shift.end.into(),
        "skills" => skills(&technician.skills),
        "capacity" => quantities::amounts_value(&technician.capacity),
        "max_tasks" => technician.max_tasks.into(),
        "off_from" => technician.off_from.into(),
        "date" => technician.date.into(),
        "days" => quantities::days_in_words(technician.days.0).into(),
        "unavailable" => Value::list(technician.unavailable.iter().map(|&DateRange { first, last }| {
            if first == last { first.to_string() } else { format!("{first}..{last}") }
        })),
        "returns" => (technician.end == End::Open).then_some("no").into(),
        _ => place_value(&technician.base, &OWN, field)
            .or_else(|| if let End::At(place) = &technician.end { place_value(place, &END, field) } else { None })
            .or_else(|| break_value(&technician.breaks, field))
            .or_else(|| quantity_value(rules::OF_TECHNICIANS, &technician.quantities, field))
            .into(),
    }
}

fn window_value(task: &Task, day: &Day, field: &str) -> Option<Value> {
    let mut pairs = [["window_start", "window_end"]].into_iter().chain(LATER_WINDOWS).zip(&task.windows);
    let clock =
        pairs.find_map(|(pair, window)| Some([window.start, window.end][pair.iter().position(|&it| it == field)?]))?;
    Some(
        task.dates
            .date
            .or(day.settings.date)
            .filter(|_| task.is_dated)
            .map_or(clock.into(), |date| format!("{date} {clock}").into()),
    )
}

pub(super) fn task_value(task: &Task, day: &Day, field: &str) -> Value {
    let ids = |technicians: &[TechId]| Value::list(technicians.iter().map(|&it| &day.technicians[it].id));
    match field {
        "id" => (&task.id).into(),
        "name" => (&task.name).into(),
        "address" => (&task.address).into(),
        "located" => task.place.located.map(Located::word).into(),
        "priority" => task.priority.into(),
        "duration" => task.duration.into(),
        "overrun" => Some(task.overrun).filter(|&overrun| overrun > Seconds::ZERO).into(),
        "skills" => skills(&task.skills),
        "allowed_technicians" => {
            task.allowed.as_deref().map(|allowed| if allowed.is_empty() { NOBODY.into() } else { ids(allowed) }).into()
        }
        "pinned_to" => ids(task.pinned_to.as_slice()),
        "pinned_start" => task.pinned_start.into(),
        "status" => match task.status {
            Status::Open => Value::Empty,
            Status::Done => "done".into(),
            Status::Cancelled => "cancelled".into(),
        },
        "required" => match task.need {
            Need::Optional => Value::Empty,
            Need::Urgent => "urgent".into(),
            Need::Required => "yes".into(),
        },
        "preferred_technicians" => ids(&task.preferred),
        "delivery" => quantities::amounts_value(&task.delivery),
        "pickup" => quantities::amounts_value(&task.pickup),
        "date" => task.dates.date.into(),
        "earliest_date" => task.dates.earliest.into(),
        "due_date" => task.dates.due.into(),
        "days" => quantities::days_in_words(task.dates.days.0).into(),
        "pinned_date" => task.pinned_date.into(),
        "done_record" => (task.done)
            .map(|Done { date, by, work }| {
                format!("{date} {}-{} {}", work.start, work.end, ids(by.as_slice())).trim_end().to_owned()
            })
            .into(),
        "windows" => Value::list(task.windows.iter().skip(1 + LATER_WINDOWS.len())),
        _ => place_value(&task.place, &OWN, field)
            .or_else(|| links::value(task, day, field))
            .or_else(|| window_value(task, day, field))
            .or_else(|| quantity_value(rules::OF_TASKS, &task.quantities, field))
            .into(),
    }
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
            let is_load = field.content == Content::Amounts && !["capacity", "carries"].contains(&field.name);
            grade > Grade::Weak && (!is_load || has_capacity || heading.key == field.name)
        });
        if is_taken || text.ends_with(Column::OWN_MARK) {
            *text += Column::OWN_MARK;
        }
    }
}

/// The dated copies that hold a shift's lock and record are written only where someone is off early.
pub(super) fn technicians(day: &Day) -> Sheet {
    let early: HashSet<_> =
        day.technicians.iter().filter(|it| it.off_from.is_some()).map(|it| (&it.id, it.date)).collect();
    let rows: Vec<_> =
        day.technicians.iter().filter(|it| it.copy_of.is_none() || early.contains(&(&it.id, it.date))).collect();
    let mut sheet =
        sheet(&TECHNICIANS, day, &rows, |technician| &technician.base, |it, field| technician_value(it, field));
    add_own_columns(&mut sheet, &TECHNICIANS, day, rows.iter().map(|technician| &technician.extra[..]));
    sheet
}

/// A task as one row. Of one with visits, that is those still to be made, spaced from the last that was.
fn as_one_row(parts: &[Task]) -> Cow<'_, Task> {
    let (behind, ahead) = parts.split_at(parts.iter().take_while(|part| part.status == Status::Done).count());
    let (Some(last), Some(next)) = (behind.last(), ahead.first().filter(|next| next.visits.count > 1)) else {
        return Cow::Borrowed(&parts[0]);
    };
    let mut task = next.clone();
    task.visits.count = ahead.len() as u32;
    let spaced = last.done.map(|done| days_after(done.date, task.visits.least_days as i32));
    task.dates.earliest = task.dates.earliest.max(spaced.filter(|&date| task.dates.due.is_none_or(|due| date <= due)));
    Cow::Owned(task)
}

pub(super) fn tasks(day: &Day) -> Sheet {
    let rows: Vec<_> = day.tasks.chunk_by(|_, next| next.part > 0).map(as_one_row).collect();
    let value = |task: &Cow<'_, Task>, field: &str| match field {
        // A task that ended early has no overrun to write, only a shorter duration.
        "duration" => (task.duration + task.overrun.min(Seconds::ZERO)).into(),
        _ => task_value(task, day, field),
    };
    let mut sheet = sheet(&TASKS, day, &rows, |task| &task.place, value);
    add_own_columns(&mut sheet, &TASKS, day, rows.iter().map(|task| &task.extra[..]));
    sheet
}
