//! The library, as a program outside the crate uses it.

use std::time::Duration;

use fieldboard::{Date, Day, Goal, Per, Place, Planner, RoutePlan, Shift, Task, Technician, Time, Weekday, WindowRule};

#[path = "../examples/plan_a_day.rs"]
mod example;

fn minutes(minutes: u64) -> Duration {
    Duration::from_mins(minutes)
}

/// From 8:00 to 16:00, at the origin.
fn shift() -> Shift {
    Shift::new(Time::at(8, 0), Time::at(16, 0), Place::xy(0.0, 0.0))
}

/// An hour's work, this many kilometres east of the origin.
fn task(id: &str, km: f64) -> Task {
    Task::new(id, minutes(60), Place::xy(km, 0.0))
}

/// A day on which a kilometre takes a minute, and Ana works `shift`.
fn day(shift: Shift, tasks: impl IntoIterator<Item = Task>) -> Day {
    Day::new().speed_kmh(60.0).detour(1.0).technicians([Technician::new("Ana", shift)]).tasks(tasks)
}

fn solved(day: &Day) -> Planner {
    let mut planner = Planner::from_day(day).expect("the day is valid");
    planner.solve_iterations(200, 1).expect("the day has a plan");
    planner
}

fn plan(day: &Day) -> RoutePlan {
    let planner = solved(day);
    assert_eq!(planner.violations(), [""; 0]);
    planner.route_plan().expect("a day has routes")
}

/// Each route as "Ana: T1 T2".
fn orders(plan: &RoutePlan) -> Vec<String> {
    let tasks = |route: &fieldboard::Route| route.stops.iter().map(|stop| &*stop.task).collect::<Vec<_>>().join(" ");
    plan.routes.iter().map(|route| format!("{}: {}", route.technician, tasks(route))).collect()
}

#[test]
fn the_example_runs() {
    assert!(example::main().is_ok());
}

#[test]
fn a_route_has_the_times_that_follow_from_the_rules() {
    let shift = shift().break_between(minutes(30), Time::at(9, 10), Time::at(9, 40));
    let early = task("early", 10.0).pinned_start(Time::at(8, 10));
    let plan = plan(&day(shift, [task("late", 30.0).window(Time::at(11, 0), Time::at(12, 0)), early]));
    assert_eq!(orders(&plan), ["Ana: early late"]);
    let route = &plan.routes[0];
    let times: Vec<_> = route.stops.iter().map(|stop| (stop.travel, stop.arrival, stop.start, stop.end)).collect();
    assert_eq!(times[0], (minutes(10), Time::at(8, 10), Time::at(8, 10), Time::at(9, 10)));
    assert_eq!(times[1], (minutes(20), Time::at(10, 0), Time::at(11, 0), Time::at(12, 0)));
    let breaks: Vec<_> = route.breaks.iter().map(|taken| (taken.start, taken.end)).collect();
    assert_eq!(breaks, [(Time::at(9, 10), Time::at(9, 40))]);
    assert_eq!((route.end, route.travel, route.km), (Time::at(12, 30), minutes(60), Some(60.0)));
}

#[test]
fn a_route_ends_where_its_shift_says() {
    let travel = |shift| plan(&day(shift, [task("T1", 10.0)])).routes[0].travel;
    assert_eq!(travel(shift().end_at(Place::xy(15.0, 0.0))), minutes(15));
    assert_eq!(travel(shift().end_at_last_task()), minutes(10));
}

#[test]
fn skills_pins_and_allowed_lists_decide_who_does_a_task() {
    let others =
        ["Bo", "Cy", "Di", "Ed"].map(|id| Technician::new(id, shift()).skill("Gas", u32::from(id == "Bo") + 1));
    let tasks = [
        task("gas", 1.0).skill("gas", 2),
        task("pinned", 1.0).pinned_to("Cy"),
        task("listed", 1.0).allowed_technicians(["Di"]),
        task("lift", 1.0).skill("lifts", 1),
    ];
    let plan = plan(&day(shift(), tasks).technicians(others));
    assert_eq!(orders(&plan), ["Bo: gas", "Cy: pinned", "Di: listed"]);
    let unassigned: Vec<_> = plan.unassigned.iter().map(|left| (&*left.task, &*left.reason)).collect();
    assert_eq!(unassigned, [("lift", "Nobody has the skill lifts")]);
}

#[test]
fn priority_decides_which_task_gets_the_last_place() {
    let plan = plan(&day(shift().max_tasks(1), [task("near", 1.0), task("urgent", 50.0).priority(2)]));
    assert_eq!(orders(&plan), ["Ana: urgent"]);
}

