//! What dropping a task somewhere would do.

use super::{Scene, edits::edit_for, effects};
use crate::{
    app::{drag::ProposedMove, workspace::Edit},
    routes::{
        Phrasing, Review, Routes, Schedule, ShiftId, Slot, TaskId,
        dispatch::{Command, News, signed},
    },
    time::{Clock, Seconds},
};

/// A drop this close in time to a place where the task fits goes there, and not to one where it does not.
const PULL: Seconds = Seconds::from_minutes(30);

/// Where a task is being taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Slot(Slot),
    /// The route's best place: see [`drawbacks`].
    Route(ShiftId),
    /// The route's place that is nearest to a time.
    Time(ShiftId, Clock),
    Unassigned,
}

/// The move, and the new times of the routes that it changes; `None` if it changes nothing.
pub(super) fn propose(
    scene: &Scene<'_>,
    review: &Review,
    task: TaskId,
    target: Target,
    pins: bool,
) -> Option<(ProposedMove<Routes>, Vec<Schedule>)> {
    if scene.data.tasks[task].started.is_some() {
        return correction(scene, review, task, target).map(|proposal| (proposal, Vec::new()));
    }
    let slot = match target {
        Target::Slot(slot) => Some(after_the_past(scene, slot)),
        Target::Route(shift) => best_slot(scene, task, shift),
        Target::Time(shift, time) => Some(slot_at(scene, task, shift, time)),
        Target::Unassigned => None,
    };
    if slot == scene.plan.slot_of(task) {
        return None;
    }
    let preview = scene.problem.preview(&scene.plan, task, slot);
    let (id, travel) = (&scene.data.tasks[task].id, signed(preview.extra_travel));
    let (label, mut words) = match slot {
        Some(Slot { shift, .. }) => {
            let who = scene.data.worker(shift).label();
            let start = preview.routes[0].stops.iter().find(|stop| stop.task == task)?.start.rounded();
            (format!("Move {id} to {who}"), format!("{who} at {start} · {travel} travel"))
        }
        None => (format!("Unassign {id}"), format!("Unassign · {travel} travel")),
    };
    words.extend(effects::cost_change(&scene.problem, review, &preview.routes).map(|cost| format!(" · {cost}")));
    let cautions = effects::cautions(&scene.problem, review, &preview.routes);
    let mut violations = preview.violations;
    // A violation with no size, such as a missing skill, cannot be mended by another slot, so it is told first.
    violations.sort_by_key(|violation| violation.kind.size() > 0);
    let violations = violations.iter().map(|violation| violation.describe(&scene.problem, Phrasing::Would)).collect();
    let edit = Edit::<Routes>::new(label, move |day, plan| day.move_task(plan, task, slot, pins));
    Some((ProposedMove { is_correction: false, words, cautions, violations, edit }, preview.routes))
}

/// What has started does not move. The user is asked whether the record is wrong.
fn correction(scene: &Scene<'_>, review: &Review, task: TaskId, target: Target) -> Option<ProposedMove<Routes>> {
    let own = review.slots[task]?;
    let start = review.routes[own.shift].stops[own.index].start;
    let (id, who) = (&scene.data.tasks[task].id, scene.data.worker(own.shift).label());
    let (news, question) = match target {
        Target::Unassigned => (News::NotStarted(task), "Was it not done?".to_owned()),
        Target::Slot(Slot { shift, .. }) | Target::Route(shift) | Target::Time(shift, _) if shift != own.shift => {
            (News::StartedBy(task, shift, start), format!("Was it {}?", scene.data.worker(shift).label()))
        }
        _ => return None,
    };
    let (edit, _) = edit_for(scene, scene.sources, Command::Tell(news));
    let violations = vec![format!("{id} is on record as {who}'s at {}. {question}", start.rounded())];
    Some(ProposedMove { words: String::new(), cautions: Vec::new(), violations, is_correction: true, edit })
}

fn after_the_past(scene: &Scene<'_>, slot: Slot) -> Slot {
    Slot { index: slot.index.max(scene.data.started_in(&scene.plan, slot.shift)), ..slot }
}

fn others(scene: &Scene<'_>, task: TaskId, shift: ShiftId) -> usize {
    scene.plan.routes[shift].iter().filter(|&&stop| stop != task).count()
}

/// Ranks the places in one route, the least first: by the rules broken, then overtime and lateness, then travel.
pub(super) fn drawbacks(scene: &Scene<'_>, task: TaskId, slot: Slot) -> (i64, i64, Seconds) {
    let preview = scene.problem.preview(&scene.plan, task, Some(slot));
    let broken = preview.violations.iter().map(|violation| 1 + violation.kind.size()).sum();
    let stretched = preview.routes.iter().map(|route| route.totals.overtime + route.totals.late).sum();
    (broken, stretched, preview.extra_travel)
}

fn best_slot(scene: &Scene<'_>, task: TaskId, shift: ShiftId) -> Option<Slot> {
    let slots =
        (scene.data.started_in(&scene.plan, shift)..=others(scene, task, shift)).map(|index| Slot { shift, index });
    slots.min_by_key(|&slot| drawbacks(scene, task, slot))
}

fn slot_at(scene: &Scene<'_>, task: TaskId, shift: ShiftId, time: Clock) -> Slot {
    let mut stops = scene.problem.schedule(shift, &scene.plan.routes[shift]).stops;
    stops.retain(|stop| stop.task != task);
    let slot_of = |time: Clock| {
        let index = stops.partition_point(|stop| stop.start + Seconds((stop.end - stop.start).0 / 2) < time);
        after_the_past(scene, Slot { shift, index })
    };
    let fits = |&slot: &Slot| scene.problem.preview(&scene.plan, task, Some(slot)).violations.is_empty();
    let own = scene.plan.slot_of(task);
    let near = [time - PULL, time + PULL].map(slot_of).into_iter().filter(|&slot| Some(slot) != own);
    std::iter::once(slot_of(time)).chain(near).find(fits).unwrap_or(slot_of(time))
}
