use super::*;
use crate::routes::{
    Break, Day, Task, Technician,
    dispatch::{Advisor, Obstacle},
};

fn reason(day: Day, routes: &[&[usize]]) -> String {
    problem(day).reasons(&plan(routes)).remove(0).words
}

fn within(window: &str, task: Task) -> Task {
    Task { windows: vec![span(window)], ..task }
}

#[test]
fn a_missing_skill_is_named() {
    let crew =
        || [("Ana", "gas"), ("Bo", "ladder")].map(|(id, has)| Technician { skills: vec![skill(has, 1)], ..worker(id) });
    let needing = |skills| reason(day(crew(), [Task { skills, ..job("T1", 30) }]), &[&[], &[]]);
    assert_eq!(needing(vec![skill("gas", 1), skill("fibre", 1)]), "Nobody has the skill fibre");
    assert_eq!(needing(vec![skill("Gas", 3)]), "Nobody has Gas at level 3; the highest is level 1");
    assert_eq!(needing(vec![skill("gas", 1), skill("ladder", 1)]), "No one technician has gas and ladder together");
}

#[test]
fn each_kind_of_bad_timing_has_its_own_reason() {
    let alone = |task| reason(day([worker("Ana")], [task]), &[&[]]);
    assert_eq!(
        alone(within("18:00-20:00", job("T1", 30))),
        "No shift of anyone meets its window, 18:00–20:00, for long enough"
    );
    assert_eq!(alone(within("9:00-9:20", job("T1", 30))), "Its window is too short for 30 min of work");
    assert_eq!(
        alone(Task { place: at(260.0, 0.0), ..job("T1", 30) }),
        "Too far for anyone to reach and return in time"
    );
    assert_eq!(alone(job("T1", 30)), "Not placed yet: Ana could start it at 08:00");
    let resting =
        Technician { breaks: vec![Break { length: minutes(30), window: span("12:00-12:30") }], ..worker("Ana") };
    assert_eq!(
        reason(day([resting], [within("11:45-12:45", job("T1", 30))]), &[&[]]),
        "A break is in the way for anyone in reach"
    );
    assert_eq!(reason(day([], [job("T1", 30)]), &[]), "The day has no technicians");
    let mut noon = day([worker("Ana")], [within("9:00-11:00", job("T1", 30))]);
    noon.settings.now = Some(clock("12:00"));
    assert_eq!(reason(noon, &[&[]]), "Too late: it had to start by 10:30, and it is 12:00");
}

#[test]
fn a_full_day_says_who_is_full_and_by_how_much() {
    let crew = [worker("Ana"), Technician { shift: span("6:00-6:30"), ..worker("Bo") }];
    let (problem, plan) = (problem(day(crew, [job("T1", 500), job("T2", 60)])), plan(&[&[0], &[]]));
    assert_eq!(problem.reasons(&plan)[0].words, "Only Ana could do it, and is full");
    let words: Vec<_> =
        Advisor::new(&problem, &plan).obstacles(SECOND).into_iter().map(|(_, _, words)| words).collect();
    assert_eq!(
        words,
        [
            "Is full: at best, Ana would finish 20 min after the shift ends at 17:00",
            "Works 06:00–06:30, which does not hold it"
        ]
    );
}

#[test]
fn obstacles_agree_with_timing_every_insertion() {
    let mut seen = std::collections::HashSet::new();
    for seed in 0..400 {
        let (problem, mut plan) = filled_day(seed, 8);
        plan.place(FIRST, None);
        let advisor = Advisor::new(&problem, &plan);
        for reason in problem.reasons(&plan) {
            for by in problem.day.shift_ids() {
                let route = &plan.routes[by];
                let keeps_rules = |route: &[TaskId]| problem.schedule(by, route).violations.is_empty();
                let fits =
                    (0..=route.len()).any(|at| keeps_rules(&[&route[..at], &[reason.task], &route[at..]].concat()));
                let obstacle = advisor.obstacle(reason.task, by);
                assert_eq!(matches!(obstacle, Obstacle::Fits(_)), fits, "seed {seed}");
                assert!(!fits || matches!(reason.obstacle, Some(Obstacle::Fits(_))), "seed {seed}");
                if obstacle < Obstacle::Locked || obstacle == Obstacle::Full {
                    assert_eq!(keeps_rules(&[reason.task]), obstacle == Obstacle::Full, "seed {seed}: {obstacle:?}");
                }
                seen.insert(std::mem::discriminant(&obstacle));
            }
        }
    }
    assert!(seen.len() >= 10, "{seen:?}");
}

