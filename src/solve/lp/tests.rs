use rand::{RngExt, SeedableRng};

use super::*;
use crate::solve::{Budget, Cancel, Control, Random, Sense};

fn open() -> Control<'static, ()> {
    Control::new(Budget::default(), Cancel::default())
}

fn assert_near(found: &[f64], expected: &[f64]) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-5), "{found:?} is not {expected:?}");
}

/// Items with random values and three random weights, of which about half fit.
fn knapsack(items: usize, seed: u64) -> Model {
    let mut random = Random::seed_from_u64(seed);
    let mut model = Model::new(Sense::Maximise);
    let items: Vec<_> = (0..items).map(|item| model.binary("x", [item], random.random_range(1.0..9.0))).collect();
    for _ in 0..3 {
        let weights: Vec<_> = items.iter().map(|&item| (item, f64::from(random.random_range(1..20)))).collect();
        model.at_most("fits", weights, 5.0 * items.len() as f64);
    }
    model.add_constant(100.0);
    model
}

#[test]
fn a_dual_is_the_gain_per_unit_of_its_limit_under_either_sense() {
    for (sense, sign) in [(Sense::Maximise, 1.0), (Sense::Minimise, -1.0)] {
        let mut model = Model::new(sense);
        let [x, y, z] = [3.0, 2.0, -1.0].map(|gain| model.continuous("x", [], sign * gain, 0.0..=f64::INFINITY));
        model.at_most("all", [(x, 0.5), (y, 1.0), (x, 0.5)], 4.0);
        model.at_least("some", [(y, 1.0)], 1.0);
        model.at_most("nothing", [], 0.0);
        model.equal("fixed", [(z, 2.0)], 4.0);
        let Relaxation::Optimal { solution, duals } = model.relax(&open()).unwrap() else { panic!("not solved") };
        assert_near(&[solution.objective, solution.values[x]], &[sign * 9.0, 3.0]);
        assert_near(&duals, &[3.0, -1.0, 0.0, -0.5].map(|dual| sign * dual));
    }
}

#[test]
fn whole_solutions_match_brute_force_with_or_without_a_start() {
    for seed in 0..8 {
        let model = knapsack(9, seed);
        let choices = (0..1 << 9).map(|bits| (0..9).map(|item| f64::from(bits >> item & 1)).collect::<Vec<_>>());
        let most = choices.filter(|it| model.admits(it)).map(|it| model.objective(&it)).fold(0.0, f64::max);
        let start = [[0.0; 9], [1.0; 9]].get(seed as usize % 3).copied();
        let check = |outcome: &Outcome| assert!(outcome.bound.is_none_or(|bound| bound > most - 1e-5));
        let outcome = model.solve(start.as_ref().map(|start| &start[..]), &open(), check).unwrap();
        assert_eq!(outcome.status, Status::Optimal);
        assert_near(&[outcome.best.unwrap().objective, outcome.bound.unwrap()], &[most, most]);
    }
}

#[test]
fn any_duals_prove_a_bound_and_the_best_prove_the_relaxation() {
    let model = knapsack(9, 1);
    let Relaxation::Optimal { solution, duals } = model.relax(&open()).unwrap() else { panic!("not solved") };
    assert_near(&[model.bound_from(&duals)], &[solution.objective]);
    for wrong in [[0.0; 3], [-1.0, 0.2, 0.1], [5.0; 3]] {
        assert!(model.bound_from(&wrong) > solution.objective);
    }
}

#[test]
fn contradictions_and_empty_models_are_answered() {
    let mut model = Model::new(Sense::Minimise);
    model.add_constant(2.0);
    assert_eq!(model.solve(None, &open(), |_| ()).unwrap().bound, Some(2.0));
    let x = model.binary("x", [], 1.0);
    model.equal("half", [(x, 2.0)], 1.0);
    assert_eq!(model.solve(None, &open(), |_| ()).unwrap().status, Status::Infeasible);
    model.at_least("more", [(x, 1.0)], 0.9);
    assert_eq!(model.relax(&open()).unwrap(), Relaxation::Infeasible);
}

#[test]
fn a_search_cut_short_keeps_its_start() {
    let (model, start) = (knapsack(60, 1), [0.0; 60]);
    let outcome =
        model.solve(Some(&start), &Control::<()>::new(Budget::of_iterations(2, 1), Cancel::default()), |_| ());
    let Outcome { best, bound, .. } = outcome.unwrap();
    assert!((100.0..=bound.unwrap()).contains(&best.unwrap().objective));

    let cancelled = open();
    cancelled.cancel().cancel();
    let outcome = model.solve(Some(&start), &cancelled, |_| ()).unwrap();
    assert_eq!((outcome.status, outcome.best.unwrap().values), (Status::Open, start.to_vec()));
    assert_eq!(model.relax(&cancelled).unwrap(), Relaxation::Stopped);
}

#[test]
fn both_file_formats_hold_the_whole_model() {
    let mut model = Model::new(Sense::Maximise);
    let (x, t) = (model.binary("x", [1, 2], 3.0), model.continuous("t", [], -0.5, 2.0..=f64::INFINITY));
    model.at_least("link", [(t, 1.0), (x, -4.0)], 1.0);
    model.add_constant(7.0);
    assert_eq!(
        model.write(Format::Lp),
        "Maximize\n objective: + 3 x_1_2 - 0.5 t + 7 constant\nSubject To\n link_0: - 4 x_1_2 + 1 t >= 1\n\
         Bounds\n constant = 1\n +2 <= t <= +inf\nBinaries\n x_1_2\nEnd\n"
    );
    assert_eq!(
        model.write(Format::Mps).split_whitespace().collect::<Vec<_>>().join(" "),
        "NAME fieldboard OBJSENSE MAX ROWS N objective G link_0 COLUMNS constant objective 7 t objective -0.5 \
         t link_0 1 MARKER 'MARKER' 'INTORG' x_1_2 objective 3 x_1_2 link_0 -4 MARKER 'MARKER' 'INTEND' \
         RHS limits link_0 1 BOUNDS FX bounds constant 1 LO bounds x_1_2 0 UP bounds x_1_2 1 \
         LO bounds t 2 PL bounds t ENDATA"
    );
}
