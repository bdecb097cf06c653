//! Reading and writing large days, and refusing those past the limits.

use std::{fs, path::Path, slice};

use super::{Outcome, measure, print_peak_memory};
use crate::{
    files::{
        BoardFiles, Dialect, Import, Missing, Options, Planned, Project, Source, exports, load,
        rows::{CellEdit, ColumnKey},
        save_tables, tables_of, write,
    },
    routes::{Day, Routes, TechId, generate::Recipe},
    solve::{Board, Budget, Cancel, Choice, Control},
    travel::{Effort, Sources},
};

const RUNS: usize = 3;

/// A generated day in which each task allows `allowed` technicians, or everyone.
fn day(tasks: usize, technicians: usize, allowed: Option<usize>) -> Day {
    let mut day = Recipe::new(tasks, 1, 1).day();
    day.technicians = Recipe::new(1, technicians, 1).day().technicians;
    for (at, task) in day.tasks.iter_mut().enumerate() {
        task.allowed = allowed.map(|count| (0..count).map(|nth| TechId::new((at + 2 * nth) % technicians)).collect());
    }
    day
}

fn measure_load(what: &str, path: &Path) -> Outcome {
    let paths = [path.to_owned()];
    load(&paths, &Options::default())?;
    measure(&format!("load {what}"), RUNS, |_| load(&paths, &Options::default()));
    Ok(())
}

fn measure_forms(what: &str, day: Day, folder: &Path) -> Outcome {
    for (form, name) in [("CSV", "tables"), ("XLSX", "day.xlsx")] {
        save_tables(&folder.join(name), &tables_of::<Routes>(&day), Dialect::Comma)?;
        measure_load(&format!("{what}, {form}"), &folder.join(name))?;
    }
    let (project, path) = (Project::<Routes>::new(day), folder.join("day.ron"));
    measure(&format!("save {what}, project"), RUNS, |_| project.save(&path));
    measure_load(&format!("{what}, project"), &path)
}

fn measure_exports() -> Outcome {
    let data = Recipe::new(1000, 166, 1).day().into();
    let problem = Routes::prepare(&data, &Sources::default(), Effort::PATIENT)?;
    let control = Control::new(Budget::default(), Cancel::default());
    let plan = Routes::solve(&problem, &Choice::named(Routes::METHODS, "stt")?, None, &control)?;
    let planned =
        Planned::<Routes> { data: &data, problem: &problem, plan: &plan, dialect: Dialect::Comma, date: None };
    let is_timed = |extension| ["csv", "xlsx", "html", "ics", "svg"].contains(&extension);
    for export in exports::<Routes>().into_iter().filter(|export| is_timed(export.extension)) {
        measure(&format!("export 1,000 tasks, {}", export.label), RUNS, |_| (export.write)(&planned));
    }
    Ok(())
}

fn measure_updates() -> Outcome {
    let (mut day, options) = (day(20_000, 2000, None), Options::default());
    let mut plan = Routes::blank_plan(&day);
    let edit = CellEdit { row: 9_999, column: ColumnKey::Field("duration"), text: "1h30".into() };
    measure("type one cell of 20,000 rows", RUNS, |_| {
        Routes::ROWS[1].set_cells(&mut day, &mut plan, slice::from_ref(&edit))
    });
    let export = Source::new("tasks.csv", write::csv(&tables_of::<Routes>(&day)[1], Dialect::Comma)?);
    let merge = || {
        let mut import = Import::new(vec![export.clone()], &options)?;
        import.aim_at::<Routes>(&day, &options)?;
        import.merge::<Routes>(&day, &plan, &options, Missing::Keep)
    };
    merge()?;
    measure("merge 20,000 tasks", RUNS, |_| merge());
    Ok(())
}

fn measure_refusals(folder: &Path) -> Outcome {
    let inputs = [
        ("190 MB of tasks", "tasks.csv", "id,duration,x,y\n".to_owned() + &"T,30,1,1\n".repeat(21_000_000)),
        ("190 MB of jobs", "jobs.json", "{\"jobs\":[".to_owned() + &"{\"id\":1},".repeat(21_000_000)),
        ("a row of 190 million cells", "wide.csv", ",".repeat(190_000_000)),
        ("a million brackets", "deep.ron", "(".repeat(1_000_000)),
    ];
    for (what, name, text) in inputs {
        let paths = [folder.join(name)];
        fs::write(&paths[0], text)?;
        let refusal = load(&paths, &Options::default()).err().filter(|report| report.to_string().contains("limit of"));
        refusal.ok_or(format!("{what} was not refused by its limit"))?;
        measure(&format!("refuse {what}"), RUNS, |_| load(&paths, &Options::default()));
        fs::remove_file(&paths[0])?;
    }
    Ok(())
}

pub(super) fn run(_arguments: &[String]) -> Outcome {
    let folder = tempfile::tempdir()?;
    measure_forms("20,000 tasks", day(20_000, 2000, None), folder.path())?;
    measure_forms("10,000 tasks with 750 allowed", day(10_000, 1500, Some(750)), folder.path())?;
    measure_exports()?;
    measure_updates()?;
    print_peak_memory();
    measure_refusals(folder.path())
}
