use jiff::civil::Date;
use rand::{RngExt, SeedableRng};

use super::{
    DateRange, Day, Due, Goal, Plan, Problem, Routes, ShiftId, Status, Task, TaskDates, TaskId, TechId, Technician,
    Visits, Weekdays, days_after,
    dispatch::{Advisor, Command, Outcome},
    rules,
    search::{self, anneal},
    testing::*,
};
use crate::{
    solve::{Board, Choice, Random},
    travel::TrafficHours,
};

fn on(day: i32) -> Date {
    days_after(MONDAY, day)
}

fn dated(task: Task, dates: TaskDates) -> Task {
    Task { dates, ..task }
}

fn only(day: i32) -> TaskDates {
    TaskDates { date: Some(on(day)), ..TaskDates::default() }
}

fn shifts(day: &Day) -> Vec<String> {
    day.shift_ids().map(|shift| format!("{} {}", day.shift_in_words(shift), day.worker(shift).shift.start)).collect()
}

fn carried_out(problem: &Problem, plan: &Plan, command: &Command) -> (Problem, Plan, String) {
    let Outcome { day, plan, remark } = problem.carry_out(plan, command);
    Routes::validate(&day, &plan).unwrap();
    (super::testing::problem(day), plan, remark.unwrap_or_default())
}

#[test]
fn rows_make_shifts_by_weekday_date_and_days_off() {
    let half = |hours| Technician { date: Some(on(1)), shift: span(hours), ..worker("Ana") };
    let bo = Technician {
        days: Weekdays(0b101),
        unavailable: vec![DateRange { first: on(-3), last: on(0) }],
        ..worker("Bo")
    };
    let problem = problem(week(day([worker("Ana"), bo, half("14:00-19:00"), half("7:00-11:00")], []), 3));
    let expected = [
        "Ana on Monday 08:00",
        "Ana on Tuesday 07:00",
        "Ana on Tuesday 14:00",
        "Ana on Wednesday 08:00",
        "Bo on Wednesday 08:00",
    ];
    assert_eq!(shifts(&problem.day), expected);
}

#[test]
fn overlapping_shifts_and_long_plans_are_errors() {
    let error = |mut day: Day| {
        day.lay_out(&mut Plan::default());
        day.validate().unwrap_err()
    };
    let mut night = Technician { shift: span("20:00-7:30"), ..worker("Ana") };
    night.quantities.set(&rules::OVERTIME, Some(3600.0));
    assert_eq!(
        error(week(day([worker("Ana"), night], []), 2)),
        "technician Ana: the shifts 20:00–31:30 on Mon 1 Mar and 08:00–17:00 on Tue 2 Mar overlap, overtime included"
    );
    assert_eq!(
        error(week(day([worker("Ana")], []), 43)),
        "2027-03-01 to 2027-04-12 is 43 days; a plan covers 42 at most"
    );
}

#[test]
fn routes_stay_with_their_shifts_through_edits() {
    let mut day = week(day([worker("Ana"), worker("Bo")], [job("T1", 10), job("T2", 10), job("T3", 10)]), 2);
    day.lay_out(&mut Plan::default());
    let mut routes = plan(&[&[], &[0], &[1], &[2]]);
    day.set_locked(&routes, ShiftId::new(3), true);
    day.technicians[1].id = "Bob".into();
    day.technicians[1].shift = span("9:00-17:00");
    day.set_day_off(TechId::new(0), on(1), true);
    day.lay_out(&mut routes);
    assert_eq!(shifts(&day), ["Ana on Monday 08:00", "Bob on Monday 09:00", "Bob on Tuesday 09:00"]);
    assert_eq!(routes, plan(&[&[], &[0], &[2]]));
    assert_eq!(
        day.shift_ids().map(|shift| day.worker(shift).locked.is_some()).collect::<Vec<_>>(),
        [false, false, true]
    );
    day.clear_pins();
    day.lay_out(&mut routes);
    assert_eq!(day.technicians.len(), 2);
}

#[test]
fn the_search_and_the_bound_agree_with_brute_force_on_tiny_weeks() {
    for seed in seeds(20) {
        let random = &mut Random::seed_from_u64(seed);
        let mut day = week(if seed % 2 == 0 { tiny_day(seed, 4) } else { with_rules(tiny_day(seed, 4), seed) }, 3);
        day.settings.require_due = seed % 5 == 0;
        day.technicians.truncate(2);
        day.traffic.iter_mut().for_each(|hours| hours.days = random.random_range(1..8));
        day.technicians.iter_mut().for_each(|row| row.days = Weekdays(random.random_range(1..8)));
        for task in &mut day.tasks {
            let (earliest, more) = (random.random_range(-2..4), random.random_range(0..3));
            task.dates =
                TaskDates { earliest: Some(on(earliest)), due: Some(on(earliest + more)), ..TaskDates::default() };
            (task.allowed, task.pinned_to, task.preferred) = Default::default();
        }
        let problem = problem(day);
        let (review, best) = (problem.review(&anneal(&problem, None, &control(2000)).0), brute_force(&problem));
        assert!(review.routes.iter().all(|route| route.violations.is_empty()), "seed {seed}");
        assert_eq!(problem.rank(&review.totals), problem.rank(&best), "seed {seed}");
        let control = control(20);
        if Routes::bound(&problem, &Choice::new(&Routes::BOUNDS[0]), None, &control).is_ok() {
            assert!(control.bound().unwrap().objective + 1e-9 >= problem.objective(&best), "seed {seed}");
        }
    }
}

