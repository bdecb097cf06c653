use egui::{Key, Modifiers};
use jiff::civil::{Date, date};

use crate::{
    app::{routes::RoutesView, testing},
    routes::{Day, Plan, Status, Task, TaskDates, TaskId, Technician, Weekdays, testing::*},
};

type Window = testing::Window<RoutesView>;

const MONDAY: Date = date(2027, 3, 1);

/// Ana and Bo work Monday to Wednesday, but Bo not on Tuesday. Ana has T1 and T2 on Monday, and T2 can only be done on
/// Mondays and Wednesdays. T3 is due on Wednesday, T4 is overdue, and neither is planned.
fn week() -> (Day, Plan) {
    let dated = |id, x, dates| Task { place: at(x, 0.0), dates, ..job(id, 60) };
    let tasks = [
        dated("T1", 10.0, TaskDates::default()),
        dated("T2", 20.0, TaskDates { days: Weekdays(0b101), ..TaskDates::default() }),
        dated("T3", 5.0, TaskDates { due: Some(date(2027, 3, 3)), ..TaskDates::default() }),
        dated("T4", 5.0, TaskDates { due: Some(date(2027, 2, 26)), ..TaskDates::default() }),
    ];
    let (mut day, mut plan) =
        (day([worker("Ana"), Technician { days: Weekdays(0b101), ..worker("Bo") }], tasks), Plan::default());
    (day.settings.date, day.settings.last_date) = (Some(MONDAY), Some(date(2027, 3, 3)));
    day.lay_out(&mut plan);
    plan.routes[0] = [0, 1].map(TaskId::new).into();
    (day, plan)
}

fn window() -> Window {
    let (day, plan) = week();
    Window::with(day, plan)
}

/// Who has a task and on which day.
fn place_of(window: &Window, task: usize) -> Option<String> {
    let state = window.state();
    state.plan.slot_of(TaskId::new(task)).map(|slot| state.data.shift_in_words(slot.shift))
}

#[test]
fn at_pick_up_every_shift_shows_whether_it_fits_and_a_drop_is_checked() {
    let mut window = window();
    window.check_accessibility();
    let (from, to) = (window.rect("T2, Ana").center(), window.rect("Ana on Tuesday").center());
    window.drag_and_hold(from, to);
    assert!(window.shows("Bo on Wednesday, fits") && !window.shows("Ana on Tuesday, fits"), "{:?}", window.texts());
    window.release(to, Modifiers::NONE);
    assert!(window.shows("Not moved") && place_of(&window, 1).unwrap() == "Ana on Monday");
    window.drag(from, window.rect("Bo on Wednesday").center());
    assert_eq!(place_of(&window, 1).unwrap(), "Bo on Wednesday");
    assert_eq!(window.state().data.tasks[1].pinned_date, Some(date(2027, 3, 3)));
}

#[test]
fn a_task_dropped_on_the_strip_goes_to_that_day_and_the_timeline_shows_one_day() {
    let mut window = window();
    window.click("Day");
    window.drag(window.rect("T1, Ana").center(), window.rect("Tue 2 Mar:").center());
    assert_eq!(place_of(&window, 0).unwrap(), "Ana on Tuesday");
    window.click("Mon 1 Mar:");
    assert!(window.shows("Tue 2 Mar: 1 task") && window.shows("T2, Ana") && !window.shows("T1, Ana"));
    window.click("Tue 2 Mar:");
    assert!(window.shows("T1, Ana") && !window.shows("T2, Ana") && !window.shows("On the map: T2"));
}

#[test]
fn the_backlog_is_by_due_date_and_best_slots_span_the_days() {
    let mut window = window();
    assert!(window.shows("Backlog (2)") && window.shows("Overdue since Fri 26 Feb") && window.shows("Due Wed 3 Mar"));
    assert!(window.rect("T4").top() < window.rect("T3").top());
    window.click("T3");
    window.click("Tue 08:05, Ana");
    assert_eq!(place_of(&window, 2).unwrap(), "Ana on Tuesday");
}

