//! The choices for a new example day.

use egui::Ui;

use crate::{
    app::widgets::field,
    routes::{
        Day,
        generate::{Layout, Recipe},
    },
};

pub(super) struct Choices(Recipe);

impl Default for Choices {
    fn default() -> Self {
        Self(Recipe::new(100, 12, 1))
    }
}

impl Choices {
    pub fn ui(&mut self, ui: &mut Ui) {
        let Recipe { size, layout, all_day, lunch, days, .. } = &mut self.0;
        size.tasks = field::count(ui, "Tasks", size.tasks, Day::MOST_TASKS);
        size.technicians = field::count(ui, "Technicians", size.technicians, Day::MOST_TECHNICIANS);
        *days = field::count(ui, "Days", *days, Day::MOST_DAYS);
        let layouts = [
            (Layout::Uniform, "Evenly spread"),
            (Layout::Clustered, "In clusters"),
            (Layout::Mixed, "Half in clusters"),
            (Layout::Radial, "Denser at the centre"),
        ];
        *layout = field::choice(ui, "Places", *layout, &layouts).unwrap_or(*layout);
        let windows = [(0.0, "On every task"), (0.5, "On half of the tasks"), (1.0, "None")];
        *all_day = field::choice(ui, "Time windows", *all_day, &windows).unwrap_or(*all_day);
        *lunch = field::choice(ui, "Lunch break", *lunch, &[(false, "None"), (true, "Half an hour")]).unwrap_or(*lunch);
    }

    pub fn day(&self, seed: u64) -> Day {
        Recipe { seed, ..self.0 }.day()
    }
}
