//! Dates and links for a made-up day.

use jiff::civil::{Date, date};

use super::Taillard;
use crate::{
    routes::{DateRange, Day, Task, TaskId, Visits, Weekdays, days_after},
    time::Seconds,
};

const MONDAY: Date = date(2027, 3, 1);

/// A fifth of the technicians get a day off. A tenth of the tasks are booked for a date, a tenth for some weekdays, one
/// in twenty has two visits, and the rest have up to five days to choose from.
pub(super) fn add_dates(day: &mut Day, days: usize, random: &mut Taillard) {
    let on = |number: usize| days_after(MONDAY, number.min(days - 1) as i32);
    (day.settings.date, day.settings.last_date) = (Some(MONDAY), Some(on(days - 1)));
    for technician in &mut day.technicians {
        let off = on(random.index(days));
        technician.unavailable.extend((random.unit() < 0.2).then_some(DateRange { first: off, last: off }));
    }
    for task in &mut day.tasks {
        let first = random.index(days);
        match random.index(20) {
            0 | 1 => task.dates.date = Some(on(first)),
            2 | 3 => task.dates.days = Weekdays(1 << (first % 7) | 1 << random.index(7)),
            4 => task.visits = Visits { count: 2, least_days: (days as u32 / 2).min(7), most_days: None },
            _ => (task.dates.earliest, task.dates.due) = (Some(on(first)), Some(on(first + random.index(5)))),
        }
    }
}

/// Links pairs of neighbours in the table. The second takes on what it needs of the first for both to be possible.
pub(super) fn add_links(day: &mut Day, share: f64, random: &mut Taillard) {
    for (pair, tasks) in day.tasks.chunks_exact_mut(2).enumerate() {
        let [first, second] = tasks else { continue };
        if random.unit() >= share || first.visits.count.max(second.visits.count) > 1 {
            continue;
        }
        let Task { dates, ref windows, ref place, ref allowed, .. } = *first;
        (second.dates, second.windows) = (dates, Vec::new());
        let after = vec![TaskId::new(2 * pair)];
        match random.index(5) {
            0 => (first.links.crew, second.links.crew) = (2, 2),
            1 => {
                (second.windows, second.place) = (windows.clone(), place.clone());
                (first.links.together, second.links.together) = (first.id.clone(), first.id.clone());
            }
            2 => second.links.after = after,
            3 => {
                (second.place, second.allowed) = (place.clone(), allowed.clone());
                (second.links.after, second.links.same_technician) = (after, Some(true));
                (second.links.min_gap, second.links.max_gap) =
                    (Seconds::from_minutes(120), Some(Seconds::from_minutes(240)));
            }
            _ => {
                (second.links.after, second.allowed) = (after, allowed.clone());
                second.links.carries.set("parts", 1.0);
            }
        }
    }
}
