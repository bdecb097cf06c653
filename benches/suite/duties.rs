//! The `duties` benchmarks: `METHOD SECONDS [SETTING=VALUE]... INPUT...`.
//!
//! An input is a path, or a number of trips to generate.

use std::{
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use crate::{
    duties::{Duties, Problem, Timetable, generate},
    files::{self, AnyProject, BoardFiles, Cell, Options},
    solve::{Board, Budget, Cancel, Choice, Control, Progress},
};

/// The time at which the plan in hand is noted.
const EARLY: Duration = Duration::from_secs(1);

pub(super) fn run(arguments: &[String]) -> super::Outcome {
    let usual = ["auto", "60", "100", "500", "2000"].map(String::from);
    let [method, seconds, rest @ ..] = (if arguments.is_empty() { &usual } else { arguments }) else {
        return Err("expected a method, seconds, and then settings and inputs".into());
    };
    let (choice, time) = (Choice::named(Duties::METHODS, method)?, Duration::try_from_secs_f64(seconds.parse()?)?);
    let settings: Vec<_> = rest.iter().filter_map(|argument| argument.split_once('=')).collect();
    println!("| input | trips | cost at 1 s | cost | found after | crews | bound | ended after |");
    for input in rest.iter().filter(|argument| !argument.contains('=')) {
        let problem = Problem::new(Arc::new(timetable(input, &settings)?));
        print!("| {input} | {} | ", problem.timetable.trips.len());
        solve(&problem, &choice, time);
    }
    super::print_peak_memory();
    Ok(())
}

fn timetable(input: &str, settings: &[(&str, &str)]) -> Result<Timetable, Box<dyn std::error::Error>> {
    if let Ok(count) = input.parse() {
        let mut timetable = generate::timetable(count, 1);
        for &(name, value) in settings {
            let setting = Duties::SETTINGS.iter().find(|setting| setting.name == name).ok_or("no such setting")?;
            (setting.set)(&mut timetable, Cell::plain(value)).map_err(|expected| expected.instead_of(value))?;
        }
        return Ok(timetable);
    }
    let settings = settings.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    match files::load(&[input.into()], &Options { settings, ..Options::default() })?.project {
        AnyProject::Duties(project) => Ok((*project.scenario().data).clone()),
        _ => Err(format!("{input} is no timetable").into()),
    }
}

fn solve(problem: &Problem, choice: &Choice, time: Duration) {
    let plans = Mutex::new(Vec::new());
    let listener = |at, progress| {
        if let Progress::Plan { objective, .. } = progress {
            plans.lock().unwrap_or_else(PoisonError::into_inner).push((at, objective));
        }
    };
    let control = Control::new(Budget::of_time(time), Cancel::default()).reporting_to(&listener);
    let (result, ended) = (Duties::solve(problem, choice, None, &control), control.elapsed());
    let plans = plans.lock().unwrap_or_else(PoisonError::into_inner);
    let shown = |cost: Option<f64>| cost.map_or("none".into(), |cost| format!("{cost:.1}"));
    match result {
        Ok(plan) => {
            let review = problem.review(&plan);
            assert_eq!(review.violations, []);
            let early = shown(plans.iter().rfind(|(at, _)| *at <= EARLY).map(|&(_, cost)| cost));
            let (found, crews) = (plans.last().map_or(ended, |&(at, _)| at), plan.duties.len());
            let bound =
                if control.is_optimal() { "optimal".into() } else { shown(control.bound().map(|it| it.objective)) };
            println!("{early} | {} | {found:.2?} | {crews} | {bound} | {ended:.2?} |", review.cost);
        }
        Err(error) => println!("{error} | {ended:.2?} |"),
    }
}
