//! Changes by hand that must keep a day and its plan in step.

use std::collections::BTreeSet;

use super::{Day, End, Plan, ShiftId, Slot, Started, Status, Task, TaskId, TaskLinks, TechId, Technician, Wait};
use crate::{
    time::{Clock, Seconds, Span},
    travel::Place,
};

impl Day {
    /// A task to fill in: of the day's usual length and priority, at [`Self::first_place`].
    pub fn blank_task(&self) -> Task {
        fn median<T: Ord + Copy>(mut all: Vec<T>) -> Option<T> {
            all.sort_unstable();
            all.get(all.len() / 2).copied()
        }
        let ids = self.tasks.iter().map(|task| task.id.as_str());
        Task {
            id: unused_id(self.tasks.last().map_or("T0", |task| &task.id), ids),
            priority: median(self.tasks.iter().map(|task| task.priority).collect()).unwrap_or(1),
            duration: median(self.tasks.iter().map(|task| task.duration).collect()).unwrap_or(Seconds(3600)),
            place: self.first_place(),
            ..Task::default()
        }
    }

    /// A technician to fill in, with the first one's hours and base.
    pub fn blank_technician(&self) -> Technician {
        let ids = self.technicians.iter().map(|technician| technician.id.as_str());
        let is_numbered = |id: &&str| id.ends_with(|letter: char| letter.is_ascii_digit());
        let first = self.technicians.first();
        Technician {
            id: unused_id(ids.clone().rfind(is_numbered).unwrap_or("K0"), ids),
            shift: first.map_or(Span { start: Clock::at(8, 0), end: Clock::at(17, 0) }, |first| first.shift),
            breaks: first.map(|first| first.breaks.clone()).unwrap_or_default(),
            base: self.first_place(),
            ..Technician::default()
        }
    }

    /// Where new rows are until they are given a place: at the first base or task that has one, or else nowhere.
    pub fn first_place(&self) -> Place {
        let bases = self.technicians.iter().map(|technician| (&technician.base, &technician.id));
        match bases
            .chain(self.tasks.iter().map(|task| (&task.place, &task.id)))
            .find(|(place, _)| self.is_placed(place))
        {
            Some((place, id)) => Place { located: None, ..self.place_apart(place, id) },
            None => Place {
                name: self.matrix.as_ref().and_then(|matrix| matrix.names.first().cloned()),
                ..Place::default()
            },
        }
    }

    /// The place of the row `id`, in a form that holds for a row with another id too.
    pub fn place_apart(&self, place: &Place, id: &str) -> Place {
        Place { name: place.name.clone().or_else(|| self.matrix.is_some().then(|| id.to_owned())), ..place.clone() }
    }

    /// `technician` with another id, and the same places.
    pub fn under_id(&self, technician: &Technician, id: String) -> Technician {
        let apart = |place| self.place_apart(place, &technician.id);
        let end = if let End::At(place) = &technician.end { End::At(apart(place)) } else { technician.end.clone() };
        Technician { id, base: apart(&technician.base), end, ..technician.clone() }
    }

    pub fn add_task(&mut self, task: Task) -> TaskId {
        self.tasks.push(task);
        TaskId::new(self.tasks.len() - 1)
    }

    pub fn add_technician(&mut self, plan: &mut Plan, technician: Technician) -> TechId {
        self.lay_out_after(plan, |day| day.technicians.push(technician));
        TechId::new(self.technicians.len() - 1)
    }

    /// Removes all of a person's rows.
    pub fn remove_technician(&mut self, plan: &mut Plan, removed: TechId) {
        let rows = self.tech_ids().filter(|&row| self.technicians[row].id == self.technicians[removed].id).collect();
        self.remove_technician_rows(plan, &rows);
    }

    /// Their shifts' tasks become unassigned, or done if they had started. A task that allowed nobody else allows nobody.
    pub fn remove_technician_rows(&mut self, plan: &mut Plan, removed: &BTreeSet<TechId>) {
        self.lay_out_after(plan, |day| {
            let goes = |row: TechId| {
                removed.contains(&row) || day.technicians[row].copy_of.is_some_and(|of| removed.contains(&of))
            };
            let goes: Vec<_> = day.tech_ids().map(goes).collect();
            let has_begun = |task: &&mut Task| task.started.is_some_and(|started| goes[started.by.index()]);
            day.tasks.iter_mut().filter(has_begun).for_each(|task| task.status = Status::Done);
            day.drop_rows(&goes);
        });
    }

