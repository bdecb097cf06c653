//! One technician's day.

use egui::{Sides, Ui};

use super::{load_chart, news, violations_ui};
use crate::{
    app::{
        icon,
        routes::{
            Interaction, Item, Scene,
            dispatch::{self, allowance_ui, execute, partners_ui, workload_bar},
            tooltip, words,
        },
        theme::{Palette, Tone, Type},
        widgets,
    },
    routes::{
        Schedule, ShiftId, Stop,
        dispatch::{Command, Workload},
    },
    time::in_words,
    travel::km_in_words,
};

const ROW: f32 = 28.0;

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, id: ShiftId) {
    let (review, technician) = (interaction.review.clone(), scene.data.worker(id));
    let route = &review.routes[id];
    let skills: Vec<_> = technician.skills.iter().map(ToString::to_string).collect();
    let skills = if skills.is_empty() { "No skills".to_owned() } else { skills.join(", ") };
    widgets::caption(ui, format!("Shift {}\n{skills}", technician.shift));
    widgets::card(ui, |ui| {
        let mut figures = vec![widgets::counted(route.stops.len(), "task")];
        if !route.stops.is_empty() {
            figures.extend(scene.problem.km(route).map(km_in_words));
            figures.push(format!("ends {}", route.back().rounded()));
        }
        ui.add(egui::Label::new(Type::Strong.text(figures.join(" · "))).wrap());
        workload_bar(ui, Workload::of(&scene.problem, route));
        chips_ui(ui, scene, route);
    });
    violations_ui(ui, scene, &route.violations);
    allowance_ui(ui, scene, interaction, id);

    let mut is_locked = technician.locked.is_some();
    if ui.checkbox(&mut is_locked, "Lock route").changed() {
        execute(scene, interaction, Command::Lock(id, is_locked));
    }
    ui.horizontal_wrapped(|ui| {
        if ui.add_enabled_ui(!is_locked, |ui| widgets::button(ui, icon::SPARKLES, "Tidy")).inner.clicked() {
            execute(scene, interaction, Command::Tidy(id));
        }
        widgets::menu(&widgets::button(ui, icon::SWAP, "Swap day with…"), |ui| {
            partners_ui(ui, scene, interaction, id);
        });
    });
    load_chart::ui(ui, scene, interaction, route);
    news::technician_ui(ui, scene, interaction, id);
    if !route.stops.is_empty() {
        widgets::section(ui, "Stops");
        ui.spacing_mut().item_spacing.y = 3.0;
        route.stops.iter().for_each(|stop| stop_ui(ui, scene, interaction, id, stop));
    }
}

/// The route's cost, overtime, lateness and missed wishes, where it has any.
fn chips_ui(ui: &mut Ui, scene: &Scene<'_>, route: &Schedule) {
    let (totals, cost) = (&route.totals, scene.problem.route_cost(route).total());
    let chips = [
        (cost > 0.0).then(|| (Tone::Plain, format!("Costs {}", words::money(cost)))),
        (totals.overtime > 0).then(|| (Tone::Warning, format!("{} overtime", in_words(totals.overtime)))),
        (totals.late > 0).then(|| (Tone::Warning, format!("{} late", in_words(totals.late)))),
        (totals.not_preferred > 0).then(|| (Tone::Warning, format!("{} not preferred", totals.not_preferred))),
    ];
    if chips.iter().any(Option::is_some) {
        ui.spacing_mut().interact_size.y = 19.0;
        ui.horizontal_wrapped(|ui| {
            chips.iter().flatten().for_each(|(tone, words)| _ = widgets::chip(ui, *tone, words));
        });
    }
}

fn stop_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, shift: ShiftId, stop: &Stop) {
    let (title, start) = (tooltip::title(&scene.data.tasks[stop.task]), stop.start.rounded());
    let (weak, highlight) = (Palette::of(ui).weak, interaction.selection.highlight(Item::Task(stop.task)));
    let response = widgets::item(ui, &format!("Stop at {start}: {title}"), ROW, highlight, |ui| {
        let time = |ui: &mut Ui| {
            ui.label(Type::Caption.text(start.to_string()).color(weak));
            let is_preferred = scene.problem.is_preferred(stop.task, shift);
            for (icon, name, applies) in
                [(icon::CLOCK, "Late", stop.late.0 > 0), (icon::PERSON, "Not preferred", !is_preferred)]
            {
                if applies {
                    ui.label(Type::Caption.text(icon).color(Palette::of(ui).warning)).accessible_name(name);
                }
            }
        };
        Sides::new().height(16.0).shrink_left().truncate().show(ui, |ui| ui.label(title), time);
    });
    dispatch::follow_task(ui, scene, interaction, stop.task, &response);
}
