//! One frame of a map, for a board to draw on.

use std::cell::{Cell, RefCell};

use egui::{
    Color32, Painter, Pos2, Rect, Response, Role, Sense, Shape, Stroke, StrokeKind, Ui, Vec2, WidgetInfo,
    epaint::TextShape, layers::ShapeIdx,
};

use super::{Map, MapSpec, Marker, Polyline, Size, camera::Projection, controls, labels, style::MapStyle};
use crate::{
    app::{
        theme::{Palette, Type},
        widgets::Highlight,
    },
    travel::{Bounds, Point, Position},
};

/// Beyond this many markers in sight, only those near the pointer are widgets.
const MOST_WIDGETS: usize = 400;
/// The distance between two arrows on a line, in points.
const ARROW_PITCH: f32 = 150.0;

pub(crate) struct Canvas<'a> {
    /// The map itself, wherever no marker or tool covers it.
    pub background: Response,
    /// A few words for the corner, where there is no base map to credit.
    pub remark: &'static str,
    map: &'a mut Map,
    ui: Ui,
    spec: MapSpec<'a>,
    projection: Projection,
    pointer: Option<Pos2>,
    boxed: Option<Bounds>,
    markers: usize,
    /// Where the base map's names go among the shapes: over the lines and under the markers.
    lettering: Cell<Option<ShapeIdx>>,
    /// Where markers stand.
    taken: RefCell<Vec<Rect>>,
}

/// How a line is drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pen {
    pub stroke: Stroke,
    pub is_dashed: bool,
    /// Whether arrows along it show its direction.
    pub has_arrows: bool,
    /// Whether an outline lifts it off the lines beneath.
    pub is_raised: bool,
    /// In points. It keeps apart lines that share a street.
    pub shift: Vec2,
}

impl Pen {
    pub fn solid(colour: Color32, width: f32) -> Self {
        let stroke = Stroke::new(width, colour);
        Self { stroke, is_dashed: false, has_arrows: false, is_raised: false, shift: Vec2::ZERO }
    }
}

impl<'a> Canvas<'a> {
    pub(super) fn new(
        map: &'a mut Map,
        ui: Ui,
        spec: MapSpec<'a>,
        projection: Projection,
        background: Response,
    ) -> Self {
        let pointer = ui.ctx().pointer_interact_pos().filter(|_| ui.rect_contains_pointer(projection.rect));
        let corner = map.box_corner.take_if(|_| !background.dragged());
        let opposite = ui.ctx().pointer_interact_pos().map(|at| projection.world_from_screen(at));
        let boxed = corner.and_then(|corner| Bounds::around([corner, opposite?]));
        Self {
            background,
            remark: "",
            map,
            ui,
            spec,
            projection,
            pointer,
            boxed,
            markers: 0,
            lettering: Cell::default(),
            taken: RefCell::default(),
        }
    }

    pub fn ui(&mut self) -> &mut Ui {
        &mut self.ui
    }

    /// Where the pointer is, if it is on the map.
    pub fn pointer(&self) -> Option<Point> {
        self.pointer.map(|at| self.projection.world_from_screen(at))
    }

    /// The part of the chart where a marker would show.
    pub fn sight(&self) -> Bounds {
        self.projection.visible().grown(self.reach(60.0))
    }

    pub fn centre(&self) -> Point {
        self.projection.visible().centre()
    }

    /// The box that the user has just finished drawing with Shift held.
    pub fn boxed(&self) -> Option<Bounds> {
        self.boxed
    }

    /// The length on the chart of this many points on screen.
    pub fn reach(&self, points: f32) -> f64 {
        f64::from(points) / self.projection.scale
    }

    /// `point` as a table would give it, to about a metre.
    pub fn position(&self, point: Point) -> Position {
        let rounded = |value: f64, steps: f64| (value * steps).round() / steps + 0.0;
        match point.on_globe() {
            Position::Globe { latitude, longitude } if self.spec.is_globe => {
                Position::Globe { latitude: rounded(latitude, 1e5), longitude: rounded(longitude, 1e5) }
            }
            _ => Position::Plane { x: rounded(point.x, 1e3), y: rounded(point.y, 1e3) },
        }
    }

    /// The largest markers at `points` that leave the map readable.
    pub fn size_for(&self, points: impl IntoIterator<Item = Point>) -> Size {
        let visible = self.projection.visible();
        let count = points.into_iter().filter(|&point| visible.contains(point)).count();
        let spread = self.spec.contents.map_or(self.projection.rect, |all| self.projection.rect_of(all).expand(12.0));
        match spread.intersect(self.projection.rect).area() / count.max(1) as f32 {
            ..260.0 => Size::Speck,
            ..1300.0 => Size::Dot,
            _ => Size::Full,
        }
    }

