//! A shift holds at most `max_travel_minutes` of driving, the way home included.

use super::{
    limit::{Drive, LimitRule},
    rule::Rule,
};
use crate::{
    routes::{
        day::{Day, ShiftId},
        quantity::{Quantity, Topic, Unit},
    },
    solve::Phrasing,
    time::in_words,
};

pub(crate) const MAX_TRAVEL: Quantity =
    Quantity::new("max_travel_minutes", "Most driving", Unit::Seconds, Topic::Limits);

#[derive(Debug)]
pub(super) struct MaxTravel;

impl LimitRule for MaxTravel {
    fn rule(&self) -> Rule {
        Rule(MAX_TRAVEL.name)
    }

    fn most(&self, day: &Day, shift: ShiftId, _: &str) -> Option<i64> {
        day.quantity(&day.worker(shift).quantities, &MAX_TRAVEL).map(|seconds| seconds as i64)
    }

    fn set_most(&self, day: &mut Day, shift: ShiftId, _: &str, most: i64) {
        day.worker_mut(shift).quantities.set_in_range(&MAX_TRAVEL, most as f64);
    }

    fn of_drives(&self, drives: Drive) -> i64 {
        drives.seconds
    }

    fn noun(&self) -> &'static str {
        "driving limit"
    }

    fn amount(&self, amount: i64, _: &str) -> String {
        format!("{} of driving", in_words(amount))
    }

    fn excess(&self, who: &str, [by, most]: [i64; 2], _: &str, phrasing: Phrasing) -> String {
        format!("{who} {} {} more than the limit of {}", phrasing.verb("drives", "drive"), in_words(by), in_words(most))
    }
}
