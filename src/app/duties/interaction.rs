//! What the panels of the Duties board share: the plan laid out, the selection, the trip in hand and the ghosts.

use std::{rc::Rc, sync::Arc};

use egui::{Color32, Response, Ui};

use super::{Scene, actions, changes::Changes, moving, rows::Rows, words};
use crate::{
    app::{drag::Drag, selection::Selection, theme::Palette, widgets},
    duties::{DutyId, Load, Move, Plan, Preview, Reach, Review, Target, Timetable, TripId},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Trip(TripId),
    Duty(DutyId),
}

type Moves = Rc<[(Move, Preview)]>;

#[derive(Default)]
pub(super) struct Interaction {
    /// The plan on screen. Clone it to read it while changing the interaction, as with `rows` and `changes`.
    pub review: Rc<Review>,
    pub rows: Rc<Rows>,
    pub changes: Rc<Changes>,
    pub loads: Vec<Load>,
    pub selection: Selection<Item>,
    pub drag: Drag<TripId>,
    /// The dialog that moves a trip without a mouse, while it is open.
    pub chooser: Option<moving::Chooser>,
    /// The move in hand or pointed at, which the timeline shows as ghosts.
    pub ghost: Option<Preview>,
    next_ghost: Option<Preview>,
    target: Option<Target>,
    timetable: Arc<Timetable>,
    plan: Arc<Plan>,
    best_moves: Option<(TripId, Moves)>,
}

/// How much a drag takes along.
pub(super) fn reach(ui: &Ui) -> Reach {
    if ui.input(|input| input.modifiers.shift) { Reach::Rest } else { Reach::Trip }
}

impl Interaction {
    /// Gives the widget that shows `item` its hover, selection, tooltip and menu, and a trip its drag.
    pub fn follow(&mut self, ui: &Ui, scene: &Scene<'_>, item: Item, response: &Response) {
        if self.drag.item().is_none() {
            self.selection.follow(item, response);
            if !response.context_menu_opened() {
                response.clone().on_hover_ui(|ui| words::tooltip_ui(ui, scene, &self.review, item));
            }
        }
        if let Item::Trip(trip) = item
            && response.drag_started()
        {
            self.drag.offer(response, trip, &words::title(&scene.data.trips[trip]), self.colour(ui, trip));
        }
        widgets::context_menu(response, |ui| actions::menu_ui(ui, scene, self, item));
    }

    /// The colour of a trip's duty.
    pub fn colour(&self, ui: &Ui, trip: TripId) -> Color32 {
        let palette = Palette::of(ui);
        self.review.duties[trip].map_or(palette.faint, |duty| palette.row(duty.index()))
    }

    /// To be called in every frame in which the trip in hand, if any, is over somewhere that it can be dropped.
    pub fn aim(&mut self, target: Target) {
        self.target = Some(target);
    }

    /// To be called in every frame in which the timeline should show this move as ghosts.
    pub fn show(&mut self, preview: &Preview) {
        self.next_ghost = Some(preview.clone());
    }

    /// The moves of `trip` that break no rule, cheapest first.
    pub fn best_moves(&mut self, scene: &Scene<'_>, trip: TripId) -> Moves {
        self.best_moves.take_if(|(known, _)| *known != trip);
        let find = || (trip, scene.problem.best_moves(&scene.plan, &self.review, trip).into());
        self.best_moves.get_or_insert_with(find).1.clone()
    }

    pub fn refresh(&mut self, scene: &Scene<'_>) {
        let old = std::mem::replace(&mut self.timetable, scene.data.clone());
        let old_plan = std::mem::replace(&mut self.plan, scene.plan.clone());
        let (timetable, plan) = (&*scene.data, &*scene.plan);
        self.review = Rc::new(scene.problem.review(plan));
        self.rows = Rc::new(Rows::new(timetable, &self.review));
        self.changes =
            Rc::new(scene.other.map(|other| Changes::new(timetable, &self.review, other)).unwrap_or_default());
        self.loads = self.review.loads(timetable);

        let exists = |item| match item {
            Item::Trip(trip) => trip.index() < timetable.trips.len(),
            Item::Duty(duty) => duty.index() < plan.duties.len(),
        };
        let named = timetable.trips.iter().map(|trip| trip.id.as_str()).zip(timetable.trip_ids());
        let trips: std::collections::HashMap<_, _> = named.collect();
        // With as many rows as before a row stays put, since its name may be what changed.
        self.selection.refresh(exists, |item| match item {
            Item::Trip(_) if old.trips.len() == timetable.trips.len() => Some(item),
            Item::Duty(_) if old_plan.duties.len() == plan.duties.len() => Some(item),
            Item::Trip(trip) => trips.get(old.trips.get(trip.index())?.id.as_str()).copied().map(Item::Trip),
            Item::Duty(duty) => {
                let name = &old_plan.duties.get(duty.index())?.name;
                plan.duty_ids().find(|&duty| plan.duties[duty].name == *name).map(Item::Duty)
            }
        });
        (self.ghost, self.next_ghost, self.best_moves) = Default::default();
        if !Arc::ptr_eq(&old, &scene.data) {
            self.drag.cancel();
            self.chooser = None;
        }
    }

    pub fn finish(&mut self, ui: &Ui, scene: &Scene<'_>) {
        let aimed = self.drag.item().zip(self.target.take());
        let preview = aimed.and_then(|(trip, to)| moving::preview(scene, &self.review, trip, reach(ui), to));
        self.drag.finish(ui, scene, preview.as_ref().map(|preview| moving::landing(scene, preview)));
        let ghost = preview.or(self.next_ghost.take());
        if ghost != self.ghost {
            ui.ctx().request_repaint();
        }
        self.ghost = ghost;
        self.selection.finish(ui);
    }
}
