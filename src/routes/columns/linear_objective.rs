//! One number for a plan that adds up over its routes, so that it can be priced and bounded.

use crate::routes::{Problem, Shift, Totals, job::Job};

/// A weighted sum of a plan's [`Totals`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct LinearObjective {
    /// So large that no plan gains by leaving a pinned task out; or zero, where pins are dropped.
    per_pinned: f64,
    per_priority: f64,
    /// Likewise larger than all that follows, in a ranking.
    per_required: f64,
    per_counted: f64,
    pub per_free: f64,
    per_travel: f64,
    per_busy_squared: f64,
    /// Pricing takes the tangent of the square of busy time at this many busy seconds, which never overstates it.
    usual_busy: f64,
    /// Whether plans of equal value are told apart by the day's ranking.
    is_ranking: bool,
}

/// What the routes of a day can add up to, at the extremes.
pub(crate) struct Extremes {
    pub least_free: i64,
    pub most_free: i64,
    most_travel: i64,
    most_busy_squared: f64,
    /// Any two plans' priorities differ by a multiple of this.
    pub priority_step: i64,
    /// How many free tasks a pin requires.
    pub pinned: i64,
}

impl Extremes {
    pub fn new(problem: &Problem) -> Self {
        let sum = |of: &dyn Fn(&Shift) -> i64| problem.shifts.iter().map(of).sum();
        let most_travel = |shift: &Shift| shift.idle.travel.max(shift.begun().travel + shift.seconds_left());
        let jobs = || problem.jobs.iter().filter(|job| job.is_free);
        let step = jobs().fold(0, |step, job| common_divisor(step, job.weight.into()));
        Self {
            least_free: sum(&|shift| shift.idle.free.min(0)),
            most_free: sum(&|shift| shift.idle.free.max(shift.seconds_left())),
            most_travel: sum(&most_travel),
            most_busy_squared: problem
                .shifts
                .iter()
                .map(|shift| ((shift.idle.work + most_travel(shift)) as f64).powi(2))
                .sum(),
            priority_step: if step == 0 { problem.least_weight.into() } else { step },
            pinned: jobs().filter(|job| job.is_pinned).count() as i64,
        }
    }
}

pub(crate) fn common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

impl LinearObjective {
    /// The published objective. Pins count only with `keeps_pins`, which needs a plan known to keep them all.
    pub fn objective(problem: &Problem, keeps_pins: bool) -> Self {
        let objective = Self {
            per_priority: 1.0 / f64::from(problem.least_weight),
            per_free: 1.0 / problem.shift_seconds as f64,
            ..Self::default()
        };
        if keeps_pins { objective.with_pins(problem) } else { objective }
    }

    /// One that never falls as the day's ranking rises. It is most exact for plans like `near`.
    pub fn ranking(problem: &Problem, near: &Totals) -> Self {
        let (extremes, costs) = (Extremes::new(problem), problem.costs);
        let per_task = 1.0 / (problem.jobs.iter().filter(|job| job.is_free && job.is_counted).count() + 1) as f64;
        let free = || problem.jobs.iter().filter(|job| job.is_free);
        let (required, all_priority) =
            (free().filter(|job| job.is_required).count(), free().map(|job| i64::from(job.weight)).sum::<i64>());
        // All the cost that a plan can have weighs less than one task.
        let most_cost = (costs.per_return * problem.shift_seconds.max(extremes.most_free - extremes.least_free)
            + costs.per_travel * extremes.most_travel) as f64
            + costs.per_busy_squared as f64 * extremes.most_busy_squared;
        let scaled = |weight: i64| weight as f64 * per_task / most_cost.max(1.0);
        let usual_busy = (near.work + near.travel) as f64 / problem.shifts.len().max(1) as f64;
        let objective = Self {
            per_pinned: 0.0,
            per_priority: 1.0 / extremes.priority_step as f64,
            per_required: if required == 0 { 0.0 } else { (all_priority / extremes.priority_step + 3) as f64 },
            per_counted: if per_task < 1.0 { per_task } else { 0.0 },
            per_free: scaled(costs.per_return),
            per_travel: scaled(costs.per_travel),
            per_busy_squared: scaled(costs.per_busy_squared),
            usual_busy: if costs.per_busy_squared > 0 { usual_busy } else { 0.0 },
            is_ranking: true,
        };
        objective.with_pins(problem)
    }

    fn with_pins(self, problem: &Problem) -> Self {
        let extremes = Extremes::new(problem);
        let gains: f64 = problem.jobs.iter().filter(|job| job.is_free).map(|job| self.worth(job)).sum();
        let times = self.per_free * (extremes.most_free - extremes.least_free) as f64;
        Self { per_pinned: if extremes.pinned > 0 { gains + times + 1.0 } else { 0.0 }, ..self }
    }

    /// Whether the two give every plan the same number.
    pub fn agrees_with(&self, other: &Self) -> bool {
        Self { is_ranking: other.is_ranking, ..*self } == *other
    }

    pub fn of(&self, totals: &Totals) -> f64 {
        self.per_pinned * totals.pinned as f64
            + self.per_priority * totals.priority as f64
            + self.per_required * totals.required as f64
            + self.per_counted * totals.counted as f64
            + self.per_free * totals.free as f64
            - self.per_travel * totals.travel as f64
            - self.per_busy_squared * totals.busy_squared as f64
    }

    /// At least [`Self::of`] for one route, and linear in its tasks, travel and free time.
    pub fn estimate(&self, route: &Totals) -> f64 {
        let tangent = self.usual_busy * (2.0 * (route.work + route.travel) as f64 - self.usual_busy);
        self.of(&Totals { busy_squared: 0, ..*route }) - self.per_busy_squared * tangent
    }

    /// What serving a task adds to [`Self::estimate`], travel and free time aside.
    pub fn gain(&self, job: &Job) -> f64 {
        let busy = 2.0 * self.usual_busy * f64::from(job.times.duration.0);
        self.worth(job) + if job.is_pinned { self.per_pinned } else { 0.0 } - self.per_busy_squared * busy
    }

    /// What a task adds by itself, pinned or not.
    pub fn worth(&self, job: &Job) -> f64 {
        self.per_priority * f64::from(job.weight)
            + self.per_counted * f64::from(job.is_counted)
            + self.per_required * f64::from(job.is_required)
    }

    /// What a second of travel takes from [`Self::estimate`].
    pub fn per_travel(&self) -> f64 {
        self.per_travel + 2.0 * self.usual_busy * self.per_busy_squared
    }

    /// About what one second of one route is worth: the finest difference that the linear objective sees.
    pub fn grain(&self) -> f64 {
        self.per_free + self.per_travel() + self.per_busy_squared
    }

    /// The part of a plan's linear objective that its `required` pinned tasks give.
    pub fn of_pins(&self, required: i64) -> f64 {
        self.per_pinned * required as f64
    }

    /// Whether `totals` beats `other`, for two plans or two routes of one shift.
    pub fn prefers(&self, problem: &Problem, totals: &Totals, other: &Totals) -> bool {
        if self.is_ranking {
            return problem.rank(totals) > problem.rank(other);
        }
        let value = |totals: &Totals| (self.of_pins(totals.pinned), problem.objective(totals));
        value(totals) > value(other)
    }
}

/// More than the rounding error of any sum here whose terms come to `size`.
pub(crate) fn rounding(size: f64) -> f64 {
    1e-11 * (1.0 + size.abs())
}
