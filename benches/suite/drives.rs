//! Drive times against those of another router.
//!
//! The arguments are an extract and a CSV file of stops on it: `latitude`, `longitude`, and the seconds that the other
//! router takes from the stop before.

use std::sync::Arc;

use super::Outcome;
use crate::{
    routes::{Day, Problem, Task},
    travel::{Effort, Position, Site, Sources},
};

pub(super) fn run(arguments: &[String]) -> Outcome {
    let [map, stops] = arguments else { return Err("expected an extract and a table of stops".into()) };
    let stops: Vec<(f64, f64, Option<f64>)> = csv::Reader::from_path(stops)?.deserialize().collect::<Result<_, _>>()?;
    let task = |&(latitude, longitude, _): &_| Task {
        place: Position::Globe { latitude, longitude }.into(),
        ..Task::default()
    };
    let mut day = Day { tasks: stops.iter().map(task).collect(), ..Day::default() };
    day.settings.travel.streets = Some(map.clone());
    let problem = Problem::new(Arc::new(day), &Sources::strict(), Effort::PATIENT)?;
    let ratio = |to: usize| {
        Some(f64::from(problem.leg(Site::new(to - 1), Site::new(to)).0) / stops[to].2.filter(|&theirs| theirs > 0.0)?)
    };
    let mut ratios: Vec<f64> = (1..stops.len()).filter_map(ratio).collect();
    ratios.sort_by(f64::total_cmp);
    let [low, median, high] =
        [5, 50, 95].map(|percent| ratios.get(ratios.len() * percent / 100).copied().unwrap_or(f64::NAN));
    let near = ratios.iter().filter(|ratio| (0.75..=1.25).contains(*ratio)).count();
    println!("our time over theirs: median {median:.3}, 5th percentile {low:.3}, 95th {high:.3}");
    println!("within 25%: {near} of {} legs", ratios.len());
    Ok(())
}
