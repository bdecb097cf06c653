//! Which of the optional rules a day uses, so that the panels show no others.

use crate::routes::{Day, Quantity, rules};

#[derive(Default)]
pub(super) struct Uses {
    /// Those that some row or setting gives.
    quantities: Vec<&'static Quantity>,
    pub loads: bool,
    pub later_breaks: bool,
    pub task_limits: bool,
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
        }
    }

    pub fn has(&self, quantity: &Quantity) -> bool {
        self.quantities.contains(&quantity)
    }
}
