//! ATP/PL: column generation whose columns come from population training, then the best plan of those columns.

use std::{collections::HashSet, time::Duration};

use rand::SeedableRng;

use super::population::{BASE, DUALS, GENERATIONS, MUTATION, NEIGHBOURS, PENALTY, PopulationTraining, SIZE, STEP};
use crate::{
    duties::{
        Plan, Problem,
        search::{
            BranchAndPrice, Column, ColumnPool, DualPrices, Incumbent, Master, Network, Restrictions, Subproblem,
            check_before_search,
        },
    },
    solve::{Budget, Choice, Control, Parameter, Progress, Random, SolveError},
};

const COLUMNS: Parameter = Parameter::count("columns", "The random duties at the start, for each trip", 10, [0, 1000]);
const ROUNDS: Parameter =
    Parameter::count("rounds", "The most rounds of breeding; 0 chooses by the number of trips", 0, [0, 10_000_000]);
const PATIENCE: Parameter =
    Parameter::count("patience", "The rounds without a gain after which the value has settled", 2000, [1, 100_000]);
/// The study keeps only negative ones, but its simplex duals jump between vertices, which in time lets in duties that
/// are nearly as good. Prices here stay put, and whole plans need those duties.
const KEEP: Parameter = Parameter::number(
    "keep",
    "The reduced cost in minutes below which a duty is kept; the study's is 0",
    10.0,
    [0.0, 1e9],
);
const KEEP_STALLED: Parameter =
    Parameter::count("keep_stalled", "1 keeps every duty bred after a round without a gain", 0, [0, 1]);
const DROP: Parameter = Parameter::count(
    "drop",
    "After each round, 1 drops the 5% of highest reduced cost, 2 those above the first mean, 3 those above the mean",
    0,
    [0, 3],
);
pub(in crate::duties) const PARAMETERS: &[Parameter] = &[
    SIZE,
    GENERATIONS,
    BASE,
    MUTATION,
    NEIGHBOURS,
    STEP,
    COLUMNS,
    ROUNDS,
    PATIENCE,
    KEEP,
    KEEP_STALLED,
    DROP,
    PENALTY,
    DUALS,
];

/// The study's table A.11: the generations and the rounds for so many trips.
const EFFORTS: [(usize, [f64; 2]); 5] =
    [(25, [500.0, 3.0]), (50, [1000.0, 50.0]), (100, [1000.0, 15.0]), (250, [1000.0, 700.0]), (500, [500.0, 10_000.0])];
/// How many duties the master works on for each trip, and how many rounds pass between its looks at all the others.
const WORKING_COLUMNS: usize = 12;
const RECALL_EVERY: u64 = 20;
/// The share of a time limit that breeding may take.
const BREEDING_SHARE: f64 = 0.7;
/// The least change in the master's value that counts as a gain, in minutes.
const LEAST_GAIN: f64 = 0.05;

