//! Finding a typed address offline, among the day's tasks and the names on its street map.

use std::collections::HashMap;

use crate::{
    routes::{Problem, TaskId},
    travel::{
        Bounds, Place, Point,
        streets::{Atlas, Class},
    },
};

/// A place for `address`, with words that say how exact it is: that of another task with the same address, or the
/// middle of a street that it names, or that of another task in its street.
pub(super) fn locate(problem: &Problem, task: TaskId, address: &str) -> Option<(Place, String)> {
    let (day, wanted) = (&problem.day, words(address));
    let street = |words: &str| words.split(' ').filter(|word| !word.contains(char::is_numeric)).collect::<String>();
    let like = |is_alike: &dyn Fn(&str) -> bool, how: &str| {
        let mut others = day.task_ids().filter(|&other| other != task).map(|other| &day.tasks[other]);
        let other = others.find(|other| is_alike(&words(&other.address)))?;
        Some((day.place_apart(&other.place, &other.id), format!("where {} is, {how}", other.id)))
    };
    if street(&wanted).is_empty() {
        return None;
    }
    like(&|other| other == wanted, "at the same address")
        .or_else(|| on_street(problem.travel.atlas.as_deref()?, &wanted))
        .or_else(|| like(&|other| street(other) == street(&wanted), "in the same street"))
}

/// In lower case, with one space around each word.
fn words(text: &str) -> String {
    let words = text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words.fold(" ".to_owned(), |all, word| all + &word.to_lowercase() + " ")
}

/// The middle of the street with the longest name that `address` holds.
fn on_street(atlas: &Atlas, address: &str) -> Option<(Place, String)> {
    let mut is_named: HashMap<&str, bool> = HashMap::new();
    let mut roads: Vec<_> = Class::ALL.into_iter().flat_map(|class| atlas.roads_in(atlas.bounds, class)).collect();
    roads.retain(|road| {
        *is_named
            .entry(&road.name)
            .or_insert_with(|| road.name.contains(char::is_alphabetic) && address.contains(&words(&road.name)))
    });
    let name = roads.iter().map(|road| &road.name).max_by_key(|name| (name.len(), *name))?;
    let points: Vec<Point> =
        roads.iter().filter(|road| road.name == *name).flat_map(|road| atlas.line_of(road)).collect();
    let bounds = Bounds::around(points.iter().copied())?;
    let off = |point: &Point| (*point - bounds.centre()).length();
    let middle = points.iter().min_by(|one, other| off(one).total_cmp(&off(other)))?;
    let km = bounds.min.ground_km_to(bounds.max);
    Some((middle.on_globe().into(), format!("mid-way along {name}, which spans {}", crate::travel::km_in_words(km))))
}
