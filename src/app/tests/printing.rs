use std::{fs, io, sync::Mutex};

use egui::{Key, Modifiers};
use jiff::civil::date;

use super::{
    sample::{Sample, on_every_board},
    small_day, small_window,
};
use crate::{
    app::{
        host::Host,
        testing::{HOST, Window, setup},
        workspace::Edit,
    },
    routes::TaskId,
};

on_every_board!(only_the_sheets_that_changed_are_handed_out_again);

fn only_the_sheets_that_changed_are_handed_out_again<V: Sample>() {
    let mut window = V::window();
    window.press_with(Modifiers::COMMAND, Key::P);
    assert!(window.shows("Changed since last handed out (0)"));
    window.press(Key::Enter);
    assert!(window.shows("in your browser") && window.workspace().is_dirty(), "{:?}", window.texts());

    let mut window = Window::<V>::start(setup(), Some(window.workspace().project()));
    window.workspace_mut().apply(Edit::new("Rename", |data, _| V::work().rename(data, 0, "Renamed".into())));
    window.press_with(Modifiers::COMMAND, Key::P);
    assert!(window.shows("Changed since last handed out (1)") && window.shows("Print 1 sheet"));
    let folder = tempfile::tempdir().unwrap();
    window.click("Save as a file");
    window.choose(&folder.path().join("sheets"));
    let page = fs::read_to_string(folder.path().join("sheets.html")).unwrap();
    assert!(page.contains("Renamed") && page.matches("<section>").count() == 1);

    window.press_with(Modifiers::COMMAND, Key::Z);
    window.press_with(Modifiers::COMMAND, Key::P);
    assert!(window.shows("Changed since last handed out (1)"), "undo takes no sheet back");
}

#[test]
fn the_browser_gets_the_selected_sheets_and_someone_left_with_no_work_is_told_once() {
    static PAGE: Mutex<String> = Mutex::new(String::new());
    let mut window = small_window();
    Host { show_page: |path| fs::read_to_string(path).map(|page| *PAGE.lock().unwrap() = page), ..HOST }
        .install(&window.ctx);
    window.move_bar("T1, Ana", "Bo");
    window.click("Technicians");
    window.click("Id of Bo");
    window.press_with(Modifiers::COMMAND, Key::P);
    window.click("Selected (1)");
    window.click("Print 1 sheet");
    assert!(PAGE.lock().unwrap().contains("T1") && !PAGE.lock().unwrap().contains("T2"));

    window.press_with(Modifiers::COMMAND, Key::Z);
    for all in ["All (2)", "All (1)"] {
        window.press_with(Modifiers::COMMAND, Key::P);
        assert!(window.shows(all));
        window.press(Key::Enter);
    }
}

#[test]
fn sheets_that_no_browser_showed_are_not_handed_out() {
    let mut window = small_window();
    Host { show_page: |_| Err(io::ErrorKind::NotFound.into()), ..HOST }.install(&window.ctx);
    window.press_with(Modifiers::COMMAND, Key::P);
    window.press(Key::Enter);
    assert!(window.shows("No browser could be opened") && window.workspace().handed_out().is_empty());
}

#[test]
fn a_week_is_printed_and_exported_by_the_day_on_screen_or_whole() {
    let (mut day, mut plan) = small_day();
    (day.settings.date, day.settings.last_date) = (Some(date(2027, 3, 1)), Some(date(2027, 3, 2)));
    day.lay_out(&mut plan);
    plan.routes.last_mut().unwrap().push(TaskId::new(2));
    let (mut window, folder) = (super::Window::with(day, plan), tempfile::tempdir().unwrap());
    window.click("Mon 1 Mar");
    window.press_with(Modifiers::COMMAND, Key::P);
    assert!(window.shows("All (1)"), "{:?}", window.texts());
    window.click("Every date");
    assert!(window.shows("All (2)"));
    window.press(Key::Escape);

    for (name, has_tuesday) in [("week.csv", true), ("monday.csv", false)] {
        window.press_with(Modifiers::COMMAND, Key::E);
        window.choose(&folder.path().join(name));
        let plan = fs::read_to_string(folder.path().join(name)).unwrap();
        assert_eq!((plan.contains("T1"), plan.contains("T3")), (true, has_tuesday));
        window.click("Export");
        window.click("Only Mon 1 Mar");
    }
}
