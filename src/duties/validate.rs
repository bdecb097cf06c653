//! The ranges that the rest of the board relies on, checked wherever a timetable comes from outside.

use std::collections::HashSet;

use super::{Driver, Duty, Plan, Settings, Timetable, Weight};
use crate::time::{Clock, Seconds};

impl Settings {
    pub fn validate(&self) -> Result<(), String> {
        let lengths = [
            ("normal_minutes", self.normal),
            ("max_minutes", self.max_spread),
            ("break_minutes", self.break_total),
            ("break_part_minutes", self.break_part),
            ("break_after_minutes", self.break_after),
            ("transfer_minutes", self.transfer),
            ("vehicle_change_cost", self.vehicle_change_cost),
            ("split_gap_minutes", self.split_gap),
            ("max_span_minutes", self.max_span),
            ("sign_on_minutes", self.sign_on),
            ("sign_off_minutes", self.sign_off),
            ("max_continuous_driving_minutes", self.max_continuous_driving),
            ("driving_break_minutes", self.driving_break),
            ("place_change_cost", self.place_change_cost),
            ("line_change_cost", self.line_change_cost),
            ("min_rest_minutes", self.min_rest),
            ("max_weekly_minutes", self.max_weekly),
            ("crew_cost", self.crew_cost),
            ("split_duty_cost", self.split_duty_cost),
        ];
        if let Some((name, _)) = lengths.iter().find(|(_, length)| !(Seconds::ZERO..=Seconds::LIMIT).contains(length)) {
            return Err(format!("{name} is not between 0 and 14 days"));
        }
        let weights = [("overtime_weight", self.overtime_weight), ("idle_weight", self.idle_weight)];
        if let Some((name, _)) = weights.iter().find(|(_, weight)| weight.0 > Weight::MOST.0) {
            return Err(format!("{name} is not between 0 and {}", Weight::MOST.factor()));
        }
        if self.min_days_off > 6 {
            return Err("min_days_off is not between 0 and 6".into());
        }
        match (self.date, self.last_date) {
            (None, Some(_)) => return Err("last_date needs the setting date, which is the first day".into()),
            (Some(first), Some(last)) if !(0..7).contains(&(last - first).get_days()) => {
                return Err(format!("last_date is {last}; expected a date in the week that begins on {first}"));
            }
            _ => {}
        }
        let least_split = self.paid_break().max(self.transfer);
        if self.allows_splits() && self.split_gap < least_split {
            let (gap, least) = (self.split_gap.minutes(), least_split.minutes());
            return Err(format!(
                "split_gap_minutes is {gap}; expected at least {least}, the length of a break or transfer"
            ));
        }
        Ok(())
    }
}

impl Timetable {
    pub fn validate(&self) -> Result<(), String> {
        if self.trips.len() > Self::MOST_TRIPS {
            return Err("the timetable has more than 20,000 trips".into());
        }
        let mut ids = HashSet::new();
        for trip in &self.trips {
            if trip.id.is_empty() || !ids.insert(&trip.id) {
                return Err(format!("trip \"{}\" has no id of its own", trip.id));
            }
            if ![Clock::MIDNIGHT, trip.span.start, trip.span.end, Clock::LIMIT].is_sorted() {
                return Err(format!("trip {} ends before it starts, or is not within 14 days", trip.id));
            }
        }
        self.settings.validate()?;
        if let Some(trip) = self.trips.iter().find(|trip| !self.days().contains(&trip.day)) {
            return Err(format!("trip {} is after the last day; set last_date to take it in", trip.id));
        }
        self.check_drivers()?;
        self.check_duties(&self.locked)?;
        let mut seen = HashSet::new();
        match self.locked.iter().flat_map(|duty| &duty.trips).find(|&&trip| !seen.insert(trip)) {
            Some(&trip) => Err(format!("trip {} is in two locked duties", self.trips[trip].id)),
            None => Ok(()),
        }
    }

    fn check_drivers(&self) -> Result<(), String> {
        if self.drivers.len() > Driver::MOST {
            return Err("there are more than 5,000 drivers".into());
        }
        let mut names = HashSet::new();
        for Driver { name, max_weekly, .. } in &self.drivers {
            if name.is_empty() || !names.insert(name) {
                return Err(format!("driver \"{name}\" has no name of their own"));
            }
            if max_weekly.is_some_and(|most| !(Seconds::ZERO..=Seconds::LIMIT).contains(&most)) {
                return Err(format!("the max_weekly_minutes of {name} is not between 0 and 14 days"));
            }
        }
        Ok(())
    }

    fn check_duties(&self, duties: &[Duty]) -> Result<(), String> {
        let mut names = HashSet::new();
        for Duty { name, trips, .. } in duties {
            let checks = [
                (name.is_empty() || !names.insert(name), "has no name of its own"),
                (trips.is_empty(), "has no trips"),
                (trips.iter().any(|trip| trip.index() >= self.trips.len()), "has a trip that the timetable lacks"),
            ];
            if let Some((_, cause)) = checks.iter().find(|(holds, _)| *holds) {
                return Err(format!("duty \"{name}\" {cause}"));
            }
        }
        Ok(())
    }
}

impl Plan {
    pub fn validate(&self, timetable: &Timetable) -> Result<(), String> {
        timetable.check_duties(&self.duties)
    }
}

#[cfg(test)]
mod tests {
    use crate::duties::testing::*;

    #[test]
    fn what_would_later_panic_or_mislead_is_refused() {
        let mut timetable = timetable(&[(0, 10)]);
        assert_eq!(plan(&[&[1]]).validate(&timetable).unwrap_err(), "duty \"D1\" has a trip that the timetable lacks");
        assert_eq!(plan(&[&[]]).validate(&timetable).unwrap_err(), "duty \"D1\" has no trips");
        timetable.locked = plan(&[&[0], &[0]]).duties;
        assert_eq!(timetable.validate().unwrap_err(), "trip V1 is in two locked duties");
        timetable.trips.push(timetable.trips[0].clone());
        assert_eq!(timetable.validate().unwrap_err(), "trip \"V1\" has no id of its own");
        timetable.trips.pop();
        (timetable.settings.split_gap, timetable.settings.break_total) = (minutes(20), minutes(30));
        assert!(timetable.validate().unwrap_err().starts_with("split_gap_minutes is 20; expected at least 30"));
    }
}
