//! The one pass over the tasks that `stt`, `nt` and `xc` make, and that the genetic algorithms decode with.

use crate::{
    routes::{Problem, TaskId, TechId, tour::Tour},
    time::{Clock, Seconds},
    travel::Site,
};

/// Which of the technicians who can fit a task gets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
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
    start: &'a [Tour],
    pub tours: Vec<Tour>,
    is_in_start: Vec<bool>,
    last_sites: Vec<Site>,
    /// For each technician, the priority of the untried tasks that they are able to do.
    promise: Vec<i64>,
}

impl<'a> Builder<'a> {
    /// Every pass begins from `start`.
    pub fn new(problem: &'a Problem, start: &'a [Tour]) -> Self {
        let mut is_in_start = vec![false; problem.jobs.len()];
        start.iter().flat_map(Tour::stops).for_each(|&task| is_in_start[task] = true);
        Self {
            problem,
            start,
            tours: start.to_vec(),
            is_in_start,
            last_sites: Vec::new(),
            promise: vec![0; start.len()],
        }
    }

    pub fn reset(&mut self) {
        self.tours.iter_mut().zip(self.start).for_each(|(tour, start)| tour.set(self.problem, start.stops()));
    }

    pub fn is_in_start(&self, task: TaskId) -> bool {
        self.is_in_start[task]
    }

    pub fn build(&mut self, order: &[TaskId], rule: Rule, should_stop: impl Fn() -> bool) {
        let problem = self.problem;
        self.reset();
        let last_site = |tour: &Tour| {
            tour.stops().last().map_or(problem.crews[tour.technician].route_start.site, |&task| problem.jobs[task].site)
        };
        self.last_sites.clear();
        self.last_sites.extend(self.start.iter().map(last_site));
        self.promise.fill(0);
        let weighs_skill = rule == Rule::NearestLeastSkilled;
        if weighs_skill {
            for &task in order {
                self.count_promise(task, 1);
            }
        }
        for (done, &task) in order.iter().enumerate() {
            if done % 32 == 31 && should_stop() {
                break;
            }
            if weighs_skill {
                self.count_promise(task, -1);
            }
            if let Some((technician, index)) = self.choose(task, rule) {
                self.tours[technician].insert(problem, task, index);
                self.last_sites[technician] = problem.jobs[task].site;
            }
        }
    }

    fn count_promise(&mut self, task: TaskId, sign: i64) {
        let weight = sign * i64::from(self.problem.jobs[task].weight);
        self.problem.able(task).for_each(|technician| self.promise[technician] += weight);
    }

    fn choose(&self, task: TaskId, rule: Rule) -> Option<(TechId, usize)> {
        let problem = self.problem;
        let offers = problem.able(task).filter(|_| !self.is_in_start[task]).filter_map(|technician| {
            let Position { back, extra_travel, index } = self.position(task, technician)?;
            let key = match rule {
                Rule::ShortestTravel => {
                    let travel = self.tours[technician].totals().travel + i64::from(extra_travel.0);
                    (travel, i64::from((back - problem.crews[technician].shift.end).0))
                }
                Rule::Nearest | Rule::NearestLeastSkilled => (
                    problem.leg(self.last_sites[technician], problem.jobs[task].site).0.into(),
                    self.promise[technician],
                ),
            };
            Some((key, technician, index))
        });
        offers.min().map(|(_, technician, index)| (technician, index))
    }

    pub fn position(&self, task: TaskId, technician: TechId) -> Option<Position> {
        let tour = &self.tours[technician];
        let positions = tour.fits(self.problem, task).map(|(index, fit)| Position {
            back: tour.back_with(self.problem, task, index),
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

    fn built(problem: &Problem, rule: Rule) -> crate::routes::Plan {
        let start = Tour::all_empty(problem);
        let mut builder = Builder::new(problem, &start);
        builder.build(&problem.free_tasks().collect::<Vec<_>>(), rule, || false);
        problem.plan_of(builder.tours.iter().map(Tour::stops))
    }

    #[test]
    fn shortest_travel_compares_whole_routes_and_nearest_only_the_last_task() {
        // With T2, A would drive 60 minutes and B only 40; but A is 10 minutes from it, and B 20.
        let tasks = [("T1", 30.0), ("T2", 20.0)].map(|(id, x)| Task { place: at(x, 0.0), ..job(id, 10) });
        let problem = problem(day([worker("A"), worker("B")], tasks));
        assert_eq!(built(&problem, Rule::ShortestTravel), plan(&[&[0], &[1]]));
        assert_eq!(built(&problem, Rule::Nearest), plan(&[&[1, 0], &[]]));
    }

    #[test]
    fn the_skill_tie_break_saves_the_specialist_for_later() {
        let specialist = Technician { skills: vec![skill("gas", 1)], ..worker("A") };
        let tasks = [job("T1", 400), Task { skills: vec![skill("gas", 1)], ..job("T2", 400) }];
        let problem = problem(day([specialist, worker("B")], tasks));
        assert_eq!(built(&problem, Rule::Nearest), plan(&[&[0], &[]]));
        assert_eq!(built(&problem, Rule::NearestLeastSkilled), plan(&[&[1], &[0]]));
    }
}
