//! A board's open project: the one place where edits are applied and undo is recorded. It does not know egui.

mod comparison;
mod history;
mod proof;
mod scenarios;
mod search;
mod state;
mod travel;

use std::sync::Arc;

pub(crate) use comparison::{Comparison, Entrant};
use history::History;
pub(crate) use proof::Standing;
pub(crate) use search::{Curve, Options, Search};
pub(crate) use state::{Edit, Revision, State};

use super::theme::Tone;
use crate::{
    files::{Project, Scenario},
    solve::{Board, Bound, Budget, SolveError},
    travel::Sources,
};

/// Called from any thread when there is news for [`Workspace::poll`].
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

/// What a workspace needs from the program around it.
#[derive(Clone)]
pub(crate) struct Surroundings {
    pub sources: Sources,
    pub wake: Wake,
    /// Whether bounds are worked out in the background.
    pub proves: bool,
    /// What a search may spend, until the user says otherwise.
    pub budget: Budget,
}

impl Surroundings {
    fn waker(&self) -> impl Fn() + Send + Sync + use<> {
        let wake = self.wake.clone();
        move || wake()
    }
}

pub(crate) struct Workspace<B: Board> {
    pub options: Options,
    pub comparison: Comparison<B>,
    /// What the user has not yet been told.
    pub news: Vec<(Tone, String)>,
    surroundings: Surroundings,
    history: History<Project<B>>,
    /// The revision of the history that is on disk.
    saved: Option<Revision>,
    /// The scenario on screen.
    state: State<B>,
    compared: Option<(usize, State<B>)>,
    /// The state before a search whose result the user has yet to accept.
    unaccepted: Option<State<B>>,
    search: Option<search::Running<B>>,
    curve: Curve,
    proof: proof::Proof<B>,
    travel: Option<travel::Preparing<B>>,
    standing: fn(&State<B>, Bound) -> Standing,
}

impl<B: Board> Workspace<B> {
    pub fn new(
        project: Project<B>,
        mut surroundings: Surroundings,
        standing: fn(&State<B>, Bound) -> Standing,
    ) -> Result<Self, SolveError> {
        surroundings.sources.geocoder = surroundings.sources.geocoder.for_another_day();
        let Scenario { data, plan, .. } = project.scenario().clone();
        let state = State::prepare(&data, Arc::new(plan), &surroundings.sources)?;
        let history = History::new(project);
        let mut workspace = Self {
            options: Options::new::<B>(surroundings.budget),
            comparison: Comparison::default(),
            news: Vec::new(),
            surroundings,
            saved: Some(history.revision()),
            history,
            state,
            compared: None,
            unaccepted: None,
            search: None,
            curve: Curve::default(),
            proof: proof::Proof::default(),
            travel: None,
            standing,
        };
        workspace.keep_places();
        workspace.prepare_travel();
        Ok(workspace)
    }

    pub fn state(&self) -> &State<B> {
        &self.state
    }

    /// What the state on screen is being compared with.
    pub fn other(&self) -> Option<&State<B>> {
        self.unaccepted.as_ref().or(self.compared.as_ref().map(|(_, state)| state))
    }

    /// What the user should know about the data, though it can be planned.
    pub fn warnings(&self) -> Vec<String> {
        let violations = &self.state.assessment.violations;
        self.state.warnings.iter().filter(|warning| !violations.contains(warning)).cloned().collect()
    }

    pub fn sources(&self) -> &Sources {
        &self.surroundings.sources
    }

    pub fn history(&self) -> &History<Project<B>> {
        &self.history
    }

    pub fn project(&self) -> &Project<B> {
        self.history.present()
    }

    /// The project once `state` has taken the place of its current scenario.
    fn project_with(&self, state: &State<B>) -> Project<B> {
        let mut project = self.project().clone();
        let scenario = project.scenario_mut();
        (scenario.data, scenario.plan) = (state.data.clone(), B::Plan::clone(&state.plan));
        project
    }

