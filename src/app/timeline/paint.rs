//! How bars, marks and names look.

use std::sync::Arc;

use egui::{Align2, Color32, Galley, Painter, Rect, Shape, Stroke, StrokeKind, pos2, vec2};

use super::{Bar, BarStyle, DropFit, Kind, Mark, Row};
use crate::app::{
    icon,
    theme::{Palette, Type},
    widgets::{Highlight, one_line},
};

const MARK_WIDTH: f32 = 12.0;

impl Mark {
    fn icon(self, palette: &Palette) -> (&'static str, Color32) {
        match self {
            Self::Violation => (icon::WARNING, palette.bad),
            Self::Late => (icon::CLOCK, palette.warning),
            Self::NotPreferred => (icon::PERSON, palette.warning),
            Self::Required => (icon::FLAG, palette.text),
            Self::Changed => (icon::SWAP, palette.accent),
            Self::Pinned => (icon::PIN, palette.text),
            Self::Timed => (icon::CLOCK, palette.text),
            Self::Locked => (icon::LOCK, palette.text),
            Self::Done => (icon::CHECK, palette.good),
            Self::Together => (icon::PEOPLE, palette.text),
            Self::InOrder => (icon::ARROW, palette.text),
            Self::Bundled => (icon::LAYERS, palette.text),
            Self::Repeated => (icon::REFRESH, palette.text),
            Self::Overdue => (icon::CALENDAR, palette.bad),
        }
    }

    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Violation => "breaks a rule",
            Self::Late => "late",
            Self::NotPreferred => "not preferred",
            Self::Required => "required",
            Self::Changed => "changed",
            Self::Pinned => "pinned",
            Self::Timed => "pinned to a time",
            Self::Locked => "locked",
            Self::Done => "done",
            Self::Together => "done together",
            Self::InOrder => "done in order",
            Self::Bundled => "in a bundle",
            Self::Repeated => "one of several visits",
            Self::Overdue => "overdue",
        }
    }
}

/// Paints `bar` in `cell`, which is as wide as the bar and as tall as its lane, or its row for a background.
pub(crate) fn bar<K>(painter: &Painter, palette: &Palette, bar: &Bar<K>, cell: Rect, row_colour: Color32) {
    let mut painter = painter.clone();
    if bar.style == BarStyle::Faded {
        painter.multiply_opacity(0.4);
    }
    let (colour, y) = (bar.colour.unwrap_or(row_colour), cell.center().y);
    let glyph = |at, glyph: &str| painter.text(at, Align2::CENTER_CENTER, glyph, Type::Caption.font(), palette.weak);
    match bar.kind {
        Kind::Shift => _ = painter.rect_filled(cell, 0, palette.surface),
        Kind::Unavailable => {
            painter.rect_filled(cell, 0, palette.sunken);
            hatch(&painter, cell, palette.faint.gamma_multiply(0.5), 7.0);
        }
        Kind::Allowance => {
            painter.rect_filled(cell, 0, palette.amber.gamma_multiply(0.07));
            let edge = [cell.right_top(), cell.right_bottom()];
            painter.extend(Shape::dashed_line(&edge, (1.0, palette.amber), 3.0, 3.0));
        }
        Kind::Overtime => {
            painter.rect_filled(cell, 0, palette.amber.gamma_multiply(0.2));
            painter.vline(cell.left(), cell.y_range(), (1.0, palette.amber));
        }
        Kind::Window => {
            painter.rect_filled(cell, 0, palette.accent.gamma_multiply(0.12));
            for x in [cell.left(), cell.right()] {
                painter.vline(x, cell.y_range(), (1.0, palette.accent));
            }
        }
        Kind::Wait => {
            let seen = cell.intersect(painter.clip_rect().expand(8.0));
            let ends = [pos2(seen.left() + 2.5, y), pos2(seen.right(), y)];
            if seen.width() > 3.0 {
                painter.extend(Shape::dotted_line(&ends, palette.faint, 5.0, 0.9));
            }
        }
        Kind::Travel => _ = painter.hline(cell.x_range(), y, (2.0, colour)),
        Kind::Break => {
            let rect = cell.shrink2(vec2(0.5, (cell.height() - 16.0).max(0.0) / 2.0));
            painter.rect(rect, 8, palette.sunken, (1.0, palette.line), StrokeKind::Inside);
            if rect.width() >= 15.0 {
                glyph(rect.center(), icon::BREAK);
            }
        }
        Kind::Return => _ = glyph(pos2(cell.right() + 8.0, y), icon::HOME),
        Kind::Work => work(&painter, palette, bar, body(cell), colour),
        Kind::Setup => {
            let rect = body(cell).shrink(1.0);
            painter.rect_filled(rect, 2, colour.gamma_multiply(0.12));
            hatch(&painter, rect, colour.gamma_multiply(0.36), 4.0);
        }
        Kind::Late => {
            let rect = body(cell);
            let strip = Rect::from_x_y_ranges(rect.x_range(), rect.bottom() - 2.0..=rect.bottom() + 2.0);
            painter.rect_filled(strip, 1, palette.amber);
        }
        Kind::Opening => {
            let rect = Rect::from_x_y_ranges(body(cell).x_range(), cell.bottom() - 4.5..=cell.bottom() - 1.0);
            painter.rect_filled(rect, 2, palette.good);
            painter.vline(rect.left() + 1.0, cell.bottom() - 8.0..=rect.center().y, (2.0, palette.good));
        }
    }
}

