use std::sync::Arc;

use egui::{Key, Modifiers};
use rand::{RngExt, SeedableRng, seq::IteratorRandom};

use crate::{
    app::{
        routes::{RoutesView, edits::edit_for},
        testing,
        view::View,
        workspace::{Edit, Environment, Workspace},
    },
    files::{AnyProject, Options, Project, load},
    routes::{
        Day, Plan, Routes, ShiftId, Status, Task, Technician,
        dispatch::{
            Advisor, Command,
            tests::{any_command, filled_day},
        },
        testing::*,
    },
    solve::{Budget, Random},
    travel::Sources,
};

type Window = testing::Window<RoutesView>;

/// Ana does T1, T2 and T3, an hour each and ten minutes apart, from 08:10 to 11:30. Bo is free.
fn morning() -> Window {
    let task = |id, x| Task { place: at(x, 0.0), ..job(id, 60) };
    let tasks = [task("T1", 10.0), task("T2", 20.0), Task { windows: vec![span("8:00-11:45")], ..task("T3", 30.0) }];
    Window::with(day([worker("Ana"), worker("Bo")], tasks), plan(&[&[0, 1, 2], &[]]))
}

fn workspace(day: Day, plan: Plan) -> Workspace<Routes> {
    let environment = Environment {
        sources: Sources::default(),
        wake: Arc::new(|| ()),
        computes_bounds: false,
        budget: Budget::default(),
    };
    let mut project = Project::new(day);
    project.scenario_mut().plan = plan;
    Workspace::new(&project, environment, RoutesView::optimality).unwrap()
}

#[test]
fn any_run_of_edits_undone_restores_the_project_and_redone_comes_back() {
    let mut steps = 0;
    for seed in 0..60 {
        let (random, (problem, plan)) = (&mut Random::seed_from_u64(seed), filled_day(seed, 8));
        let mut workspace = workspace(Day::clone(&problem.day), plan);
        let snapshot =
            |workspace: &Workspace<Routes>| (Day::clone(&workspace.state().data), Plan::clone(&workspace.state().plan));
        let mut seen = vec![snapshot(&workspace)];
        for _ in 0..12 {
            let state = workspace.state().clone();
            let task = state.problem.review(&state.plan).unassigned.into_iter().choose(random);
            let remedies = task.map(|task| Advisor::new(&state.problem, &state.plan).remedies(task));
            workspace.apply(match remedies.into_iter().flatten().choose(random).filter(|_| random.random_bool(0.3)) {
                Some(remedy) => Edit::<Routes>::new("Remedy", move |day, plan| remedy.apply(day, plan)),
                None => edit_for(&state, &Sources::default(), any_command(&state.data, random)).0,
            });
            seen.push(snapshot(&workspace));
        }
        assert_eq!(workspace.notices, [], "seed {seed}");
        seen.dedup();
        for expected in seen.iter().rev().skip(1) {
            workspace.undo();
            assert_eq!(&snapshot(&workspace), expected, "seed {seed}");
            steps += 1;
        }
        assert!(!workspace.is_dirty(), "seed {seed}");
        seen.iter().skip(1).for_each(|_| workspace.redo());
        assert_eq!(Some(&snapshot(&workspace)), seen.last(), "seed {seed}");
    }
    assert!(steps > 400, "{steps}");
}

#[test]
fn pins_locks_news_and_the_past_survive_saving() {
    let (folder, mut pins) = (tempfile::tempdir().unwrap(), 0);
    for seed in 0..30 {
        let (random, (problem, plan)) = (&mut Random::seed_from_u64(seed), filled_day(seed, 8));
        let mut workspace = workspace(Day::clone(&problem.day), plan);
        for _ in 0..12 {
            let state = workspace.state().clone();
            workspace.apply(edit_for(&state, &Sources::default(), any_command(&state.data, random)).0);
        }
        let (path, state) = (folder.path().join("day.ron"), workspace.state());
        workspace.project().save(&path).unwrap();
        let AnyProject::Routes(saved) = load(&[path], &Options::default()).unwrap().project else {
            panic!("seed {seed} came back as another board");
        };
        assert_eq!((&saved.scenario().data, &saved.scenario().plan), (&state.data, &*state.plan), "seed {seed}");
        pins += state.data.pin_count();
    }
    assert!(pins > 20, "{pins}");
}

#[test]
fn a_command_keeps_a_field_that_the_same_click_committed() {
    let mut workspace = workspace(day([worker("Ana")], [job("T1", 30)]), plan(&[&[0]]));
    let (command, _) = edit_for(workspace.state(), &Sources::default(), Command::Lock(ShiftId::new(0), true));
    workspace.apply(Edit::<Routes>::new("Rename", |day, _| day.tasks[0].name = "Boiler".into()));
    workspace.apply(command);
    let day = &workspace.state().data;
    assert_eq!((day.tasks[0].name.as_str(), day.pin_count()), ("Boiler", 1));
}

