//! Several methods on one problem, each in its turn so that each has the whole machine.

use std::time::Duration;

use super::{Curve, Options, State, Surroundings};
use crate::solve::{Board, Budget, Choice, Event, Method, Progress, Run, SolveError};

/// Each method's time, unless "Advanced" sets a limit.
const TIME: Duration = Duration::from_secs(2);

pub(crate) struct Entrant<B: Board> {
    pub choice: Choice,
    pub curve: Curve,
    /// `None` until it has finished.
    pub result: Option<Result<State<B>, SolveError>>,
}

pub(crate) struct Comparison<B: Board> {
    entrants: Vec<Entrant<B>>,
    budget: Budget,
    /// The run of the first entrant with no result.
    run: Option<Run<B::Plan>>,
}

impl<B: Board> Default for Comparison<B> {
    fn default() -> Self {
        Self { entrants: Vec::new(), budget: Budget::default(), run: None }
    }
}

impl<B: Board> Comparison<B> {
    pub fn entrants(&self) -> &[Entrant<B>] {
        &self.entrants
    }

    pub fn is_running(&self) -> bool {
        self.entrants.iter().any(|entrant| entrant.result.is_none())
    }

    /// The method chosen in `options` keeps its parameters.
    pub fn start(&mut self, methods: impl Iterator<Item = &'static Method>, options: &Options) {
        let entrant = |method| {
            let choice = if method == options.choice.method { options.choice.clone() } else { Choice::new(method) };
            Entrant { choice, curve: Curve::default(), result: None }
        };
        let budget =
            if options.budget.is_open() { Budget { time: Some(TIME), ..options.budget } } else { options.budget };
        *self = Self { entrants: methods.map(entrant).collect(), budget, run: None };
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// Lets the running method finish with what it has, and drops those still to come.
    pub fn stop(&mut self) {
        let finished = self.entrants.iter().filter(|entrant| entrant.result.is_some()).count();
        self.entrants.truncate(finished + usize::from(self.run.is_some()));
        if let Some(run) = &self.run {
            run.stop();
        }
    }

    pub(super) fn poll(&mut self, state: &State<B>, surroundings: &Surroundings) {
        let Some(entrant) = self.entrants.iter_mut().find(|entrant| entrant.result.is_none()) else { return };
        let run = self.run.get_or_insert_with(|| {
            let (problem, choice) = (state.problem.clone(), entrant.choice.clone());
            entrant.curve = Curve::default();
            Run::start("optimiser", self.budget, surroundings.waker(), move |control| {
                B::solve(&problem, &choice, None, control)
            })
        });
        entrant.curve.advance();
        for event in run.events().try_iter() {
            match event {
                Event::Progress { at, progress: Progress::Plan { objective, .. } } => {
                    entrant.curve.plans.push([at.as_secs_f64(), objective]);
                }
                Event::Progress { .. } => {}
                Event::Finished { result, .. } => {
                    let result = result.map(|plan| state.with_plan(plan.into()));
                    let last = result.as_ref().map(|state| [entrant.curve.seconds, state.assessment.objective]);
                    let is_news = |&[_, last]: &[f64; 2]| {
                        entrant.curve.plans.last().is_none_or(|&[_, best]| B::SENSE.prefers(last, best))
                    };
                    let last = last.ok().filter(is_news);
                    entrant.curve.plans.extend(last);
                    entrant.result = Some(result);
                }
            }
        }
        if entrant.result.is_some() {
            self.run = None;
            (surroundings.wake)();
        }
    }
}
