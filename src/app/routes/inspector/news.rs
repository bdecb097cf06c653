//! News of a task or a technician, and corrections to the record.

use egui::Ui;

use super::form;
use crate::{
    app::{
        icon,
        routes::{
            Interaction, Scene,
            dispatch::{Event, delays_ui, execute, report, retries_ui, task_in_hand},
        },
        widgets::{self, field},
    },
    files::Cell,
    routes::{
        ShiftId, Status, TaskId,
        dispatch::{Command, News},
    },
    time::Seconds,
};

pub(super) fn task_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, id: TaskId) {
    let (task, is_planned) = (&scene.data.tasks[id], interaction.review.slots[id].is_some());
    let mut news = None;
    widgets::section(ui, "News from the field");
    if task.status == Status::Open && is_planned {
        let shown = if task.overrun.0 > 0 { task.overrun.to_string() } else { String::new() };
        let late = field::hinted(ui, "Late by", &shown, "On time, or 20 min", |cell| {
            field::unless_empty(cell, Cell::duration)
        });
        news = late.map(|by| News::RunningLate(id, by.unwrap_or(Seconds::ZERO)));
        delays_ui(ui, scene, interaction, id);
    }
    ui.horizontal_wrapped(|ui| {
        if task.status != Status::Open {
            news = news.or(widgets::button(ui, icon::REFRESH, "Reopen").clicked().then_some(News::Reopened(id)));
            return;
        }
        news = news.or(widgets::button(ui, icon::DONE, "Done").clicked().then_some(News::Done(id)));
        if is_planned {
            widgets::menu(&widgets::button(ui, "", "Not home…"), |ui| retries_ui(ui, scene, interaction, id));
        }
        if widgets::button(ui, "", "Cancelled").clicked() {
            report(scene, interaction, Event::Cancelled(id));
        }
    });
    if let Some(slot) = interaction.review.slots[id].filter(|_| task.started.is_some()) {
        let start = interaction.review.routes[slot.shift].stops[slot.index].start;
        widgets::fold(ui, "Correct the record", false, |ui| {
            let shifts: Vec<_> = scene
                .data
                .shifts_on(scene.data.day_of(slot.shift))
                .map(|shift| (shift, scene.data.worker(shift).label()))
                .collect();
            let by = field::choice(ui, "Started by", slot.shift, &shifts).map(|shift| (shift, start));
            let at = field::parsed(ui, "Started at", &start.rounded().to_string(), form::clock);
            let correction = by.or(at.map(|at| (slot.shift, scene.data.on_shift(at))));
            news = news.or(correction.map(|(shift, start)| News::StartedBy(id, shift, start)));
            news = news
                .or(widgets::button(ui, icon::INBOX, "It was not started").clicked().then_some(News::NotStarted(id)));
        });
    }
    if let Some(news) = news {
        execute(scene, interaction, Command::Tell(news));
    }
}

/// The way to get a required task into the plan.
pub(super) fn urgent_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, id: TaskId) {
    let job = &scene.problem.jobs[id];
    if job.is_required && job.is_free && interaction.review.slots[id].is_none() {
        let button =
            ui.add_enabled_ui(!scene.is_optimising, |ui| widgets::primary_button(ui, icon::SPARKLES, "Fit it in"));
        if button.inner.on_hover_text("Proposes a plan that serves it soon, changing few routes").clicked() {
            report(scene, interaction, Event::Urgent(id));
        }
    }
}

pub(super) fn technician_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, id: ShiftId) {
    let off_from = scene.data.worker(id).off_from;
    widgets::section(ui, "News from the field");
    let read = |cell: Cell<'_>| field::unless_empty(cell, Cell::clock);
    if let Some(time) = field::hinted(ui, "Off from", &form::shown(off_from), "A time, such as 13:00", read) {
        execute(scene, interaction, Command::Tell(News::OffFrom(id, time)));
    }
    if off_from.is_none() && widgets::button(ui, icon::WARNING, "Called in sick").clicked() {
        report(scene, interaction, Event::Sick(id));
    }
    if let Some(task) = task_in_hand(scene, interaction, id) {
        widgets::caption(ui, format!("Running late at {}", scene.data.tasks[task].id));
        delays_ui(ui, scene, interaction, task);
    }
}