    pub fn is_dirty(&self) -> bool {
        self.saved != Some(self.history.revision())
    }

    /// Records whether the project as it stands is safe on disk.
    pub fn set_saved(&mut self, is_saved: bool) {
        self.saved = is_saved.then(|| self.history.revision());
    }

    /// Whether work is going on in the background.
    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.search.is_some() || self.travel.is_some() || self.comparison.is_running() || self.is_proving()
    }

    /// Takes in what background work has found.
    pub fn poll(&mut self) {
        self.poll_travel();
        self.poll_search();
        self.poll_proof();
        self.comparison.poll(&self.state, &self.surroundings);
    }

    /// Applies `edit` as one undo step, or says why not. Optimise, if it is running, starts again from the result.
    pub fn apply(&mut self, Edit { label, change }: Edit<B>) {
        let (mut data, mut plan) = (B::Data::clone(&self.state.data), B::Plan::clone(&self.state.plan));
        change(&mut data, &mut plan);
        let next = if data != *self.state.data {
            State::prepare(&Arc::new(data), Arc::new(plan), self.sources())
        } else if plan != *self.state.plan {
            B::validate(&data, &plan).map_err(SolveError::BadInput).map(|()| self.state.with_plan(Arc::new(plan)))
        } else {
            return;
        };
        match next {
            Ok(next) => {
                let interrupted = self.interrupt();
                self.history.record(label, self.project_with(&next));
                self.show(next);
                self.resume(interrupted);
            }
            Err(error) => self.news.push((Tone::Bad, format!("{label} was refused: {error}"))),
        }
    }

    /// Asks for the travel times again.
    pub fn reload_travel(&mut self) {
        match State::prepare(&self.state.data, self.state.plan.clone(), self.sources()) {
            Ok(next) => {
                let interrupted = self.interrupt();
                self.show(next);
                self.resume(interrupted);
            }
            Err(error) => self.news.push((Tone::Bad, error.to_string())),
        }
    }

    pub fn undo(&mut self) {
        // A search that has changed nothing yet is itself the last thing that the user did.
        if self.search.as_ref().is_some_and(search::Running::is_fruitless) {
            self.interrupt();
        } else {
            self.travel_in_time(History::undo, History::redo);
        }
    }

    pub fn redo(&mut self) {
        if self.history.redo_label().is_some() {
            self.travel_in_time(History::redo, History::undo);
        }
    }

    fn travel_in_time(&mut self, go: fn(&mut History<Project<B>>), back: fn(&mut History<Project<B>>)) {
        self.interrupt();
        go(&mut self.history);
        if !self.show_active() {
            back(&mut self.history);
        }
    }

    /// Puts the history's active scenario on screen, or says why it cannot be.
    fn show_active(&mut self) -> bool {
        let next = self.state_of(self.project().current);
        let is_shown = next.map(|next| self.show(next)).is_some();
        self.compare_with(self.compared.as_ref().map(|&(index, _)| index));
        is_shown
    }

    fn state_of(&mut self, scenario: usize) -> Option<State<B>> {
        let Scenario { name, data, plan } = self.project().scenarios.get(scenario)?.clone();
        let plan = Arc::new(plan);
        if Arc::ptr_eq(&data, &self.state.data) {
            return Some(self.state.with_plan(plan));
        }
        let state = State::prepare(&data, plan, self.sources());
        state.map_err(|error| self.news.push((Tone::Bad, format!("{name} cannot be shown: {error}")))).ok()
    }

    /// Whatever was known about another problem is withdrawn.
    fn show(&mut self, next: State<B>) {
        let is_new_problem = !Arc::ptr_eq(&next.problem, &self.state.problem);
        self.state = next;
        if is_new_problem {
            (self.proof, self.curve) = Default::default();
            self.comparison.clear();
            self.keep_places();
            self.prepare_travel();
        }
    }
}
