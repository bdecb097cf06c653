//! Moving trips: what a drop would do, and the same by keyboard.

use egui::{Label, Response, Ui};

use super::{Interaction, Scene, words};
use crate::{
    app::{
        drag::Landing,
        theme::{Palette, Tone, Type},
        widgets::{self, Lit, field},
        workspace::Edit,
    },
    duties::{Cost, Duties, Move, Preview, Reach, Review, Target, TripId},
    solve::Phrasing,
};

const CARD_HEIGHT: f32 = 44.0;

/// What taking `trip` to a target does; `None` if nothing. Trips in the way go back, if only that keeps the rules.
pub(super) fn preview(scene: &Scene<'_>, review: &Review, trip: TripId, reach: Reach, to: Target) -> Option<Preview> {
    let with = |swap| scene.problem.preview(&scene.plan, review, Move { trip, reach, to, swap });
    let plain = with(false);
    let may_swap = !plain.violations.is_empty() && review.duties[trip].is_some();
    let swapped = may_swap.then(|| with(true)).filter(|swapped| swapped.violations.is_empty());
    Some(swapped.unwrap_or(plain)).filter(|preview| !preview.moved.is_empty())
}

/// Such as "V3 to D7; V9 back".
fn describe(scene: &Scene<'_>, preview: &Preview) -> String {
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
fn effect(preview: &Preview) -> String {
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

pub(super) fn landing(scene: &Scene<'_>, preview: &Preview) -> Landing<Duties> {
    let (what, applied) = (describe(scene, preview), preview.clone());
    Landing {
        words: format!("{what}\n{}", effect(preview)),
        violations: preview
            .violations
            .iter()
            .map(|violation| violation.describe(&scene.problem, Phrasing::Would))
            .collect(),
        edit: Edit::<Duties>::new(format!("Move {what}"), move |timetable, plan| timetable.apply(plan, &applied)),
    }
}

/// A move as a card, which shows it as ghosts while it is pointed at and makes it when clicked.
pub(super) fn card_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, preview: &Preview) -> Response {
    let (what, palette) = (describe(scene, preview), Palette::of(ui));
    let (tone, outcome) = match preview.violations.first() {
        Some(violation) => (Tone::Bad, violation.describe(&scene.problem, Phrasing::Would)),
        None => (if preview.extra_cost < Cost::ZERO { Tone::Good } else { Tone::Plain }, effect(preview)),
    };
    let response = widgets::item(ui, &format!("Move {what}: {outcome}"), CARD_HEIGHT, Lit::No, |ui| {
        ui.add(Label::new(what.as_str()).truncate());
        ui.add(Label::new(Type::Caption.text(&outcome).color(palette.tone(tone))).truncate());
    });
    if response.hovered() || response.has_focus() {
        interaction.show(preview);
    }
    if response.clicked() {
        landing(scene, preview).settle(scene, false);
    }
    response
}

/// The "Move to…" dialog.
pub(super) struct Chooser {
    trip: TripId,
    reach: Reach,
    search: String,
}

impl Chooser {
    pub fn new(trip: TripId) -> Self {
        Self { trip, reach: Reach::Trip, search: String::new() }
    }

    /// The move to each duty whose name matches: those that keep the rules first, and then the cheapest.
    fn previews(&self, scene: &Scene<'_>, review: &Review) -> Vec<Preview> {
        let wanted = self.search.trim().to_lowercase();
        let duties =
            scene.plan.duty_ids().filter(|&duty| scene.plan.duties[duty].name.to_lowercase().contains(&wanted));
        let targets = duties.map(Target::Duty).chain("new duty".starts_with(&wanted).then_some(Target::NewDuty));
        let mut previews: Vec<_> = targets.filter_map(|to| preview(scene, review, self.trip, self.reach, to)).collect();
        previews.sort_by_key(|preview| (!preview.violations.is_empty(), preview.extra_cost));
        previews
    }
}

pub(super) fn dialog_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let Some(mut chooser) = interaction.chooser.take() else { return };
    let (title, mut is_done) = (format!("Move {} to…", scene.data.trips[chooser.trip].id), false);
    let is_dismissed = widgets::dialog(ui, &title, 380.0, |ui| {
        widgets::search_box(ui, &mut chooser.search, "Find a duty");
        if let Some(is_on) = field::toggle(ui, "With the rest of its duty", chooser.reach == Reach::Rest) {
            chooser.reach = if is_on { Reach::Rest } else { Reach::Trip };
        }
        let previews = chooser.previews(scene, &interaction.review);
        ui.allocate_ui(egui::vec2(ui.available_width(), 6.0 * CARD_HEIGHT), |ui| {
            widgets::list(ui, previews.len(), CARD_HEIGHT, None, |ui, at| {
                is_done |= card_ui(ui, scene, interaction, &previews[at]).clicked();
            });
        });
        widgets::dialog_buttons(ui, |ui| is_done |= widgets::button(ui, "", "Cancel").clicked());
    });
    interaction.chooser = (!is_done && !is_dismissed).then_some(chooser);
}
