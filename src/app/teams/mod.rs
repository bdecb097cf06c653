//! The Teams board: people over a calendar, the jobs that lack them, a map, and demand against supply.

mod actions;
mod advice;
mod advice_cache;
mod follow;
mod forms;
mod inspector;
mod interaction;
mod item;
mod list;
mod map;
mod moving;
mod objective;
mod supply;
#[cfg(test)]
mod tests;
mod timeline;
mod words;

use egui::Ui;

use self::{interaction::Interaction, item::Item};
use super::{
    timeline::Timeline,
    view::{TableKind, View},
    widgets::field,
    workspace::Tabular,
};
use crate::teams::{Job, JobId, Period, Person, PersonId, Plan, Recipe, Seat, Teams};

type Scene<'a> = super::view::Scene<'a, Teams>;
type State = super::workspace::State<Teams>;
type Edit = super::workspace::Edit<Teams>;

pub(crate) struct TeamsView {
    interaction: Interaction,
    timeline: Timeline,
    list: list::List,
    map: map::SiteMap,
    supply: supply::Chart,
    recipe: Recipe,
}

impl Default for TeamsView {
    fn default() -> Self {
        let (timeline, list, map, supply) = Default::default();
        let interaction = Interaction::new();
        Self { interaction, timeline, list, map, supply, recipe: Recipe::new(30, 50, 30, 1) }
    }
}

impl View for TeamsView {
    type Board = Teams;

    const TITLE: &'static str = "Teams";
    const EXAMPLE: &'static str = "example period";
    const HINT: &'static str = "These people and jobs are made up. Drag a job to another person, or a name onto a job.";
    const CHARTS: &'static [&'static str] = &["Supply"];

    fn recipe_ui(&mut self, ui: &mut Ui) {
        let Recipe { people, jobs, days, .. } = &mut self.recipe;
        *people = field::count(ui, "People", *people, Period::MOST_PEOPLE);
        *jobs = field::count(ui, "Jobs", *jobs, Period::MOST_JOBS);
        *days = field::count(ui, "Days", *days as usize, 3_600) as u32;
    }

    fn generate(&self, seed: u64) -> Result<Period, String> {
        Ok(Recipe { seed, ..self.recipe }.period())
    }

    fn refresh(&mut self, scene: &Scene<'_>) {
        self.interaction.refresh(scene);
        self.list.refresh();
        self.map.refresh(scene);
        self.supply.refresh();
    }

    fn inspector_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        inspector::ui(ui, scene, &mut self.interaction);
    }

    fn list_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        self.list.ui(ui, scene, &mut self.interaction);
        list::drop_zone_ui(ui, &mut self.interaction);
    }

    fn map_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        self.map.ui(ui, scene, &mut self.interaction);
    }

    fn chart_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, _: usize) {
        self.supply.ui(ui, scene, &self.interaction);
    }

    fn changes_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, _: &State) {
        list::changes_ui(ui, scene, &mut self.interaction);
        list::drop_zone_ui(ui, &mut self.interaction);
    }

    fn timeline_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        timeline::ui(ui, scene, &mut self.interaction, &mut self.timeline);
    }

    fn selected(&self, table: TableKind) -> Vec<usize> {
        let row = |item: &Item| match (table, *item) {
            (TableKind::Work, Item::Job(job)) => Some(job.index()),
            (TableKind::Staff, Item::Person(person)) => Some(person.index()),
            _ => None,
        };
        self.interaction.selection.items().iter().filter_map(row).collect()
    }

    fn select(&mut self, table: TableKind, rows: &[usize]) {
        self.interaction.selection.select_and_reveal(rows.iter().map(|&row| match table {
            TableKind::Work => Item::Job(JobId::new(row)),
            TableKind::Staff => Item::Person(PersonId::new(row)),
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

impl Tabular for Teams {
    type WorkRow = Job;
    type StaffRow = Person;
    type PlanRow = Vec<Seat>;

    fn data_rows(period: &mut Period) -> (&mut Vec<Job>, &mut Vec<Person>) {
        (&mut period.jobs, &mut period.people)
    }

    fn plan_rows(plan: &mut Plan) -> &mut Vec<Vec<Seat>> {
        &mut plan.teams
    }
}
