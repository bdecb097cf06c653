//! What is wrong or could be read in two ways gets a message that names the place and the cause.

use jiff::civil::date;

use super::{TASKS, TECHNICIANS, assert_says, clean, pairs, read, read_tasks, read_with};
use crate::{
    files::{DateOrder, Options, Question, Report},
    routes::testing::span,
};

fn errors(tasks: &str) -> Report {
    read_tasks(tasks, &Options::default()).unwrap_err()
}

fn warnings(tasks: &str) -> Report {
    read_tasks(tasks, &Options::default()).unwrap().1
}

/// The tasks with these dates before their windows' times.
fn dated(first: &str, second: &str) -> String {
    let dates = [("08:30", first), ("12:00", first), ("14:30", second), ("17:00", second)];
    dates.iter().fold(TASKS.to_owned(), |text, (time, date)| text.replace(time, &format!("{date} {time}")))
}

#[test]
fn all_errors_come_at_once_with_file_row_column_value_and_expectation() {
    let report = errors(&TASKS.replace(",90,", ",long,").replace("14:30", "25:99").replace("\n010", "\n\n010"));
    assert_eq!(
        report.to_string(),
        "tasks.csv, row 2, column \"duration\": found \"long\"; expected a duration such as 45, 45 min, 1h30 or 1:30\n\
         tasks.csv, row 4, column \"window_start\": found \"25:99\"; expected a time such as 08:30, 8h30, 0830 or 2:30 PM"
    );
}

#[test]
fn bad_rows_are_left_out_only_when_the_user_says_so() {
    let options = Options { skip_bad_rows: true, ..Options::default() };
    let (day, report) = read_tasks(TASKS.replace(",90,", ",long,"), &options).unwrap();
    assert_eq!(day.tasks, clean().tasks[1..]);
    assert_says(&report, &["row 2", "the row is left out"]);
}

#[test]
fn damage_that_would_lose_or_shift_rows_is_named() {
    assert_says(&errors(&TASKS.replace("12\"", "12")), &["row 2", "quotation mark", "never closed"]);
    assert_says(&errors(&TASKS.replace('"', "")), &["row 2", "10 cells under 9 headings"]);
    assert_says(&errors(&TASKS.replace("010", "007")), &["row 3", "\"007\" again, as in row 2"]);
    assert_says(&errors("\u{89}PNG\r\n\u{1A}\n\0\0\0\rIHDR"), &["tasks.csv", "is not text"]);
}

#[test]
fn a_last_row_of_totals_is_no_task() {
    let (day, report) = read_tasks(format!("{TASKS}Total,,6,135,,,-47.1,-93.26,"), &Options::default()).unwrap();
    assert_eq!(day, clean());
    assert_says(&report, &["being totals", "row 4"]);
    let (day, _) = read_tasks(TASKS.replace("010", "Total"), &Options::default()).unwrap();
    assert_eq!(day.tasks[1].id, "Total");
}

#[test]
fn the_order_of_day_and_month_is_never_guessed() {
    let tasks = dated("01/03/2027", "02/03/2027");
    let report = errors(&tasks);
    assert_says(&report, &["row 2", "whether the day or the month comes first", "1 March or 3 January"]);
    assert_eq!(report.questions, [Question::DateOrder]);

    let options =
        Options { date_order: Some(DateOrder::MonthFirst), day: Some(date(2027, 2, 3)), ..Options::default() };
    assert_eq!(read_tasks(&tasks, &options).unwrap().0.tasks, clean().tasks[1..]);
}

#[test]
fn one_doubtful_date_changes_no_time_and_is_only_a_warning() {
    let (day, report) = read_tasks(dated("01/03/2027", "01/03/2027"), &Options::default()).unwrap();
    assert_eq!(day, clean());
    assert_says(&report, &["day or the month", "no date"]);
}

#[test]
fn tasks_on_several_dates_are_planned_together_unless_the_user_picks_one() {
    let tasks = dated("02/03/2027", "13/03/2027");
    let (both, report) = read_tasks(&tasks, &Options::default()).unwrap();
    assert_eq!((both.settings.date, both.settings.last_date), (Some(date(2027, 3, 2)), Some(date(2027, 3, 13))));
    assert_eq!(report.questions, [Question::Day(vec![(date(2027, 3, 2), 1), (date(2027, 3, 13), 1)])]);

    let on = |day| read_tasks(&tasks, &Options { day: Some(date(2027, 3, day)), ..Options::default() });
    let (day, report) = on(2).unwrap();
    assert_eq!((&day.tasks[..], day.settings.date), (&clean().tasks[..1], Some(date(2027, 3, 2))));
    assert_says(&report, &["leaves out 1 row"]);
    assert_says(&on(3).unwrap_err(), &["no row is on 2027-03-03"]);
}

