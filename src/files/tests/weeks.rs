//! Plans of several days: their tables, their plan files, and merging into them.

use jiff::civil::Date;

use super::{
    assert_quiet, assert_says, day_under, day_with,
    merging::{merge, said},
    pairs, read, read_with,
    typing::{assert_cells_move, text, typed},
    windows_of,
};
use crate::{
    files::{BoardFiles, Dialect, Fit, Options, Source, load_plan, routes::example_week, tables_of, write},
    routes::{Day, Due, Plan, Routes, TaskDates, TaskId, Weekdays, dispatch::Command, testing},
    solve::Board,
};

fn march(day: i8) -> Option<Date> {
    Date::new(2027, 3, day).ok()
}

fn week() -> Options {
    Options { settings: pairs(&[("date", "2027-03-01"), ("last_date", "2027-03-05")]), ..Options::default() }
}

const ROSTER: &str = "id,date,days,unavailable,shift,x,y,skills
K1,,Mon-Wed,2027-03-02,08:00-17:00,0,0,gas
K2,,,,08:00-17:00,0,0,
K2,2027-03-02,,,07:00-11:00,0,0,
K2,2027-03-02,,,14:00-18:00,0,0,
K2,2027-03-03,,,OFF,,,";
const WORK: &str = "id,duration,x,y,date,due_date,visits,days_between,crew
T1,30,1,0,2027-03-02,,,,
T2,30,2,0,,,2,2..3,
T3,30,3,0,,2027-03-04,,,2";

/// The shifts are K1 and K2 on Monday, K2 twice on Tuesday, K1 on Wednesday, and K2 on Thursday and Friday.
pub(super) fn planned_week() -> (Day, Plan) {
    let day = read_with(&[("technicians.csv", ROSTER), ("tasks.csv", WORK)], &week()).unwrap().0;
    (day, testing::plan(&[&[3, 1], &[4], &[], &[0], &[2], &[], &[]]))
}

fn shifts(day: &Day) -> Vec<String> {
    let describe =
        |id| format!("{} {} {}", day.date_of(id).unwrap().day(), day.worker(id).id, day.worker(id).shift.start);
    day.shift_ids().map(describe).collect()
}

pub(super) fn read_back(day: &Day) -> Day {
    let file = |sheet: &write::Sheet| (sheet.name.clone(), write::csv(sheet, Dialect::Semicolon).unwrap());
    let files: Vec<_> = tables_of::<Routes>(day).iter().map(file).collect();
    read(&files.iter().map(|(name, bytes)| (&**name, bytes)).collect::<Vec<_>>()).unwrap().0
}

#[test]
fn a_roster_makes_shifts_by_date_and_weekday() {
    let expected = ["1 K1 08:00", "1 K2 08:00", "2 K2 07:00", "2 K2 14:00", "3 K1 08:00", "4 K2 08:00", "5 K2 08:00"];
    assert_eq!(shifts(&planned_week().0), expected);
    let tuesday = Options { day: march(2), ..week() };
    let day = read_with(&[("technicians.csv", ROSTER), ("tasks.csv", WORK)], &tuesday).unwrap().0;
    assert_eq!(shifts(&day), ["2 K2 07:00", "2 K2 14:00"]);
}

#[test]
fn weeks_come_back_whole_from_their_tables() {
    for day in [planned_week().0, example_week().unwrap()] {
        assert_eq!(read_back(&day), day);
    }
}

#[test]
fn with_no_settings_the_plan_covers_the_dates_that_the_rows_name() {
    let covered = |headings, rows: &[&str]| {
        let settings = day_with(headings, rows).0.settings;
        (settings.date, settings.last_date)
    };
    assert_eq!(covered("earliest_date|due_date", &["2027-03-02|2027-03-04", "|2027-03-09"]), (march(2), march(9)));
    assert_eq!(covered("due_date", &["2027-03-02", "2027-03-09"]), (march(2), march(9)));
    assert_eq!(covered("Frühestes Datum|Fällig am", &["2. März 2027|19.03.2027"]), (march(2), march(19)));
    // These were one day before there were weeks, and stay so.
    assert_eq!(covered("Date|Due date", &["2027-03-02|2027-03-30", "|2027-04-30"]), (march(2), None));
    assert_eq!(covered("Due date", &["2027-03-02", "2027-03-09"]), (None, None));
    assert_eq!(covered("Start date|Due date", &["2027-03-02|2027-09-01"]), (march(2), None));
}

