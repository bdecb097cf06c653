//! Rows of bars over hours or days. The ruler and the names stay put, and only the rows in sight are built.

mod camera;
mod frame;
mod model;
mod paint;
mod scale;

use std::{collections::HashSet, fmt::Debug, hash::Hash};

use camera::Camera;
pub(crate) use camera::edge_scroll;
use egui::{Color32, CursorIcon, Id, Pos2, Rangef, Rect, Response, Role, Sense, StrokeKind, Ui, WidgetInfo};
pub(crate) use model::{Bar, BarStyle, DropFit, Extent, Kind, Mark, Row};
pub(crate) use paint::bar as paint_bar;
pub(crate) use scale::Scale;

use super::{selection::Selection, theme::Palette, widgets::Highlight};

const RULER_HEIGHT: f32 = 26.0;
const LEGEND_HEIGHT: f32 = 26.0;
/// Lanes grow from the first height to the second where there is room for all rows.
const LANE_HEIGHT: Rangef = Rangef { min: 27.0, max: 40.0 };
const COMPACT_LANE_HEIGHT: Rangef = Rangef { min: 19.0, max: 27.0 };

/// How much of `width` the rows' names take.
pub(crate) fn names_width(width: f32) -> f32 {
    (width * 0.21).clamp(110.0, 200.0)
}

/// What a timeline is to show.
pub(crate) struct TimelineSpec<'a> {
    pub scale: Scale,
    /// All the time that the rows hold.
    pub extent: Extent,
    /// What the rows are, such as "Technicians".
    pub heading: &'a str,
    pub rows: usize,
    /// How many lanes a row has. It is asked of every row in every frame.
    pub lanes: &'a dyn Fn(usize) -> usize,
    pub legend: &'a [(Kind, &'a str)],
    /// Where to draw the line between past and future.
    pub now: Option<f64>,
    /// Makes the view scroll when the pointer nears its edges.
    pub is_dragging: bool,
    /// A row, and a time in it, to scroll into sight.
    pub reveal: Option<(usize, Option<Extent>)>,
}

/// Where on the rows the pointer is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RowPoint {
    pub row: usize,
    /// `None` over the row's name.
    pub time: Option<f64>,
}

/// What was drawn, for the board to attach selection, drags, tooltips and menus to.
pub(crate) struct TimelineResponse<K> {
    pub bars: Vec<(K, Response)>,
    pub names: Vec<(usize, Response)>,
    background: Response,
    /// Above the names, where the board may put a control.
    pub corner: Rect,
    /// What the bars are clipped to.
    pub body: Rect,
    pub pointer: Option<RowPoint>,
    /// The bars inside a box that the user has just finished drawing with Shift held.
    boxed: Option<Vec<K>>,
}

impl<K: Copy> TimelineResponse<K> {
    /// Selects the items of the bars in a finished box, each once. A click on the background clears the selection.
    pub fn update_selection<T: Copy + Eq + Hash>(&self, selection: &mut Selection<T>, item: impl Fn(K) -> T) {
        if let Some(boxed) = &self.boxed {
            let mut seen = HashSet::new();
            selection.select_all(boxed.iter().map(|&key| item(key)).filter(|&item| seen.insert(item)));
        } else if self.background.clicked() {
            selection.clear();
        }
    }
}

#[derive(Default)]
pub(crate) struct Timeline {
    pub is_compact: bool,
    /// What the bars' colours mean, where they are not their rows'. It comes first in the legend.
    pub colour_key: Vec<(Color32, String)>,
    camera: Camera,
    /// Where a selection box began.
    box_corner: Option<Pos2>,
}

/// Where things are on screen in this frame.
struct Geometry {
    id: Id,
    names: Rect,
    body: Rect,
    visible: Extent,
    lane_height: f32,
}

impl Geometry {
    fn points_per_unit(&self) -> f64 {
        f64::from(self.body.width()) / self.visible.length()
    }

    fn x(&self, time: f64) -> f32 {
        self.body.left() + ((time - self.visible.start) * self.points_per_unit()) as f32
    }

    fn time(&self, x: f32) -> f64 {
        self.visible.start + f64::from(x - self.body.left()) / self.points_per_unit()
    }

    fn cell(&self, extent: Extent, ys: Rangef) -> Rect {
        Rect::from_x_y_ranges(self.x(extent.start)..=self.x(extent.end), ys)
    }
}

