//! The dialog that closes the plan's first day: what was done, and what goes back to the backlog.

use std::collections::HashSet;

use egui::{Sides, Ui};

use crate::{
    app::{
        icon,
        routes::{Interaction, Scene, dispatch::execute, tooltip},
        theme::{Palette, Type},
        widgets::{self, counted},
    },
    routes::{ShiftId, Status, Stop, TaskId, date_in_words, days_after, dispatch::Command},
};

const ROW: f32 = 22.0;
const LIST_HEIGHT: f32 = 330.0;

#[derive(Default)]
pub(in crate::app::routes) struct Closing {
    /// The labels of the tasks that were not done; `None` while the dialog is shut.
    undone: Option<HashSet<String>>,
    query: String,
    keeps_last_date: bool,
}

impl Closing {
    pub fn dialog_ui(&mut self, ui: &Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
        if !interaction.days.is_closing {
            return *self = Self::default();
        }
        let (day, review, name) = (&*scene.data, interaction.review.clone(), scene.data.day_in_words(0));
        let routes = day.shifts_on(0).map(|shift| &review.routes[shift]);
        let mut stops: Vec<_> = routes.flat_map(|route| route.stops.iter().map(|stop| (route.shift, stop))).collect();
        stops.retain(|(_, stop)| !day.tasks[stop.task].is_extra_member());
        // With the clock set on that day, what nobody had set out for is taken as not done.
        let is_missed = |task: TaskId| day.now_on(0).is_some() && day.tasks[task].started.is_none();
        let missed = || {
            stops
                .iter()
                .filter(|(_, stop)| is_missed(stop.task))
                .map(|(_, stop)| day.tasks[stop.task].label())
                .collect()
        };
        let undone = self.undone.get_or_insert_with(missed);

        let (mut confirms, mut cancels) = (false, false);
        cancels |= widgets::dialog(ui, &format!("Close {name}"), 480.0, |ui| {
            widgets::caption(
                ui,
                "Untick what was not done, and it goes back to the backlog. The plan then moves on a day, and later days keep their routes and pins.",
            );
            widgets::search_box(ui, &mut self.query, "Find a task or a technician");
            let query = self.query.trim().to_lowercase();
            let words = |shift: ShiftId, stop: &Stop| {
                format!("{} {}", tooltip::title(&day.tasks[stop.task]), day.worker(shift).label())
            };
            let found: Vec<_> = stops
                .iter()
                .filter(|&&(shift, stop)| query.is_empty() || words(shift, stop).to_lowercase().contains(&query))
                .collect();
            let height =
                ((ROW + 2.0) * stops.len() as f32).min(LIST_HEIGHT).min(ui.ctx().content_rect().height() - 260.0);
            ui.allocate_ui(egui::vec2(ui.available_width(), height.max(ROW)), |ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.spacing_mut().interact_size.y = ROW;
                widgets::list(ui, found.len(), ROW, None, |ui, at| stop_ui(ui, scene, *found[at], undone));
            });
            let done = stops.len().saturating_sub(undone.len());
            ui.label(format!("{} done, {} back to the backlog", counted(done, "task"), undone.len()));
            if let Some(next) = day.last_date().filter(|_| day.has_several_days()).map(|last| days_after(last, 1)) {
                let mut extends = !self.keeps_last_date;
                ui.checkbox(&mut extends, format!("Add {} to the plan", date_in_words(next)));
                self.keeps_last_date = !extends;
            }
            widgets::dialog_buttons(ui, |ui| {
                confirms = widgets::primary_button(ui, icon::DONE, "Close the day").clicked();
                cancels = ui.button("Cancel").clicked();
            });
        });
        if confirms {
            let undone =
                stops.iter().map(|(_, stop)| stop.task).filter(|&task| undone.contains(&day.tasks[task].label()));
            execute(scene, interaction, Command::CloseDay { undone: undone.collect(), extends: !self.keeps_last_date });
        }
        interaction.days.is_closing = !(confirms || cancels);
    }
}

fn stop_ui(ui: &mut Ui, scene: &Scene<'_>, (shift, stop): (ShiftId, &Stop), undone: &mut HashSet<String>) {
    let (task, weak) = (&scene.data.tasks[stop.task], Palette::of(ui).weak);
    let (label, title) = (task.label(), tooltip::title(task));
    let mut is_done = !undone.contains(&label);
    let tick = |ui: &mut Ui| {
        ui.add_enabled(task.status != Status::Done, egui::Checkbox::new(&mut is_done, &title))
            .accessible_name(format!("Done: {title}"));
    };
    let booking = format!("{} {}", scene.data.worker(shift).label(), stop.start.rounded());
    Sides::new()
        .height(ROW)
        .shrink_left()
        .truncate()
        .show(ui, tick, |ui| ui.label(Type::Caption.text(booking).color(weak)));
    _ = if is_done { undone.remove(&label) } else { undone.insert(label) };
}
