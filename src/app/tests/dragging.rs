use egui::{Key, Modifiers, pos2};

use super::{Window, small_window};
use crate::routes::TechId;

#[test]
fn a_task_dropped_where_it_fits_moves_is_pinned_and_can_be_undone() {
    let mut window = small_window();
    let before = window.workspace().project();
    let (from, to) = window.way("T1, Ana", "Bo");
    window.drag_and_hold(from, to);
    assert!(window.shows("Bo at 08:10") && window.shows("T1, Bo, 08:10–09:10"), "{:?}", window.texts());
    assert_eq!(window.routes(), [vec![0, 1], vec![]]);
    window.release(to, Modifiers::NONE);
    assert_eq!(window.routes(), [[1], [0]]);
    assert_eq!(window.state().data.tasks[0].pinned_to, Some(TechId::new(1)));

    window.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.workspace().project(), before);
    assert!(!window.workspace().is_dirty());
    window.click("Redo");
    assert_eq!(window.routes(), [[1], [0]]);
}

#[test]
fn a_drop_that_breaks_a_rule_springs_back_with_its_reason_until_it_is_forced() {
    let mut window = small_window();
    window.move_bar("T2, Ana", "Bo");
    assert_eq!(window.routes(), [vec![0, 1], vec![]]);
    assert!(window.shows("Not moved: T2 needs gas, which Bo lacks"));
    window.click("Move anyway");
    assert_eq!(window.routes(), [[0], [1]]);
    assert!(!window.shows("No rule broken") && window.shows("12:00–13:00, breaks a rule"), "{:?}", window.texts());
}

#[test]
fn alt_forces_a_drop_from_the_list() {
    let mut window = small_window();
    let (from, to) = (window.rect("T3").center(), window.rect("T1, Ana").left_center());
    let from = pos2(60.0, from.y);
    window.drag_and_hold(from, to);
    assert!(window.shows("T1 would end 46 min after its window closes at 09:30"), "{:?}", window.texts());
    window.release(to, Modifiers::ALT);
    assert_eq!(window.routes(), [vec![2, 0, 1], vec![]]);
}

#[test]
fn an_offer_to_force_a_move_does_not_outlive_another_change() {
    let mut window = small_window();
    window.move_bar("T2, Ana", "Bo");
    window.move_bar("T1, Ana", "Bo");
    assert!(!window.shows("Move anyway"));
}

#[test]
fn esc_cancels_a_drag() {
    let mut window = small_window();
    let (from, to) = window.way("T1, Ana", "Bo");
    window.drag_and_hold(from, to);
    window.press(Key::Escape);
    window.release(to, Modifiers::NONE);
    assert_eq!(window.routes(), [vec![0, 1], vec![]]);
}

#[test]
fn a_task_dropped_on_the_list_is_unassigned_and_one_dropped_on_a_name_takes_the_best_slot() {
    let mut window = small_window();
    window.drag(window.rect("T1, Ana").center(), pos2(100.0, 500.0));
    assert_eq!(window.routes(), [vec![1], vec![]]);
    window.drag(pos2(60.0, window.rect("T3").center().y), window.row("Ana").center());
    assert_eq!(window.routes(), [vec![2, 1], vec![]]);
}

#[test]
fn a_drag_at_the_edge_scrolls_to_rows_that_were_not_built() {
    let day = crate::routes::generate::Recipe::new(1, 30, 1).day();
    let mut plan = crate::routes::Plan::blank(&day);
    plan.routes[0].push(crate::routes::TaskId::new(0));
    let mut window = Window::with(day, plan);
    let has_last_row = |window: &Window| window.texts().iter().any(|text| text.starts_with("K30"));
    assert!(!has_last_row(&window));
    let (from, foot) = (window.rect("T1, K1").center(), window.rect("Show all").top() - 6.0);
    window.drag_and_hold(from, pos2(from.x, foot));
    window.run_steps(25);
    assert!(has_last_row(&window));
}
