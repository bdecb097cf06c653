//! The ranges that the rest of the board relies on, and what is odd in a period that can be planned all the same.

use super::{Competency, Days, Job, Period, Person, Plan, Problem, Term, period::same_name};
use crate::{solve::require, time::Seconds, travel::Position};

fn check_value(value: f64, what: &str) -> Result<(), String> {
    require((0.0..=Period::MOST_VALUE).contains(&value), &format!("{what} must be from 0 to 1,000,000"))
}

fn check_position(position: Option<Position>) -> Result<(), String> {
    let is_valid = position.is_none_or(|position| position.is_on_globe() && position.is_valid());
    require(is_valid, "its place is not a latitude and longitude in range")
}

fn check_days(days: Days) -> Result<(), String> {
    require(days.first <= days.last, "a last day comes before its first day")
}

fn check_competency(competency: &Competency) -> Result<(), String> {
    require(!competency.name.is_empty(), "a competency has no name")?;
    require(competency.level <= Competency::MOST_LEVEL, "a level is above 1,000")
}

impl Period {
    pub fn validate(&self) -> Result<(), String> {
        require(self.jobs.len() <= Self::MOST_JOBS, "there are more than 20,000 jobs")?;
        require(self.people.len() <= Self::MOST_PEOPLE, "there are more than 2,000 people")?;
        let settings = &self.settings;
        require(
            (Seconds(1)..=Seconds::DAY).contains(&settings.daily_time),
            "daily_hours must be above 0 and at most 24",
        )?;
        require((1.0..=Self::MOST_VALUE).contains(&settings.km_per_day), "km_per_day must be from 1 to 1,000,000")?;
        Term::ALL.into_iter().try_for_each(|term| check_value(settings.weights.size(term), term.setting()))?;
        for person in &self.people {
            person.validate().map_err(|cause| format!("person {}: {cause}", person.id))?;
        }
        for job in &self.jobs {
            self.check_job(job).map_err(|cause| format!("job {}: {cause}", job.id))?;
        }
        require(self.days().is_none_or(|days| days.count() <= Self::MOST_DAYS), "the jobs span more than 10 years")
    }

    fn check_job(&self, job: &Job) -> Result<(), String> {
        check_value(job.weight, "its weight")?;
        check_days(job.days)?;
        check_position(job.site)?;
        let is_in_a_day = |time| (Seconds::ZERO..=Seconds::DAY).contains(&time);
        require(job.time_per_day.is_none_or(is_in_a_day), "its hours a day must be from 0 to 24")?;
        require(job.max_team != Some(0), "its team must be allowed at least one person")?;
        require((1..=Job::MOST_NEEDS).contains(&job.needs.len()), "it must need from 1 to 32 competencies")?;
        for (at, need) in job.needs.iter().enumerate() {
            check_competency(&need.competency)?;
            require(
                (1..=Self::MOST_PEOPLE).contains(&(need.headcount as usize)),
                "a headcount must be from 1 to 2,000",
            )?;
            let is_repeat =
                job.needs[..at].iter().any(|other| same_name(&other.competency.name, &need.competency.name));
            require(!is_repeat, "it needs one competency twice")?;
        }
        let seated = job.leads.iter().chain(&job.backups).map(|seat| &seat.person);
        let mut named = seated.chain(&job.last_done_by).chain(&job.done_by).chain(&job.pinned_to);
        require(named.all(|person| person.index() < self.people.len()), "it names a person who is not among the people")
    }
}

impl Person {
    fn validate(&self) -> Result<(), String> {
        check_value(self.cost, "the cost")?;
        check_position(self.home)?;
        self.unavailable.iter().copied().try_for_each(check_days)?;
        self.competencies.iter().try_for_each(check_competency)
    }
}

impl Plan {
    pub fn validate(&self, period: &Period) -> Result<(), String> {
        require(self.teams.len() == period.jobs.len(), "the plan does not have one team for each job")?;
        let known = self.teams.iter().flatten().all(|seat| seat.person.index() < period.people.len());
        require(known, "the plan has a person who is not among the people")
    }
}

/// One warning for all the rows that it is about, of which it names the first few.
fn about<'a>(rows: impl Iterator<Item = &'a String>, warning: &str) -> Option<String> {
    const NAMED: usize = 5;
    let rows: Vec<_> = rows.map(String::as_str).collect();
    let more = rows.len().checked_sub(NAMED).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
    (!rows.is_empty())
        .then(|| format!("{}{}: {warning}", rows[..rows.len().min(NAMED)].join(", "), more.unwrap_or_default()))
}

impl Problem {
    pub(super) fn warnings(&self) -> Vec<String> {
        let Period { people, jobs, settings } = &*self.period;
        let jobs_that = |is_odd: &dyn Fn(&Job) -> bool, warning| {
            about(jobs.iter().filter(|job| is_odd(job)).map(|job| &job.id), warning)
        };
        let has_sites = jobs.iter().any(|job| job.site.is_some());
        let has_homes = people.iter().any(|person| person.home.is_some());
        let homeless = people.iter().filter(|person| has_homes && person.home.is_none());
        let unskilled = people.iter().filter(|person| person.competencies.is_empty());
        let is_held = |name: &&String| {
            people.iter().flat_map(|person| &person.competencies).any(|held| same_name(&held.name, name))
        };
        let warnings = [
            jobs_that(&|job| has_sites && job.site.is_none(), "no place is given, so no travel is counted"),
            about(unskilled.map(|person| &person.id), "no competency is given, so they can be on no job"),
            about(homeless.map(|person| &person.id), "no home is given, so no distance from it is counted"),
            jobs_that(
                &|job| job.time_per_day.is_some_and(|time| time > settings.daily_time),
                "hours_per_day is above daily_hours, so nobody can do it",
            ),
            jobs_that(
                &|job| job.max_team.is_some_and(|most| job.needs.iter().any(|need| need.headcount > most)),
                "a headcount is above max_team, so no team can do it",
            ),
            jobs_that(
                &|job| job.leads.iter().chain(&job.backups).any(|seat| job.need_of(&seat.competency).is_none()),
                "a lead or backup is named for a competency that is not needed, and counts for nothing",
            ),
            about(
                self.competencies.iter().take(1_000).filter(|name| !people.is_empty() && !is_held(name)),
                "needed, but held by nobody",
            ),
        ];
        warnings.into_iter().flatten().collect()
    }
}
