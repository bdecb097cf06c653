//! What dropping a job on a person, or a person on a job, would do.

use super::{
    Edit, Scene,
    item::{Handle, Item, Target},
    words,
};
use crate::{
    app::drag::ProposedMove,
    solve::Phrasing,
    teams::{Days, JobId, MoveEvaluator, Period, PersonId, Preview, Teams, Violation, ViolationKind, members_of},
};

/// A job as it would be after the move that is being dragged or pointed at.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct JobPreview {
    pub job: JobId,
    pub days: Days,
    pub members: Vec<PersonId>,
    pub violations: Vec<Violation>,
}

/// A change to a team, and the person whom the user chose for it.
#[derive(Clone, Debug)]
pub(super) struct TeamMove {
    pub chosen: Option<PersonId>,
    pub preview: Preview,
}

/// The job, the member who would leave it, and the person who would join it.
fn parties(held: Handle, target: Target) -> Option<(JobId, Option<PersonId>, PersonId)> {
    match (held, target) {
        (Handle::Job(job), Target::Person(to)) | (Handle::Person(to), Target::Job(job)) => Some((job, None, to)),
        (Handle::Place(job, from), Target::Person(to)) | (Handle::Person(to), Target::Place(job, from)) => {
            Some((job, Some(from), to))
        }
        _ => None,
    }
}

/// `None` if the drop would change nothing.
pub(super) fn team_move(evaluator: MoveEvaluator<'_>, held: Handle, target: Target) -> Option<TeamMove> {
    if let (Item::Job(job), Target::Unstaffed) = (held.item(), target) {
        return (!evaluator.plan.teams[job].is_empty()).then(|| TeamMove::unstaffing(evaluator, job));
    }
    let (job, from, to) = parties(held, target).filter(|&(_, from, to)| from != Some(to))?;
    // A person dropped on a team that is short joins it, whoever's bar they land on.
    let preview = match from.filter(|_| !(matches!(held, Handle::Person(_)) && evaluator.is_short(job))) {
        Some(from) => evaluator.hand_over(job, from, to),
        None => evaluator.assign(job, to),
    };
    (preview.change.team != evaluator.plan.teams[job]).then_some(TeamMove { chosen: Some(to), preview })
}

/// Whether the drop would break no rule; `None` if it would change nothing.
pub(super) fn fits(evaluator: MoveEvaluator<'_>, held: Handle, target: Target) -> Option<bool> {
    let (job, _, to) = parties(held, target)?;
    if !evaluator.plan.members(job).contains(&to) && evaluator.obstacle(to, job).is_some() {
        return Some(false);
    }
    team_move(evaluator, held, target).map(|team_move| team_move.preview.violations.is_empty())
}

impl TeamMove {
    /// A move by hand outranks the job's pins.
    pub fn unstaffing(evaluator: MoveEvaluator<'_>, job: JobId) -> Self {
        let mut preview = evaluator.unstaff(job);
        preview
            .violations
            .retain(|violation| !matches!(violation.kind, ViolationKind::PinnedOff | ViolationKind::PinnedUnstaffed));
        Self { chosen: None, preview }
    }

    pub fn ghost(&self, period: &Period) -> JobPreview {
        let Preview { change, violations, .. } = &self.preview;
        let (job, members) = (change.job, members_of(&change.team));
        JobPreview { job, days: period.jobs[job].days, members, violations: violations.clone() }
    }

    pub fn propose(self, scene: &Scene<'_>, pins: bool) -> ProposedMove<Teams> {
        let (period, Self { chosen, preview: Preview { change, violations, gain } }) = (&scene.data, self);
        let (job, members) = (change.job, members_of(&change.team));
        let (id, name) = (&period.jobs[job].id, |person: PersonId| period.people[person].label());
        let (label, what) = match (chosen, change.handover) {
            _ if members.is_empty() => {
                let unpins = if period.jobs[job].is_required() { " and unpin" } else { "" };
                (format!("Unstaff {id}"), format!("Unstaff{unpins}"))
            }
            (_, Some((from, to))) => {
                (format!("Move {id} to {}", name(to)), format!("{} instead of {}", name(to), name(from)))
            }
            (Some(to), None) => (format!("Put {} on {id}", name(to)), words::names(period, &members)),
            (None, None) => (format!("Change the team of {id}"), words::names(period, &members)),
        };
        let edit = Edit::new(label, move |period, plan| {
            if members.is_empty() {
                return period.unstaff(plan, job);
            }
            period.make(plan, change);
            if let Some(chosen) = chosen.filter(|_| pins) {
                period.set_pin(job, chosen, true);
            }
        });
        let violations =
            violations.iter().map(|violation| violation.describe(&scene.problem, Phrasing::Would)).collect();
        ProposedMove {
            is_correction: false,
            words: format!("{what} · {} points", words::signed(gain)),
            cautions: Vec::new(),
            violations,
            edit,
        }
    }
}
