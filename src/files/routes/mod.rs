//! The files of the Routes board.

pub(crate) mod breaks;
mod damm;
mod days;
mod entries;
mod exports;
mod fields;
mod legs;
mod links;
mod loads;
mod matrix;
mod particulars;
mod partners;
mod places;
mod plan;
mod plane;
pub(crate) mod quantities;
mod reading;
mod rows;
mod settings;
mod stand_ins;
mod tables;
mod tasks;
mod technicians;
mod times;
mod traffic;
mod vroom;
mod windows;

use std::sync::Arc;

use jiff::civil::Date;

use super::{
    AnyProject, BoardFiles, Export, Fit, Location, Options, Particulars, Project, Report, RowTable, RunSheet, Setting,
    Sheet, Source, Table, TableSpec, Tables,
    columns::lists_legs,
    read::{confirm_people, relate_people, relate_skills},
    read_built_in,
};
use crate::{
    routes::{
        Day, Goal, Plan, Problem, Routes, bounds,
        dispatch::{Change, ChangeKind, changes},
    },
    travel::TravelSettings,
};

/// The built-in example week.
pub(crate) fn example_week() -> Result<Day, Report> {
    read_built_in::<Routes>(&[
        ("technicians.csv", include_str!("../../../instances/week/technicians.csv")),
        ("tasks.csv", include_str!("../../../instances/week/tasks.csv")),
        ("settings.csv", include_str!("../../../instances/week/settings.csv")),
    ])
}

impl BoardFiles for Routes {
    const TABLES: &'static [&'static TableSpec] =
        &[&fields::TECHNICIANS, &fields::TASKS, &fields::TRAVEL, &fields::TRAFFIC];
    const ROWS: &'static [&'static dyn RowTable<Self>] = &[&rows::Technicians, &rows::Tasks];
    const PLAN: &'static TableSpec = &plan::TABLE;
    const SETTINGS: &'static [Setting<Day>] = settings::SETTINGS;
    const MODEL: Option<super::board::Modeller<Problem>> = Some(bounds::model);
    const EXPORTS: &'static [Export<Self>] = exports::EXPORTS;
    const GOAL_HINT: Option<&'static str> =
        Some("The goal is free-time. For the plan that a dispatcher would send, add --set goal=practical");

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

    fn blank() -> Day {
        let mut day = Day::default();
        day.settings.goal = Goal::Practical;
        day
    }

    fn relate(tables: &mut Tables) {
        links::settle_columns(tables);
        let [technicians, tasks] = tables.pair_mut([&fields::TECHNICIANS, &fields::TASKS]);
        loads::settle_columns(technicians, tasks);
        if let [Some(table), _] = tables.pair_mut([&fields::TECHNICIANS, &fields::TASKS]) {
            technicians::settle_columns(table);
        }
        if let [technicians, Some(tasks)] = tables.pair_mut([&fields::TECHNICIANS, &fields::TASKS]) {
            windows::settle_columns(tasks);
            confirm_people(tasks, "preferred_technicians", technicians.as_deref());
            relate_people(tasks, "pinned_to", technicians.as_deref());
            relate_skills((tasks, "skills"), technicians.map(|technicians| (technicians, "skills")));
        }
    }

    fn read(day: &mut Day, tables: &Tables, options: &Options, report: &mut Report) {
        Self::merge_whole_tables(day, tables, report);
        reading::read(day, tables, options, report);
    }

    fn dates(day: &Day) -> Vec<Date> {
        (0..day.day_count()).filter(|_| day.has_several_days()).filter_map(|number| day.date(number)).collect()
    }

    fn narrow_to(day: &mut Day, date: Date) {
        day.settings.now_date = day.today().filter(|&today| day.settings.now.is_some() && today != date);
        (day.settings.date, day.settings.last_date) = (Some(date), None);
    }

    fn merge_whole_tables(day: &mut Day, tables: &Tables, report: &mut Report) -> Vec<&'static str> {
        let mut replaced = Vec::new();
        if let Some(table) = tables.get(&fields::TRAVEL).filter(|table| table.is_within_limits()) {
            let read = if lists_legs(&table.layout) { legs::read } else { matrix::read };
            let old = day.matrix.replace(Arc::new(read(table, report)));
            replaced.extend((old != day.matrix).then_some(table.spec.name));
        }
        if let Some(table) = tables.get(&fields::TRAFFIC) {
            let old = std::mem::replace(&mut day.traffic, traffic::read(table, report));
            replaced.extend((old != day.traffic).then_some(table.spec.name));
        }
        replaced
    }

    fn check(day: &Day, report: &mut Report) {
        traffic::warn_of_no_date(day, report);
        for rule in matrix::rules_without_distances(day) {
            let text = format!("{} has no effect, since the travel table has times and no distances", rule.name);
            report.warn(Location::default(), text);
        }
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
        let traffic = (!day.traffic.is_empty()).then(|| traffic::sheet(&day.traffic));
        [tables::technicians(day), tables::tasks(day)].into_iter().chain(travel).chain(traffic).collect()
    }

    fn plan_sheet(problem: &Problem, plan: &Plan) -> Sheet {
        plan::sheet(problem, plan)
    }

    fn run_sheets(problem: &Problem, plan: &Plan) -> Vec<RunSheet> {
        exports::run_sheets(problem, plan)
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

    fn particulars(problem: &Problem, plan: &Plan) -> Particulars {
        particulars::of(problem, plan)
    }

    fn server(day: &Day) -> Option<&str> {
        day.settings.travel.osrm.as_deref()
    }

    fn address_server(day: &Day) -> Option<&str> {
        day.settings.travel.nominatim.as_deref()
    }

    fn news_since(version: u32, day: &Day) -> Option<String> {
        settings::news_since(version, day)
    }

    fn linked_file(day: &mut Day) -> Option<&mut String> {
        day.settings.travel.streets.as_mut().filter(|streets| *streets != TravelSettings::EXAMPLE_TOWN)
    }
}
