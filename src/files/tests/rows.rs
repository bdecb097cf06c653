//! Rows that are not planned: closed work, people who are away, and lines that hold no data.

use super::{CREW, assert_says, crew_of, day_under, day_with, open_ids, pairs, read, read_with};
use crate::{
    files::Options,
    routes::{Day, Status},
};

fn at_work(day: &Day) -> Vec<&str> {
    day.technicians.iter().map(|technician| &*technician.id).collect()
}

#[test]
fn a_status_is_known_by_its_words_in_any_language() {
    let cases = [
        (
            Status::Open,
            "Open|In Progress|Not completed|nicht erledigt|Reopened|To be completed|Incomplete|Cannot complete|",
        ),
        (Status::Done, "Closed|Resolved|Work Complete|Cerrado|Terminé|Zakończone|Afgerond|Closed - Incomplete"),
        (Status::Cancelled, "Cancelled by customer|Storniert|Closed - Cancelled|Annullato|VOID|Duplicate"),
    ];
    for heading in ["Job Status", "case_status", "Estado", "WO_STATUS", "processo_situacao"] {
        for (meant, cells) in cases {
            let cells: Vec<_> = cells.split('|').collect();
            let statuses: Vec<_> = day_with(heading, &cells).0.tasks.iter().map(|task| task.status).collect();
            assert_eq!(statuses, vec![meant; cells.len()], "{heading}: {cells:?}");
        }
    }
}

#[test]
fn a_status_that_is_unknown_or_on_hold_is_asked_about_with_its_count() {
    let rows = ["Open", "Blue", "Blue", "On hold"];
    let (day, report) = day_with("Status", &rows);
    assert_eq!(open_ids(&day), ["T1", "T2", "T3"]);
    assert_says(&report, &["\"Blue\", which is not understood", "2 rows", "\"On hold\": 1 row (T4)"]);
    let options =
        Options { readings: pairs(&[("status:blue", "skip"), ("tasks.status:on hold", "plan")]), ..Options::default() };
    assert_eq!(open_ids(&day_under("Status", &rows, &options).unwrap().0), ["T1", "T4"]);
}

#[test]
fn a_flag_or_a_date_closes_work_too() {
    for (heading, rows) in
        [("Cancelled?", ["no", "yes"]), ("Is active", ["1", "0"]), ("Date closed", ["", "2027-02-01"])]
    {
        assert_eq!(open_ids(&day_with(heading, &rows).0), ["T1"], "{heading}");
    }
}

#[test]
fn closed_work_has_no_errors_and_does_not_decide_the_day() {
    let tasks =
        "id,duration,x,y,date,status\nT1,30,1,1,2027-03-25,open\nT2,,,,2027-03-25,closed\nT3,30,1,1,2026-01-09,closed";
    let (day, report) = read(&[("technicians.csv", CREW), ("tasks.csv", tasks)]).unwrap();
    assert_eq!((day.tasks.len(), report.summaries[1].count()), (1, "1 row read as tasks; left out: 2 closed".into()));
}

#[test]
fn people_who_are_away_are_left_out_by_name() {
    let cases = [
        ("Status", "Working", "Sick"),
        ("Active", "TRUE", "FALSE"),
        ("Available", "1", "0"),
        ("On leave", "", "x"),
        ("Zzz", "Aktiv", "Urlaub"),
    ];
    for (heading, present, absent) in cases {
        let (day, report) = crew_of(&format!("id,shift,x,y,{heading}\nada,8-17,0,0,{absent}\nben,8-17,0,0,{present}"));
        assert_eq!(at_work(&day), ["ben"], "{heading}");
        assert_says(&report, &[heading, "(ada)"]);
    }
    let (day, report) = crew_of("id,start,end,x,y\nada,OFF,,0,0\nben,8:00,17:00,0,0\ncai,,,0,0\ndee,frei,frei,,");
    assert_eq!(at_work(&day), ["ben"]);
    assert_says(&report, &["no shift: 3 rows (ada, cai, dee)"]);
}

#[test]
fn days_off_are_held_against_the_planned_day() {
    let files = [
        ("technicians.csv", "id,shift,x,y,Leave from,Leave to\nada,8-17,0,0,2027-03-22,2027-03-26\nben,8-17,0,0,,"),
        ("tasks.csv", "id,duration,x,y,Assigned to\nT1,30,1,1,ada"),
    ];
    let on =
        |day| read_with(&files, &Options { day: Some(jiff::civil::date(2027, 3, day)), ..Options::default() }).unwrap();
    assert_eq!(at_work(&on(27).0), ["ada", "ben"]);
    let (day, report) = on(25);
    assert_eq!((at_work(&day), day.tasks[0].pinned_to), (vec!["ben"], None));
    assert_says(&report, &["away on 2027-03-25", "anyone may do their tasks"]);
    assert_says(&read(&files).unwrap().1, &["the plan has no date"]);
}

#[test]
fn sections_subtotals_and_footers_are_left_out_and_a_broken_row_is_not() {
    let tasks = "id,duration,x,y\nNorth side,,,\n-,-,-,-\nT1,30,1,1\nT2,45,1,2\nSumme Nord,75,,\nSouth side\nT3,20,2,2\n,95,,\n\nPrinted on,Friday";
    let (day, report) = read(&[("technicians.csv", CREW), ("tasks.csv", tasks)]).unwrap();
    assert_eq!(open_ids(&day), ["T1", "T2", "T3"]);
    assert_eq!(report.summaries[1].count(), "3 rows read as tasks; left out: 4 headings or notes, 2 totals");
    let broken = read(&[("technicians.csv", CREW), ("tasks.csv", "id,duration,x,y\nT1,30,1,1\nT2,,,\nT3,20,2,2")]);
    assert_says(&broken.unwrap_err(), &["row 3, column \"duration\": is empty"]);
}

#[test]
fn a_second_row_of_headings_gives_parts_and_units() {
    for header in [
        "Job,Duration,Time window,,Place,\n,h,From,To,x,y",
        "Job,Duration,From,To,x,y\n,(hours),hh:mm,hh:mm,km,km",
        "Job,Duration,Window,Window,x,y\n-,[h],From,To,-,-",
        ",,Window,,,\nJob,Duration (h),Start,End,x,y",
    ] {
        let (day, report) =
            read(&[("technicians.csv", CREW), ("tasks.csv", &format!("{header}\nT1,2,9:00,13:00,1,1"))]).unwrap();
        assert_eq!(
            (super::windows_of(&day), day.tasks[0].duration.0),
            (vec!["09:00-13:00".to_owned()], 7200),
            "{header}"
        );
        super::assert_quiet(&report);
    }
}
