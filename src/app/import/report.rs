//! The reading report: what was read and assumed, and each doubt with its answers.

use egui::{Button, Frame, Label, Margin, Ui};

use super::{
    Draft, ReadResult,
    words::{is_asked, tone_of},
};
use crate::{
    app::{
        icon,
        theme::{Palette, Tone, Type},
        widgets::{self, field, in_words},
    },
    files::{
        Message, Table,
        doubt::{Action, Doubt},
        report::{capitalised, counted, quoted},
    },
};

/// A doubt on show. It stays once it is answered, so that the answer can be changed.
struct ShownDoubt {
    message: Message,
    doubt: Doubt,
    /// Whether it is only an assumption, which needs no answer.
    is_note: bool,
    answer: Option<Action>,
}

impl ShownDoubt {
    fn is_about(&self, doubt: &Doubt) -> bool {
        (self.doubt.table, &self.doubt.subject) == (doubt.table, &doubt.subject)
    }
}

#[derive(Default)]
pub(super) struct ReportView {
    asked: Vec<ShownDoubt>,
    /// The draft before any of those answers.
    unanswered: Option<Draft>,
}

impl ReportView {
    /// Shows the doubts of a new reading beside those that have been answered.
    pub fn update(&mut self, read_result: &ReadResult) {
        let report = &read_result.report;
        let mut optimality = Vec::new();
        for (message, is_note) in
            report.messages.iter().map(|message| (message, false)).chain(report.notes.iter().map(|note| (note, true)))
        {
            let Some(doubt) = message.doubt.as_deref().filter(|_| is_asked(message)) else { continue };
            let new = ShownDoubt { message: message.clone(), doubt: doubt.clone(), is_note, answer: None };
            // Each keeps its place, so that no button moves under the pointer.
            match self.asked.iter_mut().find(|asked| asked.is_about(doubt)) {
                Some(asked) if asked.answer.is_some() => {}
                Some(asked) => *asked = new,
                None => self.asked.push(new),
            }
            optimality.push(doubt);
        }
        self.asked.retain(|asked| asked.answer.is_some() || optimality.iter().any(|doubt| asked.is_about(doubt)));
    }

    /// Lets the answers so far stand, since the draft has been changed in other ways.
    pub fn settle(&mut self) {
        self.asked.retain(|asked| asked.answer.is_none());
        self.unanswered = None;
    }

    /// Returns whether the draft changed. `problems_ui` goes between the doubts and the assumptions.
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        draft: &mut Draft,
        read_result: &ReadResult,
        mut problems_ui: impl FnMut(&mut Ui),
    ) -> bool {
        for table in draft.import.tables.all.iter().filter(|table| table.spec.name != "settings") {
            table_ui(ui, table, read_result);
        }
        let mut given = None;
        for is_note in [false, true] {
            if is_note {
                problems_ui(ui);
            }
            let plain = read_result.report.notes.iter().filter(|note| is_note && !is_asked(note));
            if self.asked.iter().any(|asked| asked.is_note == is_note) || plain.clone().next().is_some() {
                widgets::section(ui, if is_note { "Assumed" } else { "To check" });
            }
            for (at, asked) in self.asked.iter().enumerate().filter(|(_, asked)| asked.is_note == is_note) {
                let answer = ui.push_id((asked.doubt.table, &asked.doubt.subject), |ui| doubt_ui(ui, asked)).inner;
                given = answer.map(|answer| (at, answer)).or(given.take());
            }
            for note in plain {
                widgets::caption(ui, note.to_string());
            }
        }
        let Some((at, answer)) = given else { return false };
        self.asked[at].answer = Some(answer);
        *draft = self.unanswered.get_or_insert_with(|| draft.clone()).clone();
        for (doubt, answer) in self.asked.iter().filter_map(|asked| Some((&asked.doubt, asked.answer.as_ref()?))) {
            draft.import.answer(doubt.table, answer, &mut draft.options);
        }
        true
    }
}

