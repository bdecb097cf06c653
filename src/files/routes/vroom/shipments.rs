//! A shipment as two tasks, of which the second carries its load from the first.

use super::{Job, Object, Record, read_all};
use crate::{
    files::{Location, Report},
    routes::{Day, TaskId},
};

const STEPS: [&str; 2] = ["pickup", "delivery"];

/// Each shipment's pickup and then its delivery. Both have its skills and its priority, as they do in VROOM.
pub(super) fn steps(shipments: Vec<Object>, file: &str, report: &mut Report) -> Vec<Job> {
    let mut steps = [Vec::new(), Vec::new()];
    for (number, mut shipment) in (1..).zip(shipments) {
        let [amount, skills, priority] = ["amount", "skills", "priority"].map(|key| shipment.remove(key));
        let at = Location::from(&*format!("{file}, shipment at position {number}"));
        let mut record = Record::new(shipment, at, report);
        let [Some(pickup), Some(mut delivery)] = STEPS.map(|key| record.get::<Object>(key, "an object")) else {
            record.error("lacks a step; expected a pickup and a delivery");
            continue;
        };
        delivery.extend(amount.map(|amount| ("amount".into(), amount)));
        let own = record.extra().into_iter().map(|(key, text)| (key, text.into()));
        let shared = [("skills", skills), ("priority", priority)].into_iter();
        let shared: Object = shared.filter_map(|(key, value)| Some((key.to_owned(), value?))).chain(own).collect();
        for (all, mut step) in steps.iter_mut().zip([pickup, delivery]) {
            step.extend(shared.clone());
            all.push(step);
        }
    }
    let [pickups, deliveries] = [0, 1].map(|side| {
        let mut jobs = read_all(std::mem::take(&mut steps[side]), file, STEPS[side], report, Job::read);
        // Jobs, pickups and deliveries may each count their ids from 1.
        for job in &mut jobs {
            job.task.id = format!("{} {}", STEPS[side], job.task.id);
        }
        jobs
    });
    pickups.into_iter().zip(deliveries).flat_map(<[Job; 2]>::from).collect()
}

/// Links the tasks from `first` on, which are those of [`steps`].
pub(super) fn link(day: &mut Day, first: usize) {
    for pickup in (first..day.tasks.len()).step_by(2) {
        let delivery = &mut day.tasks[pickup + 1];
        delivery.links.after = vec![TaskId::new(pickup)];
        delivery.links.carries = std::mem::take(&mut delivery.delivery);
        // Even with nothing to weigh, both are in one route.
        if delivery.links.carries.is_empty() {
            delivery.links.carries.set("", 0.0);
        }
    }
}
