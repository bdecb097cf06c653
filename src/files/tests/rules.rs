//! The columns of rules: their headings, their units, and when a column stays the user's own.

use super::{assert_quiet, assert_says, day_under, day_with, pairs, read, read_with, round_trips::as_csv};
use crate::{
    files::{
        BoardFiles, Cell, Dialect, Import, Options, Report,
        routes::quantities::{amounts, parse, traffic_days},
        tables_of,
        write::xlsx,
    },
    routes::{
        Day, Need, Quantity, Routes, TechId,
        rules::{self, *},
        testing::span,
    },
};

/// One technician and one task, each with more columns. Cells are between bars.
fn one_of_each([crew, worker]: [&str; 2], [work, task]: [&str; 2], options: &Options) -> Result<(Day, Report), Report> {
    let technicians = format!("sep=|\nid|shift|x|y|{crew}\nK|08:00-16:00|0|0|{worker}");
    let tasks = format!("sep=|\nid|duration|x|y|{work}\nT|30|1|1|{task}");
    read_with(&[("technicians.csv", technicians), ("tasks.csv", tasks)], options)
}

fn technician_with(headings: &str, cells: &str) -> Result<(Day, Report), Report> {
    one_of_each([headings, cells], ["notes", ""], &Options::default())
}

fn with_traffic(traffic: &str) -> Result<(Day, Report), Report> {
    read(&[("technicians.csv", "id,shift,x,y"), ("tasks.csv", "id,duration"), ("traffic.csv", traffic)])
}

fn reading(report: &Report) -> String {
    report.reading(ToString::to_string).join("\n")
}

#[test]
fn a_technicians_numbers_are_read_under_the_headings_and_units_that_people_use() {
    let cases: [(&Quantity, f64, &str); 11] = [
        (&MAX_DURATION, 27_000.0, "Max hours=7.5;Max. Arbeitszeit=7:30;Horas máximas=7,5;Durée maximale=7h30"),
        (&MAX_TRAVEL, 7200.0, "Max driving hours=2;Maximale Fahrzeit=2 Std;Maks. czas przejazdu=120"),
        (
            &MAX_DISTANCE,
            160.9344,
            "Max miles=100;Max distance=100 mi;Max travel (km)=160.9344;Distanza massima=160,9344",
        ),
        (&OVERTIME, 1800.0, "Max overtime=30;Allowed overtime (h)=0.5;Max. Überstunden=30 min;Max overwerk=0:30"),
        (&PACE, 1.2, "Pace=120%;Pace (%)=120;Arbeitstempo=1,2;Ritmo=1.2x;Cadence=+20%"),
        (&SPEED, 0.8, "Speed factor=80 %;Fator de velocidade=0,8;Snelheidsfactor=0.8"),
        (&COST_FIXED, 1200.0, "Fixed cost=$1,200;Day rate=1200;Fixkosten=1.200 €;Coste fijo=1200 EUR"),
        (&COST_PER_HOUR, 12.5, "Hourly rate=€12,50;Stundensatz=12,50 €/h;Taux horaire=12,5;Custo por hora=R$ 12,50"),
        (&COST_PER_HOUR, 12.5, "Uurtarief=12.5;Costo orario=12,50;Stawka godzinowa=12,50 zł;Cost per hour (GBP)=12.5"),
        (&COST_PER_KM, 1.0, "Cost per mile=1.609344;Cost/km=£1;Kilometerpauschale=1;Mileage rate=$1.609344"),
        (&COST_PER_OVERTIME_HOUR, 9.0, "Overtime premium=9;Überstundenzuschlag=9"),
    ];
    for (quantity, meant, columns) in cases {
        for (heading, cell) in columns.split(';').filter_map(|column| column.split_once('=')) {
            let (day, report) = technician_with(heading, cell).unwrap();
            let found = day.technicians[0].quantities.get(quantity);
            assert!(found.is_some_and(|found| (found - meant).abs() < 1e-9), "{heading}: {found:?}");
            assert_quiet(&report);
            assert_says(&reading(&report), &[&format!("{heading}\": is taken as the rule {}", quantity.name)]);
        }
    }
}

