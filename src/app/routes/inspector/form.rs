//! The fields that tasks and technicians have in common. Each returns its new value once that is entered.

use egui::Ui;

use crate::{
    app::widgets::{self, field},
    files::{Cell, Expected, routes::quantities},
    routes::{Amounts, Day, Skill},
    time::{Clock, Seconds, Span},
    travel::{Place, Position},
};

/// How many rows are looked at for the user's own columns.
const SAMPLE: usize = 100;

pub(super) fn shown(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub(super) fn shown_list(values: impl IntoIterator<Item = impl ToString>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join("; ")
}

pub(super) fn duration(cell: Cell<'_>) -> Result<Seconds, Expected> {
    cell.duration()
}

pub(super) fn clock(cell: Cell<'_>) -> Result<Clock, Expected> {
    cell.clock()
}

pub(super) fn span(cell: Cell<'_>) -> Result<Span, Expected> {
    cell.span()
}

/// `hint` says what an empty field means.
pub(super) fn amounts(ui: &mut Ui, label: &str, hint: &str, amounts: &Amounts) -> Option<Amounts> {
    field::hinted(ui, label, &amounts.to_string().replace(';', "; "), hint, quantities::amounts)
}

pub(super) fn skills(ui: &mut Ui, skills: &[Skill]) -> Option<Vec<Skill>> {
    let written = |Skill { name, level }: &Skill| if *level == 1 { name.clone() } else { format!("{name}:{level}") };
    field::hinted(ui, "Skills", &shown_list(skills.iter().map(written)), "None, or gas; solar:2", |cell| {
        cell.list().map(|item| item.name_and_level().map(|(name, level)| Skill { name, level })).collect()
    })
}

/// The place of the row `id`: its name in the travel table if the day has one, and otherwise its coordinates.
pub(super) fn place(ui: &mut Ui, label: &str, day: &Day, id: &str, place: &Place) -> Option<Place> {
    if let Some(matrix) = &day.matrix {
        let name = field::parsed(ui, label, place.name.as_deref().unwrap_or(id), |cell| {
            let name = matrix.names.iter().find(|name| *name == cell.text);
            name.cloned().ok_or_else(|| "a place that the travel table has".into())
        });
        return name.map(|name| Place { name: Some(name), ..place.clone() });
    }
    let rounded = |value: f64| (value * 1e5).round() / 1e5;
    let shown = shown(place.position.map(|position| {
        let (Position::Plane { x: first, y: second } | Position::Globe { latitude: first, longitude: second }) =
            position;
        format!("{}, {}", rounded(first), rounded(second))
    }));
    // Emptied, a place on the globe is found from the address again.
    let position = if day.is_on_globe() {
        field::hinted(ui, label, &shown, "Latitude, longitude", |cell| {
            field::unless_empty(cell, |cell| cell.position(false))
        })
    } else {
        field::hinted(ui, label, &shown, "x, y in km", |cell| on_plane(cell).map(Some))
    };
    position.map(|position| Place { position, located: None, ..place.clone() })
}

fn on_plane(cell: Cell<'_>) -> Result<Position, Expected> {
    let halves = [";", ", ", ",", " "].into_iter().find_map(|mark| cell.text.split_once(mark));
    let (x, y) = halves.ok_or("x and y in km, such as 3.5, 12")?;
    Ok(Position::Plane { x: cell.part(x).kilometres()?, y: cell.part(y).kilometres()? })
}

/// The user's own columns, which a new row takes from `others`. Returns a heading and its new cell.
pub(super) fn own_columns<'a>(
    ui: &mut Ui,
    own: &'a [(String, String)],
    others: impl Iterator<Item = &'a [(String, String)]>,
) -> Option<(String, String)> {
    let mut headings: Vec<&str> = Vec::new();
    for (heading, _) in others.take(SAMPLE).flatten().chain(own) {
        if !headings.contains(&heading.as_str()) {
            headings.push(heading);
        }
    }
    if !headings.is_empty() {
        widgets::section(ui, "Your columns");
    }
    let mut change = None;
    for heading in headings {
        let cell = own.iter().find(|(other, _)| other == heading).map_or("", |(_, cell)| cell);
        let entered = ui.push_id(("own", heading), |ui| field::text(ui, heading, cell)).inner;
        change = change.or(entered.map(|cell| (heading.to_owned(), cell)));
    }
    change
}

pub(super) fn set_own_column(own: &mut Vec<(String, String)>, (heading, cell): (String, String)) {
    match own.iter_mut().find(|(other, _)| *other == heading) {
        Some((_, old)) => *old = cell,
        None => own.push((heading, cell)),
    }
}
