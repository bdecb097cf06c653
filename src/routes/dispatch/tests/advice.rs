use super::*;
use crate::routes::{
    Day, Task, Technician,
    dispatch::{Advisor, Suggestion},
};

fn remedies(day: Day, routes: &[&[usize]]) -> Vec<String> {
    let (problem, plan) = (problem(day), plan(routes));
    let remedies = Advisor::new(&problem, &plan).remedies(FIRST);
    remedies.iter().map(|remedy| remedy.price(&problem.day).join("; ")).collect()
}

#[test]
fn the_least_time_of_each_kind_is_offered() {
    let task = Task { windows: vec![span("8:00-9:00")], place: at(50.0, 0.0), ..job("T1", 30) };
    assert_eq!(
        remedies(day([worker("Ana")], [task]), &[&[]]),
        ["Widen the window by 20 min, to 09:20", "Ana starts 20 min earlier"]
    );
    let task = Task { windows: vec![span("16:50-17:10")], ..job("T1", 30) };
    assert_eq!(remedies(day([worker("Ana")], [task]), &[&[]]), ["Open the window 20 min earlier, at 16:30"]);
}

#[test]
fn a_full_day_can_move_give_time_or_drop_the_least_priority() {
    let gas = || vec![skill("gas", 1)];
    let crew =
        [Technician { skills: gas(), ..worker("Ana") }, Technician { shift: span("8:00-10:00"), ..worker("Bo") }];
    let ranked = |id, length, priority| Task { priority, ..job(id, length) };
    let tasks = [Task { skills: gas(), ..job("T1", 60) }, ranked("T9", 100, 5), ranked("T31", 395, 2)];
    assert_eq!(
        remedies(day(crew, tasks), &[&[1, 2], &[]]),
        ["Move T9 to Bo", "Ana stays 15 min longer", "Ana starts 15 min earlier", "Drop T31, priority 2"]
    );
}

#[test]
fn two_rules_are_eased_together_where_neither_is_enough() {
    let task = Task { windows: vec![span("8:30-8:50")], place: at(20.0, 0.0), ..job("T1", 30) };
    let crew = [Technician { shift: span("8:00-9:00"), ..worker("Ana") }];
    let both = "Widen the window by 10 min, to 09:00; Ana stays 20 min longer";
    assert_eq!(remedies(day(crew, [task]), &[&[]]), [both]);
}

#[test]
fn a_lock_or_a_limit_in_the_way_can_be_lifted() {
    let crew =
        [Technician { locked: Some(Vec::new()), ..worker("Ana") }, Technician { max_tasks: Some(0), ..worker("Bo") }];
    assert_eq!(
        remedies(day(crew, [job("T1", 30)]), &[&[], &[]]),
        ["Raise Bo's task limit by one", "Unlock Ana's route"]
    );
}

#[test]
fn best_slots_come_cheapest_first_and_leave_out_the_present_one() {
    let crew = [("Ana", 0.0), ("Bo", 30.0), ("Cy", 10.0)].map(|(id, x)| Technician { base: at(x, 0.0), ..worker(id) });
    let (problem, plan) = (problem(day(crew, [job("T1", 30)])), plan(&[&[0], &[], &[]]));
    let slots = Advisor::without(&problem, &plan, FIRST).best_slots(FIRST);
    let found: Vec<_> = slots.iter().map(|slot| (slot.shift().index(), slot.start, slot.extra_travel)).collect();
    assert_eq!(found, [(2, clock("8:10"), minutes(20)), (1, clock("8:30"), minutes(60))]);
}

