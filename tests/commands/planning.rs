//! `solve`, `check` and `bound`.

use super::{TASKS, TECHNICIANS, Workspace};

const HAND_MADE: &str = "technician,kind,task\nAna,task,T1\nAna,task,T2\nBo,task,T3\n";

#[test]
fn with_no_input_the_example_day_is_planned_and_printed() {
    Workspace::new()
        .run("solve --method stt")
        .exits(0)
        .prints("technician  kind")
        .prints(" of 90 · ")
        .prints("No rule broken");
}

#[test]
fn json_has_every_promised_key_and_check_agrees_with_solve() {
    let workspace = Workspace::new();
    let solved = workspace.json("solve day --iterations 200 --out plan.csv");
    let checked = workspace.json("check day --plan plan.csv");
    for key in
        ["board", "method", "objective", "feasible", "seconds", "bound", "optimal", "priority_bound", "travel_minutes"]
    {
        assert!(solved.get(key).is_some() && checked.get(key).is_some(), "{key}");
    }
    assert_eq!([&solved["priority"], &solved["served"], &solved["unassigned"]], [6, 3, 1]);
    assert_eq!(
        (&checked["objective"], checked["violations"].as_array().map(Vec::len)),
        (&solved["objective"], Some(0))
    );
    assert!(
        workspace.read("plan.csv").lines().any(|line| line.starts_with(",unassigned,T4,") && line.contains("solar"))
    );
}

#[test]
fn a_plan_made_by_hand_needs_three_columns() {
    let workspace = Workspace::new();
    workspace.write("plan.csv", HAND_MADE);
    let checked = workspace.json("check day --plan plan.csv");
    // Ana is back at 14:10 and Bo at 09:50, which leaves 480 of their 960 minutes.
    assert_eq!((checked["objective"].as_f64(), checked["travel_minutes"].as_f64()), (Some(6.5), Some(60.0)));
}

#[test]
fn a_broken_rule_exits_with_one_and_is_written_out() {
    let workspace = Workspace::new();
    workspace.write("plan.csv", "technician,kind,task\nBo,task,T2\nBo,task,T1\n");
    let breaches = ["T1 ends 5 h after its window closes at 10:00", "T1 needs gas, which Bo lacks"];
    let ran = workspace.run("check day --plan plan.csv --out marked.csv --json").exits(1).json();
    assert_eq!((&ran["feasible"], &ran["violations"]), (&false.into(), &breaches.into()));
    assert!(workspace.read("marked.csv").contains(&breaches.join("; ")));

    workspace
        .run("check day --plan day/tasks.csv")
        .exits(2)
        .tells("holds no plan; expected the columns technician and task");
    workspace.write("plan.csv", "technician,kind,task\nCy,task,T9\n");
    workspace.run("check day --plan plan.csv").exits(2).tells("plan.csv, row 2, column \"technician\": found \"Cy\"");
}

#[test]
fn iterations_with_a_seed_give_the_same_plan() {
    let workspace = Workspace::new();
    workspace.run("generate routes --size 40x4 --seed 3 --out forty").exits(0);
    let plan = |seed| {
        workspace.run(&format!("solve forty --iterations 60 --threads 2 --seed {seed} --out plan.csv")).exits(0);
        workspace.read("plan.csv")
    };
    assert_eq!(plan(1), plan(1));
    assert!((2..6).any(|seed| plan(seed) != plan(1)));
}

#[test]
fn methods_parameters_and_settings_are_checked() {
    let workspace = Workspace::new();
    workspace.run("solve day --method best").exits(2).tells("expected one of auto");
    workspace.run("solve day --method brkga-stt --param elite=7").exits(2).tells("elite is 7");
    workspace.run("solve day --method brkga-stt --param elite=0.2 --iterations 2").exits(0);
    workspace.run("solve day --set goal=fun").exits(2).tells("free-time or travel or balance");
    workspace.run("solve day --time -1").exits(2);
    assert_eq!(workspace.json("solve day --method stt --set speed_kmh=1")["served"], 0);
}

#[test]
fn a_replan_keeps_the_past_though_the_tables_gained_and_lost_rows() {
    let workspace = Workspace::new();
    workspace.write("plan.csv", HAND_MADE);
    workspace.run("check day --plan plan.csv --out morning.csv").exits(0);
    let tasks = TASKS.replace("T3,1,30,09:00,11:00,0,20,\n", "").replace("T1,3,", "URGENT,9,30,,,10,0,\nT1,3,");
    workspace.write("day/tasks.csv", tasks);
    workspace.write("day/technicians.csv", TECHNICIANS.replace("Bo,08:00,16:00,0,0,\n", ""));

    let line = "solve day --from morning.csv --set now=12:00 --iterations 100 --out noon.csv --json";
    let ran =
        workspace.run(line).exits(0).tells("\"T3\" is no longer among the tasks").tells("\"Bo\" is no longer among");
    assert!(ran.json()["changes"][0].as_str().is_some_and(|change| change.starts_with("URGENT added: Ana")));
    let noon = workspace.read("noon.csv");
    let start = |task| {
        noon.lines()
            .map(|line| line.split(',').collect::<Vec<_>>())
            .find(|cells| cells[2] == task)
            .map(|cells| cells[4])
    };
    assert_eq!((start("T1"), start("T2")), (Some("08:10"), Some("13:00")));
    assert!(start("URGENT") >= Some("12:00"), "{noon}");
    assert_eq!(workspace.json("check day --plan noon.csv --set now=12:00")["objective"], ran.json()["objective"]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_best_plan_so_far() {
    use std::process::{Command, Stdio};

    let workspace = Workspace::new();
    let mut command = workspace.command("solve day --method ils --iterations 1000000000000 --out plan.csv --json");
    let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The second bit of the mask of caught signals is Ctrl-C's. Where there is no /proc, a pause has to do.
    let is_listening = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:"))?;
        Some(u64::from_str_radix(mask.trim(), 16).ok()? & 2 != 0)
    };
    while is_listening() == Some(false) {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    std::thread::sleep(std::time::Duration::from_millis(if is_listening().is_some() { 200 } else { 3000 }));
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let solved = super::Ran::from(child.wait_with_output().unwrap()).exits(0).tells("interrupted").json();
    assert_eq!(workspace.json("check day --plan plan.csv")["objective"], solved["objective"]);
}

#[cfg(all(unix, not(target_os = "macos")))]
#[test]
fn with_no_display_the_window_points_to_solve() {
    Workspace::new().run("day").exits(2).tells("`fieldboard solve`");
}

#[test]
fn the_manual_and_completions_come_from_the_program() {
    let workspace = Workspace::new();
    workspace.run("manual").exits(0).prints(".TH fieldboard 1");
    workspace.run("manual --out man").exits(0);
    assert!(workspace.read("man/fieldboard-solve.1").contains("iterations"));
    workspace.run("completions bash").exits(0).prints("--skip-bad-rows");
}
