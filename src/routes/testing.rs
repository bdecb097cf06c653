//! Small days for tests: built by hand, or drawn at random and solved by brute force.

use std::sync::Arc;

use jiff::civil::{Date, date};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};

use super::{
    Amounts, Break, Day, End, Goal, Need, Plan, PriorityRule, Problem, Quantities, Quantity, Skill, Slot, Task, TaskId,
    TechId, Technician, Totals, Unit, WindowRule, cost::Rank, rules,
};
use crate::{
    solve::{Budget, Cancel, Control, Random},
    time::{Clock, Seconds, Span},
    travel::{Effort, Matrix, Place, Position, Sources, TrafficHours, UNREACHABLE},
};

/// `"8:30"` as a clock.
pub(crate) fn clock(text: &str) -> Clock {
    let (hours, minutes) = text.split_once(':').unwrap();
    Clock::at(hours.parse().unwrap(), minutes.parse().unwrap())
}

/// `"8:00-17:00"` as a span.
pub(crate) fn span(text: &str) -> Span {
    let (start, end) = text.split_once('-').unwrap();
    Span::between(clock(start), clock(end))
}

/// A place this many minutes east and north of the origin.
pub(crate) fn at(x: f64, y: f64) -> Place {
    Position::Plane { x, y }.into()
}

pub(crate) fn skill(name: &str, level: u32) -> Skill {
    Skill { name: name.into(), level }
}

/// Works 08:00–17:00 from the origin.
pub(crate) fn worker(id: &str) -> Technician {
    Technician { id: id.into(), shift: span("8:00-17:00"), base: at(0.0, 0.0), ..Technician::default() }
}

/// Of priority 1, at the origin, at any time.
pub(crate) fn job(id: &str, minutes: i32) -> Task {
    Task {
        id: id.into(),
        priority: 1,
        duration: Seconds::from_minutes(minutes),
        place: at(0.0, 0.0),
        ..Task::default()
    }
}

/// A day on which a kilometre takes a minute.
pub(crate) fn day(technicians: impl IntoIterator<Item = Technician>, tasks: impl IntoIterator<Item = Task>) -> Day {
    let mut day =
        Day { technicians: technicians.into_iter().collect(), tasks: tasks.into_iter().collect(), ..Day::default() };
    (day.settings.travel.speed_kmh, day.settings.travel.detour) = (60.0, 1.0);
    day
}

/// The first date of a test's week.
pub(crate) const MONDAY: Date = date(2027, 3, 1);

/// `day` for so many days from [`MONDAY`].
pub(crate) fn week(mut day: Day, days: i32) -> Day {
    (day.settings.date, day.settings.last_date) = (Some(MONDAY), Some(super::days_after(MONDAY, days - 1)));
    day
}

pub(crate) fn problem(mut day: Day) -> Problem {
    day.lay_out(&mut Plan::default());
    Problem::new(Arc::new(day), &Sources::default(), Effort::PATIENT).unwrap()
}

/// For a run of so many iterations.
pub(crate) fn control<'a>(iterations: u64) -> Control<'a, Plan> {
    Control::new(Budget::of_iterations(iterations, 1), Cancel::default())
}

pub(crate) fn plan(routes: &[&[usize]]) -> Plan {
    Plan { routes: routes.iter().map(|route| route.iter().copied().map(TaskId::new).collect()).collect() }
}

/// Up to three technicians and `most_tasks` tasks, with every rule in play on some seeds. Its pins may contradict.
pub(crate) fn tiny_day(seed: u64, most_tasks: usize) -> Day {
    let random = &mut Random::seed_from_u64(seed);
    let technicians: Vec<_> = (0..random.random_range(1..=3)).map(|index| tiny_technician(index, random)).collect();
    let pins = if random.random_bool(0.3) { 0.2 } else { 0.0 };
    let tasks = (0..random.random_range(1..=most_tasks)).map(|index| tiny_task(index, technicians.len(), pins, random));
    let tasks: Vec<_> = tasks.collect();
    let mut day = day(technicians, tasks);
    day.settings.goal = *[Goal::FreeTime, Goal::FreeTime, Goal::Travel, Goal::Balance].choose(random).unwrap();
    day.settings.window_rule = *[WindowRule::Finish, WindowRule::Start].choose(random).unwrap();
    if random.random_bool(0.4) {
        let ids = day.tasks.iter().map(|task| &task.id).chain(day.technicians.iter().map(|technician| &technician.id));
        let names: Vec<String> = ids.cloned().chain(["yard".into()]).collect();
        let leg = |cell: usize| match random.random_range(0..10) {
            _ if cell.is_multiple_of(names.len() + 1) => Seconds::ZERO,
            0 => UNREACHABLE,
            1 | 2 => minutes(60, 180, random),
            _ => minutes(0, 30, random),
        };
        let seconds = (0..names.len().pow(2)).map(leg).collect();
        day.matrix = Some(Arc::new(Matrix { names, seconds }));
    }
    day
}

