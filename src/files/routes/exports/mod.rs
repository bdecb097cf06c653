//! A day's plan in the formats that people and other programs read.

mod calendar;
mod geojson;
mod run_sheets;
mod timeline;
mod workbook;

use jiff::civil::Date;

use super::{
    entries::{violations_at, violations_by_route},
    particulars, partners,
};
use crate::{
    files::{Export, Planned, RunSheet, write::notes},
    plural::counted,
    routes::{
        Due, Load, Plan, Problem, Review, Routes, Schedule, Stop, Task, TaskId, Technician, Violation, date_in_words,
    },
    time::in_words,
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
    /// The one day to write, of a plan that has several.
    only: Option<Date>,
}

impl<'a> From<&Planned<'a, Routes>> for Timed<'a> {
    fn from(&Planned { problem, plan, date, .. }: &Planned<'a, Routes>) -> Self {
        Self { only: date.filter(|_| problem.day.has_several_days()), ..Self::new(problem, plan) }
    }
}

pub(super) fn run_sheets(problem: &Problem, plan: &Plan) -> Vec<RunSheet> {
    run_sheets::all(&Timed::new(problem, plan))
}

impl<'a> Timed<'a> {
    fn new(problem: &'a Problem, plan: &'a Plan) -> Self {
        let review = problem.review(plan);
        Self {
            problem,
            plan,
            by_route: violations_by_route(&review),
            review,
            has_rates: problem.has_rates(),
            only: None,
        }
    }

    /// Whether it covers more than one day.
    fn is_week(&self) -> bool {
        self.problem.day.has_several_days() && self.only.is_none()
    }

    fn title(&self) -> String {
        let day = &self.problem.day;
        match (self.only.or(day.settings.date), day.last_date().filter(|_| self.is_week())) {
            (Some(first), Some(last)) => format!("Plan for {} to {}", in_full(first), in_full(last)),
            (Some(date), None) => format!("Plan for {}", in_full(date)),
            (None, _) => "Day plan".into(),
        }
    }

    fn summary(&self) -> String {
        if self.only.is_none() {
            return self.review.assess(self.problem).in_words();
        }
        let stops = self.routes().flat_map(|route| &route.stops);
        let tasks = stops.filter(|stop| !self.problem.day.tasks[stop.task].is_extra_member()).count();
        let travel = self.routes().map(|route| route.totals.travel).sum();
        format!("{} · Travel {}", counted(tasks, "task"), in_words(travel))
    }

    fn date(&self, route: &Schedule) -> Option<Date> {
        self.problem.day.date_of(route.shift)
    }

    /// Those of the days that it covers.
    fn routes(&self) -> impl Iterator<Item = &Schedule> {
        self.review.routes.iter().filter(|route| self.only.is_none() || self.date(route) == self.only)
    }

    /// What a stop's times do not show, a line each.
    fn notes(&self, route: &Schedule, loads: &[Load], at: usize) -> Vec<String> {
        let links = partners::in_words(self.problem, &self.review, route.stops[at].task);
        [links, particulars::of_stop(self.problem, route, loads, at)].concat()
    }

    /// What a technician needs to know besides where and when, a line each.
    fn details(&self, id: TaskId) -> Vec<String> {
        let (day, task) = (&self.problem.day, &self.problem.day.tasks[id]);
        let windows: Vec<_> = task.windows.iter().map(ToString::to_string).collect();
        let window = (!windows.is_empty()).then(|| format!("Window: {}", windows.join(", ")));
        let verb = if day.due(id) == Due::Overdue { "Overdue since" } else { "Due by" };
        let due = task.dates.due.map(|due| format!("{verb} {}", date_in_words(due)));
        let need = day.is_required(id).then(|| "Required".into());
        need.into_iter().chain(due).chain(window).chain(notes(&task.extra)).collect()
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
        self.routes().filter(|route| !route.stops.is_empty())
    }

    /// The rules broken at a stop or, with none, by the route as a whole.
    fn violations(&self, route: &Schedule, stop: Option<&Stop>) -> String {
        violations_at(self.problem, &self.by_route[route.shift], stop.map(|stop| stop.task))
    }

    /// Each unassigned task with its reason, and any pin that this breaks. They belong to no one day of several.
    fn unassigned(&self) -> impl Iterator<Item = (TaskId, String, String)> {
        let reasons = if self.only.is_none() { self.problem.reasons(self.plan) } else { Vec::new() };
        reasons.into_iter().filter(|reason| !self.problem.day.tasks[reason.task].is_extra_member()).map(|reason| {
            (reason.task, reason.words, violations_at(self.problem, &self.review.violations, Some(reason.task)))
        })
    }
}

/// "T42 Boiler repair".
fn caption(task: &Task) -> String {
    format!("{} {}", task.id, task.name).trim_end().to_owned()
}

/// "Monday 1 March 2027".
fn in_full(date: Date) -> String {
    date.strftime("%A %-d %B %Y").to_string()
}
