//! What pointing at a task or a technician tells.

use egui::Ui;

use super::{Scene, words};
use crate::{
    app::{
        theme::{Palette, Tone},
        widgets::{self, field::fact},
    },
    routes::{
        Day, Phrasing, Problem, Review, ShiftId, Skill, Stop, Task, TaskId, Violation,
        dispatch::{Workload, listed},
    },
    time::{Seconds, Span, in_words},
};

/// Such as "T42 Boiler repair".
pub(super) fn title(task: &Task) -> String {
    format!("{} {}", task.label(), task.name).trim_end().to_owned()
}

/// A span to the minute, as views show it.
pub(super) fn rounded(span: Span) -> Span {
    Span { start: span.start.rounded(), end: span.end.rounded() }
}

/// The names of a task's preferred technicians, if it has any.
pub(super) fn preferred(day: &Day, task: &Task) -> Option<String> {
    (!task.preferred.is_empty()).then(|| listed(task.preferred.iter().map(|&id| day.technicians[id].label())))
}

/// How a stop falls short of what was wished for.
pub(super) fn shortfalls(problem: &Problem, shift: ShiftId, stop: &Stop) -> impl Iterator<Item = String> + use<> {
    let late = (stop.late > Seconds::ZERO).then(|| format!("{} past its window", stop.late));
    late.into_iter().chain(
        (stop.is_stranger && !problem.is_preferred(stop.task, shift)).then(|| "Not a preferred technician".into()),
    )
}

pub(super) fn task_ui(ui: &mut Ui, scene: &Scene<'_>, review: &Review, id: TaskId) {
    let task = &scene.data.tasks[id];
    heading_ui(ui, &title(task));
    if !task.address.is_empty() {
        widgets::caption(ui, &task.address);
    }
    let planned = review.slots[id].and_then(|slot| Some((slot, review.routes[slot.shift].stops.get(slot.index)?)));
    if let Some((slot, stop)) = planned {
        let span = rounded(Span { start: stop.start, end: stop.end });
        fact(ui, "Planned", format!("{span}, {}", scene.data.shift_in_words(slot.shift)));
    }
    let windows: Vec<_> = scene.problem.jobs[id].windows.iter().map(ToString::to_string).collect();
    fact(ui, "Window", if windows.is_empty() { "Any time".into() } else { windows.join(" or ") });
    fact(ui, "Takes", task.duration);
    lines_ui(ui, "When", words::terms(&scene.data, id).into_iter());
    if let Some((_, stop)) = planned.filter(|(_, stop)| stop.setup > Seconds::ZERO) {
        fact(ui, "Set-up", stop.setup);
    }
    let required = if scene.problem.jobs[id].is_required { ", required" } else { "" };
    fact(ui, "Priority", format!("{}{required}", task.priority));
    skills_ui(ui, "Needs", &task.skills);
    if let Some(names) = preferred(&scene.data, task) {
        fact(ui, "Prefers", names);
    }
    for (label, amounts) in [("Delivery", &task.delivery), ("Pickup", &task.pickup)] {
        if !amounts.is_empty() {
            fact(ui, label, words::amounts(amounts));
        }
    }
    if let Some((slot, stop)) = planned {
        let loads = scene.problem.loads(&review.routes[slot.shift]);
        lines_ui(ui, "Leaves with", loads.iter().map(|load| words::on_board(load, load.on_board[slot.index + 1])));
        for words in shortfalls(&scene.problem, slot.shift, stop) {
            ui.colored_label(Palette::of(ui).warning, widgets::with_icon(Tone::Warning.icon(), &words));
        }
    }
    violations_ui(ui, scene, review, |violation| violation.task == Some(id));
}

pub(super) fn technician_ui(ui: &mut Ui, scene: &Scene<'_>, review: &Review, id: ShiftId) {
    let (technician, route, shift) = (scene.data.worker(id), &review.routes[id], &scene.problem.shifts[id]);
    let workload = Workload::of(&scene.problem, route);
    heading_ui(ui, &scene.data.shift_in_words(id));
    fact(ui, "Shift", shift.hours);
    if !route.stops.is_empty() {
        fact(ui, "Out", rounded(Span { start: route.left(), end: route.back() }));
    }
    fact(ui, "Work", format!("{} on {}", workload.work, widgets::counted(route.stops.len(), "task")));
    fact(ui, "Travel", workload.travel);
    fact(ui, "Free", workload.free + workload.waiting);
    lines_ui(ui, "Breaks", route.breaks.iter().map(|taken| rounded(taken.span).to_string()));
    if shift.deadline > shift.hours.end {
        let (used, allowed) = (in_words(route.totals.overtime), shift.deadline - shift.hours.end);
        fact(ui, "Overtime", format!("{used} of {allowed} allowed"));
    }
    if route.totals.late > 0 {
        let stops = route.stops.iter().filter(|stop| stop.late > Seconds::ZERO).count();
        fact(ui, "Late", format!("{} on {}", in_words(route.totals.late), widgets::counted(stops, "task")));
    }
    let loads = scene.problem.loads(route);
    lines_ui(ui, "Most load", loads.iter().map(|load| words::on_board(load, words::peak(load))));
    if scene.problem.has_rates() {
        fact(ui, "Cost", words::money(scene.problem.route_cost(route).total()));
    }
    skills_ui(ui, "Skills", &technician.skills);
    violations_ui(ui, scene, review, |violation| violation.shift == Some(id));
}

/// A fact of several lines, if there are any.
fn lines_ui(ui: &mut Ui, label: &str, lines: impl Iterator<Item = String>) {
    for (at, line) in lines.enumerate() {
        fact(ui, if at == 0 { label } else { "" }, line);
    }
}

fn heading_ui(ui: &mut Ui, title: &str) {
    widgets::tooltip_heading(ui, title);
    ui.add_space(2.0);
}

fn skills_ui(ui: &mut Ui, label: &str, skills: &[Skill]) {
    if !skills.is_empty() {
        fact(ui, label, skills.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "));
    }
}

fn violations_ui(ui: &mut Ui, scene: &Scene<'_>, review: &Review, concerns: impl Fn(&Violation) -> bool) {
    let violations = review.violations.iter().filter(|violation| concerns(violation));
    widgets::tooltip_violations(ui, violations.map(|violation| violation.describe(&scene.problem, Phrasing::Is)));
}
