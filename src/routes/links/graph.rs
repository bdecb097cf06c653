//! The links of a day, by task.
//!
//! What has started or is done is a record, and no link asks anything of it. It still binds the tasks that follow it.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    GapFrom,
    link::{Gap, Link, LinkKind},
    validate::in_order,
};
use crate::{
    routes::{
        dates::days_between,
        day::{Day, Status, Task, TaskId},
        rules::Rule,
    },
    time::Seconds,
};

/// Each list is empty on a day with no links.
#[derive(Clone, Debug, Default)]
pub(crate) struct Links {
    /// Each link twice, with those of one task side by side.
    ends: Vec<Link>,
    /// Where each task's links begin, and where the last one's end.
    first: Vec<u32>,
    is_timed: Vec<bool>,
    /// No task has a lower rank than one that it follows.
    ranks: Vec<u32>,
    /// The tasks that belong with one that has begun.
    owed: BTreeSet<TaskId>,
    /// The tasks that leave here a load which is on board already.
    loaded: BTreeSet<TaskId>,
}

impl Task {
    pub(super) fn is_on_record(&self) -> bool {
        self.started.is_some() || self.status == Status::Done
    }
}

impl Links {
    pub fn new(day: &Day) -> Self {
        let mut links = Self::default();
        let all: Vec<_> = as_given(day).into_iter().filter_map(|link| links.after_record(day, link)).collect();
        if all.is_empty() {
            return links;
        }
        let mut ends: Vec<_> = all.iter().flat_map(|link| [(link.from, *link), (link.to, *link)]).collect();
        ends.sort_by_key(|&(task, _)| task);
        links.first =
            TaskId::all(day.tasks.len() + 1).map(|task| ends.partition_point(|end| end.0 < task) as u32).collect();
        links.ends = ends.into_iter().map(|(_, link)| link).collect();
        links.is_timed = day.task_ids().map(|task| links.of(task).iter().any(|link| link.gap.is_some())).collect();
        links.ranks = vec![0; day.tasks.len()];
        let parts = in_order(day).unwrap_or_default().into_iter().flat_map(|task| day.parts(task));
        parts.zip(0..).for_each(|(task, rank)| links.ranks[task] = rank);
        links
    }

    /// What is left of `link` where one of its ends is on record.
    fn after_record(&mut self, day: &Day, mut link: Link) -> Option<Link> {
        let is_symmetric = matches!(link.kind, LinkKind::Crew | LinkKind::Together | LinkKind::Bundle);
        if is_symmetric && day.tasks[link.to].is_on_record() {
            (link.from, link.to) = (link.to, link.from);
        }
        let earlier = &day.tasks[link.from];
        if day.tasks[link.to].is_on_record() {
            return None;
        } else if !earlier.is_on_record() {
            return Some(link);
        }
        if std::mem::take(&mut link.is_mutual) {
            self.owed.insert(link.to);
        }
        if is_symmetric {
            // Whoever missed the start joins as soon as they can.
            link.gap = None;
        }
        if earlier.started.is_none() {
            if std::mem::take(&mut link.same_route) {
                self.loaded.insert(link.to);
                link.same_technician = Some(true);
            }
            earlier.done.filter(|_| !is_symmetric)?;
        }
        let row = earlier.started.map(|started| &day.technicians[started.by]);
        let date = earlier.done.map(|done| done.date).or(row.and_then(|row| row.date));
        let passed = date.zip(day.today()).map_or(0, |(date, today)| days_between(date, today));
        // A visit whose days have all passed is overdue, and may be made on any.
        if link.kind == LinkKind::Visit && passed > link.days[1] {
            link.days[1] = i32::MAX;
        }
        Some(link)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    #[inline]
    pub fn of(&self, task: TaskId) -> &[Link] {
        match self.first.get(task.index()..task.index() + 2) {
            Some(&[first, end]) => &self.ends[first as usize..end as usize],
            _ => &[],
        }
    }

    /// Those of its links that bear on times.
    #[inline]
    pub fn timed(&self, task: TaskId) -> impl Iterator<Item = &Link> + Clone {
        self.of(task).iter().filter(|link| link.gap.is_some())
    }

    #[inline]
    pub fn is_timed(&self, task: TaskId) -> bool {
        self.is_timed.get(task.index()) == Some(&true)
    }

    /// Whether something that it belongs with has begun, so that it is required.
    pub fn is_owed(&self, task: TaskId) -> bool {
        self.owed.contains(&task)
    }

    /// Whether what it carries was collected outside the plan, and so is on board from the base.
    pub fn is_loaded(&self, task: TaskId) -> bool {
        self.loaded.contains(&task)
    }

    /// Appends to `tasks`, which holds some already, the others that `follows` leads to from them, and theirs in turn.
    /// It gives up, and says so, once there are more than `most`.
    pub fn spread(&self, tasks: &mut Vec<TaskId>, most: usize, mut follows: impl FnMut(TaskId, &Link) -> bool) -> bool {
        // Searching a short list is quicker than keeping a set.
        const SHORT: usize = 32;
        let (mut at, mut seen) = (0, BTreeSet::<TaskId>::new());
        while let Some(&task) = tasks.get(at).filter(|_| tasks.len() <= most) {
            for link in self.of(task) {
                let other = link.other(task);
                if tasks.len() > SHORT && seen.len() < tasks.len() {
                    seen.extend(&tasks[seen.len()..]);
                }
                let is_new = if tasks.len() > SHORT { !seen.contains(&other) } else { !tasks.contains(&other) };
                if is_new && follows(task, link) {
                    tasks.push(other);
                }
            }
            at += 1;
        }
        tasks.len() <= most
    }

    /// `task` and all that is served only if it is.
    pub fn dependants(&self, task: TaskId) -> Vec<TaskId> {
        let mut tasks = vec![task];
        self.spread(&mut tasks, usize::MAX, |task, link| link.binds(link.other(task)));
        tasks
    }

    /// Puts each task after those that it follows.
    pub fn sort(&self, tasks: &mut [TaskId]) {
        tasks.sort_unstable_by_key(|task| self.ranks.get(task.index()));
    }

    /// By their columns.
    pub fn rules(&self) -> impl Iterator<Item = Rule> + use<> {
        let column = |link: &Link| match link.kind {
            LinkKind::Crew => "crew",
            LinkKind::Together => "together",
            LinkKind::Bundle => "bundle",
            LinkKind::After => "after",
            LinkKind::Carries => "carries",
            LinkKind::Visit => "visits",
        };
        self.ends.iter().map(column).collect::<BTreeSet<_>>().into_iter().map(Rule)
    }
}

/// The first parts of the tasks under each tag.
pub(super) fn tagged<'a>(day: &'a Day, tag: fn(&'a Task) -> &'a str) -> BTreeMap<&'a str, Vec<TaskId>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (id, task) in day.task_ids().zip(&day.tasks).filter(|(_, task)| task.part == 0 && !tag(task).is_empty()) {
        groups.entry(tag(task)).or_default().push(id);
    }
    groups
}

