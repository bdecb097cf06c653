//! Where the day's places and travel times come from: the street file, servers, and what has gone wrong with them.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

use egui::{Context, Id, Ui};

use super::{Scene, consent::Server, get_map::GetMap};
use crate::{
    app::{icon, map, picker::Picker, routes::addresses::BookDialog, setting, theme::Tone, widgets},
    travel::{Bounds, streets},
};

const GET: &str = "Get a map…";
const CHOOSE: &str = "Choose a file…";

#[derive(Default)]
pub(super) struct Streets {
    is_open: bool,
    picker: Picker,
    get_map: GetMap,
    book: Option<BookDialog>,
    /// The notes that the user has put away.
    dismissed: BTreeSet<String>,
}

/// The map that was last used, which the next day's file is offered. It is kept with the window's layout.
fn last_map<R>(ctx: &Context, with: impl FnOnce(&mut String) -> R) -> R {
    ctx.data_mut(|data| with(data.get_persisted_mut_or_default(Id::unique("last street map"))))
}

fn set_streets(scene: &Scene<'_>, label: String, streets: Option<String>) {
    scene.edit(label, move |day, _| day.settings.travel.streets = streets);
}

impl Streets {
    /// A file that cannot serve this day is refused, and the day stays as it was.
    pub fn use_file(&mut self, scene: &Scene<'_>, path: &Path) {
        let (day, name) = (&scene.data, path.file_name().unwrap_or_default().display());
        let whole = std::path::absolute(path).ok().and_then(|path| path.into_os_string().into_string().ok());
        let error = match streets::check_file(path) {
            Err(error) => error,
            Ok(()) if day.matrix.is_some() => {
                format!("{name} is not used: this day's times come from its travel table")
            }
            Ok(()) if !day.is_on_globe() => {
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
        scene.say(Tone::Bad, error);
    }

    pub fn button_ui(&mut self, ui: &mut Ui) {
        self.is_open |= widgets::icon_button(ui, icon::ROUTE, "Streets and travel").clicked();
    }

    /// Says what needs the user's attention. Returns what they asked to be shown, if anything.
    pub fn notes_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, contents: Option<Bounds>) -> Option<Bounds> {
        let travel = &scene.problem.travel;
        if let Some(path) = self.get_map.note_ui(ui) {
            self.use_file(scene, &path);
        }
        self.offer_ui(ui, scene);
        for server in [Server::Routing, Server::Addresses] {
            let Some(url) = server.unapproved(scene) else { continue };
            if server.trusted(ui.ctx(), |trusted| trusted.contains(url)) {
                server.allow(scene, url);
            } else if let Some(choice) =
                self.note_ui(ui, Tone::Accent, &server.question(url), &["Allow", "Always allow", "Not now"])
            {
                server.trusted(ui.ctx(), |trusted| trusted.extend((choice == 1).then(|| url.to_owned())));
                server.allow(scene, url);
            }
        }
        if let Some((error, url)) =
            scene.problem.addresses.lookup.server_fault.as_ref().zip(scene.data.settings.travel.nominatim.as_ref())
            && self.note_ui(ui, Tone::Warning, &format!("{error}."), &["Try again", "Later"]).is_some()
        {
            Server::Addresses.allow(scene, url);
        }
        if let Some(error) = &travel.map_fault {
            match self.note_ui(ui, Tone::Warning, &format!("{error}."), &["Find the map…", "Do without", "Later"]) {
                Some(0) => self.picker.open_files(ui.ctx(), "Choose a street map"),
                Some(_) => set_streets(scene, "Do without streets".into(), None),
                None => {}
            }
        }
        if let Some(error) = &travel.roads_fault
            && self.note_ui(ui, Tone::Warning, &format!("{error}."), &["Try again", "Later"]).is_some()
        {
            scene.reload_travel();
        }
        let (basemap, contents) = (travel.basemap.as_ref()?, contents?);
        let words = "None of this day's places is on the street map.";
        let is_asked = !basemap.bounds.meets(contents)
            && self.note_ui(ui, Tone::Warning, words, &["Show the streets", "Later"]).is_some();
        self.dismissed.extend(is_asked.then(|| words.to_owned()));
        is_asked.then_some(basemap.bounds)
    }

    /// Offers a map to a day on the globe that has none.
    fn offer_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let (day, settings) = (&scene.data, &scene.data.settings.travel);
        if let Some(path) = settings
            .streets
            .as_ref()
            .filter(|_| settings.street_file().is_some() && scene.problem.travel.basemap.is_some())
        {
            last_map(ui.ctx(), |last| last.clone_from(path));
        }
        if settings.streets.is_some() || day.matrix.is_some() || !day.is_on_globe() || self.get_map.is_fetching() {
            return;
        }
        let rows = || day.addressees().map(|row| day.address_of(row));
        let need = if settings.nominatim.is_none()
            && rows().any(|(address, place)| place.position.is_none() && !address.is_empty())
        {
            "This day's addresses need a street map to be placed on."
        } else if settings.osrm.is_none() && rows().any(|(_, place)| place.position.is_some()) {
            "Drives are straight lines until this day has a street map."
        } else {
            return;
        };
        let last = PathBuf::from(last_map(ui.ctx(), |last| last.clone()));
        let again = format!(
            "Use {}",
            last.file_name().unwrap_or_default().to_string_lossy().split('.').next().unwrap_or_default()
        );
        let (can_get, mut buttons) = (GetMap::is_possible(scene), vec![CHOOSE, "Not now"]);
        buttons.splice(..0, last.is_file().then_some(again.as_str()).into_iter().chain(can_get.then_some(GET)));
        let words = if can_get { format!("{need} Geofabrik has one to download.") } else { need.to_owned() };
        match self.note_ui(ui, Tone::Accent, &words, &buttons).map(|at| buttons[at]) {
            Some(GET) => self.get_map.open(ui.ctx(), scene),
            Some(CHOOSE) => self.picker.open_files(ui.ctx(), "Choose a street map"),
            Some(_) => self.use_file(scene, &last),
            None => {}
        }
    }

