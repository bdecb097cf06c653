use egui::{Key, Modifiers, pos2};

use super::small_window;
use crate::{
    app::workspace::Edit,
    routes::{
        Routes, Task,
        testing::{job, skill},
    },
};

#[test]
fn a_scenario_is_changed_apart_compared_side_by_side_and_adopted() {
    let mut window = small_window();
    let start = window.workspace().project();
    window.click("Scenario");
    window.click("Copy as a new scenario");
    window.fill("Scenario name", "Quiet day");
    window.drag(window.rect("T1, Ana").center(), pos2(100.0, 500.0));
    window.move_bar("T2, Ana", "Bo");
    window.click("Move anyway");
    assert_eq!(window.workspace().project().scenarios[0], start.scenarios[0]);

    window.click("Scenario");
    window.click("Compare with Main");
    assert!(window.shows("Served 1 of 3") && window.shows("Served 2 of 3") && window.shows("breaks a rule, changed"));
    window.click("Swap");
    assert_eq!(window.routes(), [vec![0, 1], vec![]]);
    window.click("Swap");
    window.click("Adopt as Main");
    assert_eq!((window.workspace().project().current, window.routes()), (0, vec![vec![], vec![1]]));
    assert!(!window.shows("Served 2 of 3"));

    for _ in 0..4 {
        window.press_with(Modifiers::COMMAND, Key::Z);
    }
    assert_eq!(window.workspace().project(), start);
}

#[test]
fn scenarios_keep_their_names_apart_and_the_main_one_cannot_be_deleted() {
    let mut window = small_window();
    let workspace = window.workspace_mut();
    workspace.add_scenario("Main");
    workspace.add_scenario("Late");
    workspace.rename_scenario("Main");
    workspace.switch_to(1);
    workspace.delete_scenario();
    workspace.delete_scenario();
    let names: Vec<_> = workspace.snapshot().scenarios.iter().map(|scenario| scenario.name.as_str()).collect();
    assert_eq!(names, ["Main", "Main 3"]);
}

#[test]
fn an_offer_goes_with_the_scenario_that_it_was_made_in() {
    let mut window = small_window();
    window.workspace_mut().add_scenario("What if");
    window.workspace_mut().apply(Edit::<Routes>::new("Add", |day, _| {
        day.add_task(Task { skills: vec![skill("gas", 1)], ..job("T4", 30) });
    }));
    window.settle();
    window.drag(pos2(60.0, window.rect("T4").center().y), window.row("Bo").center());
    assert!(window.shows("Move anyway"));
    window.click("Scenario");
    window.click("Main");
    assert!(!window.shows("Move anyway"));
}
