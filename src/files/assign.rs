//! Which file or sheet holds which table.

use std::sync::Arc;

use super::{
    BoardFiles, BoardKind, Location, Options, Question, Report, Severity, Table, Tables,
    board::is_plan,
    columns::{Basis, Claim, Field, Grade, Layout, TableSpec, lists_legs},
    doubt::{Action, Answer, Doubt, Topic},
    formats::{Grid, is_encoding},
    read::zone_named,
    report::{counted, quoted},
    text::{key, likely_meaning, vocabulary},
    with_board,
};

impl Tables {
    /// Matches every table's columns afresh, and then against each other.
    pub fn rematch(&mut self, board: BoardKind) {
        self.all.iter_mut().for_each(Table::rematch);
        with_board!(board, B => B::relate(self));
    }

    /// How well these tables suit their board; more is better. `is_lone` if there is only one grid, which cannot
    /// be expected to hold every table.
    pub(super) fn fit(&self, board: BoardKind, is_lone: bool) -> isize {
        let specs = board.specs();
        let fit = |spec: &TableSpec| match self.get(spec) {
            Some(table) => {
                let terms = spec.foreign_terms();
                let foreign = table.layout.columns().filter(|column| column.heading().terms.meets(terms)).count();
                let found = told_by_headings(table).count() + 2 * usize::from(is_named(&table.grid, spec));
                found as isize
                    - table.missing().count() as isize
                    - if is_named(&table.grid, spec) { 0 } else { 4 * foreign as isize }
            }
            None => -isize::from(!is_lone),
        };
        let required = || specs.iter().copied().filter(|spec| !spec.is_optional);
        if required().all(|spec| self.get(spec).is_none()) {
            return -10;
        }
        // A lone table has no travel table to give its rows their places.
        let is_usable = |table: &Table| {
            is_complete_by_headings(table) && (!is_lone || board != BoardKind::Routes || has_place(table))
        };
        let is_whole = required().all(|spec| self.get(spec).map_or(is_lone, is_usable));
        // Most files are for Routes, so another board needs all its columns, or its name on a file.
        let is_likely = board == BoardKind::Routes
            || self.all.iter().any(|table| !table.spec.is_optional && is_named(&table.grid, table.spec));
        required().map(fit).sum::<isize>()
            + if is_whole {
                5
            } else if is_likely {
                0
            } else {
                -3
            }
    }

    /// The tables made ready to read, with what is wrong with each as a whole reported.
    pub(super) fn checked(&self, specs: &[&'static TableSpec], options: &Options, report: &mut Report) -> Self {
        for spec in specs.iter().filter(|spec| !spec.is_optional && self.get(spec).is_none()) {
            let can_be_made_up = spec.name == "technicians" && !self.all.is_empty();
            if can_be_made_up && options.technicians.is_some() {
                continue;
            }
            let required = spec.fields.iter().filter(|field| field.is_required || field.name == "id");
            report.ask(Question::Tables);
            let (name, required) = (spec.name, required.map(|field| field.name).collect::<Vec<_>>().join(", "));
            let text = format!(
                "there is no table of {name}; expected a file or sheet named {name}, or one with the columns {required}"
            );
            let made_up =
                |count| Answer::new(format!("Plan with {}", counted(count, "technician")), Action::Technicians(count));
            let answers = [1, 3, 5].into_iter().filter(|_| can_be_made_up).map(made_up);
            report.doubt(Severity::Error, Location::default(), text, Doubt::open(name, "table", answers));
        }
        let mut tables = self.clone();
        for table in &mut tables.all {
            table.check(report);
            if table.is_within_limits() {
                table.settle_conventions(options.date_order, report);
            }
        }
        tables.share_conventions(report);
        tables
    }
}

pub(super) fn is_named(grid: &Grid, spec: &TableSpec) -> bool {
    vocabulary().names_table(&grid.title, spec.name)
}

fn is_complete_by_headings(table: &Table) -> bool {
    table.is_complete() && table.matched().all(|(field, claim)| !field.is_required || claim.basis != Basis::Cells)
}

fn has_place(table: &Table) -> bool {
    ["latitude", "coordinates", "x", "address"].iter().any(|field| table.claim(field).is_some())
}

/// The fields that say what kind of table it is.
fn told_by_headings(table: &Table) -> impl Iterator<Item = &'static Field> {
    basics(table).filter(|(field, claim)| !field.stays_own && claim.basis != Basis::Cells).map(|(field, _)| field)
}

