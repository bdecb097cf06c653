//! Which part of the world is in sight.

use egui::{Pos2, Rect, Vec2, pos2};

use crate::travel::{Bounds, Point, Position};

/// The closest view, in points a kilometre of the chart.
const CLOSEST: f64 = 4000.0;
/// A single place is shown with this many kilometres around it.
const LEAST_SPAN: f64 = 0.6;
/// The room, in points, between what is fitted and the edges. At the sides it clears the buttons.
const MARGIN: Vec2 = Vec2::new(50.0, 20.0);

pub(super) struct Camera {
    rect: Rect,
    centre: Point,
    /// Points a kilometre of the chart.
    scale: f64,
    /// What is kept in the frame as the panel resizes, until the user moves the view.
    fitted: Option<Bounds>,
    contents: Option<Bounds>,
    is_globe: bool,
}

/// The transform of one frame. The chart's origin falls on a whole pixel, so that pictures of it stay sharp.
#[derive(Clone, Copy, Debug)]
pub(super) struct Projection {
    pub rect: Rect,
    /// Points a kilometre of the chart.
    pub scale: f64,
    pub pixels_per_point: f32,
    pub is_globe: bool,
    /// Where the chart's origin is on screen.
    origin: Point,
}

impl Default for Camera {
    fn default() -> Self {
        let (rect, centre) = (Rect::from_min_size(Pos2::ZERO, Vec2::ONE), Point::default());
        Self { rect, centre, scale: 1.0, fitted: Some(empty(false)), contents: None, is_globe: false }
    }
}

/// What a map with nothing on it shows.
fn empty(is_globe: bool) -> Bounds {
    Bounds { min: Point::default(), max: Point::default() }.grown(if is_globe { Point::WORLD / 4.0 } else { 5.0 })
}

impl Camera {
    /// Takes in the frame's panel and contents. A small change to the contents leaves the view as it is.
    pub fn frame(&mut self, rect: Rect, contents: Option<Bounds>, is_globe: bool) {
        let seen = self.projection(1.0).visible();
        let is_elsewhere = match (self.contents, contents) {
            // An empty globe shows half the world, where any place is in sight and none can be made out.
            (None, Some(_)) if is_globe && self.is_fitted() => true,
            (_, Some(new)) if seen.contains(new.min) && seen.contains(new.max) => false,
            (Some(old), Some(new)) => old != new && (self.is_fitted() || !old.meets(new) && !seen.meets(new)),
            (None, new) => new.is_some(),
            (Some(_), None) => false,
        };
        // Until the first frame the panel has no size, and nothing counts as seen.
        let is_new = is_globe != self.is_globe || self.rect.width() <= 1.0;
        (self.rect, self.contents, self.is_globe) = (rect, contents, is_globe);
        if is_new || is_elsewhere {
            self.fit();
        } else if let Some(bounds) = self.fitted {
            self.show(bounds);
        }
    }

    pub fn is_fitted(&self) -> bool {
        self.fitted.is_some()
    }

    pub fn fit(&mut self) {
        let bounds = self.contents.unwrap_or(empty(self.is_globe));
        self.fitted = Some(bounds);
        self.show(bounds);
    }

    pub fn look_at(&mut self, bounds: Bounds) {
        self.fitted = None;
        self.show(bounds);
    }

    fn show(&mut self, bounds: Bounds) {
        let (room, size) = ((self.rect.size() - 2.0 * MARGIN).max(Vec2::splat(16.0)), bounds.size());
        self.scale = (f64::from(room.x) / size.x.max(LEAST_SPAN)).min(f64::from(room.y) / size.y.max(LEAST_SPAN));
        self.centre = bounds.centre();
    }

    pub fn reveal(&mut self, point: Point) {
        if !self.rect.shrink2(MARGIN * 0.8).contains(self.projection(1.0).screen_from_world(point)) {
            (self.centre, self.fitted) = (point, None);
        }
    }

    /// Moves the view right and down by this many points.
    pub fn pan(&mut self, by: Vec2) {
        if by != Vec2::ZERO {
            let centre = self.centre + Point::new(by.x.into(), (-by.y).into()) * (1.0 / self.scale);
            let reach = if self.is_globe { Point::WORLD / 2.0 } else { Position::LIMIT_KM };
            self.centre = Bounds { min: Point::default(), max: Point::default() }.grown(reach).clamp(centre);
            self.fitted = None;
        }
    }

    /// Magnifies, keeping what is under `pivot` there.
    pub fn zoom(&mut self, factor: f32, pivot: Pos2) {
        if (factor - 1.0).abs() < 1e-4 {
            return;
        }
        let span =
            if self.is_globe { Point::WORLD } else { 20.0 * self.contents.map_or(0.0, |all| all.size().length()) };
        let widest = (f64::from(self.rect.size().min_elem().max(16.0)) / span.max(500.0)).min(self.scale);
        self.pan(pivot - self.rect.center());
        self.scale = (self.scale * f64::from(factor)).min(CLOSEST).max(widest);
        self.pan(self.rect.center() - pivot);
        self.fitted = None;
    }

    pub fn projection(&self, pixels_per_point: f32) -> Projection {
        let (middle, pixels) = (self.rect.center(), f64::from(pixels_per_point));
        let snapped = |at: f64| (at * pixels).round() / pixels;
        let origin = Point::new(
            snapped(f64::from(middle.x) - self.centre.x * self.scale),
            snapped(f64::from(middle.y) + self.centre.y * self.scale),
        );
        Projection { rect: self.rect, scale: self.scale, pixels_per_point, is_globe: self.is_globe, origin }
    }
}

impl Projection {
    pub fn screen_from_world(&self, point: Point) -> Pos2 {
        pos2((self.origin.x + point.x * self.scale) as f32, (self.origin.y - point.y * self.scale) as f32)
    }

    pub fn world_from_screen(&self, at: Pos2) -> Point {
        Point::new(f64::from(at.x) - self.origin.x, self.origin.y - f64::from(at.y)) * (1.0 / self.scale)
    }

    pub fn rect_of(&self, bounds: Bounds) -> Rect {
        Rect::from_two_pos(self.screen_from_world(bounds.min), self.screen_from_world(bounds.max))
    }

    pub fn visible(&self) -> Bounds {
        let [min, max] = [self.rect.left_bottom(), self.rect.right_top()].map(|at| self.world_from_screen(at));
        Bounds { min, max }
    }

    /// Kilometres on the ground for each point, in the middle of the view.
    pub fn km_per_point(&self) -> f64 {
        let ground = if self.is_globe { self.visible().centre().ground_scale() } else { 1.0 };
        ground / self.scale
    }
}

/// The largest of 1, 2, 5, 10, 20 and so on, or of their tenths, that is no more than `most`.
pub(super) fn round_step(most: f64) -> f64 {
    let power = 10_f64.powf(most.log10().floor());
    [5.0, 2.0].into_iter().map(|digit| digit * power).find(|&step| step <= most).unwrap_or(power)
}
