//! A day in the form that the rules read.

use std::sync::Arc;

use super::{
    addresses::Addresses,
    cost::{CostModel, Rank},
    day::{Day, End, ShiftId, TaskId, Technician},
    job::Job,
    plan::Plan,
    quantity::Quantities,
    rules::{BREAK, LIMITS, Qualifications, Rule},
    shift::Shift,
    totals::Totals,
};
use crate::{
    time::Seconds,
    travel::{Effort, Request, Site, Sources, Spot, Travel},
};

/// An immutable day with its travel times. Task `i` is at site `i`; the bases follow.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub day: Arc<Day>,
    pub travel: Arc<Travel>,
    pub addresses: Arc<Addresses>,
    pub jobs: Vec<Job>,
    pub shifts: Vec<Shift>,
    /// That of the day's goal.
    pub costs: CostModel,
    qualified: Qualifications,
    /// The least positive weight, which the published objective divides by.
    pub least_weight: u32,
    /// The sum of the shifts' lengths in seconds, at least 1.
    pub shift_seconds: i64,
}

impl Problem {
    pub fn new(day: Arc<Day>, sources: &Sources, effort: Effort<'_>) -> Result<Self, String> {
        day.validate()?;
        let tasks = day.tasks.iter().map(|task| Spot { place: &task.place, id: &task.id });
        let bases = day.technicians.iter().flat_map(|Technician { id, base, end, .. }| {
            let end = if let End::At(place) = end { Some(place) } else { None };
            [Some(base), end].into_iter().flatten().map(move |place| Spot { place, id })
        });
        let addresses = Arc::new(Addresses::of(&day, sources));
        if let Some(refusal) = sources.is_strict().then(|| addresses.refusal(&day)).flatten() {
            return Err(refusal);
        }
        let request = Request {
            spots: tasks.chain(bases).collect(),
            settings: &day.settings.travel,
            matrix: day.matrix.as_ref(),
            awaits_places: addresses.lookup.is_pending,
        };
        let travel = Arc::new(sources.travel(&request, effort)?);
        Ok(Self::with_travel(day, travel, addresses))
    }

    /// This problem after a change to its day that keeps every row and place, and keeps every value in range.
    pub fn changed(&self, change: impl FnOnce(&mut Day)) -> Self {
        let mut day = Day::clone(&self.day);
        change(&mut day);
        Self::with_travel(Arc::new(day), self.travel.clone(), self.addresses.clone())
    }

    /// The same day with no limits but that on tasks.
    pub fn without_limits(&self) -> Self {
        self.changed(|day| {
            day.settings.quantities = Quantities::default();
            day.technicians.iter_mut().for_each(|technician| technician.quantities = Quantities::default());
        })
    }

    fn with_travel(day: Arc<Day>, travel: Arc<Travel>, addresses: Arc<Addresses>) -> Self {
        let (qualified, fixed) = (Qualifications::new(&day), Plan::blank(&day));
        let slots = fixed.slots(day.tasks.len());
        let most = day.tasks.iter().map(|task| task.priority).max().unwrap_or(0);
        let job = |task| Job::new(&day, &qualified, task, most, slots[task].is_some());
        let jobs: Vec<_> = day.task_ids().map(job).collect();
        let mut sites = (jobs.len()..).map(Site::new);
        let shift = |(id, fixed)| {
            let base = sites.next().unwrap_or_default();
            let end = match day.worker(id).end {
                End::Base => Some(base),
                End::At(_) => sites.next(),
                End::Open => None,
            };
            Shift::new((&day, &jobs, &travel.times), id, (base, end), fixed)
        };
        let shifts: Vec<_> = day.shift_ids().zip(fixed.routes).map(shift).collect();
        let least_weight = jobs.iter().map(|job| job.weight).filter(|&weight| weight > 0).min().unwrap_or(1);
        let shift_seconds = shifts.iter().map(|shift| i64::from(shift.hours.length().0)).sum::<i64>().max(1);
        let costs = CostModel::of(day.settings.goal);
        let mut problem = Self { day, travel, addresses, jobs, shifts, costs, qualified, least_weight, shift_seconds };
        for id in problem.shift_ids() {
            problem.shifts[id].idle = problem.schedule(id, &problem.shifts[id].fixed).totals;
        }
        problem
    }

    pub fn shift_ids(&self) -> impl DoubleEndedIterator<Item = ShiftId> + ExactSizeIterator + Clone + use<> {
        ShiftId::all(self.shifts.len())
    }

    /// The optional rules that bind a shift which can still change.
    pub fn rules(&self) -> Vec<Rule> {
        let open = || self.shift_ids().filter(|&id| self.shifts[id].room > 0);
        let limits = LIMITS.iter().filter(|limit| open().any(|id| limit.most(&self.day, id).is_some()));
        let has_break = open().any(|id| self.shifts[id].owed_break.is_owed());
        limits.map(|limit| limit.rule()).chain(has_break.then_some(BREAK)).collect()
    }

    /// Whether the shift's technician has the task's skills and is allowed to do it.
    #[inline]
    pub fn is_qualified(&self, task: TaskId, shift: ShiftId) -> bool {
        self.qualified.has(task, shift)
    }

    /// Whether a method may put the task in the shift, time and limits aside.
    #[inline]
    pub fn is_able(&self, task: TaskId, shift: ShiftId) -> bool {
        let job = &self.jobs[task];
        job.is_free
            && self.is_qualified(task, shift)
            && job.pinned_to.is_none_or(|pinned| pinned == self.shifts[shift].technician)
            && self.shifts[shift].room > 0
    }

    pub fn able(&self, task: TaskId) -> impl Iterator<Item = ShiftId> {
        self.shift_ids().filter(move |&shift| self.is_able(task, shift))
    }

    /// The tasks that a method may place.
    pub fn free_tasks(&self) -> impl Iterator<Item = TaskId> {
        self.day.task_ids().filter(|&task| self.jobs[task].is_free)
    }

    /// The time of a leg. The leg to nowhere, which ends an open route, takes none.
    #[inline]
    pub fn leg(&self, from: Site, to: impl Into<Option<Site>>) -> Seconds {
        to.into().map_or(Seconds::ZERO, |to| self.travel.times.between(from, to))
    }

    /// The objective of Damm, Resende and Ronconi: priority in units of the least, plus the share of time left free.
    pub fn objective(&self, totals: &Totals) -> f64 {
        totals.priority as f64 / f64::from(self.least_weight) + totals.free as f64 / self.shift_seconds as f64
    }

    #[inline]
    pub fn rank(&self, totals: &Totals) -> Rank {
        self.costs.rank(totals)
    }
}
