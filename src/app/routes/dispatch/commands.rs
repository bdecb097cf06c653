//! Turning the dispatcher's commands into edits and searches.

use egui::Ui;

use crate::{
    app::{
        icon,
        routes::{
            Interaction, Item, Scene,
            edits::{edit_for, is_as_seen},
        },
        theme::Tone,
        widgets,
        workspace::Search,
    },
    routes::{
        Routes, ShiftId, TaskId,
        dispatch::{Command, Suggestion},
    },
};

/// Executes `command` as one undo step, and selects any row that it adds.
pub(in crate::app::routes) fn execute(scene: &Scene<'_>, interaction: &mut Interaction, command: Command) {
    match command {
        Command::AddTask | Command::DuplicateTask(_) => {
            interaction.await_row(Item::Task(TaskId::new(scene.data.tasks.len())));
        }
        Command::AddTechnician | Command::DuplicateTechnician(_) => interaction.await_technician(),
        _ => {}
    }
    let (edit, remark) = edit_for(scene, scene.sources, command);
    scene.apply(edit);
    if let Some(remark) = remark {
        scene.say(Tone::Plain, format!("{remark}."));
    }
}

/// Applies a suggestion made for the state on screen. It holds for no other, so it lapses if another edit comes first.
pub(in crate::app::routes) fn apply_suggestion(scene: &Scene<'_>, interaction: &Interaction, suggestion: Suggestion) {
    let (task, technician) = (suggestion.task, suggestion.shift());
    let label = Command::HandOver(vec![task], technician).label(&scene.data);
    let (seen, pins) = (scene.state.clone(), interaction.pins_on_drop);
    scene.edit(label, move |day, plan| {
        if is_as_seen(&seen, day, plan) {
            suggestion.apply(day, plan);
            day.follow_with_pins(task, technician, pins);
        }
    });
}

/// Places `tasks` again in the background, and nothing else.
pub(in crate::app::routes) fn reoptimise(scene: &Scene<'_>, tasks: Vec<TaskId>) {
    let label = format!("Re-optimise {}", scene.data.named(&tasks));
    let search = Search::<Routes>::custom(label, move |problem, plan, _| Ok(problem.reoptimised(plan, &tasks)));
    scene.search(search.asking(scene.data.settings.now.is_some()));
}

/// Optimise, offered where a broken rule is shown.
pub(in crate::app::routes) fn replan_button(ui: &mut Ui, scene: &Scene<'_>) {
    let now = scene.data.settings.now;
    let text = now.map_or("Re-plan".to_owned(), |now| format!("Re-plan from {}", now.rounded()));
    if ui.add_enabled_ui(!scene.is_optimising, |ui| widgets::button(ui, icon::REFRESH, &text)).inner.clicked() {
        scene.search(Search::optimise().asking(now.is_some()));
    }
}

/// Offers to let the technician's late route stand, where a little more time is all that it needs.
pub(in crate::app::routes) fn allowance_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    technician: ShiftId,
) {
    if scene.is_optimising || interaction.review.routes[technician].violations.is_empty() {
        return;
    }
    let (question, state) = ((scene.revision, technician), scene.state.clone());
    let work = move || state.problem.allowing(&state.plan, technician).map(|(_, words)| words);
    if let Some((answered, words)) = interaction.dispatch.allowance.ask(ui.ctx(), question, work)
        && let Some(words) = words.as_deref().filter(|_| answered == question)
    {
        if widgets::button(ui, icon::CLOCK, "Allow the time").clicked() {
            execute(scene, interaction, Command::AllowTime(technician));
        }
        widgets::caption(ui, words.join("\n"));
    }
}
