//! The pins of several tasks taken together, as menus and tick boxes show them.

use crate::{
    app::routes::{Interaction, Scene},
    routes::TaskId,
};

/// How some tasks are pinned. A kind of pin is on if some have it, and every planned one does.
pub(in crate::app::routes) struct Pins {
    pub to_technician: bool,
    pub to_time: bool,
    /// Whether any of them has a pin to lift or a place in the plan to be pinned to.
    pub apply: bool,
}

impl Pins {
    pub fn of(scene: &Scene<'_>, interaction: &Interaction, tasks: &[TaskId]) -> Self {
        let is_planned = |task: TaskId| interaction.review.slots[task].is_some();
        let is_on = |has: &dyn Fn(TaskId) -> bool| {
            tasks.iter().any(|&task| has(task)) && tasks.iter().all(|&task| has(task) || !is_planned(task))
        };
        let rows = &scene.data.tasks;
        Self {
            to_technician: is_on(&|task| rows[task].pinned_to.is_some()),
            to_time: is_on(&|task| rows[task].pinned_start.is_some()),
            apply: tasks.iter().any(|&task| is_planned(task) || rows[task].is_pinned()),
        }
    }
}
