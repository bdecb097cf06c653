//! Which question to branch on.

use super::{
    relaxation::Relaxation,
    restrictions::{Pair, Question},
};
use crate::teams::JobId;

/// A share this near to 0 or 1 counts as whole.
const WHOLE: f64 = 0.02;

/// Pseudo-costs: how far each answer to each question has lowered the bound, for each unit that it moved the share.
pub(super) struct PseudoCosts {
    /// The sum and the count, for no and for yes: by job, then by pair, then over all jobs and over all pairs.
    seen: Vec<[(f64, f64); 2]>,
    jobs: usize,
}

impl PseudoCosts {
    pub fn new(jobs: usize, pairs: usize) -> Self {
        Self { seen: vec![[(0.0, 0.0); 2]; jobs + pairs + 2], jobs }
    }

    /// The places of the question's own record, and of that of its kind.
    fn places(&self, question: Question) -> [usize; 2] {
        match question {
            Question::IsStaffed(job) => [job.index(), self.seen.len() - 2],
            Question::IsMember(pair) => [self.jobs + pair.index(), self.seen.len() - 1],
        }
    }

    pub fn record(&mut self, question: Question, share: f64, answer: bool, fall: f64) {
        let moved = (f64::from(answer) - share).abs().max(0.1);
        for place in self.places(question) {
            let (sum, count) = &mut self.seen[place][usize::from(answer)];
            (*sum, *count) = (*sum + fall / moved, *count + 1.0);
        }
    }

    fn score(&self, question: Question, share: f64) -> f64 {
        let [own, kind] = self.places(question).map(|place| self.seen[place]);
        let fall = |answer: usize| {
            // A question that has not been tried is taken for a usual one of its kind.
            let usual = (kind[answer].0 + 1e-6) / kind[answer].1.max(1.0);
            (own[answer].0 + usual) / (own[answer].1 + 1.0)
        };
        fall(0) * share * fall(1) * (1.0 - share)
    }

    /// An open question and its share in the master's solution: about a job if any is staffed in part, or else about a
    /// person. `None` if the restrictions leave only one plan.
    pub fn choose(&self, relaxation: &Relaxation<'_>) -> Option<(Question, f64)> {
        let Relaxation { restrictions, master, .. } = relaxation;
        let (staffing, memberships) = (master.staffing(), master.memberships());
        let jobs = JobId::all(staffing.len()).filter(|&job| restrictions.is_staffed[job].is_none());
        let jobs = jobs.map(|job| (Question::IsStaffed(job), staffing[job]));
        let members = Pair::all(memberships.len()).filter(|&pair| restrictions.is_member[pair].is_none());
        let members = members.map(|pair| (Question::IsMember(pair), memberships[pair]));
        let best_of = |open: &mut dyn Iterator<Item = (Question, f64)>| {
            let split = open.filter(|(_, share)| (WHOLE..1.0 - WHOLE).contains(share));
            split.map(|it| (self.score(it.0, it.1), it)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, it)| it)
        };
        best_of(&mut jobs.clone())
            .or_else(|| best_of(&mut members.clone()))
            .or_else(|| members.chain(jobs).max_by(|a, b| a.1.total_cmp(&b.1)))
    }
}
