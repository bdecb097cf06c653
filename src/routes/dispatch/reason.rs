//! Why a task is unassigned, in one sentence.

use std::collections::BTreeSet;

use super::{advisor::Advisor, obstacle::Obstacle, wording::listed};
use crate::routes::{Addressee, Plan, Problem, ShiftId, Status, TaskId};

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
        let (advisor, slots) = (Advisor::new(self, plan), plan.slots(self.jobs.len()));
        let is_unassigned = |&task: &TaskId| slots[task].is_none() && self.day.tasks[task].status == Status::Open;
        let mut tasks: Vec<_> = self.day.task_ids().filter(is_unassigned).collect();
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
        let is_candidate = |&by: &ShiftId| {
            job.pinned_to.map_or(problem.is_qualified(task, by), |pinned| pinned == problem.shifts[by].technician)
        };
        let candidates = problem.day.shift_ids().filter(is_candidate);
        let obstacles: Vec<_> = candidates.map(|by| (by, self.obstacle(task, by))).collect();
        let Some(&(nearest, obstacle)) = obstacles.iter().max_by_key(|(_, obstacle)| *obstacle) else {
            let obstacle = problem.day.shift_ids().next().map(|first| self.obstacle(task, first));
            return Reason { task, obstacle, words: nobody_qualified(problem, task) };
        };
        let name = problem.day.worker(nearest).label();
        let words = if let Some(words) = impossible_in_itself(problem, task) {
            words
        } else if let Obstacle::Fits(start) = obstacle {
            format!("Not placed yet: {name} could start it at {}", start.rounded())
        } else if job.pinned_to.is_some() {
            let words = obstacle.describe(problem, task, nearest);
            format!("Pinned to {name}, who {}{}", words[..1].to_lowercase(), &words[1..])
        } else {
            shared_obstacle(problem, task, obstacle, &obstacles)
        };
        Reason { task, obstacle: Some(obstacle), words }
    }
}

fn nobody_qualified(problem: &Problem, task: TaskId) -> String {
    let (task, technicians) = (&problem.day.tasks[task], &problem.day.technicians);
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
    let now = problem.day.settings.now.filter(|&now| now > times.last);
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
    let names = || listed(in_time.iter().map(|(by, _)| problem.day.worker(*by).label()));
    let anyone = if all.len() < problem.shifts.len() { "anyone able" } else { "anyone" };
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
                Obstacle::Locked => (2, "locked".to_owned()),
                _ => (3, "already breaking a rule".to_owned()),
            };
            let states: BTreeSet<_> = in_time.iter().map(|(_, obstacle)| state(*obstacle)).collect();
            let states = states.into_iter().map(|(_, state)| state).collect::<Vec<_>>().join(" or ");
            match in_time.len() {
                1 => format!("Only {} could do it, and is {states}", names()),
                2 => format!("Only {} could do it, and they are {states}", names()),
                many => format!("All {many} who could do it are {states}"),
            }
        }
    }
}
