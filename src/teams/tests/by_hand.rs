//! Moves, candidates and explanations.

use crate::{
    solve::Phrasing,
    teams::{CompetencyId, Job, JobId, MoveEvaluator, Period, PersonId, Plan, Preview, testing::*},
};

const J1: JobId = JobId::new(0);
const J2: JobId = JobId::new(1);
const A: PersonId = PersonId::new(0);
const B: PersonId = PersonId::new(1);
const C: PersonId = PersonId::new(2);

fn with_evaluator<T>(period: Period, plan: &Plan, ask: impl FnOnce(MoveEvaluator<'_>) -> T) -> T {
    let problem = problem(period);
    ask(MoveEvaluator { problem: &problem, plan, review: &problem.review(plan) })
}

fn refusals(evaluator: MoveEvaluator<'_>, preview: &Preview) -> Vec<String> {
    preview.violations.iter().map(|violation| violation.describe(evaluator.problem, Phrasing::Would)).collect()
}

#[test]
fn a_preview_agrees_with_a_full_review_of_the_move() {
    let (mut clean, mut refused) = (0, 0);
    for seed in 0..25 {
        let problem = random_problem(seed, 6, 6);
        let before = solved(&problem, "auto", 20, None);
        let review = problem.review(&before);
        let evaluator = MoveEvaluator { problem: &problem, plan: &before, review: &review };
        for job in problem.period.job_ids().filter(|_| review.violations.is_empty()) {
            for preview in
                problem.period.person_ids().map(|person| evaluator.assign(job, person)).chain([evaluator.unstaff(job)])
            {
                let (mut period, mut plan) = ((*problem.period).clone(), before.clone());
                period.make(&mut plan, preview.change);
                let after = crate::teams::testing::problem(period).review(&plan);
                assert!((after.objective - review.objective - preview.gain).abs() < 1e-6, "seed {seed}");
                assert_eq!(after.violations.is_empty(), preview.violations.is_empty(), "seed {seed}");
                *if after.violations.is_empty() { &mut clean } else { &mut refused } += 1;
            }
        }
    }
    assert!(clean > 100 && refused > 100, "{clean} and {refused}");
}

#[test]
fn a_person_put_on_an_unstaffed_job_is_given_the_best_free_colleagues() {
    let people = [person("A", "ndt:1"), person("B", "ndt:3"), person("C", "ndt:2")];
    with_evaluator(period(people, [job("J1", "ndt:1x2", 1, 2)]), &plan(&[&[]]), |evaluator| {
        let preview = evaluator.assign(J1, B);
        assert_eq!((preview.change.team, preview.gain), (team(&[(0, "ndt"), (1, "ndt")]), 96.0));
    });
}

#[test]
fn a_handover_deals_the_roles_again_where_that_makes_it_fit() {
    let people = [person("A", "ndt:1"), person("B", "ndt:1 gas:1"), person("C", "gas:1")];
    with_evaluator(
        period(people, [job("J1", "ndt:1x1 gas:1x1", 1, 2)]),
        &plan(&[&[(0, "ndt"), (1, "gas")]]),
        |evaluator| {
            let preview = evaluator.hand_over(J1, A, C);
            assert_eq!((preview.change.team, preview.violations), (team(&[(1, "ndt"), (2, "gas")]), vec![]));
        },
    );
}

#[test]
fn candidates_for_a_seat_are_ranked_with_the_busy_last_and_told_why() {
    let people =
        [person("A", "ndt:2"), person("B", "ndt:1"), person("C", "ndt:4"), person("D", "gas:1"), person("E", "ndt:3")];
    let jobs = [job("J1", "ndt:1x1", 1, 4), Job { site: Some(east(50.0)), ..job("J2", "ndt:1x1", 4, 5) }];
    with_evaluator(period(people, jobs), &plan(&[&[(0, "ndt")], &[(1, "ndt")]]), |evaluator| {
        let candidates = evaluator.candidates(J1, A);
        let order: Vec<_> = candidates.iter().map(|(person, _)| person.index()).collect();
        assert_eq!(order, [4, 2, 1]);
        assert_eq!(
            refusals(evaluator, &candidates[2].1),
            ["B would be at both J1 and J2 on 4 Mar, in different places"]
        );
    });
}

#[test]
fn a_pin_follows_a_handover_but_holds_against_unstaffing() {
    let mut period = period([person("A", "ndt:1"), person("B", "ndt:1")], [job("J1", "ndt:1x1", 1, 2)]);
    period.jobs[0].pinned_to = vec![A];
    let mut staffed = plan(&[&[(0, "ndt")]]);
    let handover = with_evaluator(period.clone(), &staffed, |evaluator| {
        assert_eq!(refusals(evaluator, &evaluator.unstaff(J1)), ["A is pinned to J1 but would not be on it"]);
        evaluator.hand_over(J1, A, B)
    });
    assert_eq!(handover.violations, []);
    period.make(&mut staffed, handover.change);
    assert_eq!(period.jobs[0].pinned_to, [B]);
}

#[test]
fn an_unstaffed_job_names_the_competency_and_the_days_that_are_short() {
    let reason = |needs, max_team| {
        let mut people = [person("A", "ndt:2"), person("B", "ndt:2"), person("C", "gas:1")];
        people[1].unavailable = vec![on(8, 8)];
        let jobs = [job("J1", "ndt:1x1", 1, 4), Job { max_team, ..job("J2", needs, 3, 9) }];
        with_evaluator(period(people, jobs), &plan(&[&[(0, "ndt")], &[]]), |evaluator| evaluator.reason(J2))
    };
    assert_eq!(reason("ndt:2x2", None), "short of ndt at level 2 on 3–4 Mar, 8 Mar: needs 2, none free");
    assert_eq!(reason("ndt:1x1", None), "short of ndt for the whole of 3–9 Mar: needs 1, none free");
    assert_eq!(reason("ndt:3x1 gas:1x2", None), "nobody has ndt at level 3; needs 2 for gas, and only 1 has it");
    assert_eq!(reason("ndt:1x2", Some(1)), "needs 2 for ndt, and its team is limited to 1");
    assert_eq!(reason("gas:1x1", None), "a team is free for it");
}

#[test]
fn the_smallest_shift_allows_for_travel_and_never_starts_before_the_period() {
    let shift = |first, needs| {
        let jobs = [
            job("J1", "ndt:1x1", 5, 10),
            Job { site: Some(east(900.0)), ..job("J2", needs, first, first + 1) },
            job("J3", "gas:1x1", 2, 2),
        ];
        let found =
            with_evaluator(period([person("A", "ndt:1")], jobs), &plan(&[&[(0, "ndt")], &[], &[]]), |evaluator| {
                evaluator.smallest_shift(J2)
            });
        found.map(|shift| shift.describe())
    };
    assert_eq!(shift(9, "ndt:1x1").unwrap(), "3 days later");
    assert_eq!(shift(3, "ndt:1x1").unwrap(), "1 day earlier");
    assert_eq!(shift(3, "ndt:2x1"), None);
}

#[test]
fn no_smaller_shift_than_the_one_offered_has_a_team() {
    let mut offered = 0;
    for seed in 0..15 {
        let base = random_problem(seed, 4, 6);
        let staffed = solved(&base, "auto", 20, None);
        let review = base.review(&staffed);
        for &job in &review.unstaffed {
            let Some(shift) = (MoveEvaluator { problem: &base, plan: &staffed, review: &review }).smallest_shift(job)
            else {
                continue;
            };
            let works = |by: i32, team: Option<&Vec<_>>| {
                let mut period = (*base.period).clone();
                period.jobs[job].days = period.jobs[job].days.shifted(by);
                let is_allowed = period.jobs[job].days.first >= base.period.days().unwrap().first;
                let moved = problem(period);
                let fits = |team: &Vec<_>| {
                    moved.review_team(job, team, |person| &review.diaries[person]).violations.is_empty()
                };
                is_allowed && team.map_or_else(|| every_team(&moved, job).iter().any(fits), fits)
            };
            assert!(works(shift.by, Some(&shift.team)), "seed {seed}");
            assert!((1..shift.by.abs()).all(|size| !works(size, None) && !works(-size, None)), "seed {seed}");
            offered += 1;
        }
    }
    assert!(offered > 10, "{offered}");
}

#[test]
fn demand_counts_parts_of_days_and_supply_leaves_out_the_absent() {
    let mut people = [person("A", "ndt:1"), person("B", "ndt:2")];
    people[1].unavailable = vec![on(2, 30)];
    let jobs = [job("J1", "ndt:1x1", 1, 1), Job { time_per_day: Some(hours(2)), ..job("J2", "ndt:2x2", 1, 2) }];
    with_evaluator(period(people, jobs), &plan(&[&[(0, "ndt")], &[]]), |evaluator| {
        let rows = |level| -> Vec<_> {
            let balances = evaluator.balances(CompetencyId::new(0), level);
            balances.iter().map(|day| (day.staffed, day.unstaffed, day.holders, day.idle)).collect()
        };
        assert_eq!(rows(1), [(1.0, 0.5, 2, 1), (0.0, 0.5, 1, 1)]);
        assert_eq!(rows(2), [(0.0, 0.5, 1, 1), (0.0, 0.5, 0, 0)]);
    });
}
