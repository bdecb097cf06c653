//! A shift lasts at most `max_minutes` from leaving to being back. That depends on when it leaves, which `timing` chooses.

use super::{limit::LimitRule, rule::Rule};
use crate::{
    routes::{
        day::{Day, ShiftId},
        quantity::{Quantity, Topic, Unit},
    },
    solve::Phrasing,
    time::in_words,
};

pub(crate) const MAX_DURATION: Quantity = Quantity::new("max_minutes", "Most time out", Unit::Seconds, Topic::Limits);

#[derive(Debug)]
pub(super) struct MaxDuration;

impl LimitRule for MaxDuration {
    fn rule(&self) -> Rule {
        Rule(MAX_DURATION.name)
    }

    fn most(&self, day: &Day, shift: ShiftId, _: &str) -> Option<i64> {
        day.quantity(&day.worker(shift).quantities, &MAX_DURATION).map(|seconds| seconds as i64)
    }

    fn set_most(&self, day: &mut Day, shift: ShiftId, _: &str, most: i64) {
        day.worker_mut(shift).quantities.set_in_range(&MAX_DURATION, most as f64);
    }

    fn noun(&self) -> &'static str {
        "limit on hours"
    }

    fn amount(&self, amount: i64, _: &str) -> String {
        format!("{} out", in_words(amount))
    }

    fn excess(&self, who: &str, [by, most]: [i64; 2], _: &str, phrasing: Phrasing) -> String {
        format!("{who} {} out {} longer than the limit of {}", phrasing.verb("is", "be"), in_words(by), in_words(most))
    }
}
