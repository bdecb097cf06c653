//! Connects a widget that shows a job or a person to the selection, the drag, its tooltip and its menu.

use egui::{Response, Ui};

use super::{Scene, actions, interaction::Interaction, item::Handle, words};
use crate::{
    app::{theme::Palette, widgets},
    teams::MoveEvaluator,
};

/// It also makes the widget a place to drop a person on.
pub(super) fn follow(ui: &Ui, scene: &Scene<'_>, interaction: &mut Interaction, handle: Handle, response: &Response) {
    match (interaction.drag.item(), handle.target()) {
        (Some(Handle::Person(_)), Some(target)) if response.contains_pointer() => interaction.drag.aim(target),
        (Some(_), _) => {}
        (None, _) => {
            let evaluator = MoveEvaluator { problem: &scene.problem, plan: &scene.plan, review: &interaction.review };
            let tooltip = |ui: &mut Ui| words::tooltip_ui(ui, evaluator, handle);
            interaction.selection.follow_with_tooltip(handle.item(), response, tooltip);
            if response.clicked() || response.secondary_clicked() {
                interaction.member = handle.person();
            }
        }
    }
    if response.drag_started() {
        let palette = Palette::of(ui);
        let colour = handle.person().map_or(palette.faint, |person| palette.row(person.index()));
        interaction.drag.pick_up(response, handle, &words::title(&scene.data, handle.item()), colour);
        interaction.drop_fits.clear();
    }
    widgets::context_menu(response, |ui| actions::menu_ui(ui, scene, interaction, handle));
}
