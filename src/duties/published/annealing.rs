//! Simulated annealing from a random plan, with broken rules at a price.

use std::sync::Mutex;

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rayon::prelude::*;

use crate::{
    background::lock,
    duties::{
        Cost, Plan, Problem,
        search::{Network, Node, Solution, Subproblem, check_before_search},
    },
    solve::{Choice, Control, Parameter, Random, SolveError},
};

const HOT: Parameter = Parameter::number("temperature", "The temperature at the start", 1000.0, [0.01, 1e9]);
const COLD: Parameter = Parameter::number("freezing", "The temperature at which a run ends", 0.01, [1e-6, 1e3]);
const COOLING: Parameter =
    Parameter::number("cooling", "What each step multiplies the temperature by", 0.975, [0.1, 0.9999]);
const MOVES: Parameter = Parameter::count("moves", "The moves tried at each temperature", 10_000, [1, 100_000_000]);
pub(in crate::duties) const PARAMETERS: &[Parameter] = &[HOT, COLD, COOLING, MOVES];

/// How many moves pass between looks at the clock.
const STRIDE: u64 = 256;

/// The best of `runs` runs. An iteration is one move of one run, and a budget too small for a run cools it faster.
/// A run that freezes with some of its budget left is heated again.
pub(in crate::duties) fn solve(
    problem: &Problem,
    runs: usize,
    choice: &Choice,
    control: &Control<'_, Plan>,
) -> Result<Plan, SolveError> {
    let network = Network::new(Subproblem::of(problem));
    let subproblem = &network.subproblem;
    check_before_search(subproblem)?;
    if subproblem.crews.1 == 0 && !subproblem.trips.is_empty() {
        return Err(SolveError::NoPlan("no crew is left for the trips that are not locked".into()));
    }
    let waves = runs.div_ceil(control.budget.threads.max(1)) as u32;
    let mut budget = control.budget;
    budget.time = control.time_left().map(|time| time / waves);
    let (reported, locked_cost) = (Mutex::new(None), subproblem.locked_cost());
    let report = |solution: &Solution| {
        let mut reported = lock(&reported);
        if solution.violations == 0 && reported.is_none_or(|cost| solution.cost < cost) {
            *reported = Some(solution.cost);
            control.report_plan((solution.cost + locked_cost).minutes(), || subproblem.plan(solution));
        }
    };
    let run = |number: usize| {
        let random = Random::seed_from_u64(budget.seed.wrapping_add(number as u64));
        Annealer::new(&network, random).cool(choice, &control.stage(budget), &report)
    };
    let solutions: Vec<_> = control.in_pool(|| (0..runs).into_par_iter().with_max_len(1).map(run).collect());
    match solutions.iter().min_by_key(|solution| solution.rank()) {
        Some(best) if best.violations == 0 => Ok(subproblem.plan(best)),
        _ => Err(SolveError::NoPlan("annealing found no plan that keeps every rule; the auto method may".into())),
    }
}

/// What some crews' duties come to.
#[derive(Clone, Copy, Default)]
struct Score {
    /// With the price of their broken rules.
    cost: Cost,
    splits: i64,
    broken: i64,
}

impl Score {
    fn plus(self, other: Self, sign: i64) -> Self {
        Self {
            cost: self.cost + other.cost * sign,
            splits: self.splits + other.splits * sign,
            broken: self.broken + other.broken * sign,
        }
    }
}

struct Annealer<'a> {
    network: &'a Network<'a>,
    random: Random,
    /// By crew, each in time order. A crew with no trips costs nothing.
    chains: Vec<Vec<Node>>,
    /// By crew.
    scores: Vec<Score>,
    /// By node.
    crews: Vec<usize>,
    total: Score,
}

impl<'a> Annealer<'a> {
    fn new(network: &'a Network<'a>, mut random: Random) -> Self {
        let subproblem = &network.subproblem;
        let count =
            if subproblem.settings().crews.is_some() { subproblem.crews.0 } else { subproblem.trips.len().div_ceil(2) };
        // The first trips go to one crew each, so that none starts empty.
        let mut crews: Vec<_> =
            (0..subproblem.trips.len()).map(|at| if at < count { at } else { random.random_range(0..count) }).collect();
        crews.shuffle(&mut random);
        let mut chains = vec![Vec::new(); count];
        network.nodes().for_each(|node| chains[crews[node]].push(node));
        let mut annealer = Self { network, random, chains, scores: Vec::new(), crews, total: Score::default() };
        annealer.scores = (0..count).map(|crew| annealer.score(crew)).collect();
        annealer.total = annealer.scores.iter().fold(annealer.total, |total, &score| total.plus(score, 1));
        annealer
    }

