use super::notation;
use crate::{
    files::{
        AnyProject, BoardFiles, Cell, DateOrder, Dialect, Fit, Import, Options, Planned, Project, Question, Report,
        Source, exports, load_plan, tables_of, write,
    },
    teams::{Pairing, Period, PersonId, Plan, Teams, Term, testing::*},
    time::Seconds,
};

const PEOPLE: &str = "id,name,competencies\nA,\"Silva, Ana\",ndt:2;welding\nB,Bo,welding:3\n";
const JOBS: &str =
    "id,first_day,last_day,needs\nJ1,2027-03-01,2027-03-02,ndt;welding:3\nJ2,2027-03-02,2027-03-03,ndt\n";

fn load(sources: Vec<Source>, options: &Options) -> Result<(Project<Teams>, Report), Report> {
    let loaded = Import::new(sources, options)?.read(options)?;
    let AnyProject::Teams(project) = loaded.project else { panic!("read as another board") };
    Ok((project, loaded.warnings))
}

fn read_with(people: &str, jobs: &str, options: &Options) -> Result<(Period, String), Report> {
    let sources = vec![Source::new("people.csv", people.as_bytes()), Source::new("jobs.csv", jobs.as_bytes())];
    load(sources, options).map(|(project, warnings)| ((*project.scenario().data).clone(), warnings.to_string()))
}

fn read(people: &str, jobs: &str) -> Period {
    let (period, warnings) = read_with(people, jobs, &Options::default()).unwrap();
    assert_eq!(warnings, "");
    period
}

fn exported(period: &Period, plan: &Plan, extension: &str) -> Vec<u8> {
    let export = exports::<Teams>().into_iter().find(|export| export.extension == extension).unwrap();
    (export.write)(&Planned {
        data: period,
        problem: &problem(period.clone()),
        plan,
        dialect: Dialect::Comma,
        date: None,
    })
    .unwrap()
}

#[test]
fn a_need_has_a_level_and_a_headcount_in_any_usual_spelling() {
    let needs = notation::needs(Cell::plain("a:3x2; b:2 × 4, c x2;3x d:2;flex2;x-ray:2;e*2;f")).unwrap();
    assert_eq!(notation::written_needs(&needs).to_string(), "a:3x2;b:2x4;c:1x2;d:2x3;flex2:1x1;x-ray:2x1;e:1x2;f:1x1");
    for wrong in ["a:3x0", "a:x2", "a:3x", ":3x2", "a;A", "a:1001", "a:1x2001", ";"] {
        assert!(notation::needs(Cell::plain(wrong)).is_err(), "{wrong}");
    }
}

#[test]
fn absences_are_read_whether_commas_divide_them_or_belong_to_them() {
    let absences =
        notation::absences(Cell::plain("March 3, 2027 to March 5, 2027; 2027-03-08, 2027-03-10..2027-03-11"));
    assert_eq!(absences.unwrap(), [on(3, 5), on(8, 8), on(10, 11)]);
}

#[test]
fn portuguese_headings_in_files_of_any_name_make_a_period() {
    let people = "Matrícula;Nome;Competências;Custo;Férias\n7;Ana;solda:3;2,5;15/03/2027 a 19/03/2027\n";
    let jobs =
        "Código;Data de início;Data de fim;Horas por dia;Requisitos;Titular\nJ;01/03/2027;02/03/2027;7,5;solda:2;ana\n";
    let sources = vec![Source::new("a.csv", people.as_bytes()), Source::new("b.csv", jobs.as_bytes())];
    let period = load(sources, &Options::default()).unwrap().0.scenario().data.clone();
    assert_eq!(
        (period.people[0].cost.to_string(), &period.people[0].unavailable[..]),
        ("2.5".into(), &[on(15, 19)][..])
    );
    assert_eq!((period.jobs[0].days, period.jobs[0].time_per_day), (on(1, 2), Some(Seconds::from_minutes(450))));
    assert_eq!(period.jobs[0].leads, team(&[(0, "solda")]));
}

