use rand::{RngExt, SeedableRng, seq::IteratorRandom};

use super::*;
use crate::{
    routes::{
        Break, Day, Task, Technician,
        dispatch::{Command, News, Outcome},
    },
    solve::Random,
    time::Clock,
};

/// An order of any kind about rows of `day`.
pub(crate) fn any_command(day: &Day, random: &mut Random) -> Command {
    let Some(task) = day.task_ids().choose(random) else { return Command::AddTask };
    let (Some(one), Some(other)) = (day.shift_ids().choose(random), day.shift_ids().choose(random)) else {
        return Command::AddTechnician;
    };
    let tasks: Vec<_> = day.task_ids().filter(|&other| other == task || random.random_bool(0.2)).collect();
    let (is_on, time) = (random.random_bool(0.7), Clock::at(random.random_range(8..12), random.random_range(0..60)));
    match random.random_range(0..25) {
        0 => Command::Unassign(tasks),
        1 | 2 => Command::HandOver(tasks, one),
        3 => Command::PinToTechnician(tasks, is_on),
        4 => Command::PinToTime(tasks, is_on),
        5 => Command::Lock(one, is_on),
        6 => Command::ClearPins,
        7 => Command::Tidy(one),
        8 => Command::Swap(one, other),
        9 => Command::SetNow(is_on.then_some(time)),
        10 => Command::Tell(News::Done(task)),
        11 => Command::Tell(News::Cancelled(task)),
        12 => Command::Tell(News::Reopened(task)),
        13 => Command::Tell(News::RunningLate(task, minutes(random.random_range(0..90)))),
        14 => Command::Tell(News::OffFrom(one, is_on.then_some(time))),
        15 => Command::AddTask,
        16 => Command::AddTechnician,
        17 => Command::DuplicateTask(task),
        18 => Command::DuplicateTechnician(day.technician_of(one)),
        19 => Command::DeleteTasks(vec![task]),
        20 => Command::AllowTime(one),
        21 => Command::Tell(News::NotHome(task, is_on.then_some(minutes(60)))),
        22 => Command::Tell(News::NotStarted(task)),
        23 => Command::Tell(News::StartedBy(task, one, time)),
        _ => Command::DeleteTechnician(day.technician_of(one)),
    }
}

#[test]
fn any_run_of_orders_leaves_a_day_that_can_be_planned_with_its_past_and_locks_whole() {
    use crate::routes::ViolationKind::{LockChanged, NotOpen, PastChanged, Twice};
    for seed in 0..200 {
        let random = &mut Random::seed_from_u64(seed);
        let (mut before, mut routes) = filled_day(seed, 8);
        for _ in 0..15 {
            let order = any_command(&before.day, random);
            let Outcome { day, plan, .. } = before.carry_out(&routes, &order);
            assert_eq!(Routes::validate(&day, &plan), Ok(()), "seed {seed}: {order:?}");
            (before, routes) = (problem(day), plan);
            for violation in before.review(&routes).violations {
                let is_damage = matches!(violation.kind, Twice | NotOpen | LockChanged | PastChanged);
                assert!(!is_damage, "seed {seed}: {order:?} gave {violation:?}");
            }
        }
        routes = solve_by(&Routes::METHODS[0], &before, Some(&routes)).unwrap();
        assert_eq!(routes.validate(&before.day), Ok(()), "seed {seed}");
    }
}

#[test]
fn an_empty_day_can_be_filled_in() {
    let (mut now, mut routes) = (problem(Day::default()), Plan::default());
    for order in
        [Command::AddTask, Command::AddTechnician, Command::AddTask, Command::HandOver(vec![FIRST, SECOND], ANA)]
    {
        let mut outcome = now.carry_out(&routes, &order);
        // The first row has to be given a place, and later ones start out there.
        outcome.day.tasks[FIRST].place = at(1.0, 1.0);
        (now, routes) = (problem(outcome.day), outcome.plan);
    }
    assert_eq!(now.day.named(&[FIRST, SECOND]), "T1 and T2");
    assert_eq!((now.day.technicians[0].id.as_str(), routes.routes[0].len(), now.day.pin_count()), ("K1", 2, 2));
}

#[test]
fn what_cannot_be_moved_is_named() {
    let crew = [worker("Ana"), Technician { shift: span("8:00-9:00"), ..worker("Bo") }];
    let routes = plan(&[&[0, 1], &[]]);
    let morning = problem(problem(day(crew, [job("T1", 60), job("T2", 90)])).day_at(&routes, Some(clock("8:30"))));
    let outcome = morning.carry_out(&routes, &Command::Unassign(vec![FIRST, SECOND]));
    assert_eq!(outcome.plan, plan(&[&[0], &[]]));
    assert_eq!(outcome.remark.unwrap(), "T1 stays put: started or on a locked route");
    let outcome = morning.carry_out(&routes, &Command::HandOver(vec![SECOND], BO));
    assert_eq!((outcome.plan, outcome.remark.unwrap().as_str()), (routes, "T2 stays put: Bo cannot take it"));
}

