//! What menus, buttons and keys do to the selection.

use std::collections::BTreeSet;

use egui::{Key, Ui};

use super::{Interaction, Item, Scene, moving::MoveDialog, words};
use crate::{
    app::{icon, theme::Tone, view, widgets},
    duties::{DutyId, Trip, TripId},
    time::{Clock, Seconds, Span},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Move,
    Lock,
    Unlock,
    Uncover,
    Duplicate,
    Delete,
}

impl Action {
    const ALL: [Self; 6] = [Self::Move, Self::Lock, Self::Unlock, Self::Uncover, Self::Duplicate, Self::Delete];

    /// Its icon, its words and its key.
    pub fn menu_entry(self) -> (&'static str, &'static str, Option<Key>) {
        match self {
            Self::Move => (icon::ARROW, "Move to…", Some(Key::M)),
            Self::Lock => (icon::LOCK, "Lock duty", Some(Key::P)),
            Self::Unlock => (icon::UNLOCK, "Unlock duty", Some(Key::P)),
            Self::Uncover => (icon::INBOX, "Unassign", Some(Key::Delete)),
            Self::Duplicate => (icon::COPY, "Duplicate trip", None),
            Self::Delete => (icon::DELETE, "Delete trip", None),
        }
    }
}

/// Some trips and duties to act on.
pub(super) struct Selected {
    /// Those chosen themselves, not by their duty.
    trips: Vec<TripId>,
    /// Those chosen, and those of `trips`.
    duties: BTreeSet<DutyId>,
    /// `trips` that are in a duty, and all those of the duties chosen.
    covered: BTreeSet<TripId>,
}

impl Selected {
    pub fn of(interaction: &Interaction, items: &[Item]) -> Self {
        let mut selected = Self { trips: Vec::new(), duties: BTreeSet::new(), covered: BTreeSet::new() };
        for &item in items {
            match item {
                Item::Trip(trip) => {
                    selected.trips.push(trip);
                    selected.duties.extend(interaction.review.duties[trip]);
                    selected.covered.extend(interaction.review.duties[trip].map(|_| trip));
                }
                Item::Duty(duty) => {
                    selected.duties.insert(duty);
                    selected.covered.extend(&interaction.review.schedules[duty].trips);
                }
                Item::Driver(_) => {}
            }
        }
        selected
    }

    pub fn actions(&self, scene: &Scene<'_>) -> Vec<Action> {
        let is_unlocked = self.duties.iter().any(|&duty| !scene.data.is_locked(&scene.plan.duties[duty]));
        let applies = |action: &Action| match action {
            Action::Move | Action::Duplicate => self.trips.len() == 1,
            Action::Lock => is_unlocked,
            Action::Unlock => !is_unlocked && !self.duties.is_empty(),
            Action::Uncover => !self.covered.is_empty(),
            Action::Delete => !self.trips.is_empty(),
        };
        Action::ALL.into_iter().filter(applies).collect()
    }

    pub fn act(&self, action: Action, scene: &Scene<'_>, interaction: &mut Interaction) {
        let duties: Vec<_> = self.duties.iter().map(|&duty| scene.plan.duties[duty].clone()).collect();
        match action {
            Action::Move => interaction.move_dialog = Some(MoveDialog::new(self.trips[0])),
            Action::Lock | Action::Unlock => {
                let verb = if action == Action::Lock { "Lock" } else { "Unlock" };
                let what =
                    if let [duty] = &duties[..] { duty.name.clone() } else { format!("{} duties", duties.len()) };
                scene.edit(format!("{verb} {what}"), move |timetable, _| {
                    for duty in &duties {
                        timetable.set_locked(duty, action == Action::Lock);
                    }
                });
            }
            Action::Uncover => {
                if let Some(duty) = duties.iter().find(|duty| scene.data.is_locked(duty)) {
                    return scene.say(Tone::Warning, format!("{} is locked; unlock it first", duty.name));
                }
                let trips = self.covered.clone();
                let what = words::trips(&scene.data, &Vec::from_iter(trips.clone()));
                scene.edit(format!("Unassign {what}"), move |_, plan| plan.uncover(&trips));
            }
            Action::Duplicate => add(scene, interaction, scene.data.trips[self.trips[0]].clone()),
            Action::Delete => {
                let trips = BTreeSet::from_iter(self.trips.clone());
                scene.edit(format!("Delete {}", words::trips(&scene.data, &self.trips)), move |timetable, plan| {
                    timetable.remove_trips(plan, &trips);
                });
            }
        }
    }

    fn menu_ui(&self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
        for action in self.actions(scene) {
            let (icon, words, key) = action.menu_entry();
            if widgets::menu_item(ui, icon, words, key.map_or("", Key::name)).clicked() {
                self.act(action, scene, interaction);
            }
        }
    }
}

/// Adds `trip` under an id of its own, and selects it.
fn add(scene: &Scene<'_>, interaction: &mut Interaction, trip: Trip) {
    let trip = Trip { id: scene.data.unused_id(), ..trip };
    interaction.selection.select_once_added(Item::Trip(TripId::new(scene.data.trips.len())));
    scene.edit(format!("Add {}", trip.id), move |timetable, _| _ = timetable.add_trip(trip));
}

pub(super) fn add_trip(scene: &Scene<'_>, interaction: &mut Interaction) {
    let start = Clock::at(8, 0);
    add(
        scene,
        interaction,
        Trip { day: interaction.day, span: Span { start, end: start + Seconds::from_minutes(60) }, ..Trip::default() },
    );
}

/// The menu of `item` or, if it is selected, of the whole selection.
pub(super) fn menu_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, item: Item) {
    let items = if interaction.selection.contains(item) { interaction.selection.items() } else { &[item] };
    Selected::of(interaction, items).menu_ui(ui, scene, interaction);
}

pub(super) fn edit_menu_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    if widgets::menu_item(ui, icon::ADD, "New trip", "N").clicked() {
        add_trip(scene, interaction);
    }
    if !scene.data.is_week() && widgets::menu_item(ui, icon::CALENDAR, "Make a week, for a roster", "").clicked() {
        let today = jiff::ZonedDateTime::now().date();
        let monday = today.nth_weekday(1, jiff::civil::Weekday::Monday).unwrap_or(today);
        scene.edit("Make a week", move |timetable, plan| {
            timetable.make_week(plan, timetable.settings.date.unwrap_or(monday));
        });
    }
    Selected::of(interaction, interaction.selection.items()).menu_ui(ui, scene, interaction);
    if !scene.data.locked.is_empty() && widgets::menu_item(ui, icon::UNLOCK, "Unlock all duties", "").clicked() {
        scene.edit("Unlock all duties", |timetable, _| timetable.locked.clear());
    }
}

pub(super) fn follow_keys(ui: &Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    if interaction.drag.item().is_some() || interaction.duty_drag.item().is_some() {
        return;
    }
    let shown = scene.data.trip_ids().filter(|&trip| scene.data.trips[trip].day == interaction.day);
    interaction.selection.follow_keys(ui, shown.map(Item::Trip));
    if view::key_pressed(ui, Key::N) {
        add_trip(scene, interaction);
    }
    let is_pressed = |action: &Action| action.menu_entry().2.is_some_and(|key| view::key_pressed(ui, key));
    if Action::ALL.iter().any(is_pressed) {
        let selected = Selected::of(interaction, interaction.selection.items());
        if let Some(action) = selected.actions(scene).into_iter().find(is_pressed) {
            selected.act(action, scene, interaction);
        }
    }
}
