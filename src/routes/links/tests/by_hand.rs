use super::{TaskLinks, after};
use crate::{
    routes::{
        Day, Goal, Plan, Problem, Routes, ShiftId, Slot, Task, TaskId, Technician,
        dispatch::{Advisor, Command, News},
        generate::Recipe,
        search::anneal,
        testing::*,
    },
    solve::{Board, Budget, Cancel, Choice, Control},
    time::Seconds,
};

fn two_people(tasks: impl IntoIterator<Item = Task>) -> Day {
    day([worker("Ana"), worker("Bo")], tasks)
}

fn with(task: Task, change: impl FnOnce(&mut TaskLinks)) -> Task {
    let mut task = task;
    change(&mut task.links);
    task
}

fn crew(task: Task) -> Task {
    with(task, |links| links.crew = 2)
}

fn starts(problem: &Problem, plan: &Plan) -> Vec<String> {
    problem.review(plan).routes.iter().flat_map(|route| &route.stops).map(|stop| stop.start.to_string()).collect()
}

fn broken(problem: &Problem, plan: &Plan) -> Vec<String> {
    problem.violations(&problem.review(plan).violations)
}

fn error(mut day: Day) -> String {
    day.lay_out(&mut Plan::default());
    day.validate().unwrap_err()
}

#[test]
fn a_crew_waits_for_its_last_member_and_counts_once() {
    let problem = problem(two_people([crew(job("T1", 30)), job("T2", 60)]));
    let routes = plan(&[&[0], &[2, 1]]);
    assert_eq!(starts(&problem, &routes), ["09:00", "08:00", "09:00"]);
    let totals = problem.review(&routes).totals;
    assert_eq!((totals.served, totals.priority), (2, 2));
    assert_eq!(broken(&problem, &plan(&[&[0], &[]])), ["T1 needs a crew of 2, and has too few"]);
}

#[test]
fn a_longest_gap_makes_the_earlier_task_wait_and_says_by_how_much_it_is_missed() {
    let second = Task {
        windows: vec![span("13:00-14:00")],
        ..with(after(0, job("T2", 30)), |it| it.max_gap = Some(Seconds(3600)))
    };
    let routes = plan(&[&[0], &[1]]);
    assert_eq!(starts(&problem(two_people([job("T1", 30), second.clone()])), &routes), ["11:30", "13:00"]);
    let early = Task { windows: vec![span("8:00-10:00")], ..job("T1", 30) };
    assert_eq!(
        broken(&problem(two_people([early, second])), &routes),
        ["T2 starts 2 h too late: at most 1 h after T1 ends"]
    );
}

#[test]
fn crews_that_wait_on_each_other_are_named() {
    let problem = problem(two_people([crew(job("T1", 30)), crew(job("T2", 30))]));
    let words = broken(&problem, &plan(&[&[0, 2], &[3, 1]]));
    assert!(matches!(&words[..], [only] if only.ends_with("waits for each other at different tasks")), "{words:?}");
}

#[test]
fn links_that_no_plan_can_keep_are_errors_that_name_the_tasks() {
    let gap = |earlier, id, least, most: Option<i32>| {
        with(after(earlier, job(id, 10)), |it| {
            (it.min_gap, it.max_gap) = (Seconds::from_minutes(least), most.map(Seconds::from_minutes));
        })
    };
    let circle = two_people([gap(2, "A", 0, None), gap(0, "B", 0, None), gap(1, "C", 0, None), gap(2, "D", 0, None)]);
    assert_eq!(error(circle), "task A: A, B and C come after each other in a circle");
    assert_eq!(error(two_people([gap(7, "A", 0, None)])), "task A: it comes after a task that the plan lacks");
    assert_eq!(
        error(two_people([job("A", 10), gap(0, "B", 60, Some(30))])),
        "task B: its min_gap is above its max_gap"
    );
    let last = with(gap(0, "C", 0, Some(30)), |it| it.after.push(TaskId::new(1)));
    assert_eq!(
        error(two_people([job("A", 10), gap(0, "B", 60, None), last])),
        "task A: A, B and C have gaps that contradict each other"
    );
}

#[test]
fn a_chain_of_ten_thousand_links_is_checked_in_either_direction() {
    let link = |number: usize| {
        let task = Task { duration: Seconds(1), ..job(&format!("T{number}"), 0) };
        if number == 0 { task } else { with(after(number - 1, task), |it| it.max_gap = Some(Seconds(1))) }
    };
    let mut tasks: Vec<_> = (0..=10_000).map(link).collect();
    tasks[10_000].windows = vec![span("16:00-17:00")];
    let problem = problem(two_people(tasks));
    let mut routes = Plan { routes: [0, 1].map(|first| (first..=10_000).step_by(2).map(TaskId::new).collect()).into() };
    let review = problem.review(&routes);
    assert_eq!((review.routes[0].stops[0].start, review.violations), (clock("16:00") - Seconds(20_000), vec![]));
    routes.routes[1].reverse();
    assert!(!problem.review(&routes).violations.is_empty());
}

#[test]
fn deleting_a_task_mends_the_chain_and_says_so() {
    let problem = problem(two_people([job("T1", 10), after(0, job("T2", 10)), crew(after(1, job("T3", 10)))]));
    let outcome = problem.carry_out(&plan(&[&[0, 1, 2], &[3]]), &Command::DeleteTasks(vec![TaskId::new(1)]));
    assert_eq!(outcome.remark.unwrap(), "T3 now comes after T1, in place of T2");
    assert_eq!((&outcome.day.tasks[1].links.after, outcome.plan), (&vec![TaskId::new(0)], plan(&[&[0, 1], &[2]])));
}

