//! Modal dialogs. One shows at a time and owns the keyboard: the newest, while any others wait for it to close.

use egui::{Align, Context, Event, Frame, Id, Key, Layout, Margin, Modal, Popup, Ui, vec2};

use super::{button, field, focus_next, primary_button};
use crate::app::theme::Type;

#[derive(Clone, Default)]
struct Dialogs {
    /// Each with the last pass that asked for it, the newest last.
    open: Vec<(Id, u64)>,
    /// The last pass in which Enter was meant for the default button.
    entered: Option<u64>,
    /// The last pass in which a field had a use for Esc.
    escaped: Option<u64>,
}

fn dialogs<R>(ctx: &Context, change: impl FnOnce(&mut Dialogs, u64) -> R) -> R {
    let pass = ctx.cumulative_pass_nr();
    ctx.data_mut(|data| {
        let dialogs = data.get_temp_mut_or_default::<Dialogs>(Id::NULL);
        dialogs.open.retain(|&(_, asked)| asked + 1 >= pass);
        change(dialogs, pass)
    })
}

pub(crate) fn is_dialog_open(ctx: &Context) -> bool {
    dialogs(ctx, |dialogs, _| !dialogs.open.is_empty())
}

/// Whether no dialog stands in front of `ui`.
pub(super) fn has_keyboard(ui: &Ui) -> bool {
    dialogs(ui.ctx(), |dialogs, _| dialogs.open.last().is_none_or(|&(id, _)| id == ui.layer_id().id))
}

/// Says that Esc has undone some typing in this frame, and so must not close the dialog too.
pub(crate) fn keep_escape(ui: &Ui) {
    dialogs(ui.ctx(), |dialogs, pass| dialogs.escaped = Some(pass));
}

/// Leaves Enter to the default button, since the widget that has the keyboard has no use for it.
pub(crate) fn pass_enter(ui: &Ui) {
    let is_enter = |event: &Event| matches!(event, Event::Key { key: Key::Enter, pressed: true, repeat: false, .. });
    if ui.input(|input| input.events.iter().any(is_enter)) {
        dialogs(ui.ctx(), |dialogs, pass| dialogs.entered = Some(pass));
    }
}

/// To be called in every frame for as long as it is open. Returns whether the user dismissed it with Esc.
pub(crate) fn dialog(ui: &Ui, title: &str, width: f32, contents: impl FnOnce(&mut Ui)) -> bool {
    let (ctx, id) = (ui.ctx(), Id::unique(("dialog", title)));
    let (is_newest, has_others) = dialogs(ctx, |dialogs, pass| {
        match dialogs.open.iter_mut().find(|(open, _)| *open == id) {
            Some((_, asked)) => *asked = pass,
            None => dialogs.open.push((id, pass)),
        }
        (dialogs.open.last().is_some_and(|&(newest, _)| newest == id), dialogs.open.len() > 1)
    });
    if !is_newest {
        return false;
    }
    if has_others && ui.input(|input| !input.events.is_empty()) {
        // If this closes it, the one that waits shows two passes from now.
        ctx.request_repaint_after_secs(0.05);
    }
    // A button, a tick box and a list have their own use for Enter.
    let is_enter_free = !Popup::is_any_open(ctx) && (ctx.text_edit_focused() || ui.memory(|it| it.focused().is_none()));
    let frame = Frame::window(ui.style()).inner_margin(Margin::same(20));
    let modal = Modal::new(id).frame(frame).show(ctx, |ui| {
        ui.set_width(width.min(ctx.content_rect().width() - 64.0));
        ui.label(Type::Title.text(title));
        ui.add_space(4.0);
        // The keyboard starts on the dialog's first widget, once it has been measured.
        let (id, pass) = (ui.scope_id(), ctx.cumulative_pass_nr());
        if !ui.is_sizing_pass() {
            let last = ui.data_mut(|data| data.get_temp_mut_or(id, None).replace(pass));
            if last.is_none_or(|last| last + 1 < pass) {
                focus_next(ui);
            } else if is_enter_free {
                pass_enter(ui);
            }
        }
        contents(ui);
    });
    let is_escape_kept = dialogs(ctx, |dialogs, pass| dialogs.escaped == Some(pass));
    !modal.backdrop_response.clicked() && modal.should_close() && !is_escape_kept
}

/// A dialog's last line. Buttons are added from the right, the main one first.
pub(crate) fn dialog_buttons(ui: &mut Ui, buttons: impl FnOnce(&mut Ui)) {
    ui.add_space(10.0);
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 26.0), Layout::right_to_left(Align::Center), buttons);
}

/// The main button of a dialog, which Enter in a field presses too. Returns whether it was pressed, with no field
/// above it holding text that it refused.
pub(crate) fn default_button(ui: &mut Ui, icon: &str, text: &str) -> bool {
    let is_entered = ui.is_enabled() && dialogs(ui.ctx(), |dialogs, pass| dialogs.entered == Some(pass));
    (primary_button(ui, icon, text).clicked() || is_entered) && !field::has_refusal(ui)
}

/// A dialog to choose from, with a Cancel button. `choices` returns whether one was made. Returns whether it is over.
pub(crate) fn choice_dialog(ui: &Ui, title: &str, width: f32, choices: impl FnOnce(&mut Ui) -> bool) -> bool {
    let mut is_over = false;
    let is_dismissed = dialog(ui, title, width, |ui| {
        is_over = choices(ui);
        dialog_buttons(ui, |ui| is_over |= button(ui, "", "Cancel").clicked());
    });
    is_over || is_dismissed
}
