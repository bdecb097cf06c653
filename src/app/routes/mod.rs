//! The Routes board in the window.

mod addresses;
mod bars;
mod costs;
mod days;
mod dispatch;
mod edits;
mod effects;
mod inspector;
mod interaction;
mod links;
mod list;
pub(crate) mod map;
mod moving;
mod recipe;
mod rows;
mod timeline;
mod tooltip;
mod uses;
mod view_menu;
mod week;
mod words;

use std::path::Path;

use egui::Ui;
use interaction::{Interaction, Item};
use moving::Target;

use super::{
    theme::Tone,
    timeline::Timeline,
    view::{self, Example, TableKind, View},
    workspace::{self, Optimality, Tabular},
};
use crate::{
    files::routes::example_week,
    routes::{Day, Doubt, Goal, Plan, Routes, Task, TaskId, Technician},
    solve::{Board, Bound, Figure},
};

type Scene<'a> = view::Scene<'a, Routes>;
type State = workspace::State<Routes>;

#[derive(Default)]
pub(crate) struct RoutesView {
    interaction: Interaction,
    timeline: Timeline,
    list: list::List,
    inspector: inspector::Inspector,
    map: map::RoutesMap,
    recipe: recipe::Choices,
    book: addresses::BookSync,
    changes: dispatch::ChangeList,
    calls: dispatch::Calls,
    strip: week::Strip,
    grid: week::Grid,
    closing: week::Closing,
}

impl RoutesView {
    #[cfg(test)]
    pub(super) fn is_drawing(&self) -> bool {
        self.map.is_drawing()
    }

    /// Makes the left panel the place to drop a task that is to be unassigned.
    fn unassign_here_ui(&mut self, ui: &Ui) {
        let is_assigned =
            self.interaction.drag.item().is_some_and(|task| self.interaction.review.slots[task].is_some());
        if is_assigned {
            self.interaction.drag.drop_zone_ui(ui, Target::Unassigned);
        }
    }
}

impl View for RoutesView {
    type Board = Routes;

