//! Days on which the plan that is best on paper is not the one that a dispatcher would send.

use serde_json::json;

use super::Workspace;

const SOLVE: &str = "solve day --iterations 300 --seed 1 --threads 1";
const ONE: &str = "id,shift,x,y\nUma,07:00-16:00,0,0";

fn workspace(technicians: &str, tasks: &str) -> Workspace {
    let workspace = Workspace::new();
    workspace.write("day/technicians.csv", technicians);
    workspace.write("day/tasks.csv", tasks);
    workspace
}

/// Solves, and gives these columns of each row of the plan, with spaces between them.
fn rows(workspace: &Workspace, flags: &str, columns: &[usize]) -> Vec<String> {
    workspace.run(&format!("{SOLVE} {flags} --out plan.csv")).exits(0);
    let cells = |line: &str| columns.iter().filter_map(|&at| line.split(',').nth(at)).collect::<Vec<_>>().join(" ");
    workspace.read("plan.csv").lines().skip(1).map(|line| cells(line).trim().to_owned()).collect()
}

#[test]
fn a_break_with_no_window_is_not_taken_before_the_work() {
    let tasks = "id,duration,window_start,window_end,x,y\nfirst,150,08:00,10:45,0,8\nsecond,200,,,0,9";
    let workspace = workspace("id,shift,x,y,break_minutes\nUma,07:00-15:00,0,0,20", tasks);
    workspace.run(SOLVE).exits(0).tells("middle half of its shift: 09:00–13:00");
    let rows = rows(&workspace, "", &[1, 4]);
    assert!(rows[0] == "task 08:00" && ["break 10:30", "break 10:31"].contains(&&*rows[1]), "{rows:?}");
}

#[test]
fn nobody_crosses_town_for_a_job_beside_an_idle_colleague() {
    let tasks = "id,duration,windows,x,y\nby-north,45,09:00-11:00,0,47\nby-south,45,13:00-15:00,0,3";
    let workspace = workspace("id,shift,x,y\nSouth,07:00-16:00,0,0\nNorth,07:00-16:00,0,50", tasks);
    assert_eq!(
        rows(&workspace, "--set goal=practical", &[0, 2]),
        ["South by-south", "South", "North by-north", "North"]
    );
}

#[test]
fn jobs_along_a_road_are_done_on_the_way_out() {
    let workspace = workspace(ONE, "id,duration,x,y\nc,15,0,12\ne,15,0,20\na,15,0,4\nd,15,0,16\nb,15,0,8");
    assert_eq!(rows(&workspace, "--set goal=practical", &[2]), ["a", "b", "c", "d", "e", ""]);
}

#[test]
fn a_technician_leaves_just_in_time() {
    let workspace = workspace(ONE, "id,duration,windows,x,y\npump,45,13:00-15:00,0,25");
    assert_eq!(rows(&workspace, "--out sheets.html", &[1, 3, 7]), ["task 13:00 0", "return 14:10"]);
    assert!(workspace.read("sheets.html").contains("Leave at 12:35"));
}

#[test]
fn someone_who_waits_for_a_window_can_be_sent_to_an_emergency() {
    let workspace = workspace(
        ONE,
        "id,duration,priority,windows,x,y\npump,45,low,13:00-15:00,0,25\nflood,50,urgent,08:30-11:00,0,10",
    );
    workspace.write("early.csv", "technician,kind,task,arrival,start,travel_minutes\nUma,task,pump,07:25,13:00,25");
    let rows = rows(&workspace, "--from early.csv --set now=08:30", &[1, 2]);
    assert_eq!(rows, ["task flood", "task pump", "return"]);
    assert_eq!(workspace.json("check day --plan plan.csv --set now=08:30")["served"], 2);
}

#[test]
fn small_jobs_do_not_outweigh_an_emergency() {
    let small: Vec<_> = (1..=6).map(|number| format!("filter{number},30,low,0,2")).collect();
    let workspace = workspace(
        "id,shift,x,y\nUma,07:00-10:30,0,0",
        &format!("id,duration,priority,x,y\nflood,150,emergency,0,8\n{}", small.join("\n")),
    );
    let found = workspace.json(SOLVE);
    assert_eq!([&found["served"], &found["required_unassigned"]], [2, 0]);
    workspace.run(&format!("{SOLVE} --method stt")).exits(0).tells("urgent");
}

#[test]
fn urgent_work_comes_first_where_that_costs_nothing() {
    let workspace = workspace(ONE, "id,duration,priority,x,y\na,90,low,-6,0\nb,90,low,-6,6\nflood,30,critical,0,6");
    assert_eq!(rows(&workspace, "--set goal=practical", &[2, 4])[..2], ["flood 07:06", "b 07:42"]);
}

