//! What a dispatcher asks of a plan during the day.
//!
//! Nothing here knows a rule. Candidates are found with [`super::Route`], and whatever is offered to the user has
//! been carried out on a copy and timed again by [`super::Problem::schedule`].

mod advisor;
mod allowance;
mod changes;
mod closing;
mod command;
mod conflicts;
mod link_reason;
mod news;
mod obstacle;
mod past;
mod proposal;
mod rearrange;
mod reason;
mod relaxation;
mod remedies;
mod replan;
mod slots;
mod suggestion;
#[cfg(test)]
pub(crate) mod tests;
mod wording;
mod workload;

pub(crate) use advisor::Advisor;
pub(crate) use changes::{Change, ChangeKind, changes, is_same_shift};
pub(crate) use command::{Command, Outcome};
pub(crate) use news::News;
pub(crate) use obstacle::Obstacle;
pub(crate) use past::WrittenTimes;
pub(crate) use proposal::{Affected, WORTH_A_CALL, affected};
pub(crate) use reason::Reason;
pub(crate) use suggestion::Suggestion;
pub(crate) use wording::{listed, signed};
pub(crate) use workload::Workload;
