//! Which tasks come first: the `required` ones, and then the most priority, as a sum or strictly.

use std::collections::BTreeMap;

use super::rule::Rule;
use crate::routes::day::{Day, PriorityOrder, PriorityRule};

pub(crate) const REQUIRED: Rule = Rule("required");
pub(crate) const STRICT: Rule = Rule("priority_rule = strict");

/// Strict merits multiply from one priority to the next. This leaves room to add them up and to count in thousandths.
const MOST_BITS: f64 = 110.0;
/// The search's weights for the least and the greatest of strict priorities differ by at most this factor, which
/// leaves a second of travel within the precision of their sums.
const MOST_SPREAD: f64 = 1e7;

/// What serving a task is worth by its priority.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Merit {
    /// Its priority, with more always better.
    pub weight: u32,
    /// What plans are ranked by: its weight or, under the strict rule, more than all lower tasks together.
    pub exact: i128,
    /// Stands in for `exact` in the search.
    pub rough: f64,
}

/// For each priority above 0, in rising weight, how many tasks have it.
fn levels(weights: impl Iterator<Item = u32>) -> BTreeMap<u32, u32> {
    let mut levels = BTreeMap::new();
    weights.filter(|&weight| weight > 0).for_each(|weight| *levels.entry(weight).or_default() += 1);
    levels
}

pub(crate) fn check_levels(day: &Day) -> Result<(), String> {
    let is_strict = day.settings.priority_rule == PriorityRule::Strict;
    let levels = levels(day.tasks.iter().filter(|_| is_strict).map(|task| task.priority));
    if levels.values().map(|&count| f64::from(count + 1).log2()).sum::<f64>() <= MOST_BITS {
        return Ok(());
    }
    let count = levels.len();
    Err(format!("priority_rule = strict cannot tell {count} priorities apart among so many tasks; use fewer, or sum"))
}

/// For each task.
pub(crate) fn merits(day: &Day) -> Vec<Merit> {
    let most = day.tasks.iter().map(|task| task.priority).max().unwrap_or(0);
    let weights = day.tasks.iter().map(|task| match day.settings.priority_order {
        _ if task.is_extra_member() => 0,
        PriorityOrder::LowFirst if task.priority > 0 => most + 1 - task.priority,
        _ => task.priority,
    });
    let mut strict = BTreeMap::new();
    if day.settings.priority_rule == PriorityRule::Strict {
        let levels = levels(weights.clone());
        let most_ratio = MOST_SPREAD.powf(1.0 / (levels.len().max(2) - 1) as f64).min(20.0);
        let (mut exact, mut rough) = (1_i128, 1.0);
        for (weight, count) in levels {
            strict.insert(weight, Merit { weight, exact, rough });
            (exact, rough) = (exact.saturating_mul((count + 1).into()), rough * f64::from(count + 1).min(most_ratio));
        }
    }
    let summed = |weight: u32| Merit { weight, exact: weight.into(), rough: weight.into() };
    weights.map(|weight| strict.get(&weight).copied().unwrap_or_else(|| summed(weight))).collect()
}
