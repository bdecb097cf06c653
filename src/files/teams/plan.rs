//! A plan as one table, out and back in.

use super::ids_of;
use crate::{
    files::{Cell, Field, Fit, Ids, Report, Row, Sheet, Table, TableSpec, Value},
    solve::Phrasing,
    teams::{Day, Job, JobId, MoveEvaluator, Period, PersonId, Plan, Problem, Seat, Violation},
};

pub(super) const TABLE: TableSpec = TableSpec::new(
    "plan rows",
    25 * Period::MOST_JOBS,
    &[
        Field::required("job"),
        Field::required("person"),
        Field::optional("competency"),
        Field::optional("first_day"),
        Field::optional("last_day"),
    ],
);

const HEADINGS: [&str; 10] =
    ["job", "person", "competency", "first_day", "last_day", "reason", "breach", "job_name", "person_name", "place"];

/// The rules that are broken on each job.
pub(super) struct ViolationsByJob<'a> {
    problem: &'a Problem,
    by_job: Vec<Vec<&'a Violation>>,
}

impl<'a> ViolationsByJob<'a> {
    pub fn new(evaluator: MoveEvaluator<'a>) -> Self {
        let mut by_job = vec![Vec::new(); evaluator.plan.teams.len()];
        for violation in &evaluator.review.violations {
            violation.jobs().for_each(|job| by_job[job].push(violation));
        }
        Self { problem: evaluator.problem, by_job }
    }

    /// In words, those of one member and of the job as a whole; with no member, all the job's.
    pub fn at(&self, job: JobId, person: Option<PersonId>) -> String {
        let here =
            self.by_job[job].iter().filter(|violation| person.is_none_or(|person| violation.touches(job, person)));
        here.map(|violation| violation.describe(self.problem, Phrasing::Is)).collect::<Vec<_>>().join("; ")
    }
}

pub(super) fn sheet(problem: &Problem, plan: &Plan) -> Sheet {
    let (period, review) = (&problem.period, problem.review(plan));
    let evaluator = MoveEvaluator { problem, plan, review: &review };
    let (violations, mut sheet, mut extras) =
        (ViolationsByJob::new(evaluator), Sheet::new("Plan", HEADINGS), Vec::new());
    for (id, job) in period.job_ids().zip(&period.jobs) {
        let team = &plan.teams[id];
        for seat in team.iter().map(Some).chain(team.is_empty().then_some(None)) {
            let person = seat.map(|seat| &period.people[seat.person]);
            sheet.rows.push(vec![
                (&job.id).into(),
                person.map(|person| &person.id).into(),
                seat.map(|seat| &seat.competency).into(),
                job.days.first.date().into(),
                job.days.last.date().into(),
                if seat.is_none() { evaluator.reason(id).into() } else { Value::Empty },
                violations.at(id, seat.map(|seat| seat.person)).into(),
                (&job.name).into(),
                person.map(|person| &person.name).into(),
                (&job.place).into(),
            ]);
            extras.push(&job.extra[..]);
        }
    }
    sheet.drop_empty_columns(&HEADINGS[..7]);
    sheet.add_own_columns(extras);
    sheet
}

pub(super) fn read(period: &Period, table: &Table, fit: Fit, report: &mut Report) -> Plan {
    let (people, jobs) = (ids_of(&period.people), Ids::new(period.jobs.iter().map(|job| (&*job.id, &*job.name))));
    let (mut plan, mut is_seen) = (Plan::blank(period), vec![false; period.jobs.len()]);
    table.read_rows(report, |row| {
        let id = jobs.named_in(row, "job", "jobs", fit).map(JobId::new);
        let is_filled = row.table.cell(row.index, "person").is_some_and(|cell| !cell.is_placeholder());
        let person = is_filled.then(|| people.named_in(row, "person", "people", fit)).flatten().map(PersonId::new);
        let (id, job) = id.map(|id| (id, &period.jobs[id]))?;
        if !std::mem::replace(&mut is_seen[id], true) {
            warn_of_other_dates(row, job);
        }
        let person = person?;
        let need = match row.text("competency") {
            "" => (job.needs.len() == 1).then_some(0),
            text => job.need_of(text),
        };
        let competency = need
            .map(|need| job.needs[need].competency.name.clone())
            .or_else(|| row.need("competency", |cell| Ok(cell.text.to_owned())))?;
        plan.teams[id].push(Seat { person, competency });
        Some(())
    });
    plan
}

/// A plan cannot move a job, and whoever edits its dates should know. Dates that cannot be read decide nothing.
fn warn_of_other_dates(row: &mut Row<'_, '_>, job: &Job) {
    for (field, day) in [("first_day", job.days.first), ("last_day", job.days.last)] {
        let written = row.table.cell(row.index, field).map(Cell::date).and_then(Result::ok).map(Day::from);
        if let Some(written) = written.filter(|&written| written != day) {
            return row.warn(field, format!("is {written}, but the jobs table has {day}, which is what counts"));
        }
    }
}
