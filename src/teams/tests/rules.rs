//! Each rule and each term, with numbers that can be checked by hand.

use crate::teams::{Job, Period, PersonId, Plan, Term, testing::*};

fn violations(period: Period, plan: &Plan) -> Vec<String> {
    let problem = problem(period);
    problem.review(plan).assess(&problem).violations
}

fn at(km: f64, job: Job) -> Job {
    Job { site: Some(east(km)), ..job }
}

#[test]
fn a_job_gets_exactly_its_headcount_or_nobody() {
    let period = || period(["A", "B", "C"].map(|id| person(id, "ndt:1")), [job("J", "ndt:1x2", 1, 2)]);
    assert!(violations(period(), &plan(&[&[]])).is_empty());
    assert_eq!(violations(period(), &plan(&[&[(0, "ndt")]])), ["J has 1 person for ndt, and needs 2"]);
    assert_eq!(
        violations(period(), &plan(&[&[(0, "ndt"), (1, "ndt"), (2, "ndt")]])),
        ["J has 3 people for ndt, and needs 2"]
    );
    assert_eq!(violations(period(), &plan(&[&[(0, "ndt"), (0, "ndt")]]))[0], "A is on J twice for ndt");
    assert_eq!(
        violations(period(), &plan(&[&[(0, "ndt"), (1, "ndt"), (1, "gas")]])),
        ["B is on J for gas, which it does not need"]
    );
}

#[test]
fn one_person_may_fill_several_competencies_at_their_level_or_below() {
    let period = || period([person("A", "NDT:3 gas:2"), person("B", "ndt:1")], [job("J", "ndt:2x1 gas:2x1", 1, 2)]);
    assert!(violations(period(), &plan(&[&[(0, "ndt"), (0, "Gas")]])).is_empty());
    let expected = ["J needs ndt at level 2, and B has level 1", "J needs gas at level 2, which B lacks"];
    assert_eq!(violations(period(), &plan(&[&[(1, "ndt"), (1, "gas")]])), expected);
}

#[test]
fn a_team_keeps_to_its_limit_and_to_the_days_when_its_people_are_there() {
    let mut period = period([person("A", "ndt:1"), person("B", "gas:1")], [job("J", "ndt:1x1 gas:1x1", 3, 5)]);
    period.jobs[0].max_team = Some(1);
    period.people[0].unavailable = vec![on(1, 2), on(6, 9)];
    period.people[1].unavailable = vec![on(5, 6)];
    let expected = ["B is unavailable on 5–6 Mar, during J", "J has a team of 2, and its limit is 1"];
    assert_eq!(violations(period, &plan(&[&[(0, "ndt"), (1, "gas")]])), expected);
}

#[test]
fn travel_takes_whole_free_days_rounded_down() {
    let both = |km, first| {
        let jobs = [job("J1", "ndt:1x1", 1, 3), at(km, job("J2", "ndt:1x1", first, 9))];
        violations(period([person("A", "ndt:1")], jobs), &plan(&[&[(0, "ndt")], &[(0, "ndt")]]))
    };
    assert!(both(799.0, 4).is_empty() && both(1700.0, 6).is_empty());
    assert_eq!(both(1.0, 3), ["A is at both J2 and J1 on 3 Mar, in different places"]);
    assert_eq!(both(801.0, 4), ["A has no free day between J1 and J2, and the 801 km take 1"]);
    assert_eq!(both(1700.0, 5), ["A has 1 free day between J1 and J2, and the 1700 km take 2"]);
}

#[test]
fn jobs_at_one_place_run_in_parallel_while_each_day_has_the_hours() {
    let all = |last_of_second| {
        let part = |id, first, last| Job { time_per_day: Some(hours(4)), ..job(id, "ndt:1x1", first, last) };
        let jobs = [part("J1", 1, 9), part("J2", 2, last_of_second), part("J3", 5, 6)];
        violations(period([person("A", "ndt:1")], jobs), &plan(&[&[(0, "ndt")][..]; 3]))
    };
    assert!(all(4).is_empty());
    assert_eq!(all(5), ["A works 12 h on 5 Mar with J3, and a day has 8 h"]);
}

#[test]
fn pins_are_rules() {
    let mut period =
        period([person("A", "ndt:1"), person("B", "ndt:1")], [job("J1", "ndt:1x1", 1, 2), job("J2", "ndt:1x1", 3, 4)]);
    period.jobs[0].pinned = true;
    period.jobs[1].pinned_to = vec![PersonId::new(0)];
    let expected = ["J1 is pinned but is unstaffed", "A is pinned to J2 but is not on it"];
    assert_eq!(violations(period, &plan(&[&[], &[(1, "ndt")]])), expected);
}

#[test]
fn the_nine_terms_add_up_as_their_table_says() {
    let jobs = [at(100.0, job("J1", "ndt:1x1 gas:2x1", 1, 2)), at(400.0, job("J2", "ndt:2x1", 5, 6))];
    let mut period = period([person("A", "ndt:3 gas:2")], jobs);
    period.people[0].cost = 2.5;
    period.jobs[0].weight = 3.0;
    (period.jobs[0].leads, period.jobs[0].backups) = (team(&[(0, "gas")]), team(&[(0, "NDT")]));
    period.jobs[0].last_done_by = vec![PersonId::new(0)];
    period.jobs.iter_mut().for_each(|job| job.done_by = vec![PersonId::new(0)]);
    let review = problem(period).review(&plan(&[&[(0, "ndt"), (0, "gas")], &[(0, "ndt")]]));
    // The distances are 100 and 400 km from home and 300 km between the jobs, out of 400.
    let counts = [4.0, 1.0, 1.0, 1.0, 2.0, 3.0, 2.0, 5.0, 2.0];
    for (term, count) in Term::ALL.into_iter().zip(counts) {
        assert!((review.tally[term] - count).abs() < 1e-9, "{term:?}");
    }
    assert!((review.objective - (400.0 + 10.0 + 5.0 + 4.0 + 4.0 - 3.0 - 4.0 - 5.0 - 2.0)).abs() < 1e-9);
}

#[test]
fn odd_rows_are_named_in_warnings() {
    let mut period =
        period([person("A", "ndt:1"), person("B", "")], [job("J1", "ntd:1x1", 1, 2), job("J2", "ndt:1x1", 1, 2)]);
    (period.jobs[1].site, period.jobs[1].time_per_day) = (None, Some(hours(9)));
    let expected = [
        "J2: no place is given, so no travel is counted",
        "B: no competency is given, so they can be on no job",
        "J2: hours_per_day is above daily_hours, so nobody can do it",
        "ntd: needed, but held by nobody",
    ];
    assert_eq!(problem(period).warnings(), expected);
}

#[test]
fn a_period_out_of_range_is_refused_by_row() {
    let refusal = |spoil: fn(&mut Period)| {
        let mut period = period([person("A", "ndt:1")], [job("J", "ndt:1x1", 1, 2)]);
        spoil(&mut period);
        period.validate().unwrap_err()
    };
    assert_eq!(refusal(|period| period.people[0].cost = f64::NAN), "person A: the cost must be from 0 to 1,000,000");
    assert!(refusal(|period| period.jobs[0].done_by = vec![PersonId::new(1)]).starts_with("job J: it names a person"));
    assert!(refusal(|period| period.jobs[0].needs.clear()).starts_with("job J: it must need"));
    assert!(refusal(|period| period.jobs[0].days = on(1, 4000)).contains("10 years"));
}
