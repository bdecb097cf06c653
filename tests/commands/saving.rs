//! What `--out` writes, and that it loses nothing.

use std::{fs, process::Stdio, thread, time::Duration};

use super::{TASKS, Workspace};

#[test]
fn out_picks_the_format_by_extension() {
    let workspace = Workspace::new();
    let starts = [
        ("csv", "technician,kind"),
        ("xlsx", "PK"),
        ("html", "<!DOCTYPE html>"),
        ("ics", "BEGIN:VCALENDAR"),
        ("geojson", "{"),
        ("SVG", "<svg"),
        ("ron", "("),
    ];
    let flags = starts.map(|(extension, _)| format!("--out plan.{extension}")).join(" ");
    let solved = workspace.json(&format!("solve --method stt --set streets=none {flags}"));
    for (extension, start) in starts {
        let bytes = fs::read(workspace.path(&format!("plan.{extension}"))).unwrap();
        assert!(String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}').starts_with(start), "{extension}");
    }
    for line in ["check plan.ron", "check plan.ron --plan plan.xlsx"] {
        assert_eq!(workspace.json(line)["objective"], solved["objective"]);
    }
}

#[test]
fn an_output_that_cannot_or_must_not_be_written_is_refused_before_the_search() {
    let workspace = Workspace::new();
    for (out, cause) in [
        ("plan.doc", "names no format"),
        ("gone/plan.csv", "folder does not exist"),
        ("day/tasks.csv", "one of the input tables"),
    ] {
        workspace.run(&format!("solve day --time 1000 --out {out}")).exits(2).tells(cause);
    }
    assert_eq!(workspace.read("day/tasks.csv"), TASKS);
}

/// A limit on the size of files makes a write fail part of the way through, as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_keeps_the_old_file_and_prints_the_plan() {
    let workspace = Workspace::new();
    workspace.write("plan.csv", "old");
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" solve --method stt --set streets=none --out plan.csv";
    let mut shell = std::process::Command::new("sh");
    let ran =
        shell.args(["-c", script, env!("CARGO_BIN_EXE_fieldboard")]).current_dir(workspace.path("")).output().unwrap();
    super::Ran::from(ran).exits(2).tells("plan.csv was not saved: the disk is full").prints("technician  kind");
    assert_eq!((workspace.read("plan.csv"), workspace.path("").read_dir().unwrap().count()), ("old".into(), 2));
}

#[test]
fn a_kill_during_a_save_leaves_the_old_project_or_the_new() {
    let workspace = Workspace::new();
    let notes = "note ".repeat(100_000);
    workspace.write("day/tasks.csv", format!("id,duration,x,y,notes\nT1,5,1,1,{notes}\nT2,5,2,2,{notes}"));
    workspace.run("convert day --out whole.ron").exits(0);
    let (whole, folder) = (workspace.read("whole.ron"), workspace.path("saves"));

    let mut caught = 0;
    for _ in 0..200 {
        fs::remove_dir_all(&folder).ok();
        workspace.write("saves/day.ron", "old");
        let mut child = workspace.command("convert day --out saves/day.ron").stderr(Stdio::null()).spawn().unwrap();
        let is_untouched = || folder.read_dir().unwrap().count() == 1 && workspace.read("saves/day.ron") == "old";
        while is_untouched() && child.try_wait().unwrap().is_none() {
            thread::sleep(Duration::from_micros(50));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        let left = workspace.read("saves/day.ron");
        assert!(left == "old" || left == whole, "{} of {} bytes", left.len(), whole.len());
        caught += usize::from(left == "old");
        if caught == 5 {
            break;
        }
    }
    assert!(caught > 0, "no kill came while a save was under way");
}

#[test]
fn the_model_of_milp_is_written_for_other_solvers() {
    let workspace = Workspace::new();
    workspace.run("solve day --method stt --out model.lp --out model.mps").exits(0);
    assert!(workspace.read("model.lp").contains("Subject To") && workspace.read("model.mps").contains("ENDATA"));
}
