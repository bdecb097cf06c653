//! A project as undo keeps it. Snapshots share every row that did not change, and so do the scenarios within one.

use std::{
    collections::BTreeMap,
    mem::take,
    sync::{Arc, Mutex, PoisonError, Weak},
};

use super::{proposal::Proposal, shared_rows::SharedRows};
use crate::files::{BoardFiles, Project, Scenario};

/// In a file, what Discard would bring back is one more scenario, named as its own with this ending.
const BEFORE_PROPOSAL: &str = " (before the proposal)";

/// A board whose long lists can be stored row by row. Whatever else its data and plan hold is copied at each change.
pub(crate) trait Tabular: BoardFiles {
    /// A task, a job or a trip.
    type WorkRow: Clone + PartialEq + Send + Sync;
    /// A technician, a person or a locked duty.
    type StaffRow: Clone + PartialEq + Send + Sync;
    /// A route, a team or a duty.
    type PlanRow: Clone + PartialEq + Send + Sync;

    fn data_rows(data: &mut Self::Data) -> (&mut Vec<Self::WorkRow>, &mut Vec<Self::StaffRow>);

    fn plan_rows(plan: &mut Self::Plan) -> &mut Vec<Self::PlanRow>;
}

/// A [`Project`] in shared form.
pub(crate) struct Snapshot<B: Tabular> {
    /// Never empty.
    pub scenarios: Vec<StoredScenario<B>>,
    pub current: usize,
}

pub(crate) struct StoredScenario<B: Tabular> {
    pub name: String,
    data: Arc<StoredData<B>>,
    plan: Arc<StoredPlan<B>>,
    pub(super) proposal: Option<Proposal<B>>,
}

struct StoredData<B: Tabular> {
    without_rows: B::Data,
    work: SharedRows<B::WorkRow>,
    staff: SharedRows<B::StaffRow>,
    /// The data in one piece, while anything else holds it. The same pointer means that a prepared problem still fits.
    whole: Mutex<Weak<B::Data>>,
}

struct StoredPlan<B: Tabular> {
    without_rows: B::Plan,
    rows: SharedRows<B::PlanRow>,
}

impl<B: Tabular> Clone for Snapshot<B> {
    fn clone(&self) -> Self {
        Self { scenarios: self.scenarios.clone(), current: self.current }
    }
}

impl<B: Tabular> Clone for StoredScenario<B> {
    fn clone(&self) -> Self {
        let Self { name, data, plan, proposal } = self;
        Self { name: name.clone(), data: data.clone(), plan: plan.clone(), proposal: proposal.clone() }
    }
}

impl<B: Tabular> Snapshot<B> {
    pub(super) fn new(project: &Project<B>) -> Self {
        let mut scenarios: Vec<StoredScenario<B>> = Vec::new();
        for (at, scenario) in project.scenarios.iter().enumerate() {
            let (Scenario { name, data, plan }, main) = (scenario, scenarios.first());
            let data = StoredData::new(data, main.map(|main| &main.data));
            let plan = StoredPlan::new(plan, main.map(|main| &*main.plan));
            let stored = StoredScenario { name: name.clone(), data, plan, proposal: None };
            let own_name = name.strip_suffix(BEFORE_PROPOSAL).filter(|_| at > project.current);
            match scenarios.iter_mut().find(|own| Some(&*own.name) == own_name && own.proposal.is_none()) {
                Some(own) => {
                    let fallback = (own.data() == scenario.data).then(|| Arc::new(scenario.plan.clone()));
                    own.proposal = Some(Proposal { before: Arc::new(stored), fallback });
                }
                None => scenarios.push(stored),
            }
        }
        Self { scenarios, current: project.current }
    }

    /// Copies every scenario that is not on screen.
    pub(super) fn to_project(&self, handed_out: BTreeMap<String, u64>) -> Project<B> {
        let whole = |stored: &StoredScenario<B>| Scenario {
            name: stored.name.clone(),
            data: stored.data(),
            plan: stored.plan(),
        };
        let before_proposal = |stored: &StoredScenario<B>| {
            let Proposal { before, fallback } = stored.proposal.as_ref()?;
            let (data, plan) = match fallback {
                Some(plan) => (stored.data(), B::Plan::clone(plan)),
                None => (before.data(), before.plan()),
            };
            Some(Scenario { name: format!("{}{BEFORE_PROPOSAL}", stored.name), data, plan })
        };
        let scenarios = self.scenarios.iter().map(whole).chain(self.scenarios.iter().filter_map(before_proposal));
        Project { scenarios: scenarios.collect(), current: self.current, handed_out }
    }

    pub fn scenario(&self) -> &StoredScenario<B> {
        &self.scenarios[self.current]
    }

    pub(super) fn scenario_mut(&mut self) -> &mut StoredScenario<B> {
        &mut self.scenarios[self.current]
    }
}

impl<B: Tabular> StoredScenario<B> {
    pub(super) fn named(self, name: String) -> Self {
        Self { name, ..self }
    }

    pub fn data(&self) -> Arc<B::Data> {
        let stored = &*self.data;
        let mut whole = stored.whole.lock().unwrap_or_else(PoisonError::into_inner);
        whole.upgrade().unwrap_or_else(|| {
            let mut data = stored.without_rows.clone();
            let (work, staff) = B::data_rows(&mut data);
            (*work, *staff) = (stored.work.to_vec(), stored.staff.to_vec());
            let data = Arc::new(data);
            *whole = Arc::downgrade(&data);
            data
        })
    }

    pub fn plan(&self) -> B::Plan {
        let mut plan = self.plan.without_rows.clone();
        *B::plan_rows(&mut plan) = self.plan.rows.to_vec();
        plan
    }

    pub(super) fn set_data(&mut self, data: &Arc<B::Data>) {
        self.data = StoredData::new(data, Some(&self.data));
    }

    pub(super) fn set_plan(&mut self, plan: &B::Plan) {
        self.plan = StoredPlan::new(plan, Some(&self.plan));
    }
}

impl<B: Tabular> StoredData<B> {
    fn new(data: &Arc<B::Data>, base: Option<&Arc<Self>>) -> Arc<Self> {
        let whole = Arc::downgrade(data);
        if let Some(base) = base.filter(|base| base.whole.lock().is_ok_and(|known| known.ptr_eq(&whole))) {
            return base.clone();
        }
        let mut without_rows = B::Data::clone(data);
        let (work, staff) = B::data_rows(&mut without_rows);
        let work = SharedRows::new(take(work), base.map(|base| &base.work));
        let staff = SharedRows::new(take(staff), base.map(|base| &base.staff));
        Arc::new(Self { without_rows, work, staff, whole: Mutex::new(whole) })
    }
}

impl<B: Tabular> StoredPlan<B> {
    fn new(plan: &B::Plan, base: Option<&Self>) -> Arc<Self> {
        let mut without_rows = plan.clone();
        let rows = SharedRows::new(take(B::plan_rows(&mut without_rows)), base.map(|base| &base.rows));
        Arc::new(Self { without_rows, rows })
    }
}

#[cfg(test)]
impl<B: Tabular> Snapshot<B> {
    /// Where each row of each scenario is in memory.
    pub(super) fn row_addresses(&self) -> impl Iterator<Item = usize> {
        fn addresses<T: Clone + PartialEq>(rows: &SharedRows<T>) -> impl Iterator<Item = usize> {
            rows.rows().map(|row| Arc::as_ptr(row).addr())
        }
        self.scenarios.iter().flat_map(|StoredScenario { data, plan, .. }| {
            addresses(&data.work).chain(addresses(&data.staff)).chain(addresses(&plan.rows))
        })
    }
}
