//! The lines of a form: a label on the left, and a value that is committed by Enter or by leaving it.

use std::fmt::Display;

use egui::{Align, Checkbox, ComboBox, Key, Label, Layout, TextEdit, Ui, vec2};

use crate::{
    app::theme::{Palette, Type},
    files::{Cell, Expected},
};

/// Under this, egui's memory has the last pass in which a field showed an error.
const REFUSAL: &str = "refused field";

/// What has been typed and not yet committed.
#[derive(Clone, Default)]
struct Draft {
    text: String,
    /// The value that it is to replace.
    shown: String,
    error: Option<String>,
    /// A draft that misses a pass belongs to a form that has gone.
    pass: u64,
}

/// `label`, then whatever `value` adds beside it.
pub(crate) fn row<R>(ui: &mut Ui, label: &str, value: impl FnOnce(&mut Ui) -> R) -> R {
    let (width, weak) = ((ui.available_width() * 0.38).clamp(64.0, 140.0), Palette::of(ui).weak);
    let line = ui.horizontal(|ui| {
        ui.allocate_ui_with_layout(vec2(width, 20.0), Layout::left_to_right(Align::Center), |ui| {
            ui.set_width(width);
            ui.add(Label::new(Type::Body.text(label).color(weak)).truncate());
        });
        value(ui)
    });
    line.inner
}

/// A value that cannot be changed here.
pub(crate) fn fact(ui: &mut Ui, label: &str, text: impl Display) {
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 18.0;
        row(ui, label, |ui| ui.add(Label::new(text.to_string()).wrap()));
    });
}

pub(crate) fn text(ui: &mut Ui, label: &str, shown: &str) -> Option<String> {
    checked(ui, label, shown, |text| Ok(text.to_owned()))
}

/// A value that is read as a table's cell would be.
pub(crate) fn parsed<T>(
    ui: &mut Ui,
    label: &str,
    shown: &str,
    parse: impl FnOnce(Cell<'_>) -> Result<T, Expected>,
) -> Option<T> {
    hinted(ui, label, shown, "", parse)
}

/// [`parsed`], with a `hint` in the box while it is empty.
pub(crate) fn hinted<T>(
    ui: &mut Ui,
    label: &str,
    shown: &str,
    hint: &str,
    parse: impl FnOnce(Cell<'_>) -> Result<T, Expected>,
) -> Option<T> {
    let read = |text: &str| parse(Cell::plain(text)).map_err(|expected| format!("Expected {}", expected.what));
    drafted(ui, label, shown, hint, read)
}

/// A name that is not empty and is not `taken` by another row. `expected` says so when it is.
pub(crate) fn unique<'a>(
    ui: &mut Ui,
    label: &str,
    shown: &str,
    mut taken: impl Iterator<Item = &'a String>,
    expected: &'static str,
) -> Option<String> {
    parsed(ui, label, shown, |cell| {
        let is_free = !cell.text.is_empty() && (cell.text == shown || taken.all(|other| other != cell.text));
        if is_free { Ok(cell.text.to_owned()) } else { Err(expected.into()) }
    })
}

/// A row's id, which none of `all` the others may have.
pub(crate) fn id<'a>(ui: &mut Ui, shown: &str, all: impl Iterator<Item = &'a String>) -> Option<String> {
    unique(ui, "Id", shown, all, "an id that no other row has")
}

/// A count from 1 to `most`. Returns `current` until another is entered.
pub(crate) fn count(ui: &mut Ui, label: &str, current: usize, most: usize) -> usize {
    parsed(ui, label, &current.to_string(), |cell| cell.count_in(1..=most as u32))
        .map_or(current, |count| count as usize)
}

/// Reads a value that may be left out.
pub(crate) fn unless_empty<'a, T>(
    cell: Cell<'a>,
    read: impl FnOnce(Cell<'a>) -> Result<T, Expected>,
) -> Result<Option<T>, Expected> {
    (!cell.text.is_empty()).then(|| read(cell)).transpose()
}

/// Gives the keyboard to the field with this label in `ui`.
pub(crate) fn focus(ui: &Ui, label: &str) {
    ui.memory_mut(|memory| memory.request_focus(id_of(ui, label)));
}

fn id_of(ui: &Ui, label: &str) -> egui::Id {
    ui.scope_id().with(("field", label))
}

/// Text that `read` refuses stays in the field with the reason under it, until it is mended or Esc is pressed.
pub(crate) fn checked<T>(
    ui: &mut Ui,
    label: &str,
    shown: &str,
    read: impl FnOnce(&str) -> Result<T, String>,
) -> Option<T> {
    drafted(ui, label, shown, "", read)
}

