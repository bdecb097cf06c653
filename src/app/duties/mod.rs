//! The Duties board in the window.

mod actions;
mod advice;
mod changes;
mod crews;
mod drivers;
mod feed;
mod follow;
mod forms;
mod inspector;
mod interaction;
mod item;
mod list;
mod load;
mod moving;
mod roster;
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
use crate::duties::{DriverId, Duties, Duty, DutyId, Plan, Timetable, Trip, TripId, generate};

type Scene<'a> = view::Scene<'a, Duties>;
type State = workspace::State<Duties>;

/// The trips of a new example, until the user asks for another number.
const USUAL_TRIPS: usize = 150;

/// What the timeline's rows are.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum RowsBy {
    #[default]
    Duty,
    Vehicle,
    Driver,
}

#[derive(Default)]
pub(crate) struct DutiesView {
    interaction: Interaction,
    timeline: Timeline,
    roster: Timeline,
    rows: RowsBy,
    /// Whether the roster is on offer.
    has_roster: bool,
    has_drivers: bool,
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
    const SPARE_FIGURES: &'static [&'static str] =
        &["line_changes", "place_changes", "vehicle_changes", "split_duties", "idle_minutes", "overtime_minutes"];

    fn recipe_ui(&mut self, ui: &mut Ui) {
        let trips = self.example_trips.unwrap_or(USUAL_TRIPS);
        self.example_trips = Some(field::count(ui, "Trips", trips, Timetable::MOST_TRIPS));
    }

    fn generate(&self, seed: u64) -> Result<Timetable, String> {
        Ok(generate::timetable(self.example_trips.unwrap_or(USUAL_TRIPS), seed))
    }

    fn refresh(&mut self, scene: &Scene<'_>) {
        self.has_drivers = !scene.data.drivers.is_empty();
        self.has_roster = self.has_drivers || scene.data.is_week();
        if self.rows == RowsBy::Driver && !self.has_roster {
            self.rows = RowsBy::Duty;
        }
        self.interaction.refresh(scene);
        self.crews.refresh(scene);
        self.list.refresh();
    }

    fn inspector_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        inspector::ui(ui, scene, &mut self.interaction, self.rows == RowsBy::Driver);
    }

    fn list_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        if self.rows == RowsBy::Driver {
            drivers::list_ui(ui, scene, &mut self.interaction);
        } else if !list::drop_zones_ui(ui, &mut self.interaction) {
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
        match self.rows {
            RowsBy::Driver => roster::ui(ui, scene, &mut self.interaction, &mut self.roster),
            rows => timeline::ui(ui, scene, &mut self.interaction, &mut self.timeline, rows == RowsBy::Vehicle),
        }
    }

    fn tools_ui(&mut self, ui: &mut Ui, _scene: &Scene<'_>) {
        // Tools are added from the right.
        let all = [(RowsBy::Driver, "Roster"), (RowsBy::Vehicle, "By vehicle"), (RowsBy::Duty, "By duty")];
        let (rows, titles): (Vec<_>, Vec<_>) = all.into_iter().skip((!self.has_roster).into()).unzip();
        let mut chosen = rows.iter().position(|&it| it == self.rows).unwrap_or_default();
        widgets::tabs(ui, &mut chosen, &titles);
        self.rows = rows[chosen];
    }

    fn take_file(&mut self, scene: &Scene<'_>, path: &std::path::Path) -> bool {
        self.has_roster && drivers::take_file(scene, path)
    }

    fn selected(&self, table: TableKind) -> Vec<usize> {
        let row = |item: &Item| match (table, *item) {
            (TableKind::Work, Item::Trip(trip)) => Some(trip.index()),
            (TableKind::Staff, Item::Duty(duty)) if !self.has_drivers => Some(duty.index()),
            (TableKind::Staff, Item::Duty(duty)) => self.interaction.review.schedules[duty].driver.map(DriverId::index),
            (TableKind::Staff, Item::Driver(driver)) => Some(driver.index()),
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
        self.interaction.drag.item().is_some() || self.interaction.duty_drag.item().is_some()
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
