//! What the inspector says of a place that is missing or in doubt, with the candidates for it.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use egui::{Label, Ui};

use super::in_words;
use crate::{
    app::{
        icon,
        query::BackgroundQuery,
        routes::{Interaction, Scene},
        theme::{Palette, Tone, Type},
        widgets::{self, Highlight},
    },
    routes::{Addressee, Doubt},
    travel::{Candidate, Located, Place, Position},
};

#[derive(Default)]
pub(in crate::app::routes) struct Card {
    /// By a hash of the address and the map.
    candidates: BackgroundQuery<u64, Vec<Candidate>>,
}

fn words_for(located: Located) -> &'static str {
    match located {
        Located::Exact => "At the house",
        Located::Interpolated => "Near the house, by its neighbours",
        Located::Street => "Somewhere in the street",
        Located::Postcode => "Somewhere in the postcode",
        Located::ByHand => "Placed by hand",
    }
}

/// How a place was found, if it was found for an address.
pub(in crate::app::routes) fn chip_ui(ui: &mut Ui, place: &Place) {
    if let Some(located) = place.located {
        let tone = if located.is_rough() { Tone::Warning } else { Tone::Plain };
        widgets::field::row(ui, "", |ui| widgets::chip(ui, tone, located.word()).on_hover_text(words_for(located)));
    }
}

impl Card {
    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, row: Addressee) {
        let addresses = &scene.problem.addresses;
        let Some(doubt) = addresses.doubt(row) else { return };
        let (address, place) = scene.data.address_of(row);
        if addresses.lookup.is_pending && !doubt.is_placed && !address.is_empty() {
            widgets::notice(ui, Tone::Plain, "Its address is being looked up.");
            return;
        }
        let (tone, words) = in_words(doubt);
        widgets::notice(ui, tone, &format!("{words}."));
        let mut chosen = None;
        let candidates = self.candidates(ui, scene, doubt);
        if !candidates.is_empty() {
            widgets::caption(ui, "Did you mean");
        }
        for (at, candidate) in candidates.iter().enumerate() {
            let response = ui.push_id(at, |ui| candidate_ui(ui, candidate)).inner;
            if response.hovered() || response.has_focus() {
                interaction.addressing.pointed = Some(candidate.position);
            }
            chosen = chosen.or(response.clicked().then_some(candidate.position));
        }
        ui.horizontal_wrapped(|ui| {
            if widgets::button(ui, icon::PLACE, "Click on the map").clicked() {
                interaction.addressing.wants_click = Some(row);
            }
            if doubt.is_placed && widgets::button(ui, icon::CHECK, "It is right").clicked() {
                chosen = place.position;
            }
        });
        if let Some(position) = chosen {
            settle(scene, interaction, row, position);
        }
        ui.add_space(4.0);
    }

    /// The places that the row's address may mean, apart from the one that it has.
    fn candidates(&mut self, ui: &Ui, scene: &Scene<'_>, doubt: &Doubt) -> Vec<Candidate> {
        let ((address, place), settings) = (scene.data.address_of(doubt.row), &scene.data.settings.travel);
        let mut all = doubt.finding.as_ref().map(|finding| finding.others.clone()).unwrap_or_default();
        if all.is_empty() && !address.is_empty() && scene.data.is_on_globe() {
            let question = BuildHasherDefault::<DefaultHasher>::default().hash_one((address, &settings.streets));
            let (geocoder, address, settings) = (scene.sources.geocoder.clone(), address.to_owned(), settings.clone());
            let answer = self.candidates.ask(ui.ctx(), question, move || geocoder.candidates(&address, &settings));
            all.extend(
                answer.filter(|(asked, _)| *asked == question).iter().flat_map(|(_, found)| found.iter().cloned()),
            );
        }
        all.retain(|candidate| Some(candidate.position) != place.position);
        all.truncate(4);
        all
    }
}

fn candidate_ui(ui: &mut Ui, candidate: &Candidate) -> egui::Response {
    let weak = Palette::of(ui).weak;
    widgets::item(ui, &format!("Place it at {}", candidate.label), 44.0, Highlight::None, |ui| {
        ui.add(Label::new(Type::Strong.text(&candidate.label)).selectable(false)).accessible_name("");
        ui.label(Type::Caption.text(words_for(candidate.located)).color(weak));
    })
}

/// Places a row by hand. Someone who is working through the list is taken to the next on it.
pub(in crate::app::routes) fn settle(
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    row: Addressee,
    position: Position,
) {
    let (day, doubts) = (&scene.data, &scene.problem.addresses.doubts);
    scene.edit(format!("Place {}", day.name_of(row)), move |day, _| day.place_by_hand(row, position));
    let others = doubts.iter().filter(|doubt| day.address_of(doubt.row).0 != day.address_of(row).0);
    let is_placed = day.address_of(row).1.position.is_some();
    let next = others.min_by_key(|doubt| ((doubt.is_placed, doubt.row) < (is_placed, row), doubt.is_placed, doubt.row));
    if let Some(next) = next.filter(|_| interaction.addressing.is_listed) {
        interaction.selection.select(next.row.into());
    }
}
