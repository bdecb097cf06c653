//! The files of the Duties board.

mod exports;
mod gtfs;
mod mauri;
mod plan;
mod rows;
mod service_day;
mod settings;
#[cfg(test)]
mod tests;
mod trips;

use super::{
    AnyProject, BoardFiles, Export, Fit, Options, Project, Report, RowTable, RunSheet, Setting, Sheet, Source, Table,
    TableSpec, Tables, read_built_in,
};
use crate::duties::{Duties, Plan, Problem, Timetable};

impl BoardFiles for Duties {
    const TABLES: &'static [&'static TableSpec] = &[&trips::TABLE];
    const ROWS: &'static [&'static dyn RowTable<Self>] = &[&rows::Trips];
    const PLAN: &'static TableSpec = &plan::TABLE;
    const SETTINGS: &'static [Setting<Timetable>] = settings::SETTINGS;
    const EXPORTS: &'static [Export<Self>] = exports::EXPORTS;

    fn wrap(project: Project<Self>) -> AnyProject {
        AnyProject::Duties(project)
    }

    fn example() -> Result<Timetable, Report> {
        read_built_in::<Self>(&[
            ("trips.csv", include_str!("../../../instances/duties/trips.csv")),
            ("settings.csv", include_str!("../../../instances/duties/settings.csv")),
        ])
    }

    fn read(timetable: &mut Timetable, tables: &Tables, options: &Options, report: &mut Report) {
        if let Some(table) = tables.get(&trips::TABLE) {
            trips::read(timetable, table, options.day.or(timetable.settings.date), report);
        }
    }

    fn is_foreign(sources: &[Source]) -> bool {
        gtfs::recognises(sources) || matches!(sources, [source] if mauri::recognises(source))
    }

    fn read_foreign(timetable: &mut Timetable, sources: &[Source], options: &Options, report: &mut Report) {
        let outcome = match sources {
            [source] if mauri::recognises(source) => mauri::read(timetable, source, report),
            _ => gtfs::read(timetable, sources, options.day.or(timetable.settings.date), report),
        };
        if let Err(errors) = outcome {
            // No answer would mend these.
            report.questions.clear();
            report.append(errors);
        }
    }

    fn tables(timetable: &Timetable) -> Vec<Sheet> {
        vec![trips::sheet(timetable)]
    }

    fn plan_sheet(problem: &Problem, plan: &Plan) -> Sheet {
        plan::sheet(problem, &problem.review(plan))
    }

    fn run_sheets(problem: &Problem, plan: &Plan) -> Vec<RunSheet> {
        exports::run_sheets(problem, plan)
    }

    fn read_plan(timetable: &Timetable, table: &Table, fit: Fit, report: &mut Report) -> Plan {
        plan::read(timetable, table, fit, report)
    }
}
