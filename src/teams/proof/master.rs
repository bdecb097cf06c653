//! The linear program that mixes teams for each job and diaries for each person, so that nobody is on a job's teams
//! more than the job is in their diaries.
//!
//! Those rows, one for each pair, are held by the method of multipliers: a pair's price is its multiplier, called the
//! centre, plus the penalty times the row's excess. Within a job or a person, share moves from each column to the best
//! one at those prices. Then the centre moves to the prices.

use std::sync::Arc;

use super::restrictions::Pair;

/// How often the centre moves in one [`Master::improve`], and how often the shares move for each of those.
const STEPS: usize = 3;
const SWEEPS: usize = 2;

/// A team, which is empty for a job left unstaffed, or a diary.
#[derive(Clone)]
pub(super) struct Column {
    pub pairs: Arc<[Pair]>,
    /// Its part of the objective.
    pub value: f64,
    pub share: f64,
}

/// The columns of one job or one person, whose shares add up to 1.
pub(super) type Mix = Vec<Column>;

#[derive(Clone)]
pub(super) struct Master {
    /// By job.
    pub teams: Vec<Mix>,
    /// By person.
    pub diaries: Vec<Mix>,
    /// By pair. None is negative.
    pub prices: Vec<f64>,
    /// By how many points a pair's price rises while it is on a whole team and in no diary.
    pub penalty: f64,
}

/// How near the master is to its best.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    /// What its columns earn at its prices.
    pub value: f64,
    /// By how much its rows are missed, at their prices.
    pub error: f64,
}

/// A team pays the prices of its pairs, and a diary is paid them.
pub(super) const PAYS: f64 = -1.0;
pub(super) const IS_PAID: f64 = 1.0;

/// Adds a column unless it is known, and gives it whatever share the others leave.
pub(super) fn add(mix: &mut Mix, pairs: &[Pair], value: impl FnOnce() -> f64) {
    let left = (1.0 - mix.iter().map(|column| column.share).sum::<f64>()).max(0.0);
    let left = if left > 1e-9 { left } else { 0.0 };
    match mix.iter_mut().find(|column| *column.pairs == *pairs) {
        Some(known) => known.share += left,
        None => mix.push(Column { pairs: pairs.into(), value: value(), share: left }),
    }
}

impl Master {
    fn mixes(&mut self) -> impl Iterator<Item = (&mut Mix, f64)> {
        self.teams.iter_mut().map(|mix| (mix, PAYS)).chain(self.diaries.iter_mut().map(|mix| (mix, IS_PAID)))
    }

    /// By pair, the share of the job's teams that the person is on.
    pub fn memberships(&self) -> Vec<f64> {
        let mut shares = vec![0.0; self.prices.len()];
        for column in self.teams.iter().flatten() {
            column.pairs.iter().for_each(|&pair| shares[pair] += column.share);
        }
        shares
    }

    /// By job, the share of it that is staffed.
    pub fn staffing(&self) -> Vec<f64> {
        let staffed = |mix: &Mix| mix.iter().filter(|column| !column.pairs.is_empty()).map(|column| column.share).sum();
        self.teams.iter().map(staffed).collect()
    }

    pub fn column_count(&self) -> usize {
        self.teams.iter().chain(&self.diaries).map(Vec::len).sum()
    }

    /// Moves the shares and the prices a few times, and forgets the columns that end with no share.
    pub fn improve(&mut self) -> Standing {
        let (penalty, mut excesses) = (self.penalty, self.memberships());
        for column in self.diaries.iter().flatten() {
            column.pairs.iter().for_each(|&pair| excesses[pair] -= column.share);
        }
        // Prices before they are cut off at zero.
        let mut levels = self.prices.clone();
        for _ in 0..STEPS {
            for ((level, centre), excess) in levels.iter_mut().zip(&self.prices).zip(&excesses) {
                *level = centre + penalty * excess;
            }
            for _ in 0..SWEEPS {
                self.mixes().for_each(|(mix, sign)| shift_shares(mix, sign, penalty, &mut levels));
            }
            for ((level, centre), excess) in levels.iter().zip(&mut self.prices).zip(&mut excesses) {
                (*excess, *centre) = ((level - *centre) / penalty, level.max(0.0));
            }
        }
        let mut value = 0.0;
        for (mix, _) in self.mixes() {
            mix.retain(|column| column.share > 0.0);
            value += mix.iter().map(|column| column.share * column.value).sum::<f64>();
        }
        let priced = || self.prices.iter().zip(&excesses).map(|(price, excess)| price * excess);
        Standing { value: value - priced().sum::<f64>(), error: priced().map(f64::abs).sum() }
    }
}

fn shift_shares(mix: &mut Mix, sign: f64, penalty: f64, levels: &mut [f64]) {
    let earning = |column: &Column, levels: &[f64]| {
        column.value + sign * column.pairs.iter().map(|&pair| levels[pair].max(0.0)).sum::<f64>()
    };
    if mix.len() < 2 {
        return;
    }
    let earnings = mix.iter().map(|column| earning(column, levels)).enumerate();
    let (best, mut most) = earnings.fold((0, f64::MIN), |best, next| if next.1 > best.1 { next } else { best });
    for other in (0..mix.len()).filter(|&other| other != best) {
        let (from, to) = (&mix[other], &mix[best]);
        if from.share <= 0.0 {
            continue;
        }
        let gain = most - earning(from, levels);
        if gain <= 0.0 {
            continue;
        }
        let common = from.pairs.iter().filter(|pair| to.pairs.contains(pair)).count();
        let differing = (from.pairs.len() + to.pairs.len() - 2 * common) as f64;
        let moved = (gain / (penalty * differing)).min(from.share);
        from.pairs.iter().for_each(|&pair| levels[pair] += sign * penalty * moved);
        to.pairs.iter().for_each(|&pair| levels[pair] -= sign * penalty * moved);
        most = earning(to, levels);
        mix[other].share -= moved;
        mix[best].share += moved;
    }
}
