//! A period made ready for the rules, and the rules themselves.

use std::{
    collections::HashMap,
    sync::{Arc, OnceLock},
};

use super::{
    Day, Days, JobId, Period, PersonId, Seat, Term, Weights,
    period::same_name,
    places::{Leg, PlaceId, Places},
    pool::{Candidate, Member, Pool, Roles, each_role},
};
use crate::{index::index_type, time::Seconds};

index_type! {
    /// A position in [`Problem::competencies`].
    CompetencyId
}

#[derive(Debug)]
pub(crate) struct Problem {
    pub period: Arc<Period>,
    /// The name of each competency that a job needs, as first spelt.
    pub competencies: Vec<String>,
    pub bookings: Vec<Booking>,
    /// The competency of each need of each job.
    pub(super) needs: Vec<Vec<CompetencyId>>,
    pub(super) places: Places,
    /// Each person's best level in each competency that they hold, sorted.
    levels: Vec<Vec<(CompetencyId, u32)>>,
    /// Made when a method first asks, since an edit in the window needs none of them.
    pools: Vec<OnceLock<Pool>>,
}

/// What a job takes of each member's diary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Booking {
    pub job: JobId,
    pub days: Days,
    pub time_per_day: Seconds,
    pub(super) place: PlaceId,
}

/// How two jobs sit in one person's diary.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pairing {
    /// One follows the other in time enough, by this way.
    InTurn(Leg),
    /// They share a place and some days, so their hours decide.
    Parallel,
    /// They are at different places, with too few free days for this way between them.
    Clash(Leg),
}

impl Problem {
    pub fn new(period: Arc<Period>) -> Self {
        let (mut competencies, mut known) = (Vec::new(), HashMap::new());
        let mut number = |name: &String| {
            *known.entry(folded(name)).or_insert_with(|| {
                competencies.push(name.clone());
                CompetencyId::new(competencies.len() - 1)
            })
        };
        let needs = period.jobs.iter().map(|job| job.needs.iter().map(|need| number(&need.competency.name)).collect());
        let needs = needs.collect();
        let levels = period.people.iter().map(|person| {
            let held =
                person.competencies.iter().filter_map(|held| Some((*known.get(&folded(&held.name))?, held.level)));
            let mut levels: Vec<_> = held.collect();
            levels.sort_unstable_by_key(|&(competency, level)| (competency, std::cmp::Reverse(level)));
            levels.dedup_by_key(|&mut (competency, _)| competency);
            levels
        });
        let (places, sites) = Places::new(&period);
        let bookings = period.job_ids().zip(&period.jobs).zip(sites).map(|((id, job), place)| {
            let time_per_day = job.time_per_day.unwrap_or(period.settings.daily_time);
            Booking { job: id, days: job.days, time_per_day, place }
        });
        let (levels, bookings) = (levels.collect(), bookings.collect());
        let pools = period.jobs.iter().map(|_| OnceLock::new()).collect();
        Self { period, competencies, bookings, needs, places, levels, pools }
    }

    pub fn weights(&self) -> Weights {
        self.period.settings.weights
    }

    pub fn level(&self, person: PersonId, competency: CompetencyId) -> Option<u32> {
        let levels = &self.levels[person];
        levels.binary_search_by_key(&competency, |&(held, _)| held).ok().map(|at| levels[at].1)
    }

    /// How many levels `person` is above one of the job's needs; `None` if they cannot fill it.
    pub fn surplus(&self, person: PersonId, job: JobId, need: usize) -> Option<u32> {
        self.level(person, self.needs[job][need])?.checked_sub(self.period.jobs[job].needs[need].competency.level)
    }

    /// Everyone who could be on the job if they had no other, with its pins.
    pub(super) fn pool(&self, job: JobId) -> &Pool {
        self.pools[job].get_or_init(|| {
            let (people, details) = (&self.period.people, &self.period.jobs[job]);
            self.pool_of(job, &details.pinned_to, |person| people[person].away_during(details.days).is_none())
        })
    }

    /// The pool of the people whom `admits` lets in. It is empty if one of `kept` cannot be on the team.
    pub(super) fn pool_of(&self, job: JobId, kept: &[PersonId], admits: impl Fn(PersonId) -> bool) -> Pool {
        let (details, weights) = (&self.period.jobs[job], self.weights());
        let headcounts: Vec<_> = details.needs.iter().map(|need| need.headcount).collect();
        let size = details.max_team.unwrap_or(u32::MAX).min(headcounts.iter().sum());
        let core = (0..headcounts.len()).filter(|&need| headcounts[need] >= size).map(|need| 1 << need).sum();
        let mut pool = Pool { candidates: Vec::new(), kept: 0, headcounts, size, core, role_values: Vec::new() };
        if self.overload(&self.bookings[job], &[]).is_some() {
            return pool;
        }
        let mut kept = kept.to_vec();
        kept.sort_unstable();
        kept.dedup();
        let others = self.period.person_ids().filter(|person| kept.binary_search(person).is_err());
        for (order, person) in kept.iter().copied().chain(others).enumerate() {
            let (mut roles, start) = (0, pool.role_values.len());
            for need in 0..pool.headcounts.len() {
                let counts = self.role_counts(person, job, need);
                roles |= Roles::from(counts.is_some()) << need;
                pool.role_values.push(counts.map_or(0.0, |counts| weights.total(counts)));
            }
            if roles != 0 && roles & core == core && admits(person) {
                let value = weights.total(self.member_counts(person, job));
                pool.candidates.push(Candidate { person, roles, value });
            } else if order < kept.len() {
                return Pool { candidates: Vec::new(), role_values: Vec::new(), ..pool };
            } else {
                pool.role_values.truncate(start);
            }
        }
        pool.candidates.shrink_to_fit();
        pool.role_values.shrink_to_fit();
        Pool { kept: kept.len(), ..pool }
    }

