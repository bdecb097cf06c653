//! Cells that are typed into a table.

use super::{
    assert_says,
    merging::{at_ten, morning},
};
use crate::{
    duties::Duties,
    files::{
        BoardFiles,
        rows::{CellEdit, ColumnKey},
    },
    routes::{Day, Plan, Routes, testing},
    teams::Teams,
};

/// The reason for each edit that fails, by its position.
pub(super) fn typed<B: BoardFiles>(
    (data, plan): &mut (B::Data, B::Plan),
    table: usize,
    cells: &[(usize, &'static str, &str)],
) -> Vec<(usize, String)> {
    let edit =
        |&(row, field, text): &(_, _, &str)| CellEdit { row, column: ColumnKey::Field(field), text: text.into() };
    let errors = B::ROWS[table].set_cells(data, plan, &cells.iter().map(edit).collect::<Vec<_>>());
    errors.into_iter().map(|error| (error.edit, error.reason)).collect()
}

pub(super) fn text((day, _): &(Day, Plan), table: usize, row: usize, field: &'static str) -> String {
    Routes::ROWS[table].text(day, row, &ColumnKey::Field(field))
}

/// Gives each row the cells of the next, which shows that every column that is filled is also taken.
pub(super) fn assert_cells_move<B: BoardFiles>(data: &B::Data) {
    for table in B::ROWS {
        let (mut moved, mut plan, count) = (data.clone(), B::blank_plan(data), table.len(data));
        let columns: Vec<_> = table.columns(data).into_iter().skip(1).map(|column| column.key).collect();
        let edit = |row, column: &ColumnKey| CellEdit {
            row,
            column: column.clone(),
            text: table.text(data, (row + 1) % count, column),
        };
        let edits: Vec<_> = (0..count).flat_map(|row| columns.iter().map(move |column| edit(row, column))).collect();
        assert_eq!(table.set_cells(&mut moved, &mut plan, &edits), []);
        for CellEdit { row, column, text } in edits {
            assert_eq!(table.text(&moved, row, &column), text, "{column:?}");
        }
        B::validate(&moved, &plan).unwrap();
    }
}

#[test]
fn every_cell_can_be_copied_to_another_row() {
    assert_cells_move::<Routes>(&Routes::example().unwrap());
    assert_cells_move::<Teams>(&Teams::example().unwrap());
    assert_cells_move::<Duties>(&Duties::example().unwrap());
    let technicians = "id,shift,x,y,end_x,end_y,returns,break_minutes,break_start,break_end,break2,capacity,max_tasks,off_from,pace,max_km
A,8-17,0,0,1,2,,30,11:00,13:00,15:00-15:15,kg:50,4,16:00,1.5,80\nB,9-15,1,1,,,no,,,,,,,,,";
    let tasks = "id,duration,x,y,windows,required,allowed_technicians,preferred_technicians,pinned_to,pinned_start,overrun,delivery,pickup,value
T1,10,0,1,8-9;10-11,yes,A,B,A,08:10,5,kg:2,kg:3,40\nT2,20,2,2,,,,,,,,,,";
    assert_cells_move::<Routes>(&super::read(&[("technicians.csv", technicians), ("tasks.csv", tasks)]).unwrap().0);
}

#[test]
fn typing_is_as_tolerant_as_a_file_and_guesses_no_unit() {
    let mut open = morning();
    let cells =
        [(0, "duration", "1h30"), (1, "duration", "2"), (2, "window_start", "2 pm"), (2, "pinned_to", "ben ott")];
    assert_eq!(typed::<Routes>(&mut open, 1, &cells), []);
    assert_eq!(cells.map(|(row, field, _)| text(&open, 1, row, field)), ["90", "2", "14:00", "K2"]);
}

#[test]
fn a_bad_cell_gets_its_reason_and_its_neighbours_are_set() {
    let mut open = morning();
    let cells = [
        (0, "duration", "soon"),
        (0, "priority", "7"),
        (1, "allowed_technicians", "Zed"),
        (2, "allowed_technicians", "Zed"),
        (1, "status", "perhaps"),
        (2, "id", "T1"),
        (2, "x", ""),
        (9, "name", "gone"),
    ];
    let errors = typed::<Routes>(&mut open, 1, &cells);
    assert_eq!(errors.iter().map(|error| error.0).collect::<Vec<_>>(), [0, 2, 3, 4, 5, 6, 7]);
    assert_says(
        &format!("{errors:?}"),
        &["soon", "is not among the technicians", "open, done or cancelled", "its own id"],
    );
    let mut expected = morning();
    expected.0.tasks[0].priority = 7;
    assert_eq!(open, expected);
}

#[test]
fn clearing_a_breaks_length_removes_the_break() {
    let mut open = morning();
    assert_eq!(typed::<Routes>(&mut open, 0, &[(0, "break_minutes", "30")]), []);
    assert_eq!(text(&open, 0, 0, "break_start"), "10:15");
    assert_eq!((typed::<Routes>(&mut open, 0, &[(0, "break_minutes", "")]), open), (vec![], morning()));
}

#[test]
fn the_record_is_neither_typed_over_nor_deleted() {
    let mut open = at_ten();
    assert_says(&typed::<Routes>(&mut open, 1, &[(0, "duration", "5")])[0].1, &["the task has begun"]);
    assert_says(&typed::<Routes>(&mut open, 0, &[(0, "shift_start", "09:00")])[0].1, &["has set out"]);
    let refusal = Routes::ROWS[1].delete_rows(&mut open.0, &mut open.1, &[0, 1].into());
    assert_eq!((refusal.unwrap_err().as_str(), open), ("T1 cannot be deleted, since the task has begun", at_ten()));
}

#[test]
fn rows_come_and_go_with_the_plan_in_step() {
    fn check<B: BoardFiles>() {
        for mut data in [B::Data::default(), B::example().unwrap()] {
            let mut plan = B::blank_plan(&data);
            for table in B::ROWS {
                let last = table.add_row(&mut data, &mut plan);
                B::validate(&data, &plan).unwrap();
                table.delete_rows(&mut data, &mut plan, &[0].into()).unwrap();
                assert_eq!((table.len(&data), B::validate(&data, &plan)), (last, Ok(())));
            }
        }
    }
    check::<Routes>();
    check::<Teams>();
    check::<Duties>();
    let (mut day, mut plan) = morning();
    Routes::ROWS[1].delete_rows(&mut day, &mut plan, &[0].into()).unwrap();
    assert_eq!(plan, testing::plan(&[&[0], &[1]]));
}

#[test]
fn cells_sort_as_people_count() {
    let mut open = morning();
    typed::<Routes>(&mut open, 1, &[(0, "id", "t10"), (1, "duration", "100")]);
    let order = |field| {
        let mut rows = [0, 1, 2];
        rows.sort_by_key(|&row| Routes::ROWS[1].sort_key(&open.0, row, &ColumnKey::Field(field)));
        rows
    };
    assert_eq!(["id", "duration", "window_start"].map(order), [[1, 2, 0], [2, 0, 1], [0, 1, 2]]);
}

#[test]
fn only_the_sheet_of_a_route_that_changed_has_another_fingerprint() {
    let (day, plan) = morning();
    let problem = testing::problem(day);
    let [before, after] = [plan, testing::plan(&[&[0, 1], &[]])].map(|plan| Routes::run_sheets(&problem, &plan));
    assert!(before[0] == after[0] && before[1].key == after[1].key && after[1].is_empty);
    assert_ne!(before[1].fingerprint, after[1].fingerprint);
    let html = String::from_utf8(crate::files::RunSheet::html(&before[1..])).unwrap();
    assert!(html.contains("Ben Ott") && !html.contains("Ada Lind"));
}
