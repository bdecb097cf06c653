//! A column is read as a whole: its unit, its clock, its scale.

use super::{CREW, assert_quiet, assert_says, crew_of, day_under, day_with, pairs, read, windows_of};
use crate::{
    files::{Options, Report},
    routes::{Day, PriorityOrder, testing::span},
    time::Seconds,
    travel::{Position, UNREACHABLE},
};

fn reading(topic: &str, value: &str) -> Options {
    Options { readings: pairs(&[(topic, value)]), ..Options::default() }
}

fn minutes((day, _): &(Day, Report)) -> Vec<f64> {
    day.tasks.iter().map(|task| task.duration.minutes()).collect()
}

#[test]
fn a_unit_anywhere_in_the_heading_or_in_its_own_column_is_used_without_a_word() {
    let cases = [
        ("Hours", "2"),
        ("DurationHours", "2"),
        ("Dauer (Std.)", "2"),
        ("Duration (hours approx)", "2"),
        ("Est. hrs", "2"),
        ("Service (s)", "7200"),
        ("Std duration", "120"),
        ("Duration (mm:ss)", "120:00"),
        ("Duration (min)", "120:00"),
        ("Duration|Duration Type", "2|Hours"),
        ("Duration", "2 Std"),
    ];
    for (headings, row) in cases {
        let read = day_with(headings, &[row]);
        assert_eq!(minutes(&read), [120.0], "{headings}");
        assert_quiet(&read.1);
    }
}

#[test]
fn durations_with_no_unit_are_told_by_their_size_and_can_be_overruled() {
    for rows in [["1.5", "0.75"], ["0.0625", "0.03125"], ["5400", "2700"], ["90:00", "45:00"]] {
        let read = day_with("Duration", &rows);
        assert_eq!(minutes(&read), [90.0, 45.0], "{rows:?}");
        assert_says(&read.1.messages[0].with_flags(), &["--read tasks.duration="]);
    }
    let chosen = day_under("Duration", &["1.5"], &reading("tasks.duration", "minutes")).unwrap();
    assert_eq!(minutes(&chosen), [1.5]);
    assert_quiet(&chosen.1);
    let ours = day_with("duration", &["1.5"]);
    assert_eq!(minutes(&ours), [1.5]);
    assert_says(&ours.1, &["may be hours"]);
    assert_says(
        &day_under("Duration", &["5"], &reading("duration", "weeks")).unwrap_err(),
        &["\"weeks\"", "minutes or hours"],
    );
}

#[test]
fn bare_times_are_read_in_the_notation_of_their_columns() {
    for row in [
        "8.30|14.45",
        "8,30|14,45",
        "8.5|14.75",
        "510|885",
        "30600|53100",
        "0.354166667|0.614583333",
        "830|1445",
        "8.30 Uhr|14:45 Uhr",
        "8u30|14u45",
    ] {
        let (day, report) = day_with("window_start|window_end", &[row]);
        assert_eq!(windows_of(&day), ["08:30-14:45"], "{row}");
        assert_quiet(&report);
    }
    let (day, report) = day_with("window_start|window_end", &["540|1020"]);
    assert_eq!(windows_of(&day), ["09:00-17:00"]);
    assert_says(&report, &["minutes since midnight"]);
    assert_eq!(
        windows_of(&day_under("window_start|window_end", &["540|1020"], &reading("times", "hhmm")).unwrap().0),
        ["05:40-10:20"]
    );
    assert_eq!(crew_of("id,shift,x,y\nK,7.30-16.00,0,0").0.technicians[0].shift, span("7:30-16:00"));
}

#[test]
fn a_missing_pm_is_restored_with_a_warning_and_a_night_stays_a_night() {
    for shift in ["8:00-4:30", "8am-4:30", "08:00-04:30"] {
        let (day, report) = crew_of(&format!("id,shift,lunch,x,y\nK,{shift},12:30-1:00,0,0"));
        assert_eq!(
            (day.technicians[0].shift, day.technicians[0].breaks[0].window),
            (span("8:00-16:30"), span("12:30-13:00"))
        );
        assert_says(&report, &["twelve-hour clock"]);
    }
    assert_eq!(crew_of("id,start,end,x,y\nK,9,5,0,0").0.technicians[0].shift, span("9:00-17:00"));
    let (day, report) = crew_of("id,shift,x,y\nK,22:00-06:00,0,0\nL,10pm-6,0,0");
    assert!(day.technicians.iter().all(|technician| technician.shift == span("22:00-30:00")));
    assert_quiet(&report);
    assert_eq!(
        windows_of(&day_with("window", &["10-2", "1-3", "after 2", "02:00-04:00"]).0),
        ["10:00-14:00", "13:00-15:00", "14:00-24:00", "02:00-04:00"]
    );
    assert_eq!(windows_of(&day_under("window", &["10-2"], &reading("clock", "24")).unwrap().0), ["10:00-26:00"]);
}

