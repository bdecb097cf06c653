//! How fast a dispatcher's questions are answered, and how little an urgent task disturbs the day.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use super::{Outcome, measure, print_peak_memory};
use crate::{
    routes::{
        Day, Plan, Problem, Routes, Task, TaskId,
        dispatch::{Advisor, ChangeKind, changes},
        generate::{Layout, Recipe},
    },
    solve::{Board, Budget, Cancel, Choice, Control, SolveError},
    time::{Clock, Seconds, Span},
    travel::{Effort, Sources},
};

/// The days on which an urgent task is tried.
const URGENT_DAYS: u64 = 12;

/// `questions`, `links` and `urgent` each run one part.
pub(super) fn run(arguments: &[String]) -> Outcome {
    let is_asked = |half: &str| arguments.is_empty() || arguments.iter().any(|argument| argument == half);
    if is_asked("questions") {
        questions()?;
    }
    if is_asked("links") {
        links()?;
    }
    if is_asked("urgent") {
        (1..=URGENT_DAYS).try_for_each(urgent)?;
    }
    Ok(())
}

fn prepared(day: Day) -> Result<Problem, SolveError> {
    Routes::prepare(&Arc::new(day), &Sources::default(), Effort::PATIENT)
}

fn solved(problem: &Problem, from: Option<&Plan>, milliseconds: u64) -> Result<Plan, SolveError> {
    let control = Control::new(Budget::of_time(Duration::from_millis(milliseconds)), Cancel::default());
    Routes::solve(problem, &Choice::new(&Routes::METHODS[0]), from, &control)
}

/// Each task counts with its best of three tries, so that the slowest is a hard task and not an interruption.
fn ask_of_each<T>(what: &str, tasks: &[TaskId], ask: impl Fn(TaskId) -> T) {
    let mut times = vec![Duration::MAX; tasks.len()];
    for _ in 0..3 {
        for (time, &task) in times.iter_mut().zip(tasks) {
            let began = Instant::now();
            std::hint::black_box(ask(task));
            *time = began.elapsed().min(*time);
        }
    }
    times.sort_unstable();
    if let Some(slowest) = times.last() {
        println!("{what}: median {:.2?}, slowest {slowest:.2?} of {} tasks", times[times.len() / 2], times.len());
    }
}

fn questions() -> Outcome {
    let problem = prepared(Recipe { lunch: true, ..Recipe::new(1000, 166, 1) }.day())?;
    let plan = solved(&problem, None, 1000)?;
    let unassigned = problem.review(&plan).unassigned;
    println!("1,000 tasks and 166 technicians with breaks; {} tasks unassigned", unassigned.len());
    measure("reasons for all unassigned tasks", 50, |_| problem.reasons(&plan));
    let blank = Plan::blank(&problem.day);
    measure("reasons with all 1,000 unassigned", 10, |_| problem.reasons(&blank));
    let (all, some): (Vec<_>, _) = (problem.day.task_ids().collect(), &unassigned[..unassigned.len().min(15)]);
    ask_of_each("every slot where a task fits", &all, |task| problem.openings(&plan, task));
    ask_of_each("best slots", &all, |task| Advisor::without(&problem, &plan, task).best_slots(task));
    ask_of_each("obstacle for each technician", some, |task| Advisor::new(&problem, &plan).obstacles(task));
    ask_of_each("ways to fit a task", some, |task| Advisor::new(&problem, &plan).remedies(task));
    print_peak_memory();
    Ok(())
}

fn links() -> Outcome {
    let problem = prepared(Recipe { lunch: true, linked: 0.2, ..Recipe::new(1000, 166, 1) }.day())?;
    let plan = solved(&problem, None, 1000)?;
    let linked: Vec<_> = problem.day.task_ids().filter(|&task| !problem.links.of(task).is_empty()).collect();
    println!("1,000 tasks and 166 technicians with breaks; {} stops are linked", linked.len());
    ask_of_each("every slot where a linked task fits", &linked, |task| problem.openings(&plan, task));
    ask_of_each("best slots of a linked task", &linked[..20], |task| {
        Advisor::without(&problem, &plan, task).best_slots(task)
    });
    measure("reasons for all unassigned tasks", 10, |_| problem.reasons(&plan));
    Ok(())
}

/// At noon, an hour's work of top priority comes in, to be done by 15:00.
fn urgent(seed: u64) -> Outcome {
    let layout = Layout::ALL[seed as usize % Layout::ALL.len()];
    let morning = prepared(Recipe { layout, lunch: true, ..Recipe::new(200, 33, seed) }.day())?;
    let plan = solved(&morning, None, 500)?;
    let noon = Clock::at(12, 0);
    let mut day = morning.day_at(&plan, Some(noon));
    let task = day.add_task(Task {
        id: "urgent".into(),
        priority: 10,
        duration: Seconds::from_minutes(60),
        windows: vec![Span { start: noon, end: Clock::at(15, 0) }],
        ..Recipe { layout, ..Recipe::new(201, 33, seed) }.day().tasks.swap_remove(200)
    });
    let began = Instant::now();
    let problem = prepared(day)?;
    let replanned = solved(&problem, Some(&plan), 900)?;
    let took = began.elapsed();
    let (before, after) = (problem.review(&plan), problem.review(&replanned));
    let changes = changes((&problem.day, &before), (&problem.day, &after));
    let count = |kind| changes.iter().filter(|change| change.kind == kind).count();
    println!(
        "day {seed}, {layout}: {} in {took:.2?}; a slot was {}; of {} tasks {} changed technician, {} dropped; {} breaches",
        if after.slots[task].is_some() { "fitted" } else { "not fitted" },
        if problem.openings(&plan, task).is_empty() { "not free" } else { "free" },
        before.totals.served,
        count(ChangeKind::Moved),
        count(ChangeKind::Dropped),
        after.violations.len(),
    );
    Ok(())
}
