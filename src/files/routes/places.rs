//! The places of tasks and bases.

use std::collections::HashSet;

use crate::{
    files::{Cell, Ids, Location, Question, Report, Row, Table, report::quoted},
    travel::{Located, Matrix, Place, Position, address_key},
};

/// The fields that give one place.
pub(super) struct PlaceFields {
    pub globe: [&'static str; 3],
    pub plane: [&'static str; 2],
    pub name: &'static str,
}

pub(super) const OWN: PlaceFields =
    PlaceFields { globe: ["latitude", "longitude", "coordinates"], plane: ["x", "y"], name: "place" };
pub(super) const END: PlaceFields = PlaceFields {
    globe: ["end_latitude", "end_longitude", "end_coordinates"],
    plane: ["end_x", "end_y"],
    name: "end_place",
};

pub(super) struct Places<'a> {
    matrix: Option<(&'a Matrix, Ids<'a>)>,
    pub seen: Vec<(Position, Location)>,
    /// The tables that have no column for a place, which has been said once for each.
    placeless: HashSet<&'static str>,
}

fn has_addresses(table: &Table) -> bool {
    table.has("address") || table.has("postcode")
}

fn located(row: &Row<'_, '_>) -> Option<Located> {
    Located::ALL.into_iter().find(|located| located.word().eq_ignore_ascii_case(row.text("located")))
}

/// The address by which a row is placed or was, with the parts that other columns give. `None` for a row whose
/// coordinates are the user's own.
pub(super) fn address(row: &Row<'_, '_>, place: &Place) -> Option<String> {
    let whole = || {
        let (line, parts) = (row.text("address"), ["house_number", "postcode", "town"].map(|field| row.text(field)));
        // Tables that were written from a day have the whole address, and its parts again.
        let is_whole = address_key(line).ends_with(&format!(" {}", address_key(&parts.join(" "))));
        if is_whole || parts.concat().is_empty() { line.to_owned() } else { row.address() }
    };
    (place.position.is_none() || place.located.is_some()).then(whole)
}

/// The user's own columns: not `located` where it is this program's, nor `taken`, a field that the row has made its
/// own.
pub(super) fn own_columns(row: &Row<'_, '_>, taken: Option<&str>) -> Vec<(String, String)> {
    let is_ours = located(row).is_some() || row.text("located").is_empty();
    let mut own = row.extra();
    for column in taken.into_iter().chain(is_ours.then_some("located")).filter_map(|field| row.table.column(field)) {
        own.retain(|(heading, _)| *heading != row.table.heading(column));
    }
    own
}

impl<'a> Places<'a> {
    pub fn new(matrix: Option<&'a Matrix>) -> Self {
        let matrix = matrix.map(|matrix| (matrix, Ids::new(matrix.names.iter().map(|name| (name.as_str(), "")))));
        Self { matrix, seen: Vec::new(), placeless: HashSet::new() }
    }

    /// Reports a table that has no column for a place and needs one.
    pub fn check_columns(&mut self, table: &Table, report: &mut Report) {
        let has_place = OWN.globe.iter().chain(&OWN.plane).any(|field| table.has(field)) || has_addresses(table);
        if !has_place && self.matrix.is_none() && !table.body().is_empty() {
            self.placeless.insert(table.spec.name);
            report.ask(Question::Columns);
            let or_default =
                if table.spec.name == "technicians" { "; one base for everyone can be given as a default" } else { "" };
            report.error(
                table.location(),
                format!("has no coordinates; expected addresses, latitude and longitude, x and y, or a travel table{or_default}"),
            );
        }
    }

    /// The place in these fields, if they give one.
    pub fn optional(&mut self, row: &mut Row<'_, '_>, fields: &PlaceFields) -> Option<Place> {
        let plane = |row: &mut Row<'_, '_>| {
            row.pair(fields.plane, [Cell::kilometres; 2]).map(|(x, y)| Position::Plane { x, y })
        };
        let position = row.position_in(fields.globe).or_else(|| plane(row));
        let name = Some(row.text(fields.name)).filter(|name| !name.is_empty());
        (position.is_some() || name.is_some()).then(|| self.checked(row, fields, position, name))
    }

    /// The row's own place. With a travel table, its id may name it; in a table of addresses, it may be left to be
    /// found.
    pub fn required(&mut self, row: &mut Row<'_, '_>, id: &str) -> Place {
        let had_failed = row.has_failed();
        let mut place = self.optional(row, &OWN).unwrap_or_else(|| {
            let address = row.table.cell(row.index, "address");
            self.checked(row, &OWN, address.and_then(|cell| cell.position(false).ok()), None)
        });
        if let (Some((matrix, ids)), None) = (&self.matrix, &place.name) {
            match ids.find(id).map(|at| &matrix.names[at]) {
                Some(name) => place.name = Some(name.clone()).filter(|name| name != id),
                None if had_failed => {}
                None => row.error("place", format!("is empty, and the travel table has no place {}", quoted(id))),
            }
        }
        let is_written = |field: &&str| row.table.cell(row.index, field).is_some_and(|cell| !cell.is_placeholder());
        let is_blank = !OWN.globe.iter().chain(&OWN.plane).any(is_written);
        if self.matrix.is_none()
            && place.position.is_none()
            && is_blank
            && place.name.is_none()
            && !has_addresses(row.table)
            && !self.placeless.contains(row.table.spec.name)
        {
            let field = OWN.globe.into_iter().chain(OWN.plane).find(|field| row.table.has(field)).unwrap_or("latitude");
            row.error(field, "is empty; expected coordinates");
        }
        Place { located: located(row).filter(|_| place.position.is_some_and(Position::is_on_globe)), ..place }
    }

    fn checked(
        &mut self,
        row: &mut Row<'_, '_>,
        fields: &PlaceFields,
        position: Option<Position>,
        name: Option<&str>,
    ) -> Place {
        let mut name = name.map(str::to_owned);
        match (&self.matrix, &mut name) {
            (Some((matrix, ids)), Some(name)) => match ids.find(name) {
                Some(at) => name.clone_from(&matrix.names[at]),
                None => row.error(fields.name, format!("found {}; expected a place in the travel table", quoted(name))),
            },
            (None, Some(name))
                if position.is_none()
                    && !row.has_failed()
                    && !has_addresses(row.table)
                    && !self.placeless.contains(row.table.spec.name) =>
            {
                row.error(
                    fields.name,
                    format!("found {}; expected coordinates too, since there is no travel table", quoted(name)),
                );
            }
            _ => {}
        }
        if let Some(position) = position {
            if self.seen.first().is_some_and(|(first, _)| first.is_on_globe() != position.is_on_globe()) {
                let (field, expected) = if position.is_on_globe() {
                    (fields.globe[0], "x and y")
                } else {
                    (fields.plane[0], "latitude and longitude")
                };
                row.error(field, format!("expected {expected}, as the places before it have"));
            } else {
                self.seen.push((position, row.location()));
            }
        }
        Place { position, name, located: None }
    }
}
