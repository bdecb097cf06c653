//! The roster as a sheet, as a page for the wall, and as a page for each driver.

use super::{exports::card_table, plan::in_words};
use crate::{
    duties::{DriverId, DutyId, Problem, Review, Schedule, Timetable, on_the_clock},
    files::{RunSheet, Sheet, Value, write::html::Html},
    time::{Clock, Span},
};

fn day_heading(timetable: &Timetable, day: u8) -> String {
    timetable.date_of(day).map_or_else(|| "Duty".into(), |date| date.strftime("%a %-d %b").to_string())
}

/// Such as "1 March 2027 to 7 March 2027"; empty with no date.
fn period(timetable: &Timetable) -> String {
    let dates = [timetable.settings.date, timetable.settings.last_date].into_iter().flatten();
    dates.map(|date| date.strftime("%-d %B %Y").to_string()).collect::<Vec<_>>().join(" to ")
}

/// From the minute in which it starts to the end of the one in which it ends.
fn times(schedule: &Schedule) -> Span {
    let (start, end) = (schedule.span.start.0.div_euclid(60), (schedule.span.end.0 + 59).div_euclid(60));
    on_the_clock(Span { start: Clock::at(0, start), end: Clock::at(0, end) })
}

fn on_day<'a>(review: &'a Review, duties: &'a [DutyId], day: u8) -> impl Iterator<Item = &'a Schedule> {
    duties.iter().map(|&duty| &review.schedules[duty]).filter(move |schedule| schedule.day == day)
}

/// A row for each driver, and a column for each day.
pub(super) fn sheet(problem: &Problem, review: &Review) -> Sheet {
    let timetable = &problem.timetable;
    let days = timetable.days().map(|day| day_heading(timetable, day));
    let mut sheet =
        Sheet::new("roster", ["driver".into()].into_iter().chain(days).chain(["minutes".into(), "breach".into()]));
    let row = |name: &str, duties: &[DutyId], last: [Value; 2]| {
        let cell = |day| Value::list(on_day(review, duties, day).map(|it| format!("{} {}", it.name, times(it))));
        [name.into()].into_iter().chain(timetable.days().map(cell)).chain(last).collect()
    };
    for (driver, line) in timetable.drivers.iter().zip(&review.roster) {
        sheet.rows.push(row(
            &driver.name,
            &line.duties,
            [line.hours.into(), in_words(problem, &line.violations).into()],
        ));
    }
    if !review.undriven.is_empty() {
        sheet.rows.push(row("", &review.undriven, [Value::Empty, "No driver".into()]));
    }
    sheet
}

/// Everyone's week on one page.
pub(super) fn overview(problem: &Problem, review: &Review) -> RunSheet {
    let timetable = &problem.timetable;
    let days: Vec<_> = timetable.days().map(|day| day_heading(timetable, day)).collect();
    let headings: Vec<_> = ["Driver"].into_iter().chain(days.iter().map(String::as_str)).chain(["Hours"]).collect();
    // The two times stand one over the other, so that seven days fit across a page.
    let duty = |it: &Schedule| {
        let Span { start, end } = times(it);
        [Html::text(&it.name).inside("strong"), Html::note(format!("{start}\n{end}"))]
    };
    let row = |name: Html, duties: &[DutyId], none: &str, hours: Html| {
        let cell = |day| match on_day(review, duties, day).flat_map(duty).collect::<Html>() {
            cell if cell == Html::default() => Html::note(none),
            cell => cell,
        };
        [name].into_iter().chain(timetable.days().map(cell)).chain([hours]).collect()
    };
    let drivers = timetable.drivers.iter().zip(&review.roster).map(|(driver, line)| {
        let name = [Html::text(&driver.name).inside("strong"), Html::violations(in_words(problem, &line.violations))];
        row(Html::from_iter(name), &line.duties, "Off", Html::text(line.hours).inside("time"))
    });
    let undriven = (!review.undriven.is_empty())
        .then(|| row(Html::violations("No driver"), &review.undriven, "", Html::default()));
    RunSheet::new("roster".into(), "Roster", &period(timetable), Html::table(&headings, drivers.chain(undriven)))
}

/// One driver's days, each with the trips of its duty.
fn driver_sheet(problem: &Problem, review: &Review, driver: DriverId) -> RunSheet {
    let (timetable, line) = (&problem.timetable, &review.roster[driver]);
    let mut body = vec![Html::violations(in_words(problem, &line.violations))];
    for day in timetable.days() {
        let heading = |what: String| Html::text(format!("{}: {what}", day_heading(timetable, day))).inside("h3");
        let duties = on_day(review, &line.duties, day);
        let parts: Vec<_> =
            duties.flat_map(|it| [heading(format!("{}, {}", it.name, times(it))), card_table(problem, it)]).collect();
        body.extend(if parts.is_empty() { vec![heading("off".into())] } else { parts });
    }
    let facts = [period(timetable), format!("{} of work", line.hours)];
    let summary = facts.into_iter().filter(|fact| !fact.is_empty()).collect::<Vec<_>>().join(" · ");
    let name = &timetable.drivers[driver].name;
    let sheet = RunSheet::new(format!("driver {name}"), name, &summary, Html::from_iter(body));
    RunSheet { staff: Some(driver.index()), is_empty: line.duties.is_empty(), ..sheet }
}

/// The overview, and then each driver's page.
pub(super) fn run_sheets(problem: &Problem, review: &Review) -> Vec<RunSheet> {
    let drivers = problem.timetable.driver_ids().map(|driver| driver_sheet(problem, review, driver));
    // Its row is that of no driver, so that selecting one does not select it.
    let overview = RunSheet { staff: Some(review.roster.len()), ..overview(problem, review) };
    [overview].into_iter().chain(drivers).collect()
}
