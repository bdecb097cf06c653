//! A day in the form that the rules read.

use std::{cell::LazyCell, collections::BTreeSet, sync::Arc};

use super::{
    addresses::Addresses,
    cost::{CostModel, Rank},
    dates::DaySet,
    day::{Day, End, PriorityRule, ShiftId, TaskId, Technician},
    job::Job,
    links::Links,
    plan::Plan,
    roads::Roads,
    rules::{
        BREAK, DURATION_LIMIT, LATE, LATER_BREAKS, MAX_TASKS, OVERTIME, PACE, PREFERRED, Pace, Qualifications,
        REQUIRED, Rule, SETUP, SPEED, STRICT, ShiftLimit, TRAFFIC, Usage, merits, place_numbers, summed_limits,
    },
    shift::{Needs, Shift},
    totals::Totals,
};
use crate::{
    time::{Clock, Seconds},
    travel::{Effort, Request, Site, Sources, Spot, Traffic, Travel},
};

/// An immutable day with its travel times. Task `i` is at site `i`; the bases follow.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub day: Arc<Day>,
    pub travel: Arc<Travel>,
    pub addresses: Arc<Addresses>,
    pub roads: Roads,
    pub jobs: Vec<Job>,
    pub shifts: Vec<Shift>,
    pub links: Links,
    /// That of the day's goal.
    pub costs: CostModel,
    /// [`Day::load_names`].
    pub load_names: Vec<String>,
    pub qualified: Qualifications,
    /// Whether some task may miss its window.
    pub has_soft_windows: bool,
    /// The start of the first shift.
    pub first_start: Clock,
    /// The least positive weight, which the published objective divides by.
    pub least_weight: u32,
    /// The sum of the shifts' lengths in seconds, at least 1.
    pub shift_seconds: i64,
}

