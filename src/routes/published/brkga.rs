//! Biased random-key genetic algorithms. An iteration is a generation.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::{
    build::{Builder, Selection},
    order,
};
use crate::{
    routes::{Plan, Problem, Route, ShiftId, TaskId, cost::Rank, search::Incumbent},
    solve::{Choice, Control, Method, Parameter, Random},
};

const fn parameters(elite: f64, mutants: f64, bias: f64) -> [Parameter; 5] {
    [
        Parameter::number("elite", "The share of a generation that lives on", elite, [0.01, 0.5]),
        Parameter::number("mutants", "The share of a generation that is new and random", mutants, [0.0, 0.5]),
        Parameter::number("bias", "The chance that a key comes from the elite parent", bias, [0.5, 1.0]),
        Parameter::count("population", "The size of a generation; 0 chooses it by the size of the day", 0, [0, 10_000]),
        Parameter::count(
            "patience",
            "With no limit given, the generations without gain that end the run",
            100,
            [1, 100_000],
        ),
    ]
}

pub(in crate::routes) const BRKGA_STT: Method = Method {
    name: "brkga-stt",
    about: "A genetic algorithm over the order in which stt takes the tasks",
    parameters: &parameters(0.15, 0.15, 0.6),
};
pub(in crate::routes) const BRKGA_NT: Method = Method {
    name: "brkga-nt",
    about: "A genetic algorithm over the order in which nt takes the tasks",
    parameters: &parameters(0.25, 0.15, 0.6),
};
pub(in crate::routes) const BRKGA_A: Method = Method {
    name: "brkga-a",
    about: "A genetic algorithm over who does each task",
    parameters: &parameters(0.15, 0.10, 0.7),
};

/// How keys become a plan.
#[derive(Clone, Copy)]
pub(super) enum Decoder {
    /// Tasks by falling key, placed by a rule.
    Order(Selection),
    /// A key's whole part picks the technician, and its fraction the order.
    Assignment,
}

/// A key in `[0, 1)` for each task.
type Keys = Vec<f64>;

struct Evolution<'a> {
    problem: &'a Problem,
    decoder: Decoder,
    /// Each task's able technicians. Empty unless the decoder assigns.
    able: Vec<Vec<ShiftId>>,
}

pub(super) fn solve(
    problem: &Problem,
    start: &[Route],
    decoder: Decoder,
    choice: &Choice,
    control: &Control<'_, Plan>,
) -> Plan {
    let [elite, mutants, bias, size, patience] = [0, 1, 2, 3, 4].map(|at| choice.value(&choice.method.parameters[at]));
    let size = if size > 0.0 { size as usize } else { population(problem.jobs.len()) }.max(2);
    let elite = ((size as f64 * elite).round() as usize).clamp(1, size - 1);
    let mutants = (size as f64 * mutants).round() as usize;
    let assigned = problem.day.task_ids().filter(|_| matches!(decoder, Decoder::Assignment));
    let evolution = Evolution { problem, decoder, able: assigned.map(|task| problem.able(task).collect()).collect() };
    let (mut builder, best) = (Builder::new(problem, start), Incumbent::new(problem, control));
    let random = &mut Random::seed_from_u64(control.budget.seed);

    let mut ranked: Vec<(Rank, Keys)> = Vec::new();
    for keys in evolution.seeded_keys(&mut builder, random, || control.cancel().is_cancelled()) {
        ranked.push((evolution.decode(&keys, &mut builder, || control.cancel().is_cancelled()), keys));
        best.offer(&builder.routes);
    }
    let (mut generation, mut stale) = (0, 0.0);
    while !(control.is_spent(generation) || control.budget.is_open() && stale >= patience) {
        let kept = if generation == 0 { ranked.len() } else { elite };
        let seeds: Vec<u64> = (kept..size).map(|_| random.random()).collect();
        let leader = std::sync::Mutex::new((best.rank(), usize::MAX, None));
        let bear = |builder: &mut Builder<'_>, (birth, &seed): (usize, &u64)| {
            let random = &mut Random::seed_from_u64(seed);
            let keys: Keys = match (control.should_stop(), generation == 0 || birth < mutants) {
                (true, _) => return None,
                (false, true) => problem.jobs.iter().map(|_| random.random()).collect(),
                (false, false) => {
                    let [good, other] = [0..elite, elite..size].map(|group| &ranked[random.random_range(group)].1);
                    good.iter()
                        .zip(other)
                        .map(|(&good, &other)| if random.random_bool(bias) { good } else { other })
                        .collect()
                }
            };
            let rank = evolution.decode(&keys, builder, || control.should_stop());
            // Of equals the first born leads, whichever thread decodes it.
            if let Ok(mut leader) = leader.lock()
                && (Some(rank) > leader.0 || Some(rank) == leader.0 && leader.2.is_some() && birth < leader.1)
            {
                *leader = (Some(rank), birth, Some(builder.routes.clone()));
            }
            Some((rank, keys))
        };
        let born: Vec<_> =
            seeds.par_iter().enumerate().map_init(|| Builder::new(problem, start), bear).flatten().collect();
        ranked.truncate(kept);
        ranked.extend(born);
        ranked.sort_by_key(|(rank, _)| std::cmp::Reverse(*rank));
        let has_gained = leader.into_inner().ok().and_then(|leader| leader.2).is_some_and(|routes| best.offer(&routes));
        (generation, stale) = (generation + 1, if has_gained { 0.0 } else { stale + 1.0 });
    }
    best.plan()
}