/// The part of a cell that a piece of work fills. Even work that takes no time can be seen and picked up.
pub(super) fn body(cell: Rect) -> Rect {
    let rect = cell.shrink2(vec2(0.5, ((cell.height() - 21.0) / 2.0).clamp(0.0, 5.0)));
    rect.with_max_x(rect.right().max(rect.left() + 4.0))
}

fn work<K>(painter: &Painter, palette: &Palette, bar: &Bar<K>, rect: Rect, colour: Color32) {
    let is_violation = bar.marks.contains(&Mark::Violation);
    let fill = match (bar.style, bar.highlight) {
        (BarStyle::Ghost, _) => palette.tint(if is_violation { palette.bad } else { colour }, 0.1),
        (_, Highlight::None) => palette.tint(colour, if palette.is_dark { 0.34 } else { 0.24 }),
        _ => palette.tint(colour, 0.45),
    };
    let line = match bar.highlight {
        _ if is_violation => Stroke::new(1.5, palette.bad),
        _ if bar.marks.contains(&Mark::Changed) => Stroke::new(2.0, palette.accent),
        Highlight::None => Stroke::new(1.0, palette.tint(colour, 0.7)),
        _ => Stroke::new(1.0, colour),
    };
    if bar.style == BarStyle::Ghost {
        painter.rect_filled(rect, 2, fill);
        let seen = rect.intersect(painter.clip_rect().expand(8.0));
        let corners = [seen.left_top(), seen.right_top(), seen.right_bottom(), seen.left_bottom(), seen.left_top()];
        painter.extend(Shape::dashed_line(&corners, (1.2, if is_violation { palette.bad } else { colour }), 3.5, 2.5));
    } else {
        painter.rect(rect, 4, fill, line, StrokeKind::Inside);
    }
    if bar.highlight == Highlight::Selected {
        painter.rect_stroke(rect, 4, (2.0, palette.text), StrokeKind::Outside);
    }
    words(painter, palette, bar, rect);
}

/// Writes the label, marks and detail inside the part of `rect` that is in sight, leaving out what does not fit.
fn words<K>(painter: &Painter, palette: &Palette, bar: &Bar<K>, rect: Rect) {
    let seen = rect.with_min_x(rect.left().max(painter.clip_rect().left()));
    let mut label = painter.layout_no_wrap(bar.label.clone(), Type::Label.font(), palette.text);
    if label.size().x > seen.width() - 2.5 && !bar.short.is_empty() {
        label = end_of(painter, &bar.short, palette.text, seen.width() - 3.0).unwrap_or(label);
    }
    let padding = ((seen.width() - label.size().x) / 2.0).clamp(1.5, 5.0);
    let mut room = seen.shrink2(vec2(padding, 0.0));
    let marks_width = MARK_WIDTH * bar.marks.len() as f32;
    if room.width() >= label.size().x + marks_width {
        room.max.x = marks(painter, palette, &bar.marks, room);
    } else if let Some(mark) = bar.marks.first() {
        // With no room inside, the first mark sits on the corner like a badge.
        let (at, (glyph, colour)) = (rect.right_top() + vec2(-4.0, 2.0), mark.icon(palette));
        painter.circle(at, 6.0, palette.surface, (1.0, palette.line));
        painter.text(at, Align2::CENTER_CENTER, glyph, egui::FontId::proportional(8.0), colour);
    }
    let mut write = |galley: Arc<Galley>| {
        let size = galley.size();
        painter.galley(pos2(room.left(), room.center().y - size.y / 2.0), galley, palette.text);
        room.min.x += size.x + 4.0;
        room.width()
    };
    let width = seen.width() - 2.0 * padding;
    if label.size().x <= width + 0.5 {
        let left = write(label);
        if left >= 42.0 && !bar.detail.is_empty() {
            write(one_line(painter, &bar.detail, Type::Caption, palette.text.gamma_multiply(0.8), left));
        }
    } else if width >= 30.0 {
        write(one_line(painter, &bar.label, Type::Label, palette.text, width));
    }
}

