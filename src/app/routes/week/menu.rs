//! What is done to one of the plan's days as a whole.

use std::ops::Range;

use egui::Ui;

use crate::{
    app::{
        icon,
        routes::{Interaction, Scene, dispatch::execute},
        widgets,
        workspace::Search,
    },
    routes::{
        Routes, date_in_words,
        dispatch::Command,
        search::{AUTO, FIRST_DAY, LAST_DAY},
    },
    solve::{Board, Choice},
};

#[derive(Clone, Copy)]
enum Action {
    OptimiseDay,
    OptimiseOnwards,
    Lock,
    Close,
}

impl Action {
    const ALL: [Self; 4] = [Self::OptimiseDay, Self::OptimiseOnwards, Self::Lock, Self::Close];

    /// Its icon and its words, and whether it can be done to the day `at`.
    fn entry(self, scene: &Scene<'_>, interaction: &Interaction, at: usize) -> (&'static str, String, bool) {
        let (name, load) = (scene.data.day_in_words(at), interaction.days.loads[at]);
        match self {
            Self::OptimiseDay => (icon::PLAY, format!("Optimise {name} only"), load.shifts > 0 && !load.is_locked),
            Self::OptimiseOnwards => (icon::PLAY, format!("Optimise from {name} on"), true),
            Self::Lock if load.is_locked => (icon::UNLOCK, format!("Unlock {name}"), true),
            Self::Lock => (icon::LOCK, format!("Lock {name}"), load.shifts > 0),
            Self::Close => (icon::DONE, format!("Close {}…", scene.data.day_in_words(0)), true),
        }
    }

    fn carry_out(self, scene: &Scene<'_>, interaction: &mut Interaction, at: usize) {
        let (_, label, _) = self.entry(scene, interaction, at);
        match self {
            Self::OptimiseDay => optimise(scene, label, at..at + 1),
            Self::OptimiseOnwards => optimise(scene, label, at..scene.data.day_count()),
            Self::Lock => {
                let is_locked = interaction.days.loads[at].is_locked;
                execute(scene, interaction, Command::LockDay(at, !is_locked));
            }
            Self::Close => interaction.days.is_closing = true,
        }
    }
}

fn optimise(scene: &Scene<'_>, label: String, days: Range<usize>) {
    let search = Search::<Routes>::custom(label, move |problem, plan, control| {
        let mut choice = Choice::new(&AUTO);
        choice.set(FIRST_DAY.name, (days.start + 1) as f64)?;
        choice.set(LAST_DAY.name, days.end as f64)?;
        Routes::solve(problem, &choice, Some(plan), control)
    });
    scene.search(search.asking(scene.data.settings.now.is_some()));
}

pub(in crate::app::routes) fn day_menu_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, at: usize) {
    for action in Action::ALL {
        let (icon, text, is_possible) = action.entry(scene, interaction, at);
        if ui.add_enabled_ui(is_possible, |ui| widgets::menu_item(ui, icon, &text, "")).inner.clicked() {
            action.carry_out(scene, interaction, at);
        }
    }
}

/// The same for the day on screen, as a section of the inspector.
pub(in crate::app::routes) fn buttons_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let at = interaction.days.shown;
    widgets::section(ui, &scene.data.date(at).map(date_in_words).unwrap_or_default());
    ui.horizontal_wrapped(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for action in Action::ALL {
            let (icon, text, is_possible) = action.entry(scene, interaction, at);
            if is_possible && widgets::button(ui, icon, &text).clicked() {
                action.carry_out(scene, interaction, at);
            }
        }
    });
}
