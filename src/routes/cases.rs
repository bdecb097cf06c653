//! Small days that planners are known to get wrong, put to every method.

use super::{
    Break, Day, Goal, Need, Plan, PriorityRule, Problem, Quantity, Review, Routes, Task, TaskId, TechId, Technician,
    WindowRule, rules, testing::*,
};
use crate::{
    solve::{Board, Budget, Cancel, Choice, Control, Method, SolveError},
    time::Seconds,
};

fn run(problem: &Problem, method: &'static Method, from: Option<&Plan>) -> Result<Plan, SolveError> {
    let iterations = match method.name {
        name if name.starts_with("brkga") => 3,
        "ils" => 50,
        _ => 2000,
    };
    let control = Control::new(Budget::of_iterations(iterations, 1), Cancel::default());
    Routes::solve(problem, &Choice::new(method), from, &control)
}

/// The valid plan of each method that takes this day.
fn reviews(day: Day) -> impl Iterator<Item = (&'static str, Review)> {
    let problem = problem(day);
    Routes::METHODS.iter().filter_map(move |method| {
        let plan = match run(&problem, method, None) {
            Err(SolveError::Unsupported(_)) => return None,
            result => result.unwrap(),
        };
        let review = problem.review(&plan);
        assert_eq!(review.violations, [], "{}", method.name);
        Some((method.name, review))
    })
}

fn within(window: &str, task: Task) -> Task {
    Task { windows: vec![span(window)], ..task }
}

fn lunching(minutes: i32, window: &str) -> Technician {
    Technician { breaks: vec![Break { length: Seconds::from_minutes(minutes), window: span(window) }], ..worker("A") }
}

#[test]
fn a_task_needing_a_skill_that_nobody_has_is_unassigned() {
    for (name, review) in reviews(day([worker("A")], [Task { skills: vec![skill("gas", 1)], ..job("T1", 10) }])) {
        assert_eq!(review.unassigned, [TaskId::new(0)], "{name}");
    }
}

#[test]
fn one_task_of_priority_two_beats_five_of_none() {
    let small = (1..=5).map(|number| Task { priority: 0, ..job(&format!("T{number}"), 100) });
    for (name, review) in reviews(day([worker("A")], small.chain([Task { priority: 2, ..job("T6", 500) }]))) {
        assert_eq!((review.totals.priority, review.totals.served), (2, 1), "{name}");
    }
}

#[test]
fn a_task_of_no_priority_is_served_when_that_costs_no_priority() {
    for goal in [Goal::FreeTime, Goal::Travel, Goal::Balance] {
        let mut day = day([worker("A")], [job("T1", 60), Task { priority: 0, place: at(40.0, 0.0), ..job("T2", 60) }]);
        day.settings.goal = goal;
        for (name, review) in reviews(day) {
            assert_eq!(review.totals.served, 2, "{name}, {goal:?}");
        }
    }
}

#[test]
fn the_specialist_is_saved_for_the_task_that_needs_the_skill() {
    let specialist = Technician { skills: vec![skill("gas", 1)], ..worker("A") };
    let tasks = [job("T1", 400), Task { skills: vec![skill("gas", 1)], ..job("T2", 400) }];
    // Xu and Chiu's pass does not look at skills, which is what the later study set out to mend.
    for (name, review) in reviews(day([specialist, worker("B")], tasks)).filter(|(name, _)| *name != "xc") {
        assert_eq!(review.totals.served, 2, "{name}");
    }
}

#[test]
fn arriving_a_minute_before_the_window_closes_is_in_time_only_to_start() {
    for (rule, served) in [(WindowRule::Finish, 0), (WindowRule::Start, 1)] {
        let mut day = day([worker("A")], [within("8:00-10:00", Task { place: at(119.0, 0.0), ..job("T1", 10) })]);
        day.settings.window_rule = rule;
        for (name, review) in reviews(day) {
            assert_eq!(review.totals.served, served, "{name}, {rule:?}");
        }
    }
}

#[test]
fn someone_leaves_just_in_time_for_the_first_window() {
    for (name, review) in reviews(day([worker("A")], [within("10:00-12:00", job("T1", 60))])) {
        let stop = review.routes[0].stops[0];
        assert_eq!([stop.arrival, stop.start, stop.end], ["10:00", "10:00", "11:00"].map(clock), "{name}");
    }
}

#[test]
fn work_ends_before_a_fixed_break_or_is_not_done() {
    for (name, review) in reviews(day([lunching(30, "13:00-13:30")], [within("12:15-13:15", job("T1", 45))])) {
        assert_eq!(review.routes[0].stops[0].end, clock("13:00"), "{name}");
    }
    for (name, review) in reviews(day([lunching(30, "13:00-13:30")], [within("12:15-13:15", job("T1", 46))])) {
        assert_eq!(review.totals.served, 0, "{name}");
    }
}

