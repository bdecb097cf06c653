//! Small timetables for tests: written out, or drawn at random and solved by brute force.

use std::sync::Arc;

use rand::{RngExt, SeedableRng, seq::IndexedRandom};

use super::{Cost, Duties, Duty, Plan, Problem, Settings, Timetable, Trip, TripId, Weight};
use crate::{
    solve::{Board, Budget, Cancel, Choice, Control, Random, SolveError},
    time::{Clock, Seconds, Span},
};

pub fn minutes(minutes: i32) -> Seconds {
    Seconds::from_minutes(minutes)
}

/// Trips V1, V2… from their starts and ends in minutes.
pub fn timetable(trips: &[(i32, i32)]) -> Timetable {
    let trips = trips.iter().zip(1..).map(|(&(start, end), number)| Trip {
        id: format!("V{number}"),
        span: Span { start: Clock::at(0, start), end: Clock::at(0, end) },
        ..Trip::default()
    });
    Timetable { trips: trips.collect(), ..Timetable::default() }
}

/// Duties D1, D2… from the positions of their trips.
pub fn plan(duties: &[&[usize]]) -> Plan {
    let duties = duties.iter().zip(1..).map(|(trips, number)| Duty {
        name: format!("D{number}"),
        trips: trips.iter().copied().map(TripId::new).collect(),
        driver: String::new(),
    });
    Plan { duties: duties.collect() }
}

pub fn problem(timetable: Timetable) -> Problem {
    Problem::new(Arc::new(timetable))
}

/// Runs a method on an iteration budget, and gives its control too.
pub fn solve_by(
    problem: &Problem,
    method: &str,
    iterations: u64,
) -> (Result<Plan, SolveError>, Control<'static, Plan>) {
    let control = Control::new(Budget::of_iterations(iterations, 1), Cancel::default());
    (Duties::solve(problem, &Choice::named(Duties::METHODS, method).unwrap(), None, &control), control)
}

/// Up to `most` trips. The seed's low five bits turn on breaks, transfers, vehicle changes, splits and fixed crews,
/// and the next five a longest span, signing, a limit on driving, line groups and weights.
pub fn tiny_timetable(seed: u64, most: usize) -> Timetable {
    let random = &mut Random::seed_from_u64(seed);
    let (count, grain) = (random.random_range(most.div_ceil(2)..=most), *[1, 5, 15].choose(random).unwrap());
    let spans = (0..count).map(|_| {
        let start = random.random_range(0..800 / grain) * grain;
        (start, start + random.random_range(0..260 / grain) * grain)
    });
    let mut timetable = timetable(&spans.collect::<Vec<_>>());
    for trip in &mut timetable.trips {
        let mut name = || (*["", "a", "a", "b", "b", "c"].choose(random).unwrap()).to_owned();
        (trip.vehicle, trip.start_place, trip.end_place) = (name(), name(), name());
        trip.line = name();
        if seed >> 8 & 1 == 1 {
            trip.line_group = name();
        }
    }
    let mut pick =
        |bit: u32, choices: &[i32]| minutes(if seed >> bit & 1 == 1 { *choices.choose(random).unwrap() } else { 0 });
    timetable.settings = Settings {
        break_total: pick(0, &[0, 30, 90]),
        break_part: pick(0, &[0, 15, 60]),
        transfer: pick(1, &[10, 70]),
        vehicle_change_cost: pick(2, &[7, 200]),
        split_gap: pick(3, &[90, 200]),
        max_span: pick(5, &[450, 650, 750]),
        sign_on: pick(6, &[0, 11, 40]),
        sign_off: pick(6, &[0, 5, 25]),
        max_continuous_driving: pick(7, &[260, 330]),
        driving_break: pick(7, &[20, 45, 120]),
        place_change_cost: pick(9, &[0, 3, 80]),
        line_change_cost: pick(9, &[0, 5, 120]),
        crew_cost: pick(9, &[0, 13, 900]),
        split_duty_cost: pick(9, &[0, 45]),
        normal: minutes(*[300, 480].choose(random).unwrap()),
        break_after: minutes(*[200, 360].choose(random).unwrap()),
        max_split_duties: *[None, Some(0), Some(1), Some(2)].choose(random).unwrap(),
        crews: (seed >> 4 & 1 == 1).then(|| random.random_range(count.div_ceil(3)..=count) as u32),
        ..Settings::default()
    };
    if seed >> 9 & 1 == 1 {
        let mut weight = || Weight(*[0, 33, 100, 150, 400].choose(random).unwrap());
        (timetable.settings.overtime_weight, timetable.settings.idle_weight) = (weight(), weight());
    }
    timetable
}

