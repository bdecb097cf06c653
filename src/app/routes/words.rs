//! Money, loads and dates in words.

use crate::{
    routes::{Amounts, Day, Due, Load, ShiftId, TaskId, Weekdays, date_in_words, rules::amount_in_words},
    time::Clock,
};

pub(super) const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// "Ana at 10:20", or in a plan of several days "Tue 10:20, Ana".
pub(super) fn booking(day: &Day, shift: ShiftId, start: Clock) -> String {
    let (who, when) = (day.worker(shift).label(), day.time_in_words(shift, start));
    if day.has_several_days() { format!("{when}, {who}") } else { format!("{who} at {when}") }
}

/// "Overdue since Fri 26 Feb", "Due Tue 2 Mar"; `None` for a task with no date to keep.
pub(super) fn due(day: &Day, task: TaskId) -> Option<String> {
    let dates = day.tasks[task].dates;
    Some(match (day.due(task), dates.date) {
        (Due::NotYet, _) => format!("Not before {}", date_in_words(dates.date.or(dates.earliest)?)),
        (Due::Overdue, _) => format!("Overdue since {}", date_in_words(dates.deadline()?)),
        (_, Some(date)) => format!("On {}", date_in_words(date)),
        (_, None) => format!("Due {}", date_in_words(dates.due?)),
    })
}

/// "Tue, Thu"; `None` for every day.
pub(super) fn weekdays(days: Weekdays) -> Option<String> {
    let names = WEEKDAYS.into_iter().enumerate();
    let names: Vec<_> = names.filter(|(at, _)| days.0 >> at & 1 == 1).map(|(_, name)| &name[..3]).collect();
    (days != Weekdays::EVERY_DAY).then(|| names.join(", "))
}

/// All that a task's row says of its days and its crew, a line each.
pub(super) fn terms(day: &Day, id: TaskId) -> Vec<String> {
    let task = &day.tasks[id];
    let earliest = task.dates.earliest.filter(|&earliest| Some(earliest) > day.today() && day.due(id) != Due::NotYet);
    let lines = [
        due(day, id),
        earliest.map(|earliest| format!("Not before {}", date_in_words(earliest))),
        weekdays(task.dates.days).map(|days| format!("Only {days}")),
        (task.visits.count > 1).then(|| format!("Visit {} of {}", task.part + 1, task.visits.count)),
        (task.links.crew > 1).then(|| format!("Needs {} people at once", task.links.crew)),
    ];
    lines.into_iter().flatten().collect()
}

pub(super) fn money(amount: f64) -> String {
    format!("{:.2}", amount.abs())
}

pub(super) fn signed_money(change: f64) -> String {
    format!("{}{}", if change <= -0.005 { "−" } else { "+" }, money(change))
}

/// "2 boiler, 80 kg".
pub(super) fn amounts(amounts: &Amounts) -> String {
    amounts.iter().map(|(name, size)| amount_in_words(size, name)).collect::<Vec<_>>().join(", ")
}

/// "80 of 100 kg".
pub(super) fn on_board(load: &Load, size: f64) -> String {
    match load.capacity {
        Some(capacity) => format!("{size} of {}", amount_in_words(capacity, &load.name)),
        None => amount_in_words(size, &load.name),
    }
}

/// The most that is on board anywhere along the route.
pub(super) fn peak(load: &Load) -> f64 {
    load.on_board.iter().copied().fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_of_a_load_is_singular() {
        let all = [("batteries", 1.0), ("boilers", 1.0), ("boxes", 1.0), ("gas", 1.0), ("pumps", 2.0)];
        assert_eq!(amounts(&all.into_iter().collect()), "1 battery, 1 boiler, 1 box, 1 gas, 2 pumps");
    }
}