#[test]
fn a_tasks_rules_are_read_under_other_headings() {
    let headings = "Mandatory|Preferred engineer|Max lateness|Parking time|Late penalty per hour|Valor";
    let (day, report) = day_with(headings, &["yes|Ben Ott; K1|1 h|5|20|€80"]);
    let task = &day.tasks[0];
    assert_quiet(&report);
    assert_eq!((task.need, &task.preferred[..], task.pinned_to), (Need::Required, &[1, 0].map(TechId::new)[..], None));
    let numbers = [LATE, SETUP, COST_PER_LATE_HOUR, VALUE].map(|quantity| task.quantities.get(&quantity));
    assert_eq!(numbers, [3600.0, 300.0, 20.0, 80.0].map(Some));
}

#[test]
fn a_limit_with_no_unit_and_small_numbers_is_in_hours_with_a_warning() {
    let (day, report) = technician_with("Max driving", "3").unwrap();
    assert_eq!(day.technicians[0].quantities.get(&MAX_TRAVEL), Some(10_800.0));
    assert_says(&report.messages[0].with_flags(), &["read as hours", "--read technicians.max_travel_minutes=minutes"]);
    let options = Options { readings: pairs(&[("max_travel_minutes", "minutes")]), ..Options::default() };
    let (day, report) = one_of_each(["Max driving", "3"], ["notes", ""], &options).unwrap();
    assert_eq!((day.technicians[0].quantities.get(&MAX_TRAVEL), report.messages.len()), (Some(180.0), 0));
}

#[test]
fn amounts_are_read_as_people_list_them() {
    let cases = [
        ("80", "80"),
        ("KG:80; boiler:2", "boiler:2;kg:80"),
        ("80 kg; 2 boilers", "boilers:2;kg:80"),
        ("80,5 Kilos, 2 x boiler, 1.5m³", "boiler:2;kg:80.5;m3:1.5"),
        ("4711:2", "4711:2"),
        ("", ""),
    ];
    for (text, meant) in cases {
        assert_eq!(amounts(Cell::plain(text)).unwrap().to_string(), meant);
    }
    for text in ["heavy", "kg:", "-3", "1,200 kg", "12 Mill Lane", "kg:5;kg:-1", "1e9"] {
        assert!(amounts(Cell::plain(text)).is_err(), "{text}");
    }
    assert!(parse(&COST_PER_HOUR, Cell::plain("2 €/km")).is_err() && parse(&COST_FIXED, Cell::plain("2/h")).is_err());
}

#[test]
fn loads_meet_capacities_across_columns_and_units() {
    let cases = [
        (["Payload (t)|Max volume m3", "1.2|6"], ["Weight (kg)|Volume (m³)", "80|0.5"], "kg:1200;m3:6", "kg:80;m3:0.5"),
        (["capacity", "4 boilers"], ["delivery|Weight (kg)", "1 boiler|30"], "boiler:4", "boiler:1"),
        (["Max pallets", "6"], ["Weight (kg)|Pallets", "300|2"], "pallet:6", "pallet:2"),
    ];
    for (crew, work, capacity, delivery) in cases {
        let (day, report) = one_of_each(crew, work, &Options::default()).unwrap();
        assert_eq!(
            [&day.technicians[0].capacity, &day.tasks[0].delivery].map(ToString::to_string),
            [capacity, delivery]
        );
        assert_quiet(&report);
    }
    let report = one_of_each(["capacity", "500"], ["pickup", "kg:80"], &Options::default()).unwrap().1;
    assert_says(&report, &["no capacity has \"kg\""]);
}