/// The cost of a duty in time order and whether it is split, if it keeps the rules. Shares no code with `Segment`.
pub fn plain_cost(timetable: &Timetable, duty: &[TripId]) -> Option<(Cost, bool)> {
    let (rules, trips) = (&timetable.settings, duty.iter().map(|&trip| &timetable.trips[trip]).collect::<Vec<_>>());
    let differ = |one: &str, other: &str| !one.is_empty() && !other.is_empty() && one != other;
    let (mut gaps, mut changes, mut spells) = (Vec::new(), 0, vec![trips.first()?.span.length().0]);
    for pair in trips.windows(2) {
        let gap = (pair[1].span.start - pair[0].span.end).0;
        if gap < if differ(&pair[0].end_place, &pair[1].start_place) { rules.transfer.0 } else { 0 } {
            return None;
        }
        gaps.push(gap);
        changes += i32::from(differ(&pair[0].vehicle, &pair[1].vehicle)) * rules.vehicle_change_cost.0
            + i32::from(differ(&pair[0].end_place, &pair[1].start_place)) * rules.place_change_cost.0
            + i32::from(differ(&pair[0].line, &pair[1].line)) * rules.line_change_cost.0;
        if differ(&pair[0].line_group, &pair[1].line_group) {
            return None;
        }
        if gap >= rules.driving_break.0 || (rules.split_gap.0 > 0 && gap >= rules.split_gap.0) {
            spells.push(0);
        }
        *spells.last_mut()? += pair[1].span.length().0;
    }
    let (long, paid): (Vec<i32>, Vec<i32>) =
        gaps.iter().partition(|&&gap| rules.split_gap.0 > 0 && gap >= rules.split_gap.0);
    let span = (trips.last()?.span.end - trips[0].span.start).0 + rules.sign_on.0 + rules.sign_off.0;
    let passes = |length: i32, limit: Seconds| limit.0 > 0 && length > limit.0;
    if passes(span, rules.max_span) || spells.iter().any(|&spell| passes(spell, rules.max_continuous_driving)) {
        return None;
    }
    let spread = span - long.iter().sum::<i32>();
    let mut idle = paid.iter().sum::<i32>() + (rules.normal.0 - spread).max(0);
    if spread > rules.break_after.0 && long.is_empty() {
        if gaps.iter().sum::<i32>() < rules.break_total.0 || gaps.iter().max().unwrap_or(&0) < &rules.break_part.0 {
            return None;
        }
        idle -= rules.break_total.0.max(rules.break_part.0);
    }
    let fixed = changes + rules.crew_cost.0 + long.len() as i32 * rules.split_duty_cost.0;
    let overtime = (spread - rules.normal.0).max(0);
    let cost = idle * rules.idle_weight.0 as i32 + overtime * rules.overtime_weight.0 as i32 + fixed * 100;
    (long.len() <= 1 && spread <= rules.max_spread.0).then_some((Cost(cost.into()), long.len() == 1))
}

/// Calls `visit` with the cost and duties of every plan that keeps the rules, whatever its number of crews.
pub fn each_plan(timetable: &Timetable, visit: &mut impl FnMut(Cost, &[Vec<TripId>])) {
    fn extend(
        timetable: &Timetable,
        left: &[TripId],
        duties: &mut Vec<Vec<TripId>>,
        visit: &mut impl FnMut(Cost, &[Vec<TripId>]),
    ) {
        let Some((&trip, left)) = left.split_first() else {
            let Some(costs) = duties.iter().map(|duty| plain_cost(timetable, duty)).collect::<Option<Vec<_>>>() else {
                return;
            };
            let splits = costs.iter().filter(|(_, is_split)| *is_split).count() as u32;
            if timetable.settings.max_split_duties.is_none_or(|most| splits <= most) {
                visit(costs.iter().map(|(cost, _)| *cost).sum(), duties);
            }
            return;
        };
        duties.push(Vec::new());
        for at in 0..duties.len() {
            if duties[at].last().is_none_or(|&last| timetable.trips[last].span.end <= timetable.trips[trip].span.start)
            {
                duties[at].push(trip);
                let mut used = duties.iter().filter(|duty| !duty.is_empty()).cloned().collect();
                extend(timetable, left, &mut used, visit);
                duties[at].pop();
            }
        }
    }
    let mut trips: Vec<_> = timetable.trip_ids().collect();
    timetable.sort(&mut trips);
    extend(timetable, &trips, &mut Vec::new(), visit);
}

/// The cheapest plan, found by trying them all.
pub fn brute_force(timetable: &Timetable) -> Option<(Cost, Plan)> {
    let mut best: Option<(Cost, Vec<Vec<TripId>>)> = None;
    each_plan(timetable, &mut |cost, duties| {
        let has_its_crews = timetable.settings.crews.is_none_or(|crews| crews as usize == duties.len());
        if has_its_crews && best.as_ref().is_none_or(|(least, _)| cost < *least) {
            best = Some((cost, duties.to_vec()));
        }
    });
    best.map(|(cost, duties)| (cost, Plan::of_chains(timetable, duties)))
}
