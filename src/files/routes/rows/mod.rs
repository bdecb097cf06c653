//! Technicians and tasks as rows to edit and merge.

mod tasks;
mod technicians;

pub(super) use tasks::Tasks;
pub(super) use technicians::Technicians;

use super::{
    days::{Calendar, Wanted, looks_beyond_one_day},
    links,
    places::Places,
    plane,
};
use crate::{
    files::{Options, Report, Table, read::settle_zone, rows::Part},
    routes::{Day, Quantities, Quantity, Task},
    travel::{Located, Place, address_key},
};

const COORDINATES: &[&str] = &["latitude", "longitude", "located"];
const PLACE: Part = Part::needed(&["address", "latitude", "longitude", "x", "y", "place", "located"]).or_as(&[
    ("coordinates", &["latitude", "longitude", "x", "y", "located"]),
    ("latitude", &["x", "y"]),
    ("x", COORDINATES),
    ("address", COORDINATES),
]);

/// Settles what `table` leaves open, and has `fill` read it into a day that has only the settings of `day`.
fn read_beside(
    day: &Day,
    table: &Table,
    options: &Options,
    report: &mut Report,
    fill: impl FnOnce(&mut Day, &Table, &Calendar, &mut Places<'_>, &mut Report),
) -> Day {
    let mut read = Day { matrix: day.matrix.clone(), settings: day.settings.clone(), ..Day::default() };
    let (mut table, chosen) = (table.clone(), day.settings.date.or(options.day));
    let is_linked = links::are_linked(&table) || day.tasks.iter().any(Task::has_links);
    let keeps_all = table.is_typed() || is_linked || looks_beyond_one_day(day);
    let wanted = Wanted { first: chosen, last: day.settings.last_date, keeps_all };
    settle_zone(&mut [&mut table], chosen, report);
    plane::settle(&mut [&mut table], day, report);
    let tables = if table.spec == &super::fields::TASKS { [None, Some(&mut table)] } else { [Some(&mut table), None] };
    if let Some(calendar) = Calendar::new(tables, wanted, report) {
        let mut places = Places::new(day.matrix.as_deref());
        let mut positions = day.addressees().filter_map(|row| day.address_of(row).1.position);
        places.seen.extend(positions.next().map(|first| (first, table.location())));
        fill(&mut read, &table, &calendar, &mut places, report);
        super::loads::adopt_names(&mut read, day);
    }
    read
}

/// Keeps a place that was found for an address while the address stays, and coordinates that no column replaces.
fn reconcile_place(
    (old_address, old): (&str, &Place),
    (address, place): (&mut String, &mut Place),
    gives: &dyn Fn(&str) -> bool,
) -> Option<&'static str> {
    let is_same = address_key(address) == address_key(old_address);
    let gives_position = ["latitude", "longitude", "coordinates", "x", "y"].into_iter().any(gives);
    match (old.located, place.position) {
        (Some(_), None) if is_same => (place.position, place.located) = (old.position, old.located),
        (Some(_), Some(_)) if place.position == old.position => place.located = old.located,
        (Some(_), Some(_)) if !gives("located") => place.located = Some(Located::ByHand),
        (None, _) if !gives_position && old.position.is_some() => {
            place.position = old.position;
            return (!is_same && !old_address.is_empty()).then_some("the address is new, and the coordinates are not");
        }
        _ => {}
    }
    None
}

fn take_quantity(all: &[&Quantity], field: &str, old: &mut Quantities, new: &Quantities) {
    if let Some(quantity) = all.iter().find(|quantity| quantity.name == field) {
        old.set(quantity, new.get(quantity));
    }
}
