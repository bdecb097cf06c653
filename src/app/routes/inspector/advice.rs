//! Why a task is left out, and the slots and remedies that are offered for it.

use std::sync::Arc;

use egui::{Label, Sides, Ui};

use crate::{
    app::{
        query::BackgroundQuery,
        routes::{Interaction, Item, Scene, State, dispatch, effects, list::tone_of, words},
        theme::{Palette, Type},
        widgets::{self, Highlight},
        workspace::Revision,
    },
    files::report::capitalised,
    routes::{
        Day, Problem, Review, ShiftId, TaskId,
        dispatch::{Advisor, Obstacle, Reason, Suggestion, listed, signed},
    },
};

/// How many technicians' obstacles are shown before "Show everyone".
const FEW: usize = 5;
const MOST: usize = 200;

/// Everything is in words already, so that it can stay on screen for the moment that the next advice takes.
struct Advice {
    /// `None` for a task that is planned.
    reason: Option<Reason>,
    slots: Vec<SuggestionCard>,
    remedies: Vec<SuggestionCard>,
    obstacles: Vec<ObstacleGroup>,
}

/// What is in the way of one technician, or of several alike.
struct ObstacleGroup {
    /// `None` for several.
    technician: Option<ShiftId>,
    who: String,
    words: String,
    fits: bool,
}

struct SuggestionCard {
    suggestion: Suggestion,
    /// "Ana at 10:20".
    booking: String,
    /// What else it takes, a clause a line.
    price: Vec<String>,
    /// What it makes worse without breaking a rule.
    cautions: Vec<String>,
    /// The stops that it delays, and its change in cost.
    notes: Vec<String>,
}

#[derive(Default)]
pub(super) struct AdvicePanel {
    query: BackgroundQuery<(Revision, TaskId), Advice>,
    shows_everyone: bool,
}

impl Advice {
    fn new(state: &State, task: TaskId) -> Self {
        let (day, advisor) = (&*state.data, Advisor::without(&state.problem, &state.plan, task));
        let review = state.problem.review(&state.plan);
        let card = |suggestion| SuggestionCard::new(&state.problem, &review, suggestion);
        let offers = |all: Vec<Suggestion>| all.into_iter().map(card).collect();
        if state.plan.slot_of(task).is_some() {
            return Self {
                reason: None,
                slots: offers(advisor.best_slots(task)),
                remedies: Vec::new(),
                obstacles: Vec::new(),
            };
        }
        let remedies = advisor.remedies(task);
        let mut slots = advisor.best_slots(task);
        slots.retain(|slot| !remedies.contains(slot));
        let obstacles = ObstacleGroup::all(day, &advisor.obstacles(task));
        Self { reason: Some(advisor.reason(task)), slots: offers(slots), remedies: offers(remedies), obstacles }
    }
}

impl ObstacleGroup {
    fn all(day: &Day, obstacles: &[(ShiftId, Obstacle, String)]) -> Vec<Self> {
        let alike = |group: &[(ShiftId, Obstacle, String)]| {
            let (first, obstacle, words) = group[0].clone();
            let who = match group.len() {
                all if all > 2 && all == obstacles.len() => format!("Each of the {all}"),
                _ => {
                    let names: Vec<_> = group.iter().map(|&(by, ..)| day.shift_in_words(by)).collect();
                    listed(names.iter().map(String::as_str))
                }
            };
            Self {
                technician: (group.len() == 1).then_some(first),
                who,
                words,
                fits: matches!(obstacle, Obstacle::Fits(_)),
            }
        };
        obstacles.chunk_by(|one, next| one.2 == next.2).map(alike).collect()
    }
}

impl SuggestionCard {
    fn new(problem: &Problem, review: &Review, suggestion: Suggestion) -> Self {
        let day = &*problem.day;
        let booking = words::booking(day, suggestion.shift(), suggestion.start);
        let cautions = effects::cautions(problem, review, &suggestion.routes);
        let cost = effects::cost_change(problem, review, &suggestion.routes).map(|cost| capitalised(&cost));
        let notes = suggestion.knock_on().into_iter().chain(cost).collect();
        Self { booking, price: suggestion.price(day), cautions, notes, suggestion }
    }