/// The study's population sizes, with straight lines between the sizes of day that it gives.
fn population(tasks: usize) -> usize {
    const SIZES: [(usize, usize); 7] =
        [(0, 0), (100, 1500), (120, 1200), (150, 750), (200, 1000), (500, 500), (999, 200)];
    let between = |pair: &[(usize, usize)]| {
        let [(low, at_low), (high, at_high)] = [pair[0], pair[1]];
        (tasks <= high).then(|| (at_low * (high - tasks) + at_high * (tasks - low)) / (high - low))
    };
    SIZES.windows(2).find_map(between).unwrap_or(200)
}

impl Evolution<'_> {
    /// The constructive plans, as keys.
    fn seeded_keys(&self, builder: &mut Builder<'_>, random: &mut Random, should_stop: impl Fn() -> bool) -> Vec<Keys> {
        let problem = self.problem;
        let shares = order::rho_keys(problem);
        if matches!(self.decoder, Decoder::Order(_)) {
            return vec![shares];
        }
        let encode = |selection| {
            builder.build(&order::by_rho(problem), selection, &should_stop);
            let slots = problem.plan_of(&builder.routes).slots(problem.jobs.len());
            let key = |task: TaskId| {
                let (able, count) = (&self.able[task], self.able[task].len().max(1));
                let place = match slots[task].and_then(|slot| able.binary_search(&slot.shift).ok()) {
                    Some(at) => (at + 1) as f64 - shares[task],
                    None => random.random_range(0..count) as f64 + (1.0 - 1e-10),
                };
                place / count as f64
            };
            problem.day.task_ids().map(key).collect()
        };
        [Selection::ShortestTravel, Selection::NearestLeastSkilled].map(encode).into()
    }

    /// Leaves the plan in `builder`.
    fn decode(&self, keys: &[f64], builder: &mut Builder<'_>, should_stop: impl Fn() -> bool) -> Rank {
        let problem = self.problem;
        if let Decoder::Order(selection) = self.decoder {
            builder.build(&order::by_falling(problem, |task| keys[task]), selection, should_stop);
        } else {
            builder.reset();
            let place = |task: TaskId| keys[task] * self.able[task].len() as f64;
            for task in order::by_falling(problem, |task| -place(task).fract()) {
                if let Some(&shift_id) = self.able[task].get(place(task) as usize)
                    && !builder.is_in_start(task)
                    && let Some(position) = builder.position(task, shift_id)
                {
                    builder.routes[shift_id].insert(problem, task, position.index);
                }
            }
        }
        problem.rank(&problem.totals_of(&builder.routes))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routes::{generate::Recipe, testing::problem};

    #[test]
    fn populations_are_the_published_ones() {
        assert_eq!(
            [16, 100, 120, 150, 200, 500, 999, 5000].map(population),
            [240, 1500, 1200, 750, 1000, 500, 200, 200]
        );
    }

    #[test]
    fn the_founders_decode_to_the_constructive_plans() {
        let problem = problem(Recipe::new(45, 7, 1).day());
        let start = Route::all_empty(&problem);
        let builder = &mut Builder::new(&problem, &start);
        let plan = |builder: &Builder<'_>| problem.plan_of(&builder.routes);
        let constructive = [Selection::ShortestTravel, Selection::NearestLeastSkilled].map(|selection| {
            builder.build(&order::by_rho(&problem), selection, || false);
            plan(builder)
        });
        let able = problem.day.task_ids().map(|task| problem.able(task).collect()).collect();
        let evolution = Evolution { problem: &problem, decoder: Decoder::Assignment, able };
        let seeded_keys = evolution.seeded_keys(builder, &mut Random::seed_from_u64(1), || false);
        for (keys, expected) in seeded_keys.iter().zip(&constructive) {
            evolution.decode(keys, builder, || false);
            assert_eq!(&plan(builder), expected);
        }
    }
}
