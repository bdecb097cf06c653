//! The tightest bound so far, on the objective and on priority, each of which limits the other.

use crate::{
    routes::{
        Goal, Plan, Problem, Shift, Totals,
        columns::{Extremes, HONOURS, Item, Knapsack, common_divisor, rounding},
        job::Job,
    },
    solve::{Bound, Control},
};

pub(super) struct BestBound<'a> {
    pub problem: &'a Problem,
    pub control: &'a Control<'a, Plan>,
    extremes: Extremes,
    /// The priority of the started stops and the locked routes.
    fixed: i64,
    objective: f64,
    priority: i64,
    /// The best objective of a plan known to keep every pin.
    reached: Option<f64>,
}

impl Problem {
    /// Whether `bound` proves that no plan ranks above a valid one with these totals, travel as a last tie-break aside.
    pub fn is_best(&self, totals: &Totals, bound: Bound) -> bool {
        let most = |counts: fn(&Job) -> bool, of: fn(&Totals) -> i64| {
            let open = self.free_tasks().filter(|&task| counts(&self.jobs[task]) && self.able(task).next().is_some());
            of(totals) >= open.count() as i64 + self.shifts.iter().map(|shift| of(&shift.idle)).sum::<i64>()
        };
        self.day.settings.goal == Goal::FreeTime
            && HONOURS.lacking(&self.rules()).is_none()
            && most(|job| job.is_required, |totals| totals.required)
            && most(|job| job.is_counted, |totals| totals.counted)
            && bound.priority == Some(totals.priority as u64)
            && bound.objective - self.objective(totals) < 0.5 / self.shift_seconds as f64
    }
}

impl<'a> BestBound<'a> {
    /// Reports a first bound at once, from the length of the shifts alone.
    pub fn open(problem: &'a Problem, control: &'a Control<'a, Plan>) -> Self {
        let fixed = problem.shifts.iter().map(|shift| shift.idle.priority).sum();
        let extremes = Extremes::new(problem);
        let mut best_bound =
            Self { problem, control, extremes, fixed, objective: f64::INFINITY, priority: i64::MAX, reached: None };
        let items = problem.free_tasks().filter(|&task| problem.able(task).next().is_some()).map(|task| {
            let job = &problem.jobs[task];
            Item { task, gain: job.weight.into(), seconds: job.times.duration.0.into() }
        });
        let seconds: i64 = problem.shifts.iter().map(Shift::seconds_left).sum();
        best_bound.lower_priority(fixed as f64 + Knapsack::new(items).fill(seconds as f64, |_| true).gain);
        best_bound
    }

    /// Takes note of a real plan.
    pub fn witness(&mut self, totals: &Totals) {
        let objective = self.problem.objective(totals);
        if totals.pinned == self.extremes.pinned && self.reached.is_none_or(|reached| objective > reached) {
            self.reached = Some(objective);
            self.lower(self.objective);
        }
    }

    /// Whether some plan is known to keep every pin. Until then, a bound that relied on them might be of no plan at
    /// all.
    pub fn can_keep_pins(&self) -> bool {
        self.reached.is_some()
    }

    /// How many free tasks a pin requires.
    pub fn pinned(&self) -> i64 {
        self.extremes.pinned
    }

    /// Whether a known plan reaches the bound.
    pub fn is_met(&self) -> bool {
        self.reached.is_some_and(|reached| reached >= self.objective)
    }

    /// Records that no valid plan's objective is above `objective`.
    pub fn lower(&mut self, objective: f64) {
        let least_free = self.extremes.least_free as f64 / self.problem.shift_seconds as f64;
        self.tighten(objective, (objective + rounding(objective) - least_free) * f64::from(self.problem.least_weight));
    }

    /// Records that no valid plan's priority is above `priority`.
    pub fn lower_priority(&mut self, priority: f64) {
        self.tighten(f64::INFINITY, priority);
    }

    fn tighten(&mut self, objective: f64, priority: f64) {
        let (problem, step) = (self.problem, self.extremes.priority_step);
        let steps = ((priority + rounding(priority) - self.fixed as f64) / step as f64).floor().max(0.0) as i64;
        let priority = self.priority.min(self.fixed.saturating_add(steps.saturating_mul(step)));
        let idlest = problem.objective(&Totals { priority, free: self.extremes.most_free, ..Totals::default() });
        let mut objective = self.objective.min(objective).min(idlest);
        if let Some(reached) = self.reached {
            let is_refuted = objective < reached - rounding(reached);
            debug_assert!(!is_refuted, "the bound {objective} is below a plan of {reached}");
            if is_refuted {
                return;
            }
            // Any two plans' objectives differ by a multiple of this.
            let (weight, seconds) = (i64::from(problem.least_weight), problem.shift_seconds);
            let unit = common_divisor(weight, step * seconds % weight) as f64 / weight as f64 / seconds as f64;
            if objective + rounding(objective) < reached + unit || objective < reached {
                objective = reached;
            }
        }
        if objective < self.objective || priority < self.priority {
            (self.objective, self.priority) = (objective, priority);
            self.control.report_bound(Bound { objective, priority: Some(priority as u64), cost: None });
        }
    }
}
