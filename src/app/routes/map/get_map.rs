//! "Get a map": choosing a region, and downloading its extract.

use std::{
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::Duration,
};

use egui::{Context, ProgressBar, ScrollArea, Ui};

use super::Scene;
use crate::{
    app::{
        icon, map,
        theme::{Palette, Tone, Type},
        widgets::{self, Highlight},
    },
    solve::{Budget, Event, Run},
    travel::{Download, Point, Region, Regions},
};

/// A question to a server.
enum ServerCall<T> {
    Waiting(Run<(), Result<T, String>>),
    Answered(Result<T, String>),
}

#[derive(Default)]
pub(super) struct GetMap {
    dialog: Option<Dialog>,
    fetching: Option<Fetching>,
}

struct Dialog {
    url: String,
    folder: PathBuf,
    regions: ServerCall<Arc<Regions>>,
    query: String,
    /// Whether a region has been looked for that suits the day.
    has_proposed: bool,
    choice: Option<Choice>,
}

struct Choice {
    region: Region,
    /// Why it was proposed, if it was.
    why: String,
    download: ServerCall<Download>,
}

struct Fetching {
    name: String,
    download: Download,
    bytes_here: Arc<AtomicU64>,
    result: ServerCall<()>,
}

impl<T: Send + 'static> ServerCall<T> {
    /// `work` is given a function that tells whether to go on.
    fn start(
        ctx: &Context,
        work: impl FnOnce(&(dyn Fn(f32) -> bool + Sync)) -> Result<T, String> + Send + 'static,
    ) -> Self {
        let ctx = ctx.clone();
        let wake = move || ctx.request_repaint();
        Self::Waiting(Run::start("map download", Budget::default(), wake, |control| {
            Ok(work(&|_| !control.should_stop()))
        }))
    }

    fn answer(&mut self) -> Option<&Result<T, String>> {
        if let Self::Waiting(run) = self
            && let Ok(Event::Finished { result, .. }) = run.events().try_recv()
        {
            *self = Self::Answered(result.unwrap_or_else(|error| Err(error.to_string())));
        }
        if let Self::Answered(answer) = self { Some(answer) } else { None }
    }
}

fn size_in_words(bytes: u64) -> String {
    match bytes as f64 / 1e6 {
        megabytes @ ..9.95 => format!("{megabytes:.1} MB"),
        megabytes @ ..999.5 => format!("{megabytes:.0} MB"),
        megabytes => format!("{:.1} GB", megabytes / 1000.0),
    }
}

/// The address of the list of regions and the folder for maps, where there are both.
fn source(scene: &Scene<'_>) -> Option<(String, PathBuf)> {
    scene.sources.map_index.clone().zip(scene.sources.folders.data.as_ref().map(|folder| folder.join("maps")))
}

impl GetMap {
    pub fn is_possible(scene: &Scene<'_>) -> bool {
        source(scene).is_some()
    }

    pub fn is_fetching(&self) -> bool {
        self.fetching.is_some()
    }

    /// Opens the dialog, which asks the server for its list of regions.
    pub fn open(&mut self, ctx: &Context, scene: &Scene<'_>) {
        self.dialog = source(scene).map(|(url, folder)| {
            let index = url.clone();
            let regions = ServerCall::start(ctx, move |goes_on| Regions::fetch(&index, goes_on).map(Arc::new));
            Dialog { url, folder, regions, query: String::new(), has_proposed: false, choice: None }
        });
    }