#[test]
fn the_window_rule_says_whether_work_may_run_past_its_window() {
    let day = day(shift(), [task("T1", 1.0).window(Time::at(9, 0), Time::at(9, 30))]);
    assert_eq!(plan(&day).unassigned.len(), 1);
    assert_eq!(plan(&day.window_rule(WindowRule::Start)).routes[0].stops[0].start, Time::at(9, 0));
}

#[test]
fn the_goal_decides_whether_work_is_shared() {
    let day = day(shift(), [task("T1", 1.0), task("T2", 1.0)]).technicians([Technician::new("Bo", shift())]);
    let routes = |goal| plan(&day.clone().goal(goal)).routes.len();
    assert_eq!((routes(Goal::Travel), routes(Goal::Balance)), (1, 2));
}

#[test]
fn a_night_shift_counts_on_past_midnight() {
    let night = Shift::new(Time::at(22, 0), Time::at(30, 0), Place::xy(0.0, 0.0));
    let plan = plan(&day(night, [task("T1", 1.0).window(Time::at(2, 0), Time::at(4, 0))]));
    assert_eq!(plan.routes[0].stops[0].start.to_string(), "26:00");
}

#[test]
fn a_matrix_is_read_from_row_to_column() {
    let shift = Shift::new(Time::at(8, 0), Time::at(16, 0), Place::named("yard"));
    let tasks = ["island", "mill"].map(|id| Task::new(id, minutes(60), Place::named(id)));
    let rows = [[None, Some(12), None], [Some(14), None, None], [None; 3]];
    let plan =
        plan(&day(shift, tasks).matrix(["yard", "mill", "island"], rows.map(|row| row.map(|it| it.map(minutes)))));
    assert_eq!(orders(&plan), ["Ana: mill"]);
    let route = &plan.routes[0];
    assert_eq!((route.stops[0].travel, route.travel, route.km), (minutes(12), minutes(26), None));
}

#[test]
fn a_seed_repeats_its_plan() {
    let tasks = (0..30).map(|at| {
        let place = Place::xy(f64::from(at * 7 % 23), f64::from(at * 11 % 17));
        Task::new(format!("T{at}"), minutes(40), place).priority(at % 4 + 1)
    });
    let day = day(shift(), tasks).technicians([Technician::new("Bo", shift())]);
    let first = plan(&day);
    assert!(!first.routes.is_empty() && !first.unassigned.is_empty());
    assert_eq!(plan(&day), first);
}

#[test]
fn a_pin_that_cannot_be_kept_is_a_violation() {
    let planner = solved(&day(shift(), [task("T1", 1.0).pinned_start(Time::at(18, 0))]));
    assert_eq!(planner.violations().len(), 1);
    assert_eq!(planner.route_plan().unwrap().unassigned[0].task, "T1");
}

#[test]
fn an_empty_day_has_an_empty_plan() {
    let plan = plan(&Day::new());
    assert!(plan.routes.is_empty() && plan.unassigned.is_empty());
    assert_eq!(self::plan(&Day::new().tasks([task("T1", 1.0)])).unassigned.len(), 1);
}

#[test]
fn a_saved_day_opens_with_the_same_routes() {
    let folder = tempfile::tempdir().unwrap();
    let (path, planner) = (folder.path().join("day.ron"), solved(&day(shift(), [task("T1", 5.0), task("T2", 900.0)])));
    planner.save(&path).unwrap();
    let opened = Planner::open([path]).unwrap().route_plan();
    assert_eq!(orders(opened.as_ref().unwrap()), ["Ana: T1"]);
    assert_eq!(opened, planner.route_plan());
}

#[test]
fn other_boards_have_no_routes() {
    let planner = Planner::open([concat!(env!("CARGO_MANIFEST_DIR"), "/instances/teams")]).unwrap();
    assert_eq!(planner.route_plan(), None);
}

#[track_caller]
fn assert_refused(day: &Day, start: &str) {
    let error = Planner::from_day(day).expect_err("the day is not valid").to_string();
    assert!(error.starts_with(start), "{error}");
}

