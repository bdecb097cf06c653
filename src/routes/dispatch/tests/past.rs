use super::*;
use crate::{
    routes::{
        Break, Day, Status, Task, Technician, ViolationKind,
        dispatch::{Command, News, WrittenTimes},
    },
    time::{Clock, Span},
};

/// Ana works 08:10–09:10, 09:20–10:20 and 10:30–11:30, with 10 minutes' drive before each.
fn morning(now: &str) -> (Problem, Plan) {
    let task = |id, x| Task { place: at(x, 0.0), ..job(id, 60) };
    let tasks = [task("T1", 10.0), task("T2", 20.0), Task { windows: vec![span("8:00-11:45")], ..task("T3", 30.0) }];
    let plan = plan(&[&[0, 1, 2], &[]]);
    (problem(problem(day([worker("Ana"), worker("Bo")], tasks)).day_at(&plan, Some(clock(now)))), plan)
}

fn started(day: &Day) -> usize {
    day.tasks.iter().filter(|task| task.started.is_some()).count()
}

fn starts(problem: &Problem, plan: &Plan) -> Vec<Clock> {
    problem.review(plan).routes[0].stops.iter().map(|stop| stop.start).collect()
}

#[test]
fn a_task_is_fixed_from_the_moment_that_someone_sets_out_for_it() {
    assert_eq!(["8:00", "9:10", "9:11", "12:00"].map(|now| started(&morning(now).0.day)), [0, 1, 2, 3]);
}

#[test]
fn setting_the_clock_back_frees_all_but_what_is_done() {
    let (noon, plan) = morning("12:00");
    assert_eq!(started(&noon.day_at(&plan, Some(clock("9:00")))), 1);
    assert_eq!(started(&noon.day_at(&plan, None)), 0);
    let (done, plan) = noon.after(&plan, News::Done(SECOND));
    assert_eq!(started(&problem(done).day_at(&plan, None)), 2);
}

#[test]
fn running_late_shows_what_breaks_and_frees_a_departure_that_cannot_have_been_made() {
    let (before, plan) = morning("9:15");
    let (day, plan) = before.after(&plan, News::RunningLate(FIRST, minutes(30)));
    assert_eq!(started(&day), 1);
    let violations = problem(day).review(&plan).violations;
    assert_eq!(
        violations.iter().map(|violation| violation.kind).collect::<Vec<_>>(),
        [ViolationKind::Late { by: minutes(15), closes: clock("11:45") }]
    );
}

#[test]
fn running_late_puts_off_a_break_that_was_taken_for_begun() {
    let ana = Technician { breaks: vec![Break { length: minutes(30), window: span("9:00-11:00") }], ..worker("Ana") };
    let tasks = [job("T1", 60), Task { windows: vec![span("10:30-13:00")], ..job("T2", 60) }];
    let plan = plan(&[&[0, 1]]);
    let before = problem(problem(day([ana], tasks)).day_at(&plan, Some(clock("9:10"))));
    assert_eq!(before.day.technicians[0].breaks_begun, [clock("9:00")]);
    let (day, plan) = before.after(&plan, News::RunningLate(FIRST, minutes(20)));
    assert_eq!(problem(day).review(&plan).routes[0].breaks[0].span, span("9:20-9:50"));
}

#[test]
fn done_early_lets_the_technician_go_on_from_now() {
    let (before, plan) = morning("8:50");
    let (day, plan) = before.after(&plan, News::Done(FIRST));
    assert_eq!(starts(&problem(day), &plan), ["8:10", "9:00", "10:10"].map(clock));
}

#[test]
fn a_cancelled_task_leaves_the_plan_and_is_not_unassigned() {
    let (before, plan) = morning("9:15");
    let (day, plan) = before.after(&plan, News::Cancelled(SECOND));
    assert_eq!(day.tasks[1].status, Status::Cancelled);
    let after = problem(day);
    let review = after.review(&plan);
    assert!(review.violations.is_empty() && review.unassigned.is_empty());
    assert_eq!(starts(&after, &plan), ["8:10", "9:35"].map(clock));
}