    pub fn open_book(&mut self, scene: &Scene<'_>) {
        self.book = Some(BookDialog::new(scene));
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
        self.book.take_if(|book| !book.ui(ui, scene));
        if let Some(path) = self.get_map.dialog_ui(ui, scene).or_else(|| self.picker.ui(ui)?.into_iter().next()) {
            self.use_file(scene, &path);
        }
    }

    fn form_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let settings = &scene.data.settings.travel;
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
            if GetMap::is_possible(scene) && widgets::button(ui, icon::EXPORT, GET).clicked() {
                self.is_open = false;
                self.get_map.open(ui.ctx(), scene);
            }
            if widgets::button(ui, icon::OPEN, CHOOSE).clicked() {
                self.is_open = false;
                self.picker.open_files(ui.ctx(), "Choose a street map");
            }
            if settings.streets.is_some() && ui.button("Use no street map").clicked() {
                set_streets(scene, "Do without streets".into(), None);
            }
        });
        setting::ui(ui, scene, "traffic", "Traffic factor");
        widgets::caption(ui, "At 1.5, a drive takes half as long again as on empty roads.");

        widgets::section(ui, "Your own servers, for travel times and for addresses");
        Server::Routing.form_ui(ui, scene);
        Server::Addresses.form_ui(ui, scene);

        widgets::section(ui, "Where there are no streets");
        setting::ui(ui, scene, "speed_kmh", "Speed, km/h");
        setting::ui(ui, scene, "detour", "Detour factor");
        widgets::dialog_buttons(ui, |ui| {
            self.is_open &= !widgets::primary_button(ui, "", "Done").clicked();
            if ui.button("Address book…").clicked() {
                self.is_open = false;
                self.open_book(scene);
            }
        });
    }
}
