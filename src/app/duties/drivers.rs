//! The side panels of the roster: the list of drivers, one driver's fields, and the rules.

use std::{path::Path, sync::Arc};

use egui::{Label, Ui};

use super::{
    Interaction, Item, Scene,
    follow::follow,
    forms::{Section, settings_ui},
    list::{self, CARD_HEIGHT},
    roster,
};
use crate::{
    app::{
        icon,
        theme::{Palette, Tone, Type},
        widgets::{self, counted, field},
    },
    duties::{Driver, DriverId, Duties, DutyId, Plan, Problem, Review, Timetable},
    files::{Cell, Report, Source},
    plural::counted_as,
};

const RULES: Section = (
    "Each driver",
    "One duty a day at most. Hours are shared in proportion to each driver's weekly limit. A number is minutes; 40h works too.",
    &[("min_rest_minutes", "Least rest"), ("min_days_off", "Days off"), ("max_weekly_minutes", "Weekly limit")],
);
const WEEK: Section = ("Week", "Up to seven days.", &[("date", "First day"), ("last_date", "Last day")]);

pub(super) fn rules_ui(ui: &mut Ui, scene: &Scene<'_>) {
    for section in [RULES, WEEK] {
        widgets::section(ui, section.0);
        settings_ui(ui, scene, section);
    }
}

/// Gives the duties, as they are, to the drivers.
fn fill(timetable: &Timetable, plan: &mut Plan) {
    if timetable.validate().is_ok() {
        *plan = Problem::new(Arc::new(timetable.clone())).with_drivers(std::mem::take(plan), 1, &|| false);
    }
}

pub(super) fn list_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let (review, count) = (interaction.review.clone(), scene.data.drivers.len());
    widgets::header(ui, &format!("Drivers ({count})"), |ui| {
        if widgets::icon_button(ui, icon::ADD, "New driver").clicked() {
            interaction.selection.select_once_added(Item::Driver(DriverId::new(count)));
            scene.edit("Add a driver", |timetable, _| timetable.add_drivers(1));
        }
    });
    if let Some(names) = field::hinted(ui, "Add", "", "Ana; Ben", |cell| Ok(cell.text.to_owned())) {
        let names = names.split([';', '\n']).map(str::trim).filter(|name| !name.is_empty());
        let drivers: Vec<_> = names.map(Driver::named).collect();
        scene.edit(format!("Add {}", counted(drivers.len(), "driver")), |timetable, _| {
            timetable.drivers.extend(drivers);
        });
    }
    let undriven = if count == 0 { review.schedules.len() } else { review.undriven.len() };
    if undriven > 0 {
        widgets::notice(ui, Tone::Warning, &format!("{} no driver", counted_as(undriven, "duty has", "duties have")));
        let lacking = scene.problem.fewest_drivers(&review).saturating_sub(count).max(1);
        let words = format!("Add {}", counted(lacking, "driver"));
        if widgets::button(ui, icon::PEOPLE, &words).clicked() {
            scene.edit(words, move |timetable, plan| {
                timetable.add_drivers(lacking);
                fill(timetable, plan);
            });
        }
    }
    if count > 0 && !review.schedules.is_empty() && widgets::button(ui, icon::SPARKLES, "Fill the roster").clicked() {
        scene.edit("Fill the roster", |timetable, plan| fill(timetable, plan));
    }
    let reveal =
        interaction.selection.revealed().and_then(|it| if let Item::Driver(it) = it { Some(it.index()) } else { None });
    widgets::list(ui, count, CARD_HEIGHT, reveal, |ui, at| card_ui(ui, scene, interaction, DriverId::new(at)));
}

pub(super) fn card_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, driver: DriverId) {
    let (name, line, palette) = (&scene.data.drivers[driver].name, &interaction.review.roster[driver], Palette::of(ui));
    let duties = counted_as(line.duties.len(), "duty", "duties");
    let detail = format!("{duties} · {} of {}", line.hours, scene.data.max_weekly(driver));
    let colour = if line.violations.is_empty() { palette.weak } else { palette.tone(Tone::Bad) };
    let highlight = interaction.selection.highlight(Item::Driver(driver));
    let response = widgets::item(ui, &format!("{name}: {detail}"), CARD_HEIGHT, highlight, |ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        ui.horizontal(|ui| {
            widgets::swatch(ui, palette.row(driver.index()));
            ui.add(Label::new(Type::Strong.text(name)).truncate());
        });
        ui.add(Label::new(Type::Caption.text(&detail).color(colour)).truncate());
    });
    follow(ui, scene, interaction, Item::Driver(driver), &response);
}

pub(super) fn form_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, id: DriverId) {
    let (driver, names) = (&scene.data.drivers[id], scene.data.drivers.iter().map(|other| &other.name));
    let mut new = driver.clone();
    new.name = field::unique(ui, "Name", &driver.name, names, "a name that no other driver has").unwrap_or(new.name);
    let days = field::hinted(ui, "Days off", &driver.days_off_in_words(), "Sat;Sun", |cell| {
        field::unless_empty(cell, Cell::weekdays).map(Option::unwrap_or_default)
    });
    new.days_off = days.unwrap_or(new.days_off);
    let (shown, usual) = (driver.max_weekly.map(|most| most.to_string()), scene.data.settings.max_weekly.to_string());
    let limit = field::hinted(ui, "Weekly limit", &shown.unwrap_or_default(), &usual, |cell| {
        field::unless_empty(cell, Duties::weekly_limit)
    });
    new.max_weekly = limit.unwrap_or(new.max_weekly);
    for (heading, cell) in &driver.extra {
        field::fact(ui, heading, cell);
    }
    if new != *driver {
        scene.edit(format!("Change {}", driver.name), move |timetable, plan| timetable.change_driver(plan, id, new));
    }
    if widgets::button(ui, icon::DELETE, "Delete driver").clicked() {
        scene.edit(format!("Delete {}", driver.name), move |timetable, plan| timetable.remove_driver(plan, id));
    }
    widgets::section(ui, "Duties");
    for &duty in &interaction.review.clone().roster[id].duties {
        list::card_ui(ui, scene, interaction, Item::Duty(duty));
    }
}

/// Gives a duty to a driver without a drag, under the same checks.
pub(super) fn choice_ui(ui: &mut Ui, scene: &Scene<'_>, review: &Review, duty: DutyId) {
    if scene.data.drivers.is_empty() {
        return;
    }
    let drivers = scene.data.driver_ids().map(|driver| (Some(driver), scene.data.drivers[driver].name.as_str()));
    let options: Vec<_> = [(None, "No driver")].into_iter().chain(drivers).collect();
    let chosen = field::choice(ui, "Driver", review.schedules[duty].driver, &options);
    if let Some(assignment) = chosen.and_then(|to| scene.problem.assignment(review, duty, to)) {
        roster::propose(scene, &assignment).apply_or_offer(scene, false);
    }
}

/// Replaces the drivers with those of a file that is named for them, and returns whether it was one.
pub(super) fn take_file(scene: &Scene<'_>, path: &Path) -> bool {
    if !path.is_file() || !path.file_name().is_some_and(|name| Duties::names_drivers(&name.to_string_lossy())) {
        return false;
    }
    let mut report = Report::default();
    let Some(drivers) = Source::open(path).ok().and_then(|source| Duties::read_drivers(&source, &mut report)) else {
        return false;
    };
    if report.has_errors() {
        scene.say(Tone::Bad, report.to_string());
    } else {
        scene.edit(format!("Read {}", counted(drivers.len(), "driver")), |timetable, plan| {
            timetable.drivers = drivers;
            fill(timetable, plan);
        });
    }
    true
}