    const TITLE: &'static str = "Routes";
    const EXAMPLE: &'static str = "example day";
    const MORE_EXAMPLES: &'static [Example<Routes>] = &[Example { name: "example week", data: example_week }];
    const HINT: &'static str =
        "This is a made-up example. Drag a task to another row, or click an unassigned one to see why it is left out.";
    const CHARTS: &'static [&'static str] = &["Workload"];
    const OBJECTIVE: &'static str = "Score";
    const SPARE_FIGURES: &'static [&'static str] = &["travel_km", "not_preferred"];
    const FIGURE_WITH_PARTS: Option<&'static str> = Some("cost");

    fn choose_goal(day: &mut Day) {
        day.settings.goal = Goal::Practical;
    }

    fn figure_tone(figure: &Figure) -> Option<Tone> {
        match figure.key {
            _ if figure.value == 0.0 => None,
            "required_unassigned" => Some(Tone::Bad),
            "overtime_minutes" | "late_minutes" => Some(Tone::Warning),
            _ => None,
        }
    }

    fn parts_ui(&mut self, ui: &mut Ui) {
        if let Some((cost, other)) = &self.interaction.costs {
            costs::table_ui(ui, cost, other.as_ref());
        }
    }

    fn recipe_ui(&mut self, ui: &mut Ui) {
        self.recipe.ui(ui);
    }

    fn generate(&self, seed: u64) -> Result<Day, String> {
        Ok(self.recipe.day(seed))
    }

    fn refresh(&mut self, scene: &Scene<'_>) {
        self.interaction.refresh(scene);
        self.book.refresh(scene);
        self.changes = dispatch::ChangeList::default();
        self.calls.refresh(scene, &self.interaction);
    }

    fn inspector_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        self.inspector.ui(ui, scene, &mut self.interaction);
    }

    fn list_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        self.calls.button_ui(ui);
        self.list.ui(ui, scene, &mut self.interaction);
        self.unassign_here_ui(ui);
    }

    fn map_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        self.map.ui(ui, scene, &mut self.interaction);
    }

    fn chart_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, _chart: usize) {
        dispatch::workload_ui(ui, scene, &mut self.interaction);
    }

    fn changes_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, other: &State) {
        self.changes.ui(ui, scene, &mut self.interaction, other, |ui| self.calls.button_ui(ui));
        self.unassign_here_ui(ui);
    }

    fn selected(&self, table: TableKind) -> Vec<usize> {
        self.interaction.selected_rows(table)
    }

    fn select(&mut self, table: TableKind, rows: &[usize]) {
        self.interaction.select_rows(table, rows);
    }

    fn timeline_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let interaction = &mut self.interaction;
        if interaction.days.are_several() {
            self.strip.ui(ui, scene, interaction);
            interaction.rearrange(scene);
        }
        if interaction.days.shows_week {
            self.grid.ui(ui, scene, interaction);
        } else {
            timeline::ui(ui, scene, interaction, &mut self.timeline);
        }
    }

    fn date_on_screen(&self) -> Option<jiff::civil::Date> {
        self.interaction.days.date_shown()
    }

    fn tools_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        dispatch::tools_ui(ui, scene, &mut self.interaction);
    }

    fn take_file(&mut self, scene: &Scene<'_>, path: &Path) -> bool {
        self.map.take_file(scene, path)
    }

    fn edit_menu_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        dispatch::edit_menu_ui(ui, scene, &mut self.interaction);
        ui.separator();
        self.map.edit_menu_ui(ui, scene);
    }

    fn finish(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        if !self.is_dragging() {
            self.interaction.selection.follow_keys(ui, scene.data.task_ids().map(Item::Task));
        }
        self.map.dialogs_ui(ui, scene);
        self.calls.dialog_ui(ui, scene);
        self.closing.dialog_ui(ui, scene, &mut self.interaction);
        dispatch::follow_keys(ui, scene, &mut self.interaction);
        self.interaction.finish(ui, scene);
    }

    fn is_dragging(&self) -> bool {
        self.interaction.drag.item().is_some()
    }

    fn asks_to_accept(state: &State) -> bool {
        state.data.settings.now.is_some()
    }

    fn proof_scope(state: &State) -> Option<&'static str> {
        (state.data.settings.goal != Goal::FreeTime)
            .then_some("This is proven of the priority served. It says nothing of cost, driving or waiting.")
    }

    fn optimality(state: &State, bound: Bound) -> Optimality {
        let priority = state.assessment.figures.iter().find(|figure| figure.key == "priority");
        let gap = match priority.zip(bound.priority) {
            Some((priority, most)) if state.data.settings.goal != Goal::FreeTime => {
                Optimality::gap(priority.value, most as f64).map(|gap| format!("Priority within {gap} of the best"))
            }
            _ => Some(Optimality::of(state.assessment.objective, bound.objective))
                .filter(|optimality| !optimality.is_best)
                .map(|optimality| optimality.words),
        };
        // Priority comes first, so the cost is spoken of only once that is all but settled.
        let is_settled = priority.zip(bound.priority).is_none_or(|(own, most)| own.value >= 0.99 * most as f64);
        let of_cost = bound.cost.filter(|_| is_settled).and_then(|cost| cost.in_words(&state.assessment));
        let is_unplaced = |doubt: &Doubt| !doubt.is_placed;
        match gap {
            // The bound knows nothing of the work and the technicians that have no place yet.
            None if state.problem.addresses.doubts.iter().any(is_unplaced) => {
                Optimality { words: "No better plan until more is placed".into(), is_best: false }
            }
            None if Routes::is_best(&state.problem, &state.plan, bound) => Optimality::best(),
            gap => Optimality {
                words: of_cost.or(gap).unwrap_or_else(|| "No plan serves more priority".into()),
                is_best: false,
            },
        }
    }
}

impl Tabular for Routes {
    type WorkRow = Task;
    type StaffRow = Technician;
    type PlanRow = Vec<TaskId>;

    fn data_rows(day: &mut Day) -> (&mut Vec<Task>, &mut Vec<Technician>) {
        (&mut day.tasks, &mut day.technicians)
    }

    fn plan_rows(plan: &mut Plan) -> &mut Vec<Vec<TaskId>> {
        &mut plan.routes
    }
}
