//! Where everything of one plan is on the map. It is worked out once for each change, not for each frame.

use std::collections::HashMap;

use super::{
    Scene,
    lines::{Leg, LegLines},
};
use crate::{
    app::workspace::Revision,
    routes::{Drive, Review, ShiftId, Status, TaskId},
    travel::{Bounds, Point, Site},
};

#[derive(Default)]
pub(super) struct Geometry {
    /// The state and the day that it is of.
    made_for: Option<(Revision, usize)>,
    pub is_globe: bool,
    pub contents: Option<Bounds>,
    /// For each task of the day that has coordinates.
    pub tasks: Vec<Option<TaskPoint>>,
    pub bases: Vec<Base>,
    /// For each technician.
    pub legs: Vec<Vec<Leg>>,
}

#[derive(Clone, Copy)]
pub(super) struct TaskPoint {
    pub at: Point,
    /// How many other markers were at exactly this place before it.
    pub behind: usize,
    pub breaks_rule: bool,
}

/// A place where one or more technicians start or end their day.
pub(super) struct Base {
    pub at: Point,
    pub technicians: Vec<ShiftId>,
    pub name: String,
}

impl Geometry {
    pub fn new(scene: &Scene<'_>, review: &Review, shown: usize, lines: &mut LegLines) -> Self {
        let (day, problem) = (&*scene.data, &*scene.problem);
        let point = |site: Site| problem.travel.position(site).map(Point::from);
        let key = |at: Point| [at.x, at.y].map(f64::to_bits);

        let (mut bases, mut base_at) = (Vec::<Base>::new(), HashMap::new());
        for (technician, shift) in day.shifts_on(shown).map(|id| (id, &problem.shifts[id])) {
            for at in [Some(shift.base), shift.end].into_iter().flatten().filter_map(point) {
                let index = *base_at.entry(key(at)).or_insert(bases.len());
                bases.extend((index == bases.len()).then(|| Base { at, technicians: Vec::new(), name: String::new() }));
                bases[index].technicians.push(technician);
            }
        }
        for base in &mut bases {
            base.technicians.dedup();
            let names: Vec<_> = base.technicians.iter().take(6).map(|&id| day.worker(id).label()).collect();
            base.name = match base.technicians.len() - names.len() {
                0 => format!("Base of {}", names.join(", ")),
                more => format!("Base of {} and {more} more", names.join(", ")),
            };
        }

        let mut crowds: HashMap<_, usize> = base_at.into_keys().map(|key| (key, 1)).collect();
        let mut task_point = |at: Point| {
            let crowd = crowds.entry(key(at)).or_default();
            TaskPoint { at, behind: std::mem::replace(crowd, *crowd + 1), breaks_rule: false }
        };
        let is_of_day = |task: TaskId| match review.slots[task] {
            _ if !day.has_several_days() => true,
            Some(slot) => problem.shifts[slot.shift].day == shown,
            None => {
                let is_next = day
                    .parts(task)
                    .find(|&part| review.slots[part].is_none() && day.tasks[part].status == Status::Open)
                    == Some(task);
                is_next && problem.jobs[task].days.has(shown)
            }
        };
        let is_of_day =
            |task: TaskId| is_of_day(task) && (review.slots[task].is_some() || !problem.jobs[task].is_extra_member);
        let at = |task: TaskId| point(problem.jobs[task].site);
        let mut tasks: Vec<_> =
            day.task_ids().map(|task| at(task).filter(|_| is_of_day(task)).map(&mut task_point)).collect();
        for task in review.violations.iter().filter_map(|violation| violation.task) {
            tasks[task].iter_mut().for_each(|task_point| task_point.breaks_rule = true);
        }

        lines.forget_unused();
        let mut leg = |drive: Drive| lines.leg(&problem.travel, drive);
        let legs = review
            .routes
            .iter()
            .map(|route| {
                problem.legs(route).take_while(|_| problem.shifts[route.shift].day == shown).map(&mut leg).collect()
            })
            .collect();
        let places = day.task_ids().filter_map(at).chain(bases.iter().map(|base| base.at));
        let contents = Bounds::around(places);
        Self { made_for: Some((scene.revision, shown)), is_globe: day.is_on_globe(), contents, tasks, bases, legs }
    }

    pub fn is_of(&self, scene: &Scene<'_>, shown: usize) -> bool {
        self.made_for == Some((scene.revision, shown))
    }

    /// What one technician's route covers.
    pub fn bounds_of(&self, technician: ShiftId) -> Option<Bounds> {
        let parts = self.legs[technician].iter().filter_map(|leg| leg.polyline.bounds());
        Bounds::around(parts.flat_map(|bounds| [bounds.min, bounds.max]))
    }
}