#[test]
fn the_second_of_a_pair_follows_suit_when_the_first_is_late_cancelled_or_done() {
    let second = with(after(0, job("T2", 30)), |it| it.min_gap = Seconds(3600));
    let (routes, first) = (plan(&[&[0], &[1]]), TaskId::new(0));
    let begun = problem(problem(two_people([job("T1", 60), second])).day_at(&routes, Some(clock("8:20"))));
    let told = |news| {
        let (day, routes) = begun.after(&routes, news);
        (problem(day), routes)
    };
    let (late, routes) = told(News::RunningLate(first, Seconds(1800)));
    assert_eq!((starts(&late, &routes), broken(&late, &routes)), (vec!["08:00".into(), "10:30".into()], vec![]));
    let (done, routes) = told(News::Done(first));
    assert_eq!(starts(&done, &routes), ["08:00", "09:20"]);
    let (cancelled, routes) = told(News::Cancelled(first));
    assert_eq!(cancelled.reasons(&routes)[0].words, "It comes after T1, which is cancelled");
}

#[test]
fn a_member_who_is_on_the_way_waits_for_one_who_runs_late() {
    let tasks = [crew(Task { place: at(60.0, 0.0), ..job("T1", 30) }), Task { place: at(50.0, 0.0), ..job("T2", 30) }];
    let routes = plan(&[&[0], &[2, 1]]);
    let begun = problem(problem(two_people(tasks)).day_at(&routes, Some(clock("9:00"))));
    let (day, routes) = begun.after(&routes, News::RunningLate(TaskId::new(2), Seconds(1800)));
    let late = problem(day);
    assert_eq!(
        (starts(&late, &routes), broken(&late, &routes)),
        (vec!["10:00".into(), "08:50".into(), "10:00".into()], vec![])
    );
}

#[test]
fn a_crew_s_reason_says_who_is_free_and_its_slot_brings_the_colleague() {
    let people = ["Ana", "Bo"].map(|id| Technician { skills: vec![skill("gas", 1)], ..worker(id) });
    let problem =
        problem(day(people, [crew(Task { skills: vec![skill("gas", 1)], ..job("T1", 120) }), job("T2", 500)]));
    assert_eq!(problem.reasons(&plan(&[&[], &[2]]))[0].words, "Needs two with gas at once; only Ana is free");
    let (mut day, mut routes) = (Day::clone(&problem.day), plan(&[&[], &[]]));
    let slot = Advisor::new(&problem, &routes).best_slots(TaskId::new(0)).remove(0);
    assert_eq!(slot.price(&day), ["With Bo"]);
    slot.apply(&mut day, &mut routes);
    assert_eq!(routes, plan(&[&[0], &[1]]));
}

#[test]
fn a_load_goes_with_its_delivery_and_takes_room_only_between_the_two() {
    let carried = |earlier, id| with(after(earlier, job(id, 10)), |it| it.carries = [("", 2.0)].into_iter().collect());
    let mut day = two_people([job("P1", 10), carried(0, "D1"), job("P2", 10), carried(2, "D2")]);
    day.technicians[0].capacity = [("", 3.0)].into_iter().collect();
    let (problem, routes) = (problem(day), plan(&[&[0, 1, 2, 3], &[]]));
    assert_eq!(problem.loads(&problem.review(&routes).routes[0])[0].on_board, [0.0, 2.0, 0.0, 2.0, 0.0]);
    assert_eq!(broken(&problem, &plan(&[&[0, 2, 1, 3], &[]])), ["Ana's van is 1 over its capacity of 3"]);
    let (mut moved, slot) = (routes.clone(), Some(Slot { shift: ShiftId::new(1), index: 0 }));
    problem.preview(&routes, TaskId::new(3), slot).companions.place(&mut moved, TaskId::new(3), slot);
    assert_eq!(moved, plan(&[&[0, 1], &[2, 3]]));
}

#[test]
fn a_plan_cut_into_regions_keeps_its_links_and_a_bound_stays_above_it() {
    let mut day = Recipe { lunch: true, all_day: 0.6, ..Recipe::new(90, 22, 3) }.day();
    for first in (0..60).step_by(4) {
        day.tasks[first].links.crew = 2;
        day.tasks[first + 2].links =
            TaskLinks { after: vec![TaskId::new(first + 1)], max_gap: Some(Seconds(7200)), ..TaskLinks::default() };
    }
    day.settings.goal = Goal::Practical;
    let problem = problem(day);
    let budget = Budget { threads: 2, ..Budget::of_iterations(1200, 1) };
    let review = problem.review(&anneal(&problem, None, &Control::new(budget, Cancel::default())).0);
    assert_eq!(review.violations, []);
    assert!(
        problem.day.task_ids().filter(|&task| problem.links.is_timed(task) && review.slots[task].is_some()).count()
            > 20
    );
    let control = control(2);
    Routes::bound(&problem, &Choice::new(&Routes::BOUNDS[0]), None, &control).unwrap();
    assert!(control.bound().unwrap().objective >= problem.objective(&review.totals));
    let refusal = Routes::solve(&problem, &Choice::named(Routes::METHODS, "stt").unwrap(), None, &control).unwrap_err();
    assert_eq!(refusal.to_string(), "stt cannot honour after, crew; use auto");
}
