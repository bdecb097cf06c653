//! The import screen, used as a person would use it.

use std::fs;

use egui::{Key, Modifiers};

use crate::{
    app::{routes::RoutesView, testing},
    routes::{
        Goal, Plan,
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
    if window.workspace().is_dirty() {
        // What the last files gave is put away, as at the end of a day.
        window.press_with(Modifiers::COMMAND, Key::N);
        window.click("Don't save");
    }
    window.open(&if let [(name, _)] = files { folder.path().join(name) } else { folder.path().to_owned() });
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
fn tables_get_the_practical_goal_unless_they_name_one() {
    let tables = [("technicians.csv", TECHNICIANS), ("tasks.csv", "id,duration,x,y\nT1,30,1,1")];
    let mut window = window();
    open(&mut window, &tables);
    assert_eq!(window.state().data.settings.goal, Goal::Practical);
    open(&mut window, &[tables[0], tables[1], ("settings.csv", "setting,value\ngoal,free-time")]);
    assert_eq!(window.state().data.settings.goal, Goal::FreeTime);
}

#[test]
fn a_matching_and_defaults_given_once_serve_the_next_day() {
    let mut window = window();
    let crew = ("technicians.csv", "name,x,y\nCy,0,0");
    open(&mut window, &[crew, ("tasks.csv", "id,Zzz,x,y\nT1,30,1,1")]);
    assert!(window.shows("no column is duration") && window.shows("no column is shift_start"));
    click(&mut window, &["Import", "Columns…", "tasks.csv: no column is duration", "Column Zzz", "Duration"]);
    click(&mut window, &["technicians.csv: no column is shift_start"]);
    assert_eq!(task_ids(&window), ["Old"], "nothing is imported while something is missing");
    window.fill("Default shift start", "7h");
    window.fill("Default shift end", "3 PM");
    window.settle();
    click(&mut window, &["Import"]);
    let day = window.state().data;
    assert_eq!((day.tasks[0].duration, day.technicians[0].shift), (Seconds(1800), span("7:00-15:00")));

    open(&mut window, &[crew, ("tasks.csv", "id,x,y,Zzz\nT2,2,2,45")]);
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
    click(&mut window, &["Day, then month", "Tue 2 Mar 2027", "Import"]);
    assert_eq!(task_ids(&window), ["T2"]);
}

#[test]
fn pasted_tasks_can_start_a_new_day_with_the_technicians_that_are_open() {
    let mut window = window();
    window.paste("a word");
    assert!(!window.shows("Import tables"));
    window.paste("Job\tDuration\tx\ty\r\nT1\t1h\t1\t2\r\n");
    click(&mut window, &["Open as a new project", "Use the technicians that are open now", "Import"]);
    assert_eq!((task_ids(&window), &*window.state().data.technicians[0].id), (vec!["T1".to_owned()], "Ana"));
}

#[test]
fn rows_pasted_with_no_headings_lose_none() {
    let mut window = window();
    window.press_with(Modifiers::COMMAND, Key::I);
    window.settle();
    window.paste(&TECHNICIANS.replace(',', "\t"));
    window.paste("T1\t30\t1\t2\nT2\t45\t3\t4");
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

#[test]
fn an_export_with_odd_headings_takes_three_clicks_and_none_the_next_day() {
    let export = |rows: &str| format!("Aaa,Bbb,Ccc,Ddd,Eee,Fff,Ggg\n{rows}");
    let mut window = Window::with(day([], []), Plan::default());
    open(
        &mut window,
        &[(
            "export.csv",
            &export("Fern,45,48.1371,11.5754,9:00,12:00,Open\nOak,30,48.1402,11.5601,13:00,16:00,Closed"),
        )],
    );
    assert!(window.shows("is read as status") && window.shows("Such as \"Open\", \"Closed\""));
    click(&mut window, &["Plan with 3", "Column \"Bbb\""]);
    assert!(window.shows("1 row read as tasks; left out: 1 closed"));
    click(&mut window, &["Import"]);
    let day = window.state().data;
    assert_eq!(
        (day.technicians.len(), day.tasks[0].duration, day.tasks[0].windows[0]),
        (3, Seconds(2700), span("9:00-12:00"))
    );

    open(&mut window, &[("export.csv", &export("Elm,20,48.1333,11.5700,8:00,10:00,Closed"))]);
    assert!(!window.shows("Import tables"));
    assert_eq!(window.state().data.tasks[0].status, crate::routes::Status::Done);
    click(&mut window, &["What was read"]);
    assert!(window.shows("0 rows read as tasks; left out: 1 closed"));
}

#[test]
fn an_answer_can_be_changed_remembered_and_forgotten() {
    let files = [("technicians.csv", TECHNICIANS), ("tasks.csv", "Job,Duration,x,y\nT1,1.5,1,1")];
    let mut window = window();
    open(&mut window, &files);
    click(&mut window, &["Minutes", "Hours", "Minutes", "Import"]);
    assert_eq!(window.state().data.tasks[0].duration, Seconds(90));
    open(&mut window, &files);
    assert_eq!((window.shows("Import tables"), window.state().data.tasks[0].duration), (false, Seconds(90)));

    window.press_with(Modifiers::COMMAND, Key::I);
    window.settle();
    for (_, text) in &files {
        window.paste(text);
    }
    click(&mut window, &["Forget the answers from last time", "Import", "Don't save"]);
    assert_eq!(window.state().data.tasks[0].duration, Seconds(5400));
}

#[test]
fn a_default_can_be_typed_beside_those_on_offer() {
    let mut window = window();
    open(&mut window, &[("technicians.csv", TECHNICIANS), ("tasks.csv", "id,x,y\nT1,1,1")]);
    window.type_in("Another duration", "1h10");
    window.settle();
    click(&mut window, &["Import"]);
    assert_eq!(window.state().data.tasks[0].duration, Seconds(4200));
}