fn conflicts(day: Day) -> Vec<String> {
    problem(day).pin_conflicts().into_iter().map(|conflict| conflict.words).collect()
}

#[test]
fn pins_that_contradict_are_named_and_innocent_ones_are_not() {
    let pinned = |id, length| Task { pinned_to: Some(person(ANA)), ..job(id, length) };
    let tasks = [pinned("T1", 200), pinned("T2", 5), pinned("T3", 200), pinned("T4", 200)];
    assert_eq!(
        conflicts(day([worker("Ana")], tasks)),
        ["The pins on T1, T3 and T4 contradict: Ana cannot do them all"]
    );

    let at_nine = |id| Task { pinned_start: Some(clock("9:00")), ..job(id, 30) };
    assert_eq!(
        conflicts(day([worker("Ana"), worker("Bo")], ["T1", "T2", "T3"].map(at_nine))),
        ["The pins on T1, T2 and T3 contradict: all are under way at 09:00, with only 2 able"]
    );

    let needs_gas = Task { skills: vec![skill("gas", 1)], ..pinned("T1", 5) };
    assert_eq!(
        conflicts(day([worker("Ana")], [needs_gas])),
        ["The pin on T1 cannot be kept. Pinned to Ana, who lacks gas"]
    );

    let locked = Technician { locked: Some(vec![FIRST]), ..worker("Bo") };
    assert_eq!(
        conflicts(day([worker("Ana"), locked], [pinned("T1", 5)])),
        ["T1 is on the locked route of Bo, but is pinned to Ana"]
    );
}

#[test]
fn on_straight_lines_pins_to_technicians_conflict_exactly_when_no_plan_keeps_them() {
    let mut found = 0;
    for seed in 0..200 {
        let mut day = Day { matrix: None, ..tiny_day(seed, 4) };
        let technicians = day.technicians.len();
        for (index, task) in day.tasks.iter_mut().enumerate() {
            task.pinned_to = Some(TechId::new(index / 3 % technicians));
        }
        let problem = problem(day);
        let can_be_kept = brute_force(&problem).pinned == problem.jobs.len() as i64;
        let mut conflicts = problem.pin_conflicts();
        conflicts.retain(|conflict| !(can_be_kept && conflict.words.contains("direct way. A break")));
        assert_eq!(conflicts.is_empty(), can_be_kept, "seed {seed}: {conflicts:?}");
        found += usize::from(!can_be_kept);
    }
    assert!((20..190).contains(&found), "{found}");
}

#[test]
fn a_driving_limit_is_named_in_the_reason_the_preview_and_the_way_to_fit() {
    let mut ana = worker("Ana");
    ana.quantities.set(&crate::routes::rules::MAX_TRAVEL, Some(3600.0));
    let tasks = [("T1", 20.0), ("T2", -15.0), ("T3", 40.0)].map(|(id, x)| Task { place: at(x, 0.0), ..job(id, 10) });
    let (problem, plan) = (problem(day([ana], tasks)), plan(&[&[0]]));
    let words: Vec<_> = problem.reasons(&plan).into_iter().map(|reason| reason.words).collect();
    let expected = [
        "Only Ana could do it, and is at their driving limit",
        "By itself it passes the driving limit of anyone in reach",
    ];
    assert_eq!(words, expected);
    let preview = problem.preview(&plan, SECOND, Some(crate::routes::Slot { shift: ANA, index: 1 }));
    let words = preview.violations[0].describe(&problem, crate::routes::Phrasing::Would);
    assert_eq!(words, "Ana would drive 10 min more than the limit of 1 h");
    let remedies = Advisor::new(&problem, &plan).remedies(SECOND);
    assert_eq!(remedies[0].price(&problem.day), ["Raise Ana's driving limit by 10 min"]);
}
