//! The day on a map: routes along their streets, and the ways to change them there.

#[cfg(feature = "benchmarks")]
pub(crate) mod alone;
mod consent;
mod geometry;
mod get_map;
mod lines;
mod markers;
mod partners;
mod placing;
mod routes;
mod slider;
mod streets;
#[cfg(test)]
mod tests;

use std::path::Path;

use egui::{ScrollArea, Ui};

use self::{geometry::Geometry, lines::LegLines, placing::Placing, slider::Slider, streets::Streets};
use super::{Interaction, Scene, interaction::Item};
use crate::{
    app::{
        icon,
        map::{self, Map, MapSpec, Marker, Shape},
        theme::Palette,
        widgets::{self, Highlight},
    },
    routes::ShiftId,
    travel::Point,
};

#[derive(Default)]
pub(super) struct RoutesMap {
    map: Map,
    geometry: Geometry,
    lines: LegLines,
    /// The id of the one technician who is shown, if only one is.
    alone: Option<String>,
    placing: Placing,
    slider: Slider,
    streets: Streets,
}

/// How much each route stands out.
struct Focus {
    alone: Option<ShiftId>,
    /// Whether each route has a row on the timeline.
    is_shown: Vec<bool>,
    has_selection: bool,
    /// Whether each technician's route is selected or pointed at.
    is_highlighted: Vec<bool>,
    /// Whether it is faded in favour of others.
    is_dimmed: Vec<bool>,
}

impl RoutesMap {
    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
        let travel = &scene.problem.travel;
        if !self.geometry.is_of(scene, interaction.days.shown) {
            self.geometry = Geometry::new(scene, &interaction.review, interaction.days.shown, &mut self.lines);
        }
        self.lines.complete(ui.ctx(), scene, &mut self.geometry.legs);
        if self.geometry.contents.is_none() && scene.data.matrix.is_some() {
            let advice =
                "This day has a table of travel times and no coordinates. Add x and y, or latitude and longitude.";
            return widgets::empty_state(ui, icon::MAP, "Nothing to put on a map", advice);
        }
        let focus = self.focus(scene, interaction);
        if let Some(Item::Task(task)) = interaction.selection.revealed()
            && let Some(task_point) = self.geometry.tasks[task]
        {
            self.map.reveal(task_point.at);
        }

        let pointed = interaction.addressing.pointed.take().map(Point::from);
        pointed.inspect(|&point| self.map.reveal(point));

        let spec = MapSpec {
            is_globe: self.geometry.is_globe,
            basemap: travel.basemap.as_ref(),
            contents: self.geometry.contents,
        };
        let mut canvas = self.map.show(ui, spec);
        canvas.remark = match () {
            () if !self.geometry.is_globe || scene.data.matrix.is_some() => "",
            () if travel.provisional && scene.data.settings.travel.streets.is_some() => "Loading the streets…",
            () if scene.data.settings.travel.nominatim.is_some() => "Places © OpenStreetMap contributors",
            () => "For streets, drop an .osm.pbf file here",
        };
        routes::paint(&mut canvas, interaction, &self.geometry, &focus);
        routes::paint_ghosts(&mut canvas, scene, interaction, &mut self.lines);
        partners::paint(&mut canvas, scene, interaction, &self.geometry);
        let (is_inert, time) = (self.placing.is_active(), self.slider.time());
        markers::Layer { scene, geometry: &self.geometry, focus: &focus, is_inert, time }.ui(&mut canvas, interaction);
        if let Some(at) = pointed {
            let colour = Palette::of(canvas.ui()).accent;
            canvas.mark(&Marker {
                at,
                shape: Shape::Person,
                colour,
                text: "?",
                highlight: Highlight::Hovered,
                ..Marker::default()
            });
        }
        self.slider.people_ui(&mut canvas, scene, interaction, &self.geometry, &focus);
        if !self.placing.ui(&mut canvas, scene, interaction) {
            routes::follow_pointer(&mut canvas, interaction, &self.geometry, &focus);
        }
        self.slider.bar_ui(canvas.ui());

