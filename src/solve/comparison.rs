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
    /// What the run proved that no plan can beat.
    pub bound: Option<f64>,
}

/// What a gap is measured from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Reference {
    /// The tightest bound that any run proved.
    Bound,
    /// The best objective of any run.
    #[default]
    BestFound,
    /// A bound on some inputs, and the best found on others.
    Mixed,
}

impl Reference {
    pub fn words(self) -> &'static str {
        match self {
            Self::Bound => "bound",
            Self::BestFound => "best found",
            Self::Mixed => "mixed",
        }
    }

    /// The reference that these bounds and objectives on one input give, and its value.
    pub fn among(
        sense: Sense,
        bounds: impl Iterator<Item = f64>,
        objectives: impl Iterator<Item = f64>,
    ) -> Option<(Self, f64)> {
        let tightest = bounds.reduce(|a, b| if sense.prefers(a, b) { b } else { a });
        let best = || objectives.reduce(|a, b| if sense.prefers(a, b) { a } else { b });
        tightest.map(|bound| (Self::Bound, bound)).or_else(|| best().map(|best| (Self::BestFound, best)))
    }
}

/// How far an objective is from a reference, as a percentage of it. Any gap to zero counts as 100.
pub(crate) fn gap_percent(objective: f64, reference: f64) -> f64 {
    let whole = if reference.abs() > SAME { reference } else { objective };
    100.0 * (reference - objective).abs() / whole.abs().max(SAME)
}

/// A method's figures on one input or, averaged, on several.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct MethodStats {
    /// The objective of its best run.
    pub best: f64,
    pub mean: f64,
    /// The objective of its worst run.
    pub worst: f64,
    /// From its mean to `gap_to`, in percent.
    pub gap: f64,
    pub gap_to: Reference,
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
        let all = || methods.iter().flatten();
        let reference = Reference::among(sense, all().filter_map(|run| run.bound), all().map(|run| run.objective));
        let alone = |runs: &Vec<RunResult>| {
            let ((gap_to, reference), objective) = (reference?, mean(runs.iter().map(|run| run.objective)));
            Some(Self {
                best: runs.iter().map(|run| run.objective).reduce(better)?,
                mean: objective,
                worst: runs.iter().map(|run| run.objective).reduce(worse)?,
                gap: gap_percent(objective, reference),
                gap_to,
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
        let references = all_stats.iter().map(|stats| stats.gap_to);
        Self {
            worst: mean_of(|stats| stats.worst),
            gap: mean_of(|stats| stats.gap),
            gap_to: references.reduce(|a, b| if a == b { a } else { Reference::Mixed }).unwrap_or_default(),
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
        let score = |&objective| RunResult { objective, time: Duration::from_secs(2), bound: None };
        MethodStats::on_one_input(
            sense,
            &methods.iter().map(|runs| runs.iter().map(score).collect()).collect::<Vec<_>>(),
        )
    }

    #[test]
    fn a_method_lies_between_the_best_and_the_worst_in_either_sense() {
        let methods: &[&[f64]] = &[&[10.0, 10.0], &[4.0, 14.0], &[6.0], &[]];
        let middle = |[best, worst]: [f64; 2], found, rdi| {
            let (gap, gap_to) = (gap_percent(9.0, found), Reference::BestFound);
            Some(MethodStats { best, mean: 9.0, worst, gap, gap_to, seconds: 2.0, rdi, nimr: 0 })
        };
        assert_eq!(all_stats(Sense::Maximise, methods)[1], middle([14.0, 4.0], 14.0, 0.25));
        assert_eq!(all_stats(Sense::Minimise, methods)[1], middle([4.0, 14.0], 4.0, 0.75));
        assert_eq!(all_stats(Sense::Minimise, methods)[3], None);
    }

    #[test]
    fn every_gap_is_to_the_tightest_bound_that_any_method_proved() {
        let run = |objective, bound| vec![RunResult { objective, time: Duration::ZERO, bound }];
        let methods = [run(15.0, None), run(18.0, Some(25.0)), run(19.0, Some(20.0))];
        let bounded = MethodStats::on_one_input(Sense::Maximise, &methods)[0].unwrap();
        assert_eq!((bounded.gap, bounded.gap_to), (25.0, Reference::Bound));
        let overall = MethodStats::overall(&[bounded, all_stats(Sense::Minimise, &[&[0.0]])[0].unwrap()]);
        assert_eq!((overall.gap, overall.gap_to), (12.5, Reference::Mixed));
    }

    #[test]
    fn methods_that_tie_are_all_best_and_wins_add_up() {
        let tied: Vec<_> = all_stats(Sense::Maximise, &[&[0.1 + 0.2], &[0.3]]).into_iter().flatten().collect();
        let lost = all_stats(Sense::Maximise, &[&[1.0], &[2.0]])[0].unwrap();
        let overall = MethodStats::overall(&[tied[0], tied[1], lost, lost]);
        assert_eq!(overall, MethodStats { rdi: 0.5, nimr: 2, ..overall });
    }
}