fn assert_does_what_it_says(before: &Problem, plan: &Plan, suggestion: &Suggestion, seed: u64) {
    let (mut day, mut changed) = (Day::clone(&before.day), plan.clone());
    suggestion.apply(&mut day, &mut changed);
    let (old, new) = (before.review(plan), problem(day).review(&changed));
    let context = format!("seed {seed}: {suggestion:?}");
    assert!(new.violations.iter().all(|violation| violation.is_among(&old.violations)), "{context}");
    let slot = new.slots[suggestion.task].unwrap();
    assert_eq!(slot.shift, suggestion.shift(), "{context}");
    assert_eq!(new.routes[slot.shift].stops[slot.index].start, suggestion.start, "{context}");
    assert_eq!(new.totals.travel - old.totals.travel, i64::from(suggestion.extra_travel.0), "{context}");
    assert!(suggestion.routes.iter().all(|route| route.stops == new.routes[route.shift].stops), "{context}");
    let delays = before.day.task_ids().filter(|&task| task != suggestion.task).filter_map(|task| {
        let [was, is] = [&old, &new].map(|review| {
            review.slots[task].map(|slot| (slot.shift, review.routes[slot.shift].stops[slot.index].start))
        });
        was.zip(is).filter(|(was, is)| was.0 == is.0).map(|(was, is)| is.1 - was.1).filter(|&by| by >= minutes(1))
    });
    assert_eq!(delays.sum::<Seconds>(), suggestion.delays.iter().copied().sum(), "{context}");
    let moved = suggestion.steps.moved.map(|(task, _)| task);
    for task in before.day.task_ids().filter(|&task| task != suggestion.task) {
        let [was, is] = [&old, &new].map(|review| review.slots[task].map(|slot| slot.shift));
        let said = suggestion.steps.moved.filter(|_| moved == Some(task)).map(|(_, slot)| slot.shift).or(was);
        assert_eq!(is, said.filter(|_| !suggestion.steps.dropped.contains(&task)), "{context}");
    }
}

#[test]
fn every_suggestion_applied_does_what_it_said() {
    let (mut conceded, mut moved, mut dropped) = (0, 0, 0);
    for seed in 0..150 {
        let (mut problem, plan) = filled_day(seed, 9);
        if seed % 3 == 0 {
            problem = super::problem(problem.day_at(&plan, Some(clock("9:30"))));
        }
        for task in problem.day.task_ids() {
            let advisor = Advisor::without(&problem, &plan, task);
            let remedies = if plan.slot_of(task).is_none() { advisor.remedies(task) } else { Vec::new() };
            for suggestion in advisor.best_slots(task).iter().chain(&remedies) {
                assert_does_what_it_says(&problem, &plan, suggestion, seed);
                conceded += suggestion.steps.relaxations.len();
                moved += usize::from(suggestion.steps.moved.is_some());
                dropped += suggestion.steps.dropped.len();
            }
        }
    }
    assert!(conceded > 100 && moved > 50 && dropped > 30, "{conceded} conceded, {moved} moved, {dropped} dropped");
}

#[test]
fn a_skill_that_nobody_has_can_be_waived_along_with_what_else_it_takes() {
    let tasks = || [Task { skills: vec![skill("lifts", 1)], ..job("T1", 60) }, job("T2", 500)];
    assert_eq!(remedies(day([worker("Ana")], tasks()), &[&[]]), ["Do without lifts"]);
    assert_eq!(
        remedies(day([worker("Ana")], tasks()), &[&[1]]),
        ["Do without lifts; Ana stays 20 min longer", "Do without lifts; Ana starts 20 min earlier"]
    );
}

#[test]
fn a_slot_delays_nobody_where_that_costs_nothing_and_otherwise_says_so() {
    let knock_on = |window| {
        let task = Task { windows: vec![span(window)], ..job("T1", 30) };
        let (problem, plan) = (problem(day([worker("Ana")], [task, job("T2", 60), job("T3", 60)])), plan(&[&[1, 2]]));
        Advisor::new(&problem, &plan).best_slots(FIRST)[0].knock_on()
    };
    assert_eq!(knock_on("13:00-15:00"), None);
    assert_eq!(knock_on("8:00-9:00").unwrap(), "Delays 2 stops by up to 30 min");
}
