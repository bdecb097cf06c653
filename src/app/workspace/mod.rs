//! A board's open project: the one place where edits are applied and undo is recorded. It does not know egui.

mod bound;
mod comparison;
mod history;
mod proposal;
mod scenarios;
mod search;
mod shared_rows;
mod snapshot;
mod state;
#[cfg(test)]
mod tests;
mod travel;

use std::{collections::BTreeMap, sync::Arc, time::Instant};

pub(crate) use bound::Optimality;
pub(crate) use comparison::{Comparison, MethodRun};
use history::History;
pub(crate) use search::{Curve, Options, Search};
use snapshot::StoredScenario;
pub(crate) use snapshot::{Snapshot, Tabular};
pub(crate) use state::{Edit, Revision, State};

use super::theme::Tone;
use crate::{
    files::{Project, Scenario},
    solve::{Bound, Budget, SolveError},
    travel::Sources,
};

/// Called from any thread when there is something new for [`Workspace::poll`].
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

/// What a workspace needs from the program around it.
#[derive(Clone)]
pub(crate) struct Environment {
    pub sources: Sources,
    pub wake: Wake,
    /// Whether bounds are worked out in the background.
    pub computes_bounds: bool,
    /// What a search may spend, until the user says otherwise.
    pub budget: Budget,
}

impl Environment {
    fn waker(&self) -> impl Fn() + Send + Sync + use<> {
        let wake = self.wake.clone();
        move || wake()
    }
}

/// One scenario at one step of the history.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Version {
    revision: Revision,
    scenario: usize,
}

pub(crate) struct Workspace<B: Tabular> {
    pub options: Options,
    pub comparison: Comparison<B>,
    /// What the user has not yet been told.
    pub notices: Vec<(Tone, String)>,
    environment: Environment,
    history: History<Snapshot<B>>,
    /// The revision of the history that is on disk.
    saved: Option<Revision>,
    /// The fingerprint of each run sheet as it was last handed out. Undo cannot take a sheet back.
    handed_out: BTreeMap<String, u64>,
    /// The scenario on screen.
    state: State<B>,
    compared: Option<(usize, State<B>)>,
    /// What the scenario on screen was before its proposal: as it is stored, and ready to draw.
    before_proposal: Option<(Arc<StoredScenario<B>>, State<B>)>,
    search: Option<search::Running<B>>,
    curve: Curve,
    bound_search: bound::BoundSearch<B>,
    edited_at: Option<Instant>,
    travel: Option<travel::Preparing<B>>,
    optimality: fn(&State<B>, Bound) -> Optimality,
}

impl<B: Tabular> Workspace<B> {
    pub fn new(
        project: &Project<B>,
        mut environment: Environment,
        optimality: fn(&State<B>, Bound) -> Optimality,
    ) -> Result<Self, SolveError> {
        environment.sources.geocoder = environment.sources.geocoder.for_another_day();
        let Scenario { data, plan, .. } = project.scenario();
        let state = State::prepare(data, Arc::new(plan.clone()), &environment.sources)?;
        let history = History::new(Snapshot::new(project));
        let mut workspace = Self {
            options: Options::new::<B>(environment.budget),
            comparison: Comparison::default(),
            notices: Vec::new(),
            environment,
            saved: Some(history.revision()),
            history,
            handed_out: project.handed_out.clone(),
            state,
            compared: None,
            before_proposal: None,
            search: None,
            curve: Curve::default(),
            bound_search: bound::BoundSearch::default(),
            edited_at: None,
            travel: None,
            optimality,
        };
        workspace.keep_places();
        workspace.prepare_travel();
        workspace.show_proposal();
        Ok(workspace)
    }

    pub fn state(&self) -> &State<B> {
        &self.state
    }

    /// What the state on screen is being compared with.
    pub fn other(&self) -> Option<&State<B>> {
        let compared = self.compared.as_ref().map(|(_, state)| state);
        self.before_proposal.as_ref().map(|(_, state)| state).or(compared)
    }

    /// What the user should know about the data, though it can be planned.
    pub fn warnings(&self) -> Vec<String> {
        let violations = &self.state.assessment.violations;
        self.state.warnings.iter().filter(|warning| !violations.contains(warning)).cloned().collect()
    }

    pub fn sources(&self) -> &Sources {
        &self.environment.sources
    }

    pub fn history(&self) -> &History<Snapshot<B>> {
        &self.history
    }

    pub fn snapshot(&self) -> &Snapshot<B> {
        self.history.present()
    }

    /// The project in one piece, as a file holds it.
    pub fn project(&self) -> Project<B> {
        self.deferred_project()()
    }

    /// The project as it stands, to be put together later or on another thread.
    pub fn deferred_project(&self) -> impl FnOnce() -> Project<B> + Send + use<B> {
        let (snapshot, handed_out) = (self.snapshot().clone(), self.handed_out.clone());
        move || snapshot.to_project(handed_out)
    }

    pub fn handed_out(&self) -> &BTreeMap<String, u64> {
        &self.handed_out
    }

    /// Records the keys and fingerprints of run sheets, which leaves the project unsaved.
    pub fn hand_out(&mut self, sheets: Vec<(String, u64)>) {
        if sheets.iter().any(|(key, fingerprint)| self.handed_out.get(key) != Some(fingerprint)) {
            self.handed_out.extend(sheets);
            self.history.amend(self.snapshot().clone());
            self.saved = None;
        }
    }

    /// Changes with each step of the history, and with the scenario on screen.
    pub fn version(&self) -> Version {
        Version { revision: self.history.revision(), scenario: self.snapshot().current }
    }