/// The seeds of a property test: `usual` many, times `FIELDBOARD_TEST_EFFORT`.
pub(crate) fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("FIELDBOARD_TEST_EFFORT").map_or(1, |factor| factor.parse().unwrap())
}

/// `day` with the rules that the models of the bounds do not know: on some seeds one alone, and on others a mix.
pub(crate) fn with_rules(mut day: Day, seed: u64) -> Day {
    const KINDS: u64 = 16;
    let random = &mut Random::seed_from_u64(seed ^ 0x11);
    let (alone, share) = (random.random_range(0..2 * KINDS), random.random_range(0.15..0.6));
    let uses: Vec<_> =
        (0..KINDS).map(|kind| if alone < KINDS { kind == alone } else { random.random_bool(share) }).collect();
    let amounts = |most: i32, random: &mut Random| {
        let names = [["", "kg"].as_slice(), &[""], &["kg"], &[]].choose(random).copied().unwrap();
        names.iter().map(|name| (name, f64::from(random.random_range(0..=most)))).collect()
    };
    let draw = |own: &mut Quantities, kind: usize, quantity: &Quantity, choices: &[f64], random: &mut Random| {
        own.set(quantity, choices.choose(random).copied().filter(|_| uses[kind] && random.random_bool(0.7)));
    };
    for technician in &mut day.technicians {
        let own = &mut technician.quantities;
        draw(own, 0, &rules::MAX_TRAVEL, &[0.0, 1200.0, 2400.0, 3600.0], random);
        draw(own, 1, &rules::MAX_DURATION, &[3600.0, 6000.0, 9000.0], random);
        draw(own, 2, &rules::MAX_DISTANCE, &[20.0, 40.0, 60.0], random);
        draw(own, 3, &rules::OVERTIME, &[900.0, 3600.0], random);
        draw(own, 4, &rules::PACE, &[0.5, 1.25, 2.0], random);
        draw(own, 5, &rules::SPEED, &[0.5, 1.25, 2.0], random);
        for rate in rules::OF_TECHNICIANS.iter().filter(|quantity| quantity.unit == Unit::Money) {
            draw(own, 6, rate, &[0.0, 6.0, 30.0], random);
        }
        technician.capacity = if uses[7] { amounts(5, random) } else { Amounts::default() };
        while let Some(&Break { window, .. }) = technician
            .breaks
            .last()
            .filter(|_| uses[8] && technician.breaks.len() < Break::MOST && random.random_bool(0.7))
        {
            let (start, length) = (window.end + minutes(0, 40, random), minutes(5, 20, random));
            technician
                .breaks
                .push(Break { length, window: Span { start, end: start + length + minutes(0, 90, random) } });
        }
    }
    let technicians = day.technicians.len();
    for task in &mut day.tasks {
        draw(&mut task.quantities, 9, &rules::LATE, &[900.0, 3600.0], random);
        draw(&mut task.quantities, 10, &rules::SETUP, &[300.0, 1200.0], random);
        for rate in rules::OF_TASKS.iter().filter(|quantity| quantity.unit == Unit::Money) {
            draw(&mut task.quantities, 6, rate, &[0.0, 12.0, 90.0], random);
        }
        if uses[7] {
            (task.delivery, task.pickup) = (amounts(3, random), amounts(2, random));
        }
        if uses[10] && random.random_bool(0.5) {
            task.place = at(5.0, 0.0);
        }
        task.preferred = (uses[11] && random.random_bool(0.5))
            .then(|| TechId::new(random.random_range(0..technicians)))
            .into_iter()
            .collect();
        task.need = if uses[12] && random.random_bool(0.4) { Need::Required } else { Need::Optional };
    }
    for hours in ["8:30-9:30", "9:30-10:00", "11:00-12:30"].into_iter().filter(|_| uses[13]) {
        let factor = *[0.5, 1.0, 2.0, 2.0].choose(random).unwrap();
        day.traffic.push(TrafficHours { span: span(hours), factor, days: TrafficHours::EVERY_DAY });
    }
    if uses[14] {
        day.settings.priority_rule = PriorityRule::Strict;
    }
    if uses[6] || uses[15] {
        day.settings.goal = if uses[6] { Goal::Cost } else { Goal::Practical };
    }
    day
}

/// In steps of five minutes, so that times often meet their limits exactly.
fn minutes(least: i32, most: i32, random: &mut Random) -> Seconds {
    Seconds::from_minutes(5 * random.random_range(least / 5..=most / 5))
}

fn somewhere(random: &mut Random) -> Place {
    at(f64::from(random.random_range(-3..=3) * 5), f64::from(random.random_range(-2..=2) * 5))
}

fn sometime(shortest: i32, longest: i32, random: &mut Random) -> Span {
    let start = clock("8:00") + minutes(0, 240, random);
    Span { start, end: start + minutes(shortest, longest, random) }
}

