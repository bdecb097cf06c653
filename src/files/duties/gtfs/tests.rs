use std::io::{Cursor, Write};

use crate::{
    duties::Trip,
    files::{
        Options, Question, Report, Source,
        duties::tests::{load, typed},
    },
};

const FEED: [(&str, &str); 7] = [
    (
        "calendar.txt",
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
         week,1,1,1,1,1,0,0,20210301,20210331\n",
    ),
    ("calendar_dates.txt", "service_id,date,exception_type\nweek,20210308,2\nfair,20210308,1\n"),
    ("routes.txt", "route_id,route_short_name,route_long_name\nr1,7,\nr2,,Shuttle\n"),
    ("stops.txt", "stop_id,stop_name,parent_station\nS,Central,\na,Bay A,S\nb,Quay,\nm,Mill,\n"),
    (
        "trips.txt",
        "\u{feff}route_id,service_id,trip_id,block_id\n\
         r1,week,t2,B\nr1,week,t1,B\nr2,week,t3,B\nr1,week,t4,B\nr2,fair,f,\n",
    ),
    (
        "stop_times.txt",
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n\
         t1,7:50:00,7:50:00,b,30\nt1,,,m,20\nt1,6:55:00,7:00:00,a,3\n\
         t2,7:55:00,7:55:00,b,1\nt2,8:20:00,8:21:00,m,2\nt2,8:45:00,,a,3\n\
         t3,8:50:00,8:50:00,a,1\nt3,9:40:00,9:40:00,b,2\n\
         t4,23:50:00,23:50:00,b,1\nt4,24:40:30,24:40:30,a,2\n\
         f,0:00:00,0:00:00,a,1\nf,0:20:00,0:20:00,b,2\n",
    ),
    ("frequencies.txt", "trip_id,start_time,end_time,headway_secs\nf,10:00:00,11:00:00,1800\n"),
];

/// The feed's files, with one text replaced in all of them.
fn folder(old: &str, new: &str) -> Vec<Source> {
    FEED.iter().map(|(name, text)| Source::new(name, text.replace(old, new))).collect()
}

fn pieces(sources: Vec<Source>, settings: &[(&str, &str)]) -> Result<Vec<String>, Report> {
    let trips = load(sources, &typed(settings))?.0.trips;
    let words = trips.iter().map(|it| format!("{} {} {} {}>{}", it.id, it.span, it.line, it.start_place, it.end_place));
    Ok(words.collect())
}

const MONDAY: (&str, &str) = ("date", "2021-03-01");

