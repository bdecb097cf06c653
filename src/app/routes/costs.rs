//! A plan's cost part by part, beside that of the plan that it is compared with.

use egui::{Align2, Color32, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use super::words::{money, signed_money};
use crate::{
    app::{
        theme::{Palette, Type},
        widgets,
    },
    routes::Cost,
};

const ROW: f32 = 20.0;
/// The width of a column of amounts.
const COLUMN: f32 = 62.0;

/// The parts that cost anything, and their total. With `other`, each also has its difference from that.
pub(super) fn table_ui(ui: &mut Ui, cost: &Cost, other: Option<&Cost>) {
    let palette = Palette::of(ui);
    let mut others = other.into_iter().flat_map(Cost::parts).map(|(.., amount)| amount);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (_, label, amount) in cost.parts() {
            let other = others.next();
            if amount > 0.0 || other.is_some_and(|other| other > 0.0) {
                row_ui(ui, label, amount, other, (Type::Body, palette.weak));
            }
        }
        ui.add_space(3.0);
        ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top() - 1.5, (1.0, palette.line));
        row_ui(ui, "Total", cost.total(), other.map(Cost::total), (Type::Strong, palette.text));
    });
}

fn row_ui(ui: &mut Ui, label: &str, amount: f64, other: Option<f64>, (size, colour): (Type, Color32)) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
    let (palette, painter, y) = (Palette::of(ui), ui.painter(), rect.center().y);
    let change = other.map(|other| amount - other).filter(|change| change.abs() >= 0.005);
    let mut right = rect.right() - if other.is_some() { COLUMN } else { 0.0 };
    if let Some(change) = change {
        let colour = if change < 0.0 { palette.good } else { palette.warning };
        let font = Type::Caption.font();
        let written = painter.text(rect.right_center(), Align2::RIGHT_CENTER, signed_money(change), font, colour);
        right = right.min(written.left() - 6.0);
    }
    let written = painter.text(pos2(right, y), Align2::RIGHT_CENTER, money(amount), size.font(), palette.text);
    let galley = widgets::one_line(painter, label, size, colour, written.left() - rect.left() - 4.0);
    painter.galley(pos2(rect.left(), y - galley.size().y / 2.0), galley, colour);
    response.widget_info(|| {
        let change = change.map(|change| format!(", {}", signed_money(change))).unwrap_or_default();
        WidgetInfo::labeled(Role::Label, true, format!("{label} {}{change}", money(amount)))
    });
}