/// The matched fields but the rules, whose headings any table might have.
fn basics(table: &Table) -> impl Iterator<Item = (&'static Field, &Claim)> {
    table.matched().filter(|(field, _)| !field.is_rule)
}

/// Whether the first column repeats the header.
fn is_square(table: &Table) -> bool {
    let (grid, size) = (&table.grid, table.body().len());
    size > 1 && table.body().zip(1..).all(|(row, column)| grid.cell(row, 0) == grid.cell(table.header(), column))
}

/// The field of `spec` that `name`, which may be `table.field`, means.
fn field_in(spec: &TableSpec, name: &str) -> Option<usize> {
    let (table, field) = name.split_once('.').unwrap_or((spec.name, name));
    spec.fields.iter().position(|known| key(known.name) == key(field)).filter(|_| key(table) == key(spec.name))
}

/// The topic that `name`, which may be `table.topic`, means for this table.
fn topic_in<'a>(spec: &TableSpec, name: &'a str) -> Option<&'a str> {
    match name.split_once('.').filter(|(table, _)| !table.contains(':')) {
        Some((table, topic)) => (key(table) == key(spec.name)).then_some(topic),
        None => Some(name),
    }
}

pub(super) fn mapped(layout: &Arc<Layout>, spec: &'static TableSpec, options: &Options) -> Table {
    let grid = &layout.grid;
    // A matrix is headed by its places, whatever they are called.
    let first_wide = || (0..grid.height().min(Grid::HEADER_SEARCH)).find(|&row| grid.width(row) > 1).unwrap_or(0);
    let is_matrix = spec.is_matrix()
        && !lists_legs(layout)
        && (first_wide(), first_wide() + 1) != (layout.header, layout.body().start);
    let mut table =
        Table::of(if is_matrix { Layout::with_header(grid.clone(), first_wide()) } else { layout.clone() }, spec);
    for (name, value) in &options.readings {
        if let Some(topic) = topic_in(spec, name) {
            table.apply(&Action::Read { topic: topic.to_owned(), value: value.clone() });
        }
    }
    // Keeping the tasks' column `value` does not take theirs from the settings.
    let is_needed = |name: &str| spec.is_optional && field_in(spec, name).is_some_and(|at| spec.fields[at].is_required);
    table.apply(&Action::Keep(options.keep.iter().filter(|heading| !is_needed(heading)).cloned().collect()));
    for (name, heading) in options.map.iter().filter(|(name, heading)| !(heading.is_empty() && is_needed(name))) {
        let column = table.column_named(heading).filter(|_| !heading.is_empty());
        let Some(field) = field_in(spec, name).filter(|_| column.is_some() || heading.is_empty()) else { continue };
        // Skills and loads may come from several columns, so there each flag adds one.
        let is_list = spec.fields[field].content.is_list() && column.is_some();
        let earlier = table.choices.fields.iter().filter(|(chosen, _)| is_list && *chosen == field);
        let columns = earlier.flat_map(|(_, columns)| columns.clone()).chain(column).collect();
        // The column that the field would have had is the user's own, and no other field's.
        if let Some(own) = table.column(spec.fields[field].name).filter(|_| heading.is_empty()) {
            table.keep(own);
        }
        table.choose(spec.fields[field].name, columns);
    }
    table
}

/// How well a grid matches a table; greater is stronger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[expect(clippy::struct_excessive_bools, reason = "they are compared in turn, and none depends on another")]
struct TableMatch {
    is_chosen: bool,
    /// Whether it is not a hidden sheet, and has all that the table needs.
    is_ready_in_sight: bool,
    is_named: bool,
    is_complete: bool,
    /// Whether it has a column that no other table of the board has.
    is_telling: bool,
    /// The weight of its headings.
    evidence: usize,
}

