//! One thread's simulated annealing.
//!
//! A step unstaffs a few jobs that compete for the same days (ruin), and staffs them again, perhaps with an unstaffed
//! one among them (recreate). A job may take people from others at an estimated cost. Those jobs then queue for a new
//! team in their turn: an ejection chain, which makes room where no single change would.

use rand::{RngExt, seq::IndexedRandom};

use super::estimates::JobEstimates;
use crate::{
    solve::Random,
    teams::{
        JobId, Pairing, PersonId, Term,
        picker::{BranchLimit, TeamPicker},
        roster::{Change, Roster},
    },
};

/// The most jobs of one step that take people from others.
const MOST_EJECTIONS: u32 = 16;
/// The share of its worth that ejecting a job costs even if it has always found a new team.
const LEAST_RISK: f64 = 0.05;

/// What an annealer is trying to settle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// Which jobs are staffed.
    Jobs,
    /// Who staffs them.
    People,
}

/// How one step weighs people's dual prices and the costs of ejection. It is drawn afresh each time, for diversity.
#[derive(Clone, Copy, Debug, Default)]
struct Perturbation {
    /// How much of a person's price counts.
    price_weight: f64,
    /// The most that chance adds to a person's value.
    noise: f64,
    /// Whether ejections cost so little that a job takes the people who suit it best, free or not.
    has_cheap_ejections: bool,
    /// How many more times a job may take people from others.
    ejections: u32,
    /// Seeds the noise that must stay the same throughout the step.
    salt: u64,
}

#[derive(Debug)]
pub(super) struct Annealer<'a, 'b> {
    pub roster: Roster<'a>,
    estimates: &'b JobEstimates,
    random: Random,
    picker: TeamPicker,
    perturbation: Perturbation,
    /// The jobs that wait for a team in this step.
    queue: Vec<JobId>,
    /// The step in which each job was last tried. A job staffed in this step cannot be ejected.
    tried: Vec<u64>,
    steps: u64,
    /// How often each job has lately found no team after losing its own.
    failure_rate: Vec<f64>,
    /// Working space: each job that lost a member in this step, with that member.
    freed: Vec<(JobId, PersonId)>,
}

impl<'a, 'b> Annealer<'a, 'b> {
    pub fn new(roster: Roster<'a>, estimates: &'b JobEstimates, random: Random) -> Self {
        let jobs = roster.teams.len();
        let (picker, perturbation, queue, freed) = Default::default();
        Self {
            roster,
            estimates,
            random,
            picker,
            perturbation,
            queue,
            tried: vec![0; jobs],
            steps: 0,
            failure_rate: vec![0.3; jobs],
            freed,
        }
    }

    /// Makes a change, and commits it if the Metropolis rule accepts it. `temperature` is in points of the objective.
    pub fn step(&mut self, phase: Phase, temperature: f64) {
        self.steps += 1;
        let least = self.roster.value.with_margin(temperature * self.random.random::<f64>().ln());
        let insertion_chance = if phase == Phase::Jobs { 0.7 } else { 0.15 };
        let unstaffed_job = self.random.random_bool(insertion_chance).then(|| self.unstaffed_job()).flatten();
        let Some(seed) = unstaffed_job.or_else(|| self.estimates.staffable.choose(&mut self.random).copied()) else {
            return;
        };
        let is_new = !self.roster.is_served(seed);
        self.perturbation = Perturbation {
            price_weight: if is_new || phase == Phase::Jobs { 1.5 * self.random.random::<f64>() } else { 0.0 },
            noise: self.random.random::<f64>() * (0.1 * temperature + 0.3 * self.estimates.typical_seat_value),
            has_cheap_ejections: false,
            ejections: self.random.random_range(1..=MOST_EJECTIONS),
            salt: self.random.random(),
        };
        self.roster.unstaff(seed);
        for _ in 0..self.random.random_range(0..=if is_new { 2 } else { 4 }) {
            self.eject_competitor(seed);
        }
        if is_new || self.random.random_bool(0.6) {
            self.perturbation.has_cheap_ejections = !is_new;
            self.staff(seed, f64::NEG_INFINITY);
            self.perturbation.has_cheap_ejections = false;
        } else {
            self.queue.push(seed);
        }
        while let Some(job) = self.next_in_queue() {
            let is_staffed = self.staff(job, -self.estimates.worth[job]);
            self.failure_rate[job] += 0.02 * (f64::from(!is_staffed) - self.failure_rate[job]);
        }
        if self.roster.value > least.with_margin(-1.5 * self.estimates.typical_reward) {
            self.use_freed_people();
        }
        if self.roster.value >= least {
            self.roster.commit();
        } else {
            self.roster.roll_back();
        }
    }

