//! The list of what is wrong, each line leading to its row.

use egui::{Button, ScrollArea, Ui};

use super::words::{is_asked, tone_of};
use crate::{
    app::{
        theme::{Palette, Tone, Type},
        widgets,
    },
    files::{Location, Report, Severity},
};

const HEIGHT: f32 = 92.0;
const LINE: f32 = 22.0;

/// Returns the place of a message that was clicked. Unless it `shows_all`, it passes over what the report asks about,
/// and takes no more room than it needs.
pub(super) fn ui<'a>(ui: &mut Ui, report: &'a Report, shows_all: bool) -> Option<&'a Location> {
    let (palette, mut clicked) = (Palette::of(ui), None);
    let messages: Vec<_> = report.messages.iter().filter(|message| shows_all || !is_asked(message)).collect();
    let height = if shows_all { HEIGHT } else { HEIGHT.min(messages.len() as f32 * LINE) };
    if !shows_all {
        messages.first()?;
        widgets::section(ui, if report.has(Severity::BadRow) { "Rows" } else { "Also" });
    }
    widgets::card(ui, |ui| {
        ui.set_height(height);
        if messages.is_empty() {
            ui.colored_label(palette.good, widgets::with_icon(Tone::Good.icon(), "Every row can be read"));
            return;
        }
        let spacing = ui.spacing_mut();
        (spacing.item_spacing.y, spacing.interact_size.y, spacing.button_padding.y) = (0.0, LINE, 2.0);
        let list = ScrollArea::vertical()
            .id_salt("problems")
            .max_height(height)
            .min_scrolled_height(height)
            .auto_shrink(false);
        list.show_rows(ui, LINE, messages.len(), |ui, visible| {
            for message in &messages[visible] {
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
