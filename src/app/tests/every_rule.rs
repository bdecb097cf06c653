//! A day that uses loads, several breaks, overtime, soft windows, wishes, traffic and costs.

use crate::{
    routes::{Break, Day, Goal, Need, TechId, rules, testing::span},
    time::Seconds,
    travel::TrafficHours,
};

pub(super) fn with_every_rule(mut day: Day) -> Day {
    day.settings.goal = Goal::Practical;
    day.traffic = vec![TrafficHours { span: span("7:30-9:00"), factor: 1.5, days: TrafficHours::EVERY_DAY }];
    for (quantity, value) in [
        (&rules::OVERTIME, 3600.0),
        (&rules::LATE, 1800.0),
        (&rules::MAX_DISTANCE, 120.0),
        (&rules::COST_FIXED, 60.0),
        (&rules::COST_PER_HOUR, 32.0),
        (&rules::COST_PER_KM, 0.4),
        (&rules::COST_PER_OVERTIME_HOUR, 16.0),
        (&rules::COST_PER_LATE_HOUR, 40.0),
    ] {
        day.settings.quantities.set(quantity, Some(value));
    }
    for (at, technician) in day.technicians.iter_mut().enumerate() {
        technician.capacity = [("kg", 200.0), ("boilers", 2.0)].into_iter().collect();
        let tea = Break { length: Seconds::from_minutes(20), window: span("14:00-16:00") };
        technician.breaks.extend((at % 3 == 0).then_some(tea));
    }
    let technicians = day.technicians.len();
    for (at, task) in day.tasks.iter_mut().enumerate() {
        match at % 6 {
            0 | 3 => task.delivery.set("kg", 45.0),
            1 => task.delivery = [("kg", 60.0), ("boilers", 1.0)].into_iter().collect(),
            2 => task.pickup.set("kg", 35.0),
            _ => {}
        }
        task.need = if at % 11 == 4 { Need::Required } else { Need::Optional };
        task.preferred.extend((at % 20 == 3).then(|| TechId::new(at % technicians)));
        task.quantities.set(&rules::SETUP, (at % 6 == 1).then_some(1200.0));
    }
    day
}
