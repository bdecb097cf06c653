//! The stops of each shift, in their order.

use serde::{Deserialize, Serialize};

use super::day::{Day, ShiftId, TaskId};

/// A route for each shift of a [`Day`]. It may break rules. Its serde form is part of the project file format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub routes: Vec<Vec<TaskId>>,
}

/// A place in a route. For a task being moved, `index` counts the route's stops without it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slot {
    pub shift: ShiftId,
    pub index: usize,
}

impl Plan {
    /// The plan that holds only what cannot change: started stops, then the rest of any locked route.
    pub fn blank(day: &Day) -> Self {
        let mut started: Vec<_> = day.task_ids().filter_map(|task| Some((day.tasks[task].started?, task))).collect();
        started.sort_by_key(|(started, _)| started.order);
        let mut routes = vec![Vec::new(); day.shift_ids().len()];
        let mut placed = vec![false; day.tasks.len()];
        let locked =
            day.shift_ids().flat_map(|shift| day.worker(shift).locked.iter().flatten().map(move |&task| (shift, task)));
        let shifts = day.shifts_by_row();
        let started = started.into_iter().filter_map(|(started, task)| Some((shifts[started.by.index()]?, task)));
        for (shift, task) in started.chain(locked) {
            if !std::mem::replace(&mut placed[task], true) {
                routes[shift].push(task);
            }
        }
        Self { routes }
    }

    /// Every stop, route by route.
    pub fn stops(&self) -> impl Iterator<Item = (Slot, TaskId)> {
        ShiftId::all(self.routes.len()).zip(&self.routes).flat_map(|(shift, route)| {
            route.iter().enumerate().map(move |(index, &task)| (Slot { shift, index }, task))
        })
    }

    pub fn slot_of(&self, task: TaskId) -> Option<Slot> {
        self.stops().find_map(|(slot, stop)| (stop == task).then_some(slot))
    }

    /// The slot of each of a day's `tasks`.
    pub fn slots(&self, tasks: usize) -> Vec<Option<Slot>> {
        let mut slots = vec![None; tasks];
        for (slot, task) in self.stops() {
            slots[task].get_or_insert(slot);
        }
        slots
    }

    /// Moves `task` to `slot`, or out of the plan.
    pub fn place(&mut self, task: TaskId, slot: Option<Slot>) {
        for route in &mut self.routes {
            route.retain(|&stop| stop != task);
        }
        if let Some(Slot { shift, index }) = slot {
            let route = &mut self.routes[shift];
            route.insert(index.min(route.len()), task);
        }
    }
}
