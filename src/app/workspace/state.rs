//! One scenario made ready to draw, and a change to it.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

use crate::{
    solve::{Assessment, Board, SolveError},
    travel::{Effort, Sources},
};

/// Tells one state of things from every other, for as long as the program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Revision(u64);

impl Revision {
    pub(super) fn next() -> Self {
        static LAST: AtomicU64 = AtomicU64::new(0);
        Self(LAST.fetch_add(1, Ordering::Relaxed))
    }
}

/// Cheap to clone, and safe to hand to another thread.
pub(crate) struct State<B: Board> {
    pub data: Arc<B::Data>,
    pub plan: Arc<B::Plan>,
    pub problem: Arc<B::Problem>,
    pub assessment: Arc<Assessment>,
    pub(super) warnings: Arc<[String]>,
    /// Changes whenever anything else here does: a key for caches.
    pub revision: Revision,
    /// Changes whenever a position in a table may have come to mean another row.
    pub(super) numbering: Revision,
}

impl<B: Board> Clone for State<B> {
    fn clone(&self) -> Self {
        let Self { data, plan, problem, assessment, warnings, revision, numbering } = self;
        let (data, plan, problem, assessment) = (data.clone(), plan.clone(), problem.clone(), assessment.clone());
        Self { data, plan, problem, assessment, warnings: warnings.clone(), revision: *revision, numbering: *numbering }
    }
}

impl<B: Board> State<B> {
    pub(super) fn prepare(data: &Arc<B::Data>, plan: Arc<B::Plan>, sources: &Sources) -> Result<Self, SolveError> {
        B::validate(data, &plan).map_err(SolveError::BadInput)?;
        let data = B::locate(data, sources, Effort::AtOnce);
        let problem = Arc::new(B::prepare(&data, sources, Effort::AtOnce)?);
        Ok(Self::new(data, plan, problem))
    }

    pub(super) fn new(data: Arc<B::Data>, plan: Arc<B::Plan>, problem: Arc<B::Problem>) -> Self {
        let assessment = Arc::new(B::assess(&problem, &plan));
        let warnings = B::warnings(&problem).into();
        Self { data, plan, problem, assessment, warnings, revision: Revision::next(), numbering: Revision::next() }
    }

    pub(super) fn with_plan(&self, plan: Arc<B::Plan>) -> Self {
        let assessment = Arc::new(B::assess(&self.problem, &plan));
        Self { plan, assessment, revision: Revision::next(), ..self.clone() }
    }

    pub fn keeps_rules(&self) -> bool {
        self.assessment.violations.is_empty()
    }
}

type Change<B> = Box<dyn FnOnce(&mut <B as Board>::Data, &mut <B as Board>::Plan)>;

/// A change to the data or the plan, with the name that Undo gives it.
pub(crate) struct Edit<B: Board> {
    pub(super) label: String,
    pub(super) change: Change<B>,
    /// The numbering of the rows that it names by position, if it names any.
    numbering: Option<Revision>,
    /// The plan that it was worked out from, if it holds for no other.
    plan: Option<Arc<B::Plan>>,
    /// Whether it may remove rows though it leaves no fewer.
    pub(super) renumbers: bool,
    pub(super) on_refusal: Option<Box<dyn FnOnce(String)>>,
}

impl<B: Board> Edit<B> {
    pub fn new(label: impl Into<String>, change: impl FnOnce(&mut B::Data, &mut B::Plan) + 'static) -> Self {
        Self {
            label: label.into(),
            change: Box::new(change),
            numbering: None,
            plan: None,
            renumbers: false,
            on_refusal: None,
        }
    }

    /// Puts other data and another plan in the place of those on screen.
    pub fn replacing(label: impl Into<String>, data: B::Data, plan: B::Plan) -> Self {
        Self { renumbers: true, ..Self::new(label, move |old_data, old_plan| (*old_data, *old_plan) = (data, plan)) }
    }

    pub fn named(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Has `tell` called with the cause if it is refused.
    pub fn on_refusal(self, tell: impl FnOnce(String) + 'static) -> Self {
        Self { on_refusal: Some(Box::new(tell)), ..self }
    }

    /// Has it refused once the rows of `state` have been renumbered.
    pub fn for_rows_of(self, state: &State<B>) -> Self {
        Self { numbering: Some(state.numbering), ..self }
    }

    /// Has it refused once the plan is no longer that of `state`.
    pub fn for_plan_of(self, state: &State<B>) -> Self {
        Self { plan: Some(state.plan.clone()), ..self }
    }

    pub(super) fn applies_to(&self, state: &State<B>) -> bool {
        self.numbering.is_none_or(|numbering| numbering == state.numbering)
            && self.plan.as_ref().is_none_or(|plan| *plan == state.plan)
    }
}
