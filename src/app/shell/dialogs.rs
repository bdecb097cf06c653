//! The shell's questions: about unsaved work, work from a crash, and a new example.

use egui::{Context, Ui, ViewportCommand};

use super::{Shell, autosave::Abandoned, help};
use crate::app::{
    command::TabCommand,
    tab::OpenRequest,
    theme::Tone,
    widgets::{self, field},
};

pub(super) enum Dialog {
    /// The board on screen has work that `then` would lose.
    Unsaved {
        then: AfterAsking,
        is_saving: bool,
    },
    Recover(Abandoned),
    Generate {
        seed: u32,
    },
    Shortcuts,
    About,
}

pub(super) enum AfterAsking {
    Open(Box<OpenRequest>),
    Quit,
    /// Quitting, once the boards up to and including this one have been asked about.
    QuitAfter(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Answer {
    Yes,
    No,
    Cancel,
}

/// A question with a main answer, perhaps a second one, and a way out.
fn question(ui: &Ui, title: &str, [yes, no, cancel]: [&str; 3], contents: impl FnOnce(&mut Ui)) -> Option<Answer> {
    let mut answer = None;
    let is_dismissed = widgets::dialog(ui, title, 420.0, |ui| {
        contents(ui);
        widgets::dialog_buttons(ui, |ui| {
            answer = widgets::default_button(ui, "", yes).then_some(Answer::Yes);
            for (text, meaning) in [(no, Answer::No), (cancel, Answer::Cancel)] {
                if !text.is_empty() && ui.button(text).clicked() {
                    answer = Some(meaning);
                }
            }
        });
    });
    answer.or(is_dismissed.then_some(Answer::Cancel))
}

impl Shell {
    pub(super) fn leave(&mut self, ctx: &Context, leaving: AfterAsking) {
        let asked = match leaving {
            AfterAsking::Open(request) => return self.open_now(*request),
            AfterAsking::Quit => 0,
            AfterAsking::QuitAfter(board) => board + 1,
        };
        if let Some(board) = (asked..self.tabs.len()).find(|&board| self.tabs[board].is_dirty()) {
            self.current = board;
            self.dialog = Some(Dialog::Unsaved { then: AfterAsking::QuitAfter(board), is_saving: false });
            ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
        } else {
            self.may_close = true;
            ctx.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    pub(super) fn dialog_ui(&mut self, ui: &Ui) {
        let Some(dialog) = self.dialog.take() else { return };
        let kind = std::mem::discriminant(&dialog);
        match dialog {
            Dialog::Unsaved { then, is_saving } => self.unsaved_ui(ui, then, is_saving),
            Dialog::Recover(abandoned) => self.recover_ui(ui, abandoned),
            Dialog::Generate { seed } => self.generate_ui(ui, seed),
            Dialog::Shortcuts => self.dialog = (!help::shortcuts_ui(ui)).then_some(dialog),
            Dialog::About => self.dialog = (!help::about_ui(ui)).then_some(dialog),
        }
        if self.dialog.as_ref().map(std::mem::discriminant) != Some(kind) {
            ui.ctx().request_repaint();
        }
    }

    fn unsaved_ui(&mut self, ui: &Ui, then: AfterAsking, is_saving: bool) {
        let tab = &mut self.tabs[self.current];
        if is_saving {
            // A save that was cancelled or failed leaves everything as it is.
            if tab.is_choosing_file() {
                self.dialog = Some(Dialog::Unsaved { then, is_saving });
            } else if !tab.is_dirty() {
                self.leave(ui.ctx(), then);
            }
            return;
        }
        let text = format!("“{}” has changes that are not saved.", tab.document().name);
        match question(ui, "Save your changes?", ["Save", "Don't save", "Cancel"], |ui| _ = ui.label(text)) {
            Some(Answer::Yes) => {
                tab.halt();
                tab.execute(ui.ctx(), TabCommand::Save);
                self.dialog = Some(Dialog::Unsaved { then, is_saving: true });
                ui.ctx().request_repaint();
            }
            Some(Answer::No) => self.leave(ui.ctx(), then),
            Some(Answer::Cancel) => {}
            None => self.dialog = Some(Dialog::Unsaved { then, is_saving }),
        }
    }

    fn recover_ui(&mut self, ui: &Ui, abandoned: Abandoned) {
        let text = format!("Fieldboard closed before {} could be saved. A copy was kept.", abandoned.describe());
        match question(ui, "Restore your work?", ["Restore", "Discard", "Ask next time"], |ui| _ = ui.label(text)) {
            Some(Answer::Yes) => {
                self.to_reopen = None;
                for request in self.autosave.restore(abandoned) {
                    self.ask_and_open(request);
                }
            }
            Some(Answer::No) => {
                abandoned.discard();
                self.dialog = self.autosave.abandoned().map(Dialog::Recover);
            }
            Some(Answer::Cancel) => {}
            None => self.dialog = Some(Dialog::Recover(abandoned)),
        }
    }

    fn generate_ui(&mut self, ui: &Ui, mut seed: u32) {
        let tab = &mut self.tabs[self.current];
        let answer = question(ui, &format!("New {}", tab.example_names()[0]), ["Create", "", "Cancel"], |ui| {
            widgets::caption(ui, "Made-up data to try things on. The same choices and seed give the same data.");
            tab.recipe_ui(ui);
            seed = field::parsed(ui, "Seed", &seed.to_string(), |cell| cell.count_in(0..=u32::MAX)).unwrap_or(seed);
        });
        match answer {
            Some(Answer::Yes) => match tab.generate(seed.into()) {
                Ok(request) => self.ask_and_open(Ok(request)),
                Err(cause) => tab.say(Tone::Bad, cause),
            },
            Some(_) => {}
            None => self.dialog = Some(Dialog::Generate { seed }),
        }
    }
}
