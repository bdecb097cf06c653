//! The one pass over the tasks that `stt`, `nt` and `xc` make, and that the genetic algorithms decode with.

use crate::{
    routes::{Problem, Route, ShiftId, TaskId},
    time::{Clock, Seconds},
    travel::Site,
};

/// Which of the technicians who can fit a task gets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Selection {
    /// The one whose route then has the least travel; of equals, the one with most time left.
    ShortestTravel,
    /// The one whose last assigned task is nearest.
    Nearest,
    /// As `Nearest`; of equals, the one who could do the least priority among the tasks still to be tried.
    NearestLeastSkilled,
}

/// The place in a route that leaves its technician most free time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    back: Clock,
    extra_travel: Seconds,
    pub index: usize,
}

pub(super) struct Builder<'a> {
    problem: &'a Problem,
    start: &'a [Route],
    pub routes: Vec<Route>,
    is_in_start: Vec<bool>,
    last_sites: Vec<Site>,
    past_travel: Vec<i64>,
    /// For each technician, the priority of the untried tasks that they are able to do.
    untried: Vec<i64>,
}

impl<'a> Builder<'a> {
    /// Every pass begins from `start`.
    pub fn new(problem: &'a Problem, start: &'a [Route]) -> Self {
        let is_in_start = problem.served_by(start);
        Self {
            problem,
            start,
            routes: start.to_vec(),
            is_in_start,
            last_sites: Vec::new(),
            past_travel: problem.shifts.iter().map(|shift| shift.begun().travel).collect(),
            untried: vec![0; start.len()],
        }
    }

    pub fn reset(&mut self) {
        self.routes.iter_mut().zip(self.start).for_each(|(route, start)| route.copy_from(start));
    }

    pub fn is_in_start(&self, task: TaskId) -> bool {
        self.is_in_start[task]
    }

    pub fn build(&mut self, order: &[TaskId], selection: Selection, should_stop: impl Fn() -> bool) {
        let problem = self.problem;
        self.reset();
        let last_site = |route: &Route| {
            route.stops().next_back().map_or(problem.shifts[route.shift].start.site, |task| problem.jobs[task].site)
        };
        self.last_sites.clear();
        self.last_sites.extend(self.start.iter().map(last_site));
        self.untried.fill(0);
        let weighs_skill = selection == Selection::NearestLeastSkilled;
        if weighs_skill {
            for &task in order {
                self.count_untried(task, 1);
            }
        }
        for (done, &task) in order.iter().enumerate() {
            if done % 32 == 31 && should_stop() {
                break;
            }
            if weighs_skill {
                self.count_untried(task, -1);
            }
            if let Some((shift_id, index)) = self.choose(task, selection) {
                self.routes[shift_id].insert(problem, task, index);
                self.last_sites[shift_id] = problem.jobs[task].site;
            }
        }
    }

    fn count_untried(&mut self, task: TaskId, sign: i64) {
        let weight = sign * i64::from(self.problem.jobs[task].weight);
        self.problem.able(task).for_each(|shift_id| self.untried[shift_id] += weight);
    }

    fn choose(&self, task: TaskId, selection: Selection) -> Option<(ShiftId, usize)> {
        let problem = self.problem;
        let offers = problem.able(task).filter(|_| !self.is_in_start[task]).filter_map(|shift_id| {
            let Position { back, extra_travel, index } = self.position(task, shift_id)?;
            let key = match selection {
                Selection::ShortestTravel => {
                    let travel =
                        self.past_travel[shift_id] + self.routes[shift_id].travel() + i64::from(extra_travel.0);
                    (travel, i64::from((back - problem.shifts[shift_id].hours.end).0))
                }
                Selection::Nearest | Selection::NearestLeastSkilled => {
                    (problem.leg(self.last_sites[shift_id], problem.jobs[task].site).0.into(), self.untried[shift_id])
                }
            };
            Some((key, shift_id, index))
        });
        offers.min().map(|(_, shift_id, index)| (shift_id, index))
    }

    pub fn position(&self, task: TaskId, shift_id: ShiftId) -> Option<Position> {
        let route = &self.routes[shift_id];
        let positions = route.fits(self.problem, task).map(|(index, fit)| Position {
            back: route.back_with(self.problem, task, index),
            extra_travel: fit.extra_travel,
            index,
        });
        positions.min()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routes::{Task, Technician, testing::*};

    fn built(problem: &Problem, selection: Selection) -> crate::routes::Plan {
        let start = Route::all_empty(problem);
        let mut builder = Builder::new(problem, &start);
        builder.build(&problem.free_tasks().collect::<Vec<_>>(), selection, || false);
        problem.plan_of(&builder.routes)
    }

    #[test]
    fn shortest_travel_compares_whole_routes_and_nearest_only_the_last_task() {
        // With T2, A would drive 60 minutes and B only 40; but A is 10 minutes from it, and B 20.
        let tasks = [("T1", 30.0), ("T2", 20.0)].map(|(id, x)| Task { place: at(x, 0.0), ..job(id, 10) });
        let problem = problem(day([worker("A"), worker("B")], tasks));
        assert_eq!(built(&problem, Selection::ShortestTravel), plan(&[&[0], &[1]]));
        assert_eq!(built(&problem, Selection::Nearest), plan(&[&[1, 0], &[]]));
    }

    #[test]
    fn the_skill_tie_break_saves_the_specialist_for_later() {
        let specialist = Technician { skills: vec![skill("gas", 1)], ..worker("A") };
        let tasks = [job("T1", 400), Task { skills: vec![skill("gas", 1)], ..job("T2", 400) }];
        let problem = problem(day([specialist, worker("B")], tasks));
        assert_eq!(built(&problem, Selection::Nearest), plan(&[&[0], &[]]));
        assert_eq!(built(&problem, Selection::NearestLeastSkilled), plan(&[&[1], &[0]]));
    }
}
