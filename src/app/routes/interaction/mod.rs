//! What the panels of the Routes board share: the timed plan, the selection, the dragged task and the ghosts.

mod arranging;
mod selecting;

use std::sync::Arc;

use egui::{Color32, Ui};

use super::{
    Scene,
    bars::Bars,
    days::Days,
    links,
    moving::{Destination, Moving, Target},
    rows::Line,
    uses::Uses,
    view_menu::ViewChoices,
};
use crate::{
    app::{
        drag::Drag, ghost::Ghost, query::BackgroundQuery, selection::Selection, theme::Palette, timeline::DropFit,
        widgets::Highlight, workspace::Revision,
    },
    routes::{
        Addressee, Cost, Day, Opening, Review, Schedule, ShiftId, TaskId, TechId, Totals,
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
    pub lines: Arc<[Line<ShiftId>]>,
    /// The rows of the week view.
    pub people: Arc<[Line<TechId>]>,
    /// Whether each shift has a row on the timeline.
    pub is_shown: Vec<bool>,
    pub bars: Bars,
    pub days: Days,
    /// The choices and the day that the rows and the bars follow.
    arranged_for: Option<(ViewChoices, usize)>,
    /// The tasks that are linked to those in focus.
    pub partners: Vec<TaskId>,
    /// The technician's row that an edit of this frame adds.
    awaited_row: Option<TechId>,
    day: Arc<Day>,
    is_changed: Vec<bool>,
    /// That of the dragged task.
    moving: Option<Moving>,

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
            people: Arc::default(),
            days: Days::default(),
            partners: Vec::new(),
            awaited_row: None,
            day: Arc::default(),
            is_changed: Vec::new(),
            moving: None,

            ghost: Ghost::default(),
        }
    }
}

impl Interaction {
    /// Moves `task` as a drop would: a move that breaks a rule is refused, with the offer to force it.
    pub fn move_task(&self, scene: &Scene<'_>, task: TaskId, target: Target) {
        if let Some((proposal, _)) = Moving::new(scene, task).propose(scene, &self.review, target, self.pins_on_drop) {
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
        self.moving.as_ref().map_or(&[], |moving| moving.openings_in(technician))
    }

    /// Whether [`Scene::other`] gives the task to someone else, or serves it where this plan does not, or the reverse.
    pub fn is_changed(&self, task: TaskId) -> bool {
        self.is_changed[task]
    }

    pub(super) fn refresh(&mut self, scene: &Scene<'_>) {
        let (old, day) = (std::mem::replace(&mut self.day, scene.data.clone()), &*scene.data);
        self.review = Arc::new(scene.problem.review(&scene.plan));
        let is_new_day = !Arc::ptr_eq(&old, &scene.data);
        if is_new_day {
            self.uses = Uses::of(day);
        }
        self.days.refresh(scene, &self.review);
        let other = scene.other.map(|other| (&*other.problem, other.problem.review(&other.plan)));
        let other = other.as_ref();
        let differences = other.map(|(problem, review)| changes((&problem.day, review), (day, &self.review)));
        self.changes = differences.unwrap_or_default().into();
        let has_rates = scene.problem.has_rates() || other.is_some_and(|(problem, _)| problem.has_rates());
        self.costs =
            has_rates.then(|| (scene.problem.cost(&self.review), other.map(|(problem, review)| problem.cost(review))));
        self.is_changed = vec![false; day.tasks.len()];
        let weighty = self.changes.iter().filter(|change| change.kind != ChangeKind::Retimed);
        weighty.filter_map(|change| change.task).for_each(|task| self.is_changed[task] = true);
        self.renumber_selection(&old, day);
        self.ghost.clear();
        if is_new_day {
            self.drag.cancel();
        }
        self.find_openings(scene);
        self.arrange(scene, is_new_day);
        self.partners = links::partners(&scene.problem, self);
    }

    /// The shift that an item is, or is planned in.
    pub fn shift_of(&self, item: Item) -> Option<ShiftId> {
        match item {
            Item::Task(task) => self.review.slots[task].map(|slot| slot.shift),
            Item::Technician(shift) => Some(shift),
        }
    }

    pub fn colour(&self, palette: &Palette, shift: ShiftId) -> Color32 {
        palette.row(self.days.person(shift))
    }

    /// A task stands out with those that it is linked to.
    pub fn highlight(&self, task: TaskId) -> Highlight {
        match self.selection.highlight(Item::Task(task)) {
            Highlight::None if self.partners.contains(&task) => Highlight::Hovered,
            highlight => highlight,
        }
    }

    pub fn drop_fit(&self, shift: ShiftId) -> DropFit {
        match self.drag.item() {
            None => DropFit::Unknown,
            Some(_) if self.openings(shift).is_empty() => DropFit::BreaksRule,
            Some(_) => DropFit::Fits,
        }
    }

    /// Works out where the dragged task fits, if there is one.
    pub fn find_openings(&mut self, scene: &Scene<'_>) {
        self.moving = self.drag.item().map(|task| Moving::new(scene, task));
    }

    pub(super) fn finish(&mut self, ui: &Ui, scene: &Scene<'_>) {
        let aimed = self.drag.take_aim();
        let proposal =
            aimed.and_then(|(_, target)| self.moving.as_mut()?.propose(scene, &self.review, target, self.pins_on_drop));
        let proposal = proposal.map(|(proposal, routes)| {
            self.ghost.show(routes);
            proposal
        });
        self.drag.finish(ui, scene, proposal);
        if self.drag.item().is_none() {
            self.moving = None;
        }
        self.ghost.finish(ui);
        self.selection.finish(ui);
        self.partners = links::partners(&scene.problem, self);
        if let Some(shift) = self.selection.revealed().and_then(|item| self.shift_of(item)) {
            self.days.shown = scene.problem.shifts[shift].day;
        }
        if self.rearrange(scene) {
            ui.ctx().request_repaint();
        }
    }
}

type DestinationsOf = (Revision, Item, usize);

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
    /// The routes as they would be after the choice among [`Self::destinations`] that was last pointed at.
    pub pointed: Option<(ShiftId, Vec<Schedule>)>,
    /// Where one task could go, or whom one technician could swap with, and the state and the day on screen for which that holds.
    pub destinations: Option<(DestinationsOf, Arc<[Destination]>)>,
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
