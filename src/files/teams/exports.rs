//! A plan as a workbook, a calendar and printable pages.

use super::plan::{self, ViolationsByJob};
use crate::{
    files::{
        Export, Planned, RunSheet, Sheet, Value,
        write::{self, Appointment, When, event_id, html::Html, notes},
    },
    solve::rounded,
    teams::{Days, Job, JobId, MoveEvaluator, PersonId, Plan, Problem, Teams, Term},
};

pub(super) const EXPORTS: &[Export<Teams>] = &[
    Export { label: "Plan (Excel)", extension: "xlsx", write: |planned| with_evaluator(planned, workbook) },
    Export { label: "Calendar (iCalendar)", extension: "ics", write: |planned| Ok(with_evaluator(planned, calendar)) },
    Export {
        label: "A page for each person (HTML)",
        extension: "html",
        write: |planned| Ok(with_evaluator(planned, pages)),
    },
];

/// A workbook has a column for each day of a period up to this long.
const MOST_COLUMNS: i32 = 400;

fn with_evaluator<T>(planned: &Planned<'_, Teams>, write: fn(MoveEvaluator<'_>) -> T) -> T {
    write(MoveEvaluator { problem: planned.problem, plan: planned.plan, review: &planned.problem.review(planned.plan) })
}

fn workbook(evaluator: MoveEvaluator<'_>) -> Result<Vec<u8>, String> {
    let days = evaluator.problem.period.days().filter(|days| days.count() <= MOST_COLUMNS);
    let sheets = [
        Some(plan::sheet(evaluator.problem, evaluator.plan)),
        days.map(|days| days_sheet(evaluator, days)),
        Some(terms_sheet(evaluator)),
    ];
    write::xlsx(&sheets.into_iter().flatten().collect::<Vec<_>>())
}

/// A row for each person, and a column for each day.
fn days_sheet(evaluator: MoveEvaluator<'_>, days: Days) -> Sheet {
    let period = &evaluator.problem.period;
    let dates = days.iter().map(|day| day.date().strftime("%a %-d %b").to_string());
    let mut sheet = Sheet::new("Days", ["id", "name"].map(String::from).into_iter().chain(dates));
    for (person, diary) in period.people.iter().zip(&evaluator.review.diaries) {
        let cells = days.iter().map(|day| {
            let jobs = diary.iter().filter(|booking| booking.days.contains(day));
            let away = person.away_during(day.into()).map(|_| "unavailable");
            Value::list(jobs.map(|booking| period.jobs[booking.job].id.as_str()).chain(away))
        });
        sheet.rows.push([(&person.id).into(), (&person.name).into()].into_iter().chain(cells).collect());
    }
    sheet
}

fn terms_sheet(evaluator: MoveEvaluator<'_>) -> Sheet {
    let (weights, tally) = (evaluator.problem.weights(), evaluator.review.tally);
    let number = |value: f64| Value::from(rounded(value));
    let mut sheet = Sheet::new("Objective", ["term", "count", "weight", "points"]);
    for term in Term::ALL {
        let numbers = [tally[term], weights.points(term, 1.0), weights.points(term, tally[term])];
        sheet.rows.push([term.title().into()].into_iter().chain(numbers.map(number)).collect());
    }
    sheet.rows.push(vec!["Total".into(), Value::Empty, Value::Empty, number(evaluator.review.objective)]);
    sheet
}

/// "Ana (welding, ndt)".
fn member(evaluator: MoveEvaluator<'_>, job: JobId, person: PersonId) -> String {
    let roles: Vec<_> = evaluator.plan.roles(job, person).collect();
    format!("{} ({})", evaluator.problem.period.people[person].label(), roles.join(", "))
}

/// An all-day event for each job that has people.
fn calendar(evaluator: MoveEvaluator<'_>) -> Vec<u8> {
    let (period, violations) = (&evaluator.problem.period, ViolationsByJob::new(evaluator));
    let appointments = period.job_ids().filter(|&id| !evaluator.plan.teams[id].is_empty()).map(|id| {
        let (job, members) = (&period.jobs[id], evaluator.plan.members(id));
        let names: Vec<_> = members.iter().map(|&person| period.people[person].label()).collect();
        let hours = format!("{} a day", evaluator.problem.bookings[id].time_per_day);
        let broken = Some(violations.at(id, None)).filter(|words| !words.is_empty());
        let lines = members.iter().map(|&person| member(evaluator, id, person)).chain([hours]).chain(notes(&job.extra));
        Appointment {
            id: event_id(&format!("{}-job-{}", job.days.first, job.id), &job.place, job.site),
            when: When::Days(job.days.first.date(), job.days.last.date()),
            title: format!("{}: {}", job.title(), names.join(", ")),
            description: lines
                .chain(broken.map(|words| format!("Breaks a rule: {words}")))
                .collect::<Vec<_>>()
                .join("\n"),
            address: job.place.clone(),
            position: job.site,
        }
    });
    write::calendar("Teams", appointments)
}

fn described(job: &Job, violations: &str) -> Vec<Html> {
    let notes = Html::note(notes(&job.extra).collect::<Vec<_>>().join("\n"));
    let what = Html::from_iter([Html::text(job.title()), notes, Html::violations(violations)]);
    vec![Html::text(job.days).inside("time"), what, Html::text(&job.place)]
}

pub(super) fn run_sheets(problem: &Problem, plan: &Plan) -> Vec<RunSheet> {
    let evaluator = MoveEvaluator { problem, plan, review: &problem.review(plan) };
    let (period, violations) = (&problem.period, ViolationsByJob::new(evaluator));
    let sheet = |person: PersonId| {
        let (details, diary) = (&period.people[person], &evaluator.review.diaries[person]);
        let rows = diary.iter().map(|booking| {
            let team = plan.members(booking.job).into_iter();
            let team = team.map(|other| Html::text(member(evaluator, booking.job, other)).inside("div")).collect();
            let job = described(&period.jobs[booking.job], &violations.at(booking.job, Some(person)));
            [job, vec![Html::text(booking.time_per_day), team]].concat()
        });
        let away = details.unavailable.iter().map(|days| format!("Unavailable {days}"));
        let summary = away.chain(notes(&details.extra)).collect::<Vec<_>>().join(" · ");
        let table = Html::table(&["Days", "Job", "Place", "A day", "Team"], rows);
        let sheet = RunSheet::new(details.id.clone(), details.label(), &summary, table);
        RunSheet { staff: Some(person.index()), is_empty: diary.is_empty(), ..sheet }
    };
    period.person_ids().map(sheet).collect()
}

fn pages(evaluator: MoveEvaluator<'_>) -> Vec<u8> {
    let (period, violations) = (&evaluator.problem.period, ViolationsByJob::new(evaluator));
    let unstaffed = (!evaluator.review.unstaffed.is_empty()).then(|| {
        let row = |&job: &JobId| {
            [described(&period.jobs[job], &violations.at(job, None)), vec![Html::text(evaluator.reason(job))]].concat()
        };
        Html::section(
            "Unstaffed",
            "",
            Html::table(&["Days", "Job", "Place", "Why"], evaluator.review.unstaffed.iter().map(row)),
        )
    });
    write::pages(run_sheets(evaluator.problem, evaluator.plan)).chain(unstaffed).collect::<Html>().page("Teams")
}
