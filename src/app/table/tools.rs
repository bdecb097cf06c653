//! What stands around a table's cells: the filter, the buttons, the menus and the line at the foot.

use egui::{
    Button, Frame, Key, KeyboardShortcut, Label, Margin, Modifiers, Panel, ScrollArea, Sides, Ui, ViewportCommand,
};

use super::{TableView, columns::title_of, cursor::Place};
use crate::{
    app::{
        icon,
        theme::{Palette, Type},
        view::Scene,
        widgets::{self, counted},
    },
    files::{BoardFiles, report::quoted, rows::ColumnKey},
};

fn with_ctrl(ui: &Ui, key: Key) -> String {
    ui.ctx().format_shortcut(&KeyboardShortcut::new(Modifiers::COMMAND, key))
}

impl<B: BoardFiles> TableView<B> {
    pub(super) fn arrange(&mut self, scene: &Scene<'_, B>) {
        self.order.arrange(self.rows, &scene.data, &self.given, &self.columns);
    }

    pub(super) fn toggle_column(&mut self, ui: &Ui, scene: &Scene<'_, B>, key: &ColumnKey) {
        self.columns.toggle(ui, self.rows, &scene.data, key);
        self.cursor.keep_within(self.columns.shown.len());
        self.order.forget_texts();
        if let Some(column) = self.columns.position(key) {
            self.cursor.go_to_column(column);
        }
    }

