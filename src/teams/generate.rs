//! Made-up periods of any size, for trying methods out.

use jiff::civil::Date;
use rand::{
    RngExt, SeedableRng,
    seq::{IndexedRandom, index::sample},
};

use super::{Competency, Day, Days, Job, Need, Period, Person, PersonId, Seat};
use crate::{solve::Random, time::Seconds, travel::Position};

const COMPETENCIES: [&str; 10] = [
    "welding",
    "ultrasonics",
    "radiography",
    "coatings",
    "electrical",
    "instruments",
    "lifting",
    "pressure",
    "safety",
    "quality",
];
/// People live at the first few sites.
const HOME_SITES: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Recipe {
    pub people: usize,
    pub jobs: usize,
    /// The jobs start within this many days. The fewer, the scarcer people are.
    pub days: u32,
    pub competencies: usize,
    pub sites: usize,
    pub first_day: Day,
    pub seed: u64,
}

impl Recipe {
    pub const FIRST_DAY: Date = Date::constant(2027, 3, 1);

    pub fn new(people: usize, jobs: usize, days: u32, seed: u64) -> Self {
        Self {
            people,
            jobs,
            days,
            competencies: COMPETENCIES.len(),
            sites: 12,
            first_day: Self::FIRST_DAY.into(),
            seed,
        }
    }

    /// `days`, `competencies` and `sites` must be at least 1.
    pub fn period(&self) -> Period {
        let mut random = Random::seed_from_u64(self.seed);
        let mut degrees = |from: f64, to: f64| (random.random_range(from..to) * 100.0).round() / 100.0;
        let site = |_| Position::Globe { latitude: degrees(44.0, 56.0), longitude: degrees(0.0, 24.0) };
        let sites: Vec<_> = (0..self.sites).map(site).collect();
        let people: Vec<_> = (1..=self.people).map(|number| self.person(number, &sites, &mut random)).collect();
        let jobs = (1..=self.jobs).map(|number| self.job(number, &sites, &people, &mut random)).collect();
        Period { people, jobs, ..Period::default() }
    }

    fn person(&self, number: usize, sites: &[Position], random: &mut Random) -> Person {
        let held = random.random_range((self.competencies * 2).div_ceil(5)..=(self.competencies * 4).div_ceil(5));
        let absences = random.random_range(0..4_u32).saturating_sub(1);
        Person {
            id: format!("P{number}"),
            competencies: self.competencies(held, 5, random),
            cost: random.random_range(1..=5).into(),
            home: sites[..sites.len().min(HOME_SITES)].choose(random).copied(),
            unavailable: (0..absences).map(|_| self.some_days(7, random)).collect(),
            ..Person::default()
        }
    }

    fn job(&self, number: usize, sites: &[Position], people: &[Person], random: &mut Random) -> Job {
        let competencies = self.competencies(random.random_range(1..=self.competencies.min(3)), 3, random);
        let need = |competency| Need { competency, headcount: random.random_range(1..=3) };
        let needs: Vec<_> = competencies.into_iter().map(need).collect();
        let mut someone_able = || {
            (0..20).find_map(|_| {
                let (person, needed) = (random.random_range(0..people.len().max(1)), &needs.choose(random)?.competency);
                let is_able = people
                    .get(person)?
                    .competencies
                    .iter()
                    .any(|held| held.name == needed.name && held.level >= needed.level);
                is_able.then(|| Seat { person: PersonId::new(person), competency: needed.name.clone() })
            })
        };
        let (lead, backup) = (someone_able(), someone_able());
        let mut done_by: Vec<_> = (0..3).filter_map(|_| someone_able()).map(|seat| seat.person).collect();
        done_by.sort_unstable();
        done_by.dedup();
        Job {
            id: format!("J{number}"),
            weight: random.random_range(1..=10).into(),
            days: self.some_days(10, random),
            time_per_day: [2, 4, 4, 8, 8, 8].choose(random).map(|hours| Seconds::from_minutes(hours * 60)),
            site: sites.choose(random).copied(),
            max_team: needs.iter().map(|need| need.headcount).max(),
            backups: backup.filter(|backup| Some(backup) != lead.as_ref()).into_iter().collect(),
            leads: lead.into_iter().collect(),
            last_done_by: done_by.choose(random).copied().into_iter().collect(),
            done_by,
            needs,
            ..Job::default()
        }
    }

    fn competencies(&self, count: usize, top_level: u32, random: &mut Random) -> Vec<Competency> {
        let mut drawn = sample(random, self.competencies, count).into_vec();
        drawn.sort_unstable();
        let name = |at: usize| COMPETENCIES.get(at).map_or_else(|| format!("skill{}", at + 1), |&name| name.to_owned());
        drawn.into_iter().map(|at| Competency { name: name(at), level: random.random_range(1..=top_level) }).collect()
    }

    fn some_days(&self, longest: i32, random: &mut Random) -> Days {
        Days::starting(self.first_day + random.random_range(0..self.days) as i32, random.random_range(2..=longest))
    }
}
