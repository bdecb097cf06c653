//! Which file or sheet holds which table.

use std::sync::Arc;

use super::{
    Grid, Table, TableSpec,
    headings::{key, words},
};
use crate::files::{BoardFiles, BoardKind, DateOrder, Location, Options, Question, Report, report::quoted, with_board};

/// The tables of one input, at most one of each kind.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tables {
    pub all: Vec<Table>,
}

impl Tables {
    pub fn get(&self, spec: &TableSpec) -> Option<&Table> {
        self.all.iter().find(|table| table.spec.name == spec.name)
    }

    /// How well these tables suit their board; more is better. `is_lone` if there is only one grid, which cannot
    /// be expected to hold every table.
    pub(in crate::files) fn fit(&self, specs: &[&TableSpec], is_lone: bool) -> isize {
        let fit = |spec: &TableSpec| match self.get(spec) {
            Some(table) => {
                let found = table.matched().count() + 2 * usize::from(is_named(&table.grid, spec));
                found as isize - table.missing().count() as isize
            }
            None => -1,
        };
        let required = || specs.iter().copied().filter(|spec| !spec.is_optional);
        let is_whole = required().any(|spec| self.get(spec).is_some())
            && required().all(|spec| self.get(spec).map_or(is_lone, Table::is_complete));
        required().map(fit).sum::<isize>() + if is_whole { 5 } else { 0 }
    }

    /// The tables made ready to read, with what is wrong with each as a whole reported.
    pub(in crate::files) fn checked(
        &self,
        specs: &[&TableSpec],
        order: Option<DateOrder>,
        report: &mut Report,
    ) -> Self {
        for spec in specs.iter().filter(|spec| !spec.is_optional && self.get(spec).is_none()) {
            let required: Vec<_> =
                spec.fields.iter().filter(|field| field.is_required).map(|field| field.name).collect();
            report.ask(Question::Tables);
            let (name, required) = (spec.name, required.join(", "));
            report.error(Location::default(), format!("there is no table of {name}; expected a file or sheet named {name}, or one with the columns {required}"));
        }
        let mut tables = self.clone();
        for table in &mut tables.all {
            table.check(report);
            table.settle_conventions(order);
        }
        let mut orders = tables.all.iter().filter_map(|table| table.conventions.date_order);
        let shared = orders.next().filter(|&first| orders.all(|other| other == first));
        for table in &mut tables.all {
            table.conventions.date_order = table.conventions.date_order.or(shared);
        }
        tables
    }
}

/// Whether the grid's title holds one of the table's names.
fn is_named(grid: &Grid, spec: &TableSpec) -> bool {
    let title = words(&grid.title);
    let has = |name: &str| {
        let name = key(name);
        (1..=3).any(|length| {
            title
                .windows(length)
                .any(|run| run.concat().trim_end_matches(|letter: char| letter.is_ascii_digit()) == name)
        })
    };
    spec.synonyms.split(',').chain([spec.name]).filter(|name| !name.is_empty()).any(has)
}

/// Whether the first column repeats the header.
fn is_square(table: &Table) -> bool {
    let (grid, size) = (&table.grid, table.body().len());
    size > 1 && table.body().zip(1..).all(|(row, column)| grid.cell(row, 0) == grid.cell(table.header, column))
}

/// Whether the grid begins with the headings that an exported plan begins with.
pub(in crate::files) fn is_plan(grid: &Grid, plan: &TableSpec) -> bool {
    plan.fields.iter().take(3).enumerate().all(|(column, field)| grid.cell(0, column) == field.name)
}

/// The field of `spec` that `name`, which may be `table.field`, means.
fn field_in(spec: &TableSpec, name: &str) -> Option<usize> {
    let (table, field) = name.split_once('.').unwrap_or((spec.name, name));
    spec.fields.iter().position(|known| key(known.name) == key(field)).filter(|_| key(table) == key(spec.name))
}