fn table_ui(ui: &mut Ui, table: &Table, read_result: &ReadResult) {
    let read = read_result.report.summaries.iter().find(|summary| summary.source == table.grid.name);
    let summary = read.cloned().unwrap_or_else(|| table.summary());
    let count =
        if read.is_some() { summary.count() } else { format!("{} of {}", counted(summary.rows, "row"), summary.table) };
    ui.horizontal_wrapped(|ui| {
        ui.label(Type::Strong.text(widgets::with_icon(icon::TABLE, &table.grid.name)));
        ui.label(count);
    });
    Frame::new().inner_margin(Margin { left: 20, ..Margin::ZERO }).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for line in summary.details() {
            widgets::caption(ui, capitalised(&line));
        }
    });
}

/// Returns the answer that was given in this frame.
fn doubt_ui(ui: &mut Ui, ShownDoubt { message, doubt, is_note, answer }: &ShownDoubt) -> Option<Action> {
    let (palette, mut given) = (Palette::of(ui), None);
    let tone = match answer {
        Some(_) => Tone::Good,
        None if *is_note => Tone::Plain,
        None => tone_of(message.severity),
    };
    // The window has buttons for the remedies that follow the cause.
    let cause = ["; match ", "; expected a file"]
        .iter()
        .fold(&*message.text, |text, remedy| text.split(remedy).next().unwrap_or(text));
    let text = match (&message.at.column, &*message.at.source) {
        (Some(column), _) if message.at.row.is_none() => format!("The column {} {cause}", quoted(column)),
        (Some(column), _) => format!("In the column {}, {cause}", quoted(column)),
        (None, "") => capitalised(cause),
        (None, source) => format!("{source}: {cause}"),
    };
    widgets::card(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.colored_label(palette.tone(tone), tone.icon());
            ui.vertical(|ui| {
                ui.add(Label::new(text).wrap());
                if !doubt.samples.is_empty() {
                    widgets::caption(
                        ui,
                        format!(
                            "Such as {}",
                            doubt.samples.iter().map(|cell| quoted(cell)).collect::<Vec<_>>().join(", ")
                        ),
                    );
                }
                ui.horizontal_wrapped(|ui| given = answers_ui(ui, doubt, answer.as_ref()));
            });
        });
    });
    given
}

fn answers_ui(ui: &mut Ui, doubt: &Doubt, answer: Option<&Action>) -> Option<Action> {
    let optimality = answer.or(doubt.answers.first().filter(|_| doubt.is_assumed).map(|first| &first.action));
    let mut given = None;
    for offer in &doubt.answers {
        let is_standing = optimality == Some(&offer.action);
        let words = widgets::with_icon(if is_standing { icon::CHECK } else { "" }, &offer.label);
        if ui.add(Button::new(words).selected(is_standing)).accessible_name(&offer.label).clicked() {
            given = Some(offer.action.clone());
        }
    }
    let id = ui.scope_id().with("typed");
    let mut typed: String =
        ui.data(|data| data.get_temp(id)).filter(|_| given.is_none() && answer.is_some()).unwrap_or_default();
    let last = doubt.answers.last().map(|last| &last.action);
    let name = match last {
        Some(Action::Default { field, .. }) if *field != "coordinates" => {
            format!("Another {}", in_words(field).to_lowercase())
        }
        Some(Action::Technicians(_)) => "Another number".to_owned(),
        _ => return given,
    };
    let response = ui.add(field::line(&mut typed).desired_width(120.0).hint_text(&name)).accessible_name(&name);
    if response.lost_focus() {
        widgets::keep_escape(ui);
    }
    ui.data_mut(|data| data.insert_temp(id, typed.clone()));
    match last.filter(|_| response.changed()) {
        Some(&Action::Default { field, .. }) => Some(Action::Default { field, value: typed }),
        Some(_) => {
            Some(Action::Technicians(typed.trim().parse().unwrap_or(1).clamp(1, crate::routes::Day::MOST_TECHNICIANS)))
        }
        None => given,
    }
}
