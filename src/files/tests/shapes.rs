//! Files that have to give the same day as the clean ones.

use unicode_normalization::UnicodeNormalization;

use super::{TASKS, TECHNICIANS, assert_quiet, clean, pairs, read, read_tasks};
use crate::{
    files::{BoardKind, Import, Options},
    routes::{
        Break, End,
        testing::{problem, span},
    },
    time::Seconds,
};

#[track_caller]
fn assert_clean(tasks: impl AsRef<[u8]>) {
    let (day, report) = read_tasks(tasks, &Options::default()).unwrap();
    assert_eq!(day, clean());
    assert_quiet(&report);
}

/// The tasks with another separator, which needs no quotes.
fn separated(separator: &str) -> String {
    let text = TASKS.replace("\"Rua São João, 12\"", "ADDRESS").replace(';', "/").replace(',', separator);
    text.replace("ADDRESS", "Rua São João, 12").replace('/', if separator.contains(';') { "|" } else { ";" })
}

#[test]
fn the_clean_day_is_read_as_written() {
    let day = clean();
    let task = &day.tasks[0];
    assert_eq!(
        (&*task.id, &*task.address, task.priority, task.duration),
        ("007", "Rua São João, 12", 2, Seconds(5400))
    );
    assert_eq!((&task.windows[..], day.technicians[1].shift), (&[span("8:30-12:00")][..], span("7:30-16:00")));
}

#[test]
fn any_encoding_gives_the_same_day() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let marked = format!("\u{FEFF}{TASKS}");
    for text in [TASKS, &marked] {
        assert_clean(text);
        assert_clean(utf16(text, u16::to_le_bytes));
        assert_clean(utf16(text, u16::to_be_bytes));
    }
    assert_clean(encoding_rs::WINDOWS_1252.encode(TASKS).0);
    assert_clean(TASKS.nfd().collect::<String>());
}

#[test]
fn a_stray_byte_or_a_row_in_a_code_page_spoils_nothing_else() {
    let (before, after) = TASKS.split_once("Rua").unwrap();
    let day = read_tasks([before.as_bytes(), b"\xC0 Rua", after.as_bytes()].concat(), &Options::default()).unwrap().0;
    assert_eq!((&*day.tasks[0].address, &day.tasks[0].skills), ("À Rua São João, 12", &clean().tasks[0].skills));
    let (first, last) = TASKS.split_at(TASKS.find("010").unwrap());
    assert_clean([first.as_bytes(), &encoding_rs::WINDOWS_1252.encode(last).0].concat());
}

#[test]
fn other_windows_code_pages_are_told_by_their_words() {
    let cases = [
        (encoding_rs::WINDOWS_1251, "улица Тверская дом двенадцать"),
        (encoding_rs::WINDOWS_1250, "ulica Świętokrzyska przy Łazienkach Królewskich"),
    ];
    for (encoding, address) in cases {
        let tasks = format!("id,address,duration,latitude,longitude\nT1,{address},30,-23.5,-46.6\n");
        assert_eq!(read_tasks(encoding.encode(&tasks).0, &Options::default()).unwrap().0.tasks[0].address, address);
    }
}

#[test]
fn any_separator_and_line_end_gives_the_same_day() {
    for separator in [";", "\t", "|"] {
        assert_clean(separated(separator));
    }
    assert_clean(format!("sep=~\r\n{}", separated("~")));
    assert_clean(separated(";").replace('.', ","));
    assert_clean(TASKS.replace('\n', "\r\n"));
    assert_clean(TASKS.replace('\n', "\r"));
    assert_clean(TASKS.trim_end());
}

#[test]
fn titles_gaps_and_stray_spaces_are_passed_over() {
    assert_clean(format!("Work orders, week 9\n\nPrinted by the office,,,\n{TASKS}\n,,,,\n\n"));
    assert_clean(TASKS.replace('\n', ",,\n\n"));
    assert_clean(TASKS.lines().flat_map(|line| [",", line, "\n"]).collect::<String>());
    assert_clean(separated(" ; \u{A0}"));
    assert_clean(TASKS.replace("007,", " 007 , "));
}