    /// An unstaffed job, more often one that the Lagrangian relaxation staffs.
    fn unstaffed_job(&mut self) -> Option<JobId> {
        if self.roster.served >= self.estimates.staffable.len() {
            return None;
        }
        (0..4 * self.estimates.staffable.len()).find_map(|_| {
            let job = *self.estimates.staffable.choose(&mut self.random)?;
            (!self.roster.is_served(job) && self.random.random::<f64>() < 0.3 + self.estimates.selection_rate[job])
                .then_some(job)
        })
    }

    /// Unstaffs a team that holds someone whom `job` could use.
    fn eject_competitor(&mut self, job: JobId) {
        let problem = self.roster.problem;
        for _ in 0..4 {
            let Some(candidate) = problem.pool(job).candidates.choose(&mut self.random) else { return };
            let diary = &self.roster.diaries[candidate.person];
            let in_the_way = |other: &&_| !matches!(problem.pairing(&problem.bookings[job], other), Pairing::InTurn(_));
            let competitor = diary
                .iter()
                .find(in_the_way)
                .or_else(|| diary.choose(&mut self.random).filter(|_| self.random.random_bool(0.2)));
            if let Some(competitor) = competitor.map(|competitor| competitor.job) {
                return self.eject(competitor);
            }
        }
    }

    fn eject(&mut self, job: JobId) {
        self.roster.unstaff(job);
        self.queue.push(job);
    }

    /// Takes out the job that is worth most, with noise.
    fn next_in_queue(&mut self) -> Option<JobId> {
        let urgency = |job: JobId| {
            self.estimates.worth[job]
                * (0.2 + self.estimates.selection_rate[job])
                * (0.1 + hashed_fraction(self.perturbation.salt, job.index()))
        };
        let at = (0..self.queue.len()).max_by(|&a, &b| urgency(self.queue[a]).total_cmp(&urgency(self.queue[b])))?;
        Some(self.queue.swap_remove(at))
    }

