//! Columns that are known by holding what another table holds: its people, or their skills.

use std::collections::HashSet;

use super::{Ids, Table};
use crate::files::{
    Cell,
    columns::{Basis, Claim, Column, Content, Grade},
    text::{fold, key},
};

/// Every way in which another table might name each person.
fn names_in(people: &Table) -> Vec<String> {
    let text = |row, field| people.cell(row, field).map_or("", |cell| cell.text);
    let of_row = |row| {
        let (first, last) = (text(row, "first_name"), text(row, "last_name"));
        [text(row, "id").to_owned(), text(row, "name").to_owned(), format!("{first} {last}").trim().to_owned()]
    };
    let names: HashSet<_> =
        people.body().flat_map(of_row).filter(|name| !name.is_empty()).map(|name| fold(&name)).collect();
    names.into_iter().collect()
}

/// Gives `field` of `work` the column that names the people, whatever its heading, and no column that names none.
pub(crate) fn relate_people(work: &mut Table, field: &str, people: Option<&Table>) {
    if work.claim(field).is_some_and(Claim::is_certain) {
        return;
    }
    let headed = work.claim(field).cloned();
    work.set_claim(field, None);
    let names = people.map(names_in).unwrap_or_default();
    let ids = Ids::new(names.iter().map(|name| (name.as_str(), "")));
    let is_person =
        |cell: Cell<'_>| ids.find(cell.text).is_some() || cell.list().all(|name| ids.find(name.text).is_some());
    let by_heading = headed.into_iter().flat_map(|claim| [claim.columns, claim.rivals].concat());
    let by_heading = by_heading.map(|at| work.layout.column(at)).find(|column| column.sample().any(is_person));
    let by_cells = || {
        // Numbers would match by chance. A preferred technician is not an assigned one.
        let is_other = |column: &Column<'_>| column.heading().is_informative() || column.shows(Content::Number);
        let names_people = |column: &Column<'_>| {
            column.sample().any(is_person) && column.share_of(|cell| is_person(cell) || cell.is_nothing()) >= 0.6
        };
        work.free_columns()
            .filter(|column| !is_other(column) && !column.heading().has(&["preferred", "excluded"]))
            .find(names_people)
    };
    let claim = by_heading.map(|column| Claim::new(column.at, Basis::Heading(Grade::Weak)));
    let claim = claim.or_else(|| by_cells().map(|column| Claim::new(column.at, Basis::Cells)));
    work.set_claim(field, claim);
}

/// Leaves `field` of `work` with no column, unless the one under its heading names some of the people.
pub(crate) fn confirm_people(work: &mut Table, field: &str, people: Option<&Table>) {
    let Some(column) = work.column_of(field).filter(|column| !column.is_empty()) else { return };
    let names = people.map(names_in).unwrap_or_default();
    let ids = Ids::new(names.iter().map(|name| (name.as_str(), "")));
    let is_person = |cell: Cell<'_>| ids.find(cell.text).is_some();
    if !column.cells().any(|cell| is_person(cell) || cell.list().any(is_person)) {
        work.set_claim(field, None);
    }
}

fn skills_in(table: &Table, field: &str) -> HashSet<String> {
    let columns = table.claim(field).into_iter().flat_map(|claim| &claim.columns);
    let cells: HashSet<_> = columns.flat_map(|&at| table.layout.column(at).cells()).map(|cell| cell.text).collect();
    let items = cells.into_iter().flat_map(|text| Cell::plain(text).list()).filter(|item| !item.is_nothing());
    items.map(|item| key(item.text.split(':').next().unwrap_or_default())).collect()
}

/// Gives `field` of `table` the column that holds the `known` skills, or those that are headed by one and ticked.
fn find_skills(table: &mut Table, field: &str, known: &HashSet<String>) {
    let is_known = |item: Cell<'_>| known.contains(&key(item.text.split(':').next().unwrap_or_default()));
    let holds_them = |column: &Column<'_>| {
        let is_skill = |cell: Cell<'_>| cell.list().any(is_known);
        !column.heading().is_informative() && column.shows(Content::Skills) && column.share_of(is_skill) >= 0.5
    };
    let is_ticked = |column: &Column<'_>| known.contains(&column.heading().key) && column.shows(Content::YesOrNo);
    let ticked: Vec<_> = table.free_columns().filter(is_ticked).map(|column| column.at).collect();
    let listed = table.free_columns().find(holds_them).map(|column| vec![column.at]);
    let columns = listed.or(Some(ticked).filter(|ticked| !ticked.is_empty()));
    table.set_claim(field, columns.map(|columns| Claim { columns, basis: Basis::Cells, rivals: Vec::new() }));
}

/// Where only one of two tables has a column of skills, looks for the other's by its cells. Skills that work needs
/// are not read from an unsure heading if nobody has any, since then nothing could be planned.
pub(crate) fn relate_skills((work, needed): (&mut Table, &str), people: Option<(&mut Table, &str)>) {
    let Some((people, held)) = people else { return };
    match (work.has(needed), people.has(held)) {
        (false, true) => find_skills(work, needed, &skills_in(people, held)),
        (true, false) => find_skills(people, held, &skills_in(work, needed)),
        _ => {}
    }
    let is_required = work.spec.position(needed).is_some_and(|at| work.spec.fields[at].is_required);
    if !people.has(held) && !is_required && work.claim(needed).is_some_and(|claim| !claim.is_certain()) {
        work.set_claim(needed, None);
    }
}
