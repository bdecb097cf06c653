//! How the user matched a table's columns, kept for the next file that has the same headings.

use std::{collections::BTreeSet, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{
    BoardKind, DateOrder, Grid, Import, Options, Table,
    columns::{Choices, Layout},
    doubt::Action,
    text::key,
};

/// The latest first. Its serde form is stored with the window's preferences.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Matchings(Vec<Matching>);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Matching {
    board: String,
    table: String,
    /// The keys of all the headings.
    headings: BTreeSet<String>,
    /// Each field that has a column, and the key of its heading.
    columns: Vec<(String, String)>,
    defaults: Vec<(String, String)>,
    date_order: Option<DateOrder>,
    /// The keys of the columns that the user called their own. `None` in a matching from before that was recorded,
    /// where every column that it does not match was.
    kept: Option<Vec<String>>,
    readings: Vec<(String, String)>,
    technicians: Option<usize>,
}

const MOST: usize = 50;

fn headings(grid: &Grid, row: usize) -> BTreeSet<String> {
    grid.cells(row).take(200).map(key).filter(|key| !key.is_empty()).collect()
}

impl Matching {
    fn of(board: BoardKind, table: &Table, options: &Options) -> Self {
        let defaults = table.spec.fields.iter().zip(&table.defaults).filter(|(_, value)| !value.trim().is_empty());
        let key_of = |&column: &usize| key(&table.heading(column));
        // A column that was matched unasked will be again, and may by then hold something else.
        let chosen = table.choices.fields.iter().flat_map(|(field, columns)| {
            columns.iter().map(|column| (table.spec.fields[*field].name.to_owned(), key_of(column)))
        });
        Self {
            board: board.name().into(),
            table: table.spec.name.into(),
            headings: headings(&table.grid, table.header()),
            columns: chosen.collect(),
            defaults: defaults.map(|(field, value)| (field.name.into(), value.clone())).collect(),
            date_order: options.date_order,
            kept: Some(table.choices.kept.iter().map(key_of).collect()),
            readings: table.readings.clone(),
            technicians: options.technicians,
        }
    }

    /// Whether these headings are mostly the same. An export may gain or lose a column from one day to the next.
    fn suits(&self, headings: &BTreeSet<String>) -> bool {
        let shared = self.headings.intersection(headings).count();
        shared > 1 && shared * 4 >= self.headings.len().max(headings.len()) * 3
    }

    /// The grid as this table, if it has every column that was matched.
    fn apply(&self, grid: &Arc<Grid>) -> Option<(BoardKind, Table)> {
        let board = BoardKind::named(&self.board)?;
        let spec = board.specs().into_iter().find(|spec| spec.name == self.table)?;
        let header = (0..grid.height().min(Grid::HEADER_SEARCH)).find(|&row| self.suits(&headings(grid, row)))?;
        let found = Some(Layout::of(grid.clone())).filter(|layout| layout.header == header);
        let mut table = Table::of(found.unwrap_or_else(|| Layout::with_header(grid.clone(), header)), spec);
        for (topic, value) in &self.readings {
            table.apply(&Action::Read { topic: topic.clone(), value: value.clone() });
        }
        let keys: Vec<_> = (0..table.width()).map(|column| key(&table.heading(column))).collect();
        let columns_among =
            |wanted: &dyn Fn(&String) -> bool| (0..keys.len()).filter(|&column| wanted(&keys[column])).collect();
        match &self.kept {
            Some(kept) => table.choices.kept = columns_among(&|key| kept.contains(key)),
            None => table.choices.unmatched = columns_among(&|key| self.headings.contains(key)),
        }
        for (field, _) in self.columns.iter().filter(|(field, _)| spec.position(field).is_some()) {
            let headings = self.columns.iter().filter(|(other, _)| other == field);
            table.choose(
                field,
                headings.map(|(_, heading)| keys.iter().position(|key| key == heading)).collect::<Option<_>>()?,
            );
        }
        table.rematch();
        for (field, value) in &self.defaults {
            table.defaults[spec.position(field)?].clone_from(value);
        }
        Some((board, table))
    }
}

impl Matchings {
    /// Records how the tables of `import` are matched, in place of what was known of their headings.
    pub fn remember(&mut self, import: &Import, options: &Options) {
        for table in import.tables.all.iter().filter(|table| !table.spec.is_optional) {
            let new = Matching::of(import.board, table, options);
            self.0.retain(|old| !old.suits(&new.headings));
            self.0.insert(0, new);
        }
        self.0.truncate(MOST);
    }

    /// Matches the grids from position `first` on as their like were matched before, and notes that in the remarks.
    pub fn recall(&self, import: &mut Import, first: usize, options: &mut Options) {
        let recalled = |grid| self.0.iter().find_map(|matching| Some((matching, matching.apply(grid)?)));
        let found: Vec<_> = import.grids.iter().skip(first).filter_map(recalled).collect();
        // Two files of one kind are for the user to choose between.
        let rivals = |name: &str| found.iter().filter(|(matching, _)| matching.table == name).count();
        let board = found.first().map_or(import.board, |(_, (board, _))| *board);
        if board != import.board && first == 0 {
            import.match_board(board, options);
        }
        for (matching, (board, table)) in found.iter().filter(|(matching, _)| rivals(&matching.table) == 1) {
            options.date_order = options.date_order.or(matching.date_order);
            options.technicians = options.technicians.or(matching.technicians);
            let is_there = import
                .table_in(&table.grid)
                .is_some_and(|current| current.spec == table.spec && current.header() == table.header());
            let has_answers = table.choices != Choices::default()
                || !matching.defaults.is_empty()
                || !matching.readings.is_empty()
                || matching.technicians.is_some();
            if *board == import.board && (has_answers || !is_there) {
                let defaults: Vec<_> =
                    matching.defaults.iter().map(|(field, value)| format!("{field} {value}")).collect();
                let with = if defaults.is_empty() {
                    String::new()
                } else {
                    format!(", with the defaults {}", defaults.join(", "))
                };
                import.put(table.clone());
                import.is_recalled = true;
                let text = format!("is read with your answers from last time{with}");
                if defaults.is_empty() {
                    import.remarks.note(table.location(), text, None);
                } else {
                    import.remarks.warn(table.location(), text);
                }
            }
        }
    }

    /// Forgets what was said about files like those of `import`.
    pub fn forget(&mut self, import: &Import) {
        for table in &import.tables.all {
            self.0.retain(|old| !old.suits(&headings(&table.grid, table.header())));
        }
    }
}