    /// Gives `job` the best free team or, failing that, the best whose value net of ejection costs is above `floor`,
    /// and ejects the jobs in its way. Tells whether it found one.
    fn staff(&mut self, job: JobId, floor: f64) -> bool {
        self.tried[job] = self.steps;
        let (problem, pool, perturbation) = (self.roster.problem, self.roster.pool(job), self.perturbation);
        let prices = &self.estimates.prices[job];
        let salt = self.random.random();
        let bias = |at: usize| {
            perturbation.noise * hashed_fraction(salt, at) - perturbation.price_weight * f64::from(prices[at])
        };
        let mut picker = std::mem::take(&mut self.picker);
        let free = |at: usize| Some(self.roster.fit(job, pool.candidates[at].person)? + bias(at));
        let mut is_found = !perturbation.has_cheap_ejections
            && picker.pick(pool, f64::NEG_INFINITY, BranchLimit::Quick, free).is_some();
        if !is_found && perturbation.ejections > 0 {
            let any = |at: usize| Some(self.value_with_ejections(job, pool.candidates[at].person)? + bias(at));
            let floor = floor - perturbation.price_weight * self.estimates.worth[job];
            is_found = picker.pick(pool, floor, BranchLimit::Quick, any).is_some();
            self.perturbation.ejections -= 1;
        }
        let booking = &problem.bookings[job];
        for &member in picker.team() {
            while self.roster.fit(job, member.person).is_none() {
                let diary = self.roster.diaries[member.person].iter();
                let obstacle = diary.filter_map(|other| match problem.pairing(booking, other) {
                    Pairing::InTurn(_) => None,
                    pairing => Some((pairing == Pairing::Parallel, self.ejection_cost(other.job), other.job)),
                });
                let Some((.., other)) = obstacle.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))) else { break };
                self.eject(other);
            }
            self.roster.join(job, member);
        }
        self.picker = picker;
        is_found
    }

    /// What taking `person` for `job` adds, less the cost of ejecting the jobs in the way; `None` if one of them cannot
    /// move.
    #[inline]
    fn value_with_ejections(&self, job: JobId, person: PersonId) -> Option<f64> {
        let (problem, diary) = (self.roster.problem, &self.roster.diaries[person]);
        let booking = &problem.bookings[job];
        let (mut distance, mut costs, mut parallel_costs) = (0.0, 0.0, 0.0);
        for other in diary {
            let cost = || {
                let is_fixed =
                    self.tried[other.job] == self.steps || problem.period.jobs[other.job].pinned_to.contains(&person);
                if is_fixed { f64::INFINITY } else { self.ejection_cost(other.job) }
            };
            match problem.pairing(booking, other) {
                Pairing::InTurn(leg) => distance += leg.share,
                Pairing::Parallel => parallel_costs += cost(),
                Pairing::Clash(_) => costs += cost(),
            }
        }
        if parallel_costs > 0.0 && problem.overload(booking, diary).is_some() {
            costs += parallel_costs;
        }
        costs.is_finite().then(|| problem.weights().points(Term::Distance, distance) - costs)
    }

    /// What ejecting `job` is likely to lose.
    #[inline]
    fn ejection_cost(&self, job: JobId) -> f64 {
        let noise_factor = 0.5 + hashed_fraction(!self.perturbation.salt, job.index());
        let loss = self.estimates.worth[job] * (LEAST_RISK + self.failure_rate[job]);
        let scale = if self.perturbation.has_cheap_ejections {
            4.0 * self.estimates.typical_seat_value / self.estimates.typical_reward
        } else {
            0.7
        };
        scale * loss * noise_factor
    }

    /// Offers whoever this step has left with time to spare to the unstaffed jobs that wanted it.
    fn use_freed_people(&mut self) {
        if self.roster.served >= self.estimates.staffable.len() {
            return;
        }
        let (problem, roster) = (self.roster.problem, &self.roster);
        self.freed.clear();
        self.freed.extend(roster.changes().iter().filter_map(|change| match *change {
            Change::Left(job, member) if !roster.teams[job].iter().any(|other| other.person == member.person) => {
                Some((job, member.person))
            }
            _ => None,
        }));
        for &job in &self.estimates.staffable {
            if roster.is_served(job) || self.tried[job] == self.steps {
                continue;
            }
            let is_helped = |&(left, person): &(JobId, PersonId)| {
                !matches!(problem.pairing(&problem.bookings[job], &problem.bookings[left]), Pairing::InTurn(_))
                    && roster.fit(job, person).is_some()
                    && problem.pool(job).find(person).is_some()
            };
            if self.freed.iter().any(is_helped) {
                self.queue.push(job);
            }
        }
        self.perturbation.ejections = 0;
        while let Some(job) = self.next_in_queue() {
            self.staff(job, 0.0);
        }
    }
}

/// A number from 0 to 1 that depends only on `salt` and `item`.
#[inline]
fn hashed_fraction(salt: u64, item: usize) -> f64 {
    let mixed = (salt ^ item as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    f64::from(((mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 40) as u32) / f64::from(1 << 24)
}
