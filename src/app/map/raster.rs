//! Draws one square of the street map as a picture.

use egui::{Color32, ColorImage};
use tiny_skia::{FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::style::{self, MapStyle};
use crate::travel::{
    Bounds, Point,
    streets::{Basemap, Class, Ground},
};

/// A square's side in pixels.
pub(super) const SIDE: u32 = 256;
/// How far outside a square, in points, a line can run and still show in it.
const BLEED: f64 = 24.0;
/// Lines are stroked this many at a time: the cost of one path grows faster than its size.
const BATCH: usize = 48;

/// One square of the chart at one scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Square {
    /// The bits of the pixels a kilometre, and of the pixels a point.
    density: (u64, u32),
    east: i64,
    north: i64,
}

impl Square {
    /// The squares that cover `bounds` at `scale` points a kilometre.
    pub fn covering(bounds: Bounds, scale: f64, pixels_per_point: f32) -> impl Iterator<Item = Self> {
        let pixels = scale * f64::from(pixels_per_point);
        let at = move |km: f64| (km * pixels / f64::from(SIDE)).floor() as i64;
        let density = (pixels.to_bits(), pixels_per_point.to_bits());
        (at(bounds.min.y)..=at(bounds.max.y))
            .flat_map(move |north| (at(bounds.min.x)..=at(bounds.max.x)).map(move |east| Self { density, east, north }))
    }

    fn pixels_per_km(self) -> f64 {
        f64::from_bits(self.density.0)
    }

    fn pixels_per_point(self) -> f32 {
        f32::from_bits(self.density.1)
    }

    /// Points a kilometre of the chart.
    pub fn scale(self) -> f64 {
        self.pixels_per_km() / f64::from(self.pixels_per_point())
    }

    /// Metres on the ground for each point. It is the same all over a map, so that squares agree where they meet.
    pub fn metres(self, basemap: &Basemap) -> f64 {
        1000.0 * basemap.bounds.centre().ground_scale() / self.scale()
    }

    pub fn bounds(self) -> Bounds {
        let corner = |step| {
            Point::new((self.east + step) as f64, (self.north + step) as f64) * (f64::from(SIDE) / self.pixels_per_km())
        };
        Bounds { min: corner(0), max: corner(1) }
    }
}

struct Rasteriser {
    pixmap: Pixmap,
    square: Square,
    /// The square and its bleed.
    reach: Bounds,
}

pub(super) fn draw(basemap: &Basemap, square: Square, style: &MapStyle) -> Option<ColorImage> {
    let reach = square.bounds().grown(BLEED / square.scale());
    let mut rasteriser = Rasteriser { pixmap: Pixmap::new(SIDE, SIDE)?, square, reach };
    rasteriser.pixmap.fill(tiny_skia::Color::from_rgba8(style.land.r(), style.land.g(), style.land.b(), 255));
    let metres = square.metres(basemap);

    let mut features: Vec<_> = basemap.features_in(reach, 1.5 / square.scale()).collect();
    features.sort_by_key(|feature| feature.ground);
    for feature in features {
        let (outlines, colour) =
            (feature.outlines.iter().map(|line| line.iter().copied()), style.ground(feature.ground));
        match feature.ground {
            Ground::Stream | Ground::Railway => {
                if let Some(width) = style::road_width(Class::Tertiary, metres) {
                    rasteriser.stroke(outlines, (width * 0.5).clamp(0.8, 2.5), colour);
                }
            }
            _ => rasteriser.fill(outlines, colour),
        }
    }

    let widths = Class::ALL.into_iter().filter_map(|class| Some((class, style::road_width(class, metres)?)));
    let lines = |class, is_tunnel| {
        basemap.roads_in(reach, class).filter(move |road| road.is_tunnel == is_tunnel).map(|road| basemap.line_of(road))
    };
    for (class, width) in widths.clone().filter(|&(class, _)| class > Class::Service) {
        rasteriser.stroke(lines(class, true), width, style.land.lerp_to_gamma(style.road(class), 0.35));
    }
    for (class, width) in
        widths.clone().filter(|&(class, width)| width > if class >= Class::Secondary { 1.0 } else { 2.2 })
    {
        rasteriser.stroke(lines(class, false), width + 1.3, style.casing);
    }
    for (class, width) in widths {
        rasteriser.stroke(lines(class, false), width, style.road(class));
    }
    Some(ColorImage::from_rgba_premultiplied([SIDE as usize; 2], rasteriser.pixmap.data()))
}

fn paint(colour: Color32) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(colour.r(), colour.g(), colour.b(), 255);
    paint
}

impl Rasteriser {
    fn fill(&mut self, wakes: impl Iterator<Item = impl Iterator<Item = Point>>, colour: Color32) {
        let mut path = PathBuilder::new();
        for ring in wakes {
            self.follow(&mut path, ring);
            path.close();
        }
        if let Some(path) = path.finish() {
            self.pixmap.fill_path(&path, &paint(colour), FillRule::EvenOdd, Transform::identity(), None);
        }
    }

    fn stroke(&mut self, lines: impl Iterator<Item = impl Iterator<Item = Point>>, points: f32, colour: Color32) {
        let width = points * self.square.pixels_per_point();
        let (line_cap, line_join) =
            if width > 2.0 { (LineCap::Round, LineJoin::Round) } else { (LineCap::Butt, LineJoin::Bevel) };
        let stroke = Stroke { width, line_cap, line_join, ..Stroke::default() };
        let mut lines = lines.peekable();
        while lines.peek().is_some() {
            let mut path = PathBuilder::new();
            lines.by_ref().take(BATCH).for_each(|line| self.follow(&mut path, line));
            if let Some(path) = path.finish() {
                self.pixmap.stroke_path(&path, &paint(colour), &stroke, Transform::identity(), None);
            }
        }
    }

    /// Adds `line` to `path`, without the points that are too close together or too far outside to matter.
    fn follow(&self, path: &mut PathBuilder, line: impl Iterator<Item = Point>) {
        let (bounds, pixels, Bounds { min, max }) = (self.square.bounds(), self.square.pixels_per_km(), self.reach);
        let sides = |at: Point| {
            u8::from(at.x < min.x)
                | u8::from(at.x > max.x) << 1
                | u8::from(at.y < min.y) << 2
                | u8::from(at.y > max.y) << 3
        };
        let (mut line, mut last) = (line.peekable(), None);
        while let Some(point) = line.next() {
            let (x, y) = (((point.x - bounds.min.x) * pixels) as f32, ((bounds.max.y - point.y) * pixels) as f32);
            match (last, line.peek()) {
                (None, _) => path.move_to(x, y),
                (Some(last), Some(&next))
                    if sides(last) & sides(point) & sides(next) != 0 || (point - last).length() * pixels < 0.8 =>
                {
                    continue;
                }
                _ => path.line_to(x, y),
            }
            last = Some(point);
        }
    }
}
