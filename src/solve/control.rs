//! A method's link to its caller: how long it may run, and where its findings go.

use std::{
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use crate::background::lock;

/// What a method may spend. With neither `time` nor `iterations`, it stops when it stops improving.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Budget {
    pub time: Option<Duration>,
    /// In the method's own steps. With no `time`, the same seed and threads give the same plan.
    pub iterations: Option<u64>,
    pub seed: u64,
    pub threads: usize,
    /// A bound may stop once it has gained little for this long.
    pub patience: Option<Duration>,
}

impl Default for Budget {
    fn default() -> Self {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        Self { time: None, iterations: None, seed: 1, threads, patience: None }
    }
}

impl Budget {
    pub fn of_time(time: Duration) -> Self {
        Self { time: Some(time), ..Self::default() }
    }

    /// A budget that gives the same plan on every machine.
    pub fn of_iterations(iterations: u64, seed: u64) -> Self {
        Self { time: None, iterations: Some(iterations), seed, threads: 1, patience: None }
    }

    pub fn is_open(&self) -> bool {
        self.time.is_none() && self.iterations.is_none()
    }
}

/// A flag that asks work to stop. Clones share it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What no plan can beat.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bound {
    pub objective: f64,
    /// The most priority that any plan serves, on a board that ranks by priority first.
    pub priority: Option<u64>,
    pub cost: Option<CostBound>,
}

/// The least for which any plan serves the tasks of the plan that the bound was started from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CostBound {
    Money(f64),
    TravelMinutes(f64),
}

/// A finding of a running method.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Progress<P> {
    /// A plan better than any that this run reported before.
    Plan { plan: P, objective: f64 },
    /// A bound tighter than any that this run reported before.
    Bound(Bound),
    /// Something that the user should be told, such as a rule that the method does not model.
    Note(String),
}

type Listener<'a, P> = &'a (dyn Fn(Duration, Progress<P>) + Sync);

/// Handed to a method, which polls [`Self::should_stop`] at least every few milliseconds.
pub(crate) struct Control<'a, P> {
    pub budget: Budget,
    started: Instant,
    cancel: Cancel,
    listener: Option<Listener<'a, P>>,
    bound: Mutex<Option<Bound>>,
    optimal: AtomicBool,
}

impl<'a, P> Control<'a, P> {
    /// Starts the clock.
    pub fn new(budget: Budget, cancel: Cancel) -> Self {
        let (bound, optimal) = Default::default();
        Self { budget, started: Instant::now(), cancel, listener: None, bound, optimal }
    }

    /// Counts the time limit from an earlier moment, so that it covers the work before the method too.
    pub fn since(self, started: Instant) -> Self {
        Self { started, ..self }
    }

    /// Passes every finding to `listener`, with the time that it took.
    pub fn reporting_to(self, listener: Listener<'a, P>) -> Self {
        Self { listener: Some(listener), ..self }
    }

    /// A control for one stage of this run: it shares the cancel flag, ends no later, and has no listener yet.
    pub fn stage<'b, Q>(&self, mut budget: Budget) -> Control<'b, Q> {
        budget.time = [budget.time, self.time_left()].into_iter().flatten().min();
        Control::new(budget, self.cancel.clone())
    }

    /// This run's budget with only a share of the time that is left.
    pub fn share(&self, share: f64) -> Budget {
        Budget { time: self.time_left().map(|left| left.mul_f64(share)), ..self.budget }
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.budget.time.map(|time| time.saturating_sub(self.elapsed()))
    }

    pub fn cancel(&self) -> &Cancel {
        &self.cancel
    }

    /// Whether the run was cancelled or its time is up.
    pub fn should_stop(&self) -> bool {
        self.cancel.is_cancelled() || self.budget.time.is_some_and(|time| self.elapsed() >= time)
    }

    /// Whether to stop, having done this many iterations.
    pub fn is_spent(&self, iterations: u64) -> bool {
        self.budget.iterations.is_some_and(|most| iterations >= most) || self.should_stop()
    }

    /// The share of the budget used, from 0 to 1; `None` if it has no limit.
    pub fn share_spent(&self, iterations: u64) -> Option<f64> {
        let of_time = self.budget.time.map(|time| self.elapsed().as_secs_f64() / time.as_secs_f64().max(1e-9));
        let of_iterations = self.budget.iterations.map(|most| iterations as f64 / most.max(1) as f64);
        [of_time, of_iterations].into_iter().flatten().reduce(f64::max).map(|share| share.min(1.0))
    }

    /// Reports a better plan, which is built only if someone listens.
    pub fn report_plan(&self, objective: f64, plan: impl FnOnce() -> P) {
        self.tell(|| Progress::Plan { plan: plan(), objective });
    }

    /// Reports a bound tighter than the last.
    pub fn report_bound(&self, bound: Bound) {
        *lock(&self.bound) = Some(bound);
        self.tell(|| Progress::Bound(bound));
    }

    pub fn report_note(&self, note: impl Into<String>) {
        self.tell(|| Progress::Note(note.into()));
    }

    /// Reports what one of this run's stages found.
    pub fn pass_on(&self, progress: Progress<P>) {
        match progress {
            Progress::Bound(bound) => self.report_bound(bound),
            other => self.tell(|| other),
        }
    }

    /// Records that no plan ranks above the one that the method is about to return.
    pub fn report_optimal(&self) {
        self.optimal.store(true, Ordering::Relaxed);
    }

    /// The last bound reported.
    pub fn bound(&self) -> Option<Bound> {
        *lock(&self.bound)
    }

    pub fn is_optimal(&self) -> bool {
        self.optimal.load(Ordering::Relaxed)
    }

    /// Runs `work` where rayon has the budget's number of threads, apart from any other run's.
    pub fn in_pool<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.budget.threads.max(1))
            .thread_name(|index| format!("solver-{index}"));
        match pool.build() {
            Ok(pool) => pool.install(work),
            Err(_) => work(),
        }
    }

    fn tell(&self, progress: impl FnOnce() -> Progress<P>) {
        if let Some(listener) = self.listener {
            listener(self.elapsed(), progress());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stage_ends_no_later_than_its_run_and_is_cancelled_with_it() {
        let run = Control::<()>::new(Budget::of_time(Duration::from_secs(100)), Cancel::default());
        let stage = run.stage::<()>(Budget::of_time(Duration::from_secs(500)));
        assert!(stage.budget.time.unwrap() <= Duration::from_secs(100));
        assert!(!stage.should_stop());
        run.cancel().cancel();
        assert!(stage.should_stop());
    }

    #[test]
    fn iterations_spend_a_budget() {
        let control = Control::<()>::new(Budget::of_iterations(8, 1), Cancel::default());
        assert_eq!((control.share_spent(2), control.is_spent(7), control.is_spent(8)), (Some(0.25), false, true));
    }
}