impl Problem {
    pub fn new(day: Arc<Day>, sources: &Sources, effort: Effort<'_>) -> Result<Self, String> {
        day.validate()?;
        let addresses = Arc::new(Addresses::of(&day, sources));
        if let Some(refusal) = sources.is_strict().then(|| addresses.refusal(&day)).flatten() {
            return Err(refusal);
        }
        let request = Request {
            spots: spots(&day).collect(),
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

    fn with_travel(day: Arc<Day>, travel: Arc<Travel>, addresses: Arc<Addresses>) -> Self {
        let (days, links) = (day.task_days(), Links::new(&day));
        let (qualified, fixed, costs) = (Qualifications::new(&day, &days), Plan::blank(&day), CostModel::new(&day));
        let mut jobs = jobs(&day, (&qualified, &days), &fixed, &costs);
        for task in day.task_ids().filter(|&task| links.is_owed(task)) {
            jobs[task].is_required = true;
        }
        let has_setup = jobs.iter().any(|job| job.setup > Seconds::ZERO);
        let places = if has_setup { place_numbers(spots(&day), day.matrix.is_some()) } else { Vec::new() };
        // Traffic is laid out for a day beyond the last shift, which covers overtime.
        let end = day.technicians.iter().map(|technician| technician.shift.end).fold(Clock::MIDNIGHT, Clock::max);
        let traffic = |later| Arc::new(Traffic::new(&day.traffic, day.settings.date, later, end + Seconds::DAY));
        let roads = Roads::new(travel.clone(), (0..day.day_count()).map(traffic).collect(), places);
        let mut sites = (jobs.len()..).map(Site::new);
        let shift = |(id, fixed)| {
            let base = sites.next().unwrap_or_default();
            let end = match day.worker(id).end {
                End::Base => Some(base),
                End::At(_) => sites.next(),
                End::Open => None,
            };
            Shift { rates: costs.shift_rates(&day, id), ..Shift::new((&day, &jobs, &roads), id, (base, end), fixed) }
        };
        let shifts: Vec<_> = day.shift_ids().zip(fixed.routes).map(shift).collect();
        let mut problem = Self {
            least_weight: jobs.iter().map(|job| job.weight).filter(|&weight| weight > 0).min().unwrap_or(1),
            shift_seconds: shifts.iter().map(|shift| i64::from(shift.hours.length().0)).sum::<i64>().max(1),
            first_start: shifts.iter().map(|shift| shift.hours.start).min().unwrap_or_default(),
            has_soft_windows: jobs.iter().any(|job| job.grace > Seconds::ZERO),
            load_names: day.load_names(),
            day,
            travel,
            addresses,
            roads,
            jobs,
            shifts,
            links,
            costs,
            qualified,
        };
        problem.bind_limits();
        problem.settle_needs();
        for id in problem.shift_ids() {
            problem.shifts[id].idle = problem.schedule(id, &problem.shifts[id].fixed).totals;
        }
        problem
    }

    fn bind_limits(&mut self) {
        for limit in summed_limits(self.load_names.len()) {
            let load = limit.load(&self.load_names);
            let by_task = LazyCell::new(|| {
                let usage: Arc<[Usage]> =
                    self.day.task_ids().map(|task| limit.of_stop(&self.day, &self.links, task, load)).collect();
                let all = usage.iter().map(|usage| usage.most()).sum::<i64>();
                (all > 0).then(|| (usage.iter().all(|usage| usage.is_delivery()), usage, all))
            });
            for (id, shift) in self.day.shift_ids().zip(&mut self.shifts) {
                let Some(most) = limit.most(&self.day, id, load) else { continue };
                // A van that could hold the whole day's load is not limited.
                if by_task.as_ref().is_none_or(|&(.., all)| all > most) {
                    let is_sum = by_task.as_ref().is_some_and(|&(is_sum, ..)| is_sum);
                    let by_task = by_task.as_ref().map(|(_, usage, _)| usage.clone());
                    let binding = ShiftLimit { limit, most, by_task, is_sum, past: Usage::default() };
                    let past = binding.of_stops(shift.past.iter().map(|stop| stop.task));
                    shift.limits.push(ShiftLimit { past, ..binding });
                }
            }
        }
    }

    fn settle_needs(&mut self) {
        let any = |holds: fn(&Job) -> bool| self.jobs.iter().any(holds);
        let of_tasks = Needs {
            varied_times: any(|job| job.setup > Seconds::ZERO)
                || self.shifts.iter().any(|shift| Pace { driving: 1.0, ..shift.pace } != Pace::USUAL),
            pricing: any(|job| job.has_preference || job.rates.value > 0.0 || job.rates.day_waited > 0.0),
            timing: any(|job| job.grace > Seconds::ZERO || job.rates.delay > 0.0),
            ..Needs::default()
        };
        let (has_gaps, has_traffic) = (
            any(|job| job.times.has_gaps() || job.windows.len() > 1 && job.grace > Seconds::ZERO),
            self.roads.has_traffic,
        );
        self.shifts.iter_mut().for_each(|shift| shift.settle_needs(of_tasks, has_gaps, has_traffic));
    }

    pub fn shift_ids(&self) -> impl DoubleEndedIterator<Item = ShiftId> + ExactSizeIterator + Clone + use<> {
        ShiftId::all(self.shifts.len())
    }

    /// The optional rules that bear on what can still change.
    pub fn rules(&self) -> Vec<Rule> {
        let open = || self.shifts.iter().filter(|shift| shift.room > 0);
        let any_shift = |holds: fn(&Shift) -> bool| open().any(holds);
        let any_task = |holds: fn(&Job) -> bool| self.jobs.iter().any(|job| job.is_free && holds(job));
        let uses = [
            (BREAK, any_shift(|shift| shift.owed_count() > 0)),
            (LATER_BREAKS, any_shift(|shift| shift.owed_count() > 1)),
            (MAX_TASKS, self.shift_ids().any(|id| self.shifts[id].room > 0 && self.day.worker(id).max_tasks.is_some())),
            (DURATION_LIMIT.rule(), any_shift(|shift| shift.max_duration.is_some())),
            (Rule(OVERTIME.name), any_shift(|shift| shift.deadline > shift.hours.end)),
            (Rule(PACE.name), self.shifts.iter().any(|shift| Pace { driving: 1.0, ..shift.pace } != Pace::USUAL)),
            (Rule(SPEED.name), any_shift(|shift| Pace { work: 1.0, ..shift.pace } != Pace::USUAL)),
            (Rule(LATE.name), any_task(|job| job.grace > Seconds::ZERO)),
            (Rule(SETUP.name), any_task(|job| job.setup > Seconds::ZERO)),
            (PREFERRED, any_task(|job| job.has_preference)),
            (REQUIRED, any_task(|job| job.is_required)),
            (STRICT, self.day.settings.priority_rule == PriorityRule::Strict),
            (TRAFFIC, self.roads.has_traffic),
        ];
        let limits: BTreeSet<_> = open().flat_map(|shift| &shift.limits).map(|binding| binding.limit.rule()).collect();
        uses.into_iter()
            .filter_map(|(rule, is_used)| is_used.then_some(rule))
            .chain(limits)
            .chain(self.links.rules())
            .collect()
    }

    /// Whether the task wishes for nobody, or for the shift's technician.
    #[inline]
    pub fn is_preferred(&self, task: TaskId, shift: ShiftId) -> bool {
        !self.jobs[task].has_preference || self.day.tasks[task].preferred.contains(&self.shifts[shift].technician)
    }

    /// Whether the shift is on one of the task's days, and its technician has the skills and is allowed.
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
            && job.pinned_days.has(self.shifts[shift].day)
            && self.shifts[shift].room > 0
    }

    pub fn able(&self, task: TaskId) -> impl Iterator<Item = ShiftId> {
        self.qualified(task).filter(move |&shift| self.is_able(task, shift))
    }

    pub fn qualified(&self, task: TaskId) -> impl Iterator<Item = ShiftId> {
        self.qualified.of(task)
    }

    /// The tasks that a method may place.
    pub fn free_tasks(&self) -> impl Iterator<Item = TaskId> {
        self.day.task_ids().filter(|&task| self.jobs[task].is_free)
    }

    /// The time of a leg at the usual pace, on empty roads. The leg to nowhere, which ends an open route, takes none.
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

/// The tasks' places, then each shift's base and end place.
fn spots(day: &Day) -> impl Iterator<Item = Spot<'_>> {
    let bases = day.shift_ids().map(|shift| day.worker(shift)).flat_map(|Technician { id, base, end, .. }| {
        let end = if let End::At(place) = end { Some(place) } else { None };
        [Some(base), end].into_iter().flatten().map(move |place| Spot { place, id })
    });
    day.tasks.iter().map(|task| Spot { place: &task.place, id: &task.id }).chain(bases)
}

fn jobs(day: &Day, (qualified, days): (&Qualifications, &[DaySet]), fixed: &Plan, costs: &CostModel) -> Vec<Job> {
    let (slots, merits) = (fixed.slots(day.tasks.len()), merits(day));
    let best_pace = day.shift_ids().map(|shift| Pace::of(day, shift)).max_by(|a, b| a.work.total_cmp(&b.work));
    let weights =
        || merits.iter().zip(&day.tasks).filter(|(_, task)| !task.is_extra_member()).map(|(merit, _)| merit.weight);
    let (least, most) = (weights().min().unwrap_or(0), weights().max().unwrap_or(0));
    let lengths = day.technicians.iter().map(|technician| f64::from(technician.shift.length().0));
    let usual_shift = (lengths.sum::<f64>() / day.technicians.len().max(1) as f64).round();
    let job = |task: TaskId| {
        let mut job =
            Job::new(day, qualified, task, (merits[task], days[task]), best_pace.unwrap_or(Pace::USUAL), slots[task]);
        let urgency = f64::from(job.weight.saturating_sub(least)) / f64::from((most - least).max(1));
        (job.is_counted, job.rates) = (costs.counts(day, task), costs.task_rates(day, task, urgency, usual_shift));
        job
    };
    day.task_ids().map(job).collect()
}
