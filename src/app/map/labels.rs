//! The names of districts and streets, written wherever they fit without touching.

use std::{cmp::Reverse, sync::Arc};

use egui::{Color32, Galley, Painter, Pos2, Rect, Shape, Vec2, emath::Rot2, epaint::TextShape, vec2};

use super::{
    Polyline,
    camera::Projection,
    polyline,
    raster::Square,
    style::{self, MapStyle},
};
use crate::{
    app::theme::Type,
    travel::{
        Point,
        streets::{Basemap, Class, Locality},
    },
};

/// The least distance, in points, between two labels of one street.
const REPEAT: f32 = 260.0;
/// No letter is narrower than this on average, in points, so a shorter stretch need not be tried.
const LETTER: f32 = 4.6;
const MOST_PER_SQUARE: usize = 24;

/// A straight stretch of a street, where its name could go.
pub(super) struct StreetName {
    name: String,
    class: Class,
    at: Point,
    /// Clockwise on screen, and never upside down.
    angle: f32,
    /// In points.
    room: f32,
}

pub(super) fn street_names(basemap: &Basemap, square: Square) -> Vec<StreetName> {
    let (bounds, scale, metres) = (square.bounds(), square.scale(), square.metres(basemap));
    let mut names = Vec::new();
    for class in Class::ALL.into_iter().filter(|&class| style::is_named(class, metres)) {
        for (name, line) in basemap.streets_in(bounds.grown(80.0 / scale), class) {
            for (a, b) in Polyline::new(line).pieces(2.5 / scale) {
                let Some((enter, leave)) = polyline::clip(a, b, bounds) else { continue };
                let (share, along) = (enter.midpoint(leave), b - a);
                let room = (2.0 * share.min(1.0 - share) * along.length() * scale) as f32;
                if room > LETTER * name.chars().count() as f32 {
                    let angle = (-along.y / along.x).atan() as f32;
                    names.push(StreetName { name: name.into(), class, at: a.towards(b, share), angle, room });
                }
            }
        }
    }
    names.sort_by_key(StreetName::rank);
    names.truncate(MOST_PER_SQUARE);
    names
}

impl StreetName {
    fn rank(&self) -> Reverse<(Class, u32)> {
        Reverse((self.class, self.room as u32))
    }
}

/// The labels so far, and the room that is taken, as small boxes.
struct LabelLayout<'a> {
    style: &'a MapStyle,
    taken: Vec<Rect>,
    shapes: Vec<Shape>,
}

/// The labels that fit between each other and the markers in `taken`.
pub(super) fn shapes(
    painter: &Painter,
    projection: &Projection,
    style: &MapStyle,
    localities: &[Locality],
    mut streets: Vec<&StreetName>,
    taken: Vec<Rect>,
) -> Vec<Shape> {
    let mut layout = LabelLayout { style, taken, shapes: Vec::new() };
    let (metres, around) = (projection.km_per_point() * 1000.0, projection.rect.expand(60.0));
    for (rank, shown) in [(0, 12.0..4000.0), (1, 3.0..40.0), (2, 1.5..9.0)] {
        for locality in localities.iter().filter(|locality| locality.rank == rank && shown.contains(&metres)) {
            let at = projection.screen_from_world(locality.at);
            if around.contains(at) {
                let font = if rank == 0 { Type::Strong } else { Type::Label }.font();
                let galley = painter.layout_no_wrap(locality.name.clone(), font, style.lettering);
                // A district is wide, so its name can step aside.
                _ = [0.0, -10.0, 10.0, -20.0, 20.0]
                    .iter()
                    .any(|&down| layout.write(galley.clone(), at + vec2(0.0, down), 0.0, 4.0));
            }
        }
    }
    streets.sort_by_key(|street| street.rank());
    let mut written: Vec<(&str, Pos2)> = Vec::new();
    for street in streets {
        let at = projection.screen_from_world(street.at);
        if !around.contains(at)
            || written.iter().any(|&(name, other)| name == street.name && other.distance(at) < REPEAT)
        {
            continue;
        }
        let galley = painter.layout_no_wrap(street.name.clone(), Type::Caption.font(), style.lettering);
        if galley.size().x < street.room && layout.write(galley, at, street.angle, 2.0) {
            written.push((&street.name, at));
        }
    }
    layout.shapes
}

impl LabelLayout<'_> {
    /// Writes `galley` centred on `at`, unless another label is within `gap` of it. Returns whether it did.
    fn write(&mut self, galley: Arc<Galley>, at: Pos2, angle: f32, gap: f32) -> bool {
        let (size, turn) = (galley.size(), Rot2::from_angle(angle));
        let count = (size.x / size.y).ceil().max(1.0);
        let boxes = (0..count as usize).map(|index| {
            let along = size.x * ((index as f32 + 0.5) / count - 0.5);
            Rect::from_center_size(at + turn * vec2(along, 0.0), Vec2::splat(size.y + gap))
        });
        if boxes.clone().any(|own| self.taken.iter().any(|other| other.intersects(own))) {
            return false;
        }
        self.taken.extend(boxes);
        let text = TextShape::new(at - turn * (size / 2.0), galley, self.style.lettering).with_angle(angle);
        self.shapes.push(haloed(text, self.style.land));
        true
    }
}

/// `text` on an outline, which lifts it off whatever is beneath.
pub(super) fn haloed(text: TextShape, halo: Color32) -> Shape {
    let outline = [Vec2::X, -Vec2::X, Vec2::Y, -Vec2::Y]
        .map(|offset| TextShape { pos: text.pos + offset, ..text.clone() }.with_override_text_color(halo));
    Shape::Vec(outline.into_iter().chain([text]).map(Shape::Text).collect())
}
