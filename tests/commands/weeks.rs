//! Several days, from the tables to the exports.

use super::Workspace;

const QUICK: &str = "--iterations 100 --seed 1 --threads 1";

#[test]
fn a_generated_week_is_planned_checked_and_taken_up_again() {
    let workspace = Workspace::new();
    workspace.run("generate routes --size 40x3 --days 5 --linked 0.3 --all-day 0.7 --out week").exits(0);
    let solved = workspace.json(&format!("solve week {QUICK} --out plan.csv --out plan.xlsx --out week.ron"));
    for checked in ["week --plan plan.csv", "week --plan plan.xlsx", "week.ron"] {
        let checked = workspace.json(&format!("check {checked}"));
        assert_eq!([&checked["served"], &checked["travel_minutes"]], [&solved["served"], &solved["travel_minutes"]]);
    }
    workspace.run(&format!("solve week --from plan.csv --set now=2027-03-03T11:00 {QUICK} --out later.csv")).exits(0);
    let monday = |file| {
        let (text, stop) = (workspace.read(file), |line: &str| line.split(',').take(6).collect::<Vec<_>>().join(" "));
        text.lines()
            .filter(|line| line.contains(",task,T") && line.contains(",2027-03-01,"))
            .map(stop)
            .collect::<Vec<_>>()
    };
    let planned = monday("plan.csv");
    assert!(!planned.is_empty() && monday("later.csv").starts_with(&planned[..1]));
}

#[test]
fn one_day_of_a_week_can_be_planned_or_written() {
    let workspace = Workspace::new();
    workspace.write("day/tasks.csv", "id,duration,x,y,date\nT1,30,1,0,2027-03-01\nT2,30,2,0,2027-03-02");
    workspace.run(&format!("solve day {QUICK}")).exits(0).prints("2027-03-02  ").prints("Served 2 of 2");
    workspace.run(&format!("solve day {QUICK} --day 2027-03-02")).exits(0).prints("Served 1 of 1");
    workspace.run(&format!("solve day {QUICK} --out week.ron --out tue.csv --out-date 2027-03-02")).exits(0);
    assert!(workspace.read("tue.csv").contains("T2") && !workspace.read("tue.csv").contains("T1"));
    assert_eq!(workspace.json("check week.ron --day 2027-03-01")["served"], 1);
    workspace.run("check week.ron --out a.csv --out-date 2027-03-09").exits(2).tells("not among the plan's days");
}
