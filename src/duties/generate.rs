//! Made-up timetables: a town's bus lines, and the pieces of work that their vehicles' days are cut into.

use rand::{RngExt, SeedableRng, seq::SliceRandom};

use super::{Timetable, Trip};
use crate::{
    solve::Random,
    time::{Clock, Seconds, Span},
};

/// Where crews change. Each line runs from the first to one of the others.
const PLACES: [&str; 7] = ["Central", "Harbour", "Hospital", "University", "Airport", "Northgate", "Mill Park"];
/// When a line's vehicles leave the depot and are due back, in minutes: all day, by day, and in either rush hour.
const BLOCKS: [(i32, i32); 6] = [(310, 1380), (345, 1170), (385, 560), (330, 1290), (940, 1130), (400, 1110)];

/// A timetable of exactly `count` trips, under the default rules.
pub(crate) fn timetable(count: usize, seed: u64) -> Timetable {
    let random = &mut Random::seed_from_u64(seed);
    let mut ends = PLACES[1..].to_vec();
    ends.shuffle(random);
    let mut trips = Vec::new();
    for line in 1.. {
        let (places, run) = ([PLACES[0], ends[line % ends.len()]], random.random_range(22..=48));
        for (number, &(from, until)) in BLOCKS.iter().enumerate().take(random.random_range(3..=BLOCKS.len())) {
            let (mut now, mut side) = (from + random.random_range(-20..=25), random.random_range(0..2));
            while now < until && trips.len() < count {
                let (runs, layover) = (random.random_range(60 / run + 1..=190 / run), random.random_range(3..=8));
                let (end, other) = (now + runs * (run + layover) - layover, (side + runs as usize) % 2);
                trips.push(Trip {
                    span: Span { start: Clock::MIDNIGHT + Seconds::from_minutes(now), end: Clock::at(0, end) },
                    vehicle: format!("Bus {line}{:02}", number + 1),
                    line: line.to_string(),
                    start_place: places[side].to_owned(),
                    end_place: places[other].to_owned(),
                    ..Trip::default()
                });
                (now, side) = (end + layover, other);
            }
        }
        if trips.len() == count {
            break;
        }
    }
    trips.sort_by_key(|trip| trip.span);
    trips.iter_mut().zip(1..).for_each(|(trip, number)| trip.id = format!("V{number}"));
    Timetable { trips, ..Timetable::default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_timetable_has_the_trips_asked_for_and_no_vehicle_is_in_two_places() {
        for count in [0, 1, 150] {
            let made = timetable(count, 7);
            assert_eq!((made.trips.len(), made.validate()), (count, Ok(())));
            for (at, trip) in made.trips.iter().enumerate() {
                if let Some(next) = made.trips[at + 1..].iter().find(|next| next.vehicle == trip.vehicle) {
                    assert!(trip.span.end <= next.span.start && trip.end_place == next.start_place);
                }
            }
        }
        assert_ne!(timetable(50, 1), timetable(50, 2));
    }
}