    pub(super) fn toolbar_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, B>) {
        let frame = Frame::new().fill(Palette::of(ui).surface).inner_margin(Margin::symmetric(10, 6));
        Panel::top("table tools").frame(frame).exact_size(37.0).show(ui, |ui| {
            ui.horizontal(|ui| {
                let before = self.order.query.clone();
                ui.allocate_ui(egui::vec2(190.0, 24.0), |ui| {
                    widgets::search_box(ui, &mut self.order.query, "Filter the rows")
                });
                if self.order.query != before {
                    self.arrange(scene);
                }
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    self.buttons_ui(ui, scene);
                    ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| self.required_ui(ui, scene));
                });
            });
        });
    }

    /// Added from the right.
    fn buttons_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, B>) {
        widgets::menu(&widgets::menu_button(ui, "", "Columns"), |ui| {
            ScrollArea::vertical().max_height(420.0).show(ui, |ui| {
                for key in self.columns.all.clone().iter().skip(1) {
                    if widgets::menu_tick(ui, &title_of(key), self.columns.is_shown(key)) {
                        self.toggle_column(ui, scene, key);
                    }
                }
            });
        });
        let has_selection = self.order.shown.iter().any(|&row| self.cursor.has_row(row));
        ui.add_enabled_ui(has_selection, |ui| {
            widgets::menu(&widgets::menu_button(ui, "", "Selected"), |ui| self.cell_menu_ui(ui, scene));
        });
        if widgets::button(ui, icon::ADD, "Add a row").clicked() {
            self.add_row(scene);
        }
    }

    /// A button for each cell that the rows must have, which lifts that filter.
    fn required_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, B>) {
        let before = self.order.required.len();
        self.order.required.retain(|(column, text)| {
            let words = format!("{}: {}", title_of(column), if text.is_empty() { "empty" } else { text });
            let button = Button::new(widgets::with_icon(icon::CLOSE, &words)).selected(true).truncate();
            !ui.add(button).accessible_name(format!("Lift the filter {words}")).clicked()
        });
        if self.order.required.len() != before {
            self.arrange(scene);
        }
    }

    /// What can be done with one column of the selected rows.
    pub(super) fn column_menu_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, B>, column: usize) {
        let (rows, title) = (self.selected_rows(), self.columns.shown[column].title.to_lowercase());
        if column > 0 && rows.len() > 1 {
            let text = format!("Set {title} in {}", counted(rows.len(), "row"));
            if widgets::menu_item(ui, icon::EDIT, &text, "").clicked() {
                let active = self.cursor.active().map(|active| active.row).filter(|row| rows.contains(row));
                self.cursor.select(rows.iter().copied(), Place { row: active.unwrap_or(rows[0]), column });
                self.start_typing(ui, &scene.data, false);
            }
        }
    }

    pub(super) fn cell_menu_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, B>) {
        let (count, ctx) = (self.selected_rows().len(), ui.ctx().clone());
        let Some(Place { row, column }) = self.cursor.active().filter(|_| count > 0) else { return ui.close() };
        self.column_menu_ui(ui, scene, column);
        let mut is_used = false;
        let mut item = |ui: &mut Ui, icon, text: &str, key: Option<Key>| {
            let shortcut = key.map(|key| with_ctrl(ui, key)).unwrap_or_default();
            let is_chosen = widgets::menu_item(ui, icon, text, &shortcut).clicked();
            is_used |= is_chosen;
            is_chosen
        };
        if item(ui, icon::DOWN, "Fill down", Some(Key::D)) {
            self.fill_down(scene);
        }
        ui.separator();
        for (has_headings, text, key) in [(false, "Copy", Some(Key::C)), (true, "Copy with headings", None)] {
            if item(ui, icon::COPY, text, key) {
                self.copy(&ctx, &scene.data, has_headings);
            }
        }
        if item(ui, "", "Paste", Some(Key::V)) {
            ctx.send_viewport_cmd(ViewportCommand::RequestPaste);
        }
        ui.separator();
        let key = self.columns.shown[column].key.clone();
        if item(ui, icon::FILTER, &format!("Show only rows with this {}", title_of(&key).to_lowercase()), None) {
            self.order.required.retain(|(other, _)| *other != key);
            self.order.required.push((key.clone(), self.rows.text(&scene.data, row, &key)));
            self.arrange(scene);
        }
        if item(ui, icon::DELETE, &format!("Delete {}", counted(count, "row")), None) {
            self.delete_rows(scene);
        }
        if is_used {
            self.focus(&ctx);
        }
    }

    /// How many rows there are, and what there is to say of the active cell.
    pub(super) fn status_ui(&mut self, ui: &mut Ui, scene: &Scene<'_, B>) {
        let palette = Palette::of(ui);
        let (shown, all, selected) = (self.order.shown.len(), self.given.len(), self.selected_rows().len());
        let rows = if shown < all { format!("{shown} of {}", counted(all, "row")) } else { counted(all, "row") };
        let rows = if selected > 1 { format!("{rows}, {selected} selected") } else { rows };
        let active = self.cursor.active().filter(|_| selected > 0).map(|it| (it, &self.columns.shown[it.column]));
        let (note, colour) = match active.map(|(place, column)| (place, column, self.bad.get(place.row, &column.key))) {
            Some((.., Some(bad))) if bad.kept.is_empty() => (format!("{}.", bad.reason), palette.bad),
            Some((.., Some(bad))) => (format!("{}. {} stands meanwhile.", bad.reason, quoted(&bad.kept)), palette.bad),
            Some((place, column, _)) if selected > 1 && place.column > 0 => {
                (format!("Typing sets {} in all of them.", column.title.to_lowercase()), palette.weak)
            }
            Some((place, ..)) => (self.text(&scene.data, place.row, place.column).replace('\n', " "), palette.text),
            None => Default::default(),
        };
        let refused = self.bad.count();
        let words_ui = |ui: &mut Ui| {
            ui.label(Type::Caption.text(rows).color(palette.weak));
            ui.add_space(8.0);
            if !note.is_empty() {
                ui.add(Label::new(Type::Caption.text(note).color(colour)).truncate());
            }
        };
        let refused_ui = |ui: &mut Ui| {
            let link = |ui: &mut Ui, text: String, colour, about| {
                let button = Button::new(Type::Label.text(text).color(colour)).frame(false).small();
                refused > 0 && ui.add(button).on_hover_text(about).clicked()
            };
            let drops = link(ui, "Drop them".into(), palette.weak, "Give these cells their values back");
            (link(ui, format!("{} not taken", counted(refused, "cell")), palette.bad, "Go to the next"), drops)
        };
        let frame = Frame::new().fill(palette.panel).inner_margin(Margin::symmetric(10, 2));
        let line_ui = |ui: &mut Ui| Sides::new().height(18.0).shrink_left().show(ui, words_ui, refused_ui).1;
        let (goes, drops) = Panel::bottom("table status").frame(frame).exact_size(23.0).show(ui, line_ui).inner;
        if drops {
            self.bad.0.clear();
        } else if goes {
            self.go_to_next_refused(ui, scene);
        }
    }

    fn go_to_next_refused(&mut self, ui: &Ui, scene: &Scene<'_, B>) {
        let all: Vec<_> = self
            .bad
            .0
            .iter()
            .flat_map(|(&row, cells)| cells.iter().map(move |bad| (row, bad.column.clone())))
            .collect();
        let active = self.cursor.active().map(|active| (active.row, self.columns.shown[active.column].key.clone()));
        let next = all.iter().position(|cell| Some(cell) == active.as_ref()).map_or(0, |at| (at + 1) % all.len());
        let Some((row, key)) = all.get(next) else { return };
        if !self.columns.is_shown(key) {
            self.toggle_column(ui, scene, key);
        }
        if self.order.line_of(*row).is_none() {
            (self.order.query, self.order.required) = Default::default();
            self.arrange(scene);
        }
        self.cursor.go_to(Place { row: *row, column: self.columns.position(key).unwrap_or_default() });
        self.focus(ui.ctx());
    }
}
