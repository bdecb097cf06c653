//! From VROOM's stamps to the clocks of one day.

use jiff::{Timestamp, tz::TimeZone};

use super::{Job, Vehicle, rows::Window};
use crate::{
    files::{Location, Report, routes::breaks::first_out_of_order},
    routes::{Break, Day, Technician, rules},
    time::{Clock, Seconds, Span},
    travel::UNREACHABLE,
};

const DAY: i64 = Seconds::DAY.0 as i64;
const LIMIT: i64 = Clock::LIMIT.0 as i64;
/// 1990. A stamp as late as this counts from 1970, and not from the start of the plan.
const EPOCH_FROM: i64 = 7305 * DAY;

/// The heading and the cell of the column that says that a technician's times are in UTC.
const IN_UTC: (&str, &str) = ("time_zone", "UTC");

pub(in crate::files::routes) fn is_in_utc(technician: &Technician) -> bool {
    technician.extra.iter().any(|(heading, cell)| (heading.as_str(), cell.as_str()) == IN_UTC)
}

pub(super) fn settle(day: &mut Day, (vehicles, jobs): (&[Vehicle], &[Job]), file: &str, report: &mut Report) {
    let pauses = vehicles.iter().flat_map(|vehicle| &vehicle.breaks).filter_map(|&(_, window)| window);
    let shifts = vehicles.iter().filter_map(|vehicle| vehicle.window);
    let windows: Vec<Window> =
        shifts.chain(pauses).chain(jobs.iter().flat_map(|job| job.windows.iter().copied())).collect();
    let longest = longest_leg(day, vehicles);
    let may_leave_early = vehicles.iter().any(|vehicle| vehicle.window.is_none_or(|[start, _]| start == 0));
    let origin = origin(&windows, if may_leave_early { (longest as i64).min(DAY) } else { 0 });
    if origin >= EPOCH_FROM
        && let Ok(midnight) = Timestamp::from_second(origin)
    {
        day.settings.date = Some(midnight.to_zoned_datetime(TimeZone::UTC).date());
        report.warn(file, "its times count from 1970, and are shown in UTC");
        for technician in &mut day.technicians {
            technician.extra.push((IN_UTC.0.into(), IN_UTC.1.into()));
        }
    }
    if vehicles.iter().any(|vehicle| !vehicle.breaks.is_empty()) {
        report.warn(file, "a break is taken at a stop or a base here, where VROOM may also take it during a drive");
    }
    // An end far in the future only says that there is none.
    let clock = |stamp: i64| Clock((stamp - origin).clamp(0, LIMIT) as i32);
    let span = |[start, end]: Window, at: &Location, report: &mut Report| {
        if start - origin > LIMIT {
            report.error(at.clone(), format!("has a window from {start}, past the limit of 14 days from the first"));
        }
        Span { start: clock(start), end: clock(end) }
    };
    for (job, task) in jobs.iter().zip(&mut day.tasks) {
        task.windows = job.windows.iter().map(|&window| span(window, &job.at, report)).collect();
    }
    let last_opening = windows.iter().map(|&[start, _]| clock(start)).max().unwrap_or_default();
    let horizon = horizon(day, vehicles, last_opening, longest);
    for (vehicle, technician) in vehicles.iter().zip(&mut day.technicians) {
        let shift = vehicle
            .window
            .map_or(Span { start: Clock::MIDNIGHT, end: horizon }, |window| span(window, &vehicle.at, report));
        technician.shift = Span { end: if shift.end == Clock::LIMIT { horizon } else { shift.end }, ..shift };
        let shift = technician.shift;
        for &(length, window) in &vehicle.breaks {
            // VROOM's window bounds the break's start, and ours the whole of it. Its breaks are all inside the shift.
            let starts = window.map_or(shift, |window| span(window, &vehicle.at, report));
            let window = Span { start: starts.start.max(shift.start), end: (starts.end + length).min(shift.end) };
            technician.breaks.push(Break { length, window });
        }
        if let Some(at) = first_out_of_order(&technician.breaks) {
            let cause = format!("its break at position {} does not fit", at + 1);
            report.error(vehicle.at.clone(), format!("{cause}; expected breaks in order, inside its time_window"));
        }
    }
}

/// The midnight that is at least `lead` before the first stamp, passing over the 0 that stands for "from the
/// beginning".
fn origin(windows: &[Window], lead: i64) -> i64 {
    let first =
        |&[start, end]: &Window| if start > 0 { Some(start) } else { Some(end).filter(|&end| end < i32::MAX.into()) };
    windows.iter().filter_map(first).min().filter(|&first| first > LIMIT).map_or(0, |first| (first - lead) / DAY * DAY)
}

/// The seconds that no vehicle needs for one drive.
fn longest_leg(day: &Day, vehicles: &[Vehicle]) -> f64 {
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
    longest / day.technicians.iter().filter_map(|it| it.quantities.get(&rules::SPEED)).fold(1.0, f64::min)
}

/// A midnight by which any route is over, to end the shifts that have no end.
fn horizon(day: &Day, vehicles: &[Vehicle], last_opening: Clock, longest: f64) -> Clock {
    let rests = vehicles.iter().map(|vehicle| vehicle.breaks.iter().map(|&(length, _)| length).sum::<Seconds>());
    let setups: f64 = day.tasks.iter().filter_map(|task| task.quantities.get(&rules::SETUP)).sum();
    let work: f64 = day.tasks.iter().map(|task| f64::from(task.duration.0) + longest).sum();
    let end = f64::from((last_opening + rests.max().unwrap_or_default()).0) + setups + work + longest;
    Clock(((end / DAY as f64).ceil().clamp(1.0, (LIMIT / DAY) as f64) as i64 * DAY) as i32)
}
