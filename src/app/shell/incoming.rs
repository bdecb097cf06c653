//! Files that are chosen, dropped or pasted, on their way to being opened or merged.

use egui::{Context, Event, Ui};

use super::{
    Shell,
    dialogs::{AfterAsking, Dialog},
    help, preferences,
};
use crate::{
    app::{
        import::{Imported, Intent},
        tab::{OpenRequest, Origin},
        theme::Tone,
        view::is_keyboard_taken,
        widgets,
    },
    files::Loaded,
};

impl Shell {
    /// Gives a board that has nothing yet the last project, at the start, or else its example.
    pub(super) fn open_something(&mut self, ctx: &Context) {
        let tab = &mut self.tabs[self.current];
        if tab.document().origin != Origin::Unopened {
            self.to_reopen = None;
        } else if self.importer.is_open() || (self.to_reopen.is_some() && self.dialog.is_some()) {
            // What is being read, or work from a crash, comes first.
        } else if let Some(path) = self.to_reopen.take() {
            self.importer.open(ctx, vec![path], Intent::New);
        } else {
            match tab.example(0) {
                Ok(example) => tab.open(example),
                Err(cause) => tab.say(Tone::Bad, cause),
            }
        }
    }

    pub(super) fn incoming_files_ui(&mut self, ui: &mut Ui) {
        let ctx = ui.ctx().clone();
        let is_free = !self.importer.is_open() && self.dialog.is_none() && !widgets::is_dialog_open(&ctx);
        let dropped: Vec<_> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        let chosen = self.picker.ui(ui).map(|paths| (paths, self.picking));
        if let Some((paths, intent)) = chosen.or((is_free && !dropped.is_empty()).then_some((dropped, Intent::Either)))
            && !matches!(paths.as_slice(), [path] if self.tabs[self.current].take_file(path))
        {
            self.importer.open(&ctx, paths, intent);
        }
        let pasted = |event: &Event| if let Event::Paste(text) = event { Some(text.clone()) } else { None };
        if let Some(text) = ctx.input(|input| input.events.iter().find_map(pasted))
            && is_free
            && !is_keyboard_taken(ui)
        {
            self.importer.paste(&ctx, &text);
        }
        if is_free && ctx.input(|input| !input.raw.hovered_files.is_empty()) {
            help::drop_here_ui(ui);
        }
        if self.importer.is_merging() {
            self.tabs[self.current].halt();
        }
        // Work from a crash is offered back before anything can take its place.
        if self.dialog.is_none()
            && let Some(imported) =
                self.importer.ui(ui, &mut self.preferences.matchings, || self.tabs[self.current].open_work())
        {
            self.take_imported(imported);
            self.preferences.has_changed = true;
            ctx.request_repaint();
        }
    }

    fn take_imported(&mut self, imported: Imported) {
        if imported.merged.is_some() {
            self.current = self.tabs.iter().position(|tab| tab.takes(&imported.loaded.project)).unwrap_or(self.current);
            return self.tabs[self.current].merge(imported);
        }
        let Imported { loaded: Loaded { project, warnings, path, names_goal }, paths, source_files, .. } = imported;
        let request = OpenRequest {
            name: preferences::name_of(&paths),
            origin: Origin::Files,
            reading: warnings.reading(ToString::to_string),
            warnings: warnings.messages.iter().map(ToString::to_string).collect(),
            source_files: path.as_ref().map_or(source_files, |path| self.preferences.source_files_of(path)),
            is_unsaved: path.is_none(),
            project,
            path,
            names_goal,
        };
        self.preferences.remember(paths);
        self.ask_and_open(Ok(request));
    }

    /// Opens a project on its board, once any unsaved work there has been asked about.
    pub(super) fn ask_and_open(&mut self, request: Result<OpenRequest, String>) {
        let request = request.and_then(|request| {
            let board = self.tabs.iter().position(|tab| tab.takes(&request.project));
            board.map(|board| (board, request)).ok_or_else(|| "The window has no board for these files".into())
        });
        match request {
            Ok((board, request)) => {
                self.current = board;
                if self.tabs[board].is_dirty() {
                    self.dialog =
                        Some(Dialog::Unsaved { then: AfterAsking::Open(Box::new(request)), is_saving: false });
                } else {
                    self.open_now(request);
                }
            }
            Err(cause) => self.tabs[self.current].say(Tone::Bad, cause),
        }
    }

    pub(super) fn open_now(&mut self, request: OpenRequest) {
        if let Some(path) = &request.path {
            self.preferences.remember_project(path, &request.source_files);
        }
        self.tabs[self.current].open(request);
    }
}
