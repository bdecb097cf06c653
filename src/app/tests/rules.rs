//! How overtime, lateness, loads, wishes, costs and required tasks show.

use egui::{Key, Modifiers};

use super::{Window, small_day, small_window};
use crate::{
    app::{Setup, testing::setup, workspace::Edit},
    files::Project,
    routes::{Day, Goal, Need, Routes, Task, TechId, Technician, rules, testing::*},
};

/// Ana's T1 ends as its window closes. Bo's shift ends at 09:00, and starts 20 minutes from it.
fn soft_day() -> Day {
    let bo = Technician { shift: span("8:00-9:00"), base: at(20.0, 0.0), ..worker("Bo") };
    let first = Task { windows: vec![span("8:00-9:00")], preferred: vec![TechId::new(0)], ..job("T1", 60) };
    let mut day = day([worker("Ana"), bo], [first, job("T2", 30)]);
    for (quantity, value) in [
        (&rules::OVERTIME, 3600.0),
        (&rules::LATE, 1800.0),
        (&rules::COST_PER_KM, 0.5),
        (&rules::COST_PER_OVERTIME_HOUR, 30.0),
        (&rules::COST_NOT_PREFERRED, 5.0),
    ] {
        day.settings.quantities.set(quantity, Some(value));
    }
    day
}

#[track_caller]
fn assert_shows(window: &Window, all: &[&str]) {
    for text in all {
        assert!(window.shows(text), "{text:?} is not among {:?}", window.texts());
    }
}

fn point_at(window: &mut Window, at: egui::Pos2) {
    window.hover_at(at);
    window.run_steps(20);
}

const CAUTIONS: [&str; 3] = ["Bo would work 40 min overtime", "T1 would be 20 min late", "Bo is not preferred for T1"];

#[test]
fn a_day_without_these_rules_shows_none_of_their_figures() {
    let window = small_window();
    for word in ["Cost ", "Overtime", "Late ", "preferred", "equired left"] {
        assert!(!window.shows(word), "{word}");
    }
}

#[test]
fn a_drag_warns_of_overtime_lateness_and_a_missed_wish_and_gives_the_cost() {
    let mut window = Window::with(soft_day(), plan(&[&[0, 1], &[]]));
    let (from, to) = (window.rect("T1, Ana").center(), window.row("Bo").center());
    window.drag_and_hold(from, to);
    assert_shows(&window, &CAUTIONS);
    assert_shows(&window, &["Bo at 08:20 · +40 min travel · cost +45"]);
    window.release(to, Modifiers::NONE);
    assert_eq!(window.routes(), [[1], [0]]);
    assert_shows(&window, &["No rule broken", "Cost 45", "Overtime 40 min", "Late 20 min", "late, not preferred"]);
}

#[test]
fn the_best_slots_and_the_move_menu_give_the_same_warnings() {
    let mut window = Window::with(soft_day(), plan(&[&[0, 1], &[]]));
    window.click("T1, Ana");
    assert_shows(&window, &CAUTIONS);
    assert_shows(&window, &["Cost +45"]);
    window.click("Details");
    assert!(!window.shows(CAUTIONS[0]));
    window.press(Key::M);
    assert_shows(&window, &CAUTIONS);
}

#[test]
fn serving_a_task_takes_its_value_off_the_cost() {
    let mut day = soft_day();
    day.tasks[1].quantities.set(&rules::VALUE, Some(80.0));
    let mut window = Window::with(day, plan(&[&[0], &[]]));
    let (from, to) = (window.rect("T2").center(), window.row("Ana").center());
    window.drag_and_hold(from, to);
    assert_shows(&window, &["Ana at 09:00 · +0 min travel · cost −80"]);
}

#[test]
fn the_cost_opens_into_its_parts_and_a_comparison_gives_their_changes() {
    let mut window = Window::with(soft_day(), plan(&[&[0, 1], &[]]));
    window.workspace_mut().add_scenario("What if");
    window.workspace_mut().apply(Edit::<Routes>::new("Move", |_, routes| *routes = plan(&[&[1], &[0]])));
    window.settle();
    window.click("Cost 45");
    assert_shows(&window, &["Distance 20", "Overtime 20", "Not preferred 5", "Total 45"]);
    assert!(!window.shows("Shifts used"));
    window.press(Key::Escape);
    window.workspace_mut().compare_with(Some(0));
    window.settle();
    assert_shows(&window, &["Cost 0", "Overtime 40 min", "Overtime 20.00, +20.00", "Total 45.00, +45.00"]);
    assert!((window.rect("Cost 0").left() - window.rect("Cost 45").left()).abs() < 0.5);
}

#[test]
fn the_load_shows_along_the_route_and_in_tooltips() {
    let mut day = soft_day();
    day.technicians[1].capacity.set("kg", 100.0);
    day.tasks[0].delivery.set("kg", 60.0);
    day.tasks[0].pickup.set("kg", 25.0);
    day.tasks[0].quantities.set(&rules::SETUP, Some(300.0));
    let mut window = Window::with(day, plan(&[&[1], &[0]]));
    let (bar, name) = (window.rect("T1, Bo").center(), window.row("Bo").center());
    point_at(&mut window, bar);
    assert_shows(&window, &["25 of 100 kg", "5 min", "25 min past its window", "Not a preferred technician"]);
    point_at(&mut window, name);
    assert_shows(&window, &["60 of 100 kg", "45 min of 1 h allowed", "25 min on 1 task"]);
    window.click("Bo");
    assert_shows(&window, &["Kg along the route: 60, 25", "Up to 60 of 100", "45 min overtime", "1 not preferred"]);
    window.check_accessibility();
}

#[test]
fn a_required_task_that_is_left_out_is_listed_first_with_its_reason() {
    let required = Task { need: Need::Required, skills: vec![skill("gas", 1)], ..job("T2", 30) };
    let window = Window::with(day([worker("Ana")], [Task { priority: 9, ..job("T1", 30) }, required]), plan(&[&[]]));
    assert!(window.rect("T2").top() < window.rect("T1").top());
    assert_shows(&window, &["Required", "Nobody has the skill gas", "No rule broken"]);
}

#[test]
fn new_days_are_practical_and_a_project_keeps_its_goal() {
    let mut window = small_window();
    assert_eq!(window.state().data.settings.goal, Goal::FreeTime);
    window.press_with(Modifiers::COMMAND, Key::N);
    assert_eq!((window.state().data.tasks.len(), window.state().data.settings.goal), (0, Goal::Practical));
    for label in ["File", "New example day", "Create"] {
        window.click(label);
    }
    assert_eq!((window.state().data.tasks.len(), window.state().data.settings.goal), (100, Goal::Practical));
}

#[test]
fn the_proof_speaks_of_priority_alone_and_names_the_rules_that_it_relaxes() {
    let (mut day, _) = small_day();
    day.settings.goal = Goal::Practical;
    day.settings.quantities.set(&rules::MAX_TRAVEL, Some(3600.0));
    let mut project = Project::new(day);
    project.scenario_mut().plan = plan(&[&[0, 1], &[2]]);
    let mut window = Window::start(Setup { computes_bounds: true, ..setup() }, Some(project));
    let proof = window.rect("No plan serves more priority").center();
    assert!(!window.shows("best possible") && !window.shows("This bound"));
    point_at(&mut window, proof);
    assert_shows(&window, &["It says nothing of cost", "This bound", "max_travel_minutes"]);
}
