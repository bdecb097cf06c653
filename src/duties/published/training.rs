//! ATP/PL: column generation whose columns come from population training, then the best plan of those columns.

use std::{collections::HashSet, time::Duration};

use rand::SeedableRng;

use super::population::{BASE, GENERATIONS, MUTATION, NEIGHBOURS, PopulationTraining, SIZE, STEP};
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
const ROUNDS: Parameter = Parameter::count("rounds", "The most rounds of breeding", 10_000, [0, 10_000_000]);
const PATIENCE: Parameter =
    Parameter::count("patience", "The rounds without a gain after which the value has settled", 2000, [1, 100_000]);
pub(in crate::duties) const PARAMETERS: &[Parameter] =
    &[SIZE, GENERATIONS, BASE, MUTATION, NEIGHBOURS, STEP, COLUMNS, ROUNDS, PATIENCE];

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
    let mut training =
        PopulationTraining { network: &network, choice, random: Random::seed_from_u64(control.budget.seed) };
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

/// Solves the master and breeds for its prices, in turns, until its value settles.
fn generate(
    training: &mut PopulationTraining<'_>,
    mut fresh: Vec<Column>,
    control: &Control<'_, Plan>,
) -> (Master, ColumnPool) {
    let (restrictions, count) = (Restrictions::new(training.network), training.network.pieces.len());
    let (mut master, mut pool, mut known) =
        (Master::new(DualPrices::zero(count)), ColumnPool::default(), HashSet::new());
    let [rounds, patience] = [ROUNDS, PATIENCE].map(|parameter| training.choice.value(&parameter) as u64);
    let (mut value, mut last_gain) = (f64::INFINITY, 0);
    for round in 0.. {
        for column in fresh.drain(..).filter(|column| known.insert(column.nodes.clone())) {
            master.add(column.clone(), 0.0);
            pool.columns.push(column);
        }
        if count == 0 || round >= rounds || round > last_gain + patience || control.is_spent(round) {
            break;
        }
        for _ in (0..if round == 0 { 100 } else { 3 }).take_while(|_| !control.should_stop()) {
            master.improve(&restrictions, &mut training.random);
        }
        if (master.value - value).abs() > LEAST_GAIN {
            (value, last_gain) = (master.value, round);
        }
        fresh = training.breed(&master.prices, &|| control.should_stop());
    }
    (master, pool)
}
