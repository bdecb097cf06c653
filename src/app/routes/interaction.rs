//! What the panels of the Routes board share: the timed plan, the selection, the dragged task and the ghosts.

use std::sync::Arc;

use egui::Ui;

use super::{
    Scene,
    bars::Bars,
    moving::{self, Target},
    rows::Line,
    uses::Uses,
    view_menu::ViewChoices,
};
use crate::{
    app::{
        drag::Drag,
        ghost::Ghost,
        query::BackgroundQuery,
        selection::{Renumbering, Selection},
        view::TableKind,
        workspace::Revision,
    },
    routes::{
        Addressee, Cost, Day, Opening, Review, Schedule, ShiftId, TaskId, Totals,
        dispatch::{Change, ChangeKind, changes},
    },
    travel::Position,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Task(TaskId),
    Technician(ShiftId),
}

impl From<Addressee> for Item {
    fn from(row: Addressee) -> Self {
        match row {
            Addressee::Base(technician) => Self::Technician(technician),
            Addressee::Task(task) => Self::Task(task),
        }
    }
}

impl From<Item> for Addressee {
    fn from(item: Item) -> Self {
        match item {
            Item::Technician(technician) => Self::Base(technician),
            Item::Task(task) => Self::Task(task),
        }
    }
}

pub(super) struct Interaction {
    /// The plan on screen, timed. Clone it to read it while changing the interaction.
    pub review: Arc<Review>,
    /// How it differs from [`Scene::other`].
    pub changes: Arc<[Change]>,
    pub uses: Uses,
    /// That of the plan on screen and that of [`Scene::other`]; `None` where neither day has rates.
    pub costs: Option<(Cost, Option<Cost>)>,
    pub selection: Selection<Item>,
    pub drag: Drag<TaskId, Target>,
    pub dispatch: Dispatch,
    pub addressing: Addressing,
    /// Whether a task moved by hand is pinned to its new technician.
    pub pins_on_drop: bool,
    pub view: ViewChoices,
    /// The rows of the timeline.
    pub lines: Arc<[Line]>,
    /// Whether each shift is among them.
    pub is_shown: Vec<bool>,
    pub bars: Bars,
    /// The choices that those three follow.
    arranged_for: Option<ViewChoices>,
    day: Arc<Day>,
    is_changed: Vec<bool>,
    /// Where the dragged task fits, technician by technician.
    openings: Vec<Opening>,

    ghost: Ghost<Vec<Schedule>>,
}

impl Default for Interaction {
    fn default() -> Self {
        let (routes, slots, unassigned, violations) = Default::default();
        Self {
            review: Arc::new(Review { routes, slots, unassigned, violations, totals: Totals::default() }),
            changes: Arc::default(),
            uses: Uses::default(),
            costs: None,
            selection: Selection::default(),
            drag: Drag::default(),
            dispatch: Dispatch::default(),
            addressing: Addressing::default(),
            pins_on_drop: true,
            view: ViewChoices::default(),
            lines: Arc::default(),
            is_shown: Vec::new(),
            bars: Bars::default(),
            arranged_for: None,
            day: Arc::default(),
            is_changed: Vec::new(),
            openings: Vec::new(),

            ghost: Ghost::default(),
        }
    }
}

impl Interaction {
    /// Moves `task` as a drop would: a move that breaks a rule is refused, with the offer to force it.
    pub fn move_task(&self, scene: &Scene<'_>, task: TaskId, target: Target) {
        if let Some((proposal, _)) = moving::propose(scene, &self.review, task, target, self.pins_on_drop) {
            proposal.apply_or_offer(scene, false);
        }
    }

    /// To be called in every frame in which the timeline and the map should show these routes as ghosts.
    pub fn preview(&mut self, routes: &[Schedule]) {
        self.ghost.show(routes.to_vec());
    }

    /// The routes as they would be after the move being dragged, or the one being previewed.
    pub fn ghosts(&self) -> &[Schedule] {
        self.ghost.shown().map_or(&[], Vec::as_slice)
    }

    /// Where the dragged task fits in one route.
    pub fn openings(&self, technician: ShiftId) -> &[Opening] {
        let first = self.openings.partition_point(|opening| opening.slot.shift < technician);
        let rest = &self.openings[first..];
        &rest[..rest.partition_point(|opening| opening.slot.shift == technician)]
    }

    /// Whether [`Scene::other`] gives the task to someone else, or serves it where this plan does not, or the reverse.
    pub fn is_changed(&self, task: TaskId) -> bool {
        self.is_changed[task]
    }

    pub fn selected_tasks(&self) -> Vec<TaskId> {
        let task = |item: &Item| if let Item::Task(task) = *item { Some(task) } else { None };
        self.selection.items().iter().filter_map(task).collect()
    }

    /// The positions of the selected rows of a table.
    pub fn selected_rows(&self, table: TableKind) -> Vec<usize> {
        let row = |item: &Item| match (*item, table) {
            (Item::Task(task), TableKind::Work) => Some(task.index()),
            (Item::Technician(shift), TableKind::Staff) => Some(self.day.technician_of(shift).index()),
            _ => None,
        };
        self.selection.items().iter().filter_map(row).collect()
    }

