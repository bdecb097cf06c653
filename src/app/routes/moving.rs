//! What dropping a task somewhere would do.

use super::{Scene, edits::edit_for, effects, words};
use crate::{
    app::{drag::ProposedMove, workspace::Edit},
    routes::{
        Opening, Phrasing, Review, Routes, Schedule, ShiftId, Slot, TaskId,
        dispatch::{Command, News, signed},
    },
    time::{Clock, Seconds},
};

/// A drop this close in time to a place where the task fits goes there, and not to one where it does not.
const PULL: Seconds = Seconds::from_minutes(30);

/// How many of a day's cheapest places are looked at for overtime and lateness.
const FEW: usize = 6;

/// Where a task is being taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Slot(Slot),
    /// The route's best place: see [`drawbacks`].
    Route(ShiftId),
    /// The route's place that is nearest to a time.
    Time(ShiftId, Clock),
    /// The best place on one of the plan's days.
    Day(usize),
    Unassigned,
}

/// A technician who is offered for some tasks.
pub(super) struct Destination {
    pub shift: ShiftId,
    pub note: String,
    pub fits: bool,
    /// What it makes worse without breaking a rule.
    pub cautions: Vec<String>,
}

/// The move, and the new times of the routes that it changes; `None` if it changes nothing. Only a drag aims at a
/// day, and it has the `openings`.
pub(super) fn propose(
    scene: &Scene<'_>,
    (review, openings): (&Review, &[Opening]),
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
        Target::Day(day) => Some(slot_on(scene, review, openings, task, day)?),
        Target::Unassigned => None,
    };
    if slot == scene.plan.slot_of(task) {
        return None;
    }
    let preview = scene.problem.preview(&scene.plan, task, slot);
    let (id, travel) = (scene.data.tasks[task].label(), signed(preview.extra_travel));
    let (label, mut words) = match slot {
        Some(Slot { shift, .. }) => {
            let who = scene.data.shift_in_words(shift);
            let start = preview.routes[0].stops.iter().find(|stop| stop.task == task)?.start.rounded();
            (format!("Move {id} to {who}"), format!("{} · {travel} travel", words::booking(&scene.data, shift, start)))
        }
        None => (format!("Unassign {id}"), format!("Unassign · {travel} travel")),
    };
    words.extend(effects::cost_change(&scene.problem, review, &preview.routes).map(|cost| format!(" · {cost}")));
    let cautions = effects::cautions(&scene.problem, review, &preview.routes);
    let mut violations = preview.violations;
    // A violation with no size, such as a missing skill, cannot be mended by another slot, so it is told first.
    violations.sort_by_key(|violation| violation.kind.size() > 0);
    let violations = violations.iter().map(|violation| violation.describe(&scene.problem, Phrasing::Would)).collect();
    let edit = Edit::<Routes>::new(label, move |day, plan| preview.companions.move_with(day, plan, task, slot, pins));
    Some((ProposedMove { is_correction: false, words, cautions, violations, edit }, preview.routes))
}

/// What has started does not move. The user is asked whether the record is wrong.
fn correction(scene: &Scene<'_>, review: &Review, task: TaskId, target: Target) -> Option<ProposedMove<Routes>> {
    let own = review.slots[task]?;
    let start = review.routes[own.shift].stops[own.index].start;
    let (id, who) = (&scene.data.tasks[task].id, scene.data.worker(own.shift).label());
    let (news, question) = match target {
        Target::Unassigned => (News::NotStarted(task), "Was it not done?".to_owned()),
        Target::Slot(Slot { shift, .. }) | Target::Route(shift) | Target::Time(shift, _)
            if shift != own.shift && scene.data.day_of(shift) == scene.data.day_of(own.shift) =>
        {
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

/// The cheapest place on a day where the task fits or, failing that, the best with the least busy who could do it.
fn slot_on(scene: &Scene<'_>, review: &Review, openings: &[Opening], task: TaskId, day: usize) -> Option<Slot> {
    let own = review.slots[task].filter(|own| scene.data.day_of(own.shift) == day);
    let fitting = || {
        let mut openings: Vec<_> =
            openings.iter().filter(|opening| scene.problem.shifts[opening.slot.shift].day == day).collect();
        openings.sort_by_key(|opening| opening.extra_travel);
        openings.iter().take(FEW).map(|opening| opening.slot).min_by_key(|&slot| drawbacks(scene, task, slot))
    };
    let nearest = || {
        let lacks = |shift: ShiftId| {
            scene.data.tasks[task]
                .skills
                .iter()
                .any(|skill| scene.data.worker(shift).level_of(&skill.name) < Some(skill.level))
        };
        let shift = scene.data.shifts_on(day).min_by_key(|&shift| (lacks(shift), review.routes[shift].totals.work))?;
        best_slot(scene, task, shift)
    };
    own.or_else(fitting).or_else(nearest)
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
