//! The master problem: a fractional choice of routes for each group, and the task prices that it implies.
//!
//! This is a proximal bundle method. A task's price is its price at the `centre`, raised in proportion to how far the
//! mix overbooks it and lowered if it is underbooked. Shares move from each group's least profitable route to its most
//! profitable until they are level. Prices therefore never jump about as a simplex method's duals do, every solve
//! starts from the last, and nothing is factorised. No bound depends on how well this converges.

use super::{
    linear_objective::LinearObjective,
    network::{Group, Network},
    ng_sets::NgSets,
};
use crate::routes::{Problem, TaskId, Totals};

/// How many routes a group keeps, besides those with a share.
const MOST_COLUMNS: usize = 150;
/// How many routes without a share join each round of levelling.
const SHORTLIST: usize = 6;
/// How many such rounds one solve may take.
const MOST_SWEEPS: usize = 10;

#[derive(Clone)]
pub(crate) struct Column {
    pub stops: Vec<TaskId>,
    totals: Totals,
    value: f64,
    /// How many of the group's members drive it.
    pub share: f64,
}

#[derive(Clone)]
pub(crate) struct Master {
    /// By group. The first of each is the route with no stops.
    pub columns: Vec<Vec<Column>>,
    sizes: Vec<f64>,
    /// By task, as are the rest.
    pub centre: Vec<f64>,
    /// How far a price moves when its task is booked once too often.
    step: Vec<f64>,
    /// Prices before they are kept from going below zero.
    raw: Vec<f64>,
    /// Zero between stops.
    change: Vec<f64>,
}

impl Column {
    /// Its `totals` serve only to value it again under another objective.
    pub fn new(stops: Vec<TaskId>, totals: Totals, value: f64) -> Self {
        Self { stops, totals, value, share: 0.0 }
    }

    #[inline]
    fn profit(&self, prices: &[f64]) -> f64 {
        self.value - self.stops.iter().map(|&task| if prices[task] > 0.0 { prices[task] } else { 0.0 }).sum::<f64>()
    }

    fn revalue(&mut self, objective: &LinearObjective) {
        self.value = if self.stops.is_empty() { objective.of(&self.totals) } else { objective.estimate(&self.totals) };
    }
}

impl Master {
    pub fn new(problem: &Problem, network: &Network) -> Self {
        let sizes: Vec<_> = network.groups.iter().map(Group::size).collect();
        let idle = |(group, &share): (&Group, _)| {
            vec![Column { stops: Vec::new(), totals: group.shift(problem).idle, value: 0.0, share }]
        };
        let zeros = || vec![0.0; problem.jobs.len()];
        let columns = network.groups.iter().zip(&sizes).map(idle).collect();
        Self { columns, sizes, centre: zeros(), step: zeros(), raw: zeros(), change: zeros() }
    }

    /// Starts again from other prices under another objective, keeping the routes.
    pub fn restart(&mut self, objective: &LinearObjective, centre: Vec<f64>, step: Vec<f64>) {
        self.columns.iter_mut().flatten().for_each(|column| column.revalue(objective));
        (self.centre, self.step) = (centre, step);
    }

    /// Starts from these prices, where each group's route with no stops has its entry of `idle` as its value.
    pub fn start(&mut self, idle: impl Iterator<Item = f64>, centre: Vec<f64>, step: Vec<f64>) {
        self.columns.iter_mut().zip(idle).for_each(|(columns, value)| columns[0].value = value);
        (self.centre, self.step) = (centre, step);
    }

    pub fn add(&mut self, group: usize, column: Column) {
        self.columns[group].push(column);
    }

    pub fn scale_steps(&mut self, factor: f64) {
        self.step.iter_mut().for_each(|step| *step *= factor);
    }

    /// The profit of each group's best known route.
    pub fn best_profits(&self, prices: &[f64]) -> Vec<f64> {
        let best = |columns: &Vec<Column>| columns.iter().map(|it| it.profit(prices)).fold(f64::NEG_INFINITY, f64::max);
        self.columns.iter().map(best).collect()
    }

    /// What a plan can be worth at most if no group's route makes more than its one of `profits` at these prices.
    pub fn total(&self, prices: &[f64], profits: &[f64]) -> f64 {
        prices.iter().sum::<f64>() + profits.iter().zip(&self.sizes).map(|(profit, size)| profit * size).sum::<f64>()
    }

    /// The bound that `prices` would give if there were no routes but the known ones.
    pub fn known_total(&self, prices: &[f64]) -> f64 {
        self.total(prices, &self.best_profits(prices))
    }

