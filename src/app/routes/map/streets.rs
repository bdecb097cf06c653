//! Where the day's travel times come from: the street file, consent to a server, and what has gone wrong with either.

use std::{collections::BTreeSet, path::Path};

use egui::{Context, Id, Ui};

use super::{Scene, sketch};
use crate::{
    app::{
        icon, map,
        picker::Picker,
        theme::Tone,
        widgets::{self, field},
    },
    travel::{Bounds, streets},
};

#[derive(Default)]
pub(super) struct Streets {
    is_open: bool,
    picker: Picker,
    /// The notes that the user has put away.
    dismissed: BTreeSet<String>,
}

/// The servers that this user always allows. It is kept with the window's layout, and never in a project.
fn trusted<R>(ctx: &Context, with: impl FnOnce(&mut BTreeSet<String>) -> R) -> R {
    ctx.data_mut(|data| with(data.get_persisted_mut_or_default(Id::unique("trusted routing servers"))))
}

fn allow(scene: &Scene<'_>, url: &str) {
    scene.sources.allow_server(url);
    scene.reload_travel();
}

fn set_streets(scene: &Scene<'_>, label: String, streets: Option<String>) {
    scene.edit(label, move |day, _| day.settings.travel.streets = streets);
}

impl Streets {
    /// A file that cannot serve this day is refused, and the day stays as it was.
    pub fn use_file(&mut self, scene: &Scene<'_>, path: &Path) {
        let (day, name) = (&scene.data, path.file_name().unwrap_or_default().display());
        let whole = std::path::absolute(path).ok().and_then(|path| path.into_os_string().into_string().ok());
        let fault = match streets::check_file(path) {
            Err(fault) => fault,
            Ok(()) if day.matrix.is_some() => {
                format!("{name} is not used: this day's times come from its travel table")
            }
            Ok(()) if !(sketch::is_globe(scene) || day.tasks.is_empty() && day.technicians.is_empty()) => {
                format!("{name} is not used: streets need latitude and longitude, and this day has x and y")
            }
            Ok(()) if whole.is_none() => {
                format!("{name} is not used: its path has letters that a project cannot store")
            }
            Ok(()) => {
                self.dismissed.clear();
                // The same path may hold a file again, or a newer one.
                if whole == day.settings.travel.streets {
                    scene.reload_travel();
                }
                return set_streets(scene, format!("Use the streets of {name}"), whole);
            }
        };
        scene.say(Tone::Bad, fault);
    }

    pub fn button_ui(&mut self, ui: &mut Ui) {
        self.is_open |= widgets::icon_button(ui, icon::ROUTE, "Streets and travel").clicked();
    }

    /// Says what needs the user's attention. Returns what they asked to be shown, if anything.
    pub fn notes_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, contents: Option<Bounds>) -> Option<Bounds> {
        let travel = &scene.problem.travel;
        if let Some(url) = &travel.unapproved_server {
            let words = format!(
                "This day asks the server {url} for travel times. That sends it the coordinates of every task and base."
            );
            if trusted(ui.ctx(), |trusted| trusted.contains(url)) {
                allow(scene, url);
            } else if let Some(choice) = self.note_ui(ui, Tone::Accent, &words, &["Allow", "Always allow", "Not now"]) {
                trusted(ui.ctx(), |trusted| trusted.extend((choice == 1).then(|| url.clone())));
                allow(scene, url);
            }
        }
        if let Some(fault) = &travel.map_fault {
            match self.note_ui(ui, Tone::Warning, &format!("{fault}."), &["Find the map…", "Do without", "Later"]) {
                Some(0) => self.picker.open_files(ui.ctx(), "Choose a street map"),
                Some(_) => set_streets(scene, "Do without streets".into(), None),
                None => {}
            }
        }
        if let Some(fault) = &travel.roads_fault
            && self.note_ui(ui, Tone::Warning, &format!("{fault}."), &["Try again", "Later"]).is_some()
        {
            scene.reload_travel();
        }
        let (atlas, contents) = (travel.atlas.as_ref()?, contents?);
        let words = "None of this day's places is on the street map.";
        let is_asked = !atlas.bounds.meets(contents)
            && self.note_ui(ui, Tone::Warning, words, &["Show the streets", "Later"]).is_some();
        self.dismissed.extend(is_asked.then(|| words.to_owned()));
        is_asked.then_some(atlas.bounds)
    }

    /// The last of `buttons` puts the note away.
    fn note_ui(&mut self, ui: &mut Ui, tone: Tone, words: &str, buttons: &[&str]) -> Option<usize> {
        if self.dismissed.contains(words) {
            return None;
        }
        let choice = map::note(ui, tone, words, buttons)?;
        let is_dismissed = choice + 1 == buttons.len();
        self.dismissed.extend(is_dismissed.then(|| words.to_owned()));
        (!is_dismissed).then_some(choice)
    }

    pub fn dialog_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        if self.is_open {
            let is_dismissed = widgets::dialog(ui, "Streets and travel", 460.0, |ui| self.form_ui(ui, scene));
            self.is_open &= !is_dismissed;
        }
        if let Some(path) = self.picker.ui(ui).as_ref().and_then(|paths| paths.first()) {
            self.use_file(scene, path);
        }
    }

    fn form_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let (settings, travel) = (&scene.data.settings.travel, &scene.problem.travel);
        if scene.data.matrix.is_some() {
            widgets::notice(ui, Tone::Plain, "This day's times come from its travel table, so none of this applies.");
        }
        widgets::section(ui, "Street map");
        ui.label(match (&settings.streets, settings.street_file()) {
            (_, Some(path)) => path.display().to_string(),
            (Some(_), None) => "Alderwick, the example town".into(),
            (None, _) => "None".into(),
        });
        widgets::caption(
            ui,
            "An OpenStreetMap extract (.osm.pbf), which can also be dropped on the window. It works offline.",
        );
        ui.horizontal(|ui| {
            if widgets::button(ui, icon::OPEN, "Choose a file…").clicked() {
                self.is_open = false;
                self.picker.open_files(ui.ctx(), "Choose a street map");
            }
            if settings.streets.is_some() && ui.button("Use no street map").clicked() {
                set_streets(scene, "Do without streets".into(), None);
            }
        });
        field::setting(ui, scene, "traffic", "Traffic factor");
        widgets::caption(ui, "At 1.5, a drive takes half as long again as on empty roads.");

        widgets::section(ui, "Your own routing server");
        field::optional_setting(ui, scene, "osrm", "OSRM address", |day| day.settings.travel.osrm = None);
        if let Some(url) = settings.osrm.as_deref().map(str::trim) {
            ui.horizontal(|ui| {
                if travel.unapproved_server.is_some() && ui.button("Allow it to see this day's places").clicked() {
                    allow(scene, url);
                }
                if trusted(ui.ctx(), |trusted| trusted.contains(url)) && ui.button("Ask me again next time").clicked() {
                    trusted(ui.ctx(), |trusted| trusted.remove(url));
                }
            });
        }

        widgets::section(ui, "Where there are no streets");
        field::setting(ui, scene, "speed_kmh", "Speed, km/h");
        field::setting(ui, scene, "detour", "Detour factor");
        widgets::dialog_buttons(ui, |ui| self.is_open &= !widgets::primary_button(ui, "", "Done").clicked());
    }
}
