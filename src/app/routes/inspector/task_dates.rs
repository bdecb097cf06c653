//! The days on which a task may be done, and its repeat visits.

use egui::Ui;

use super::{calendar, form, task_form::set};
use crate::{
    app::{
        routes::Scene,
        widgets::{self, field},
    },
    routes::{TaskDates, TaskId, Visits},
};

/// What a customer on the phone is asked in a plan of several days.
pub(super) fn essentials_ui(ui: &mut Ui, scene: &Scene<'_>, id: TaskId) {
    let (day, dates) = (&*scene.data, scene.data.tasks[id].dates);
    set(scene, id, "due date", calendar::date(ui, day, "Due", dates.due, "No date"), |task, due| task.dates.due = due);
    set(scene, id, "weekdays", calendar::weekdays(ui, "Days", dates.days), |task, days| task.dates.days = days);
}

pub(super) fn rest_ui(ui: &mut Ui, scene: &Scene<'_>, id: TaskId) {
    let (day, task) = (&*scene.data, &scene.data.tasks[id]);
    let (dates, Visits { count, least_days, most_days }) = (task.dates, task.visits);
    let is_used = count > 1
        || dates.date.or(dates.earliest).is_some()
        || !day.has_several_days() && dates != TaskDates::default();
    if !is_used && !day.has_several_days() {
        return;
    }
    widgets::fold(ui, "Dates and repeat visits", is_used, |ui| {
        if !day.has_several_days() {
            essentials_ui(ui, scene, id);
        }
        let earliest = calendar::date(ui, day, "Not before", dates.earliest, "No date");
        set(scene, id, "earliest date", earliest, |task, date| task.dates.earliest = date);
        set(scene, id, "date", calendar::date(ui, day, "Only on", dates.date, "Any date"), |task, date| {
            task.dates.date = date;
        });
        let visits = field::parsed(ui, "Visits", &count.to_string(), |cell| cell.count_in(Visits::COUNTS));
        set(scene, id, "visits", visits, |task, count| task.visits.count = count);
        if count > 1 {
            widgets::caption(ui, "Days from one visit to the next:");
            let least = field::parsed(ui, "At least", &least_days.to_string(), |cell| cell.count_in(Visits::DAYS));
            set(scene, id, "spacing", least, |task, least| {
                (task.visits.least_days, task.visits.most_days) =
                    (least, task.visits.most_days.map(|most| most.max(least)));
            });
            let most = field::hinted(ui, "At most", &form::shown(most_days), "No limit", |cell| {
                field::unless_empty(cell, |cell| cell.count_in(least_days..=*Visits::DAYS.end()))
            });
            set(scene, id, "spacing", most, |task, most| task.visits.most_days = most);
        }
    });
}
