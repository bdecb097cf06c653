//! The line of figures under the top bar, with a second line while two plans are compared, and the hint.

use egui::{Align, Button, Color32, Frame, Label, Layout, Margin, Panel, ScrollArea, Ui, text::LayoutJob, vec2};

use super::{Origin, Tab, tools::shortened};
use crate::{
    app::{
        command::{Command, Commands, TabCommand},
        icon,
        theme::{Palette, Tone, Type},
        view::View,
        widgets::{self, counted},
        workspace::State,
    },
    solve::Board,
};

const LINE_HEIGHT: f32 = 26.0;
/// A list of broken rules or warnings shows no more than this many.
const MOST_LISTED: usize = 200;

impl<V: View> Tab<V> {
    pub(super) fn summary_ui(&mut self, ui: &mut Ui) {
        let (state, other) = (self.workspace.state().clone(), self.workspace.other().cloned());
        let frame = Frame::new().fill(Palette::of(ui).surface).inner_margin(Margin::symmetric(14, 4));
        let height = LINE_HEIGHT * if other.is_some() { 2.0 } else { 1.0 };
        Panel::top("summary").frame(frame).exact_size(height + 9.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let names = self.names_compared();
            let widths = column_widths(ui, names.as_ref(), [Some(&state), other.as_ref()]);
            line_ui(
                ui,
                self,
                |ui, tab| tab.with_view(|view, scene| view.tools_ui(ui, scene)),
                |ui, tab| {
                    figures_ui(ui, names.as_ref().map(|names| &*names[0]), &state, &state, &widths);
                    rules_ui(ui, &state);
                    tab.status_ui(ui);
                },
            );
            if let Some(other) = &other {
                line_ui(
                    ui,
                    self,
                    |ui, tab| tab.decision_ui(ui),
                    |ui, _| {
                        figures_ui(ui, names.as_ref().map(|names| &*names[1]), other, &state, &widths);
                        rules_ui(ui, other);
                    },
                );
            }
        });
    }

    /// What the plan on screen is called, and the one that it is compared with.
    fn names_compared(&self) -> Option<[String; 2]> {
        if self.workspace.awaits_acceptance() {
            return Some(["Proposed".into(), "Before".into()]);
        }
        let project = self.workspace.snapshot();
        Some([project.current, self.workspace.compared()?].map(|at| shortened(&project.scenarios[at].name)))
    }

    /// The warnings, and then the travel times' progress or the plan's gap to the bound.
    fn status_ui(&self, ui: &mut Ui) {
        let (palette, workspace) = (Palette::of(ui), &self.workspace);
        let warnings = [workspace.warnings(), self.document.warnings.clone()].concat();
        if !warnings.is_empty() {
            listing_ui(ui, Tone::Warning, &counted(warnings.len(), "warning"), &warnings);
        }
        if !self.document.reading.is_empty() {
            listing_ui(ui, Tone::Plain, "What was read", &self.document.reading);
        }
        let (icon, colour, words) = match (workspace.travel_percent(), workspace.optimality()) {
            (Some(percent), _) => {
                (icon::ROUTE, palette.weak, format!("Working out {}, {percent}%", workspace.awaited()))
            }
            (None, Some(optimality)) if optimality.is_best => (icon::PROVEN, palette.good, optimality.words),
            (None, Some(optimality)) => (icon::PROVEN, palette.weak, optimality.words),
            (None, None) => return,
        };
        ui.add_space(8.0);
        let label = Label::new(Type::Body.text(widgets::with_icon(icon, &words)).color(colour)).truncate();
        ui.add(label).accessible_name(words);
    }

    /// What can be done about the difference, added from the right.
    fn decision_ui(&mut self, ui: &mut Ui) {
        let workspace = &mut self.workspace;
        if workspace.awaits_acceptance() {
            if widgets::primary_button(ui, icon::CHECK, "Accept").clicked() {
                workspace.accept();
            }
            if widgets::button(ui, icon::UNDO, "Discard").clicked() {
                workspace.undo();
            }
        } else if let Some(compared) = workspace.compared() {
            if widgets::icon_button(ui, icon::CLOSE, "Stop comparing").clicked() {
                workspace.compare_with(None);
            }
            if widgets::button(ui, icon::SWAP, "Swap").on_hover_text("Show the other scenario").clicked() {
                workspace.switch_to(compared);
            }
            let project = workspace.snapshot();
            let adopt = format!("Adopt as {}", shortened(&project.scenarios[0].name));
            if project.current > 0 && widgets::button(ui, icon::CHECK, &adopt).clicked() {
                workspace.adopt_scenario();
            }
        }
    }

    /// One line on what to do next, for an example and for data that has no plan yet.
    pub(super) fn hint_ui(&mut self, ui: &mut Ui, layout: &mut super::Layout, commands: &mut Commands) {
        let state = self.workspace.state();
        let is_unplanned = || !self.workspace.is_searching() && *state.plan == V::Board::blank_plan(&state.data);
        let (text, button, command) = match self.document.origin {
            _ if !self.document.shows_hint || self.workspace.other().is_some() => return,
            Origin::Example if layout.shows_hints => (V::HINT, "Open your own files…", Command::Open),
            Origin::Files if is_unplanned() => ("Nothing is planned yet.", "Plan it now", TabCommand::Optimise.into()),
            _ => return,
        };
        let palette = Palette::of(ui);
        let frame = Frame::new().fill(palette.tint(palette.accent, 0.09)).inner_margin(Margin::symmetric(14, 2));
        Panel::top("hint").frame(frame).exact_size(LINE_HEIGHT + 5.0).show(ui, |ui| {
            let dismiss_ui = |ui: &mut Ui, tab: &mut Self| {
                if widgets::icon_button(ui, icon::CLOSE, "Hide this hint").clicked() {
                    tab.document.shows_hint = false;
                    layout.shows_hints &= tab.document.origin != Origin::Example;
                }
            };
            line_ui(ui, self, dismiss_ui, |ui, _| {
                ui.colored_label(palette.accent, icon::HINT);
                ui.scope(|ui| {
                    ui.set_max_width(ui.available_width() - 170.0);
                    ui.add(Label::new(text).truncate());
                });
                if ui
                    .add(Button::new(Type::Strong.text(button).color(palette.accent)).frame_when_inactive(false))
                    .clicked()
                {
                    commands.push(command);
                }
            });
        });
    }
}

