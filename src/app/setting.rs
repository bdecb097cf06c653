//! Fields for a board's settings, which take what a settings table takes.

use egui::Ui;

use super::{view::Scene, widgets::field::parsed};
use crate::files::{BoardFiles, Cell};

/// One of the board's settings, by its name in files. Emptied, it goes back to its default.
pub(crate) fn ui<B: BoardFiles>(ui: &mut Ui, scene: &Scene<'_, B>, name: &str, label: &str) {
    field_ui(ui, scene, name, label, None);
}

/// A setting that has no default. Emptying it calls `clear`.
pub(crate) fn optional_ui<B: BoardFiles>(
    ui: &mut Ui,
    scene: &Scene<'_, B>,
    name: &str,
    label: &str,
    clear: fn(&mut B::Data),
) {
    field_ui(ui, scene, name, label, Some(clear));
}

fn field_ui<B: BoardFiles>(
    ui: &mut Ui,
    scene: &Scene<'_, B>,
    name: &str,
    label: &str,
    clear: Option<fn(&mut B::Data)>,
) {
    let Some(setting) = B::SETTINGS.iter().find(|setting| setting.name == name) else { return };
    let set = setting.set;
    let default = (setting.get)(&B::Data::default()).to_string();
    let change = move |data: &mut B::Data, text: &str| match clear {
        Some(clear) if text.is_empty() => {
            clear(data);
            Ok(())
        }
        _ => set(data, Cell::plain(if text.is_empty() { &default } else { text })),
    };
    let typed = parsed(ui, label, &(setting.get)(&scene.data).to_string(), |cell| {
        change(&mut B::Data::clone(&scene.data), cell.text).map(|()| cell.text.to_owned())
    });
    if let Some(text) = typed {
        scene.edit(format!("Change {}", label.to_lowercase()), move |data, _| _ = change(data, &text));
    }
}