#[test]
fn an_amount_with_no_unit_takes_that_of_the_one_other_with_a_warning() {
    for (capacity, load) in [("Capacity", "Gewicht (kg)"), ("Capacity (kg)", "Demand")] {
        let (day, report) = one_of_each([capacity, "500"], [load, "80"], &Options::default()).unwrap();
        assert_eq!(
            [&day.technicians[0].capacity, &day.tasks[0].delivery].map(ToString::to_string),
            ["kg:500", "kg:80"]
        );
        assert_says(&report.messages[0].with_flags(), &["with no unit are counted in \"kg\"", "--keep"]);
    }
    let (day, report) = one_of_each(["Capacity", "500"], ["Weight|Volume", "80|3"], &Options::default()).unwrap();
    assert!(day.tasks[0].delivery.is_empty());
    assert_says(&report.messages[0].with_flags(), &["limits nothing", "--map tasks.delivery=Weight"]);
}

#[test]
fn a_row_of_units_belongs_to_the_headings() {
    let day = super::crew_of("id,shift,x,y,Capacity,Hourly rate,Pace\n,,,,kg,€,%\nK,8-16,0,0,500,30,90").0;
    let technician = &day.technicians[0];
    assert_eq!(technician.capacity.to_string(), "kg:500");
    assert_eq!([COST_PER_HOUR, PACE].map(|quantity| technician.quantities.get(&quantity)), [Some(30.0), Some(0.9)]);
}

#[test]
fn ordinary_columns_are_no_rules() {
    let headings = "Weight (kg)|Order value|Appointment required|Height|Price|Load time";
    let (day, report) = day_with(headings, &["80|250|yes|3|99|5"]);
    assert_quiet(&report);
    assert_eq!(day.tasks[0].extra.len(), 6);
    let (day, report) = technician_with("Overtime|Overtime rate|Rate|Max hours per week", "12|1.5|30|40").unwrap();
    assert_eq!((day.technicians[0].quantities.is_empty(), day.technicians[0].extra.len()), (true, 4));
    assert_says(&report.messages[0].with_flags(), &["may be the rule overtime_minutes", "--map", "--keep"]);
}

#[test]
fn a_column_that_does_not_read_as_its_rule_stays_the_users_own_with_a_warning() {
    let cases = [
        ("delivery", ["Rear door", "Leave with porter", "2"]),
        ("delivery", ["9 am", "10:30", "0830"]),
        ("pickup", ["12 Mill Lane", "3 days", "no"]),
        ("required", ["1", "1", "2"]),
        ("required", ["ladder", "ladder", "yes"]),
        ("value", ["high", "low", "5"]),
        ("preferred_technicians", ["female", "any age", "local"]),
    ];
    for (heading, cells) in cases {
        let (day, report) = day_with(heading, &cells);
        assert_eq!(day.tasks[2].extra, pairs(&[(heading, cells[2])]));
        assert_says(&report, &[&format!("column \"{heading}\""), "not used for planning"]);
    }
}

#[test]
fn a_flag_keeps_a_rules_column_as_the_users_own() {
    let files = [
        ("technicians.csv", "id,shift,x,y"),
        ("tasks.csv", "id,duration,x,y,Value\nT,5,0,0,80"),
        ("settings.csv", "setting,value\ndetour,2"),
    ];
    let by_map = Options { map: pairs(&[("value", "")]), ..Options::default() };
    for options in [by_map, Options { keep: vec!["Value".into()], ..Options::default() }] {
        let (day, report) = read_with(&files, &options).unwrap();
        assert_quiet(&report);
        assert_eq!(day.tasks[0].extra, pairs(&[("Value", "80")]));
        assert_eq!(day.settings.travel.detour.to_string(), "2");
    }
}

