//! Links between tasks, in tables and in merges.

use super::{
    assert_quiet, assert_says, day_under, day_with,
    merging::{merge, said},
    open_ids,
    typing::{text, typed},
    weeks::read_back,
};
use crate::{
    files::Options,
    routes::{Day, GapFrom, Plan, Routes, TaskId, TaskLinks},
    time::Seconds,
};

fn errors(headings: &str, rows: &[&str]) -> String {
    day_under(headings, rows, &Options::default()).unwrap_err().to_string()
}

/// T2 follows T1, and T3 follows T2.
fn chain() -> (Day, Plan) {
    let day = day_with("after|min_gap", &["|", "T1|60", "T2|"]).0;
    let plan = Plan::blank(&day);
    (day, plan)
}

#[test]
fn every_column_is_read_and_written() {
    let headings = "crew|together|bundle|after|min_gap|max_gap|gap_from|same_technician|same_day|carries";
    let rows = ["2|||||||||", "|x||t1|2 h|30000|Start|no|yes|", "|x|b|||||||", "||b|T3||||||kg:5"];
    let (day, report) = day_with(headings, &rows);
    assert_quiet(&report);
    let expected = TaskLinks {
        together: "x".into(),
        after: vec![TaskId::new(0)],
        min_gap: Seconds::from_minutes(120),
        max_gap: Some(Seconds::from_minutes(30_000)),
        gap_from: GapFrom::Start,
        same_technician: Some(false),
        same_day: true,
        ..TaskLinks::default()
    };
    assert_eq!((&day.tasks[2].links, &day.tasks[4].links.after[..]), (&expected, &[TaskId::new(3)][..]));
    assert_eq!(read_back(&day), day);
}

#[test]
fn headings_may_be_in_any_language() {
    for headings in [
        "Crew size|Depends on|Minimum gap (h)|Same technician",
        "Anzahl Techniker|Vorgänger|Mindestabstand (h)|Gleicher Techniker",
        "Número de técnicos|Depende de|Espera mínima (h)|Mismo técnico",
        "Effectif|Prédécesseur|Écart minimal (h)|Même technicien",
        "Numero di persone|Dopo|Attesa minima (h)|Stesso tecnico",
        "Aantal monteurs|Voorganger|Minimale wachttijd (h)|Zelfde monteur",
        "Liczba osób|Poprzednik|Minimalny odstęp (h)|Ten sam technik",
        "Número de pessoas|Predecessora|Espera mínima (h)|Mesmo técnico",
    ] {
        let links = day_with(headings, &["1|||", "2|T1|2|yes"]).0.tasks[1].links.clone();
        let found = (links.crew, links.after.len(), links.min_gap.0, links.same_technician);
        assert_eq!(found, (2, 1, 7200, Some(true)), "{headings}");
    }
}

#[test]
fn old_files_keep_their_columns() {
    for (heading, cell) in
        [("crew", "North"), ("after", "lunch"), ("days", "3"), ("together", "no"), ("same_day", "yes")]
    {
        let (day, report) = day_with(heading, &[cell, cell]);
        assert_eq!((&day.tasks[0].extra[..], day.tasks[0].has_links()), (&[(heading.into(), cell.into())][..], false));
        assert_says(&report, &[&format!("column \"{heading}\""), "not used for planning"]);
        assert_eq!(read_back(&day), day);
    }
    let mut day = chain().0;
    day.tasks
        .iter_mut()
        .for_each(|task| task.extra = vec![("crew".into(), "2".into()), ("due_date".into(), "2027-03-01".into())]);
    assert_eq!(read_back(&day), day);
}

#[test]
fn errors_name_the_tasks() {
    assert_says(&errors("after", &["T3", "T1", "T2"]), &["row 2: T1, T2 and T3", "circle"]);
    assert_says(&errors("after", &["", "T9"]), &["row 3, column \"after\"", "\"T9\"", "T2"]);
    assert_says(&errors("after|min_gap|max_gap", &["||", "T1|90|30"]), &["row 3", "\"T2\"", "min_gap"]);
    assert_says(&errors("after|min_gap|max_gap", &["||", "T1|90|", "T1;T2||30"]), &["contradict"]);
    assert_says(&errors("visits|crew", &["2|2"]), &["row 2", "T1", "several visits"]);
    assert_says(&day_with("together", &["lift", "lifts"]).1, &["links nothing", "T1, T2"]);
}

#[test]
fn what_waits_for_a_row_on_hold_is_left_out_with_it() {
    let (day, report) = day_with("after|status", &["|on hold", "T1|open", "T2|open", "|done", "T4|open"]);
    assert_eq!((open_ids(&day), &day.tasks[1].links.after[..]), (vec!["T5"], &[TaskId::new(0)][..]));
    assert_says(&report, &["coming after a row that is: 2 rows (T2, T3)"]);
}

#[test]
fn a_long_chain_loads() {
    let rows: Vec<_> =
        (0..3_000).map(|before| if before == 0 { String::new() } else { format!("T{before}") }).collect();
    let day = day_with("after", &rows.iter().map(String::as_str).collect::<Vec<_>>()).0;
    assert_eq!(day.tasks[2_999].links.after, [TaskId::new(2_998)]);
}

#[test]
fn a_merge_links_old_rows_and_new_and_mends_what_it_takes_away() {
    let merged = merge(&chain(), "id,duration,x,y,after\nT1,30,1,1,T8\nT8,5,0,0,T9\nT9,5,0,0,");
    assert_eq!(said(&merged), ["T8 is added to the tasks", "T9 is added to the tasks", "T1: after is set to T8"]);
    assert_eq!(merged.data.tasks[3].links.after, [TaskId::new(4)]);
    assert_eq!(said(&merge(&chain(), "id,min_gap\nT2,90")), ["T2: min_gap goes from 60 to 90"]);
    assert_says(&merge(&chain(), "id,status\nT2,on hold").warnings, &["T3 now comes after T1, in place of T2"]);
}

#[test]
fn links_can_be_typed() {
    let mut open = chain();
    let errors = typed::<Routes>(&mut open, 1, &[(2, "after", "t1, T2"), (0, "after", "T7"), (1, "after", "")]);
    assert_says(&format!("{errors:?}"), &["[(1, ", "T7"]);
    assert_eq!([text(&open, 1, 2, "after"), text(&open, 1, 1, "min_gap")], ["T1;T2", ""]);
}

#[test]
fn slips_of_spelling_lose_no_link() {
    let day = day_with("bundle|after", &["Job|", "job|", "|T1 T2"]).0;
    assert_eq!((&*day.tasks[1].links.bundle, day.tasks[2].links.after.len()), ("Job", 2));
    let tasks = "id,duration,x,y,after\nfit,5,0,0,\nwire,5,0,0,fitt";
    assert_says(
        &super::read(&[("technicians.csv", super::CREW), ("tasks.csv", tasks)]).unwrap_err(),
        &["\"fitt\"", "wire"],
    );
}
