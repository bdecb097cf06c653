//! Days with addresses in place of coordinates, on the example town's streets.

use super::Workspace;

const TASKS: &str = "\
Customer,Street,House number,Town,Duration,Latitude,Longitude
Ames,@STREET@,4,Alderwick,30,,
Boyd,Nowhere Crescent,9,Alderwick,30,,
Cole,Nowhere Crescent,11,Alderwick,30,54.7,2.2
";

/// A day in `day/` whose technician and first task are in a street of the example town.
pub(super) fn workspace() -> Workspace {
    let workspace = Workspace::new();
    let example = include_str!("../../instances/day/tasks.csv");
    let mut cells = example.lines().skip(1).flat_map(|line| line.split(','));
    let street = cells
        .find_map(|cell| cell.split_once(' ').filter(|(number, _)| number.parse::<u8>().is_ok()))
        .expect("an address")
        .1;
    workspace.write("day/tasks.csv", TASKS.replace("@STREET@", street));
    workspace.write("day/technicians.csv", format!("name,shift,address\nAna,8:00-16:00,1 {}\n", street.to_uppercase()));
    workspace.write("day/settings.csv", "setting,value\nstreets,example-town\n");
    workspace
}

/// Each row's cell under a heading.
pub(super) fn column(table: &str, heading: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(table.trim_start_matches('\u{feff}').as_bytes());
    let at = reader.headers().expect("headings").iter().position(|other| other == heading).expect(heading);
    reader.records().map(|row| row.expect("a row")[at].to_owned()).collect()
}

#[test]
fn convert_writes_where_each_address_is_and_how_it_was_found() {
    let workspace = workspace();
    workspace.run("convert day --out placed").exits(0).tells("(Nowhere Crescent 9, Alderwick) has no place");
    let tasks = workspace.read("placed/tasks.csv");
    assert_eq!(column(&tasks, "located"), ["street", "", "by hand"]);
    assert_eq!(column(&tasks, "latitude")[1..], ["", "54.7"]);
    assert_eq!(column(&workspace.read("placed/technicians.csv"), "located"), ["street"]);

    workspace.run("convert placed --out again").exits(0);
    assert_eq!(column(&workspace.read("again/tasks.csv"), "address")[..2], column(&tasks, "address")[..2]);
    assert_eq!(workspace.read("again/technicians.csv"), workspace.read("placed/technicians.csv"));
    assert_eq!(workspace.read("again/tasks.csv").lines().next(), tasks.lines().next());
}

#[test]
fn a_row_with_no_place_is_unassigned_with_that_reason_and_breaks_a_rule_if_it_is_planned() {
    let workspace = workspace();
    let summary = workspace.json("solve day --iterations 20 --out plan.csv");
    assert_eq!([&summary["served"], &summary["unassigned"]], [2, 1]);
    assert!(
        column(&workspace.read("plan.csv"), "reason").contains(&"No place: its street is not on the map".to_owned())
    );
    workspace.run("check day --plan plan.csv").exits(0);

    let unplaced = column(&workspace.read("plan.csv"), "task").pop().unwrap();
    workspace.write("forced.csv", format!("technician,task\nAna,{unplaced}\n"));
    let violations = workspace.run("check day --plan forced.csv --json").exits(1).json()["violations"].clone();
    assert_eq!(violations, serde_json::json!([format!("{unplaced} has no place")]));
}

#[test]
fn a_technician_with_no_place_gets_no_work_and_made_up_ones_start_among_the_tasks() {
    let workspace = workspace();
    workspace.write("day/technicians.csv", "name,shift,address\nAna,8:00-16:00,1 Nowhere Crescent\n");
    workspace.run("solve day --iterations 20").exits(0).tells("Ana's base").prints("No base of anyone has a place");
    workspace.run("solve day --iterations 20 --out plan.csv").exits(0);
    workspace.write("forced.csv", format!("technician,task\nAna,{}\n", column(&workspace.read("plan.csv"), "task")[0]));
    let violations = workspace.run("check day --plan forced.csv --json").exits(1).json()["violations"].clone();
    assert_eq!(violations, serde_json::json!(["Ana's base has no place"]));
    assert_eq!(
        workspace.json("solve day/tasks.csv --technicians 1 --set streets=example-town --iterations 20")["served"],
        2
    );
}

#[test]
fn addresses_alone_need_a_map_or_the_address_book() {
    let workspace = workspace();
    workspace.write("day/tasks.csv", "id,address,duration\nT1,The old barn,30\n");
    workspace.run("solve day --set streets=none").exits(2).tells("--set streets=");
    workspace.run("solve day --set streets=gone.osm.pbf").exits(2).tells("gone.osm.pbf is missing");

    workspace.write(".data/address-book.json", r#"[{"address": "the OLD barn", "latitude": 54.7, "longitude": 2.21}]"#);
    workspace.run("convert day --out placed").exits(0);
    assert_eq!(column(&workspace.read("placed/tasks.csv"), "located"), ["by hand"]);
    workspace.run("address-book").exits(0).prints("the OLD barn  54.7");
    workspace.run("address-book --clear").exits(0);
    workspace.run("address-book").exits(0).tells("0 places");
}