#[test]
fn early_work_is_not_pulled_towards_lunch() {
    for (name, review) in reviews(day([lunching(60, "12:00-14:00")], [job("T1", 50), job("T2", 50)])) {
        assert_eq!(review.routes[0].back(), clock("9:40"), "{name}");
    }
}

#[test]
fn a_pinned_task_stays_with_the_dearer_technician() {
    let near = Technician { base: at(50.0, 0.0), ..worker("B") };
    let task = Task { place: at(50.0, 0.0), pinned_to: Some(TechId::new(0)), ..job("T1", 30) };
    for (name, review) in reviews(day([worker("A"), near], [task])) {
        assert_eq!(review.routes[0].stops.len(), 1, "{name}");
    }
}

#[test]
fn balance_shares_fifty_short_tasks_evenly() {
    let place = |number: i32| at(f64::from(number % 7) / 4.0, f64::from(number % 5) / 4.0);
    let tasks = (0..50).map(|number| Task { place: place(number), ..job(&format!("T{number}"), 10) });
    let mut day = day(["A", "B", "C", "D", "E"].map(worker), tasks);
    day.settings.goal = Goal::Balance;
    let plan = run(&problem(day), &Routes::METHODS[0], None).unwrap();
    assert!(plan.routes.iter().all(|route| (9..=11).contains(&route.len())), "{plan:?}");
}

#[test]
fn a_night_shift_serves_a_window_after_midnight() {
    let night = Technician { shift: span("19:00-7:00"), ..worker("A") };
    for (name, review) in reviews(day([night], [within("2:00-4:00", job("T1", 60))])) {
        assert_eq!(review.routes[0].stops[0].start, clock("26:00"), "{name}");
    }
}

#[test]
fn tasks_of_no_length_at_one_place_are_all_served() {
    let tasks =
        (0..6).map(|number| Task { place: at(f64::from(number / 3) * 9.0, 0.0), ..job(&format!("T{number}"), 0) });
    for (name, review) in reviews(day([worker("A")], tasks)) {
        assert_eq!(review.totals.served, 6, "{name}");
    }
}

#[test]
fn an_empty_day_is_a_valid_day() {
    for day in [day([], []), day([worker("A")], []), day([], [job("T1", 10)])] {
        for (name, review) in reviews(day) {
            assert_eq!(review.totals.served, 0, "{name}");
        }
    }
}

#[test]
fn a_task_forced_onto_a_route_and_pinned_there_stays() {
    let forced = Task { skills: vec![skill("gas", 1)], pinned_to: Some(TechId::new(0)), ..job("T1", 30) };
    let problem = problem(day([worker("A"), worker("B")], [forced, job("T2", 30), job("T3", 30)]));
    let plan = run(&problem, &Routes::METHODS[0], Some(&plan(&[&[0, 1], &[]]))).unwrap();
    assert_eq!(plan, super::testing::plan(&[&[0, 1], &[2]]));
}

#[test]
fn no_heuristic_breaks_a_rule_or_drops_a_pin_that_can_be_kept_or_worsens_its_start() {
    for seed in 0..60 {
        let problem = problem(with_rules(tiny_day(seed, 5), seed));
        let (best, from) = (brute_force(&problem), run(&problem, &Routes::METHODS[0], None).unwrap());
        for method in Routes::METHODS.iter().filter(|method| !["exact", "milp"].contains(&method.name)) {
            let review = match run(&problem, method, None) {
                Err(SolveError::Unsupported(words)) if words.contains("cannot honour priority_rule") => continue,
                result => problem.review(&result.unwrap()),
            };
            assert!(review.routes.iter().all(|route| route.violations.is_empty()), "{}, seed {seed}", method.name);
            assert_eq!(review.totals.pinned, best.pinned, "{}, seed {seed}", method.name);
            if seed % 4 == 0 && problem.review(&from).violations.is_empty() {
                let again = run(&problem, method, Some(&from)).unwrap();
                assert!(!Routes::is_better(&problem, &from, &again), "{}, seed {seed}", method.name);
            }
        }
    }
}

fn planned(day: Day) -> (Problem, Review) {
    let problem = problem(day);
    let review = problem.review(&run(&problem, &Routes::METHODS[0], None).unwrap());
    assert_eq!(review.violations, []);
    (problem, review)
}

fn with(quantity: &Quantity, value: f64, mut task: Task) -> Task {
    task.quantities.set(quantity, Some(value));
    task
}

#[test]
fn strictly_one_task_beats_any_number_of_lower_ones() {
    let small = (1..=5).map(|number| Task { priority: 2, ..job(&format!("T{number}"), 100) });
    let mut day = day([worker("A")], small.chain([Task { priority: 3, ..job("T6", 500) }]));
    assert_eq!(planned(day.clone()).1.totals.priority, 10);
    day.settings.priority_rule = PriorityRule::Strict;
    assert_eq!(planned(day.clone()).1.totals.priority, 3);
    day.tasks = (1..200).map(|priority| Task { priority, ..job(&format!("T{priority}"), 10) }).collect();
    assert!(day.validate().unwrap_err().contains("cannot tell 199 priorities apart"));
}

