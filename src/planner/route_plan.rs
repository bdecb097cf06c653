//! A plan of the Routes board, as the library gives it.

use std::time::Duration;

use super::{
    date::Date,
    time::{Time, to_duration},
};
use crate::routes::{Plan, Problem};

/// Who does what and when, and what is left over. [`Planner::route_plan`](crate::Planner::route_plan) gives it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RoutePlan {
    /// A route for each shift that has a task, by date and then in the order of the technicians.
    pub routes: Vec<Route>,
    /// The tasks that are still to do and on no route: those that are required first, and otherwise in the order
    /// that they were given. A task with visits is there once for each that is left out.
    pub unassigned: Vec<Unassigned>,
    /// That of the routes, the worst lateness, and the value of the unassigned tasks. 0 for a day with no costs.
    pub cost: f64,
}

/// The work of one shift.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route {
    /// The technician's id.
    pub technician: String,
    /// The date of the shift, from whose midnight its times count. `None` in a plan with no dates.
    pub date: Option<Date>,
    /// In the order that they are made. Never empty.
    pub stops: Vec<Stop>,
    /// In the order that they are taken. One may come after [`Self::end`].
    pub breaks: Vec<Break>,
    /// When the technician leaves the base, which is just in time for the first stop.
    pub start: Time,
    /// When the technician reaches the place where the route ends.
    pub end: Time,
    /// All the driving, with the drive to that place.
    pub travel: Duration,
    /// The length of that driving; `None` where times come from a matrix.
    pub km: Option<f64>,
    /// How long after the end of the shift the route ends.
    pub overtime: Duration,
    /// That of the shift and of its stops.
    pub cost: f64,
}

/// A visit to a task.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stop {
    /// The task's id.
    pub task: String,
    /// The drive from the place before.
    pub travel: Duration,
    /// When that drive ends. A wait or a break may follow.
    pub arrival: Time,
    /// When the work starts.
    pub start: Time,
    /// When the work ends.
    pub end: Time,
    /// By how much it misses its window.
    pub late: Duration,
}

/// A break as it is taken.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Break {
    /// When it starts.
    pub start: Time,
    /// When it ends.
    pub end: Time,
}

/// A task that the plan leaves out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unassigned {
    /// The task's id.
    pub task: String,
    /// Why, as a sentence for people, such as "Nobody has the skill gas". Its wording may change between releases.
    pub reason: String,
    /// Whether the task is [required](crate::Task::required).
    pub is_required: bool,
}

impl RoutePlan {
    pub(super) fn of(problem: &Problem, plan: &Plan) -> Self {
        let (day, review) = (&problem.day, problem.review(plan));
        let routes = review.routes.iter().filter(|route| !route.stops.is_empty()).map(|route| {
            let stops = route.stops.iter().map(|stop| Stop {
                task: day.tasks[stop.task].id.clone(),
                travel: to_duration(stop.travel()),
                arrival: Time::from_clock(stop.arrival),
                start: Time::from_clock(stop.start),
                end: Time::from_clock(stop.end),
                late: to_duration(stop.late),
            });
            let breaks = route.breaks.iter().map(|taken| taken.span);
            let breaks =
                breaks.map(|span| Break { start: Time::from_clock(span.start), end: Time::from_clock(span.end) });
            Route {
                technician: day.worker(route.shift).id.clone(),
                date: day.date_of(route.shift).map(Date::from_civil),
                stops: stops.collect(),
                breaks: breaks.collect(),
                start: Time::from_clock(route.left()),
                end: Time::from_clock(route.back()),
                travel: Duration::from_secs(route.totals.travel.unsigned_abs()),
                km: problem.km(route),
                overtime: Duration::from_secs(route.totals.overtime.unsigned_abs()),
                cost: problem.route_cost(route).total(),
            }
        });
        let reasons = problem.reasons(plan).into_iter().filter(|it| !day.tasks[it.task].is_extra_member());
        let unassigned = reasons.map(|reason| Unassigned {
            task: day.tasks[reason.task].id.clone(),
            reason: reason.words,
            is_required: day.is_required(reason.task),
        });
        Self { routes: routes.collect(), unassigned: unassigned.collect(), cost: problem.cost(&review).total() }
    }
}
