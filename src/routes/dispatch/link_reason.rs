//! Why a task's links keep it unassigned.

use std::collections::BTreeSet;

use super::{
    advisor::Advisor,
    obstacle::Obstacle,
    wording::{listed, number_in_words},
};
use crate::{
    plural::counted,
    routes::{GapFrom, Link, LinkKind, Problem, ShiftId, Status, TaskId},
};

impl Advisor<'_> {
    /// `None` if its links are not what is in the way. `obstacles` are those of the shifts that could take it.
    pub(super) fn link_reason(&self, task: TaskId, obstacles: &[(ShiftId, Obstacle)]) -> Option<String> {
        let (problem, day) = (self.problem, &self.problem.day);
        let needed = || problem.links.of(task).iter().filter(|link| link.binds(task) && link.kind != LinkKind::Crew);
        let about = |link: &Link, state: &str| {
            let other = day.tasks[link.other(task)].label();
            format!("It {} {other}, which {state}", link.kind.verb(link.to == task))
        };
        if let Some(link) = needed().find(|link| day.tasks[link.other(task)].status == Status::Cancelled) {
            return Some(about(link, "is cancelled"));
        }
        let people = |least: Obstacle| {
            let shifts = obstacles.iter().filter(|(_, obstacle)| *obstacle >= least);
            let people: BTreeSet<_> = shifts.map(|&(shift, _)| problem.shifts[shift].technician).collect();
            people.into_iter().map(|person| day.technicians[person].label()).collect::<Vec<_>>()
        };
        let (able, free, crew) =
            (people(Obstacle::Unplaced), people(Obstacle::Linked), day.tasks[task].links.crew as usize);
        if crew > 1 && free.len() < crew {
            let (names, state) = if able.len() < crew { (able, "able") } else { (free, "free") };
            let who = match names.len() {
                0 => "nobody is".into(),
                count => format!("only {} {}", listed(names), if count == 1 { "is" } else { "are" }),
            };
            return Some(format!("{}; {who} {state}", needs_crew(problem, task)));
        } else if free.is_empty() {
            return None;
        }
        let is_out = |link: &&Link| {
            let other = link.other(task);
            self.slots[other].is_none() && problem.on_record(other).is_none()
        };
        let has_room = |link: &&Link| {
            let other = link.other(task);
            self.able_routes(other).any(|route| route.fits(problem, other).next().is_some())
        };
        if let Some(link) = needed().filter(is_out).find(|link| !has_room(link)) {
            return Some(about(link, "fits nowhere"));
        }
        match needed().min_by_key(|link| link.kind == LinkKind::Bundle) {
            None if crew > 1 => {
                Some(format!("{}; {} are free, but not at one time", needs_crew(problem, task), listed(free)))
            }
            None => None,
            Some(link) => Some(format!("Nobody has room for it {}", demand(problem, task, link))),
        }
    }
}

/// "Needs two with gas at once".
fn needs_crew(problem: &Problem, task: TaskId) -> String {
    let task = &problem.day.tasks[task];
    let skills: Vec<_> = task.skills.iter().map(ToString::to_string).collect();
    let with =
        if skills.is_empty() { String::new() } else { format!(" with {}", listed(skills.iter().map(String::as_str))) };
    format!("Needs {}{with} at once", number_in_words(task.links.crew as usize))
}

/// What `link` asks of `task`: "2 h to 4 h after T1 ends, on the same day".
fn demand(problem: &Problem, task: TaskId, link: &Link) -> String {
    let other = problem.day.tasks[link.other(task)].label();
    match link.kind {
        LinkKind::Crew | LinkKind::Together => format!("while someone else starts {other}"),
        LinkKind::Bundle => format!("as well as for {other}, which is in its bundle"),
        LinkKind::Carries => format!("in one route with {other}, and for their load"),
        LinkKind::Visit => match link.days {
            [least, i32::MAX] => format!("{} or more after the visit before", counted(least as usize, "day")),
            [least, most] if least == most => format!("{} after the visit before", counted(least as usize, "day")),
            [least, most] => format!("{least} to {most} days after the visit before"),
        },
        LinkKind::After => {
            let own = &problem.day.tasks[task].links;
            let gap = match (own.min_gap.0 > 0, own.max_gap) {
                (false, None) => String::new(),
                (true, None) => format!("{} or more ", own.min_gap),
                (false, Some(most)) => format!("within {most} "),
                (true, Some(most)) => format!("{} to {most} ", own.min_gap),
            };
            let moment = if own.gap_from == GapFrom::End { "ends" } else { "starts" };
            let day = if own.same_day { ", on the same day" } else { "" };
            let who = own
                .same_technician
                .map_or("", |is_same| if is_same { ", with the same technician" } else { ", with another technician" });
            format!("{gap}after {other} {moment}{day}{who}")
        }
    }
}