    /// Returns a map that is ready to use.
    pub fn dialog_ui(&mut self, ui: &Ui, scene: &Scene<'_>) -> Option<PathBuf> {
        let (mut dialog, mut ready) = (self.dialog.take()?, None);
        let (mut is_done, mut is_retried) = (false, false);
        let is_dismissed = widgets::dialog(ui, "Get a map", 460.0, |ui| {
            let host = dialog.url.split('/').nth(2).unwrap_or_default();
            widgets::caption(
                ui,
                format!(
                    "OpenStreetMap's data, from {host}. It learns which region you take, and none of your places. \
                     After that the map works offline."
                ),
            );
            let has_failed = !dialog.regions_ui(ui, scene);
            let offer = dialog
                .choice
                .as_mut()
                .and_then(|choice| Some((choice.region.name.clone(), choice.download.answer()?.clone().ok()?)));
            widgets::dialog_buttons(ui, |ui| {
                is_retried = has_failed && widgets::primary_button(ui, icon::REFRESH, "Try again").clicked();
                if let Some((name, download)) = offer {
                    let verb = if download.bytes_here() > 0 { "Resume" } else { "Download" };
                    let left = download
                        .bytes
                        .map(|bytes| format!(" {}", size_in_words(bytes.saturating_sub(download.bytes_here()))));
                    if widgets::primary_button(ui, icon::EXPORT, &format!("{verb}{}", left.unwrap_or_default()))
                        .clicked()
                    {
                        (self.fetching, is_done) = (Some(Fetching::start(ui.ctx(), name, download)), true);
                    } else if download.path.is_file() && ui.button("Use the copy I have").clicked() {
                        (ready, is_done) = (Some(download.path), true);
                    }
                }
                is_done |= ui.button("Cancel").clicked();
            });
        });
        self.dialog = (!is_done && !is_dismissed).then_some(dialog);
        if is_retried {
            self.open(ui.ctx(), scene);
        }
        ready
    }

    /// Says on the map how the download goes. Returns the map once it is whole.
    pub fn note_ui(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        let mut fetching = self.fetching.take()?;
        match fetching.result.answer().cloned() {
            Some(Ok(())) => return Some(fetching.download.path),
            Some(Err(error)) => match map::note(ui, Tone::Warning, &format!("{error}."), &["Try again", "Later"]) {
                Some(0) => self.fetching = Some(Fetching::start(ui.ctx(), fetching.name, fetching.download)),
                Some(_) => {}
                None => self.fetching = Some(fetching),
            },
            None => self.fetching = fetching.progress_ui(ui).then_some(fetching),
        }
        None
    }
}

impl Dialog {
    /// Returns false if the list could not be had.
    fn regions_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) -> bool {
        let regions = match self.regions.answer() {
            Some(Ok(regions)) => regions.clone(),
            Some(Err(error)) => {
                widgets::notice(ui, Tone::Bad, &format!("{error}."));
                return false;
            }
            None => {
                widgets::notice(ui, Tone::Plain, "Fetching the list of regions…");
                return true;
            }
        };
        let is_new = !std::mem::replace(&mut self.has_proposed, true);
        if is_new {
            self.choice = proposal(&regions, scene).map(|(region, why)| self.choose(ui.ctx(), region, why));
        }
        let hint = if self.choice.is_some() { "Find another region" } else { "Find your country or state" };
        let search = widgets::search_box(ui, &mut self.query, hint);
        if is_new && self.choice.is_none() {
            search.request_focus();
        }
        let found = regions.search(&self.query);
        ScrollArea::vertical().max_height(170.0).show_rows(ui, 28.0, found.len(), |ui, rows| {
            for &region in &found[rows] {
                let highlight = if self.choice.as_ref().is_some_and(|choice| choice.region.id == region.id) {
                    Highlight::Selected
                } else {
                    Highlight::None
                };
                if ui
                    .push_id(&region.id, |ui| {
                        widgets::item(ui, &region.name, 28.0, highlight, |ui| name_ui(ui, region))
                    })
                    .inner
                    .clicked()
                {
                    self.choice = Some(self.choose(ui.ctx(), region, String::new()));
                }
            }
        });
        if found.is_empty() && !self.query.trim().is_empty() {
            widgets::caption(
                ui,
                "No region has that name. Regions are countries and their states, mostly under their English names.",
            );
        }
        if let Some(choice) = &mut self.choice {
            choice.ui(ui);
        }
        true
    }

    fn choose(&self, ctx: &Context, region: &Region, why: String) -> Choice {
        let (asked, folder) = (region.clone(), self.folder.clone());
        Choice {
            region: region.clone(),
            why,
            download: ServerCall::start(ctx, move |goes_on| Download::of(&asked, &folder, goes_on)),
        }
    }
}

