//! The columns of capacities and loads, and the names by which their amounts meet.

use std::collections::BTreeSet;

use super::quantities;
use crate::{
    files::{
        Cell, Report, Row, Severity, Table,
        cells::Measure,
        columns::{Basis, Claim, Column, reads_as_rule},
        doubt::{Answer, Doubt},
        read::{keep, use_as},
        report::{listed, quoted},
        text::Heading,
    },
    routes::{Amounts, Day},
};

const OF_TASKS: [&str; 2] = ["delivery", "pickup"];

/// What a heading calls the bare numbers under it: `kg` for "Weight (kg)", and nothing for "Demand".
fn name_in(heading: &Heading) -> String {
    let text = heading.text.trim_end_matches([')', ']']);
    let last = text.rsplit([' ', '_', '(', '[']).next().unwrap_or_default();
    let kind = ["pallet", "weight", "volume"].into_iter().find(|kind| heading.has(&[kind]));
    let is_aside = text[..text.len() - last.len()].ends_with(['(', '[']) && last.chars().all(char::is_alphabetic);
    let aside = (is_aside && !Heading::new(last).has(&["filler"])).then_some(last);
    Measure::named(last).map(|measure| measure.name).or(kind).or(aside).unwrap_or_default().to_lowercase()
}

/// How many of `to` make one of `from`, if the two name the same thing.
fn conversion(from: &str, to: &str) -> Option<f64> {
    let is_plural = |many: &str, one: &str| {
        one.len() > 2 && many.strip_prefix(one).is_some_and(|ending| ["s", "es", "n", "en"].contains(&ending))
    };
    match (Measure::named(from), Measure::named(to)) {
        (Some(from), Some(to)) => (from.kind == to.kind).then(|| from.size / to.size),
        (Some(measure), None) => (measure.kind == to).then_some(1.0),
        (None, Some(measure)) => (measure.kind == from).then_some(1.0),
        (None, None) => (from == to || is_plural(from, to) || is_plural(to, from)).then_some(1.0),
    }
}

fn names_in(column: Column<'_>) -> BTreeSet<String> {
    let bare = name_in(column.heading());
    let names = column.sample().flat_map(|cell| cell.amounts().unwrap_or_else(|_| vec![(String::new(), 0.0)]));
    names.map(|(name, _)| if name.is_empty() { bare.clone() } else { name }).collect()
}

fn is_ours(table: &Table, field: &str) -> bool {
    table.column_of(field).is_none_or(|column| column.heading().key == field)
}

/// Keeps a field's column of our own name or, with none, those that pass `is_wanted`, each with something new.
/// That is asked of a name, and told whether its column is the only one.
fn narrow(table: &mut Table, field: &str, is_wanted: impl Fn(&str, bool) -> bool) {
    let Some(claim) = table.claim(field).cloned() else { return };
    let columns = claim.columns.iter().map(|&at| table.layout.column(at));
    let mut kept = Vec::from_iter(columns.clone().find(|column| column.heading().key == field).map(|it| it.at));
    let (is_settled, mut seen) = (!kept.is_empty(), Vec::<String>::new());
    for column in columns.filter(|_| !is_settled) {
        let names = names_in(column);
        let is_new = |name: &String| seen.iter().all(|other| conversion(name, other).is_none());
        if names.iter().all(is_new) && names.iter().any(|name| is_wanted(name, claim.columns.len() == 1)) {
            kept.push(column.at);
            seen.extend(names);
        }
    }
    table.set_claim(field, (!kept.is_empty()).then_some(Claim { columns: kept, ..claim }));
}

/// A column such as "Weight (kg)" is a load only where a van has a capacity that it could count against.
pub(super) fn settle_columns(mut technicians: Option<&mut Table>, tasks: Option<&mut Table>) {
    let mut held = BTreeSet::new();
    if let Some(table) = &mut technicians {
        narrow(table, "capacity", |_, _| true);
        let columns = table.claim("capacity").into_iter().flat_map(|claim| &claim.columns);
        held.extend(columns.flat_map(|&at| names_in(table.layout.column(at))));
        let default = table.spec.position("capacity").map(|at| Cell::plain(&table.defaults[at]));
        held.extend(default.and_then(|cell| cell.amounts().ok()).into_iter().flatten().map(|(name, _)| name));
    }
    let is_held = |name: &str, is_alone: bool| {
        let is_only_one = is_alone && held.len() == 1 && (name.is_empty() || held.contains(""));
        is_only_one || held.iter().any(|other| conversion(name, other).is_some())
    };
    if let Some(table) = tasks {
        for field in OF_TASKS {
            narrow(table, field, is_held);
        }
    }
}

pub(super) fn read(row: &mut Row<'_, '_>, field: &str) -> Amounts {
    let mut all = Vec::new();
    for (column, amounts) in row.each(field, quantities::amounts) {
        let bare = column.map(|at| name_in(row.table.layout.column(at).heading())).unwrap_or_default();
        all.extend(
            amounts.iter().map(|(name, amount)| (if name.is_empty() { &bare } else { name }.to_owned(), amount)),
        );
    }
    all.into_iter().collect()
}