/// The column that the user means by a heading or a number.
fn column_in(table: &Table, heading: &str) -> Option<usize> {
    let find = |same: &dyn Fn(&str) -> bool| (0..table.width()).find(|&column| same(&table.heading(column)));
    let by_number = || heading.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < table.width());
    find(&|other| other == heading).or_else(|| find(&|other| key(other) == key(heading))).or_else(by_number)
}

fn mapped(grid: &Arc<Grid>, spec: &'static TableSpec, options: &Options) -> Table {
    let mut table = Table::new(grid.clone(), spec);
    for (name, heading) in &options.map {
        let column = column_in(&table, heading).filter(|_| !heading.is_empty());
        if let Some(field) = field_in(spec, name).filter(|_| column.is_some() || heading.is_empty()) {
            table.set_column(spec.fields[field].name, column);
        }
    }
    table
}

/// How strongly a grid claims to be a table; greater is stronger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    is_chosen: bool,
    is_named: bool,
    is_complete: bool,
    columns: usize,
}

fn claim(table: &Table, specs: &[&TableSpec], options: &Options) -> Option<Claim> {
    let (spec, grid) = (table.spec, &table.grid);
    let choice = options.tables.iter().find(|(name, _)| key(name) == key(spec.name));
    let is_chosen =
        choice.is_some_and(|(_, source)| [&grid.name, &grid.title].iter().any(|name| key(name) == key(source)));
    let (is_named, is_complete, columns) = (is_named(grid, spec), table.is_complete(), table.matched().count());
    let is_its_own = |name: &str| specs.iter().filter(|other| other.position(name).is_some()).count() == 1;
    let is_likely = match (spec.is_matrix(), spec.is_optional) {
        (true, _) => is_square(table) || (is_named && grid.width(table.header) > 1),
        (false, true) => is_complete || (is_named && grid.width(table.header) > 1),
        _ if is_named => columns > 0 || grid.width(table.header) > 1,
        _ => columns > 1 && table.matched().any(|field| is_its_own(field.name)),
    };
    let is_named = is_named
        && (is_complete || columns > 0 || !spec.is_optional)
        && (!spec.is_matrix() || key(&grid.title) == spec.name || is_square(table));
    (is_chosen || (is_likely && choice.is_none())).then_some(Claim {
        is_chosen,
        is_named,
        is_complete: is_complete && (!spec.is_matrix() || is_square(table)),
        columns,
    })
}

/// Gives each of a board's tables the grid that suits it best, by its name and then by its columns.
pub(in crate::files) fn assign(grids: &[Arc<Grid>], board: BoardKind, options: &Options) -> (Tables, Report) {
    let (specs, plan) = (board.specs(), with_board!(board, B => B::PLAN));
    let (mut tables, mut report) = (Tables::default(), Report::default());
    let (mut wishes, mut unknown) = (Vec::new(), Vec::new());
    for grid in grids {
        let candidates = specs.iter().rev().map(|spec| mapped(grid, spec, options));
        let claims = candidates.filter_map(|table| Some((claim(&table, &specs, options)?, table)));
        match claims.max_by_key(|(claim, _)| *claim) {
            _ if is_plan(grid, plan) => report.warn(grid.name.as_str(), "is a plan, not a table, and is left out"),
            Some(wish) => wishes.push(wish),
            None if grid.is_sheet && (0..grid.height()).all(|row| grid.width(row) <= 1) => {}
            None if grid.height() == 0 => {
                report.warn(grid.name.as_str(), "is empty, with not even a header, and is left out");
            }
            None => unknown.push(grid),
        }
    }
    wishes.sort_by_key(|(claim, _)| std::cmp::Reverse(*claim));
    let mut winners: Vec<Claim> = Vec::new();
    for (claim, table) in wishes {
        let Some(at) = tables.all.iter().position(|other| other.spec.name == table.spec.name) else {
            winners.push(claim);
            tables.all.push(table);
            continue;
        };
        let (name, taken) = (table.spec.name, &tables.all[at].grid.name);
        if (Claim { columns: claim.columns, ..winners[at] }) == claim {
            report.ask(Question::Tables);
            report.error(table.location(), format!("this and {taken} could each be the {name}; choose one of them"));
        } else if !winners[at].is_chosen {
            report.warn(table.location(), format!("is left out, since the {name} are read from {taken}"));
        }
    }
    let missing: Vec<_> = specs.iter().filter(|spec| !spec.is_optional && tables.get(spec).is_none()).collect();
    let last_resort = match (&missing[..], &unknown[..]) {
        // The one table that is missing can only be in the one grid that is left.
        ([spec], [grid]) if !tables.all.is_empty() => Some(mapped(grid, spec, options)),
        _ => None,
    };
    if let Some(table) = last_resort.filter(|table| table.matched().next().is_some()) {
        tables.all.push(table);
    } else {
        for grid in unknown {
            report.warn(grid.name.as_str(), "holds no table that is known by its name or its columns, and is left out");
        }
    }
    tables.all.sort_by_key(|table| specs.iter().position(|spec| spec.name == table.spec.name));
    check_options(&tables, &specs, options, &mut report);
    apply_defaults(&mut tables, options, &mut report);
    (tables, report)
}

