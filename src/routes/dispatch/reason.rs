//! Why a task is unassigned, in one sentence.

use std::collections::BTreeSet;

use super::{
    advisor::Advisor,
    obstacle::Obstacle,
    wording::{listed, number_in_words},
};
use crate::routes::{Addressee, Plan, Problem, ShiftId, TaskId, TechId, Technician, date_in_words};

/// The obstacle of those technicians who come nearest to doing a task.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reason {
    pub task: TaskId,
    /// `None` on a day with no technicians.
    pub obstacle: Option<Obstacle>,
    /// A plain sentence with no full stop.
    pub words: String,
}

impl Problem {
    /// The reason for each open task that is on no route, the required ones first and then in the day's order.
    pub fn reasons(&self, plan: &Plan) -> Vec<Reason> {
        let advisor = Advisor::new(self, plan);
        let mut tasks = self.unassigned(&advisor.slots);
        tasks.sort_by_key(|&task| !self.jobs[task].is_required);
        tasks.into_iter().map(|task| advisor.reason(task)).collect()
    }
}

impl Advisor<'_> {
    pub fn reason(&self, task: TaskId) -> Reason {
        let (problem, job) = (self.problem, &self.problem.jobs[task]);
        if let Some(doubt) = problem.addresses.doubt(Addressee::Task(task)).filter(|doubt| !doubt.is_placed) {
            return Reason { task, obstacle: Some(Obstacle::Unplaced), words: doubt.reason() };
        }
        if job.days.is_empty() {
            return Reason { task, obstacle: Some(Obstacle::WrongDay), words: no_day(problem, task) };
        }
        let is_candidate = |&by: &ShiftId| {
            let shift = &problem.shifts[by];
            let is_open = |pinned| pinned == shift.technician && job.days.has(shift.day);
            job.pinned_days.has(shift.day) && job.pinned_to.map_or(problem.is_qualified(task, by), is_open)
        };
        let candidates = problem.day.shift_ids().filter(is_candidate);
        let obstacles: Vec<_> = candidates.map(|by| (by, self.obstacle(task, by))).collect();
        let fits_first = |&&(by, obstacle): &&(ShiftId, Obstacle)| {
            let first_day = matches!(obstacle, Obstacle::Fits(_)).then_some(std::cmp::Reverse(problem.shifts[by].day));
            (first_day, obstacle)
        };
        let Some(&(nearest, obstacle)) = obstacles.iter().max_by_key(fits_first) else {
            let obstacle = problem.day.shift_ids().next().map(|first| self.obstacle(task, first));
            return Reason { task, obstacle, words: nobody_qualified(problem, task) };
        };
        let name = problem.day.worker(nearest).label();
        let words = if let Some(words) = impossible_in_itself(problem, task) {
            words
        } else if let Obstacle::Fits(start) = obstacle {
            let on = problem
                .day
                .has_several_days()
                .then(|| format!(" on {}", problem.day.day_in_words(problem.shifts[nearest].day)));
            format!("Not placed yet: {name} could start it at {}{}", start.rounded(), on.unwrap_or_default())
        } else if let Some(words) = self.link_reason(task, &obstacles) {
            words
        } else if job.pinned_to.is_some() {
            let words = obstacle.describe(problem, task, nearest);
            format!("Pinned to {name}, who {}{}", words[..1].to_lowercase(), &words[1..])
        } else {
            let words = shared_obstacle(problem, task, obstacle, &obstacles);
            match only_days(problem, task) {
                Some(days) => format!("{days}, and {}{}", words[..1].to_lowercase(), &words[1..]),
                None => words,
            }
        };
        Reason { task, obstacle: Some(obstacle), words }
    }
}

/// Why none of the plan's days suits a task.
fn no_day(problem: &Problem, task: TaskId) -> String {
    let (dates, today) = (&problem.day.tasks[task].dates, problem.day.today());
    match dates.date.or(dates.earliest) {
        Some(first) if Some(first) > problem.day.last_date() => format!("Not due yet: from {}", date_in_words(first)),
        _ => match dates.date.filter(|&date| Some(date) < today) {
            Some(date) => format!("Its date, {}, has passed", date_in_words(date)),
            None => "None of its days is in the plan".into(),
        },
    }
}

/// "Only Tuesday suits", for a task that has few of the plan's days.
fn only_days(problem: &Problem, task: TaskId) -> Option<String> {
    let job = &problem.jobs[task];
    let days: Vec<_> =
        job.days.days().filter(|&day| job.pinned_days.has(day)).map(|day| problem.day.day_in_words(day)).collect();
    let suit = if days.len() == 1 { "suits" } else { "suit" };
    (1..problem.day.day_count().min(4))
        .contains(&days.len())
        .then(|| format!("Only {} {suit}", listed(days.iter().map(String::as_str))))
}

