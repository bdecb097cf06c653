//! The `people` table.

use super::{Places, latitude_and_longitude, name_in, notation, position_in};
use crate::{
    files::{Row, Sheet},
    teams::{Period, Person},
};

pub(super) fn read(row: &mut Row<'_, '_>, places: &mut Places) -> Person {
    let id = row.id();
    Person {
        name: name_in(row, &id),
        competencies: row.get("competencies", notation::competencies).unwrap_or_default(),
        cost: row.get("cost", |cell| cell.number_in(0.0..=Period::MOST_VALUE)).unwrap_or_default(),
        place: row.text("place").to_owned(),
        home: position_in(row, places),
        unavailable: row.get("unavailable", notation::absences).unwrap_or_default(),
        extra: row.extra(),
        id,
    }
}

pub(super) fn sheet(period: &Period) -> Sheet {
    let headings = ["id", "name", "competencies", "cost", "place", "latitude", "longitude", "unavailable"];
    let mut sheet = Sheet::new("people", headings);
    for person in &period.people {
        let [latitude, longitude] = latitude_and_longitude(person.home);
        sheet.rows.push(vec![
            (&person.id).into(),
            (&person.name).into(),
            notation::written_competencies(&person.competencies),
            person.cost.into(),
            (&person.place).into(),
            latitude,
            longitude,
            notation::written_absences(&person.unavailable),
        ]);
    }
    sheet.drop_empty_columns(&["id", "competencies"]);
    sheet.add_own_columns(period.people.iter().map(|person| &person.extra[..]));
    sheet
}
