//! A shift drives at most `max_km`, which is counted in millimetres. A travel table has no distances, so it drives none.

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
};

pub(crate) const MAX_DISTANCE: Quantity = Quantity::new("max_km", "Most km", Unit::Km, Topic::Limits);

#[derive(Debug)]
pub(super) struct MaxDistance;

impl LimitRule for MaxDistance {
    fn rule(&self) -> Rule {
        Rule(MAX_DISTANCE.name)
    }

    fn most(&self, day: &Day, shift: ShiftId, _: &str) -> Option<i64> {
        day.quantity(&day.worker(shift).quantities, &MAX_DISTANCE).map(|km| (km * 1e6).round() as i64)
    }

    fn set_most(&self, day: &mut Day, shift: ShiftId, _: &str, most: i64) {
        day.worker_mut(shift).quantities.set_in_range(&MAX_DISTANCE, most as f64 / 1e6);
    }

    fn of_drives(&self, drives: Drive) -> i64 {
        drives.millimetres
    }

    fn noun(&self) -> &'static str {
        "distance limit"
    }

    fn amount(&self, amount: i64, _: &str) -> String {
        format!("{} km", ((amount + 99_999) / 100_000) as f64 / 10.0)
    }

    fn excess(&self, who: &str, [by, most]: [i64; 2], _: &str, phrasing: Phrasing) -> String {
        let [by, most] = [by, most].map(|amount| self.amount(amount, ""));
        format!("{who} {} {by} more than the limit of {most}", phrasing.verb("drives", "drive"))
    }

    fn step(&self, excess: i64, _: &str) -> (i64, String) {
        let step = (excess + 999_999) / 1_000_000 * 1_000_000;
        (step, self.amount(step, ""))
    }

    /// A kilometre counts as a minute.
    fn as_seconds(&self, excess: i64) -> i64 {
        1 + excess * 60 / 1_000_000
    }
}