fn table_match(table: &Table, specs: &[&TableSpec], options: &Options, has_hidden: bool) -> Option<TableMatch> {
    let (spec, grid) = (table.spec, &table.grid);
    let choice = options.tables.iter().find(|(name, _)| key(name) == key(spec.name));
    let is_chosen =
        choice.is_some_and(|(_, source)| [&grid.name, &grid.title].iter().any(|name| key(name) == key(source)));
    let (is_named, columns) = (is_named(grid, spec), told_by_headings(table).count());
    let is_complete =
        if spec.is_matrix() { is_square(table) || lists_legs(&table.layout) } else { table.is_complete() };
    let is_its_own = |field: &Field| {
        specs.iter().filter(|other| other.fields.iter().any(|it| it.name == field.name && !it.is_rule)).count() == 1
    };
    let is_telling = told_by_headings(table).any(is_its_own);
    let is_likely = match spec.is_optional {
        // A list of work may have a start, an end and such a name too, but has more besides.
        true if spec.name == "traffic" => {
            table.width() <= 6 && (is_complete || (is_named && columns > 1 && table.width() <= 4))
        }
        // Any list has names.
        true if spec.name == "drivers" => is_named && is_complete,
        true => is_complete || (is_named && grid.width(table.header()) > 1),
        false if is_named => columns > 0 || grid.width(table.header()) > 1,
        false => {
            (columns > 1 && is_telling)
                || (has_place(table) && basics(table).count() > 1)
                || (is_complete && basics(table).count() > 2)
        }
    };
    let is_named = is_named
        && (is_complete || columns > 0 || !spec.is_optional || spec.is_matrix())
        && (!spec.is_matrix() || key(&grid.title) == spec.name || is_complete);
    let weight = |(field, claim): (&Field, &Claim)| match claim.basis {
        Basis::Chosen | Basis::Heading(Grade::Qualified | Grade::Strong | Grade::Name) if !field.stays_own => 3,
        _ => 1,
    };
    let is_all_of_it = spec.is_optional && is_complete;
    let evidence = basics(table).map(weight).sum::<usize>()
        + 2 * usize::from(is_complete && is_complete_by_headings(table))
        + 20 * usize::from(is_all_of_it && table.matched().count() + 1 >= table.width());
    let evidence = evidence.saturating_sub(table.missing().count());
    let is_ready_in_sight = has_hidden && is_complete && !grid.is_hidden;
    (is_chosen || (is_likely && choice.is_none())).then_some(TableMatch {
        is_chosen,
        is_ready_in_sight,
        is_named,
        is_complete,
        is_telling,
        evidence,
    })
}

/// Gives each of a board's tables the grid that suits it best, by its name and then by its columns.
pub(super) fn assign(layouts: &[Arc<Layout>], board: BoardKind, options: &Options) -> (Tables, Report) {
    let specs = board.specs();
    let is_any_plan = |grid| BoardKind::ALL.iter().any(|&kind| is_plan(grid, with_board!(kind, B => B::PLAN)));
    let (mut tables, mut report) = (Tables::default(), Report::default());
    let (mut wishes, mut unknown) = (Vec::new(), Vec::new());
    let has_hidden = layouts.iter().any(|layout| layout.grid.is_hidden);
    for layout in layouts {
        let grid = &layout.grid;
        let candidates = specs.iter().map(|spec| mapped(layout, spec, options));
        let table_matches =
            candidates.filter_map(|table| Some((table_match(&table, &specs, options, has_hidden)?, table)));
        // Of equals the last wins, which is the work rather than those who do it.
        match table_matches.max_by_key(|(table_match, table)| {
            (
                table_match.is_chosen,
                table_match.is_named,
                table_match.is_complete && table.spec.is_matrix(),
                table_match.evidence,
            )
        }) {
            _ if is_any_plan(grid) => report.warn(grid.name.as_str(), "is a plan, not a table, and is left out"),
            Some(wish) => wishes.push(wish),
            None if grid.is_hidden || (grid.is_sheet && (0..grid.height()).all(|row| grid.width(row) <= 1)) => {}
            None if grid.height() == 0 => {
                report.warn(grid.name.as_str(), "is empty, with not even a header, and is left out");
            }
            None => unknown.push(layout.clone()),
        }
    }
    wishes.sort_by_key(|(table_match, _)| std::cmp::Reverse(*table_match));
    let is_wished = |spec: &TableSpec| wishes.iter().any(|(_, table)| table.spec.name == spec.name);
    let has_vacancy = specs.iter().any(|spec| !spec.is_optional && !is_wished(spec));
    let mut winners: Vec<TableMatch> = Vec::new();
    for (table_match, table) in wishes {
        let Some(at) = tables.all.iter().position(|other| other.spec.name == table.spec.name) else {
            if table.grid.is_hidden && !table_match.is_chosen {
                report
                    .warn(table.location(), format!("is hidden, and is the only sheet that holds {}", table.spec.name));
            }
            winners.push(table_match);
            tables.all.push(table);
            continue;
        };
        let (name, winner) = (table.spec.name, &tables.all[at]);
        let is_alike = table.grid.cells(table.header()).eq(winner.grid.cells(winner.header()));
        let taken = &winner.grid.name;
        if has_vacancy && !table_match.is_named && !is_alike && !table.grid.is_hidden {
            unknown.push(table.layout.clone());
        } else if (TableMatch { evidence: table_match.evidence, ..winners[at] }) == table_match {
            report.ask(Question::Tables);
            report.error(table.location(), format!("this and {taken} could each be the {name}; choose one of them"));
        } else if table.grid.is_hidden {
            report.note(table.location(), format!("is hidden, and left out; the {name} are read from {taken}"), None);
        } else if !winners[at].is_chosen {
            report.warn(table.location(), format!("is left out, since the {name} are read from {taken}"));
        }
    }
    let missing: Vec<_> = specs.iter().filter(|spec| !spec.is_optional && tables.get(spec).is_none()).collect();
    let last_resort = match (&missing[..], &unknown[..]) {
        // The one table that is missing can only be in the one grid that is left.
        ([spec], [layout]) if !tables.all.is_empty() => Some(mapped(layout, spec, options)),
        _ => None,
    };
    if let Some(table) = last_resort.filter(|table| table.matched().next().is_some()) {
        tables.all.push(table);
    } else {
        for layout in unknown {
            report.warn(
                layout.grid.name.as_str(),
                "holds no table that is known by its name or its columns, and is left out",
            );
        }
    }
    tables.all.sort_by_key(|table| specs.iter().position(|spec| spec.name == table.spec.name));
    check_options(&tables, &specs, options, &mut report);
    apply_defaults(&mut tables, options, &mut report);
    with_board!(board, B => B::relate(&mut tables));
    (tables, report)
}

