//! Columns are matched by the words of their headings and by their cells, and those that limit a plan are never passed
//! over in silence.

use super::{
    CREW, TASKS, TECHNICIANS, assert_quiet, assert_says, clean, day_under, day_with, open_ids, pairs, read, read_with,
    windows_of,
};
use crate::{
    files::{BoardKind, Import, Options},
    routes::{TechId, WindowRule},
    travel::Position,
};

#[test]
fn five_more_languages_name_the_tables_and_their_columns() {
    let languages = [
        (
            ["Monteure", "Personalnummer,Arbeitsbeginn,Arbeitsende,Breitengrad,Längengrad,Qualifikationen"],
            [
                "Auftragsliste",
                "Auftragsnr.,Anschrift,Prioritaet,Einsatzdauer (Min.),Zeitfenster von,Zeitfenster bis,Breite,Länge,Benötigte Qualifikation",
            ],
        ),
        (
            ["a", "Matricule,Début de poste,Fin de poste,Latitude,Longitude,Compétences"],
            [
                "b",
                "N° d'intervention,Adresse,Priorité,Durée estimée,Début créneau,Fin créneau,Latitude,Longitude,Compétences requises",
            ],
        ),
        (
            ["tecnici", "Tecnico,Inizio turno,Fine turno,Latitudine,Longitudine,Competenze"],
            ["b", "Codice intervento,Indirizzo,Priorità,Durata,Dalle,Alle,Latitudine,Longitudine,Competenze richieste"],
        ),
        (
            ["a", "Monteur,Begintijd,Eindtijd,Breedtegraad,Lengtegraad,Vaardigheden"],
            [
                "werkbonnen",
                "Opdrachtnummer,Adres,Prioriteit,Geschatte duur,Tijdvak van,Tijdvak tot,Breedtegraad,Lengtegraad,Vereiste vaardigheden",
            ],
        ),
        (
            [
                "a",
                "Nr pracownika,Początek zmiany,Koniec zmiany,Szerokość geograficzna,Długość geograficzna,Uprawnienia",
            ],
            [
                "b",
                "Numer zlecenia,Adres,Priorytet,Czas trwania,Godzina od,Godzina do,Szerokość,Długość,Wymagane umiejętności",
            ],
        ),
    ];
    let file = |[name, header]: [&str; 2], text: &str| {
        (format!("{name}.csv"), format!("{header}\n{}", text.split_once('\n').unwrap().1))
    };
    for (technicians, tasks) in languages {
        let files = [file(technicians, TECHNICIANS), file(tasks, TASKS)];
        let (day, report) = read(&files.each_ref().map(|(name, text)| (name.as_str(), text))).unwrap();
        assert_eq!(day, clean(), "{}", tasks[1]);
        assert_quiet(&report);
    }
}

#[test]
fn qualifiers_abbreviations_and_run_together_words_are_taken_apart() {
    let rows = TASKS.split_once('\n').unwrap().1;
    for header in [
        "Dispatch_id,Customer_address,Job Priority,Est. Duration,Time From Promised,Time To Promised,Site_latitude,cached_lng,Req. Skills",
        "WORKORDERID,SiteAddress,PriorityCode,service_min,EarliestStartTime,Latest End,GeoLat,GeoLong,Required certification",
        "Ticket #,Service address,Prio,Minutes on site,Opening time,Closing time,pickup_lat,pickup_lon,Trade",
    ] {
        let (day, report) =
            read(&[("technicians.csv", TECHNICIANS), ("tasks.csv", &format!("{header}\n{rows}"))]).unwrap();
        assert_eq!(day, clean(), "{header}");
        assert_quiet(&report);
    }
}

#[test]
fn both_ends_of_a_window_are_found_as_a_pair() {
    for headings in [
        "Start|Finish Time",
        "Appointment Start|Appointment End",
        "Available from|Available to",
        "Ready time|Due date",
        "Début|Fin",
        "Start|Bound",
        "Gate A|Gate B",
    ] {
        assert_eq!(windows_of(&day_with(headings, &["09:00|11:00"]).0), ["09:00-11:00"], "{headings}");
    }
    assert_says(&day_with("Start time", &["09:00"]).1, &["\"Start time\"", "no column as the other end"]);
    assert_quiet(&day_with("Not before", &["09:00"]).1);
}

