//! Several methods on one problem, each in its turn so that each has the whole machine.

use std::time::Duration;

use super::{Curve, Environment, Options, State};
use crate::solve::{Board, Budget, Choice, Event, Method, Progress, Run, SolveError};

/// Each method's time, unless "Advanced" sets a limit.
const TIME: Duration = Duration::from_secs(2);

pub(crate) struct MethodRun<B: Board> {
    pub choice: Choice,
    pub curve: Curve,
    /// `None` until it has finished.
    pub result: Option<Result<State<B>, SolveError>>,
}

pub(crate) struct Comparison<B: Board> {
    method_runs: Vec<MethodRun<B>>,
    budget: Budget,
    /// The run of the first method with no result.
    run: Option<Run<B::Plan>>,
}

impl<B: Board> Default for Comparison<B> {
    fn default() -> Self {
        Self { method_runs: Vec::new(), budget: Budget::default(), run: None }
    }
}

impl<B: Board> Comparison<B> {
    pub fn method_runs(&self) -> &[MethodRun<B>] {
        &self.method_runs
    }

    pub fn is_running(&self) -> bool {
        self.method_runs.iter().any(|method_run| method_run.result.is_none())
    }

    /// The method chosen in `options` keeps its parameters.
    pub fn start(&mut self, methods: impl Iterator<Item = &'static Method>, options: &Options) {
        let method_run = |method| {
            let choice = if method == options.choice.method { options.choice.clone() } else { Choice::new(method) };
            MethodRun { choice, curve: Curve::default(), result: None }
        };
        let budget =
            if options.budget.is_open() { Budget { time: Some(TIME), ..options.budget } } else { options.budget };
        *self = Self { method_runs: methods.map(method_run).collect(), budget, run: None };
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// Lets the running method finish with what it has, and drops those still to come.
    pub fn stop(&mut self) {
        let finished = self.method_runs.iter().filter(|method_run| method_run.result.is_some()).count();
        self.method_runs.truncate(finished + usize::from(self.run.is_some()));
        if let Some(run) = &self.run {
            run.stop();
        }
    }

    pub(super) fn poll(&mut self, state: &State<B>, environment: &Environment) {
        let Some(method_run) = self.method_runs.iter_mut().find(|method_run| method_run.result.is_none()) else {
            return;
        };
        let run = self.run.get_or_insert_with(|| {
            let (problem, choice) = (state.problem.clone(), method_run.choice.clone());
            method_run.curve = Curve::default();
            Run::start("optimiser", self.budget, environment.waker(), move |control| {
                B::solve(&problem, &choice, None, control)
            })
        });
        method_run.curve.advance();
        for event in run.events().try_iter() {
            match event {
                Event::Progress { at, progress: Progress::Plan { objective, .. } } => {
                    method_run.curve.plans.push([at.as_secs_f64(), objective]);
                }
                Event::Progress { .. } => {}
                Event::Finished { result, .. } => {
                    let result = result.map(|plan| state.with_plan(plan.into()));
                    let last = result.as_ref().map(|state| [method_run.curve.seconds, state.assessment.objective]);
                    let is_improvement = |&[_, last]: &[f64; 2]| {
                        method_run.curve.plans.last().is_none_or(|&[_, best]| B::SENSE.prefers(last, best))
                    };
                    let last = last.ok().filter(is_improvement);
                    method_run.curve.plans.extend(last);
                    method_run.result = Some(result);
                }
            }
        }
        if method_run.result.is_some() {
            self.run = None;
            (environment.wake)();
        }
    }
}
