//! What is written reads back the same, for seeded days with every rule and awkward text.

use rand::{
    RngExt, SeedableRng,
    seq::{IndexedRandom, SliceRandom},
};

use super::{assert_says, exports::export, read, routes, sources};
use crate::{
    files::{
        BoardFiles, BoardKind, Dialect, Fit, Import, Options, Project, Scenario, Sheet, Source, load_plan, tables_of,
        templates, with_board,
        write::{csv, xlsx},
    },
    routes::{Day, Plan, Routes, TaskId, testing::tiny_day},
    solve::{Board, Random},
};

const AWKWARD: [&str; 14] = [
    "=1+1",
    "007",
    "<b>",
    "a,b",
    "a;b",
    "say \"hi\"",
    "two\nlines",
    "São João",
    "'quoted",
    "-x",
    "1,5",
    "日本",
    "a\tb",
    "(]\\",
];

/// A day with awkward text, and a plan that may break any rule.
pub(super) fn random_work(seed: u64) -> (Day, Plan) {
    let (mut day, random) = (tiny_day(seed, 8), &mut Random::seed_from_u64(seed));
    let mut plan = Plan::blank(&day);
    for (at, task) in day.tasks.iter_mut().enumerate() {
        let mut text = || (*AWKWARD.choose(random).unwrap()).to_owned();
        (task.name, task.address, task.extra) = (text(), text(), vec![("Notes".into(), text())]);
        if day.matrix.is_none() {
            task.id = format!("{}{at}", text());
        }
        if let Some(route) = plan.routes.get_mut(random.random_range(0..=day.technicians.len())) {
            route.push(TaskId::new(at));
            route.shuffle(random);
        }
    }
    if day.matrix.is_none() {
        for technician in &mut day.technicians {
            if let crate::routes::End::At(place) = &mut technician.end {
                place.name = None;
            }
        }
    }
    (day, plan)
}

pub(super) fn as_csv(sheets: &[Sheet], dialect: Dialect) -> Vec<Source> {
    sheets.iter().map(|sheet| Source::new(&format!("{}.csv", sheet.name), csv(sheet, dialect).unwrap())).collect()
}

fn open(sources: Vec<Source>) -> crate::files::Loaded {
    Import::new(sources, &Options::default()).unwrap().read(&Options::default()).unwrap()
}

#[test]
fn a_project_survives_saving() {
    for seed in 0..100 {
        let scenario = |(name, seed): (&str, u64)| {
            let (day, plan) = random_work(seed);
            Scenario { name: name.into(), data: day.into(), plan }
        };
        let project = Project::<Routes> {
            handed_out: [("K1".into(), u64::MAX)].into(),
            scenarios: [("Main", seed), ("\"(what if", seed + 1000)].map(scenario).into(),
            current: 1,
        };
        let saved = project.clone().into_ron().unwrap();
        assert_eq!(routes(open(sources(&[("day.ron", saved)])).project), project, "seed {seed}");
    }
}

#[test]
fn a_plan_survives_csv_and_xlsx() {
    for seed in 0..100 {
        let (day, plan) = random_work(seed);
        let forms = [("csv", Dialect::Comma), ("csv", Dialect::Semicolon), ("xlsx", Dialect::Comma)];
        for &(extension, dialect) in &forms[..if seed < 10 { 3 } else { 2 }] {
            let source = Source::new("plan", export(&day, &plan, extension, dialect).unwrap());
            let file = load_plan::<Routes>(&source, &day, Fit::Exact, &Options::default()).unwrap();
            assert_eq!(file.plan, plan, "seed {seed}, {extension}");
        }
    }
}

#[test]
fn tables_survive_csv_and_xlsx() {
    for seed in 0..60 {
        let (mut day, _) = random_work(seed);
        // Reading joins windows that touch, and takes one of no length for an appointment.
        for task in &mut day.tasks {
            task.windows.retain(|window| window.start < window.end);
            task.windows.sort_by_key(|window| window.start);
            task.windows.dedup_by(|later, earlier| later.start <= earlier.end);
        }
        let sheets = tables_of::<Routes>(&day);
        let files = match seed % 5 {
            0 => vec![Source::new("day.xlsx", xlsx(&sheets).unwrap())],
            1 | 2 => as_csv(&sheets, Dialect::Semicolon),
            _ => as_csv(&sheets, Dialect::Comma),
        };
        assert_eq!(*routes(open(files).project).scenario().data, day, "seed {seed}");
    }
}

#[test]
fn every_boards_example_and_templates_read_back() {
    fn check<B: BoardFiles>() {
        let example = B::example().unwrap();
        let loaded = open(as_csv(&tables_of::<B>(&example), Dialect::Semicolon));
        assert!(loaded.project == B::wrap(Project::new(example)), "{}", B::NAME);
        for blank in [
            as_csv(&templates::<B>(), Dialect::Comma),
            vec![Source::new("blank.xlsx", xlsx(&templates::<B>()).unwrap())],
        ] {
            let loaded = open(blank);
            assert_eq!(
                (loaded.project, loaded.warnings.to_string()),
                (B::wrap(Project::new(B::blank())), String::new())
            );
        }
    }
    for &kind in BoardKind::ALL {
        with_board!(kind, B => check::<B>());
    }
}

#[test]
fn a_newer_or_damaged_project_is_refused_by_name() {
    let (day, plan) = random_work(1);
    let saved = Project::<Routes>::new(day.clone()).into_ron().unwrap();
    let error = |text: &str| read(&[("day.ron", text)]).unwrap_err();
    assert_says(&error(&saved.replace("version: 3", "version: 4")), &["day.ron", "version 4", "newer"]);
    assert_says(&error(&saved[..saved.len() / 2]), &["day.ron", "damaged"]);
    assert_says(&error("(colour: 3)"), &["not a Fieldboard project"]);

    let mut stray = Project::<Routes>::new(day);
    stray.scenario_mut().plan = plan;
    stray.scenario_mut().plan.routes[0].push(TaskId::new(99));
    assert!(Routes::validate(&stray.scenario().data, &stray.scenario().plan).is_err());
    assert_says(&error(&stray.into_ron().unwrap()), &["a task that the day lacks"]);
}