#[test]
fn the_summary_points_to_practical_only_where_no_goal_is_named() {
    let workspace = Workspace::new();
    workspace.run(SOLVE).exits(0).prints("--set goal=practical");
    assert!(!workspace.run(&format!("{SOLVE} --set goal=free-time")).exits(0).out.contains("practical"));
    workspace.run("template routes --out blank").exits(0);
    assert!(workspace.read("blank/settings.csv").contains("goal,practical"));
    assert_eq!(workspace.read("blank/traffic.csv").trim(), "start,end,factor,days");
}

#[test]
fn the_summary_and_the_json_give_the_cost_and_what_is_late_or_left_out() {
    let tasks = "id,duration,window_end,required,delivery,x,y\npump,60,08:00,,40 kg,0,10\ntank,999,,yes,,0,1";
    let workspace = workspace("id,shift,x,y,capacity\nUma,07:00-08:00,0,0,50 kg", tasks);
    let solve =
        format!("{SOLVE} --set overtime_minutes=30 --set late_minutes=15 --set cost_per_km=2 --set cost_fixed=5");
    let ran = workspace.run(&solve).exits(0).prints("Required, but left out: tank").prints("Late: pump by 10 min");
    ran.prints("Overtime: 20 min for Uma")
        .prints("40 of 50 kg for Uma")
        .prints("Cost 45.00: shifts used 5.00, distance 40.00");
    let found = workspace.json(&solve);
    let keys = ["cost", "routes", "required_unassigned", "overtime_minutes", "late_minutes", "not_preferred"];
    assert_eq!(keys.map(|key| found[key].as_i64()), [45, 1, 1, 20, 10, 0].map(Some));
    assert_eq!((found.get("cost_bound"), &found["cost_parts"]["km"]), (Some(&json!(null)), &json!(40)));
}

#[test]
fn the_breaks_in_a_plan_file_are_the_record_of_the_day() {
    let technicians = "id,shift,x,y,break_minutes,break_start,break_end,break2_minutes,break2_start,break2_end\n\
                       Uma,07:00-16:00,0,0,10,08:00,10:00,30,09:00,13:00";
    let workspace = workspace(technicians, "id,duration,x,y\na,60,0,0\nb,60,0,0\nc,60,0,0");
    let done = "technician,kind,task,arrival,start,travel_minutes\n\
                Uma,task,a,07:00,07:00,0\nUma,break,,,08:05,\nUma,task,b,08:15,08:15,0\nUma,break,,,09:20,";
    workspace.write("done.csv", done);
    let rows = rows(&workspace, "--from done.csv --set now=09:30", &[1, 4]);
    assert_eq!(rows, ["task 07:00", "break 08:05", "task 08:15", "break 09:20", "task 09:50", "return 10:50"]);

    workspace.write("day/tasks.csv", "id,duration,x,y\na,30,0,0");
    workspace.write(
        "done.csv",
        "technician,kind,task,arrival,start,break_after_return\nUma,task,a,07:00,07:00,\nUma,return,,,,08:20;11:00",
    );
    workspace.run("check day --plan done.csv --set now=12:00 --out plan.csv").exits(0);
    assert!(workspace.read("plan.csv").contains(",08:20;11:00"), "{}", workspace.read("plan.csv"));
}

#[test]
fn a_plan_file_keeps_the_drive_to_a_door_from_which_someone_was_sent_elsewhere() {
    let workspace = Workspace::new();
    let tasks = "id,duration,window_start,window_end,x,y\nfirst,30,08:00,09:00,10,0\nlater,60,14:00,16:00,40,0\n";
    workspace.write("day/technicians.csv", "id,shift_start,shift_end,x,y\nUma,08:00,17:00,0,0");
    workspace.write("day/settings.csv", "setting,value\nspeed_kmh,60\ndetour,1");
    workspace.write("day/tasks.csv", tasks);
    workspace.run("solve day --iterations 100 --out morning.csv").exits(0);
    workspace.write("day/tasks.csv", format!("{tasks}leak,60,10:00,11:10,45,0"));
    let replanned = workspace.json("solve day --from morning.csv --set now=10:00 --iterations 100 --out noon.csv");
    assert_eq!((&replanned["served"], replanned["travel_minutes"].as_f64()), (&3.into(), Some(90.0)));
    for now in ["10:00", "10:30", "14:30"] {
        let again = workspace.json(&format!("solve day --from noon.csv --set now={now} --iterations 100"));
        assert_eq!((&again["served"], &again["travel_minutes"]), (&3.into(), &replanned["travel_minutes"]), "{now}");
    }
}
