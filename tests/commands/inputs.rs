//! The flags that correct an input, and the forms that an input takes.

use super::{TASKS, Workspace};

#[test]
fn bad_input_exits_with_two_and_prints_no_result() {
    let workspace = Workspace::new();
    workspace.run("solve nowhere").exits(2).tells("nowhere: there is no such file");
    workspace.write("day/tasks.csv", TASKS.replace("T2,2,60", "T2,2,soon"));
    let ran = workspace.run("solve day --json").exits(2).tells("tasks.csv, row 3, column \"duration\": found \"soon\"");
    assert_eq!(ran.tells("--skip-bad-rows").out, "");
    assert_eq!(workspace.json("solve day --method stt --skip-bad-rows")["priority"], 4);
}

#[test]
fn map_and_default_stand_in_for_unknown_and_missing_columns() {
    let workspace = Workspace::new();
    let clean = workspace.json("solve day --method stt");
    workspace.write("day/tasks.csv", TASKS.replace("duration", "Zzz"));
    workspace.write("day/technicians.csv", "name,skills\nAna,gas\nBo,\n");
    workspace.run("solve day").exits(2).tells("no column is duration").tells("--map FIELD=COLUMN");
    let flags = "--map duration=Zzz --default shift=08:00-16:00 --default x=0 --default y=0";
    assert_eq!(workspace.json(&format!("solve day --method stt {flags}"))["objective"], clean["objective"]);
}

#[test]
fn doubts_go_to_standard_error_and_into_json_with_the_flags_that_settle_them() {
    let workspace = Workspace::new();
    let clean = workspace.run("solve day --method stt --json").exits(0);
    assert_eq!((&*clean.err, &clean.json()["warnings"]), ("", &serde_json::json!([])));

    workspace.write("day/tasks.csv", "Job,Duration,x,y,Blorp,Notes\nT1,1.5,1,1,14:30,ring twice\n");
    let ran = workspace
        .run("solve day --method stt --json")
        .exits(0)
        .tells("--read tasks.duration=minutes")
        .tells("--keep Blorp");
    assert_eq!(ran.json()["warnings"].as_array().map(Vec::len), Some(2));
    assert!(!ran.err.contains("Notes") && ran.json()["reading"].to_string().contains("Notes"));
    let flags = "--read tasks.duration=minutes --keep Blorp";
    assert_eq!(workspace.run(&format!("solve day --method stt {flags}")).exits(0).err, "");
    workspace
        .run(&format!("convert day --out copy --report {flags}"))
        .exits(0)
        .tells("read: tasks.csv: 1 row read as tasks");
    workspace.run("solve day/tasks.csv").exits(2).tells("--technicians 3");
    assert_eq!(workspace.json("solve day/tasks.csv --method stt --technicians 1")["served"], 1);
}

#[test]
fn a_folder_files_a_workbook_and_a_project_give_the_same_plan() {
    let workspace = Workspace::new();
    for line in
        ["convert day --out day.xlsx", "convert day.xlsx --out day.ron", "convert day.ron --out copy --csv semicolon"]
    {
        workspace.run(line).exits(0);
    }
    let plan = |input| {
        workspace.run(&format!("solve {input} --method stt --out plan.csv")).exits(0);
        workspace.read("plan.csv")
    };
    for input in ["day/tasks.csv day/settings.csv day/technicians.csv", "day.xlsx", "day.ron", "copy"] {
        assert_eq!(plan(input), plan("day"), "{input}");
    }
}

#[test]
fn a_plan_kept_beside_the_tables_is_not_taken_for_one() {
    let workspace = Workspace::new();
    let first = workspace.json("solve day --method stt --out day/plan.csv");
    assert_eq!(workspace.json("solve day --method stt --out day/plan.csv")["objective"], first["objective"]);
}

#[test]
fn templates_are_an_empty_day_and_never_replace_tables() {
    let workspace = Workspace::new();
    workspace.run("template routes --out blank").exits(0);
    assert_eq!(workspace.json("solve blank")["served"], 0);
    workspace.run("template routes --out day").exits(2).tells("an empty table would replace it");
    assert_eq!(workspace.read("day/tasks.csv"), TASKS);
}

#[test]
fn a_server_that_a_file_names_is_not_contacted_unasked() {
    let (workspace, server) = (Workspace::new(), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    server.set_nonblocking(true).unwrap();
    workspace.write("day/technicians.csv", "id,shift,lat,lon\nAna,8-17,60.1,24.9");
    workspace.write("day/tasks.csv", "id,duration,lat,lon\nT1,30,60.2,24.9");
    workspace.write("day/settings.csv", format!("setting,value\nosrm,http://{}", server.local_addr().unwrap()));
    workspace.run("solve day --method stt").exits(2).tells("--allow-server");
    assert_eq!(workspace.json("solve day --method stt --set osrm=none")["served"], 1);
    assert!(server.accept().is_err());
}
