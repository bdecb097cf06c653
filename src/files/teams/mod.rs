//! The files of the Teams board.

mod exports;
mod fields;
mod jobs;
pub(crate) mod names;
pub(crate) mod notation;
mod people;
mod plan;
mod rows;
mod settings;
#[cfg(test)]
mod tests;

use super::{
    AnyProject, BoardFiles, Export, Fit, Ids, Location, Options, Project, Report, Row, RowTable, RunSheet, Setting,
    Sheet, Table, TableSpec, Tables, Value,
    board::Modeller,
    outliers::warn_of_outliers_beyond,
    read::{relate_people, relate_skills},
    read_built_in,
};
use crate::{
    teams::{Period, Person, Plan, Problem, Teams, changes},
    travel::Position,
};

/// Sites this far from the others are all in a week's work.
const NEAR_KM: f64 = 3_000.0;

/// Each position that has been read, and where.
type Places = Vec<(Position, Location)>;

impl BoardFiles for Teams {
    const TABLES: &'static [&'static TableSpec] = &[&fields::PEOPLE, &fields::JOBS];
    const ROWS: &'static [&'static dyn RowTable<Self>] = &[&rows::People, &rows::Jobs];
    const PLAN: &'static TableSpec = &plan::TABLE;
    const SETTINGS: &'static [Setting<Period>] = settings::SETTINGS;
    const EXPORTS: &'static [Export<Self>] = exports::EXPORTS;
    const MODEL: Option<Modeller<Problem>> = Some(Problem::model);

    fn wrap(project: Project<Self>) -> AnyProject {
        AnyProject::Teams(project)
    }

    fn example() -> Result<Period, Report> {
        read_built_in::<Self>(&[
            ("people.csv", include_str!("../../../instances/teams/people.csv")),
            ("jobs.csv", include_str!("../../../instances/teams/jobs.csv")),
        ])
    }

    fn relate(tables: &mut Tables) {
        if let [people, Some(jobs)] = tables.pair_mut([&fields::PEOPLE, &fields::JOBS]) {
            relate_people(jobs, "pinned_to", people.as_deref());
            relate_skills((jobs, "needs"), people.map(|people| (people, "competencies")));
        }
    }

    fn read(period: &mut Period, tables: &Tables, _: &Options, report: &mut Report) {
        let mut places = Vec::new();
        if let Some(table) = tables.get(&fields::PEOPLE) {
            period.people = table.read_rows(report, |row| people::read(row, &mut places));
        }
        if let Some(table) = tables.get(&fields::JOBS) {
            period.jobs = jobs::read(table, &period.people, &mut places, report);
        }
        warn_of_outliers_beyond(NEAR_KM, &places, report);
    }

    fn tables(period: &Period) -> Vec<Sheet> {
        vec![people::sheet(period), jobs::sheet(period)]
    }

    fn plan_sheet(problem: &Problem, plan: &Plan) -> Sheet {
        plan::sheet(problem, plan)
    }

    fn run_sheets(problem: &Problem, plan: &Plan) -> Vec<RunSheet> {
        exports::run_sheets(problem, plan)
    }

    fn read_plan(period: &Period, table: &Table, fit: Fit, report: &mut Report) -> Plan {
        plan::read(period, table, fit, report)
    }

    fn changes(problem: &Problem, earlier: &Plan, plan: &Plan) -> Option<Vec<String>> {
        let found = changes((&problem.period, earlier), (&problem.period, plan));
        Some(found.into_iter().map(|change| format!("{}: {}", change.title, change.words)).collect())
    }
}

fn ids_of(people: &[Person]) -> Ids<'_> {
    Ids::new(people.iter().map(|person| (&*person.id, &*person.name)))
}

fn position_in(row: &mut Row<'_, '_>, places: &mut Places) -> Option<Position> {
    row.position().inspect(|&position| places.push((position, row.location())))
}

fn coordinate(position: Option<Position>, field: &str) -> Value {
    match (position, field) {
        (Some(Position::Globe { latitude, .. }), "latitude") => latitude.into(),
        (Some(Position::Globe { longitude, .. }), "longitude") => longitude.into(),
        _ => Value::Empty,
    }
}