#[test]
fn dates_that_read_both_ways_are_asked_about() {
    let jobs = "id,first_day,last_day,needs\nJ,03/01/2027,03/02/2027,ndt\n";
    assert_eq!(read_with(PEOPLE, jobs, &Options::default()).unwrap_err().questions, [Question::DateOrder]);
    let month_first = Options { date_order: Some(DateOrder::MonthFirst), ..Options::default() };
    assert_eq!(read_with(PEOPLE, jobs, &month_first).unwrap().0.jobs[0].days, on(1, 2));
}

#[test]
fn every_error_comes_at_once_with_its_row_and_column() {
    let jobs = "id,first_day,last_day,needs,hours_per_day,pinned_to\nJ1,2027-03-05,2027-03-01,ndt,,\n\
                J2,2027-03-01,2027-03-02,,25,Z\nJ3,2207-03-01,2207-03-02,ndt,,\n";
    let report = read_with("id,competencies,cost\nA,ndt:high,-1\n", jobs, &Options::default()).unwrap_err();
    let places: Vec<_> = report
        .messages
        .iter()
        .map(|message| (message.at.row.unwrap(), message.at.column.as_deref().unwrap()))
        .collect();
    let in_jobs = [(2, "last_day"), (3, "needs"), (3, "hours_per_day"), (3, "pinned_to"), (4, "first_day")];
    assert_eq!(places, [&[(2, "competencies"), (2, "cost")][..], &in_jobs].concat(), "{report}");
}

#[test]
fn a_history_may_name_people_by_name_and_warns_of_those_who_have_left() {
    let jobs = "id,days,needs,done_by,leads\nJ,2027-03-01..2027-03-02,ndt;welding,\"Silva, Ana;B, Cy\",\"A:ndt, B\"\n";
    let (period, warnings) = read_with(PEOPLE, jobs, &Options::default()).unwrap();
    assert_eq!(period.jobs[0].done_by, [0, 1].map(PersonId::new));
    assert_eq!(period.jobs[0].leads, team(&[(0, "ndt"), (1, "welding")]));
    assert_eq!(warnings, "jobs.csv, row 2, column \"done_by\": \"Cy\" is not among the people, and is left out");
}

#[test]
fn sites_with_no_coordinates_are_told_apart_by_name() {
    let jobs = "id,days,needs,site\nJ1,2027-03-01,ndt,Dock\nJ2,2027-03-01,ndt,dock\nJ3,2027-03-01,ndt,Mill\n";
    let problem = problem(read(PEOPLE, jobs));
    let [same, other] = [1, 2].map(|job| problem.pairing(&problem.bookings[0], &problem.bookings[job]));
    assert!(same == Pairing::Parallel && matches!(other, Pairing::Clash(_)));
}

#[test]
fn written_tables_read_back_as_the_same_period() {
    let mut example = Teams::example().unwrap();
    *example.settings.weights.size_mut(Term::Assignments) = 2.5;
    example.jobs[0].time_per_day = Some(Seconds(12_345));
    for period in [example, (*random_problem(3, 20, 40).period).clone(), Period::default()] {
        let sheets = tables_of::<Teams>(&period);
        let as_csv = |dialect| {
            let source = |sheet| (write::csv(sheet, dialect).unwrap(), format!("{}.csv", sheet.name));
            sheets.iter().map(source).map(|(bytes, name)| Source::new(&name, bytes)).collect()
        };
        let as_workbook = vec![Source::new("all.xlsx", write::xlsx(&sheets).unwrap())];
        for sources in [as_csv(Dialect::Comma), as_csv(Dialect::Semicolon), as_workbook] {
            assert_eq!(*load(sources, &Options::default()).unwrap().0.scenario().data, period);
        }
    }
}

#[test]
fn a_plan_reads_back_from_its_csv_and_its_workbook() {
    let period = Teams::example().unwrap();
    let plan = solved(&problem(period.clone()), "auto", 50, None);
    for extension in ["csv", "xlsx"] {
        let source = Source::new(&format!("plan.{extension}"), exported(&period, &plan, extension));
        let file = load_plan::<Teams>(&source, &period, Fit::Exact, &Options::default()).unwrap();
        assert_eq!((&file.plan, file.warnings), (&plan, Report::default()));
    }
}

