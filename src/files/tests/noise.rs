//! No bytes make a reader panic, nor make what it accepts panic later. Seeded damage is done to files of each kind.

use rand::{RngExt, SeedableRng, seq::IndexedRandom};

use super::{
    TASKS, TECHNICIANS,
    exports::export,
    round_trips::{as_csv, random_work},
    sources,
};
use crate::{
    files::{
        BoardFiles, BoardKind, Cell, Dialect, Fit, Import, Options, Planned, Project, Source, exports, load_plan,
        tables_of, with_board, with_project,
    },
    routes::Routes,
    solve::{Board, Random},
    travel::{Effort, Sources},
};

const PIECES: &str = "\" , ; \t \n \r : - . / ( ) [ ] { } 0 1 9 -1 99999999999999999999 4294967295 2147483647 1e308 NaN é ° \
                      \u{FEFF} \u{301} \0 h PM T Z + .. 24:00 336:00 2027-03-01 31/12/2999 01/02/03 sep= null None ' =";

fn piece(random: &mut Random) -> &'static str {
    PIECES.split(' ').chain([" "]).collect::<Vec<_>>().choose(random).unwrap()
}

fn damaged(bytes: &[u8], random: &mut Random) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..random.random_range(1..=3) {
        let at = random.random_range(0..=bytes.len());
        let end = (at + random.random_range(0..6)).min(bytes.len());
        let number = bytes[at..].iter().position(u8::is_ascii_digit).map(|start| at + start);
        match (random.random_range(0..12), number) {
            (0, _) => bytes.truncate(at),
            (1 | 2, _) => bytes[at..end].fill_with(|| random.random()),
            (3..=8, Some(start)) => {
                let end = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
                let extremes = ["0", "1", "23", "335", "-1", "1209600", "2147483647", "9223372036854775807"];
                bytes.splice(start..end, extremes.choose(random).unwrap().bytes());
            }
            _ => drop(bytes.splice(at..end, piece(random).bytes())),
        }
    }
    bytes
}

fn write_out<B: BoardFiles>(project: &Project<B>) {
    let scenario = project.scenario();
    if let Ok(problem) = B::prepare(&scenario.data, &Sources::default(), Effort::AtOnce) {
        let planned = Planned::<B> {
            date: None,
            data: &scenario.data,
            problem: &problem,
            plan: &scenario.plan,
            dialect: Dialect::Comma,
        };
        for export in exports::<B>().iter().filter(|export| !["xlsx", "lp", "mps"].contains(&export.extension)) {
            (export.write)(&planned).ok();
        }
    }
}

/// Damages one of the files at a time. Some damage has to be refused, with a message.
fn try_damage(files: &[Source], rounds: u64) {
    let mut refused = 0;
    for seed in 0..rounds {
        let (mut files, random) = (files.to_vec(), &mut Random::seed_from_u64(seed));
        let victim = random.random_range(0..files.len());
        files[victim].bytes = damaged(&files[victim].bytes, random).into();
        let options = Options { skip_bad_rows: seed % 3 == 0, ..Options::default() };
        match Import::new(files, &options).and_then(|import| import.read(&options)) {
            Ok(loaded) => with_project!(loaded.project, project => write_out(&project)),
            Err(report) => {
                assert!(report.has_errors(), "seed {seed}");
                refused += 1;
            }
        }
    }
    assert!(refused > 0);
}

#[test]
fn damaged_tables_cause_no_panic() {
    try_damage(&sources(&[("technicians.csv", TECHNICIANS), ("tasks.csv", TASKS)]), 150);
}

