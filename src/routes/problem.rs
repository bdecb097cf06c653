//! A day in the form that the rules read.

use std::{collections::HashMap, sync::Arc};

use super::{
    Addresses, Day, End, Plan, PriorityOrder, Skill, Status, Task, TaskId, TechId, Technician, WindowRule, crew::Crew,
    rules::TimeWindows,
};
use crate::{
    time::{Clock, Seconds, Span},
    travel::{Effort, Request, Site, Sources, Spot, Travel},
};

/// A task as the rules see it.
#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub site: Site,
    /// Its windows, window rule, overrun and time pin in one.
    pub visit: TimeWindows,
    /// Its priority, with more always better.
    pub weight: u32,
    /// Its windows in order, moved to the next morning where only a night shift meets them.
    pub windows: Vec<Span>,
    /// Likewise moved.
    pub pinned_start: Option<Clock>,
    pub pinned_to: Option<TechId>,
    /// Whether a method may place it: it has a place, and is not done, cancelled, started or on a locked route.
    pub is_free: bool,
    /// Whether it is free and pinned, so that a plan without it breaks a rule.
    pub is_required: bool,
}

/// An immutable day with its travel times. Task `i` is at site `i`; the bases follow.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub day: Arc<Day>,
    pub travel: Arc<Travel>,
    pub addresses: Arc<Addresses>,
    pub jobs: Vec<Job>,
    pub crews: Vec<Crew>,
    /// For each task, a bit for each technician who has its skills and is allowed.
    qualified: Vec<u64>,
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

    fn with_travel(day: Arc<Day>, travel: Arc<Travel>, addresses: Arc<Addresses>) -> Self {
        let qualified = qualified(&day);
        let mut problem = Self {
            day,
            travel,
            addresses,
            jobs: Vec::new(),
            crews: Vec::new(),
            qualified,
            least_weight: 1,
            shift_seconds: 1,
        };
        let fixed = Plan::blank(&problem.day);
        let slots = fixed.slots(problem.day.tasks.len());
        let most = problem.day.tasks.iter().map(|task| task.priority).max().unwrap_or(0);
        problem.jobs = problem.day.task_ids().map(|task| problem.job(task, most, slots[task].is_some())).collect();
        problem.least_weight =
            problem.jobs.iter().map(|job| job.weight).filter(|&weight| weight > 0).min().unwrap_or(1);

        let mut sites = (problem.jobs.len()..).map(Site::new);
        for (technician, fixed) in problem.day.tech_ids().zip(fixed.routes) {
            let base = sites.next().unwrap_or_default();
            let end = match problem.day.technicians[technician].end {
                End::Base => Some(base),
                End::At(_) => sites.next(),
                End::Open => None,
            };
            problem.crews.push(Crew::new(&problem, technician, (base, end), fixed));
            problem.crews[technician].idle = problem.time(technician, &problem.crews[technician].fixed).totals;
        }
        problem.shift_seconds = problem.crews.iter().map(|crew| i64::from(crew.shift.length().0)).sum::<i64>().max(1);
        problem
    }

    fn job(&self, id: TaskId, most_priority: u32, is_fixed: bool) -> Job {
        let (task, settings) = (&self.day.tasks[id], &self.day.settings);
        let shifts =
            || self.day.tech_ids().filter(|&by| self.is_qualified(id, by)).map(|by| self.day.technicians[by].shift);
        let mut windows: Vec<Span> = task
            .windows
            .iter()
            .map(|&window| if task.is_dated { window } else { in_shifts(window, shifts()) })
            .collect();
        windows.sort_unstable_by_key(|window| window.end);
        let pinned_start = task.pinned_start.map(|start| in_shifts(Span { start, end: start }, shifts()).start);

        let duration = (task.duration + task.overrun).max(Seconds::ZERO);
        let inside = if settings.window_rule == WindowRule::Finish { duration } else { Seconds::ZERO };
        let any_time = windows.is_empty().then_some(Span { start: Clock::MIDNIGHT, end: Clock::LIMIT });
        let starts = windows.iter().map(|window| Span { end: window.end - inside, ..*window }).chain(any_time);
        let pinned =
            |span: Span| pinned_start.map_or(span, |pin| Span { start: span.start.max(pin), end: span.end.min(pin) });
        let is_free = task.status == Status::Open && !is_fixed && self.day.is_placed(&task.place);
        Job {
            site: Site::new(id.index()),
            visit: TimeWindows::new(starts.map(pinned), duration),
            weight: match settings.priority_order {
                PriorityOrder::LowFirst if task.priority > 0 => most_priority + 1 - task.priority,
                _ => task.priority,
            },
            windows,
            pinned_start,
            pinned_to: task.pinned_to,
            is_free,
            is_required: is_free && (task.pinned_to.is_some() || pinned_start.is_some()),
        }
    }

    /// Whether the technician has the task's skills and is allowed to do it.
    #[inline]
    pub fn is_qualified(&self, task: TaskId, technician: TechId) -> bool {
        let word = task.index() * self.day.technicians.len().div_ceil(64) + technician.index() / 64;
        self.qualified[word] >> (technician.index() % 64) & 1 == 1
    }

    /// Whether a method may give the task to the technician, time aside.
    #[inline]
    pub fn is_able(&self, task: TaskId, technician: TechId) -> bool {
        let job = &self.jobs[task];
        job.is_free
            && self.is_qualified(task, technician)
            && job.pinned_to.is_none_or(|pinned| pinned == technician)
            && self.crews[technician].room > 0
    }

    pub fn able(&self, task: TaskId) -> impl Iterator<Item = TechId> {
        self.day.tech_ids().filter(move |&technician| self.is_able(task, technician))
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
}

