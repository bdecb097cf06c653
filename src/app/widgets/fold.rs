//! A group of fields that stays folded away until it is wanted.

use egui::{Align2, Id, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use crate::app::{
    icon,
    theme::{Palette, RADIUS, Type},
};

/// It is open where `is_used`, unless the user has shut the groups of this title. One that the user opens, or empties,
/// stays open for as long as its form is on screen.
pub(crate) fn fold(ui: &mut Ui, title: &str, is_used: bool, contents: impl FnOnce(&mut Ui)) {
    let (palette, pass) = (Palette::of(ui), ui.ctx().cumulative_pass_nr());
    let (id, shut) = (ui.scope_id().with(("fold", title)), Id::unique(("shut fold", title)));
    let was_open = ui.data(|data| data.get_temp::<u64>(id)).is_some_and(|last| last + 1 >= pass);
    let is_shut = ui.data(|data| data.get_temp(shut)).unwrap_or(false);

    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 24.0));
    let response = ui.interact(rect, id, Sense::click());
    let is_clicked = response.clicked();
    let is_open = (was_open || is_used && !is_shut) != is_clicked;
    ui.data_mut(|data| {
        if is_clicked {
            data.insert_temp(shut, !is_open && is_used);
        }
        if is_open { _ = data.insert_temp(id, pass) } else { data.remove::<u64>(id) }
    });
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_open, title));

    let (painter, line) = (ui.painter(), rect.translate(vec2(0.0, 3.0)));
    let colour = if response.hovered() { palette.text } else { palette.weak };
    painter.hline(rect.x_range(), rect.top() + 0.5, (1.0, palette.line));
    painter.text(line.left_center(), Align2::LEFT_CENTER, title, Type::Label.font(), colour);
    let chevron = if is_open { icon::DOWN } else { icon::RIGHT };
    painter.text(line.right_center(), Align2::RIGHT_CENTER, chevron, Type::Body.font(), colour);
    if is_used && !is_open {
        let at = line.right_center() - vec2(18.0, 0.0);
        painter.text(at, Align2::RIGHT_CENTER, "In use", Type::Caption.font(), palette.weak);
    }
    if response.has_focus() {
        painter.rect_stroke(line.shrink2(vec2(0.0, 2.0)), RADIUS, (1.0, palette.accent), StrokeKind::Outside);
    }
    if is_open {
        ui.push_id(title, contents);
        ui.add_space(2.0);
    }
}
