//! What keeps one task from one technician.

use super::advisor::Advisor;
use crate::{
    routes::{
        Phrasing, Problem, Route, ShiftId, TaskId, Violation, ViolationKind,
        rules::{Limit, Service, TASK_LIMIT, misassignments},
    },
    time::Clock,
    travel::{Journey, UNREACHABLE},
};

/// In order of how near the technician comes to doing the task.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Obstacle {
    /// The task has no place.
    Unplaced,
    /// The technician lacks the task's skill at this position in its list.
    Skill(usize),
    NotAllowed,
    /// The task's dates do not allow the shift's.
    WrongDay,
    PinnedToOtherDay,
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
    /// With no other work, it would pass this limit.
    BeyondLimit(Limit),
    Locked,
    /// Other work leaves too little of this limit.
    AtLimit(Limit),
    /// The route breaks a rule as it is.
    Broken,
    /// Other work leaves no room.
    Full,
    /// There is room, but not where the task's links, or those of the other stops, would hold.
    Linked,
    /// None: the task could start at this time.
    Fits(Clock),
}

impl Advisor<'_> {
    pub fn obstacle(&self, task: TaskId, shift: ShiftId) -> Obstacle {
        let (problem, day) = (self.problem, &self.problem.day);
        if !day.is_placed(&day.tasks[task].place) {
            return Obstacle::Unplaced;
        }
        match misassignments(day, task, shift).next() {
            Some(ViolationKind::Skill(at)) => return Obstacle::Skill(at),
            Some(ViolationKind::NotAllowed) => return Obstacle::NotAllowed,
            Some(ViolationKind::PinnedElsewhere) => return Obstacle::PinnedElsewhere,
            Some(ViolationKind::WrongDay) => return Obstacle::WrongDay,
            Some(ViolationKind::PinnedToOtherDay) => return Obstacle::PinnedToOtherDay,
            _ => {}
        }
        if !day.is_placed(&day.worker(shift).base) {
            return Obstacle::NoBase;
        }
        let route = self.routes[shift].as_ref();
        let fits = route.into_iter().flat_map(|route| route.fits(problem, task));
        if let Some((_, fit)) = fits.min_by_key(|(_, fit)| fit.cost) {
            if problem.links.is_empty() {
                return Obstacle::Fits(fit.start);
            }
            return self.linked_openings(task, |openings| {
                let own = openings.iter().filter(|opening| opening.slot.shift == shift);
                own.min_by_key(|opening| opening.cost).map_or(Obstacle::Linked, |opening| Obstacle::Fits(opening.start))
            });
        }
        self.obstacle_alone(task, shift).unwrap_or_else(|| match route {
            _ if day.worker(shift).locked.is_some() => Obstacle::Locked,
            Some(route) if !route.has_room() => Obstacle::AtLimit(TASK_LIMIT),
            Some(route) if route.is_feasible() => {
                route.least_excess(problem, task).map_or(Obstacle::Full, |(limit, _)| Obstacle::AtLimit(limit))
            }
            _ => Obstacle::Broken,
        })
    }

    /// What would be in the way even if the technician had no other work ahead.
    fn obstacle_alone(&self, task: TaskId, id: ShiftId) -> Option<Obstacle> {
        let problem = self.problem;
        let (job, shift, empty) = (&problem.jobs[task], &problem.shifts[id], &self.empty[id]);
        let overruns = |from: Clock| job.with_work(job.work(shift.pace, false)).end_from(from) > shift.deadline;
        let earliest = shift.hours.start.max(problem.day.now_in(id).unwrap_or_default());
        if overruns(earliest) {
            return Some(if overruns(shift.hours.start) { Obstacle::OffShift } else { Obstacle::TooLate });
        }
        if empty.fit(problem, task, 0).is_some() {
            return None;
        }
        if let Some((limit, _)) = empty.least_excess(problem, task).filter(|_| empty.has_room()) {
            return Some(Obstacle::BeyondLimit(limit));
        }
        let roads = &problem.roads;
        let (there, back) =
            (roads.leg(shift.pace, shift.start.site, Some(job.site)), roads.leg(shift.pace, job.site, shift.end));
        let windows = job.with_work(job.work(shift.pace, roads.is_new_place(shift.start.set_up_at, job.site)));
        let is_too_far = |leave: Clock| {
            shift.in_traffic(back).arrival(windows.end_from(shift.in_traffic(there).arrival(leave))) > shift.deadline
        };
        if there.max(back) >= UNREACHABLE {
            Some(Obstacle::Unreachable)
        } else if is_too_far(earliest) {
            Some(if is_too_far(shift.hours.start) { Obstacle::TooFar } else { Obstacle::TooLate })
        } else {
            (shift.room > 0 && !is_too_far(shift.start.leave)).then_some(Obstacle::Break)
        }
    }

    /// The obstacle for each shift on the task's days in words, the nearest miss first.
    pub fn obstacles(&self, task: TaskId) -> Vec<(ShiftId, Obstacle, String)> {
        let explain = |shift: ShiftId| {
            let obstacle = self.obstacle(task, shift);
            let route = match obstacle {
                Obstacle::AtLimit(limit) if limit == TASK_LIMIT => None,
                Obstacle::Full | Obstacle::AtLimit(_) => self.routes[shift].as_ref(),
                Obstacle::TooFar | Obstacle::Break | Obstacle::BeyondLimit(_) => Some(&self.empty[shift]),
                _ => None,
            };
            let miss = route.map(|route| self.nearest_miss(route, task)).unwrap_or_default();
            let words = obstacle.describe(self.problem, task, shift);
            let words = match miss.iter().max_by_key(|violation| violation.kind.size()) {
                Some(violation) => format!("{words}: at best, {}", violation.describe(self.problem, Phrasing::Would)),
                None => words,
            };
            let order = match obstacle {
                Obstacle::Fits(start) => (None, i64::from(start.0)),
                _ => (Some(std::cmp::Reverse(obstacle)), size_of_miss(&miss)),
            };
            (order, (shift, obstacle, words))
        };
        let days = self.problem.jobs[task].days;
        let is_of_use = |&shift: &ShiftId| days.is_empty() || days.has(self.problem.shifts[shift].day);
        let mut all: Vec<_> = self.problem.day.shift_ids().filter(is_of_use).map(explain).collect();
        all.sort_by_key(|(order, _)| *order);
        all.into_iter().map(|(_, explained)| explained).collect()
    }

    /// What `task` breaks at the place in `route` where it breaks least.
    fn nearest_miss(&self, route: &Route, task: TaskId) -> Vec<Violation> {
        let violations = |(_, stops): (_, Vec<_>)| self.problem.schedule(route.shift, &stops).violations;
        self.insertions(route, task).map(violations).min_by_key(|miss| size_of_miss(miss)).unwrap_or_default()
    }
}