#[test]
fn the_small_hours_belong_to_the_night_shift_before_them() {
    let technicians = "id,shift_start,shift_end,x,y\nAna,2027-03-01 19:00,2027-03-02 07:00,0,0";
    let tasks = "id,duration,window_start,window_end,x,y\nT1,30,2027-03-02 02:00,2027-03-02 04:00,1,1";
    let (day, _) = read(&[("technicians.csv", technicians), ("tasks.csv", tasks)]).unwrap();
    assert_eq!((day.technicians[0].shift, day.tasks[0].windows[0]), (span("19:00-31:00"), span("26:00-28:00")));
}

#[test]
fn two_candidate_columns_are_for_the_user_to_settle() {
    let tasks = "id,Service time,Job duration,lat,lon\nT1,30,45,-23.5,-46.6";
    assert_says(&errors(tasks), &["\"Service time\" and \"Job duration\" could each be duration"]);
    let options = Options { map: pairs(&[("duration", "job duration")]), ..Options::default() };
    let task = read_tasks(tasks, &options).unwrap().0.tasks.remove(0);
    assert_eq!((task.duration.0, task.extra), (2700, pairs(&[("Service time", "30")])));
}

#[test]
fn two_files_of_tasks_are_for_the_user_to_settle() {
    let files = [("technicians.csv", TECHNICIANS), ("tasks monday.csv", TASKS), ("tasks tuesday.csv", TASKS)];
    assert_says(&read(&files).unwrap_err(), &["tasks monday.csv", "tasks tuesday.csv", "choose one"]);
    let options = Options { tables: pairs(&[("tasks", "tasks tuesday")]), ..Options::default() };
    assert_eq!(read_with(&files, &options).unwrap().0, clean());
}

#[test]
fn a_misspelt_column_or_setting_is_named_with_its_likely_meaning() {
    assert_says(
        &warnings(&TASKS.replace("window_start", "window_strat")),
        &["window_strat", "is read as window_start"],
    );
    assert_says(&warnings(&TASKS.replace("priority", "priorty")), &["priorty", "did you mean priority?"]);
    assert_says(&errors(&TASKS.replace("duration", "duratoin")), &["no column is duration", "did you mean duration?"]);
    let files =
        [("technicians.csv", TECHNICIANS), ("tasks.csv", TASKS), ("settings.csv", "setting,value\nspeed_khm,20")];
    assert_says(&read(&files).unwrap().1, &["settings.csv, row 2", "speed_khm", "did you mean speed_kmh?"]);
}

#[test]
fn swapped_zero_and_far_off_coordinates_name_their_row() {
    let moved = |to| warnings(&TASKS.replace("-23.58,-46.61", to));
    assert_says(&moved("-46.61,-23.58"), &["tasks.csv, row 3", "swapped"]);
    assert_says(&moved("0,0"), &["tasks.csv, row 3", "latitude 0, longitude 0"]);
    assert_says(&moved("23.58,-46.61"), &["tasks.csv, row 3", "km from the other places"]);
    assert_says(&errors(&TASKS.replace("-23.58,-46.61", "-122.3,47.6")), &["row 3", "swapped"]);
}

#[test]
fn a_row_needs_coordinates_only_where_there_are_no_addresses() {
    let tasks = "id,street,house number,postcode,town,duration\nT1,High Street,1,0123,Westby,30\nT2,,,,,30";
    let tasks = read_tasks(tasks, &Options::default()).unwrap().0.tasks;
    assert_eq!([&tasks[0].address, &tasks[1].address], ["High Street 1, 0123 Westby", ""]);
    assert!(tasks.iter().all(|task| task.place.position.is_none()));
    assert_says(&errors("id,duration,lat,lon\nT1,30,-23.5,-46.6\nT2,30,,"), &["row 3", "expected coordinates"]);
}

#[test]
fn defaults_give_one_base_one_shift_and_one_duration() {
    let files = [("technicians.csv", "name,skills\nAna,gas\nBo,"), ("tasks.csv", "id,lat,lon\nT1,-23.5,-46.6")];
    assert_says(
        &read(&files).unwrap_err(),
        &["no column is shift_start", "no column is duration", "has no coordinates"],
    );
    let defaults = pairs(&[("shift", "8h-17h"), ("coordinates", "-23.55, -46.63"), ("duration", "1h")]);
    let (day, _) = read_with(&files, &Options { defaults, ..Options::default() }).unwrap();
    assert_eq!((day.technicians[1].shift, day.tasks[0].duration.0), (span("8:00-17:00"), 3600));
    assert_eq!(day.technicians[1].base, clean().technicians[0].base);
}

#[test]
fn a_wrong_map_or_default_is_refused() {
    let with = |map, defaults| {
        read_tasks(TASKS, &Options { map: pairs(map), defaults: pairs(defaults), ..Options::default() })
    };
    assert_says(&with(&[("duraton", "priority")], &[]).unwrap_err(), &["no field \"duraton\"; did you mean duration?"]);
    assert_says(&with(&[("duration", "Length")], &[]).unwrap_err(), &["no column \"Length\""]);
    assert_says(&with(&[], &[("max_tasks", "few")]).unwrap_err(), &["the default for max_tasks", "\"few\""]);
    assert_says(&with(&[], &[("skills", "gas")]).unwrap_err(), &["technicians.skills or tasks.skills"]);
}
