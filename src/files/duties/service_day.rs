//! Trips whose clock has started again, after noon or after midnight, while their vehicle runs on.

use std::collections::BTreeMap;

use crate::{
    duties::Trip,
    files::{
        Cell, Report, Severity, Table,
        cells::Dial,
        doubt::{Doubt, Topic},
        report::{counted, listed},
    },
    time::{Clock, Seconds},
};

/// No service day begins before this, and no vehicle that is still in service waits longer than this.
const DAWN: Clock = Clock::at(4, 0);
const LONGEST_WAIT: Seconds = Seconds::from_minutes(120);

/// The trips that follow on from the row before them once `step` is added, and all that then follow those.
fn wrapped_in_order(trips: &[Trip], run: &[usize], step: Seconds, is_early: impl Fn(&Trip) -> bool) -> Vec<usize> {
    let follows = |pair: &[usize]| {
        let (before, after) = (trips[pair[0]].span, trips[pair[1]].span);
        after.start < before.start
            && is_early(&trips[pair[1]])
            && (before.start..=before.end + LONGEST_WAIT).contains(&(after.start + step))
    };
    let Some(first) = run.windows(2).position(follows) else { return Vec::new() };
    let rest = &run[first + 1..];
    let rising = rest.windows(2).take_while(|pair| trips[pair[0]].span.start <= trips[pair[1]].span.start).count();
    rest[..=rising].iter().copied().take_while(|&at| is_early(&trips[at])).collect()
}

/// In any order of rows, a vehicle's trips before dawn that lie nearer to the end of its day than to the start.
fn wrapped_by_gap(trips: &[Trip], run: &[usize]) -> Option<Vec<usize>> {
    let (early, others): (Vec<_>, Vec<_>) = run.iter().partition(|&&at| trips[at].span.start < DAWN);
    let extent = |part: &[usize]| {
        part.iter().map(|&at| trips[at].span.start).min().zip(part.iter().map(|&at| trips[at].span.end).max())
    };
    let ((early_start, early_end), (start, end)) = (extent(&early)?, extent(&others)?);
    let overnight = early_start + Seconds::DAY - end;
    ((Seconds::ZERO..=LONGEST_WAIT).contains(&overnight) && start - early_end > LONGEST_WAIT).then_some(early)
}

pub(super) fn continue_runs(table: &Table, trips: &mut [Trip], report: &mut Report) {
    let mut runs = BTreeMap::<(u8, String), Vec<usize>>::new();
    trips.iter().enumerate().for_each(|(at, trip)| runs.entry((trip.day, trip.vehicle.clone())).or_default().push(at));
    let (half_day, table_name) = (Seconds(Seconds::DAY.0 / 2), table.spec.name);
    let mut shift = |trips: &mut [Trip], moved: Vec<usize>, step, topic: Topic, values: [&str; 2], words: &str| {
        if table.reading(topic.name) == Some(values[1]) || moved.is_empty() {
            return;
        }
        let doubt = topic.doubt(table_name, &values).showing(moved.iter().map(|&at| trips[at].span.to_string()));
        let names = listed(moved.iter().map(|&at| &trips[at].id), 6);
        if table.reading(topic.name).is_none() {
            let doubt = Doubt { subject: words.to_owned(), ..doubt };
            report.doubt(
                Severity::Warning,
                table.location(),
                format!("{words}, where they follow on: {} ({names})", counted(moved.len(), "trip")),
                doubt,
            );
        }
        for at in moved {
            trips[at].span = trips[at].span.shifted(step);
        }
    };
    let is_bare = |cell: Cell<'_>| cell.moment().is_ok_and(|start| start.dial == Dial::Bare);
    let may_lack_pm = table.reading(Topic::CLOCK.name).is_some()
        || table.column_of("start").is_some_and(|starts| starts.cells().any(is_bare));
    if may_lack_pm && trips.iter().all(|trip| trip.span.start < Clock::at(13, 0)) {
        let is_early = |trip: &Trip| (Clock::at(1, 0)..Clock::at(12, 0)).contains(&trip.span.start);
        let moved = runs.values().flat_map(|run| wrapped_in_order(trips, run, half_day, is_early)).collect();
        shift(trips, moved, half_day, Topic::CLOCK, ["12", "24"], "read in the afternoon");
    }
    // A table that writes 24:25 means by 00:25 what it says.
    if trips.iter().all(|trip| trip.span.start < Clock::at(24, 0)) {
        let of_run = |((_, vehicle), run): (&(u8, String), &Vec<usize>)| {
            let by_gap = || wrapped_by_gap(trips, run).filter(|_| !vehicle.is_empty()).unwrap_or_default();
            let in_order = wrapped_in_order(trips, run, Seconds::DAY, |trip| trip.span.start < DAWN);
            // With no vehicles, only the table's last rows can be the end of its day.
            let is_last = !vehicle.is_empty() || in_order.last() == run.last();
            if in_order.is_empty() || !is_last { by_gap() } else { in_order }
        };
        let moved = runs.iter().flat_map(of_run).collect();
        shift(trips, moved, Seconds::DAY, Topic::AFTER_MIDNIGHT, ["next-day", "same-day"], "read after midnight");
    }
}
