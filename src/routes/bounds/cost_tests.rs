use super::cost;
use crate::routes::{Goal, Plan, Problem, generate::Recipe, links::linked_day, rules, search::anneal, testing::*};

fn bound(problem: &Problem, plan: &Plan) -> Option<f64> {
    let mut highest = None;
    cost::bound(problem, plan, &control(60), |least| highest = Some(least));
    highest
}

#[test]
fn no_plan_that_serves_the_same_tasks_costs_less_than_the_bound() {
    let (mut bounded, mut met) = (0, 0);
    for seed in seeds(60) {
        let mut day = if seed % 3 == 0 { linked_day(seed) } else { with_rules(tiny_day(seed, 4), seed) };
        if !matches!(day.settings.goal, Goal::Cost | Goal::Travel) {
            day.settings.goal = [Goal::Cost, Goal::Travel][seed as usize % 2];
            day.settings.quantities.set(&rules::COST_PER_HOUR, Some(30.0));
            day.settings.quantities.set(&rules::COST_PER_KM, Some(0.5));
        }
        let mut problem = problem(day);
        let plan = anneal(&problem, None, &control(seed % 2 * 50)).0;
        if seed % 4 == 1 {
            problem = crate::routes::testing::problem(problem.day_at(&plan, Some(clock("9:30"))));
        }
        let Some(least) = bound(&problem, &plan) else { continue };
        let held = problem.held_to(&plan);
        let serves_them = |other: &Plan| problem.free_tasks().all(|task| !held[task] || other.slot_of(task).is_some());
        let reviews = every_plan(&problem).into_iter().filter(serves_them).map(|other| problem.review(&other));
        let costs = reviews.filter(|review| review.violations.is_empty()).map(|review| problem.bounded_cost(&review));
        let best = costs.fold(f64::INFINITY, f64::min);
        assert!(least <= best + 1e-6, "seed {seed}: {least} is above {best}");
        (bounded, met) = (bounded + 1, met + usize::from(least > 0.97 * best));
    }
    assert!(bounded > 40 && met * 3 > bounded, "{met} of {bounded}");
}

#[test]
fn the_bound_comes_near_a_good_plan() {
    let mut day = Recipe::new(20, 8, 1).day();
    day.settings.goal = Goal::Cost;
    day.settings.quantities.set(&rules::COST_PER_HOUR, Some(30.0));
    let problem = problem(day);
    let plan = anneal(&problem, None, &control(3000)).0;
    assert!(bound(&problem, &plan).unwrap() > 0.97 * problem.bounded_cost(&problem.review(&plan)));
}
