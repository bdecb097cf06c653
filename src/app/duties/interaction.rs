//! What the panels of the Duties board share: the plan laid out, the selection, the dragged trip and the ghosts.

use std::{rc::Rc, sync::Arc};

use egui::{Color32, Ui};

use super::{Item, Scene, changes::Changes, moving, roster, rows::Rows};
use crate::{
    app::{
        drag::Drag,
        ghost::Ghost,
        selection::{Renumbering, Selection},
        theme::Palette,
    },
    duties::{Assignment, DriverId, DutyId, Load, Move, Plan, Preview, Reach, Review, Target, Timetable, TripId},
};

type Moves = Rc<[(Move, Preview)]>;

#[derive(Default)]
pub(super) struct Interaction {
    /// The plan on screen. Clone it to read it while changing the interaction, as with `rows` and `changes`.
    pub review: Rc<Review>,
    pub rows: Rc<Rows>,
    pub changes: Rc<Changes>,
    pub loads: Vec<Load>,
    /// The day of a week whose duties are shown.
    pub day: u8,
    pub selection: Selection<Item>,
    pub drag: Drag<TripId, Target>,
    /// The dialog that moves a trip without a mouse, while it is open.
    pub move_dialog: Option<moving::MoveDialog>,
    /// The move being dragged or pointed at, which the timeline shows as ghosts.
    pub ghost: Ghost<Preview>,
    /// The same two, for a duty in the roster.
    pub duty_drag: Drag<DutyId, Option<DriverId>>,
    pub assignment: Ghost<Assignment>,

    timetable: Arc<Timetable>,
    plan: Arc<Plan>,
    best_moves: Option<(TripId, Moves)>,
}

/// How much a drag takes along.
pub(super) fn reach(ui: &Ui) -> Reach {
    if ui.input(|input| input.modifiers.shift) { Reach::Rest } else { Reach::Trip }
}

impl Interaction {
    /// The colour of a trip's duty.
    pub fn colour(&self, ui: &Ui, trip: TripId) -> Color32 {
        let palette = Palette::of(ui);
        self.review.duties[trip].map_or(palette.faint, |duty| palette.row(duty.index()))
    }

    /// The moves of `trip` that break no rule, cheapest first.
    pub fn best_moves(&mut self, scene: &Scene<'_>, trip: TripId) -> Moves {
        self.best_moves.take_if(|(known, _)| *known != trip);
        let find = || (trip, scene.problem.best_moves(&scene.plan, &self.review, trip).into());
        self.best_moves.get_or_insert_with(find).1.clone()
    }

    pub fn show_day(&mut self, day: u8) {
        self.day = day;
        self.rows = Rc::new(Rows::new(&self.timetable, &self.review, day));
        self.loads = self.review.loads(&self.timetable, day);
    }

    /// Turns to the day of a trip or a duty.
    pub fn show_day_of(&mut self, item: Item) {
        let day = match item {
            Item::Trip(trip) => self.timetable.trips[trip].day,
            Item::Duty(duty) => self.review.schedules[duty].day,
            Item::Driver(_) => self.day,
        };
        if day != self.day {
            self.show_day(day);
        }
    }

    pub fn refresh(&mut self, scene: &Scene<'_>) {
        let old = std::mem::replace(&mut self.timetable, scene.data.clone());
        let old_plan = std::mem::replace(&mut self.plan, scene.plan.clone());
        let (timetable, plan) = (&*scene.data, &*scene.plan);
        self.review = Rc::new(scene.problem.review(plan));
        self.show_day(self.day.min(timetable.days().end - 1));
        self.changes =
            Rc::new(scene.other.map(|other| Changes::new(timetable, &self.review, other)).unwrap_or_default());

        let exists = |item| match item {
            Item::Trip(trip) => trip.index() < timetable.trips.len(),
            Item::Duty(duty) => duty.index() < plan.duties.len(),
            Item::Driver(driver) => driver.index() < timetable.drivers.len(),
        };
        let trips = Renumbering::new(&old.trips, &timetable.trips, |trip| &trip.id);
        let duties = Renumbering::new(&old_plan.duties, &plan.duties, |duty| &duty.name);
        let drivers = Renumbering::new(&old.drivers, &timetable.drivers, |driver| &driver.name);
        self.selection.refresh(exists, |item| {
            Some(match item {
                Item::Trip(trip) => Item::Trip(TripId::new(trips.position(trip.index())?)),
                Item::Duty(duty) => Item::Duty(DutyId::new(duties.position(duty.index())?)),
                Item::Driver(driver) => Item::Driver(DriverId::new(drivers.position(driver.index())?)),
            })
        });
        (self.ghost, self.assignment, self.best_moves) = Default::default();
        if old_plan != scene.plan || !Arc::ptr_eq(&old, &scene.data) {
            self.duty_drag.cancel();
        }
        if !Arc::ptr_eq(&old, &scene.data) {
            self.drag.cancel();
            self.move_dialog = None;
        }
    }

    pub fn finish(&mut self, ui: &Ui, scene: &Scene<'_>) {
        let aimed = self.drag.take_aim();
        let preview = aimed.and_then(|(trip, to)| moving::preview(scene, &self.review, trip, reach(ui), to));
        self.drag.finish(ui, scene, preview.as_ref().map(|preview| moving::propose(scene, preview)));
        if let Some(preview) = preview {
            self.ghost.show(preview);
        }
        let assignment =
            self.duty_drag.take_aim().and_then(|(duty, to)| scene.problem.assignment(&self.review, duty, to));
        self.duty_drag.finish(ui, scene, assignment.as_ref().map(|assignment| roster::propose(scene, assignment)));
        if let Some(assignment) = assignment {
            self.assignment.show(assignment);
        }
        self.assignment.finish(ui);
        self.ghost.finish(ui);
        self.selection.finish(ui);
    }
}
