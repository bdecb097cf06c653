//! Teams and Duties are read with the same care as Routes.

use jiff::civil::date;

use super::{assert_quiet, assert_says, pairs, sources};
use crate::{
    duties::Timetable,
    files::{AnyProject, Import, Options, Report},
    teams::{Days, Period},
};

fn load(files: &[(&str, &str)], options: &Options) -> (AnyProject, Report) {
    let loaded = Import::new(sources(files), options).unwrap().read(options).unwrap();
    (loaded.project, loaded.warnings)
}

fn period(people: &str, jobs: &str) -> (Period, Report) {
    let (AnyProject::Teams(project), report) = load(&[("a.csv", people), ("b.csv", jobs)], &Options::default()) else {
        panic!("not Teams")
    };
    (Period::clone(&project.scenario().data), report)
}

fn spans(trips: &str, readings: &[(&str, &str)]) -> (Vec<String>, Report) {
    let options = Options { readings: pairs(readings), ..Options::default() };
    let (AnyProject::Duties(project), report) = load(&[("a.csv", trips)], &options) else { panic!("not Duties") };
    let Timetable { trips, .. } = &*project.scenario().data;
    (trips.iter().map(|trip| format!("{}-{}", trip.span.start, trip.span.end)).collect(), report)
}

const JOBS: &str = "id,first_day,last_day,needs\nJ1,2027-06-15,2027-06-16,welding";

#[test]
fn leave_is_read_from_two_columns_or_from_a_short_range() {
    let leave = Days { first: date(2027, 6, 14).into(), last: date(2027, 6, 18).into() };
    for (headings, cells) in [
        ("Urlaub von,Urlaub bis", "14.06.2027,18.06.2027"),
        ("leave_dates", "14-18 Jun"),
        ("Out of office", "Jun 14-18"),
    ] {
        let (period, report) = period(&format!("id,competencies,{headings}\nida,welding,{cells}"), JOBS);
        assert_eq!(period.people[0].unavailable, [leave], "{headings}");
        assert_quiet(&report);
    }
}

#[test]
fn closed_jobs_and_inactive_people_are_left_out_and_weights_follow_their_heading() {
    let jobs = "Job no,Start date,End date,Needs,Job state,Priority (1 = highest)\n\
                J1,2027-06-15,2027-06-16,welding,Open,1\nJ2,2027-06-15,2027-06-16,welding,Cancelled,2\nJ3,2027-06-15,2027-06-16,welding,New,3";
    let (period, report) = period("id,competencies,Active\nida,welding,yes\nolaf,welding,no", jobs);
    assert_eq!(
        (period.people.len(), period.jobs.iter().map(|job| job.weight).collect::<Vec<_>>()),
        (1, vec![3.0, 1.0])
    );
    assert_says(&report, &["(olaf)", "(J2)"]);
}

#[test]
fn a_vehicles_trips_run_on_past_midnight_and_past_noon() {
    let night = "Fahrt,Abfahrt,Ankunft,Umlauf\n1,22:10,23:00,A\n2,23:20,00:05,A\n3,00:15,01:00,A\n4,03:30,04:30,B";
    let (read, report) = spans(night, &[]);
    assert_eq!(read, ["22:10-23:00", "23:20-24:05", "24:15-25:00", "03:30-04:30"]);
    assert_says(&report, &["after midnight", "1 trip (3)"]);
    assert_eq!(spans(night, &[("after_midnight", "same-day")]).0[2], "00:15-01:00");
    assert_eq!(spans("id,start,end,bus\n3,00:15,01:00,A\n1,22:10,23:50,A", &[]).0[0], "24:15-25:00");
    assert_eq!(spans("id,start,end,bus\n1,12:20,1:05,A\n2,1:15,2:00,A", &[]).0, ["12:20-13:05", "13:15-14:00"]);
}

#[test]
fn a_cancelled_trip_needs_no_crew() {
    let (read, report) = spans("start,end,vehicle,Trip status\n8:00,9:00,A,Completed\n9:10,10:00,A,Cancelled", &[]);
    assert_eq!(read, ["08:00-09:00"]);
    assert_says(&report, &["\"Cancelled\": 1 row"]);
}
