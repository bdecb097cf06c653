//! A timetable as the user gave it. These types' serde form is part of the project file format.

use serde::{Deserialize, Serialize};

use super::{Driver, Weight};
use crate::{
    index::index_type,
    time::{Seconds, Span},
};

index_type! {
    /// A position in [`Timetable::trips`].
    TripId
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Timetable {
    pub trips: Vec<Trip>,
    /// Duties that every method leaves as they are.
    pub locked: Vec<Duty>,
    /// With none, there is no roster.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub drivers: Vec<Driver>,
    pub settings: Settings,
}

/// A piece of work at a fixed time. A blank name is unknown, and counts as the same as any other.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Trip {
    pub id: String,
    /// In a week, how many days after the first it runs. Its times count from that day's midnight.
    #[serde(skip_serializing_if = "is_first_day")]
    pub day: u8,
    pub span: Span,
    pub vehicle: String,
    pub line: String,
    /// Trips that follow each other in a duty are of one group.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub line_group: String,
    pub start_place: String,
    pub end_place: String,
    /// The user's own columns, as heading and cell.
    pub extra: Vec<(String, String)>,
}

#[expect(clippy::trivially_copy_pass_by_ref, reason = "serde passes a reference")]
fn is_first_day(day: &u8) -> bool {
    *day == 0
}

/// One crew's day.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Duty {
    /// No two duties of a plan have the same.
    pub name: String,
    /// Never empty. The rules take them in time order, whatever their order here.
    pub trips: Vec<TripId>,
    /// The name of whoever drives it. One that no driver has counts as none.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub driver: String,
}

/// The rules. One whose length is zero is off.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    /// The spread that a crew is paid for in any case; beyond it is overtime.
    pub normal: Seconds,
    pub max_spread: Seconds,
    /// The longest time from signing on to signing off, with any unpaid gap.
    pub max_span: Seconds,
    /// Work before a duty's first trip, and after its last. Both are part of the spread.
    pub sign_on: Seconds,
    pub sign_off: Seconds,
    /// The most driving between two gaps of `driving_break`.
    pub max_continuous_driving: Seconds,
    pub driving_break: Seconds,
    /// The exact number of duties, if it is not free.
    pub crews: Option<u32>,
    /// What the gaps of a duty that needs a break must add up to.
    pub break_total: Seconds,
    /// How long one of those gaps must be.
    pub break_part: Seconds,
    /// The longest spread that needs no break.
    pub break_after: Seconds,
    /// The least gap between trips that end and start at different places.
    pub transfer: Seconds,
    pub vehicle_change_cost: Seconds,
    pub place_change_cost: Seconds,
    pub line_change_cost: Seconds,
    pub crew_cost: Seconds,
    pub split_duty_cost: Seconds,
    pub overtime_weight: Weight,
    pub idle_weight: Weight,
    /// A gap this long splits a duty. It is unpaid, no part of the spread, and serves as the break.
    pub split_gap: Seconds,
    pub max_split_duties: Option<u32>,
    pub date: Option<jiff::civil::Date>,
    /// Makes the timetable a week, each of whose days has duties of its own, and `crews` and `max_split_duties` to itself.
    pub last_date: Option<jiff::civil::Date>,
    /// The least time from a driver's signing off to signing on again.
    pub min_rest: Seconds,
    /// In a week of seven days.
    pub min_days_off: u32,
    /// The most that a driver's spreads may add up to.
    pub max_weekly: Seconds,
    /// For reading GTFS: the length up to which a block's journeys are joined into one trip.
    pub piece: Option<Seconds>,
    /// For reading GTFS: the stops at which crews may change. With none, they are the ends of every journey.
    pub relief_points: Vec<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            normal: Seconds::from_minutes(480),
            max_spread: Seconds::from_minutes(600),
            max_span: Seconds::ZERO,
            sign_on: Seconds::ZERO,
            sign_off: Seconds::ZERO,
            max_continuous_driving: Seconds::ZERO,
            driving_break: Seconds::from_minutes(30),
            crews: None,
            break_total: Seconds::ZERO,
            break_part: Seconds::ZERO,
            break_after: Seconds::from_minutes(360),
            transfer: Seconds::ZERO,
            vehicle_change_cost: Seconds::ZERO,
            place_change_cost: Seconds::ZERO,
            line_change_cost: Seconds::ZERO,
            crew_cost: Seconds::ZERO,
            split_duty_cost: Seconds::ZERO,
            overtime_weight: Weight::ONE,
            idle_weight: Weight::ONE,
            split_gap: Seconds::ZERO,
            max_split_duties: None,
            date: None,
            last_date: None,
            min_rest: Seconds::from_minutes(11 * 60),
            min_days_off: 2,
            max_weekly: Seconds::from_minutes(48 * 60),
            piece: None,
            relief_points: Vec::new(),
        }
    }
}

impl Duty {
    /// With no driver.
    pub fn new(name: impl Into<String>, trips: Vec<TripId>) -> Self {
        Self { name: name.into(), trips, driver: String::new() }
    }
}

impl Settings {
    /// The paid rest of a duty that needs a break.
    pub fn paid_break(&self) -> Seconds {
        self.break_total.max(self.break_part)
    }

    pub fn signing(&self) -> Seconds {
        self.sign_on + self.sign_off
    }

    /// The longest spread that both the limit on it and the limit on the span allow.
    pub fn longest_spread(&self) -> Seconds {
        if self.max_span > Seconds::ZERO { self.max_spread.min(self.max_span) } else { self.max_spread }
    }

    /// The least gap that ends a spell of continuous driving; zero if that has no limit.
    pub fn least_pause(&self) -> Seconds {
        match (self.max_continuous_driving > Seconds::ZERO, self.allows_splits()) {
            (false, _) => Seconds::ZERO,
            (true, false) => self.driving_break,
            (true, true) => self.driving_break.min(self.split_gap),
        }
    }

    pub fn allows_splits(&self) -> bool {
        self.split_gap > Seconds::ZERO
    }

    pub fn splits_at(&self, gap: Seconds) -> bool {
        self.allows_splits() && gap >= self.split_gap
    }
}

impl Timetable {
    pub const MOST_TRIPS: usize = 20_000;

    pub fn trip_ids(&self) -> impl DoubleEndedIterator<Item = TripId> + ExactSizeIterator + Clone + use<> {
        TripId::all(self.trips.len())
    }

    /// Puts trips in the order that a crew would drive them.
    pub fn sort(&self, trips: &mut [TripId]) {
        trips.sort_unstable_by_key(|&trip| (self.trips[trip].day, self.trips[trip].span, trip));
    }

    pub fn is_locked(&self, duty: &Duty) -> bool {
        self.locked.iter().any(|locked| locked.name == duty.name)
    }
}