#[test]
fn a_short_row_leaves_its_last_cells_empty() {
    let day = read_tasks(TASKS.replace("-46.61,gás", "-46.61"), &Options::default()).unwrap().0;
    assert_eq!((day.tasks[1].skills.len(), &day.tasks[0]), (0, &clean().tasks[0]));
}

#[test]
fn the_usual_headings_of_three_languages_are_known() {
    let rows = TASKS.split_once('\n').unwrap().1;
    for header in [
        "ID,ADDRESS,Priority,Duration (min),Window Start,window-end,LAT,Lng,Skills",
        "Order #,Street address,Prio,Service time [minutes],Time window from,Time window to,Lat,Long,Required skills",
        "Nº OS,Endereço,Prioridade,Duração (min),Início da janela,Fim da janela,Latitude,Longitude,Habilidades",
        "Orden de trabajo,Dirección,Prioridad,Duración,Inicio de ventana,Fin de ventana,Latitud,Longitud,Habilidades",
    ] {
        assert_clean(format!("{header}\n{rows}"));
    }
}

#[test]
fn a_heading_gives_its_unit_and_a_cell_may_hold_two_values() {
    assert_clean(
        "Job;Address;Priority;Duration (h);Time window;Coordinates;Skills\n\
         007;Rua São João, 12;medium;1,5;8h30-12h00;-23.52, -46.65;elétrica, gás\n\
         010;Praça da Sé;P1;0,75;2:30 PM - 5 PM;-23.58,-46.61;gás\n",
    );
}

#[test]
fn a_name_stands_in_for_an_id_and_columns_tell_which_table_a_file_is() {
    let technicians = TECHNICIANS.replacen("id", "Nome", 1);
    assert_eq!(read(&[("b.txt", TASKS), ("a.txt", &technicians)]).unwrap().0, clean());
}

#[test]
fn the_columns_decide_the_board_where_names_would_suit_two() {
    let board = |people: &str, jobs: &str| {
        let files = super::sources(&[("staff.csv", people), ("jobs.csv", jobs)]);
        Import::new(files, &Options::default()).unwrap().board
    };
    assert_eq!(board("Name,Skills", "Job,Takes,Lat,Lon"), BoardKind::Routes);
    assert_eq!(board("Name,Skills", "Job,First day,Last day,Lat,Lon"), BoardKind::Teams);
    assert_eq!(board("Name,Skills", "Job,Start,End,Needs"), BoardKind::Teams);
    assert_eq!(board("Name,Skills,Start,End", "Job,Start,End,Skills,Duration"), BoardKind::Routes);
    let alone = |rows: &str| Import::new(super::sources(&[("rows", rows)]), &Options::default()).unwrap().board;
    assert_eq!(alone("Id,Start,End,Duration,Lat,Lon"), BoardKind::Routes);
    assert_eq!(alone("Id,Start,End,Vehicle"), BoardKind::Duties);
}

#[test]
fn one_boards_plan_is_no_table_of_another() {
    let plan = "technician,kind,task,arrival,start,end\nAna,task,T1,08:00,08:00,09:00";
    let import = Import::new(super::sources(&[("monday.csv", plan)]), &Options::default()).unwrap();
    assert!(import.tables.all.is_empty());
    super::assert_says(&import.remarks, &["monday.csv: is a plan"]);
}

#[test]
fn the_one_file_left_is_the_one_table_missing() {
    let import =
        Import::new(super::sources(&[("list.csv", "Name,Skills\nAna,gas"), ("tasks.csv", TASKS)]), &Options::default());
    assert_eq!(
        import.unwrap().tables.all.iter().map(|table| &*table.grid.name).collect::<Vec<_>>(),
        ["list.csv", "tasks.csv"]
    );
}

