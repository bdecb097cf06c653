//! The files of the Teams board.

mod exports;
mod fields;
mod jobs;
pub(crate) mod names;
pub(crate) mod notation;
mod people;
mod plan;
mod settings;
#[cfg(test)]
mod tests;

use super::{
    AnyProject, BoardFiles, Export, Fit, Ids, Options, Project, Report, Row, Setting, Sheet, Table, TableSpec, Tables,
    Value, read_built_in,
};
use crate::{
    teams::{Period, Person, Plan, Problem, Teams},
    travel::Position,
};

impl BoardFiles for Teams {
    const TABLES: &'static [&'static TableSpec] = &[&fields::PEOPLE, &fields::JOBS];
    const PLAN: &'static TableSpec = &plan::TABLE;
    const SETTINGS: &'static [Setting<Period>] = settings::SETTINGS;
    const EXPORTS: &'static [Export<Self>] = exports::EXPORTS;

    fn wrap(project: Project<Self>) -> AnyProject {
        AnyProject::Teams(project)
    }

    fn example() -> Result<Period, Report> {
        read_built_in::<Self>(&[
            ("people.csv", include_str!("../../../instances/teams/people.csv")),
            ("jobs.csv", include_str!("../../../instances/teams/jobs.csv")),
        ])
    }

    fn read(period: &mut Period, tables: &Tables, _: &Options, report: &mut Report) {
        if let Some(table) = tables.get(&fields::PEOPLE) {
            period.people = table.read_rows(report, people::read);
        }
        if let Some(table) = tables.get(&fields::JOBS) {
            period.jobs = jobs::read(table, &period.people, report);
        }
    }

    fn tables(period: &Period) -> Vec<Sheet> {
        vec![people::sheet(period), jobs::sheet(period)]
    }

    fn plan_sheet(problem: &Problem, plan: &Plan) -> Sheet {
        plan::sheet(problem, plan)
    }

    fn read_plan(period: &Period, table: &Table, fit: Fit, report: &mut Report) -> Plan {
        plan::read(period, table, fit, report)
    }
}

fn ids_of(people: &[Person]) -> Ids<'_> {
    Ids::new(people.iter().map(|person| (&*person.id, &*person.name)))
}

/// A row's name, unless it stands in for the id.
fn name_in(row: &Row<'_, '_>, id: &str) -> String {
    Some(row.text("name")).filter(|name| *name != id).unwrap_or_default().to_owned()
}

fn latitude_and_longitude(position: Option<Position>) -> [Value; 2] {
    match position {
        Some(Position::Globe { latitude, longitude }) => [latitude.into(), longitude.into()],
        _ => Default::default(),
    }
}
