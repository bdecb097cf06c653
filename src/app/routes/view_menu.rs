//! The menu that chooses the board's rows and the look of its bars.

use egui::{ScrollArea, Ui};

use super::{
    bars::{BarChoices, Colouring, Wording},
    dispatch::submenu,
    rows::{Field, Order, RowChoices, headings, natural_key},
};
use crate::{
    app::{
        icon,
        theme::{Palette, Type},
        widgets,
    },
    routes::Day,
};

/// A name in the menu is cut after this many letters.
const LONGEST: usize = 40;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct ViewChoices {
    pub rows: RowChoices,
    pub bars: BarChoices,
    pub is_compact: bool,
}

impl ViewChoices {
    /// A button at the right end of `corner`.
    pub fn button_ui(&mut self, ui: &mut Ui, corner: egui::Rect, day: &Day) {
        let layout = egui::Layout::right_to_left(egui::Align::Center);
        let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(corner.shrink2(egui::vec2(3.0, 2.0))).layout(layout));
        ui.spacing_mut().interact_size.y = 20.0;
        ui.spacing_mut().button_padding = egui::vec2(5.0, 2.0);
        let colour = if *self == Self::default() { Palette::of(&ui).weak } else { Palette::of(&ui).accent };
        let button = egui::Button::new(Type::Caption.text(format!("View {}", icon::DOWN)).color(colour));
        let button = ui.add(button.frame_when_inactive(false)).accessible_name("Rows and bars");
        widgets::menu(&button, |ui| self.menu_ui(ui, day));
    }

    fn menu_ui(&mut self, ui: &mut Ui, day: &Day) {
        let (fields, own) = (Field::all(day), headings(day.tasks.iter().map(|task| task.extra.as_slice())));
        submenu(ui, true, icon::FILTER, "Show only", |ui| {
            if widgets::menu_tick(ui, "Everyone", self.rows.filter.is_empty()) {
                self.rows.filter.clear();
            }
            for field in &fields {
                submenu(ui, true, icon::FILTER, field.name(), |ui| self.filter_ui(ui, day, field));
            }
        });
        let orders = [(Order::Table, "As in the table"), (Order::Name, "Name"), (Order::LeastBusy, "Least busy first")];
        let orders = orders.into_iter().chain(fields.iter().map(|field| (Order::By(field.clone()), field.name())));
        choice_ui(ui, (icon::BARS, "Sort by"), &mut self.rows.order, orders);
        let groups =
            [(None, "Nothing")].into_iter().chain(fields.iter().map(|field| (Some(field.clone()), field.name())));
        choice_ui(ui, (icon::LAYERS, "Group by"), &mut self.rows.group, groups);
        self.is_compact ^= widgets::menu_tick(ui, "Compact rows", self.is_compact);
        ui.separator();
        let wordings = [
            (Wording::Id, "Id"),
            (Wording::Name, "Name"),
            (Wording::Time, "Start time"),
            (Wording::Address, "Address"),
        ];
        let wordings = wordings.into_iter().chain(own.iter().map(|name| (Wording::Own(name.clone()), name.as_str())));
        choice_ui(ui, (icon::EDIT, "Bars say"), &mut self.bars.wording, wordings);
        let colourings = [
            (Colouring::Technician, "Technician"),
            (Colouring::Priority, "Priority"),
            (Colouring::Status, "Status"),
            (Colouring::Skill, "Skill needed"),
        ];
        let colourings =
            colourings.into_iter().chain(own.iter().map(|name| (Colouring::Own(name.clone()), name.as_str())));
        choice_ui(ui, (icon::SPARKLES, "Colour by"), &mut self.bars.colouring, colourings);
        if *self != Self::default() {
            ui.separator();
            if widgets::menu_item(ui, icon::REFRESH, "Reset the view", "").clicked() {
                *self = Self::default();
            }
        }
    }

    fn filter_ui(&mut self, ui: &mut Ui, day: &Day, field: &Field) {
        let mut values: Vec<_> = day.technicians.iter().flat_map(|technician| field.values(day, technician)).collect();
        values.sort_by_cached_key(|value| (natural_key(value), value.clone()));
        values.dedup();
        scrolled(ui, |ui| {
            for value in values {
                let (name, wanted) = (shortened(&value), (field.clone(), value));
                let position = self.rows.filter.iter().position(|other| *other == wanted);
                match (widgets::menu_tick(ui, &name, position.is_some()), position) {
                    (true, Some(position)) => _ = self.rows.filter.remove(position),
                    (true, None) => self.rows.filter.push(wanted),
                    (false, _) => {}
                }
            }
        });
    }
}

fn shortened(name: &str) -> String {
    name.char_indices().nth(LONGEST).map_or_else(|| name.to_owned(), |(at, _)| format!("{}…", &name[..at]))
}

fn scrolled(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().max_height(400.0).min_scrolled_height(400.0).show(ui, contents);
}

fn choice_ui<'a, T: PartialEq>(
    ui: &mut Ui,
    (icon, title): (&str, &str),
    chosen: &mut T,
    all: impl Iterator<Item = (T, &'a str)>,
) {
    submenu(ui, true, icon, title, |ui| {
        scrolled(ui, |ui| {
            for (choice, name) in all {
                if widgets::menu_tick(ui, &shortened(name), choice == *chosen) {
                    *chosen = choice;
                }
            }
        });
    });
}
