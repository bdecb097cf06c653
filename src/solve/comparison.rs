//! Statistics for comparing methods over several inputs and runs.

use std::time::Duration;

use super::Sense;

/// Objectives this close are the same plan's, added up in another order.
const SAME: f64 = 1e-9;

/// One run of one method on one input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RunResult {
    pub objective: f64,
    pub time: Duration,
}

/// A method's figures on one input or, averaged, on several.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct MethodStats {
    /// The objective of its best run.
    pub best: f64,
    pub mean: f64,
    /// Of a run.
    pub seconds: f64,
    /// The relative deviation index of its mean: 0 for the best method's and 1 for the worst's.
    pub rdi: f64,
    /// The number of inputs on which no method has a better mean.
    pub nimr: usize,
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len().max(1);
    values.sum::<f64>() / count as f64
}

impl MethodStats {
    /// The statistics of each method on one input, from its runs there. A method with no runs has none.
    pub fn on_one_input(sense: Sense, methods: &[Vec<RunResult>]) -> Vec<Option<Self>> {
        let better = |a, b| if sense.prefers(a, b) { a } else { b };
        let worse = |a, b| if sense.prefers(a, b) { b } else { a };
        let alone = |runs: &Vec<RunResult>| {
            Some(Self {
                best: runs.iter().map(|run| run.objective).reduce(better)?,
                mean: mean(runs.iter().map(|run| run.objective)),
                seconds: mean(runs.iter().map(|run| run.time.as_secs_f64())),
                ..Self::default()
            })
        };
        let mut all_stats: Vec<_> = methods.iter().map(alone).collect();
        let means = || all_stats.iter().flatten().map(|stats| stats.mean);
        let (best, worst) = (means().reduce(better).unwrap_or(0.0), means().reduce(worse).unwrap_or(0.0));
        for stats in all_stats.iter_mut().flatten() {
            let is_best = (best - stats.mean).abs() <= SAME * best.abs().max(1.0);
            stats.nimr = is_best.into();
            stats.rdi = if is_best { 0.0 } else { (best - stats.mean) / (best - worst) };
        }
        all_stats
    }

    /// One method's statistics on several inputs, as one.
    pub fn overall(all_stats: &[Self]) -> Self {
        let mean_of = |figure: fn(&Self) -> f64| mean(all_stats.iter().map(figure));
        Self {
            best: mean_of(|stats| stats.best),
            mean: mean_of(|stats| stats.mean),
            seconds: mean_of(|stats| stats.seconds),
            rdi: mean_of(|stats| stats.rdi),
            nimr: all_stats.iter().map(|stats| stats.nimr).sum(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all_stats(sense: Sense, methods: &[&[f64]]) -> Vec<Option<MethodStats>> {
        let score = |&objective| RunResult { objective, time: Duration::from_secs(2) };
        MethodStats::on_one_input(
            sense,
            &methods.iter().map(|runs| runs.iter().map(score).collect()).collect::<Vec<_>>(),
        )
    }

    #[test]
    fn a_method_lies_between_the_best_and_the_worst_in_either_sense() {
        let methods: &[&[f64]] = &[&[10.0, 10.0], &[4.0, 14.0], &[6.0], &[]];
        let middle = |best, rdi| Some(MethodStats { best, mean: 9.0, seconds: 2.0, rdi, nimr: 0 });
        assert_eq!(all_stats(Sense::Maximise, methods)[1], middle(14.0, 0.25));
        assert_eq!(all_stats(Sense::Minimise, methods)[1], middle(4.0, 0.75));
        assert_eq!(all_stats(Sense::Minimise, methods)[3], None);
    }

    #[test]
    fn methods_that_tie_are_all_best_and_wins_add_up() {
        let tied: Vec<_> = all_stats(Sense::Maximise, &[&[0.1 + 0.2], &[0.3]]).into_iter().flatten().collect();
        let lost = all_stats(Sense::Maximise, &[&[1.0], &[2.0]])[0].unwrap();
        let overall = MethodStats::overall(&[tied[0], tied[1], lost, lost]);
        assert_eq!(overall, MethodStats { rdi: 0.5, nimr: 2, ..overall });
    }
}
