//! Lateness, overtime, loads, costs and several breaks in each export.

use serde_json::{Value, json};

use super::{
    assert_says, clean,
    exports::{grids, text},
    read,
};
use crate::routes::{Day, Plan, testing::plan};

/// All at one place. Ana is 15 minutes late for T1 and 20 past her shift, and T3 and T4 are too long for anyone.
fn day() -> (Day, Plan) {
    let technicians = "\
id,shift,coordinates,capacity,overtime_minutes,cost_fixed,cost_per_overtime_hour,break,break2,break3
Ana,08:00-09:50,54.7 2.2,<b>:100,60,50,30,09:00-09:10,12:00-12:30,15:00-15:10
Bo,08:00-08:10,54.7 2.2,<b>:0,,,,,,";
    let tasks = "\
id,duration,coordinates,window_end,late_minutes,delivery,pickup,required,preferred_technicians,value
T1,60,54.7 2.2,08:45,30,<b>:80,,,Bo,
T2,60,54.7 2.2,,,,<b>:5,,,
T3,900,54.7 2.2,,,,,,,7
T4,900,54.7 2.2,,,,,yes,,";
    (read(&[("technicians.csv", technicians), ("tasks.csv", tasks)]).unwrap().0, plan(&[&[0, 1], &[]]))
}

#[test]
fn the_plan_has_the_new_columns_after_the_old() {
    let (day, plan) = day();
    let grid = &grids(&day, &plan, "csv")[0];
    let column = |heading| {
        let at = grid.cells(0).position(|other| other == heading).unwrap();
        (1..grid.height()).map(|row| grid.cell(row, at)).collect::<Vec<_>>().join("|")
    };
    assert_says(&text(&day, &plan, "csv"), &["longitude,required,late_minutes,not_preferred,load_on_arrival,load,"]);
    assert_eq!(column("kind"), "task|break|task|return|unassigned|unassigned");
    assert_eq!(column("task"), "T1||T2||T4|T3");
    assert_eq!(column("break_after_return"), "|||12:00;15:00||");
    assert_eq!([column("required"), column("not_preferred")], ["||||yes|", "yes|||||"]);
    assert_eq!([column("late_minutes"), column("overtime_minutes")], ["15|||||", "|||20||"]);
    assert_eq!([column("load_on_arrival"), column("load")], ["<b>:80||<b>:0|<b>:5||", "<b>:0||<b>:5|||"]);
    assert_eq!(column("cost"), "|||60||7");
}

#[test]
fn a_workbook_has_the_parts_of_the_cost() {
    let (day, plan) = day();
    let costs = grids(&day, &plan, "xlsx").pop().unwrap();
    let rows: Vec<_> = (0..costs.height()).map(|row| costs.cells(row).collect::<Vec<_>>().join("|")).collect();
    assert_eq!(rows, ["Route|Cost|Shifts used|Overtime|Value not served", "Ana|60|50|10", "Whole plan|67|50|10|7"]);
}

#[test]
fn pages_pictures_and_calendars_say_it_in_words() {
    let (day, plan) = day();
    for extension in ["html", "svg", "ics"] {
        let text = text(&day, &plan, extension).replace("\r\n ", "");
        assert_says(&text, &["15 min late", "Overtime 20 min", "Deliver 80", "Cost 60.00: shifts used 50.00"]);
        assert!(extension == "ics" || !text.contains("<b>"), "{text}");
    }
    assert_says(
        &text(&day, &plan, "html"),
        &["Leave at 08:00", "Load at base: 80 &lt;b&gt;", "Required, but left out"],
    );
    assert_says(&text(&day, &plan, "svg"), &[">Overtime</text>", ">Late</text>"]);
    assert_says(&text(&day, &plan, "ics"), &["-break-Ana-", "-break2-Ana-", "-break3-Ana-"]);
}

#[test]
fn a_map_has_them_as_properties() {
    let (day, plan) = day();
    let map: Value = serde_json::from_str(&text(&day, &plan, "geojson")).unwrap();
    let property = |feature: usize, name: &str| map["features"][feature]["properties"][name].clone();
    assert_eq!([property(0, "overtime_minutes"), property(0, "cost")], [json!(20.0), json!(60.0)]);
    assert_eq!(property(0, "cost_parts")["overtime"], json!(10.0));
    assert_eq!([property(1, "load"), property(2, "late_minutes")], [json!("<b>:80"), json!(15.0)]);
    assert_eq!([property(4, "task"), property(4, "required")], [json!("T4"), json!(true)]);
}

#[test]
fn a_day_with_none_of_it_says_none_of_it() {
    let day = clean();
    for extension in ["csv", "html", "svg", "ics", "geojson"] {
        let text = text(&day, &plan(&[&[0], &[]]), extension).to_lowercase();
        for word in ["cost", "overtime", "load", "required", "preferred", " late", "late_"] {
            assert!(!text.contains(word), "{word} in {extension}");
        }
    }
}