#[test]
fn the_published_methods_serve_a_required_task_but_take_an_urgent_one_by_its_number() {
    for (need, is_published_too) in [(Need::Required, true), (Need::Urgent, false)] {
        let tasks = [Task { priority: 9, ..job("T1", 400) }, Task { need, ..job("T2", 400) }];
        for (name, review) in reviews(day([worker("A")], tasks)) {
            assert_eq!(review.totals.required == 1, is_published_too || ["auto", "exact"].contains(&name), "{name}");
        }
    }
}

#[test]
fn a_task_with_a_value_is_served_only_where_it_pays() {
    let valued = |id, x, value| with(&rules::VALUE, value, Task { priority: 0, place: at(x, 0.0), ..job(id, 10) });
    let mut day = day([worker("A")], [valued("near", 10.0, 25.0), valued("far", -40.0, 70.0)]);
    day.settings.goal = Goal::Cost;
    day.settings.quantities.set(&rules::COST_PER_KM, Some(1.0));
    let (problem, review) = planned(day);
    assert_eq!(review.unassigned, [TaskId::new(1)]);
    assert!((problem.cost(&review).total() - 90.0).abs() < 1e-9);
}

#[test]
fn a_price_on_the_worst_lateness_shares_it_out() {
    // In order of their windows the tasks are 20 and 30 min late; the other way round, 0 and 40.
    let tasks = [("T1", 60, "8:00-8:40"), ("T2", 20, "8:00-8:50")];
    let mut day = day([worker("A")], tasks.map(|(id, minutes, window)| within(window, job(id, minutes))));
    day.settings.goal = Goal::Cost;
    day.settings.quantities.set(&rules::LATE, Some(3600.0));
    day.settings.quantities.set(&rules::COST_PER_LATE_HOUR, Some(10.0));
    assert_eq!(planned(day.clone()).1.totals.worst_late, 40 * 60);
    day.settings.quantities.set(&rules::COST_PER_WORST_LATE_HOUR, Some(50.0));
    assert_eq!(planned(day).1.totals.worst_late, 30 * 60);
}

#[test]
fn overtime_is_used_to_serve_more_and_not_to_save_driving() {
    let tasks = ["T1", "T2"].map(|id| Task { place: at(30.0, 0.0), ..job(id, 250) });
    for (technicians, overtime) in [(1, 20 * 60), (2, 0)] {
        let mut day = day(["A", "B"].map(worker).into_iter().take(technicians), tasks.clone());
        day.settings.goal = Goal::Travel;
        day.settings.quantities.set(&rules::OVERTIME, Some(3600.0));
        let totals = planned(day).1.totals;
        assert_eq!((totals.served, totals.overtime), (2, overtime));
    }
}

#[test]
fn practical_does_the_tasks_at_one_address_in_one_visit() {
    let tasks = [(1, 5.0), (2, 20.0), (1, 5.0), (3, 5.0), (2, 10.0)].into_iter().enumerate();
    let tasks =
        tasks.map(|(at_row, (priority, x))| Task { priority, place: at(x, 0.0), ..job(&format!("T{at_row}"), 40) });
    let mut day = day([worker("A")], tasks);
    day.settings.goal = Goal::Practical;
    assert_eq!(planned(day).1.routes[0].stops.iter().filter(|stop| stop.travel() > Seconds::ZERO).count(), 3);
}

#[test]
fn someone_who_waits_at_a_door_is_sent_elsewhere_from_there_and_back() {
    let tasks = [
        within("8:00-9:00", Task { place: at(10.0, 0.0), ..job("first", 30) }),
        within("14:00-16:00", Task { place: at(30.0, 0.0), ..job("later", 60) }),
    ];
    let (morning, from) = (problem(day([worker("A")], tasks)), plan(&[&[0, 1]]));
    let mut day = morning.day_at(&from, Some(clock("10:00")));
    day.add_task(within("10:00-12:00", Task { place: at(35.0, 0.0), ..job("leak", 60) }));
    let waiting = problem(day);
    let replanned = run(&waiting, &Routes::METHODS[0], Some(&from)).unwrap();
    assert_eq!(replanned, plan(&[&[0, 2, 1]]));
    for problem in [&waiting, &problem(waiting.day_at(&replanned, Some(clock("14:30"))))] {
        let route = problem.review(&replanned).routes.remove(0);
        assert_eq!(
            route.stops.iter().map(|stop| stop.start).collect::<Vec<_>>(),
            ["8:10", "10:05", "14:00"].map(clock)
        );
        assert_eq!((route.totals.travel, problem.km(&route)), (70 * 60, Some(70.0)));
    }
}
