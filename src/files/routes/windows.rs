//! When a task may be done.

use super::{fields::LATER_WINDOWS, times::RowTimes};
use crate::{
    files::{
        Cell, Report, Row, Severity, Table,
        cells::{Moment, Window},
        columns::Column,
        columns::{Basis, Claim, Content},
        doubt::{Action, Answer, Doubt, Topic},
        report::{counted, quoted},
        values::SpanKind,
    },
    routes::{Status, Task, WindowRule},
    time::{Clock, Seconds, Span},
};

fn is_timed(cell: Cell<'_>) -> bool {
    cell.clock().is_ok_and(|clock| clock > Clock::MIDNIGHT)
}

/// Sorts out the columns of times and dates that mean something else alone than they do as half of a pair.
pub(super) fn settle_columns(table: &mut Table) {
    let is_unsure = |table: &Table, field| table.claim(field).is_some_and(|claim| !claim.is_certain());
    let has =
        |table: &Table, field, terms: &[&str]| table.column_of(field).is_some_and(|column| column.heading().has(terms));
    let is_alone = |table: &Table, field, other| is_unsure(table, field) && table.claim(other).is_none();
    if is_alone(table, "window_start", "window_end")
        && has(table, "window_start", &["appointment", "planned"])
        && !table.has("appointment")
    {
        table.move_claim("window_start", Some("appointment"));
    }
    if is_alone(table, "earliest_date", "due_date") && !has(table, "earliest_date", &["earliest", "not_before"]) {
        table.move_claim("earliest_date", (!table.has("date")).then_some("date"));
    }
    let has_windows =
        ["window_start", "window_end", "windows", "pinned_start"].iter().any(|field| table.claim(field).is_some());
    if is_unsure(table, "appointment") && has_windows {
        table.set_claim("appointment", None);
    }
    // "Service date" may hold the hour too.
    if let Some(column) =
        table.column_of("date").filter(|_| !has_windows && is_unsure(table, "date") && !table.has("appointment"))
        && column.share_of(is_timed) >= 0.5
    {
        table.move_claim("date", Some("appointment"));
    }
}

