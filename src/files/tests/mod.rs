//! One small day, written in many ways, and what the readers and writers make of it.

mod cells;
mod columns;
mod dates;
mod doubts;
mod encodings;
mod exports;
mod headings;
mod limits;
mod links;
mod matchings;
mod merging;
mod noise;
mod other_boards;
mod round_trips;
mod rows;
mod rule_exports;
mod rules;
mod saving;
mod shapes;
mod typing;
mod vroom;
mod weeks;
mod workbooks;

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

const CREW: &str =
    "id,name,shift,x,y,skills\nK1,Ada Lind,08:00-17:00,0,0,gas safe;roof\nK2,Ben Ott,08:00-17:00,0,0,wiring";

/// A table of tasks with these columns after their id and place. Its cells are between bars.
fn table_with(headings: &str, rows: &[&str]) -> String {
    let lines = (1..).zip(rows).map(|(number, row)| format!("T{number}|1|{number}|{row}\n"));
    format!("sep=|\nid|x|y|{headings}\n{}", lines.collect::<String>())
}

/// Those tasks, of half an hour each, with two technicians.
#[track_caller]
fn day_with(headings: &str, rows: &[&str]) -> (Day, Report) {
    day_under(headings, rows, &Options::default()).unwrap()
}

fn day_under(headings: &str, rows: &[&str], options: &Options) -> Result<(Day, Report), Report> {
    let options = Options { defaults: pairs(&[("duration", "30")]), ..options.clone() };
    read_with(&[("technicians.csv", CREW), ("tasks.csv", &table_with(headings, rows))], &options)
}

/// These technicians, and no tasks.
#[track_caller]
fn crew_of(technicians: &str) -> (Day, Report) {
    read(&[("technicians.csv", technicians), ("tasks.csv", "id,duration")]).unwrap()
}

/// Each task's windows, as `08:00-12:00 14:00-16:00`.
fn windows_of(day: &Day) -> Vec<String> {
    let of = |task: &crate::routes::Task| {
        task.windows.iter().map(|span| format!("{}-{}", span.start, span.end)).collect::<Vec<_>>().join(" ")
    };
    day.tasks.iter().map(of).collect()
}

fn open_ids(day: &Day) -> Vec<&str> {
    day.tasks.iter().filter(|task| task.status == crate::routes::Status::Open).map(|task| &*task.id).collect()
}

#[track_caller]
fn assert_quiet(report: &Report) {
    assert_eq!((report.to_string(), &report.questions[..]), (String::new(), &[][..]));
}