    /// A slot leads with its booking, and a remedy with its price.
    fn ui(&self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, is_remedy: bool, is_current: bool) {
        let (palette, technician) = (Palette::of(ui), self.suggestion.shift());
        let colour = interaction.colour(palette, technician);
        let travel = format!("{} travel", signed(self.suggestion.extra_travel));
        let (size, text_colour) =
            if is_remedy { (Type::Strong, palette.text) } else { (Type::Caption, palette.warning) };
        let lines = |lines: &[String], size: Type, colour| {
            let width = ui.available_width() - 16.0;
            (!lines.is_empty()).then(|| ui.painter().layout(lines.join("\n"), size.font(), colour, width))
        };
        let price_galley = lines(&self.price, size, text_colour);
        let remarks =
            [lines(&self.cautions, Type::Caption, palette.warning), lines(&self.notes, Type::Caption, palette.weak)];
        let height =
            30.0 + price_galley.iter().chain(remarks.iter().flatten()).map(|galley| galley.size().y + 2.0).sum::<f32>();
        let name =
            [&self.price[..], std::slice::from_ref(&self.booking), std::slice::from_ref(&travel)].concat().join(", ");
        let response = widgets::item(ui, &name, height, Highlight::None, |ui| {
            let (before, after) = if is_remedy { (price_galley, None) } else { (None, price_galley) };
            before.map(|galley| ui.add(Label::new(galley)));
            let booking = |ui: &mut Ui| {
                widgets::swatch(ui, colour);
                ui.label(if is_remedy { Type::Caption } else { Type::Body }.text(&self.booking));
            };
            let travel = |ui: &mut Ui| ui.label(Type::Caption.text(travel).color(palette.weak));
            Sides::new().height(18.0).shrink_left().truncate().show(ui, booking, travel);
            after.map(|galley| ui.add(Label::new(galley)));
            remarks.into_iter().flatten().for_each(|galley| _ = ui.add(Label::new(galley)));
        });
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if is_current && (response.hovered() || response.has_focus()) {
            interaction.preview(&self.suggestion.routes);
            interaction.days.shown = scene.data.day_of(technician);
            interaction.selection.hover(Item::Technician(technician));
        }
        if response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() && is_current {
            dispatch::apply_suggestion(scene, interaction, self.suggestion.clone());
        }
    }
}

impl AdvicePanel {
    /// The advice on `task`, and whether it is for the state on screen. None is given on a plan that keeps changing.
    fn advice(&mut self, ui: &Ui, scene: &Scene<'_>, task: TaskId) -> Option<(Arc<Advice>, bool)> {
        if scene.is_optimising || !scene.problem.jobs[task].is_free {
            return None;
        }
        let state = scene.state.clone();
        let ((revision, subject), advice) =
            self.query.ask(ui.ctx(), (scene.revision, task), move || Advice::new(&state, task))?;
        (subject == task).then_some((advice, revision == scene.revision))
    }

    pub fn reason_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, task: TaskId) {
        if let Some((advice, _)) = self.advice(ui, scene, task)
            && let Some(reason) = &advice.reason
        {
            widgets::notice(ui, tone_of(&scene.problem, reason), &reason.words);
        }
    }

    pub fn offers_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, task: TaskId) {
        let Some((advice, is_current)) = self.advice(ui, scene, task) else {
            if scene.problem.jobs[task].is_free {
                widgets::section(ui, "Best slots");
                widgets::caption(
                    ui,
                    if scene.is_optimising { "These follow when the search ends." } else { "Looking…" },
                );
            }
            return;
        };
        let slots_title = if advice.reason.is_some() { "Best slots" } else { "Best other slots" };
        for (title, offers, are_remedies) in
            [("Ways to fit it", &advice.remedies, true), (slots_title, &advice.slots, false)]
        {
            if !offers.is_empty() {
                widgets::section(ui, title);
                ui.scope(|ui| {
                    ui.spacing_mut().item_spacing.y = 4.0;
                    for offer in offers {
                        offer.ui(ui, scene, interaction, are_remedies, is_current);
                    }
                });
            }
        }
        if advice.slots.is_empty() && advice.remedies.is_empty() {
            widgets::section(ui, slots_title);
            let none = if advice.reason.is_some() { "No small change would fit it." } else { "It fits nowhere else." };
            widgets::caption(ui, none);
        }
    }

    pub fn obstacles_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &Interaction, task: TaskId) {
        let Some((advice, is_current)) =
            self.advice(ui, scene, task).filter(|(advice, _)| !advice.obstacles.is_empty())
        else {
            return;
        };
        widgets::section(ui, "Technician by technician");
        let (palette, all) = (Palette::of(ui), advice.obstacles.len());
        for ObstacleGroup { technician, who, words, fits } in
            advice.obstacles.iter().take(if self.shows_everyone { MOST } else { FEW })
        {
            ui.horizontal_top(|ui| {
                widgets::swatch(
                    ui,
                    technician.filter(|_| is_current).map_or(palette.faint, |one| interaction.colour(palette, one)),
                );
                ui.vertical(|ui| {
                    ui.spacing_mut().item_spacing.y = 1.0;
                    ui.add(Label::new(who).wrap());
                    let text_colour = if *fits { palette.good } else { palette.weak };
                    ui.add(Label::new(Type::Caption.text(words).color(text_colour)).wrap());
                });
            });
        }
        if all > FEW {
            let text = if self.shows_everyone { "Show the nearest only" } else { "Show everyone" };
            self.shows_everyone ^= ui.link(text).clicked();
        }
    }
}
