//! Answers about jobs, which are worked out when first asked for and kept until the plan changes.

use std::{collections::HashMap, sync::Arc};

use super::moving::TeamMove;
use crate::teams::{JobId, MoveEvaluator, OtherDates, PersonId};

/// Each costs a search for the rest of the team.
const MOST_VOLUNTEERS: usize = 30;

#[derive(Default)]
pub(super) struct AdviceCache {
    reasons: HashMap<JobId, String>,
    remedies: HashMap<JobId, Remedy>,
    candidates: HashMap<(JobId, Option<PersonId>), Arc<[TeamMove]>>,
}

/// The one step that would staff a job.
#[derive(Clone)]
pub(super) enum Remedy {
    Staff(TeamMove),
    OtherDates(OtherDates),
    None,
}

impl AdviceCache {
    /// Why a job is unstaffed.
    pub fn reason(&mut self, evaluator: MoveEvaluator<'_>, job: JobId) -> String {
        self.reasons.entry(job).or_insert_with(|| evaluator.reason(job)).clone()
    }

    pub fn remedy(&mut self, evaluator: MoveEvaluator<'_>, job: JobId) -> Remedy {
        let find = || match evaluator.staff_with(job, &[]).filter(|preview| preview.violations.is_empty()) {
            Some(preview) => Remedy::Staff(TeamMove { chosen: None, preview }),
            None => evaluator.smallest_shift(job).map_or(Remedy::None, Remedy::OtherDates),
        };
        self.remedies.entry(job).or_insert_with(find).clone()
    }

    /// Who could take the place of `member`, or with none could join the job, the best first.
    pub fn candidates(
        &mut self,
        evaluator: MoveEvaluator<'_>,
        job: JobId,
        member: Option<PersonId>,
    ) -> Arc<[TeamMove]> {
        let find = || {
            let ranked = member
                .map_or_else(|| evaluator.volunteers(job, MOST_VOLUNTEERS), |from| evaluator.candidates(job, from));
            ranked.into_iter().map(|(person, preview)| TeamMove { chosen: Some(person), preview }).collect()
        };
        self.candidates.entry((job, member)).or_insert_with(find).clone()
    }
}