#[test]
fn a_window_for_the_arrival_lets_the_work_end_after_it() {
    let rule = |headings, settings| {
        let options = Options { settings: pairs(settings), ..Options::default() };
        day_under(headings, &["09:00|11:00"], &options).unwrap().0.settings.window_rule
    };
    assert_eq!(rule("Earliest start|Latest start", &[]), WindowRule::Start);
    assert_eq!(rule("Arrival window start|Arrival window end", &[]), WindowRule::Start);
    assert_eq!(rule("Earliest start|Latest start", &[("window_rule", "finish")]), WindowRule::Finish);
    assert_eq!(rule("Earliest start|Latest end", &[]), WindowRule::Finish);
    assert_says(&day_with("window", &["09:00-09:15"]).1, &["longer than its window"]);
}

#[test]
fn cells_tell_a_column_under_any_heading() {
    let (day, report) =
        day_with("Qqq|Www|Eee|Rrr", &["Open|1pm - 3pm|Ben Ott|wiring", "Closed|9am - 11am||roof", "New||Ada Lind|"]);
    assert_eq!((open_ids(&day), &*windows_of(&day)[0]), (vec!["T1", "T3"], "13:00-15:00"));
    assert_eq!((day.tasks[0].pinned_to, &*day.tasks[1].skills[0].name), (Some(TechId::new(1)), "roof"));
    assert_says(&report, &["\"Qqq\": is read as status", "\"Www\": is read as windows", "as pinned_to", "as skills"]);

    let options = Options { keep: vec!["Eee".into()], ..Options::default() };
    let (day, report) = day_under("Eee", &["Ben Ott"], &options).unwrap();
    assert_eq!((day.tasks[0].pinned_to, &day.tasks[0].extra), (None, &pairs(&[("Eee", "Ben Ott")])));
    assert_quiet(&report);
}

#[test]
fn coordinates_and_durations_are_told_by_their_cells() {
    let tasks = "Aaa,Bbb,Ccc,Ddd\nfirst,45 min,-122.3321,47.6062\nsecond,1 h,-122.3010,47.6150";
    let (day, report) =
        read(&[("technicians.csv", "id,shift,lat,lon\nK,8-17,47.6,-122.3"), ("tasks.csv", tasks)]).unwrap();
    let task = &day.tasks[1];
    assert_eq!(
        (&*task.id, task.duration.0, task.place.position),
        ("2", 3600, Some(Position::Globe { latitude: 47.615, longitude: -122.301 }))
    );
    assert_says(&report, &["\"Ddd\": is read as latitude"]);
}

#[test]
fn plain_own_columns_and_history_stay_quiet_and_own() {
    let headings = "Customer name|Phone|Notes|State|Created on|Actual start|Last technician|Invoice date|Customer ID|Email address|Floors|DaysOpen|CloseDate|Plate|Home";
    let row = "Fern|555-0100|call first, open till 5|CA|2027-03-01 09:12|10:30|Ada Lind|2027-02-11|77|fern@example.org|1-3|12|2027-03-04 10:15|AB-12|yes";
    let (day, report) = day_with(headings, &[row]);
    assert_eq!((day.tasks[0].extra.len(), day.tasks[0].pinned_to, day.tasks[0].windows.len()), (15, None, 0));
    assert_quiet(&report);
    assert_eq!(report.summaries[1].unused.len(), 15);
}

