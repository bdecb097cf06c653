//! A newer export, taken into data that is open.

use super::{assert_says, read, sources};
use crate::{
    duties::Duties,
    files::{BoardFiles, Dialect, Import, Missing, Options, Report, Source, rows::Merged, write},
    routes::{Day, Plan, Routes, Status, TaskId, TechId, testing},
    solve::Board,
    teams::Teams,
    time::{Clock, Seconds},
    travel::{Located, Position},
};

const CREW: &str = "id,name,shift,x,y,skills\nK1,Ada Lind,08:00-17:00,0,0,gas\nK2,Ben Ott,08:00-17:00,0,0,";
const WORK: &str = "id,duration,window_start,window_end,x,y,skills,Phone
T1,60,08:00,12:00,1,0,gas,555 01
T2,60,13:00,17:00,2,0,,555 02
T3,30,,,3,0,,555 03";

pub(super) fn morning() -> (Day, Plan) {
    (read(&[("technicians.csv", CREW), ("tasks.csv", WORK)]).unwrap().0, testing::plan(&[&[0, 1], &[2]]))
}

/// T1 and T3 are behind the technicians.
pub(super) fn at_ten() -> (Day, Plan) {
    let (day, plan) = morning();
    let mut day = testing::problem(day).day_at(&plan, Some(Clock::at(10, 0)));
    day.technicians[0].waits.clear();
    (day, plan)
}

fn merge_sources<B: BoardFiles>(
    (data, plan): &(B::Data, B::Plan),
    sources: Vec<Source>,
    missing: Missing,
) -> Result<Merged<B>, Report> {
    let options = Options::default();
    let mut import = Import::new(sources, &options)?;
    import.aim_at::<B>(data, &options)?;
    import.merge::<B>(data, plan, &options, missing)
}

fn try_merge<B: BoardFiles>(open: &(B::Data, B::Plan), text: &str) -> Result<Merged<B>, Report> {
    merge_sources(open, sources(&[("export.csv", text)]), Missing::Keep)
}

#[track_caller]
pub(super) fn merge(open: &(Day, Plan), text: &str) -> Merged<Routes> {
    try_merge(open, text).unwrap()
}

pub(super) fn said<B: BoardFiles>(merged: &Merged<B>) -> Vec<String> {
    merged.differences.iter().map(ToString::to_string).collect()
}

fn example<B: BoardFiles>() -> (B::Data, B::Plan) {
    let data = B::example().unwrap();
    let plan = B::blank_plan(&data);
    (data, plan)
}

#[test]
fn a_boards_own_tables_change_nothing() {
    fn check<B: BoardFiles>() {
        let open = example::<B>();
        let source = |sheet: &write::Sheet| Source::new(&sheet.name, write::csv(sheet, Dialect::Semicolon).unwrap());
        let merged =
            merge_sources::<B>(&open, B::tables(&open.0).iter().map(source).collect(), Missing::Remove).unwrap();
        assert_eq!((said(&merged), merged.missing), (vec![], 0));
        assert!((merged.data, merged.plan) == open, "{}", B::NAME);
    }
    check::<Routes>();
    check::<Teams>();
    check::<Duties>();
}

#[test]
fn an_id_and_one_column_are_enough() {
    let open = morning();
    let merged = merge(&open, "Ticket;Dauer (min)\nt2;90");
    assert_eq!((said(&merged), merged.missing), (vec!["T2: duration goes from 60 to 90".to_owned()], 2));
    let mut expected = open.0.clone();
    expected.tasks[1].duration = Seconds::from_minutes(90);
    assert_eq!((&merged.data, &merged.plan), (&expected, &open.1));
    assert_eq!(said(&merge(&open, "id,window_end\nT1,11:00")), ["T1: window_end goes from 12:00 to 11:00"]);
    assert_eq!(said(&merge(&open, "id,shift_end\nK2,15:00")), ["K2: shift_end goes from 17:00 to 15:00"]);
    assert_eq!(said(&merge(&open, "name,skills\nBen Ott,roof")), ["K2: skills is set to roof"]);
}

#[test]
fn an_empty_cell_clears_and_another_form_replaces() {
    let merged = merge(&morning(), "id,skills,phone,Gate,Time window\nT1,,,4411,9-11");
    let expected = [
        "T1: window_start goes from 08:00 to 09:00",
        "T1: window_end goes from 12:00 to 11:00",
        "T1: skills gas is cleared",
        "T1: Phone 555 01 is cleared",
        "T1: Gate is set to 4411",
    ];
    assert_eq!(said(&merged), expected);
}

#[test]
fn new_rows_are_added_and_need_what_any_row_needs() {
    let merged = merge(&morning(), "id,duration,x,y,Assigned to\nT9,20,5,5,Ben Ott");
    assert_eq!(said(&merged), ["T9 is added to the tasks"]);
    assert_eq!(merged.data.tasks[3].pinned_to, Some(TechId::new(1)));
    assert_eq!(merge(&morning(), "id,shift,x,y\nK3,9-15,0,0").plan.routes.len(), 3);
    let errors = try_merge::<Routes>(&morning(), "id,priority\nT1,x y\nT9,2").err().unwrap();
    assert_says(&errors, &["row 2, column \"priority\": found \"x y\"", "row 3, column \"duration\": is empty"]);
    let errors = try_merge::<Routes>(&morning(), "id,duration,latitude,longitude\nT9,20,52.1,4.3").err().unwrap();
    assert_says(&errors, &["expected x and y"]);
    assert_says(&try_merge::<Routes>(&morning(), "duration,x,y\n20,5,5").err().unwrap(), &["no column is id"]);
}