/// Whether the board has every field that the options name.
pub(super) fn knows_fields(board: BoardKind, options: &Options) -> bool {
    let mut specs = board.specs();
    // Its start and end say less of the board than those of trips do.
    specs.retain(|spec| spec.name != "traffic");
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
            let meant = likely_meaning(name, fields).map(|meant| format!("; did you mean {meant}?"));
            error(format!("there is no field {}{}", quoted(name), meant.unwrap_or_default()));
        }
    }
    for (name, heading) in options.map.iter().filter(|(_, heading)| !heading.is_empty()) {
        let mut holders = tables.all.iter().filter(|table| field_in(table.spec, name).is_some()).peekable();
        if holders.peek().is_some() && holders.all(|table| table.column_named(heading).is_none()) {
            error(format!("there is no column {} to match {name} to", quoted(heading)));
        }
    }
    for heading in
        options.keep.iter().filter(|heading| tables.all.iter().all(|table| table.column_named(heading).is_none()))
    {
        error(format!("there is no column {} to keep", quoted(heading)));
    }
    for (name, value) in &options.readings {
        if let Err(cause) = check_reading(specs, name, value) {
            error(cause);
        }
    }
}

fn check_reading(specs: &[&TableSpec], name: &str, value: &str) -> Result<(), String> {
    let bare = specs.iter().find_map(|spec| topic_in(spec, name)).and_then(|topic| topic.split(':').next());
    let topic = Topic::ALL.into_iter().find(|topic| Some(topic.name) == bare).ok_or_else(|| {
        format!(
            "there is no way of reading called {}; there are {}",
            quoted(name),
            Topic::ALL.map(|topic| topic.name).join(", ")
        )
    })?;
    let mut values: Vec<_> = topic.values.iter().map(|(value, _)| *value).collect();
    let (is_other, other) = match topic.name {
        "zone" => (zone_named(value).is_some(), Some("an offset such as +01:00, or a name such as Europe/Berlin")),
        "encoding" => (is_encoding(value), Some("a code page such as windows-1250 or cp850")),
        _ => (false, None),
    };
    let is_known = is_other || values.contains(&value);
    values.extend(other);
    if is_known {
        Ok(())
    } else {
        Err(format!("found {}; expected {name} to be {}", quoted(value), values.join(" or ")))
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
                !table.matched().any(|(other, _)| other.name == wanted || (is_place(wanted) && is_place(other.name)))
            });
        }
        match &mut holders[..] {
            [(field, table)] => value.clone_into(&mut table.defaults[*field]),
            _ if names.is_empty() => {}
            _ => report.error(Location::default(), format!("say which the default is for: {}", names.join(" or "))),
        }
    }
}
