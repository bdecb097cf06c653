//! Each event of the day ends in a proposal.

use egui::Key;

use super::{Window, record::day_at};
use crate::routes::{Status, Task, testing::*};

/// Ana has three tasks in a row from 08:10, of which the last must end by 11:45. Bo starts at 09:30.
fn morning(date: Option<jiff::civil::Date>) -> Window {
    let task = |id: &str, x| Task { place: at(x, 0.0), extra: vec![("phone".into(), format!("=0{x}"))], ..job(id, 60) };
    let tasks = [task("T1", 10.0), task("T2", 20.0), Task { windows: vec![span("8:00-11:45")], ..task("T3", 30.0) }];
    let mut day = day([worker("Ana"), worker("Bo")], tasks);
    (day.technicians[1].shift, day.settings.date) = (span("9:30-17:00"), date);
    Window::with(day, plan(&[&[0, 1, 2], &[]]))
}

fn report(window: &mut Window, on: &str, clicks: &[&str]) {
    window.right_click(on);
    for label in clicks {
        window.click(label);
    }
    window.settle();
    assert!(window.workspace().awaits_acceptance() && window.state().keeps_rules(), "{:?}", window.texts());
}

#[test]
fn a_sick_call_takes_three_steps_and_leaves_the_customers_to_call() {
    let (mut window, folder) = (morning(None), tempfile::tempdir().unwrap());
    report(&mut window, "Ana", &["Called in sick"]);
    assert!(window.shows("2 technicians affected") && window.shows("+3"), "{:?}", window.texts());
    window.click("Accept");
    assert_eq!((window.routes()[1].len(), window.state().data.settings.now), (3, None));

    window.click("3 customers to call");
    assert!(window.shows("Call about T1: 08:10 → "), "{:?}", window.texts());
    window.click("Export the list…");
    window.choose(&folder.path().join("calls.csv"));
    let written = std::fs::read_to_string(folder.path().join("calls.csv")).unwrap();
    assert!(written.lines().count() == 4 && written.contains("Bo") && written.contains("'=010"), "{written}");
    window.click("All called");
    assert!(!window.shows("to call"));
}

#[test]
fn running_late_takes_three_steps_and_sets_the_clock_to_that_task() {
    let mut window = morning(None);
    report(&mut window, "T1", &["Running 60 min late"]);
    window.click("Accept");
    assert!(window.shows("T1, Ana, 08:10–10:10") && window.state().plan.stops().count() == 3);
    assert_eq!(window.state().data.settings.now, Some(clock("8:11")));
}

#[test]
fn an_urgent_job_is_fitted_in_with_one_click_after_its_fields() {
    let mut window = day_at("12:30");
    window.press(Key::U);
    window.fill("Name", "Gas leak");
    window.click("Fit it in");
    window.settle();
    assert!(window.shows("T4 added"), "{:?}", window.texts());
    window.click("Reject the change to T4");
    assert!(window.workspace().awaits_acceptance() && window.state().plan.stops().count() == 3);
}

#[test]
fn a_customer_who_is_not_home_is_tried_later_and_one_who_cancels_is_not_called() {
    let mut window = day_at("9:25");
    report(&mut window, "T2", &["Customer not home", "Try again after 2 h"]);
    assert!(window.state().data.tasks[1].windows == [span("11:25-17:00")]);
    assert_eq!(window.state().plan.stops().count(), 3);

    let mut window = day_at("9:25");
    report(&mut window, "T3", &["Cancelled"]);
    assert!(window.state().data.tasks[2].status == Status::Cancelled && !window.shows("to call"));
}

#[test]
fn a_change_that_the_rules_need_cannot_be_rejected() {
    let mut window = morning(None);
    report(&mut window, "Ana", &["Called in sick"]);
    let proposed = window.routes();
    window.click("Reject the change to T1");
    assert_eq!(window.routes(), proposed);
}

#[test]
fn a_moved_task_goes_back_when_its_change_is_rejected() {
    let mut window = day_at("8:00");
    report(&mut window, "T3", &["Cancelled"]);
    let was = window.routes();
    let from = window.state().plan.slot_of(crate::routes::TaskId::new(1)).unwrap().shift.index();
    if from == 0 {
        window.move_bar("T2, Ana", "Bo");
    }
    window.click("Reject the change to T2");
    assert!(window.routes()[0].contains(&1) && window.state().keeps_rules(), "{was:?} {:?}", window.routes());
}

#[test]
fn an_event_sets_the_clock_if_the_day_is_today() {
    let began = jiff::ZonedDateTime::now();
    let mut window = morning(Some(began.date()));
    window.right_click("Bo");
    window.click("Called in sick");
    let [began, ended] = [began, jiff::ZonedDateTime::now()]
        .map(|time| crate::time::Clock::at(time.hour().into(), time.minute().into()));
    let now = window.state().data.settings.now;
    assert!(ended < began || now.is_some_and(|now| (began..=ended).contains(&now)), "{now:?}");
}
