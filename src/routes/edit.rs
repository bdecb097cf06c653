//! Adding and removing rows, which renumbers whatever refers to them.

use super::{Day, Plan, Task, TaskId, TechId, Technician};

impl Day {
    pub fn add_task(&mut self, task: Task) -> TaskId {
        self.tasks.push(task);
        TaskId::new(self.tasks.len() - 1)
    }

    pub fn add_technician(&mut self, plan: &mut Plan, technician: Technician) -> TechId {
        self.technicians.push(technician);
        plan.routes.push(Vec::new());
        TechId::new(self.technicians.len() - 1)
    }

    pub fn remove_task(&mut self, plan: &mut Plan, removed: TaskId) {
        self.tasks.remove(removed.index());
        let locked = self.technicians.iter_mut().filter_map(|technician| technician.locked.as_mut());
        for route in plan.routes.iter_mut().chain(locked) {
            *route = route.iter().filter_map(|task| task.without(removed)).collect();
        }
    }

    /// The technician's tasks become unassigned, and a task that allowed nobody else allows nobody.
    pub fn remove_technician(&mut self, plan: &mut Plan, removed: TechId) {
        self.technicians.remove(removed.index());
        plan.routes.remove(removed.index());
        for task in &mut self.tasks {
            task.pinned_to = task.pinned_to.and_then(|technician| technician.without(removed));
            task.started =
                task.started.and_then(|started| Some(super::Started { by: started.by.without(removed)?, ..started }));
            if let Some(allowed) = &mut task.allowed {
                *allowed = allowed.iter().filter_map(|technician| technician.without(removed)).collect();
            }
        }
    }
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
        day.remove_task(&mut routes, TaskId::new(0));
        day.remove_technician(&mut routes, TechId::new(0));
        assert_eq!(routes, plan(&[&[1]]));
        assert_eq!(day.technicians[0].locked, Some(vec![TaskId::new(1)]));
        assert_eq!(day.tasks[1].pinned_to, Some(TechId::new(0)));
        assert_eq!(day.tasks[1].allowed.as_deref(), Some(&[TechId::new(0)][..]));
    }
}