    pub fn count_in_sight<'t>(&self, polylines: impl Iterator<Item = &'t Polyline>) -> usize {
        let visible = self.projection.visible();
        polylines.filter(|polyline| polyline.bounds().is_some_and(|bounds| bounds.meets(visible))).count()
    }

    /// To be called while something is being dragged, so that the view follows it to the edges.
    pub fn follow_drag(&mut self) {
        if let Some(pointer) = self.pointer {
            self.map.pan_at_edges(&self.ui, self.projection.rect, pointer);
        }
    }

    pub fn line(&self, polyline: &Polyline, pen: Pen) {
        let painter = self.ui.painter();
        for run in polyline.runs(self.projection.visible().grown(self.reach(8.0)), self.reach(0.6)) {
            let mut run: Vec<_> =
                run.into_iter().map(|point| self.projection.screen_from_world(point) + pen.shift).collect();
            run.dedup_by(|a, b| a.distance_sq(*b) < 0.1);
            if pen.is_raised {
                painter.line(run.clone(), Stroke::new(pen.stroke.width + 2.5, Palette::of(&self.ui).surface));
            }
            if pen.has_arrows {
                arrows(painter, &run, pen.stroke);
            }
            if pen.is_dashed {
                painter.extend(Shape::dashed_line(&run, pen.stroke, 6.0, 4.0));
            } else {
                painter.line(run, pen.stroke);
            }
        }
    }

    /// Draws a marker that cannot be clicked.
    pub fn mark(&self, marker: &Marker<'_>) {
        let at = self.projection.screen_from_world(marker.at);
        if self.projection.rect.expand(24.0).contains(at) {
            self.lettering_slot();
            self.taken.borrow_mut().push(Marker { highlight: Highlight::None, ..*marker }.rect(at).shrink(1.5));
            marker.paint(self.ui.painter(), Palette::of(&self.ui), at);
        }
    }

    /// Draws a marker. It has a response unless it is out of sight, or in a crowd and far from the pointer.
    pub fn marker(&mut self, salt: impl std::hash::Hash + std::fmt::Debug, marker: &Marker<'_>) -> Option<Response> {
        self.mark(marker);
        let rect =
            marker.rect(self.projection.screen_from_world(marker.at)).expand(1.5).intersect(self.projection.rect);
        if !rect.is_positive() {
            return None;
        }
        self.markers += 1;
        let is_near = self.pointer.is_some_and(|pointer| rect.distance_sq_to_pos(pointer) < 900.0);
        (self.markers <= MOST_WIDGETS || is_near || marker.highlight != Highlight::None).then(|| {
            let response = self.ui.interact(rect, self.background.id.with(salt), Sense::CLICK | Sense::DRAG);
            response.widget_info(|| {
                WidgetInfo::selected(Role::Button, true, marker.highlight == Highlight::Selected, marker.name)
            });
            response
        })
    }

    /// Writes `text` beside a marker.
    pub fn label(&self, at: Point, text: &str) {
        let (painter, at) = (self.ui.painter(), self.projection.screen_from_world(at));
        if self.projection.rect.contains(at) {
            let colour = Palette::of(&self.ui).text;
            let galley = painter.layout_no_wrap(text.to_owned(), Type::Label.font(), colour);
            let size = galley.size();
            let across = if at.x + 15.0 + size.x < self.projection.rect.right() { 15.0 } else { -15.0 - size.x };
            let text = TextShape::new(at + Vec2::new(across, -size.y / 2.0), galley, colour);
            painter.add(labels::haloed(text, MapStyle::of(&self.ui).land));
        }
    }

    /// Draws the selection box, the scale, the credit and the buttons. `tools` adds the board's own beside them.
    pub fn finish(mut self, tools: impl FnOnce(&mut Ui)) {
        if let Some(basemap_layer) = self.map.streets.as_ref().filter(|_| !self.map.tiles.is_whole()) {
            let shapes = basemap_layer.lettering(self.ui.painter(), &self.projection, self.taken.take());
            self.ui.painter().set(self.lettering_slot(), Shape::Vec(shapes));
        }
        let accent = Palette::of(&self.ui).accent;
        if let Some((corner, pointer)) = self.map.box_corner.zip(self.ui.ctx().pointer_interact_pos()) {
            let rect = Rect::from_two_pos(self.projection.screen_from_world(corner), pointer);
            self.ui.painter().rect(rect, 2, accent.gamma_multiply(0.1), (1.0, accent), StrokeKind::Inside);
        }
        if self.background.has_focus() {
            self.ui.painter().rect_stroke(self.projection.rect, 0, (2.0, accent), StrokeKind::Inside);
        }
        if self.boxed.is_some() {
            self.ui.ctx().request_repaint();
        }
        controls::ui(&mut self.ui, self.map, &self.projection, self.spec, self.remark, tools);
    }

    fn lettering_slot(&self) -> ShapeIdx {
        let slot = self.lettering.get().unwrap_or_else(|| self.ui.painter().add(Shape::Noop));
        self.lettering.set(Some(slot));
        slot
    }
}

fn arrows(painter: &Painter, run: &[Pos2], stroke: Stroke) {
    let length: f32 = run.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    if length < 56.0 {
        return;
    }
    let (pitch, size) = (length / (length / ARROW_PITCH).ceil(), 2.4 + stroke.width * 0.75);
    let mut ahead = pitch / 2.0;
    for pair in run.windows(2) {
        let (step, heading) = (pair[0].distance(pair[1]), (pair[1] - pair[0]).normalized());
        while ahead < step {
            let (at, side) = (pair[0] + heading * ahead, heading.rot90() * size);
            let corners =
                vec![at + heading * size * 1.2, at - heading * size * 0.8 - side, at - heading * size * 0.8 + side];
            painter.add(Shape::convex_polygon(corners, stroke.color, Stroke::NONE));
            ahead += pitch;
        }
        ahead -= step;
    }
}
