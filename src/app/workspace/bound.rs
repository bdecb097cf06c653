//! The bound on the open problem, worked out in the background.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use super::{State, Tabular, Workspace};
use crate::solve::{Board, Bound, Budget, Choice, Event, Progress, Run, SolveError};

/// The bound waits this long after a change or the start of a search, to leave both cores to the first good plan.
const PAUSE: Duration = Duration::from_millis(600);
/// After an edit it waits this long, since the next edit would throw its work away.
const EDITING_PAUSE: Duration = Duration::from_secs(3);
/// After this the bound stays as it is, so that an idle window comes to rest.
const MOST_TIME: Duration = Duration::from_mins(1);
/// It ends sooner where it has gained little for this long.
const PATIENCE: Duration = Duration::from_secs(3);

/// How a plan compares with the best that there can be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Optimality {
    pub words: String,
    /// Whether no plan ranks higher, so that searching on is useless.
    pub is_best: bool,
}

impl Optimality {
    pub fn best() -> Self {
        Self { words: "The best possible plan".into(), is_best: true }
    }

    pub fn of(objective: f64, bound: f64) -> Self {
        match Self::gap(objective, bound) {
            None => Self::best(),
            // "Within 300%" would be true, and would tell nobody anything.
            Some(_) if (bound - objective).abs() > bound.abs() => {
                Self { words: "A better plan may exist".into(), is_best: false }
            }
            Some(gap) => Self { words: format!("Within {gap} of the best possible"), is_best: false },
        }
    }

    /// The gap as a percentage, rounded up so that it never flatters; `None` where there is none.
    pub fn gap(value: f64, bound: f64) -> Option<String> {
        let share = (bound - value).abs() / bound.abs().max(1e-9);
        let decimals = if share < 0.001 { 2 } else { usize::from(share < 0.1) };
        let steps = 10_f64.powi(decimals as i32);
        (share > 1e-9).then(|| format!("{:.decimals$}%", (share * 100.0 * steps - 1e-9).ceil() / steps))
    }
}

pub(super) struct BoundSearch<B: Board> {
    since: Instant,
    stage: Stage<B>,
    bound: Option<Bound>,
    /// The plan that it was started from, and the last that it was found to speak of.
    plans: Option<[Arc<B::Plan>; 2]>,
    /// The rules that the bound relaxes, or why there is none.
    note: Option<String>,
    /// A plan that a method proved the best.
    pub best: Option<Arc<B::Plan>>,
}

enum Stage<B: Board> {
    Waiting,
    Running(Run<B::Plan, ()>),
    Over,
}

impl<B: Board> Default for BoundSearch<B> {
    fn default() -> Self {
        Self { since: Instant::now(), stage: Stage::Waiting, bound: None, plans: None, note: None, best: None }
    }
}

impl<B: Tabular> Workspace<B> {
    pub fn bound(&self) -> Option<Bound> {
        self.bound_search.bound
    }

    /// The rules that the bound relaxes, or why there is none.
    pub fn bound_note(&self) -> Option<&str> {
        self.bound_search.note.as_deref()
    }

    pub fn is_bounding(&self) -> bool {
        self.environment.computes_bounds && !matches!(self.bound_search.stage, Stage::Over)
    }

    /// `None` with no bound yet, and for a plan that breaks a rule, which no bound speaks of.
    pub fn optimality(&self) -> Option<Optimality> {
        match (&self.bound_search.best, self.bound_search.bound) {
            _ if !self.state.keeps_rules() => None,
            (Some(best), _) if **best == *self.state.plan => Some(Optimality::best()),
            (_, bound) => {
                let is_current =
                    self.bound_search.plans.as_ref().is_some_and(|[_, last]| Arc::ptr_eq(last, &self.state.plan));
                Some((self.optimality)(&self.state, Bound { cost: bound?.cost.filter(|_| is_current), ..bound? }))
            }
        }
    }