#[test]
fn a_blocks_journeys_are_joined_into_pieces_from_a_folder_or_a_zip() {
    let expected = [
        "B-1 07:00–08:45 7 Central>Central",
        "B-2 08:50–09:40 Shuttle Central>Quay",
        "B-3 23:50–24:40:30 7 Quay>Central",
    ];
    assert_eq!(pieces(folder("", ""), &[MONDAY]).unwrap(), expected);
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in FEED {
        zip.start_file(format!("feed/{name}"), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    let zipped = Source::new("feed.zip", zip.finish().unwrap().into_inner());
    assert_eq!(pieces(vec![zipped], &[MONDAY]).unwrap(), expected);
    assert_eq!(pieces(folder("", ""), &[MONDAY, ("piece_minutes", "0")]).unwrap().len(), 4);
}

#[test]
fn crews_change_only_at_named_relief_points_even_in_the_middle_of_a_journey() {
    let found = pieces(folder("", ""), &[MONDAY, ("relief_points", "mill")]).unwrap();
    assert_eq!(found[..2], ["B-1 07:00–08:20 7 Central>Mill", "B-2 08:21–09:40 7/Shuttle Mill>Quay"]);
    let error = pieces(folder("", ""), &[MONDAY, ("relief_points", "Centrall")]).unwrap_err().to_string();
    assert_eq!(error, "relief_points: the feed has no stop \"Centrall\"; did you mean \"Central\"?");
}

#[test]
fn an_exception_swaps_the_services_and_frequencies_repeat_a_journey() {
    let expected = ["f@10:00 10:00–10:20 Shuttle Central>Quay", "f@10:30 10:30–10:50 Shuttle Central>Quay"];
    assert_eq!(pieces(folder("", ""), &[("date", "2021-03-08")]).unwrap(), expected);
}

#[test]
fn the_date_is_asked_for_and_one_without_service_is_refused() {
    let report = load(folder("", ""), &Options::default()).unwrap_err();
    assert!(
        report.to_string().ends_with("runs from 2021-03-01 to 2021-03-31; pick the day to plan, such as 2021-03-01")
    );
    assert!(matches!(&report.questions[..], [Question::Day(days)] if days.len() == 23 && days[5].1 == 1));
    let error = pieces(folder("", ""), &[("date", "2021-03-06")]).unwrap_err().to_string();
    assert!(error.contains("has no trip on 2021-03-06"), "{error}");
}

#[test]
fn each_fault_of_a_feed_is_named_with_its_place() {
    let faults = [
        ("9:40:00,9:40:00", ",", "stop_times.txt, row 9, column \"arrival_time\": is empty"),
        ("24:40:30", "0:40:30", "row 11, column \"arrival_time\": found 00:40:30; expected 23:50 or later"),
        ("20210331", "20210231", "calendar.txt, row 2, column \"end_date\": found \"20210231\""),
        ("stop_sequence", "order", "stop_times.txt: has no column stop_sequence"),
        ("t3,8:50:00,8:50:00,a,1\n", "", "trips.txt, row 4, column \"trip_id\": \"t3\" has fewer than two rows"),
        ("f,10:00:00", "g,10:00:00", "frequencies.txt, row 2, column \"trip_id\": found \"g\""),
        ("week,t4", "week,t1", "found \"t1\" again"),
    ];
    for (old, new, expected) in faults {
        let error = pieces(folder(old, new), &[MONDAY]).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    let error = pieces(folder(",1800", ",0"), &[("date", "2021-03-08")]).unwrap_err().to_string();
    assert!(error.starts_with("frequencies.txt, row 2, column \"headway_secs\""), "{error}");
    let error = pieces(folder("", "").split_off(2), &[MONDAY]).unwrap_err().to_string();
    assert!(error.contains("has neither calendar.txt nor calendar_dates.txt"), "{error}");
}

#[test]
fn journeys_of_a_block_that_overlap_are_kept_apart_with_a_warning() {
    let (timetable, warnings) = load(folder("7:55:00", "7:45:00"), &typed(&[MONDAY])).unwrap();
    assert_eq!(timetable.trips[0].span.to_string(), "07:00–07:50");
    assert!(warnings.contains("in block \"B\", \"t2\" starts before \"t1\" ends"), "{warnings}");
}

#[test]
fn skipping_a_bad_row_of_the_calendar_still_reads_the_rest() {
    let options = Options { skip_bad_rows: true, ..typed(&[MONDAY]) };
    let (timetable, warnings) = load(folder("fair,20210308", "fair,soon"), &options).unwrap();
    assert!(timetable.trips.len() == 3 && warnings.contains("the row is left out"), "{warnings}");
}

/// The feed with these stops, and two journeys of one block: from a to b, and half an hour later from c to a.
fn two_journeys(stops: &str, more_times: &str) -> (Vec<Trip>, String) {
    let times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,start_pickup_drop_off_window\n\
                 t1,6:00,,a,1,\nt1,9:00,,b,2,\nt2,9:30,,c,1,\nt2,12:00,,a,2,\n";
    let flexible = if more_times.is_empty() { "" } else { "week,dial,\n" };
    let sources = vec![
        Source::new(FEED[0].0, FEED[0].1),
        Source::new("stops.txt", format!("stop_id,stop_name,stop_lat,stop_lon\na,Quay,50,8\n{stops}")),
        Source::new("trips.txt", format!("service_id,trip_id,block_id\nweek,t1,B\nweek,t2,B\n{flexible}")),
        Source::new("stop_times.txt", format!("{times}{more_times}")),
    ];
    let (timetable, warnings) = load(sources, &typed(&[MONDAY])).unwrap();
    (timetable.trips, warnings)
}

#[test]
fn the_empty_run_between_two_journeys_is_work_for_as_long_as_it_takes() {
    for (latitude, end) in [("50.101", "09:00"), ("50.12", "09:06"), ("50.5", "09:30"), ("", "09:30")] {
        let (trips, warnings) = two_journeys(&format!("b,Mill,50.1,8\nc,Park,{latitude},8\n"), "");
        assert_eq!((trips[0].span.end.to_string(), warnings.contains("1 empty run")), (end.into(), end != "09:00"));
        assert_eq!(trips[0].end_place, if end == "09:00" { "Mill" } else { "Park" });
    }
}

#[test]
fn stops_of_one_name_are_one_place_only_if_they_are_near() {
    let start = |stops| two_journeys(stops, "").0.swap_remove(1).start_place;
    assert_eq!(start("b,Church,50.1,8\nc,Church,50.5,8\n"), "Church (c)");
    assert_eq!(start("b,Church,50.1,8\nc,Church,50.1003,8\n"), "Church");
}

#[test]
fn an_on_demand_trip_is_left_out_with_a_warning() {
    let (trips, warnings) = two_journeys("", "dial,,,a,1,8:00:00\ndial,,,b,2,8:00:00\n");
    assert!(
        trips.len() == 2 && warnings.contains("1 on-demand trip left out, having no fixed times (dial)"),
        "{warnings}"
    );
}

#[test]
fn a_week_has_each_days_services_and_takes_a_table_of_drivers_beside_the_feed() {
    let mut sources = folder("", "");
    sources.push(Source::new("drivers.csv", "name,days_off\nAna,Sat-Sun\n"));
    let (timetable, _) = load(sources, &typed(&[("date", "2021-03-06"), ("last_date", "2021-03-10")])).unwrap();
    let trips: Vec<_> = timetable.trips.iter().map(|trip| (trip.day, trip.id.as_str())).collect();
    assert_eq!((trips.len(), trips[0], trips[7]), (8, (2, "Mon f@10:00"), (4, "Wed B-3")));
    assert_eq!(timetable.drivers[0].days_off_in_words(), "Sat;Sun");
}
