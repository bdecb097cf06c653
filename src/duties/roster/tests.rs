use jiff::civil::date;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::{
    duties::{Move, Plan, Reach, Target, TripId, testing::*},
    solve::{Phrasing, Random},
};

/// An early and a late duty on each day from a Monday, and drivers A, B and so on.
fn week(drivers: u8) -> (Timetable, Plan) {
    let (mut timetable, mut plan) = (timetable(&[(300, 780), (840, 1380)]), plan(&[&[0], &[1]]));
    timetable.make_week(&mut plan, date(2027, 3, 1));
    timetable.drivers = (0..drivers).map(|at| Driver::named(char::from(b'A' + at))).collect();
    (timetable, plan)
}

fn give(plan: &mut Plan, driver: &str, duties: &[usize]) {
    for &duty in duties {
        plan.duties[duty].driver = driver.into();
    }
}

fn words(problem: &Problem, violations: &[Violation]) -> Vec<String> {
    violations.iter().map(|violation| violation.describe(problem, Phrasing::Is)).collect()
}

#[test]
fn each_rule_of_a_drivers_week_is_checked() {
    let (mut timetable, mut plan) = week(1);
    timetable.drivers[0].days_off = 1 << 2;
    give(&mut plan, "A", &[1, 2, 4, 6, 7, 9, 11]);
    let problem = problem(timetable);
    let review = problem.review(&plan);
    let expected = [
        "A is 5 h short of 11 h of rest before Tue D1",
        "A has Wed D1 on a day off",
        "A has Thu D2 as a second duty that day",
        "A works 6 days, and the limit is 5",
        "A works 12 h over the weekly limit of 48 h",
    ];
    assert_eq!(words(&problem, &review.roster[0].violations), expected);
    assert_eq!((review.undriven.len(), &*words(&problem, &review.violations)[0]), (7, "Mon D1 has no driver"));
}

#[test]
fn a_week_is_planned_by_day_and_shared_evenly_around_a_locked_duty() {
    let (mut timetable, mut plan) = week(4);
    give(&mut plan, "C", &[3]);
    (timetable.locked, timetable.settings.crews) = (vec![plan.duties[3].clone()], Some(2));
    let problem = problem(timetable);
    let (found, control) = solve_by(&problem, "auto", 1000);
    let review = problem.review(&found.unwrap());
    assert_eq!((review.violations.len(), control.is_optimal()), (0, true));
    assert_eq!((review.cost.minutes(), control.bound().unwrap().objective), (420.0, 420.0));
    let mut hours: Vec<_> = review.roster.iter().map(|line| line.hours.0 / 3600).collect();
    hours.sort_unstable();
    assert_eq!(hours, [27, 27, 32, 33]);
}

#[test]
fn a_roster_that_is_known_changes_only_where_it_has_to() {
    let (mut timetable, plan) = week(4);
    let before = problem(timetable.clone()).with_drivers(plan, 1, &|| false);
    assert_eq!(problem(timetable.clone()).with_drivers(before.clone(), 2, &|| false), before);
    timetable.drivers.iter_mut().find(|driver| driver.name == before.duties[0].driver).unwrap().days_off = 1;
    let problem = problem(timetable);
    let after = problem.with_drivers(before.clone(), 1, &|| false);
    let changed = before.duties.iter().zip(&after.duties).filter(|(one, other)| one != other).count();
    assert!(problem.review(&after).violations.is_empty() && (1..=7).contains(&changed), "{changed}");
}

#[test]
fn tiny_rosters_drive_as_many_duties_as_evenly_as_brute_force() {
    for seed in 0..12 {
        let random = &mut Random::seed_from_u64(seed);
        let spans = [0; 6].map(|_| random.random_range(240..900)).map(|start| (start, start + 300 + start % 200));
        let (mut timetable, mut plan) = (timetable(&spans), plan(&[&[0], &[1], &[2], &[3], &[4], &[5]]));
        timetable.trips.iter_mut().for_each(|trip| trip.day = random.random_range(0..4));
        (timetable.settings.date, timetable.settings.last_date) = (Some(date(2027, 3, 1)), Some(date(2027, 3, 4)));
        (timetable.settings.min_rest, timetable.settings.min_days_off) = (minutes(900), 4);
        timetable.drivers = vec![
            Driver { days_off: 1 << random.random_range(0..4), ..Driver::named("A") },
            Driver { max_weekly: Some(minutes(900)), ..Driver::named("B") },
        ];
        let problem = problem(timetable);
        let found = problem.review(&problem.with_drivers(plan.clone(), seed, &|| false));
        let reviews = (0..3_usize.pow(6)).map(|code| {
            (0..6).for_each(|duty| give(&mut plan, ["", "A", "B"][code / 3_usize.pow(duty) % 3], &[duty as usize]));
            problem.review(&plan)
        });
        let best =
            reviews.filter(|review| review.violations.len() == review.undriven.len()).min_by_key(Review::rank).unwrap();
        assert_eq!(
            (found.violations.len(), found.undriven.len()),
            (best.undriven.len(), best.undriven.len()),
            "seed {seed}"
        );
        assert!(!best.undriven.is_empty() || found.rank() == best.rank(), "seed {seed}");
    }
}

#[test]
fn moving_a_duty_swaps_that_days_and_moving_a_trip_is_held_to_the_roster() {
    let (mut timetable, mut plan) = week(2);
    give(&mut plan, "A", &[0, 2]);
    give(&mut plan, "B", &[1, 3]);
    timetable.settings.max_spread = minutes(1200);
    let problem = problem(timetable.clone());
    let (review, short) = (problem.review(&plan), ["A is 5 h short of 11 h of rest before Tue D1"]);
    let assignment = problem.assignment(&review, DutyId::new(1), Some(DriverId::new(0))).unwrap();
    assert_eq!(words(&problem, &assignment.violations), short);
    let to = |duty| Move { trip: TripId::new(1), reach: Reach::Trip, to: Target::Duty(DutyId::new(duty)), swap: false };
    assert_eq!(words(&problem, &problem.preview(&plan, &review, to(0)).violations), short);
    assert_eq!(problem.preview(&plan, &review, to(2)).violations[0].kind, ViolationKind::OtherDay);
    timetable.assign(&mut plan, &assignment);
    assert_eq!([&plan.duties[0].driver, &plan.duties[1].driver], ["B", "A"]);
}