#[test]
fn own_columns_are_kept_with_their_quotes_and_line_breaks() {
    let tasks = "id,duration,lat,lon,Notes\r\nT1,30,-23.5,-46.6,\"Gate \"\"12\"\",\r\nside door\"\r\n";
    let day = read_tasks(tasks, &Options::default()).unwrap().0;
    assert_eq!(day.tasks[0].extra, pairs(&[("Notes", "Gate \"12\",\nside door")]));
}

#[test]
fn skills_match_whatever_their_case() {
    let problem = problem(read_tasks(TASKS.replace("elétrica", "ELÉTRICA"), &Options::default()).unwrap().0);
    assert_eq!(problem.day.task_ids().map(|task| problem.able(task).count()).collect::<Vec<_>>(), [1, 2]);
}

#[test]
fn workbooks_with_time_cells_and_a_sheet_of_notes_give_the_same_day() {
    let workbooks: [(_, &[u8]); 3] = [
        ("day.xlsx", include_bytes!("../../../tests/data/day.xlsx")),
        ("day.xls", include_bytes!("../../../tests/data/day.xls")),
        ("day.ods", include_bytes!("../../../tests/data/day.ods")),
    ];
    for workbook in workbooks {
        let (day, report) = read(&[workbook]).unwrap();
        assert_eq!(day, clean(), "{}", workbook.0);
        assert_quiet(&report);
    }
}

#[test]
fn tables_of_headings_alone_are_an_empty_day() {
    let (day, _) = read(&[("technicians.csv", "id,shift_start,shift_end"), ("tasks.csv", "id,duration\n")]).unwrap();
    assert!(day.tasks.is_empty() && day.technicians.is_empty());
}

#[test]
fn breaks_ends_and_night_shifts_are_read() {
    let technicians =
        "name,shift,x,y,lunch,returns,end_x,end_y\nAna,19:00-07:00,0,0,23:00-23:30,no,,\nBo,8-17,0,0,45 min,,3,4\n";
    let (day, _) = read(&[("technicians.csv", technicians), ("tasks.csv", "id,duration")]).unwrap();
    let [ana, bo] = &day.technicians[..] else { panic!("{day:?}") };
    assert_eq!((ana.shift, &ana.end), (span("19:00-31:00"), &End::Open));
    assert_eq!(ana.breaks, [Break { length: Seconds(1800), window: span("23:00-23:30") }]);
    assert_eq!(bo.breaks, [Break { length: Seconds(2700), window: span("10:15-14:45") }]);
    assert_eq!(bo.end, End::At(crate::routes::testing::at(3.0, 4.0)));
}

#[test]
fn a_travel_table_may_be_one_way_and_in_any_order() {
    let files = [
        ("technicians.csv", "id,shift,place\nAna,8-17,yard"),
        ("tasks.csv", "id,duration\nT1,5"),
        ("travel.csv", ",yard,T1\nT1,,0\nyard,0,2.5"),
    ];
    let matrix = read(&files).unwrap().0.matrix.unwrap();
    assert_eq!(matrix.seconds, [Seconds(0), Seconds(150), crate::travel::UNREACHABLE, Seconds(0)]);
}

#[test]
fn a_benchmark_file_of_damm_is_known_by_its_numbers() {
    let text = "2\n1\n0 5 7\n1\n1\n0\n0 30 60\n0 480 600\n1440 720 900\n420\n960\n9999 1 540\n0 0\n3 4\n6 8\n";
    let (day, _) = read(&[("anything.txt", text)]).unwrap();
    let second = &day.tasks[1];
    assert_eq!((&*second.id, second.priority, &second.windows[..]), ("T2", 7, &[span("10:00-15:00")][..]));
    let problem = problem(day);
    assert_eq!(problem.day.task_ids().map(|task| problem.able(task).count()).collect::<Vec<_>>(), [1, 0]);
    assert_eq!(problem.leg(problem.shifts[0].base, problem.jobs[0].site), Seconds(300));
    super::assert_says(&read(&[("cut.txt", &text[..40])]).unwrap_err(), &["cut.txt", "ends early"]);
}
