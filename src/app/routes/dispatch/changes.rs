//! The list of what differs from another plan. In a proposal, each change can be rejected by itself.

use std::collections::HashMap;

use egui::{Sides, Ui};

use super::follow::follow_task;
use crate::{
    app::{
        icon,
        routes::{Interaction, Item, Scene, State, costs, tooltip},
        theme::{Palette, Tone},
        widgets::{self, Highlight},
        workspace::Edit,
    },
    routes::{
        Routes, Slot,
        dispatch::{Affected, Change, ChangeKind, affected},
    },
};

const ROW: f32 = 58.0;
const KINDS: [(ChangeKind, &str, &str, Tone); 4] = [
    (ChangeKind::Added, "added", icon::ADD, Tone::Good),
    (ChangeKind::Dropped, "dropped", icon::MINUS, Tone::Bad),
    (ChangeKind::Moved, "moved", icon::SWAP, Tone::Accent),
    (ChangeKind::Retimed, "retimed", icon::CLOCK, Tone::Plain),
];

/// More technicians than this are counted, not named.
const MOST_NAMED: usize = 5;

/// To be made anew whenever the changes are.
#[derive(Default)]
pub(in crate::app::routes) struct ChangeList {
    affected: Option<Vec<Affected>>,
    /// What rejecting each change would do, for those that have been in sight.
    rejections: HashMap<usize, Result<Option<Slot>, String>>,
}

impl ChangeList {
    /// Lists `interaction.changes`. `between` comes after the summary and before the list.
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        scene: &Scene<'_>,
        interaction: &mut Interaction,
        other: &State,
        between: impl FnOnce(&mut Ui),
    ) {
        let changes = interaction.changes.clone();
        if let Some((cost, other)) = &interaction.costs {
            widgets::fold(ui, "Cost, and its change", !scene.is_proposal, |ui| {
                costs::table_ui(ui, cost, other.as_ref());
            });
        }
        if changes.is_empty() {
            between(ui);
            return widgets::empty_state(ui, icon::DONE, "No task differs", "Both plans serve each task alike.");
        }
        if scene.is_proposal {
            affected_ui(ui, self.affected.get_or_insert_with(|| affected(&other.data, &scene.data, &changes)));
        }
        between(ui);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = egui::vec2(4.0, 0.0);
            for (kind, word, _, tone) in KINDS {
                let count = changes.iter().filter(|change| change.kind == kind).count();
                if count > 0 {
                    widgets::chip(ui, tone, &format!("{count} {word}"));
                }
            }
        });
        ui.spacing_mut().item_spacing.y = 3.0;
        widgets::list(ui, changes.len(), ROW, None, |ui, at| {
            let rejection = || scene.problem.rejecting(&scene.plan, &other.data, &changes[at]);
            let rejection = scene.is_proposal.then(|| &*self.rejections.entry(at).or_insert_with(rejection));
            change_ui(ui, scene, interaction, &changes[at], rejection);
        });
    }
}

fn affected_ui(ui: &mut Ui, affected: &[Affected]) {
    let words = |one: &Affected| {
        let parts = [("+", one.gained), ("−", one.lost)].into_iter().filter(|&(_, count)| count > 0);
        let parts: Vec<_> = parts.map(|(sign, count)| format!("{sign}{count}")).collect();
        if parts.is_empty() { format!("{} retimed", one.retimed) } else { parts.join(" ") }
    };
    widgets::card(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        widgets::caption(ui, format!("{} affected", widgets::counted(affected.len(), "technician")));
        for one in affected.iter().take(MOST_NAMED) {
            let figures = |ui: &mut Ui| widgets::caption(ui, words(one));
            Sides::new().height(16.0).shrink_left().truncate().show(ui, |ui| ui.label(&one.name), figures);
        }
        if let Some(rest) = affected.get(MOST_NAMED..).filter(|rest| !rest.is_empty()) {
            let lines: Vec<_> = rest.iter().take(30).map(|one| format!("{}: {}", one.name, words(one))).collect();
            widgets::caption(ui, format!("and {} more", rest.len())).on_hover_text(lines.join("\n"));
        }
    });
}

fn change_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    change: &Change,
    rejection: Option<&Result<Option<Slot>, String>>,
) {
    let (day, palette) = (&scene.data, Palette::of(ui));
    let (_, word, icon, tone) = KINDS[change.kind as usize];
    let title = change.task.map_or_else(|| change.id.clone(), |task| tooltip::title(&day.tasks[task]));
    let highlight = change.task.map_or(Highlight::None, |task| interaction.selection.highlight(Item::Task(task)));
    let response = widgets::item(ui, &format!("{} {word}: {}", change.id, change.words), ROW, highlight, |ui| {
        ui.horizontal(|ui| {
            ui.set_max_width(ui.available_width() - if rejection.is_some() { 18.0 } else { 0.0 });
            ui.colored_label(palette.tone(tone), icon);
            ui.label(title);
        });
        let is_long = change.kind == ChangeKind::Moved;
        let words = if is_long { change.words.replacen(" → ", "\n→ ", 1) } else { change.words.clone() };
        ui.add(widgets::two_lines(ui, words, palette.weak));
    });
    let Some(task) = change.task else { return };
    follow_task(ui, scene, interaction, task, &response);
    let Some(rejection) = rejection else { return };
    let corner = egui::Rect::from_min_size(response.rect.right_top() + egui::vec2(-27.0, 3.0), egui::Vec2::splat(24.0));
    let (mut corner, name) =
        (ui.new_child(egui::UiBuilder::new().max_rect(corner)), format!("Reject the change to {}", change.id));
    let button = corner.add_enabled_ui(rejection.is_ok(), |ui| widgets::icon_button(ui, icon::UNDO, &name)).inner;
    match *rejection {
        Ok(slot) if button.clicked() => {
            let companions = scene.problem.companions(&scene.plan, task, slot);
            scene.revise(
                Edit::<Routes>::new(name, move |day, plan| companions.move_with(day, plan, task, slot, false))
                    .for_plan_of(scene),
            );
        }
        Ok(slot) if button.hovered() => interaction.preview(&scene.problem.preview(&scene.plan, task, slot).routes),
        Ok(_) => {}
        Err(ref reason) => _ = button.on_disabled_hover_text(format!("This cannot be rejected by itself. {reason}.")),
    }
}
