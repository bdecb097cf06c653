//! A board's part of the top bar: Optimise, undo, scenarios and export.

use egui::{Align, Label, Layout, Ui};

use super::Tab;
use crate::{
    app::{
        command::{Command, Commands, TabCommand},
        icon,
        table::TableView,
        theme::{Palette, Type},
        view::View,
        widgets,
    },
    files::{BoardFiles, Dialect, exports},
};

/// The most letters of a scenario's name that a button or a menu shows.
const NAME_LENGTH: usize = 24;

pub(super) fn shortened(name: &str) -> String {
    match name.char_indices().nth(NAME_LENGTH) {
        Some((at, _)) => format!("{}…", &name[..at]),
        None => name.to_owned(),
    }
}

impl<V: View> Tab<V> {
    pub(super) fn toolbar_ui(&mut self, ui: &mut Ui, commands: &mut Commands) {
        let (icon, text, about) = if self.workspace.is_searching() {
            (icon::STOP, "Stop", "Stop, and keep the best plan so far")
        } else {
            (icon::PLAY, "Optimise", "Improve the plan on screen, keeping its pins")
        };
        let button = ui.scope(|ui| {
            ui.spacing_mut().interact_size = egui::vec2(100.0, 26.0);
            widgets::primary_button(ui, icon, text)
        });
        let shortcut = Command::from(TabCommand::Optimise).shortcut(ui.ctx());
        if button.inner.on_hover_text(format!("{about} ({shortcut})")).clicked() {
            commands.push(TabCommand::Optimise);
        }
        if widgets::icon_button(ui, icon::ADVANCED, "Advanced").clicked() {
            commands.push(TabCommand::Advanced);
        }
        ui.add_space(8.0);
        for (command, icon, label) in self.history_steps() {
            let name = if command == TabCommand::Undo { "Undo" } else { "Redo" };
            let button = ui.add_enabled_ui(label.is_some(), |ui| widgets::icon_button(ui, icon, name)).inner;
            if button.on_hover_text(label.unwrap_or_default()).clicked() {
                commands.push(command);
            }
        }
        ui.add_space(8.0);
        let titles: Vec<_> = self.tables.iter().map(TableView::title).collect();
        let titles: Vec<_> = ["Timeline"].into_iter().chain(titles.iter().map(String::as_str)).collect();
        let mut centre = self.panels.centre;
        if widgets::tabs(ui, &mut centre, &titles) {
            commands.push(TabCommand::Centre(centre));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            widgets::menu(&widgets::menu_button(ui, icon::EXPORT, "Export"), |ui| self.export_menu_ui(ui, commands));
            let project = self.workspace.snapshot();
            let name =
                if project.scenarios.len() > 1 { shortened(&project.scenario().name) } else { "Scenario".into() };
            let button = widgets::menu_button(ui, icon::SCENARIO, &name).accessible_name("Scenario");
            widgets::menu(&button, |ui| self.scenario_menu_ui(ui, commands));
            ui.add_space(8.0);
            let state = match () {
                () if self.writing.is_busy() => " · exporting…",
                () if self.workspace.is_dirty() => " · not saved",
                () => "",
            };
            let name = Type::Body.text(format!("{}{state}", self.document.name)).color(Palette::of(ui).weak);
            ui.add(Label::new(name).truncate());
        });
    }

    fn history_steps(&self) -> [(TabCommand, &'static str, Option<String>); 2] {
        let history = self.workspace.history();
        [
            (TabCommand::Undo, icon::UNDO, history.undo_label().map(str::to_owned)),
            (TabCommand::Redo, icon::REDO, history.redo_label().map(str::to_owned)),
        ]
    }

    /// What the Edit menu has on every board.
    pub(super) fn history_menu_ui(&self, ui: &mut Ui, commands: &mut Commands) {
        for ((command, _, label), verb) in self.history_steps().into_iter().zip(["Undo", "Redo"]) {
            let text = label.as_ref().map_or_else(|| verb.to_owned(), |label| format!("{verb}: {label}"));
            ui.add_enabled_ui(label.is_some(), |ui| commands.item_ui(ui, command, &text));
        }
        ui.separator();
        commands.item_ui(ui, TabCommand::Advanced, "Methods and limits…");
        commands.item_ui(ui, TabCommand::CompareMethods, "Compare methods…");
        ui.separator();
    }

    fn export_menu_ui(&mut self, ui: &mut Ui, commands: &mut Commands) {
        for (at, export) in exports::<V::Board>().iter().enumerate() {
            if V::Board::offers(&self.workspace.state().data, export.label) {
                commands.item_ui(ui, TabCommand::Export(at), &format!("{}…", export.label));
            }
        }
        ui.separator();
        if let Some(date) = self.one_of_several_dates() {
            let words = format!("Only {}", date.strftime("%a %-d %b"));
            self.exports_one_date ^= widgets::menu_tick(ui, &words, self.exports_one_date);
        }
        let has_semicolons = self.dialect() == Dialect::Semicolon;
        if widgets::menu_tick(ui, "CSV with semicolons and decimal commas", has_semicolons) {
            self.dialect = Some(if has_semicolons { Dialect::Comma } else { Dialect::Semicolon });
        }
    }

    fn scenario_menu_ui(&mut self, ui: &mut Ui, commands: &mut Commands) {
        let project = self.workspace.snapshot();
        let names: Vec<_> = project.scenarios.iter().map(|scenario| shortened(&scenario.name)).collect();
        let current = project.current;
        for (at, name) in names.iter().enumerate() {
            if widgets::menu_tick(ui, name, at == current) {
                self.workspace.switch_to(at);
            }
        }
        ui.separator();
        commands.item_ui(ui, TabCommand::NewScenario, "Copy as a new scenario…");
        commands.item_ui(ui, TabCommand::RenameScenario, "Rename…");
        if current > 0 {
            if widgets::menu_item(ui, icon::ARROW, &format!("Adopt as {}", names[0]), "").clicked() {
                self.workspace.adopt_scenario();
            }
            if widgets::menu_item(ui, icon::DELETE, "Delete this scenario", "").clicked() {
                self.workspace.delete_scenario();
            }
        }
        if names.len() > 1 {
            ui.separator();
        }
        for (at, name) in names.iter().enumerate().filter(|&(at, _)| at != current) {
            if widgets::menu_item(ui, icon::COMPARE, &format!("Compare with {name}"), "").clicked() {
                self.workspace.compare_with(Some(at));
            }
        }
    }

    /// Returns whether the dialog stays open.
    pub(super) fn scenario_name_ui(&mut self, ui: &Ui, name: &mut String, is_new: bool) -> bool {
        let (title, verb) = if is_new { ("New scenario", "Create") } else { ("Rename scenario", "Rename") };
        let (mut confirms, mut cancels) = (false, false);
        cancels |= widgets::dialog(ui, title, 380.0, |ui| {
            if is_new {
                widgets::caption(
                    ui,
                    "A copy of the data and the plan, to try an idea on. The original stays as it is.",
                );
            }
            let field = ui.add(widgets::field::line(name)).accessible_name("Scenario name");
            if field.gained_focus() {
                widgets::field::select_all(ui, field.id, name);
            }
            widgets::dialog_buttons(ui, |ui| {
                confirms = widgets::default_button(ui, "", verb);
                cancels = ui.button("Cancel").clicked();
            });
        });
        match name.trim() {
            name if !confirms || name.is_empty() => return !cancels,
            name if is_new => self.workspace.add_scenario(name),
            name => self.workspace.rename_scenario(name),
        }
        false
    }
}