#[test]
fn closed_rows_leave_the_plan_and_missing_ones_only_when_asked() {
    let merged = merge(&morning(), "id,status\nT1,Cancelled\nT2,On hold");
    assert_eq!(said(&merged), ["T1: status is set to cancelled", "T2 is removed from the tasks: marked \"on hold\""]);
    assert_eq!(merged.plan, testing::plan(&[&[], &[1]]));
    let only_t3 = sources(&[("tasks.csv", "id,duration\nT3,30")]);
    let merged = merge_sources::<Routes>(&morning(), only_t3, Missing::Remove).unwrap();
    assert_eq!((merged.data.tasks.len(), merged.data.technicians.len(), merged.missing), (1, 2, 2));
    assert_eq!(merged.plan, testing::plan(&[&[], &[0]]));
}

#[test]
fn a_task_that_moves_to_another_date_leaves_the_day() {
    let mut open = morning();
    open.0.settings.date = Some(jiff::civil::date(2027, 3, 1));
    assert_eq!(said(&merge(&open, "id,date\nT2,2027-03-02")), ["T2 is removed from the tasks: on other dates"]);
}

#[test]
fn pins_stay() {
    let mut open = morning();
    open.0.tasks[0].pinned_to = Some(TechId::new(0));
    open.0.tasks[1].pinned_to = Some(TechId::new(0));
    let merged = merge(&open, "id,pinned_to\nT1,\nT2,K2\nT3,K2");
    assert_eq!(said(&merged), ["T3: pinned_to is set to K2"]);
    assert_says(&merged.warnings, &["pinned_to stays as it is, since it is pinned otherwise: 1 row (T2)"]);
}

#[test]
fn what_has_happened_stays() {
    let open = at_ten();
    let merged =
        merge(&open, "id,duration,status,Phone\nT1,200,done,555 99\nT2,45,open,555 02\nT3,30,cancelled,555 03");
    let expected =
        ["T1: status is set to done", "T1: Phone goes from 555 01 to 555 99", "T2: duration goes from 60 to 45"];
    assert_eq!((said(&merged), &merged.plan), (expected.map(String::from).into(), &open.1));
    assert_eq!(merged.data.tasks[0].started, open.0.tasks[0].started);
    assert_says(&merged.warnings, &["duration stays as it is, since the task has begun", "status stays", "(T3)"]);
    let stale = merge(&(merged.data, merged.plan), "id,status\nT1,open");
    assert_eq!(stale.data.tasks[0].status, Status::Done);
}

#[test]
fn someone_who_is_away_leaves_or_is_off_from_now() {
    let merged = merge(&morning(), "id,available\nK1,no");
    assert_eq!((merged.data.technicians.len(), merged.plan.routes), (1, vec![vec![TaskId::new(2)]]));
    assert_eq!(said(&merge(&at_ten(), "id,available\nK1,no")), ["K1: off_from is set to 10:00"]);
}

#[test]
fn a_place_that_was_found_goes_with_its_address() {
    let crew = "id,shift,latitude,longitude\nK1,8-17,52,4";
    let mut day =
        read(&[("technicians.csv", crew), ("tasks.csv", "id,duration,address\nT1,30,Elm Row 1\nT2,30,Elm Row 2")])
            .unwrap()
            .0;
    for task in &mut day.tasks {
        (task.place.position, task.place.located) =
            (Some(Position::Globe { latitude: 52.1, longitude: 4.1 }), Some(Located::ByHand));
    }
    let open = (day.clone(), Routes::blank_plan(&day));
    let merged = merge(&open, "id,address,latitude,longitude\nT1,Elm Row 1,,\nT2,Oak Lane 7,,");
    assert_eq!((&merged.data.tasks[0], merged.data.tasks[1].place.position), (&open.0.tasks[0], None));
}

#[test]
fn an_own_column_under_a_rules_heading_stays_the_users() {
    let mut open = morning();
    open.0.tasks[0].extra.push(("value".into(), "10".into()));
    let merged = merge(&open, "id,value\nT1,20");
    assert!(merged.data.tasks[0].quantities.is_empty() && merged.data.tasks[0].extra[1].1 == "20");
}

#[test]
fn the_other_boards_merge_alike() {
    let open = example::<Teams>();
    let [first, second] = [0, 1].map(|at| &open.0.jobs[at].id);
    let merged = try_merge::<Teams>(&open, &format!("id,weight,status\n{first},77,\n{second},1,cancelled")).unwrap();
    assert_eq!((merged.data.jobs[0].weight.to_string(), merged.plan.teams.len()), ("77".into(), open.0.jobs.len() - 1));
    let open = example::<Duties>();
    let merged = try_merge::<Duties>(&open, &format!("id,vehicle\n{},Bus 99", open.0.trips[3].id)).unwrap();
    assert_eq!((&*merged.data.trips[3].vehicle, merged.differences.len()), ("Bus 99", 1));
}
