//! Named copies of a project's data and plan. The first is the project's main one.

use super::{Snapshot, Tabular, Workspace};

impl<B: Tabular> Workspace<B> {
    /// The scenario that the current one is compared with.
    pub fn compared(&self) -> Option<usize> {
        self.compared.as_ref().map(|&(index, _)| index)
    }

    pub fn compare_with(&mut self, scenario: Option<usize>) {
        let scenario = scenario.filter(|&index| index != self.snapshot().current);
        self.compared = scenario.and_then(|index| Some((index, self.state_of(index)?)));
    }

    /// Switching to the scenario being compared with swaps the two sides.
    pub fn switch_to(&mut self, scenario: usize) {
        let (left, swaps) = (self.snapshot().current, self.compared() == Some(scenario));
        if scenario == left {
            return;
        }
        if let Some(next) = self.state_of(scenario) {
            self.interrupt();
            self.history.adjust(|snapshot| snapshot.current = scenario);
            self.show(next);
            if swaps {
                self.compare_with(Some(left));
            }
        }
    }

    /// Copies the current scenario, and switches to the copy.
    pub fn add_scenario(&mut self, name: &str) {
        self.change_scenarios("New scenario".into(), |snapshot| {
            let mut copy = snapshot.scenario().clone();
            (copy.name, copy.proposal) = (free_name(snapshot, name, None), None);
            snapshot.current = snapshot.scenarios.len();
            snapshot.scenarios.push(copy);
        });
    }

    pub fn rename_scenario(&mut self, name: &str) {
        self.change_scenarios("Rename scenario".into(), |snapshot| {
            snapshot.scenario_mut().name = free_name(snapshot, name, Some(snapshot.current));
        });
    }

    /// Deletes the current scenario, unless it is the main one.
    pub fn delete_scenario(&mut self) {
        if self.snapshot().current > 0 {
            self.compared = None;
            self.change_scenarios(format!("Delete {}", self.snapshot().scenario().name), |snapshot| {
                snapshot.scenarios.remove(std::mem::take(&mut snapshot.current));
            });
        }
    }

    /// Gives the main scenario the data and plan of the current one, and switches to it.
    pub fn adopt_scenario(&mut self) {
        if self.snapshot().current > 0 {
            let mut adopted = self.snapshot().scenario().clone();
            self.compared = None;
            self.change_scenarios(format!("Adopt {}", adopted.name), |snapshot| {
                adopted.name.clone_from(&snapshot.scenarios[0].name);
                (snapshot.scenarios[0], snapshot.current) = (adopted, 0);
            });
        }
    }

    pub(super) fn change_scenarios(&mut self, label: String, change: impl FnOnce(&mut Snapshot<B>)) {
        self.interrupt();
        let mut next = self.snapshot().clone();
        change(&mut next);
        self.history.record(label, next);
        if !self.show_active() {
            self.history.undo();
        }
    }
}

/// `wanted`, numbered if a scenario other than `own` has that name.
fn free_name<B: Tabular>(snapshot: &Snapshot<B>, wanted: &str, own: Option<usize>) -> String {
    let all = &snapshot.scenarios;
    let is_free = |name: &String| (0..all.len()).all(|at| Some(at) == own || all[at].name != *name);
    let numbered = (2..=all.len() + 1).map(|number| format!("{wanted} {number}"));
    std::iter::once(wanted.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
}