/// The number that `text` ends in, or as much of its end as fits, if that is two letters or more.
fn end_of(painter: &Painter, text: &str, colour: Color32, width: f32) -> Option<Arc<Galley>> {
    let lay_out = |text: String| painter.layout_no_wrap(text, Type::Label.font(), colour);
    let whole = lay_out(text.to_owned());
    if whole.size().x <= width {
        return Some(whole);
    }
    let number = &text[text.trim_end_matches(|letter: char| letter.is_ascii_digit()).len()..];
    if let Some(number) =
        Some(lay_out(number.to_owned())).filter(|galley| !number.is_empty() && galley.size().x <= width)
    {
        return Some(number);
    }
    let letters = text.chars().count();
    let most = ((width / whole.size().x * letters as f32) as usize).min(letters);
    let end = |kept: usize| lay_out(['…'].into_iter().chain(text.chars().skip(letters - kept)).collect());
    (2..=most).rev().take(4).map(end).find(|galley| galley.size().x <= width)
}

/// A name that is too long keeps its last letters too, since they may be all that tells it from the next.
fn name_within(painter: &Painter, name: &str, colour: Color32, width: f32) -> Arc<Galley> {
    let whole = painter.layout_no_wrap(name.to_owned(), Type::Body.font(), colour);
    let letters: Vec<char> = name.chars().collect();
    if whole.size().x <= width || !letters.iter().rev().take(4).any(char::is_ascii_digit) {
        return one_line(painter, name, Type::Body, colour, width);
    }
    let kept = ((width.max(0.0) / whole.size().x * letters.len() as f32) as usize).saturating_sub(2).min(letters.len());
    let last = letters.iter().rev().take(kept.min(5)).take_while(|letter| !letter.is_whitespace()).count();
    let (start, end) = (&letters[..kept - last], &letters[letters.len() - last..]);
    one_line(painter, &start.iter().chain(&['…']).chain(end).collect::<String>(), Type::Body, colour, width)
}

pub(super) fn heading(painter: &Painter, palette: &Palette, title: &str, rect: Rect) {
    painter.rect_filled(rect, 0, palette.sunken);
    let title = one_line(painter, title, Type::Label, palette.text, rect.width() - 20.0);
    painter.galley(rect.left_center() + vec2(10.0, -title.size().y / 2.0), title, palette.text);
}

/// Paints marks from the right of `room`, and returns where they begin.
fn marks(painter: &Painter, palette: &Palette, marks: &[Mark], room: Rect) -> f32 {
    marks.iter().fold(room.right(), |right, mark| {
        let (glyph, colour) = mark.icon(palette);
        painter.text(pos2(right, room.center().y), Align2::RIGHT_CENTER, glyph, Type::Caption.font(), colour);
        right - MARK_WIDTH
    })
}

fn hatch(painter: &Painter, rect: Rect, colour: Color32, pitch: f32) {
    let painter = painter.with_clip_rect(rect);
    let seen = painter.clip_rect();
    for line in ((seen.left() - rect.height()) / pitch) as i32..=(seen.right() / pitch) as i32 {
        let x = line as f32 * pitch;
        painter.line_segment([pos2(x, rect.bottom()), pos2(x + rect.height(), rect.top())], (1.0, colour));
    }
}

/// A row's name, with its colour, marks and figure.
pub(super) fn name<K>(painter: &Painter, palette: &Palette, row: &Row<K>, rect: Rect) {
    let fill = match (row.drop_fit, row.highlight) {
        (DropFit::Fits, _) => palette.tint(palette.good, 0.12),
        (_, Highlight::Selected) => palette.tint(palette.accent, 0.14),
        (_, Highlight::Hovered) => palette.sunken,
        _ => palette.surface,
    };
    painter.rect_filled(rect, 0, fill);
    let mut painter = painter.clone();
    if row.drop_fit == DropFit::BreaksRule {
        painter.multiply_opacity(0.6);
    }
    let (mut room, y) = (rect.shrink2(vec2(10.0, 0.0)), rect.center().y);
    painter.circle_filled(pos2(room.left() + 4.0, y), 4.5, row.colour);
    let width_of = |text: &str, size: Type| painter.layout_no_wrap(text.into(), size.font(), palette.text).size().x;
    let is_cramped = || width_of(&row.title, Type::Body) + width_of(&row.figure, Type::Caption) + 20.0 > room.width();
    let (figure, text_colour) = match row.drop_fit {
        DropFit::Fits => ("fits", palette.good),
        DropFit::BreaksRule if is_cramped() => (icon::CANCELLED, palette.weak),
        _ => (&*row.figure, palette.weak),
    };
    room.max.x =
        painter.text(room.right_center(), Align2::RIGHT_CENTER, figure, Type::Caption.font(), text_colour).left() - 4.0;
    room.max.x = marks(&painter, palette, &row.marks, room);
    let title = name_within(&painter, &row.title, palette.text, room.width() - 16.0);
    painter.galley(pos2(room.left() + 15.0, y - title.size().y / 2.0), title, palette.text);
}
