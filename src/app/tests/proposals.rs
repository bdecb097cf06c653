use std::{sync::mpsc, time::Duration};

use egui::{Key, Modifiers};

use super::{
    Window,
    sample::{Sample, on_every_board},
    small_day,
};
use crate::{
    app::{
        testing::{self, setup},
        workspace::{Edit, Search},
    },
    routes::{
        Routes,
        testing::{clock, job},
    },
    solve::Budget,
};

on_every_board!(a_proposal_stays_open_until_it_is_answered, an_offer_dies_with_the_state_that_it_was_made_for);

fn without_first_row<V: Sample>() -> Edit<V::Board> {
    Edit::new("Delete", |data, plan| _ = V::work().delete_rows(data, plan, &[0].into()))
}

fn a_proposal_stays_open_until_it_is_answered<V: Sample>() {
    let mut plain = V::window();
    plain.workspace_mut().apply(without_first_row::<V>());
    let mut window = V::window();
    window.workspace_mut().start(Search::optimise().asking(true));
    window.settle();
    window.workspace_mut().apply(without_first_row::<V>());
    window.workspace_mut().add_scenario("What if");
    assert!(!window.workspace().awaits_acceptance());
    window.workspace_mut().switch_to(0);
    let proposed = window.state().plan;
    assert!(proposed != plain.state().plan);

    let reopened = testing::Window::<V>::start(setup(), Some(window.workspace().project()));
    for mut window in [window, reopened] {
        window.run_steps(2);
        assert_eq!(window.workspace().snapshot().scenarios.len(), 2);
        window.click("Discard");
        assert!(window.state().plan == plain.state().plan && window.state().data == plain.state().data);
        window.press_with(Modifiers::COMMAND, Key::Z);
        window.click("Accept");
        assert!(window.state().plan == proposed && !window.shows("Proposed"));
    }
}

#[test]
fn an_edit_during_the_run_leaves_the_earlier_plan_on_offer() {
    let (mut day, plan) = small_day();
    day.settings.now = Some(clock("7:00"));
    let mut window = Window::with(day, plan);
    window.workspace_mut().options.budget = Budget { threads: 1, ..Budget::of_time(Duration::from_hours(1)) };
    window.click("Optimise");
    window.wait_until(|window| window.shows("Served 3 of 3"));
    window.workspace_mut().apply(Edit::<Routes>::new("Add", |day, _| _ = day.add_task(job("T4", 30))));
    window.wait_until(|window| window.shows("Served 4 of 4"));
    window.click("Discard");
    assert!(window.shows("Served 2 of 4") && !window.workspace().is_searching());
    assert_eq!(window.routes(), [vec![0, 1], vec![]]);
}

#[test]
fn an_event_and_its_re_plan_are_one_undo_step() {
    let mut window = super::small_window();
    let (start, (go, waits)) = (window.workspace().project(), mpsc::channel());
    let search = Search::custom("Re-plan", move |_, _, _| Ok(waits.recv().unwrap()));
    window.workspace_mut().propose(Edit::<Routes>::new("Add", |day, _| _ = day.add_task(job("T4", 30))), search);
    assert_eq!(window.workspace().other().unwrap().data.tasks.len(), 3);
    go.send(crate::routes::testing::plan(&[&[0, 1], &[3]])).unwrap();
    window.settle();
    assert!(window.shows("Served 3 of 4") && window.shows("Proposed"));
    window.click("Undo");
    assert_eq!(window.workspace().project(), start);
}

fn an_offer_dies_with_the_state_that_it_was_made_for<V: Sample>() {
    let mut window = V::window();
    window.workspace_mut().add_scenario("What if");
    for switches in [true, false] {
        window.run_steps(2);
        let (from, to) = V::drag_against_a_rule(&window);
        window.drag(from, to);
        assert!(window.shows("Move anyway"), "{:?}", window.texts());
        if switches {
            window.workspace_mut().switch_to(0);
        } else {
            window.workspace_mut().apply(without_first_row::<V>());
        }
        window.run_steps(2);
        assert!(!window.shows("Move anyway"));
    }
}
