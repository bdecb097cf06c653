//! A matching made by hand serves the next day's file.

use super::{TECHNICIANS, assert_says, pairs, routes, sources};
use crate::files::{Import, Loaded, Matchings, Options, Report};

const MONDAY: &str = "Ref. interna,Norte,Leste,Start,Cliente\nA1,-23.5,-46.6,call first,Silva";

fn import(tasks: &str, options: &Options) -> Import {
    Import::new(sources(&[("technicians.csv", TECHNICIANS), ("export.csv", tasks)]), options).unwrap()
}

fn next_day(tasks: &str) -> Result<Loaded, Report> {
    let by_hand = Options {
        tables: pairs(&[("tasks", "export")]),
        map: pairs(&[("id", "Ref. interna"), ("latitude", "Norte"), ("longitude", "Leste"), ("window_start", "")]),
        defaults: pairs(&[("duration", "45")]),
        ..Options::default()
    };
    let mut matchings = Matchings::default();
    matchings.remember(&import(MONDAY, &by_hand), &by_hand);
    let matchings: Matchings = ron::from_str(&ron::to_string(&matchings).unwrap()).unwrap();
    let mut options = Options::default();
    let mut import = import(tasks, &options);
    matchings.recall(&mut import, 0, &mut options);
    import.read(&options)
}

#[test]
fn the_same_headings_in_another_order_and_with_one_more_are_matched_as_before() {
    let loaded =
        next_day("Tuesday\nCliente,Leste,Norte,Start,Ref. interna,Priority\nCosta,-46.7,-23.4,ring,B7,high").unwrap();
    assert_eq!(
        loaded.warnings.to_string(),
        "export.csv: is read with your answers from last time, with the defaults duration 45"
    );
    let task = routes(loaded.project).scenario().data.tasks[0].clone();
    assert_eq!((&*task.id, task.duration.0, task.priority), ("B7", 2700, 3));
    assert_eq!(task.extra, pairs(&[("Cliente", "Costa"), ("Start", "ring")]));
}

#[test]
fn a_file_that_lacks_a_matched_column_is_not_forced_to_fit() {
    assert_says(&next_day(&MONDAY.replace("Norte", "Sul")).unwrap_err(), &["tasks"]);
}

#[test]
fn a_matching_stored_by_the_first_release_still_serves_and_hides_no_status() {
    let stored = r#"[(board: "routes", table: "tasks", headings: ["jobstate", "leste", "norte", "ref", "start"],
        columns: [("id", "ref"), ("latitude", "norte"), ("longitude", "leste")], defaults: [("duration", "45")], date_order: None)]"#;
    let (matchings, mut options): (Matchings, _) = (ron::from_str(stored).unwrap(), Options::default());
    let mut import = import("Ref,Norte,Leste,Start,Job state\nA1,-23.5,-46.6,8:00,Closed", &options);
    matchings.recall(&mut import, 0, &mut options);
    let loaded = import.read(&options).unwrap();
    assert_says(&loaded.warnings, &["\"Job state\": looks like a status that closes 1 row"]);
    let task = routes(loaded.project).scenario().data.tasks[0].clone();
    assert_eq!((&*task.id, task.duration.0, task.windows.len()), ("A1", 2700, 0));
}