fn tiny_technician(index: usize, random: &mut Random) -> Technician {
    let start = clock("8:00") + minutes(0, 60, random);
    let (length, window) = (minutes(5, 45, random), sometime(0, 60, random));
    Technician {
        shift: Span { start, end: start + minutes(120, 300, random) },
        base: somewhere(random),
        end: match random.random_range(0..5) {
            0 => End::Open,
            1 => End::At(Place { name: Some("yard".into()), ..somewhere(random) }),
            _ => End::Base,
        },
        skills: random.random_bool(0.6).then(|| skill("gas", random.random_range(1..=2))).into_iter().collect(),
        breaks: random
            .random_bool(0.5)
            .then_some(Break { length, window: Span { end: window.end + length, ..window } })
            .into_iter()
            .collect(),
        max_tasks: random.random_bool(0.2).then(|| random.random_range(0..=3)),
        ..worker(&format!("K{}", index + 1))
    }
}

fn tiny_task(index: usize, technicians: usize, pins: f64, random: &mut Random) -> Task {
    let anyone = |random: &mut Random| TechId::new(random.random_range(0..technicians));
    Task {
        priority: random.random_range(0..=5),
        duration: if random.random_bool(0.15) { Seconds::ZERO } else { minutes(5, 70, random) },
        windows: (0..random.random_range(0..=3)).map(|_| sometime(10, 120, random)).collect(),
        place: somewhere(random),
        skills: random.random_bool(0.25).then(|| skill("Gas", random.random_range(1..=2))).into_iter().collect(),
        allowed: random.random_bool(0.15).then(|| [anyone(random), anyone(random)].into()),
        pinned_to: random.random_bool(pins).then(|| anyone(random)),
        pinned_start: random.random_bool(pins / 2.0).then(|| sometime(0, 0, random).start),
        ..job(&format!("T{}", index + 1), 0)
    }
}

/// Every order of every subset of `tasks`.
pub(crate) fn every_route(tasks: &[TaskId]) -> Vec<Vec<TaskId>> {
    let mut routes: Vec<Vec<TaskId>> = vec![Vec::new()];
    let mut next = 0;
    while let Some(route) = routes.get(next).cloned() {
        routes.extend(tasks.iter().filter(|task| !route.contains(task)).map(|&task| [&route[..], &[task]].concat()));
        next += 1;
    }
    routes
}

/// The totals of the best plan by the day's goal, from timing every route. Where pins contradict, it keeps the most.
pub(crate) fn brute_force(problem: &Problem) -> Totals {
    brute_force_by(problem, |totals| problem.rank(totals))
}

/// As [`brute_force`], by any ranking that adds up over routes.
pub(crate) fn brute_force_by(problem: &Problem, rank: impl Fn(&Totals) -> Rank) -> Totals {
    let tasks: Vec<_> = problem.free_tasks().collect();
    let routes = every_route(&tasks);
    let keep_better = |kept: &mut Option<Totals>, totals: Totals| {
        if kept.is_none_or(|kept| rank(&totals) > rank(&kept)) {
            *kept = Some(totals);
        }
    };
    let mut best = vec![None; 1 << problem.jobs.len()];
    best[0] = Some(Totals::default());
    for shift in problem.shift_ids() {
        let fixed = &problem.shifts[shift].fixed;
        let mut own = vec![None; best.len()];
        for route in routes.iter().filter(|route| route.iter().all(|&task| problem.is_qualified(task, shift))) {
            let schedule = problem.schedule(shift, &[&fixed[..], route].concat());
            if route.is_empty()
                || schedule.violations.iter().all(|violation| violation.task.is_some_and(|task| fixed.contains(&task)))
            {
                keep_better(&mut own[route.iter().map(|task| 1 << task.index()).sum::<usize>()], schedule.totals);
            }
        }
        let before = std::mem::replace(&mut best, vec![None; own.len()]);
        for (taken, earlier) in before.iter().enumerate().filter_map(|(set, totals)| Some((set, (*totals)?))) {
            for (set, totals) in own.iter().enumerate().filter_map(|(set, totals)| Some((set, (*totals)?))) {
                if set & taken == 0 {
                    keep_better(&mut best[set | taken], earlier + totals);
                }
            }
        }
    }
    best.into_iter().flatten().max_by_key(rank).unwrap()
}

/// Every way to put some of the free tasks in shifts that are able, whether or not that keeps the rules.
pub(crate) fn every_plan(problem: &Problem) -> Vec<Plan> {
    let mut plans = vec![Plan::blank(&problem.day)];
    for task in problem.free_tasks() {
        for plan in plans.clone() {
            for shift in problem.able(task) {
                for index in problem.shifts[shift].fixed.len()..=plan.routes[shift].len() {
                    plans.push(plan.clone());
                    plans.last_mut().unwrap().place(task, Some(Slot { shift, index }));
                }
            }
        }
    }
    plans
}
