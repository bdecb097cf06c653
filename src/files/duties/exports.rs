//! A plan as a workbook, a picture and printable duty cards.

use super::{
    plan::{self, in_words},
    roster,
};
use crate::{
    duties::{Duties, GapKind, Plan, Problem, Schedule, Trip, on_the_clock},
    files::{
        Export, Planned, RunSheet, Sheet, Value,
        write::{
            self,
            html::Html,
            timeline::{self, Bar, Lane, Look},
        },
    },
    time::Seconds,
};

/// Offered only where there are drivers.
pub(super) const ROSTER: &str = "Roster (HTML)";

pub(super) const EXPORTS: &[Export<Duties>] = &[
    Export { label: "Plan (Excel)", extension: "xlsx", write: workbook },
    Export { label: "Duty cards (HTML)", extension: "html", write: |planned| Ok(cards(planned)) },
    Export { label: ROSTER, extension: "html", write: roster_pages },
    Export { label: "Timeline (SVG)", extension: "svg", write: |planned| Ok(picture(planned)) },
];

const CARD_HEADINGS: [&str; 6] = ["Time", "Trip", "Line", "Vehicle", "From", "To"];

fn workbook(planned: &Planned<'_, Duties>) -> Result<Vec<u8>, String> {
    let review = planned.problem.review(planned.plan);
    let lengths = ["spread_minutes", "driving_minutes", "idle_minutes", "overtime_minutes"];
    let headings = [&["name", "start", "end", "trips"][..], &lengths, &["vehicle_changes", "split", "cost", "breach"]];
    let mut duties = Sheet::new("duties", headings.concat());
    for schedule in &review.schedules {
        let when = [(&schedule.name).into(), on_the_clock(schedule.span).start.into(), schedule.span.end.into()];
        let mut row: Vec<Value> = when.into_iter().chain([(schedule.trips.len() as u32).into()]).collect();
        row.extend([schedule.spread, schedule.driving, schedule.idle, schedule.overtime].map(Value::from));
        row.extend([schedule.changes.vehicle.into(), if schedule.is_split { "yes" } else { "no" }.into()]);
        row.push(((schedule.cost.minutes() * 100.0).round() / 100.0).into());
        row.push(in_words(planned.problem, &schedule.violations).into());
        duties.rows.push(row);
    }
    let mut sheets = vec![plan::sheet(planned.problem, &review), duties];
    sheets.extend((!review.roster.is_empty()).then(|| roster::sheet(planned.problem, &review)));
    write::xlsx(&sheets)
}

fn roster_pages(planned: &Planned<'_, Duties>) -> Result<Vec<u8>, String> {
    if planned.data.drivers.is_empty() {
        return Err("there is no roster, since there are no drivers".into());
    }
    Ok(write::pages(run_sheets(planned.problem, planned.plan)).collect::<Html>().page("Roster"))
}

fn picture(planned: &Planned<'_, Duties>) -> Vec<u8> {
    let (problem, review) = (planned.problem, planned.problem.review(planned.plan));
    let lane = |schedule: &Schedule| {
        let gaps = schedule.gaps.iter().filter_map(|gap| match gap.kind {
            GapKind::Idle | GapKind::Unused => Some(Bar::plain(Look::Waiting, gap.span)),
            GapKind::Break => Some(Bar::plain(Look::Break, gap.span)),
            GapKind::SignOn | GapKind::SignOff => Some(Bar::plain(Look::Travel, gap.span)),
            GapKind::Unpaid => None,
        });
        let trips = schedule.trips.iter().map(|&id| {
            let trip = &planned.data.trips[id];
            let broken = in_words(problem, schedule.violations.iter().filter(|violation| violation.trip == Some(id)));
            let look = if broken.is_empty() { Look::Work } else { Look::Violation };
            let note = format!("{} {} {broken}", trip.id, trip.span).trim_end().to_owned();
            Bar { look, span: trip.span, label: trip.id.clone(), note }
        });
        Lane {
            name: schedule.name.clone(),
            has_violation: !schedule.violations.is_empty(),
            bars: gaps.chain(trips).collect(),
        }
    };
    timeline::svg("Duties", &review.assess(problem).in_words(), &review.schedules.iter().map(lane).collect::<Vec<_>>())
}

