//! From VROOM's stamps to the clocks of one day.

use jiff::{Timestamp, tz::TimeZone};

use super::{Job, Vehicle, rows::Window};
use crate::{
    files::{Location, Report},
    routes::{Break, Day},
    time::{Clock, Seconds, Span},
    travel::UNREACHABLE,
};

const DAY: i64 = Seconds::DAY.0 as i64;
const LIMIT: i64 = Clock::LIMIT.0 as i64;
/// 1990. A stamp as late as this counts from 1970, and not from the start of the plan.
const EPOCH_FROM: i64 = 7305 * DAY;

pub(super) fn settle(day: &mut Day, (vehicles, jobs): (&[Vehicle], &[Job]), file: &str, report: &mut Report) {
    let pauses = vehicles.iter().filter_map(|vehicle| vehicle.pause?.1);
    let shifts = vehicles.iter().filter_map(|vehicle| vehicle.window);
    let windows: Vec<Window> =
        shifts.chain(pauses).chain(jobs.iter().flat_map(|job| job.windows.iter().copied())).collect();
    let origin = origin(&windows);
    if origin >= EPOCH_FROM
        && let Ok(midnight) = Timestamp::from_second(origin)
    {
        day.settings.date = Some(midnight.to_zoned_datetime(TimeZone::UTC).date());
        report.warn(file, "its times count from 1970, and are shown in UTC");
    }
    // An end far in the future only says that there is none.
    let clock = |stamp: i64| Clock((stamp - origin).clamp(0, LIMIT) as i32);
    let mut span = |[start, end]: Window, at: &Location| {
        if start - origin > LIMIT {
            report.error(at.clone(), format!("has a window from {start}, past the limit of 14 days from the first"));
        }
        Span { start: clock(start), end: clock(end) }
    };
    for (job, task) in jobs.iter().zip(&mut day.tasks) {
        task.windows = job.windows.iter().map(|&window| span(window, &job.at)).collect();
    }
    let last_opening = windows.iter().map(|&[start, _]| clock(start)).max().unwrap_or_default();
    let horizon = horizon(day, vehicles, last_opening);
    for (vehicle, technician) in vehicles.iter().zip(&mut day.technicians) {
        let shift =
            vehicle.window.map_or(Span { start: Clock::MIDNIGHT, end: horizon }, |window| span(window, &vehicle.at));
        technician.shift = Span { end: if shift.end == Clock::LIMIT { horizon } else { shift.end }, ..shift };
        technician.pause = vehicle.pause.map(|(length, window)| {
            // VROOM's window bounds the break's start, and ours the whole of it.
            let starts = window.map(|window| span(window, &vehicle.at));
            let whole = starts.map(|starts| Span { end: (starts.end + length).min(Clock::LIMIT), ..starts });
            Break { length, window: whole.unwrap_or(technician.shift) }
        });
    }
}

/// The midnight before the first stamp, passing over the 0 that stands for "from the beginning".
fn origin(windows: &[Window]) -> i64 {
    let first =
        |&[start, end]: &Window| if start > 0 { Some(start) } else { Some(end).filter(|&end| end < i32::MAX.into()) };
    windows.iter().filter_map(first).min().filter(|&first| first > LIMIT).map_or(0, |first| first - first % DAY)
}

/// A midnight by which any route is over, to end the shifts that have no end.
fn horizon(day: &Day, vehicles: &[Vehicle], last_opening: Clock) -> Clock {
    /// How much slower than the straight line a drive along streets is allowed to be.
    const SLACK: f64 = 3.0;
    let longest = if let Some(matrix) = &day.matrix {
        matrix.seconds.iter().filter(|&&time| time < UNREACHABLE).max().map_or(0.0, |time| time.0.into())
    } else {
        let ends = vehicles.iter().flat_map(|vehicle| [vehicle.start, vehicle.end]).filter_map(|spot| spot?.position);
        let positions: Vec<_> = ends.chain(day.tasks.iter().filter_map(|task| task.place.position)).collect();
        let radius = positions.iter().map(|position| position.km_to(positions[0])).fold(0.0, f64::max);
        2.0 * radius * day.settings.travel.seconds_per_km() * SLACK
    };
    let rest = vehicles.iter().filter_map(|vehicle| vehicle.pause).map(|(length, _)| length).max().unwrap_or_default();
    let work: f64 = day.tasks.iter().map(|task| f64::from(task.duration.0) + longest).sum();
    let end = f64::from((last_opening + rest).0) + work + longest;
    Clock(((end / DAY as f64).ceil().clamp(1.0, (LIMIT / DAY) as f64) as i64 * DAY) as i32)
}
