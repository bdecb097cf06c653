//! The right panel: what is selected or, with nothing selected, the rules.

use egui::{ScrollArea, Ui};

use super::{
    Interaction, Item, Scene,
    actions::{Action, Selected},
    advice, drivers, forms, list, words,
};
use crate::{
    app::{
        theme::Tone,
        widgets::{self, field},
    },
    duties::{DutyId, TripId},
    solve::Phrasing,
};

/// How many of a trip's best moves are listed.
const MOVES_SHOWN: usize = 4;

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, is_roster: bool) {
    let items = interaction.selection.items().to_vec();
    let title = match items[..] {
        [] if is_roster => "Roster rules".to_owned(),
        [Item::Driver(driver)] => scene.data.drivers[driver].name.clone(),
        [] => "Rules".to_owned(),
        [Item::Trip(trip)] => words::title(&scene.data.trips[trip]),
        [Item::Duty(duty)] => format!("Duty {}", scene.plan.duties[duty].name),
        _ => format!("{} selected", items.len()),
    };
    let selected = Selected::of(interaction, &items);
    let (small, large): (Vec<_>, Vec<_>) = selected
        .actions(scene)
        .into_iter()
        .partition(|action| matches!(action, Action::Uncover | Action::Duplicate | Action::Delete));
    let mut chosen = None;
    widgets::header(ui, &title, |ui| {
        for action in small.into_iter().rev() {
            let (icon, name, _) = action.menu_entry();
            chosen = widgets::icon_button(ui, icon, name).clicked().then_some(action).or(chosen);
        }
    });
    ScrollArea::vertical().id_salt(items.first()).auto_shrink(false).show(ui, |ui| {
        if !large.is_empty() {
            ui.horizontal_wrapped(|ui| {
                for action in large {
                    let (icon, name, _) = action.menu_entry();
                    chosen = widgets::button(ui, icon, name).clicked().then_some(action).or(chosen);
                }
            });
        }
        match items[..] {
            [] if is_roster => drivers::rules_ui(ui, scene),
            [] => forms::rules_ui(ui, scene),
            [item] => _ = ui.push_id(item, |ui| item_ui(ui, scene, interaction, item)),
            _ => {}
        }
    });
    if let Some(action) = chosen {
        selected.act(action, scene, interaction);
    }
}

fn item_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, item: Item) {
    // In a scope of their own, so that the fields below keep their ids as notices come and go.
    ui.scope(|ui| {
        for violation in words::violations(&interaction.review, item) {
            widgets::notice(ui, Tone::Bad, &violation.describe(&scene.problem, Phrasing::Is));
        }
    });
    match item {
        Item::Trip(trip) => trip_ui(ui, scene, interaction, trip),
        Item::Duty(duty) => duty_ui(ui, scene, interaction, duty),
        Item::Driver(driver) => drivers::form_ui(ui, scene, interaction, driver),
    }
}

fn trip_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, trip: TripId) {
    forms::trip_ui(ui, scene, trip);
    if let Some(duty) = interaction.review.duties[trip] {
        widgets::section(ui, "Its duty");
        list::card_ui(ui, scene, interaction, Item::Duty(duty));
    }
    widgets::section(ui, "Best moves");
    let moves = interaction.best_moves(scene, trip);
    if moves.is_empty() {
        let why = scene.problem.too_long(trip).unwrap_or_else(|| "Every move of this trip would break a rule.".into());
        widgets::caption(ui, why);
    }
    for (_, preview) in moves.iter().take(MOVES_SHOWN) {
        advice::card_ui(ui, scene, interaction, preview);
    }
}

fn duty_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, duty: DutyId) {
    let review = interaction.review.clone();
    let schedule = &review.schedules[duty];
    let names = scene.plan.duties.iter().map(|other| &other.name);
    if let Some(name) = field::unique(ui, "Name", &schedule.name, names, "a name that no other duty has") {
        scene
            .edit(format!("Rename {}", schedule.name), move |timetable, plan| timetable.rename_duty(plan, duty, &name));
    }
    drivers::choice_ui(ui, scene, &review, duty);
    words::duty_facts_ui(ui, schedule);
    widgets::section(ui, "Trips");
    for &trip in &schedule.trips {
        list::card_ui(ui, scene, interaction, Item::Trip(trip));
    }
}
