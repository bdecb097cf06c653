//! A re-plan that the user has yet to accept. It is part of its scenario, so it lasts through edits, undo and saving.

use std::sync::Arc;

use super::{Edit, Search, State, Tabular, Workspace, snapshot::StoredScenario};
use crate::{
    app::theme::Tone,
    files::{Dialect, Fit, Options, Source, load_plan, write},
};

pub(super) struct Proposal<B: Tabular> {
    /// The scenario as it was before the re-plan, and before the event that called for one.
    pub before: Arc<StoredScenario<B>>,
    /// What Discard brings back: the earlier plan, fitted to the data as it is now. `None` if it no longer can be.
    pub fallback: Option<Arc<B::Plan>>,
}

impl<B: Tabular> Clone for Proposal<B> {
    fn clone(&self) -> Self {
        Self { before: self.before.clone(), fallback: self.fallback.clone() }
    }
}

impl<B: Tabular> Proposal<B> {
    /// Follows an edit that has turned `old` into `new`.
    pub fn follow(&mut self, old: &State<B>, new: &State<B>) {
        let Some(plan) = self.fallback.take() else { return };
        self.fallback = if old.numbering == new.numbering && B::validate(&new.data, &plan).is_ok() {
            Some(plan)
        } else {
            // A plan's table names rows by id, so it outlasts their renumbering.
            let table = write::csv(&B::plan_sheet(&old.problem, &plan), Dialect::Comma).ok();
            let read = |table| load_plan::<B>(&Source::new("plan", table), &new.data, Fit::Loose, &Options::default());
            table.and_then(|table| read(table).ok()).map(|file| Arc::new(file.plan))
        };
    }
}

impl<B: Tabular> Workspace<B> {
    /// Whether the plan on screen is a proposal.
    pub fn awaits_acceptance(&self) -> bool {
        self.before_proposal.is_some()
    }

    /// Applies `edit` and searches on from it. Together they are one undo step, and a proposal.
    pub fn propose(&mut self, edit: Edit<B>, search: Search<B>) {
        self.halt();
        let (before, stored, revision) = (self.state.clone(), self.snapshot().scenario().clone(), self.version());
        if !self.apply(edit) {
            return;
        }
        let is_recorded = self.version() != revision;
        if is_recorded {
            self.open_proposal(before, stored, self.state.plan.clone());
        }
        self.start_within_step(search.asking(true), is_recorded);
    }

    /// Makes the last step a proposal, unless one is open already.
    pub(super) fn open_proposal(&mut self, before: State<B>, stored: StoredScenario<B>, fallback: Arc<B::Plan>) {
        if self.snapshot().scenario().proposal.is_none() {
            let proposal = Proposal { before: Arc::new(stored), fallback: Some(fallback) };
            self.before_proposal = Some((proposal.before.clone(), before));
            self.history.adjust(|snapshot| snapshot.scenario_mut().proposal = Some(proposal));
        }
    }

    /// Makes ready what the scenario on screen was before its proposal, if it has one.
    pub(super) fn show_proposal(&mut self) {
        let wanted = self.snapshot().scenario().proposal.as_ref().map(|proposal| proposal.before.clone());
        let shown = self.before_proposal.take();
        self.before_proposal = wanted.and_then(|wanted| match shown {
            Some(shown) if Arc::ptr_eq(&shown.0, &wanted) => Some(shown),
            _ => self.state_from(&wanted).map(|state| (wanted, state)),
        });
    }

    /// Keeps the plan on screen, and ends any search.
    pub fn accept(&mut self) {
        if self.before_proposal.take().is_some() {
            self.halt();
            let mut next = self.snapshot().clone();
            next.scenario_mut().proposal = None;
            self.history.amend(next);
        }
    }

    /// Brings the earlier plan back, as an undo step. What has been said of the data since then stays.
    pub fn discard(&mut self) {
        let mut next = self.snapshot().clone();
        let scenario = next.scenario_mut();
        let Some(Proposal { before, fallback }) = scenario.proposal.take() else { return };
        let has_new_data = before.data() != self.state.data;
        let notice = if let Some(plan) = fallback {
            scenario.set_plan(&plan);
            (Tone::Plain, "The re-plan was discarded. Changes to the data stay until you undo them.")
        } else {
            *scenario = StoredScenario::clone(&before).named(scenario.name.clone());
            (Tone::Warning, "The earlier plan did not fit the data any more, so both are back as they were.")
        };
        self.notices.extend(has_new_data.then(|| (notice.0, notice.1.to_owned())));
        self.change_scenarios("Discard the proposal".into(), |snapshot| *snapshot = next);
    }
}