fn name_ui(ui: &mut Ui, region: &Region) {
    ui.horizontal(|ui| {
        ui.label(Type::Strong.text(&region.name)).accessible_name("");
        ui.label(Type::Caption.text(region.within.as_deref().unwrap_or_default()).color(Palette::of(ui).weak));
    });
}

/// The region for the day's coordinates or, with none, the one that its addresses name; and the reason.
fn proposal<'a>(regions: &'a Regions, scene: &Scene<'_>) -> Option<(&'a Region, String)> {
    let rows = || scene.data.addressees().map(|row| scene.data.address_of(row));
    let places: Vec<Point> = rows().filter_map(|(_, place)| place.position).map(Point::from).collect();
    let by_places = regions.covering(&places).map(|(region, outside)| match outside {
        0 => (region, "The smallest region that holds all of this day's places.".to_owned()),
        _ => (region, format!("The smallest region that holds all but {outside} of this day's places.")),
    });
    let addresses: Vec<&str> = rows().map(|(address, _)| address).collect();
    by_places.or_else(|| Some((regions.named_in(&addresses)?, "This day's addresses name it.".to_owned())))
}

impl Choice {
    fn ui(&mut self, ui: &mut Ui) {
        ui.add_space(4.0);
        widgets::card(ui, |ui| {
            let size = match self.download.answer() {
                Some(Ok(download)) => download.bytes.map_or("size not known".into(), size_in_words),
                Some(Err(_)) => "not to be had".into(),
                None => "asking for its size…".into(),
            };
            ui.label(Type::Strong.text(format!("{} · {size}", self.region.name)));
            widgets::caption(ui, format!("{} Only the part around your places is prepared.", self.why).trim());
        });
        if let Some(Err(error)) = self.download.answer() {
            widgets::notice(ui, Tone::Bad, &format!("{error}."));
        }
    }
}

impl Fetching {
    fn start(ctx: &Context, name: String, download: Download) -> Self {
        let bytes_here = Arc::new(AtomicU64::new(download.bytes_here()));
        let (file, told) = (download.clone(), bytes_here.clone());
        let result = ServerCall::start(ctx, move |goes_on| {
            file.run(&|bytes| {
                told.store(bytes, Ordering::Relaxed);
                goes_on(0.0)
            })
        });
        Self { name, download, bytes_here, result }
    }

    /// Returns whether to go on.
    fn progress_ui(&self, ui: &mut Ui) -> bool {
        ui.ctx().request_repaint_after(Duration::from_millis(200));
        let here = self.bytes_here.load(Ordering::Relaxed);
        let of = self.download.bytes.map(|bytes| format!(" of {}", size_in_words(bytes))).unwrap_or_default();
        let share = self.download.bytes.map_or(0.0, |bytes| here as f32 / bytes.max(1) as f32);
        let contents = |ui: &mut Ui| {
            ui.set_width((ui.available_width() - 20.0).clamp(40.0, 280.0));
            ui.spacing_mut().item_spacing = egui::vec2(6.0, 6.0);
            ui.add(egui::Label::new(format!("Downloading {}: {}{of}", self.name, size_in_words(here))).wrap());
            ui.add(ProgressBar::new(share).desired_height(4.0).fill(Palette::of(ui).accent));
            !ui.button("Stop").on_hover_text("What has arrived is kept, and the next try goes on from there.").clicked()
        };
        map::overlay(ui, |ui| egui::Frame::new().inner_margin(7).show(ui, |ui| ui.vertical(contents).inner).inner)
    }
}
