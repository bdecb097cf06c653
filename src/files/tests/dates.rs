//! Dates, ranges of them, and time zones.

use jiff::civil::date;

use super::{assert_says, day_under, day_with, open_ids, pairs, read, windows_of};
use crate::{
    files::{Cell, Options},
    routes::testing::{problem, span},
};

fn on_the_25th() -> Options {
    Options { day: Some(date(2027, 3, 25)), ..Options::default() }
}

#[test]
fn a_window_over_several_days_holds_on_each() {
    let rows = [
        "2027-03-24 08:00|2027-03-26 17:00",
        "|2027-05-01 12:00",
        "2027-03-23 08:00|2027-03-25 11:00",
        "2027-03-24 22:00|2027-03-25 02:00",
        "2027-03-24|2027-03-25",
    ];
    let (day, report) = day_under("window_start|window_end", &rows, &on_the_25th()).unwrap();
    assert_eq!(windows_of(&day), ["00:00-41:00", "00:00-336:00", "00:00-11:00", "00:00-24:00"]);
    assert_says(&report, &["leaves out 1 row (T4)"]);
}

#[test]
fn a_start_date_alone_is_the_day_and_with_an_end_date_a_range() {
    assert_eq!(open_ids(&day_under("Start Date", &["2027-03-24", "2027-03-25"], &on_the_25th()).unwrap().0), ["T2"]);
    assert_eq!(
        open_ids(
            &day_under("Service dates", &["24-26 March 2027", "2027-03-26..2027-03-29"], &on_the_25th()).unwrap().0
        ),
        ["T1"]
    );
    let rows = ["2027-03-20|2027-03-22", "2027-03-24|2027-03-26", "2027-03-26|2027-03-29"];
    assert_eq!(open_ids(&day_under("Start date|End date", &rows, &on_the_25th()).unwrap().0), ["T2"]);
    assert_eq!(
        open_ids(&day_under("Start date|Due date", &rows, &on_the_25th()).unwrap().0),
        ["T1", "T2"],
        "overdue work stays"
    );
    assert_says(&day_under("Created", &["2027-03-24"], &on_the_25th()).unwrap().1, &["no column is read as the date"]);
}

#[test]
fn a_spreadsheets_numbers_for_moments_are_read() {
    let day = day_with("window_start|window_end", &["0.5|0.75", "46471.375|46471.5"]).0;
    assert_eq!(
        (windows_of(&day), day.settings.date),
        (vec!["12:00-18:00".into(), "09:00-12:00".into()], Some(date(2027, 3, 25)))
    );
}

#[test]
fn a_dated_window_before_the_night_shift_is_not_moved_into_it() {
    let technicians = "id,shift_start,shift_end,x,y\nK,2027-06-07 21:00,2027-06-08 05:00,0,0";
    let tasks =
        "id,duration,window_start,window_end,x,y\nT1,20,2027-06-07 01:00,2027-06-07 03:00,1,1\nT2,20,01:00,03:00,1,1";
    let day = read(&[("technicians.csv", technicians), ("tasks.csv", tasks)]).unwrap().0;
    let sheets = crate::files::tables_of::<crate::routes::Routes>(&day);
    let files: Vec<_> = sheets
        .iter()
        .map(|sheet| (&*sheet.name, crate::files::write::csv(sheet, crate::files::Dialect::Comma).unwrap()))
        .collect();
    assert_eq!(read(&files).unwrap().0, day);
    assert_eq!(
        problem(day).jobs.iter().map(|job| job.windows[0]).collect::<Vec<_>>(),
        [span("1:00-3:00"), span("25:00-27:00")]
    );
}

#[test]
fn offsets_are_brought_to_the_clock_on_which_the_day_begins() {
    let day = |shift: &str, window: &str| {
        let technicians = format!("id,shift_start,shift_end,x,y\nK,{shift},0,0");
        let (day, report) = read(&[
            ("technicians.csv", technicians),
            ("tasks.csv", format!("id,duration,window_start,window_end,x,y\nT,5,{window},1,1")),
        ])
        .unwrap();
        (day.technicians[0].shift, day.tasks[0].windows[0], report)
    };
    let (shift, window, report) =
        day("2027-01-12T08:00-05:00,2027-01-12T20:00-05:00", "2027-01-12T23:00:00Z,2027-01-13T00:30:00Z");
    assert_eq!((shift, window), (span("8:00-20:00"), span("18:00-19:30")));
    assert_says(&report, &["tasks.csv", "moved to UTC-05:00"]);
    let (shift, window, _) = day(
        "2027-03-27T22:00:00+01:00,2027-03-28T06:00:00+02:00",
        "2027-03-28T04:00:00+02:00,2027-03-28T05:00:00+02:00",
    );
    assert_eq!((shift, window), (span("22:00-29:00"), span("27:00-28:00")), "the night is an hour short");

    let utc = ["2027-03-25T07:00:00Z|2027-03-25T09:00:00Z"];
    assert_says(&day_with("window_start|window_end", &utc).1, &["in UTC", "as they are written"]);
    let options = Options { readings: pairs(&[("zone", "+02:00")]), ..Options::default() };
    assert_eq!(windows_of(&day_under("window_start|window_end", &utc, &options).unwrap().0), ["09:00-11:00"]);
}

#[test]
fn a_range_may_share_its_month_and_year() {
    for text in [
        "14-18 June 2027",
        "June 14-18, 2027",
        "14.-18.06.2027",
        "14/06 - 18/06/2027",
        "14 bis 18 Juni 2027",
        "du 14 au 18 juin 2027",
        "14 juin au 18 juin 2027",
    ] {
        assert_eq!(Cell::plain(text).period(), Ok((date(2027, 6, 14), date(2027, 6, 18))), "{text}");
    }
    assert_eq!(Cell::plain("28 Dec - 3 Jan 2028").period(), Ok((date(2027, 12, 28), date(2028, 1, 3))));
    assert_eq!(Cell::plain("14-Jun-27").period(), Ok((date(2027, 6, 14), date(2027, 6, 14))));
    for text in ["14-18 Jun", "Jun 14-18", "18-14 June 2027"] {
        assert!(Cell::plain(text).period().is_err(), "{text}");
    }
}
