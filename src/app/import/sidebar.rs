//! What the user says about one file or sheet: which table it is, its defaults, and its dates.

use std::sync::Arc;

use egui::{ComboBox, Ui};

use super::{Draft, ReadResult};
use crate::{
    app::widgets::{self, field, in_words},
    files::{BoardKind, DateOrder, Field, Grid, Import, Options, Question, Table, columns::Layout, report::counted},
};

const PLACE_FIELDS: [&str; 6] = ["latitude", "longitude", "coordinates", "x", "y", "place"];

#[derive(Default)]
pub(super) struct Sidebar {
    /// The fields whose default the user has asked to give.
    asked: Vec<&'static str>,
}

/// As [`field::choice`], for words that are made on the spot.
fn choose<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    current: T,
    options: impl Iterator<Item = (T, String)>,
) -> Option<T> {
    let options: Vec<_> = options.collect();
    field::choice(
        ui,
        label,
        current,
        &options.iter().map(|(option, words)| (*option, words.as_str())).collect::<Vec<_>>(),
    )
}

impl Sidebar {
    /// Returns whether the draft changed.
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        Draft { import, options, merge, .. }: &mut Draft,
        shown: usize,
        read_result: &ReadResult,
    ) -> bool {
        let mut has_changed = kind_ui(ui, import, options, shown, merge.as_ref().is_some_and(|merge| merge.is_taken));
        let grid = import.grids[shown].clone();
        if let Some(table) = import.table_in_mut(&grid).filter(|table| !table.spec.is_optional) {
            has_changed |= self.defaults_ui(ui, table);
        }
        has_changed |= dates_ui(ui, options, &read_result.report.questions, import.board == BoardKind::Routes);
        ui.add_space(8.0);
        widgets::caption(
            ui,
            "Say what each column holds with the list under its heading. Your choices are remembered for the next file like this one.",
        );
        has_changed
    }

    fn defaults_ui(&mut self, ui: &mut Ui, table: &mut Table) -> bool {
        widgets::section(ui, "Defaults");
        widgets::caption(ui, "For every row that gives no value of its own.");
        let spec = table.spec;
        let has_column = |name: &str| spec.position(name).is_some() && table.column(name).is_some();
        // Rows that have addresses are each somewhere else, so one place for all of them would be wrong.
        let lacks_base = !PLACE_FIELDS.into_iter().any(has_column) && spec.name != "tasks";
        let is_needed = |field: &Field| {
            table.missing().any(|missing| missing == field) || (lacks_base && field.name == "coordinates")
        };
        let is_shown = |at: &usize| {
            let field = &spec.fields[*at];
            is_needed(field) || !table.defaults[*at].is_empty() || self.asked.contains(&field.name)
        };
        let may_have_one = |at: &usize| !["id", "name"].contains(&spec.fields[*at].name) && !spec.fields[*at].stays_own;
        let (shown, others): (Vec<_>, Vec<_>) = (0..spec.fields.len()).filter(may_have_one).partition(is_shown);

        let mut has_changed = false;
        for at in shown {
            let Field { name, example, .. } = spec.fields[at];
            let hint = if (1..12).contains(&example.len()) { format!("such as {example}") } else { example.to_owned() };
            let line = field::line(&mut table.defaults[at]).id_salt(name).hint_text(hint);
            let response = ui.push_id(name, |ui| field::row(ui, &in_words(name), |ui| ui.add(line))).inner;
            let response = response.accessible_name(format!("Default {}", name.replace('_', " ")));
            if response.changed() && !self.asked.contains(&name) {
                self.asked.push(name);
            }
            has_changed |= response.changed();
            if response.lost_focus() {
                widgets::keep_escape(ui);
            }
        }
        let adding = ComboBox::from_id_salt("add").selected_text("Add a default").show_ui(ui, |ui| {
            for name in others.into_iter().map(|at| spec.fields[at].name) {
                if ui.selectable_label(false, in_words(name)).clicked() {
                    self.asked.push(name);
                    ui.close();
                }
            }
        });
        adding.response.accessible_name("Add a default");
        has_changed
    }
}

/// The board, the table that the grid holds, and the row of its headings.
fn kind_ui(ui: &mut Ui, import: &mut Import, options: &Options, shown: usize, is_merging: bool) -> bool {
    let boards = BoardKind::ALL.iter().map(|&board| (board, in_words(board.name())));
    let board = if is_merging { None } else { choose(ui, "Board", import.board, boards) };
    let board = board.inspect(|&board| import.match_board(board, options));

    let (grid, specs) = (import.grids[shown].clone(), import.board.specs());
    let tables =
        specs.iter().map(|&spec| (Some(spec), in_words(spec.name))).chain([(None, "Nothing to import".into())]);
    let spec = choose(ui, "Holds", import.table_in(&grid).map(|table| table.spec), tables);
    match spec {
        Some(Some(spec)) => import.put(Table::new(grid.clone(), spec)),
        Some(None) => import.leave_out(&grid),
        None => {}
    }

    let Some(table) = import.table_in(&grid).cloned() else { return board.is_some() || spec.is_some() };
    // A grid whose headings were made up has them in a row numbered 0.
    let name = |row| if grid.number(row) == 0 { "No row".to_owned() } else { format!("Row {}", grid.number(row)) };
    let rows = (0..grid.height().min(Grid::HEADER_SEARCH)).map(|row| (Some(row), name(row)));
    let none = (grid.height() > 0 && grid.number(0) > 0).then(|| (None, "No row".to_owned()));
    let header = choose(ui, "Headings in", Some(table.header()), none.into_iter().chain(rows));
    if let Some(header) = header {
        if header.is_none() {
            import.leave_out(&grid);
            import.grids[shown] = Arc::new(grid.under_numbered_headings());
        }
        let mut moved = Table::of(Layout::with_header(import.grids[shown].clone(), header.unwrap_or(0)), table.spec);
        moved.defaults = table.defaults;
        import.put(moved);
    }
    board.is_some() || spec.is_some() || header.is_some()
}

fn dates_ui(ui: &mut Ui, options: &mut Options, questions: &[Question], plans_all_days: bool) -> bool {
    let before = (options.date_order, options.day);
    let days = questions.iter().find_map(|question| if let Question::Day(days) = question { Some(days) } else { None });
    let asks_order = options.date_order.is_some() || questions.contains(&Question::DateOrder);
    if asks_order || days.is_some() {
        widgets::section(ui, "Dates");
    }
    if asks_order {
        let orders = [
            (None, "Choose…"),
            (Some(DateOrder::DayFirst), "Day, then month"),
            (Some(DateOrder::MonthFirst), "Month, then day"),
        ];
        if let Some(order) = field::choice(ui, "Written as", options.date_order, &orders) {
            (options.date_order, options.day) = (order, None);
        }
    }
    if let Some(days) = days {
        let days = days
            .iter()
            .take(400)
            .map(|&(day, rows)| (Some(day), format!("{} ({})", day.strftime("%a %-d %b %Y"), counted(rows, "row"))));
        options.day = choose(
            ui,
            "Day to plan",
            options.day,
            [(None, if plans_all_days { "All days" } else { "Choose…" }.into())].into_iter().chain(days),
        )
        .unwrap_or(options.day);
    }
    before != (options.date_order, options.day)
}
