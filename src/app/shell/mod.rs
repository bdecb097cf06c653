//! What surrounds the boards: the menus, and the ways in and out of a project.

mod autosave;
mod bar;
mod dialogs;
mod help;
mod incoming;
mod preferences;

use std::{path::PathBuf, sync::Arc};

use autosave::Autosave;
use dialogs::{AfterAsking, Dialog};
use egui::{Context, Ui, ViewportCommand};
use preferences::Preferences;

use super::{
    command::{Command, Commands, TabCommand},
    import::{Importer, Intent},
    picker::Picker,
    tab::AnyTab,
    theme::{self, Tone},
    typing::{CommitFirst, end_typing},
    widgets,
    workspace::Environment,
};
use crate::{
    solve::{Budget, SolveError},
    travel::{Folders, Sources},
};

pub(crate) struct Setup {
    /// What to open in place of the last project or the example.
    pub inputs: Vec<PathBuf>,
    /// The folder for autosaved work.
    pub recovery: Option<PathBuf>,
    /// For prepared maps, downloaded ones and the address book.
    pub folders: Folders,
    /// Where the list of maps to download is.
    pub map_index: Option<String>,
    /// Whether bounds are worked out in the background.
    pub computes_bounds: bool,
    pub budget: Budget,
}

pub(crate) struct Shell {
    tabs: Vec<Box<dyn AnyTab>>,
    current: usize,
    preferences: Preferences,
    commands: Commands,
    importer: Importer,
    picker: Picker,
    /// What the picker's files are for.
    picking: Intent,
    /// The last project, until it is opened or something else is.
    to_reopen: Option<PathBuf>,
    dialog: Option<Dialog>,
    autosave: Autosave,
    title: String,
    /// Whether the window has been told to close, and has yet to answer.
    is_closing: bool,
    may_close: bool,
}

impl Shell {
    pub fn new(ctx: &Context, storage: Option<&dyn eframe::Storage>, setup: Setup) -> Result<Self, SolveError> {
        theme::install(ctx);
        let Setup { inputs, recovery, folders, map_index, computes_bounds, budget } = setup;
        let mut sources = Sources::keeping(folders);
        sources.map_index = map_index;
        let wake = Arc::new(super::waker::waker(ctx));
        let autosave = Autosave::new(recovery);
        let preferences = Preferences::load(storage);
        let to_reopen = preferences.last_project().filter(|_| inputs.is_empty());
        let mut shell = Self {
            tabs: super::tabs(&Environment { sources, wake, computes_bounds, budget })?,
            current: 0,
            preferences,
            picking: Intent::Either,
            to_reopen,
            commands: Commands::default(),
            importer: Importer::default(),
            picker: Picker::default(),
            dialog: autosave.abandoned().map(Dialog::Recover),
            autosave,
            title: String::new(),
            is_closing: false,
            may_close: false,
        };
        if !inputs.is_empty() {
            shell.importer.open(ctx, inputs, Intent::New);
        }
        Ok(shell)
    }

    /// Draws one frame, and then does what was asked in it.
    pub fn frame_ui(&mut self, ui: &mut Ui) {
        let ctx = ui.ctx().clone();
        ctx.add_plugin(CommitFirst::default());
        self.advance(&ctx);
        let pressed = if widgets::is_dialog_open(&ctx) { None } else { Command::pressed(&ctx) };
        self.is_closing |= ctx.input(|input| input.viewport().close_requested());
        if pressed.is_some() || self.is_closing || ctx.input(|input| !input.raw.dropped_files.is_empty()) {
            end_typing(&ctx);
        }
        self.commands.0.extend(pressed);
        self.bar_ui(ui);
        self.autosave_warning_ui(ui);
        self.tabs[self.current].ui(ui, &mut self.preferences.layout, &mut self.commands);
        if let Some(path) = self.tabs[self.current].take_saved() {
            self.preferences.remember_project(&path, &self.tabs[self.current].document().source_files);
            self.preferences.remember(vec![path]);
        }
        for command in std::mem::take(&mut self.commands.0) {
            self.execute(&ctx, command);
            ctx.request_repaint();
        }
        self.incoming_files_ui(ui);
        self.dialog_ui(ui);
        self.protect_unsaved_work(&ctx);
    }

    /// Takes in what background work has found, on every board.
    fn advance(&mut self, ctx: &Context) {
        self.open_something(ctx);
        for tab in &mut self.tabs {
            tab.poll(ctx);
        }
    }

