use egui::{Key, Modifiers};

use super::TeamsView;
use crate::{
    app::testing::Window,
    teams::{Job, JobId, Period, PersonId, Plan, Term, testing::*},
};

/// Ana does J1 and Bo J2, at the same time and 900 km apart. Cy is free, and J3 wants two who are not.
fn window() -> Window<TeamsView> {
    let people = [person("Ana", "ndt:2 welding:1"), person("Bo", "ndt:1 welding:1"), person("Cy", "ndt:1")];
    let far = Job { site: Some(east(900.0)), ..job("J2", "ndt:1x1", 2, 5) };
    let jobs = [job("J1", "ndt:1x1", 1, 4), far, job("J3", "welding:1x2", 4, 8), job("J4", "ndt:1x1", 12, 14)];
    Window::with(period(people, jobs), staffed_by(0))
}

/// The first plan, with this person on J1.
fn staffed_by(person: usize) -> Plan {
    plan(&[&[(person, "ndt")], &[(1, "ndt")], &[], &[]])
}

fn drag(window: &mut Window<TeamsView>, from: &str, to: &str) {
    let [from, to] = [from, to].map(|label| window.rect(label).center());
    window.drag(from, to);
}

fn members(window: &Window<TeamsView>, job: usize) -> Vec<usize> {
    window.state().plan.members(JobId::new(job)).into_iter().map(PersonId::index).collect()
}

#[test]
fn the_example_opens_planned_with_reasons_a_map_and_the_objective() {
    let window = Window::<TeamsView>::example();
    assert!(window.state().keeps_rules());
    for text in ["Callum Reid", "Short of ", "Site: Rotterdam", "Home: Aberdeen", "Named leads"] {
        assert!(window.shows(text), "{text}");
    }
}

#[test]
fn a_job_dragged_to_a_free_person_is_theirs_and_pinned_until_it_is_undone() {
    let mut window = window();
    let [from, to] = ["J1, Ana", "Cy"].map(|label| window.rect(label).center());
    window.drag_and_hold(from, to);
    assert!(window.shows("Cy instead of Ana · +1 points"), "{:?}", window.texts());
    window.release(to, Modifiers::NONE);
    assert_eq!(*window.state().plan, staffed_by(2));
    assert!(window.shows("J1, Cy, pinned"));
    window.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(*window.state().plan, staffed_by(0));
    assert!(!window.shows("pinned"));
}

#[test]
fn a_drop_that_breaks_a_rule_springs_back_with_its_reason_unless_it_is_forced() {
    let mut window = window();
    drag(&mut window, "J1, Ana", "Bo");
    assert_eq!(*window.state().plan, staffed_by(0));
    assert!(window.shows("Bo would be at both J1 and J2 on 2–4 Mar, in different places"));
    window.click("Move anyway");
    assert!(window.shows("J1, Bo, breaks a rule") && window.shows("J2, Bo, breaks a rule"));
}

#[test]
fn a_person_can_be_dropped_on_a_bar_or_on_an_unstaffed_job() {
    let mut window = window();
    drag(&mut window, "Cy", "J2, Bo");
    drag(&mut window, "Bo", "J4");
    assert_eq!([members(&window, 1), members(&window, 3)], [[2], [1]]);
}

#[test]
fn a_job_goes_from_the_list_to_a_row_and_back_which_unpins_it() {
    let mut window = window();
    drag(&mut window, "J4", "Cy");
    assert_eq!(members(&window, 3), [2]);
    drag(&mut window, "J4, Cy", "J3");
    assert_eq!(*window.state().plan, staffed_by(0));
    assert!(window.state().keeps_rules());
}

#[test]
fn an_unstaffed_job_says_what_is_short_and_can_be_moved_to_the_nearest_days_that_fit() {
    let mut window = window();
    assert!(window.shows("Short of welding on 4–6 Mar: needs 2, none free"), "{:?}", window.texts());
    window.click("J3");
    window.click("Move it 3 days later");
    assert_eq!((window.state().data.jobs[2].days, members(&window, 2)), (on(7, 11), vec![0, 1]));
    assert!(window.state().keeps_rules());
}

#[test]
fn keys_move_pin_and_unstaff_the_selected_job() {
    let mut window = window();
    window.click("J1, Ana");
    assert!(window.rect("Choose Cy").top() < window.rect("Choose Bo").top());
    assert!(window.shows("At J2 on 2–5 Mar"));
    window.press(Key::P);
    assert_eq!(window.state().data.jobs[0].pinned_to, [PersonId::new(0)]);
    window.press(Key::M);
    assert!(window.shows("Move J1 from Ana to…"));
    window.click("Choose Cy");
    assert_eq!((members(&window, 0), &window.state().data.jobs[0].pinned_to[..]), (vec![2], &[PersonId::new(2)][..]));
    window.press(Key::Delete);
    assert!(members(&window, 0).is_empty() && window.state().keeps_rules());
}

#[test]
fn a_changed_weight_changes_the_objective_by_its_count() {
    let mut window = window();
    let before = window.state().assessment.objective;
    window.fill("Weight of Assignments", "3,5");
    assert!((window.state().problem.weights().size(Term::Assignments) - 3.5).abs() < 1e-9);
    assert!((before - window.state().assessment.objective - 2.0 * 2.5).abs() < 1e-3);
}

#[test]
fn a_period_can_be_typed_in_from_nothing_and_bad_text_changes_nothing() {
    let mut window = Window::<TeamsView>::with(Period::default(), Plan::default());
    window.click("Add a person");
    window.fill("Competencies", "ndt:2");
    window.press(Key::N);
    assert!(window.shows("A team is free for it"));
    window.fill("Needs", "ndt:3x0");
    assert!(window.shows("Expected a headcount"));
    window.fill("Needs", "ndt:3");
    assert!(window.shows("Nobody has ndt at level 3"));
    window.fill("Needs", "ndt:2");
    window.click("Staff it");
    assert_eq!(members(&window, 0), [0]);
}

#[test]
fn deleting_a_person_unstaffs_their_jobs() {
    let mut window = window();
    window.click("Ana");
    window.click("Delete");
    assert_eq!(*window.state().plan, plan(&[&[], &[(0, "ndt")], &[], &[]]));
    assert!(window.shows("J2, Bo"));
}

#[test]
fn a_search_finds_staffed_jobs_and_people_by_competency() {
    let mut window = window();
    window.fill("Find a job or a person", "WELD");
    assert!(window.shows("ndt 2, welding 1") && !window.shows("A team is free for it"));
}

#[test]
fn clicks_on_a_site_select_its_jobs_in_turn_with_the_unstaffed_first() {
    let mut window = window();
    for remedy in ["Move it 3 days later", "Staff it", "Instead of Ana"] {
        window.click("Site: J3");
        assert!(window.shows(remedy), "{remedy}");
    }
}

#[test]
fn the_chart_turns_to_what_the_selected_job_needs() {
    let mut window = window();
    window.click("Supply");
    for (job, competency) in [("J3", "Welding"), ("J4", "Ndt")] {
        window.click(job);
        assert!(window.shows(&format!("{competency}: demand against supply")), "{:?}", window.texts());
    }
}

#[test]
fn text_left_in_the_form_of_a_deleted_job_changes_no_other() {
    for job in ["J3", "J4"] {
        let mut window = window();
        let mut expected = window.state().data.jobs.clone();
        expected.retain(|other| other.id != job);
        window.click(job);
        window.find("Name").focus();
        window.run_steps(2);
        window.event(egui::Event::Text("Survey".into()));
        window.click("Delete");
        assert_eq!(window.state().data.jobs, expected);
    }
}
