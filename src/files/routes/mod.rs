//! The files of the Routes board.

mod damm;
mod days;
mod entries;
mod exports;
mod fields;
mod matrix;
mod places;
mod plan;
mod settings;
mod tables;
mod tasks;
mod technicians;
mod vroom;

use std::sync::Arc;

use super::{
    AnyProject, BoardFiles, Export, Fit, Options, Project, Report, Setting, Sheet, Source, Table, TableSpec, Tables,
    read_built_in, strays::warn_of_strays,
};
use crate::{
    routes::{
        Day, Plan, Problem, Routes, bounds,
        dispatch::{Change, ChangeKind, changes},
    },
    travel::TravelSettings,
};

impl BoardFiles for Routes {
    const TABLES: &'static [&'static TableSpec] = &[&fields::TECHNICIANS, &fields::TASKS, &fields::TRAVEL];
    const PLAN: &'static TableSpec = &plan::TABLE;
    const SETTINGS: &'static [Setting<Day>] = settings::SETTINGS;
    const MODEL: Option<super::board::Modeller<Problem>> = Some(bounds::model);
    const EXPORTS: &'static [Export<Self>] = exports::EXPORTS;

    fn wrap(project: Project<Self>) -> AnyProject {
        AnyProject::Routes(project)
    }

    fn example() -> Result<Day, Report> {
        read_built_in::<Self>(&[
            ("technicians.csv", include_str!("../../../instances/day/technicians.csv")),
            ("tasks.csv", include_str!("../../../instances/day/tasks.csv")),
            ("settings.csv", include_str!("../../../instances/day/settings.csv")),
        ])
    }

    fn read(day: &mut Day, tables: &Tables, options: &Options, report: &mut Report) {
        day.matrix = tables.get(&fields::TRAVEL).map(|table| Arc::new(matrix::read(table, report)));
        let [mut technicians, mut tasks] = [&fields::TECHNICIANS, &fields::TASKS].map(|spec| tables.get(spec).cloned());
        let Some(calendar) =
            days::Calendar::new(technicians.as_mut(), tasks.as_mut(), options.day.or(day.settings.date), report)
        else {
            return;
        };
        day.settings.date = calendar.date();
        let matrix = day.matrix.clone();
        let mut places = places::Places::new(matrix.as_deref());
        if let Some(table) = &technicians {
            day.technicians = technicians::read(table, &calendar, &mut places, report);
        }
        if let Some(table) = &tasks {
            day.tasks = tasks::read(table, day, &calendar, &mut places, report);
        }
        warn_of_strays(&places.seen, report);
    }

    fn is_foreign(sources: &[Source]) -> bool {
        matches!(sources, [source] if damm::recognises(source) || vroom::recognises(source))
    }

    fn read_foreign(day: &mut Day, sources: &[Source], _: &Options, report: &mut Report) {
        for source in sources {
            let read =
                if damm::recognises(source) { damm::read(day, source) } else { vroom::read(day, source, report) };
            read.unwrap_or_else(|errors| report.append(errors));
        }
    }

    fn tables(day: &Day) -> Vec<Sheet> {
        let travel = day.matrix.as_deref().map(matrix::sheet);
        [tables::technicians(day), tables::tasks(day)].into_iter().chain(travel).collect()
    }

    fn plan_sheet(problem: &Problem, plan: &Plan) -> Sheet {
        plan::sheet(problem, plan)
    }

    fn read_plan(day: &Day, table: &Table, fit: Fit, report: &mut Report) -> Plan {
        plan::read(day, table, fit, report)
    }

    fn with_past(problem: &Problem, plan: &Plan, table: Option<&Table>) -> Option<(Arc<Day>, Problem)> {
        problem.day.settings.now?;
        let written = table.map(|table| plan::written_times(&problem.day, table)).unwrap_or_default();
        let problem = problem.with_past(plan, &written);
        Some((problem.day.clone(), problem))
    }

    fn changes(problem: &Problem, earlier: &Plan, plan: &Plan) -> Option<Vec<String>> {
        let found = changes((&problem.day, &problem.review(earlier)), (&problem.day, &problem.review(plan)));
        let sentence = |change: Change| {
            let verb = match change.kind {
                ChangeKind::Added => "added",
                ChangeKind::Dropped => "dropped",
                ChangeKind::Moved => "moved",
                ChangeKind::Retimed => "retimed",
            };
            format!("{} {verb}: {}", change.id, change.words)
        };
        Some(found.into_iter().map(sentence).collect())
    }

    fn server(day: &Day) -> Option<&str> {
        day.settings.travel.osrm.as_deref()
    }

    fn linked_file(day: &mut Day) -> Option<&mut String> {
        day.settings.travel.streets.as_mut().filter(|streets| *streets != TravelSettings::EXAMPLE_TOWN)
    }
}
