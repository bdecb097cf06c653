//! The list of the addresses to check, in the left panel.

use egui::Ui;

use super::in_words;
use crate::{
    app::{
        icon,
        routes::{Interaction, Item, Scene, tooltip},
        theme::{Palette, Type},
        widgets::{self, Highlight},
    },
    routes::{Addressee, Doubt},
};

const CARD: f32 = 76.0;

/// The way to the list, while there is something on it.
pub(in crate::app::routes) fn banner_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let addresses = &scene.problem.addresses;
    let Some(first) = in_order(&addresses.doubts).first().copied().filter(|_| !addresses.lookup.is_pending) else {
        return;
    };
    let (palette, words) = (Palette::of(ui), format!("{} to check", widgets::counted(addresses.doubts.len(), "place")));
    let response = widgets::item(ui, &words, 28.0, Highlight::None, |ui| {
        let left = |ui: &mut Ui| {
            ui.colored_label(palette.warning, icon::WARNING).accessible_name("");
            ui.label(Type::Strong.text(&words)).accessible_name("");
        };
        egui::Sides::new()
            .height(16.0)
            .show(ui, left, |ui| ui.colored_label(palette.weak, icon::RIGHT).accessible_name(""));
    });
    if response.clicked() {
        interaction.addressing.is_listed = true;
        interaction.selection.select(first.row.into());
    }
}

/// Those with no place come first.
fn in_order(doubts: &[Doubt]) -> Vec<&Doubt> {
    let (placed, unplaced): (Vec<_>, Vec<_>) = doubts.iter().partition(|doubt| doubt.is_placed);
    [unplaced, placed].concat()
}

pub(in crate::app::routes) fn list_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let doubts = in_order(&scene.problem.addresses.doubts);
    widgets::header(ui, &format!("Places to check ({})", doubts.len()), |ui| {
        interaction.addressing.is_listed &=
            !widgets::icon_button(ui, icon::CLOSE, "Back to the unassigned tasks").clicked();
    });
    interaction.addressing.is_listed &= !doubts.is_empty();
    let revealed = interaction.selection.revealed();
    let reveal = revealed.and_then(|item| doubts.iter().position(|doubt| Item::from(doubt.row) == item));
    widgets::list(ui, doubts.len(), CARD, reveal, |ui, at| card_ui(ui, scene, interaction, doubts[at]));
}

fn card_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, doubt: &Doubt) {
    let (palette, day) = (Palette::of(ui), &scene.data);
    let title = match doubt.row {
        Addressee::Task(task) => tooltip::title(&day.tasks[task]),
        Addressee::Base(_) => day.name_of(doubt.row),
    };
    let response = widgets::item(ui, &title, CARD, interaction.selection.highlight(doubt.row.into()), |ui| {
        ui.label(Type::Strong.text(&title)).accessible_name("");
        ui.label(Type::Caption.text(day.address_of(doubt.row).0).color(palette.weak));
        let (tone, words) = in_words(doubt);
        ui.add(widgets::two_lines(ui, words, palette.tone(tone)).show_tooltip_when_elided(false));
    });
    interaction.selection.follow(doubt.row.into(), &response);
}