#[test]
fn a_plan_gives_reasons_and_marks_violations() {
    let period = read(PEOPLE, JOBS);
    let csv = String::from_utf8(exported(&period, &plan(&[&[(0, "ndt"), (0, "welding")], &[]]), "csv")).unwrap();
    assert!(
        csv.contains("J1,A,welding,2027-03-01,2027-03-02,,\"J1 needs welding at level 3, and Silva, Ana has level 1\"")
    );
    assert!(csv.contains("J2,,,2027-03-02,2027-03-03,\"short of ndt on 2 Mar: needs 1, none free\""), "{csv}");
}

#[test]
fn an_edited_plan_may_leave_out_an_only_competency_but_cannot_move_a_job() {
    let period = read(PEOPLE, JOBS);
    let load = |text: &str| {
        load_plan::<Teams>(&Source::new("p.csv", text.as_bytes()), &period, Fit::Exact, &Options::default())
    };
    let file = load("job,person,competency,first_day\nJ2,A,,2027-03-09\nJ1,bo,WELDING,\n").unwrap();
    assert_eq!(file.plan, plan(&[&[(1, "welding")], &[(0, "ndt")]]));
    assert!(file.warnings.to_string().contains("the jobs table has 2027-03-02"));
    assert_eq!(load("job,person,competency\nJ1,A,\nJ9,A,ndt\nJ1,Z,ndt\n").err().unwrap().messages.len(), 3);
}

#[test]
fn a_calendar_has_whole_days_and_names_stay_text_in_it_and_in_pages() {
    let mut period = read(PEOPLE, JOBS);
    period.jobs[0].name = "<b>\r\nEND:VEVENT".into();
    let plan = plan(&[&[(0, "ndt"), (1, "welding")], &[]]);
    let [calendar, pages] = ["ics", "html"].map(|format| String::from_utf8(exported(&period, &plan, format)).unwrap());
    assert!(calendar.contains("DTSTART;VALUE=DATE:20270301") && calendar.contains("DTEND;VALUE=DATE:20270303"));
    assert_eq!(calendar.matches("\nEND:VEVENT").count(), 1);
    assert!(pages.contains("&lt;b&gt;") && !pages.contains("<b>") && pages.contains("Bo (welding)"));
}

#[test]
fn swapped_coordinates_get_a_warning_and_a_distant_site_does_not() {
    let people = "id,competencies,lat,lon\nA,ndt,52,4\nB,ndt,52,4\nC,ndt,52,4\nFar,ndt,38,-9\nSwapped,ndt,4,52\n";
    let warnings = read_with(people, JOBS, &Options::default()).unwrap().1;
    assert!(warnings.starts_with("people.csv, row 6") && warnings.ends_with("look swapped"), "{warnings}");
}

#[test]
fn a_column_of_days_gives_the_length_or_else_is_kept_as_the_users_own() {
    let lasting = read(PEOPLE, "id,start date,days,needs\nJ,2027-03-01,3,ndt\n");
    assert_eq!(lasting.jobs[0].days, on(1, 3));
    let both = read(PEOPLE, "id,first_day,last_day,days,needs\nJ,2027-03-01,2027-03-02,9,ndt\n");
    assert_eq!((both.jobs[0].days, &both.jobs[0].extra[..]), (on(1, 2), &[("days".into(), "9".into())][..]));
}

#[test]
fn people_who_cannot_be_read_are_not_called_unknown_by_every_job() {
    let jobs = "id,days,needs,done_by\nJ,2027-03-01,ndt,A\n";
    let report = read_with("id,competencies,unavailable\nA,ndt,03/04/2027\n", jobs, &Options::default()).unwrap_err();
    assert_eq!((report.messages.len(), &report.questions[..]), (1, &[Question::DateOrder][..]), "{report}");
}