#[test]
fn traffic_holds_on_its_own_weekdays() {
    let far = |id| Task { place: at(30.0, 0.0), ..job(id, 10) };
    let mut day = week(day([worker("Ana")], [far("T1"), far("T2")]), 2);
    day.traffic.push(TrafficHours { span: span("6:00-12:00"), factor: 2.0, days: 0b10 });
    let review = problem(day).review(&plan(&[&[0], &[1]]));
    assert_eq!([0, 1].map(|day| review.routes[day].stops[0].start), [clock("8:30"), clock("9:00")]);
}

#[test]
fn reasons_speak_of_days() {
    let mut tasks: Vec<_> = (1..=4).map(|number| dated(job(&format!("T{number}"), 500), only(1))).collect();
    tasks.extend([dated(job("Later", 10), only(9)), dated(job("Thursday", 10), only(3))]);
    let people = ["Ana", "Bo", "Cy"].map(|id| Technician { days: Weekdays(0b111), ..worker(id) });
    let problem = problem(week(day(people, tasks), 4));
    let reasons = problem.reasons(&plan(&[&[], &[], &[], &[0], &[1], &[2], &[], &[], &[]]));
    let expected = [
        "Only Tuesday suits, and all three who could do it are full",
        "Not due yet: from Wed 10 Mar",
        "Only Thursday suits, and nobody able works then",
    ];
    assert_eq!(reasons.iter().map(|reason| &reason.words).collect::<Vec<_>>(), expected);
}

#[test]
fn best_slots_are_in_different_half_days_and_the_cheapest_first() {
    let far = |id, minutes| Task { place: at(40.0, 0.0), ..job(id, minutes) };
    let problem = problem(week(day([worker("Ana"), worker("Bo")], [far("T1", 240), far("T2", 30)]), 2));
    let routes = plan(&[&[], &[], &[], &[0]]);
    let slots = Advisor::new(&problem, &routes).best_slots(TaskId::new(1));
    let offers: Vec<_> =
        slots.iter().map(|it| format!("{} {}", problem.day.shift_in_words(it.shift()), it.start)).collect();
    assert_eq!(offers[..3], ["Bo on Tuesday 12:40", "Bo on Tuesday 08:40", "Ana on Monday 08:40"]);
}

#[test]
fn optimising_some_days_leaves_the_others() {
    let mut day = week(day([worker("Ana")], [job("T1", 300), job("T2", 300), job("T3", 60)]), 3);
    day.settings.goal = Goal::Travel;
    let (problem, mut choice) = (problem(day), Choice::new(&search::AUTO));
    choice.set("first_day", 3.0).unwrap();
    let solved = Routes::solve(&problem, &choice, Some(&plan(&[&[], &[0], &[]])), &control(200)).unwrap();
    assert_eq!((&solved.routes[..2], solved.routes[2].len()), (&plan(&[&[], &[0]]).routes[..], 2));
}

#[test]
fn now_has_a_date_and_the_days_before_it_are_over() {
    let tasks = [
        job("T1", 60),
        job("T2", 60),
        job("T3", 60),
        dated(job("T4", 60), TaskDates { due: Some(on(0)), ..TaskDates::default() }),
    ];
    let (morning, routes) = (problem(week(day([worker("Ana")], tasks), 3)), plan(&[&[0], &[1], &[2]]));
    let (noon, routes, _) = carried_out(&morning, &routes, &Command::SetNowOn(on(1), clock("12:00")));
    assert_eq!(
        noon.day.tasks.iter().map(|task| task.started.is_some()).collect::<Vec<_>>(),
        [true, true, false, false]
    );
    assert_eq!(noon.day.due(TaskId::new(3)), Due::Overdue);
    let starts: Vec<_> =
        noon.openings(&routes, TaskId::new(3)).iter().map(|it| (it.slot.shift.index(), it.start)).collect();
    assert_eq!(starts, [(1, clock("12:00")), (2, clock("8:00")), (2, clock("9:00"))]);
}

#[test]
fn closing_a_day_records_returns_and_keeps_the_spacing_of_visits() {
    let filter = Task { visits: Visits { count: 2, least_days: 3, most_days: Some(3) }, ..job("Filter", 30) };
    let booked = Task { pinned_to: Some(TechId::new(0)), pinned_date: Some(on(2)), ..job("Booked", 30) };
    let monday = problem(week(day([worker("Ana")], [filter, dated(job("Missed", 30), only(0)), booked]), 5));
    let close = Command::CloseDay { undone: vec![TaskId::new(2)], extends: false };
    let (tuesday, routes, remark) = carried_out(&monday, &plan(&[&[0, 2], &[], &[3], &[], &[]]), &close);
    assert_eq!(remark, "Mon 1 Mar is closed with 1 task done; back in the backlog: Missed");
    assert_eq!((tuesday.day.settings.date, &routes), (Some(on(1)), &plan(&[&[], &[3], &[], &[]])));
    assert_eq!((tuesday.day.tasks[0].status, tuesday.day.due(TaskId::new(2))), (Status::Done, Due::Overdue));
    let review = tuesday.review(&anneal(&tuesday, Some(&routes), &control(200)).0);
    let dates = [1, 2, 3].map(|task| tuesday.day.date_of(review.slots[task].unwrap().shift).unwrap());
    assert_eq!((dates, review.violations), ([on(3), on(1), on(2)], vec![]));
}
