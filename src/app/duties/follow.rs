//! Connects a widget that shows a trip or a duty to the selection, the drag, its tooltip and its menu.

use egui::{Response, Ui};

use super::{Interaction, Item, Scene, actions, words};
use crate::app::widgets;

/// Only a trip can be dragged.
pub(super) fn follow(ui: &Ui, scene: &Scene<'_>, interaction: &mut Interaction, item: Item, response: &Response) {
    if interaction.drag.item().is_none() {
        let tooltip = |ui: &mut Ui| words::tooltip_ui(ui, scene, &interaction.review, item);
        interaction.selection.follow_with_tooltip(item, response, tooltip);
    }
    if let Item::Trip(trip) = item
        && response.drag_started()
    {
        let colour = interaction.colour(ui, trip);
        interaction.drag.pick_up(response, trip, &words::title(&scene.data.trips[trip]), colour);
    }
    widgets::context_menu(response, |ui| actions::menu_ui(ui, scene, interaction, item));
}
