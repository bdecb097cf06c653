//! The user's consent that a server of their own may be sent the day's places.

use std::collections::BTreeSet;

use egui::{Context, Id, Ui};

use super::Scene;
use crate::app::setting;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Server {
    Routing,
    Addresses,
}

impl Server {
    /// Its URL, if the day would ask it and the user has yet to agree.
    pub fn unapproved<'a>(self, scene: &'a Scene<'_>) -> Option<&'a str> {
        match self {
            Self::Routing => scene.problem.travel.unapproved_server.as_deref(),
            Self::Addresses => scene.problem.addresses.lookup.unapproved_server.as_deref(),
        }
    }

    pub fn question(self, url: &str) -> String {
        match self {
            Self::Routing => format!(
                "This day asks the server {url} for travel times. That sends it the coordinates of every task and base."
            ),
            Self::Addresses => format!(
                "This day asks the server {url} for places. \
                 That sends it each address that the street map does not place."
            ),
        }
    }

    /// The servers that this user always allows. It is kept with the window's layout, and never in a project.
    pub fn trusted<R>(self, ctx: &Context, with: impl FnOnce(&mut BTreeSet<String>) -> R) -> R {
        let name = if self == Self::Routing { "trusted routing servers" } else { "trusted address servers" };
        ctx.data_mut(|data| with(data.get_persisted_mut_or_default(Id::unique(name))))
    }

    pub fn allow(self, scene: &Scene<'_>, url: &str) {
        match self {
            Self::Routing => scene.sources.allow_server(url),
            Self::Addresses => scene.sources.geocoder.allow_server(url),
        }
        scene.reload_travel();
    }

    /// Its address, and the buttons that give or take back consent.
    pub fn form_ui(self, ui: &mut Ui, scene: &Scene<'_>) {
        let settings = &scene.data.settings.travel;
        let (url, allow) = if self == Self::Routing {
            setting::optional_ui(ui, scene, "osrm", "OSRM address", |day| day.settings.travel.osrm = None);
            (&settings.osrm, "Allow it to see this day's places")
        } else {
            setting::optional_ui(ui, scene, "nominatim", "Nominatim address", |day| {
                day.settings.travel.nominatim = None;
            });
            (&settings.nominatim, "Allow it to see this day's addresses")
        };
        let Some(url) = url.as_deref().map(str::trim) else { return };
        ui.horizontal(|ui| {
            if self.unapproved(scene).is_some() && ui.button(allow).clicked() {
                self.allow(scene, url);
            }
            if self.trusted(ui.ctx(), |trusted| trusted.contains(url)) && ui.button("Ask me again next time").clicked()
            {
                self.trusted(ui.ctx(), |trusted| trusted.remove(url));
            }
        });
    }
}
