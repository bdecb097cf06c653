//! Routes as a [`Board`].

use std::sync::Arc;

use super::{Addresses, Day, Plan, Problem, Review, bounds, methods};
use crate::{
    plural::counted,
    solve::{Assessment, Board, Bound, Choice, Control, Figure, Method, Sense, SolveError},
    time::in_words,
    travel::{Effort, Lookup, Sources, km_in_words},
};

pub(crate) struct Routes;

impl Board for Routes {
    const NAME: &'static str = "routes";
    const SENSE: Sense = Sense::Maximise;
    const METHODS: &'static [Method] = methods::METHODS;
    const BOUNDS: &'static [Method] = bounds::BOUNDS;

    type Data = Day;
    type Plan = Plan;
    type Problem = Problem;

    fn validate(day: &Day, plan: &Plan) -> Result<(), String> {
        if !day.matrix.as_ref().is_none_or(|matrix| matrix.is_valid()) {
            return Err("the travel table is not square, or has a time that is not between 0 and 14 days".into());
        }
        day.validate().and_then(|()| plan.validate(day))
    }

    fn blank_plan(day: &Day) -> Plan {
        Plan::blank(day)
    }

    fn shares_bound(problem: &Problem, plan: &Plan, other: &Plan) -> bool {
        !problem.has_cost_bound() || problem.held_to(plan) == problem.held_to(other)
    }

    fn lay_out(day: &mut Day, plan: &mut Plan) {
        day.lay_out(plan);
    }

    fn locate(day: &Arc<Day>, sources: &Sources, effort: Effort<'_>) -> Arc<Day> {
        day.located(sources, effort)
    }

    fn addresses(day: &Day, sources: &Sources) -> (Lookup, Vec<String>) {
        let addresses = Addresses::of(day, sources);
        let warnings = addresses.warnings(day);
        (addresses.lookup, warnings)
    }

    fn prepare(day: &Arc<Day>, sources: &Sources, effort: Effort<'_>) -> Result<Problem, SolveError> {
        Problem::new(day.clone(), sources, effort).map_err(SolveError::BadInput)
    }

    fn is_provisional(problem: &Problem) -> bool {
        problem.travel.provisional || problem.addresses.lookup.is_pending
    }

    fn warnings(problem: &Problem) -> Vec<String> {
        let of_addresses = problem.addresses.warnings(&problem.day);
        problem.travel.warnings.iter().cloned().chain(of_addresses).chain(problem.pin_warnings()).collect()
    }

    fn assess(problem: &Problem, plan: &Plan) -> Assessment {
        problem.review(plan).assess(problem)
    }

    fn is_better(problem: &Problem, plan: &Plan, other: &Plan) -> bool {
        problem.is_better(plan, other)
    }

    fn is_best(problem: &Problem, plan: &Plan, bound: Bound) -> bool {
        problem.is_best(&problem.review(plan).totals, bound)
    }

    fn solve(
        problem: &Problem,
        choice: &Choice,
        from: Option<&Plan>,
        control: &Control<'_, Plan>,
    ) -> Result<Plan, SolveError> {
        methods::solve(problem, choice, from, control)
    }

    fn bound(
        problem: &Problem,
        choice: &Choice,
        hint: Option<&Plan>,
        control: &Control<'_, Plan>,
    ) -> Result<(), SolveError> {
        bounds::bound(problem, choice, hint, control)
    }
}

impl Review {
    pub fn assess(&self, problem: &Problem) -> Assessment {
        let (totals, unassigned) = (self.totals, self.unassigned.len() as i64);
        let figure = |key, value: i64, words: String| Figure { key, value: value as f64, words };
        let travel_words = format!("Travel {}", in_words(totals.travel));
        let km = self.routes.iter().map(|route| problem.km(route)).sum::<Option<f64>>();
        let km =
            km.map(|km| Figure { key: "travel_km", value: (km.abs() * 100.0).round() / 100.0, words: km_in_words(km) });
        let mut assessment = Assessment {
            objective: problem.objective(&totals),
            figures: vec![
                figure("served", totals.served, format!("Served {} of {}", totals.served, totals.served + unassigned)),
                figure("unassigned", unassigned, String::new()),
                figure("priority", totals.priority, format!("Priority {}", totals.priority)),
                Figure {
                    key: "travel_minutes",
                    value: (totals.travel as f64 / 0.6).round() / 100.0,
                    words: travel_words,
                },
            ],
            violations: problem.violations(&self.violations),
        };
        assessment.figures.extend(km.into_iter().chain(self.figures_of_rules(problem)));
        assessment
    }

    /// Those that only some rules give rise to. A summary has words for them only where they count.
    fn figures_of_rules(&self, problem: &Problem) -> [Figure; 6] {
        let (totals, cost) = (self.totals, problem.cost(self).total());
        let figure = |key, value: f64, is_shown: bool, words: String| Figure {
            key,
            value,
            words: if is_shown { words } else { String::new() },
        };
        let minutes = |key, name, seconds: i64, is_allowed: bool| {
            figure(
                key,
                (seconds as f64 / 0.6).round() / 100.0,
                is_allowed && seconds > 0,
                format!("{name} {}", in_words(seconds)),
            )
        };
        let count = |key, count: usize, words: String| figure(key, count as f64, count > 0, words);
        let required = self.unassigned.iter().filter(|&&task| problem.jobs[task].is_required).count();
        let routes = self.routes.iter().filter(|route| !route.stops.is_empty()).count();
        let has_overtime = problem.shifts.iter().any(|shift| shift.deadline > shift.hours.end);
        [
            figure("cost", (cost * 1e3).round() / 1e3 + 0.0, problem.has_rates(), format!("Cost {cost:.2}")),
            figure("routes", routes as f64, false, String::new()),
            count("required_unassigned", required, format!("{} left out", counted(required, "required task"))),
            minutes("overtime_minutes", "Overtime", totals.overtime, has_overtime),
            minutes("late_minutes", "Late", totals.late, problem.has_soft_windows),
            count("not_preferred", totals.not_preferred as usize, format!("Not preferred {}", totals.not_preferred)),
        ]
    }
}
