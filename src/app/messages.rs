//! Short messages at the foot of the window.

use std::time::Duration;

use egui::{Align2, Area, Frame, Id, Label, Margin, Order, Ui, vec2};

use super::{
    icon,
    theme::{Palette, Tone},
    widgets,
    workspace::{Edit, Version},
};
use crate::solve::Board;

/// More than this many would hide the board.
const MOST: usize = 3;

pub(crate) struct Message<B: Board> {
    tone: Tone,
    text: String,
    offer: Option<(&'static str, Edit<B>)>,
    /// When it was first drawn or last pointed at, on egui's clock.
    seen_at: Option<f64>,
}

impl<B: Board> Message<B> {
    pub fn new(tone: Tone, text: impl Into<String>) -> Self {
        Self { tone, text: text.into(), offer: None, seen_at: None }
    }

    pub fn offering(self, button: &'static str, edit: Edit<B>) -> Self {
        Self { offer: Some((button, edit)), ..self }
    }

    pub fn has_offer(&self) -> bool {
        self.offer.is_some()
    }

    /// In seconds. An error stays until it is dismissed.
    fn lifetime(&self) -> Option<f64> {
        match self.tone {
            Tone::Bad if self.offer.is_none() => None,
            Tone::Bad | Tone::Warning => Some(15.0),
            _ => Some(5.0),
        }
    }
}

/// Each with the version of the project that it was said of.
pub(crate) struct Messages<B: Board>(Vec<(Message<B>, Version)>);

impl<B: Board> Default for Messages<B> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<B: Board> Messages<B> {
    pub fn push(&mut self, message: Message<B>, version: Version) {
        self.0.retain(|(old, _)| old.text != message.text && (old.offer.is_none() || message.offer.is_none()));
        self.0.push((message, version));
        self.0.drain(..self.0.len().saturating_sub(MOST));
    }

    /// Returns the edit of an offer that the user took.
    pub fn ui(&mut self, ui: &Ui, version: Version) -> Option<Edit<B>> {
        // An offer names rows by position, so it must not outlive the version that it was made for.
        self.0.retain(|(message, said_of)| message.offer.is_none() || *said_of == version);
        let now = ui.input(|input| input.time);
        self.0.retain_mut(|(message, _)| {
            let shown = now - *message.seen_at.get_or_insert(now);
            let left = message.lifetime().map(|lifetime| lifetime - shown);
            if let Some(left) = left.filter(|&left| left > 0.0) {
                ui.ctx().request_repaint_after(Duration::from_secs_f64(left));
            }
            left.is_none_or(|left| left > 0.0)
        });
        if self.0.is_empty() {
            return None;
        }
        let mut taken = None;
        // A new id for new contents makes egui measure the area afresh.
        let id = Id::unique(("messages", self.0.iter().map(|(message, _)| &message.text).collect::<Vec<_>>()));
        Area::new(id).order(Order::Foreground).anchor(Align2::CENTER_BOTTOM, vec2(0.0, -16.0)).show(ui.ctx(), |ui| {
            self.0.retain_mut(|(message, _)| message_ui(ui, message, &mut taken));
        });
        taken
    }
}

/// Returns whether the message stays.
fn message_ui<B: Board>(ui: &mut Ui, message: &mut Message<B>, taken: &mut Option<Edit<B>>) -> bool {
    let colour = Palette::of(ui).tone(message.tone);
    let frame = Frame::popup(ui.style()).inner_margin(Margin { left: 12, right: 6, top: 6, bottom: 6 });
    let shown = frame.stroke((1.0, colour.gamma_multiply(0.6))).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.colored_label(colour, message.tone.icon());
            ui.scope(|ui| {
                ui.set_max_width(520.0);
                ui.add(Label::new(&message.text).wrap());
            });
            if message.offer.as_ref().is_some_and(|(button, _)| ui.button(*button).clicked()) {
                *taken = message.offer.take().map(|(_, edit)| edit);
                return false;
            }
            !widgets::icon_button(ui, icon::CLOSE, "Dismiss").clicked()
        })
        .inner
    });
    if shown.response.contains_pointer() {
        message.seen_at = None;
    }
    shown.inner
}
