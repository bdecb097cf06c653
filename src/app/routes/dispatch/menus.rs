//! The menus of tasks, of technicians and of the day.

use egui::{RichText, Ui, containers::menu::SubMenuButton};

use super::{
    Event, Linking, Pins, add_urgent_job, delays_ui, destinations_ui, execute, partners_ui, reoptimise, report,
    retries_ui, task_in_hand,
};
use crate::{
    app::{
        icon,
        routes::{Interaction, Item, Scene, moving::Target},
        widgets,
    },
    routes::{
        ShiftId, Slot, Status, TaskId,
        dispatch::{Command, News},
    },
};

struct Menu<'a, 'b> {
    scene: &'a Scene<'b>,
    interaction: &'a mut Interaction,
}

/// An icon, a text and a key.
type Entry<'a> = (&'a str, &'a str, &'a str);

fn delete_words(scene: &Scene<'_>) -> &'static str {
    if scene.data.has_several_days() { "Delete from the plan" } else { "Delete from the day" }
}

fn is_chosen(ui: &mut Ui, is_enabled: bool, (icon, text, key): Entry<'_>) -> bool {
    ui.add_enabled_ui(is_enabled, |ui| widgets::menu_item(ui, icon, text, key)).inner.clicked()
}

pub(in crate::app::routes) fn submenu(
    ui: &mut Ui,
    is_enabled: bool,
    icon: &str,
    text: &str,
    contents: impl FnOnce(&mut Ui),
) {
    let mut menu = SubMenuButton::new((RichText::new(icon).weak(), text));
    menu.button = menu.button.gap(8.0);
    ui.add_enabled_ui(is_enabled, |ui| menu.ui(ui, contents).0.accessible_name(text));
}

impl Menu<'_, '_> {
    fn command_ui(&mut self, ui: &mut Ui, is_enabled: bool, entry: Entry<'_>, command: Command) {
        if is_chosen(ui, is_enabled, entry) {
            execute(self.scene, self.interaction, command);
        }
    }

    fn moves(&mut self, ui: &mut Ui, tasks: &[TaskId]) {
        let (scene, review) = (self.scene, self.interaction.review.clone());
        let is_free = |task: &TaskId| scene.problem.jobs[*task].is_free;
        let any_free = tasks.iter().any(is_free);
        submenu(ui, any_free, icon::ARROW, "Move to", |ui| {
            ui.set_width(380.0);
            destinations_ui(ui, scene, self.interaction, tasks);
        });
        if let &[task] = tasks
            && let Some(Slot { shift: technician, index }) = review.slots[task].filter(|_| any_free)
        {
            let open = scene.problem.shifts[technician].fixed.len()..scene.plan.routes[technician].len();
            for (icon, text, index) in
                [(icon::UNDO, "One stop earlier", index.wrapping_sub(1)), (icon::REDO, "One stop later", index + 1)]
            {
                if is_chosen(ui, open.contains(&index), (icon, text, "")) {
                    self.interaction.move_task(scene, task, Target::Slot(Slot { shift: technician, index }));
                }
            }
        }
        let any_planned = tasks.iter().any(|&task| review.slots[task].is_some() && !scene.problem.is_fixed(task));
        self.command_ui(ui, any_planned, (icon::INBOX, "Unassign", "Delete"), Command::Unassign(tasks.to_vec()));
        if is_chosen(ui, any_free, (icon::SPARKLES, "Re-optimise", "")) {
            reoptimise(scene, tasks.to_vec());
        }
    }

    fn pins(&mut self, ui: &mut Ui, tasks: &[TaskId]) {
        let Pins { to_technician, to_time, apply } = Pins::of(self.scene, self.interaction, tasks);
        let entry = if to_technician {
            (icon::UNPIN, "Unpin from technician", "P")
        } else {
            (icon::PIN, "Pin to technician", "P")
        };
        self.command_ui(ui, apply, entry, Command::PinToTechnician(tasks.to_vec(), !to_technician));
        let entry = if to_time { (icon::UNPIN, "Unpin from time", "") } else { (icon::CLOCK, "Pin to time", "") };
        self.command_ui(ui, apply, entry, Command::PinToTime(tasks.to_vec(), !to_time));
    }

    fn news(&mut self, ui: &mut Ui, task: TaskId) {
        let row = &self.scene.data.tasks[task];
        if row.status != Status::Open {
            return self.command_ui(ui, true, (icon::REFRESH, "Reopen", ""), Command::Tell(News::Reopened(task)));
        }
        self.command_ui(ui, true, (icon::DONE, "Mark done", ""), Command::Tell(News::Done(task)));
        if self.interaction.review.slots[task].is_some() {
            submenu(ui, true, icon::HOME, "Customer not home", |ui| retries_ui(ui, self.scene, self.interaction, task));
        }
        self.event_ui(ui, (icon::CANCELLED, "Cancelled", ""), Event::Cancelled(task));
        if self.interaction.review.slots[task].is_some() {
            self.delays(ui, "Running late", task);
        }
    }

    fn event_ui(&mut self, ui: &mut Ui, entry: Entry<'_>, event: Event) {
        if is_chosen(ui, true, entry) {
            report(self.scene, self.interaction, event);
        }
    }

    fn delays(&mut self, ui: &mut Ui, title: &str, task: TaskId) {
        egui::Frame::new().inner_margin(egui::Margin::symmetric(8, 4)).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 4.0;
            widgets::caption(ui, title);
            if delays_ui(ui, self.scene, self.interaction, task) {
                ui.close();
            }
        });
    }
}

