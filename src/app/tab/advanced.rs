//! The choice of method, its parameters, and what it may spend.

use std::time::Duration;

use egui::{ScrollArea, Ui};

use super::Tab;
use crate::{
    app::{
        command::{Commands, TabCommand},
        icon,
        view::View,
        widgets::{self, field},
    },
    solve::{Board, Budget, Choice, Method},
};

impl<V: View> Tab<V> {
    /// Returns whether the dialog stays open.
    pub(super) fn advanced_ui(&mut self, ui: &Ui, commands: &mut Commands) -> bool {
        let (mut optimises, mut closes) = (false, false);
        let options = &mut self.workspace.options;
        closes |= widgets::dialog(ui, "Methods and limits", 440.0, |ui| {
            ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 190.0).show(ui, |ui| {
                method_ui(ui, V::Board::METHODS, &mut options.choice);
                widgets::section(ui, "Limits");
                budget_ui(ui, &mut options.budget);
            });
            widgets::dialog_buttons(ui, |ui| {
                optimises = widgets::default_button(ui, icon::PLAY, "Optimise with these");
                closes = ui.button("Close").clicked();
                if ui.button("Compare methods…").clicked() {
                    commands.push(TabCommand::CompareMethods);
                }
            });
        });
        if optimises {
            self.optimise();
        }
        !(optimises || closes)
    }
}

fn method_ui(ui: &mut Ui, methods: &'static [Method], choice: &mut Choice) {
    let names: Vec<_> = methods.iter().map(|method| (method, method.name)).collect();
    if let Some(method) = field::choice(ui, "Method", choice.method, &names) {
        *choice = Choice::new(method);
    }
    widgets::caption(ui, choice.method.about);
    for parameter in choice.method.parameters {
        let changed = field::checked(ui, parameter.name, &choice.value(parameter).to_string(), |text| {
            let number = crate::files::Cell::plain(text).number().unwrap_or(f64::NAN);
            let mut changed = choice.clone();
            changed.set(parameter.name, if text.is_empty() { parameter.default } else { number }).map_err(|_| {
                let kind = if parameter.whole { "a whole number" } else { "a number" };
                format!("Expected {kind} from {} to {}", parameter.least, parameter.most)
            })?;
            Ok(changed)
        });
        widgets::caption(ui, parameter.about);
        if let Some(changed) = changed {
            *choice = changed;
        }
    }
}

fn budget_ui(ui: &mut Ui, budget: &mut Budget) {
    let seconds = budget.time.map(|time| time.as_secs_f64().to_string()).unwrap_or_default();
    let time = field::hinted(ui, "Seconds", &seconds, "No limit", |cell| {
        field::unless_empty(cell, |cell| cell.number_in(0.01..=86_400.0).map(Duration::from_secs_f64))
    });
    budget.time = time.unwrap_or(budget.time);
    let iterations = budget.iterations.map(|iterations| iterations.to_string()).unwrap_or_default();
    let iterations = field::hinted(ui, "Iterations", &iterations, "No limit", |cell| {
        field::unless_empty(cell, |cell| cell.count_in(1..=u32::MAX).map(u64::from))
    });
    budget.iterations = iterations.unwrap_or(budget.iterations);
    widgets::caption(ui, "With neither, a search ends by itself when it stops improving.");
    let seed = field::parsed(ui, "Seed", &budget.seed.to_string(), |cell| cell.count_in(0..=u32::MAX));
    budget.seed = seed.map_or(budget.seed, u64::from);
    let threads = field::parsed(ui, "Threads", &budget.threads.to_string(), |cell| cell.count_in(1..=256));
    budget.threads = threads.map_or(budget.threads, |threads| threads as usize);
}
