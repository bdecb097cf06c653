//! What each export holds.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{assert_says, clean, pairs};
use crate::{
    files::{BoardFiles, Dialect, Grid, Planned, Source, exports},
    routes::{
        Break, Day, Plan, Routes,
        testing::{at, day, job, plan, problem, span, worker},
    },
    time::Seconds,
};

pub(super) fn export(day: &Day, plan: &Plan, extension: &str, dialect: Dialect) -> Result<Vec<u8>, String> {
    let problem = problem(day.clone());
    let export = exports::<Routes>().into_iter().find(|export| export.extension == extension).unwrap();
    (export.write)(&Planned { data: day, problem: &problem, plan, dialect, date: None })
}

pub(super) fn text(day: &Day, plan: &Plan, extension: &str) -> String {
    String::from_utf8(export(day, plan, extension, Dialect::Comma).unwrap()).unwrap()
}

pub(super) fn grids(day: &Day, plan: &Plan, extension: &str) -> Vec<Grid> {
    Source::new("plan", export(day, plan, extension, Dialect::Comma).unwrap()).grids(100).unwrap()
}

/// Ana has T1, 1.5 km away, and a lunch in `lunch`. T2 needs more time than there is.
fn small(lunch: &str) -> (Day, Plan) {
    let (mut ana, mut near) = (worker("Ana"), job("T1", 60));
    ana.breaks = vec![Break { length: Seconds(1800), window: span(lunch) }];
    (near.place, near.name, near.extra) = (at(1.5, 0.0), "Tap".into(), pairs(&[("Phone", "555 0100")]));
    (day([ana], [near, job("T2", 600)]), plan(&[&[0]]))
}

#[test]
fn a_plan_has_its_rows_in_route_order_with_exact_times() {
    let (day, plan) = small("8:00-8:30");
    let csv = text(&day, &plan, "csv");
    let lines: Vec<_> = csv.lines().collect();
    assert_eq!(
        lines[..4],
        [
            "technician,kind,task,arrival,start,end,travel_minutes,wait_minutes,reason,breach,name,priority,Phone",
            "Ana,break,,,08:00,08:30,,,,,,,",
            "Ana,task,T1,08:31:30,08:31:30,09:31:30,1.5,0,,,Tap,1,555 0100",
            "Ana,return,,09:33,09:33,09:33,1.5,,,,,,",
        ]
    );
    assert!(lines[4].starts_with(",unassigned,T2,,,,,,") && !lines[4].starts_with(",unassigned,T2,,,,,,,"), "{csv}");
}

#[test]
fn a_break_after_the_return_is_no_row_of_the_route() {
    let (day, plan) = small("12:00-14:00");
    let csv = text(&day, &plan, "csv");
    assert!(!csv.contains(",break,"), "{csv}");
    assert_says(&csv, &["breach,break_after_return,", "Ana,return,,09:03,09:03,09:03,1.5,,,,12:00,"]);
}

#[test]
fn csv_follows_the_locale_and_marks_its_encoding() {
    for (locales, dialect) in
        [("pt_BR.UTF-8 de_DE es-ES", Dialect::Semicolon), ("en_US.UTF-8 es_MX C ja_JP ", Dialect::Comma)]
    {
        locales.split(' ').for_each(|locale| assert_eq!(Dialect::of_locale(locale), dialect, "{locale}"));
    }
    let csv = String::from_utf8(export(&clean(), &plan(&[&[0], &[]]), "csv", Dialect::Semicolon).unwrap()).unwrap();
    assert!(csv.starts_with("\u{FEFF}technician;kind;"));
    assert_says(&csv, &["João;task;007;", ";Rua São João, 12;2;-23,52;-46,65"]);
}