    pub fn select_rows(&mut self, table: TableKind, rows: &[usize]) {
        let item = |&row: &usize| match table {
            TableKind::Work => (row < self.day.tasks.len()).then(|| Item::Task(TaskId::new(row))),
            TableKind::Staff => {
                self.day.shift_ids().find(|&shift| self.day.technician_of(shift).index() == row).map(Item::Technician)
            }
        };
        let items: Vec<_> = rows.iter().filter_map(item).collect();
        if let Some(&last) = items.last() {
            self.selection.select(last);
        }
        self.selection.select_all(items);
    }

    pub(super) fn refresh(&mut self, scene: &Scene<'_>) {
        let (old, day) = (std::mem::replace(&mut self.day, scene.data.clone()), &*scene.data);
        self.review = Arc::new(scene.problem.review(&scene.plan));
        self.uses = Uses::of(day);
        let other = scene.other.map(|other| (&*other.problem, other.problem.review(&other.plan)));
        let other = other.as_ref();
        let differences = other.map(|(problem, review)| changes((&problem.day, review), (day, &self.review)));
        self.changes = differences.unwrap_or_default().into();
        let has_rates = scene.problem.has_rates() || other.is_some_and(|(problem, _)| problem.has_rates());
        self.costs =
            has_rates.then(|| (scene.problem.cost(&self.review), other.map(|(problem, review)| problem.cost(review))));
        let weighty = self.changes.iter().filter(|change| change.kind != ChangeKind::Retimed);
        let ids: std::collections::HashSet<&str> = weighty.map(|change| change.id.as_str()).collect();
        self.is_changed = day.tasks.iter().map(|task| ids.contains(task.id.as_str())).collect();

        let exists = |item| match item {
            Item::Task(task) => task.index() < day.tasks.len(),
            Item::Technician(technician) => technician.index() < day.technicians.len(),
        };
        let tasks = Renumbering::new(&old.tasks, &day.tasks, |task| &task.id);
        let technicians = Renumbering::new(&old.technicians, &day.technicians, |technician| &technician.id);
        self.selection.refresh(exists, |item| {
            Some(match item {
                Item::Task(task) => Item::Task(TaskId::new(tasks.position(task.index())?)),
                Item::Technician(id) => Item::Technician(ShiftId::new(technicians.position(id.index())?)),
            })
        });
        self.ghost.clear();
        if !Arc::ptr_eq(&old, &scene.data) {
            self.drag.cancel();
        }
        self.find_openings(scene);
        self.arrange(scene);
    }

    fn arrange(&mut self, scene: &Scene<'_>) {
        self.lines = self.view.rows.lines(&scene.problem, &self.review, scene.data.shift_ids()).into();
        self.is_shown = vec![false; self.review.routes.len()];
        for line in self.lines.iter() {
            if let Line::Shift(shift) = *line {
                self.is_shown[shift] = true;
            }
        }
        self.bars = Bars::new(&scene.problem, &self.view.bars);
        self.arranged_for = Some(self.view.clone());
    }

    /// Selects a row that an edit of this frame adds, and has the inspector open its form.
    pub fn await_row(&mut self, item: Item) {
        self.selection.select_once_added(item);
        self.dispatch.added = Some(item);
    }

    /// Works out where the dragged task fits, if there is one.
    pub fn find_openings(&mut self, scene: &Scene<'_>) {
        self.openings = self.drag.item().map(|task| scene.problem.openings(&scene.plan, task)).unwrap_or_default();
    }

    pub(super) fn finish(&mut self, ui: &Ui, scene: &Scene<'_>) {
        let aimed = self.drag.take_aim();
        let proposal =
            aimed.and_then(|(task, target)| moving::propose(scene, &self.review, task, target, self.pins_on_drop));
        let proposal = proposal.map(|(proposal, routes)| {
            self.ghost.show(routes);
            proposal
        });
        self.drag.finish(ui, scene, proposal);
        if self.drag.item().is_none() {
            self.openings.clear();
        }
        if self.arranged_for.as_ref() != Some(&self.view) {
            self.arrange(scene);
            ui.ctx().request_repaint();
        }
        self.ghost.finish(ui);
        self.selection.finish(ui);
    }
}

#[derive(Default)]
pub(super) struct Dispatch {
    /// Whether the selected tasks' "Move to" dialog is open.
    pub is_move_dialog_open: bool,
    /// Whether the field of the Now control has yet to take the keyboard.
    pub is_clock_opening: bool,
    /// What letting a late route stand would take, in words.
    pub allowance: BackgroundQuery<(Revision, ShiftId), Option<Vec<String>>>,
    /// The row that has just been added, until the inspector has opened its form.
    pub added: Option<Item>,
}

/// What the panels share about placing addresses.
#[derive(Default)]
pub(super) struct Addressing {
    /// Whether the left panel lists the addresses to check.
    pub is_listed: bool,
    /// The row that the next click on the map is to place, until the map takes that over.
    pub wants_click: Option<Addressee>,
    /// The candidate that is pointed at in this frame, which the map shows.
    pub pointed: Option<Position>,
}
