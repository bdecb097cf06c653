//! Linking the selected tasks.

use super::events::replan;
use crate::{
    app::{
        icon,
        routes::{Interaction, Scene, edits::edit_for},
    },
    routes::{TaskId, dispatch::Command},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::app::routes) enum Linking {
    Together,
    InOrder,
    Unlink,
}

impl Linking {
    /// What can be done with `tasks`.
    pub fn possible(scene: &Scene<'_>, tasks: &[TaskId]) -> Vec<Self> {
        let (day, mut all) = (&scene.data, Vec::new());
        let are_several = tasks.iter().any(|&task| day.first_part(task) != day.first_part(tasks[0]));
        if are_several && tasks.iter().all(|&task| day.tasks[task].visits.count == 1) {
            all.extend([Self::Together, Self::InOrder]);
        }
        let is_linked = |&task: &TaskId| {
            scene.problem.links.of(task).iter().any(|link| day.first_part(link.from) != day.first_part(link.to))
        };
        all.extend(tasks.iter().any(is_linked).then_some(Self::Unlink));
        all
    }

    pub fn entry(self) -> (&'static str, &'static str) {
        match self {
            Self::Together => (icon::PEOPLE, "Do together"),
            Self::InOrder => (icon::ARROW, "Do in this order"),
            Self::Unlink => (icon::CLOSE, "Unlink"),
        }
    }

    /// A new link between tasks that are planned comes with a proposal that keeps it.
    pub fn carry_out(self, scene: &Scene<'_>, interaction: &Interaction, tasks: &[TaskId]) {
        let command = match self {
            Self::Together => Command::DoTogether,
            Self::InOrder => Command::DoInOrder,
            Self::Unlink => Command::Unlink,
        };
        let needs_plan = self != Self::Unlink && tasks.iter().any(|&task| interaction.review.slots[task].is_some());
        let (edit, _) = edit_for(scene, scene.sources, command(tasks.to_vec()));
        if needs_plan { scene.propose(edit, replan(None)) } else { scene.apply(edit) }
    }
}
