//! The list of what differs from another plan.

use egui::Ui;

use super::follow::follow_task;
use crate::{
    app::{
        icon,
        routes::{Interaction, Item, Scene, State, costs, tooltip},
        theme::{Palette, Tone},
        widgets::{self, Highlight},
    },
    routes::dispatch::{Change, ChangeKind},
};

const ROW: f32 = 58.0;
const KINDS: [(ChangeKind, &str, &str, Tone); 4] = [
    (ChangeKind::Added, "added", icon::ADD, Tone::Good),
    (ChangeKind::Dropped, "dropped", icon::MINUS, Tone::Bad),
    (ChangeKind::Moved, "moved", icon::SWAP, Tone::Accent),
    (ChangeKind::Retimed, "retimed", icon::CLOCK, Tone::Plain),
];

/// Lists `interaction.changes`.
pub(in crate::app::routes) fn changes_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    _other: &State,
) {
    let changes = interaction.changes.clone();
    if let Some((cost, other)) = &interaction.costs {
        widgets::fold(ui, "Cost, and its change", true, |ui| costs::table_ui(ui, cost, other.as_ref()));
    }
    if changes.is_empty() {
        return widgets::empty_state(ui, icon::DONE, "No task differs", "Both plans serve each task alike.");
    }
    ui.horizontal_wrapped(|ui| {
        for (kind, word, _, tone) in KINDS {
            let count = changes.iter().filter(|change| change.kind == kind).count();
            if count > 0 {
                widgets::chip(ui, tone, &format!("{count} {word}"));
            }
        }
    });
    ui.spacing_mut().item_spacing.y = 3.0;
    widgets::list(ui, changes.len(), ROW, None, |ui, at| change_ui(ui, scene, interaction, &changes[at]));
}

fn change_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, change: &Change) {
    let (day, palette) = (&scene.data, Palette::of(ui));
    let (_, word, icon, tone) = KINDS[change.kind as usize];
    // A dropped task may have lost its row too.
    let task =
        change.after.map(|after| after.task).or_else(|| day.task_ids().find(|&task| day.tasks[task].id == change.id));
    let title = task.map_or_else(|| change.id.clone(), |task| tooltip::title(&day.tasks[task]));
    let highlight = task.map_or(Highlight::None, |task| interaction.selection.highlight(Item::Task(task)));
    let response = widgets::item(ui, &format!("{} {word}: {}", change.id, change.words), ROW, highlight, |ui| {
        ui.horizontal(|ui| {
            ui.colored_label(palette.tone(tone), icon);
            ui.label(title);
        });
        let is_long = change.kind == ChangeKind::Moved;
        let words = if is_long { change.words.replacen(" → ", "\n→ ", 1) } else { change.words.clone() };
        ui.add(widgets::two_lines(ui, words, palette.weak));
    });
    if let Some(task) = task {
        follow_task(ui, scene, interaction, task, &response);
    }
}
