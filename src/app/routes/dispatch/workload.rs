//! How each technician's shift is spent.

use egui::{Align2, Color32, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use super::follow::follow_technician;
use crate::{
    app::{
        icon,
        routes::{Interaction, Item, Scene},
        theme::{Palette, RADIUS, Type},
        widgets::{self, Highlight},
    },
    routes::{ShiftId, dispatch::Workload},
    time::Seconds,
};

const ROW: f32 = 19.0;

/// In the order that they are stacked.
fn parts(palette: &Palette, load: Workload) -> [(&'static str, Seconds, Color32); 5] {
    [
        ("Work", load.work, palette.tint(palette.accent, 0.5)),
        ("Travel", load.travel, palette.tint(palette.accent, 0.22)),
        ("Waiting", load.waiting, palette.tint(palette.warning, 0.45)),
        ("Break", load.on_break, palette.tint(palette.faint, 0.55)),
        ("Free", load.free, palette.tint(palette.good, 0.2)),
    ]
}

pub(in crate::app::routes) fn workload_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let shifts: Vec<_> =
        scene.data.shifts_on(interaction.days.shown).filter(|&shift| interaction.is_shown[shift]).collect();
    let loads: Vec<_> =
        shifts.iter().map(|&shift| Workload::of(&scene.problem, &interaction.review.routes[shift])).collect();
    let Some(longest) = loads.iter().map(|load| load.total()).max() else {
        return widgets::empty_state(ui, icon::BARS, "No technicians", "Add one from the Edit menu.");
    };
    legend_ui(ui, None);
    ui.spacing_mut().item_spacing.y = 1.0;
    let reveal = shifts.iter().position(|&shift| interaction.selection.revealed() == Some(Item::Technician(shift)));
    widgets::list(ui, loads.len(), ROW, reveal, |ui, at| {
        row_ui(ui, scene, interaction, shifts[at], loads[at], longest);
    });
}

/// One technician's bar, with the length of each part.
pub(in crate::app::routes) fn workload_bar(ui: &mut Ui, load: Workload) {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 10.0), Sense::hover());
    paint(ui, rect, load, load.total());
    legend_ui(ui, Some(load));
}

fn legend_ui(ui: &mut Ui, load: Option<Workload>) {
    let palette = Palette::of(ui);
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 14.0;
        ui.spacing_mut().item_spacing = vec2(10.0, 2.0);
        ui.horizontal_wrapped(|ui| {
            for (name, time, colour) in parts(palette, load.unwrap_or_default()) {
                let text = if load.is_some() { format!("{name} {time}") } else { name.to_owned() };
                let galley = widgets::one_line(ui.painter(), &text, Type::Caption, palette.weak, 200.0);
                let (rect, response) = ui.allocate_exact_size(galley.size() + vec2(13.0, 0.0), Sense::hover());
                let key = Rect::from_center_size(rect.left_center() + vec2(4.5, 0.0), vec2(9.0, 9.0));
                ui.painter().rect_filled(key, 2, colour);
                ui.painter().galley(rect.min + vec2(13.0, 0.0), galley, palette.weak);
                response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &text));
            }
        });
    });
}

fn row_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    technician: ShiftId,
    load: Workload,
    longest: Seconds,
) {
    let (palette, name) = (Palette::of(ui), scene.data.worker(technician).label());
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
    match interaction.selection.highlight(Item::Technician(technician)) {
        Highlight::Selected => _ = ui.painter().rect_filled(rect, RADIUS, palette.tint(palette.accent, 0.1)),
        Highlight::Hovered => _ = ui.painter().rect_filled(rect, RADIUS, palette.sunken),
        Highlight::None => {}
    }
    let names = (rect.width() * 0.3).min(120.0);
    ui.painter().circle_filled(rect.left_center() + vec2(7.0, 0.0), 4.0, interaction.colour(palette, technician));
    let galley = widgets::one_line(ui.painter(), name, Type::Caption, palette.text, names - 20.0);
    let corner = Align2::LEFT_CENTER.anchor_size(rect.left_center() + vec2(16.0, 0.0), galley.size()).min;
    ui.painter().galley(corner, galley, palette.text);
    paint(ui, Rect::from_min_max(rect.min + vec2(names, 2.0), rect.max - vec2(6.0, 2.0)), load, longest);
    response.widget_info(|| {
        let parts = parts(palette, load).map(|(part, time, _)| format!("{} {time}", part.to_lowercase()));
        WidgetInfo::labeled(Role::Button, true, format!("Workload of {name}: {}", parts.join(", ")))
    });
    follow_technician(scene, interaction, technician, &response);
}

/// Stacks the parts in `rect`, whose width stands for `whole`. Each says its length where there is room.
fn paint(ui: &Ui, rect: Rect, load: Workload, whole: Seconds) {
    let (palette, mut left) = (Palette::of(ui), rect.left());
    for (_, time, colour) in parts(palette, load).into_iter().filter(|(_, time, _)| time.0 > 0) {
        let width = rect.width() * time.0 as f32 / whole.0.max(1) as f32;
        let part = Rect::from_min_max(pos2(left, rect.top()), pos2(left + (width - 1.0).max(0.5), rect.bottom()));
        ui.painter().rect_filled(part, 2, colour);
        let galley = ui.painter().layout_no_wrap(time.to_string(), Type::Caption.font(), palette.text);
        if galley.size().x + 6.0 < width && galley.size().y <= rect.height() {
            ui.painter().galley(part.center() - galley.size() / 2.0, galley, palette.text);
        }
        left += width;
    }
}