    /// Moves `task` to `slot` and, with `pin`, pins it to that technician and date. A pin that it has follows it.
    /// With no slot it leaves the plan and loses its pins, which would only demand it back.
    /// What has started stays, and nothing goes before it.
    pub fn move_task(&mut self, plan: &mut Plan, task: TaskId, slot: Option<Slot>, pin: bool) {
        if self.tasks[task].started.is_some() {
            return;
        }
        plan.place(task, slot.map(|slot| Slot { index: slot.index.max(self.started_in(plan, slot.shift)), ..slot }));
        match slot {
            Some(slot) => self.follow_with_pins(task, slot.shift, pin),
            None => self.tasks[task].unpin(),
        }
    }

    /// Moves a task's pins to the technician and the date of `shift`. With `pin`, it gets those that it lacks.
    pub fn follow_with_pins(&mut self, task: TaskId, shift: ShiftId, pin: bool) {
        let (technician, date, is_week) = (self.technician_of(shift), self.date_of(shift), self.has_several_days());
        let task = &mut self.tasks[task];
        task.pinned_to = (pin || task.pinned_to.is_some()).then_some(technician);
        task.pinned_date = date.filter(|_| pin && is_week || task.pinned_date.is_some());
    }

    /// How many of a route's stops have started.
    pub fn started_in(&self, plan: &Plan, shift: ShiftId) -> usize {
        plan.routes[shift].iter().take_while(|&&task| self.tasks[task].started.is_some()).count()
    }

    /// Takes back that a task has started. With `keeps_drive`, the technician has still been there.
    pub(super) fn strike_from_record(&mut self, task: TaskId, keeps_drive: bool) {
        let Some(Started { by, order, left_at, drive, .. }) = self.tasks[task].started.take() else { return };
        for started in self.tasks.iter_mut().filter_map(|task| task.started.as_mut()) {
            started.order -= u32::from(started.by == by && started.order > order);
        }
        let waits = &mut self.technicians[by].waits;
        let earlier = waits.partition_point(|wait| wait.after <= order);
        waits[earlier..].iter_mut().for_each(|wait| wait.after = wait.after.saturating_sub(1));
        if keeps_drive {
            waits.insert(earlier, Wait { at: task, after: order, left_at, drive });
        }
    }

    /// Takes a task off its route and the record, keeping its row.
    pub fn release_task(&mut self, plan: &mut Plan, task: TaskId, status: Status) {
        self.strike_from_record(task, false);
        self.move_task(plan, task, None, false);
        self.tasks[task].status = status;
        for locked in self.technicians.iter_mut().filter_map(|technician| technician.locked.as_mut()) {
            locked.retain(|&stop| stop != task);
        }
    }

    /// Locks a shift to the route that `plan` gives it, or unlocks it.
    pub fn set_locked(&mut self, plan: &Plan, shift: ShiftId, locked: bool) {
        if locked || self.worker(shift).locked.is_some() {
            self.state_mut(shift).locked = locked.then(|| plan.routes[shift].clone());
        }
    }

    /// How many tasks are pinned and routes locked.
    pub fn pin_count(&self) -> usize {
        let locks = self.technicians.iter().filter(|technician| technician.locked.is_some()).count();
        locks + self.tasks.iter().filter(|task| task.is_pinned()).count()
    }

    /// Clears every pin and lock.
    pub fn clear_pins(&mut self) {
        self.tasks.iter_mut().for_each(Task::unpin);
        self.technicians.iter_mut().for_each(|technician| technician.locked = None);
    }

