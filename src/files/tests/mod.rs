//! One small day, written in many ways, and what the readers and writers make of it.

mod cells;
mod doubts;
mod exports;
mod limits;
mod matchings;
mod noise;
mod round_trips;
mod saving;
mod shapes;
mod vroom;

use super::{AnyProject, Import, Options, Project, Report, Source};
use crate::routes::{Day, Routes};

const TECHNICIANS: &str = "\
id,shift_start,shift_end,latitude,longitude,skills
João,08:00,17:00,-23.55,-46.63,elétrica;gás
Inês,07:30,16:00,-23.56,-46.64,gás
";

const TASKS: &str = "\
id,address,priority,duration,window_start,window_end,latitude,longitude,skills
007,\"Rua São João, 12\",2,90,08:30,12:00,-23.52,-46.65,elétrica;gás
010,Praça da Sé,4,45,14:30,17:00,-23.58,-46.61,gás
";

fn sources(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<Source> {
    files.iter().map(|(name, bytes)| Source::new(name, bytes.as_ref())).collect()
}

fn routes(project: AnyProject) -> Project<Routes> {
    let any: Box<dyn std::any::Any> = super::with_project!(project, project => Box::new(project));
    *any.downcast().unwrap()
}

/// The day and its warnings.
fn read_with(files: &[(&str, impl AsRef<[u8]>)], options: &Options) -> Result<(Day, Report), Report> {
    let loaded = Import::new(sources(files), options)?.read(options)?;
    Ok((Day::clone(&routes(loaded.project).scenario().data), loaded.warnings))
}

fn read(files: &[(&str, impl AsRef<[u8]>)]) -> Result<(Day, Report), Report> {
    read_with(files, &Options::default())
}

/// With the usual technicians.
fn read_tasks(tasks: impl AsRef<[u8]>, options: &Options) -> Result<(Day, Report), Report> {
    read_with(&[("technicians.csv", TECHNICIANS.as_bytes()), ("tasks.csv", tasks.as_ref())], options)
}

fn clean() -> Day {
    read_tasks(TASKS, &Options::default()).unwrap().0
}

fn pairs(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    pairs.iter().map(|&(name, value)| (name.into(), value.into())).collect()
}

#[track_caller]
fn assert_says(text: &impl ToString, parts: &[&str]) {
    let text = text.to_string();
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}
