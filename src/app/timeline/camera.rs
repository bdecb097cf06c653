//! Which part of the timeline is in sight, and the ways to move it.

use egui::{Id, Rangef, Rect, Sense, Ui, Vec2, vec2};

use super::Extent;
use crate::app::theme::Palette;

/// A drag this close to an edge scrolls.
const EDGE: f32 = 24.0;
/// In points a second, at the very edge.
const EDGE_SPEED: f32 = 700.0;

#[derive(Default)]
pub(super) struct Camera {
    /// `None` fits the whole, however that changes.
    zoomed: Option<Extent>,
    /// How far the rows are scrolled, in points.
    pub down: f32,
    whole: Extent,
    closest: f64,
}

impl Camera {
    pub fn visible(&self) -> Extent {
        self.zoomed.unwrap_or(self.whole)
    }

    pub fn is_zoomed(&self) -> bool {
        self.zoomed.is_some()
    }

    pub fn fit(&mut self) {
        self.zoomed = None;
    }

    pub fn set_limits(&mut self, whole: Extent, closest: f64) {
        (self.whole, self.closest) = (whole, closest);
        if let Some(visible) = self.zoomed {
            self.look_at(visible.start, visible.length());
        }
    }

    fn look_at(&mut self, start: f64, length: f64) {
        let start = start.min(self.whole.end - length).max(self.whole.start);
        self.zoomed = (length < self.whole.length() * 0.999).then_some(Extent { start, end: start + length });
    }

    /// Magnifies about the point that is `share` of the way across the view.
    pub fn zoom(&mut self, factor: f32, share: f32) {
        let visible = self.visible();
        let length = (visible.length() / f64::from(factor)).max(self.closest);
        self.look_at(visible.start + (visible.length() - length) * f64::from(share), length);
    }

    /// Moves the view right and down by this many points.
    pub fn pan(&mut self, by: Vec2, body: Rect) {
        let visible = self.visible();
        self.look_at(visible.start + f64::from(by.x / body.width()) * visible.length(), visible.length());
        self.down += by.y;
    }

    pub fn reveal(&mut self, rows: Rangef, extent: Option<Extent>, body: Rect) {
        self.down = self.down.max(rows.max - body.height()).min(rows.min);
        let visible = self.visible();
        if let Some(extent) = extent.filter(|extent| extent.end < visible.start || extent.start > visible.end) {
            self.look_at(extent.start - visible.length() / 3.0, visible.length());
        }
    }

    /// Follows the wheel, a pinch, and a drag that nears an edge.
    pub fn steer(&mut self, ui: &Ui, all: Rect, body: Rect, is_dragging: bool) {
        let Some(pointer) = ui.ctx().pointer_hover_pos().filter(|_| ui.rect_contains_pointer(all)) else { return };
        let (wheel, pinch) = ui.input(|input| (input.smooth_scroll_delta(), input.zoom_delta()));
        self.zoom(pinch, ((pointer.x - body.left()) / body.width()).clamp(0.0, 1.0));
        self.pan(-wheel, body);
        if is_dragging {
            self.pan(edge_scroll_within(ui, pointer, body), body);
        }
    }

    pub fn scroll_bars_ui(&mut self, ui: &Ui, id: Id, body: Rect, height: f32) {
        let (visible, whole) = (self.visible(), self.whole);
        let across = [visible.start - whole.start, visible.length()].map(|part| (part / whole.length()) as f32);
        let moved = scroll_bar_ui(ui, id, body.with_min_y(body.bottom() - 9.0), 0, across);
        let down = [self.down / height, body.height() / height];
        let dropped = scroll_bar_ui(ui, id, body.with_min_x(body.right() - 9.0), 1, down);
        self.pan(vec2(moved * body.width() / across[1], dropped * height), body);
    }
}

/// How far a drag that nears an edge of `body` scrolls it in this frame.
pub(crate) fn edge_scroll(ui: &Ui, body: Rect) -> Vec2 {
    let pointer = ui.ctx().pointer_hover_pos().filter(|_| ui.rect_contains_pointer(body));
    pointer.map_or(Vec2::ZERO, |pointer| edge_scroll_within(ui, pointer, body))
}

fn edge_scroll_within(ui: &Ui, pointer: egui::Pos2, body: Rect) -> Vec2 {
    let push = |at: f32, range: Rangef| {
        ((at - range.max + EDGE) / EDGE).clamp(0.0, 1.0) - ((range.min + EDGE / 2.0 - at) / EDGE).clamp(0.0, 1.0)
    };
    let across = if pointer.x < body.left() { 0.0 } else { push(pointer.x, body.x_range()) };
    let push = vec2(across, push(pointer.y, body.y_range()));
    if push != Vec2::ZERO {
        ui.ctx().request_repaint();
    }
    push * EDGE_SPEED * ui.input(|input| input.stable_dt.min(0.05))
}

/// A handle that starts and reaches over these shares of `track`. Returns the share of the whole that it was dragged.
fn scroll_bar_ui(ui: &Ui, id: Id, track: Rect, axis: usize, [start, size]: [f32; 2]) -> f32 {
    if size >= 1.0 || size.is_nan() {
        return 0.0;
    }
    let length = (track.size()[axis] * size).max(24.0);
    let play = (track.size()[axis] - length).max(1.0) / (1.0 - size);
    let mut handle = track;
    handle.min[axis] += start * play;
    handle.max[axis] = handle.min[axis] + length;
    let response = ui.interact(handle, id.with(("scroll", axis)), Sense::DRAG);
    let strength = if response.hovered() || response.dragged() { 0.9 } else { 0.5 };
    ui.painter().rect_filled(handle.shrink(2.0), 3, Palette::of(ui).faint.gamma_multiply(strength));
    response.drag_delta()[axis] / play
}
