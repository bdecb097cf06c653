//! The files of the Duties board.

mod drivers;
mod exports;
mod gtfs;
mod mauri;
mod plan;
mod roster;
mod rows;
mod service_day;
mod settings;
#[cfg(test)]
mod tests;
mod trips;

use super::{
    AnyProject, BoardFiles, Export, Fit, Options, Project, Report, RowTable, RunSheet, Setting, Sheet, Source, Table,
    TableSpec, Tables, read_built_in, text::key,
};
use crate::duties::{Duties, Plan, Problem, Timetable};

impl BoardFiles for Duties {
    const TABLES: &'static [&'static TableSpec] = &[&trips::TABLE, &drivers::TABLE];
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
        // A day that is picked is planned alone, unless a last one is typed with it.
        if options.day.is_some() && options.settings.iter().all(|(name, _)| key(name) != key("last_date")) {
            timetable.settings.last_date = None;
        }
        if let Some(table) = tables.get(&drivers::TABLE).filter(|_| timetable.drivers.is_empty()) {
            timetable.drivers = drivers::read(table, report);
        }
        if let Some(table) = tables.get(&trips::TABLE) {
            trips::read(timetable, table, options.day.or(timetable.settings.date), report);
        }
    }

    fn merge_whole_tables(timetable: &mut Timetable, tables: &Tables, report: &mut Report) -> Vec<&'static str> {
        let new = tables.get(&drivers::TABLE).map(|table| drivers::read(table, report));
        let Some(new) = new.filter(|new| *new != timetable.drivers) else { return Vec::new() };
        timetable.drivers = new;
        vec![drivers::TABLE.name]
    }

    fn offers(timetable: &Timetable, export: &str) -> bool {
        export != exports::ROSTER || !timetable.drivers.is_empty()
    }

    fn is_foreign(sources: &[Source]) -> bool {
        gtfs::recognises(&part_drivers(sources).1) || matches!(sources, [source] if mauri::recognises(source))
    }

    fn read_foreign(timetable: &mut Timetable, sources: &[Source], options: &Options, report: &mut Report) {
        let (drivers, sources) = part_drivers(sources);
        for source in drivers {
            match Self::read_drivers(&source, report) {
                Some(drivers) => timetable.drivers.extend(drivers),
                None => report.warn(source.name.as_str(), "has no column of drivers' names, and is left out"),
            }
        }
        let outcome = match &sources[..] {
            [source] if mauri::recognises(source) => mauri::read(timetable, source, report),
            _ => gtfs::read(timetable, &sources, options.day.or(timetable.settings.date), report),
        };
        if let Err(errors) = outcome {
            // No answer would mend these.
            report.questions.clear();
            report.append(errors);
        }
    }

    fn tables(timetable: &Timetable) -> Vec<Sheet> {
        let drivers = (!timetable.drivers.is_empty()).then(|| drivers::sheet(timetable));
        [trips::sheet(timetable)].into_iter().chain(drivers).collect()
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

/// The files of drivers that stand beside a feed, and the rest.
fn part_drivers(sources: &[Source]) -> (Vec<Source>, Vec<Source>) {
    sources.iter().cloned().partition(|source| sources.len() > 1 && Duties::names_drivers(&source.name))
}