#[test]
fn windows_are_read_in_words() {
    let cases = [
        ("AM|mornings only|vormittags|before 12|by noon|<12:00|jusqu'à 12h", "00:00-12:00"),
        ("Afternoon|tarde|after 12pm|ab 12 Uhr|12:00+", "12:00-24:00"),
        ("8-12 / 14-16|8:00-12:00 and 14:00-16:00|8-12 14-16|8am-noon, 2-4pm", "08:00-12:00 14:00-16:00"),
        ("between 9 and 11|von 9 bis 11 Uhr|Morning (9-11)|09:00-10:00;10:00-11:00|9:30-11:00;9-10", "09:00-11:00"),
        ("Any time|ganztags|00:00-00:00|n/a", ""),
        ("09:00|at 9am|09:00-09:00", "09:00-09:30"),
    ];
    for (cells, meant) in cases {
        for cell in cells.split('|') {
            let (day, report) = day_with("window", &[cell]);
            assert_eq!(windows_of(&day), [meant], "{cell}");
            assert_quiet(&report);
        }
    }
    assert_eq!(windows_of(&day_with("Appointment time", &["2:00 PM"]).0), ["14:00-14:30"]);
}

#[test]
fn priorities_are_one_scale() {
    let cases: [(&[&str], &[u32]); 5] = [
        (&["1 - Critical", "2-High", "Very High", "Routine", "Standard", "Hoch"], &[4, 3, 4, 1, 2, 3]),
        (&["1 - Critical", "3 - Moderate", "4 - Low", "5 - Planning"], &[5, 3, 2, 1]),
        (&["P0", "P1", "P3"], &[4, 3, 1]),
        (&["A", "B", "D"], &[4, 3, 1]),
        (&["yes", "no"], &[4, 1]),
    ];
    for (cells, meant) in cases {
        assert_eq!(day_with("Priority", cells).0.tasks.iter().map(|task| task.priority).collect::<Vec<_>>(), meant);
    }
    let order = |heading| day_with(heading, &["1", "3"]).0.settings.priority_order;
    assert_eq!(
        ["Priority (1=highest)", "Prio [1 = dringend]", "Rank", "Priority (5=lowest)"].map(order),
        [PriorityOrder::LowFirst; 4]
    );
    assert_eq!(["Priority", "Priority (1=low, 5=high)"].map(order), [PriorityOrder::HighFirst; 2]);
    assert_says(
        &day_with("Priority", &["1", "3"]).1.reading(crate::files::Message::with_flags).concat(),
        &["--set priority_order=low-first"],
    );
}

#[test]
fn coordinates_follow_their_heading_their_letters_and_their_size() {
    let base = |headings: &str, cells: &str| {
        let (day, report) = crew_of(&format!("id;shift;{headings}\nK;8-16;{cells}"));
        (day.technicians[0].base.position.unwrap(), report.to_string())
    };
    let globe = |latitude, longitude| Position::Globe { latitude, longitude };
    assert_eq!(base("GPS (Lng, Lat)", "-1.5, 53.75"), (globe(53.75, -1.5), String::new()));
    assert_eq!(base("Location (lng/lat)", "-1.5, 53.75").0, globe(53.75, -1.5));
    assert_eq!(base("lat;lon", "23,5° S;46,75° O"), (globe(-23.5, -46.75), String::new()));
    assert_eq!(base("lat;lon", "40,5 N;3,75 O").0, globe(40.5, -3.75));
    let (position, said) = base("lat;lon", "48,25° N;11,5° O");
    assert_eq!(position, globe(48.25, 11.5));
    assert_says(&said, &["read as east"]);
    assert_eq!(base("Easting;Northing", "530500;180250").0, Position::Plane { x: 530.5, y: 180.25 });
    assert_eq!(base("X;Y", "-71.0625;42.3125").0, globe(42.3125, -71.0625));
    assert_eq!(base("x;y", "71;42"), (Position::Plane { x: 71.0, y: 42.0 }, String::new()));
}

#[test]
fn a_travel_table_may_list_its_legs() {
    let matrix = |legs: &str| {
        let files = [
            ("technicians.csv", "id,shift,place\nK,8-17,yard"),
            ("tasks.csv", "id,duration\nT1,30"),
            ("legs.csv", legs),
        ];
        read(&files).map(|(day, report)| (day.matrix.unwrap().seconds.clone(), report.to_string()))
    };
    assert_eq!(
        matrix("Origin,Destination,Seconds\nyard,T1,70\nT1,yard,80").unwrap(),
        ([0, 70, 80, 0].map(Seconds).into(), String::new())
    );
    let (seconds, said) = matrix("from,to,minutes\nyard,T1,2\nyard,T2,3").unwrap();
    assert_eq!((seconds[3], seconds[5]), (Seconds(120), UNREACHABLE));
    assert_says(&said, &["one way only", "no time for 2 legs"]);
    assert_says(
        &matrix("from,to,minutes\nyard,T1,soon").unwrap_err(),
        &["legs.csv, row 2, column \"minutes\"", "soon"],
    );

    let names = || (0..150).map(|place| if place == 0 { "yard".into() } else { format!("T{place}") });
    let legs: String = names().flat_map(|from| names().map(move |to| [&from, ",", &to, ",4\n"].concat())).collect();
    assert_eq!(matrix(&format!("from,to,minutes\n{legs}")).unwrap().0.len(), 150 * 150);
    assert!(
        read(&[("technicians.csv", CREW), ("tasks.csv", "id,duration,x,y\nT1,30,1,1")]).unwrap().0.matrix.is_none()
    );
}