/// An iteration is a round of breeding, and then a round of the integer search.
pub(in crate::duties) fn solve(
    problem: &Problem,
    choice: &Choice,
    from: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<Plan, SolveError> {
    let network = Network::new(Subproblem::of(problem));
    let subproblem = &network.subproblem;
    check_before_search(subproblem)?;
    let singles: Vec<_> = network.nodes().map(|node| vec![node]).collect();
    let first = from.map_or_else(|| network.solution(&singles), |from| subproblem.initial_solution(Some(from)));
    let mut training = PopulationTraining::new(&network, choice, Random::seed_from_u64(control.budget.seed));
    let random_duties = (0..singles.len() * choice.value(&COLUMNS) as usize).take_while(|_| !control.should_stop());
    let chains = random_duties.map(|_| training.random_duty()).chain(singles.iter().cloned());
    let columns = chains.filter_map(|nodes| network.column(nodes)).chain(network.columns(&first.chains)).collect();

    let time = control.time_left().map(|time| time.mul_f64(BREEDING_SHARE));
    let (master, mut pool) = generate(&mut training, columns, &control.stage(Budget { time, ..control.budget }));

    // A bound over the pool alone says nothing of the timetable, so only plans are passed on.
    let pass_on = |_: Duration, progress| {
        if let Progress::Plan { plan, objective } = progress {
            control.report_plan(objective, || plan);
        }
    };
    let stage = control.stage(control.budget).reporting_to(&pass_on);
    let incumbent = &Incumbent::new(&network, first, None, &stage);
    BranchAndPrice { incumbent, column_source: &mut pool, random: training.random, between_rounds: &mut || {} }
        .search(master);
    let best = incumbent.best();
    if best.violations > 0 {
        return Err(SolveError::NoPlan(
            "the duties bred make no plan that keeps every rule; the auto method may".into(),
        ));
    }
    Ok(subproblem.plan(&best))
}

/// The generations and the rounds: as chosen, or else those of the study's smallest timetable that is as large.
fn effort(choice: &Choice, trips: usize) -> [f64; 2] {
    let (_, published) = EFFORTS[EFFORTS.partition_point(|&(size, _)| size < trips).min(EFFORTS.len() - 1)];
    let chosen = [GENERATIONS, ROUNDS].map(|parameter| choice.value(&parameter));
    [0, 1].map(|at| if chosen[at] > 0.0 { chosen[at] } else { published[at] })
}

fn reduced_cost(column: &Column, prices: &DualPrices) -> f64 {
    column.cost - prices.worth(&column.nodes, column.is_split)
}

/// Solves the master and breeds for its prices, in turns, until its value settles.
fn generate(
    training: &mut PopulationTraining<'_>,
    mut fresh: Vec<Column>,
    control: &Control<'_, Plan>,
) -> (Master, ColumnPool) {
    let (restrictions, count, choice) =
        (Restrictions::new(training.network), training.network.pieces.len(), training.choice);
    let (mut master, mut pool, mut known) =
        (Master::new(DualPrices::zero(count)), ColumnPool::default(), HashSet::new());
    let [generations, rounds] = effort(choice, count);
    let [patience, keep_stalled, drop] =
        [PATIENCE, KEEP_STALLED, DROP].map(|parameter| choice.value(&parameter) as u64);
    // The fewer the rounds, the more the prices move in each.
    let passes = (300.0 / rounds).clamp(1.0, 100.0) as usize;
    let (mut value, mut last_gain, mut first_mean) = (f64::INFINITY, 0, None);
    for round in 0.. {
        for column in fresh.drain(..).filter(|column| known.insert(column.nodes.clone())) {
            master.add(column.clone(), 0.0);
            pool.columns.push(column);
        }
        if count == 0 || round >= rounds as u64 || round > last_gain + patience || control.is_spent(round) {
            break;
        }
        for _ in (0..if round == 0 { 100 } else { passes }).take_while(|_| !control.should_stop()) {
            master.improve(&restrictions, &mut training.random);
        }
        if (master.value - value).abs() > LEAST_GAIN {
            (value, last_gain) = (master.value, round);
        }
        if drop > 0 {
            let most = highest_kept(drop, &pool.columns, &master.prices, &mut first_mean);
            // Duties of one trip stay, so that there is always a plan.
            let is_dropped = |it: &mut Column| it.nodes.len() > 1 && reduced_cost(it, &master.prices) > most;
            pool.columns.extract_if(.., is_dropped).for_each(|column| _ = known.remove(&column.nodes));
        }
        if drop > 0 || round % RECALL_EVERY == RECALL_EVERY - 1 {
            master.trim(if drop > 0 { 0 } else { WORKING_COLUMNS * count });
            for column in &pool.columns {
                if reduced_cost(column, &master.prices) < 0.0 {
                    master.add(column.clone(), 0.0);
                }
            }
        }
        let keep = if keep_stalled > 0 && last_gain < round { f64::INFINITY } else { choice.value(&KEEP) };
        fresh = training.breed(generations, &master.prices, &|| control.should_stop());
        fresh.retain(|column| reduced_cost(column, &master.prices) < keep);
    }
    (master, pool)
}

/// The highest reduced cost that a way of [`DROP`] keeps.
fn highest_kept(drop: u64, columns: &[Column], prices: &DualPrices, first_mean: &mut Option<f64>) -> f64 {
    let mut costs: Vec<_> = columns.iter().map(|column| reduced_cost(column, prices)).collect();
    let mean = costs.iter().sum::<f64>() / costs.len() as f64;
    match drop {
        _ if costs.is_empty() => f64::INFINITY,
        1 => *costs.select_nth_unstable_by(columns.len() * 19 / 20, f64::total_cmp).1,
        2 => *first_mean.get_or_insert(mean),
        _ => mean,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        duties::{Duties, generate, testing::problem},
        solve::{Board, Cancel},
    };

    fn pta_lp(changes: &[(&str, f64)]) -> Choice {
        let mut choice = Choice::named(Duties::METHODS, "pta-lp").unwrap();
        for &(name, value) in changes {
            choice.set(name, value).unwrap();
        }
        choice
    }

    #[test]
    fn generations_and_rounds_are_the_published_ones_unless_chosen() {
        let published = [10, 50, 51, 2000].map(|trips| effort(&pta_lp(&[]), trips));
        assert_eq!(published, [[500.0, 3.0], [1000.0, 50.0], [1000.0, 15.0], [500.0, 10_000.0]]);
        assert_eq!([effort(&pta_lp(&[("rounds", 7.0)]), 250)], [[1000.0, 7.0]]);
    }

    #[test]
    fn each_variant_keeps_more_or_fewer_duties_and_gives_a_valid_plan() {
        let problem = problem(generate::timetable(24, 3));
        let network = Network::new(Subproblem::of(&problem));
        let kept = |changes: &[(&str, f64)]| {
            let choice = pta_lp(&[&[("generations", 60.0), ("population", 20.0), ("rounds", 6.0)], changes].concat());
            let control = Control::new(Budget::of_iterations(20, 1), Cancel::default());
            assert_eq!(problem.review(&solve(&problem, &choice, None, &control).unwrap()).violations, []);
            let singles = network.nodes().filter_map(|node| network.column(vec![node])).collect();
            let training = &mut PopulationTraining::new(&network, &choice, Random::seed_from_u64(1));
            super::generate(training, singles, &control).1.columns.len()
        };
        let (usual, all) = (kept(&[]), kept(&[("keep", 1e9)]));
        assert!(usual < all && kept(&[("keep", 1e9), ("drop", 3.0)]) < all);
        assert_ne!(kept(&[("duals", 0.0), ("penalty", 1.0), ("keep_stalled", 1.0), ("drop", 1.0)]), usual);
    }

    #[test]
    fn duties_are_dropped_above_a_quantile_the_first_mean_or_the_latest() {
        let column = |cost: u8| Column { nodes: Vec::new(), cost: cost.into(), is_split: false };
        let (columns, prices, mut first_mean): (Vec<_>, _, _) =
            ((0..=100).map(column).collect(), DualPrices::zero(0), None);
        let mut highest = |drop, count: usize| highest_kept(drop, &columns[..count], &prices, &mut first_mean) as u8;
        assert_eq!([highest(1, 101), highest(2, 101), highest(2, 21), highest(3, 21)], [95, 50, 50, 10]);
    }
}
