//! One number for a plan that adds up over its routes, so that it can be priced and bounded.

use crate::routes::{Goal, Problem, Totals, crew::Crew, problem::Job};

/// A weighted sum of a plan's [`Totals`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct LinearObjective {
    /// So large that no plan gains by leaving a pinned task out; or zero, where pins are dropped.
    per_required: f64,
    per_priority: f64,
    per_served: f64,
    per_unranked: f64,
    pub per_free: f64,
    cost_of_travel: f64,
    cost_of_load: f64,
    /// Load is a square. Pricing uses its tangent at this many busy seconds, which never overstates it.
    usual_busy: f64,
    /// Whether plans of equal measure are told apart by the day's ranking.
    is_ranking: bool,
}

/// What the routes of a day can add up to, at the extremes.
pub(super) struct Extremes {
    pub least_free: i64,
    pub most_free: i64,
    most_travel: i64,
    most_load: f64,
    /// Any two plans' priorities differ by a multiple of this.
    pub priority_step: i64,
    /// How many free tasks a pin requires.
    pub required: i64,
}

impl Crew {
    /// The seconds in which stops can still be planned.
    pub(super) fn seconds_left(&self) -> i64 {
        (self.shift.end - self.route_start.leave).0.max(0).into()
    }

    /// The totals that a route with stops starts from: its past, and no way home yet.
    pub(super) fn begun(&self) -> Totals {
        self.idle.closed(self.past_travel().0.into(), 0)
    }
}

impl Extremes {
    pub fn new(problem: &Problem) -> Self {
        let sum = |of: &dyn Fn(&Crew) -> i64| problem.crews.iter().map(of).sum();
        let most_travel = |crew: &Crew| crew.idle.travel.max(crew.begun().travel + crew.seconds_left());
        let jobs = || problem.jobs.iter().filter(|job| job.is_free);
        let step = jobs().fold(0, |step, job| common_divisor(step, job.weight.into()));
        Self {
            least_free: sum(&|crew| crew.idle.free.min(0)),
            most_free: sum(&|crew| crew.idle.free.max(crew.seconds_left())),
            most_travel: sum(&most_travel),
            most_load: problem.crews.iter().map(|crew| ((crew.idle.work + most_travel(crew)) as f64).powi(2)).sum(),
            priority_step: if step == 0 { problem.least_weight.into() } else { step },
            required: jobs().filter(|job| job.is_required).count() as i64,
        }
    }
}

pub(super) fn common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

impl LinearObjective {
    /// The published objective. Pins count only with `keeps_pins`, which needs a plan known to keep them all.
    pub fn objective(problem: &Problem, keeps_pins: bool) -> Self {
        let linear_objective = Self {
            per_priority: 1.0 / f64::from(problem.least_weight),
            per_free: 1.0 / problem.shift_seconds as f64,
            ..Self::default()
        };
        if keeps_pins { linear_objective.with_pins(problem) } else { linear_objective }
    }

    /// A measure that never falls as the day's ranking rises. It is most exact for plans like `near`.
    pub fn ranking(problem: &Problem, near: &Totals) -> Self {
        let (extremes, goal) = (Extremes::new(problem), problem.day.settings.goal);
        let counted = problem.jobs.iter().filter(|job| job.is_free && (goal != Goal::FreeTime || job.weight == 0));
        let per_task = 1.0 / (counted.count() + 1) as f64;
        let mut linear_objective =
            Self { per_priority: 1.0 / extremes.priority_step as f64, is_ranking: true, ..Self::default() };
        match goal {
            Goal::FreeTime => {
                linear_objective.per_unranked = if per_task < 1.0 { per_task } else { 0.0 };
                linear_objective.per_free =
                    per_task / problem.shift_seconds.max(extremes.most_free - extremes.least_free) as f64;
            }
            Goal::Travel => {
                linear_objective.per_served = per_task;
                linear_objective.cost_of_travel = per_task / extremes.most_travel.max(1) as f64;
            }
            Goal::Balance => {
                linear_objective.per_served = per_task;
                linear_objective.cost_of_load = per_task / extremes.most_load.max(1.0);
                linear_objective.usual_busy = (near.work + near.travel) as f64 / problem.crews.len().max(1) as f64;
            }
        }
        linear_objective.with_pins(problem)
    }

    fn with_pins(self, problem: &Problem) -> Self {
        let extremes = Extremes::new(problem);
        let gains: f64 = problem.jobs.iter().filter(|job| job.is_free).map(|job| self.worth(job)).sum();
        let times = self.per_free * (extremes.most_free - extremes.least_free) as f64;
        Self { per_required: if extremes.required > 0 { gains + times + 1.0 } else { 0.0 }, ..self }
    }

    /// Whether the two give every plan the same number.
    pub fn agrees_with(&self, other: &Self) -> bool {
        Self { is_ranking: other.is_ranking, ..*self } == *other
    }

    pub fn of(&self, totals: &Totals) -> f64 {
        self.per_required * totals.required as f64
            + self.per_priority * totals.priority as f64
            + self.per_served * totals.served as f64
            + self.per_unranked * totals.unranked as f64
            + self.per_free * totals.free as f64
            - self.cost_of_travel * totals.travel as f64
            - self.cost_of_load * totals.load as f64
    }

    /// At least [`Self::of`] for one route, and linear in its tasks, travel and free time.
    pub fn estimate(&self, route: &Totals) -> f64 {
        let tangent = self.usual_busy * (2.0 * (route.work + route.travel) as f64 - self.usual_busy);
        self.of(&Totals { load: 0, ..*route }) - self.cost_of_load * tangent
    }

    /// What serving a task adds to [`Self::estimate`], travel and free time aside.
    pub fn gain(&self, job: &Job) -> f64 {
        let busy = 2.0 * self.usual_busy * f64::from(job.visit.duration.0);
        self.worth(job) + if job.is_required { self.per_required } else { 0.0 } - self.cost_of_load * busy
    }

    /// What a task adds by itself, pinned or not.
    pub fn worth(&self, job: &Job) -> f64 {
        let unranked = if job.weight == 0 { self.per_unranked } else { 0.0 };
        self.per_priority * f64::from(job.weight) + self.per_served + unranked
    }

    /// What a second of travel takes from [`Self::estimate`].
    pub fn per_travel(&self) -> f64 {
        self.cost_of_travel + 2.0 * self.usual_busy * self.cost_of_load
    }

    /// About what one second of one route is worth: the finest difference that the linear objective sees.
    pub fn grain(&self) -> f64 {
        self.per_free + self.per_travel() + self.cost_of_load
    }

    /// The part of a plan's linear objective that its `required` pinned tasks give.
    pub fn of_pins(&self, required: i64) -> f64 {
        self.per_required * required as f64
    }

    /// Whether `totals` beats `other`, for two plans or two routes of one technician.
    pub fn prefers(&self, problem: &Problem, totals: &Totals, other: &Totals) -> bool {
        if self.is_ranking {
            return problem.rank(totals) > problem.rank(other);
        }
        let standing = |totals: &Totals| (self.of_pins(totals.required), problem.objective(totals));
        standing(totals) > standing(other)
    }
}

/// More than the rounding error of any sum here whose terms come to `size`.
pub(super) fn rounding(size: f64) -> f64 {
    1e-11 * (1.0 + size.abs())
}
