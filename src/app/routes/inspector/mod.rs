//! The selected task, tasks or technician; with nothing selected, the day.

mod address;
mod advice;
mod breaks;
mod calendar;
mod day;
mod form;
mod links;
mod load_chart;
mod news;
mod patterns;
mod quantity_fields;
#[cfg(test)]
mod rule_tests;
mod several;
mod task;
mod task_dates;
mod task_form;
mod technician;
mod technician_form;
#[cfg(test)]
mod tests;
mod traffic;

use egui::{ScrollArea, Ui};

use super::{Interaction, Item, Scene, addresses, dispatch, tooltip};
use crate::{
    app::{icon, theme::Tone, widgets},
    routes::{Addressee, Phrasing, Violation},
};

const TABS: [&str; 2] = ["Plan", "Details"];
const DETAILS: usize = 1;
/// More broken rules than this are counted, not listed.
const MOST_VIOLATIONS: usize = 3;

#[derive(Default)]
pub(super) struct Inspector {
    tab: usize,
    /// The new row for which the form opened by itself. It closes again once another row is selected.
    new_row: Option<Item>,
    advice_panel: advice::AdvicePanel,
    place: addresses::Card,
}

impl Inspector {
    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
        let (item, tasks) = (interaction.selection.primary(), interaction.selected_tasks());
        let is_new = interaction.dispatch.added.take_if(|added| Some(*added) == item).is_some();
        if is_new {
            (self.tab, self.new_row) = (DETAILS, item);
        } else if self.new_row.take_if(|row| Some(*row) != item).is_some() {
            self.tab = 0;
        }
        let is_several = matches!(item, Some(Item::Task(_))) && tasks.len() > 1;
        let title = match item {
            None if scene.data.day_count() > 7 => "The plan".to_owned(),
            None if scene.data.has_several_days() => "The week".to_owned(),
            None => "The day".to_owned(),
            Some(_) if is_several => widgets::counted(tasks.len(), "task"),
            Some(Item::Task(task)) => tooltip::title(&scene.data.tasks[task]),
            Some(Item::Technician(technician)) => scene.data.shift_in_words(technician),
        };
        widgets::header(ui, &title, |ui| item.into_iter().for_each(|item| tools_ui(ui, scene, interaction, item)));
        if item.is_some() && !is_several {
            widgets::tabs(ui, &mut self.tab, &TABS);
        }
        ui.push_id((item, is_several, self.tab), |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                // In a form it comes after the fields, so as not to push them about while they are being filled in.
                if let Some(item) = item.filter(|_| !is_several && self.tab != DETAILS) {
                    self.place.ui(ui, scene, interaction, item.into());
                }
                match item {
                    None => day::ui(ui, scene, interaction),
                    Some(_) if is_several => several::ui(ui, scene, interaction, &tasks),
                    Some(Item::Task(task)) if self.tab == DETAILS => {
                        let row = scene.data.first_part(task);
                        task_form::essentials_ui(ui, scene, row, is_new);
                        self.place.ui(ui, scene, interaction, Addressee::Task(row));
                        if interaction.review.slots[task].is_some() {
                            task::booking_ui(ui, scene, interaction, task);
                        } else if scene.data.is_placed(&scene.data.tasks[task].place) {
                            news::urgent_ui(ui, scene, interaction, task);
                            self.advice_panel.offers_ui(ui, scene, interaction, task);
                        }
                        task_form::rest_ui(ui, scene, interaction, task);
                    }
                    Some(Item::Task(task)) => task::ui(ui, scene, interaction, task, &mut self.advice_panel),
                    Some(Item::Technician(id)) if self.tab == DETAILS => {
                        technician_form::ui(ui, scene, interaction, id, is_new, &mut self.place);
                    }
                    Some(Item::Technician(id)) => technician::ui(ui, scene, interaction, id),
                }
            });
        });
    }
}

fn tools_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, item: Item) {
    ui.spacing_mut().item_spacing.x = 0.0;
    if widgets::icon_button(ui, icon::CLOSE, "Clear the selection").clicked() {
        interaction.selection.clear();
    }
    widgets::menu(&widgets::icon_button(ui, icon::MORE, "Actions"), |ui| match item {
        Item::Task(task) => dispatch::task_menu_ui(ui, scene, interaction, task),
        Item::Technician(technician) => dispatch::technician_menu_ui(ui, scene, interaction, technician),
    });
}

/// The first few broken rules, and the way to mend them.
fn violations_ui(ui: &mut Ui, scene: &Scene<'_>, violations: &[Violation]) {
    for violation in violations.iter().take(MOST_VIOLATIONS) {
        widgets::notice(ui, Tone::Bad, &violation.describe(&scene.problem, Phrasing::Is));
    }
    if violations.len() > MOST_VIOLATIONS {
        widgets::caption(ui, format!("And {} more.", violations.len() - MOST_VIOLATIONS));
    }
    if !violations.is_empty() {
        dispatch::replan_button(ui, scene);
    }
}
