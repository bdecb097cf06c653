//! A plan made ready for questions.

use crate::routes::{Plan, Problem, Slot, TaskId, TechId, tour::Tour};

/// Answers why a task is left out, where it could go, and what would let it in.
pub(crate) struct Advisor<'a> {
    pub(super) problem: &'a Problem,
    pub(super) plan: &'a Plan,
    /// For each technician; `None` where the plan has changed the fixed stops.
    pub(super) tours: Vec<Option<Tour>>,
    /// For each technician, the tour that holds nothing but the fixed stops.
    pub(super) empty: Vec<Tour>,
}

impl<'a> Advisor<'a> {
    pub fn new(problem: &'a Problem, plan: &'a Plan) -> Self {
        let tour = |technician: TechId| {
            let stops = plan.routes[technician].strip_prefix(problem.crews[technician].fixed.as_slice())?;
            Some(Tour::new(problem, technician, stops.iter().copied()))
        };
        Self { problem, plan, tours: problem.day.tech_ids().map(tour).collect(), empty: Tour::all_empty(problem) }
    }

    /// For questions about placing `task` afresh, wherever it is now.
    pub fn without(problem: &'a Problem, plan: &'a Plan, task: TaskId) -> Self {
        let mut advisor = Self::new(problem, plan);
        for tour in advisor.tours.iter_mut().flatten() {
            while let Some(index) = tour.stops().iter().position(|&stop| stop == task) {
                tour.remove(problem, index);
            }
        }
        advisor
    }

    /// The tours whose technicians have the skills for `task` and are allowed to do it.
    pub(super) fn qualified_tours(&self, task: TaskId) -> impl Iterator<Item = &Tour> {
        self.tours.iter().flatten().filter(move |tour| self.problem.is_qualified(task, tour.technician))
    }

    /// A position in a tour as a position in its whole route.
    pub(super) fn slot(&self, tour: &Tour, index: usize) -> Slot {
        Slot { technician: tour.technician, index: self.problem.crews[tour.technician].fixed.len() + index }
    }

    /// The technician's whole route with `task` at each place that is open to it.
    pub(super) fn insertions(&self, tour: &Tour, task: TaskId) -> impl Iterator<Item = (Slot, Vec<TaskId>)> {
        (0..=tour.stops().len()).map(move |index| {
            let (before, after) = tour.stops().split_at(index);
            (self.slot(tour, index), [&self.problem.crews[tour.technician].fixed, before, &[task], after].concat())
        })
    }
}
