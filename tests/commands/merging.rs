//! `--merge`, on every board.

use super::Workspace;

const QUICK: &str = "--iterations 200 --seed 1 --threads 1";

#[test]
fn a_refreshed_export_changes_the_rest_of_the_day_and_not_the_morning() {
    let workspace = Workspace::new();
    workspace.run(&format!("solve day {QUICK} --out day.ron --out morning.csv")).exits(0);
    workspace.write("export.csv", "id,duration,status,x,y\nT1,5,done,10,0\nT2,60,cancelled,10,0\nT5,20,open,1,1");
    workspace.write("more.csv", "Ticket,Length\nT5,25");
    let merge = "--merge export.csv --set now=11:00";
    let ran = workspace.run(&format!("solve day.ron {QUICK} {merge} --out noon.csv --out noon.ron")).exits(0);
    ran.tells("1 row added").tells("duration stays as it is").prints("T5 added");
    let row = |file, task| workspace.read(file).lines().find(|line| line.contains(task)).unwrap().to_owned();
    assert_eq!(row("morning.csv", ",T1,")[..36], row("noon.csv", ",T1,")[..36]);
    assert!(row("noon.csv", "unassigned,T2,").contains("cancelled") && row("noon.csv", ",T5,").contains(",task,"));
    workspace.run("check noon.ron --merge export.csv").exits(0).tells("0 rows added, 0 removed, 0 cells changed");
    let ran = workspace.run(&format!("convert day.ron {merge} --out twice.ron --merge export.csv --report")).exits(0);
    ran.tells("T2: status is set to cancelled");
    workspace.run("convert noon.ron --merge more.csv --map duration=Length --remove-missing --out t").exits(0);
    let tasks = workspace.read("t/tasks.csv");
    assert!(tasks.contains("T5,1,25") && tasks.contains("T1,") && !tasks.contains("T4,"), "{tasks}");
    workspace.run("solve day.ron --merge export.csv --out export.csv").exits(2).tells("one of the input tables");
}

#[test]
fn teams_and_duties_take_new_rows() {
    let workspace = Workspace::new();
    workspace.write("t/people.csv", "id,competencies\nP1,ndt");
    workspace.write("t/jobs.csv", "id,days,needs\nJ1,2027-03-01,ndt");
    workspace.write("j.csv", "id,days,needs\nJ2,2027-03-03,ndt");
    assert_eq!(workspace.json(&format!("solve t --merge j.csv {QUICK}"))["served"], 2);
    workspace.write("trips.csv", "id,start,end\nV1,08:00,09:00");
    workspace.write("v.csv", "id,start,end\nV2,08:30,09:30");
    assert_eq!(workspace.json(&format!("solve trips.csv --merge v.csv {QUICK}"))["crews"], 2);
}