/// `span` as written or, if only then does it overlap one of `shifts`, a day later: 02:00 on a night shift is 26:00.
pub(super) fn in_shifts(span: Span, mut shifts: impl Iterator<Item = Span> + Clone) -> Span {
    let later = span.shifted(Seconds::DAY);
    let overlaps = |span: Span, shift: Span| span.meets(shift) && (span.end > shift.start || span.start == span.end);
    let is_next_day = later.end <= Clock::LIMIT
        && !shifts.clone().any(|shift| overlaps(span, shift))
        && shifts.any(|shift| overlaps(later, shift));
    if is_next_day { later } else { span }
}

impl Technician {
    /// The level at which a skill is held, if it is.
    pub fn level_of(&self, skill: &str) -> Option<u32> {
        let same = |held: &&Skill| held.name == skill || held.name.to_lowercase() == skill.to_lowercase();
        self.skills.iter().filter(same).map(|held| held.level).max()
    }
}

fn qualified(day: &Day) -> Vec<u64> {
    let words = day.technicians.len().div_ceil(64);
    let bits = |technicians: &mut dyn Iterator<Item = TechId>| {
        let mut bits = vec![0_u64; words];
        technicians.for_each(|technician| bits[technician.index() / 64] |= 1 << (technician.index() % 64));
        bits
    };
    let mut holders: HashMap<String, Vec<(TechId, u32)>> = HashMap::new();
    for technician in day.tech_ids() {
        for skill in &day.technicians[technician].skills {
            holders.entry(skill.name.to_lowercase()).or_default().push((technician, skill.level));
        }
    }
    let everyone = bits(&mut day.tech_ids());
    let mut skilled: HashMap<(&str, u32), Vec<u64>> = HashMap::new();
    let mut qualified = Vec::with_capacity(words * day.tasks.len());
    for Task { allowed, skills, .. } in &day.tasks {
        let mut row = allowed.as_ref().map_or_else(|| everyone.clone(), |allowed| bits(&mut allowed.iter().copied()));
        for Skill { name, level } in skills {
            let mask = skilled.entry((name, *level)).or_insert_with(|| {
                let held = holders.get(&name.to_lowercase()).into_iter().flatten();
                bits(&mut held.filter(|(_, held)| held >= level).map(|&(technician, _)| technician))
            });
            row.iter_mut().zip(mask).for_each(|(word, mask)| *word &= *mask);
        }
        qualified.extend(row);
    }
    qualified
}
