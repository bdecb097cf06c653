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
    routes::{Day, Problem, date_in_words, days_after, dispatch::Command},
    time::{Clock, Seconds},
};

const STEP: Seconds = Seconds::from_minutes(15);

fn wall_clock() -> (Date, Clock) {
    let wall = jiff::ZonedDateTime::now();
    (wall.date(), Clock::at(wall.hour().into(), wall.minute().into()))
}

/// A time on one of the plan's days, which is the only one if the plan has no date.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Moment {
    pub day: usize,
    pub time: Clock,
}

impl Moment {
    /// The plan's `now`.
    pub fn now(day: &Day) -> Option<Self> {
        Some(Self { day: day.today().and_then(|today| day.day_number(today)).unwrap_or(0), time: day.settings.now? })
    }

    /// By the computer's clock, if the plan covers today or a shift of it is still at work.
    pub fn today(problem: &Problem) -> Option<Self> {
        let (today, time) = wall_clock();
        let last_night = || {
            let (day, time) = (problem.day.day_number(days_after(today, -1))?, time + Seconds::DAY);
            problem.day.shifts_on(day).any(|shift| time <= problem.shifts[shift].deadline).then_some(Self { day, time })
        };
        problem.day.day_number(today).map(|day| Self { day, time }).or_else(last_night)
    }

    /// This moment on the clock of another day, if that day has begun.
    pub fn on(self, day: usize) -> Option<Clock> {
        let behind = self.day.checked_sub(day)?;
        Some((self.time + Seconds(Seconds::DAY.0 * behind as i32)).min(Clock::LIMIT))
    }

    pub fn setting(self, day: &Day) -> Command {
        let time = self.time.min(Clock::LIMIT);
        day.date(self.day)
            .filter(|_| day.has_several_days())
            .map_or(Command::SetNow(Some(time)), |date| Command::SetNowOn(date, time))
    }
}

/// Added from the right.
pub(in crate::app::routes) fn tools_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let now = scene.data.settings.now;
    if let Some(now) = now
        && widgets::icon_button(ui, icon::RIGHT, "Move the clock on 15 min").clicked()
    {
        execute(scene, interaction, Command::SetNow(Some((now + STEP).min(Clock::LIMIT))));
    }
    let weekday =
        scene.data.today().filter(|_| scene.data.has_several_days()).map(|today| today.strftime("%a ").to_string());
    let text = now.map_or("Set now".to_owned(), |now| format!("Now {}{}", weekday.unwrap_or_default(), now.rounded()));
    let button = widgets::button(ui, icon::CLOCK, &text);
    interaction.dispatch.is_clock_opening |= button.clicked();
    Popup::from_toggle_button_response(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        ui.set_width(250.0);
        // The pass that measures a new popup takes no focus, so it is asked for until it has been given.
        if std::mem::replace(&mut interaction.dispatch.is_clock_opening, ui.is_sizing_pass()) {
            field::focus(ui, "Time");
        }
        if let Some(command) = clock_ui(ui, scene, interaction.days.shown) {
            execute(scene, interaction, command);
            ui.close();
        }
    });
}

/// A time that is typed is on the day on screen.
fn clock_ui(ui: &mut Ui, scene: &Scene<'_>, shown: usize) -> Option<Command> {
    let day = &*scene.data;
    let now = Moment::now(day);
    widgets::caption(ui, "What has started by this time stays as it is, and nothing new starts before it.");
    if let Some(date) = day.date(shown).filter(|_| day.has_several_days()) {
        field::fact(ui, "Day on screen", date_in_words(date));
    }
    let at = |time: Clock| Moment { day: shown, time: day.on_shift(time) };
    let text = now.filter(|now| now.day == shown).map(|now| now.time.to_string()).unwrap_or_default();
    let mut change = field::hinted(ui, "Time", &text, "Such as 12:00", |cell| {
        field::unless_empty(cell, |cell| Ok(at(cell.clock()?)))
    });
    ui.horizontal(|ui| {
        let (_, wall) = wall_clock();
        if widgets::button(ui, "", &format!("Use the clock, {wall}")).clicked() {
            change = Some(Moment::today(&scene.problem).filter(|_| day.has_several_days()).or(Some(at(wall))));
        }
        if now.is_some() && widgets::button(ui, "", "Clear").clicked() {
            change = Some(None);
        }
    });
    change.map(|now| now.map_or(Command::SetNow(None), |now| now.setting(day)))
}
