//! People and jobs as rows to edit and merge.

use std::collections::BTreeSet;

use super::{
    fields::{JOBS, PEOPLE},
    jobs, people,
};
use crate::{
    files::{
        Options, Report, RowTable, Table, TableSpec, Value,
        rows::{OwnCells, Part, ReadRow, unused_id},
    },
    teams::{Competency, Days, Job, JobId, Need, Period, Person, PersonId, Plan, Teams},
};

const POSITION: Part = Part::of(&["latitude", "longitude"]).or_as(&[("coordinates", &["latitude", "longitude"])]);

pub(super) struct People;

impl RowTable<Teams> for People {
    fn spec(&self) -> &'static TableSpec {
        &PEOPLE
    }

    fn parts(&self) -> &'static [Part] {
        const AWAY: &[&str] = &["unavailable"];
        const ABSENCE: Part = Part::of(AWAY).or_as(&[("unavailable_from", AWAY), ("unavailable_to", AWAY)]);
        const { &[Part::NAME, Part::needed(&["competencies"]), POSITION, ABSENCE] }
    }

    fn len(&self, period: &Period) -> usize {
        period.people.len()
    }

    fn value(&self, period: &Period, row: usize, field: &str) -> Value {
        people::value(&period.people[row], field)
    }

    fn own<'a>(&self, period: &'a Period, row: usize) -> &'a OwnCells {
        &period.people[row].extra
    }

    fn own_mut<'a>(&self, period: &'a mut Period, row: usize) -> &'a mut OwnCells {
        &mut period.people[row].extra
    }

    fn rename(&self, period: &mut Period, row: usize, id: String) {
        period.people[row].id = id;
    }

    fn read(&self, _: &Period, table: &Table, _: &Options, report: &mut Report) -> Period {
        Period { people: table.read_rows(report, |row| people::read(row, &mut Vec::new())), ..Period::default() }
    }

    fn take(&self, period: &mut Period, _: &mut Plan, row: usize, part: &str, new: &ReadRow<'_, Teams>) {
        let (old, new) = (&mut period.people[row], &new.data.people[new.row]);
        match part {
            "name" => old.name.clone_from(&new.name),
            "competencies" => old.competencies.clone_from(&new.competencies),
            "cost" => old.cost = new.cost,
            "place" => old.place.clone_from(&new.place),
            "latitude" => old.home = new.home,
            "unavailable" => old.unavailable.clone_from(&new.unavailable),
            _ => {}
        }
    }

    fn add(&self, period: &mut Period, _: &mut Plan, like: Option<(&Period, usize)>) {
        let blank = || Person { id: unused_id("P", period.people.iter().map(|it| &*it.id)), ..Person::default() };
        let person = like.map_or_else(blank, |(read, row)| read.people[row].clone());
        period.people.push(person);
    }

    fn remove(&self, period: &mut Period, plan: &mut Plan, rows: &BTreeSet<usize>) -> Vec<String> {
        let teams = period.jobs.iter().zip(&plan.teams);
        let broken = teams.filter(|(_, team)| team.iter().any(|seat| rows.contains(&seat.person.index())));
        let said = broken.map(|(job, _)| format!("{} has lost one of its team, and is unstaffed", job.id)).collect();
        rows.iter().rev().for_each(|&row| period.remove_person(plan, PersonId::new(row)));
        said
    }
}

pub(super) struct Jobs;

impl RowTable<Teams> for Jobs {
    fn spec(&self) -> &'static TableSpec {
        &JOBS
    }

    fn parts(&self) -> &'static [Part] {
        const DAYS: &[&str] = &["first_day", "last_day"];
        const {
            &[
                Part::needed(DAYS).or_as(&[("days", DAYS)]),
                Part::needed(&["needs"]),
                POSITION,
                Part::pin(&["pinned"]),
                Part::pin(&["pinned_to"]),
            ]
        }
    }

    fn len(&self, period: &Period) -> usize {
        period.jobs.len()
    }

    fn value(&self, period: &Period, row: usize, field: &str) -> Value {
        jobs::value(period, &period.jobs[row], field)
    }

    fn own<'a>(&self, period: &'a Period, row: usize) -> &'a OwnCells {
        &period.jobs[row].extra
    }

    fn own_mut<'a>(&self, period: &'a mut Period, row: usize) -> &'a mut OwnCells {
        &mut period.jobs[row].extra
    }

    fn rename(&self, period: &mut Period, row: usize, id: String) {
        period.jobs[row].id = id;
    }

    fn read(&self, period: &Period, table: &Table, _: &Options, report: &mut Report) -> Period {
        let jobs = jobs::read(table, &period.people, &mut Vec::new(), report);
        Period { people: period.people.clone(), jobs, ..Period::default() }
    }

    fn take(&self, period: &mut Period, plan: &mut Plan, row: usize, part: &str, new: &ReadRow<'_, Teams>) {
        let (old, new) = (&mut period.jobs[row], &new.data.jobs[new.row]);
        match part {
            "name" => old.name.clone_from(&new.name),
            "weight" => old.weight = new.weight,
            "first_day" => old.days = new.days,
            "hours_per_day" => old.time_per_day = new.time_per_day,
            "place" => old.place.clone_from(&new.place),
            "latitude" => old.site = new.site,
            "needs" => {
                let job = Job { needs: new.needs.clone(), ..std::mem::take(old) };
                period.change_job(plan, JobId::new(row), job);
            }
            "max_team" => old.max_team = new.max_team,
            "leads" => old.leads.clone_from(&new.leads),
            "backups" => old.backups.clone_from(&new.backups),
            "last_done_by" => old.last_done_by.clone_from(&new.last_done_by),
            "done_by" => old.done_by.clone_from(&new.done_by),
            "pinned" => old.pinned = new.pinned,
            "pinned_to" => old.pinned_to.clone_from(&new.pinned_to),
            _ => {}
        }
    }

    fn add(&self, period: &mut Period, plan: &mut Plan, like: Option<(&Period, usize)>) {
        let blank = || {
            let last = period.jobs.last();
            let general = || Need { competency: Competency { name: "general".into(), level: 1 }, headcount: 1 };
            let today = || Days::starting(jiff::ZonedDateTime::now().date().into(), 1);
            Job {
                id: unused_id("J", period.jobs.iter().map(|job| &*job.id)),
                weight: 1.0,
                days: last.map_or_else(today, |job| job.days),
                needs: last.map_or_else(|| vec![general()], |job| job.needs.clone()),
                ..Job::default()
            }
        };
        let job = like.map_or_else(blank, |(read, row)| read.jobs[row].clone());
        period.add_job(plan, job);
    }

    fn remove(&self, period: &mut Period, plan: &mut Plan, rows: &BTreeSet<usize>) -> Vec<String> {
        rows.iter().rev().for_each(|&row| period.remove_job(plan, JobId::new(row)));
        Vec::new()
    }
}