    /// Levels the shares until the profit forgone by the mix is below `tolerance`, and returns the prices.
    pub fn solve(&mut self, tolerance: f64, should_stop: &dyn Fn() -> bool) -> Vec<f64> {
        self.raw = self.centre.iter().zip(&self.step).map(|(centre, step)| centre - step).collect();
        for column in self.columns.iter().flatten().filter(|column| column.share > 0.0) {
            column.stops.iter().for_each(|&task| self.raw[task] += self.step[task] * column.share);
        }
        let mut shortlists = vec![Vec::new(); self.columns.len()];
        for round in 0..MOST_SWEEPS {
            let forgone: f64 = shortlists.iter_mut().enumerate().map(|(group, list)| self.shortlist(group, list)).sum();
            if (round > 0 && forgone <= tolerance) || should_stop() {
                break;
            }
            for _ in 0..8 {
                for (group, shortlist) in shortlists.iter().enumerate() {
                    (0..3).for_each(|_| self.level(group, shortlist));
                }
            }
        }
        self.raw.iter().map(|price| price.max(0.0)).collect()
    }

    /// Lists a group's routes that have a share and its best others, and returns the profit that its mix forgoes.
    fn shortlist(&self, group: usize, list: &mut Vec<usize>) -> f64 {
        let (mut best, mut earned, mut others) = (f64::NEG_INFINITY, 0.0, Vec::new());
        list.clear();
        for (at, column) in self.columns[group].iter().enumerate() {
            let profit = column.profit(&self.raw);
            best = best.max(profit);
            if column.share > 0.0 {
                earned += column.share * profit;
                list.push(at);
            } else {
                others.push((profit, at));
            }
        }
        if others.len() > SHORTLIST {
            others.select_nth_unstable_by(SHORTLIST, |a, b| b.0.total_cmp(&a.0));
        }
        list.extend(others.iter().take(SHORTLIST).map(|&(_, at)| at));
        best * self.sizes[group] - earned
    }

    /// Moves share from the worst route that has any to the best.
    fn level(&mut self, group: usize, shortlist: &[usize]) {
        let columns = &mut self.columns[group];
        let (mut best, mut worst) = ((f64::NEG_INFINITY, 0), (f64::INFINITY, 0));
        for &at in shortlist {
            let profit = columns[at].profit(&self.raw);
            if profit > best.0 {
                best = (profit, at);
            }
            if profit < worst.0 && columns[at].share > 0.0 {
                worst = (profit, at);
            }
        }
        if best.0 <= worst.0 {
            return;
        }
        let changes = || {
            let signed = |at: usize, sign: f64| columns[at].stops.iter().map(move |&task| (task, sign));
            signed(best.1, 1.0).chain(signed(worst.1, -1.0))
        };
        changes().for_each(|(task, sign)| self.change[task] += sign);
        let stiffness: f64 =
            changes().map(|(task, _)| self.step[task] * std::mem::take(&mut self.change[task]).powi(2)).sum();
        let moved = ((best.0 - worst.0) / stiffness).min(columns[worst.1].share);
        changes().for_each(|(task, sign)| self.raw[task] += sign * moved * self.step[task]);
        columns[best.1].share += moved;
        columns[worst.1].share -= moved;
    }

    /// Forbids a loop of each route in the mix that has one, and tells whether any had.
    pub fn forbid_loops(&mut self, ng_sets: &mut NgSets) -> bool {
        let mut has_grown = false;
        for column in self.columns.iter().flatten().filter(|column| column.share > 0.0) {
            has_grown |= ng_sets.allows(&column.stops) && ng_sets.forbid_loop(&column.stops);
        }
        for columns in self.columns.iter_mut().filter(|_| has_grown) {
            let freed: f64 = columns.extract_if(1.., |it| !ng_sets.allows(&it.stops)).map(|it| it.share).sum();
            columns[0].share += freed;
        }
        has_grown
    }

    /// Drops the `is_taken` tasks with their routes, and the members that `network` has lost.
    pub fn narrow(&mut self, network: &Network, is_taken: &[bool]) {
        for (columns, group) in self.columns.iter_mut().zip(&network.groups) {
            columns.retain(|column| group.size() > 0.0 && column.stops.iter().all(|&task| !is_taken[task]));
            let shares: f64 = columns.iter().map(|column| column.share).sum();
            if shares > group.size() {
                for column in columns {
                    column.share *= group.size() / shares;
                }
            } else if let Some(idle) = columns.first_mut() {
                idle.share += group.size() - shares;
            }
        }
        self.columns.retain(|columns| !columns.is_empty());
        self.sizes = network.groups.iter().map(Group::size).filter(|&size| size > 0.0).collect();
        for task in (0..is_taken.len()).filter(|&task| is_taken[task]) {
            (self.centre[task], self.step[task]) = (0.0, 0.0);
        }
    }

    /// Forgets the routes that are least profitable at the centre, where a group has too many.
    pub fn trim(&mut self) {
        for (columns, size) in self.columns.iter_mut().zip(&self.sizes) {
            let most = MOST_COLUMNS * *size as usize;
            if columns.len() > most + most / 3 {
                let mut profits: Vec<_> = columns.iter().map(|column| column.profit(&self.centre)).collect();
                let least = *profits.select_nth_unstable_by(most, |a, b| b.total_cmp(a)).1;
                columns.retain(|it| it.stops.is_empty() || it.share > 0.0 || it.profit(&self.centre) > least);
            }
        }
    }
}
