//! One task's place in the plan.

use egui::{Label, Ui};

use super::{advice::AdvicePanel, links, news, violations_ui};
use crate::{
    app::{
        icon,
        routes::{
            Interaction, Scene,
            dispatch::{Pins, allowance_ui, destinations_ui, execute},
            list, tooltip, words,
        },
        theme::{Palette, Tone, Type},
        widgets,
    },
    routes::{
        Day, Need, Status, Stop, Task, TaskId, date_in_words,
        dispatch::{Command, listed},
    },
    time::Clock,
};

pub(super) fn ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    id: TaskId,
    advice_panel: &mut AdvicePanel,
) {
    let task = &scene.data.tasks[id];
    facts_ui(ui, &scene.data, id);
    if interaction.review.slots[id].is_some() {
        booking_ui(ui, scene, interaction, id);
        links::partners_ui(ui, scene, interaction, id);
        news::task_ui(ui, scene, interaction, id);
        advice_panel.offers_ui(ui, scene, interaction, id);
        return;
    }
    if task.status == Status::Open && !scene.data.is_placed(&task.place) {
        return news::task_ui(ui, scene, interaction, id);
    }
    match task.status {
        Status::Open => advice_panel.reason_ui(ui, scene, id),
        Status::Done => {
            let by = task
                .done
                .and_then(|done| done.by)
                .map(|by| format!(" by {}", scene.data.technicians[by].label()))
                .unwrap_or_default();
            let done = task
                .done
                .map(|done| format!("Done on {} at {}{by}", date_in_words(done.date), done.work.start.rounded()));
            widgets::notice(ui, Tone::Plain, done.as_deref().unwrap_or("Done outside the plan"));
        }
        Status::Cancelled => _ = widgets::notice(ui, Tone::Plain, "Cancelled"),
    }
    news::urgent_ui(ui, scene, interaction, id);
    advice_panel.offers_ui(ui, scene, interaction, id);
    links::partners_ui(ui, scene, interaction, id);
    advice_panel.obstacles_ui(ui, scene, interaction, id);
    pins_ui(ui, scene, interaction, &[id]);
    news::task_ui(ui, scene, interaction, id);
}

fn facts_ui(ui: &mut Ui, day: &Day, id: TaskId) {
    let task = &day.tasks[id];
    let skills: Vec<_> = task.skills.iter().map(ToString::to_string).collect();
    let required = if task.need == Need::Optional { "" } else { " · required" };
    let mut lines = vec![format!("{} · priority {}{required}", list::when(task), task.priority)];
    lines.extend(words::terms(day, id));
    lines.extend((!skills.is_empty()).then(|| format!("Needs {}", listed(skills.iter().map(String::as_str)))));
    lines.extend(tooltip::preferred(day, task).map(|names| format!("Prefers {names}")));
    let loads = [("Delivery", &task.delivery), ("Pickup", &task.pickup)].into_iter().filter(|(_, all)| !all.is_empty());
    lines.extend(loads.map(|(label, amounts)| format!("{label}: {}", words::amounts(amounts))));
    lines.extend((!task.address.is_empty()).then(|| task.address.clone()));
    let own = task.extra.iter().filter(|(_, cell)| !cell.is_empty());
    lines.extend(
        own.take(3).map(|(heading, cell)| format!("{heading}: {}", cell.chars().take(200).collect::<String>())),
    );
    widgets::caption(ui, lines.join("\n"));
}

/// Who does a planned task and when, what its route breaks, and its pins.
pub(super) fn booking_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, id: TaskId) {
    let (review, palette) = (interaction.review.clone(), Palette::of(ui));
    let Some(slot) = review.slots[id] else { return };
    let (route, technician) = (&review.routes[slot.shift], scene.data.worker(slot.shift));
    let (stop, task) = (&route.stops[slot.index], &scene.data.tasks[id]);
    widgets::card(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.spacing_mut().interact_size.y = 18.0;
        ui.horizontal(|ui| {
            widgets::swatch(ui, interaction.colour(palette, slot.shift));
            let booking = format!(
                "{}, {}–{}",
                technician.label(),
                scene.data.time_in_words(slot.shift, stop.start),
                stop.end.rounded()
            );
            ui.add(Label::new(Type::Strong.text(booking)).wrap());
        });
        let wait = if stop.wait.0 >= 30 { format!(", {} wait", stop.wait) } else { String::new() };
        let setup = if stop.setup.0 > 0 { format!(", {} set-up", stop.setup) } else { String::new() };
        widgets::caption(
            ui,
            format!("Stop {} of {} · {} drive{wait}{setup}", slot.index + 1, route.stops.len(), stop.travel()),
        );
        let late = (task.overrun.0 > 0).then(|| (Tone::Warning, format!("{} late", task.overrun)));
        let locked = technician.locked.is_some().then(|| (Tone::Plain, "Route locked".to_owned()));
        let stage = stage(task, stop, scene.data.now_in(slot.shift)).map(|(tone, words)| (tone, words.to_owned()));
        let shortfalls = tooltip::shortfalls(&scene.problem, slot.shift, stop).map(|words| (Tone::Warning, words));
        let chips: Vec<_> = [stage, late, locked].into_iter().flatten().chain(shortfalls).collect();
        if !chips.is_empty() {
            ui.horizontal_wrapped(|ui| chips.iter().for_each(|(tone, words)| _ = widgets::chip(ui, *tone, words)));
        }
    });
    let mut violations = route.violations.clone();
    violations.sort_by_key(|violation| violation.task != Some(id));
    violations_ui(ui, scene, &violations);
    allowance_ui(ui, scene, interaction, slot.shift);
    if !scene.problem.is_fixed(id) {
        pins_ui(ui, scene, interaction, &[id]);
        ui.horizontal_wrapped(|ui| moves_ui(ui, scene, interaction, &[id]));
    }
}

fn stage(task: &Task, stop: &Stop, now: Option<Clock>) -> Option<(Tone, &'static str)> {
    task.started?;
    Some(match now {
        _ if task.status == Status::Done => (Tone::Good, "Done"),
        Some(now) if now < stop.arrival => (Tone::Accent, "On the way"),
        Some(now) if now < stop.start => (Tone::Accent, "Waiting there"),
        Some(now) if now < stop.end => (Tone::Accent, "Under way"),
        _ => (Tone::Plain, "In the past"),
    })
}

pub(super) fn pins_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, tasks: &[TaskId]) {
    let Pins { mut to_technician, mut to_time, apply: true } = Pins::of(scene, interaction, tasks) else { return };
    ui.horizontal_wrapped(|ui| {
        if ui.checkbox(&mut to_technician, "Pin technician").changed() {
            execute(scene, interaction, Command::PinToTechnician(tasks.to_vec(), to_technician));
        }
        if ui.checkbox(&mut to_time, "Pin time").changed() {
            execute(scene, interaction, Command::PinToTime(tasks.to_vec(), to_time));
        }
    });
}

pub(super) fn moves_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, tasks: &[TaskId]) {
    widgets::menu(&widgets::button(ui, icon::ARROW, "Move to…"), |ui| {
        ui.set_width(380.0);
        destinations_ui(ui, scene, interaction, tasks);
    });
    if widgets::button(ui, icon::INBOX, "Unassign").clicked() {
        execute(scene, interaction, Command::Unassign(tasks.to_vec()));
    }
}
