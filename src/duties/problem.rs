//! A timetable made ready for the rules.

use std::{collections::HashMap, sync::Arc};

use super::{DriverId, Settings, Timetable, TripId};
use crate::time::{Seconds, Span};

#[derive(Debug)]
pub(crate) struct Problem {
    pub timetable: Arc<Timetable>,
    /// One for each trip.
    pub(super) pieces: Vec<Piece>,
    /// By name.
    pub(super) drivers: HashMap<String, DriverId>,
}

/// A piece of work: what the rules read of a trip.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Piece {
    pub day: u8,
    pub span: Span,
    pub vehicle: NameId,
    pub line: NameId,
    pub group: NameId,
    pub from: NameId,
    pub to: NameId,
}

/// A vehicle, line, group or place, by number. The default is unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct NameId(u32);

impl NameId {
    pub const UNKNOWN: Self = Self(0);

    /// Whether both are known, and not the same.
    pub fn differs(self, other: Self) -> bool {
        self != other && self != Self::UNKNOWN && other != Self::UNKNOWN
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Numbers names in the order that they come, without regard to case.
#[derive(Default)]
struct NameIds(HashMap<String, NameId>);

impl NameIds {
    fn of(&mut self, name: &str) -> NameId {
        let (name, next) = (name.trim(), NameId(self.0.len() as u32 + 1));
        if name.is_empty() { NameId::UNKNOWN } else { *self.0.entry(name.to_lowercase()).or_insert(next) }
    }
}

impl Problem {
    pub fn new(timetable: Arc<Timetable>) -> Self {
        let [mut vehicles, mut lines, mut groups, mut places]: [NameIds; 4] = Default::default();
        let pieces = timetable.trips.iter().map(|trip| Piece {
            day: trip.day,
            span: trip.span,
            vehicle: vehicles.of(&trip.vehicle),
            line: lines.of(&trip.line),
            group: groups.of(&trip.line_group),
            from: places.of(&trip.start_place),
            to: places.of(&trip.end_place),
        });
        let drivers = timetable.drivers.iter().map(|driver| driver.name.clone()).zip(timetable.driver_ids());
        Self { pieces: pieces.collect(), drivers: drivers.collect(), timetable }
    }

    pub fn settings(&self) -> &Settings {
        &self.timetable.settings
    }

    /// The trips of no locked duty, in time order.
    pub fn free_trips(&self) -> Vec<TripId> {
        let mut is_free = vec![true; self.pieces.len()];
        for &trip in self.timetable.locked.iter().flat_map(|duty| &duty.trips) {
            is_free[trip] = false;
        }
        let mut trips: Vec<_> = self.timetable.trip_ids().filter(|&trip| is_free[trip]).collect();
        self.timetable.sort(&mut trips);
        trips
    }

    /// Why no duty at all can hold `trip`, if it is too long for any.
    pub fn too_long(&self, trip: TripId) -> Option<String> {
        let (settings, trip) = (self.settings(), &self.timetable.trips[trip]);
        let (id, span, length, most) = (&trip.id, trip.span, trip.span.length(), settings.longest_spread());
        let (takes, at_a_stretch) = (format!("trip {id} ({span}) takes {length}"), settings.max_continuous_driving);
        if at_a_stretch > Seconds::ZERO && length > at_a_stretch {
            return Some(format!("{takes}, more than the {at_a_stretch} that may be driven without a break"));
        }
        let signed = length + settings.signing();
        let needs_break = signed > settings.break_after && !settings.allows_splits();
        let paid_break = if needs_break { settings.paid_break() } else { Seconds::ZERO };
        let with = if length > most {
            String::new()
        } else if signed > most {
            " with signing on and off".into()
        } else {
            format!(" with its break of {paid_break}")
        };
        (signed + paid_break > most).then(|| format!("{takes}, too long for a duty of at most {most}{with}"))
    }

    pub fn warnings(&self) -> Vec<String> {
        let settings = self.settings();
        let all_blank = |tag: fn(&Piece) -> NameId| {
            !self.pieces.is_empty() && self.pieces.iter().all(|piece| tag(piece) == NameId::UNKNOWN)
        };
        let lacks_places = all_blank(|piece| piece.from) || all_blank(|piece| piece.to);
        let idle_rules = [
            (
                settings.transfer > Seconds::ZERO && lacks_places,
                "transfer_minutes has no effect without the columns start_place and end_place",
            ),
            (
                settings.vehicle_change_cost > Seconds::ZERO && all_blank(|piece| piece.vehicle),
                "vehicle_change_cost has no effect without the column vehicle",
            ),
            (
                settings.place_change_cost > Seconds::ZERO && lacks_places,
                "place_change_cost has no effect without the columns start_place and end_place",
            ),
            (
                settings.line_change_cost > Seconds::ZERO && all_blank(|piece| piece.line),
                "line_change_cost has no effect without the column line",
            ),
            (
                settings.split_duty_cost > Seconds::ZERO && !settings.allows_splits(),
                "split_duty_cost has no effect without split_gap_minutes",
            ),
            (
                settings.max_split_duties.is_some() && !settings.allows_splits(),
                "max_split_duties has no effect without split_gap_minutes",
            ),
        ];
        let idle_rules = idle_rules.into_iter().filter(|(holds, _)| *holds).map(|(_, words)| words.to_owned());
        self.timetable.trip_ids().filter_map(|trip| self.too_long(trip)).chain(idle_rules).collect()
    }
}