#[test]
fn work_that_overruns_the_break_does_not_strand_the_afternoon() {
    let ana = Technician { breaks: vec![Break { length: minutes(30), window: span("9:00-10:00") }], ..worker("Ana") };
    let routes = plan(&[&[0, 1]]);
    let before = problem(problem(day([ana], [job("T1", 60), job("T2", 60)])).day_at(&routes, Some(clock("8:30"))));
    let (day, routes) = before.after(&routes, News::RunningLate(FIRST, minutes(60)));
    let review = problem(day).review(&routes);
    assert_eq!((review.violations, review.routes[0].breaks[0].span), (vec![], span("10:00-10:30")));
}

#[test]
fn pins_that_contradict_are_in_the_warnings_and_beside_the_violation() {
    let pinned = |id| Task { pinned_to: Some(person(ANA)), ..job(id, 300) };
    let problem = problem(day([worker("Ana")], [pinned("T1"), pinned("T2")]));
    let words = "The pins on T1 and T2 contradict: Ana cannot do both";
    assert_eq!(Routes::warnings(&problem), [words]);
    assert_eq!(
        Routes::assess(&problem, &plan(&[&[0]])).violations,
        [format!("T2 is pinned to Ana but is unassigned. {words}")]
    );
}

#[test]
fn a_forced_drop_is_one_broken_rule_and_no_warning() {
    let problem = problem(day(
        [worker("Ana")],
        [Task { pinned_to: Some(person(ANA)), skills: vec![skill("gas", 1)], ..job("T1", 30) }],
    ));
    assert_eq!(Routes::warnings(&problem), [""; 0]);
    assert_eq!(Routes::assess(&problem, &plan(&[&[0]])).violations, ["T1 needs gas, which Ana lacks"]);
    assert!(Routes::assess(&problem, &plan(&[&[]])).violations[0].ends_with("Pinned to Ana, who lacks gas"));
}

#[test]
fn news_with_a_consequence_that_is_easy_to_miss_says_so() {
    let (routes, tasks) = (plan(&[&[0, 1]]), [job("T1", 60), Task { pinned_to: Some(person(ANA)), ..job("T2", 60) }]);
    let morning = problem(problem(day([worker("Ana")], tasks)).day_at(&routes, Some(clock("8:30"))));
    let remark = |news| morning.carry_out(&routes, &Command::Tell(news)).remark;
    assert_eq!(remark(News::Done(FIRST)), None);
    assert_eq!(remark(News::Done(SECOND)).unwrap(), "Nobody had set out for T2 yet, so it leaves the plan");
    assert_eq!(remark(News::OffFrom(ANA, Some(clock("8:30")))).unwrap(), "Released from Ana: T2");
}

#[test]
fn a_task_that_only_the_hour_puts_out_of_reach_is_too_late_and_not_too_far() {
    let mut day =
        day([worker("Ana")], [Task { windows: vec![span("8:00-12:00")], place: at(20.0, 0.0), ..job("T1", 60) }]);
    day.settings.now = Some(clock("10:50"));
    assert_eq!(problem(day).reasons(&plan(&[&[]]))[0].words, "Too late for anyone to get there and do it");
}

#[test]
fn the_small_hours_are_those_of_a_night_shift() {
    let night = day([Technician { shift: span("19:00-7:00"), ..worker("Ana") }], []);
    assert_eq!(
        ["2:00", "20:00", "12:00"].map(|time| night.on_shift(clock(time))),
        ["26:00", "20:00", "12:00"].map(clock)
    );
}

#[test]
fn time_is_allowed_only_where_it_mends_the_whole_route() {
    let late = |skills| Task { windows: vec![span("8:00-16:50")], skills, ..job("T1", 560) };
    let (routes, mendable) = (plan(&[&[0]]), problem(day([worker("Ana")], [late(vec![])])));
    let (eased, words) = mendable.allowing(&routes, ANA).unwrap();
    assert_eq!(words, ["Widen T1's window by 30 min, to 17:20", "Ana stays 20 min longer"]);
    assert_eq!(problem(eased).review(&routes).violations, []);
    assert_eq!(problem(day([worker("Ana")], [late(vec![skill("gas", 1)])])).allowing(&routes, ANA), None);
    let (off, _) = mendable.after(&routes, News::OffFrom(ANA, Some(clock("12:00"))));
    assert_eq!(problem(off).allowing(&routes, ANA), None);
}
