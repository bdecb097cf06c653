//! What stands at a place on the map.

use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, StrokeKind, Vec2, vec2};

use crate::{
    app::{
        icon,
        theme::{Palette, Tone, Type},
        widgets::Highlight,
    },
    travel::Point,
};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Marker<'a> {
    pub at: Point,
    pub shape: Shape,
    pub size: Size,
    pub colour: Color32,
    /// A number or a letter or two, shown at [`Size::Full`].
    pub text: &'a str,
    /// Its accessible name.
    pub name: &'a str,
    pub highlight: Highlight,
    /// Faded, because attention is elsewhere.
    pub is_dimmed: bool,
    /// An icon at its shoulder.
    pub badge: Option<(&'static str, Tone)>,
}

/// Each has an outline of its own, so that colour is never the only cue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A disc: work that someone does.
    #[default]
    Stop,
    /// A hollow diamond: work that nobody does.
    Open,
    /// A square with a house.
    Home,
    /// A flag on a point: where someone is.
    Person,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Size {
    Speck,
    Dot,
    #[default]
    Full,
}

impl Marker<'_> {
    fn shown_size(&self) -> Size {
        if self.highlight == Highlight::None { self.size } else { Size::Full }
    }

    /// Its body, when its place is at `at` on screen.
    pub(super) fn rect(&self, at: Pos2) -> Rect {
        let radius = match self.shown_size() {
            Size::Speck => 2.5,
            Size::Dot => 4.25,
            Size::Full => 8.0,
        };
        match self.shape {
            Shape::Stop => Rect::from_center_size(at, Vec2::splat(2.0 * radius)),
            Shape::Open => Rect::from_center_size(at, Vec2::splat(2.0 * radius + 2.0)),
            Shape::Home => Rect::from_center_size(at, Vec2::splat(2.0 * radius - 1.0)),
            Shape::Person if self.shown_size() == Size::Full => {
                Rect::from_center_size(at - vec2(0.0, 14.0), vec2(25.0, 17.0))
            }
            Shape::Person => Rect::from_center_size(at - vec2(0.0, 9.0), Vec2::splat(9.0)),
        }
    }

    pub(super) fn paint(&self, painter: &Painter, palette: &Palette, at: Pos2) {
        let (rect, size) = (self.rect(at), self.shown_size());
        let (centre, radius) = (rect.center(), rect.height() / 2.0);
        let is_faded = self.is_dimmed && self.highlight == Highlight::None;
        let colour = if is_faded { palette.tint(self.colour, 0.35) } else { self.colour };
        let rim = Stroke::new(if size == Size::Speck { 0.0 } else { 1.25 }, palette.surface);
        match self.highlight {
            Highlight::Selected => {
                painter.circle(centre, radius + 4.5, palette.accent.gamma_multiply(0.25), (2.0, palette.accent));
            }
            Highlight::Hovered => _ = painter.circle_filled(centre, radius + 5.0, palette.text.gamma_multiply(0.25)),
            Highlight::None => {}
        }
        let (mut text, mut text_colour) = (self.text, if is_faded { palette.weak } else { readable_on(colour) });
        match self.shape {
            Shape::Stop => _ = painter.circle(centre, radius, colour, rim),
            Shape::Open => {
                let corners = [rect.center_top(), rect.right_center(), rect.center_bottom(), rect.left_center()];
                let edge = (if size == Size::Speck { 1.25 } else { 2.0 }, colour);
                painter.add(egui::Shape::convex_polygon(corners.into(), palette.surface, edge));
                text_colour = colour;
            }
            Shape::Home => {
                painter.rect(rect, radius / 2.5, colour, rim, StrokeKind::Outside);
                text = icon::HOME;
            }
            Shape::Person => {
                let edge = Stroke::new(1.25, palette.text);
                let foot = vec![at, rect.center_bottom() - vec2(4.0, 0.0), rect.center_bottom() + vec2(4.0, 0.0)];
                painter.add(egui::Shape::convex_polygon(foot, palette.text, Stroke::NONE));
                painter.rect(rect, 5, colour, edge, StrokeKind::Outside);
            }
        }
        if size == Size::Full && !text.is_empty() {
            painter.text(centre, Align2::CENTER_CENTER, text, Type::Label.font(), text_colour);
        }
        if let Some((badge, tone)) = self.badge.filter(|_| !is_faded) {
            let shoulder = centre + vec2(1.0, -1.0) * (radius * 0.7 + 4.0);
            painter.circle(shoulder, 7.0, palette.surface, (1.0, palette.tone(tone)));
            painter.text(shoulder, Align2::CENTER_CENTER, badge, Type::Caption.font(), palette.tone(tone));
        }
    }
}

/// White or near black, whichever stands out more from `fill`.
fn readable_on(fill: Color32) -> Color32 {
    let linear = egui::Rgba::from(fill);
    let luminance = 0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b();
    if luminance > 0.22 { Color32::from_gray(16) } else { Color32::WHITE }
}
