//! A shift holds at most `max_tasks` tasks. The search and the bounds read what is left of that as `Shift::room`.

use super::{limit::LimitRule, rule::Rule};
use crate::{
    plural::counted,
    routes::day::{Day, ShiftId},
    solve::Phrasing,
};

pub(crate) const MAX_TASKS: Rule = Rule("max_tasks");

#[derive(Debug)]
pub(super) struct MaxTasks;

impl LimitRule for MaxTasks {
    fn rule(&self) -> Rule {
        MAX_TASKS
    }

    fn most(&self, day: &Day, shift: ShiftId, _: &str) -> Option<i64> {
        day.worker(shift).max_tasks.map(i64::from)
    }

    fn set_most(&self, day: &mut Day, shift: ShiftId, _: &str, most: i64) {
        day.worker_mut(shift).max_tasks = most.try_into().ok();
    }

    fn noun(&self) -> &'static str {
        "task limit"
    }

    fn amount(&self, amount: i64, _: &str) -> String {
        counted(amount as usize, "task")
    }

    fn step(&self, excess: i64, _: &str) -> (i64, String) {
        (excess, if excess == 1 { "one".into() } else { excess.to_string() })
    }

    fn excess(&self, who: &str, [by, most]: [i64; 2], _: &str, phrasing: Phrasing) -> String {
        format!("{who} {} {} more than the limit of {most}", phrasing.verb("has", "have"), self.amount(by, ""))
    }
}