fn drafted<T>(
    ui: &mut Ui,
    label: &str,
    shown: &str,
    hint: &str,
    read: impl FnOnce(&str) -> Result<T, String>,
) -> Option<T> {
    let (id, pass) = (id_of(ui, label), ui.ctx().cumulative_pass_nr());
    let kept = ui.data_mut(|data| data.remove_temp::<Draft>(id));
    let mut draft = kept.filter(|draft| draft.pass + 1 >= pass && draft.shown == shown).unwrap_or_else(|| Draft {
        text: shown.to_owned(),
        shown: shown.to_owned(),
        ..Draft::default()
    });
    let response =
        row(ui, label, |ui| ui.add(line(&mut draft.text).id(id).hint_text(hint.to_owned()))).accessible_name(label);
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    if response.gained_focus() && !response.is_pointer_button_down_on() && !response.clicked() {
        select_all(ui, id, &draft.text);
    }
    if response.changed() {
        draft.error = None;
    }
    let (is_as_shown, escapes) = (draft.text.trim() == shown.trim(), ui.input(|input| input.key_pressed(Key::Escape)));
    if escapes && !is_as_shown {
        super::keep_escape(ui);
    }
    if is_as_shown && !has_focus || escapes {
        return None;
    }
    if !has_focus && draft.error.is_none() {
        match read(draft.text.trim()) {
            Ok(value) => return Some(value),
            Err(error) => draft.error = Some(error),
        }
    }
    if let Some(error) = &draft.error {
        ui.data_mut(|data| data.insert_temp(egui::Id::unique(REFUSAL), pass));
        let bad = Palette::of(ui).bad;
        ui.painter().rect_stroke(response.rect, crate::app::theme::RADIUS, (1.0, bad), egui::StrokeKind::Inside);
        ui.add(Label::new(Type::Caption.text(error).color(bad)).wrap());
    }
    ui.data_mut(|data| data.insert_temp(id, Draft { pass, ..draft }));
    None
}

/// Whether a field drawn so far in this frame holds text that it refused. A dialog then stays open.
pub(crate) fn has_refusal(ui: &Ui) -> bool {
    ui.data(|data| data.get_temp(egui::Id::unique(REFUSAL))) == Some(ui.ctx().cumulative_pass_nr())
}

/// A text box as wide as there is room.
pub(crate) fn line(text: &mut String) -> TextEdit<'_> {
    TextEdit::singleline(text).desired_width(f32::INFINITY).margin(vec2(6.0, 4.0))
}

pub(crate) fn choice<T: Copy + PartialEq>(ui: &mut Ui, label: &str, current: T, options: &[(T, &str)]) -> Option<T> {
    let shown = options.iter().find(|(option, _)| *option == current).map_or("", |&(_, words)| words);
    let mut chosen = current;
    row(ui, label, |ui| {
        let list = ComboBox::from_id_salt(label).width(ui.available_width()).truncate().selected_text(shown);
        let list = list.icon(|ui, rect, visuals, _| {
            ui.painter().text(
                rect.center(),
                egui::Align2::CENTER_CENTER,
                crate::app::icon::DOWN,
                Type::Body.font(),
                visuals.text_color(),
            );
        });
        let list = list.show_ui(ui, |ui| {
            for &(option, words) in options {
                if ui.selectable_value(&mut chosen, option, words).clicked() {
                    ui.close();
                }
            }
        });
        list.response.accessible_name(label);
    });
    (chosen != current).then_some(chosen)
}

pub(crate) fn toggle(ui: &mut Ui, label: &str, mut is_on: bool) -> Option<bool> {
    ui.add(Checkbox::new(&mut is_on, label)).changed().then_some(is_on)
}

/// Selects all of the `text` in the box `id`, so that typing replaces it.
pub(crate) fn select_all(ui: &Ui, id: egui::Id, text: &str) {
    use egui::text::{CCursor, CCursorRange};
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(ui.ctx(), id);
}

#[cfg(test)]
mod tests {
    use egui_kittest::{Harness, kittest::Queryable};

    use super::*;

    #[test]
    fn a_field_commits_once_on_enter_and_never_by_itself_or_on_esc() {
        let form = |ui: &mut Ui, committed: &mut Vec<String>| committed.extend(text(ui, "Name", " Ana "));
        let mut harness = Harness::new_ui_state(form, Vec::new());
        for (key, committed) in [(Key::Escape, &[][..]), (Key::Enter, &["Ana B"])] {
            harness.get_by_role(egui::Role::TextInput).focus();
            harness.run();
            harness.key_press(Key::End);
            harness.event(egui::Event::Text("B".into()));
            harness.key_press(key);
            harness.run();
            assert_eq!(harness.state(), committed);
        }
    }
}