fn nobody_qualified(problem: &Problem, id: TaskId) -> String {
    let (task, technicians) = (&problem.day.tasks[id], &problem.day.technicians);
    if technicians.is_empty() {
        return "The day has no technicians".into();
    }
    for skill in &task.skills {
        match technicians.iter().filter_map(|technician| technician.level_of(&skill.name)).max() {
            None => return format!("Nobody has the skill {}", skill.name),
            Some(best) if best < skill.level => return format!("Nobody has {skill}; the highest is level {best}"),
            Some(_) => {}
        }
    }
    let people = problem.day.people_by_row();
    let is_able = |(row, person): (&Technician, &TechId)| {
        task.skills.iter().all(|skill| row.level_of(&skill.name) >= Some(skill.level))
            && task.allowed.as_ref().is_none_or(|allowed| allowed.contains(person))
    };
    if technicians.iter().zip(&people).any(is_able) {
        let who = task.pinned_to.map_or_else(
            || "nobody able works".into(),
            |pinned| format!("{} does not work", technicians[pinned].label()),
        );
        return match only_days(problem, id) {
            Some(days) => format!("{days}, and {who} then"),
            None => format!("On its days, {who}"),
        };
    }
    let skills: Vec<String> = task.skills.iter().map(ToString::to_string).collect();
    let skills = listed(skills.iter().map(String::as_str));
    match task.allowed.as_deref() {
        None => format!("No one technician has {skills} together"),
        Some([]) => "Its list of allowed technicians is empty".into(),
        Some(_) => format!("None of its allowed technicians has {skills}"),
    }
}

/// Why nobody at all could do the task, whatever their skills and shifts.
fn impossible_in_itself(problem: &Problem, task: TaskId) -> Option<String> {
    let (job, times) = (&problem.jobs[task], &problem.jobs[task].times);
    let now = job.days.days().next_back().and_then(|last| problem.day.now_on(last)).filter(|&now| now > times.last);
    let now = now.and(problem.day.settings.now);
    match (job.pinned_start, now) {
        (Some(pin), _) if times.first > times.last => Some(format!("Its window does not allow its pinned time, {pin}")),
        (None, _) if times.first > times.last => {
            Some(format!("Its window is too short for {} of work", times.duration))
        }
        (Some(pin), Some(_)) => Some(format!("Its pinned time, {pin}, has passed")),
        (None, Some(now)) => Some(format!("Too late: it had to start by {}, and it is {now}", times.last.rounded())),
        (_, None) => None,
    }
}

fn shared_obstacle(problem: &Problem, task: TaskId, obstacle: Obstacle, all: &[(ShiftId, Obstacle)]) -> String {
    let job = &problem.jobs[task];
    let in_time: Vec<_> = all.iter().filter(|(_, obstacle)| *obstacle >= Obstacle::Locked).collect();
    let people: BTreeSet<_> = in_time.iter().map(|(by, _)| problem.shifts[*by].technician).collect();
    let names = || listed(people.iter().map(|&person| problem.day.technicians[person].label()));
    let on_its_days = problem.shifts.iter().filter(|shift| job.days.has(shift.day)).count();
    let anyone = if all.len() < on_its_days { "anyone able" } else { "anyone" };
    match obstacle {
        Obstacle::OffShift => match (job.pinned_start, job.windows.as_slice()) {
            (Some(pin), _) => format!("No shift of {anyone} holds it at its pinned time, {pin}"),
            (None, []) => format!("No shift of {anyone} is long enough for {} of work", job.times.duration),
            (None, [window]) => format!("No shift of {anyone} meets its window, {window}, for long enough"),
            (None, _) => format!("No shift of {anyone} meets one of its windows for long enough"),
        },
        Obstacle::NoBase => format!("No base of {anyone} has a place"),
        Obstacle::TooLate => format!("Too late for {anyone} to get there and do it"),
        Obstacle::Unreachable => format!("There is no direct way there and back for {anyone} on shift"),
        Obstacle::TooFar => format!("Too far for {anyone} to reach and return in time"),
        Obstacle::Break => format!("A break is in the way for {anyone} in reach"),
        Obstacle::BeyondLimit(limit) => format!("By itself it passes the {} of {anyone} in reach", limit.noun()),
        _ => {
            let state = |obstacle| match obstacle {
                Obstacle::Full => (0, "full".to_owned()),
                Obstacle::AtLimit(limit) => (1, format!("at their {}", limit.noun())),
                Obstacle::Linked => (2, "tied by linked tasks".to_owned()),
                Obstacle::Locked => (2, "locked".to_owned()),
                _ => (3, "already breaking a rule".to_owned()),
            };
            let states: BTreeSet<_> = in_time.iter().map(|(_, obstacle)| state(*obstacle)).collect();
            let states = states.into_iter().map(|(_, state)| state).collect::<Vec<_>>().join(" or ");
            match people.len() {
                1 => format!("Only {} could do it, and is {states}", names()),
                2 => format!("Only {} could do it, and they are {states}", names()),
                many if problem.day.has_several_days() => {
                    format!("All {} who could do it are {states}", number_in_words(many))
                }
                many => format!("All {many} who could do it are {states}"),
            }
        }
    }
}
