//! Making links, and mending them when tasks go.

use std::collections::BTreeSet;

use super::{TaskLinks, graph::tagged};
use crate::routes::{Amounts, Day, Plan, Task, TaskId, wording::listed};

type Tag = fn(&Task) -> &str;

impl Day {
    /// The first parts of `tasks`, each once and in the order given.
    fn first_parts(&self, tasks: &[TaskId]) -> Vec<TaskId> {
        let mut seen = BTreeSet::new();
        tasks.iter().map(|&task| self.first_part(task)).filter(|&task| seen.insert(task)).collect()
    }

    /// Makes `tasks` start together, and with all that any of them starts with already.
    pub fn do_together(&mut self, tasks: &[TaskId]) {
        let tasks = self.first_parts(tasks);
        let tags = tagged(self, |task| &task.links.together);
        let old: Vec<_> =
            tasks.iter().map(|&task| &self.tasks[task].links.together).filter(|tag| !tag.is_empty()).collect();
        let Some(id) = tasks.first().map(|&task| &self.tasks[task].id) else { return };
        let mut unused = std::iter::once(id.clone()).chain((2..).map(|number| format!("{id} {number}")));
        let tag = old.first().map(|&tag| tag.clone()).or_else(|| unused.find(|tag| !tags.contains_key(tag.as_str())));
        let all: Vec<_> = old.iter().flat_map(|tag| &tags[tag.as_str()]).chain(&tasks).copied().collect();
        for &task in &all {
            let links = &mut self.tasks[task].links;
            links.together = tag.clone().unwrap_or_default();
            links.unfollow(|earlier| all.contains(&earlier));
        }
    }

    /// Makes each of `tasks` follow the one before it, in place of any order or common start that they had.
    pub fn do_in_order(&mut self, tasks: &[TaskId]) {
        let tasks = self.first_parts(tasks);
        for (at, &task) in tasks.iter().enumerate() {
            let is_shared = |other: &TaskId| self.tasks[*other].links.together == self.tasks[task].links.together;
            let leaves_group = tasks[..at].iter().any(is_shared);
            let links = &mut self.tasks[task].links;
            links.unfollow(|earlier| tasks[at..].contains(&earlier));
            if let Some(&earlier) = tasks[..at].last().filter(|earlier| !links.after.contains(earlier)) {
                links.after.push(earlier);
            }
            if leaves_group {
                links.together.clear();
            }
        }
        self.drop_lone_tags();
    }

    /// Takes away every link between one of `tasks` and another task. A crew stays.
    pub fn unlink(&mut self, tasks: &[TaskId]) {
        let tasks = self.first_parts(tasks);
        for &task in &tasks {
            self.tasks[task].links = TaskLinks { crew: self.tasks[task].links.crew, ..TaskLinks::default() };
        }
        self.tasks.iter_mut().for_each(|task| task.links.unfollow(|earlier| tasks.contains(&earlier)));
        self.drop_lone_tags();
    }

    fn drop_lone_tags(&mut self) {
        let lone = |tag| tagged(self, tag).into_values().filter(|tasks| tasks.len() == 1).flatten().collect::<Vec<_>>();
        let (together, bundles) = (lone(|task| &task.links.together), lone(|task| &task.links.bundle));
        for task in together {
            self.tasks[task].links.together.clear();
        }
        for task in bundles {
            self.tasks[task].links.bundle.clear();
        }
    }

    /// Deletes tasks with all their parts. A task that followed one of them follows what that one followed instead.
    /// Returns a sentence, with no full stop, for each link that changed.
    pub fn remove_tasks(&mut self, plan: &mut Plan, removed: &BTreeSet<TaskId>) -> Vec<String> {
        let mut is_removed = vec![false; self.tasks.len()];
        removed.iter().flat_map(|&task| self.parts(task)).for_each(|part| is_removed[part] = true);
        let ids = |day: &Self, tasks: &[TaskId]| listed(tasks.iter().map(|&task| day.tasks[task].id.as_str()));
        let mut sentences = Vec::new();
        let tags: [(Tag, _); 2] =
            [(|task| &task.links.together, "together with"), (|task| &task.links.bundle, "in a bundle with")];
        for (tag, words) in tags {
            for tasks in tagged(self, tag).into_values() {
                let (gone, left): (Vec<TaskId>, Vec<TaskId>) = tasks.iter().partition(|&&task| is_removed[task]);
                if !gone.is_empty() && !left.is_empty() {
                    let is = if left.len() == 1 { "is" } else { "are" };
                    sentences.push(format!("{} {is} no longer {words} {}", ids(self, &left), ids(self, &gone)));
                }
            }
        }
        // In this order, a removed task's own list holds no removed task by the time that it is passed on.
        for task in super::validate::in_order(self).unwrap_or_default() {
            let (gone, mut left): (Vec<TaskId>, Vec<TaskId>) =
                self.tasks[task].links.after.iter().partition(|&&it| is_removed[it]);
            if gone.is_empty() {
                continue;
            }
            let inherited: BTreeSet<_> = gone.iter().flat_map(|&gone| &self.tasks[gone].links.after).copied().collect();
            let inherited: Vec<_> = inherited.into_iter().filter(|earlier| !left.contains(earlier)).collect();
            if !is_removed[task] {
                let (id, gone) = (&self.tasks[task].id, ids(self, &gone));
                sentences.push(match ids(self, &inherited) {
                    none if none.is_empty() => format!("{id} no longer comes after {gone}"),
                    instead => format!("{id} now comes after {instead}, in place of {gone}"),
                });
            }
            let row = &mut self.tasks[task];
            // A load that can no longer be collected on the way is taken from the base.
            row.delivery = row.delivery.iter().chain(row.links.carries.iter()).collect();
            row.links.carries = Amounts::default();
            // What else it asked was meant for the task that has gone.
            row.links.unfollow(|earlier| is_removed[earlier]);
            left.extend(inherited);
            row.links.after = left;
        }
        let mut kept = self.task_ids();
        let numbers: Vec<_> =
            is_removed.iter().map(|&is_removed| if is_removed { None } else { kept.next() }).collect();
        self.task_ids().filter(|&task| is_removed[task]).for_each(|task| self.strike_from_record(task, false));
        let mut is_removed = is_removed.into_iter();
        self.tasks.retain(|_| is_removed.next() == Some(false));
        self.renumber_tasks(plan, &numbers);
        self.lay_out_parts(plan);
        sentences
    }
}

impl TaskLinks {
    /// With the last task that it follows go the gaps and all else that it asked of those.
    pub fn unfollow(&mut self, goes: impl Fn(TaskId) -> bool) {
        let before = self.after.len();
        self.after.retain(|&earlier| !goes(earlier));
        if self.after.is_empty() && before > 0 {
            let (together, bundle) = (std::mem::take(&mut self.together), std::mem::take(&mut self.bundle));
            *self = Self { crew: self.crew, together, bundle, ..Self::default() };
        }
    }
}