#[test]
fn a_workbook_has_the_plan_and_a_sheet_for_each_technician() {
    let mut day = clean();
    day.technicians[0].name = "Plan".into();
    day.technicians[1].name = "North/South: [nights] and a very long name".into();
    let sheets = grids(&day, &plan(&[&[0], &[1]]), "xlsx");
    assert_eq!(
        sheets.iter().map(|sheet| &*sheet.title).collect::<Vec<_>>(),
        ["Plan", "Plan (2)", "North South   nights  an"]
    );
    let row: Vec<_> = sheets[1].cells(1).collect();
    assert_eq!([row[0], row[1], row[3], row[4]], ["task", "007", "08:30", "10:00"]);
}

#[test]
fn run_sheets_need_no_other_file_and_link_each_stop() {
    let html = text(&clean(), &plan(&[&[0], &[]]), "html");
    assert_says(&html, &["<h1>João</h1>", "08:30–10:00", "destination=-23.520000%2C-46.650000", "<h1>Unassigned</h1>"]);
    assert!(!html.contains("Inês</h1>") && !html.contains("src=") && !html.contains("<link"));
}

#[test]
fn a_calendar_has_local_times_that_may_pass_midnight() {
    let mut night = day([worker("Ana")], [job("T1", 60)]);
    night.technicians[0].shift = span("23:30-7:00");
    night.settings.date = Some(jiff::civil::date(2027, 3, 31));
    let ics = text(&night, &plan(&[&[0]]), "ics");
    assert_says(&ics, &["DTSTART:20270331T233000\r\n", "DTEND:20270401T003000\r\n", "SUMMARY:Ana: T1\r\n"]);
}

#[test]
fn geojson_has_longitudes_first_and_refuses_a_plane() {
    let map: Value = serde_json::from_str(&text(&clean(), &plan(&[&[0], &[]]), "geojson")).unwrap();
    let features = map["features"].as_array().unwrap();
    let kinds: Vec<_> = features.iter().map(|feature| &feature["properties"]["kind"]).collect();
    assert_eq!(kinds, ["route", "base", "task", "unassigned"]);
    assert_eq!(features[0]["geometry"]["coordinates"], json!([[-46.63, -23.55], [-46.65, -23.52], [-46.63, -23.55]]));
    let (flat, plan) = small("12:00-14:00");
    assert_says(&export(&flat, &plan, "geojson", Dialect::Comma).unwrap_err(), &["latitudes"]);
}

#[test]
fn a_forced_violation_is_in_every_export() {
    let mut day = clean();
    day.technicians[1].shift = span("7:30-9:00");
    let forced = plan(&[&[], &[0]]);
    let violations = ["007 needs elétrica", "after the shift ends at 09:00"];
    for extension in ["csv", "html", "ics", "geojson", "svg"] {
        assert_says(&text(&day, &forced, extension).replace("\r\n ", ""), &violations);
    }
    let sheet = &grids(&day, &forced, "xlsx")[1];
    assert_says(&(0..sheet.height()).flat_map(|row| sheet.cells(row)).collect::<String>(), &violations);
}

#[test]
fn the_users_text_stays_text_everywhere() {
    let (mut day, plan) = (clean(), plan(&[&[0], &[]]));
    let texts = ["=1+1", "<b>\"x\"</b>", "@SUM(A1)", "'=2", "+55 11", "a\nEND:VEVENT", "=\"7\""];
    day.tasks[0].extra = texts.iter().map(|&text| (format!("{text} heading"), text.to_owned())).collect();
    for task in &mut day.tasks {
        (task.name, task.address) = (texts[1].into(), texts[5].into());
    }
    (day.tasks[0].id, day.technicians[0].name) = (texts[0].into(), texts[1].into());

    assert_says(&text(&day, &plan, "csv"), &[",'=1+1,", ",'@SUM(A1),", ",'=1+1 heading,"]);
    for extension in ["csv", "xlsx"] {
        let sheet = grids(&day, &plan, extension).remove(0);
        assert!(sheet.cells(1).collect::<Vec<_>>().ends_with(&texts), "{extension}");
    }
    for extension in ["html", "svg"] {
        let markup = text(&day, &plan, extension);
        assert!(!markup.contains("<b>") && markup.contains("&lt;b&gt;&quot;x&quot;"), "{markup}");
    }
    assert_eq!(text(&day, &plan, "ics").lines().filter(|line| line.starts_with("END:VEVENT")).count(), 1);
}

