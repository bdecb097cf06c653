//! The people and jobs of a planning period as the user gave them. Their serde form is part of the project file format.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Days, Weights};
use crate::{index::index_type, time::Seconds, travel::Position};

index_type! {
    /// A position in [`Period::people`].
    PersonId
}

index_type! {
    /// A position in [`Period::jobs`].
    JobId
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Period {
    pub people: Vec<Person>,
    pub jobs: Vec<Job>,
    pub settings: Settings,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Person {
    pub id: String,
    pub name: String,
    pub competencies: Vec<Competency>,
    /// Counted once for each job that they are on.
    pub cost: f64,
    /// What their home is called.
    pub place: String,
    /// With none, they live at no distance from any job.
    pub home: Option<Position>,
    pub unavailable: Vec<Days>,
    /// The user's own columns, as heading and cell.
    pub extra: Vec<(String, String)>,
}

/// A competency held or needed. Names match without regard to case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Competency {
    pub name: String,
    pub level: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Job {
    pub id: String,
    pub name: String,
    pub weight: f64,
    pub days: Days,
    /// What it takes of each member's day; with none, the whole of it.
    pub time_per_day: Option<Seconds>,
    /// What its site is called.
    pub place: String,
    /// Jobs with none are at no distance from any other, and share a place if they call it the same.
    pub site: Option<Position>,
    /// No two name the same competency.
    pub needs: Vec<Need>,
    pub max_team: Option<u32>,
    pub leads: Vec<Seat>,
    pub backups: Vec<Seat>,
    pub last_done_by: Vec<PersonId>,
    pub done_by: Vec<PersonId>,
    /// Whether it has to be staffed.
    pub pinned: bool,
    /// Who has to be on it.
    pub pinned_to: Vec<PersonId>,
    /// The user's own columns, as heading and cell.
    pub extra: Vec<(String, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Need {
    pub competency: Competency,
    pub headcount: u32,
}

/// One person in one competency of a job.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Seat {
    pub person: PersonId,
    pub competency: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    /// The most that a person works in a day.
    pub daily_time: Seconds,
    /// How far a person gets in a day of travel.
    pub km_per_day: f64,
    pub weights: Weights,
}

impl Default for Settings {
    fn default() -> Self {
        Self { daily_time: Seconds::from_minutes(8 * 60), km_per_day: 800.0, weights: Weights::default() }
    }
}

/// Whether two spellings name one competency.
pub(crate) fn same_name(name: &str, other: &str) -> bool {
    name == other || name.chars().flat_map(char::to_lowercase).eq(other.chars().flat_map(char::to_lowercase))
}

impl Period {
    pub const MOST_PEOPLE: usize = 2_000;
    pub const MOST_JOBS: usize = 20_000;
    /// From the first job's start to the last one's end.
    pub const MOST_DAYS: i32 = 3_653;
    /// The largest weight or cost.
    pub const MOST_VALUE: f64 = 1e6;

    pub fn person_ids(&self) -> impl DoubleEndedIterator<Item = PersonId> + ExactSizeIterator + Clone + use<> {
        PersonId::all(self.people.len())
    }

    pub fn job_ids(&self) -> impl DoubleEndedIterator<Item = JobId> + ExactSizeIterator + Clone + use<> {
        JobId::all(self.jobs.len())
    }

    /// From the first job's start to the last one's end.
    pub fn days(&self) -> Option<Days> {
        self.jobs.iter().map(|job| job.days).reduce(Days::with)
    }
}

impl Person {
    /// The name, or the id where there is none.
    pub fn label(&self) -> &str {
        if self.name.is_empty() { &self.id } else { &self.name }
    }

    /// The first of their unavailable periods that touches `days`.
    pub fn away_during(&self, days: Days) -> Option<Days> {
        self.unavailable.iter().copied().find(|away| away.overlap(days).is_some())
    }
}

impl Job {
    /// A team's roles are the bits of one word.
    pub const MOST_NEEDS: usize = 32;

    /// The id, and the name if it has one.
    pub fn title(&self) -> String {
        if self.name.is_empty() { self.id.clone() } else { format!("{} {}", self.id, self.name) }
    }

    /// The position of a competency in [`Self::needs`].
    pub fn need_of(&self, competency: &str) -> Option<usize> {
        let names = || self.needs.iter().map(|need| need.competency.name.as_str());
        names().position(|name| name == competency).or_else(|| names().position(|name| same_name(name, competency)))
    }

    pub fn unpin(&mut self) {
        (self.pinned, self.pinned_to) = (false, Vec::new());
    }

    /// Whether a plan without it breaks a pin.
    pub fn is_required(&self) -> bool {
        self.pinned || !self.pinned_to.is_empty()
    }
}

impl Competency {
    pub const MOST_LEVEL: u32 = 1_000;
}

impl fmt::Display for Competency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.level == 1 { f.write_str(&self.name) } else { write!(f, "{} at level {}", self.name, self.level) }
    }
}
