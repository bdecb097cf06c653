//! A shift holds at most `max_tasks` tasks. The search and the bounds read what is left of that as `Shift::room`.

use super::{
    limit::{LimitRule, Usage},
    rule::Rule,
};
use crate::{
    plural::counted,
    routes::day::{Day, ShiftId, TaskId},
    solve::Phrasing,
};

pub(crate) const MAX_TASKS: Rule = Rule("max_tasks");

#[derive(Debug)]
pub(super) struct MaxTasks;

impl LimitRule for MaxTasks {
    fn rule(&self) -> Rule {
        MAX_TASKS
    }

    fn most(&self, day: &Day, shift: ShiftId) -> Option<i64> {
        day.worker(shift).max_tasks.map(i64::from)
    }

    fn set_most(&self, day: &mut Day, shift: ShiftId, most: i64) {
        day.worker_mut(shift).max_tasks = most.try_into().ok();
    }

    fn of_stop(&self, _task: TaskId) -> Usage {
        Usage(1)
    }

    fn noun(&self) -> &'static str {
        "task limit"
    }

    fn amount(&self, amount: i64) -> String {
        counted(amount as usize, "task")
    }

    fn step(&self, excess: i64) -> (i64, String) {
        (excess, if excess == 1 { "one".into() } else { excess.to_string() })
    }

    fn excess(&self, by: i64, most: i64, phrasing: Phrasing) -> String {
        format!("{} {} more than the limit of {most}", phrasing.verb("has", "have"), self.amount(by))
    }
}
