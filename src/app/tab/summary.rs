//! The line of figures under the top bar, with a second line while two plans are compared, and the hint.

use egui::{Align, Button, Frame, Label, Layout, Margin, Panel, ScrollArea, Ui, vec2};

use super::{Origin, Tab, figures::Columns, tools::shortened};
use crate::{
    app::{
        command::{Command, Commands, TabCommand},
        icon,
        theme::{Palette, Tone, Type},
        view::View,
        widgets::{self, counted},
        workspace::State,
    },
    files::report::capitalised,
    solve::Board,
};

const LINE_HEIGHT: f32 = 26.0;
/// With less room than this after the figures, the buttons for warnings and for what was read lose their words.
const ROOM_FOR_TITLES: f32 = 400.0;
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
            let columns = Columns::of::<V>(ui, names.as_ref(), [Some(&state), other.as_ref()]);
            line_ui(
                ui,
                self,
                |ui, tab| tab.with_view(|view, scene| view.tools_ui(ui, scene)),
                |ui, tab| {
                    let parts_ui = |ui: &mut Ui| tab.with_view(|view, _| view.parts_ui(ui));
                    columns.ui::<V>(ui, names.as_ref().map(|names| &*names[0]), &state, None, parts_ui);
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
                        columns.ui::<V>(ui, names.as_ref().map(|names| &*names[1]), other, Some(&state), |_| ());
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
        let is_tight = ui.available_width() < ROOM_FOR_TITLES;
        if !warnings.is_empty() {
            let (title, count) = (counted(warnings.len(), "warning"), warnings.len().to_string());
            listing_ui(ui, Tone::Warning, &title, if is_tight { &count } else { &title }, &warnings);
        }
        if !self.document.reading.is_empty() {
            let title = "What was read";
            listing_ui(ui, Tone::Plain, title, if is_tight { "" } else { title }, &self.document.reading);
        }
        let optimality = workspace.optimality();
        let is_bounded = optimality.as_ref().is_some_and(|optimality| !optimality.is_best);
        let (icon, colour, words) = match (workspace.travel_percent(), optimality) {
            (Some(percent), _) => {
                (icon::ROUTE, palette.weak, format!("Working out {}, {percent}%", workspace.awaited()))
            }
            (None, Some(optimality)) if optimality.is_best => (icon::PROVEN, palette.good, optimality.words),
            (None, Some(optimality)) => (icon::PROVEN, palette.weak, optimality.words),
            (None, None)
                if workspace.bound().is_none() && !workspace.is_bounding() && workspace.bound_note().is_some() =>
            {
                (icon::INFO, palette.weak, "How close to the best is not known".into())
            }
            (None, None) => return,
        };
        ui.add_space(8.0);
        let label = Label::new(Type::Body.text(widgets::with_icon(icon, &words)).color(colour)).truncate();
        let response = ui.add(label.show_tooltip_when_elided(false)).accessible_name(&words);
        response.on_hover_ui(|ui| {
            ui.label(words);
            if workspace.travel_percent().is_none() {
                let scope = V::proof_scope(workspace.state()).filter(|_| is_bounded).map(str::to_owned);
                let note = workspace.bound_note().map(|note| format!("{}.", capitalised(note.trim_end_matches('.'))));
                scope.into_iter().chain(note).for_each(|sentence| _ = widgets::caption(ui, sentence));
            }
        });
    }

    /// What can be done about the difference, added from the right.
    fn decision_ui(&mut self, ui: &mut Ui) {
        let workspace = &mut self.workspace;
        if workspace.awaits_acceptance() {
            if widgets::primary_button(ui, icon::CHECK, "Accept").clicked() {
                workspace.accept();
            }
            if widgets::button(ui, icon::UNDO, "Discard").clicked() {
                workspace.discard();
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
        match widgets::banner(ui, "hint", Tone::Accent, text, &[button], Some("Hide this hint")) {
            Some(0) => commands.push(command),
            Some(_) => {
                self.document.shows_hint = false;
                layout.shows_hints &= self.document.origin != Origin::Example;
            }
            None => {}
        }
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

fn rules_ui<B: Board>(ui: &mut Ui, state: &State<B>) {
    let violations = &state.assessment.violations;
    if violations.is_empty() {
        let words = "No rule broken";
        ui.colored_label(Palette::of(ui).good, widgets::with_icon(icon::DONE, words)).accessible_name(words);
    } else {
        let title = format!("{} broken", counted(violations.len(), "rule"));
        listing_ui(ui, Tone::Bad, &title, &title, violations);
    }
}

/// A button that opens a list of sentences. `written` is its title, or as much of it as there is room for.
fn listing_ui(ui: &mut Ui, tone: Tone, title: &str, written: &str, lines: &[String]) {
    let palette = Palette::of(ui);
    let colour = palette.tone(tone);
    let text = Type::Strong.text(widgets::with_icon(tone.icon(), written).trim_end()).color(colour);
    let button = Button::new(text).fill(palette.tint(colour, 0.1)).stroke((1.0, palette.tint(colour, 0.35)));
    let response = ui.add(button).accessible_name(title);
    widgets::menu(&if written == title { response } else { response.on_hover_text(title) }, |ui| {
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
