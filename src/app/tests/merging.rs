use std::fs;

use egui::{Key, Modifiers};

use super::{
    sample::{Sample, on_every_board},
    small_window,
};
use crate::{
    app::{
        view::{TableKind, View},
        workspace::Edit,
    },
    files::Scenario,
    routes::{Day, Plan, Routes},
};

on_every_board!(pasted_rows_are_merged_as_one_undo_step, a_file_is_merged_watched_and_reloaded);

fn pasted_rows_are_merged_as_one_undo_step<V: Sample>() {
    let mut window = V::window();
    window.workspace_mut().add_scenario("What if");
    window.workspace_mut().set_saved(true);
    let start = window.workspace().project();
    window.paste(V::NEW_ROW);
    assert!(window.shows("1 added") && window.workspace().project() == start, "{:?}", window.texts());
    window.press(Key::Enter);
    assert_eq!(window.column("id"), [&V::IDS[..], &["New"]].concat());
    assert!(V::BARS.iter().all(|bar| window.shows(bar)) && window.workspace().is_dirty());
    window.press_with(Modifiers::COMMAND, Key::Z);
    assert!(window.workspace().project() == start);
}

fn a_file_is_merged_watched_and_reloaded<V: Sample>() {
    let (mut window, folder) = (V::window(), tempfile::tempdir().unwrap());
    let path = folder.path().join("export.csv");
    let write =
        |text: &str| fs::write(&path, format!("id,{}\n{},{text}\n{},Kept", V::TEXT.1, V::IDS[0], V::IDS[1])).unwrap();
    write("Morning");
    window.open(&path);
    assert!(window.shows("2 changed") && window.shows("→ Morning"), "{:?}", window.texts());
    window.click("Merge");
    assert!(window.texts_of_rows()[..2] == ["Morning", "Kept"] && window.column("id") == V::IDS);
    assert!(!window.shows("has changed"));

    write("Noon");
    window.wait_until(|window| window.shows("export.csv has changed"));
    for label in ["Reload…", "Remove the 1 row that is not in the file"] {
        window.click(label);
        window.settle();
    }
    assert!(window.shows("1 changed") && window.shows("1 removed") && window.shows("Morning → Noon"));
    window.click("Merge");
    assert_eq!(window.texts_of_rows(), ["Noon", "Kept"]);
    let Scenario { data, mut plan, .. } = V::project().scenario().clone();
    V::work().delete_rows(&mut (*data).clone(), &mut plan, &[2].into()).unwrap();
    assert!(*window.state().plan == plan && !window.shows("has changed"));
}

#[test]
fn a_merge_takes_in_what_changed_while_its_differences_were_shown() {
    let mut window = small_window();
    window.paste("id\tname\nT1\tBoiler\n");
    let edit = Edit::<Routes>::new("Name", |day, _| day.tasks[1].name = "Leak".into());
    window.workspace_mut().apply(edit);
    window.settle();
    window.click("Merge");
    assert_eq!(window.texts_of_rows(), ["Boiler", "Leak", ""]);
}

#[test]
fn the_selection_follows_its_row_through_a_merge_that_removes_one_and_adds_one() {
    let mut window = small_window();
    window.click("T2, Ana");
    window.paste("id\tstatus\tduration\tx\ty\nT1\tcancelled\t60\t10\t0\nT4\topen\t30\t1\t1\n");
    window.click("Merge");
    let selected = window.view().selected(TableKind::Work);
    assert_eq!(selected.iter().map(|&row| window.column("id")[row].clone()).collect::<Vec<_>>(), ["T2"]);
    assert_eq!(window.state().plan.stops().count(), 1);
}

#[test]
fn reload_takes_only_the_file_that_changed_and_goes_on_watching_the_other() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write("technicians.csv", "id,name,shift,x,y\nK1,Cy,08:00-16:00,0,0");
    write("tasks.csv", "id,duration,x,y\nT1,30,1,1");
    let mut window = super::Window::with(Day::default(), Plan::default());
    window.open(folder.path());
    window.workspace_mut().apply(Edit::<Routes>::new("Name", |day, _| day.technicians[0].name = "Cyrus".into()));
    write("tasks.csv", "id,duration,x,y\nT1,120,1,1");
    window.wait_until(|window| window.shows("tasks.csv has changed"));
    window.press_with(Modifiers::COMMAND, Key::L);
    window.settle();
    window.click("Merge");
    assert!(window.column("duration") == ["120"] && window.state().data.technicians[0].name == "Cyrus");
    write("technicians.csv", "id,name,shift,x,y\nK1,Cy,8:00-12:00,0,0");
    window.wait_until(|window| window.shows("technicians.csv has changed"));
    window.click("Ignore this change");
    assert!(!window.shows("has changed"));
}