    pub(super) fn tighten(&mut self, bound: Bound) {
        let old = self.bound_search.bound.unwrap_or(bound);
        let objective = if B::SENSE.prefers(old.objective, bound.objective) { bound.objective } else { old.objective };
        let priority = [old.priority, bound.priority].into_iter().flatten().min();
        self.bound_search.bound = Some(Bound { objective, priority, cost: bound.cost.or(old.cost) });
        let at = self.curve.advance();
        self.curve.bounds.push([at, objective]);
    }

    /// A bound on cost speaks of the tasks that one plan serves, so with other tasks it is worked out again.
    fn follow_plan(&mut self) {
        let search = &mut self.bound_search;
        let Some([first, last]) = search.plans.as_mut().filter(|[_, last]| !Arc::ptr_eq(last, &self.state.plan)) else {
            return;
        };
        *last = self.state.plan.clone();
        if !B::shares_bound(&self.state.problem, first, last) {
            search.bound.iter_mut().for_each(|bound| bound.cost = None);
            (search.stage, search.plans, search.since) = (Stage::Waiting, None, Instant::now());
        }
    }

    pub(super) fn poll_bound(&mut self) {
        self.follow_plan();
        match &self.bound_search.stage {
            Stage::Waiting if self.environment.computes_bounds && self.travel.is_none() => self.start_bound(),
            Stage::Running(run) => {
                for event in run.events().try_iter().collect::<Vec<_>>() {
                    match event {
                        Event::Progress { progress: Progress::Bound(bound), .. } => self.tighten(bound),
                        Event::Progress { progress: Progress::Note(note), .. } => self.bound_search.note = Some(note),
                        Event::Progress { .. } => {}
                        Event::Finished { result: Err(SolveError::Unsupported(why)), .. } => {
                            (self.bound_search.stage, self.bound_search.note) = (Stage::Over, Some(why));
                        }
                        // The user did not ask for a bound, so one that fails is simply not shown.
                        Event::Finished { .. } => self.bound_search.stage = Stage::Over,
                    }
                }
            }
            Stage::Waiting | Stage::Over => {}
        }
    }

    /// How long until the bound should start, if it is waiting to.
    pub fn bound_due_in(&self) -> Option<Duration> {
        let since =
            self.search.as_ref().map_or(self.bound_search.since, |search| search.started.max(self.bound_search.since));
        let is_waiting =
            self.is_bounding() && self.travel.is_none() && matches!(self.bound_search.stage, Stage::Waiting);
        // A search wants its bound soon, so that it can end at the best plan.
        let editing = self.edited_at.filter(|_| self.search.is_none());
        let editing = editing.map_or(Duration::ZERO, |edited_at| EDITING_PAUSE.saturating_sub(edited_at.elapsed()));
        is_waiting.then(|| PAUSE.saturating_sub(since.elapsed()).max(editing))
    }

    pub(super) fn postpone_bound(&mut self) {
        self.edited_at = Some(Instant::now());
    }

    fn start_bound(&mut self) {
        if self.bound_due_in() != Some(Duration::ZERO) {
            return;
        }
        let State { problem, plan, .. } = self.state.clone();
        self.bound_search.plans = Some([plan.clone(), plan.clone()]);
        let budget = Budget { threads: 1, patience: Some(PATIENCE), ..Budget::of_time(MOST_TIME) };
        self.bound_search.stage = B::BOUNDS.first().map_or(Stage::Over, |method| {
            Stage::Running(Run::start("bound", budget, self.environment.waker(), move |control| {
                B::bound(&problem, &Choice::new(method), Some(&plan), control)
            }))
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_is_rounded_up_and_only_none_is_called_the_best() {
        let gaps = [993.0, 992.9, 999.999, 800.0].map(|value| Optimality::gap(value, 1000.0).unwrap());
        assert_eq!(gaps, ["0.7%", "0.8%", "0.01%", "20%"]);
        assert_eq!(Optimality::of(4000.0, 1000.0).words, "A better plan may exist");
        assert!(Optimality::of(1000.0, 1000.0).is_best && Optimality::of(0.0, 0.0).is_best);
    }
}
