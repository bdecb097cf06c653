//! The nine terms of the objective, and their weights.

use std::ops::{AddAssign, Index, IndexMut};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    Served,
    Lead,
    Backup,
    LastDone,
    DoneBefore,
    Overqualified,
    Distance,
    Cost,
    Assignments,
}

impl Term {
    pub const ALL: [Self; 9] = [
        Self::Served,
        Self::Lead,
        Self::Backup,
        Self::LastDone,
        Self::DoneBefore,
        Self::Overqualified,
        Self::Distance,
        Self::Cost,
        Self::Assignments,
    ];

    /// The setting that holds its weight.
    pub const fn setting(self) -> &'static str {
        self.words()[0]
    }

    pub const fn title(self) -> &'static str {
        self.words()[1]
    }

    /// What it counts.
    pub const fn about(self) -> &'static str {
        self.words()[2]
    }

    const fn words(self) -> [&'static str; 3] {
        match self {
            Self::Served => ["weight_served", "Jobs staffed", "The weight of each staffed job"],
            Self::Lead => ["weight_lead", "Named leads", "Each competency filled by its named lead"],
            Self::Backup => ["weight_backup", "Named backups", "Each competency filled by its named backup"],
            Self::LastDone => ["weight_last_done", "Did it last time", "Each member who did the job last"],
            Self::DoneBefore => ["weight_done_before", "Did it before", "Each member who has ever done the job"],
            Self::Overqualified => ["weight_overqualified", "Overqualified", "Each level above the one needed"],
            Self::Distance => [
                "weight_distance",
                "Distance",
                "From home to each of a person's jobs, and between each two of them; the longest there is counts 1",
            ],
            Self::Cost => ["weight_cost", "Cost", "Each member's cost, on each job"],
            Self::Assignments => ["weight_assignments", "Assignments", "Each person on each job"],
        }
    }

    /// 1 for a reward, −1 for a penalty.
    pub const fn sign(self) -> f64 {
        match self {
            Self::Served | Self::Lead | Self::Backup | Self::LastDone | Self::DoneBefore => 1.0,
            Self::Overqualified | Self::Distance | Self::Cost | Self::Assignments => -1.0,
        }
    }
}

/// The size of each term's weight. Its serde form is part of the project file format.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Weights {
    served: f64,
    lead: f64,
    backup: f64,
    last_done: f64,
    done_before: f64,
    overqualified: f64,
    distance: f64,
    cost: f64,
    assignments: f64,
}

impl Default for Weights {
    fn default() -> Self {
        Self {
            served: 100.0,
            lead: 10.0,
            backup: 5.0,
            last_done: 4.0,
            done_before: 2.0,
            overqualified: 1.0,
            distance: 2.0,
            cost: 1.0,
            assignments: 1.0,
        }
    }
}

impl Weights {
    pub fn size_mut(&mut self, term: Term) -> &mut f64 {
        match term {
            Term::Served => &mut self.served,
            Term::Lead => &mut self.lead,
            Term::Backup => &mut self.backup,
            Term::LastDone => &mut self.last_done,
            Term::DoneBefore => &mut self.done_before,
            Term::Overqualified => &mut self.overqualified,
            Term::Distance => &mut self.distance,
            Term::Cost => &mut self.cost,
            Term::Assignments => &mut self.assignments,
        }
    }

    #[inline]
    pub fn size(mut self, term: Term) -> f64 {
        *self.size_mut(term)
    }

    /// What `count` of a term adds to the objective.
    #[inline]
    pub fn points(self, term: Term, count: f64) -> f64 {
        term.sign() * self.size(term) * count
    }

    #[inline]
    pub fn total(self, counts: impl IntoIterator<Item = (Term, f64)>) -> f64 {
        counts.into_iter().fold(0.0, |sum, (term, count)| sum + self.points(term, count))
    }
}

/// How much there is of each term, before weighing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tally([f64; 9]);

impl Tally {
    pub fn counts(self) -> impl Iterator<Item = (Term, f64)> {
        Term::ALL.into_iter().zip(self.0)
    }
}

impl Index<Term> for Tally {
    type Output = f64;

    fn index(&self, term: Term) -> &f64 {
        &self.0[term as usize]
    }
}

impl IndexMut<Term> for Tally {
    fn index_mut(&mut self, term: Term) -> &mut f64 {
        &mut self.0[term as usize]
    }
}

impl<Counts: IntoIterator<Item = (Term, f64)>> AddAssign<Counts> for Tally {
    fn add_assign(&mut self, counts: Counts) {
        for (term, count) in counts {
            self[term] += count;
        }
    }
}