#[test]
fn own_columns_stay_so_when_written_as_tables() {
    let mut day = technician_with("van", "Blue").unwrap().0;
    day.technicians[0].extra = pairs(&[("capacity", "8"), ("Hourly rate", "30"), ("Car (own)", "yes")]);
    day.tasks[0].extra = pairs(&[("Required", "yes"), ("delivery", "Rear door"), ("Weight (kg)", "3")]);
    let sheets = tables_of::<Routes>(&day);
    assert!(sheets[1].headings.ends_with(&["Required (own)", "delivery (own)", "Weight (kg)"].map(String::from)));
    let loaded = Import::new(as_csv(&sheets, Dialect::Comma), &Options::default()).unwrap().read(&Options::default());
    let loaded = loaded.unwrap();
    assert_quiet(&loaded.warnings);
    assert_eq!(*super::routes(loaded.project).scenario().data, day);
}

#[test]
fn a_value_that_makes_no_sense_is_an_error_in_its_cell() {
    let cases = [
        ("capacity", "-5", "capacity", "amounts from 0"),
        ("Capacity (kg)|Capacity (m3)", "5|-1", "Capacity (m3)", "amounts from 0"),
        ("pace", "0", "pace", "a factor from 0.01 to 100"),
        ("max_km", "-1", "max_km", "kilometres from 0"),
        ("max_minutes", "-60", "max_minutes", "a duration from 0"),
        ("Hourly rate", "-€3", "Hourly rate", "money from 0"),
        ("break|break2_start|break2_end", "12:00-12:30|10:00|10:15", "break2_start", "expected the breaks in order"),
    ];
    for (headings, cells, column, words) in cases {
        assert_says(&technician_with(headings, cells).unwrap_err(), &[&format!("row 2, column \"{column}\""), words]);
    }
    let errors = day_under("value", &["10", "20", "ask"], &Options::default()).unwrap_err();
    assert_says(&errors, &["row 4, column \"value\": found \"ask\""]);
    assert_says(&errors.messages[1].with_flags(), &["--keep value"]);
}

#[test]
fn only_the_words_for_an_emergency_make_a_task_required() {
    let urgent = ["urgent", "1 - Critical", "EMERGENCY", "Notfall", "Urgente", "critique", "spoed", "pilne"];
    assert!(day_with("priority", &urgent).0.tasks.iter().all(|task| task.need == Need::Urgent));
    let others = ["high", "P1", "very high", "not urgent", "nicht dringend", "4"];
    assert!(day_with("priority", &others).0.tasks.iter().all(|task| task.need == Need::Optional));
    let needs = |headings, rows| day_with(headings, rows).0.tasks.iter().map(|task| task.need).collect::<Vec<_>>();
    let rows = ["urgent|no", "urgent|yes", "urgent|", "low|sim"];
    assert_eq!(needs("priority|required", &rows), [Need::Optional, Need::Required, Need::Urgent, Need::Required]);
    assert_eq!(needs("Urgent", &["yes", "no"]), [Need::Urgent, Need::Optional]);
}

#[test]
fn a_break_with_no_window_gets_the_middle_of_the_shift() {
    let (day, report) = technician_with("Lunch|Second break", "30|14:30-14:45").unwrap();
    let windows: Vec<_> = day.technicians[0].breaks.iter().map(|pause| pause.window).collect();
    assert_eq!(windows, [span("10:00-14:00"), span("14:30-14:45")]);
    assert_says(&report, &["column \"Lunch\"", "middle half of its shift: 10:00–14:00"]);
    assert_eq!(technician_with("break", "6 h").unwrap().0.technicians[0].breaks[0].window, span("9:00-15:00"));
}

#[test]
fn days_of_the_week_are_read_in_each_language() {
    let cases = [
        (0b001_1111, "Mon-Fri|mon to fri|Mo–Fr|weekdays|de segunda-feira a sexta-feira|lun-ven|ma t/m vr|pon do pt"),
        (0b000_1010, "tue;thu|Di, Do|Di Do|martes y jueves|Tuesday/Thursday"),
        (0b110_0001, "Sat-Mon|weekend, Monday"),
        (0b111_1111, "|every day|täglich"),
    ];
    for (days, spellings) in cases {
        for text in spellings.split('|') {
            assert_eq!(traffic_days(Cell::plain(text)), Ok(days), "{text}");
        }
    }
    assert!(["Mon to", "school days", "3"].iter().all(|text| traffic_days(Cell::plain(text)).is_err()));
}