#[test]
fn one_day_is_optimised_alone_and_a_locked_day_not_at_all() {
    let mut window = window();
    window.click("Tue 2 Mar:");
    window.click("Optimise Tuesday only");
    window.settle();
    let places = |window: &Window| [0, 1, 2, 3].map(|task| place_of(window, task).unwrap());
    assert_eq!(places(&window), ["Ana on Monday", "Ana on Monday", "Ana on Tuesday", "Ana on Tuesday"]);
    window.click("Lock Tuesday");
    window.press(Key::F5);
    window.settle();
    assert!(window.shows("full, locked") && places(&window)[2..] == ["Ana on Tuesday"; 2]);
}

#[test]
fn closing_a_day_records_what_was_done_and_returns_the_rest() {
    let mut window = window();
    window.click("Close Monday…");
    window.click("Done: T2");
    window.click("Close the day");
    let day = window.state().data;
    assert_eq!([0, 1].map(|task| day.tasks[task].status), [Status::Done, Status::Open]);
    assert!(
        window.shows("Backlog (3)") && window.shows("Thu 4 Mar:") && !window.shows("Mon 1 Mar:"),
        "{:?}",
        window.texts()
    );
}

#[test]
fn now_is_set_on_the_day_on_screen_and_a_sick_call_concerns_one_shift() {
    let mut window = window();
    window.right_click("Ana on Monday");
    window.click("Called in sick");
    window.settle();
    window.click("Accept");
    let state = window.state();
    assert_eq!(state.data.shift_ids().filter(|&shift| state.data.worker(shift).off_from.is_some()).count(), 1);
    window.click("Tue 2 Mar:");
    window.click("Set now");
    window.fill("Time", "9:30");
    assert!(window.shows("Now Tue 09:30") && window.state().data.today() == Some(date(2027, 3, 2)));
}

#[test]
fn days_off_and_shift_patterns_are_clicked() {
    let mut window = window();
    window.click("Bo on Monday");
    window.click("Details");
    window.click("Works: Tuesday");
    assert!(window.shows("Bo on Tuesday"));
    window.click("Days off");
    window.click("3 March 2027");
    window.press(Key::Escape);
    assert!(window.shows("Bo on Wednesday: day off"));
    window.right_click("Bo on Wednesday");
    window.click("Working after all");
    window.click("Add a shift");
    let day = window.state().data;
    assert_eq!((day.shift_ids().len(), day.technicians[2].days), (6, Weekdays(0b1000)));
    window.fill("Name", "Bodil");
    assert!(window.state().data.technicians[1..].iter().all(|row| row.name == "Bodil"));
}

#[test]
fn a_task_s_dates_weekdays_and_visits_are_clicked() {
    let mut window = window();
    window.click("T3");
    window.click("Details");
    window.click("Days: Monday");
    window.click("Due");
    window.click("2 March 2027");
    let dates = window.state().data.tasks[2].dates;
    assert_eq!((dates.due, dates.days), (Some(date(2027, 3, 2)), Weekdays(0b111_1110)));
    window.find("Dates and repeat visits").scroll_to_me();
    window.run_steps(12);
    window.click("Dates and repeat visits");
    window.fill("Visits", "2");
    assert!(window.shows("T3 (visit 2)"), "{:?}", window.texts());
}

#[test]
fn a_long_plan_shows_seven_days_at_a_time() {
    let (mut day, mut plan) = week();
    day.settings.last_date = Some(date(2027, 3, 28));
    day.lay_out(&mut plan);
    let mut window = Window::with(day, plan);
    assert!(window.shows("Ana on Sun 7 Mar") && !window.shows("Ana on Mon 8 Mar"));
    window.click("Wed 17 Mar:");
    assert!(window.shows("Ana on Mon 15 Mar") && !window.shows("Ana on Sun 7 Mar"));
}
