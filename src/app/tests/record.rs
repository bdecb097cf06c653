//! What has happened before now stays as it was.

use egui::{Key, Modifiers};

use super::Window;
use crate::routes::{Task, TechId, testing::*};

/// Ana works 08:10–09:10 and 09:20–10:20, and waits at T3, which is pinned to her, from 10:30 to 14:00. Bo is free.
pub(super) fn day_at(now: &str) -> Window {
    let task = |id, x| Task { place: at(x, 0.0), ..job(id, 60) };
    let last = Task { windows: vec![span("14:00-16:00")], pinned_to: Some(TechId::new(0)), ..task("T3", 30.0) };
    let routes = plan(&[&[0, 1, 2], &[]]);
    let morning = problem(day([worker("Ana"), worker("Bo")], [task("T1", 10.0), task("T2", 20.0), last]));
    Window::with(morning.day_at(&routes, Some(clock(now))), routes)
}

#[track_caller]
fn assert_morning_stands(window: &Window) {
    assert!(window.shows("T1, Ana, 08:10–09:10") && window.shows("T2, Ana, 09:20–10:20"), "{:?}", window.texts());
    assert!(window.state().keeps_rules(), "{:?}", window.state().assessment.violations);
}

#[test]
fn finished_work_is_not_forced_to_another_row_but_its_record_can_be_corrected() {
    let mut window = day_at("12:30");
    let (from, to) = window.way("T1, Ana", "Bo");
    window.drag_and_hold(from, to);
    window.release(to, Modifiers::ALT);
    assert_morning_stands(&window);
    window.click("Correct the record");
    assert!(window.shows("T1, Bo, 08:10–09:10") && window.shows("T2, Ana, 09:20–10:20"), "{:?}", window.texts());
    assert!(window.state().keeps_rules());
}

#[test]
fn nothing_is_forced_in_before_finished_work() {
    let mut window = day_at("12:30");
    let (from, to) = (window.rect("T3, Ana").center(), window.rect("T1, Ana").left_center());
    window.drag_and_hold(from, to);
    window.release(to, Modifiers::ALT);
    assert_morning_stands(&window);
}

#[test]
fn a_new_shift_or_base_leaves_the_morning_where_it_was() {
    let mut window = day_at("12:30");
    window.click("Ana");
    window.click("Details");
    window.fill("Shift", "11:00-19:00");
    window.fill("Base", "-50, 0");
    assert_eq!(window.state().data.technicians[0].shift, span("11:00-19:00"));
    assert_morning_stands(&window);
}

#[test]
fn deleting_a_technician_keeps_their_finished_work() {
    let mut window = day_at("12:30");
    window.right_click("Ana");
    window.click("Delete from the day");
    assert_morning_stands(&window);
    assert_eq!(window.routes(), [vec![0, 1], vec![]]);
}

#[test]
fn off_from_now_releases_the_task_waited_for_with_its_pin() {
    let mut window = day_at("12:30");
    window.right_click("Ana");
    window.click("Off from now");
    assert_morning_stands(&window);
    window.press(Key::F5);
    window.settle();
    assert_eq!(window.routes(), [vec![0, 1], vec![2]]);
    assert_morning_stands(&window);
}
