use rand::{RngExt, SeedableRng};

use super::{column_source::ColumnSource, restrictions::Decision, *};
use crate::{
    duties::{Duties, Timetable, TripId, cost_by_crews, generate, testing::*},
    solve::{Board, Budget, Cancel, Choice, Progress},
};

fn infeasibility(timetable: Timetable) -> String {
    solve_by(&problem(timetable), "auto", 20_000).0.unwrap_err().to_string()
}

#[test]
fn pricing_finds_the_cheapest_duty_that_ends_with_each_trip_under_any_prices_and_decisions() {
    for seed in 0..1024 {
        let (problem, random) = (problem(tiny_timetable(seed, 9)), &mut Random::seed_from_u64(seed));
        let goal = if seed % 5 == 0 { Goal::Crews } else { Goal::Cost };
        let network = Network::new(Subproblem { goal, ..Subproblem::of(&problem) });
        let (count, mut restrictions) = (network.pieces.len(), Restrictions::new(&network));
        let trips = (0..count).map(|_| random.random_range(-100.0..300.0)).collect();
        let prices = DualPrices { trips, crew: 0.0, split: random.random_range(-90.0..0.0) };
        for decide in [Decision::Force, Decision::Forbid, Decision::Forbid] {
            let [one, next] = [0, 1].map(|_| Node::new(random.random_range(0..count)));
            if one < next && restrictions.next[one].is_none() {
                restrictions.decide(decide(one, next));
            }
        }
        let mut pool = ColumnPool::default();
        let subset = |bits: u32| network.nodes().filter(|node| bits >> node.index() & 1 == 1).collect();
        pool.columns = (1..1 << count).filter_map(|bits| network.column(subset(bits))).collect();
        let mut exact = Pricer::default();
        let expected = pool.least_costs(&network, &restrictions, &prices, &|| false).unwrap();
        let found = exact.least_costs(&network, &restrictions, &prices, &|| false).unwrap();
        for last in network.nodes() {
            let column = exact.cheapest(&network, last).filter(|column| restrictions.admits(column));
            let traced = column.map_or(1e9, |column| column.cost - prices.worth(&column.nodes, column.is_split));
            for cost in [found[last].min(1e9), traced] {
                assert!((cost - expected[last].min(1e9)).abs() < 1e-6, "seed {seed}: {cost}, not {}", expected[last]);
            }
        }
    }
}

#[test]
fn auto_and_its_bound_agree_with_brute_force_under_every_mix_of_rules() {
    let (mut solved, mut refused) = (0, 0);
    for seed in 0..1024 {
        let problem = problem(tiny_timetable(seed, 8));
        let bounds = std::sync::Mutex::new(Vec::new());
        let listener = |_, progress| {
            if let Progress::Bound(bound) = progress {
                bounds.lock().unwrap().push(bound.objective);
            }
        };
        let control = Control::new(Budget::of_iterations(200_000, seed), Cancel::default()).reporting_to(&listener);
        match (solve(&problem, None, &control), brute_force(&problem.timetable)) {
            (Ok(plan), Some((least, _))) => {
                let (review, bounds) = (problem.review(&plan), bounds.lock().unwrap());
                assert_eq!(
                    (review.cost, review.violations, control.is_optimal()),
                    (least, vec![], true),
                    "seed {seed}"
                );
                assert!(bounds.is_sorted() && bounds.last() == Some(&least.minutes()), "seed {seed}: {bounds:?}");
                solved += 1;
            }
            (Err(error), None) => {
                let mut fewest = usize::MAX;
                each_plan(&problem.timetable, &mut |_, duties| fewest = fewest.min(duties.len()));
                let is_too_few = problem.settings().crews.is_some_and(|crews| (crews as usize) < fewest);
                let words = error.to_string();
                if is_too_few && fewest < usize::MAX {
                    assert!(words.ends_with(&format!("the least number that can is {fewest}")), "seed {seed}: {words}");
                }
                assert!(!words.contains("was found"), "seed {seed}: {words}");
                refused += 1;
            }
            (found, expected) => panic!("seed {seed}: {found:?}, not {expected:?}"),
        }
    }
    assert!(solved > 300 && refused > 30, "{solved} and {refused}");
}

