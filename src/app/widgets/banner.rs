//! A line across the window, for something that holds until it is dealt with.

use egui::{Button, Frame, Label, Margin, Panel, Sides, Ui};

use super::icon_button;
use crate::app::{
    icon,
    theme::{Palette, Tone, Type},
};

/// Returns the position of the action that was chosen. A cross named `dismiss` comes after the last of them.
pub(crate) fn banner(
    ui: &mut Ui,
    name: &'static str,
    tone: Tone,
    text: &str,
    actions: &[&str],
    dismiss: Option<&str>,
) -> Option<usize> {
    let palette = Palette::of(ui);
    let colour = palette.tone(tone);
    let frame = Frame::new().fill(palette.tint(colour, 0.09)).inner_margin(Margin::symmetric(14, 2));
    let words_ui = |ui: &mut Ui| {
        ui.colored_label(colour, if tone == Tone::Accent { icon::HINT } else { tone.icon() });
        ui.scope(|ui| {
            ui.set_max_width(ui.available_width() - 170.0 * actions.len() as f32);
            ui.add(Label::new(text).truncate());
        });
        let button = |action: &str| Button::new(Type::Strong.text(action).color(colour)).frame_when_inactive(false);
        (0..actions.len()).fold(None, |chosen, at| ui.add(button(actions[at])).clicked().then_some(at).or(chosen))
    };
    let cross_ui = |ui: &mut Ui| dismiss.is_some_and(|name| icon_button(ui, icon::CLOSE, name).clicked());
    let line_ui = |ui: &mut Ui| Sides::new().height(26.0).shrink_left().show(ui, words_ui, cross_ui);
    let (chosen, is_dismissed) = Panel::top(name).frame(frame).exact_size(31.0).show(ui, line_ui).inner;
    chosen.or(is_dismissed.then_some(actions.len()))
}
