//! The left panel: the trips that are in no duty, the duties, and whatever a search finds.

use egui::{Label, Layout, Sides, Ui, UiBuilder};

use super::{Interaction, Item, Scene, actions, follow::follow, words};
use crate::{
    app::{
        icon,
        theme::{Palette, Type},
        widgets::{self, SearchResults},
    },
    duties::Target,
    files::text::fold,
};

pub(super) const CARD_HEIGHT: f32 = 44.0;

#[derive(Default)]
pub(super) struct List {
    search: SearchResults<Item>,
}

impl List {
    pub fn refresh(&mut self) {
        self.search.refresh();
    }

    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
        let title = match interaction.review.uncovered.len() {
            0 => format!("Duties ({})", scene.plan.duties.len()),
            count => format!("In no duty ({count})"),
        };
        widgets::header(ui, &title, |ui| {
            if widgets::icon_button(ui, icon::ADD, "New trip").clicked() {
                actions::add_trip(scene, interaction);
            }
        });
        let (query, items) =
            self.search.ui(ui, "Find a trip or duty", |query| find(scene, interaction, &fold(query.trim())));
        if items.is_empty() && !query.is_empty() {
            return widgets::empty_state(ui, icon::SEARCH, "Nothing found", "Try an id, a line, a vehicle or a place.");
        }
        let reveal = interaction.selection.revealed().and_then(|item| items.iter().position(|&other| other == item));
        widgets::list(ui, items.len(), CARD_HEIGHT, reveal, |ui, at| card_ui(ui, scene, interaction, items[at]));
    }
}

fn find(scene: &Scene<'_>, interaction: &Interaction, wanted: &str) -> Vec<Item> {
    let duties = scene.plan.duty_ids().filter(|&duty| fold(&scene.plan.duties[duty].name).contains(wanted));
    if wanted.is_empty() {
        let uncovered = interaction.review.uncovered.iter().copied().map(Item::Trip);
        return uncovered.chain(duties.filter(|_| interaction.review.uncovered.is_empty()).map(Item::Duty)).collect();
    }
    let trips = scene.data.trip_ids().filter(|&trip| {
        let trip = &scene.data.trips[trip];
        let names = [&trip.id, &trip.line, &trip.vehicle, &trip.start_place, &trip.end_place];
        names.into_iter().chain(trip.extra.iter().map(|(_, cell)| cell)).any(|text| fold(text).contains(wanted))
    });
    duties.map(Item::Duty).chain(trips.map(Item::Trip)).collect()
}

pub(super) fn card_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, item: Item) {
    let (colour, title, span, detail) = match item {
        Item::Trip(id) => {
            let trip = &scene.data.trips[id];
            let places = [&trip.start_place, &trip.end_place].map(String::as_str);
            let detail = if places == ["", ""] { trip.span.length().to_string() } else { places.join(" to ") };
            (interaction.colour(ui, id), trip.id.clone(), trip.span, detail)
        }
        Item::Duty(duty) => {
            let schedule = &interaction.review.schedules[duty];
            let facts = [
                Some(widgets::counted(schedule.trips.len(), "trip")),
                schedule.driver.map(|driver| scene.data.drivers[driver].name.clone()),
                Some(format!("cost {}", schedule.cost)),
                schedule.is_split.then(|| "split".into()),
                scene.data.is_locked(&scene.plan.duties[duty]).then(|| "locked".into()),
            ];
            let detail = facts.into_iter().flatten().collect::<Vec<_>>().join(" · ");
            (Palette::of(ui).row(duty.index()), schedule.name.clone(), schedule.span, detail)
        }
        Item::Driver(driver) => return super::drivers::card_ui(ui, scene, interaction, driver),
    };
    let (weak, span) = (Palette::of(ui).weak, words::span(span));
    let response = widgets::item(
        ui,
        &format!("{title}: {span}, {detail}"),
        CARD_HEIGHT,
        interaction.selection.highlight(item),
        |ui| {
            let name_ui = |ui: &mut Ui| {
                widgets::swatch(ui, colour);
                ui.label(Type::Strong.text(&title));
            };
            let time_ui = |ui: &mut Ui| ui.label(Type::Caption.text(&span).color(weak));
            Sides::new().height(16.0).shrink_left().truncate().show(ui, name_ui, time_ui);
            ui.add(Label::new(Type::Caption.text(&detail).color(weak)).truncate());
        },
    );
    follow(ui, scene, interaction, item, &response);
}

/// While a trip of some duty is being dragged, fills the panel with the places to drop it, and returns whether it did.
pub(super) fn drop_zones_ui(ui: &mut Ui, interaction: &mut Interaction) -> bool {
    if interaction.drag.item().is_none_or(|trip| interaction.review.duties[trip].is_none()) {
        return false;
    }
    let (top, bottom) = ui.max_rect().split_top_bottom_at_fraction(0.5);
    let zones = [
        (top, Target::NewDuty, icon::ADD, "To a new duty", "Shift takes the rest along."),
        (bottom, Target::Uncovered, icon::INBOX, "Out of the plan", "It waits here for another duty."),
    ];
    for (rect, target, icon, title, advice) in zones {
        let zone = UiBuilder::new().max_rect(rect.shrink(8.0)).layout(Layout::top_down(egui::Align::Center));
        ui.scope_builder(zone, |ui| {
            interaction.drag.drop_zone_ui(ui, target);
            widgets::empty_state(ui, icon, title, advice);
        });
    }
    true
}

/// Each duty and trip that differs from the plan that this one is compared with.
pub(super) fn changes_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let changes = interaction.changes.clone();
    if changes.items.is_empty() {
        return widgets::empty_state(ui, icon::COMPARE, "No duty differs", "The other plan has each of these duties.");
    }
    let all = scene.plan.duties.len();
    widgets::caption(ui, format!("Duties that differ: {} of {all}", all - changes.kept));
    widgets::list(ui, changes.items.len(), CARD_HEIGHT, None, |ui, at| {
        card_ui(ui, scene, interaction, changes.items[at]);
    });
}
