use std::sync::Arc;

use egui::{Event, Key, Modifiers};

use crate::{
    app::{routes::RoutesView, testing},
    routes::{Break, Day, Goal, Plan, Status, Task, TaskId, TechId, Technician, testing::*},
    time::Seconds,
    travel::Matrix,
};

type Window = testing::Window<RoutesView>;

/// T1 needs gas, which only Ana has, and her day is full of T9 and T31. T4 needs a skill that nobody has.
fn full_day() -> Window {
    let needing = |id, name| Task { skills: vec![skill(name, 1)], ..job(id, 60) };
    let shift = [
        Technician { skills: vec![skill("gas", 1)], ..worker("Ana") },
        Technician { shift: span("8:00-10:00"), ..worker("Bo") },
    ];
    let ranked = |id, length, priority| Task { priority, ..job(id, length) };
    let phoned = Task { extra: vec![("customer".into(), "Moss".into())], ..ranked("T9", 100, 5) };
    let tasks = [needing("T1", "gas"), phoned, ranked("T31", 395, 2), needing("T4", "roofing")];
    Window::with(day(shift, tasks), plan(&[&[1, 2], &[]]))
}

#[test]
fn an_unassigned_task_shows_its_reason_and_each_technician_s_obstacle() {
    let mut window = full_day();
    assert!(window.shows("Only Ana could do it, and is full") && window.shows("Nobody has the skill roofing"));
    window.click("T1");
    assert!(window.shows("Is full: at best, Ana would finish 15 min after the shift ends at 17:00"));
    assert!(window.shows("Lacks gas"));
}

#[test]
fn each_remedy_fits_the_task_with_one_click_and_is_one_undo_step() {
    let mut window = full_day();
    let before = window.state();
    window.click("T1");
    for remedy in ["Move T9 to Bo", "Ana stays 15 min longer", "Drop T31, priority 2"] {
        window.click(remedy);
        let state = window.state();
        assert!(state.keeps_rules() && state.plan.routes[0].contains(&TaskId::new(0)), "{remedy}");
        assert_eq!(state.data.tasks[0].pinned_to, Some(TechId::new(0)));
        window.press_with(Modifiers::COMMAND, Key::Z);
        assert_eq!((window.state().data, window.state().plan), (before.data.clone(), before.plan.clone()));
    }
}

#[test]
fn pointing_at_a_slot_previews_both_routes_and_changes_nothing() {
    let mut window = full_day();
    window.click("T1");
    window.find("Move T9 to Bo").hover();
    window.run_steps(3);
    let ghosts: Vec<_> = window.view().interaction.ghosts().iter().map(|route| route.stops.len()).collect();
    assert_eq!(ghosts, [2, 1]);
    assert!(!window.workspace().is_dirty());
    window.find("Optimise").hover();
    window.run_steps(3);
    assert!(window.view().interaction.ghosts().is_empty());
}

#[test]
fn the_search_finds_a_planned_task_by_the_user_s_own_column() {
    let mut window = full_day();
    window.fill("Find any task", "moss");
    assert!(window.shows("Ana at 08:00") && !window.shows("Nobody has the skill roofing"));
}

#[test]
fn a_task_is_taken_over_the_phone_and_booked_at_a_promised_time() {
    let known = Task { address: "4 Mill Lane".into(), place: at(30.0, 0.0), ..job("T1", 60) };
    let mut window = Window::with(day([worker("Ana"), worker("Bo")], [known]), plan(&[&[0], &[]]));
    window.press(Key::N);
    window.event(Event::Text("Leak".into()));
    window.fill("Address", "9 mill lane");
    window.fill("Duration", "45");
    window.fill("Windows", "13:00-15:00");
    assert!(window.shows("Bo at 13:00, +1 h travel"));
    window.click("Ana at 13:00, +0 min travel");
    window.click("Pin time");
    let state = window.state();
    let task = &state.data.tasks[1];
    assert_eq!((task.id.as_str(), task.name.as_str(), &task.place), ("T2", "Leak", &at(30.0, 0.0)));
    assert_eq!((task.pinned_start, &*state.plan), (Some(clock("13:00")), &plan(&[&[0, 1], &[]])));
}

