//! Addresses whose places are missing or in doubt, and the ways to settle them.

mod book;
mod card;
mod list;
#[cfg(test)]
mod tests;

use std::{collections::HashMap, sync::Arc};

pub(super) use self::{
    book::BookDialog,
    card::{Card, chip_ui, settle},
    list::{banner_ui, list_ui},
};
use super::Scene;
use crate::{
    app::theme::Tone,
    files::report::capitalised,
    routes::{Day, Doubt},
    travel::{Located, Position},
};

/// Keeps the address book in step with the day on screen.
#[derive(Default)]
pub(super) struct BookSync {
    /// The day last seen.
    day: Option<Arc<Day>>,
}

impl BookSync {
    /// The book gains what is placed by hand, and loses that again if it is undone.
    pub fn refresh(&mut self, scene: &Scene<'_>) {
        let day = &scene.data;
        let Some(old) = self.day.replace(day.clone()).filter(|old| !Arc::ptr_eq(old, day)) else { return };
        let (before, now) = (placed_by_hand(&old), placed_by_hand(day));
        let is_in_day = |address: &str| day.addressees().any(|row| day.address_of(row).0 == address);
        let new = now
            .iter()
            .filter(|(address, at)| before.get(*address) != Some(at))
            .map(|(&address, &at)| (address, Some(at)));
        let undone = before.keys().filter(|address| !now.contains_key(*address) && is_in_day(address));
        let changes: Vec<_> = undone.map(|&address| (address, None)).chain(new).collect();
        if !changes.is_empty()
            && let Err(error) = scene.sources.geocoder.book().change(changes)
        {
            scene.say(Tone::Warning, format!("{error}. The place is kept for this day only."));
        }
    }
}

fn placed_by_hand(day: &Day) -> HashMap<&str, Position> {
    let by_hand =
        day.addressees().map(|row| day.address_of(row)).filter(|(_, place)| place.located == Some(Located::ByHand));
    by_hand.filter_map(|(address, place)| Some((address, place.position?))).collect()
}

/// A doubt as a sentence with no full stop, and how grave it is.
fn in_words(doubt: &Doubt) -> (Tone, String) {
    if doubt.is_placed { (Tone::Warning, capitalised(&doubt.why)) } else { (Tone::Bad, doubt.reason()) }
}
