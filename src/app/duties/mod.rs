//! The Duties board in the window.

mod actions;
mod advice;
mod changes;
mod crews;
mod feed;
mod follow;
mod forms;
mod inspector;
mod interaction;
mod item;
mod list;
mod load;
mod moving;
mod rows;
#[cfg(test)]
mod tests;
mod timeline;
mod words;

use egui::Ui;
pub(super) use feed::feed_ui;
use interaction::Interaction;
use item::Item;

use super::{
    timeline::Timeline,
    view::{self, TableKind, View},
    widgets::{self, field},
    workspace::{self, Tabular},
};
use crate::duties::{Duties, Duty, DutyId, Plan, Timetable, Trip, TripId, generate};

type Scene<'a> = view::Scene<'a, Duties>;
type State = workspace::State<Duties>;

/// The trips of a new example, until the user asks for another number.
const USUAL_TRIPS: usize = 150;

#[derive(Default)]
pub(crate) struct DutiesView {
    interaction: Interaction,
    timeline: Timeline,
    is_by_vehicle: bool,
    list: list::List,
    crews: crews::Chart,
    example_trips: Option<usize>,
}

impl View for DutiesView {
    type Board = Duties;

    const TITLE: &'static str = "Duties";
    const EXAMPLE: &'static str = "example timetable";
    const HINT: &'static str =
        "This is a made-up timetable. Drag a trip to another duty; hold Shift to take the rest of its duty along.";
    const CHARTS: &'static [&'static str] = &["Cost by crews"];
    const MAP: &'static str = "Crews on duty";
    const OBJECTIVE: &'static str = "Cost";

    fn recipe_ui(&mut self, ui: &mut Ui) {
        let trips = self.example_trips.unwrap_or(USUAL_TRIPS);
        self.example_trips = Some(field::count(ui, "Trips", trips, Timetable::MOST_TRIPS));
    }

    fn generate(&self, seed: u64) -> Result<Timetable, String> {
        Ok(generate::timetable(self.example_trips.unwrap_or(USUAL_TRIPS), seed))
    }

    fn refresh(&mut self, scene: &Scene<'_>) {
        self.interaction.refresh(scene);
        self.crews.refresh(scene);
        self.list.refresh();
    }

    fn inspector_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        inspector::ui(ui, scene, &mut self.interaction);
    }

    fn list_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        if !list::drop_zones_ui(ui, &mut self.interaction) {
            self.list.ui(ui, scene, &mut self.interaction);
        }
    }

    fn map_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        load::ui(ui, scene, &self.interaction);
    }

    fn chart_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, _chart: usize) {
        self.crews.ui(ui, scene);
    }

    fn changes_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, _other: &State) {
        if !list::drop_zones_ui(ui, &mut self.interaction) {
            list::changes_ui(ui, scene, &mut self.interaction);
        }
    }

    fn timeline_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        timeline::ui(ui, scene, &mut self.interaction, &mut self.timeline, self.is_by_vehicle);
    }

    fn tools_ui(&mut self, ui: &mut Ui, _scene: &Scene<'_>) {
        // Tools are added from the right.
        let mut chosen = usize::from(!self.is_by_vehicle);
        widgets::tabs(ui, &mut chosen, &["By vehicle", "By duty"]);
        self.is_by_vehicle = chosen == 0;
    }

    fn selected(&self, table: TableKind) -> Vec<usize> {
        let row = |item: &Item| match (table, *item) {
            (TableKind::Work, Item::Trip(trip)) => Some(trip.index()),
            (TableKind::Staff, Item::Duty(duty)) => Some(duty.index()),
            _ => None,
        };
        self.interaction.selection.items().iter().filter_map(row).collect()
    }

    fn select(&mut self, table: TableKind, rows: &[usize]) {
        self.interaction.selection.select_and_reveal(rows.iter().map(|&row| match table {
            TableKind::Work => Item::Trip(TripId::new(row)),
            TableKind::Staff => Item::Duty(DutyId::new(row)),
        }));
    }

    fn edit_menu_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        actions::edit_menu_ui(ui, scene, &mut self.interaction);
    }

    fn finish(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        actions::follow_keys(ui, scene, &mut self.interaction);
        advice::dialog_ui(ui, scene, &mut self.interaction);
        self.interaction.finish(ui, scene);
    }

    fn is_dragging(&self) -> bool {
        self.interaction.drag.item().is_some()
    }
}

impl Tabular for Duties {
    type WorkRow = Trip;
    type StaffRow = Duty;
    type PlanRow = Duty;

    fn data_rows(timetable: &mut Timetable) -> (&mut Vec<Trip>, &mut Vec<Duty>) {
        (&mut timetable.trips, &mut timetable.locked)
    }

    fn plan_rows(plan: &mut Plan) -> &mut Vec<Duty> {
        &mut plan.duties
    }
}
