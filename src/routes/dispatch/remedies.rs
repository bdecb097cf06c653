//! The smallest changes that would fit an unassigned task.

use super::{Advisor, Suggestion, obstacle::size_of_miss, relaxation::Relaxation, suggestion::Steps};
use crate::{
    routes::{Problem, ShiftId, TaskId},
    time::Seconds,
};

/// No remedy asks for more minutes than this.
const MOST_MINUTES: i32 = 240;
/// No remedy drops more neighbouring tasks than this.
const MOST_DROPPED: usize = 3;
/// How many candidates of one kind are tried out before the kind is given up.
const MOST_TRIES: usize = 4;

/// In a long plan, time is given only to so many of the earliest shifts.
const MOST_EASED: usize = 200;

/// A kind of relaxation, as made to one technician by some amount.
type Easing<'a> = &'a dyn Fn(ShiftId, Seconds) -> Relaxation;

impl Advisor<'_> {
    /// The least change of each kind, the mildest first: moving another task, giving time, easing another rule, and
    /// dropping other work. There are none for a task that fits as it is.
    pub fn remedies(&self, task: TaskId) -> Vec<Suggestion> {
        let problem = self.problem;
        let keeps_pin = |steps: &Steps| problem.is_able(task, steps.slot.shift);
        if !problem.jobs[task].is_free || self.plain_slots(task).iter().any(|(_, steps)| keeps_pin(steps)) {
            return Vec::new();
        }
        let mut moves = self.opened_slots(task);
        moves.retain(|(_, steps)| keeps_pin(steps));
        let mut remedies = self.cheapest(task, moves, 2);
        remedies.extend(self.by_giving_time(task));
        remedies.extend(self.by_another_day(task));
        remedies.extend(self.by_easing_gaps(task));
        remedies.extend(self.by_easing_rules(task));
        remedies.extend(self.by_dropping(task));
        remedies.extend(self.by_waiving_a_skill(task));
        remedies
    }

    /// The last resort, for a task that nobody is qualified for. Whoever then is may still need room made for it.
    fn by_waiving_a_skill(&self, task: TaskId) -> Vec<Suggestion> {
        let has_anyone = |problem: &Problem| problem.qualified(task).next().is_some();
        let waiving = |at: usize| {
            let waiver = Relaxation::WaiveSkill(task, at);
            let eased = Some(self.problem.changed(|day| waiver.apply(day))).filter(has_anyone)?;
            let mut ways = self.slots_after(task, &[waiver]);
            ways.truncate(1);
            ways.extend(Advisor::new(&eased, self.plan).remedies(task).into_iter().map(|remedy| remedy.steps));
            let waived = ways.into_iter().filter_map(|mut steps| {
                steps.relaxations.insert(0, waiver);
                self.verify(task, steps)
            });
            Some(waived.take(2).collect::<Vec<_>>())
        };
        let skills = if has_anyone(self.problem) { 0 } else { self.problem.day.tasks[task].skills.len() };
        (0..skills).filter_map(waiving).find(|remedies| !remedies.is_empty()).unwrap_or_default()
    }

    fn by_giving_time(&self, task: TaskId) -> Vec<Suggestion> {
        let time =
            |remedy: &Suggestion| -> Seconds { remedy.steps.relaxations.iter().filter_map(|one| one.time()).sum() };
        let windows = || 0..self.problem.day.tasks[task].windows.len();
        let later = windows()
            .filter_map(|window| self.least_time(task, None, &|_, by| Relaxation::CloseLater { task, window, by }));
        let earlier = windows()
            .filter_map(|window| self.least_time(task, None, &|_, by| Relaxation::OpenEarlier { task, window, by }));
        let mut remedies: Vec<_> = [later.min_by_key(time), earlier.min_by_key(time)].into_iter().flatten().collect();

        let mut able: Vec<_> = self.problem.able(task).collect();
        able.truncate(MOST_EASED);
        let easings: [Easing<'_>; 4] =
            [&Relaxation::StayLonger, &Relaxation::StartEarlier, &Relaxation::BreakLater, &Relaxation::BreakEarlier];
        remedies.extend(easings.into_iter().filter_map(|easing| self.least_time(task, Some(&able), easing)));

        let least = remedies.iter().map(time).min();
        remedies.extend(self.by_mending(task).filter(|remedy| least.is_none_or(|least| time(remedy) < least)));
        remedies.sort_by_key(time);
        remedies
    }

    /// The fewest whole minutes of `easing` that open a slot. It is made to all of `shifts` at once while
    /// searching, and then to the one who takes the task; with `None` it concerns the task, and is made once.
    fn least_time(&self, task: TaskId, shifts: Option<&[ShiftId]>, easing: Easing<'_>) -> Option<Suggestion> {
        let slots_with = |minutes: i32| {
            let eased = shifts
                .unwrap_or(&[ShiftId::new(0)])
                .iter()
                .map(|&by| easing(by, Seconds::from_minutes(minutes)))
                .collect::<Vec<_>>();
            self.slots_after(task, &eased)
        };
        let (mut too_few, mut enough) = (0, MOST_MINUTES);
        let mut slots = Some(slots_with(enough)).filter(|slots| !slots.is_empty())?;
        while enough - too_few > 1 {
            let middle = too_few.midpoint(enough);
            match slots_with(middle) {
                none if none.is_empty() => too_few = middle,
                found => (enough, slots) = (middle, found),
            }
        }
        self.first_that_holds(task, slots, |shift| easing(shift, Seconds::from_minutes(enough)))
    }

    /// The slots that keep the task's pin once `relaxations` are made, the cheapest first.
    fn slots_after(&self, task: TaskId, relaxations: &[Relaxation]) -> Vec<Steps> {
        let eased: Problem = self.problem.changed(|day| relaxations.iter().for_each(|one| one.apply(day)));
        let mut openings = eased.openings(self.plan, task);
        openings.retain(|opening| eased.is_able(task, opening.slot.shift));
        openings.sort_by_key(|opening| opening.extra_travel);
        openings.into_iter().map(|opening| Steps::placing(opening.slot)).collect()
    }

    fn first_that_holds(
        &self,
        task: TaskId,
        slots: Vec<Steps>,
        relaxation: impl Fn(ShiftId) -> Relaxation,
    ) -> Option<Suggestion> {
        let relaxing = |steps: Steps| Steps { relaxations: vec![relaxation(steps.slot.shift)], ..steps };
        slots.into_iter().take(MOST_TRIES).find_map(|steps| self.verify(task, relaxing(steps)))
    }

    /// Puts the task where it is least late, and gives time to everything that it makes late.
    fn by_mending(&self, task: TaskId) -> Option<Suggestion> {
        let problem = self.problem;
        let mut candidates = Vec::new();
        for route in self.able_routes(task) {
            let before = problem.schedule(route.shift, &self.plan.routes[route.shift]).violations;
            for (slot, stops) in self.insertions(route, task) {
                let mut violations = problem.schedule(route.shift, &stops).violations;
                violations.retain(|violation| !violation.is_among(&before));
                let size = size_of_miss(&violations);
                let relaxations: Option<Vec<_>> =
                    violations.iter().map(|violation| Relaxation::mending(problem, violation)).collect();
                if let Some(relaxations) =
                    relaxations.filter(|all| (1..=3).contains(&all.len()) && size <= i64::from(MOST_MINUTES) * 60)
                {
                    candidates.push((size, Steps { relaxations, ..Steps::placing(slot) }));
                }
            }
        }
        candidates.sort_by_key(|(size, _)| *size);
        candidates.into_iter().take(MOST_TRIES).find_map(|(_, steps)| self.verify(task, steps))
    }

    /// Lets the task be done on the nearest day after its last, or else before its first.
    fn by_another_day(&self, task: TaskId) -> Option<Suggestion> {
        let (day, days) = (&self.problem.day, self.problem.jobs[task].days);
        let (first, last) = (days.days().next()?, days.days().next_back()?);
        let near = (last + 1..day.day_count()).take(MOST_TRIES).chain((0..first).rev().take(MOST_TRIES));
        near.filter_map(|number| day.date(number)).find_map(|date| {
            let relaxation = Relaxation::AllowDate(task, date);
            self.first_that_holds(task, self.slots_after(task, &[relaxation]), |_| relaxation)
        })
    }

    fn by_easing_gaps(&self, task: TaskId) -> Vec<Suggestion> {
        let links = &self.problem.day.tasks[task].links;
        let longer = links.max_gap.and_then(|_| self.least_time(task, None, &|_, by| Relaxation::LongerGap(task, by)));
        let shorter =
            (links.min_gap.0 > 0).then(|| self.least_time(task, None, &|_, by| Relaxation::ShorterGap(task, by)));
        longer.into_iter().chain(shorter.flatten()).collect()
    }

    fn by_easing_rules(&self, id: TaskId) -> Vec<Suggestion> {
        let (day, task) = (&self.problem.day, &self.problem.day.tasks[id]);
        let for_each = |concerns: &dyn Fn(ShiftId) -> bool, relaxation: &dyn Fn(ShiftId) -> Relaxation| {
            let all: Vec<_> = day
                .shift_ids()
                .filter(|&by| self.problem.jobs[id].days.has(day.day_of(by)) && concerns(by))
                .map(relaxation)
                .collect();
            if all.is_empty() { None } else { self.first_that_holds(id, self.slots_after(id, &all), relaxation) }
        };
        let once = |relaxation| self.first_that_holds(id, self.slots_after(id, &[relaxation]), |_| relaxation);
        let remedies = [
            self.problem.jobs[id].is_pinned.then(|| once(Relaxation::Unpin(id))).flatten(),
            self.by_raising_a_limit(id),
            for_each(&|by| day.worker(by).locked.is_some(), &Relaxation::Unlock),
            for_each(&|_| task.allowed.is_some(), &|by| Relaxation::Allow(id, by)),
        ];
        remedies.into_iter().flatten().collect()
    }

    /// Raises the limit that alone keeps the task out of a route, by as little as can be.
    fn by_raising_a_limit(&self, task: TaskId) -> Option<Suggestion> {
        let (problem, mut ways) = (self.problem, Vec::new());
        for route in self.qualified_routes(task).filter(|route| problem.day.worker(route.shift).locked.is_none()) {
            ways.extend(
                route.least_excess(problem, task).map(|(limit, by)| (limit, limit.step(by, "").0, route.shift)),
            );
        }
        ways.sort_unstable();
        let &(limit, by, _) = ways.first()?;
        let raise = |shift| Relaxation::Raise(shift, limit, by);
        let all: Vec<_> = ways.iter().filter(|way| way.0 == limit).map(|&(.., shift)| raise(shift)).collect();
        self.first_that_holds(task, self.slots_after(task, &all), raise)
    }

    /// Drops the run of unpinned tasks that loses the fewest required ones, and then the least priority.
    fn by_dropping(&self, task: TaskId) -> Option<Suggestion> {
        let problem = self.problem;
        let mut candidates = Vec::new();
        for whole in self.able_routes(task) {
            let (stops, mut route) = (whole.stops().collect::<Vec<_>>(), whole.clone());
            let runs = (1..=MOST_DROPPED).flat_map(|length| stops.windows(length).enumerate());
            for (at, run) in runs.filter(|(_, run)| {
                run.iter().all(|&stop| !problem.jobs[stop].is_pinned && problem.links.dependants(stop).len() == 1)
            }) {
                route.set(problem, &[&stops[..at], &stops[at + run.len()..]].concat());
                if let Some((index, fit)) = route.fits(problem, task).min_by_key(|(_, fit)| fit.extra_travel) {
                    let jobs = || run.iter().map(|&stop| &problem.jobs[stop]);
                    let lost =
                        (jobs().filter(|job| job.is_required).count(), jobs().map(|job| job.merit.exact).sum::<i128>());
                    let dropping = Steps { dropped: run.to_vec(), ..Steps::placing(self.slot(&route, index)) };
                    candidates.push(((lost, run.len(), fit.extra_travel), dropping));
                }
            }
        }
        candidates.sort_by_key(|(order, _)| *order);
        candidates.into_iter().take(MOST_TRIES).find_map(|(_, steps)| self.verify(task, steps))
    }
}
