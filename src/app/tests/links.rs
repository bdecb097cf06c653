//! Linked tasks in the window.

use egui::{Key, Modifiers};

use super::Window;
use crate::routes::{Day, Plan, Task, TaskId, testing::*};

/// Ana, Bo and Cy are at the base from 08:00, and three tasks of an hour lie 10 minutes from it.
fn window(link: impl FnOnce(&mut Day), routes: &[&[usize]]) -> Window {
    let task = |id| Task { place: at(10.0, 0.0), ..job(id, 60) };
    let mut day = day([worker("Ana"), worker("Bo"), worker("Cy")], [task("T1"), task("T2"), task("T3")]);
    link(&mut day);
    day.lay_out(&mut Plan::default());
    Window::with(day, plan(routes))
}

fn select(window: &mut Window, first: &str, second: &str) {
    window.click(first);
    window.find(second).click_modifiers(Modifiers::COMMAND);
    window.settle();
}

#[test]
fn tasks_are_done_together_or_in_the_order_selected_and_can_be_unlinked() {
    let mut window = window(|_| (), &[&[0, 1], &[], &[]]);
    let start = |window: &Window, task: usize| {
        let review = window.state().problem.review(&window.state().plan);
        review.slots[task].map(|slot| review.routes[slot.shift].stops[slot.index].start).unwrap()
    };
    select(&mut window, "T1, Ana", "T2, Ana");
    window.click("Do together");
    window.settle();
    window.click("Accept");
    assert!(window.state().keeps_rules() && start(&window, 0) == start(&window, 1) && window.shows("done together"));

    window.press(Key::Escape);
    select(&mut window, "T2,", "T1,");
    window.click("Do in this order");
    window.settle();
    window.click("Accept");
    assert!(window.state().keeps_rules() && start(&window, 1) < start(&window, 0));
    window.click("T1,");
    assert!(window.shows("Comes after T2: "), "{:?}", window.texts());
    window.click("Unlink");
    assert!(window.state().problem.links.is_empty());
}

#[test]
fn moving_one_of_a_crew_shows_the_ghost_of_the_other_and_moves_their_start() {
    // The rows are T1 twice, T2 and T3.
    let mut window = window(|day| day.tasks[0].links.crew = 2, &[&[0], &[1], &[2]]);
    let (from, to) = (window.rect("T1, Ana").center(), window.rect("T2, Cy").right_center() + egui::vec2(60.0, 0.0));
    window.drag_and_hold(from, to);
    assert!(window.shows("T1, Bo, 09:10–10:10") && window.shows("Also moves Bo"), "{:?}", window.texts());
    window.release(to, Modifiers::NONE);
    assert!(window.state().keeps_rules() && window.shows("T1, Cy, 09:10–10:10") && window.shows("T1, Bo, 09:10–10:10"));
}

#[test]
fn a_drag_says_which_link_would_break_and_by_how_much() {
    let link = |day: &mut Day| {
        day.tasks[1].links.after = vec![TaskId::new(0)];
        (day.tasks[0].windows, day.tasks[2].windows) = (vec![span("8:00-9:10")], vec![span("12:00-13:00")]);
        day.tasks[1].links.max_gap = Some(crate::time::Seconds::from_minutes(30));
    };
    let mut window = window(link, &[&[0], &[1], &[2]]);
    let (from, to) = (window.rect("T2, Bo").center(), window.rect("T3, Cy").right_center() + egui::vec2(80.0, 0.0));
    window.drag_and_hold(from, to);
    assert!(window.shows("T2 would start 3 h 20 too late: at most 30 min after T1 ends"), "{:?}", window.texts());
    window.release(to, Modifiers::NONE);
    assert_eq!(window.routes(), [[0], [1], [2]]);
}

#[test]
fn a_crew_goes_from_the_list_to_the_board_and_back_as_one() {
    let mut window = window(|day| day.tasks[0].links.crew = 2, &[&[], &[], &[]]);
    assert!(window.shows("Unassigned (3)"));
    window.drag(egui::pos2(60.0, window.rect("T1").center().y), window.row("Ana").center());
    assert!(window.state().keeps_rules() && window.state().plan.stops().count() == 2, "{:?}", window.texts());
    window.drag(window.rect("T1, Ana").center(), egui::pos2(100.0, 600.0));
    assert_eq!(window.state().plan.stops().count(), 0);
}

#[test]
fn links_are_typed_in_the_inspector_and_a_circle_is_refused() {
    let mut window = window(|day| day.tasks[1].links.after = vec![TaskId::new(0)], &[&[0], &[1], &[]]);
    window.click("T2, Bo");
    window.click("Details");
    window.fill("Gap at least", "2 h");
    assert!(window.shows("T2, Bo, 11:10–12:10"), "{:?}", window.texts());
    window.fill("After", "T2");
    assert!(window.shows("comes after itself") && window.state().data.tasks[1].links.after == [TaskId::new(0)]);
}
