//! The import screen, used as a person would use it.

use std::fs;

use egui::{Event, Key, Modifiers};

use crate::{
    app::{routes::RoutesView, testing},
    routes::{
        Plan,
        testing::{day, job, span, worker},
    },
    time::Seconds,
};

type Window = testing::Window<RoutesView>;

const TECHNICIANS: &str = "id,shift,x,y\nCy,08:00-16:00,0,0";

/// With Ana and the task "Old".
fn window() -> Window {
    Window::with(day([worker("Ana")], [job("Old", 10)]), Plan { routes: vec![Vec::new()] })
}

fn open(window: &mut Window, files: &[(&str, &str)]) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    window.press_with(Modifiers::COMMAND, Key::O);
    window.choose(&if let [(name, _)] = files { folder.path().join(name) } else { folder.path().to_owned() });
    window.settle();
}

fn paste(window: &mut Window, text: &str) {
    window.event(Event::Paste(text.into()));
    window.settle();
}

fn click(window: &mut Window, labels: &[&str]) {
    for label in labels {
        window.click(label);
        window.settle();
    }
}

fn task_ids(window: &Window) -> Vec<String> {
    window.state().data.tasks.iter().map(|task| task.id.clone()).collect()
}

#[test]
fn files_that_leave_nothing_open_need_no_screen() {
    let mut window = window();
    open(&mut window, &[("technicians.csv", TECHNICIANS), ("tasks.csv", "id,duration,x,y\nT1,30,1,1")]);
    assert_eq!(task_ids(&window), ["T1"]);
    assert!(!window.shows("Import tables"));
}

#[test]
fn a_matching_and_defaults_given_once_serve_the_next_day() {
    let mut window = window();
    let crew = ("technicians.csv", "name,x,y\nCy,0,0");
    open(&mut window, &[crew, ("tasks.csv", "id,Takes,x,y\nT1,30,1,1")]);
    assert!(window.shows("no column is duration") && window.shows("no column is shift_start"));
    click(&mut window, &["Import", "Column Takes", "Duration", "technicians.csv: no column is shift_start"]);
    assert_eq!(task_ids(&window), ["Old"], "nothing is imported while something is missing");
    window.fill("Default shift start", "7h");
    window.fill("Default shift end", "3 PM");
    window.settle();
    click(&mut window, &["Import"]);
    let day = window.state().data;
    assert_eq!((day.tasks[0].duration, day.technicians[0].shift), (Seconds(1800), span("7:00-15:00")));

    open(&mut window, &[crew, ("tasks.csv", "id,x,y,Takes\nT2,2,2,45")]);
    let day = window.state().data;
    assert_eq!((day.tasks[0].duration, day.technicians[0].shift), (Seconds(2700), span("7:00-15:00")));
}

#[test]
fn rows_in_error_are_listed_and_left_out_only_on_request() {
    let mut window = window();
    let files = [("technicians.csv", TECHNICIANS), ("tasks.csv", "id,duration,x,y\nT1,soon,1,1\nT2,30,1,1")];
    open(&mut window, &files);
    assert!(window.shows("tasks.csv, row 2, column \"duration\": found \"soon\""));
    click(&mut window, &["Cancel"]);
    assert_eq!(task_ids(&window), ["Old"]);

    open(&mut window, &files);
    click(&mut window, &["Import without 1 row in error"]);
    assert_eq!(task_ids(&window), ["T2"]);
}

#[test]
fn the_user_settles_the_order_of_dates_and_picks_the_day() {
    let mut window = window();
    let tasks = "id,date,duration,x,y\nT1,01/03/2027,30,1,1\nT2,02/03/2027,30,1,1";
    open(&mut window, &[("technicians.csv", TECHNICIANS), ("tasks.csv", tasks)]);
    click(&mut window, &["Written as", "Day, then month", "Day to plan", "Tue 2 Mar 2027", "Import"]);
    assert_eq!(task_ids(&window), ["T2"]);
}

#[test]
fn pasted_tasks_can_keep_the_technicians_that_are_open() {
    let mut window = window();
    paste(&mut window, "a word");
    assert!(!window.shows("Import tables"));
    paste(&mut window, "Job\tDuration\tx\ty\r\nT1\t1h\t1\t2\r\n");
    click(&mut window, &["Use the technicians that are open now", "Import"]);
    assert_eq!((task_ids(&window), &*window.state().data.technicians[0].id), (vec!["T1".to_owned()], "Ana"));
}

#[test]
fn rows_pasted_with_no_headings_lose_none() {
    let mut window = window();
    window.press_with(Modifiers::COMMAND, Key::I);
    window.settle();
    paste(&mut window, &TECHNICIANS.replace(',', "\t"));
    paste(&mut window, "T1\t30\t1\t2\nT2\t45\t3\t4");
    click(&mut window, &["Holds", "Tasks", "Headings in", "No row"]);
    for (column, field) in (1..).zip(["Id", "Duration", "X", "Y"]) {
        click(&mut window, &[&format!("Column column {column}")]);
        window.find(field).scroll_to_me();
        window.run_steps(20);
        click(&mut window, &[field]);
    }
    click(&mut window, &["Import"]);
    assert_eq!(task_ids(&window), ["T1", "T2"]);
}

#[test]
fn a_damaged_project_is_refused_and_the_open_work_stays() {
    let mut window = window();
    open(&mut window, &[("day.ron", "(version: 1, board: \"routes\", scenarios: [(")]);
    assert!(window.shows("day.ron: the project is damaged"));
    click(&mut window, &["Close"]);
    assert_eq!(task_ids(&window), ["Old"]);
}
