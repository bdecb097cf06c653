//! Whom a technician works with at a stop, and what it waits for.

use std::collections::BTreeSet;

use super::particulars::amounts_in_words;
use crate::routes::{LinkKind, Problem, Review, Status, TaskId, Technician, date_in_words};

/// The other stops that start at the same moment as `task`, each with who makes it.
pub(super) fn colleagues<'a>(
    problem: &'a Problem,
    review: &'a Review,
    task: TaskId,
) -> impl Iterator<Item = (TaskId, &'a Technician)> {
    let mut all = vec![task];
    problem.links.spread(&mut all, usize::MAX, |_, link| matches!(link.kind, LinkKind::Crew | LinkKind::Together));
    all.into_iter().skip(1).filter_map(|other| Some((other, problem.day.worker(review.slots[other]?.shift))))
}

/// "T3 Pipework (Bo, Mon 1 Mar 09:00–10:30)", as it is told to whoever does `task`.
fn described(problem: &Problem, review: &Review, task: TaskId, other: TaskId) -> String {
    let (day, row) = (&problem.day, &problem.day.tasks[other]);
    let facts = match review.slots[other] {
        Some(slot) => {
            let names: Vec<_> =
                day.crew(other).filter_map(|it| Some(day.worker(review.slots[it]?.shift).label())).collect();
            let is_same_day = review.slots[task].is_some_and(|own| day.day_of(own.shift) == day.day_of(slot.shift));
            let date = day.date_of(slot.shift).filter(|_| !is_same_day).map(|date| date_in_words(date) + " ");
            let stop = review.routes[slot.shift].stops.iter().find(|stop| stop.task == other);
            let hours = stop.map(|stop| format!("{}–{}", stop.start.rounded(), stop.end.rounded()));
            format!("{}, {}{}", names.join(" and "), date.unwrap_or_default(), hours.unwrap_or_default())
        }
        None if row.status == Status::Done => "done".into(),
        None => "not planned".into(),
    };
    format!("{} ({facts})", format!("{} {}", row.id, row.name).trim_end())
}

/// A line for each of a stop's links.
pub(super) fn in_words(problem: &Problem, review: &Review, task: TaskId) -> Vec<String> {
    let (day, row) = (&problem.day, &problem.day.tasks[task]);
    let mut lines =
        Vec::from_iter((row.visits.count > 1).then(|| format!("Visit {} of {}", row.part + 1, row.visits.count)));
    lines.extend(colleagues(problem, review, task).map(|(other, by)| match &day.tasks[other].id {
        id if *id == row.id => format!("With {}", by.label()),
        id => format!("Start together with {}, on {id}", by.label()),
    }));
    for &earlier in &row.links.after {
        let earlier = described(problem, review, task, earlier);
        lines.push(match &row.links.carries {
            load if load.is_empty() => format!("After {earlier}"),
            load => format!("Bring {} from {earlier}", amounts_in_words(load)),
        });
    }
    let links =
        day.crew(task).flat_map(|member| problem.links.of(member).iter().filter(move |link| link.from == member));
    let later = links.filter(|link| matches!(link.kind, LinkKind::After | LinkKind::Carries));
    for next in later.map(|link| day.first_part(link.to)).collect::<BTreeSet<_>>() {
        lines.push(match &day.tasks[next].links.carries {
            load if load.is_empty() => format!("Before {}", described(problem, review, task, next)),
            load => format!("Collect {} for {}", amounts_in_words(load), described(problem, review, task, next)),
        });
    }
    lines
}