#[test]
fn a_bad_task_is_named_with_the_cause() {
    let at = |place| Task::new("T1", minutes(5), place);
    let good = || task("T1", 1.0);
    for (task, cause) in [
        (Task::new("T1", Duration::MAX, Place::xy(0.0, 0.0)), "its duration is longer than 14 days"),
        (at(Place::xy(f64::NAN, 0.0)), "its coordinates are out of range"),
        (at(Place::xy(0.0, -1e300)), "its coordinates are out of range"),
        (at(Place::lat_lon(52.0, 4.0)), "a place has latitude and longitude, and an earlier one has x and y"),
        (at(Place::named("mill")), "the place \"mill\" is only a name"),
        (good().priority(u32::MAX), "its priority is above"),
        (good().window(Time::at(9, 0), Time::at(8, 0)), "a window ends at 08:00, before it starts at 09:00"),
        (good().window(Time::at(9, 0), Time::at(u32::MAX, u32::MAX)), "the end of a window, "),
        (good().pinned_start(Time::after_midnight(Duration::MAX)), "its pinned start, "),
        (good().pinned_to("Zed"), "there is no technician \"Zed\""),
        (good().allowed_technicians(["Ana", "Zed"]), "there is no technician \"Zed\""),
        (good().skill(" ", 1), "a skill has no name"),
    ] {
        assert_refused(&day(shift(), [task]), &format!("task T1: {cause}"));
    }
}

#[test]
fn a_bad_shift_is_named_with_the_cause() {
    let lunch = |shift: Shift, length| shift.break_between(minutes(length), Time::at(12, 0), Time::at(13, 0));
    for (shift, cause) in [
        (Shift::new(Time::at(22, 0), Time::at(6, 0), Place::xy(0.0, 0.0)), "the shift ends at 06:00, before it"),
        (Shift::new(Time::at(8, 0), Time::at(9, 0), Place::lat_lon(91.0, 0.0)), "its coordinates are out of range"),
        (shift().end_at(Place::xy(f64::INFINITY, 0.0)), "its coordinates are out of range"),
        (lunch(shift(), 90), "a break of 1 h 30 does not fit in 12:00–13:00"),
        (lunch(lunch(shift(), 40), 40), "the break in 12:00–13:00 cannot follow the one before it"),
        ((0..4).fold(shift(), |shift, _| lunch(shift, 5)), "the shift has more than three breaks"),
        (shift().capacity("kg", -1.0), "capacity is -1; expected a number from 0 to 100000000"),
        (shift().cost(Per::LateHour, 1.0), "cost_per_late_hour is unknown, or out of range"),
    ] {
        assert_refused(&day(shift, []), &format!("technician Ana: {cause}"));
    }
}

#[test]
fn bad_ids_settings_and_matrices_are_named() {
    let good = || day(shift(), [task("T1", 1.0)]);
    let zero = Duration::ZERO;
    for (day, start) in [
        (good().tasks([task("T1", 2.0)]), "task T1: another task has the same id"),
        (good().tasks([task("", 2.0)]), "the task at index 1 has no id"),
        (good().technicians([Technician::new("Ana", shift())]), "technician Ana: another technician has"),
        (good().tasks((0..20_000).map(|at| task(&at.to_string(), 1.0))), "the day has more than 20,000 tasks"),
        (good().speed_kmh(-5.0), "speed_kmh is -5; expected"),
        (good().detour(f64::NAN), "detour is NaN; expected"),
        (good().matrix(["Ana", "T1"], [[zero; 2]]), "matrix: expected a row for each of 2 places, and found 1"),
        (good().matrix(["Ana", "T1"], [[zero; 3]; 2]), "matrix row \"Ana\": expected a time for each of 2"),
        (good().matrix(["Ana", "Ana"], [[zero; 2]; 2]), "matrix row \"Ana\": each place needs a name of its own"),
        (good().matrix(["Ana", "T1"], [[zero, Duration::MAX]; 2]), "matrix row \"Ana\": the time to \"T1\" is longer"),
        (good().matrix(["Ana"], [[zero]]), "T1 is at \"T1\", which the travel table lacks"),
    ] {
        assert_refused(&day, start);
    }
}

#[test]
fn overtime_and_lateness_come_back_with_their_cost() {
    let short = Shift::new(Time::at(8, 0), Time::at(9, 30), Place::xy(0.0, 0.0)).overtime(minutes(60));
    let late = task("late", 30.0).window(Time::at(8, 0), Time::at(9, 15)).max_late(minutes(30)).setup(minutes(5));
    let far = task("far", 900.0).required().value(7.0);
    let shift = short.cost(Per::Shift, 100.0).cost(Per::OvertimeHour, 60.0);
    let plan = plan(&day(shift, [late.cost(Per::LateHour, 30.0), far]).cost(Per::Km, 0.5).goal(Goal::Cost));
    let route = &plan.routes[0];
    assert_eq!((route.start, route.overtime, route.stops[0].late), (Time::at(8, 0), minutes(35), minutes(20)));
    assert_eq!([route.cost, plan.cost].map(|cost| cost.round() as i64), [175, 182]);
    assert!(plan.unassigned[0].is_required);
}