#[test]
fn traffic_is_read_and_its_mistakes_name_their_cells() {
    let (day, report) = with_traffic("Von;Bis;Faktor;Tage\n7:30;9:00;1,5;Mo-Fr\n22:00;01:00;80%;").unwrap();
    let rows: Vec<_> = day.traffic.iter().map(|hours| (hours.span, hours.factor, hours.days)).collect();
    assert_eq!(rows, [(span("7:30-9:00"), 1.5, 0b1_1111), (span("22:00-25:00"), 0.8, 0x7f)]);
    assert_says(&report, &["taken as a Monday"]);
    assert_quiet(&with_traffic("hours,factor\n07:00-09:00,2").unwrap().1);

    let errors = with_traffic("start,end,factor\n07:00,09:00,2\n08:30,10:00,2\n12:00,13:00,0").unwrap_err();
    assert_says(
        &errors,
        &["row 3, column \"start\": 08:30–10:00 overlaps 07:00–09:00 in row 2", "row 4, column \"factor\""],
    );
    assert_says(&with_traffic("road,cars\nA1,900").unwrap().1, &["traffic.csv: holds no table"]);
}

#[test]
fn distances_that_a_travel_table_lacks_get_a_warning() {
    let files = [
        ("technicians.csv", "id,shift,max_km\nK,8-16,50"),
        ("tasks.csv", "id,duration"),
        ("travel.csv", "from,K\nK,0"),
    ];
    let options = Options { settings: pairs(&[("cost_per_km", "1")]), ..Options::default() };
    assert_says(&read_with(&files, &options).unwrap().1, &["max_km has no effect", "cost_per_km has no effect"]);
}

#[test]
fn every_rule_has_a_column_and_a_setting_that_survive_being_written() {
    let names = |all: &[&Quantity]| all.iter().map(|quantity| quantity.name).collect::<Vec<_>>().join("|");
    let crew = format!("capacity|break|break2|break3|{}", names(OF_TECHNICIANS));
    let worker = format!("kg:1.234;5|9:00-9:10|12:00-12:30|14:00-14:10{}", "|1.125".repeat(OF_TECHNICIANS.len()));
    let work = format!("priority|preferred_technicians|delivery|pickup|{}", names(OF_TASKS));
    let task = format!("critical|K|kg:0.5|2.125{}", "|2.5".repeat(OF_TASKS.len()));
    let mut settings: Vec<_> = rules::of_settings().map(|quantity| (quantity.name, "3.5")).collect();
    settings.extend([("goal", "cost"), ("priority_rule", "strict"), ("date", "2027-03-02")]);
    let options = Options { settings: pairs(&settings), ..Options::default() };
    let (mut day, report) = one_of_each([&crew, &worker], [&work, &task], &options).unwrap();
    assert_quiet(&report);
    assert!(day.technicians[0].extra.is_empty() && day.tasks[0].extra.is_empty());
    assert!(rules::of_settings().all(|quantity| day.settings.quantities.get(quantity).is_some()));
    day.traffic = with_traffic("start,end,factor,days\n23:00,01:00,12,sat;mon").unwrap().0.traffic;

    let sheets = tables_of::<Routes>(&day);
    let workbook = vec![crate::files::Source::new("day.xlsx", xlsx(&sheets).unwrap())];
    for files in [as_csv(&sheets, Dialect::Comma), as_csv(&sheets, Dialect::Semicolon), workbook] {
        let loaded = Import::new(files, &Options::default()).unwrap().read(&Options::default()).unwrap();
        assert_quiet(&loaded.warnings);
        assert_eq!(*super::routes(loaded.project).scenario().data, day);
    }
    assert_eq!(
        [Routes::blank(), Routes::example().unwrap()].map(|day| day.settings.goal),
        [crate::routes::Goal::Practical; 2]
    );
}
