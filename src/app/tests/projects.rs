use egui::{Key, Modifiers};

use super::{Window, small_day, small_window};
use crate::{
    app::{Setup, testing::setup},
    files::{Dialect, Project, save_tables, tables_of},
    routes::{Day, Plan, Routes},
};

#[test]
fn a_day_goes_from_tables_through_a_plan_to_an_export_and_a_project_that_reopens() {
    let folder = tempfile::tempdir().unwrap();
    let [tables, exported, saved] = ["monday", "plan.csv", "monday.ron"].map(|name| folder.path().join(name));
    save_tables(&tables, &tables_of::<Routes>(&small_day().0), Dialect::Comma).unwrap();
    let mut window = Window::with(Day::default(), Plan::default());
    window.open(&tables);
    assert!(window.shows("monday · not saved") && window.shows("Served 0 of 3"));
    window.click("Plan it now");
    window.settle();
    assert!(window.shows("Served 3 of 3"));

    window.click("Export");
    window.click("Plan (CSV)");
    window.choose(&exported);
    assert!(std::fs::read_to_string(&exported).unwrap().contains("T3"));
    window.press_with(Modifiers::COMMAND, Key::S);
    window.choose(&saved.with_extension(""));
    assert!(saved.exists() && !window.workspace().is_dirty());

    let (project, routes) = (window.workspace().project(), window.routes());
    window.open(&tables);
    window.click("Open as a new project");
    window.settle();
    window.click("Import");
    assert!(window.shows("Served 0 of 3"));
    window.open(&exported);
    assert_eq!(window.routes(), routes);
    window.open(&saved);
    window.click("Don't save");
    assert_eq!(window.workspace().project(), project);
}

#[test]
fn bad_input_is_named_and_leaves_the_open_work_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("later.ron");
    std::fs::write(&path, "(version: 99, board: \"routes\")").unwrap();
    let mut window = small_window();
    window.move_bar("T1, Ana", "Bo");
    window.press_with(Modifiers::COMMAND, Key::O);
    window.choose(&folder.path().join("nothing.csv"));
    assert!(window.shows("There is nothing at"));
    window.choose(&path);
    window.wait_until(|window| window.shows("format version 99"));
    window.press(Key::Escape);
    assert_eq!(window.routes(), [[1], [0]]);
    assert!(window.workspace().is_dirty());
}

#[test]
fn a_file_is_replaced_only_when_asked_twice_and_a_failed_save_keeps_the_work_unsaved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("day.ron");
    std::fs::write(&path, "precious").unwrap();
    let mut window = small_window();
    window.move_bar("T1, Ana", "Bo");
    window.press_with(Modifiers::COMMAND, Key::S);
    window.choose(&path.join("under a file.ron"));
    assert!(window.workspace().is_dirty() && window.shows("under a file.ron"));
    window.press_with(Modifiers::COMMAND, Key::S);
    window.choose(&path);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "precious");
    window.click("Replace");
    assert!(!window.workspace().is_dirty() && std::fs::read_to_string(&path).unwrap().contains("Ana"));
}

#[test]
fn closing_with_unsaved_work_asks_and_a_cancelled_save_does_not_close() {
    let mut window = small_window();
    window.move_bar("T1, Ana", "Bo");
    assert!(window.refuses_to_close() && window.shows("Save your changes?"));
    window.click("Save");
    window.click("Cancel");
    assert!(window.refuses_to_close());
    window.click("Don't save");
    assert!(!window.refuses_to_close());
}

#[test]
fn work_is_offered_back_after_a_crash_but_not_while_its_window_lives() {
    let folder = tempfile::tempdir().unwrap();
    let (day, plan) = small_day();
    let start = || {
        let mut project = Project::new(day.clone());
        project.scenario_mut().plan = plan.clone();
        Window::start(Setup { recovery: Some(folder.path().to_owned()), ..setup() }, Some(project))
    };
    let mut first = start();
    first.move_bar("T1, Ana", "Bo");
    assert!(!start().shows("Restore your work?"));
    let work = first.workspace().project();
    drop(first);

    for _ in ["a crash", "another crash before the restored work was saved"] {
        let mut next = start();
        next.click("Restore");
        assert_eq!(next.workspace().project(), work);
        assert!(next.workspace().is_dirty());
    }
    start().click("Discard");
    assert!(!start().shows("Restore your work?"));
}

#[test]
fn a_new_example_day_has_the_size_asked_for_and_comes_planned() {
    let mut window = small_window();
    window.click("File");
    window.click("New example day");
    window.fill("Tasks", "lots");
    window.click("Create");
    assert!(window.shows("Expected"));
    window.type_in("Tasks", "14");
    window.fill("Technicians", "3");
    window.settle();
    let state = window.state();
    assert_eq!((state.data.tasks.len(), state.data.technicians.len()), (14, 3));
    assert!(state.plan.stops().count() > 0);
}

#[test]
fn each_board_keeps_its_own_work_and_closing_asks_about_each() {
    let mut window = small_window();
    window.move_bar("T1, Ana", "Bo");
    window.click("Teams");
    window.settle();
    window.click("Scenario");
    window.click("Rename");
    window.fill("Scenario name", "March");
    assert!(window.refuses_to_close() && window.shows("“Made up” has changes"));
    window.click("Don't save");
    assert!(window.shows("“Example period” has changes"));
    window.click("Cancel");
    window.click("Routes");
    assert_eq!(window.routes(), [[1], [0]]);
}