    fn score(&self, crew: usize) -> Score {
        let (segment, settings) = (self.network.segment(&self.chains[crew]), self.network.subproblem.settings());
        segment.map_or_else(Score::default, |segment| Score {
            cost: segment.penalised_cost(settings),
            splits: segment.is_split().into(),
            broken: (!segment.is_valid(settings)).into(),
        })
    }

    /// What the split duties beyond the limit cost.
    fn split_penalty(&self, total: Score) -> Cost {
        let subproblem = &self.network.subproblem;
        Cost::penalty(subproblem.settings().split_gap) * subproblem.splits.miss(total.splits as usize) as i64
    }

    fn solution(&self) -> Solution {
        self.network.solution(&self.chains.iter().filter(|chain| !chain.is_empty()).cloned().collect::<Vec<_>>())
    }

    fn cool(mut self, choice: &Choice, control: &Control<'_, Plan>, report: &dyn Fn(&Solution)) -> Solution {
        let (hot, cooling, moves) = (choice.value(&HOT), choice.value(&COOLING), choice.value(&MOVES));
        let steps = (choice.value(&COLD) / hot).log(cooling).ceil().max(1.0);
        let (mut best, mut done, mut heated) = (self.solution(), 0, 0);
        while self.chains.len() > 1 && !self.crews.is_empty() && !control.is_spent(done) {
            let step = ((done - heated) as f64 / moves).floor();
            if step >= steps {
                if control.budget.is_open() {
                    break;
                }
                heated = done;
                continue;
            }
            let hurried = if heated == 0 { control.share_spent(done).unwrap_or(0.0) * steps } else { 0.0 };
            let temperature = hot * cooling.powf(step.max(hurried.floor()));
            (0..STRIDE).for_each(|_| self.try_move(temperature));
            done += STRIDE;
            if self.is_valid() && (0, self.total.cost) < best.rank() {
                best = self.solution();
                report(&best);
            }
        }
        report(&best);
        best
    }

    /// Moves a random trip of a random crew to another. A crew that has lost its last trip is gone, unless a rule is
    /// broken, which may take more crews to mend.
    fn try_move(&mut self, temperature: f64) {
        let (from, to) = (self.any_crew(false), self.any_crew(!self.is_valid()));
        let node = self.chains[from][self.random.random_range(0..self.chains[from].len())];
        let must_stay = self.chains[from].len() == 1 && self.network.subproblem.settings().crews.is_some();
        if from == to || must_stay {
            return;
        }
        self.shift(node, to);
        let after = [from, to].map(|crew| self.score(crew));
        let total =
            self.total.plus(after[0], 1).plus(after[1], 1).plus(self.scores[from], -1).plus(self.scores[to], -1);
        let change = (total.cost + self.split_penalty(total)) - (self.total.cost + self.split_penalty(self.total));
        if change <= Cost::ZERO || self.random.random::<f64>() < (-change.minutes() / temperature).exp() {
            (self.scores[from], self.scores[to], self.total) = (after[0], after[1], total);
        } else {
            self.shift(node, from);
        }
    }

    fn any_crew(&mut self, may_be_empty: bool) -> usize {
        loop {
            let crew = self.random.random_range(0..self.chains.len());
            if may_be_empty || !self.chains[crew].is_empty() {
                return crew;
            }
        }
    }

    fn is_valid(&self) -> bool {
        self.total.broken == 0 && self.split_penalty(self.total) == Cost::ZERO
    }

    fn shift(&mut self, node: Node, to: usize) {
        self.chains[self.crews[node]].retain(|&other| other != node);
        let at = self.chains[to].partition_point(|&other| other < node);
        self.chains[to].insert(at, node);
        self.crews[node] = to;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        duties::{Duties, generate, testing::problem},
        solve::{Board, Budget, Cancel},
    };

    #[test]
    fn a_run_that_freezes_early_is_heated_again_until_its_budget_is_spent() {
        let problem = problem(generate::timetable(30, 2));
        let mut choice = Choice::named(Duties::METHODS, "sa").unwrap();
        choice.set("moves", 8.0).unwrap();
        let cost = |iterations| {
            let control = Control::new(Budget { iterations, threads: 1, ..Budget::default() }, Cancel::default());
            solve(&problem, 1, &choice, &control).map_or(f64::INFINITY, |plan| problem.review(&plan).cost.minutes())
        };
        assert!(cost(Some(60_000)) < cost(None));
    }
}
