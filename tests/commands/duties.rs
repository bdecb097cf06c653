//! The commands on a timetable.

use super::Workspace;

/// One crew can drive A and C with 20 minutes idle. B overlaps both, and leaves its crew 180 minutes idle.
const TRIPS: &str = "id,start,end\nA,06:00,10:00\nB,08:00,13:00\nC,10:20,14:00\n";

#[test]
fn solve_proves_a_plan_that_check_and_bound_agree_with() {
    let workspace = Workspace::new();
    workspace.write("trips.csv", TRIPS);
    let solved = workspace.json("solve trips.csv --out plan.csv --out cards.html");
    assert_eq!((&solved["board"], &solved["crews"], &solved["optimal"]), (&"duties".into(), &2.into(), &true.into()));
    let (checked, bound) = (workspace.json("check trips.csv --plan plan.csv"), workspace.json("bound trips.csv"));
    for cost in [&solved["objective"], &checked["objective"], &bound["bound"]] {
        assert_eq!(cost.as_f64(), Some(200.0));
    }
    assert!(
        workspace.read("plan.csv").contains("duty,trip,start,end") && workspace.read("cards.html").contains("Duty D2")
    );
}

#[test]
fn too_few_crews_and_a_broken_rule_exit_with_one() {
    let workspace = Workspace::new();
    workspace.write("trips.csv", TRIPS);
    workspace.run("solve trips.csv --set crews=1").exits(1).tells("1 crew cannot work; the least number that can is 2");
    workspace.write("plan.csv", "duty,trip\nEarly,A\nEarly,B\n");
    workspace
        .run("check trips.csv --plan plan.csv")
        .exits(1)
        .prints("B overlaps A by 2 h in Early")
        .prints("C is in no duty");
}

#[test]
fn a_generated_timetable_is_planned_by_every_method() {
    let workspace = Workspace::new();
    workspace.run("generate duties --trips 12 --seed 4 --out made").exits(0);
    for (method, iterations) in [("auto", 500), ("pta-lp", 20), ("sa", 5000), ("sa-20", 2000)] {
        let solved = workspace.json(&format!("solve made --method {method} --iterations {iterations}"));
        assert_eq!(solved["feasible"], true, "{method}");
    }
}

#[test]
fn a_week_is_rostered_exported_and_checked() {
    let workspace = Workspace::new();
    workspace.write("trips.csv", "id,start,end,date\nA,06:00,14:00,\nB,15:00,23:00,2027-03-01\n");
    workspace.write("drivers.csv", "name,days_off,max_weekly_minutes\nAna,Tue,\n<Ben>,,20h\n");
    let week = "trips.csv drivers.csv --set date=2027-03-01 --set last_date=2027-03-03";
    let solved =
        workspace.json(&format!("solve {week} --out plan.csv --out roster.html --out week.ron --out plan.xlsx"));
    assert_eq!((&solved["crews"], &solved["drivers"], &solved["optimal"]), (&4.into(), &2.into(), &true.into()));
    assert!(workspace.read("roster.html").contains("<strong>&lt;Ben&gt;</strong>"));
    workspace.run("check week.ron").exits(0);
    workspace.run("convert week.ron --out tables").exits(0);
    workspace.run("check tables --plan plan.xlsx").exits(0);
    workspace.write("plan.csv", workspace.read("plan.csv").replace("<Ben>", "Ana"));
    workspace.run(&format!("check {week} --plan plan.csv")).exits(1).prints("Ana has Tue D1 on a day off");
    workspace.run(&format!("solve {week} --set drivers=Cleo")).exits(1).prints("has no driver");
    workspace.run(&format!("solve {week} --set max_weekly_minutes=40")).exits(2).tells("such as 2400 or 40h");
}
