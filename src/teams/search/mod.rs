//! `auto`: ruin and recreate over whole teams, with ejection, under simulated annealing.
//!
//! A greedy plan comes first. Then [`Prices`] find who is scarce, and a bound. A hot stage settles which jobs are
//! staffed, and a cold one who staffs them. Each thread walks on its own, and all start each stage from the best plan.

mod guide;
mod walk;

use std::{
    sync::{Mutex, PoisonError},
    time::Duration,
};

use rand::SeedableRng;
use rayon::prelude::*;

use self::{guide::Guide, walk::Walk};
use super::{
    Plan, Problem,
    bounds::Tightest,
    prices::Prices,
    roster::{Roster, Standing},
};
use crate::solve::{Budget, Control, Random};

pub(super) fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(default)
}

const PRICE_STEPS: u32 = 200;
/// The most of a time limit that goes on prices.
const PRICE_SHARE: f64 = 0.12;
/// The least time between two reports of a plan.
const REPORT_EVERY: Duration = Duration::from_millis(60);

/// A stretch of annealing.
#[derive(Clone, Copy, Debug)]
struct Stage {
    /// Its first and last temperature, in points of the objective.
    heat: [f64; 2],
    /// How many of its steps bring in an unstaffed job.
    ambition: f64,
}

struct Search<'a> {
    control: &'a Control<'a, Plan>,
    guide: Guide,
    bound: f64,
    /// The standing of the last plan reported, and when that was.
    reported: Mutex<(Standing, Duration)>,
    stages_done: u64,
}

/// The valid teams of `from`, and whichever other jobs free people can staff.
pub(super) fn greedy<'a>(problem: &'a Problem, from: Option<&Plan>, control: &Control<'_, Plan>) -> Roster<'a> {
    let mut roster = from.map_or_else(|| Roster::empty(problem), |plan| Roster::of(problem, plan));
    guide::fill(&mut roster, None, || control.should_stop());
    roster
}

/// An iteration is one step of each thread's walk.
pub(super) fn solve(problem: &Problem, from: Option<&Plan>, control: &Control<'_, Plan>) -> Plan {
    let mut best = greedy(problem, from, control);
    control.report_plan(best.standing.objective, || best.plan());
    let first = best.standing;

    let prices = Prices::find(
        problem,
        first.objective,
        price_steps(problem, control.budget),
        control,
        knob("PSHARE", PRICE_SHARE),
    );
    Tightest::new(control).offer(prices.bound);
    let Some(guide) = Guide::new(problem, &prices, || control.should_stop()) else { return best.plan() };
    let mut thrifty = Roster::empty(problem);
    guide::fill(&mut thrifty, Some(&guide), || control.should_stop());
    if thrifty.standing.beats(best.standing) {
        best = thrifty;
    }

    let reported = Mutex::new((first, control.elapsed()));
    let mut search = Search { control, guide, bound: prices.bound, reported, stages_done: 0 };
    control.in_pool(|| search.improve(&mut best));
    guide::fill(&mut best, None, || {
        control.cancel().is_cancelled() || problem.bookings.len() > 2_000 && control.should_stop()
    });
    debug_assert!(best.agrees_with_review());
    search.report(&best, Duration::ZERO);
    if search.is_optimal(&best) {
        control.report_optimal();
    }
    best.plan()
}

/// Fewer steps where each is dear and no clock limits them.
fn price_steps(problem: &Problem, budget: Budget) -> u32 {
    let pairs = (problem.period.people.len() * problem.bookings.len()).max(1);
    let affordable = match (budget.time, budget.iterations) {
        (Some(_), _) => u64::MAX,
        (None, Some(iterations)) => iterations * 500 / pairs as u64,
        (None, None) => 100_000_000 / pairs as u64,
    };
    affordable.clamp(1, knob("PSTEPS", PRICE_STEPS.into()) as u64) as u32
}

