//! A plan of several days: the strip of days, the week view, and what is done to a whole day.

mod closing;
mod grid;
mod menu;
mod strip;
#[cfg(test)]
mod tests;

pub(super) use closing::Closing;
pub(super) use grid::Grid;
pub(super) use menu::{buttons_ui, day_menu_ui};
pub(super) use strip::Strip;

/// The room that the days leave on their right.
const SCROLL_BAR: f32 = 8.0;
