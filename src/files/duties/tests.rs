use crate::{
    duties::{Duties, Plan, Timetable, testing::*},
    files::{
        AnyProject, BoardFiles, Dialect, Fit, Import, Options, Planned, Report, Source, exports, load_plan, tables_of,
        write,
    },
};

/// The timetable and the warnings.
pub(super) fn load(sources: Vec<Source>, options: &Options) -> Result<(Timetable, String), Report> {
    let loaded = Import::new(sources, options)?.read(options)?;
    let AnyProject::Duties(project) = loaded.project else { panic!("read as another board") };
    Ok(((*project.scenario().data).clone(), loaded.warnings.to_string()))
}

pub(super) fn typed(settings: &[(&str, &str)]) -> Options {
    Options {
        settings: settings.iter().map(|&(name, value)| (name.into(), value.into())).collect(),
        ..Options::default()
    }
}

fn read(name: &str, text: &str) -> Result<Timetable, String> {
    load(vec![Source::new(name, text)], &Options::default()).map(|(it, _)| it).map_err(|report| report.to_string())
}

fn spans(timetable: &Timetable) -> Vec<String> {
    timetable.trips.iter().map(|trip| trip.span.to_string()).collect()
}

fn exported(timetable: &Timetable, plan: &Plan, extension: &str) -> Vec<u8> {
    let export = exports::<Duties>().into_iter().find(|export| export.extension == extension).unwrap();
    let problem = &problem(timetable.clone());
    (export.write)(&Planned { data: timetable, problem, plan, dialect: Dialect::Comma, date: None }).unwrap()
}

#[test]
fn a_table_is_known_by_its_columns_in_other_languages_and_may_run_past_midnight() {
    let text = "Viagem;Partida;Chegada;Ônibus;Linha;Origem;Destino;Obs\n7;23:30;0:45;12;A;Sé;Luz;chuva\n";
    let timetable = read("segunda.csv", text).unwrap();
    let trip = &timetable.trips[0];
    assert_eq!(
        [&trip.id, &trip.vehicle, &trip.line, &trip.start_place, &trip.end_place],
        ["7", "12", "A", "Sé", "Luz"]
    );
    assert_eq!((spans(&timetable), &trip.extra[0].1), (vec!["23:30–24:45".into()], &"chuva".into()));
    assert_eq!(spans(&read("trips.csv", "id,start,duration\na,8:00,1h30\n").unwrap()), ["08:00–09:30"]);
    assert_eq!(read("trips.csv", "id,start,end\n").unwrap(), Timetable::default());
}

#[test]
fn dated_rows_are_planned_together_unless_a_day_is_picked() {
    let text = "id,start,end\na,2027-03-01 23:00,2027-03-02 00:10\nb,2027-03-02 00:20,01:00\n";
    let dated = |settings| load(vec![Source::new("trips.csv", text)], &typed(settings)).unwrap();
    let (both, warnings) = dated(&[]);
    assert!(spans(&both) == ["23:00–24:10", "24:20–25:00"] && warnings.contains("planned together"), "{warnings}");
    let (second, warnings) = dated(&[("date", "2027-03-02")]);
    assert!(spans(&second) == ["00:20–01:00"] && warnings.contains("leaves out 1 row"), "{warnings}");
}

#[test]
fn all_errors_of_a_table_come_at_once() {
    let errors = read("trips.csv", "id,start,end\na,8:00,\na,8:00,9:00\nc,soon,9:00\nd,335:00,10:00\n").unwrap_err();
    let places: Vec<_> =
        errors.lines().filter(|line| line.contains(", row ")).map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!(
        places,
        ["2, column \"end\"", "3, column \"id\"", "4, column \"start\"", "5, column \"end\""]
            .map(|it| format!("trips.csv, row {it}"))
    );
}