#[test]
fn an_unused_column_that_looks_like_a_limit_is_named_with_its_flags() {
    let cases = [
        ("Deadline|window", "15:00|08:00-18:00", "is read as the latest end"),
        ("Blorp", "14:30", "holds times"),
        ("Blorp", "8-12", "holds time windows"),
        ("window|Blorp", "8-12|14:30", "holds times"),
        ("Estimate", "250", "is read as duration"),
        ("Blorp", "2027-03-05", "holds dates"),
        ("Due date", "3/25/2027", "holds dates"),
        ("Visit days", "Mon;Wed", "days of the week"),
        ("Assigned to", "Zoe Quill", "looks like an assignment"),
        ("Excluded technician", "Ada Lind", "names technicians"),
        ("Status|Outcome", "Open|Cancelled", "closes 1 row"),
    ];
    for (headings, row, words) in cases {
        let report = day_with(headings, &[row]).1;
        assert_says(&report, &[words]);
        assert_says(&report.messages[0].with_flags(), &["--keep"]);
    }
    assert_quiet(
        &day_under("Blorp", &["14:30"], &Options { keep: vec!["blorp".into()], ..Options::default() }).unwrap().1,
    );
    assert_quiet(
        &day_under("Job status", &["Closed"], &Options { map: pairs(&[("status", "")]), ..Options::default() })
            .unwrap()
            .1,
    );
}

#[test]
fn a_heading_in_a_flag_stays_text_for_a_shell() {
    let report = day_with("a'; $(b)", &["14:30"]).1;
    assert_says(&report.messages[0].with_flags(), &[r"--keep 'a'\''; $(b)'"]);
}

#[test]
fn skills_come_in_many_forms_and_from_several_columns() {
    let names = |skills: &[crate::routes::Skill]| skills.iter().map(|skill| &*skill.name).collect::<Vec<_>>().join("+");
    let day = day_with("skills", &["gas\u{A0}safe", "None", "[]", "['gas safe', 'roof']", "{roof}"]).0;
    assert_eq!(
        day.tasks.iter().map(|task| names(&task.skills)).collect::<Vec<_>>(),
        ["gas safe", "", "", "gas safe+roof", "roof"]
    );
    for technicians in
        ["id,shift,x,y,Primary skill,Skill 2\nK,8-17,0,0,gas,roof", "id,shift,x,y,Gas,Roof\nK,8-17,0,0,x,yes"]
    {
        let day = read(&[("technicians.csv", technicians), ("tasks.csv", "id,duration,x,y,skills\nT,5,1,1,gas;roof")])
            .unwrap()
            .0;
        assert_eq!(names(&day.technicians[0].skills).to_lowercase(), "gas+roof");
    }
}

#[test]
fn rows_are_numbered_where_nothing_names_each() {
    for tasks in [
        "Client,duration,x,y\nFern,5,1,1\nOak,5,1,1",
        "id,duration,x,y\n,5,1,1\n,5,1,1",
        "name,duration,x,y\nLeak,5,1,1\nLeak,5,1,1",
    ] {
        assert_eq!(
            open_ids(&read(&[("technicians.csv", CREW), ("tasks.csv", tasks)]).unwrap().0),
            ["1", "2"],
            "{tasks}"
        );
    }
    assert_eq!(super::crew_of("First name,Last name,shift,x,y\nAda,Lind,8-17,0,0").0.technicians[0].id, "Ada Lind");
}

#[test]
fn a_lone_export_is_tasks_and_can_be_planned_with_made_up_technicians() {
    let export = "Alias,Address,Start,End,Lat,Lng,Depot,Trade\nYard,1 Mill Lane,,,50.10,8.60,1,\nFern,2 Elm Row,9:00,11:00,50.12,8.61,,gas";
    let import = Import::new(super::sources(&[("export.csv", export)]), &Options::default()).unwrap();
    assert_eq!((import.board, import.tables.all[0].spec.name), (BoardKind::Routes, "tasks"));
    let options = Options { technicians: Some(2), defaults: pairs(&[("duration", "20")]), ..Options::default() };
    let (day, report) = read_with(&[("export.csv", export)], &options).unwrap();
    assert_eq!((day.tasks.len(), day.technicians.len()), (1, 2));
    assert_eq!(day.technicians[1].base.position, Some(Position::Globe { latitude: 50.1, longitude: 8.6 }));
    assert_eq!(day.technicians[0].skills, day.tasks[0].skills);
    assert_says(&report, &["is for 2 technicians", "marked as a base: 1 row"]);
}
