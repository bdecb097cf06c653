//! The figures of the summary, in columns that two compared plans share.

use egui::{Color32, CursorIcon, Label, Sense, Ui, text::LayoutJob};

use crate::{
    app::{
        icon,
        theme::{Palette, Type},
        view::View,
        widgets,
        workspace::State,
    },
    solve::{Board, Figure},
};

const GAP: f32 = 12.0;
/// What the figures leave for the rules, the bound and the board's tools, while they have any to spare.
const KEPT_FREE: f32 = 500.0;

pub(super) struct Columns {
    name_width: f32,
    /// The key and the width of each figure.
    figures: Vec<(&'static str, f32)>,
}

fn worded<B: Board>(state: &State<B>) -> impl Iterator<Item = &Figure> {
    state.assessment.figures.iter().filter(|figure| !figure.words.is_empty())
}

/// A figure's words, with its numbers standing out in `text_colour`, and a chevron if it `opens` a menu.
fn figure_job(figure: &Figure, opens: bool, text_colour: Color32, weak: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for word in figure.words.split_inclusive(' ') {
        let is_number = word.contains(|letter: char| letter.is_ascii_digit());
        let (size, colour) = if is_number { (Type::Strong, text_colour) } else { (Type::Body, weak) };
        job.append(word, 0.0, egui::TextFormat::simple(size.font(), colour));
    }
    if opens {
        job.append(icon::DOWN, 3.0, egui::TextFormat::simple(Type::Body.font(), weak));
    }
    job
}

impl Columns {
    pub fn of<V: View>(ui: &Ui, names: Option<&[String; 2]>, states: [Option<&State<V::Board>>; 2]) -> Self {
        let (painter, colour) = (ui.painter(), Color32::PLACEHOLDER);
        let width_of = |name: &String| painter.layout_no_wrap(name.clone(), Type::Strong.font(), colour).size().x;
        let name_width = names.into_iter().flatten().map(width_of).fold(0.0, f32::max);
        let mut figures: Vec<(&str, f32)> = Vec::new();
        for state in states.into_iter().flatten() {
            // A figure that only the second plan has goes after the one that it follows there.
            let mut next = 0;
            for figure in worded(state) {
                let at = figures.iter().position(|&(key, _)| key == figure.key).unwrap_or_else(|| {
                    figures.insert(next, (figure.key, 0.0));
                    next
                });
                let job = figure_job(figure, V::FIGURE_WITH_PARTS == Some(figure.key), colour, colour);
                figures[at].1 = figures[at].1.max(painter.layout_job(job).size().x);
                next = at + 1;
            }
        }
        let pitch = GAP + ui.spacing().item_spacing.x;
        for spare in V::SPARE_FIGURES {
            let needed = name_width + figures.iter().map(|(_, width)| width + pitch).sum::<f32>();
            figures.retain(|(key, _)| key != spare || needed + KEPT_FREE <= ui.available_width());
        }
        Self { name_width, figures }
    }

    /// The figures of `state`. If it is compared with the plan on screen, `shown`, those that differ are picked out.
    pub fn ui<V: View>(
        &self,
        ui: &mut Ui,
        name: Option<&str>,
        state: &State<V::Board>,
        shown: Option<&State<V::Board>>,
        mut parts_ui: impl FnMut(&mut Ui),
    ) {
        let palette = Palette::of(ui);
        if let Some(name) = name {
            let used = ui.add(Label::new(Type::Strong.text(name)).extend()).rect.width();
            ui.add_space(self.name_width - used + GAP);
        }
        for &(key, width) in &self.figures {
            let Some(figure) = worded(state).find(|figure| figure.key == key) else {
                let used = ui.colored_label(palette.faint, "–").rect.width();
                ui.add_space(width - used + GAP);
                continue;
            };
            let (text_colour, weak) = match V::figure_tone(figure).map(|tone| palette.tone(tone)) {
                _ if shown.is_some_and(|shown| worded(shown).all(|same| same.words != figure.words)) => {
                    (palette.accent, palette.weak)
                }
                Some(colour) => (colour, colour),
                None => (palette.text, palette.weak),
            };
            let opens = V::FIGURE_WITH_PARTS == Some(key) && shown.is_none();
            let job = figure_job(figure, opens, text_colour, weak);
            let response = if opens {
                let response = ui.add(Label::new(job).extend().sense(Sense::click())).accessible_name(&figure.words);
                widgets::menu(&response, |ui| {
                    ui.set_width(250.0);
                    egui::Frame::new().inner_margin(6).show(ui, &mut parts_ui);
                });
                response.on_hover_cursor(CursorIcon::PointingHand)
            } else {
                ui.add(Label::new(job).extend())
            };
            ui.add_space(width - response.rect.width() + GAP);
        }
    }
}
