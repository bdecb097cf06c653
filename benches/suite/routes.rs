//! The `routes` benchmarks.
//!
//! - `scale`: speed and memory on made-up days of 1,000 and 10,000 tasks.
//! - `quality SECONDS SEEDS INPUT...`: `auto` on each input, as CSV.
//! - `orienteering SECONDS BEST.csv`: `auto` on Cordeau's instances, as team orienteering with time windows. Each row
//!   of the file is `instance,vehicles,best known`, and `INSTANCE.txt` lies beside it.

use std::{
    error::Error,
    fs,
    path::Path,
    sync::{Arc, OnceLock},
    time::{Duration, Instant},
};

use super::{Outcome, load_day, measure, print_peak_memory};
use crate::{
    routes::{Day, Problem, Routes, Task, Technician, Totals, WindowRule, generate::Recipe, search},
    solve::{Board, Budget, Cancel, Choice, Control},
    time::{Clock, Seconds, Span},
    travel::{Effort, Matrix, Place, Sources},
};

pub(super) fn run(arguments: &[String]) -> Outcome {
    let time = |text: &String| Ok::<_, Box<dyn Error>>(Duration::try_from_secs_f64(text.parse()?)?);
    match arguments {
        [name] if name == "scale" => scale(),
        [name, seconds, seeds, inputs @ ..] if name == "quality" => quality(time(seconds)?, seeds.parse()?, inputs),
        [name, seconds, best] if name == "orienteering" => orienteering(time(seconds)?, Path::new(best)),
        _ => Err("expected `scale`, `quality SECONDS SEEDS INPUT...` or `orienteering SECONDS BEST.csv`".into()),
    }
}

fn prepared(day: Day) -> Result<Problem, String> {
    Problem::new(Arc::new(day), &Sources::default(), Effort::PATIENT)
}

fn solved(problem: &Problem, time: Duration, seed: u64) -> Result<Totals, Box<dyn Error>> {
    let control = Control::new(Budget { seed, ..Budget::of_time(time) }, Cancel::default());
    let review = problem.review(&Routes::solve(problem, &Choice::new(&search::AUTO), None, &control)?);
    if review.violations.is_empty() { Ok(review.totals) } else { Err("a plan breaks a rule".into()) }
}

fn scale() -> Outcome {
    let recipe = |tasks, technicians| Recipe { all_day: 0.3, ..Recipe::new(tasks, technicians, 1) };
    let problem = prepared(recipe(1_000, 166).day())?;
    let stt = Choice::named(Routes::METHODS, "stt")?;
    let control = Control::new(Budget::default(), Cancel::default());
    measure("stt on 1,000 tasks", 21, |_| Routes::solve(&problem, &stt, None, &control));
    let lunch = Recipe { lunch: true, ..recipe(1_000, 166) };
    for (name, recipe) in [
        ("1,000x166", recipe(1_000, 166)),
        ("with lunch", lunch),
        ("10,000x1,500", recipe(10_000, 1_500)),
        ("10,000x80 over 28 days", Recipe { days: 28, ..recipe(10_000, 80) }),
    ] {
        let (day, began, first) = (recipe.day(), Instant::now(), OnceLock::new());
        let problem = prepared(day)?;
        let listener = |at, _| _ = first.set(at);
        let control = Control::new(Budget::of_time(Duration::from_secs(3)), Cancel::default());
        let (_, iterations) = search::anneal(&problem, None, &control.since(began).reporting_to(&listener));
        let (rate, first) = (iterations as f64 / began.elapsed().as_secs_f64(), first.get().ok_or("no plan came")?);
        println!("{name}: first plan after {first:.2?}, {rate:.0} iterations a second");
        println!("{name}: stops {:.2?} after a cancel", time_to_stop(&problem));
        print_peak_memory();
    }
    Ok(())
}

fn time_to_stop(problem: &Problem) -> Duration {
    let control = Control::new(Budget::of_time(Duration::from_mins(1)), Cancel::default());
    let cancelled = std::thread::scope(|scope| {
        scope.spawn(|| Routes::solve(problem, &Choice::new(&search::AUTO), None, &control));
        std::thread::sleep(Duration::from_secs(1));
        control.cancel().cancel();
        Instant::now()
    });
    cancelled.elapsed()
}

fn quality(time: Duration, seeds: u64, inputs: &[String]) -> Outcome {
    println!("input,seconds,seed,priority,objective,travel_minutes");
    for input in inputs {
        let problem = load_day(input)?;
        for seed in 1..=seeds {
            let totals = solved(&problem, time, seed)?;
            let (seconds, objective, travel) = (time.as_secs_f64(), problem.objective(&totals), totals.travel / 60);
            println!("{input},{seconds},{seed},{},{objective:.6},{travel}", totals.priority);
        }
    }
    Ok(())
}

fn orienteering(time: Duration, best: &Path) -> Outcome {
    let mut gaps = Vec::new();
    for row in csv::Reader::from_path(best)?.deserialize() {
        let (name, vehicles, known): (String, usize, f64) = row?;
        let day = cordeau(&fs::read_to_string(best.with_file_name(format!("{name}.txt")))?, vehicles)?;
        let found = solved(&prepared(day)?, time, 1)?.priority;
        println!("{name} with {vehicles}: {found} of {known}");
        gaps.push(100.0 * (1.0 - found as f64 / known));
    }
    let (mean, reached) =
        (gaps.iter().sum::<f64>() / gaps.len() as f64, gaps.iter().filter(|&&gap| gap <= 0.0).count());
    println!("{mean:.2}% below the best known on average; reached on {reached} of {}", gaps.len());
    Ok(())
}

/// After two lines, each is `id x y duration score … opens closes`, the base first. The literature rounds distances
/// down to hundredths, so a hundredth becomes a second.
fn cordeau(text: &str, vehicles: usize) -> Result<Day, Box<dyn Error>> {
    let seconds = |units: f64| Seconds((units * 100.0).round() as i32);
    let (mut tasks, mut points) = (Vec::new(), Vec::new());
    for line in text.lines().skip(2).filter(|line| !line.trim().is_empty()) {
        let numbers: Vec<f64> = line.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        let [id, x, y, duration, score, .., opens, closes] = numbers[..] else {
            return Err(format!("\"{line}\" has too few numbers").into());
        };
        let [start, end] = [opens, closes].map(|time| Clock::MIDNIGHT + seconds(time));
        let (id, priority, duration) = (id.to_string(), score as u32, seconds(duration));
        tasks.push(Task { id, priority, duration, windows: vec![Span { start, end }], ..Task::default() });
        points.push((x, y));
    }
    let from = |&(x, y): &(f64, f64)| points.iter().map(move |to| Seconds(((to.0 - x).hypot(to.1 - y) * 100.0) as i32));
    let names = tasks.iter().map(|task| task.id.clone()).collect();
    let matrix = Matrix { names, seconds: points.iter().flat_map(from).collect() };
    let (base, tasks) = tasks.split_first().ok_or("the file has no base")?;
    let vehicle = |number| Technician {
        id: format!("K{number}"),
        shift: base.windows[0],
        base: Place { name: Some(base.id.clone()), ..Place::default() },
        ..Technician::default()
    };
    let (technicians, matrix) = ((1..=vehicles).map(vehicle).collect(), Some(Arc::new(matrix)));
    let mut day = Day { technicians, tasks: tasks.to_vec(), matrix, ..Day::default() };
    day.settings.window_rule = WindowRule::Start;
    Ok(day)
}
