//! A route that answers "does this task fit here?" in constant time.

use super::{
    Plan, Problem, TaskId, TechId, Totals,
    rules::{Earliest, Latest},
};
use crate::{
    time::{Clock, Seconds},
    travel::Site,
};

/// The stops that follow a crew's fixed ones. Indices count from there, and leg `i` leads to stop `i`.
#[derive(Clone, Debug)]
pub(crate) struct Tour {
    pub technician: TechId,
    stops: Vec<TaskId>,
    legs: Vec<Leg>,
    totals: Totals,
    is_feasible: bool,
}

#[derive(Clone, Copy, Debug)]
struct Leg {
    from: Site,
    to: Option<Site>,
    time: Seconds,
    /// On leaving.
    ready: Earliest,
    /// On arrival.
    due: Latest,
}

/// What an insertion that keeps the rules comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fit {
    pub extra_travel: Seconds,
    /// The earliest that the task can start there.
    pub start: Clock,
}

impl Tour {
    pub fn new(problem: &Problem, technician: TechId, stops: impl IntoIterator<Item = TaskId>) -> Self {
        let stops = stops.into_iter().collect();
        let mut tour = Self { technician, stops, legs: Vec::new(), totals: Totals::default(), is_feasible: true };
        tour.retime(problem);
        tour
    }

    /// An empty tour for every technician.
    pub fn all_empty(problem: &Problem) -> Vec<Self> {
        problem.day.tech_ids().map(|technician| Self::new(problem, technician, [])).collect()
    }

    pub fn stops(&self) -> &[TaskId] {
        &self.stops
    }

    /// Those of the whole route, fixed stops included. Meaningless unless the tour is feasible.
    pub fn totals(&self) -> Totals {
        self.totals
    }

    /// Whether its times and its length keep the rules. Who may do what is for [`Problem::is_able`] to say.
    pub fn is_feasible(&self) -> bool {
        self.is_feasible
    }

    /// Checks the times and the length of the tour with `task` put before stop `index`.
    #[inline]
    pub fn fit(&self, problem: &Problem, task: TaskId, index: usize) -> Option<Fit> {
        let (crew, job, leg) = (&problem.crews[self.technician], &problem.jobs[task], &self.legs[index]);
        if self.stops.len() >= crew.room || job.visit.end_from(leg.ready.earliest()) > leg.due.rested {
            return None;
        }
        let (there, onward) = (problem.leg(leg.from, job.site), problem.leg(job.site, leg.to));
        let done = leg.ready.drive(there, crew.route_start.pause).serve(&job.visit);
        let due = leg.due.before_drive(onward, crew.route_start.pause);
        let end = if done.owing <= due.owing { done.earliest() } else { done.rested };
        // An unused technician stays put, and does not drive the leg from start to end.
        let saved = if self.totals.served == 0 { Seconds::ZERO } else { leg.time };
        done.meets(due).then(|| Fit { extra_travel: there + onward - saved, start: end - job.visit.duration })
    }

    /// Every index where `task` fits.
    pub fn fits(&self, problem: &Problem, task: TaskId) -> impl Iterator<Item = (usize, Fit)> {
        (0..self.legs.len()).filter_map(move |index| Some((index, self.fit(problem, task, index)?)))
    }

    /// The return time with `task` put where it fits. Takes time in proportion to the stops after it.
    pub fn back_with(&self, problem: &Problem, task: TaskId, index: usize) -> Clock {
        let crew = &problem.crews[self.technician];
        let (mut site, mut ready) = (self.legs[index].from, self.legs[index].ready);
        for job in std::iter::once(&task).chain(&self.stops[index..]).map(|&stop| &problem.jobs[stop]) {
            ready = ready.drive(problem.leg(site, job.site), crew.route_start.pause).serve(&job.visit);
            site = job.site;
        }
        ready.drive(problem.leg(site, crew.end), crew.route_start.pause).back(crew.route_start.pause)
    }

    pub fn insert(&mut self, problem: &Problem, task: TaskId, index: usize) {
        self.stops.insert(index, task);
        self.retime(problem);
    }

    /// Where travel breaks the triangle inequality, this can leave the tour infeasible.
    pub fn remove(&mut self, problem: &Problem, index: usize) -> TaskId {
        let task = self.stops.remove(index);
        self.retime(problem);
        task
    }

    /// Replaces the stops, keeping the memory.
    pub fn set(&mut self, problem: &Problem, stops: &[TaskId]) {
        stops.clone_into(&mut self.stops);
        self.retime(problem);
    }