/// Whether the board has every field that the options name.
pub(in crate::files) fn knows_fields(board: BoardKind, options: &Options) -> bool {
    let specs = board.specs();
    options.map.iter().chain(&options.defaults).all(|(name, _)| specs.iter().any(|spec| field_in(spec, name).is_some()))
}

fn check_options(tables: &Tables, specs: &[&TableSpec], options: &Options, report: &mut Report) {
    let mut error = |text| report.error(Location::default(), text);
    for (name, source) in &options.tables {
        if !tables.all.iter().any(|table| key(table.spec.name) == key(name)) {
            error(format!("there is no table {} in a file or sheet named {}", quoted(name), quoted(source)));
        }
    }
    for (name, _) in options.map.iter().chain(&options.defaults) {
        if specs.iter().all(|spec| field_in(spec, name).is_none()) {
            let fields = specs.iter().flat_map(|spec| spec.fields).map(|field| field.name);
            let meant = super::likely_meaning(name, fields).map(|meant| format!("; did you mean {meant}?"));
            error(format!("there is no field {}{}", quoted(name), meant.unwrap_or_default()));
        }
    }
    for (name, heading) in options.map.iter().filter(|(_, heading)| !heading.is_empty()) {
        let mut holders = tables.all.iter().filter(|table| field_in(table.spec, name).is_some()).peekable();
        if holders.peek().is_some() && holders.all(|table| column_in(table, heading).is_none()) {
            error(format!("there is no column {} to match {name} to", quoted(heading)));
        }
    }
}

/// A default for a field that several tables have goes to the one that lacks it, so that a default base is never
/// taken for the place of a task.
fn apply_defaults(tables: &mut Tables, options: &Options, report: &mut Report) {
    for (name, value) in &options.defaults {
        let mut holders: Vec<_> =
            tables.all.iter_mut().filter_map(|table| Some((field_in(table.spec, name)?, table))).collect();
        let names: Vec<_> = holders
            .iter()
            .map(|(field, table)| format!("{}.{}", table.spec.name, table.spec.fields[*field].name))
            .collect();
        if holders.len() > 1 {
            let is_place = |field: &str| ["latitude", "longitude", "coordinates", "x", "y", "place"].contains(&field);
            holders.retain(|(field, table)| {
                let wanted = table.spec.fields[*field].name;
                !table.matched().any(|other| other.name == wanted || (is_place(wanted) && is_place(other.name)))
            });
        }
        match &mut holders[..] {
            [(field, table)] => value.clone_into(&mut table.defaults[*field]),
            _ if names.is_empty() => {}
            _ => report.error(Location::default(), format!("say which the default is for: {}", names.join(" or "))),
        }
    }
}
