//! The list of what is wrong, each line leading to its row.

use egui::{Button, ScrollArea, Ui};

use crate::{
    app::{
        theme::{Palette, Tone, Type},
        widgets,
    },
    files::{Location, Report, Severity},
};

const HEIGHT: f32 = 92.0;
const LINE: f32 = 22.0;

pub(super) fn tone_of(severity: Severity) -> Tone {
    if severity == Severity::Warning { Tone::Warning } else { Tone::Bad }
}

/// Returns the place of a message that was clicked.
pub(super) fn ui<'a>(ui: &mut Ui, report: &'a Report) -> Option<&'a Location> {
    let (palette, mut clicked) = (Palette::of(ui), None);
    widgets::card(ui, |ui| {
        ui.set_height(HEIGHT);
        if report.messages.is_empty() {
            ui.colored_label(palette.good, widgets::with_icon(Tone::Good.icon(), "Every row can be read"));
            return;
        }
        let spacing = ui.spacing_mut();
        (spacing.item_spacing.y, spacing.interact_size.y, spacing.button_padding.y) = (0.0, LINE, 2.0);
        let list = ScrollArea::vertical().id_salt("problems").max_height(HEIGHT).auto_shrink(false);
        list.show_rows(ui, LINE, report.messages.len(), |ui, visible| {
            for message in &report.messages[visible] {
                let (tone, text) = (tone_of(message.severity), message.to_string());
                let mark = Type::Body.text(tone.icon()).color(palette.tone(tone));
                let line = ui.add(Button::new((mark, text.as_str())).frame_when_inactive(false).truncate());
                if line.accessible_name(&text).on_hover_text(&text).clicked() {
                    clicked = Some(&message.at);
                }
            }
        });
    });
    clicked
}
