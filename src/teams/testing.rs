//! Small periods for tests: built by hand, or drawn at random and solved by brute force.

use std::sync::Arc;

use rand::{RngExt, SeedableRng, seq::IndexedRandom};

use super::{
    Competency, Day, Days, Job, JobId, Need, Period, Person, PersonId, Plan, Problem, Recipe, Seat, Teams, Term,
};
use crate::{
    solve::{Board, Budget, Cancel, Choice, Control, Random},
    time::Seconds,
    travel::Position,
};

/// A day of March 2027.
pub(crate) fn march(day: i32) -> Day {
    Day::from(Recipe::FIRST_DAY) + (day - 1)
}

pub(crate) fn on(first: i32, last: i32) -> Days {
    Days { first: march(first), last: march(last) }
}

/// A place on the equator, this far east of the meridian.
pub(crate) fn east(km: f64) -> Position {
    Position::Globe { latitude: 0.0, longitude: (km / 6371.0088).to_degrees() }
}

pub(crate) fn hours(count: i32) -> Seconds {
    Seconds::from_minutes(count * 60)
}

fn competency(text: &str) -> Competency {
    let (name, level) = text.split_once(':').unwrap();
    Competency { name: name.into(), level: level.parse().unwrap() }
}

/// Holds `"ndt:2 welding:1"`, lives on the meridian and costs nothing.
pub(crate) fn person(id: &str, competencies: &str) -> Person {
    let competencies = competencies.split_whitespace().map(competency).collect();
    Person { id: id.into(), competencies, home: Some(east(0.0)), ..Person::default() }
}

/// Needs `"ndt:2x1 welding:1x2"` on the meridian, all day from `first` to `last` of March, and has weight 1.
pub(crate) fn job(id: &str, needs: &str, first: i32, last: i32) -> Job {
    let need = |text: &str| {
        let (needed, headcount) = text.rsplit_once('x').unwrap();
        Need { competency: competency(needed), headcount: headcount.parse().unwrap() }
    };
    let needs = needs.split_whitespace().map(need).collect();
    Job { id: id.into(), weight: 1.0, days: on(first, last), site: Some(east(0.0)), needs, ..Job::default() }
}

pub(crate) fn period(people: impl IntoIterator<Item = Person>, jobs: impl IntoIterator<Item = Job>) -> Period {
    Period { people: people.into_iter().collect(), jobs: jobs.into_iter().collect(), ..Period::default() }
}

pub(crate) fn problem(period: Period) -> Problem {
    period.validate().unwrap();
    Problem::new(Arc::new(period))
}

pub(crate) fn team(seats: &[(usize, &str)]) -> Vec<Seat> {
    seats
        .iter()
        .map(|&(person, competency)| Seat { person: PersonId::new(person), competency: competency.into() })
        .collect()
}

pub(crate) fn plan(teams: &[&[(usize, &str)]]) -> Plan {
    Plan { teams: teams.iter().copied().map(team).collect() }
}

/// The plan of a method after so many iterations.
pub(crate) fn solved(problem: &Problem, method: &str, iterations: u64, from: Option<&Plan>) -> Plan {
    let control = Control::new(Budget::of_iterations(iterations, 1), Cancel::default());
    Teams::solve(problem, &Choice::named(Teams::METHODS, method).unwrap(), from, &control).unwrap()
}

/// A crowded period in which every rule, pin and term may matter.
pub(crate) fn random_problem(seed: u64, people: usize, jobs: usize) -> Problem {
    let mut period = Recipe { competencies: 3, sites: 3, ..Recipe::new(people, jobs, 16, seed) }.period();
    let mut random = Random::seed_from_u64(!seed);
    for job in &mut period.jobs {
        for need in &mut job.needs {
            (need.headcount, need.competency.level) = (random.random_range(1..=2), random.random_range(1..=2));
        }
        job.max_team = *[None, None, Some(2), Some(2), Some(3)].choose(&mut random).unwrap();
        job.pinned = random.random_bool(0.05);
        job.pinned_to = PersonId::all(people).filter(|_| random.random_bool(0.025)).collect();
    }
    if random.random_bool(0.4) {
        for term in Term::ALL {
            *period.settings.weights.size_mut(term) = *[0.0, 0.5, 3.0, 20.0].choose(&mut random).unwrap();
        }
    }
    problem(period)
}

/// Every team that keeps the rules on a job, were there no other job.
pub(crate) fn every_team(problem: &Problem, job: JobId) -> Vec<Vec<Seat>> {
    let people = problem.period.people.len();
    let mut teams = vec![Vec::new()];
    for need in &problem.period.jobs[job].needs {
        let choices = (0_u32..1 << people).filter(|set| set.count_ones() == need.headcount).map(|set| {
            let chosen = PersonId::all(people).filter(|person| set >> person.index() & 1 == 1);
            chosen.map(|person| Seat { person, competency: need.competency.name.clone() }).collect::<Vec<_>>()
        });
        let is_able = |seats: &Vec<Seat>| {
            seats.iter().all(|seat| {
                let mut held = problem.period.people[seat.person].competencies.iter();
                held.any(|held| held.name == need.competency.name && held.level >= need.competency.level)
            })
        };
        teams = choices
            .filter(is_able)
            .flat_map(|seats| teams.iter().map(move |team| [team.clone(), seats.clone()].concat()))
            .collect();
    }
    teams.retain(|team| problem.review_team(job, team, |_| &[]).violations.is_empty());
    teams
}

/// The objective of the best plan that breaks no rule, if there is one.
pub(crate) fn brute_force(problem: &Problem) -> Option<f64> {
    fn best(
        problem: &Problem,
        teams: &[Vec<Vec<Seat>>],
        job: usize,
        diaries: &mut [Vec<super::Booking>],
    ) -> Option<f64> {
        let Some(choices) = teams.get(job) else { return Some(0.0) };
        let values = choices.iter().filter_map(|team| {
            let team_review = problem.review_team(JobId::new(job), team, |person| &diaries[person]);
            let members = super::members_of(team);
            team_review.violations.is_empty().then_some(())?;
            for &person in &members {
                diaries[person].push(problem.bookings[job]);
            }
            let rest = best(problem, teams, job + 1, diaries);
            for &person in &members {
                diaries[person].pop();
            }
            Some(rest? + problem.weights().total(team_review.tally.counts()))
        });
        values.reduce(f64::max)
    }
    let teams: Vec<_> =
        problem.period.job_ids().map(|job| [every_team(problem, job), vec![Vec::new()]].concat()).collect();
    best(problem, &teams, 0, &mut vec![Vec::new(); problem.period.people.len()])
}
