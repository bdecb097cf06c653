//! The commands, run as a user runs them.

mod addresses;
mod dispatching;
mod duties;
mod inputs;
mod merging;
mod planning;
mod saving;
mod servers;
mod teams;
mod versions;
mod weeks;

use std::{
    fs,
    path::PathBuf,
    process::{Command, Output},
};

use serde_json::Value;

const TECHNICIANS: &str = "\
id,shift_start,shift_end,x,y,skills
Ana,08:00,16:00,0,0,gas
Bo,08:00,16:00,0,0,
";

const TASKS: &str = "\
id,priority,duration,window_start,window_end,x,y,skills
T1,3,60,08:00,10:00,10,0,gas
T2,2,60,13:00,15:00,10,0,
T3,1,30,09:00,11:00,0,20,
T4,5,30,,,5,5,solar
";

/// An empty working folder, but for a small day in `day/` on which a kilometre takes a minute.
struct Workspace(tempfile::TempDir);

/// What a command did.
#[derive(Debug)]
struct Ran {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Workspace {
    fn new() -> Self {
        let workspace = Self(tempfile::tempdir().expect("a temporary folder"));
        workspace.write("day/technicians.csv", TECHNICIANS);
        workspace.write("day/tasks.csv", TASKS);
        workspace.write("day/settings.csv", "setting,value\nspeed_kmh,60\ndetour,1\n");
        workspace
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a folder")).and_then(|()| fs::write(path, contents)).expect(name);
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect(name)
    }

    /// `line` is split at spaces. No command gets a display, or the user's own folders.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fieldboard"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        command.env("FIELDBOARD_CACHE_DIR", self.path(".cache")).env("FIELDBOARD_DATA_DIR", self.path(".data"));
        command
    }

    fn run(&self, line: &str) -> Ran {
        self.command(line).output().expect("the program starts").into()
    }

    /// The JSON of a command that has to succeed.
    #[track_caller]
    fn json(&self, line: &str) -> Value {
        self.run(&format!("{line} --json")).exits(0).json()
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { code: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }
}

impl Ran {
    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    #[track_caller]
    fn prints(self, text: &str) -> Self {
        assert!(self.out.contains(text), "{text:?} is not in {self:#?}");
        self
    }

    #[track_caller]
    fn tells(self, text: &str) -> Self {
        assert!(self.err.contains(text), "{text:?} is not in {self:#?}");
        self
    }

    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).expect("standard output is one JSON object")
    }
}
