//! The `people` table.

use super::{Places, coordinate, fields::PEOPLE, notation, position_in};
use crate::{
    files::{
        Row, Sheet, Value,
        values::{absence_period, leave_out_if_away},
    },
    teams::{Days, Period, Person},
};

pub(super) fn read(row: &mut Row<'_, '_>, places: &mut Places) -> Person {
    let (id, is_marked) = (row.id(), leave_out_if_away(row));
    let mut unavailable =
        if is_marked { Vec::new() } else { row.get("unavailable", notation::absences).unwrap_or_default() };
    unavailable.extend(absence_period(row).map(|(first, last)| Days { first: first.into(), last: last.into() }));
    Person {
        name: row.name(&id),
        competencies: row.of_items("competencies", notation::competencies_in).unwrap_or_default(),
        cost: row.get("cost", |cell| cell.number_in(0.0..=Period::MOST_VALUE)).unwrap_or_default(),
        place: row.text("place").to_owned(),
        home: position_in(row, places),
        unavailable,
        extra: row.extra(),
        id,
    }
}

pub(super) fn value(person: &Person, field: &str) -> Value {
    match field {
        "id" => (&person.id).into(),
        "name" => (&person.name).into(),
        "competencies" => notation::written_competencies(&person.competencies),
        "cost" => person.cost.into(),
        "place" => (&person.place).into(),
        "unavailable" => notation::written_absences(&person.unavailable),
        _ => coordinate(person.home, field),
    }
}

pub(super) fn sheet(period: &Period) -> Sheet {
    let mut sheet = PEOPLE.sheet(period.people.len(), |row, field| value(&period.people[row], field));
    sheet.drop_empty_columns(&["id", "competencies"]);
    sheet.add_own_columns(period.people.iter().map(|person| &person.extra[..]));
    sheet
}
