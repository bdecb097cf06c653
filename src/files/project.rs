//! A project: a board's scenarios.

use std::{collections::BTreeMap, fmt, sync::Arc};

use serde::{Deserialize, Serialize};

use crate::solve::Board;

/// One version of the work: its own data, and a plan for it.
#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
pub(crate) struct Scenario<B: Board> {
    pub name: String,
    pub data: Arc<B::Data>,
    pub plan: B::Plan,
}

pub(crate) struct Project<B: Board> {
    /// Never empty.
    pub scenarios: Vec<Scenario<B>>,
    /// The position of the scenario being worked on.
    pub current: usize,
    /// The fingerprint of each run sheet as it was last handed out, by its key.
    pub handed_out: BTreeMap<String, u64>,
}

impl<B: Board> Project<B> {
    /// A project of one scenario, with nothing planned.
    pub fn new(data: B::Data) -> Self {
        let plan = B::blank_plan(&data);
        Self {
            scenarios: vec![Scenario { name: "Main".into(), data: Arc::new(data), plan }],
            current: 0,
            handed_out: BTreeMap::new(),
        }
    }

    pub fn scenario(&self) -> &Scenario<B> {
        &self.scenarios[self.current]
    }

    pub fn scenario_mut(&mut self) -> &mut Scenario<B> {
        &mut self.scenarios[self.current]
    }
}

// Written out because deriving them would ask the same of the board's unit type.

impl<B: Board> Clone for Scenario<B> {
    fn clone(&self) -> Self {
        Self { name: self.name.clone(), data: self.data.clone(), plan: self.plan.clone() }
    }
}

impl<B: Board> PartialEq for Scenario<B> {
    fn eq(&self, other: &Self) -> bool {
        let same_data = || Arc::ptr_eq(&self.data, &other.data) || self.data == other.data;
        self.name == other.name && self.plan == other.plan && same_data()
    }
}

impl<B: Board> fmt::Debug for Scenario<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Scenario").field(&self.name).field(&self.data).field(&self.plan).finish()
    }
}

impl<B: Board> Clone for Project<B> {
    fn clone(&self) -> Self {
        Self { scenarios: self.scenarios.clone(), current: self.current, handed_out: self.handed_out.clone() }
    }
}

impl<B: Board> PartialEq for Project<B> {
    fn eq(&self, other: &Self) -> bool {
        self.current == other.current && self.handed_out == other.handed_out && self.scenarios == other.scenarios
    }
}

impl<B: Board> fmt::Debug for Project<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Project").field(&self.current).field(&self.scenarios).finish()
    }
}
