//! The flags that correct an input, and the forms that an input takes.

use super::{Desk, TASKS};

#[test]
fn bad_input_exits_with_two_and_prints_no_result() {
    let desk = Desk::new();
    desk.run("solve nowhere").exits(2).tells("nowhere: there is no such file");
    desk.write("day/tasks.csv", TASKS.replace("T2,2,60", "T2,2,soon"));
    let ran = desk.run("solve day --json").exits(2).tells("tasks.csv, row 3, column \"duration\": found \"soon\"");
    assert_eq!(ran.tells("--skip-bad-rows").out, "");
    assert_eq!(desk.json("solve day --method stt --skip-bad-rows")["priority"], 4);
}

#[test]
fn map_and_default_stand_in_for_unknown_and_missing_columns() {
    let desk = Desk::new();
    let clean = desk.json("solve day --method stt");
    desk.write("day/tasks.csv", TASKS.replace("duration", "Zzz"));
    desk.write("day/technicians.csv", "name,skills\nAna,gas\nBo,\n");
    desk.run("solve day").exits(2).tells("no column is duration").tells("--map FIELD=COLUMN");
    let flags = "--map duration=Zzz --default shift=08:00-16:00 --default x=0 --default y=0";
    assert_eq!(desk.json(&format!("solve day --method stt {flags}"))["objective"], clean["objective"]);
}

#[test]
fn doubts_go_to_standard_error_and_into_json_with_the_flags_that_settle_them() {
    let desk = Desk::new();
    let clean = desk.run("solve day --method stt --json").exits(0);
    assert_eq!((&*clean.err, &clean.json()["warnings"]), ("", &serde_json::json!([])));

    desk.write("day/tasks.csv", "Job,Duration,x,y,Blorp,Notes\nT1,1.5,1,1,14:30,ring twice\n");
    let ran =
        desk.run("solve day --method stt --json").exits(0).tells("--read tasks.duration=minutes").tells("--keep Blorp");
    assert_eq!(ran.json()["warnings"].as_array().map(Vec::len), Some(2));
    assert!(!ran.err.contains("Notes") && ran.json()["reading"].to_string().contains("Notes"));
    let flags = "--read tasks.duration=minutes --keep Blorp";
    assert_eq!(desk.run(&format!("solve day --method stt {flags}")).exits(0).err, "");
    desk.run(&format!("convert day --out copy --report {flags}"))
        .exits(0)
        .tells("read: tasks.csv: 1 row read as tasks");
    desk.run("solve day/tasks.csv").exits(2).tells("--technicians 3");
    assert_eq!(desk.json("solve day/tasks.csv --method stt --technicians 1")["served"], 1);
}

#[test]
fn a_folder_files_a_workbook_and_a_project_give_the_same_plan() {
    let desk = Desk::new();
    for line in
        ["convert day --out day.xlsx", "convert day.xlsx --out day.ron", "convert day.ron --out copy --csv semicolon"]
    {
        desk.run(line).exits(0);
    }
    let plan = |input| {
        desk.run(&format!("solve {input} --method stt --out plan.csv")).exits(0);
        desk.read("plan.csv")
    };
    for input in ["day/tasks.csv day/settings.csv day/technicians.csv", "day.xlsx", "day.ron", "copy"] {
        assert_eq!(plan(input), plan("day"), "{input}");
    }
}

#[test]
fn a_plan_kept_beside_the_tables_is_not_taken_for_one() {
    let desk = Desk::new();
    let first = desk.json("solve day --method stt --out day/plan.csv");
    assert_eq!(desk.json("solve day --method stt --out day/plan.csv")["objective"], first["objective"]);
}

#[test]
fn templates_are_an_empty_day_and_never_replace_tables() {
    let desk = Desk::new();
    desk.run("template routes --out blank").exits(0);
    assert_eq!(desk.json("solve blank")["served"], 0);
    desk.run("template routes --out day").exits(2).tells("an empty table would replace it");
    assert_eq!(desk.read("day/tasks.csv"), TASKS);
}

#[test]
fn a_server_that_a_file_names_is_not_contacted_unasked() {
    let (desk, server) = (Desk::new(), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    server.set_nonblocking(true).unwrap();
    desk.write("day/technicians.csv", "id,shift,lat,lon\nAna,8-17,60.1,24.9");
    desk.write("day/tasks.csv", "id,duration,lat,lon\nT1,30,60.2,24.9");
    desk.write("day/settings.csv", format!("setting,value\nosrm,http://{}", server.local_addr().unwrap()));
    desk.run("solve day --method stt").exits(2).tells("--allow-server");
    assert_eq!(desk.json("solve day --method stt --set osrm=none")["served"], 1);
    assert!(server.accept().is_err());
}