/// The seconds by which a route is too late. A leg that cannot be driven counts as more than any lateness.
pub(super) fn size_of_miss(violations: &[Violation]) -> i64 {
    let size = |violation: &Violation| match violation.kind {
        ViolationKind::Unreachable => UNREACHABLE.0.into(),
        kind => kind.size(),
    };
    violations.iter().map(size).sum()
}

impl Obstacle {
    /// A few words to stand beside the technician's name.
    pub fn describe(self, problem: &Problem, task: TaskId, id: ShiftId) -> String {
        let (task, shift, technician) = (&problem.day.tasks[task], &problem.shifts[id], problem.day.worker(id));
        let most = |limit: Limit| {
            let load = limit.load(&problem.load_names);
            limit.amount(limit.most(&problem.day, id, load).unwrap_or_default(), load)
        };
        match self {
            Self::Skill(at) => match (&task.skills[at], technician.level_of(&task.skills[at].name)) {
                (skill, Some(level)) => format!("Has {} at level {level}, not {}", skill.name, skill.level),
                (skill, None) => format!("Lacks {skill}"),
            },
            Self::Unplaced => "Cannot go to a task that has no place".into(),
            Self::NoBase => "Has a base with no place".into(),
            Self::NotAllowed => "Is not among those allowed for it".into(),
            Self::WrongDay => {
                format!("It {}", problem.day.date_of(id).map(|date| task.dates.objection(date)).unwrap_or_default())
            }
            Self::PinnedToOtherDay => "It is pinned to another day".into(),
            Self::Linked if task.links.crew > 1 => "Has room, but not when the rest of a crew has".into(),
            Self::Linked => "Has room, but not where the links between tasks would hold".into(),
            Self::PinnedElsewhere => "It is pinned to someone else".into(),
            Self::OffShift if shift.hours.end < technician.shift.end => format!("Is off from {}", shift.hours.end),
            Self::OffShift => format!("Works {}, which does not hold it", shift.hours),
            Self::TooLate => "Has too little time left for it".into(),
            Self::Unreachable => "Has no way there and back".into(),
            Self::TooFar => "Is too far away".into(),
            Self::Break => "Has a break in the way".into(),
            Self::Locked => "Has a locked route".into(),
            Self::BeyondLimit(limit) => format!("Would pass the limit of {} with this task alone", most(limit)),
            Self::AtLimit(limit) => format!("Is at the limit of {}", most(limit)),
            Self::Broken => "Has a route that already breaks a rule".into(),
            Self::Full => "Is full".into(),
            Self::Fits(start) => format!("Could start it at {}", start.rounded()),
        }
    }
}