impl Timeline {
    /// Fills `ui`. `row` builds the row at a position.
    pub fn show<K: Copy + Debug + Hash + PartialEq>(
        &mut self,
        ui: &mut Ui,
        spec: &TimelineSpec<'_>,
        mut row: impl FnMut(usize) -> Row<K>,
    ) -> TimelineResponse<K> {
        let whole = ui.available_rect_before_wrap();
        ui.advance_cursor_after_rect(whole);
        ui.painter().rect_filled(whole, 0, Palette::of(ui).surface);
        let (all, legend) = whole.split_top_bottom_at_y(whole.bottom() - LEGEND_HEIGHT);
        let rows = all.with_min_y(all.top() + RULER_HEIGHT);
        let (names, body) = rows.split_left_right_at_x(rows.left() + names_width(rows.width()));
        let body = body.with_max_x(body.right().max(body.left() + 1.0));
        let id = ui.scope_id().with("timeline");
        let background = ui.interact(body, id, Sense::CLICK | Sense::DRAG);

        let mut lanes_above = vec![0];
        for index in 0..spec.rows {
            lanes_above.push(lanes_above[index] + (spec.lanes)(index).max(1));
        }
        let heights = if self.is_compact { COMPACT_LANE_HEIGHT } else { LANE_HEIGHT };
        let lane_height = heights.clamp((body.height() / lanes_above[spec.rows].max(1) as f32).floor());
        let top_of = |index: usize| lanes_above[index] as f32 * lane_height;
        self.aim_camera(ui, spec, &background, all);
        if let Some((index, extent)) = spec.reveal.filter(|&(index, _)| index < spec.rows) {
            self.camera.reveal(Rangef::new(top_of(index), top_of(index + 1)), extent, body);
        }
        self.camera.down = self.camera.down.min(top_of(spec.rows) - body.height()).max(0.0);

        let geometry = Geometry { id, names, body, visible: self.camera.visible(), lane_height };
        let ticks = spec.scale.ticks(geometry.visible, geometry.points_per_unit());
        let pointer = ui.ctx().pointer_interact_pos().filter(|_| ui.rect_contains_pointer(rows));
        let corner = Rect::from_x_y_ranges(names.x_range(), all.top()..=names.top());
        let mut shown = TimelineResponse {
            bars: Vec::new(),
            names: Vec::new(),
            background,
            corner,
            body,
            pointer: None,
            boxed: None,
        };
        let origin = body.top() - self.camera.down.round();
        let first = lanes_above.partition_point(|&lanes| origin + lanes as f32 * lane_height <= body.top());
        for index in (first.saturating_sub(1)..spec.rows).take_while(|&index| origin + top_of(index) < body.bottom()) {
            let ys = Rangef::new(origin + top_of(index), origin + top_of(index + 1));
            if let Some(at) = pointer.filter(|at| ys.contains(at.y)) {
                shown.pointer = Some(RowPoint { row: index, time: (at.x >= body.left()).then(|| geometry.time(at.x)) });
            }
            let mut row = row(index);
            if row.is_heading {
                heading_ui(ui, id.with(index), &row.title, Rect::from_x_y_ranges(rows.x_range(), ys), rows);
                continue;
            }
            row.bars.sort_by_key(|bar| bar.kind);
            shown.names.push((
                index,
                row_name_ui(ui, id.with(index), &row, Rect::from_x_y_ranges(names.x_range(), ys), names),
            ));
            let drawn = shown.bars.len();
            bars_ui(ui, &geometry, &row, index, ys, &mut shown.bars, || frame::grid(ui, &geometry, spec, &ticks, ys));
            let mut widgets =
                shown.bars[drawn..].iter().map(|(_, bar)| bar).chain(shown.names.last().map(|(_, name)| name));
            if widgets.any(Response::gained_focus) {
                // The neighbours come into sight too, so that there is always a next row for the keyboard to go to.
                self.camera.reveal(Rangef::new(top_of(index), top_of(index + 1)).expand(lane_height), None, body);
                ui.ctx().request_repaint();
            }
        }
        frame::ruler(ui, &geometry, spec, &ticks);
        self.box_ui(ui, &geometry, &mut shown);
        self.camera.scroll_bars_ui(ui, id, body, top_of(spec.rows));
        frame::legend_ui(ui, legend, &self.colour_key, spec.legend, &mut self.camera);
        shown
    }

    fn aim_camera(&mut self, ui: &Ui, spec: &TimelineSpec<'_>, background: &Response, all: Rect) {
        let (margin, closest) = (spec.scale.margin(spec.extent), spec.scale.closest());
        let end = spec.extent.end.max(spec.extent.start + closest) + margin;
        self.camera.set_limits(Extent { start: spec.extent.start - margin, end }, closest);
        self.camera.steer(ui, all, background.rect, spec.is_dragging);
        if background.drag_started() && ui.input(|input| input.modifiers.shift) {
            self.box_corner = ui.input(|input| input.pointer.press_origin());
        }
        if self.box_corner.is_none() {
            self.camera.pan(-background.drag_delta(), background.rect);
        }
    }