fn cards(planned: &Planned<'_, Duties>) -> Vec<u8> {
    let (problem, review) = (planned.problem, planned.problem.review(planned.plan));
    let uncovered = (!review.uncovered.is_empty()).then(|| {
        let rows = review.uncovered.iter().map(|&trip| trip_row(&planned.data.trips[trip], ""));
        Html::section("In no duty", "", Html::table(&CARD_HEADINGS, rows))
    });
    let overview = (!review.roster.is_empty()).then(|| roster::overview(problem, &review).page);
    let cards = review.schedules.iter().map(|schedule| card(problem, schedule).page);
    overview.into_iter().chain(cards).chain(uncovered).collect::<Html>().page("Duty cards")
}

/// With a roster, a page for each driver. Otherwise a card for each duty.
pub(super) fn run_sheets(problem: &Problem, plan: &Plan) -> Vec<RunSheet> {
    let review = problem.review(plan);
    if !review.roster.is_empty() {
        return roster::run_sheets(problem, &review);
    }
    review.schedules.iter().map(|schedule| card(problem, schedule)).collect()
}

/// A duty's trips and breaks, and the rules that it breaks.
pub(super) fn card_table(problem: &Problem, schedule: &Schedule) -> Html {
    let trips = schedule.trips.iter().map(|&id| {
        let here = schedule.violations.iter().filter(|violation| violation.trip == Some(id));
        (problem.timetable.trips[id].span, trip_row(&problem.timetable.trips[id], &in_words(problem, here)))
    });
    let rests = schedule.gaps.iter().filter(|gap| !matches!(gap.kind, GapKind::Idle | GapKind::Unused));
    let rests = rests.map(|gap| {
        let what = Html::text(format!("{}, {}", gap.kind.name(), gap.span.length())).inside("em");
        let mut row = vec![Html::text(on_the_clock(gap.span)).inside("time"), what];
        row.resize(CARD_HEADINGS.len(), Html::default());
        (gap.span, row)
    });
    let mut rows: Vec<_> = trips.chain(rests).collect();
    rows.sort_by_key(|(span, _)| *span);
    let broken = Html::text(in_words(problem, schedule.violations.iter().filter(|violation| violation.trip.is_none())));
    let table = Html::table(&CARD_HEADINGS, rows.into_iter().map(|(_, row)| row));
    Html::from_iter([table, broken.inside("p class=\"breach\"")])
}

fn card(problem: &Problem, schedule: &Schedule) -> RunSheet {
    let (date, span) = (problem.timetable.date_of(schedule.day), on_the_clock(schedule.span));
    let facts = [
        date.map(|date| date.strftime("%A %-d %B %Y").to_string()),
        schedule.driver.map(|driver| problem.timetable.drivers[driver].name.clone()),
        Some(format!("On at {}, off at {}", span.start, span.end)),
        Some(format!("Driving {}", schedule.driving)),
        (schedule.overtime > Seconds::ZERO).then(|| format!("Overtime {}", schedule.overtime)),
    ];
    let (title, summary) =
        (format!("Duty {}", schedule.name), facts.into_iter().flatten().collect::<Vec<_>>().join(" · "));
    RunSheet { date, ..RunSheet::new(schedule.name.clone(), &title, &summary, card_table(problem, schedule)) }
}

fn trip_row(trip: &Trip, violations: &str) -> Vec<Html> {
    let notes = write::notes(&trip.extra).map(Html::note);
    let what = [Html::text(&trip.id)].into_iter().chain(notes).chain([Html::violations(violations)]).collect();
    let names = [&trip.line, &trip.vehicle, &trip.start_place, &trip.end_place].map(Html::text);
    [Html::text(trip.span).inside("time"), what].into_iter().chain(names).collect()
}