#[test]
fn damaged_tables_and_projects_of_every_board_cause_no_panic() {
    fn try_board<B: BoardFiles>(data: &B::Data) {
        let mut sheets = tables_of::<B>(data);
        // A street map would take longer to load than all else, and a few rows hold every kind of cell.
        for sheet in &mut sheets {
            sheet.rows.retain(|row| row[0].to_string() != "streets");
            sheet.rows.truncate(15);
        }

        let (files, options) = (as_csv(&sheets, Dialect::Comma), Options { skip_bad_rows: true, ..Options::default() });
        try_damage(&files, 30);
        let loaded = Import::new(files, &options).unwrap().read(&options).unwrap();
        try_damage(
            &[Source::new("work.ron", with_project!(loaded.project, project => project.into_ron()).unwrap())],
            100,
        );
    }
    for &kind in BoardKind::ALL {
        with_board!(kind, B => try_board::<B>(&B::example().unwrap()));
    }
    try_board::<Routes>(&(0..100).map(|seed| random_work(seed).0).find(|day| day.matrix.is_some()).unwrap());
}

#[test]
fn damaged_workbooks_cause_no_panic() {
    try_damage(&sources(&[("day.xlsx", include_bytes!("../../../tests/data/day.xlsx"))]), 60);
    try_damage(&sources(&[("day.xls", include_bytes!("../../../tests/data/day.xls"))]), 200);
    try_damage(&sources(&[("day.ods", include_bytes!("../../../tests/data/day.ods"))]), 60);
}

#[test]
fn damaged_files_of_other_programs_cause_no_panic() {
    let with_matrix = r#"{"vehicles":[{"id":1,"end_index":0,"breaks":[{"service":60,"time_windows":[[5,9]]}],"max_tasks":2,
        "capacity":[9]}],"jobs":[{"id":1,"location_index":1,"setup":5,"pickup":[1],"time_windows":[[1,2]]}],"matrix":[[0,1],[2,0]]}"#;
    let with_stamps = r#"{"vehicles":[{"id":1,"start":[2,48],"time_window":[1803859200,1803869200]}],
        "jobs":[{"id":1,"location":[2,48.1],"service":5,"priority":3,"time_windows":[[1803859200,1803869200]]}]}"#;
    for text in
        [with_matrix, with_stamps, "2 1 0 5 7 1 1 0 0 30 60 0 480 600 1440 720 900 420 960 9999 1 540 0 0 3 4 6 8"]
    {
        try_damage(&sources(&[("input", text)]), 400);
    }
}

#[test]
fn damaged_plans_cause_no_panic() {
    for seed in 0..200 {
        let (mut day, plan) = random_work(seed);
        let bytes = damaged(&export(&day, &plan, "csv", Dialect::Comma).unwrap(), &mut Random::seed_from_u64(seed));
        day.settings.now = Some(crate::routes::testing::clock("10:00"));
        if let Ok(file) = load_plan::<Routes>(&Source::new("plan.csv", bytes), &day, Fit::Loose, &Options::default()) {
            let problem = crate::routes::testing::problem(day);
            let (day, problem) = Routes::with_past(&problem, &file.plan, Some(&file.table)).unwrap();
            assert!(Routes::assess(&problem, &file.plan).objective.is_finite());
            assert_eq!(Routes::validate(&day, &file.plan), Ok(()), "seed {seed}");
        }
    }
}

#[test]
fn no_text_makes_a_cell_panic_or_leave_its_range() {
    let random = &mut Random::seed_from_u64(1);
    for _ in 0..10_000 {
        let text: String = (0..random.random_range(1..6)).map(|_| piece(random)).collect();
        let cell = Cell::plain(&text);
        assert!(cell.span().ok().is_none_or(|span| span.start <= span.end), "{text:?}");
        assert!(cell.period().ok().is_none_or(|(first, last)| first <= last), "{text:?}");
        assert!(cell.duration().ok().is_none_or(|length| length.0 >= 0), "{text:?}");
        assert!(cell.position(false).ok().is_none_or(crate::travel::Position::is_valid), "{text:?}");
        assert!(cell.number().ok().is_none_or(f64::is_finite), "{text:?}");
    }
}