    fn execute(&mut self, ctx: &Context, command: Command) {
        self.picking = if command == Command::Merge { Intent::Merge } else { Intent::Either };
        match command {
            Command::New => self.ask_and_open(Ok(self.tabs[self.current].blank())),
            Command::Example(at) => self.ask_and_open(self.tabs[self.current].example(at)),
            Command::Generate => self.dialog = Some(Dialog::Generate { seed: rand::random_range(1..10_000) }),
            Command::Open => self.picker.open_files(ctx, "Open a project or tables"),
            Command::OpenFolder => self.picker.open_folder(ctx, "Open a folder of tables"),
            Command::Import => self.importer.open(ctx, Vec::new(), Intent::New),
            Command::Merge => self.picker.open_files(ctx, "Merge a table"),
            Command::Reload => {
                let files = self.tabs[self.current].files_to_reload();
                if !files.is_empty() {
                    self.importer.open(ctx, files.into_iter().map(|file| file.path).collect(), Intent::Merge);
                }
            }
            Command::OpenRecent(at) => self.importer.open(ctx, self.preferences.recent[at].clone(), Intent::Either),
            Command::Quit => self.leave(ctx, AfterAsking::Quit),
            Command::Board(at) if at < self.tabs.len() => self.current = at,
            Command::Board(_) => {}
            Command::LargeMap => self.preferences.layout.toggle_large_map(),
            Command::Shortcuts => self.dialog = Some(Dialog::Shortcuts),
            Command::About => self.dialog = Some(Dialog::About),
            Command::Tab(command) => self.tabs[self.current].execute(ctx, command),
        }
    }

    /// Stands for as long as there is unsaved work that a crash would lose.
    fn autosave_warning_ui(&mut self, ui: &mut Ui) {
        let Some(cause) = self.autosave.failure().filter(|_| self.tabs.iter().any(|tab| tab.is_dirty())) else {
            return;
        };
        let text = format!("Autosave is failing, and keeps trying: {cause}.");
        if widgets::banner(ui, "autosave", Tone::Warning, &text, &["Save now"], None).is_some() {
            self.current = (0..self.tabs.len())
                .rfind(|&at| self.tabs[at].is_dirty())
                .filter(|_| !self.tabs[self.current].is_dirty())
                .unwrap_or(self.current);
            self.commands.push(TabCommand::Save);
        }
    }

    /// Autosaves, updates the title, and asks before closing with unsaved work.
    fn protect_unsaved_work(&mut self, ctx: &Context) {
        if std::mem::take(&mut self.is_closing) && !self.may_close {
            self.leave(ctx, AfterAsking::Quit);
            if !self.may_close {
                ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            }
        }
        self.autosave.update(ctx, &self.tabs);
        let tab = &self.tabs[self.current];
        let title = format!("{}{} – Fieldboard", tab.document().name, if tab.is_dirty() { " •" } else { "" });
        if title != self.title {
            self.title.clone_from(&title);
            ctx.send_viewport_cmd(ViewportCommand::Title(title));
        }
    }
}

/// For tests and benchmarks.
#[cfg(any(test, feature = "benchmarks"))]
impl Shell {
    /// Opens `project` on its board, whatever is there.
    pub fn open(&mut self, project: crate::files::AnyProject) {
        self.current = self.tabs.iter().position(|tab| tab.takes(&project)).unwrap_or(self.current);
        self.tabs[self.current].open(super::tab::OpenRequest::new(project, "Made up", super::tab::Origin::Files));
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.importer.is_busy() && self.dialog.is_none() || self.tabs.iter().any(|tab| tab.is_busy())
    }

    #[cfg(test)]
    pub fn is_importing(&self) -> bool {
        self.importer.is_open()
    }

    #[cfg(feature = "benchmarks")]
    pub fn is_dragging(&self) -> bool {
        self.tabs[self.current].is_dragging()
    }

    #[cfg(test)]
    pub(super) fn tabs(&mut self) -> (&mut [Box<dyn AnyTab>], &mut usize) {
        (&mut self.tabs, &mut self.current)
    }

    #[cfg(test)]
    pub(super) fn tab(&self) -> &dyn AnyTab {
        &*self.tabs[self.current]
    }
}

impl eframe::App for Shell {
    /// A window that is out of sight is not drawn, but its searches go on and it may be told to close.
    fn logic(&mut self, ctx: &Context, _frame: &mut eframe::Frame) {
        if ctx.input(|input| input.viewport().visible()) == Some(false) {
            self.advance(ctx);
            self.is_closing |= ctx.input(|input| input.viewport().close_requested());
            if self.is_closing && !self.may_close && ctx.text_edit_focused() {
                // Only a frame that is drawn can commit what was typed.
                ctx.send_viewport_cmd(ViewportCommand::CancelClose);
                ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
                ctx.send_viewport_cmd(ViewportCommand::Focus);
            } else {
                self.protect_unsaved_work(ctx);
            }
        }
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut eframe::Frame) {
        self.frame_ui(ui);
        // Left to eframe's own pace, the last project would be forgotten by a crash soon after it was saved.
        if let Some(storage) = frame.storage_mut().filter(|_| std::mem::take(&mut self.preferences.has_changed)) {
            self.preferences.save(storage);
            storage.flush();
        }
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.preferences.save(storage);
    }

    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        if self.may_close {
            self.autosave.discard();
        }
    }

    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.panel_fill.to_normalized_gamma_f32()
    }
}