#[test]
fn going_off_early_breaks_the_rest_of_the_route() {
    let (before, plan) = morning("9:00");
    let (day, plan) = before.after(&plan, News::OffFrom(ANA, Some(clock("11:00"))));
    assert_eq!(problem(day).review(&plan).violations[0].kind, ViolationKind::Overtime { by: minutes(60) });
}

#[test]
fn written_times_stand_when_an_earlier_row_is_gone() {
    let mut day = day([worker("Ana")], [job("T2", 60), job("T3", 60)]);
    day.settings.now = Some(clock("10:30"));
    let (problem, plan) = (problem(day), plan(&[&[0, 1]]));
    let from = |time| Span { start: clock(time), end: clock(time) };
    let written = WrittenTimes {
        approaches: [(FIRST, from("10:00")), (SECOND, from("11:00"))].into(),
        ..WrittenTimes::default()
    };
    let resumed = problem.with_past(&plan, &written);
    assert_eq!((started(&resumed.day), starts(&resumed, &plan)), (1, vec![clock("10:00"), clock("11:00")]));
    assert_eq!(started(&problem.with_past(&plan, &WrittenTimes::default()).day), 2);
}

#[test]
fn setting_the_clock_moves_nothing_and_breaks_nothing() {
    for seed in 0..400 {
        let (mut before, plan) = filled_day(seed, 7);
        let first = before.review(&plan);
        for now in ["8:40", "9:55", "11:00", "12:30", "10:10"] {
            before = problem(before.day_at(&plan, Some(clock(now))));
            let review = before.review(&plan);
            assert_eq!(review.violations, first.violations, "seed {seed} at {now}");
            let starts = |review: &crate::routes::Review| -> Vec<_> {
                review.routes.iter().flat_map(|route| &route.stops).map(|stop| stop.start).collect()
            };
            assert_eq!(starts(&review), starts(&first), "seed {seed} at {now}");
        }
    }
}

#[test]
fn no_method_moves_what_is_pinned_locked_or_past() {
    let now = clock("9:20");
    for method in Routes::METHODS {
        let mut checked = 0;
        for seed in 0..24 {
            let (morning, plan) = filled_day(seed, 6);
            let old = morning.review(&plan);
            let mut day = morning.day_at(&plan, (seed % 4 != 0).then_some(now));
            for (slot, task) in plan.stops() {
                match (task.index() as u64 + seed) % 4 {
                    0 => day.tasks[task].pinned_to = Some(person(slot.shift)),
                    1 => day.tasks[task].pinned_start = Some(old.routes[slot.shift].stops[slot.index].start),
                    _ => {}
                }
            }
            day.set_locked(&plan, ANA, seed % 5 == 0);
            day.task_ids().filter(|&task| old.slots[task].is_none()).for_each(|task| day.tasks[task].unpin());
            let pinned = problem(day);
            let solved = match solve_by(method, &pinned, Some(&plan)) {
                Err(SolveError::Unsupported(_)) => continue,
                solved => solved.unwrap(),
            };
            let (new, context) = (pinned.review(&solved), format!("{}, seed {seed}", method.name));
            assert_eq!(new.violations, [], "{context}");
            for (was, is) in old.routes.iter().zip(&new.routes) {
                let is_past = |stop: &&crate::routes::Stop| pinned.day.settings.now.is_some_and(|now| stop.leave < now);
                let past = |route: &crate::routes::Schedule| -> Vec<_> {
                    route.stops.iter().filter(is_past).map(|stop| (stop.task, stop.leave, stop.start)).collect()
                };
                assert_eq!(past(was), past(is), "{context}");
            }
            checked += 1;
        }
        assert!(checked > 0, "{}", method.name);
    }
}

fn times(problem: &Problem, plan: &Plan, shift: ShiftId) -> Vec<[Clock; 4]> {
    let stops = problem.schedule(shift, &plan.routes[shift]).stops;
    stops.iter().map(|stop| [stop.leave, stop.arrival, stop.start, stop.end]).collect()
}

