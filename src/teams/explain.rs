//! Why a job is unstaffed, and which other dates would staff it.

use super::{Booking, Days, JobId, MoveEvaluator, PersonId, Problem, Seat, ViolationKind};
use crate::plural::{counted, counted_as};

/// No shift of dates goes further than this.
const FURTHEST_SHIFT: i32 = 366;

/// One thing that keeps a job unstaffed. A `need` is a position in the job's needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// It takes more of a day than a day has.
    TooLong,
    /// A headcount is above the limit on the team.
    TeamTooSmall {
        need: usize,
    },
    /// Too few people hold the competency at all.
    FewHolders {
        need: usize,
        holders: usize,
    },
    /// On these days, too few who hold the competency are free. `free` are free for the whole job.
    Short {
        need: usize,
        days: Vec<Days>,
        free: usize,
    },
    PinnedPerson(PersonId),
    /// Each competency has its people, but no team small enough, and with those pinned, has them all.
    NoTeam,
    /// Its best team costs more than the job is worth.
    Unprofitable,
    /// Nothing: a team is free for it.
    Nothing,
}

/// Other dates for a job, and the team that would then be free.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct OtherDates {
    /// Negative for earlier.
    pub by: i32,
    pub team: Vec<Seat>,
}

impl MoveEvaluator<'_> {
    /// Never empty.
    pub fn obstacles(self, job: JobId) -> Vec<Obstacle> {
        let (problem, details, booking) = (self.problem, &self.problem.period.jobs[job], self.problem.bookings[job]);
        if problem.overload(&booking, &[]).is_some() {
            return vec![Obstacle::TooLong];
        }
        let mut found: Vec<_> = (0..details.needs.len()).filter_map(|need| self.shortage(job, need)).collect();
        let is_unable = |&person: &PersonId| {
            self.insertion_value(person, &booking).is_none()
                || (0..details.needs.len()).all(|need| problem.surplus(person, job, need).is_none())
        };
        found.extend(details.pinned_to.iter().copied().filter(is_unable).map(Obstacle::PinnedPerson));
        if found.is_empty() {
            found.push(match self.staff_with(job, &[]) {
                None => Obstacle::NoTeam,
                Some(best) if best.gain < 0.0 && !details.is_required() => Obstacle::Unprofitable,
                Some(_) => Obstacle::Nothing,
            });
        }
        found
    }

    /// All of a job's obstacles in one sentence.
    pub fn reason(self, job: JobId) -> String {
        let parts: Vec<_> = self.obstacles(job).iter().map(|obstacle| obstacle.describe(self.problem, job)).collect();
        parts.join("; ")
    }

    fn shortage(self, job: JobId, need: usize) -> Option<Obstacle> {
        let (problem, details, booking) = (self.problem, &self.problem.period.jobs[job], self.problem.bookings[job]);
        let wanted = details.needs[need].headcount as usize;
        if details.max_team.is_some_and(|most| (most as usize) < wanted) {
            return Some(Obstacle::TeamTooSmall { need });
        }
        let holders: Vec<_> =
            problem.period.person_ids().filter(|&person| problem.surplus(person, job, need).is_some()).collect();
        if holders.len() < wanted {
            return Some(Obstacle::FewHolders { need, holders: holders.len() });
        }
        let free_on = |days| {
            let booking = Booking { days, ..booking };
            holders.iter().filter(|&&person| self.insertion_value(person, &booking).is_some()).take(wanted).count()
        };
        let free = free_on(booking.days);
        (free < wanted).then(|| {
            let days = Days::runs(booking.days.iter().filter(|&day| free_on(day.into()) < wanted));
            Obstacle::Short { need, days, free }
        })
    }

    /// The least move of a job's dates, the later of two as small, that lets free people staff it with every other team
    /// as it is. It never starts before the period's first job does, since those days may be past.
    pub fn smallest_shift(self, job: JobId) -> Option<OtherDates> {
        let (problem, booking) = (self.problem, self.problem.bookings[job]);
        let period = problem.period.days()?;
        let pool = problem.pool_of(job, &problem.period.jobs[job].pinned_to, |_| true);
        self.best_team(job, &pool, |_| Some(0.0))?;
        let shifts = (1..=FURTHEST_SHIFT).flat_map(|size| [size, -size]);
        let allowed = |days: Days| days.first >= period.first && period.with(days).count() <= super::Period::MOST_DAYS;
        shifts.filter(|&by| allowed(booking.days.shifted(by))).find_map(|by| {
            let moved = Booking { days: booking.days.shifted(by), ..booking };
            self.best_team(job, &pool, |person| self.insertion_value(person, &moved))
                .map(|team| OtherDates { by, team })
        })
    }

    /// What keeps `person` from `job` as the plan stands, whatever their role.
    pub fn obstacle(self, person: PersonId, job: JobId) -> Option<ViolationKind> {
        self.problem.obstacles(person, &self.problem.bookings[job], &self.review.diary_without(person, job)).next()
    }
}

impl Obstacle {
    /// A phrase such as "short of welding at level 3 on 4–6 Mar: needs 2, 1 free".
    pub fn describe(&self, problem: &Problem, job: JobId) -> String {
        let details = &problem.period.jobs[job];
        let of = |need: usize| (&details.needs[need].competency, details.needs[need].headcount);
        match self {
            Self::TooLong => {
                let (time, daily) = (problem.bookings[job].time_per_day, problem.period.settings.daily_time);
                format!("takes {time} a day, and a day has {daily}")
            }
            &Self::TeamTooSmall { need } => {
                let (competency, headcount) = of(need);
                format!(
                    "needs {headcount} for {competency}, and its team is limited to {}",
                    details.max_team.unwrap_or_default()
                )
            }
            &Self::FewHolders { need, holders: 0 } => format!("nobody has {}", of(need).0),
            &Self::FewHolders { need, holders } => {
                let (competency, headcount) = of(need);
                format!("needs {headcount} for {competency}, and only {} it", counted_as(holders, "has", "have"))
            }
            Self::Short { need, days, free } => {
                let (competency, headcount) = of(*need);
                let free = if *free == 0 { "none".to_owned() } else { free.to_string() };
                if days.is_empty() {
                    return format!(
                        "short of {competency} for the whole of {}: needs {headcount}, {free} free",
                        details.days
                    );
                }
                let days: Vec<_> = days.iter().map(Days::to_string).collect();
                format!("short of {competency} on {}: needs {headcount}, {free} free", days.join(", "))
            }
            &Self::PinnedPerson(person) => {
                format!("{} is pinned to it, and cannot do it", problem.period.people[person].label())
            }
            Self::NoTeam => match (details.max_team, details.pinned_to.is_empty()) {
                (Some(most), true) => format!("no free team of {most} has all its competencies on {}", details.days),
                _ => format!("no free team on {} has a seat for everyone pinned to it", details.days),
            },
            Self::Unprofitable => "its best free team costs more than it is worth".to_owned(),
            Self::Nothing => "a team is free for it".to_owned(),
        }
    }
}

impl OtherDates {
    /// "2 days later".
    pub fn describe(&self) -> String {
        format!("{} {}", counted(self.by.unsigned_abs() as usize, "day"), if self.by < 0 { "earlier" } else { "later" })
    }
}
