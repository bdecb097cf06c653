//! The whole window, used as a person would use it.

mod dialogs;
mod dragging;
mod events;
mod every_rule;
mod keyboard;
mod links;
mod merging;
mod printing;
mod projects;
mod proposals;
mod random_use;
mod rasteriser;
mod record;
mod rows;
mod rules;
pub(super) mod sample;
mod saving;
mod scenarios;
mod searching;
mod snapshots;
mod typing;

use super::{routes::RoutesView, testing};
use crate::routes::{
    Day, Plan, Task, Technician,
    testing::{at, day, job, plan, skill, span, worker},
};

type Window = testing::Window<RoutesView>;

/// Ana has T1 at 08:10 and T2, which needs gas, at 12:00. Bo has no gas and nothing to do, and T3 is unassigned.
fn small_day() -> (Day, Plan) {
    let ana = Technician { skills: vec![skill("gas", 1)], ..worker("Ana") };
    let tasks = [
        Task { place: at(10.0, 0.0), windows: vec![span("8:00-9:30")], ..job("T1", 60) },
        Task { windows: vec![span("12:00-14:00")], skills: vec![skill("gas", 1)], ..job("T2", 60) },
        Task { place: at(0.0, 5.0), windows: vec![span("8:00-9:30")], ..job("T3", 60) },
    ];
    (day([ana, worker("Bo")], tasks), plan(&[&[0, 1], &[]]))
}

fn small_window() -> Window {
    let (day, plan) = small_day();
    Window::with(day, plan)
}

impl Window {
    /// The tasks of each route, by position.
    fn routes(&self) -> Vec<Vec<usize>> {
        self.state().plan.routes.iter().map(|route| route.iter().map(|task| task.index()).collect()).collect()
    }

    /// The middle of a task's bar, and the same time on a technician's row.
    fn way(&self, bar: &str, row: &str) -> (egui::Pos2, egui::Pos2) {
        let from = self.rect(bar).center();
        (from, egui::pos2(from.x, self.row(row).center().y))
    }

    /// A technician's name on the timeline, which is the highest thing of that name.
    fn row(&self, name: &str) -> egui::Rect {
        use egui_kittest::kittest::Queryable;
        self.query_all_by_label(name).map(|node| node.rect()).min_by_key(|rect| rect.top() as i32).unwrap()
    }

    fn move_bar(&mut self, bar: &str, row: &str) {
        let (from, to) = self.way(bar, row);
        self.drag(from, to);
    }
}

#[test]
fn the_window_opens_on_a_planned_example_with_nothing_to_save_or_undo() {
    let window = Window::example();
    assert!(window.state().plan.stops().count() > 50);
    assert!(window.shows("No rule broken") && window.shows("Open your own files"));
    assert!(!window.workspace().is_dirty() && window.workspace().history().undo_label().is_none());
    window.check_accessibility();
}

#[test]
fn an_idle_window_asks_for_no_more_frames() {
    let mut window = small_window();
    window.move_bar("T1, Ana", "Bo");
    window.remove_cursor();
    window.run_steps(20);
    let delays: Vec<_> = window.output().viewport_output.values().map(|viewport| viewport.repaint_delay).collect();
    assert_eq!(delays, [std::time::Duration::MAX], "{:?}", window.ctx.repaint_causes());
}

#[test]
fn every_menu_and_dialog_can_be_drawn_and_names_its_widgets() {
    let mut window = small_window();
    for path in [
        &["File", "New example day"][..],
        &["Edit", "Compare methods"],
        &["View"],
        &["Help", "Keyboard and mouse"],
        &["Help", "About Fieldboard"],
        &["File", "Print run sheets"],
        &["Advanced"],
        &["Scenario", "Rename"],
        &["Export", "Plan (CSV)"],
    ] {
        for label in path {
            window.click(label);
            window.check_accessibility();
        }
        window.press(egui::Key::Escape);
    }
    assert!(window.ctx.memory(|memory| memory.top_modal_layer().is_none()) && !window.workspace().is_dirty());
}

#[test]
fn an_emptied_setting_goes_back_to_its_default_or_is_cleared() {
    let (mut day, plan) = small_day();
    day.settings.date = Some(jiff::civil::date(2027, 3, 1));
    let mut window = Window::with(day, plan);
    window.fill("Date", "");
    assert_eq!(window.state().data.settings.date, None);
    window.fill("Stability", "3");
    assert_eq!(window.state().data.settings.stability.to_string(), "3");
    window.fill("Stability", "");
    assert_eq!(window.state().data.settings.stability.to_string(), "0.5");
}
