//! The ground where there are no streets to show: a grid of round distances.

use egui::{Align2, Painter, pos2};

use super::{
    camera::{Projection, round_step},
    style::MapStyle,
};
use crate::{
    app::theme::Type,
    travel::{Point, streets::Ground},
};

/// Grid lines are at most this many points apart.
const PITCH: f64 = 130.0;

pub(super) fn paint(painter: &Painter, projection: &Projection, style: &MapStyle) {
    let (visible, rect) = (projection.visible(), projection.rect);
    let step = round_step(PITCH / projection.scale);
    let lines =
        |min: f64, max: f64| ((min / step).ceil() as i64..=(max / step).floor() as i64).map(|at| at as f64 * step);
    let stroke =
        |km: f64| (1.0, if km == 0.0 && !projection.is_globe { style.ground(Ground::Railway) } else { style.grid });
    // Only a plane's kilometres are numbers that the user knows from their tables.
    let number = |at, align, km: f64| {
        if !projection.is_globe {
            let text = format!("{km:.*}", (-step.log10().floor()).max(0.0) as usize);
            painter.text(at, align, text, Type::Caption.font(), style.lettering.gamma_multiply(0.75));
        }
    };
    for km in lines(visible.min.x, visible.max.x) {
        let x = projection.screen_from_world(Point::new(km, visible.min.y)).x.round() + 0.5;
        painter.vline(x, rect.y_range(), stroke(km));
        if x > rect.left() + 140.0 {
            number(pos2(x + 3.0, rect.bottom() - 2.0), Align2::LEFT_BOTTOM, km);
        }
    }
    for km in lines(visible.min.y, visible.max.y) {
        let y = projection.screen_from_world(Point::new(visible.min.x, km)).y.round() + 0.5;
        painter.hline(rect.x_range(), y, stroke(km));
        if (rect.top() + 120.0..rect.bottom() - 28.0).contains(&y) {
            number(pos2(rect.left() + 4.0, y - 1.0), Align2::LEFT_BOTTOM, km);
        }
    }
}