impl Search<'_> {
    fn improve(&mut self, best: &mut Roster<'_>) {
        let budget = self.control.budget;
        if !budget.is_open() {
            return self
                .round(best, Budget { time: self.control.time_left().map(|left| left.mul_f64(0.99)), ..budget });
        }
        let steps = (self.guide.staffable.len() as u64 * 200).clamp(1_000, 40_000);
        for round in 0..3 {
            let before = best.standing;
            self.round(best, Budget { iterations: Some(steps << round), ..budget });
            if !best.standing.beats(before.with_margin(before.objective.abs() * 1e-4)) {
                break;
            }
        }
    }

    fn round(&mut self, best: &mut Roster<'_>, budget: Budget) {
        let part = |share: f64| Budget {
            time: budget.time.map(|time| time.mul_f64(share)),
            iterations: budget.iterations.map(|iterations| (iterations as f64 * share).ceil() as u64),
            ..budget
        };
        let (reward, detail) = (self.guide.typical_reward, self.guide.typical_detail);
        let hot = Stage { heat: [knob("H0", 0.15) * reward, knob("H1", 0.03) * reward], ambition: knob("AMB", 0.7) };
        let cold = Stage { heat: [knob("C0", 0.6) * detail, knob("C1", 0.05) * detail], ambition: knob("AMBC", 0.15) };
        let hot_share = knob("HOT", 0.75);
        let began = self.control.elapsed();
        let all = self.guide.staffable.len();
        self.stage(best, hot, part(hot_share), |roster| roster.served == all);
        let time = budget.time.map(|time| time.saturating_sub(self.control.elapsed().saturating_sub(began)));
        self.stage(best, cold, Budget { time, ..part(1.0 - hot_share) }, |_| false);
    }

    fn stage(
        &mut self,
        best: &mut Roster<'_>,
        stage: Stage,
        budget: Budget,
        is_done: impl Fn(&Roster<'_>) -> bool + Sync,
    ) {
        let control = self.control.stage::<()>(budget);
        let anneal = |thread: usize| {
            let seed = [self.stages_done, thread as u64]
                .iter()
                .fold(budget.seed, |seed, part| seed.wrapping_mul(1_000_003) ^ part);
            let mut walk = Walk::new(best.clone(), &self.guide, Random::seed_from_u64(seed));
            let (mut found, mut steps) = (best.clone(), 0);
            while !control.is_spent(steps) && !is_done(&found) && !self.is_optimal(&found) {
                let [first, last] = stage.heat;
                walk.step(first * (last / first).powf(control.share_spent(steps).unwrap_or(1.0)), stage.ambition);
                steps += 1;
                if walk.roster.standing.beats(found.standing) {
                    found.copy_from(&walk.roster);
                    self.report(&found, REPORT_EVERY);
                }
            }
            if knob("LOG", 0.0) > 0.0 {
                eprintln!(
                    "steps {steps} accepted {} now {:.0} best {:.1} served {}",
                    walk.accepted, walk.roster.standing.objective, found.standing.objective, found.served
                );
            }
            found
        };
        if !self.guide.staffable.is_empty() {
            let found: Vec<_> = (0..budget.threads.max(1)).into_par_iter().map(anneal).collect();
            for roster in found {
                if roster.standing.beats(best.standing) {
                    *best = roster;
                }
            }
        }
        self.stages_done += 1;
        self.report(best, Duration::ZERO);
    }

    fn is_optimal(&self, roster: &Roster<'_>) -> bool {
        roster.standing.unmet.0 == 0 && roster.standing.objective >= self.bound - 1e-6
    }

    /// Reports `roster` if it is the best yet, and at least `pause` has passed since the last report.
    fn report(&self, roster: &Roster<'_>, pause: Duration) {
        let mut reported = self.reported.lock().unwrap_or_else(PoisonError::into_inner);
        if roster.standing.beats(reported.0) && self.control.elapsed() >= reported.1 + pause {
            self.control.report_plan(roster.standing.objective, || roster.plan());
            *reported = (roster.standing, self.control.elapsed());
        }
    }
}