    /// Gives each of two shifts what the other has not yet started. Pins and locks go with the tasks.
    pub fn swap_days(&mut self, plan: &mut Plan, one: ShiftId, other: ShiftId) {
        let mut ahead = |shift: ShiftId| {
            let started = self.started_in(plan, shift);
            (plan.routes[shift].split_off(started), self.worker(shift).locked.is_some())
        };
        for (shift, (tasks, locked)) in [(other, ahead(one)), (one, ahead(other))] {
            for &task in &tasks {
                self.follow_with_pins(task, shift, false);
            }
            plan.routes[shift].extend(tasks);
            self.set_locked(plan, shift, locked);
        }
    }

    /// An unassigned copy of a task, with an id of its own and none of its pins, history or links to others.
    pub fn duplicate_task(&mut self, task: TaskId) -> TaskId {
        let id = unused_id(&self.tasks[task].id, self.tasks.iter().map(|task| task.id.as_str()));
        let (status, overrun, started, done, part) = Default::default();
        let links = TaskLinks { crew: self.tasks[task].links.crew, ..TaskLinks::default() };
        let place = self.place_apart(&self.tasks[task].place, &self.tasks[task].id);
        let mut copy = Task { id, links, part, place, status, overrun, started, done, ..self.tasks[task].clone() };
        copy.unpin();
        self.add_task(copy)
    }

    /// A copy of a technician, with an id of its own and an empty route. It may do whatever the original may.
    pub fn duplicate_technician(&mut self, plan: &mut Plan, technician: TechId) -> TechId {
        let original = &self.technicians[technician];
        let id = unused_id(&original.id, self.technicians.iter().map(|technician| technician.id.as_str()));
        let names = self.technicians.iter().map(|technician| technician.name.as_str());
        let name =
            if original.name.is_empty() { String::new() } else { unused_id(&format!("{} 1", original.name), names) };
        let rows = self.technicians.iter().filter(|row| row.id == original.id && row.copy_of.is_none());
        let fresh = |row| {
            Technician { name: name.clone(), ..self.under_id(row, id.clone()) }
                .with_state_of(&mut Technician::default())
        };
        let (rows, copy): (Vec<_>, _) = (rows.map(fresh).collect(), TechId::new(self.technicians.len()));
        self.lay_out_after(plan, |day| day.technicians.extend(rows));
        for allowed in self.tasks.iter_mut().filter_map(|task| task.allowed.as_mut()) {
            if allowed.contains(&technician) {
                *allowed = allowed.iter().copied().chain([copy]).collect();
            }
        }
        copy
    }
}

impl Task {
    pub fn is_pinned(&self) -> bool {
        self.pinned_to.is_some() || self.pinned_start.is_some() || self.pinned_date.is_some()
    }

    pub fn unpin(&mut self) {
        (self.pinned_to, self.pinned_start, self.pinned_date) = (None, None, None);
    }
}

/// The id that continues the series of `like`: after T7 and T12 comes T13.
fn unused_id<'a>(like: &'a str, taken: impl Iterator<Item = &'a str>) -> String {
    let stem = like.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let numbers = taken.chain([like]).filter_map(|id| id.strip_prefix(stem)?.parse::<u64>().ok());
    let next = u128::from(numbers.max().unwrap_or(1)) + 1;
    format!("{stem}{next:0width$}", width = like.len() - stem.len())
}

#[cfg(test)]
mod tests {
    use crate::routes::{TaskId, TechId, testing::*};

    #[test]
    fn removing_rows_keeps_references_on_the_same_rows() {
        let mut day = day([worker("A"), worker("B")], [job("T1", 10), job("T2", 10), job("T3", 10)]);
        day.tasks[2].pinned_to = Some(TechId::new(1));
        day.tasks[2].allowed = Some([0, 1].map(TechId::new).into());
        day.technicians[1].locked = Some(vec![TaskId::new(2), TaskId::new(0)]);
        let mut routes = plan(&[&[1], &[2, 0]]);
        day.remove_tasks(&mut routes, &[TaskId::new(0)].into());
        day.remove_technician(&mut routes, TechId::new(0));
        assert_eq!(routes, plan(&[&[1]]));
        assert_eq!(day.technicians[0].locked, Some(vec![TaskId::new(1)]));
        assert_eq!(day.tasks[1].pinned_to, Some(TechId::new(0)));
        assert_eq!(day.tasks[1].allowed.as_deref(), Some(&[TechId::new(0)][..]));
    }
}
