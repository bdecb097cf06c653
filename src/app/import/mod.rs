//! Opening the user's files. They are read in the background, and a screen asks only what they leave open.

mod draft;
mod job;
mod merge;
mod preview;
mod problems;
mod report;
mod screen;
mod sidebar;
#[cfg(test)]
mod tests;
mod words;

use std::{path::PathBuf, sync::Arc};

use egui::{Context, Event, ScrollArea, Ui};

pub(super) use self::merge::{Intent, OpenWork};
use self::{
    draft::{Draft, ReadResult},
    job::ReadingJob,
    screen::{Screen, ScreenRequest},
};
use super::{picker::Picker, source_files::SourceFile, theme::Tone, widgets};
use crate::files::{Loaded, Matchings, Options, Report, Source};

/// Most files are read sooner than this, and a dialog for them would only flash.
const QUIET_SECONDS: f64 = 0.3;

type Reading = Result<(Draft, ReadResult), Report>;

#[derive(Default)]
pub(super) struct Importer {
    /// The files being read, and when that began on egui's clock.
    reading: Option<(ReadingJob<Reading>, f64)>,
    screen: Option<Screen>,
    refusal: Option<Report>,
    /// What is to be read in the next frame.
    queued: Vec<(Input, Intent)>,
    picker: Picker,
}

/// What the files turned out to hold.
pub(super) struct Imported {
    pub loaded: Loaded,
    /// As the user gave them.
    pub paths: Vec<PathBuf>,
    pub source_files: Vec<SourceFile>,
    /// For a merge, what changes, in a few words. `loaded` is then the open scenario with those changes.
    pub merged: Option<String>,
}

impl Imported {
    fn new(draft: Draft, loaded: Loaded, merged: Option<String>) -> Self {
        Self { loaded, source_files: draft.source_files(), paths: draft.paths, merged }
    }
}

enum Input {
    Files(Vec<PathBuf>),
    Rows(Source),
}

impl Importer {
    /// Files or a folder that were chosen, dropped or named on the command line. With none, the screen starts empty.
    pub fn open(&mut self, ctx: &Context, paths: Vec<PathBuf>, intent: Intent) {
        self.queued.push((Input::Files(paths), intent));
        ctx.request_repaint();
    }

    /// Rows copied from a spreadsheet. Other text is passed over.
    pub fn paste(&mut self, ctx: &Context, text: &str) {
        if text.contains('\t') || text.trim().lines().nth(1).is_some() {
            self.queued.push((Input::Rows(Source::new("Pasted rows", text)), Intent::Paste));
            ctx.request_repaint();
        }
    }

    /// Whether it is reading or asking.
    pub fn is_open(&self) -> bool {
        self.is_busy() || self.screen.is_some() || self.refusal.is_some()
    }

    /// Whether it shows what a merge would change, which holds only while the plan stands still.
    pub fn is_merging(&self) -> bool {
        self.screen.as_ref().is_some_and(|screen| screen.draft.merging().is_some())
    }

    pub fn is_busy(&self) -> bool {
        !self.queued.is_empty() || self.reading.is_some() || self.screen.as_ref().is_some_and(Screen::is_checking)
    }