/// A line whose `right` part takes what it needs, and whose `left` part is cut to the rest.
fn line_ui<T>(ui: &mut Ui, shared: &mut T, right: impl FnOnce(&mut Ui, &mut T), left: impl FnOnce(&mut Ui, &mut T)) {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), LINE_HEIGHT), egui::Sense::hover());
    let part = |rect, layout| egui::UiBuilder::new().max_rect(rect).layout(layout);
    let mut tools = ui.new_child(part(rect, Layout::right_to_left(Align::Center)));
    tools.spacing_mut().item_spacing.y = 6.0;
    right(&mut tools, shared);
    let room = rect.with_max_x(tools.min_rect().left() - 8.0);
    let mut inside = ui.new_child(part(room, Layout::left_to_right(Align::Center)));
    inside.shrink_clip_rect(room.expand(2.0));
    left(&mut inside, shared);
}

/// A figure's words, with its numbers standing out in `text_colour`.
fn figure_job(words: &str, text_colour: Color32, weak: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for word in words.split_inclusive(' ') {
        let is_number = word.contains(|letter: char| letter.is_ascii_digit());
        let (size, colour) = if is_number { (Type::Strong, text_colour) } else { (Type::Body, weak) };
        job.append(word, 0.0, egui::TextFormat::simple(size.font(), colour));
    }
    job
}

fn worded<B: Board>(state: &State<B>) -> impl Iterator<Item = &str> {
    state.assessment.figures.iter().map(|figure| figure.words.as_str()).filter(|words| !words.is_empty())
}

/// The width of the names, then of each figure, such that two lines stand one over the other.
fn column_widths<B: Board>(ui: &Ui, names: Option<&[String; 2]>, states: [Option<&State<B>>; 2]) -> Vec<f32> {
    let (painter, text_colour) = (ui.painter(), Color32::PLACEHOLDER);
    let name_width = |name: &String| painter.layout_no_wrap(name.clone(), Type::Strong.font(), text_colour).size().x;
    let mut widths = vec![names.into_iter().flatten().map(name_width).fold(0.0, f32::max)];
    for (at, words) in states.into_iter().flatten().flat_map(|state| worded(state).enumerate()) {
        widths.resize(widths.len().max(at + 2), 0.0);
        widths[at + 1] = widths[at + 1].max(painter.layout_job(figure_job(words, text_colour, text_colour)).size().x);
    }
    widths
}

/// The figures of `state`. Those that are not the same in `shown` are picked out.
fn figures_ui<B: Board>(ui: &mut Ui, name: Option<&str>, state: &State<B>, shown: &State<B>, widths: &[f32]) {
    let palette = Palette::of(ui);
    let mut cell = |width: f32, text: egui::WidgetText| {
        let used = ui.add(Label::new(text).extend()).rect.width();
        ui.add_space(width - used + 12.0);
    };
    if let Some(name) = name {
        cell(widths[0], Type::Strong.text(name).into());
    }
    for (words, &width) in worded(state).zip(&widths[1..]) {
        let text_colour = if worded(shown).any(|same| same == words) { palette.text } else { palette.accent };
        cell(width, figure_job(words, text_colour, palette.weak).into());
    }
}

fn rules_ui<B: Board>(ui: &mut Ui, state: &State<B>) {
    let violations = &state.assessment.violations;
    if violations.is_empty() {
        let words = "No rule broken";
        ui.colored_label(Palette::of(ui).good, widgets::with_icon(icon::DONE, words)).accessible_name(words);
    } else {
        listing_ui(ui, Tone::Bad, &format!("{} broken", counted(violations.len(), "rule")), violations);
    }
}

/// A button that opens a list of sentences.
fn listing_ui(ui: &mut Ui, tone: Tone, title: &str, lines: &[String]) {
    let palette = Palette::of(ui);
    let colour = palette.tone(tone);
    let text = Type::Strong.text(widgets::with_icon(tone.icon(), title)).color(colour);
    let button = Button::new(text).fill(palette.tint(colour, 0.1)).stroke((1.0, palette.tint(colour, 0.35)));
    widgets::menu(&ui.add(button).accessible_name(title), |ui| {
        ui.set_width(440.0);
        ui.spacing_mut().item_spacing.y = 6.0;
        ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
            for line in lines.iter().take(MOST_LISTED) {
                ui.horizontal_top(|ui| {
                    ui.colored_label(colour, tone.icon());
                    ui.add(Label::new(line).wrap());
                });
            }
            if lines.len() > MOST_LISTED {
                widgets::caption(ui, format!("and {} more", lines.len() - MOST_LISTED));
            }
        });
    });
}
