//! Fields for dates and weekdays, which are clicked rather than typed.

use egui::{Button, Popup, PopupCloseBehavior, Ui, vec2};
use jiff::{
    ToSpan,
    civil::{Date, Weekday},
};

use crate::{
    app::{
        icon,
        routes::words::WEEKDAYS,
        theme::{Palette, Type},
        widgets::{self, field},
    },
    routes::{Day, Weekdays, date_in_words, days_after},
};

fn toggle(ui: &Ui, text: &str, is_on: bool, colour: egui::Color32) -> Button<'static> {
    let palette = Palette::of(ui);
    let button = Button::new(Type::Caption.text(text).color(if is_on { palette.text } else { colour }));
    if is_on {
        button.fill(palette.tint(palette.accent, 0.3)).stroke((1.0, palette.tint(palette.accent, 0.7)))
    } else {
        button
    }
}

/// Seven switches, of which one always stays on.
pub(super) fn weekdays(ui: &mut Ui, label: &str, days: Weekdays) -> Option<Weekdays> {
    let mut changed = None;
    field::row(ui, label, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 0.0;
        ui.spacing_mut().interact_size.x = 0.0;
        let width = ((ui.available_width() - 12.0) / 7.0).floor().min(30.0);
        for (at, name) in WEEKDAYS.into_iter().enumerate() {
            let is_on = days.0 >> at & 1 == 1;
            let button = ui.add(
                toggle(ui, &name[..if width < 24.0 { 1 } else { 2 }], is_on, Palette::of(ui).weak)
                    .min_size(vec2(width, 22.0)),
            );
            button.widget_info(|| {
                egui::WidgetInfo::selected(egui::Role::CheckBox, true, is_on, format!("{label}: {name}"))
            });
            changed = changed.or(button.clicked().then_some(Weekdays(days.0 ^ 1 << at)));
        }
    });
    changed.filter(|days| days.0 != 0)
}

/// A date that may be left out, which `empty` then stands for.
#[expect(clippy::option_option, reason = "the date is optional, and so is a change to it")]
pub(super) fn date(ui: &mut Ui, day: &Day, label: &str, date: Option<Date>, empty: &str) -> Option<Option<Date>> {
    let mut changed = None;
    popup_row(ui, label, date.map(date_in_words).as_deref(), empty, |ui| {
        changed = month_ui(ui, day, date, |other| Some(other) == date).map(Some);
        if date.is_some() && widgets::button(ui, icon::CLOSE, "No date").clicked() {
            changed = Some(None);
        }
        if changed.is_some() {
            ui.close();
        }
    });
    changed
}

/// Any number of dates, which `shown` sums up. Returns the one that was clicked.
pub(super) fn dates(
    ui: &mut Ui,
    day: &Day,
    label: &str,
    shown: Option<&str>,
    is_on: impl Fn(Date) -> bool,
) -> Option<Date> {
    let mut clicked = None;
    popup_row(ui, label, shown, "None", |ui| clicked = month_ui(ui, day, None, is_on));
    clicked
}

fn popup_row(ui: &mut Ui, label: &str, shown: Option<&str>, empty: &str, contents: impl FnOnce(&mut Ui)) {
    let palette = Palette::of(ui);
    let colour = if shown.is_some() { palette.text } else { palette.weak };
    let text = Type::Body.text(shown.unwrap_or(empty)).color(colour);
    let button = Button::new(text).right_text(Type::Body.text(icon::CALENDAR).color(palette.weak)).truncate();
    let button =
        field::row(ui, label, |ui| ui.add(button.min_size(vec2(ui.available_width(), 24.0)))).accessible_name(label);
    Popup::from_toggle_button_response(&button)
        .gap(4.0)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .show(contents);
}

/// A month that can be turned, with the plan's own days framed. Returns the date that was clicked.
fn month_ui(ui: &mut Ui, day: &Day, near: Option<Date>, is_on: impl Fn(Date) -> bool) -> Option<Date> {
    let (palette, id, pass) = (Palette::of(ui), ui.scope_id().with("month"), ui.ctx().cumulative_pass_nr());
    let turned = ui.data(|data| data.get_temp::<(Date, u64)>(id)).filter(|&(_, last)| last + 1 >= pass);
    let opening = || near.or(day.today()).unwrap_or_else(|| jiff::ZonedDateTime::now().date());
    let (mut month, mut clicked) = (turned.map_or_else(opening, |(month, _)| month).first_of_month(), None);
    ui.set_width(7.0 * 30.0);
    widgets::header(ui, &month.strftime("%B %Y").to_string(), |ui| {
        for (icon, name, by) in [("→", "Next month", 1), ("←", "Month before", -1)] {
            if widgets::icon_button(ui, icon, name).clicked() {
                month = month.saturating_add(by.months());
            }
        }
    });
    ui.data_mut(|data| data.insert_temp(id, (month, pass)));
    let monday = days_after(month, -i32::from(month.weekday().since(Weekday::Monday)));
    egui::Grid::new("dates").spacing([2.0, 2.0]).min_col_width(28.0).show(ui, |ui| {
        ui.spacing_mut().button_padding.x = 0.0;
        for name in WEEKDAYS {
            ui.add_sized([28.0, 16.0], egui::Label::new(Type::Caption.text(&name[..2]).color(palette.weak)));
        }
        for (at, date) in (0..42).map(|at| (at, days_after(monday, at))) {
            if at % 7 == 0 {
                ui.end_row();
            }
            let colour = if date.month() == month.month() { palette.text } else { palette.faint };
            let button = toggle(ui, &date.day().to_string(), is_on(date), colour)
                .frame_when_inactive(is_on(date) || day.day_number(date).is_some());
            let button = ui.add_sized([28.0, 24.0], button).accessible_name(date.strftime("%-d %B %Y").to_string());
            clicked = clicked.or(button.clicked().then_some(date));
        }
    });
    clicked
}