    fn retime(&mut self, problem: &Problem) {
        let crew = &problem.crews[self.technician];
        let pause = crew.route_start.pause;
        let (mut from, mut ready, mut due) = (crew.route_start.site, crew.ready(), crew.due());
        let (mut totals, mut travel) = (crew.idle, i64::from(crew.past_travel().0));
        self.legs.clear();
        for job in self.stops.iter().map(|&task| Some(&problem.jobs[task])).chain([None]) {
            let to = job.map_or(crew.end, |job| Some(job.site));
            let time = problem.leg(from, to);
            self.legs.push(Leg { from, to, time, ready, due });
            travel += i64::from(time.0);
            ready = ready.drive(time, pause);
            if let Some(job) = job {
                totals.serve(job);
                (from, ready) = (job.site, ready.serve(&job.visit));
            }
        }
        self.is_feasible = self.stops.is_empty() || (ready.meets(due) && self.stops.len() <= crew.room);
        let free = (crew.shift.end - ready.back(pause)).0.into();
        self.totals = if self.stops.is_empty() { crew.idle } else { totals.closed(travel, free) };
        for (index, &task) in self.stops.iter().enumerate().rev() {
            due = due.before_drive(self.legs[index + 1].time, pause).before_serve(&problem.jobs[task].visit);
            self.legs[index].due = due;
        }
    }
}

impl Problem {
    /// The plan in which each technician's fixed stops are followed by these.
    pub fn plan_of<'a>(&self, stops: impl IntoIterator<Item = &'a [TaskId]>) -> Plan {
        Plan { routes: self.crews.iter().zip(stops).map(|(crew, stops)| [&crew.fixed, stops].concat()).collect() }
    }

    /// The most of `plan` that keeps the rules, as a start for a method: a route that keeps them stays whole, and
    /// any other is built again in its order from the stops that still fit, the pinned ones first.
    pub fn tours_of(&self, plan: &Plan) -> Vec<Tour> {
        let mut seen = vec![false; self.jobs.len()];
        let mend = |technician: TechId| {
            let mut stops = plan.routes[technician].clone();
            stops.retain(|&task| self.is_able(task, technician) && !std::mem::replace(&mut seen[task], true));
            let mut tour = Tour::new(self, technician, stops.iter().copied());
            if !tour.is_feasible() {
                tour.set(self, &[]);
                let mut kept = vec![false; stops.len()];
                for required in [true, false] {
                    for (at, &task) in
                        stops.iter().enumerate().filter(|&(_, &task)| self.jobs[task].is_required == required)
                    {
                        let index = kept[..at].iter().filter(|&&kept| kept).count();
                        if tour.fit(self, task, index).is_some() {
                            tour.insert(self, task, index);
                            kept[at] = true;
                        }
                    }
                }
            }
            tour
        };
        self.day.tech_ids().map(mend).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routes::{ViolationKind, testing::*};

    #[test]
    fn the_fast_check_agrees_with_timing_the_route_again() {
        let (mut fitted, mut refused) = (0, 0);
        for seed in 0..400 {
            let problem = problem(tiny_day(seed, 4));
            for technician in problem.day.tech_ids() {
                let tasks: Vec<_> = problem.day.task_ids().filter(|&task| problem.is_able(task, technician)).collect();
                for route in every_route(&tasks).into_iter().filter(|route| !route.is_empty()) {
                    let table = problem.time(technician, &route);
                    let whole = Tour::new(&problem, technician, route.iter().copied());
                    assert_eq!(whole.is_feasible(), table.violations.is_empty(), "seed {seed}: {table:?}");
                    for index in 0..route.len() {
                        let mut tour = whole.clone();
                        let task = tour.remove(&problem, index);
                        let fit = tour.fit(&problem, task, index);
                        assert_eq!(fit.is_some(), table.violations.is_empty(), "seed {seed}: {table:?}");
                        let Some(fit) = fit else {
                            refused +=
                                usize::from(matches!(table.violations[0].fault, ViolationKind::LateBreak { .. }));
                            continue;
                        };
                        assert_eq!(whole.totals(), table.totals, "seed {seed}");
                        assert_eq!(
                            tour.totals().travel + i64::from(fit.extra_travel.0),
                            table.totals.travel,
                            "seed {seed}"
                        );
                        assert_eq!(tour.back_with(&problem, task, index), table.back(), "seed {seed}");
                        assert!(fit.start <= table.stops[index].start, "seed {seed}");
                        fitted += 1;
                    }
                }
            }
        }
        assert!(fitted > 1000 && refused > 20, "{fitted} fitted, {refused} refused for a break");
    }
}
