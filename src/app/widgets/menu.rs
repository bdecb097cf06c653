//! Menus, which the keyboard reaches as well as the mouse.

use egui::{Button, FocusDirection, Key, Modifiers, Popup, Response, Sense, SetOpenCommand, Style, Ui, vec2};

use super::with_icon;
use crate::app::icon;

pub(crate) fn menu_style(style: &mut Style) {
    egui::containers::menu::menu_style(style);
    style.spacing.button_padding = vec2(8.0, 4.0);
    style.spacing.item_spacing.y = 1.0;
    style.wrap_mode = Some(egui::TextWrapMode::Extend);
}

/// A menu that opens under `button`.
pub(crate) fn menu(button: &Response, contents: impl FnOnce(&mut Ui)) {
    let by_key = button.clicked() && !button.clicked_by(egui::PointerButton::Primary);
    show(Popup::menu(button).gap(4.0), button, by_key, contents);
}

/// A button with a chevron, for a [`menu`].
pub(crate) fn menu_button(ui: &mut Ui, icon: &str, text: &str) -> Response {
    ui.button(format!("{}  {}", with_icon(icon, text), icon::DOWN)).accessible_name(text)
}

/// The menu of a right click on `response`, or of Shift+F10 while it has the focus.
pub(crate) fn context_menu(response: &Response, contents: impl FnOnce(&mut Ui)) {
    let by_key = response.has_focus() && response.ctx.input_mut(|input| input.consume_key(Modifiers::SHIFT, Key::F10));
    if by_key {
        show(Popup::menu(response).open_memory(SetOpenCommand::Bool(true)), response, true, contents);
    } else if response.secondary_clicked() || response.context_menu_opened() {
        let is_at_pointer = Popup::position_of_id(&response.ctx, Popup::default_response_id(response)).is_some();
        let popup = Popup::context_menu(response);
        let popup = if is_at_pointer || response.secondary_clicked() { popup } else { popup.anchor(response) };
        show(popup, response, false, contents);
    }
}

/// A menu that a key opened takes the focus, and gives it back to `owner` when it closes.
fn show(popup: Popup<'_>, owner: &Response, by_key: bool, contents: impl FnOnce(&mut Ui)) {
    let (ctx, id) = (&owner.ctx, popup.get_id());
    if by_key {
        ctx.data_mut(|data| data.insert_temp(id, KeyboardFocus::Entering));
    }
    let focus = ctx.data(|data| data.get_temp::<KeyboardFocus>(id));
    popup.style(menu_style).show(|ui| {
        ui.set_min_width(180.0);
        if focus == Some(KeyboardFocus::Entering) && !ui.is_sizing_pass() {
            focus_next(ui);
            ctx.data_mut(|data| data.insert_temp(id, KeyboardFocus::Inside));
        }
        contents(ui);
    });
    if focus.is_some() && !Popup::is_id_open(ctx, id) {
        ctx.data_mut(|data| data.remove::<KeyboardFocus>(id));
        owner.request_focus();
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum KeyboardFocus {
    Entering,
    Inside,
}

/// Gives the keyboard to the next widget that is added.
pub(crate) fn focus_next(ui: &Ui) {
    let id = ui.scope_id().with("focus");
    ui.memory_mut(|memory| {
        memory.request_focus(id);
        memory.move_focus(FocusDirection::Next);
    });
    ui.interact(egui::Rect::from_min_size(ui.cursor().min, vec2(0.0, 0.0)), id, Sense::focusable_noninteractive());
}

/// A line of a menu, which it closes when chosen. `icon` and `shortcut` may be empty.
pub(crate) fn menu_item(ui: &mut Ui, icon: &str, text: &str, shortcut: &str) -> Response {
    let mark = if icon.is_empty() {
        egui::RichText::new(icon::CHECK).color(egui::Color32::TRANSPARENT)
    } else {
        egui::RichText::new(icon).weak()
    };
    let mut button = Button::new((mark, text)).gap(8.0);
    if !shortcut.is_empty() {
        button = button.shortcut_text(format!("    {shortcut}"));
    }
    let response = ui.add(button).accessible_name(text);
    if response.clicked() {
        ui.close();
    }
    response
}

/// A line of a menu with a tick if `is_on`. Returns whether it was chosen.
pub(crate) fn menu_tick(ui: &mut Ui, text: &str, is_on: bool) -> bool {
    menu_item(ui, if is_on { icon::CHECK } else { "" }, text, "").clicked()
}
