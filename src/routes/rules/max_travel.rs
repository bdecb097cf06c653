//! A shift holds at most `max_travel_minutes` of driving, the way home included.

use super::{
    limit::{Drive, LimitRule, Usage},
    rule::Rule,
};
use crate::{
    routes::{
        day::{Day, ShiftId},
        quantity::{Quantity, Unit},
    },
    solve::Phrasing,
    time::{Seconds, in_words},
};

pub(crate) const MAX_TRAVEL: Quantity =
    Quantity { name: "max_travel_minutes", label: "Most driving", unit: Unit::Seconds };

#[derive(Debug)]
pub(super) struct MaxTravel;

impl LimitRule for MaxTravel {
    fn rule(&self) -> Rule {
        Rule(MAX_TRAVEL.name)
    }

    fn most(&self, day: &Day, shift: ShiftId) -> Option<i64> {
        day.quantity(&day.worker(shift).quantities, &MAX_TRAVEL).map(|seconds| seconds as i64)
    }

    fn set_most(&self, day: &mut Day, shift: ShiftId, most: i64) {
        day.worker_mut(shift).quantities.set(&MAX_TRAVEL, Some(most.min(Seconds::LIMIT.0.into()) as f64));
    }

    fn of_drive(&self, drive: Drive) -> Usage {
        Usage(drive.time.0.into())
    }

    fn noun(&self) -> &'static str {
        "driving limit"
    }

    fn amount(&self, amount: i64) -> String {
        format!("{} of driving", in_words(amount))
    }

    fn step(&self, excess: i64) -> (i64, String) {
        let step = (excess + 59) / 60 * 60;
        (step, in_words(step))
    }

    fn excess(&self, by: i64, most: i64, phrasing: Phrasing) -> String {
        format!("{} {} more than the limit of {}", phrasing.verb("drives", "drive"), in_words(by), in_words(most))
    }
}
