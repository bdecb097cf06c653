//! The small parts that every panel is made of.

mod banner;
mod dialog;
pub(crate) mod field;
mod fold;
mod menu;
mod search;

use std::sync::Arc;

use egui::{
    Align, Button, Color32, Frame, Galley, InnerResponse, Layout, Painter, Rect, Response, Role, ScrollArea, Sense,
    Stroke, StrokeKind, Ui, UiBuilder, WidgetInfo,
    text::{LayoutJob, TextWrapping},
    vec2,
};

pub(crate) use banner::banner;
pub(crate) use dialog::{
    choice_dialog, default_button, dialog, dialog_buttons, is_dialog_open, keep_escape, pass_enter,
};
pub(crate) use fold::fold;
pub(crate) use menu::{context_menu, focus_next, menu, menu_button, menu_item, menu_tick};
pub(crate) use search::SearchResults;

use super::theme::{Palette, RADIUS, Tone, Type};
pub(crate) use crate::files::report::counted;

/// A panel's first line: its title, and whatever `tools` adds from the right.
pub(crate) fn header(ui: &mut Ui, title: &str, tools: impl FnOnce(&mut Ui)) {
    egui::Sides::new().height(24.0).shrink_left().truncate().show(ui, |ui| ui.label(Type::Strong.text(title)), tools);
}

/// The heading of a group of fields or facts.
pub(crate) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(8.0);
    ui.label(Type::Label.text(title).color(Palette::of(ui).weak));
}

/// Small, quiet text that wraps.
pub(crate) fn caption(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(egui::Label::new(Type::Caption.text(text).color(Palette::of(ui).weak)).wrap())
}

/// A box of the full width around things that belong together.
pub(crate) fn card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> InnerResponse<R> {
    let palette = Palette::of(ui);
    boxed(ui, palette.surface, palette.line, contents)
}

/// A sentence in a tinted box, with its tone's icon.
pub(crate) fn notice(ui: &mut Ui, tone: Tone, text: &str) -> Response {
    let palette = Palette::of(ui);
    let colour = palette.tone(tone);
    boxed(ui, palette.tint(colour, 0.08), palette.tint(colour, 0.3), |ui| {
        ui.horizontal_top(|ui| {
            ui.colored_label(colour, tone.icon());
            ui.add(egui::Label::new(text).wrap());
        });
    })
    .response
}

fn boxed<R>(ui: &mut Ui, fill: Color32, line: Color32, contents: impl FnOnce(&mut Ui) -> R) -> InnerResponse<R> {
    Frame::new().fill(fill).stroke((1.0, line)).corner_radius(RADIUS + 1).inner_margin(8).show(ui, |ui| {
        ui.set_width(ui.available_width());
        contents(ui)
    })
}

/// A word or two in a pill.
pub(crate) fn chip(ui: &mut Ui, tone: Tone, text: &str) -> Response {
    let palette = Palette::of(ui);
    let colour = palette.tone(tone);
    let galley = one_line(ui.painter(), text, Type::Caption, colour, (ui.max_rect().width() - 14.0).max(20.0));
    let (rect, response) = ui.allocate_exact_size(vec2(galley.size().x + 14.0, 19.0), Sense::hover());
    ui.painter().rect_filled(rect, 10, palette.tint(colour, 0.13));
    ui.painter().galley(rect.center() - galley.size() / 2.0, galley, colour);
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
    response
}

/// The dot that stands for a row's colour.
pub(crate) fn swatch(ui: &mut Ui, colour: Color32) {
    let (rect, _) = ui.allocate_exact_size(vec2(10.0, 16.0), Sense::hover());
    ui.painter().circle_filled(rect.center(), 4.5, colour);
}

