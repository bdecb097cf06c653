//! The verbs that the command line and the window ask of any board.

use std::{fmt::Debug, sync::Arc};

use serde::{Serialize, de::DeserializeOwned};

use super::{Bound, Choice, Control, Method, SolveError};
use crate::travel::{Effort, Lookup, Sources};

/// One kind of planning problem. Implemented by a unit type.
pub(crate) trait Board: Sized + 'static {
    /// `routes`, `teams` or `duties`.
    const NAME: &'static str;
    const SENSE: Sense;
    /// The methods that make plans, the default first.
    const METHODS: &'static [Method];
    /// The methods that only prove bounds, the default first.
    const BOUNDS: &'static [Method];

    /// What the user gave: tables, settings and pins. Its serde form is part of the project file format.
    type Data: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync;
    /// The decisions alone; times and costs follow from the rules. Its serde form is stored too.
    type Plan: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync;
    /// The data in the form that rules and methods read. Immutable.
    type Problem: Send + Sync;

    /// Checks that data and plan from a file are in range and belong together, so that nothing later can panic.
    fn validate(data: &Self::Data, plan: &Self::Plan) -> Result<(), String>;

    /// The plan in which nothing is assigned but what the data fixes.
    fn blank_plan(data: &Self::Data) -> Self::Plan;

    /// Whether a bound that was started from `plan` speaks of `other` too, in all its parts.
    fn shares_bound(_problem: &Self::Problem, _plan: &Self::Plan, _other: &Self::Plan) -> bool {
        true
    }

    /// After an edit, brings what the data derives from its tables into line with them, and the plan with that.
    fn lay_out(_data: &mut Self::Data, _plan: &mut Self::Plan) {}

    /// The data with places for the addresses that can be found with this effort: the same data if there are none.
    /// It comes before [`Self::prepare`].
    fn locate(data: &Arc<Self::Data>, _sources: &Sources, _effort: Effort<'_>) -> Arc<Self::Data> {
        data.clone()
    }

    /// How the look-up of the data's addresses stands, and the warnings about those that are missing or in doubt.
    fn addresses(_data: &Self::Data, _sources: &Sources) -> (Lookup, Vec<String>) {
        Default::default()
    }

    fn prepare(data: &Arc<Self::Data>, sources: &Sources, effort: Effort<'_>) -> Result<Self::Problem, SolveError>;

    /// Whether locating and preparing with [`Effort::Full`] would give more places or better travel times than this
    /// problem has.
    fn is_provisional(_problem: &Self::Problem) -> bool {
        false
    }

    /// What the user should know about the data, though it can be planned.
    fn warnings(problem: &Self::Problem) -> Vec<String>;

    fn assess(problem: &Self::Problem, plan: &Self::Plan) -> Assessment;

    /// Whether `plan` ranks strictly above `other` by the board's whole ranking.
    fn is_better(problem: &Self::Problem, plan: &Self::Plan, other: &Self::Plan) -> bool;

    /// Whether `bound` proves a plan that keeps the rules to be the best.
    fn is_best(problem: &Self::Problem, plan: &Self::Plan, bound: Bound) -> bool {
        (Self::assess(problem, plan).objective - bound.objective).abs() < 1e-6
    }

    /// Runs one of [`Self::METHODS`], reporting better plans and any bound through `control`.
    /// The result is never worse than a valid `from`.
    fn solve(
        problem: &Self::Problem,
        choice: &Choice,
        from: Option<&Self::Plan>,
        control: &Control<'_, Self::Plan>,
    ) -> Result<Self::Plan, SolveError>;

    /// Runs one of [`Self::BOUNDS`], reporting each tighter bound through `control`. `hint` is a plan to start from.
    fn bound(
        problem: &Self::Problem,
        choice: &Choice,
        hint: Option<&Self::Plan>,
        control: &Control<'_, Self::Plan>,
    ) -> Result<(), SolveError>;
}

/// One check of [`Board::validate`].
pub(crate) fn require(holds: bool, cause: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(cause.to_owned()) }
}

/// To the four decimals to which objectives are given. Adding zero turns −0 into 0.
pub(crate) fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4 + 0.0
}

/// Which way a board's objective improves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    Maximise,
    Minimise,
}

impl Sense {
    pub fn prefers(self, objective: f64, other: f64) -> bool {
        match self {
            Self::Maximise => objective > other,
            Self::Minimise => objective < other,
        }
    }
}

/// How good a plan is, and which rules it breaks.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Assessment {
    pub objective: f64,
    /// The board's own figures, in the order that a summary gives them.
    pub figures: Vec<Figure>,
    /// Each broken rule in plain words, with its size.
    pub violations: Vec<String>,
}

impl Assessment {
    /// "Served 87 of 100 · Priority 431 · No rule broken".
    pub fn in_words(&self) -> String {
        let verdict = match self.violations.len() {
            0 => "No rule broken".into(),
            1 => "1 rule broken".into(),
            count => format!("{count} rules broken"),
        };
        let figures = self.figures.iter().map(|figure| figure.words.clone()).filter(|words| !words.is_empty());
        figures.chain([verdict]).collect::<Vec<_>>().join(" · ")
    }
}

/// One number about a plan.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Figure {
    /// Its key in `--json` output.
    pub key: &'static str,
    pub value: f64,
    /// As a summary says it, such as "Served 87 of 100"; empty if summaries leave it out.
    pub words: String,
}

impl super::CostBound {
    /// "No plan that serves these jobs costs 2% less", rounded up. `None` where that would tell nobody anything.
    pub fn in_words(self, plan: &Assessment) -> Option<String> {
        let (key, least, verb) = match self {
            Self::Money(least) => ("cost", least, "costs"),
            Self::TravelMinutes(least) => ("travel_minutes", least, "drives"),
        };
        let own = plan.figures.iter().find(|figure| figure.key == key)?.value;
        let percent = if own - least < 0.011 { 0.0 } else { 100.0 * (own - least) / own };
        let by = match percent {
            30.0.. => return None,
            10.0.. => format!("{}% ", percent.floor() + 1.0),
            0.0 => String::new(),
            _ => format!("{}% ", ((10.0 * percent).floor() + 1.0) / 10.0),
        };
        (own > 0.0).then(|| format!("No plan that serves these jobs {verb} {by}less"))
    }
}
