//! The single number that annealing lowers, in seconds of travel, and how hot it runs.

use super::{SearchContext, lane::Lane, plan_value::PlanValue};
use crate::routes::{Goal, Problem, problem::Job, tour::Tour};

/// What a stretch of the search is after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    /// More priority. Travel has a price only because it takes the time that more tasks need.
    Priority,
    /// The day's goal, giving up no priority.
    Goal,
}

/// The sizes of a day, from which the search takes its own, so that it behaves alike in any units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    /// The seconds of a typical leg.
    leg: f64,
    /// The seconds that a typical task takes up, travel included.
    stop: f64,
    /// The priority of a typical task.
    weight: f64,
    /// The work and travel of a typical route.
    load: f64,
    /// The stops of a typical route.
    stops: f64,
}

impl Scale {
    pub fn of(problem: &Problem, tours: &[Tour]) -> Self {
        let totals: crate::routes::Totals = tours.iter().map(Tour::totals).sum();
        let used = tours.iter().filter(|tour| tour.totals().served > 0).count() as i64;
        let leg = (totals.travel as f64 / (totals.served + used).max(1) as f64).clamp(1.0, 1e5);
        let mut weights: Vec<_> =
            tours.iter().flat_map(Tour::stops).map(|&task| problem.jobs[task].weight).filter(|&w| w > 0).collect();
        weights.sort_unstable();
        // The mean of the lower half: the tasks at stake are the lesser ones, however great the others are.
        let lesser = &weights[..weights.len().div_ceil(2)];
        let weight = (lesser.iter().map(|&w| f64::from(w)).sum::<f64>() / lesser.len().max(1) as f64).max(1.0);
        let stop = leg + totals.work as f64 / totals.served.max(1) as f64;
        Self {
            leg,
            stop,
            weight,
            stops: totals.served as f64 / used.max(1) as f64,
            load: ((totals.work + totals.travel) as f64 / tours.len().max(1) as f64).max(stop),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct CostWeights {
    pub aim: Aim,
    /// What counts beside the tasks served.
    pub goal: Goal,
    point: f64,
    /// For any task served, whatever its priority.
    pub served: f64,
    required: f64,
    /// For a task that stays with its technician.
    pub kept: f64,
    /// Turns a square of load into seconds.
    pub per_load: f64,
    pub temperature: f64,
}

impl CostWeights {
    /// The prices when `progress`, from 0 to 1, of a cooling is done. `warmth`, usually 1, says how hot it began.
    pub fn new(context: &SearchContext<'_>, aim: Aim, progress: f64, warmth: f64) -> Self {
        let Scale { leg, stop, weight, load, stops } = context.scale;
        let cooling = |hot: f64, cold: f64| cold * (hot / cold).powf(warmth * (1.0 - progress));
        let (goal, point, served, temperature) = match aim {
            Aim::Priority => {
                // A typical task is worth a detour of twice its time, and a long route needs more heat to change.
                let (task, ruggedness) = (2.0 * stop, (stops / 5.5).clamp(1.0, 4.0).powf(0.8));
                (Goal::Travel, task / weight, task * 0.001, task * ruggedness * cooling(0.3, 0.03))
            }
            Aim::Goal => {
                let goal = context.problem.day.settings.goal;
                let size = if goal == Goal::Travel { leg } else { leg.max(stop / 4.0) };
                (goal, 100.0 * load / f64::from(context.problem.least_weight), 4.0 * load, size * cooling(2.0, 0.03))
            }
        };
        let (required, kept) = (point * context.top_weight * 20.0, point * context.anchors.stability);
        Self { aim, goal, point, served, required, kept, per_load: 0.5 / load, temperature }
    }

    pub fn worth(&self, job: &Job) -> f64 {
        let counts = self.goal != Goal::FreeTime || job.weight == 0;
        self.point * f64::from(job.weight)
            + self.served * f64::from(counts)
            + self.required * f64::from(job.is_required)
    }

    /// About what whole routes are worth while priority is the aim.
    pub fn value(&self, PlanValue { totals, kept }: &PlanValue) -> f64 {
        let worth = self.point * totals.priority as f64 + self.required * totals.required as f64;
        worth + self.kept * *kept as f64 - totals.travel as f64
    }

    /// What a lane costs, apart from the worth of its tasks.
    #[inline]
    pub fn cost(&self, lane: &Lane) -> f64 {
        let travel = lane.figures.travel as f64;
        match self.goal {
            Goal::Travel => travel,
            Goal::FreeTime => f64::from(lane.figures.back.0) + Self::TIE * travel,
            Goal::Balance => (lane.load() as f64).powi(2) * self.per_load + Self::TIE * travel,
        }
    }

    /// The weight of travel where it only breaks ties.
    pub const TIE: f64 = 0.02;
}
