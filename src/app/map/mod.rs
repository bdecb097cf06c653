//! A map that any board can draw on: streets, tiles or a plain grid beneath, and lines and markers above.
//!
//! The "chart" is the plane that everything is drawn on, in kilometres: the projected globe, or a day's own x and y.

mod basemap_layer;
mod camera;
mod canvas;
mod controls;
mod labels;
mod marker;
mod plane;
mod polyline;
mod raster;
mod style;
#[cfg(test)]
mod tests;
mod tiles;

use std::sync::Arc;

use egui::{Key, Pos2, Rect, Response, Role, Sense, Ui, UiBuilder, Vec2, WidgetInfo, vec2};

use self::{basemap_layer::BasemapLayer, camera::Camera, style::MapStyle, tiles::Tiles};
pub(crate) use self::{
    canvas::{Canvas, Pen},
    controls::{note, overlay},
    marker::{Marker, Shape, Size},
    polyline::Polyline,
};
use crate::{
    app::host::Host,
    travel::{Bounds, Point, streets::Basemap},
};

/// A drag this close to an edge pans, at up to [`EDGE_SPEED`] points a second.
const EDGE: f32 = 18.0;
const EDGE_SPEED: f32 = 450.0;

#[derive(Default)]
pub(crate) struct Map {
    camera: Camera,
    streets: Option<BasemapLayer>,
    tiles: Tiles,
    /// Where a selection box began.
    box_corner: Option<Point>,
}

/// What a map is of.
#[derive(Clone, Copy, Default)]
pub(crate) struct MapSpec<'a> {
    /// Whether points are on the chart of the globe rather than on a plane.
    pub is_globe: bool,
    pub basemap: Option<&'a Arc<Basemap>>,
    /// What "Fit" shows.
    pub contents: Option<Bounds>,
}

impl Map {
    /// Fills `ui` with the ground. The board then draws on the canvas, and finishes it.
    pub fn show<'a>(&'a mut self, ui: &mut Ui, spec: MapSpec<'a>) -> Canvas<'a> {
        let rect = ui.available_rect_before_wrap();
        ui.advance_cursor_after_rect(rect);
        let mut ui = ui.new_child(UiBuilder::new().id_salt("map").max_rect(rect));
        ui.shrink_clip_rect(rect);
        let background = ui.interact(rect, ui.scope_id().with("ground"), Sense::click_and_drag());
        background.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Map"));

        self.camera.frame(rect, spec.contents.or(spec.basemap.map(|basemap| basemap.bounds)), spec.is_globe);
        self.steer(&ui, &background);
        let projection = self.camera.projection(ui.pixels_per_point());
        let style = MapStyle::of(&ui);
        ui.painter().rect_filled(rect, 0, style.land);

        // Tiles of the North Sea would only hide the made-up town.
        let is_real = spec.is_globe && !spec.basemap.is_some_and(|basemap| basemap.is_made_up);
        let tiles = self.tiles.shapes(&ui, &projection, is_real);
        let basemap = spec.basemap.filter(|_| Host::of(ui.ctx()).draws_streets);
        self.streets = basemap.map(|basemap| {
            let kept = self.streets.take().filter(|basemap_layer| basemap_layer.is_of(basemap, style));
            kept.unwrap_or_else(|| BasemapLayer::new(ui.ctx(), basemap.clone(), style))
        });
        match &mut self.streets {
            _ if self.tiles.is_whole() => {}
            Some(basemap_layer) => basemap_layer.paint(ui.painter(), &projection),
            None => plane::paint(ui.painter(), &projection, style),
        }
        ui.painter().extend(tiles);
        Canvas::new(self, ui, spec, projection, background)
    }

    /// Shows all the contents again.
    pub fn fit(&mut self) {
        self.camera.fit();
    }

    /// Zooms to show `bounds`.
    pub fn look_at(&mut self, bounds: Bounds) {
        self.camera.look_at(bounds);
    }

    /// Pans, if need be, so that `point` is in sight.
    pub fn reveal(&mut self, point: Point) {
        self.camera.reveal(point);
    }

    /// Whether parts of the street map in sight are still being drawn.
    #[cfg(any(test, feature = "benchmarks"))]
    pub fn is_drawing(&self) -> bool {
        self.streets.as_ref().is_some_and(|basemap_layer| !basemap_layer.is_whole)
    }

    fn steer(&mut self, ui: &Ui, background: &Response) {
        let rect = background.rect;
        if background.drag_started() && ui.input(|input| input.modifiers.shift) {
            let projection = self.camera.projection(ui.pixels_per_point());
            self.box_corner = ui.input(|input| input.pointer.press_origin()).map(|at| projection.world_from_screen(at));
        }
        if self.box_corner.is_none() {
            self.camera.pan(-background.drag_delta());
        }
        if let Some(pointer) = ui.ctx().pointer_hover_pos().filter(|_| ui.rect_contains_pointer(rect)) {
            let (wheel, pinch) = ui.input(|input| (input.smooth_scroll_delta(), input.zoom_delta()));
            let twice = if background.double_clicked() { 2.0 } else { 1.0 };
            self.camera.zoom(pinch * twice * (wheel.y / 240.0).exp(), pointer);
            self.camera.pan(vec2(-wheel.x, 0.0));
        }
        if background.has_focus() {
            let arrows = egui::EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(background.id, arrows));
            let [left, right, up, down, plus, equals, minus] =
                [Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown, Key::Plus, Key::Equals, Key::Minus]
                    .map(|key| f32::from(ui.input(|input| input.key_pressed(key) && !input.modifiers.command)));
            self.camera.pan(vec2(right - left, down - up) * 60.0);
            self.camera.zoom((plus + equals - minus).exp2(), rect.center());
        }
    }

    fn pan_at_edges(&mut self, ui: &Ui, rect: Rect, pointer: Pos2) {
        let push = (pointer - rect.shrink(EDGE.min(rect.size().min_elem() / 2.0)).clamp(pointer)) / EDGE;
        // A map that shows everything has nothing to scroll to.
        if push != Vec2::ZERO && !self.camera.is_fitted() {
            self.camera.pan(push * EDGE_SPEED * ui.input(|input| input.stable_dt.min(0.05)));
            ui.ctx().request_repaint();
        }
    }
}
