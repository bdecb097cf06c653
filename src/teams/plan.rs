//! Who fills which competency of which job.

use serde::{Deserialize, Serialize};

use super::{JobId, Period, PersonId, Seat};

/// A team for each job of a [`Period`], empty where the job is unstaffed. It may break rules. Its serde form is part
/// of the project file format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub teams: Vec<Vec<Seat>>,
}

impl Plan {
    pub fn blank(period: &Period) -> Self {
        Self { teams: vec![Vec::new(); period.jobs.len()] }
    }

    pub fn members(&self, job: JobId) -> Vec<PersonId> {
        members_of(&self.teams[job])
    }

    /// The competencies that `person` fills on `job`.
    pub fn roles(&self, job: JobId, person: PersonId) -> impl Iterator<Item = &str> {
        self.teams[job].iter().filter(move |seat| seat.person == person).map(|seat| seat.competency.as_str())
    }
}

/// Each person of a team once, in the order of the people's table.
pub(crate) fn members_of(team: &[Seat]) -> Vec<PersonId> {
    let mut members: Vec<_> = team.iter().map(|seat| seat.person).collect();
    members.sort_unstable();
    members.dedup();
    members
}