/// The one thing that a panel or a dialog is for.
pub(crate) fn primary_button(ui: &mut Ui, icon: &str, text: &str) -> Response {
    let palette = Palette::of(ui);
    let label = Type::Strong.text(with_icon(icon, text)).color(palette.on_accent);
    let response = ui.add(
        Button::new((egui::Atom::grow(), label, egui::Atom::grow()))
            .gap(0.0)
            .fill(palette.accent)
            .stroke(Stroke::NONE)
            .min_size(ui.spacing().interact_size),
    );
    if response.has_focus() || response.hovered() {
        let ring = (2.0, palette.accent.gamma_multiply(0.4));
        ui.painter().rect_stroke(response.rect, RADIUS, ring, StrokeKind::Outside);
    }
    response.accessible_name(text)
}

/// A button whose accessible name is `text` alone. `icon` may be empty.
pub(crate) fn button(ui: &mut Ui, icon: &str, text: &str) -> Response {
    ui.button(with_icon(icon, text)).accessible_name(text)
}

/// An icon with no frame; `name` is its tooltip and its accessible name.
pub(crate) fn icon_button(ui: &mut Ui, icon: &str, name: &str) -> Response {
    let response = ui.scope(|ui| {
        ui.spacing_mut().button_padding.x = 5.0;
        ui.add(Button::new(icon).frame_when_inactive(false).min_size(vec2(24.0, 24.0)))
    });
    response.inner.accessible_name(name).on_hover_text(name)
}

pub(crate) fn with_icon(icon: &str, text: &str) -> String {
    if icon.is_empty() { text.to_owned() } else { format!("{icon}  {text}") }
}

/// A row of choices of which one is on. Returns whether `chosen` changed.
pub(crate) fn tabs(ui: &mut Ui, chosen: &mut usize, titles: &[&str]) -> bool {
    let (palette, before) = (Palette::of(ui), *chosen);
    Frame::new().fill(palette.sunken).corner_radius(RADIUS + 2).inner_margin(2).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 22.0;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.spacing_mut().button_padding = vec2(10.0, 2.0);
            for (index, &title) in titles.iter().enumerate() {
                let is_on = index == before;
                let text = Type::Body.text(title).color(if is_on { palette.text } else { palette.weak });
                let raised = if palette.is_dark { palette.hover } else { palette.surface };
                let button = Button::new(text).frame_when_inactive(is_on);
                let response = ui.add(if is_on { button.fill(raised) } else { button });
                response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_on, title));
                if is_on && response.has_focus() {
                    dialog::pass_enter(ui);
                }
                if response.clicked() {
                    *chosen = index;
                }
            }
        });
    });
    *chosen != before
}

/// What a panel shows when it has nothing to show.
pub(crate) fn empty_state(ui: &mut Ui, icon: &str, title: &str, advice: &str) {
    ui.vertical_centered(|ui| {
        ui.add_space((ui.available_height() / 2.0 - 56.0).clamp(4.0, 96.0));
        ui.label(Type::Title.text(icon).size(24.0).color(Palette::of(ui).faint));
        ui.label(Type::Strong.text(title));
        caption(ui, advice);
    });
}

/// A scrolling list of equally tall rows, of which only those in sight are drawn. `reveal` scrolls to a row.
pub(crate) fn list(ui: &mut Ui, rows: usize, height: f32, reveal: Option<usize>, mut row: impl FnMut(&mut Ui, usize)) {
    let pitch = height + ui.spacing().item_spacing.y;
    ScrollArea::vertical().auto_shrink(false).show_rows(ui, height, rows, |ui, visible| {
        if let Some(index) = reveal {
            let y = ui.cursor().top() + (index as f32 - visible.start as f32) * pitch;
            ui.scroll_to_rect(Rect::from_x_y_ranges(ui.max_rect().x_range(), y..=y + height), None);
        }
        for index in visible {
            ui.scope_builder(UiBuilder::new().scope_id(ui.scope_id().with(index)), |ui| row(ui, index));
        }
    });
}