    /// The project once `state` has taken the place of its current scenario.
    fn snapshot_with(&self, state: &State<B>) -> Snapshot<B> {
        let mut snapshot = self.snapshot().clone();
        snapshot.scenario_mut().set_data(&state.data);
        snapshot.scenario_mut().set_plan(&state.plan);
        snapshot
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
        self.search.is_some() || self.travel.is_some() || self.comparison.is_running() || self.is_bounding()
    }

    /// Takes in what background work has found.
    pub fn poll(&mut self) {
        self.poll_travel();
        self.poll_search();
        self.poll_bound();
        self.comparison.poll(&self.state, &self.environment);
    }

    /// Applies `edit` as one undo step, or says why not. Optimise, if it is running, starts again from the result.
    /// Returns `false` if it was refused.
    pub fn apply(&mut self, mut edit: Edit<B>) -> bool {
        let (label, on_refusal) = (edit.label.clone(), edit.on_refusal.take());
        let Err((tone, cause)) = self.try_apply(edit) else { return true };
        self.notices.push((tone, format!("{label} was refused: {cause}")));
        if let Some(tell) = on_refusal {
            tell(cause.trim_end_matches('.').to_owned());
        }
        false
    }

    fn try_apply(&mut self, edit: Edit<B>) -> Result<(), (Tone, String)> {
        if !edit.applies_to(&self.state) {
            return Err((Tone::Warning, "another change came first.".into()));
        }
        let Edit { label, change, renumbers, .. } = edit;
        let (mut data, mut plan) = (B::Data::clone(&self.state.data), B::Plan::clone(&self.state.plan));
        let before = row_counts::<B>(&mut data, &mut plan);
        change(&mut data, &mut plan);
        let edited = row_counts::<B>(&mut data, &mut plan);
        B::lay_out(&mut data, &mut plan);
        let has_lost_rows = edited.iter().zip(before).any(|(&now, before)| now < before)
            || row_counts::<B>(&mut data, &mut plan) != edited;
        let next = if data != *self.state.data {
            State::prepare(&Arc::new(data), Arc::new(plan), self.sources())
        } else if plan != *self.state.plan {
            B::validate(&data, &plan).map_err(SolveError::BadInput).map(|()| self.state.with_plan(Arc::new(plan)))
        } else {
            return Ok(());
        };
        let mut next = next.map_err(|error| (Tone::Bad, error.to_string()))?;
        next.numbering = if has_lost_rows || renumbers { Revision::next() } else { self.state.numbering };
        let interrupted = self.interrupt();
        let mut snapshot = self.snapshot_with(&next);
        if let Some(proposal) = &mut snapshot.scenario_mut().proposal {
            proposal.follow(&self.state, &next);
        }
        self.history.record(label, snapshot);
        self.postpone_bound();
        self.show(next);
        self.resume(interrupted);
        Ok(())
    }

    /// Asks for the travel times again.
    pub fn reload_travel(&mut self) {
        match State::prepare(&self.state.data, self.state.plan.clone(), self.sources()) {
            Ok(next) => {
                let interrupted = self.interrupt();
                self.show(State { numbering: self.state.numbering, ..next });
                self.resume(interrupted);
            }
            Err(error) => self.notices.push((Tone::Bad, error.to_string())),
        }
    }

    pub fn undo(&mut self) {
        // A search that has changed nothing yet is itself the last thing that the user did.
        if self.search.as_ref().is_some_and(search::Running::has_changed_nothing) {
            self.interrupt();
        } else {
            self.step_history(History::undo, History::redo);
        }
    }

    pub fn redo(&mut self) {
        if self.history.redo_label().is_some() {
            self.step_history(History::redo, History::undo);
        }
    }

    fn step_history(&mut self, go: fn(&mut History<Snapshot<B>>), back: fn(&mut History<Snapshot<B>>)) {
        self.interrupt();
        go(&mut self.history);
        self.postpone_bound();
        if !self.show_active() {
            back(&mut self.history);
        }
    }

    /// Puts the history's active scenario on screen, or says why it cannot be.
    fn show_active(&mut self) -> bool {
        let next = self.state_of(self.snapshot().current);
        let is_shown = next.map(|next| self.show(next)).is_some();
        self.compare_with(self.compared.as_ref().map(|&(index, _)| index));
        is_shown
    }

    fn state_of(&mut self, scenario: usize) -> Option<State<B>> {
        self.state_from(&self.snapshot().scenarios.get(scenario)?.clone())
    }

    fn state_from(&mut self, stored: &StoredScenario<B>) -> Option<State<B>> {
        let (name, data, plan) = (stored.name.clone(), stored.data(), Arc::new(stored.plan()));
        if Arc::ptr_eq(&data, &self.state.data) {
            return Some(State { numbering: Revision::next(), ..self.state.with_plan(plan) });
        }
        let state = State::prepare(&data, plan, self.sources());
        state.map_err(|error| self.notices.push((Tone::Bad, format!("{name} cannot be shown: {error}")))).ok()
    }

    /// Whatever was known about another problem is withdrawn.
    fn show(&mut self, next: State<B>) {
        let is_new_problem = !Arc::ptr_eq(&next.problem, &self.state.problem);
        self.state = next;
        if is_new_problem {
            (self.bound_search, self.curve) = Default::default();
            self.comparison.clear();
            self.keep_places();
            self.prepare_travel();
        }
        self.show_proposal();
    }
}

fn row_counts<B: Tabular>(data: &mut B::Data, plan: &mut B::Plan) -> [usize; 3] {
    let (work, staff) = B::data_rows(data);
    [work.len(), staff.len(), B::plan_rows(plan).len()]
}
