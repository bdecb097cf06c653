//! A day's plan in the formats that people and other programs read.

mod calendar;
mod geojson;
mod run_sheets;
mod timeline;
mod workbook;

use super::{
    entries::{violations_at, violations_by_route},
    particulars,
};
use crate::{
    files::{Export, Planned, RunSheet},
    routes::{Plan, Problem, Review, Routes, Schedule, Stop, Task, TaskId, Technician, Violation},
};

pub(super) const EXPORTS: &[Export<Routes>] = &[
    Export { label: "Plan (Excel)", extension: "xlsx", write: workbook::write },
    Export { label: "Run sheets (HTML)", extension: "html", write: |planned| Ok(run_sheets::write(&planned.into())) },
    Export { label: "Calendar (iCalendar)", extension: "ics", write: |planned| Ok(calendar::write(&planned.into())) },
    Export { label: "Map (GeoJSON)", extension: "geojson", write: |planned| geojson::write(&planned.into()) },
    Export { label: "Timeline (SVG)", extension: "svg", write: |planned| Ok(timeline::write(&planned.into())) },
];

/// A plan, timed and checked.
struct Timed<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    review: Review,
    by_route: Vec<Vec<Violation>>,
    has_rates: bool,
}

impl<'a> From<&Planned<'a, Routes>> for Timed<'a> {
    fn from(&Planned { problem, plan, .. }: &Planned<'a, Routes>) -> Self {
        Self::new(problem, plan)
    }
}

pub(super) fn run_sheets(problem: &Problem, plan: &Plan) -> Vec<RunSheet> {
    run_sheets::all(&Timed::new(problem, plan))
}

impl<'a> Timed<'a> {
    fn new(problem: &'a Problem, plan: &'a Plan) -> Self {
        let review = problem.review(plan);
        Self { problem, plan, by_route: violations_by_route(&review), review, has_rates: problem.has_rates() }
    }

    fn title(&self) -> String {
        self.problem
            .day
            .settings
            .date
            .map_or("Day plan".into(), |date| format!("Plan for {}", date.strftime("%A %-d %B %Y")))
    }

    fn summary(&self) -> String {
        self.review.assess(self.problem).in_words()
    }

    fn technician(&self, route: &Schedule) -> &Technician {
        self.problem.day.worker(route.shift)
    }

    /// A route's overtime, lateness, load and cost, where it has any.
    fn particulars(&self, route: &Schedule) -> Vec<String> {
        particulars::of_route(self.problem, route, self.has_rates)
    }

    /// The routes that have a stop.
    fn used_routes(&self) -> impl Iterator<Item = &Schedule> {
        self.review.routes.iter().filter(|route| !route.stops.is_empty())
    }

    /// The rules broken at a stop or, with none, by the route as a whole.
    fn violations(&self, route: &Schedule, stop: Option<&Stop>) -> String {
        violations_at(self.problem, &self.by_route[route.shift], stop.map(|stop| stop.task))
    }

    /// Each unassigned task with its reason, and any pin that this breaks.
    fn unassigned(&self) -> impl Iterator<Item = (TaskId, String, String)> {
        self.problem.reasons(self.plan).into_iter().map(|reason| {
            (reason.task, reason.words, violations_at(self.problem, &self.review.violations, Some(reason.task)))
        })
    }
}

/// "T42 Boiler repair".
fn caption(task: &Task) -> String {
    format!("{} {}", task.id, task.name).trim_end().to_owned()
}

/// What a technician needs to know besides where and when, a line each.
fn details(task: &Task) -> Vec<String> {
    let windows: Vec<_> = task.windows.iter().map(ToString::to_string).collect();
    let window = (!windows.is_empty()).then(|| format!("Window: {}", windows.join(", ")));
    let own =
        task.extra.iter().filter(|(_, cell)| !cell.is_empty()).map(|(heading, cell)| format!("{heading}: {cell}"));
    let need = (!task.need.is_optional()).then(|| "Required".into());
    need.into_iter().chain(window).chain(own).collect()
}
