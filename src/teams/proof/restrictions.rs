//! The pairs of a job and a candidate, and what a branch has decided about them.

use std::ops::Range;

use crate::{
    index::index_type,
    teams::{Booking, JobId, PersonId, Problem, Term, pool::Pool},
};

index_type! {
    /// One candidate of one job.
    Pair
}

/// Every pair, numbered job by job in the order of the job's pool.
pub(super) struct Pairs<'a> {
    pub problem: &'a Problem,
    pub all: Vec<(JobId, PersonId)>,
    /// By person, in the order that the jobs start.
    pub of_person: Vec<Vec<Pair>>,
    /// By job, and one more.
    starts: Vec<usize>,
}

impl<'a> Pairs<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (mut all, mut starts) = (Vec::new(), vec![0]);
        let mut of_person = vec![Vec::new(); problem.period.people.len()];
        for job in problem.period.job_ids() {
            for candidate in &problem.pool(job).candidates {
                of_person[candidate.person].push(Pair::new(all.len()));
                all.push((job, candidate.person));
            }
            starts.push(all.len());
        }
        for pairs in &mut of_person {
            pairs.sort_by_key(|&pair| problem.bookings[all[pair].0].days);
        }
        Self { problem, all, of_person, starts }
    }

    /// What all the penalties would come to if everyone were on every job that they could do.
    pub fn least_objective(&self) -> f64 {
        let losses = self.problem.period.job_ids().map(|job| {
            let pool = self.problem.pool(job);
            let values = pool.candidates.iter().map(|candidate| &candidate.value).chain(&pool.role_values);
            values.map(|value| value.min(0.0)).sum::<f64>()
        });
        let distances = self.of_person.iter().map(|own| own.len().pow(2)).sum::<usize>();
        losses.sum::<f64>() + self.problem.weights().points(Term::Distance, distances as f64)
    }

    pub fn of_job(&self, job: JobId) -> Range<usize> {
        self.starts[job.index()]..self.starts[job.index() + 1]
    }

    pub fn booking(&self, pair: Pair) -> &'a Booking {
        &self.problem.bookings[self.all[pair].0]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    IsStaffed(JobId),
    IsMember(Pair),
}

/// The answers of a branch, the pins, and what follows from them.
pub(super) struct Restrictions {
    /// By job.
    pub is_staffed: Vec<Option<bool>>,
    /// By pair.
    pub is_member: Vec<Option<bool>>,
    /// By job, where it keeps more people than its pins: that pool, and the pair of each of its candidates.
    pools: Vec<Option<(Pool, Vec<Pair>)>>,
}

impl Restrictions {
    /// `None` if someone would have to be on jobs that exclude each other.
    pub fn new(pairs: &Pairs<'_>, answers: &[(Question, bool)]) -> Option<Self> {
        let problem = pairs.problem;
        let mut is_staffed: Vec<_> = problem.period.jobs.iter().map(|job| job.is_required().then_some(true)).collect();
        let mut is_member = vec![None; pairs.all.len()];
        for job in problem.period.job_ids() {
            is_member[pairs.of_job(job)][..problem.pool(job).kept].fill(Some(true));
        }
        for &(question, answer) in answers {
            match question {
                Question::IsStaffed(job) => is_staffed[job] = Some(answer),
                Question::IsMember(pair) => is_member[pair] = Some(answer),
            }
        }
        for own in &pairs.of_person {
            let mut diary = Vec::new();
            for &pair in own.iter().filter(|&&pair| is_member[pair] == Some(true)) {
                problem.fit(pairs.booking(pair), &diary)?;
                diary.push(*pairs.booking(pair));
                is_staffed[pairs.all[pair].0] = Some(true);
            }
            for &pair in own {
                let booking = pairs.booking(pair);
                if is_member[pair].is_none()
                    && (is_staffed[booking.job] == Some(false) || problem.fit(booking, &diary).is_none())
                {
                    is_member[pair] = Some(false);
                }
            }
        }
        let pool = |job: JobId| {
            let (whole, own) = (problem.pool(job), pairs.of_job(job));
            let kept: Vec<_> =
                own.clone().filter(|&at| is_member[at] == Some(true)).map(|at| pairs.all[at].1).collect();
            (kept.len() > whole.kept).then(|| {
                let pool = problem.pool_of(job, &kept, |person| whole.find(person).is_some());
                let places = pool.candidates.iter().filter_map(|candidate| whole.find(candidate.person));
                let of_candidates = places.map(|at| Pair::new(own.start + at)).collect();
                (pool, of_candidates)
            })
        };
        let pools = problem.period.job_ids().map(pool).collect();
        Some(Self { is_staffed, is_member, pools })
    }

    /// The job's pool, and the pair of each position in it.
    pub fn pool<'a>(&'a self, pairs: &Pairs<'a>, job: JobId) -> (&'a Pool, impl Fn(usize) -> Pair + use<'a>) {
        let (own, first) = (self.pools[job].as_ref(), pairs.of_job(job).start);
        let pair = move |at: usize| own.map_or(Pair::new(first + at), |(_, of_candidates)| of_candidates[at]);
        (own.map_or_else(|| pairs.problem.pool(job), |(pool, _)| pool), pair)
    }
}
