//! Links that no plan could keep, whatever the windows and the shifts. Every check takes linear time.

use super::{GapFrom, TaskLinks, graph::tagged};
use crate::{
    routes::{
        day::{Day, Task, TaskId},
        parts::Visits,
        wording::listed,
    },
    solve::require,
    time::Seconds,
};

/// What is wrong with the links of some tasks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LinkError {
    /// The first of them.
    pub task: TaskId,
    /// A clause that names any others.
    pub cause: String,
}

/// A circle of gaps that winds through more tasks' longest gaps than this goes unseen, and its tasks stay unassigned.
const MOST_PASSES: usize = 8;

impl Task {
    /// Whether its own row gives it any link.
    pub fn has_links(&self) -> bool {
        let links = &self.links;
        links.crew > 1 || !links.after.is_empty() || !links.together.is_empty() || !links.bundle.is_empty()
    }
}

impl Day {
    pub fn check_links(&self) -> Result<(), LinkError> {
        for (task, row) in self.task_ids().zip(&self.tasks).filter(|(_, row)| row.part == 0) {
            self.check_own_links(row).map_err(|cause| LinkError { task, cause })?;
        }
        let error = |tasks: &[TaskId], cause: &str| {
            let ids = listed(tasks.iter().map(|&task| self.tasks[task].id.as_str()));
            LinkError { task: tasks[0], cause: format!("{ids} {cause}") }
        };
        for tasks in tagged(self, |task| &task.links.together).values() {
            if tasks.iter().map(|&task| self.tasks[task].links.crew).sum::<u32>() > TaskLinks::MOST_TOGETHER {
                return Err(error(tasks, "start together, which takes more than 20 technicians"));
            }
        }
        if self.tasks.iter().all(|task| task.links.after.is_empty()) {
            return Ok(());
        }
        let order = in_order(self).map_err(|circle| match circle.len() {
            1 => error(&circle, "comes after itself"),
            _ => error(&circle, "come after each other in a circle"),
        })?;
        contradiction(self, &order).map_or(Ok(()), |tasks| Err(error(&tasks, "have gaps that contradict each other")))
    }

    fn check_own_links(&self, task: &Task) -> Result<(), String> {
        let (links, Visits { count, least_days, most_days }) = (&task.links, task.visits);
        require((1..=TaskLinks::MOST_TOGETHER).contains(&links.crew), "its crew is not from 1 to 20")?;
        require(Visits::COUNTS.contains(&count), "its visits are not from 1 to 100")?;
        let are_days = [least_days].iter().chain(&most_days).all(|days| Visits::DAYS.contains(days));
        require(are_days, "its days_between are not from 1 to 1,000")?;
        require(most_days.is_none_or(|most| least_days <= most), "its days_between end before they start")?;
        require(count == 1 || !task.has_links(), "it has several visits, and so can have no links")?;
        let is_gap = |gap: &Seconds| (Seconds::ZERO..=TaskLinks::MOST_GAP).contains(gap);
        require([links.min_gap].iter().chain(&links.max_gap).all(is_gap), "a gap is not between 0 and a year")?;
        require(links.max_gap.is_none_or(|most| links.min_gap <= most), "its min_gap is above its max_gap")?;
        require(links.carries.is_valid(), "a load is not from 0 to 100,000,000")?;
        if !links.carries.is_empty() {
            require(links.after.len() == 1, "it carries a load, and so comes after exactly one task")?;
            require(links.same_technician != Some(false), "it carries a load, which takes the same technician")?;
        }
        for earlier in &links.after {
            let earlier = self.tasks.get(earlier.index()).filter(|earlier| earlier.part == 0);
            let Task { id, visits, links: other, .. } = earlier.ok_or("it comes after a task that the plan lacks")?;
            if visits.count > 1 {
                return Err(format!("it comes after {id}, which has several visits and so can have no links"));
            } else if !links.together.is_empty() && links.together == other.together && *id != task.id {
                return Err(format!("it cannot both start together with {id} and come after it"));
            }
        }
        Ok(())
    }
}

/// The tasks' first parts, each after those that it follows; or else some that follow each other in a circle.
pub(super) fn in_order(day: &Day) -> Result<Vec<TaskId>, Vec<TaskId>> {
    let (mut order, mut next) = (Vec::new(), vec![0; day.tasks.len()]);
    let (mut is_open, mut is_done) = (vec![false; day.tasks.len()], vec![false; day.tasks.len()]);
    let mut path: Vec<TaskId> = Vec::new();
    for root in day.task_ids().filter(|&task| day.tasks[task].part == 0) {
        path.extend((!is_done[root]).then_some(root));
        while let Some(&task) = path.last() {
            is_open[task] = true;
            match day.tasks[task].links.after.get(next[task]) {
                Some(&earlier) if is_open[earlier] => {
                    let mut circle: Vec<_> = path.into_iter().skip_while(|&on| on != earlier).collect();
                    circle.sort_unstable();
                    return Err(circle);
                }
                Some(&earlier) => {
                    next[task] += 1;
                    path.extend((!is_done[earlier]).then_some(earlier));
                }
                None => {
                    (is_open[task], is_done[task]) = (false, true);
                    order.extend(path.pop());
                }
            }
        }
    }
    Ok(order)
}

/// Tasks whose gaps cannot all be kept, however long the work takes: a circle of positive length, found by Bellman and
/// Ford's method with Yen's two sweeps. Each task has a moment for its start, and the next for its end.
fn contradiction(day: &Day, order: &[TaskId]) -> Option<Vec<TaskId>> {
    let (mut forward, mut backward) = (Vec::new(), Vec::new());
    for &task in order {
        let (links, start) = (&day.tasks[task].links, 2 * task.index());
        for earlier in &links.after {
            let origin = 2 * earlier.index() + usize::from(links.gap_from == GapFrom::End);
            forward.push((origin, start, i64::from(links.min_gap.0)));
            backward.extend(links.max_gap.map(|most| (start, origin, -i64::from(most.0))));
        }
        forward.push((start, start + 1, i64::from(day.tasks[task].duration.0 > 0)));
    }
    backward.reverse();
    for tasks in tagged(day, |task| &task.links.together).values() {
        let starts = || tasks.iter().map(|task| 2 * task.index());
        backward.extend(starts().map(|start| (start, 2 * tasks[0].index(), 0)));
        backward.extend(starts().map(|start| (2 * tasks[0].index(), start, 0)));
    }
    let (mut times, mut causes) = (vec![0; 2 * day.tasks.len()], vec![None; 2 * day.tasks.len()]);
    for &(from, to, length) in (0..MOST_PASSES).flat_map(|_| forward.iter().chain(&backward)) {
        if times[from] + length > times[to] {
            (times[to], causes[to]) = (times[from] + length, Some(from));
        }
    }
    let mut seen_from = vec![usize::MAX; causes.len()];
    let on_circle = (0..causes.len()).find_map(|root| {
        let mut at = root;
        while seen_from[at] == usize::MAX {
            seen_from[at] = root;
            at = causes[at]?;
        }
        (seen_from[at] == root).then_some(at)
    })?;
    let circle = std::iter::successors(Some(on_circle), |&at| causes[at].filter(|&cause| cause != on_circle));
    let mut tasks: Vec<_> = circle.map(|moment| TaskId::new(moment / 2)).collect();
    tasks.sort_unstable();
    tasks.dedup();
    Some(tasks)
}