/// The links that the rows give, whatever has happened since.
fn as_given(day: &Day) -> Vec<Link> {
    let mut links = Vec::new();
    let mut start_together = |tasks: &[TaskId]| {
        let stops: Vec<_> = tasks.iter().flat_map(|&task| day.parts(task)).collect();
        for (at, &to) in stops.iter().enumerate() {
            links.extend(stops[..at].iter().map(|&from| {
                let kind = if day.first_part(from) == day.first_part(to) { LinkKind::Crew } else { LinkKind::Together };
                let gap = Some(Gap { from: GapFrom::Start, least: Seconds::ZERO, most: Some(Seconds::ZERO) });
                Link { is_mutual: true, gap, days: [0, 0], same_technician: Some(false), ..Link::new(from, to, kind) }
            }));
        }
    };
    let rows = || day.task_ids().zip(&day.tasks).filter(|(_, task)| task.part == 0);
    for tasks in tagged(day, |task| &task.links.together).values() {
        start_together(tasks);
    }
    let crews = rows().filter(|(_, task)| task.links.crew > 1 && task.links.together.is_empty());
    crews.for_each(|(id, _)| start_together(&[id]));
    for tasks in tagged(day, |task| &task.links.bundle).values() {
        let link = |pair: &[TaskId]| Link { is_mutual: true, ..Link::new(pair[0], pair[1], LinkKind::Bundle) };
        links.extend(tasks.windows(2).map(link));
    }
    for (id, task) in rows() {
        task.links.after.iter().for_each(|&earlier| follow(day, earlier, id, &mut links));
        if task.visits.count > 1 {
            let days = [task.visits.least_days as i32, task.visits.most_days.map_or(i32::MAX, |most| most as i32)];
            let pairs = day.parts(id).zip(day.parts(id).skip(1));
            links.extend(pairs.map(|(from, to)| Link { days, ..Link::new(from, to, LinkKind::Visit) }));
        }
    }
    links
}

/// Every member of the earlier crew has to be finished, and to be someone else if that is asked. The rest is asked of
/// the two first members, since any member can be the first.
fn follow(day: &Day, earlier: TaskId, later: TaskId, links: &mut Vec<Link>) {
    let own = &day.tasks[later].links;
    let gap = Gap { from: own.gap_from, least: own.min_gap, most: own.max_gap };
    let carries = !own.carries.is_empty();
    // Within one route, the order of the stops keeps a gap that has no bounds.
    let is_kept_by_order = carries && gap.least == Seconds::ZERO && gap.most.is_none();
    links.push(Link {
        is_mutual: carries,
        gap: (!is_kept_by_order).then_some(gap),
        days: if own.same_day { [0, 0] } else { Link::ANY_DAY },
        same_technician: own.same_technician,
        same_route: carries,
        ..Link::new(earlier, later, if carries { LinkKind::Carries } else { LinkKind::After })
    });
    let same_technician = own.same_technician.filter(|&is_same| !is_same);
    for (from, to) in day.parts(earlier).flat_map(|from| day.parts(later).map(move |to| (from, to))).skip(1) {
        let gap = (to == later).then_some(Gap { most: None, ..gap });
        if gap.is_some() || same_technician.is_some() {
            links.push(Link { gap, same_technician, ..Link::new(from, to, LinkKind::After) });
        }
    }
}