/// A card of a fixed height that can be clicked and dragged, such as a row of a [`list`].
pub(crate) fn item(
    ui: &mut Ui,
    name: &str,
    height: f32,
    highlight: Highlight,
    contents: impl FnOnce(&mut Ui),
) -> Response {
    let palette = Palette::of(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click_and_drag());
    let (fill, line) = match highlight {
        Highlight::Selected => (palette.tint(palette.accent, 0.1), palette.accent),
        _ if response.has_focus() => (palette.surface, palette.accent),
        Highlight::None if !response.hovered() => (palette.surface, palette.line),
        _ => (palette.tint(palette.hover, 0.4), palette.faint),
    };
    ui.painter().rect(rect, RADIUS + 1, fill, (1.0, line), StrokeKind::Inside);
    let inside = UiBuilder::new().max_rect(rect.shrink2(vec2(8.0, 6.0))).layout(Layout::top_down(Align::Min));
    let mut inside = ui.new_child(inside);
    inside.shrink_clip_rect(rect.shrink(1.0));
    inside.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
    inside.spacing_mut().item_spacing.y = 2.0;
    inside.spacing_mut().interact_size.y = 16.0;
    contents(&mut inside);
    if response.gained_focus() {
        // The neighbours come into sight too, so that there is always a next one for the keyboard to go to.
        ui.scroll_to_rect(rect.expand2(vec2(0.0, height / 2.0)), None);
    }
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, highlight == Highlight::Selected, name));
    response
}

/// How something stands out from its neighbours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Highlight {
    #[default]
    None,
    Hovered,
    Selected,
}

/// `text` on one line, cut with an ellipsis where it is wider than `width`.
pub(crate) fn one_line(painter: &Painter, text: &str, size: Type, colour: Color32, width: f32) -> Arc<Galley> {
    let mut job = LayoutJob::simple_singleline(text.to_owned(), size.font(), colour);
    job.wrap = TextWrapping::truncate_at_width(width.max(0.0));
    painter.layout_job(job)
}

/// A box to search a list with, which Ctrl+F goes to and Esc empties. `hint` is also its accessible name.
pub(crate) fn search_box(ui: &mut Ui, text: &mut String, hint: &str) -> Response {
    let magnifier = Type::Body.text(super::icon::SEARCH).color(Palette::of(ui).faint);
    let response = ui.add(field::line(text).prefix(magnifier).hint_text(hint.to_owned())).accessible_name(hint);
    if dialog::has_keyboard(ui) && ui.input_mut(|input| input.consume_key(egui::Modifiers::COMMAND, egui::Key::F)) {
        response.request_focus();
    }
    if response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Escape)) && !text.is_empty() {
        keep_escape(ui);
        text.clear();
    }
    response
}

/// Small text that is cut off after two lines.
pub(crate) fn two_lines(ui: &Ui, text: String, colour: Color32) -> egui::Label {
    let mut job = LayoutJob::simple(text, Type::Caption.font(), colour, ui.available_width());
    job.wrap.max_rows = 2;
    egui::Label::new(ui.painter().layout_job(job))
}

/// Begins a tooltip that lists facts.
pub(crate) fn tooltip_heading(ui: &mut Ui, title: &str) {
    ui.set_width(250.0);
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.label(Type::Strong.text(title));
}

/// Ends a tooltip with the first few broken rules.
pub(crate) fn tooltip_violations(ui: &mut Ui, violations: impl Iterator<Item = String>) {
    for words in violations.take(4) {
        ui.colored_label(Palette::of(ui).bad, with_icon(Tone::Bad.icon(), &words));
    }
}

/// The name of a board, a table or a field, as a heading: `window2_start` is "Window 2 start".
pub(crate) fn in_words(name: &str) -> String {
    let spaced = name.chars().flat_map(|letter| letter.is_ascii_digit().then_some('_').into_iter().chain([letter]));
    let mut letters = spaced.map(|letter| if letter == '_' { ' ' } else { letter });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