#[test]
fn mauris_files_give_the_trips_and_the_spreads() {
    let timetable = read("any.txt", "2 400 500\r\n20\t155\r\n\r\n1400  1500\r\n").unwrap();
    assert_eq!(spans(&timetable), ["00:20–02:35", "23:20–25:00"]);
    assert_eq!((&timetable.trips[1].id[..], timetable.settings.max_spread), ("V2", minutes(500)));
    let errors = read("any.txt", "3 400 500\n20 x\n30\n").unwrap_err();
    assert!(errors.contains("row 2: found \"x\"") && errors.ends_with("3 trips, but the file has 2"), "{errors}");
    assert!(read("any.txt", "99999999999 400 500\n").unwrap_err().contains("limit of 20,000"));
}

#[test]
fn tables_read_back_as_they_were_with_every_setting_and_lock() {
    for seed in 0..32 {
        let mut timetable = tiny_timetable(seed, 6);
        timetable.locked = plan(&[&[0, 2]]).duties;
        (timetable.settings.piece, timetable.settings.relief_points) = (Some(minutes(45)), vec!["Bay, north".into()]);
        let file = |sheet: &write::Sheet| {
            Source::new(&format!("{}.csv", sheet.name), write::csv(sheet, Dialect::Comma).unwrap())
        };
        let sources = tables_of::<Duties>(&timetable).iter().map(file).collect();
        assert_eq!(load(sources, &Options::default()).unwrap(), (timetable, String::new()));
    }
}

#[test]
fn a_plan_reads_back_from_csv_and_excel_with_its_violations_marked() {
    let (timetable, duties) = (timetable(&[(0, 300), (295, 480), (1400, 1500), (0, 5)]), plan(&[&[0, 1], &[2]]));
    for extension in ["csv", "xlsx"] {
        let source = Source::new(&format!("plan.{extension}"), exported(&timetable, &duties, extension));
        let file = load_plan::<Duties>(&source, &timetable, Fit::Exact, &Options::default()).unwrap();
        assert_eq!((&file.plan, file.warnings.to_string()), (&duties, String::new()));
    }
    let text = String::from_utf8(exported(&timetable, &duties, "csv")).unwrap();
    assert!(
        text.contains("D1,V2,04:55,08:00,V2 overlaps V1 by 5 min in D1") && text.contains(",V4,00:00,00:05,In no duty")
    );
}

#[test]
fn a_plan_cannot_name_an_unknown_trip_or_move_one() {
    let timetable = timetable(&[(0, 60)]);
    let read = |text, fit| load_plan::<Duties>(&Source::new("plan.csv", text), &timetable, fit, &Options::default());
    assert!(read("duty,trip\nA,V9\n", Fit::Exact).is_err() && read("duty,trip\nA,V9\n", Fit::Loose).is_ok());
    let warnings = read("duty,trip,start\nA,V1,00:30\n", Fit::Exact).unwrap().warnings.to_string();
    assert!(warnings.contains("the timetable has 00:00"), "{warnings}");
}

#[test]
fn duty_cards_show_the_break_and_keep_text_as_text() {
    let mut timetable = timetable(&[(0, 200), (240, 480), (0, 5)]);
    (timetable.settings.break_total, timetable.trips[0].line) = (minutes(30), "<b>7".into());
    let page = String::from_utf8(exported(&timetable, &plan(&[&[0, 1]]), "html")).unwrap();
    let places = ["Duty D1", "&lt;b&gt;7", "03:20–03:50", "Break, 30 min", "V2", "In no duty"].map(|it| page.find(it));
    assert!(places[0].is_some() && places.is_sorted() && !page.contains("<b>"), "{places:?}");
    let picture = String::from_utf8(exported(&timetable, &plan(&[&[0, 1]]), "svg")).unwrap();
    assert!(picture.contains("V2 04:00–08:00") && picture.contains("1 rule broken"));
}

#[test]
fn the_example_loads_without_warnings() {
    let example = problem(Duties::example().unwrap());
    assert!(example.timetable.trips.len() > 50 && example.warnings().is_empty());
}
