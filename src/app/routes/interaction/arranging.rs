//! The rows and the bars on screen, which follow the View menu and the chosen day.

use super::Interaction;
use crate::{
    app::routes::{
        Scene,
        bars::Bars,
        rows::{Line, busy_seconds, busy_share},
    },
    routes::ShiftId,
};

impl Interaction {
    pub(super) fn arrange(&mut self, scene: &Scene<'_>, is_new_day: bool) {
        let (day, problem, routes, choices) = (&*scene.data, &*scene.problem, &self.review.routes, &self.view.rows);
        let busy = |shift: ShiftId| busy_share(problem, &routes[shift]);
        self.lines = choices.lines(day, day.shifts_on(self.days.shown), |shift| day.row_of(shift), busy).into();
        self.is_shown = vec![false; routes.len()];
        self.lines.iter().filter_map(Line::row).for_each(|shift| self.is_shown[shift] = true);

        let mut seconds = vec![0; day.technicians.len()];
        for route in routes {
            seconds[day.technician_of(route.shift).index()] += busy_seconds(route);
        }
        let people =
            day.tech_ids().zip(day.people_by_row()).filter(|(row, person)| day.has_several_days() && row == person);
        self.people =
            choices.lines(day, people.map(|(row, _)| row), |row| row, |row| seconds[row.index()] as f64).into();
        if is_new_day || self.arranged_for.as_ref().is_none_or(|(view, _)| view.bars != self.view.bars) {
            self.bars = Bars::new(problem, &self.view.bars);
        }
        self.arranged_for = Some((self.view.clone(), self.days.shown));
    }

    /// Follows a change of the view's choices or of the day on screen. Returns whether there was one.
    pub fn rearrange(&mut self, scene: &Scene<'_>) -> bool {
        let is_stale =
            self.arranged_for.as_ref().is_none_or(|(view, day)| (view, *day) != (&self.view, self.days.shown));
        if is_stale {
            self.arrange(scene, false);
        }
        is_stale
    }

    /// What stands above the rows' names.
    pub fn rows_heading(&self) -> &'static str {
        if self.view.rows.filter.is_empty() { "Technicians" } else { "Filtered" }
    }
}