/// Asks about times that may be appointments, and about a window that has only one end.
pub(super) fn check_columns(table: &Table, report: &mut Report) {
    let is_unsure = |claim: &&Claim| !claim.is_certain() && claim.basis != Basis::Cells;
    let lone =
        |field, other| table.claim(field).filter(is_unsure).filter(|_| !table.has(other)).and(table.column_of(field));
    let meanings =
        [("appointment", "The exact start"), ("window_start", "The earliest start"), ("window_end", "The latest end")];
    let columns =
        [lone("appointment", "windows"), lone("window_start", "window_end"), lone("window_end", "window_start")];
    for ((field, words), column) in meanings.into_iter().zip(columns) {
        let Some(column) = column.filter(|column| !column.is_empty()) else { continue };
        let answer =
            |(field, words): (&'static str, &str)| Answer::new(words, Action::Match(vec![(field, column.name())]));
        let others = meanings.into_iter().filter(|(other, _)| *other != field).map(answer);
        let keep = Answer::new("Not for planning", Action::Keep(vec![column.name()]));
        let doubt = Doubt::assumed(
            table.spec.name,
            &column.name(),
            [answer((field, words))].into_iter().chain(others).chain([keep]),
        );
        let text = format!("is read as {}, and no column as the other end of a window", words.to_lowercase());
        report.doubt(Severity::Warning, table.location_of(field), text, doubt.showing(column.texts()));
    }
    let timed = table.column_of("date").filter(|column| {
        let has_times = table.matched().any(|(field, _)| matches!(field.content, Content::Time | Content::Span));
        column.share_of(is_timed) >= 0.5
            && !has_times
            && table.claim("date").is_some_and(|claim| claim.basis != Basis::Chosen)
    });
    if let Some(column) = timed {
        let answer = |words, field| Answer::new(words, Action::Match(vec![(field, column.name())]));
        let doubt = Doubt::assumed(
            table.spec.name,
            &column.name(),
            [answer("Only the date", "date"), answer("The exact start", "appointment")],
        );
        report.doubt(
            Severity::Warning,
            table.location_of("date"),
            "has times of day too, which are not used",
            doubt.showing(column.texts()),
        );
    }
}

/// What has to lie inside a window, by the user's answer or by a heading such as "Latest arrival".
pub(super) fn window_rule(table: &Table, report: &mut Report) -> WindowRule {
    let limits_start = |field: &&str| {
        let heading = table.column_of(field).map(Column::heading);
        heading.is_some_and(|heading| {
            heading.has(&["arrival"])
                || (*field == "window_end" && heading.has(&["latest"]) && heading.puts("latest", "start"))
        })
    };
    let by_heading = ["window_end", "windows"].into_iter().find(limits_start);
    match (table.reading(Topic::WINDOW_RULE.name), by_heading) {
        (Some("start"), _) => WindowRule::Start,
        (Some(_), _) | (None, None) => WindowRule::Finish,
        (None, Some(field)) => {
            let doubt = Topic::WINDOW_RULE.doubt(table.spec.name, &["start", "finish"]);
            report.note(table.location_of(field), "limits when work starts, so the work may end after it", Some(doubt));
            WindowRule::Start
        }
    }
}

/// Asks whether windows are for the arrival, where many are shorter than their work.
pub(super) fn check_lengths(table: &Table, tasks: &[Task], report: &mut Report) {
    let timed = || tasks.iter().filter(|task| task.status == Status::Open && !task.windows.is_empty());
    let short: Vec<_> =
        timed().filter(|task| task.windows.iter().all(|window| window.length() < task.duration)).collect();
    if !short.is_empty() && short.len() * 3 >= timed().count() && table.reading(Topic::WINDOW_RULE.name).is_none() {
        let samples = short.iter().map(|task| format!("{} in {}", task.duration, task.windows[0]));
        let doubt = Topic::WINDOW_RULE.doubt(table.spec.name, &["finish", "start"]).showing(samples);
        let text = format!(
            "the work is longer than its window in {}, such as {}",
            counted(short.len(), "row"),
            quoted(&short[0].id)
        );
        report.doubt(Severity::Warning, table.location(), text, doubt);
    }
}

/// Reads the windows of tasks that these shifts could do.
pub(super) struct Windows<'a> {
    shifts: &'a [Span],
    all_day: Span,
    rule: WindowRule,
    pairs: Vec<[&'static str; 2]>,
}

impl<'a> Windows<'a> {
    pub fn new(table: &Table, shifts: &'a [Span], rule: WindowRule) -> Self {
        let end = shifts.iter().map(|shift| shift.end).fold(Clock::at(24, 0), Clock::max);
        let pairs = [["window_start", "window_end"]].into_iter().chain(LATER_WINDOWS);
        let pairs = pairs.filter(|pair| pair.iter().any(|field| table.has(field))).collect();
        Self { shifts, all_day: Span { start: Clock::MIDNIGHT, end }, rule, pairs }
    }

    /// A task's windows, and whether one of them was given a date that puts it before every shift.
    pub fn read(&self, row: &mut Row<'_, '_>, times: RowTimes, duration: Seconds) -> (Vec<Span>, bool) {
        let mut written: Vec<_> = self.pairs.iter().map(|&pair| (pair[0], RowTimes::window(row, pair))).collect();
        for field in ["windows", "appointment"] {
            written.extend(row.get(field, Cell::windows).into_iter().flatten().map(|window| (field, window)));
        }
        let (mut windows, mut is_past) = (Vec::new(), false);
        for (field, window) in written {
            // Databases write "no time" as midnight to midnight.
            let is_midnight =
                |moment: Option<Moment>| moment.is_some_and(|at| at.clock.unwrap_or_default() == Clock::MIDNIGHT);
            let works_at_midnight =
                || self.shifts.iter().any(|shift| shift.start == Clock::MIDNIGHT && self.rule == WindowRule::Start);
            if window == Window::default()
                || (window.is_exact()
                    && is_midnight(window.start)
                    && window.start.is_some_and(|at| at.clock.is_some() || field != "window_start")
                    && !works_at_midnight())
            {
                continue;
            }
            let Some(mut span) = times.span(row, field, window, Some(self.all_day), SpanKind::Window(self.shifts))
            else {
                continue;
            };
            if span.start == span.end && self.rule == WindowRule::Finish && duration > Seconds::ZERO {
                row.note(field, "a window that is one moment is read as an appointment, which starts then");
                span.end = (span.end + duration).min(Clock::LIMIT);
            }
            let is_dated = [window.start, window.end].into_iter().flatten().any(|moment| moment.date.is_some());
            is_past |= is_dated
                && self.shifts.iter().any(|&shift| span.end <= shift.start && span.shifted(Seconds::DAY).meets(shift));
            windows.push(span);
        }
        if self.rule == WindowRule::Finish && join_touching(&mut windows) {
            row.note("windows", "windows that touch or overlap are joined");
        }
        (windows, is_past)
    }
}

/// Returns whether there were any. If not, the windows keep their order.
fn join_touching(windows: &mut Vec<Span>) -> bool {
    if windows.len() < 2 {
        return false;
    }
    let mut joined = windows.clone();
    joined.sort_unstable_by_key(|window| window.start);
    joined.dedup_by(|later, earlier| {
        let touches = later.start <= earlier.end;
        earlier.end = if touches { earlier.end.max(later.end) } else { earlier.end };
        touches
    });
    let has_joined = joined.len() < windows.len();
    if has_joined {
        *windows = joined;
    }
    has_joined
}
