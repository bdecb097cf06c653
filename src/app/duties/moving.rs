//! Moving trips: what a drop, or a choice in the "Move to" dialog, would do.

use super::{Scene, words};
use crate::{
    app::{drag::ProposedMove, workspace::Edit},
    duties::{Cost, Duties, Move, Preview, Reach, Review, Target, TripId},
    solve::Phrasing,
};

/// What taking `trip` to a target does; `None` if nothing. Trips in the way go back, if only that keeps the rules.
pub(super) fn preview(scene: &Scene<'_>, review: &Review, trip: TripId, reach: Reach, to: Target) -> Option<Preview> {
    let with = |swap| scene.problem.preview(&scene.plan, review, Move { trip, reach, to, swap });
    let plain = with(false);
    let may_swap = !plain.violations.is_empty() && review.duties[trip].is_some();
    let swapped = may_swap.then(|| with(true)).filter(|swapped| swapped.violations.is_empty());
    Some(swapped.unwrap_or(plain)).filter(|preview| !preview.moved.is_empty())
}

/// Such as "V3 to D7; V9 back".
pub(super) fn describe(scene: &Scene<'_>, preview: &Preview) -> String {
    let [moved, returned] = [&preview.moved, &preview.returned].map(|trips| words::trips(&scene.data, trips));
    let taker = preview.schedules.iter().find(|(_, schedule)| schedule.trips.contains(&preview.moved[0]));
    match taker {
        None => format!("{moved} out of the plan"),
        Some((Target::NewDuty, _)) => format!("{moved} to a new duty"),
        Some((_, schedule)) if returned.is_empty() => format!("{moved} to {}", schedule.name),
        Some((_, schedule)) => format!("{moved} to {}; {returned} back", schedule.name),
    }
}

/// Such as "Cost +12 min · one crew more".
pub(super) fn effect(preview: &Preview) -> String {
    let cost = match preview.extra_cost {
        Cost::ZERO => "Same cost".to_owned(),
        extra => format!("Cost {extra:+} min"),
    };
    match preview.extra_crews {
        0 => cost,
        1.. => format!("{cost} · one crew more"),
        _ => format!("{cost} · one crew fewer"),
    }
}

pub(super) fn propose(scene: &Scene<'_>, preview: &Preview) -> ProposedMove<Duties> {
    let (what, applied) = (describe(scene, preview), preview.clone());
    ProposedMove {
        is_correction: false,
        words: format!("{what}\n{}", effect(preview)),
        cautions: Vec::new(),
        violations: preview
            .violations
            .iter()
            .map(|violation| violation.describe(&scene.problem, Phrasing::Would))
            .collect(),
        edit: Edit::<Duties>::new(format!("Move {what}"), move |timetable, plan| timetable.apply(plan, &applied)),
    }
}

/// The "Move to…" dialog.
pub(super) struct MoveDialog {
    pub trip: TripId,
    pub reach: Reach,
    pub search: String,
}

impl MoveDialog {
    pub fn new(trip: TripId) -> Self {
        Self { trip, reach: Reach::Trip, search: String::new() }
    }

    /// The move to each duty whose name matches: those that keep the rules first, and then the cheapest.
    pub fn previews(&self, scene: &Scene<'_>, review: &Review) -> Vec<Preview> {
        let wanted = self.search.trim().to_lowercase();
        let duties = review
            .duties_on(scene.data.trips[self.trip].day)
            .filter(|&duty| scene.plan.duties[duty].name.to_lowercase().contains(&wanted));
        let targets = duties.map(Target::Duty).chain("new duty".starts_with(&wanted).then_some(Target::NewDuty));
        let mut previews: Vec<_> = targets.filter_map(|to| preview(scene, review, self.trip, self.reach, to)).collect();
        previews.sort_by_key(|preview| (!preview.violations.is_empty(), preview.extra_cost));
        previews
    }
}
