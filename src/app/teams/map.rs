//! The place of the map of sites and homes.

use super::{Scene, office::Office};

#[derive(Default)]
pub(super) struct SiteMap;

#[allow(clippy::unused_self)]
impl SiteMap {
    pub fn refresh(&mut self, _: &Scene<'_>) {}

    pub fn ui(&mut self, _: &mut egui::Ui, _: &Scene<'_>, _: &mut Office) {}
}
