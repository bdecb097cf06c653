//! What stands around every map's edges: buttons, the scale bar and the credit.

use egui::{Align, Align2, Frame, Layout, Rect, Sense, Ui, UiBuilder, epaint::TextShape, pos2, vec2};

use super::{
    Map, MapSpec,
    camera::{Projection, round_step},
    labels,
    style::MapStyle,
};
use crate::app::{
    icon,
    theme::{Palette, RADIUS, Tone, Type},
    widgets,
};

pub(super) const CREDIT: &str = "© OpenStreetMap contributors";
const COPYRIGHT_PAGE: &str = "https://www.openstreetmap.org/copyright";
const INSET: f32 = 6.0;
/// The width of the column of buttons.
const COLUMN: f32 = 28.0;

/// A raised card on the map, which keeps clicks and drags from the ground beneath it.
pub(crate) fn overlay<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let palette = Palette::of(ui);
    let frame =
        Frame::new().fill(palette.surface).stroke((1.0, palette.line)).corner_radius(RADIUS + 1).inner_margin(1);
    let shown = ui.scope_builder(UiBuilder::new().sense(Sense::CLICK | Sense::DRAG), |ui| {
        ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
        frame.show(ui, contents).inner
    });
    shown.inner
}

/// `remark` stands in the corner where there is no base map to credit.
pub(super) fn ui(
    ui: &mut Ui,
    map: &mut Map,
    projection: &Projection,
    spec: MapSpec<'_>,
    remark: &str,
    tools: impl FnOnce(&mut Ui),
) {
    scale_bar(ui, projection);
    credit_ui(ui, projection, spec, map.tiles.credit(), remark);
    let inside = projection.rect.shrink(INSET);
    let (left, right) = inside.split_left_right_at_x(inside.right() - COLUMN);
    let mut column =
        |salt, rect| ui.new_child(UiBuilder::new().id_salt(salt).max_rect(rect).layout(Layout::top_down(Align::Min)));
    let (mut left, mut right) =
        (column("tools", left.with_max_x((left.right() - INSET).max(left.left()))), column("view", right));
    tools(&mut left);
    map.tiles.trouble_ui(&mut left);

    let (camera, centre) = (&mut map.camera, projection.rect.center());
    overlay(&mut right, |ui| {
        for (icon, name, factor) in [(icon::ADD, "Zoom the map in", 1.6), (icon::MINUS, "Zoom the map out", 1.0 / 1.6)]
        {
            if widgets::icon_button(ui, icon, name).clicked() {
                camera.zoom(factor, centre);
            }
        }
        if widgets::icon_button(ui, icon::FIT, "Fit the map").clicked() {
            camera.fit();
        }
    });
    if spec.is_globe {
        let is_made_up = spec.basemap.is_some_and(|basemap| basemap.is_made_up);
        if overlay(&mut right, |ui| widgets::icon_button(ui, icon::LAYERS, "Online map")).clicked() {
            map.tiles.open_dialog(right.ctx());
        }
        map.tiles.dialog_ui(&right, is_made_up);
    }
}

fn scale_bar(ui: &Ui, projection: &Projection) {
    let (painter, style) = (ui.painter(), MapStyle::of(ui));
    let km = round_step(80.0 * projection.km_per_point());
    let start = projection.rect.left_bottom() + vec2(10.0, -8.5);
    let end = start + vec2((km / projection.km_per_point()) as f32, 0.0);
    let bar = vec![start - vec2(0.0, 4.0), start, end, end - vec2(0.0, 4.0)];
    painter.line(bar.clone(), (3.5, style.land));
    painter.line(bar, (1.25, style.lettering));
    let words = if km < 0.99 { format!("{:.0} m", km * 1000.0) } else { format!("{km:.0} km") };
    let galley = painter.layout_no_wrap(words, Type::Caption.font(), style.lettering);
    painter.add(labels::haloed(TextShape::new(pos2(end.x + 5.0, end.y - 9.0), galley, style.lettering), style.land));
}

fn credit_ui(ui: &mut Ui, projection: &Projection, spec: MapSpec<'_>, tiles: Option<&str>, remark: &str) {
    let words = match (spec.basemap.map(|basemap| basemap.is_made_up), tiles) {
        (Some(true), _) => "A made-up town".to_owned(),
        (Some(false), Some(other)) if !other.contains("OpenStreetMap") => format!("{other} · {CREDIT}"),
        (_, Some(tiles)) => tiles.to_owned(),
        (Some(false), None) => CREDIT.to_owned(),
        (None, None) if !remark.is_empty() => remark.to_owned(),
        (None, None) => return,
    };
    let corner = projection.rect.right_bottom();
    let (text, palette) = (Type::Caption.text(&words), Palette::of(ui));
    let size = ui.painter().layout_no_wrap(words.clone(), Type::Caption.font(), palette.weak).size();
    let rect: Rect = Align2::RIGHT_BOTTOM.anchor_size(corner, size + vec2(10.0, 4.0));
    ui.painter().rect_filled(rect, 0, palette.surface.gamma_multiply(0.8));
    let label = egui::Label::new(text.color(palette.weak)).extend();
    if !words.contains("OpenStreetMap") {
        ui.place(rect, label);
    } else if ui.place(rect, label.sense(Sense::click())).on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
        ui.ctx().open_url(egui::OpenUrl::new_tab(COPYRIGHT_PAGE));
    }
}

/// A sentence on the map with buttons under it. Returns the position of the one that was clicked.
pub(crate) fn note(ui: &mut Ui, tone: Tone, words: &str, buttons: &[&str]) -> Option<usize> {
    let width = (ui.available_width() - 20.0).clamp(40.0, 360.0);
    let contents = |ui: &mut Ui| {
        ui.set_max_width(width);
        ui.spacing_mut().item_spacing = vec2(6.0, 6.0);
        ui.horizontal_top(|ui| {
            ui.colored_label(Palette::of(ui).tone(tone), tone.icon());
            ui.add(egui::Label::new(words).wrap());
        });
        let row = |ui: &mut Ui| (0..buttons.len()).filter(|&at| ui.button(buttons[at]).clicked()).max();
        if buttons.is_empty() { None } else { ui.horizontal_wrapped(row).inner }
    };
    overlay(ui, |ui| Frame::new().inner_margin(7).show(ui, contents).inner)
}
