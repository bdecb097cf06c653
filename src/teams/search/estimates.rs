//! What a search knows of each job before it starts, and the greedy plan.

use crate::teams::{
    JobId, Problem, Term,
    picker::{BranchLimit, TeamPicker},
    prices::DualPrices,
    roster::Roster,
};

#[derive(Debug)]
pub(super) struct JobEstimates {
    /// The jobs that would have a team if there were no other job.
    pub staffable: Vec<JobId>,
    /// What losing each job would cost. A pinned job's is above any other's.
    pub worth: Vec<f64>,
    /// How often the Lagrangian relaxation staffed each job, from 0 to 1: a guess at whether a good plan does.
    pub selection_rate: Vec<f64>,
    /// The price of each candidate of each job.
    pub prices: Vec<Vec<f32>>,
    /// The points at stake in a choice between jobs, which scale the hot stage.
    pub typical_reward: f64,
    /// The points at stake in a choice between people for one seat, which scale the cold stage.
    pub typical_seat_value: f64,
}

impl JobEstimates {
    /// `None` if told to stop.
    pub fn new(problem: &Problem, prices: &DualPrices, should_stop: impl Fn() -> bool) -> Option<Self> {
        let (period, weights) = (&problem.period, problem.weights());
        let (mut picker, mut staffable, mut candidate_prices) =
            (TeamPicker::default(), Vec::<JobId>::new(), Vec::new());
        for job in period.job_ids() {
            if should_stop() {
                return None;
            }
            let pool = problem.pool(job);
            if picker.pick(pool, f64::NEG_INFINITY, BranchLimit::Quick, |_| Some(0.0)).is_some()
                || picker.pick(pool, f64::NEG_INFINITY, BranchLimit::Thorough, |_| Some(0.0)).is_some()
            {
                staffable.push(job);
            }
            candidate_prices
                .push(pool.candidates.iter().map(|candidate| prices.of(job, candidate.person) as f32).collect());
        }
        let people = period.people.len().max(1) as f64;
        let mean_cost = period.people.iter().map(|person| person.cost).sum::<f64>() / people;
        let cost_spread = period.people.iter().map(|person| (person.cost - mean_cost).abs()).sum::<f64>() / people;
        let details = [(Term::Cost, cost_spread), (Term::Overqualified, 1.0), (Term::Distance, 0.4)];
        let rarer = [Term::Lead, Term::Backup, Term::LastDone, Term::DoneBefore, Term::Assignments];
        let rarest = rarer.map(|term| weights.size(term) / 10.0).into_iter().fold(1e-6, f64::max);
        let typical_seat_value = (-weights.total(details)).max(rarest);
        let rewards = || staffable.iter().map(|&job| problem.reward(job));
        let typical_reward = (rewards().sum::<f64>() / staffable.len().max(1) as f64).max(typical_seat_value);
        let pinned_worth = 4.0 * rewards().fold(typical_reward, f64::max);
        let worth = |job: JobId| if period.jobs[job].is_required() { pinned_worth } else { problem.reward(job) };
        let worth = period.job_ids().map(worth).collect();
        Some(Self {
            staffable,
            worth,
            selection_rate: prices.selection_rate.clone(),
            prices: candidate_prices,
            typical_reward,
            typical_seat_value,
        })
    }
}

/// Staffs every job that free people can staff at a gain, the most valuable for its length and size first.
pub(super) fn fill(roster: &mut Roster<'_>, estimates: Option<&JobEstimates>, should_stop: impl Fn() -> bool) {
    let (problem, mut picker) = (roster.problem, TeamPicker::default());
    let urgency = |job: JobId| {
        let details = &problem.period.jobs[job];
        let size = details.needs.iter().map(|need| need.headcount).max().unwrap_or(1);
        let density = details.weight / (f64::from(size) * f64::from(details.days.count() + 1));
        let pins = u8::from(details.is_required()) + u8::from(!details.pinned_to.is_empty());
        (pins, density * estimates.map_or(1.0, |estimates| 0.1 + estimates.selection_rate[job]))
    };
    let mut open: Vec<_> =
        problem.period.job_ids().filter(|&job| !roster.is_served(job)).map(|job| (urgency(job), job)).collect();
    open.sort_by(|(a, _), (b, _)| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    for (_, job) in open.into_iter().take_while(|_| !should_stop()) {
        let (pool, before) = (problem.pool(job), roster.value);
        let price = |at: usize| estimates.map_or(0.0, |estimates| f64::from(estimates.prices[job][at]));
        let extra = |at: usize| Some(roster.fit(job, pool.candidates[at].person)? - price(at));
        if [BranchLimit::Quick, BranchLimit::Thorough]
            .into_iter()
            .any(|limit| picker.pick(pool, f64::NEG_INFINITY, limit, extra).is_some())
        {
            picker.team().iter().for_each(|&member| roster.join(job, member));
        }
        if roster.value >= before { roster.commit() } else { roster.roll_back() }
    }
}
