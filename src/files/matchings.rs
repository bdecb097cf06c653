//! How the user matched a table's columns, kept for the next file that has the same headings.

use std::{collections::BTreeSet, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{BoardKind, DateOrder, Grid, Import, Options, Table, read::key};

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
}

const MOST: usize = 50;

fn headings(grid: &Grid, row: usize) -> BTreeSet<String> {
    grid.cells(row).take(200).map(key).filter(|key| !key.is_empty()).collect()
}

impl Matching {
    fn of(board: BoardKind, table: &Table, date_order: Option<DateOrder>) -> Self {
        let fields = || table.spec.fields.iter().map(|field| field.name);
        let defaults = fields().zip(&table.defaults).filter(|(_, value)| !value.trim().is_empty());
        Self {
            board: board.name().into(),
            table: table.spec.name.into(),
            headings: headings(&table.grid, table.header),
            columns: fields()
                .filter_map(|field| Some((field.into(), key(&table.heading(table.column(field)?)))))
                .collect(),
            defaults: defaults.map(|(field, value)| (field.into(), value.clone())).collect(),
            date_order,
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
        let mut table = Table::with_header(grid.clone(), spec, header);
        let keys: Vec<_> = (0..table.width()).map(|column| key(&table.heading(column))).collect();
        for column in (0..keys.len()).filter(|&column| self.headings.contains(&keys[column])) {
            table.release(Some(column));
        }
        for (field, heading) in self.columns.iter().filter(|(field, _)| spec.position(field).is_some()) {
            table.set_column(field, Some(keys.iter().position(|key| key == heading)?));
        }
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
            let new = Matching::of(import.board, table, options.date_order);
            self.0.retain(|old| !old.suits(&new.headings));
            self.0.insert(0, new);
        }
        self.0.truncate(MOST);
    }

    /// Matches the grids from position `first` on as their like were matched before, and notes that in the remarks.
    /// Returns whether every table has been seen before.
    pub fn recall(&self, import: &mut Import, first: usize, options: &mut Options) -> bool {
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
            let current = import.tables.get(table.spec).filter(|current| Arc::ptr_eq(&current.grid, &table.grid));
            let is_news =
                current.is_none_or(|current| Matching::of(*board, current, None) != Matching::of(*board, table, None));
            if *board == import.board && is_news {
                let defaults: Vec<_> =
                    matching.defaults.iter().map(|(field, value)| format!("{field} {value}")).collect();
                let with = if defaults.is_empty() {
                    String::new()
                } else {
                    format!(", with the defaults {}", defaults.join(", "))
                };
                import.put(table.clone());
                import.remarks.warn(table.location(), format!("its columns are matched as last time{with}"));
            }
        }
        let is_recalled = |table: &Table| found.iter().any(|(_, (_, other))| Arc::ptr_eq(&other.grid, &table.grid));
        import.tables.all.iter().all(|table| table.spec.is_optional || is_recalled(table))
    }
}