    /// A team as a plan holds it: need by need, and within a need by person.
    pub(super) fn seats_of(&self, job: JobId, members: &[Member]) -> Vec<Seat> {
        let mut seats: Vec<_> =
            members.iter().flat_map(|member| each_role(member.roles).map(|need| (need, member.person))).collect();
        seats.sort_unstable();
        let name = |need: usize| self.period.jobs[job].needs[need].competency.name.clone();
        seats.into_iter().map(|(need, person)| Seat { person, competency: name(need) }).collect()
    }

    #[inline]
    pub fn pairing(&self, booking: &Booking, other: &Booking) -> Pairing {
        let (free, leg) = (booking.days.free_between(other.days), self.places.leg(booking.place, other.place));
        if free >= leg.days {
            Pairing::InTurn(leg)
        } else if booking.place == other.place {
            Pairing::Parallel
        } else {
            Pairing::Clash(leg)
        }
    }

    /// The fullest day of `booking` beside the diary's jobs at its place, if that day is too full.
    pub(super) fn overload(&self, booking: &Booking, diary: &[Booking]) -> Option<(Day, Seconds)> {
        let beside = || diary.iter().filter(|other| self.pairing(booking, other) == Pairing::Parallel);
        let load = |day| {
            let times = beside().filter(|other| other.days.contains(day)).map(|other| other.time_per_day);
            times.chain([booking.time_per_day]).sum::<Seconds>()
        };
        // A load only rises on a day when a job starts.
        let starts = beside().map(|other| other.days.first).filter(|&day| day > booking.days.first);
        let fullest = starts.chain([booking.days.first]).map(|day| (day, load(day))).max_by_key(|&(_, load)| load);
        fullest.filter(|&(_, load)| load > self.period.settings.daily_time)
    }

    /// The distance from `booking` to each job of a diary, added up; `None` if the diary has no room for it.
    #[inline]
    pub(super) fn fit(&self, booking: &Booking, diary: &[Booking]) -> Option<f64> {
        let (mut distance, mut time) = (0.0, i64::from(booking.time_per_day.0));
        for other in diary {
            match self.pairing(booking, other) {
                Pairing::InTurn(leg) => distance += leg.share,
                Pairing::Parallel => time += i64::from(other.time_per_day.0),
                Pairing::Clash(_) => return None,
            }
        }
        (time <= self.period.settings.daily_time.0.into() || self.overload(booking, diary).is_none())
            .then_some(distance)
    }

    /// The distance from `booking` to each job of a diary, added up.
    pub(super) fn distance_to(&self, booking: &Booking, diary: &[Booking]) -> f64 {
        diary.iter().fold(0.0, |sum, other| sum + self.places.leg(booking.place, other.place).share)
    }

    /// What staffing the job is worth, whoever does it.
    pub(super) fn reward(&self, job: JobId) -> f64 {
        self.weights().points(Term::Served, self.period.jobs[job].weight)
    }

    /// What being on the job counts, apart from roles and from the distances to other jobs.
    pub(super) fn member_counts(&self, person: PersonId, job: JobId) -> [(Term, f64); 5] {
        let details = &self.period.jobs[job];
        [
            (Term::LastDone, details.last_done_by.contains(&person).into()),
            (Term::DoneBefore, details.done_by.contains(&person).into()),
            (Term::Distance, self.places.leg(self.places.home(person), self.bookings[job].place).share),
            (Term::Cost, self.period.people[person].cost),
            (Term::Assignments, 1.0),
        ]
    }

    /// What filling one of the job's needs counts; `None` if `person` cannot fill it.
    pub(super) fn role_counts(&self, person: PersonId, job: JobId, need: usize) -> Option<[(Term, f64); 3]> {
        let (surplus, details) = (self.surplus(person, job, need)?, &self.period.jobs[job]);
        let competency = &details.needs[need].competency.name;
        let names = |seats: &[Seat]| {
            f64::from(seats.iter().any(|seat| seat.person == person && same_name(&seat.competency, competency)))
        };
        Some([
            (Term::Lead, names(&details.leads)),
            (Term::Backup, names(&details.backups)),
            (Term::Overqualified, surplus.into()),
        ])
    }

    pub fn km_between(&self, job: JobId, other: JobId) -> f64 {
        self.places.km(self.bookings[job].place, self.bookings[other].place)
    }

    pub fn km_from_home(&self, person: PersonId, job: JobId) -> f64 {
        self.places.km(self.places.home(person), self.bookings[job].place)
    }
}

/// One spelling for all the names that [`same_name`] takes as one.
fn folded(name: &str) -> String {
    name.chars().flat_map(char::to_lowercase).collect()
}
