//! What can be selected, dragged and dropped on.

use crate::teams::{JobId, PersonId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Job(JobId),
    Person(PersonId),
}

/// What a widget stands for, and so what is picked up by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Handle {
    Job(JobId),
    /// One member's place on a job.
    Place(JobId, PersonId),
    Person(PersonId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Job(JobId),
    Place(JobId, PersonId),
    Person(PersonId),
    Unstaffed,
}

impl Handle {
    pub fn item(self) -> Item {
        match self {
            Self::Job(job) | Self::Place(job, _) => Item::Job(job),
            Self::Person(person) => Item::Person(person),
        }
    }

    pub fn person(self) -> Option<PersonId> {
        match self {
            Self::Job(_) => None,
            Self::Place(_, person) | Self::Person(person) => Some(person),
        }
    }

    /// What it is to a person who is dropped on it.
    pub fn target(self) -> Option<Target> {
        match self {
            Self::Job(job) => Some(Target::Job(job)),
            Self::Place(job, person) => Some(Target::Place(job, person)),
            Self::Person(_) => None,
        }
    }
}