/// The menu of `task` or, if it is among several selected tasks, of them all.
pub(in crate::app::routes) fn task_menu_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    task: TaskId,
) {
    let tasks =
        if interaction.selection.contains(Item::Task(task)) { interaction.selected_tasks() } else { vec![task] };
    let mut menu = Menu { scene, interaction };
    if tasks.len() > 1 {
        widgets::caption(ui, widgets::counted(tasks.len(), "task"));
    }
    menu.moves(ui, &tasks);
    ui.separator();
    menu.pins(ui, &tasks);
    for linking in Linking::possible(scene, &tasks) {
        let (icon, text) = linking.entry();
        if is_chosen(ui, true, (icon, text, "")) {
            linking.carry_out(scene, menu.interaction, &tasks);
        }
    }
    ui.separator();
    if tasks.len() == 1 {
        menu.news(ui, task);
        ui.separator();
        menu.command_ui(ui, true, (icon::COPY, "Duplicate", ""), Command::DuplicateTask(task));
    }
    menu.command_ui(ui, true, (icon::DELETE, delete_words(scene), ""), Command::DeleteTasks(tasks));
}

pub(in crate::app::routes) fn technician_menu_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    id: ShiftId,
) {
    let (technician, route) = (scene.data.worker(id), &scene.plan.routes[id]);
    let ahead: Vec<_> = route.iter().copied().filter(|&task| !scene.problem.is_fixed(task)).collect();
    let is_locked = technician.locked.is_some();
    let mut menu = Menu { scene, interaction };
    let entry = if is_locked { (icon::UNLOCK, "Unlock route", "P") } else { (icon::LOCK, "Lock route", "P") };
    menu.command_ui(ui, true, entry, Command::Lock(id, !is_locked));
    menu.command_ui(ui, ahead.len() > 1, (icon::SPARKLES, "Tidy route", ""), Command::Tidy(id));
    submenu(ui, scene.data.shifts_on(scene.data.day_of(id)).len() > 1, icon::SWAP, "Swap day with", |ui| {
        partners_ui(ui, scene, menu.interaction, id);
    });
    ui.separator();
    if is_chosen(ui, !route.is_empty(), (icon::CHECK, "Select all tasks", "")) {
        menu.interaction.selection.select_all(route.iter().copied().map(Item::Task));
    }
    menu.command_ui(ui, !ahead.is_empty(), (icon::INBOX, "Unassign all", ""), Command::Unassign(ahead));
    let now = scene.data.now_in(id);
    let (entry, off_from) = match (technician.off_from, now) {
        (Some(_), _) => ((icon::REFRESH, "Back on shift", ""), None),
        (None, Some(_)) => ((icon::CANCELLED, "Off from now", ""), now),
        (None, None) => ((icon::CANCELLED, "Off all day", ""), Some(technician.shift.start)),
    };
    match scene.data.date_of(id).filter(|_| scene.data.has_several_days() && now.or(technician.off_from).is_none()) {
        Some(date) => {
            let text = format!("Day off on {}", scene.data.day_in_words(scene.data.day_of(id)));
            menu.command_ui(
                ui,
                true,
                (icon::CALENDAR, &text, ""),
                Command::DayOff(scene.data.technician_of(id), date, true),
            );
        }
        None => menu.command_ui(ui, true, entry, Command::Tell(News::OffFrom(id, off_from))),
    }
    if technician.off_from.is_none() {
        menu.event_ui(ui, (icon::WARNING, "Called in sick", ""), Event::Sick(id));
    }
    if let Some(task) = task_in_hand(scene, menu.interaction, id) {
        menu.delays(ui, &format!("Running late at {}", scene.data.tasks[task].id), task);
    }
    ui.separator();
    menu.command_ui(
        ui,
        true,
        (icon::COPY, "Duplicate", ""),
        Command::DuplicateTechnician(scene.data.technician_of(id)),
    );
    menu.command_ui(
        ui,
        true,
        (icon::DELETE, delete_words(scene), ""),
        Command::DeleteTechnician(scene.data.technician_of(id)),
    );
}

pub(in crate::app::routes) fn edit_menu_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let mut menu = Menu { scene, interaction };
    menu.command_ui(ui, true, (icon::ADD, "New task", "N"), Command::AddTask);
    if is_chosen(ui, true, (icon::FLAG, "Urgent job", "U")) {
        add_urgent_job(scene, menu.interaction);
    }
    menu.command_ui(ui, true, (icon::PERSON, "New technician", ""), Command::AddTechnician);
    menu.interaction.dispatch.is_move_dialog_open |=
        is_chosen(ui, !menu.interaction.selected_tasks().is_empty(), (icon::ARROW, "Move to…", "M"));
    menu.command_ui(ui, scene.data.pin_count() > 0, (icon::UNPIN, "Clear all pins", ""), Command::ClearPins);
    if scene.data.settings.date.is_some() {
        menu.interaction.days.is_closing |= is_chosen(ui, true, (icon::DONE, "Close the day…", ""));
    }
}
