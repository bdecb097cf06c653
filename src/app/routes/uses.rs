//! Which of the optional rules a day uses, so that the panels show no others.

use crate::routes::{Day, Quantity, rules};

#[derive(Default)]
#[expect(clippy::struct_excessive_bools, reason = "each rule is used or not, whatever the others are")]
pub(super) struct Uses {
    /// Those that some row or setting gives.
    quantities: Vec<&'static Quantity>,
    pub loads: bool,
    pub later_breaks: bool,
    pub task_limits: bool,
    preferences: bool,
}

impl Uses {
    pub fn of(day: &Day) -> Self {
        let (technicians, tasks) = (&day.technicians, &day.tasks);
        let of_rows = technicians.iter().map(|row| &row.quantities).chain(tasks.iter().map(|row| &row.quantities));
        let given: Vec<_> = of_rows.chain([&day.settings.quantities]).filter(|given| !given.is_empty()).collect();
        let is_given = |quantity: &&Quantity| given.iter().any(|given| given.get(quantity).is_some());
        Self {
            quantities: rules::of_settings().chain([&rules::VALUE]).filter(is_given).collect(),
            loads: technicians.iter().any(|technician| !technician.capacity.is_empty())
                || tasks.iter().any(|task| !task.delivery.is_empty() || !task.pickup.is_empty()),
            later_breaks: technicians.iter().any(|technician| technician.breaks.len() > 1),
            task_limits: technicians.iter().any(|technician| technician.max_tasks.is_some()),
            preferences: tasks.iter().any(|task| !task.preferred.is_empty()),
        }
    }

    pub fn has(&self, quantity: &Quantity) -> bool {
        self.quantities.contains(&quantity)
    }

    /// Whether a plan can keep every rule and still run over, run late or miss a wish.
    pub fn has_soft_rules(&self) -> bool {
        self.preferences || self.has(&rules::OVERTIME) || self.has(&rules::LATE)
    }
}
