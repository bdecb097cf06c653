//! A broken rule, and how to say it.

use super::{Day, Days, JobId, PersonId, Problem, Seat};
use crate::plural::{counted, counted_as};
use crate::{solve::Phrasing, time::Seconds};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Violation {
    pub job: JobId,
    /// The member to mark, where the violation has one.
    pub person: Option<PersonId>,
    pub kind: ViolationKind,
}

/// A `need` is a position in the job's needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ViolationKind {
    Headcount {
        need: usize,
        filled: u32,
    },
    Unqualified {
        need: usize,
    },
    /// The seat is for a competency that the job does not need.
    Unneeded(Seat),
    /// The person has this seat more than once.
    Twice {
        need: usize,
    },
    TooLarge {
        size: u32,
    },
    Away(Days),
    Clash {
        other: JobId,
    },
    Overload {
        day: Day,
        load: Seconds,
    },
    PinnedOff,
    PinnedUnstaffed,
}

impl Violation {
    /// Whether it is about `person` on `job`, or about that job as a whole.
    pub fn touches(&self, job: JobId, person: PersonId) -> bool {
        self.concerns(job) && self.person.is_none_or(|marked| marked == person)
    }

    pub fn concerns(&self, job: JobId) -> bool {
        self.jobs().any(|concerned| concerned == job)
    }

    /// Its job, and the other one of a clash.
    pub fn jobs(&self) -> impl Iterator<Item = JobId> + use<> {
        let other = if let ViolationKind::Clash { other } = self.kind { Some(other) } else { None };
        [self.job].into_iter().chain(other)
    }

    /// A few words to stand under the name of someone whose joining would cause it.
    pub fn in_brief(&self, problem: &Problem, newcomer: PersonId) -> String {
        let jobs = &problem.period.jobs;
        match (&self.kind, self.person == Some(newcomer)) {
            (&ViolationKind::Unqualified { need }, true) => format!("Lacks {}", jobs[self.job].needs[need].competency),
            (ViolationKind::Away(days), true) => format!("Unavailable on {days}"),
            (&ViolationKind::Clash { other }, true) => {
                let (id, days) = (&jobs[other].id, jobs[other].days);
                let is_shared = days.overlap(jobs[self.job].days).is_some();
                if is_shared { format!("At {id} on {days}") } else { format!("Too far from {id} on {days}") }
            }
            (&ViolationKind::Overload { day, .. }, true) => format!("No hours left on {}", Days::from(day)),
            (ViolationKind::Headcount { .. }, _) => "Free, but the team would be short".to_owned(),
            _ => self.describe(problem, Phrasing::Would),
        }
    }

    /// A plain sentence with no full stop, such as "Ana would have 1 free day between J2 and J7, and the 1840 km take
    /// 2".
    pub fn describe(&self, problem: &Problem, phrasing: Phrasing) -> String {
        let (period, job) = (&problem.period, &problem.period.jobs[self.job]);
        let (who, what) = (self.person.map_or("nobody", |person| period.people[person].label()), &job.id);
        let (is, has) = (phrasing.verb("is", "be"), phrasing.verb("has", "have"));
        match &self.kind {
            &ViolationKind::Headcount { need, filled } => {
                let (name, headcount) = (&job.needs[need].competency.name, job.needs[need].headcount);
                let filled =
                    if filled == 0 { "nobody".to_owned() } else { counted_as(filled as usize, "person", "people") };
                format!("{what} {has} {filled} for {name}, and needs {headcount}")
            }
            &ViolationKind::Unqualified { need } => {
                let needed = &job.needs[need].competency;
                match self.person.and_then(|person| problem.level(person, problem.needs[self.job][need])) {
                    Some(level) => format!("{what} needs {needed}, and {who} has level {level}"),
                    None => format!("{what} needs {needed}, which {who} lacks"),
                }
            }
            ViolationKind::Unneeded(seat) => {
                format!("{who} {is} on {what} for {}, which it does not need", seat.competency)
            }
            &ViolationKind::Twice { need } => {
                format!("{who} {is} on {what} twice for {}", job.needs[need].competency.name)
            }
            ViolationKind::TooLarge { size } => {
                format!("{what} {has} a team of {size}, and its limit is {}", job.max_team.unwrap_or_default())
            }
            ViolationKind::Away(days) => format!("{who} is unavailable on {days}, during {what}"),
            &ViolationKind::Clash { other } => {
                let (booking, beside, other_id) =
                    (problem.bookings[self.job], problem.bookings[other], &period.jobs[other].id);
                if let Some(shared) = booking.days.overlap(beside.days) {
                    return format!("{who} {is} at both {what} and {other_id} on {shared}, in different places");
                }
                let free = match booking.days.free_between(beside.days) {
                    0 => "no free day".to_owned(),
                    free => counted(free as usize, "free day"),
                };
                let (km, days) =
                    (problem.km_between(self.job, other), problem.places.leg(booking.place, beside.place).days);
                format!("{who} {has} {free} between {other_id} and {what}, and the {km:.0} km take {days}")
            }
            &ViolationKind::Overload { day, load } => {
                let (works, limit) = (phrasing.verb("works", "work"), period.settings.daily_time);
                format!("{who} {works} {load} on {} with {what}, and a day has {limit}", Days::from(day))
            }
            ViolationKind::PinnedOff => {
                format!("{who} is pinned to {what} but {} on it", phrasing.verb("is not", "not be"))
            }
            ViolationKind::PinnedUnstaffed => format!("{what} is pinned but {is} unstaffed"),
        }
    }
}
