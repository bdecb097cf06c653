//! What surrounds the rows: the ruler, the grid, the line of now, and the legend with the zoom buttons.

use egui::{Align, Align2, Layout, Rangef, Rect, Sense, Ui, UiBuilder, pos2, vec2};

use super::{Bar, Geometry, Kind, RULER_HEIGHT, TimelineSpec, camera::Camera, paint, scale::Tick};
use crate::app::{
    icon,
    theme::{Palette, Type},
    widgets,
};

pub(super) fn grid(ui: &Ui, geometry: &Geometry, spec: &TimelineSpec<'_>, ticks: &[Tick], ys: Rangef) {
    let (palette, painter) = (Palette::of(ui), ui.painter_at(geometry.body));
    for weekend in spec.scale.weekends(geometry.visible, geometry.points_per_unit()) {
        painter.rect_filled(geometry.cell(weekend, ys), 0, palette.faint.gamma_multiply(0.1));
    }
    for tick in ticks {
        let strength = if tick.is_major { 0.7 } else { 0.35 };
        painter.vline(geometry.x(tick.at).round() + 0.5, ys, (1.0, palette.line.gamma_multiply(strength)));
    }
    painter.hline(geometry.body.x_range(), ys.max - 0.5, (1.0, palette.line.gamma_multiply(0.6)));
}

pub(super) fn ruler(ui: &Ui, geometry: &Geometry, spec: &TimelineSpec<'_>, ticks: &[Tick]) {
    let (palette, painter, body) = (Palette::of(ui), ui.painter(), geometry.body);
    let strip = Rect::from_x_y_ranges(body.x_range(), body.top() - RULER_HEIGHT..=body.top());
    let y = strip.center().y;
    painter.hline(geometry.names.left()..=body.right(), body.top() - 0.5, (1.0, palette.line));
    painter.vline(body.left() - 0.5, strip.top()..=body.bottom(), (1.0, palette.line));
    let left = pos2(geometry.names.left() + 10.0, y);
    let heading = painter.text(left, Align2::LEFT_CENTER, spec.heading, Type::Label.font(), palette.weak);
    if let Some(month) = spec.scale.corner(geometry.visible.start).filter(|_| heading.right() + 64.0 < body.left()) {
        painter.text(pos2(body.left() - 8.0, y), Align2::RIGHT_CENTER, month, Type::Caption.font(), palette.weak);
    }

    let now = spec.now.map(|now| geometry.x(now)).filter(|&x| body.x_range().contains(x));
    let flag = now.map(|x| Rect::from_center_size(pos2(x, y), vec2(34.0, 17.0)));
    let cell = ticks.get(1).map_or(0.0, |second| geometry.x(second.at) - geometry.x(ticks[0].at));
    for tick in ticks {
        let text_colour = if tick.is_major && tick.names_cell { palette.text } else { palette.weak };
        let label = painter.layout_no_wrap(tick.label.clone(), Type::Caption.font(), text_colour);
        let inset = if tick.names_cell { (cell / 2.0).min(label.size().x / 2.0 + 12.0) } else { 0.0 };
        let rect = Rect::from_center_size(pos2(geometry.x(tick.at) + inset, y), label.size());
        if strip.contains_rect(rect) && flag.is_none_or(|flag| !flag.intersects(rect)) {
            painter.galley(rect.min, label, text_colour);
        }
    }
    if let Some(flag) = flag {
        let x = flag.center().x;
        painter.rect_filled(body.with_max_x(x), 0, palette.faint.gamma_multiply(0.1));
        painter.vline(x, y..=body.bottom(), (1.5, palette.accent));
        painter.rect_filled(flag, 8, palette.accent);
        painter.text(flag.center(), Align2::CENTER_CENTER, "Now", Type::Label.font(), palette.on_accent);
    }
}

pub(super) fn legend_ui(
    ui: &mut Ui,
    rect: Rect,
    colours: &[(egui::Color32, String)],
    legend: &[(Kind, &str)],
    camera: &mut Camera,
) {
    let palette = Palette::of(ui);
    ui.painter().hline(rect.x_range(), rect.top() + 0.5, (1.0, palette.line));
    let inside = rect.shrink2(vec2(10.0, 0.0));
    let mut tools = ui.new_child(UiBuilder::new().max_rect(inside).layout(Layout::right_to_left(Align::Center)));
    tools.spacing_mut().item_spacing.x = 0.0;
    if tools.add_enabled_ui(camera.is_zoomed(), |ui| widgets::icon_button(ui, icon::FIT, "Show all")).inner.clicked() {
        camera.fit();
    }
    for (icon, name, factor) in [(icon::ZOOM_IN, "Zoom in", 1.5), (icon::ZOOM_OUT, "Zoom out", 1.0 / 1.5)] {
        if widgets::icon_button(&mut tools, icon, name).clicked() {
            camera.zoom(factor, 0.5);
        }
    }
    let room = inside.with_max_x(tools.min_rect().left());
    let mut keys = ui.new_child(UiBuilder::new().max_rect(room).layout(Layout::left_to_right(Align::Center)));
    let colours = colours.iter().map(|(colour, words)| (Kind::Work, words.as_str(), *colour));
    let kinds = legend.iter().filter(|&&(kind, _)| kind != Kind::Work || colours.len() == 0);
    for (kind, words, colour) in colours.clone().chain(kinds.map(|&(kind, words)| (kind, words, palette.row(0)))) {
        let label = widgets::one_line(keys.painter(), words, Type::Caption, palette.weak, 110.0);
        if keys.available_width() < label.size().x + 32.0 {
            break;
        }
        let (key, _) = keys.allocate_exact_size(vec2(label.size().x + 32.0, 12.0), Sense::hover());
        let sample = key.with_max_x(key.left() + if kind == Kind::Return { 3.0 } else { 18.0 });
        let sample = if kind == Kind::Late { sample.with_max_y(sample.center().y) } else { sample };
        paint::bar(keys.painter(), palette, &Bar::<()>::new(kind, super::Extent::default()), sample, colour);
        keys.painter().galley(pos2(key.left() + 23.0, key.center().y - label.size().y / 2.0), label, palette.weak);
    }
}
