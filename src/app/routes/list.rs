//! The unassigned tasks with their reasons, and a search of all tasks.

use std::{cmp::Reverse, collections::HashMap, sync::Arc};

use egui::{Sides, Ui};

use super::{
    Interaction, Item, Scene, addresses,
    dispatch::{self, execute},
    tooltip, words,
};
use crate::{
    app::{
        icon,
        query::BackgroundQuery,
        theme::{Palette, Tone, Type},
        widgets,
        workspace::Revision,
    },
    routes::{
        Day, Due, Problem, Status, Task, TaskId,
        dispatch::{Command, Obstacle, Reason},
    },
};

const CARD: f32 = 76.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sorting {
    Priority,
    Deadline,
    Table,
}

#[derive(Default)]
pub(super) struct List {
    query: String,
    /// `None` until the user chooses.
    sorting: Option<Sorting>,
    /// What `rows` was made for.
    made_for: Option<(Revision, String, Sorting)>,
    rows: Vec<TaskId>,
    /// By the task's label, so that they can stand for a frame after rows have moved.
    reasons: BackgroundQuery<Revision, HashMap<String, Reason>>,
}

impl List {
    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
        if interaction.addressing.is_listed {
            return addresses::list_ui(ui, scene, interaction);
        }
        let is_week = scene.data.has_several_days();
        let (name, usual) = if is_week { ("Backlog", Sorting::Deadline) } else { ("Unassigned", Sorting::Priority) };
        let mut sorting = self.sorting.unwrap_or(usual);
        widgets::header(ui, &format!("{name} ({})", interaction.review.unassigned.len()), |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            if widgets::icon_button(ui, icon::ADD, "New task").clicked() {
                execute(scene, interaction, Command::AddTask);
            }
            if widgets::icon_button(ui, icon::FLAG, "Urgent job").clicked() {
                dispatch::add_urgent_job(scene, interaction);
            }
            widgets::menu(&widgets::icon_button(ui, icon::FILTER, "Sort"), |ui| {
                for (choice, words) in [
                    (Sorting::Priority, "Most urgent first"),
                    (Sorting::Deadline, "Earliest deadline first"),
                    (Sorting::Table, "As in the table"),
                ] {
                    if ui.radio_value(&mut sorting, choice, words).clicked() {
                        self.sorting = Some(choice);
                    }
                }
            });
        });
        widgets::search_box(ui, &mut self.query, "Find any task");
        addresses::banner_ui(ui, scene, interaction);
        self.arrange(scene, interaction, sorting);
        if self.rows.is_empty() {
            let (icon, title, advice) = match () {
                () if scene.data.tasks.is_empty() => {
                    (icon::INBOX, "No tasks yet", "Press + to add one, or open your files.")
                }
                () if self.query.trim().is_empty() => {
                    (icon::DONE, "Every task is planned", "Drop a task here to unassign it.")
                }
                () => (
                    icon::SEARCH,
                    "No task matches",
                    "Ids, names, addresses, skills and your own columns are searched.",
                ),
            };
            return widgets::empty_state(ui, icon, title, advice);
        }
        let state = scene.state.clone();
        let reasons = self.reasons.ask(ui.ctx(), scene.revision, move || {
            let reasons = state.problem.reasons(&state.plan).into_iter();
            reasons.map(|reason| (state.data.tasks[reason.task].label(), reason)).collect()
        });
        let reasons: Arc<HashMap<_, _>> = reasons.map(|(_, reasons)| reasons).unwrap_or_default();
        let revealed = interaction.selection.revealed();
        let reveal = revealed.and_then(|item| self.rows.iter().position(|&task| Item::Task(task) == item));
        widgets::list(ui, self.rows.len(), card_height(&scene.data), reveal, |ui, at| {
            let task = self.rows[at];
            card_ui(ui, scene, interaction, task, reasons.get(&scene.data.tasks[task].label()));
        });
    }

    /// The unassigned tasks, required ones first, then the planned ones that a search finds, then those that have left the plan for good.
    fn arrange(&mut self, scene: &Scene<'_>, interaction: &Interaction, sorting: Sorting) {
        let wanted = Some((scene.revision, self.query.to_lowercase(), sorting));
        if self.made_for == wanted {
            return;
        }
        self.made_for = wanted;
        let (tasks, slots, query) = (&scene.data.tasks, &interaction.review.slots, self.query.to_lowercase());
        let words: Vec<_> = query.split_whitespace().collect();
        let is_listed =
            |&task: &TaskId| if words.is_empty() { slots[task].is_none() } else { has_all(&tasks[task], &words) };
        self.rows = scene.data.task_ids().filter(|&task| !tasks[task].is_extra_member()).filter(is_listed).collect();
        self.rows.sort_by_cached_key(|&task| {
            let job = &scene.problem.jobs[task];
            let (weight, deadline) = match sorting {
                Sorting::Priority => (job.weight, Some(job.times.last)),
                Sorting::Deadline => (0, Some(job.times.last)),
                Sorting::Table => (0, None),
            };
            let is_named = tasks[task].id.eq_ignore_ascii_case(query.trim());
            let stage = (tasks[task].status != Status::Open, slots[task].is_some());
            let is_by_date = sorting == Sorting::Deadline && scene.data.has_several_days();
            let due = is_by_date
                .then(|| (scene.data.due(task), tasks[task].dates.deadline(), Reverse((job.is_required, job.weight))));
            (!is_named, stage, due, !job.is_required, Reverse(weight), deadline)
        });
    }
}

