//! What a command found, as JSON or as a summary.

use std::time::Duration;

use serde_json::{Value, json};

use super::Failure;
use crate::{
    files::{Particulars, report::counted},
    solve::{self, Assessment, Bound, CostBound},
};

pub(super) struct Outcome {
    pub board: &'static str,
    /// `None` for a plan that was only checked.
    pub method: Option<&'static str>,
    pub assessment: Assessment,
    pub particulars: Particulars,
    pub time: Duration,
    pub bound: Option<Bound>,
    pub is_optimal: bool,
    /// How the plan differs from one that it was made from.
    pub changes: Option<Vec<String>>,
}

/// A whole number is written without a point, so that a script can take it for a count.
fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { json!(value as i64) } else { json!(value) }
}

/// At most four decimals, and none that are zero.
pub(super) fn rounded(value: f64) -> String {
    solve::rounded(value).to_string()
}

impl Outcome {
    pub fn json(&self) -> Value {
        let Assessment { objective, figures, violations } = &self.assessment;
        let mut object = json!({
            "board": self.board,
            "method": self.method,
            "objective": number(*objective),
            "feasible": violations.is_empty(),
            "seconds": self.time.as_millis() as f64 / 1000.0,
            "bound": self.bound.map(|bound| number(bound.objective)),
            "optimal": self.is_optimal,
            "violations": violations,
        });
        if let Some(changes) = &self.changes {
            object["changes"] = json!(changes);
        }
        let cost_bound = self.bound.and_then(|bound| bound.cost);
        let money = cost_bound.and_then(|bound| if let CostBound::Money(least) = bound { Some(least) } else { None });
        if let Some(CostBound::TravelMinutes(least)) = cost_bound {
            object["travel_bound"] = number(least);
        }
        for figure in figures {
            object[figure.key] = number(figure.value);
            if figure.key == "priority" {
                object["priority_bound"] = json!(self.bound.and_then(|bound| bound.priority));
            }
            if figure.key == "cost" && !self.particulars.cost_parts.is_empty() {
                let parts = self.particulars.cost_parts.iter().map(|&(key, part)| (key, number(solve::rounded(part))));
                (object["cost_parts"], object["cost_bound"]) = (parts.collect(), json!(money.map(number)));
            }
        }
        object
    }

    pub fn summary(&self) -> String {
        let Assessment { objective, violations, .. } = &self.assessment;
        let mut second = vec![format!("Objective {}", rounded(*objective))];
        match self.bound {
            _ if self.is_optimal => second.push("The best possible".into()),
            Some(bound) => {
                let gap =
                    100.0 * (bound.objective - objective).abs() / bound.objective.abs().max(objective.abs()).max(1e-9);
                second.push(format!("Bound {}, a gap of {gap:.2}%", rounded(bound.objective)));
            }
            None => {}
        }
        second.extend(self.bound.and_then(|bound| bound.cost?.in_words(&self.assessment)));
        second.extend(self.method.map(|method| format!("{method} in {:.2} s", self.time.as_secs_f64())));
        let broken = violations.iter().map(|violation| format!("  {violation}"));
        let changes = self.changes.iter().flat_map(|changes| {
            let heading = format!("{} to the earlier plan", counted(changes.len(), "change"));
            [heading].into_iter().chain(changes.iter().map(|change| format!("  {change}")))
        });
        [self.assessment.in_words(), second.join(" · ")]
            .into_iter()
            .chain(self.particulars.lines.iter().cloned())
            .chain(broken)
            .chain(changes)
            .collect::<Vec<_>>()
            .join("\n")
    }

    pub fn print(&self, as_json: bool) -> Result<(), Failure> {
        if as_json { super::terminal::print_json(self.json()) } else { super::terminal::print(self.summary()) }
    }

    /// Success only if the plan keeps every rule.
    pub fn verdict(&self) -> Result<(), Failure> {
        if self.assessment.violations.is_empty() { Ok(()) } else { Err(Failure::Infeasible) }
    }
}
