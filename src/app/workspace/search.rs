//! A search in the background, whose plans reach the screen as they come and are one undo step together.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use super::{State, Tabular, Workspace};
use crate::{
    app::theme::Tone,
    solve::{Board, Budget, Choice, Control, Event, Progress, Run, SolveError},
};

/// How long an example is planned for as it opens.
const FIRST_PLAN_TIME: Duration = Duration::from_millis(500);

/// The least time that a plan stays on screen. Each new one costs every panel its caches, and no eye follows more.
const PLAN_PACE: Duration = Duration::from_millis(150);
/// That cost grows with the data, so a plan stays this much longer for each row, up to [`SLOWEST_PACE`].
const PACE_PER_ROW: Duration = Duration::from_micros(350);
const SLOWEST_PACE: Duration = Duration::from_millis(600);

/// What "Advanced" sets.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub choice: Choice,
    pub budget: Budget,
}

impl Options {
    pub(super) fn new<B: Board>(budget: Budget) -> Self {
        Self { choice: Choice::new(&B::METHODS[0]), budget }
    }
}

/// The course of a run, as pairs of seconds and objective.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub plans: Vec<[f64; 2]>,
    pub bounds: Vec<[f64; 2]>,
    /// How long it has run.
    pub seconds: f64,
    began: Instant,
}

impl Default for Curve {
    fn default() -> Self {
        Self { plans: Vec::new(), bounds: Vec::new(), seconds: 0.0, began: Instant::now() }
    }
}

impl Curve {
    /// Brings [`Self::seconds`] up to this moment.
    pub(super) fn advance(&mut self) -> f64 {
        self.seconds = self.began.elapsed().as_secs_f64();
        self.seconds
    }
}