fn has_all(task: &Task, words: &[&str]) -> bool {
    let own = task.extra.iter().map(|(_, cell)| cell).chain(task.skills.iter().map(|skill| &skill.name));
    let cells: Vec<&str> = [&task.id, &task.name, &task.address].into_iter().chain(own).map(String::as_str).collect();
    let text = cells.join(" ").to_lowercase();
    words.iter().all(|word| text.contains(word))
}

/// "45 min · 08:00–12:00".
pub(super) fn when(task: &Task) -> String {
    match task.windows.as_slice() {
        [] => format!("{} · any time", task.duration),
        [window] => format!("{} · {window}", task.duration),
        [window, others @ ..] => format!("{} · {window} +{}", task.duration, others.len()),
    }
}

/// In a plan of several days a card has a line for its dates.
fn card_height(day: &Day) -> f32 {
    if day.has_several_days() { CARD + 16.0 } else { CARD }
}

fn due_ui(ui: &mut Ui, day: &Day, task: TaskId) {
    let (palette, row) = (Palette::of(ui), &day.tasks[task]);
    let due = if row.status == Status::Open { day.due(task) } else { Due::Undated };
    let (size, colour) = match due {
        Due::Overdue => (Type::Label, palette.bad),
        Due::Soon => (Type::Label, palette.warning),
        _ => (Type::Caption, palette.weak),
    };
    let parts: Vec<_> = [words::due(day, task), words::weekdays(row.dates.days)].into_iter().flatten().collect();
    let words = if parts.is_empty() { "Any day".to_owned() } else { parts.join(" · ") };
    ui.label(size.text(format!("{} {words}", icon::CALENDAR)).color(colour));
}

fn card_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, id: TaskId, reason: Option<&Reason>) {
    let (palette, task) = (Palette::of(ui), &scene.data.tasks[id]);
    let (tone, words) = match (task.status, interaction.review.slots[id], reason) {
        (Status::Cancelled, ..) => (Tone::Plain, "Cancelled".to_owned()),
        (Status::Done, ..) => (Tone::Plain, "Done".to_owned()),
        (_, Some(slot), _) => {
            let start = interaction.review.routes[slot.shift].stops[slot.index].start.rounded();
            (Tone::Accent, words::booking(&scene.data, slot.shift, start))
        }
        _ if scene.data.has_several_days() && scene.data.due(id) == Due::NotYet => {
            (Tone::Plain, "Not due yet".to_owned())
        }
        (_, _, Some(reason)) => (tone_of(&scene.problem, reason), reason.words.clone()),
        _ => (Tone::Plain, String::new()),
    };
    let title = tooltip::title(task);
    let is_required = scene.problem.jobs[id].is_required;
    let is_missed = is_required && task.status == Status::Open && interaction.review.slots[id].is_none();
    let response =
        widgets::item(ui, &title, card_height(&scene.data), interaction.selection.highlight(Item::Task(id)), |ui| {
            let text_colour = match task.status {
                Status::Open if is_missed => palette.bad,
                Status::Open => palette.text,
                _ => palette.weak,
            };
            let left = |ui: &mut Ui| _ = ui.label(Type::Strong.text(&title).color(text_colour)).accessible_name("");
            Sides::new().height(16.0).shrink_left().truncate().show(ui, left, |ui| {
                if task.is_pinned() {
                    ui.label(Type::Caption.text(icon::PIN).color(palette.weak)).accessible_name("Pinned");
                }
            });
            Sides::new().height(14.0).shrink_left().truncate().show(
                ui,
                |ui| ui.label(Type::Caption.text(when(task)).color(palette.weak)),
                |ui| {
                    if is_required {
                        let colour = if is_missed { palette.bad } else { palette.weak };
                        return ui.label(Type::Label.text("Required").color(colour));
                    }
                    let priority = Type::Caption.text(format!("{} {}", icon::FLAG, task.priority)).color(palette.weak);
                    ui.label(priority).accessible_name(format!("Priority {}", task.priority))
                },
            );
            if scene.data.has_several_days() {
                due_ui(ui, &scene.data, id);
            }
            ui.add(widgets::two_lines(ui, words, palette.tone(tone)).show_tooltip_when_elided(false));
        });
    if is_missed {
        let edge = response.rect.with_max_x(response.rect.left() + 3.0).shrink2(egui::vec2(0.0, 5.0));
        ui.painter().rect_filled(edge, 2, palette.bad);
    }
    dispatch::follow_task(ui, scene, interaction, id, &response);
}

/// Good where the task fits, a warning where other work is in its way, and bad where the day's data rule it out
/// or it is required.
pub(super) fn tone_of(problem: &Problem, reason: &Reason) -> Tone {
    match reason.obstacle {
        _ if problem.day.due(reason.task) == Due::NotYet => Tone::Plain,
        _ if problem.jobs[reason.task].is_required => Tone::Bad,
        Some(Obstacle::Fits(_)) => Tone::Good,
        Some(obstacle) if obstacle >= Obstacle::Locked => Tone::Warning,
        _ => Tone::Bad,
    }
}
