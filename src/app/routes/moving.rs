//! What dropping a task somewhere would do.

use super::{Scene, edits::edit_for, effects};
use crate::{
    app::{drag::ProposedMove, workspace::Edit},
    routes::{
        Opening, Phrasing, Preview, Review, Routes, Schedule, ShiftId, Slot, TaskId,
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
    /// The route's best place.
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

/// A task that is being moved in one state of the plan. What the last move would do is kept, since a drag asks again
/// in every frame.
pub(super) struct Moving {
    task: TaskId,
    /// Where it fits, shift by shift.
    pub openings: Vec<Opening>,
    last: Option<Outcome>,
}

struct Outcome {
    slot: Option<Slot>,
    preview: Preview,
    words: String,
    cautions: Vec<String>,
    violations: Vec<String>,
}

impl Moving {
    pub fn new(scene: &Scene<'_>, task: TaskId) -> Self {
        Self { task, openings: scene.problem.openings(&scene.plan, task), last: None }
    }

    pub fn openings_in(&self, shift: ShiftId) -> &[Opening] {
        let rest = &self.openings[self.openings.partition_point(|opening| opening.slot.shift < shift)..];
        &rest[..rest.partition_point(|opening| opening.slot.shift == shift)]
    }

    /// The move, and the new times of the routes that it changes; `None` if it changes nothing.
    pub fn propose(
        &mut self,
        scene: &Scene<'_>,
        review: &Review,
        target: Target,
        pins: bool,
    ) -> Option<(ProposedMove<Routes>, Vec<Schedule>)> {
        let task = self.task;
        if scene.data.tasks[task].started.is_some() {
            return correction(scene, review, task, target).map(|proposal| (proposal, Vec::new()));
        }
        let slot = match target {
            Target::Slot(slot) => Some(after_the_past(scene, slot)),
            Target::Route(shift) => Some(self.best_slot(scene, shift)?),
            Target::Time(shift, time) => Some(self.slot_at(scene, review, shift, time)),
            Target::Day(day) => Some(self.slot_on(scene, review, day)?),
            Target::Unassigned => None,
        };
        if slot == review.slots[task] {
            return None;
        }
        self.last.take_if(|last| last.slot != slot);
        let Outcome { preview, words, cautions, violations, .. } =
            self.last.get_or_insert_with(|| Outcome::new(scene, review, task, slot));
        let (id, companions) = (scene.data.tasks[task].label(), preview.companions.clone());
        let label = slot.map_or_else(
            || format!("Unassign {id}"),
            |slot| format!("Move {id} to {}", scene.data.shift_in_words(slot.shift)),
        );
        let edit = Edit::<Routes>::new(label, move |day, plan| companions.move_with(day, plan, task, slot, pins));
        let (words, cautions, violations) = (words.clone(), cautions.clone(), violations.clone());
        Some((ProposedMove { words, cautions, violations, is_correction: false, edit }, preview.routes.clone()))
    }

    /// The cheapest place in a route where the task fits or, failing that, the one that breaks its rules least.
    fn best_slot(&self, scene: &Scene<'_>, shift: ShiftId) -> Option<Slot> {
        let least_bad = || {
            let mut others = scene.plan.routes[shift].clone();
            others.retain(|&stop| stop != self.task);
            let index = (scene.data.started_in(&scene.plan, shift)..=others.len()).min_by_key(|&index| {
                let route = scene.problem.schedule(shift, &[&others[..index], &[self.task], &others[index..]].concat());
                (route.violations.iter().map(|violation| 1 + violation.kind.size()).sum::<i64>(), route.totals.travel)
            });
            index.map(|index| Slot { shift, index })
        };
        cheapest(self.openings_in(shift).iter()).or_else(least_bad)
    }

    /// The cheapest place on a day where the task fits or, failing that, the best with the least busy who could do it.
    fn slot_on(&self, scene: &Scene<'_>, review: &Review, day: usize) -> Option<Slot> {
        let is_on_day = |slot: &Slot| scene.problem.shifts[slot.shift].day == day;
        let nearest = || {
            let skills = &scene.data.tasks[self.task].skills;
            let lacks =
                |shift| skills.iter().any(|skill| scene.data.worker(shift).level_of(&skill.name) < Some(skill.level));
            let shift =
                scene.data.shifts_on(day).min_by_key(|&shift| (lacks(shift), review.routes[shift].totals.work))?;
            self.best_slot(scene, shift)
        };
        let fitting = || cheapest(self.openings.iter().filter(|opening| is_on_day(&opening.slot)));
        review.slots[self.task].filter(is_on_day).or_else(fitting).or_else(nearest)
    }

    fn slot_at(&self, scene: &Scene<'_>, review: &Review, shift: ShiftId, time: Clock) -> Slot {
        let slot_of = |time: Clock| {
            let others = review.routes[shift].stops.iter().filter(|stop| stop.task != self.task);
            let index = others.take_while(|stop| stop.start + Seconds((stop.end - stop.start).0 / 2) < time).count();
            after_the_past(scene, Slot { shift, index })
        };
        let own = review.slots[self.task];
        let fits =
            |&slot: &Slot| Some(slot) == own || self.openings_in(shift).iter().any(|opening| opening.slot == slot);
        let near = [time - PULL, time + PULL].map(slot_of).into_iter().filter(|&slot| Some(slot) != own);
        std::iter::once(slot_of(time)).chain(near).find(fits).unwrap_or(slot_of(time))
    }
}

fn cheapest<'a>(openings: impl Iterator<Item = &'a Opening>) -> Option<Slot> {
    openings.min_by_key(|opening| opening.cost).map(|opening| opening.slot)
}

impl Outcome {
    fn new(scene: &Scene<'_>, review: &Review, task: TaskId, slot: Option<Slot>) -> Self {
        let (problem, mut preview) = (&*scene.problem, scene.problem.preview(&scene.plan, task, slot));
        let booking = effects::booking(&scene.data, &preview.routes, task);
        let mut words =
            format!("{} · {} travel", booking.as_deref().unwrap_or("Unassign"), signed(preview.extra_travel));
        words.extend(effects::cost_change(problem, review, &preview.routes).map(|cost| format!(" · {cost}")));
        let cautions = [
            effects::on_partners(problem, review, task, &preview),
            effects::cautions(problem, review, &preview.routes),
        ]
        .concat();
        // A violation with no size, such as a missing skill, cannot be mended by another slot, so it is told first.
        preview.violations.sort_by_key(|violation| violation.kind.size() > 0);
        let violations =
            preview.violations.iter().map(|violation| violation.describe(problem, Phrasing::Would)).collect();
        Self { slot, preview, words, cautions, violations }
    }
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
