//! What happens during the day. Each event is one action, and ends in a proposed re-plan.

use std::time::Duration;

use egui::Ui;

use super::{clock::Moment, execute};
use crate::{
    app::{
        icon,
        routes::{Interaction, Item, Scene, edits::edit_at},
        theme::{Palette, Type},
        widgets,
        workspace::{Edit, Search},
    },
    routes::{
        Need, Routes, ShiftId, Task, TaskDates, TaskId,
        dispatch::{Command, News},
    },
    time::Seconds,
};

/// Someone is waiting on the phone.
const REPLAN_TIME: Duration = Duration::from_millis(1500);
/// The delays on offer, in minutes. The inspector takes any.
const DELAYS: [i32; 5] = [10, 20, 30, 45, 60];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app::routes) enum Event {
    Sick(ShiftId),
    /// By this much more.
    RunningLate(TaskId, Seconds),
    /// An urgent job whose fields have been filled in.
    Urgent(TaskId),
    /// It is tried again after so long, or not on this day.
    NotHome(TaskId, Option<Seconds>),
    Cancelled(TaskId),
}

/// The time of an event: by the clock if the day is today, and otherwise as set. With neither, news from a task is
/// taken to come at its planned start.
fn time_of(scene: &Scene<'_>, interaction: &Interaction, task: Option<TaskId>) -> Option<Moment> {
    let planned = || {
        let slot = interaction.review.slots[task?]?;
        let start = interaction.review.routes[slot.shift].stops[slot.index].start;
        Some(Moment { day: scene.data.day_of(slot.shift), time: start.rounded() + Seconds(60) })
    };
    Moment::today(&scene.problem).max(Moment::now(&scene.data)).or_else(planned)
}

pub(in crate::app::routes) fn report(scene: &Scene<'_>, interaction: &mut Interaction, event: Event) {
    let at = if let Event::RunningLate(task, _) | Event::NotHome(task, _) = event { Some(task) } else { None };
    let now = time_of(scene, interaction, at);
    let clock = now.map(|now| now.setting(&scene.data));
    let news = match event {
        Event::Sick(id) => {
            let shift = &scene.problem.shifts[id];
            News::OffFrom(id, now.and_then(|now| now.on(shift.day)).or(Some(shift.hours.start)))
        }
        Event::RunningLate(task, by) => News::RunningLate(task, scene.data.tasks[task].overrun + by),
        Event::NotHome(task, retry) => News::NotHome(task, retry),
        Event::Cancelled(task) if interaction.review.slots[task].is_none() => {
            return execute(scene, interaction, Command::Tell(News::Cancelled(task)));
        }
        Event::Cancelled(task) => News::Cancelled(task),
        Event::Urgent(task) => {
            let (edit, _) = edit_at(scene, scene.sources, None, clock.unwrap_or(Command::SetNow(None)));
            return scene.propose(edit.named(format!("Fit in {}", scene.data.tasks[task].id)), replan(Some(task)));
        }
    };
    scene.propose(edit_at(scene, scene.sources, clock, Command::Tell(news)).0, replan(None));
}

pub(super) fn replan(urgent: Option<TaskId>) -> Search<Routes> {
    Search::<Routes>::custom("Re-plan", move |problem, plan, control| problem.replanned(plan, urgent, control))
        .within(REPLAN_TIME)
}

/// Adds a required task of the most urgent priority, and opens its form.
pub(in crate::app::routes) fn add_urgent_job(scene: &Scene<'_>, interaction: &mut Interaction) {
    let most_urgent = scene.data.task_ids().max_by_key(|&task| scene.problem.jobs[task].weight);
    let priority = most_urgent.map_or(1, |task| scene.data.tasks[task].priority);
    interaction.await_row(Item::Task(TaskId::new(scene.data.tasks.len())));
    scene.apply(Edit::<Routes>::new("Add an urgent job", move |day, _| {
        let dates = TaskDates { due: day.today().filter(|_| day.has_several_days()), ..TaskDates::default() };
        day.add_task(Task { priority, dates, need: Need::Urgent, ..day.blank_task() });
    }));
}

/// A line of delays, each of which reports `task` that much later. Returns whether one was chosen.
pub(in crate::app::routes) fn delays_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    task: TaskId,
) -> bool {
    let mut chosen = None;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.spacing_mut().button_padding.x = 6.0;
        for by in DELAYS {
            let button = egui::Button::new(format!("+{by}")).fill(Palette::of(ui).sunken);
            if ui.add(button).accessible_name(format!("Running {by} min late")).clicked() {
                chosen = Some(Seconds::from_minutes(by));
            }
        }
        ui.label(Type::Caption.text("min").color(Palette::of(ui).weak));
    });
    chosen.map(|by| report(scene, interaction, Event::RunningLate(task, by))).is_some()
}

/// The task that a technician has in hand, or goes to next.
pub(in crate::app::routes) fn task_in_hand(
    scene: &Scene<'_>,
    interaction: &Interaction,
    shift: ShiftId,
) -> Option<TaskId> {
    let now = time_of(scene, interaction, None)?.on(scene.data.day_of(shift))?;
    interaction.review.routes[shift].stops.iter().find(|stop| stop.end >= now).map(|stop| stop.task)
}

/// The entries of a menu for a customer who is not home.
pub(in crate::app::routes) fn retries_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, task: TaskId) {
    for retry in [Some(60), Some(120), Some(240), None].map(|minutes| minutes.map(Seconds::from_minutes)) {
        let (icon, text) = match retry {
            Some(retry) => (icon::REFRESH, format!("Try again after {retry}")),
            None => (icon::CANCELLED, "Not again today".to_owned()),
        };
        if widgets::menu_item(ui, icon, &text, "").clicked() {
            report(scene, interaction, Event::NotHome(task, retry));
        }
    }
}
