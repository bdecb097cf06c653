//! Where VROOM's jobs and vehicles are, and the travel between them.

use std::{collections::HashMap, sync::Arc};

use super::{Durations, Job, Vehicle, rows::Spot};
use crate::{
    files::{Location, Report, outliers::warn_of_outliers, report::with_commas},
    routes::{Day, End},
    time::Seconds,
    travel::{Matrix, Place, Position, Site, Times, UNREACHABLE},
};

/// The base of a vehicle that has no start. It is no time from any place.
const ANYWHERE: &str = "anywhere";
/// The most places for which a table of straight lines is made.
const MOST_LINES: usize = 5000;

pub(super) fn settle(
    day: &mut Day,
    (vehicles, jobs): (&[Vehicle], &[Job]),
    durations: Option<Durations>,
    file: &str,
    report: &mut Report,
) {
    let mut matrix = durations.map(|durations| matrix_of(&durations, file, report));
    let mut seen = Vec::new();
    let mut place = |spot: Spot, key: &str, at: &Location, report: &mut Report| {
        match (&matrix, spot.index, spot.position) {
            (Some(matrix), index, _) if index.is_none_or(|index| index >= matrix.names.len()) => {
                report.error(
                    at.clone(),
                    format!("expected {key}_index to be one of the matrix's {} rows, from 0", matrix.names.len()),
                );
            }
            (None, _, None) => {
                report.error(at.clone(), format!("has {key}_index, but there is no matrix; expected {key}"));
            }
            _ => seen.extend(spot.position.map(|position| (position, at.clone()))),
        }
        Place {
            position: spot.position,
            name: matrix.as_ref().and(spot.index).map(|index| index.to_string()),
            located: None,
        }
    };
    for (vehicle, technician) in vehicles.iter().zip(&mut day.technicians) {
        technician.base = match vehicle.start {
            Some(start) => place(start, "start", &vehicle.at, report),
            None => Place { position: None, name: Some(ANYWHERE.into()), located: None },
        };
        match vehicle.end {
            None if vehicle.start.is_none() => report.error(vehicle.at.clone(), "has neither a start nor an end"),
            None => technician.end = End::Open,
            end if end == vehicle.start => {}
            Some(end) => technician.end = End::At(place(end, "end", &vehicle.at, report)),
        }
    }
    for (job, task) in jobs.iter().zip(&mut day.tasks) {
        match job.spot {
            Some(spot) => task.place = place(spot, "location", &job.at, report),
            None => report.error(job.at.clone(), "has no place; expected location or location_index"),
        }
    }
    warn_of_outliers(&seen, report);
    if vehicles.iter().any(|vehicle| vehicle.start.is_none()) && !report.has_errors() {
        matrix = matrix.or_else(|| straight_lines(day, file, report)).map(with_anywhere);
    }
    day.matrix = matrix.map(Arc::new);
}

fn matrix_of(durations: &Durations, file: &str, report: &mut Report) -> Matrix {
    let size = durations.len();
    if let Some(row) = durations.iter().position(|row| row.len() != size) {
        report.error(
            file,
            format!("row {row} of the matrix has {} times; expected {size}, as it has rows", durations[row].len()),
        );
    }
    if durations.iter().flatten().flatten().any(|&seconds| seconds < 0.0) {
        report.error(file, "the matrix has a time below 0");
    }
    // Users of VROOM close a way by giving it a huge time.
    let time = |seconds: &Option<f32>| {
        seconds
            .map(|seconds| Seconds(seconds.round() as i32))
            .filter(|&time| time <= Seconds::LIMIT)
            .unwrap_or(UNREACHABLE)
    };
    Matrix {
        names: (0..size).map(|row| row.to_string()).collect(),
        seconds: durations.iter().flatten().map(time).collect(),
    }
}

/// Names every place that has coordinates, and gives the times between them.
fn straight_lines(day: &mut Day, file: &str, report: &mut Report) -> Option<Matrix> {
    let of_technicians = day.technicians.iter_mut().flat_map(|technician| {
        let end = if let End::At(place) = &mut technician.end { Some(place) } else { None };
        [&mut technician.base].into_iter().chain(end)
    });
    let (mut positions, mut rows) = (Vec::<Position>::new(), HashMap::new());
    for place in of_technicians.chain(day.tasks.iter_mut().map(|task| &mut task.place)) {
        if let Some(position) = place.position {
            let row = rows.entry(format!("{position:?}")).or_insert_with(|| {
                positions.push(position);
                positions.len() - 1
            });
            place.name = Some(row.to_string());
        }
    }
    if positions.len() > MOST_LINES {
        report.error(
            file,
            format!("a vehicle with no start needs a matrix, past the limit of {} places", with_commas(MOST_LINES)),
        );
        return None;
    }
    report.warn(file, "a vehicle has no start, so travel is fixed in a table of straight lines");
    let (times, sites) = (
        Times::lines(&positions.iter().copied().map(Some).collect::<Vec<_>>(), day.settings.travel.seconds_per_km()),
        Site::all(positions.len()),
    );
    let seconds = sites.clone().flat_map(|from| sites.clone().map(move |to| (from, to)));
    let seconds = seconds
        .map(|(from, to)| Some(times.between(from, to)).filter(|&time| time <= Seconds::LIMIT).unwrap_or(UNREACHABLE));
    Some(Matrix { names: (0..positions.len()).map(|row| row.to_string()).collect(), seconds: seconds.collect() })
}

fn with_anywhere(Matrix { mut names, seconds }: Matrix) -> Matrix {
    let rows = seconds.chunks(names.len().max(1)).flat_map(|row| row.iter().copied().chain([UNREACHABLE]));
    let seconds = rows.chain(std::iter::repeat_n(Seconds::ZERO, names.len() + 1)).collect();
    names.push(ANYWHERE.into());
    Matrix { names, seconds }
}
