//! What keeps one task from one technician.

use super::Advisor;
use crate::{
    plural::counted,
    routes::{Phrasing, Problem, TaskId, TechId, Violation, ViolationKind, tour::Tour},
    time::Clock,
    travel::UNREACHABLE,
};

/// In order of how near the technician comes to doing the task.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Obstacle {
    /// The task has no place.
    Unplaced,
    /// The technician lacks the task's skill at this position in its list.
    Skill(usize),
    NotAllowed,
    PinnedElsewhere,
    /// The technician's base has no place.
    NoBase,
    /// The task cannot be done within the shift, even with no travel.
    OffShift,
    /// It could have been, but not from `now` on.
    TooLate,
    Unreachable,
    /// With no other work, the drive there and back does not leave time for it.
    TooFar,
    /// With no other work, only the break is in the way.
    Break,
    Locked,
    /// The technician has `max_tasks` already.
    AtLimit,
    /// The route breaks a rule as it is.
    Broken,
    /// Other work leaves no room.
    Full,
    /// None: the task could start at this time.
    Fits(Clock),
}

impl Advisor<'_> {
    pub fn obstacle(&self, task: TaskId, technician: TechId) -> Obstacle {
        let (problem, day) = (self.problem, &self.problem.day);
        if !day.is_placed(&day.tasks[task].place) {
            return Obstacle::Unplaced;
        }
        if !problem.is_qualified(task, technician) {
            let lacks =
                |skill: &crate::routes::Skill| day.technicians[technician].level_of(&skill.name) < Some(skill.level);
            return day.tasks[task].skills.iter().position(lacks).map_or(Obstacle::NotAllowed, Obstacle::Skill);
        }
        if problem.jobs[task].pinned_to.is_some_and(|pinned| pinned != technician) {
            return Obstacle::PinnedElsewhere;
        }
        if !day.is_placed(&day.technicians[technician].base) {
            return Obstacle::NoBase;
        }
        let tour = self.tours[technician].as_ref();
        let fits = tour.into_iter().flat_map(|tour| tour.fits(problem, task));
        if let Some((_, fit)) = fits.min_by_key(|(_, fit)| fit.extra_travel) {
            return Obstacle::Fits(fit.start);
        }
        self.obstacle_alone(task, technician).unwrap_or(match tour {
            _ if day.technicians[technician].locked.is_some() => Obstacle::Locked,
            Some(tour) if tour.stops().len() >= problem.crews[technician].room => Obstacle::AtLimit,
            Some(tour) if tour.is_feasible() => Obstacle::Full,
            _ => Obstacle::Broken,
        })
    }

    /// What would be in the way even if the technician had no other work ahead.
    fn obstacle_alone(&self, task: TaskId, technician: TechId) -> Option<Obstacle> {
        let problem = self.problem;
        let (job, crew) = (&problem.jobs[task], &problem.crews[technician]);
        let overruns = |from: Clock| job.visit.end_from(from) > crew.shift.end;
        let earliest = crew.shift.start.max(problem.day.settings.now.unwrap_or_default());
        if overruns(earliest) {
            return Some(if overruns(crew.shift.start) { Obstacle::OffShift } else { Obstacle::TooLate });
        }
        if self.empty[technician].fit(problem, task, 0).is_some() {
            return None;
        }
        let (there, back) = (problem.leg(crew.route_start.site, job.site), problem.leg(job.site, crew.end));
        let is_too_far = |leave: Clock| job.visit.end_from(leave + there) + back > crew.shift.end;
        if there.max(back) >= UNREACHABLE {
            Some(Obstacle::Unreachable)
        } else if is_too_far(earliest) {
            Some(if is_too_far(crew.shift.start) { Obstacle::TooFar } else { Obstacle::TooLate })
        } else {
            (crew.room > 0 && !is_too_far(crew.route_start.leave)).then_some(Obstacle::Break)
        }
    }

    /// The obstacle for each technician in words, the nearest miss first.
    pub fn obstacles(&self, task: TaskId) -> Vec<(TechId, Obstacle, String)> {
        let explain = |technician: TechId| {
            let obstacle = self.obstacle(task, technician);
            let tour = match obstacle {
                Obstacle::Full => self.tours[technician].as_ref(),
                Obstacle::TooFar | Obstacle::Break => Some(&self.empty[technician]),
                _ => None,
            };
            let miss = tour.map(|tour| self.nearest_miss(tour, task)).unwrap_or_default();
            let words = obstacle.describe(self.problem, task, technician);
            let words = match miss.iter().max_by_key(|violation| violation.fault.size()) {
                Some(violation) => format!("{words}: at best, {}", violation.describe(self.problem, Phrasing::Would)),
                None => words,
            };
            let order = match obstacle {
                Obstacle::Fits(start) => (None, i64::from(start.0)),
                _ => (Some(std::cmp::Reverse(obstacle)), size_of_miss(&miss)),
            };
            (order, (technician, obstacle, words))
        };
        let mut all: Vec<_> = self.problem.day.tech_ids().map(explain).collect();
        all.sort_by_key(|(order, _)| *order);
        all.into_iter().map(|(_, explained)| explained).collect()
    }

    /// What `task` breaks at the place in `tour` where it breaks least.
    fn nearest_miss(&self, tour: &Tour, task: TaskId) -> Vec<Violation> {
        let violations = |(_, route): (_, Vec<_>)| self.problem.time(tour.technician, &route).violations;
        self.insertions(tour, task).map(violations).min_by_key(|miss| size_of_miss(miss)).unwrap_or_default()
    }
}

/// The seconds by which a route is too late. A leg that cannot be driven counts as more than any lateness.
pub(super) fn size_of_miss(violations: &[Violation]) -> i64 {
    let size = |violation: &Violation| match violation.fault {
        ViolationKind::Unreachable => UNREACHABLE.0.into(),
        fault => fault.size(),
    };
    violations.iter().map(size).sum()
}

impl Obstacle {
    /// A few words to stand beside the technician's name.
    pub fn describe(self, problem: &Problem, task: TaskId, technician: TechId) -> String {
        let (task, crew) = (&problem.day.tasks[task], &problem.crews[technician]);
        let technician = &problem.day.technicians[technician];
        match self {
            Self::Skill(at) => match (&task.skills[at], technician.level_of(&task.skills[at].name)) {
                (skill, Some(level)) => format!("Has {} at level {level}, not {}", skill.name, skill.level),
                (skill, None) => format!("Lacks {skill}"),
            },
            Self::Unplaced => "Cannot go to a task that has no place".into(),
            Self::NoBase => "Has a base with no place".into(),
            Self::NotAllowed => "Is not among those allowed for it".into(),
            Self::PinnedElsewhere => "It is pinned to someone else".into(),
            Self::OffShift if crew.shift.end < technician.shift.end => format!("Is off from {}", crew.shift.end),
            Self::OffShift => format!("Works {}, which does not hold it", crew.shift),
            Self::TooLate => "Has too little time left for it".into(),
            Self::Unreachable => "Has no way there and back".into(),
            Self::TooFar => "Is too far away".into(),
            Self::Break => "Has a break in the way".into(),
            Self::Locked => "Has a locked route".into(),
            Self::AtLimit => {
                format!("Is at the limit of {}", counted(technician.max_tasks.unwrap_or_default() as usize, "task"))
            }
            Self::Broken => "Has a route that already breaks a rule".into(),
            Self::Full => "Is full".into(),
            Self::Fits(start) => format!("Could start it at {}", start.rounded()),
        }
    }
}
