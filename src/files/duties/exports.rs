//! A plan as a workbook, a picture and printable duty cards.

use super::plan::{self, in_words};
use crate::{
    duties::{Duties, PauseKind, Problem, Roster, Trip},
    files::{
        Export, Planned, Sheet, Value,
        write::{
            self,
            html::Html,
            timeline::{self, Bar, Lane, Look},
        },
    },
    time::Seconds,
};

pub(super) const EXPORTS: &[Export<Duties>] = &[
    Export { label: "Plan (Excel)", extension: "xlsx", write: workbook },
    Export { label: "Duty cards (HTML)", extension: "html", write: |planned| Ok(cards(planned)) },
    Export { label: "Timeline (SVG)", extension: "svg", write: |planned| Ok(picture(planned)) },
];

const CARD_HEADINGS: [&str; 6] = ["Time", "Trip", "Line", "Vehicle", "From", "To"];

fn workbook(planned: &Planned<'_, Duties>) -> Result<Vec<u8>, String> {
    let review = planned.problem.review(planned.plan);
    let lengths = ["spread_minutes", "driving_minutes", "idle_minutes", "overtime_minutes"];
    let headings = [&["name", "start", "end", "trips"][..], &lengths, &["vehicle_changes", "split", "cost", "breach"]];
    let mut duties = Sheet::new("duties", headings.concat());
    for roster in &review.rosters {
        let when = [(&roster.name).into(), roster.span.start.into(), roster.span.end.into()];
        let mut row: Vec<Value> = when.into_iter().chain([(roster.trips.len() as u32).into()]).collect();
        row.extend([roster.spread, roster.driving, roster.idle, roster.overtime].map(Value::from));
        row.extend([roster.vehicle_changes.into(), if roster.is_split { "yes" } else { "no" }.into()]);
        row.push(((roster.cost.minutes() * 100.0).round() / 100.0).into());
        row.push(in_words(planned.problem, &roster.violations).into());
        duties.rows.push(row);
    }
    write::xlsx(&[plan::sheet(planned.problem, &review), duties])
}

fn picture(planned: &Planned<'_, Duties>) -> Vec<u8> {
    let (problem, review) = (planned.problem, planned.problem.review(planned.plan));
    let lane = |roster: &Roster| {
        let pauses = roster.pauses.iter().filter_map(|pause| match pause.kind {
            PauseKind::Idle | PauseKind::Unused => Some(Bar::plain(Look::Waiting, pause.span)),
            PauseKind::Break => Some(Bar::plain(Look::Break, pause.span)),
            PauseKind::Unpaid => None,
        });
        let trips = roster.trips.iter().map(|&id| {
            let trip = &planned.data.trips[id];
            let broken = in_words(problem, roster.violations.iter().filter(|violation| violation.trip == Some(id)));
            let look = if broken.is_empty() { Look::Work } else { Look::Violation };
            let note = format!("{} {} {broken}", trip.id, trip.span).trim_end().to_owned();
            Bar { look, span: trip.span, label: trip.id.clone(), note }
        });
        Lane {
            name: roster.name.clone(),
            has_violation: !roster.violations.is_empty(),
            bars: pauses.chain(trips).collect(),
        }
    };
    timeline::svg("Duties", &review.assess(problem).in_words(), &review.rosters.iter().map(lane).collect::<Vec<_>>())
}

fn cards(planned: &Planned<'_, Duties>) -> Vec<u8> {
    let (problem, review) = (planned.problem, planned.problem.review(planned.plan));
    let uncovered = (!review.uncovered.is_empty()).then(|| {
        let rows = review.uncovered.iter().map(|&trip| trip_row(&planned.data.trips[trip], ""));
        Html::section("In no duty", "", Html::table(&CARD_HEADINGS, rows))
    });
    review.rosters.iter().map(|roster| card(problem, roster)).chain(uncovered).collect::<Html>().page("Duty cards")
}

fn card(problem: &Problem, roster: &Roster) -> Html {
    let trips = roster.trips.iter().map(|&id| {
        let here = roster.violations.iter().filter(|violation| violation.trip == Some(id));
        (problem.timetable.trips[id].span, trip_row(&problem.timetable.trips[id], &in_words(problem, here)))
    });
    let rests = roster.pauses.iter().filter(|pause| matches!(pause.kind, PauseKind::Break | PauseKind::Unpaid));
    let rests = rests.map(|pause| {
        let what = Html::text(format!("{}, {}", pause.kind.name(), pause.span.length())).inside("em");
        let mut row = vec![Html::text(pause.span).inside("time"), what];
        row.resize(CARD_HEADINGS.len(), Html::default());
        (pause.span, row)
    });
    let mut rows: Vec<_> = trips.chain(rests).collect();
    rows.sort_by_key(|(span, _)| *span);

    let facts = [
        problem.settings().date.map(|date| date.strftime("%A %-d %B %Y").to_string()),
        Some(format!("On at {}, off at {}", roster.span.start, roster.span.end)),
        Some(format!("Driving {}", roster.driving)),
        (roster.overtime > Seconds::ZERO).then(|| format!("Overtime {}", roster.overtime)),
    ];
    let broken = Html::text(in_words(problem, roster.violations.iter().filter(|violation| violation.trip.is_none())));
    let body = [Html::table(&CARD_HEADINGS, rows.into_iter().map(|(_, row)| row)), broken.inside("p class=\"breach\"")];
    let summary = facts.into_iter().flatten().collect::<Vec<_>>().join(" · ");
    Html::section(&format!("Duty {}", roster.name), &summary, Html::from_iter(body))
}

fn trip_row(trip: &Trip, violations: &str) -> Vec<Html> {
    let notes = write::notes(&trip.extra).map(Html::note);
    let what = [Html::text(&trip.id)].into_iter().chain(notes).chain([Html::violations(violations)]).collect();
    let names = [&trip.line, &trip.vehicle, &trip.start_place, &trip.end_place].map(Html::text);
    [Html::text(trip.span).inside("time"), what].into_iter().chain(names).collect()
}
