//! The fields of a row's address and place.

use egui::Ui;

use super::form;
use crate::{
    app::{
        routes::{Scene, addresses},
        theme::Tone,
        widgets::field,
        workspace::Edit,
    },
    routes::{Addressee, Day, Routes},
    travel::{Located, Place, Position, address_key},
};

pub(super) fn address_ui(ui: &mut Ui, scene: &Scene<'_>, row: Addressee) {
    if let Some(address) = field::text(ui, "Address", scene.data.address_of(row).0) {
        enter_address(scene, row, address);
    }
}

pub(super) fn place_ui(ui: &mut Ui, scene: &Scene<'_>, row: Addressee, label: &str, id: &str) {
    let (day, old) = (&scene.data, scene.data.address_of(row).1);
    if let Some(place) = form::place(ui, label, day, id, old) {
        scene.edit(format!("Change the place of {}", day.name_of(row)), move |day, _| match place.position {
            Some(position) if day.matrix.is_none() => day.place_by_hand(row, position),
            _ => *day.address_mut(row).1 = place,
        });
    }
    addresses::chip_ui(ui, old);
}

/// An address places a row whose coordinates are not the user's own. For any other, the move is only offered.
fn enter_address(scene: &Scene<'_>, row: Addressee, address: String) {
    let (day, name) = (&scene.data, scene.data.name_of(row));
    let (old, settings) = (day.address_of(row).1, &day.settings.travel);
    let is_first = day.addressees().next() == Some(row);
    let follows = !day.is_placed(old) || old.located.is_some() || (*old == day.first_place() && !is_first);
    let by_address = day.matrix.is_none() && day.is_on_globe() && !address.is_empty();
    let can_look_up = by_address && (settings.streets.is_some() || settings.nominatim.is_some());
    let borrowed = borrowed_place(day, row, &address, !can_look_up);
    // A row with no place is looked up as soon as the edit is made.
    let new = borrowed.clone().map(|(place, _)| place).or_else(|| by_address.then(Place::default));
    let (place, is_given) = (new.clone().filter(|_| follows), !address.is_empty());
    scene.edit(format!("Change the address of {name}"), move |day, _| {
        let (own_address, own_place) = day.address_mut(row);
        *own_address = address;
        *own_place = place.unwrap_or_else(|| own_place.clone());
    });
    let offer = |words: String, button, place: Place| {
        let edit =
            Edit::<Routes>::new(format!("Change the place of {name}"), move |day, _| *day.address_mut(row).1 = place);
        scene.offer(Tone::Plain, words, button, edit);
    };
    match borrowed {
        Some((_, whereabouts)) if follows => scene.say(Tone::Plain, format!("{name} is placed {whereabouts}.")),
        Some((place, whereabouts)) if place != *old => {
            offer(format!("{name} keeps its place. The new address is {whereabouts}."), "Move it there", place);
        }
        None if can_look_up && !follows => {
            offer(format!("{name} keeps its place."), "Place it by the address", Place::default());
        }
        None if is_given && !(follows && by_address) => {
            scene.say(Tone::Warning, format!("That address is not known, so {name} keeps its place."));
        }
        _ => {}
    }
}

/// The place of another row with the same address or, if `may_be_rough`, in the same street, with words that say which.
fn borrowed_place(day: &Day, row: Addressee, address: &str, may_be_rough: bool) -> Option<(Place, String)> {
    let street = |key: &str| key.split(' ').filter(|word| !word.contains(char::is_numeric)).collect::<String>();
    let wanted = Some(address_key(address)).filter(|key| !street(key).is_empty())?;
    let like = |is_alike: &dyn Fn(&str) -> bool, how: &str| {
        let mut others = day.task_ids().filter(|&other| Addressee::Task(other) != row).map(|other| &day.tasks[other]);
        let other = others.find(|other| day.is_placed(&other.place) && is_alike(&address_key(&other.address)))?;
        Some((day.place_apart(&other.place, &other.id), format!("where {} is, {how}", other.id)))
    };
    like(&|other| other == wanted, "at the same address").or_else(|| {
        let (place, words) = like(&|other| may_be_rough && street(other) == street(&wanted), "in the same street")?;
        Some((
            Place { located: place.position.is_some_and(Position::is_on_globe).then_some(Located::Street), ..place },
            words,
        ))
    })
}