#[test]
fn no_change_to_the_tables_moves_what_is_over() {
    use crate::routes::rules::{PACE, SETUP, SPEED};
    let (noon, plan) = morning("12:00");
    let changes: [fn(&mut Day); 8] = [
        |day| day.technicians[0].shift = span("11:00-19:00"),
        |day| day.technicians[0].base = at(-90.0, 0.0),
        |day| day.technicians[0].quantities.set(&PACE, Some(0.5)),
        |day| day.technicians[0].quantities.set(&SPEED, Some(0.5)),
        |day| day.technicians[0].breaks = vec![Break { length: minutes(60), window: span("9:00-13:00") }],
        |day| day.settings.quantities.set(&SETUP, Some(600.0)),
        |day| day.tasks[0].duration = minutes(200),
        |day| day.tasks[1].place = at(90.0, 0.0),
    ];
    for (at, change) in changes.into_iter().enumerate() {
        let mut day = Day::clone(&noon.day);
        change(&mut day);
        assert_eq!(times(&problem(day), &plan, ANA), times(&noon, &plan, ANA), "change {at}");
    }
}

#[test]
fn whoever_is_off_finishes_the_job_in_hand_and_breaks_no_rule() {
    for seed in 0..150 {
        let (before, plan) = filled_day(seed, 7);
        for now in ["8:20", "9:55", "11:00"].map(clock) {
            let mut day = before.day_at(&plan, Some(now));
            plan.routes[ANA].iter().for_each(|&task| day.tasks[task].pinned_to = Some(person(ANA)));
            let then = problem(day);
            let (day, left) = then.after(&plan, then.off_at_once(ANA));
            let (after, mut begun) = (problem(day), times(&then, &plan, ANA));
            begun.retain(|&[leave, _, start, _]| leave < now && start <= now);
            assert_eq!(times(&after, &left, ANA), begun, "seed {seed} at {now}");
            let review = after.review(&left);
            let is_limit = |kind| matches!(kind, ViolationKind::OverLimit { .. } | ViolationKind::Unreachable);
            assert!(
                review.violations.iter().all(|it| it.shift != Some(ANA) || is_limit(it.kind)),
                "seed {seed} at {now}: {:?}",
                review.violations
            );
            assert!(after.free_tasks().all(|task| !after.is_able(task, ANA)), "seed {seed} at {now}");
        }
    }
}

#[test]
fn deleting_someone_who_has_set_out_keeps_their_work() {
    let (before, plan) = morning("9:30");
    let outcome = before.carry_out(&plan, &Command::DeleteTechnician(person(ANA)));
    assert_eq!(times(&problem(outcome.day), &outcome.plan, ANA), times(&before, &plan, ANA)[..2]);
    assert_eq!(before.carry_out(&plan, &Command::DeleteTechnician(person(BO))).day.technicians.len(), 1);
}

#[test]
fn a_correction_moves_one_stop_and_no_other() {
    let (noon, routes) = morning("12:00");
    let was = times(&noon, &routes, ANA);
    let (day, routes) = noon.after(&routes, News::StartedBy(SECOND, BO, clock("9:30")));
    let after = problem(day);
    assert_eq!(times(&after, &routes, ANA), [was[0], was[2]]);
    assert_eq!(times(&after, &routes, BO), [["9:10", "9:30", "9:30", "10:30"].map(clock)]);
    let (day, routes) = after.after(&routes, News::NotStarted(FIRST));
    let after = problem(day);
    assert_eq!((times(&after, &routes, ANA), after.review(&routes).unassigned), (vec![was[2]], vec![FIRST]));
}

#[test]
fn a_customer_who_is_not_home_is_tried_later_and_the_technician_goes_on_from_there() {
    let (before, routes) = morning("9:25");
    let (day, routes) = before.after(&routes, News::NotHome(SECOND, Some(minutes(120))));
    assert_eq!(day.tasks[SECOND].windows, [span("11:25-17:00")]);
    assert_eq!(starts(&problem(day), &routes), ["8:10", "9:35"].map(clock));
}
