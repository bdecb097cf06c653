//! Solving a model within a [`Control`]'s limits.
//!
//! No engine can be interrupted everywhere (not while it factorises or presolves), so each works on a thread of its
//! own and sends what it finds. The caller returns on time with the latest, and the thread ends at its next chance.

use std::time::{Duration, Instant};

use crossbeam_channel::RecvTimeoutError;

use super::{Model, Variable, engine};
use crate::{
    background::Job,
    solve::{Cancel, Control, SolveError},
};

const POLL: Duration = Duration::from_millis(2);

/// A value for each variable of a model.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Solution {
    pub objective: f64,
    /// Indexed by [`Variable`].
    pub values: Vec<f64>,
}

impl Solution {
    /// Whether a binary variable is 1.
    pub fn is_on(&self, variable: Variable) -> bool {
        self.values[variable] > 0.5
    }
}

/// The answer to a model whose variables need not be whole.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Relaxation {
    /// Accurate to about 1e-7, and not always at a vertex. A row's dual is what the objective gains per unit added to
    /// its limit, under either sense, so a column's reduced cost is its cost − Σ factor × dual.
    Optimal {
        solution: Solution,
        duals: Vec<f64>,
    },
    Infeasible,
    Stopped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Optimal,
    Infeasible,
    /// Not finished: still running, out of budget, or cancelled.
    Open,
}

/// What is known of a model in integers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outcome {
    pub status: Status,
    pub best: Option<Solution>,
    /// No solution is better than this, to within the engine's tolerance of about 1e-6.
    pub bound: Option<f64>,
}

/// What an engine has found so far. Its bound leaves out the model's constant.
pub(super) struct EngineReport {
    pub status: Status,
    pub values: Option<Vec<f64>>,
    pub bound: Option<f64>,
}

/// An engine's link to the caller.
pub(super) struct Caller<'a, T> {
    /// Set once the caller has left.
    pub abandoned: Cancel,
    deadline: Option<Instant>,
    send: &'a dyn Fn(T),
}

/// What an engine's thread sends. Unless it panics, `Ended` comes once, last.
enum Message<T> {
    Found(T),
    Ended(Result<(), String>),
}

impl<T> Caller<'_, T> {
    pub fn send(&self, report: T) {
        (self.send)(report);
    }

    /// The time left to work in; zero once the caller has left.
    pub fn time_left(&self) -> Duration {
        if self.abandoned.is_cancelled() {
            return Duration::ZERO;
        }
        self.deadline.map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()))
    }
}

impl Model {
    /// Solves the linear relaxation. An unbounded model is an error.
    pub fn relax<P>(&self, control: &Control<'_, P>) -> Result<Relaxation, SolveError> {
        if self.has_impossible_row() {
            return Ok(Relaxation::Infeasible);
        }
        if self.columns.is_empty() {
            return Ok(Relaxation::Optimal { solution: self.solution(Vec::new()), duals: vec![0.0; self.rows.len()] });
        }
        let (model, mut answer) = (self.clone(), Relaxation::Stopped);
        let work =
            move |caller: &Caller<'_, _>| engine::relax(&model, caller).map(|relaxation| caller.send(relaxation));
        supervise(control, work, |relaxation| answer = relaxation)?;
        Ok(answer)
    }

    /// Solves in integers, telling `on_progress` of each better solution or bound.
    ///
    /// `start` has a value for each variable. If the model admits it, the result is no worse; if not, it is ignored.
    /// The budget's iterations limit the nodes of the search. An unbounded model is an error.
    pub fn solve<P>(
        &self,
        start: Option<&[f64]>,
        control: &Control<'_, P>,
        mut on_progress: impl FnMut(&Outcome),
    ) -> Result<Outcome, SolveError> {
        if self.has_impossible_row() {
            return Ok(Outcome { status: Status::Infeasible, best: None, bound: None });
        }
        let start = start.filter(|start| self.admits(start)).map(<[f64]>::to_vec);
        let best = start.clone().map(|start| self.solution(start));
        let mut outcome = Outcome { status: Status::Open, best, bound: None };
        let mut take = |report| {
            if self.absorb(&mut outcome, report) {
                on_progress(&outcome);
            }
        };
        if self.columns.is_empty() {
            take(EngineReport { status: Status::Optimal, values: Some(Vec::new()), bound: Some(0.0) });
        } else {
            let (model, nodes) = (self.clone(), control.budget.iterations);
            supervise(control, move |caller| engine::solve(&model, start, nodes, caller), take)?;
        }
        Ok(outcome)
    }

    /// Whether `report` told anything new.
    fn absorb(&self, outcome: &mut Outcome, report: EngineReport) -> bool {
        if report.status == Status::Infeasible && outcome.best.is_some() {
            // A solution in hand refutes the engine, so nothing that it proved can be trusted.
            outcome.bound = None;
            return false;
        }
        let found = report.values.map(|values| self.solution(values));
        let better = found
            .filter(|found| outcome.best.as_ref().is_none_or(|old| self.sense.prefers(found.objective, old.objective)));
        let mut is_news = better.is_some() || report.status != outcome.status;
        outcome.best = better.or(outcome.best.take());
        outcome.status = report.status;

        let reached = outcome.best.as_ref().map(|best| best.objective);
        if let Some(bound) = report.bound.filter(|bound| bound.is_finite()).map(|bound| bound + self.constant) {
            let bound = reached.filter(|&reached| self.sense.prefers(reached, bound)).unwrap_or(bound);
            if outcome.bound.is_none_or(|old| self.sense.prefers(old, bound)) {
                (outcome.bound, is_news) = (Some(bound), true);
            }
        }
        is_news
    }

    pub(super) fn solution(&self, values: Vec<f64>) -> Solution {
        Solution { objective: self.objective(&values), values }
    }

    fn has_impossible_row(&self) -> bool {
        self.rows.iter().any(|row| row.terms.is_empty() && !row.holds(&[]))
            || self.columns.iter().any(|column| column.least > column.most)
    }
}

/// Runs `work` on its own thread, passing what it sends to `take`, until it ends or `control` says to stop.
fn supervise<T: Send + 'static, P>(
    control: &Control<'_, P>,
    work: impl FnOnce(&Caller<'_, T>) -> Result<(), String> + Send + 'static,
    mut take: impl FnMut(T),
) -> Result<(), SolveError> {
    if control.should_stop() {
        return Ok(());
    }
    let failed = |cause: String| SolveError::Failed(format!("the linear solver failed: {cause}"));
    let abandoned = Cancel::default();
    // The engine aims to end a little early, so that its last report arrives in time.
    let deadline = control.time_left().and_then(|left| Instant::now().checked_add(left.mul_f64(0.97)));
    let flag = abandoned.clone();
    let run = move |send: &(dyn Fn(Message<T>) -> bool + Sync)| {
        let caller = Caller { abandoned: flag, deadline, send: &|report| _ = send(Message::Found(report)) };
        send(Message::Ended(work(&caller)));
    };
    let job = Job::streaming("linear-solver", || (), run).map_err(|error| failed(error.to_string()))?;
    loop {
        match job.results().recv_timeout(POLL) {
            Ok(Message::Found(report)) => take(report),
            Ok(Message::Ended(result)) => return result.map_err(failed),
            Err(RecvTimeoutError::Disconnected) => return Err(failed("it crashed".into())),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if control.should_stop() {
            abandoned.cancel();
            for message in job.results().try_iter() {
                if let Message::Found(report) = message {
                    take(report);
                }
            }
            return Ok(());
        }
    }
}
