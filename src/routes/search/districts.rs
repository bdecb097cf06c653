//! Which routes work near each task, so that the first plan of a large day need not try every task in every shift.

use rayon::prelude::*;

use crate::routes::{Problem, Route, ShiftId, TaskId};

/// With no more shifts than this, all are tried.
const FEW_SHIFTS: usize = 300;
const COUNT: usize = 48;

/// Each district is the places nearest to one of a few tasks, which takes travel times and no coordinates.
pub(super) struct Districts {
    of_task: Vec<usize>,
    /// By district: the routes that start there or stop there, in the order that they came to.
    routes: Vec<Vec<ShiftId>>,
}

impl Districts {
    pub fn new(problem: &Problem, routes: &[Route]) -> Option<Self> {
        if routes.len() <= FEW_SHIFTS || problem.jobs.is_empty() {
            return None;
        }
        let centres: Vec<_> =
            problem.jobs.iter().step_by(problem.jobs.len().div_ceil(COUNT)).map(|job| job.site).collect();
        let district = |site| (0..centres.len()).min_by_key(|&at| problem.leg(centres[at], site)).unwrap_or(0);
        let of_task = problem.jobs.par_iter().map(|job| district(job.site)).collect();
        let mut districts = Self { of_task, routes: vec![Vec::new(); centres.len()] };
        for route in routes {
            districts.routes[district(problem.shifts[route.shift].start.site)].push(route.shift);
            route.stops().for_each(|task| districts.note(task, route.shift));
        }
        Some(districts)
    }

    pub fn note(&mut self, task: TaskId, shift: ShiftId) {
        let routes = &mut self.routes[self.of_task[task]];
        if !routes.contains(&shift) {
            routes.push(shift);
        }
    }

    /// The latest first.
    pub fn routes_near(&self, task: TaskId) -> impl Iterator<Item = ShiftId> {
        self.routes[self.of_task[task]].iter().rev().copied()
    }
}
