//! Asking for a path: with the system's dialog or, where none can open, by having it typed.

use std::{
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use crossbeam_channel::TryRecvError;
use egui::{Context, Key, Ui};

use super::{host::Host, theme::Tone, waker::waker, widgets};
use crate::background::Job;

/// A system dialog that cannot open answers as if it were cancelled, only sooner than a person could.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

#[derive(Default)]
pub(crate) struct Picker {
    prompt: Option<Prompt>,
}

#[derive(Clone, PartialEq, Eq)]
enum Wanted {
    Files,
    Folder,
    /// A file to write, and a name for it.
    Target(String),
}

struct Prompt {
    title: String,
    wanted: Wanted,
    /// The system's answer and how long it took; `None` once the path has to be typed.
    system: Option<Job<(Option<Vec<PathBuf>>, Duration)>>,
    typed: String,
    problem: Option<PathProblem>,
}

#[derive(PartialEq, Eq)]
enum PathProblem {
    Missing(PathBuf),
    /// Choosing the same path again overrules this one.
    Taken(PathBuf),
}

impl Picker {
    pub fn open_files(&mut self, ctx: &Context, title: &str) {
        self.ask(ctx, title, Wanted::Files);
    }

    pub fn open_folder(&mut self, ctx: &Context, title: &str) {
        self.ask(ctx, title, Wanted::Folder);
    }

    /// A path given with no extension gets that of `name`.
    pub fn save(&mut self, ctx: &Context, title: &str, name: &str) {
        self.ask(ctx, title, Wanted::Target(name.to_owned()));
    }

    pub fn is_open(&self) -> bool {
        self.prompt.is_some()
    }

    fn ask(&mut self, ctx: &Context, title: &str, wanted: Wanted) {
        let system = Host::of(ctx).has_file_dialogs.then(|| ask_system(ctx, title, &wanted)).flatten();
        let typed = match &wanted {
            Wanted::Target(name) => std::path::absolute(name).unwrap_or_default().display().to_string(),
            Wanted::Files | Wanted::Folder => String::new(),
        };
        self.prompt = Some(Prompt { title: title.into(), wanted, system, typed, problem: None });
        ctx.request_repaint();
    }

    /// To be called in every frame. Returns the paths once they are chosen.
    pub fn ui(&mut self, ui: &Ui) -> Option<Vec<PathBuf>> {
        let prompt = self.prompt.as_mut()?;
        let (mut chosen, mut is_cancelled) = (None, false);
        match prompt.system.as_ref().map(|job| job.results().try_recv()) {
            Some(Ok((Some(paths), _))) => chosen = Some(prompt.chosen_by_system(paths)),
            Some(Ok((None, took))) if took >= QUICKEST_CANCEL => is_cancelled = true,
            Some(Err(TryRecvError::Empty)) => {
                // The work must stay as it was when the question was asked.
                is_cancelled |= widgets::dialog(ui, "Waiting for the file dialog", 360.0, |ui| {
                    ui.label(&prompt.title);
                    widgets::dialog_buttons(ui, |ui| is_cancelled = ui.button("Cancel").clicked());
                });
            }
            _ => {
                prompt.system = None;
                let title = prompt.title.clone();
                is_cancelled |= widgets::dialog(ui, &title, 520.0, |ui| (chosen, is_cancelled) = prompt.typed_ui(ui));
            }
        }
        if chosen.is_some() || is_cancelled {
            self.prompt = None;
            ui.ctx().request_repaint();
        }
        chosen
    }
}

impl Prompt {
    /// The system has asked about replacing the file as it was named, and about no other.
    fn chosen_by_system(&self, paths: Vec<PathBuf>) -> Vec<PathBuf> {
        let complete =
            |path: PathBuf| Some(self.with_extension(path.clone())).filter(|full| !full.exists()).unwrap_or(path);
        paths.into_iter().map(complete).collect()
    }

    fn with_extension(&self, path: PathBuf) -> PathBuf {
        match &self.wanted {
            Wanted::Target(name) if path.extension().is_none() => {
                path.with_extension(Path::new(name).extension().unwrap_or_default())
            }
            _ => path,
        }
    }

    /// Returns what was chosen, and whether the user gave up.
    fn typed_ui(&mut self, ui: &mut Ui) -> (Option<Vec<PathBuf>>, bool) {
        let saves = matches!(self.wanted, Wanted::Target(_));
        let what = if saves { "the file to write" } else { "a file or a folder" };
        ui.label(format!("No file dialog can open on this desktop. Type the path of {what}."));
        let field = ui.add(widgets::field::line(&mut self.typed)).accessible_name("Path");
        let mut confirms = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if confirms {
            field.request_focus();
        } else if field.gained_focus() {
            widgets::field::select_all(ui, field.id, &self.typed);
        }
        if field.changed() {
            self.problem = None;
        }
        let (verb, problem) = match &self.problem {
            Some(PathProblem::Missing(path)) => ("Open", Some(format!("There is nothing at {}", path.display()))),
            Some(PathProblem::Taken(path)) => ("Replace", Some(format!("{} exists already", path.display()))),
            None => (if saves { "Save" } else { "Open" }, None),
        };
        if let Some(problem) = problem {
            widgets::notice(ui, Tone::Warning, &problem);
        }
        let mut is_cancelled = false;
        widgets::dialog_buttons(ui, |ui| {
            confirms |= widgets::primary_button(ui, "", verb).clicked();
            is_cancelled = ui.button("Cancel").clicked();
        });
        let path = (confirms && !self.typed.trim().is_empty()).then(|| self.with_extension(typed_path(&self.typed)));
        let Some(path) = path else { return (None, is_cancelled) };
        let problem = match (saves, path.exists()) {
            (false, false) => PathProblem::Missing(path),
            (true, true) if self.problem != Some(PathProblem::Taken(path.clone())) => PathProblem::Taken(path),
            _ => return (Some(vec![path]), false),
        };
        self.problem = Some(problem);
        (None, false)
    }
}

/// A path as people paste it: perhaps in quotes, perhaps from `~`.
fn typed_path(typed: &str) -> PathBuf {
    let path = Path::new(typed.trim().trim_matches('"'));
    let from_home = path.strip_prefix("~").ok().and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    from_home.or_else(|| std::path::absolute(path).ok()).unwrap_or_else(|| path.to_owned())
}

fn ask_system(ctx: &Context, title: &str, wanted: &Wanted) -> Option<Job<(Option<Vec<PathBuf>>, Duration)>> {
    let (title, wanted) = (title.to_owned(), wanted.clone());
    let ask = move || {
        let (dialog, asked) = (rfd::FileDialog::new().set_title(title), Instant::now());
        let paths = match wanted {
            Wanted::Files => dialog.pick_files(),
            Wanted::Folder => dialog.pick_folder().map(|path| vec![path]),
            Wanted::Target(name) => dialog.set_file_name(name).save_file().map(|path| vec![path]),
        };
        (paths, asked.elapsed())
    };
    Job::start("file dialog", waker(ctx), ask).ok()
}
