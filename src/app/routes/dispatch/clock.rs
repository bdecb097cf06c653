//! The Now control.

use egui::{Popup, PopupCloseBehavior, Ui};
use jiff::civil::Date;

use super::execute;
use crate::{
    app::{
        icon,
        routes::{Interaction, Scene},
        widgets::{self, field},
    },
    routes::{Day, Problem, dispatch::Command},
    time::{Clock, Seconds},
};

const STEP: Seconds = Seconds::from_minutes(15);

fn wall_clock() -> (Date, Clock) {
    let wall = jiff::ZonedDateTime::now();
    (wall.date(), Clock::at(wall.hour().into(), wall.minute().into()))
}

/// The time by the computer's clock, if the day is today or a shift of it is still at work.
pub(super) fn time_today(problem: &Problem) -> Option<Clock> {
    let (today, wall) = wall_clock();
    let days = (today - problem.day.settings.date?).get_days();
    let time =
        wall + Seconds(Seconds::DAY.0.checked_mul(days).filter(|&since| (0..Seconds::LIMIT.0).contains(&since))?);
    (days == 0 || problem.shifts.iter().any(|shift| time <= shift.deadline)).then_some(time)
}

/// Added from the right.
pub(in crate::app::routes) fn tools_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let now = scene.data.settings.now;
    if let Some(now) = now
        && widgets::icon_button(ui, icon::RIGHT, "Move the clock on 15 min").clicked()
    {
        execute(scene, interaction, Command::SetNow(Some((now + STEP).min(Clock::LIMIT))));
    }
    let text = now.map_or("Set now".to_owned(), |now| format!("Now {}", now.rounded()));
    let button = widgets::button(ui, icon::CLOCK, &text);
    interaction.dispatch.is_clock_opening |= button.clicked();
    Popup::from_toggle_button_response(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        ui.set_width(250.0);
        // The pass that measures a new popup takes no focus, so it is asked for until it has been given.
        if std::mem::replace(&mut interaction.dispatch.is_clock_opening, ui.is_sizing_pass()) {
            field::focus(ui, "Time");
        }
        if let Some(now) = clock_ui(ui, &scene.data) {
            execute(scene, interaction, Command::SetNow(now));
            ui.close();
        }
    });
}

#[expect(clippy::option_option, reason = "the setting is optional, and so is a change to it")]
fn clock_ui(ui: &mut Ui, day: &Day) -> Option<Option<Clock>> {
    let now = day.settings.now;
    widgets::caption(ui, "What has started by this time stays as it is, and nothing new starts before it.");
    let shown = now.map(|now| now.to_string()).unwrap_or_default();
    let mut change = field::hinted(ui, "Time", &shown, "Such as 12:00", |cell| {
        field::unless_empty(cell, |cell| Ok(day.on_shift(cell.clock()?)))
    });
    ui.horizontal(|ui| {
        let (_, wall) = wall_clock();
        if widgets::button(ui, "", &format!("Use the clock, {wall}")).clicked() {
            change = Some(Some(day.on_shift(wall)));
        }
        if now.is_some() && widgets::button(ui, "", "Clear").clicked() {
            change = Some(None);
        }
    });
    change
}
