//! What the window says about itself.

use egui::{Align2, Grid, Id, LayerId, Order, ScrollArea, StrokeKind, Ui};

use crate::app::{
    command::{Command, TabCommand},
    icon,
    theme::{Palette, Type},
    widgets,
};

/// Returns whether it was closed.
pub(super) fn shortcuts_ui(ui: &Ui) -> bool {
    let of = |command: Command| command.shortcut(ui.ctx());
    let ctrl = if cfg!(target_os = "macos") { "Cmd" } else { "Ctrl" };
    let project = [
        (of(Command::Open), "Open a project or tables"),
        (of(Command::OpenFolder), "Open a folder"),
        (format!("{ctrl}+V"), "Merge copied rows"),
        (of(Command::Reload), "Reload the tables"),
        (of(TabCommand::Save.into()), "Save"),
        (of(TabCommand::Print.into()), "Print run sheets"),
        (of(TabCommand::Export(0).into()), "Export the plan"),
        (of(TabCommand::Optimise.into()), "Optimise, or stop"),
        (of(TabCommand::Undo.into()), "Undo"),
        (of(TabCommand::Redo.into()), "Redo"),
        (format!("{ctrl}+1, 2, 3"), "Go to a board"),
    ];
    let around = [
        ("F10".into(), "Go to the menus"),
        (of(TabCommand::NextPanel.into()), "Go to the next panel"),
        ("Tab, arrows".into(), "Move within a panel"),
        (format!("{ctrl}+F"), "Search the list"),
        (format!("{ctrl}+wheel"), "Zoom the timeline"),
        (of(TabCommand::NextTable.into()), "Go to the next table"),
        (of(Command::LargeMap), "Enlarge the map, or go back"),
    ];
    let selection = [
        ("Enter, click".into(), "Select"),
        (format!("{ctrl}+click"), "Add to the selection"),
        ("Shift+drag".into(), "Select with a box"),
        (format!("{ctrl}+A"), "Select all"),
        ("Shift+F10".into(), "Open its menu"),
        ("M".into(), "Move to…"),
        ("P".into(), "Pin, or unpin"),
        ("Delete".into(), "Unassign"),
        ("N".into(), "Add a new one"),
        ("U".into(), "Urgent job, on Routes"),
    ];
    let dragging = [("Alt".into(), "Force a drop that breaks a rule"), ("Esc".into(), "Cancel the drag")];
    let table = [
        ("Type, Enter, F2".into(), "Edit the selected rows' cell"),
        (format!("{ctrl}+D"), "Fill down"),
        (format!("{ctrl}+C, X, V"), "Copy, cut and paste cells"),
        ("Delete".into(), "Empty cells, or delete rows"),
    ];
    closable(ui, "Keyboard and mouse", 660.0, |ui| {
        ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 170.0).show(ui, |ui| {
            ui.columns_const(|[left, right]| {
                keys_ui(left, "The project", &project);
                keys_ui(left, "Getting around", &around);
                keys_ui(right, "The selection", &selection);
                keys_ui(right, "While dragging", &dragging);
                keys_ui(right, "In a table", &table);
            });
        });
    })
}

fn keys_ui(ui: &mut Ui, title: &str, keys: &[(String, &str)]) {
    widgets::section(ui, title);
    Grid::new(title).min_col_width(104.0).min_row_height(18.0).spacing([6.0, 3.0]).show(ui, |ui| {
        for (key, meaning) in keys {
            ui.label(Type::Strong.text(key));
            ui.label(*meaning);
            ui.end_row();
        }
    });
}

/// Returns whether it was closed.
pub(super) fn about_ui(ui: &Ui) -> bool {
    closable(ui, concat!("Fieldboard ", env!("CARGO_PKG_VERSION")), 400.0, |ui| {
        ui.label(concat!(env!("CARGO_PKG_DESCRIPTION"), "."));
        widgets::caption(
            ui,
            "Free software under the MIT licence. Set in Inter (SIL Open Font License), with icons from Lucide (ISC \
             licence). The people, customers and town of the examples are made up.",
        );
    })
}

fn closable(ui: &Ui, title: &str, width: f32, contents: impl FnOnce(&mut Ui)) -> bool {
    let mut is_closed = false;
    let is_dismissed = widgets::dialog(ui, title, width, |ui| {
        contents(ui);
        widgets::dialog_buttons(ui, |ui| is_closed = widgets::default_button(ui, "", "Close"));
    });
    is_closed || is_dismissed
}

/// Shown while files are dragged over the window.
pub(super) fn drop_here_ui(ui: &Ui) {
    let (palette, rect) = (Palette::of(ui), ui.ctx().content_rect().shrink(12.0));
    let painter = ui.ctx().layer_painter(LayerId::new(Order::Foreground, Id::unique("drop here")));
    let fill = palette.tint(palette.accent, 0.1).gamma_multiply(0.92);
    painter.rect(rect, 12, fill, (2.0, palette.accent), StrokeKind::Inside);
    let words = widgets::with_icon(icon::OPEN, "Drop to open or to merge");
    painter.text(rect.center(), Align2::CENTER_CENTER, words, Type::Title.font(), palette.accent);
}
