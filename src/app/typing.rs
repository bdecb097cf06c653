//! A field commits its text when it loses the keyboard, so it must lose it while it is still on screen.

use egui::{Context, Event, Key, Plugin, RawInput, SurrenderFocusOn, accesskit::Action};

/// Has a press elsewhere end the typing one frame before its click can take the field away.
#[derive(Default)]
pub(super) struct CommitFirst {
    /// Events that wait for the next frame.
    held: Vec<Event>,
}

/// Takes the keyboard from the field that has it, which then commits as it is next drawn.
pub(super) fn end_typing(ctx: &Context) {
    if let Some(id) = ctx.memory(egui::Memory::focused).filter(|_| ctx.text_edit_focused()) {
        ctx.memory_mut(|memory| memory.surrender_focus(id));
    }
}

impl Plugin for CommitFirst {
    fn debug_name(&self) -> &'static str {
        "commit first"
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        input.events.splice(..0, self.held.drain(..));
        let is_typing = ctx.text_edit_focused();
        let leaves_on = if is_typing { SurrenderFocusOn::Presses } else { SurrenderFocusOn::Clicks };
        ctx.options_mut(|options| options.input_options.surrender_focus_on = leaves_on);
        // Enter and Tab move the keyboard, so each has a frame of its own: what comes before and after is for others.
        let moves_on = |event: &Event| matches!(event, Event::Key { key: Key::Enter | Key::Tab, pressed: true, .. });
        if let Some(at) = input.events.iter().position(moves_on) {
            let follows_text = input.events[..at].iter().any(|event| matches!(event, Event::Text(_)));
            self.held = input.events.split_off(if follows_text { at } else { at + 1 });
        }
        if !is_typing {
            return;
        }
        // A tap on a touchpad brings the press and the release in one frame, and a screen reader's click has neither.
        let is_press = |event: &Event| matches!(event, Event::PointerButton { pressed: true, .. });
        let is_click = |event: &Event| matches!(event, Event::AccessKitActionRequest(it) if it.action == Action::Click);
        if let Some(press) = input.events.iter().position(is_press) {
            self.held.splice(..0, input.events.split_off(press + 1));
        } else if let Some(click) = input.events.iter().position(is_click) {
            self.held.splice(..0, input.events.split_off(click));
            end_typing(ctx);
        }
    }

    fn on_end_pass(&mut self, ui: &mut egui::Ui) {
        if !self.held.is_empty() {
            ui.ctx().request_repaint();
        }
    }
}
