//! Matching an input to data that is open already, which says what its tables and columns are.

use std::sync::Arc;

use super::{ColumnKey, RowTable};
use crate::files::{
    BoardFiles, BoardKind, Dialect, Grid, Ids, Import, Location, Options, Report, Sheet, Source, Table,
    assign::{is_named, mapped},
    board::is_plan,
    columns::{Basis, Claim, Column, Content, Layout},
    text::key,
    with_project, write,
};

/// Each row's id and name.
pub(super) fn labels<B: BoardFiles>(rows: &(dyn RowTable<B> + 'static), data: &B::Data) -> Vec<[String; 2]> {
    (0..rows.len(data)).map(|row| ["id", "name"].map(|field| rows.value(data, row, field).to_string())).collect()
}

fn source_of(sheet: &Sheet) -> Option<Source> {
    Some(Source::new(&format!("{}.csv", sheet.name), write::csv(sheet, Dialect::Comma).ok()?))
}

/// The column that most holds these ids, with its share of them. Bare numbers match by chance, so they need a heading.
fn id_column<'a>(table: &'a Table, ids: &Ids<'_>) -> Option<(Column<'a>, f32)> {
    let named = table.column_of("id").or(table.column_of("name"));
    let is_open = !table.claim("id").is_some_and(Claim::is_certain);
    let others = table.free_columns().filter(|column| is_open && column.share_of(|cell| cell.number().is_err()) > 0.5);
    let shares =
        named.into_iter().chain(others).map(|column| (column, column.share_of(|it| ids.find(it.text).is_some())));
    shares.filter(|&(_, share)| share > 0.0).reduce(|best, other| if other.1 > best.1 { other } else { best })
}

impl Import {
    /// Prepares for [`Self::merge`]. A file is taken for the table whose ids it has, whatever its other columns, and
    /// the open tables lend their people, skills and capacities to the matching of columns.
    pub fn aim_at<B: BoardFiles>(&mut self, data: &B::Data, options: &Options) -> Result<(), Report> {
        let board = BoardKind::named(B::NAME).unwrap_or(self.board);
        if !self.is_tables() {
            fn sheets<B: BoardFiles>(project: &crate::files::Project<B>) -> Vec<Sheet> {
                B::tables(&project.scenario().data)
            }
            if self.board != board {
                let text =
                    format!("this is for the board {}, and cannot be merged into {}", self.board.name(), B::NAME);
                return Err(Report::of(Location::default(), text));
            }
            let sheets = with_project!(self.read(options)?.project, project => sheets(&project));
            *self = Self::new(sheets.iter().filter_map(source_of).collect(), options)?;
        }
        if self.board != board {
            self.match_board(board, options);
        }
        let labels: Vec<_> = B::ROWS.iter().map(|&rows| labels(rows, data)).collect();
        let ids: Vec<_> = labels.iter().map(|rows| Ids::new(rows.iter().map(|[id, name]| (&**id, &**name)))).collect();
        for grid in self.grids.clone() {
            self.aim_grid::<B>(&grid, &ids, options);
        }
        for (&rows, ids) in B::ROWS.iter().zip(&ids) {
            if let Some(table) = self.tables.all.iter_mut().find(|table| table.spec == rows.spec()) {
                settle_columns(table, ids, &rows.own_columns(data));
            }
        }
        let sheets = B::tables(data);
        let table_of = |spec: &'static crate::files::TableSpec| {
            let source = source_of(sheets.iter().find(|sheet| sheet.name == spec.name)?)?;
            Some(Table::new(Arc::new(source.grids(Grid::MOST_ROWS).ok()?.pop()?), spec))
        };
        self.tables.context = B::ROWS.iter().map(|rows| rows.spec()).filter_map(table_of).collect();
        self.tables.rematch(board);
        Ok(())
    }

    fn aim_grid<B: BoardFiles>(&mut self, grid: &Arc<Grid>, ids: &[Ids<'_>], options: &Options) {
        let held = self.table_in(grid).map(|table| (table.spec, table.is_complete().then(|| table.matched().count())));
        let is_chosen = held.is_some_and(|(spec, _)| options.tables.iter().any(|(name, _)| key(name) == spec.name));
        if is_chosen
            || is_plan(grid, B::PLAN)
            || grid.is_hidden
            || held.is_some_and(|(spec, _)| spec.is_optional || is_named(grid, spec))
        {
            return;
        }
        let layout = Layout::of(grid.clone());
        let candidates = B::ROWS.iter().zip(ids).filter_map(|(rows, ids)| {
            let table = mapped(&layout, rows.spec(), options);
            let (column, share) = id_column(&table, ids)?;
            let is_held = held.is_some_and(|(spec, _)| spec == table.spec);
            // Both tables may count their rows from 1, and tasks name technicians, so a full set of columns weighs more.
            let is_outweighed = |columns| column.shows(Content::Number) || columns > table.matched().count();
            if !is_held && held.and_then(|(_, columns)| columns).is_some_and(is_outweighed) {
                return None;
            }
            Some((((share * 4.0).ceil() as u8, table.matched().count(), is_held), table))
        });
        let best = candidates.max_by_key(|(fit, _)| *fit).map(|(_, table)| table);
        if let Some(table) = best.filter(|table| self.tables.get(table.spec).is_none()) {
            self.put(table);
        }
    }
}

/// Finds the ids under any heading, and leaves the user's own columns theirs, though a rule may have such a heading.
fn settle_columns(table: &mut Table, ids: &Ids<'_>, own: &[ColumnKey]) {
    let is_own = |&at: &usize| own.iter().any(|column| key(column.heading()) == key(&table.heading(at)));
    let rules = table.matched().filter(|(field, claim)| field.is_rule && claim.basis != Basis::Chosen);
    let kept: Vec<_> = rules.flat_map(|(_, claim)| claim.columns.clone()).filter(is_own).collect();
    for column in kept {
        table.keep(column);
    }
    let found = id_column(table, ids).filter(|&(column, share)| share >= 0.5 && table.field_of(column.at).is_none());
    if let Some(at) = found.map(|(column, _)| column.at) {
        table.choose("id", vec![at]);
    }
}
