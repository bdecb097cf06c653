//! Moves as cards to click: in the inspector, and in the "Move to" dialog.

use egui::{Label, Response, Ui};

use super::{
    Interaction, Scene,
    moving::{describe, effect, propose},
};
use crate::{
    app::{
        theme::{Palette, Tone, Type},
        widgets::{self, Highlight, field},
    },
    duties::{Cost, Preview, Reach},
    solve::Phrasing,
};

const CARD_HEIGHT: f32 = 44.0;

/// A move as a card, which shows it as ghosts while it is pointed at and makes it when clicked.
pub(super) fn card_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, preview: &Preview) -> Response {
    let (what, palette) = (describe(scene, preview), Palette::of(ui));
    let (tone, outcome) = match preview.violations.first() {
        Some(violation) => (Tone::Bad, violation.describe(&scene.problem, Phrasing::Would)),
        None => (if preview.extra_cost < Cost::ZERO { Tone::Good } else { Tone::Plain }, effect(preview)),
    };
    let response = widgets::item(ui, &format!("Move {what}: {outcome}"), CARD_HEIGHT, Highlight::None, |ui| {
        ui.add(Label::new(what.as_str()).truncate());
        ui.add(Label::new(Type::Caption.text(&outcome).color(palette.tone(tone))).truncate());
    });
    if response.hovered() || response.has_focus() {
        interaction.ghost.show(preview.clone());
    }
    if response.clicked() {
        propose(scene, preview).apply_or_offer(scene, false);
    }
    response
}

pub(super) fn dialog_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let Some(mut move_dialog) = interaction.move_dialog.take() else { return };
    let title = format!("Move {} to…", scene.data.trips[move_dialog.trip].id);
    let is_over = widgets::choice_dialog(ui, &title, 380.0, |ui| {
        let mut is_done = false;
        widgets::search_box(ui, &mut move_dialog.search, "Find a duty");
        if let Some(is_on) = field::toggle(ui, "With the rest of its duty", move_dialog.reach == Reach::Rest) {
            move_dialog.reach = if is_on { Reach::Rest } else { Reach::Trip };
        }
        let previews = move_dialog.previews(scene, &interaction.review);
        ui.allocate_ui(egui::vec2(ui.available_width(), 6.0 * CARD_HEIGHT), |ui| {
            widgets::list(ui, previews.len(), CARD_HEIGHT, None, |ui, at| {
                is_done |= card_ui(ui, scene, interaction, &previews[at]).clicked();
            });
        });
        is_done
    });
    interaction.move_dialog = (!is_over).then_some(move_dialog);
}