#[test]
fn each_limit_leaves_out_the_task_that_would_pass_it() {
    let tasks = || [task("near", 5.0).priority(2).delivery("kg", 30.0), task("far", 40.0).pickup("kg", 60.0)];
    assert_eq!(plan(&day(shift().capacity("kg", 60.0), tasks())).unassigned, []);
    let limited = [
        shift().capacity("KG", 59.0),
        shift().max_km(79.0),
        shift().max_travel(minutes(79)),
        shift().max_duration(minutes(199)),
    ];
    for shift in limited {
        let left: Vec<_> = plan(&day(shift, tasks())).unassigned.into_iter().map(|left| left.task).collect();
        assert_eq!(left, ["far"]);
    }
}

#[test]
fn pace_speed_and_traffic_change_the_times() {
    let day = day(shift().pace(2.0).speed_factor(0.5), [task("T1", 5.0)]).traffic(Time::at(8, 0), Time::at(8, 30), 1.5);
    let stop = &plan(&day).routes[0].stops[0];
    assert_eq!((stop.start, stop.end), (Time::at(8, 15), Time::at(8, 45)));
}

#[test]
fn strict_priorities_and_preferred_technicians_choose_between_plans() {
    let long = Task::new("long", minutes(450), Place::xy(1.0, 0.0)).priority(3);
    let tasks = day(shift(), [long, task("a", 1.0).priority(2), task("b", 1.0).priority(2)]);
    assert_eq!(plan(&tasks).unassigned[0].task, "long");
    assert_eq!(plan(&tasks.strict_priorities()).routes[0].stops[0].task, "long");

    let wished = day(shift(), [task("T1", 5.0).preferred_technicians(["Bo"])]).goal(Goal::Practical);
    assert_eq!(plan(&wished.technicians([Technician::new("Bo", shift())])).routes[0].technician, "Bo");
}

fn march(day: u8) -> Date {
    Date::new(2027, 3, day)
}

#[test]
fn a_week_follows_its_shifts_days_off_and_dates() {
    let late = Shift::new(Time::at(18, 0), Time::at(20, 0), Place::xy(0.0, 0.0)).on(march(5));
    let ana = Technician::new("Ana", shift().weekdays([Weekday::Monday, Weekday::Tuesday, Weekday::Thursday]));
    let tasks = [
        task("twice", 1.0).visits(2, 3..=3),
        task("friday", 2.0).earliest_date(march(5)).due_date(march(9)),
        task("tuesday", 3.0).on(march(2)),
    ];
    let week = Day::new().dates(march(1), march(5)).require_due().tasks(tasks);
    let plan = plan(&week.technicians([ana.shift(late).unavailable(march(2), march(3))]));
    assert_eq!(orders(&plan), ["Ana: twice", "Ana: twice", "Ana: friday"]);
    assert_eq!(plan.routes.iter().filter_map(|route| route.date).collect::<Vec<_>>(), [1, 4, 5].map(march));
    assert!(plan.routes[2].start == Time::at(18, 0) && plan.unassigned[0].is_required);
}

#[test]
fn linked_tasks_keep_their_order_and_their_crews() {
    let tasks = [
        task("lift", 5.0).crew(2),
        task("wire", 5.0).after("lift").min_gap(minutes(30)).max_gap(minutes(30)).same_day(),
        task("fit", 9.0).after("fetch").carries("kg", 5.0),
        task("fetch", 20.0),
    ];
    let plan = plan(&day(shift(), tasks).technicians([Technician::new("Bo", shift())]));
    let stops =
        |id| plan.routes.iter().flat_map(|route| &route.stops).filter(|stop| stop.task == id).collect::<Vec<_>>();
    let (lift, wire) = (stops("lift"), stops("wire"));
    assert!(
        plan.unassigned.is_empty() && lift[0].start == lift[1].start && stops("fetch")[0].end < stops("fit")[0].start
    );
    assert_eq!(wire[0].start.since_midnight(), lift[0].end.since_midnight() + minutes(30));
}

#[test]
fn dates_and_links_that_make_no_sense_are_refused() {
    let error = |day: Day| Planner::from_day(&day).unwrap_err().to_string();
    assert_eq!(error(day(shift(), [task("T", 1.0).after("U")])), "task T: there is no task \"U\"");
    assert_eq!(error(day(shift(), [task("T", 1.0).on(Date::new(2027, 2, 30))])), "task T: there is no date 2027-02-30");
    assert!(error(day(shift().on(march(1)), [])).contains("the plan has no dates"));
    assert!(error(Day::new().technicians([Technician::new("Ana", shift()).shift(shift())])).contains("overlap"));
    assert!(error(Day::new().dates(march(1), Date::new(2027, 5, 1))).contains("42 at most"));
}