#[test]
fn dates_and_weekdays_are_read_as_people_write_them() {
    let rows = ["22-26 March 2027|di; do|2-3 Tage|2", "03/03/2027|de segunda a sexta||"];
    let (day, report) = day_under("Datum|Wochentage|Tage zwischen Besuche|Anzahl Besuche", &rows, &week()).unwrap();
    assert_quiet(&report);
    assert_eq!(
        day.tasks[0].dates,
        TaskDates { date: None, earliest: march(22), due: march(26), days: Weekdays(0b1010) }
    );
    assert_eq!((day.tasks[0].visits.most_days, day.tasks[1].part, day.due(TaskId::new(0))), (Some(3), 1, Due::NotYet));
    assert_eq!((day.tasks[2].dates.date, day.tasks[2].dates.days), (march(3), Weekdays(0b1_1111)));
}

#[test]
fn a_dated_window_gives_its_task_a_date() {
    let rows =
        ["2027-03-02 09:00|2027-03-02 11:00", "2027-03-02 09:00|2027-03-04 15:00", "2027-02-20 12:00|2027-04-01 10:00"];
    let day = day_under("window_start|window_end", &rows, &week()).unwrap().0;
    assert_eq!(windows_of(&day), ["09:00-11:00", "09:00-15:00", ""]);
    assert_eq!(
        (day.tasks[0].dates.date, day.tasks[1].dates.earliest, day.tasks[1].dates.due),
        (march(2), march(2), march(4))
    );
}

#[test]
fn errors_name_the_rows() {
    let errors = day_under("earliest_date|due_date", &["|", "2027-03-04|2027-03-02"], &week()).unwrap_err();
    assert_says(&errors, &["row 3, column \"due_date\": found 2027-03-02; expected the earliest date, 2027-03-04"]);
    let errors = day_under("date", &["2027-03-01", "2027-03-02", "2027-05-01"], &Options::default()).unwrap_err();
    assert_says(&errors, &["2027-03-01 in row 2 to 2027-05-01 in row 4", "42 at most"]);
    let roster = "id,days,shift,x,y,overtime_minutes\nK,mon,20:00-06:00,0,0,90\nJ,,8-17,0,0,\nK,tue,07:00-12:00,0,0,";
    let errors = read_with(&[("technicians.csv", roster), ("tasks.csv", "id,duration")], &week()).unwrap_err();
    assert_says(&errors, &["row 4", "07:00–12:00 on 2027-03-02", "in row 2", "overlap"]);
}

#[test]
fn now_takes_a_date() {
    let mut options = week();
    options.settings.push(("now".into(), "3 March 2027 11:00".into()));
    let day = day_under("name", &["a"], &options).unwrap().0;
    assert_eq!((day.today(), read_back(&day).today(), day.now_on(3)), (march(3), march(3), None));
}

fn plan_from(text: &str, day: &Day) -> Result<Plan, crate::files::Report> {
    load_plan::<Routes>(&Source::new("plan.csv", text), day, Fit::Exact, &Options::default()).map(|file| file.plan)
}

#[test]
fn a_plan_has_a_row_for_each_member_and_visit_and_reads_back() {
    let (day, plan) = planned_week();
    let sheet = Routes::plan_sheet(&testing::problem(day.clone()), &plan);
    let text = String::from_utf8(write::csv(&sheet, Dialect::Comma).unwrap()).unwrap();
    assert_says(&text, &[",date,visit,with,due_date\n", ",2027-03-01,,K2,2027-03-04\n", ",2027-03-03,2,,\n"]);
    assert_eq!(plan_from(&text, &day).unwrap(), plan);
    let errors = plan_from("technician,task,date\nK1,T1,2027-03-02", &day).unwrap_err();
    assert_says(&errors, &["row 2", "\"K1\" has no shift on 2027-03-02"]);
    assert_says(&plan_from("technician,task\nK1,T1", &day).unwrap_err(), &["no column is date"]);
}

