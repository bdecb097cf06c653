//! The bar at the top: menus, the boards' tabs, and the tools of the board on screen.

use egui::{Button, Frame, Key, Margin, Modifiers, Panel, Popup, ThemePreference, Ui, gui_zoom};

use super::{Shell, preferences::name_of};
use crate::app::{
    command::{Command, TabCommand},
    icon,
    theme::Palette,
    widgets,
};

type Menu = (&'static str, fn(&mut Shell, &mut Ui));

const MENUS: [Menu; 4] = [
    ("File", Shell::file_menu_ui),
    ("Edit", |shell, ui| shell.tabs[shell.current].edit_menu_ui(ui, &mut shell.commands)),
    ("View", Shell::view_menu_ui),
    ("Help", Shell::help_menu_ui),
];

impl Shell {
    pub(super) fn bar_ui(&mut self, ui: &mut Ui) {
        let frame =
            Frame::new().fill(Palette::of(ui).panel).inner_margin(Margin { left: 6, right: 12, top: 7, bottom: 7 });
        Panel::top("bar").frame(frame).exact_size(42.0).show(ui, |ui| {
            ui.horizontal_centered(|ui| {
                self.menus_ui(ui);
                ui.add_space(12.0);
                let titles: Vec<_> = self.tabs.iter().map(|tab| tab.title()).collect();
                let mut chosen = self.current;
                if widgets::tabs(ui, &mut chosen, &titles) {
                    self.commands.push(Command::Board(chosen));
                }
                ui.add_space(12.0);
                self.tabs[self.current].tools_ui(ui, &mut self.commands);
            });
        });
    }

    fn menus_ui(&mut self, ui: &mut Ui) {
        let gap = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, 0.0);
        let buttons = MENUS.map(|(title, _)| ui.add(Button::new(title).frame_when_inactive(false)));
        ui.spacing_mut().item_spacing.x = gap;
        if !widgets::is_dialog_open(ui.ctx())
            && ui.input(|input| input.modifiers.is_none())
            && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::F10))
        {
            buttons[0].request_focus();
        }
        let is_open = |button| Popup::is_id_open(ui.ctx(), Popup::default_response_id(button));
        let is_browsing = buttons.iter().any(is_open) && ui.input(|input| input.pointer.is_moving());
        for (button, (_, menu_ui)) in buttons.iter().zip(MENUS) {
            if is_browsing && button.hovered() && !button.clicked() {
                Popup::open_id(ui.ctx(), Popup::default_response_id(button));
            }
            widgets::menu(button, |ui| menu_ui(self, ui));
        }
    }

    fn file_menu_ui(&mut self, ui: &mut Ui) {
        let (commands, examples) = (&mut self.commands, self.tabs[self.current].example_names());
        commands.item_ui(ui, Command::New, "New");
        commands.item_ui(ui, Command::Generate, &format!("New {}…", examples[0]));
        ui.separator();
        commands.item_ui(ui, Command::Open, "Open…");
        commands.item_ui(ui, Command::OpenFolder, "Open a folder…");
        commands.item_ui(ui, Command::Import, "Import step by step…");
        commands.item_ui(ui, TabCommand::OpenPlan, "Open a plan for this data…");
        for (at, example) in examples.iter().enumerate() {
            commands.item_ui(ui, Command::Example(at), &format!("Open the {example}"));
        }
        ui.separator();
        commands.item_ui(ui, Command::Merge, "Merge a table…");
        let files = self.tabs[self.current].files_to_reload();
        let reload =
            if let [file] = &files[..] { format!("Reload {}…", file.name()) } else { "Reload the tables…".into() };
        ui.add_enabled_ui(!files.is_empty(), |ui| commands.item_ui(ui, Command::Reload, &reload));
        ui.separator();
        commands.item_ui(ui, TabCommand::Print, "Print run sheets…");
        commands.item_ui(ui, TabCommand::Save, "Save");
        commands.item_ui(ui, TabCommand::SaveAs, "Save as…");
        commands.item_ui(ui, TabCommand::Templates, "Save empty tables to fill in…");
        if !self.preferences.recent.is_empty() {
            ui.separator();
        }
        // As many as fit under the rest.
        let room = (ui.ctx().content_rect().bottom() - ui.cursor().top() - 56.0) / 25.0;
        for (at, paths) in self.preferences.recent.iter().enumerate().take(room as usize) {
            let file = if let [path] = &paths[..] { path.file_name() } else { None };
            let name = file.map_or_else(|| name_of(paths), |name| name.to_string_lossy().into_owned());
            let places: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
            if widgets::menu_item(ui, icon::CLOCK, &name, "").on_hover_text(places.join("\n")).clicked() {
                commands.push(Command::OpenRecent(at));
            }
        }
        ui.separator();
        commands.item_ui(ui, Command::Quit, "Quit");
    }

    fn view_menu_ui(&mut self, ui: &mut Ui) {
        let ctx = ui.ctx().clone();
        let theme = ctx.options(|options| options.theme_preference);
        for (choice, name) in [
            (ThemePreference::Light, "Light"),
            (ThemePreference::Dark, "Dark"),
            (ThemePreference::System, "As the system"),
        ] {
            if widgets::menu_tick(ui, name, theme == choice) {
                ctx.set_theme(choice);
            }
        }
        ui.separator();
        let map = self.tabs[self.current].map_name();
        self.preferences.layout.menu_ui(ui, map);
        self.commands.item_ui(ui, Command::LargeMap, &format!("{map} in place of the timeline"));
        ui.separator();
        let keys = |shortcut| ctx.format_shortcut(&shortcut);
        if widgets::menu_item(ui, icon::ZOOM_IN, "Larger", &keys(gui_zoom::kb_shortcuts::ZOOM_IN)).clicked() {
            gui_zoom::zoom_in(&ctx);
        }
        if widgets::menu_item(ui, icon::ZOOM_OUT, "Smaller", &keys(gui_zoom::kb_shortcuts::ZOOM_OUT)).clicked() {
            gui_zoom::zoom_out(&ctx);
        }
        if widgets::menu_item(ui, "", "Normal size", &keys(gui_zoom::kb_shortcuts::ZOOM_RESET)).clicked() {
            ctx.set_zoom_factor(1.0);
        }
    }

    fn help_menu_ui(&mut self, ui: &mut Ui) {
        self.commands.item_ui(ui, Command::Shortcuts, "Keyboard and mouse");
        self.commands.item_ui(ui, Command::About, "About Fieldboard");
    }
}