#[test]
fn a_week_is_exported_whole_or_by_the_day() {
    let (day, plan) = super::weeks::planned_week();
    let problem = problem(day.clone());
    let written = |extension, date: Option<i8>| {
        let export = exports::<Routes>().into_iter().find(|export| export.extension == extension).unwrap();
        let date = date.map(|day| jiff::civil::date(2027, 3, day));
        let bytes =
            (export.write)(&Planned { data: &day, problem: &problem, plan: &plan, dialect: Dialect::Comma, date });
        String::from_utf8(bytes.unwrap()).unwrap()
    };
    assert_says(
        &written("html", None),
        &["Monday 1 March 2027 to Friday 5 March 2027", "With K2", "Visit 2 of 2", "Due by Thu 4 Mar"],
    );
    assert_says(&written("svg", None), &["Wed 3 · K1"]);
    for (extension, mark) in [("html", "<section>"), ("ics", "BEGIN:VEVENT"), ("csv", ",task,T")] {
        let [whole, tuesday] = [None, Some(2)].map(|date| written(extension, date).matches(mark).count());
        assert_eq!((whole, tuesday), (if extension == "html" { 4 } else { 5 }, 1), "{extension}");
    }
    let ids =
        |text: String| text.lines().filter(|line| line.starts_with("UID")).map(str::to_owned).collect::<BTreeSet<_>>();
    let (whole, tuesday) = (ids(written("ics", None)), ids(written("ics", Some(2))));
    assert!(whole.len() == 5 && whole.is_superset(&tuesday), "{whole:?}");
    let keys: BTreeSet<_> = Routes::run_sheets(&problem, &plan).into_iter().map(|sheet| sheet.key).collect();
    assert_eq!(keys.len(), plan.routes.len());
}

#[test]
fn a_run_sheet_names_the_task_that_is_waited_for() {
    let day = super::day_with("name|after|carries", &["Fetch||", "Fit|T1|kg:5", "Wire|T2|"]).0;
    let sheets = Routes::run_sheets(&problem(day), &plan(&[&[0, 1], &[2]]));
    let [ada, ben] = [0, 1].map(|at| String::from_utf8(crate::files::RunSheet::html([&sheets[at]])).unwrap());
    assert_says(&ada, &["Collect 5 kg for T2 Fit", "Bring 5 kg from T1 Fetch", "Before T3 Wire (Ben Ott, "]);
    assert_says(&ben, &["After T2 Fit (Ada Lind, 08:"]);
}

#[test]
fn exports_keep_to_their_standards_at_the_edges() {
    let written = |extension, latitude: &str| {
        let tasks = format!("id,name,duration,latitude,longitude\nT1,x;=1+1,0,{latitude},-179.99");
        let crew = "id,shift,latitude,longitude\nK,8-17,-17,179.99";
        let day = super::read(&[("technicians.csv", crew), ("tasks.csv", &tasks)]).unwrap().0;
        String::from_utf8(export(&day, &plan(&[&[0]]), extension, Dialect::Comma).unwrap()).unwrap()
    };
    assert_says(&written("csv", "-17"), &["\"x;=1+1\""]);
    assert_says(&written("geojson", "-17"), &["MultiLineString", "[180.0,-17.0]],[[-180.0,-17.0]"]);
    let id = |latitude| written("ics", latitude).lines().find(|line| line.starts_with("UID")).unwrap().to_owned();
    assert!(id("-17") == id("-17") && id("-17") != id("-17.1"), "another depot's T1 is another event");
    assert!(!written("ics", "-17").contains("DTEND"));
}