fn held_names(day: &Day) -> BTreeSet<String> {
    day.technicians.iter().flat_map(|it| it.capacity.iter()).map(|(name, _)| name.to_owned()).collect()
}

fn rename(day: &mut Day, from: &str, to: &str, size: f64) {
    let of_tasks =
        day.tasks.iter_mut().flat_map(|task| [&mut task.delivery, &mut task.pickup, &mut task.links.carries]);
    let all = day.technicians.iter_mut().map(|technician| &mut technician.capacity).chain(of_tasks);
    for amounts in all.filter(|amounts| amounts.iter().any(|(name, _)| name == from)) {
        let converted = |amount: f64| (amount * size * 1e6).round() / 1e6;
        let renamed =
            amounts.iter().map(|(name, amount)| if name == from { (to, converted(amount)) } else { (name, amount) });
        *amounts = renamed.collect();
    }
}

/// Says that no task has a load, and asks about the columns that may be one.
fn report_idle_capacity(technicians: &Table, tasks: &Table, report: &mut Report) {
    let (at, text) = (technicians.location_of("capacity"), "limits nothing, since no task has a delivery or a pickup");
    let as_load = |column| {
        let (field, _) = *tasks.spec.rules_named(Column::heading(column)).first()?;
        (OF_TASKS.contains(&field.name) && reads_as_rule(field, column)).then_some((field.name, column))
    };
    let (fields, columns): (Vec<_>, Vec<_>) = tasks.free_columns().filter_map(as_load).unzip();
    if columns.is_empty() {
        return report.note(at, text, None);
    }
    let uses = fields.into_iter().zip(&columns).map(|(field, &column)| Answer {
        label: format!("Use {} as {field}", quoted(&column.name())),
        ..use_as(field, column)
    });
    let doubt = Doubt::assumed(tasks.spec.name, "loads", [keep(&columns)].into_iter().chain(uses));
    report.doubt(Severity::Warning, at, text, doubt);
}

/// Gives one name to the amounts that mean the same thing, and says which loads no van can take.
pub(super) fn reconcile(day: &mut Day, technicians: &Table, tasks: &Table, report: &mut Report) {
    /// With more names than this they are part numbers, which are meant as they are written.
    const MOST_NAMES: usize = 100;
    let (loads, held) = (day.load_names(), held_names(day));
    let at = tasks.location_of(["delivery", "carries"].into_iter().find(|field| tasks.has(field)).unwrap_or("pickup"));
    if loads.is_empty() && !held.is_empty() {
        report_idle_capacity(technicians, tasks, report);
    }
    let names: Vec<_> = loads.iter().chain(held.iter().filter(|name| !loads.contains(name))).collect();
    let mut kept: Vec<&String> = Vec::new();
    for &name in names.iter().filter(|_| !loads.is_empty() && names.len() <= MOST_NAMES) {
        let Some((to, size)) = kept.iter().find_map(|&to| Some((to, conversion(name, to)?))) else {
            kept.push(name);
            continue;
        };
        rename(day, name, to, size);
        report.note(at.clone(), format!("amounts of {} are counted in {}", quoted(name), quoted(to)), None);
    }
    let is_exact = is_ours(technicians, "capacity") && OF_TASKS.iter().all(|field| is_ours(tasks, field));
    if let [one, other] = kept[..]
        && (one.is_empty() || other.is_empty())
        && !is_exact
    {
        let name = format!("{one}{other}");
        rename(day, "", &name, 1.0);
        let text = format!("amounts with no unit are counted in {}", quoted(&name));
        match OF_TASKS.into_iter().find_map(|field| Some((field, tasks.column_of(field)?))) {
            Some((field, column)) if tasks.claim(field).is_some_and(|claim| claim.basis != Basis::Chosen) => {
                let doubt = Doubt::assumed(tasks.spec.name, "unit of loads", [use_as(field, column), keep(&[column])]);
                report.doubt(Severity::Warning, at.clone(), text, doubt.showing(column.texts()));
            }
            _ => report.note(at.clone(), text, None),
        }
    }
    let (mut unheld, held) = (day.load_names(), held_names(day));
    unheld.retain(|name| !held.contains(name));
    if !unheld.is_empty() && !held.is_empty() && day.technicians.iter().all(|it| !it.capacity.is_empty()) {
        let names =
            unheld.iter().map(|name| if name.is_empty() { "an amount with no name".into() } else { quoted(name) });
        report.warn(at, format!("no capacity has {}, so nobody can carry that", listed(names, 6)));
    }
}

/// Gives the amounts in `read` the names that `day` has for the same things.
pub(super) fn adopt_names(read: &mut Day, day: &Day) {
    let names_of = |day: &Day| day.load_names().into_iter().chain(held_names(day)).collect::<BTreeSet<_>>();
    let names = names_of(read);
    let known = if names.is_empty() { BTreeSet::new() } else { names_of(day) };
    for name in names.difference(&known) {
        let only = known.first().filter(|_| name.is_empty() && known.len() == 1).map(|to| (to, 1.0));
        if let Some((to, size)) = known.iter().find_map(|to| Some((to, conversion(name, to)?))).or(only) {
            rename(read, name, to, size);
        }
    }
}
