//! What pointing at a task or a technician tells.

use egui::Ui;

use super::Scene;
use crate::{
    app::widgets::{self, field::fact},
    routes::{Phrasing, Review, ShiftId, Skill, Task, TaskId, Violation, dispatch::Workload},
    time::Span,
};

/// Such as "T42 Boiler repair".
pub(super) fn title(task: &Task) -> String {
    format!("{} {}", task.id, task.name).trim_end().to_owned()
}

/// A span to the minute, as views show it.
pub(super) fn rounded(span: Span) -> Span {
    Span { start: span.start.rounded(), end: span.end.rounded() }
}

pub(super) fn task_ui(ui: &mut Ui, scene: &Scene<'_>, review: &Review, id: TaskId) {
    let task = &scene.data.tasks[id];
    heading_ui(ui, &title(task));
    if !task.address.is_empty() {
        widgets::caption(ui, &task.address);
    }
    if let Some(slot) = review.slots[id]
        && let Some(stop) = review.routes[slot.shift].stops.get(slot.index)
    {
        let span = rounded(Span { start: stop.start, end: stop.end });
        fact(ui, "Planned", format!("{span}, {}", scene.data.worker(slot.shift).label()));
    }
    let windows: Vec<_> = scene.problem.jobs[id].windows.iter().map(ToString::to_string).collect();
    fact(ui, "Window", if windows.is_empty() { "Any time".into() } else { windows.join(" or ") });
    fact(ui, "Takes", task.duration);
    fact(ui, "Priority", task.priority);
    skills_ui(ui, "Needs", &task.skills);
    violations_ui(ui, scene, review, |violation| violation.task == Some(id));
}

pub(super) fn technician_ui(ui: &mut Ui, scene: &Scene<'_>, review: &Review, id: ShiftId) {
    let (technician, route) = (scene.data.worker(id), &review.routes[id]);
    let workload = Workload::of(&scene.problem, route);
    heading_ui(ui, technician.label());
    fact(ui, "Shift", scene.problem.shifts[id].hours);
    fact(ui, "Work", format!("{} on {}", workload.work, widgets::counted(route.stops.len(), "task")));
    fact(ui, "Travel", workload.travel);
    fact(ui, "Free", workload.free + workload.waiting);
    skills_ui(ui, "Skills", &technician.skills);
    violations_ui(ui, scene, review, |violation| violation.shift == Some(id));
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