#[test]
fn a_late_task_shows_what_breaks_and_the_re_plan_can_be_discarded_or_accepted() {
    let mut window = morning();
    window.click("Set now");
    window.event(egui::Event::Text("8:30".into()));
    window.press(Key::Enter);
    assert_eq!(window.state().data.settings.now, Some(clock("8:30")));
    window.click("T1");
    assert!(window.shows("Under way"));
    window.fill("Late by", "90");
    assert!(window.shows("T3 ends 1 h 15 after its window closes at 11:45"));
    let broken = window.state().plan;

    window.click("Re-plan from 08:30");
    window.settle();
    assert!(window.state().keeps_rules());
    assert!(
        window.shows("T3 retimed: Ana 12:00 → 11:00") || window.shows("T3 moved: Ana 12:00 → Bo 09:00"),
        "{:?}",
        window.texts()
    );
    window.click("Discard");
    assert_eq!(window.state().plan, broken);

    window.click("Re-plan from 08:30");
    window.settle();
    window.click("Accept");
    assert!(window.state().keeps_rules() && !window.workspace().awaits_acceptance());
    assert_eq!(window.state().plan.routes[0][0].index(), 0);
}

#[test]
fn the_keyboard_moves_pins_and_unassigns() {
    let mut window = morning();
    window.click("T2");
    window.press(Key::M);
    window.click("Bo: 08:20 · +40 min travel");
    assert_eq!((&*window.state().plan, window.state().data.pin_count()), (&plan(&[&[0, 2], &[1]]), 1));
    window.press(Key::P);
    assert_eq!(window.state().data.pin_count(), 0);
    window.press(Key::Delete);
    assert_eq!(*window.state().plan, plan(&[&[0, 2], &[]]));
    assert!(window.shows("Not placed yet"));
}

#[test]
fn a_move_from_the_menu_that_breaks_a_rule_is_refused_until_forced() {
    let shift = [Technician { skills: vec![skill("gas", 1)], ..worker("Ana") }, worker("Bo")];
    let mut window =
        Window::with(day(shift, [Task { skills: vec![skill("gas", 1)], ..job("T1", 60) }]), plan(&[&[0], &[]]));
    window.click("T1");
    window.press(Key::M);
    window.click("Bo: Lacks gas");
    assert_eq!(*window.state().plan, plan(&[&[0], &[]]));
    window.click("Move anyway");
    assert_eq!(*window.state().plan, plan(&[&[], &[0]]));
    assert!(window.shows("T1 needs gas, which Bo lacks"));
}

#[test]
fn the_timeline_s_menus_pin_lock_cancel_and_swap() {
    let mut window = morning();
    window.right_click("T2");
    window.click("Pin to time");
    assert_eq!(window.state().data.tasks[1].pinned_start, Some(clock("9:20")));
    window.right_click("T3");
    window.click("Cancelled");
    window.click("Discard");
    assert_eq!(window.state().data.tasks[2].status, Status::Cancelled);
    window.right_click("Bo");
    window.click("Swap day with");
    window.click("Ana: Keeps the rules");
    assert_eq!(*window.state().plan, plan(&[&[], &[0, 1]]));
    window.right_click("Bo");
    window.click("Lock route");
    window.press(Key::Escape);
    window.click("Clear all pins (2)");
    assert_eq!(window.state().data.pin_count(), 0);
}

#[test]
fn several_tasks_are_re_optimised_and_moved_together() {
    let along = [("T1", 10.0), ("T2", -10.0), ("T3", 20.0), ("T4", -20.0)];
    let tasks = along.map(|(id, x)| Task { place: at(x, 0.0), ..job(id, 60) });
    let mut window = Window::with(day([worker("Ana"), worker("Bo")], tasks), plan(&[&[0, 1, 2, 3], &[]]));
    window.click("T2");
    window.find("T3").click_modifiers(Modifiers::COMMAND);
    window.settle();
    window.click("Re-optimise these");
    window.settle();
    let state = window.state();
    assert_eq!(state.problem.review(&state.plan).totals.travel, 80 * 60);
    window.click("Move to…");
    window.click("Bo: Qualified for 2 of 2");
    assert_eq!((window.state().plan.routes[1].len(), window.state().data.pin_count()), (2, 2));
}

#[test]
fn the_workload_chart_tells_how_each_shift_is_spent() {
    let mut window = morning();
    window.click("Workload");
    window.click("Workload of Ana: work 3 h, travel 1 h, waiting 0 min, break 0 min, free 5 h");
    window.fill("Off from", "11:00");
    assert!(window.shows("Ana finishes 1 h after the shift ends at 11:00"));
}

#[test]
fn a_late_route_can_be_allowed_its_time_instead() {
    let mut window = morning();
    window.click("T1");
    window.fill("Late by", "30");
    assert!(window.shows("Widen T3's window by 15 min, to 12:00"));
    window.click("Allow the time");
    assert!(window.state().keeps_rules());
    assert_eq!(window.state().data.tasks[2].windows, [span("8:00-12:00")]);
}
