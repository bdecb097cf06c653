use std::time::Duration;

use egui::{Key, Modifiers};

use super::{Window, small_day, small_window};
use crate::{
    app::{
        Setup,
        testing::setup,
        workspace::{Edit, Search},
    },
    files::Project,
    routes::{
        Goal, Routes,
        testing::{clock, job},
    },
    solve::Budget,
};

/// A budget that only Stop, or a proof, brings to an end.
fn endless() -> Budget {
    Budget { threads: 1, ..Budget::of_time(Duration::from_hours(1)) }
}

#[test]
fn a_run_is_one_undo_step_and_never_makes_a_plan_worse() {
    let mut window = small_window();
    window.click("Optimise");
    window.settle();
    assert!(window.shows("Served 3 of 3") && window.shows("Found a better plan"));
    let best = window.routes();
    window.click("Optimise");
    window.settle();
    assert_eq!(window.routes(), best);
    window.click("Undo");
    assert_eq!(window.routes(), [vec![0, 1], vec![]]);
}

#[test]
fn an_edit_during_a_run_is_kept_and_the_run_goes_on_from_it() {
    let mut window = small_window();
    window.workspace_mut().options.budget = endless();
    window.click("Optimise");
    window.wait_until(|window| window.shows("Served 3 of 3"));
    window.workspace_mut().apply(Edit::<Routes>::new("Add", |day, _| _ = day.add_task(job("T4", 30))));
    window.wait_until(|window| window.shows("Served 4 of 4"));
    window.click("Stop");
    window.settle();
    assert!(window.shows("Served 4 of 4"));
    window.click("Undo");
    assert!(window.shows("Served 3 of 4"));
}

#[test]
fn a_solver_that_panics_leaves_the_window_and_the_plan_intact() {
    let mut window = small_window();
    window.workspace_mut().start(Search::custom("Optimise", |_, _, _| panic!("out of cheese")));
    window.settle();
    assert!(window.shows("out of cheese") && !window.workspace().is_dirty());
    window.move_bar("T1, Ana", "Bo");
    assert_eq!(window.routes(), [[1], [0]]);
}

#[test]
fn a_plan_that_does_not_belong_to_the_day_is_refused() {
    let mut window = small_window();
    window.workspace_mut().start(Search::custom("Optimise", |_, _, _| Ok(crate::routes::testing::plan(&[&[9]]))));
    window.settle();
    assert!(window.shows("plan was refused") && !window.workspace().is_dirty());
}

#[test]
fn the_bound_judges_a_hand_made_plan_ends_a_search_that_meets_it_and_goes_with_its_data() {
    let (day, plan) = small_day();
    let mut project = Project::new(day);
    project.scenario_mut().plan = plan;
    let mut window = Window::start(Setup { computes_bounds: true, budget: endless(), ..setup() }, Some(project));
    assert!(window.shows("% of the best possible"), "{:?}", window.texts());
    window.click("Optimise");
    window.settle();
    assert!(window.shows("The best possible plan") && window.shows("no better plan exists"));

    window.workspace_mut().apply(Edit::<Routes>::new("Goal", |day, _| day.settings.goal = Goal::Travel));
    assert_eq!(window.workspace().bound(), None);
    window.settle();
    assert!(window.shows("No plan that serves these jobs drives"), "{:?}", window.texts());
}

#[test]
fn a_new_plan_during_the_day_is_a_proposal_to_accept_or_discard() {
    let (mut day, plan) = small_day();
    day.settings.now = Some(clock("7:00"));
    let mut window = Window::with(day, plan);
    for (answer, served) in [("Discard", 2), ("Accept", 3)] {
        window.press_with(Modifiers::COMMAND, Key::R);
        window.settle();
        assert!(window.shows("Proposed") && window.shows("Served 3 of 3") && window.shows("Served 2 of 3"));
        window.click(answer);
        assert!(!window.shows("Proposed"));
        assert_eq!(window.state().plan.stops().count(), served);
    }
}

#[test]
fn a_method_is_chosen_and_its_parameters_are_held_to_their_range() {
    let mut window = small_window();
    window.click("Advanced");
    window.click("Method");
    window.click("brkga-a");
    let parameter = &window.workspace().options.choice.method.parameters[0];
    window.fill(parameter.name, "-5");
    assert!(window.shows(&format!("from {} to {}", parameter.least, parameter.most)));
    window.type_in(parameter.name, &parameter.least.to_string());
    window.press(Key::Tab);
    assert_eq!(window.workspace().options.choice.value(parameter).to_bits(), parameter.least.to_bits());
    window.click("Optimise with these");
    window.settle();
    assert!(window.shows("Served 3 of 3"));
}

#[test]
fn methods_are_compared_without_touching_the_plan_until_one_is_adopted() {
    let mut window = small_window();
    window.workspace_mut().options.budget = Budget::of_iterations(2, 1);
    window.click("Edit");
    window.click("Compare methods");
    window.click("nt");
    window.click("Run them");
    window.settle();
    assert!(window.shows("Adopt auto") && !window.shows("Adopt nt") && !window.workspace().is_dirty());
    window.click("Adopt auto");
    assert_eq!(window.state().plan.stops().count(), 3);
}