        let (alone, mut sight) = (self.alone.clone(), None);
        let tools = |ui: &mut Ui| {
            ui.vertical(|ui| {
                map::overlay(ui, |ui| {
                    alone_ui(ui, scene, interaction.days.shown, &mut self.alone, focus.alone);
                    self.slider.button_ui(ui, scene.data.now_on(interaction.days.shown));
                    self.placing.buttons_ui(ui, scene, interaction);
                    self.streets.button_ui(ui);
                });
            });
            ui.vertical(|ui| {
                if let Some(only) = focus.alone {
                    let words = format!("Only {}", scene.data.worker(only).label());
                    if map::overlay(ui, |ui| widgets::button(ui, icon::CLOSE, &words)).clicked() {
                        self.alone = None;
                    }
                }
                self.placing.note_ui(ui, scene);
                sight = self.streets.notes_ui(ui, scene, self.geometry.contents);
                self.lines.note_ui(ui);
            });
        };
        canvas.finish(|ui| _ = ui.horizontal_top(tools));
        if self.alone != alone {
            sight = self.focus(scene, interaction).alone.and_then(|only| self.geometry.bounds_of(only));
            self.map.fit();
        }
        if let Some(bounds) = sight {
            self.map.look_at(bounds);
        }
    }

    /// To be called in every frame, whether the map is on screen or not.
    pub fn dialogs_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        self.streets.dialog_ui(ui, scene);
    }

    pub fn edit_menu_ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        if widgets::menu_item(ui, icon::PLACE, "Address book…", "").clicked() {
            self.streets.open_book(scene);
        }
    }

    /// Returns whether `path` is a street map, which the day then uses.
    pub fn take_file(&mut self, scene: &Scene<'_>, path: &Path) -> bool {
        let is_street_file = crate::travel::is_street_file(path);
        if is_street_file {
            self.streets.use_file(scene, path);
        }
        is_street_file
    }

    /// Whether streets or routes in sight are still missing.
    #[cfg(any(test, feature = "benchmarks"))]
    pub fn is_drawing(&self) -> bool {
        self.map.is_drawing() || self.geometry.legs.iter().flatten().any(|leg| leg.is_awaited)
    }

    fn focus(&self, scene: &Scene<'_>, interaction: &Interaction) -> Focus {
        let day = &scene.data;
        let alone = self
            .alone
            .as_ref()
            .and_then(|id| day.shifts_on(interaction.days.shown).find(|&other| day.worker(other).id == *id));
        let owner = |item| interaction.shift_of(item).filter(|&shift| day.day_of(shift) == interaction.days.shown);
        let mut is_highlighted = vec![false; day.shift_ids().len()];
        if interaction.drag.item().is_some() {
            let is_dimmed = day.shift_ids().map(|technician| interaction.openings(technician).is_empty()).collect();
            return Focus {
                alone,
                is_shown: interaction.is_shown.clone(),
                has_selection: false,
                is_highlighted,
                is_dimmed,
            };
        }
        interaction
            .selection
            .items()
            .iter()
            .filter_map(|&item| owner(item))
            .for_each(|owner| is_highlighted[owner] = true);
        // A passing pointer lifts one route, and only a selection fades the rest: otherwise the map would flash.
        let has_selection = is_highlighted.contains(&true) && alone.is_none();
        interaction
            .selection
            .hovered()
            .and_then(owner)
            .into_iter()
            .chain(alone)
            .for_each(|owner| is_highlighted[owner] = true);
        Focus {
            alone,
            is_shown: interaction.is_shown.clone(),
            has_selection,
            is_dimmed: is_highlighted.iter().map(|&is_highlighted| has_selection && !is_highlighted).collect(),
            is_highlighted,
        }
    }
}

impl Focus {
    fn shows(&self, technician: ShiftId) -> bool {
        self.alone.map_or(self.is_shown[technician], |only| only == technician)
    }
}

fn alone_ui(ui: &mut Ui, scene: &Scene<'_>, day: usize, alone: &mut Option<String>, shown: Option<ShiftId>) {
    let button = widgets::icon_button(ui, icon::PEOPLE, "Show one technician alone");
    widgets::menu(&button, |ui| {
        if widgets::menu_tick(ui, "Show everyone", shown.is_none()) {
            *alone = None;
        }
        let (shifts, height): (Vec<_>, _) = (scene.data.shifts_on(day).collect(), ui.spacing().interact_size.y);
        ScrollArea::vertical().max_height(280.0).show_rows(ui, height, shifts.len(), |ui, rows| {
            for &shift in &shifts[rows] {
                let technician = scene.data.worker(shift);
                if widgets::menu_tick(ui, &format!("Only {}", technician.label()), shown == Some(shift)) {
                    *alone = Some(technician.id.clone());
                }
            }
        });
    });
}