    fn box_ui<K: Copy>(&mut self, ui: &Ui, geometry: &Geometry, shown: &mut TimelineResponse<K>) {
        let Some(corner) = self.box_corner else { return };
        let rect = Rect::from_two_pos(corner, ui.ctx().pointer_interact_pos().unwrap_or(corner));
        if shown.background.dragged() {
            let accent = Palette::of(ui).accent;
            ui.painter_at(geometry.body).rect(rect, 2, accent.gamma_multiply(0.1), (1.0, accent), StrokeKind::Inside);
        } else {
            let inside = shown.bars.iter().filter(|(_, bar)| bar.rect.intersects(rect));
            (shown.boxed, self.box_corner) = (Some(inside.map(|&(key, _)| key).collect()), None);
            ui.ctx().request_repaint();
        }
    }
}

/// Makes the visible part of `rect` a button with an accessible name and a focus ring.
pub(crate) fn widget(ui: &Ui, id: Id, rect: Rect, highlight: Highlight, name: &str, marks: &[Mark]) -> Response {
    let response = ui.interact(rect, id, Sense::click_and_drag());
    response.widget_info(|| {
        let words: Vec<_> = std::iter::once(name).chain(marks.iter().map(|mark| mark.words())).collect();
        WidgetInfo::selected(Role::Button, true, highlight == Highlight::Selected, words.join(", "))
    });
    if response.has_focus() {
        ui.painter().rect_stroke(rect, 4, (2.0, Palette::of(ui).accent), StrokeKind::Inside);
    }
    response
}

/// The name of a group of rows, across `rect`.
pub(crate) fn heading_ui(ui: &Ui, id: Id, title: &str, rect: Rect, clip: Rect) {
    paint::heading(&ui.painter_at(clip), Palette::of(ui), title, rect);
    ui.interact(rect.intersect(clip), id, Sense::hover()).widget_info(|| WidgetInfo::labeled(Role::Label, true, title));
}

pub(crate) fn row_name_ui<K>(ui: &Ui, id: Id, row: &Row<K>, rect: Rect, clip: Rect) -> Response {
    let painter = ui.painter_at(clip);
    paint::name(&painter, Palette::of(ui), row, rect);
    painter.hline(rect.x_range(), rect.bottom() - 0.5, (1.0, Palette::of(ui).line.gamma_multiply(0.6)));
    widget(ui, id, rect.intersect(clip), row.highlight, &row.title, &row.marks)
}

/// `grid` paints what lies between the row's background and its bars.
fn bars_ui<K: Copy + Debug + Hash + PartialEq>(
    ui: &Ui,
    geometry: &Geometry,
    row: &Row<K>,
    index: usize,
    ys: Rangef,
    responses: &mut Vec<(K, Response)>,
    grid: impl FnOnce(),
) {
    let (palette, mut painter) = (Palette::of(ui), ui.painter_at(geometry.body));
    let (shifts, bars) = row.bars.split_at(row.bars.partition_point(|bar| bar.kind == Kind::Shift));
    if !shifts.is_empty() {
        let shade = if palette.is_dark { palette.panel } else { palette.tint(palette.sunken, 0.75) };
        painter.rect_filled(Rect::from_x_y_ranges(geometry.body.x_range(), ys), 0, shade);
    }
    for shift in shifts {
        paint::bar(&painter, palette, shift, geometry.cell(shift.extent, ys), row.colour);
    }
    grid();
    if row.highlight == Highlight::Selected {
        painter.rect_filled(Rect::from_x_y_ranges(geometry.body.x_range(), ys), 0, palette.accent.gamma_multiply(0.06));
    }
    if row.drop_fit == DropFit::BreaksRule && !bars.iter().any(|bar| bar.style == BarStyle::Ghost) {
        painter.multiply_opacity(0.45);
    }
    let mut keyed = Vec::new();
    for bar in bars {
        let top = ys.min + bar.lane as f32 * geometry.lane_height;
        let lane = if bar.kind <= Kind::Window { ys } else { Rangef::new(top, top + geometry.lane_height) };
        let cell = geometry.cell(bar.extent, lane);
        if cell.expand(16.0).intersects(geometry.body) {
            paint::bar(&painter, palette, bar, cell, row.colour);
            keyed.extend(bar.key.map(|key| (key, bar, paint::body(cell).intersect(geometry.body))));
        }
    }
    for (at, &(key, bar, rect)) in keyed.iter().enumerate().filter(|(_, (.., rect))| rect.is_positive()) {
        // A hand-made plan may hold one item twice in a row, and each needs an id of its own.
        let repeats = keyed[..at].iter().filter(|(other, ..)| *other == key).count();
        let response = widget(ui, geometry.id.with((index, key, repeats)), rect, bar.highlight, &bar.name, &bar.marks);
        responses.push((key, response.on_hover_cursor(CursorIcon::Grab)));
    }
}
