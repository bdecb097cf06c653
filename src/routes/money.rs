//! What a plan costs, part by part, at the day's rates.

use std::iter::Sum;

use super::{
    problem::Problem,
    review::Review,
    rules::{COST_PER_WORST_LATE_HOUR, ShiftRates, TaskRates},
    schedule::Schedule,
};

/// In the user's own currency.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Cost([f64; 10]);

impl Cost {
    /// Each part's key in JSON and in exports, and its label.
    pub const PARTS: [(&str, &str); 10] = [
        ("shifts", "Shifts used"),
        ("hours", "Hours out"),
        ("travel", "Driving time"),
        ("km", "Distance"),
        ("overtime", "Overtime"),
        ("late", "Lateness"),
        ("worst_late", "Worst lateness"),
        ("not_preferred", "Not preferred"),
        ("unserved", "Value not served"),
        ("waited", "Days waited"),
    ];

    pub fn total(&self) -> f64 {
        self.0.iter().sum()
    }

    /// The key, the label and the amount of each part.
    pub fn parts(&self) -> impl Iterator<Item = (&'static str, &'static str, f64)> {
        Self::PARTS.into_iter().zip(self.0).map(|((key, label), amount)| (key, label, amount))
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, cost| Self(std::array::from_fn(|part| sum.0[part] + cost.0[part])))
    }
}

impl Problem {
    /// Whether the day gives any rate or value, so that its cost is worth showing.
    pub fn has_rates(&self) -> bool {
        self.shift_ids().any(|shift| ShiftRates::in_money(&self.day, shift) != ShiftRates::default())
            || self.day.task_ids().any(|task| TaskRates::in_money(&self.day, task) != TaskRates::default())
            || self.day.settings.quantities.get(&COST_PER_WORST_LATE_HOUR).is_some_and(|rate| rate > 0.0)
    }

    /// Without the two parts that belong to the plan as a whole.
    pub fn route_cost(&self, route: &Schedule) -> Cost {
        if route.stops.is_empty() {
            return Cost::default();
        }
        let (rates, totals) = (ShiftRates::in_money(&self.day, route.shift), &route.totals);
        let (mut late, mut not_preferred, mut waited) = (0.0, 0.0, 0.0);
        for stop in &route.stops {
            let rates = TaskRates::in_money(&self.day, stop.task);
            late += rates.late * f64::from(stop.late.0);
            not_preferred += if stop.is_stranger { rates.not_preferred } else { 0.0 };
            waited += rates.day_waited * self.jobs[stop.task].days_waited(self.shifts[route.shift].day) as f64;
        }
        let (hours, km) = (rates.out * f64::from(route.duration().0), rates.per_km * self.km(route).unwrap_or(0.0));
        let (travel, overtime) = (rates.travel * totals.travel as f64, rates.overtime * totals.overtime as f64);
        Cost([rates.fixed, hours, travel, km, overtime, late, 0.0, not_preferred, 0.0, waited])
    }

    pub fn cost(&self, review: &Review) -> Cost {
        let rate = self.day.settings.quantities.get(&COST_PER_WORST_LATE_HOUR).unwrap_or(0.0);
        let worst_late = rate * review.totals.worst_late as f64 / 3600.0;
        let unserved = review.unassigned.iter().map(|&task| TaskRates::in_money(&self.day, task).value).sum();
        let of_plan = Cost([0.0, 0.0, 0.0, 0.0, 0.0, 0.0, worst_late, 0.0, unserved, 0.0]);
        review.routes.iter().map(|route| self.route_cost(route)).chain([of_plan]).sum()
    }
}