    /// To be called in every frame. `open` gives the work on screen.
    pub fn ui(&mut self, ui: &mut Ui, matchings: &mut Matchings, open: impl Fn() -> OpenWork) -> Option<Imported> {
        if self.reading.is_none() && !self.queued.is_empty() {
            let (input, intent) = self.queued.remove(0);
            self.start(ui.ctx(), input, intent, matchings, open());
        }
        if let Some(answer) = self.reading.as_ref().and_then(|(job, _)| job.answer()) {
            self.reading = None;
            match answer.and_then(|answer| answer) {
                Ok((draft, read_result)) if self.screen.is_some() || draft.needs_screen(&read_result) => {
                    self.screen = Some(Screen::new(draft, read_result));
                }
                Ok((draft, ReadResult { loaded: Some(loaded), .. })) => {
                    return Some(Imported::new(draft, loaded, None));
                }
                Ok((_, ReadResult { report, .. })) | Err(report) => self.refusal = Some(report),
            }
        }
        let request = self.screen.as_mut().and_then(|screen| screen.ui(ui, open()));
        if self.screen.is_some() && !self.picker.is_open() {
            self.take_drops_and_pastes(ui);
        }
        self.waiting_ui(ui);
        self.refusal_ui(ui);
        if let Some(paths) = self.picker.ui(ui) {
            self.open(ui.ctx(), paths, Intent::New);
        }
        match request? {
            ScreenRequest::AddFiles => self.picker.open_files(ui.ctx(), "Add tables"),
            ScreenRequest::AddRows(source) => self.queued.push((Input::Rows(source), Intent::New)),
            ScreenRequest::Cancel => *self = Self::default(),
            ScreenRequest::Import => {
                let Screen { mut draft, read_result, .. } = self.screen.take()?;
                let mut loaded = read_result.loaded?;
                draft.accept_assumptions(&mut loaded.warnings);
                matchings.remember(&draft.import, &draft.options);
                return Some(Imported::new(draft, loaded, read_result.differences.map(|it| it.summary())));
            }
            ScreenRequest::Forget => {
                let screen = self.screen.as_mut()?;
                matchings.forget(&screen.draft.import);
                screen.start_again();
            }
        }
        ui.ctx().request_repaint();
        None
    }

    fn start(&mut self, ctx: &Context, input: Input, intent: Intent, matchings: &Matchings, open: OpenWork) {
        let (earlier, matchings) = (self.screen.as_ref().map(|screen| screen.draft.clone()), matchings.clone());
        let read = move || {
            let mut options = Options::default();
            let (sources, paths) = match input {
                Input::Files(paths) => (Source::open_all(&options.take_street_maps(&paths))?, paths),
                Input::Rows(source) => (vec![source], Vec::new()),
            };
            let intent = if earlier.is_some() { Intent::New } else { intent };
            let mut draft = match earlier.filter(|draft| !draft.import.grids.is_empty()) {
                Some(mut draft) => draft.add(&sources, &matchings).map(|()| draft)?,
                None => Draft::new(sources, Arc::new(open), intent, &matchings)?,
            };
            draft.options.settings.append(&mut options.settings);
            draft.paths.extend(paths.iter().filter_map(|path| std::path::absolute(path).ok()));
            let read_result = ReadResult::of(&draft);
            Ok((draft, read_result))
        };
        self.reading = Some((ReadingJob::start(ctx, read), ctx.input(|input| input.time)));
    }

    fn take_drops_and_pastes(&mut self, ui: &Ui) {
        let dropped: Vec<_> =
            ui.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        if !dropped.is_empty() {
            self.open(ui.ctx(), dropped, Intent::New);
        }
        let pasted = |event: &Event| if let Event::Paste(text) = event { Some(text.clone()) } else { None };
        if let Some(text) =
            ui.input(|input| input.events.iter().find_map(pasted)).filter(|_| !ui.ctx().text_edit_focused())
        {
            self.paste(ui.ctx(), &text);
        }
    }

    fn waiting_ui(&mut self, ui: &Ui) {
        let Some((_, began)) = self.reading else { return };
        let quiet = began + QUIET_SECONDS - ui.input(|input| input.time);
        if quiet > 0.0 {
            return ui.ctx().request_repaint_after_secs(quiet as f32);
        }
        let mut is_cancelled = false;
        is_cancelled |= widgets::dialog(ui, "Reading…", 280.0, |ui| {
            widgets::dialog_buttons(ui, |ui| is_cancelled = ui.button("Cancel").clicked());
        });
        if is_cancelled {
            self.reading = None;
        }
    }

    fn refusal_ui(&mut self, ui: &Ui) {
        const MOST_SHOWN: usize = 100;
        let Some(report) = &self.refusal else { return };
        let mut is_read = false;
        is_read |= widgets::dialog(ui, "These files cannot be opened", 560.0, |ui| {
            ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
                for message in report.errors().take(MOST_SHOWN) {
                    widgets::notice(ui, Tone::Bad, &message.to_string());
                }
                if let more @ 1.. = report.errors().skip(MOST_SHOWN).count() {
                    widgets::caption(ui, format!("And {more} more"));
                }
            });
            widgets::caption(ui, "Your open work is as it was.");
            widgets::dialog_buttons(ui, |ui| is_read = widgets::default_button(ui, "", "Close"));
        });
        if is_read {
            self.refusal = None;
        }
    }
}