#[test]
fn a_merge_finds_each_of_a_persons_rows() {
    let open = planned_week();
    let merged = merge(&open, "id,skills\nK2,roof");
    assert_eq!((merged.differences.len(), &merged.plan), (3, &open.1));
    let merged = merge(&open, "id,date,shift\nK1,2027-03-04,10:00-14:00\nK2,2027-03-05,OFF\nK2,2027-03-02,07:30-11:00");
    let expected = ["1 K1 08:00", "1 K2 08:00", "2 K2 07:30", "2 K2 14:00", "3 K1 08:00", "4 K1 10:00", "4 K2 08:00"];
    assert_eq!(
        (shifts(&merged.data), &merged.plan.routes[..5]),
        (expected.map(String::from).into(), &open.1.routes[..5])
    );
    assert_eq!(merged.data.technicians.last().unwrap().skills, open.0.technicians[0].skills);
}

#[test]
fn a_merge_changes_a_task_once_and_all_its_stops_with_it() {
    let merged = merge(&planned_week(), "id,duration,visits,date\nT2,45,3,\nT1,30,,2027-03-09");
    let expected = [
        "T2: duration goes from 30 to 45",
        "T2: visits goes from 2 to 3",
        "T1: date goes from 2027-03-02 to 2027-03-09",
    ];
    assert_eq!((said(&merged), merged.missing, merged.data.tasks.len()), (expected.map(String::from).into(), 1, 6));
    assert_eq!(merged.plan.routes[0], [4, 1].map(TaskId::new));
    let merged = merge(&planned_week(), "id,status\nT3,cancelled");
    assert_eq!(merged.plan, testing::plan(&[&[1], &[], &[], &[0], &[2], &[], &[]]));
}

#[test]
fn what_a_closed_day_left_survives_its_tables_and_a_stale_export() {
    let (mut day, mut plan) = planned_week();
    day.tasks[0].dates.date = march(1);
    plan.place(TaskId::new(0), None);
    let closed = testing::problem(day).carry_out(&plan, &Command::CloseDay { undone: Vec::new(), extends: false });
    let again = read_back(&closed.day);
    assert_eq!((again.tasks[1].visits.count, again.tasks[1].dates.earliest), (1, march(3)));
    assert_eq!(again.tasks[2].done, closed.day.tasks[3].done);
    let merged = merge(&(closed.day, closed.plan), "id,date,status\nT1,2027-03-01,open\nT2,,open");
    assert_eq!(said(&merged), [""; 0]);
}

#[test]
fn the_cells_of_a_week_can_be_typed() {
    let mut open = planned_week();
    let cells = [(0, "days", "mon-fri"), (0, "unavailable", "4-5 March 2027")];
    assert_eq!(typed::<Routes>(&mut open, 0, &cells), []);
    assert_eq!((text(&open, 0, 0, "unavailable").as_str(), open.0.shift_ids().len()), ("2027-03-04..2027-03-05", 8));
    let errors = typed::<Routes>(&mut open, 1, &[(0, "due_date", "01/02/2027"), (4, "crew", "1")]);
    assert_eq!((errors.len(), Routes::ROWS[1].originals(&open.0), open.0.tasks.len()), (1, vec![0, 1, 3], 4));
    Routes::validate(&open.0, &open.1).unwrap();
    let rows = ["2027-03-02||||2027-03-02", "|2027-03-02|2027-03-04|tue|"];
    assert_cells_move::<Routes>(&day_under("date|earliest_date|due_date|days|pinned_date", &rows, &week()).unwrap().0);
}

#[test]
fn a_due_date_that_is_not_clear_stops_no_plan_of_one_day() {
    let monday = Options { settings: pairs(&[("date", "2027-03-01")]), ..Options::default() };
    for rows in [["01/03/2027", "02/03/2027"], ["2027-03-02", "ASAP"]] {
        let (day, report) = day_under("Due date", &rows, &monday).unwrap();
        assert_eq!((day.tasks[0].dates.due, day.tasks[0].extra.len()), (None, 1));
        assert_says(&report, &["\"Due date\"", "not used for planning"]);
    }
    assert_eq!(day_under("Due date", &["25/02/2027"], &monday).unwrap().0.due(TaskId::new(0)), Due::Overdue);
    assert_eq!(day_under("earliest_date", &["2027-04-01"], &monday).unwrap().0.due(TaskId::new(0)), Due::NotYet);
    assert_says(
        &day_under("date", &["2027-03-05..2027-03-02"], &week()).unwrap_err(),
        &["row 2", "end before it starts"],
    );
}

#[test]
fn a_day_with_work_for_later_dates_keeps_it_in_its_tables() {
    let (mut day, mut plan) = planned_week();
    day.settings.last_date = None;
    day.lay_out(&mut plan);
    assert_eq!(read_back(&day), day);
}