type Plan<B> = <B as Board>::Plan;
type Work<B> =
    Box<dyn FnOnce(&<B as Board>::Problem, &Plan<B>, &Control<'_, Plan<B>>) -> Result<Plan<B>, SolveError> + Send>;

/// What to search for.
pub(crate) struct Search<B: Board> {
    label: String,
    /// `None` for the method chosen under "Advanced".
    work: Option<Work<B>>,
    asks: bool,
    /// How long it runs, unless the user has set limits of their own.
    time: Option<Duration>,
    /// Whether it makes an example's first plan, which is part of the example and no step of the user's.
    is_first: bool,
}

impl<B: Board> Search<B> {
    /// What the Optimise button does.
    pub fn optimise() -> Self {
        Self { label: "Optimise".into(), work: None, asks: false, time: None, is_first: false }
    }

    /// The short search that plans an example as it opens.
    pub fn first_plan() -> Self {
        Self { is_first: true, ..Self::optimise() }.within(FIRST_PLAN_TIME)
    }

    /// A board's own search from the plan on screen, such as tidying one route. An edit ends it.
    pub fn custom(
        label: impl Into<String>,
        work: impl FnOnce(&B::Problem, &B::Plan, &Control<'_, B::Plan>) -> Result<B::Plan, SolveError> + Send + 'static,
    ) -> Self {
        Self { label: label.into(), work: Some(Box::new(work)), asks: false, time: None, is_first: false }
    }

    pub fn within(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Whether the result comes as changes to accept or discard.
    pub fn asking(self, asks: bool) -> Self {
        Self { asks, ..self }
    }
}

pub(super) struct Running<B: Board> {
    /// `None` while it waits for travel times.
    run: Option<Run<B::Plan>>,
    search: Search<B>,
    is_custom: bool,
    from: State<B>,
    pub started: Instant,
    /// Whether it has its undo step yet.
    is_recorded: bool,
    is_stopping: bool,
    /// When a plan of its last reached the screen.
    shown_at: Option<Instant>,
}

impl<B: Board> Running<B> {
    /// A board's own search, or one that works around a forced violation, may solve a narrower problem. What it proves
    /// then says nothing of the whole.
    fn solves_whole_problem(&self) -> bool {
        !self.is_custom && self.from.keeps_rules()
    }

    pub fn has_changed_nothing(&self) -> bool {
        !self.is_recorded && !self.search.is_first
    }
}

impl<B: Tabular> Workspace<B> {
    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    pub fn start(&mut self, search: Search<B>) {
        self.start_within_step(search, false);
    }

    /// With `is_recorded`, what it finds becomes part of the last undo step.
    pub(super) fn start_within_step(&mut self, search: Search<B>, is_recorded: bool) {
        self.interrupt();
        self.comparison.clear();
        let (from, is_custom) = (self.state.clone(), search.work.is_some());
        let (started, is_stopping) = (Instant::now(), false);
        self.search =
            Some(Running { run: None, search, is_custom, from, started, is_recorded, is_stopping, shown_at: None });
        self.launch();
    }

    fn launch(&mut self) {
        let Some(running) = self.search.as_mut().filter(|running| running.run.is_none() && self.travel.is_none())
        else {
            return;
        };
        let (State { problem, plan, .. }, choice) = (self.state.clone(), self.options.choice.clone());
        let work = running.search.work.take();
        (running.from, running.started) = (self.state.clone(), Instant::now());
        let solve = move |control: &Control<'_, B::Plan>| match work {
            Some(work) => work(&problem, &plan, control),
            None => B::solve(&problem, &choice, Some(&plan), control),
        };
        let mut budget = self.options.budget;
        if budget.is_open() {
            budget.time = running.search.time;
        }
        running.run = Some(Run::start("optimiser", budget, self.environment.waker(), solve));
        self.curve = Curve::default();
        self.curve.plans.extend(self.state.keeps_rules().then_some([0.0, self.state.assessment.objective]));
        self.curve.bounds.extend(self.bound().map(|bound| [0.0, bound.objective]));
    }

    /// Asks the search to end with the best that it has.
    pub fn stop(&mut self) {
        self.comparison.stop();
        self.search.take_if(|running| running.run.is_none());
        if let Some(Running { run: Some(run), is_stopping, .. }) = &mut self.search {
            run.stop();
            *is_stopping = true;
        }
    }

    /// Ends the search at once, keeping the plan on screen. Returns it if it should go on after an edit.
    pub(super) fn interrupt(&mut self) -> Option<Search<B>> {
        let goes_on = |running: &Running<B>| !(running.is_custom || running.is_stopping || running.search.is_first);
        self.search.take().filter(goes_on).map(|running| running.search)
    }

    /// Ends the search at once, keeping the plan on screen.
    pub fn halt(&mut self) {
        self.search = None;
    }

    pub(super) fn resume(&mut self, interrupted: Option<Search<B>>) {
        if let Some(search) = interrupted {
            self.start(search);
        }
    }

    pub(super) fn poll_search(&mut self) {
        self.launch();
        let Some(Running { run: Some(run), shown_at, is_stopping, .. }) = &self.search else { return };
        self.curve.advance();
        let rows: usize = B::ROWS.iter().map(|rows| rows.len(&self.state.data)).sum();
        let pace = (PLAN_PACE + PACE_PER_ROW * rows as u32).min(SLOWEST_PACE);
        if !is_stopping && shown_at.is_some_and(|shown_at| shown_at.elapsed() < pace) {
            return;
        }
        let (mut latest, mut end) = (None, None);
        for event in run.events().try_iter().collect::<Vec<_>>() {
            match event {
                Event::Progress { at, progress: Progress::Plan { plan, objective } } => {
                    let best = self.curve.plans.last().map(|&[_, best]| best);
                    if best.is_none_or(|best| !B::SENSE.prefers(best, objective)) {
                        self.curve.plans.push([at.as_secs_f64(), objective]);
                    }
                    latest = Some(plan);
                }
                Event::Progress { progress: Progress::Bound(bound), .. } => {
                    if self.search.as_ref().is_some_and(Running::solves_whole_problem) {
                        self.tighten(bound);
                    }
                }
                Event::Progress { progress: Progress::Note(note), .. } => self.notices.push((Tone::Warning, note)),
                Event::Finished { result, optimal } => end = Some((result, optimal)),
            }
        }
        let State { data, problem, plan: shown, .. } = &self.state;
        if let Some(plan) = latest.filter(|plan| B::validate(data, plan).is_ok() && B::is_better(problem, plan, shown))
        {
            self.take_plan(plan);
        }
        if let Some((result, optimal)) = end {
            self.finish(result, optimal);
        } else if self.optimality().is_some_and(|optimality| optimality.is_best) {
            self.stop();
        }
    }

    fn take_plan(&mut self, plan: B::Plan) {
        if plan == *self.state.plan {
            return;
        }
        let (before, stored) = (self.state.clone(), self.snapshot().scenario().clone());
        self.state = self.state.with_plan(Arc::new(plan));
        let next = self.snapshot_with(&self.state);
        let Some(running) = &mut self.search else { return };
        running.shown_at = Some(Instant::now());
        if running.search.is_first {
            self.history.adjust(|snapshot| *snapshot = next);
        } else if std::mem::replace(&mut running.is_recorded, true) {
            self.history.amend(next);
        } else {
            self.history.record(running.search.label.clone(), next);
        }
        if running.search.asks {
            let fallback = before.plan.clone();
            self.open_proposal(before, stored, fallback);
        }
    }

    fn finish(&mut self, result: Result<B::Plan, SolveError>, optimal: bool) {
        let Some(running) = &self.search else { return };
        let (from, is_custom, is_proof) =
            (running.from.clone(), running.is_custom, optimal && running.solves_whole_problem());
        let refused = |cause| SolveError::Failed(format!("its plan was refused, as {cause}"));
        let result = result.and_then(|plan| B::validate(&from.data, &plan).map(|()| plan).map_err(refused));
        let failure = match result {
            Ok(plan) if is_custom || !from.keeps_rules() || B::is_better(&from.problem, &plan, &from.plan) => {
                self.take_plan(plan);
                None
            }
            result => result.err(),
        };
        let Some(Running { search, is_recorded, .. }) = self.search.take() else { return };
        if is_proof && failure.is_none() {
            self.bound_search.best = Some(self.state.plan.clone());
        }
        let took = Duration::from_secs_f64(self.curve.seconds);
        self.notices.extend(match failure {
            Some(error) => {
                let cause = error.to_string();
                let cause = cause.trim_end_matches('.');
                Some((Tone::Bad, format!("{} stopped: {cause}. The plan on screen is kept.", search.label)))
            }
            None if search.is_first || (search.asks && is_recorded) => None,
            None => Some(self.outcome_notice(is_recorded, took)),
        });
    }

    fn outcome_notice(&self, is_changed: bool, took: Duration) -> (Tone, String) {
        let seconds = took.as_secs_f64();
        match self.optimality() {
            Some(optimality) if optimality.is_best => (Tone::Good, "Search stopped: no better plan exists.".into()),
            _ if is_changed => (Tone::Good, format!("Found a better plan in {seconds:.1} s.")),
            _ => (Tone::Plain, format!("Found no better plan in {seconds:.1} s.")),
        }
    }
}