#[test]
fn the_published_methods_keep_every_rule_and_mostly_find_the_best_tiny_plan() {
    for (method, iterations) in [("pta-lp", 15), ("sa", 8000)] {
        let (mut possible, mut best) = (0, 0);
        for seed in 0..64 {
            let problem = problem(tiny_timetable(seed * 17, 6));
            let least = brute_force(&problem.timetable).map(|(cost, _)| cost);
            let (found, control) = solve_by(&problem, method, iterations);
            assert!(control.bound().is_none() && !control.is_optimal());
            possible += usize::from(least.is_some());
            if let Ok(plan) = found {
                assert_eq!(problem.review(&plan).violations, [], "{method}, seed {seed}");
                best += usize::from(Some(problem.review(&plan).cost) == least);
            }
        }
        assert!(best * 2 > possible, "{method}: {best} of {possible}");
    }
}

#[test]
fn every_method_keeps_locked_duties_repeats_itself_and_never_spoils_a_plan() {
    let mut timetable = generate::timetable(24, 3);
    timetable.locked = plan(&[&[0], &[5]]).duties;
    let problem = problem(timetable);
    let best = solve_by(&problem, "auto", 5000).0.unwrap();
    for (method, iterations) in [("auto", 40), ("pta-lp", 10), ("sa", 20_000), ("sa-20", 3000)] {
        let found = solve_by(&problem, method, iterations).0.unwrap();
        assert_eq!(problem.review(&found).violations, [], "{method}");
        assert_eq!(solve_by(&problem, method, iterations).0.unwrap(), found, "{method}");
        let control = Control::new(Budget::of_iterations(2, 1), Cancel::default());
        let choice = Choice::named(Duties::METHODS, method).unwrap();
        assert_eq!(Duties::solve(&problem, &choice, Some(&best), &control).unwrap(), best, "{method}");
    }
}

#[test]
fn an_empty_timetable_has_an_empty_plan() {
    for method in Duties::METHODS {
        assert_eq!(solve_by(&problem(timetable(&[])), method.name, 10).0, Ok(Plan::default()));
    }
}

#[test]
fn a_cancelled_search_still_gives_a_valid_plan() {
    let (problem, cancel) = (problem(generate::timetable(300, 1)), Cancel::default());
    cancel.cancel();
    let plan = solve(&problem, None, &Control::new(Budget::default(), cancel)).unwrap();
    assert_eq!(problem.review(&plan).violations, []);
}

#[test]
fn what_cannot_be_planned_is_named() {
    let too_long = "trip V2 (01:00–11:01) takes 10 h 01, too long for a duty of at most 10 h";
    assert_eq!(infeasibility(timetable(&[(0, 10), (60, 661)])), too_long);
    let mut three = timetable(&[(0, 100), (50, 150), (700, 800)]);
    three.settings.crews = Some(2);
    assert_eq!(infeasibility(three.clone()), "2 crews cannot work; the least number that can is 3");
    three.settings.crews = Some(4);
    assert_eq!(infeasibility(three), "4 crews cannot work, since each needs a trip; the most is 3");
    let mut unbroken = timetable(&[(0, 400)]);
    unbroken.settings.break_total = minutes(30);
    let no_break = "no plan keeps every rule; trip V1 (00:00–06:40) is left without a duty that has its break";
    assert_eq!(infeasibility(unbroken), no_break);
}

#[test]
fn neighbourhood_search_alone_improves_an_initial_solution() {
    let problem = problem(generate::timetable(60, 2));
    let (network, control) =
        (Network::new(Subproblem::of(&problem)), Control::new(Budget::default(), Cancel::default()));
    let first = network.subproblem.initial_solution(None);
    let incumbent = Incumbent::new(&network, first.clone(), None, &control);
    NeighbourhoodSearch::new(&incumbent, 1).step();
    let mut trips = incumbent.best().chains.concat();
    trips.sort();
    assert!(incumbent.best().rank() < first.rank() && trips.into_iter().eq(TripId::all(60)));
}

#[test]
fn the_cost_of_each_number_of_crews_is_that_of_brute_force() {
    let timetable = timetable(&[(0, 200), (100, 290), (210, 480), (300, 590), (490, 600), (700, 800)]);
    let points = std::sync::Mutex::new(Vec::new());
    let listener = |_, progress| {
        if let Progress::Plan { plan, .. } = progress {
            points.lock().unwrap().push(plan);
        }
    };
    let control = Control::new(Budget::default(), Cancel::default()).reporting_to(&listener);
    let fewest = cost_by_crews(&timetable, &Plan::default(), Budget::of_iterations(9000, 1), &control);
    assert_eq!((fewest, points.lock().unwrap().len()), (Ok(Some(3)), 4));
    for point in points.lock().unwrap().iter() {
        let mut fixed = timetable.clone();
        fixed.settings.crews = Some(point.plan.duties.len() as u32);
        assert_eq!((point.cost, point.is_optimal), (brute_force(&fixed).unwrap().0, true));
    }
}
