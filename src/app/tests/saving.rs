use std::{
    collections::HashMap,
    fs::{self, File},
    time::{Duration, SystemTime},
};

use eframe::{App, Storage};
use egui::{Key, Modifiers};

use super::sample::{Sample, on_every_board};
use crate::app::{
    Setup,
    routes::RoutesView,
    testing::{Window, setup},
};

on_every_board!(a_failed_autosave_is_tried_again_under_a_standing_warning);

fn a_failed_autosave_is_tried_again_under_a_standing_warning<V: Sample>() {
    let folder = tempfile::tempdir().unwrap();
    let recovery = folder.path().join("recovery");
    fs::write(&recovery, "a file where the folder should be").unwrap();
    let start = || Window::<V>::start(Setup { recovery: Some(recovery.clone()), ..setup() }, Some(V::project()));
    let mut window = start();
    window.workspace_mut().add_scenario("What if");
    window.wait_until(|window| window.shows("Autosave is failing"));
    window.input_mut().time = Some(3600.0);
    window.run_steps(2);
    assert!(window.shows("Autosave is failing"), "an hour later");
    fs::remove_file(&recovery).unwrap();
    window.wait_until(|window| !window.shows("Autosave is failing"));
    let work = window.workspace().project();
    drop(window);
    let mut next = start();
    next.click("Restore");
    assert!(next.workspace().project() == work);
}

#[test]
fn a_save_removes_what_a_killed_save_left_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let files = [(".fieldboard-killed.tmp", 600), (".fieldboard-under-way.tmp", 1), ("notes.tmp", 600)];
    for (name, age) in files {
        let file = File::create(folder.path().join(name)).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(age)).unwrap();
    }
    let mut window = RoutesView::window();
    window.press_with(Modifiers::COMMAND, Key::S);
    window.choose(&folder.path().join("day.ron"));
    assert_eq!(files.map(|(name, _)| folder.path().join(name).exists()), [false, true, true]);
}

#[derive(Default)]
struct Memory(HashMap<String, String>);

impl Storage for Memory {
    fn get_string(&self, key: &str) -> Option<String> {
        self.0.get(key).cloned()
    }

    fn set_string(&mut self, key: &str, value: String) {
        self.0.insert(key.into(), value);
    }

    fn remove_string(&mut self, key: &str) {
        self.0.remove(key);
    }

    fn flush(&mut self) {}
}

#[test]
fn the_last_project_reopens_with_its_file_to_reload_unless_a_crash_left_newer_work() {
    type V = crate::app::duties::DutiesView;
    let (folder, mut memory) = (tempfile::tempdir().unwrap(), Memory::default());
    let [project, table, recovery] = ["monday.ron", "trips.csv", "recovery"].map(|name| folder.path().join(name));
    let start = |memory: &Memory| {
        Window::<V>::remembering(Some(memory), Setup { recovery: Some(recovery.clone()), ..setup() }, None)
    };
    let mut first = V::window();
    fs::write(&table, "id,line\nV1,4").unwrap();
    first.open(&table);
    first.click("Merge");
    first.press_with(Modifiers::COMMAND, Key::S);
    first.choose(&project);
    first.state_mut().save(&mut memory);

    fs::write(&table, "id,line\nV1,44").unwrap();
    let mut second = start(&memory);
    assert!(second.workspace().project() == first.workspace().project() && !second.workspace().is_dirty());
    second.wait_until(|window| window.shows("trips.csv has changed"));
    second.workspace_mut().add_scenario("What if");
    second.step();
    drop(second);

    let mut third = start(&memory);
    third.click("Restore");
    third.settle();
    assert!(third.workspace().snapshot().scenarios.len() == 2 && !third.shows("Save your changes?"));
    fs::remove_file(&project).unwrap();
    assert!(start(&memory).shows("Example timetable"));
}