#[test]
fn a_value_that_cannot_be_read_is_explained_and_changes_nothing() {
    let mut window = full_day();
    window.click("T4");
    window.click("Details");
    for (field, text, error) in [
        ("Duration", "soon", "Expected a duration"),
        ("Windows", "9:00-", "Expected a span"),
        ("Place", "north", "Expected x and y in km"),
        ("Id", "T9", "Expected an id that no other row has"),
        ("Only by", "Cy", "Expected the ids or full names"),
    ] {
        window.fill(field, text);
        assert!(window.shows(error), "{field}");
    }
    assert!(!window.workspace().is_dirty());
}

#[test]
fn a_day_is_built_from_nothing() {
    let mut window = Window::with(Day::default(), Plan::default());
    window.click("Add a technician");
    for (field, text) in [
        ("Name", "Ana"),
        ("Shift", "7:00-15:00"),
        ("Skills", "gas:2"),
        ("Break", "30"),
        ("Taken within", "11:00-13:00"),
        ("Base", "60, 25"),
    ] {
        window.fill(field, text);
    }
    window.click("New task");
    window.fill("Place", "60.1, 25");
    window.click("Ana at 07:25");
    let state = window.state();
    let breaks = vec![Break { length: Seconds::from_minutes(30), window: span("11:00-13:00") }];
    let ana = Technician {
        name: "Ana".into(),
        shift: span("7:00-15:00"),
        skills: vec![skill("gas", 2)],
        breaks,
        base: crate::travel::Position::Globe { latitude: 60.0, longitude: 25.0 }.into(),
        ..worker("K1")
    };
    assert_eq!((&state.data.technicians[..], &*state.plan), (&[ana][..], &plan(&[&[0]])));
    window.click("Clear the selection");
    window.click("Goal");
    window.click("Even workloads");
    assert_eq!(window.state().data.settings.goal, Goal::Balance);
}

#[test]
fn a_cancelled_task_can_be_found_and_reopened() {
    let mut window = full_day();
    window.click("T9");
    window.click("Cancelled");
    assert_eq!(window.state().data.tasks[1].status, Status::Cancelled);
    window.click("Discard");
    window.click("Clear the selection");
    window.click("T9");
    window.click("Reopen");
    assert!(window.shows("Unassigned (3)"));
}

#[test]
fn a_row_keeps_its_place_in_the_travel_table_under_a_new_id() {
    let mut day = day([worker("Ana")], [job("T1", 30)]);
    day.matrix = Some(Arc::new(Matrix {
        names: vec!["Ana".into(), "T1".into()],
        seconds: [0, 600, 900, 0].map(Seconds).into(),
    }));
    let mut window = Window::with(day, plan(&[&[0]]));
    for (row, id) in [("T1", "Boiler"), ("Ana", "A7")] {
        window.click(row);
        window.click("Details");
        window.fill("Id", id);
    }
    let state = window.state();
    assert_eq!((state.data.tasks[0].id.as_str(), state.data.technicians[0].id.as_str()), ("Boiler", "A7"));
    assert_eq!(state.problem.review(&state.plan).totals.travel, 1500);
}

#[test]
fn a_click_on_another_task_commits_the_field_to_the_task_that_it_was_typed_for() {
    let mut window = full_day();
    window.click("T4");
    window.click("Details");
    window.click("Name");
    window.event(Event::Text("Gutter".into()));
    window.click("T31");
    let names: Vec<_> = window.state().data.tasks.iter().map(|task| task.name.clone()).collect();
    assert_eq!(names, ["", "", "", "Gutter"]);
    assert_eq!(window.view().interaction.selected_tasks(), [TaskId::new(2)]);
}
