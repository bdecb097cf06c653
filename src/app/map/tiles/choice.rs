//! Whether to fetch map tiles, and from where. The choice is the user's, and never part of a project.

use egui::{Context, Id, TextEdit, Ui};
use serde::{Deserialize, Serialize};
use ureq::http::Uri;
use walkers::TileId;

use crate::app::{map::controls::CREDIT, theme::Tone, widgets};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(in crate::app::map) struct Choice {
    pub is_on: bool,
    /// With `{z}`, `{x}` and `{y}` for a tile's numbers.
    pub url: String,
    pub credit: String,
}

impl Default for Choice {
    fn default() -> Self {
        Self { is_on: false, url: "https://tile.openstreetmap.org/{z}/{x}/{y}.png".into(), credit: CREDIT.into() }
    }
}

impl Choice {
    pub fn load(ctx: &Context) -> Self {
        ctx.data_mut(|data| data.get_persisted(Id::unique("map tiles"))).unwrap_or_default()
    }

    pub fn store(self, ctx: &Context) {
        ctx.data_mut(|data| data.insert_persisted(Id::unique("map tiles"), self));
    }

    pub fn url_of(&self, TileId { x, y, zoom }: TileId) -> String {
        self.url.trim().replace("{z}", &zoom.to_string()).replace("{x}", &x.to_string()).replace("{y}", &y.to_string())
    }

    /// The server's name, or what is wrong with the address.
    pub fn host(&self) -> Result<String, &'static str> {
        if !["{z}", "{x}", "{y}"].iter().all(|part| self.url.contains(part)) {
            return Err("The address needs {z}, {x} and {y} where a tile's numbers go.");
        }
        let url = self.url_of(TileId { x: 0, y: 0, zoom: 0 });
        if url.contains(['{', '}']) {
            return Err("Only {z}, {x} and {y} are filled in. Write out any other part in braces.");
        }
        let uri = url.parse::<Uri>().ok().filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
        uri.and_then(|uri| uri.host().map(str::to_owned)).ok_or("The address must begin with https:// or http://.")
    }

    /// Edits this draft, and stores it when the user says so. Returns whether the dialog stays open.
    pub(super) fn dialog_ui(&mut self, ui: &Ui, is_made_up: bool) -> bool {
        let mut is_done = false;
        let is_dismissed = widgets::dialog(ui, "Online map", 440.0, |ui| {
            ui.label(
                "Pictures of the map can come from a tile server. The server then learns which parts of the map you \
                 look at, and so roughly where your customers are. Travel times do not change.",
            );
            for (title, text) in
                [("Tile address", &mut self.url), ("Credit that the server asks for", &mut self.credit)]
            {
                ui.add_space(4.0);
                let label = widgets::caption(ui, title);
                ui.add(TextEdit::singleline(text).desired_width(f32::INFINITY)).labelled_by(label.id);
            }
            let host = self.host();
            if let Err(error) = host {
                widgets::notice(ui, Tone::Bad, error);
            } else if is_made_up {
                widgets::notice(
                    ui,
                    Tone::Plain,
                    "The example town is on no real map, so it is never shown with tiles.",
                );
            }
            widgets::dialog_buttons(ui, |ui| {
                let words =
                    host.as_ref().map_or_else(|_| "Fetch tiles".into(), |host| format!("Fetch tiles from {host}"));
                if ui.add_enabled_ui(host.is_ok(), |ui| widgets::default_button(ui, "", &words)).inner {
                    Self { is_on: true, ..self.clone() }.store(ui.ctx());
                    is_done = true;
                }
                if self.is_on && ui.button("Switch off").clicked() {
                    Self { is_on: false, ..Self::load(ui.ctx()) }.store(ui.ctx());
                    is_done = true;
                }
                is_done |= ui.button("Cancel").clicked();
            });
        });
        !(is_done || is_dismissed)
    }
}
