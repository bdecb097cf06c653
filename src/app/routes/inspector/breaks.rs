//! The fields of a technician's breaks.

use egui::Ui;

use super::form;
use crate::{
    app::widgets::field,
    files::{Cell, Expected, routes::breaks::first_out_of_order},
    routes::{Break, Technician},
    time::{Seconds, Span},
};

/// The labels of each break's length and window.
const LABELS: [(&str, &str); Break::MOST] =
    [("Break", "Taken within"), ("Second break", "Second within"), ("Third break", "Third within")];

/// The break at `position`, which is offered once those before it exist. Returns all the breaks once one is changed.
pub(super) fn ui(ui: &mut Ui, technician: &Technician, position: usize) -> Option<Vec<Break>> {
    let earlier = technician.breaks.get(..position)?;
    let (current, (label, window_label)) = (technician.breaks.get(position).copied(), LABELS[position]);
    let shown = form::shown(current.map(|current| current.length));
    let resized = field::hinted(ui, label, &shown, "None, or 30 min", |cell| {
        let length = field::unless_empty(cell, Cell::duration)?.filter(|&length| length > Seconds::ZERO);
        let window = current.map_or_else(|| first_window(technician.shift, earlier), |current| current.window);
        if length.is_some_and(|length| length > window.length()) {
            return Err(format!("a break that fits in {window}").into());
        }
        replaced(technician, position, length.map(|length| Break { length, window }))
    });
    let moved = current.and_then(|Break { length, window }| {
        field::parsed(ui, window_label, &window.to_string(), |cell| {
            let window = cell.span()?;
            if window.length() < length {
                return Err(format!("a span that holds {length}").into());
            }
            replaced(technician, position, Some(Break { length, window }))
        })
    });
    resized.or(moved)
}

/// The middle half of the shift, but no earlier than the break before.
fn first_window(shift: Span, earlier: &[Break]) -> Span {
    let quarter = Seconds(shift.length().0 / 4 / 60 * 60);
    let middle = Span { start: shift.start + quarter, end: shift.end - quarter };
    earlier.last().map_or(middle, |last| Span {
        start: middle.start.max(last.window.start),
        end: middle.end.max(last.window.end),
    })
}

/// The breaks with another at `position`, or none, and those yet to begin in the order of their windows.
fn replaced(technician: &Technician, position: usize, new: Option<Break>) -> Result<Vec<Break>, Expected> {
    let mut breaks = technician.breaks.clone();
    breaks.splice(position..breaks.len().min(position + 1), new);
    let begun = technician.breaks_begun.len().min(breaks.len());
    breaks[begun..].sort_by_key(|rest| rest.window);
    if first_out_of_order(&breaks).is_some() {
        return Err("breaks that can be taken one after another".into());
    }
    Ok(breaks)
}
