use egui::{Event, Key, Modifiers, OutputCommand};

use crate::{
    app::{
        routes::RoutesView,
        testing::Window,
        tests::sample::{Sample, on_every_board},
        view::TableKind,
        workspace::Edit,
    },
    files::rows::{CellEdit, ColumnKey},
    routes::{Plan, generate::Recipe},
};

on_every_board!(
    cells_are_typed_filled_and_pasted,
    a_bad_cell_keeps_its_text_and_says_why,
    rows_are_added_and_deleted_and_the_selection_is_the_boards
);

fn table<V: Sample>() -> Window<V> {
    let mut window = V::window();
    window.click(V::TABLE);
    window
}

impl<V: Sample> Window<V> {
    fn click_cell(&mut self, column: &str, id: &str) {
        self.click(&format!("{column} of {id}"));
        // Two clicks in a row would be a double click.
        self.run_steps(7);
    }

    /// Types as fast as a barcode reader does, all in one frame. A line end is Enter, and a tab is Tab.
    fn type_keys(&mut self, text: &str) {
        let key =
            |key, pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers: Modifiers::NONE };
        self.input_mut().events.extend(text.chars().flat_map(|letter| match letter {
            '\n' => vec![key(Key::Enter, true), key(Key::Enter, false)],
            '\t' => vec![key(Key::Tab, true), key(Key::Tab, false)],
            _ => {
                let pressed = Key::from_name(&letter.to_string()).map(|it| key(it, true));
                pressed.into_iter().chain([Event::Text(letter.into())]).collect()
            }
        }));
        self.run_steps(text.matches(['\n', '\t']).count() * 2 + 3);
    }

    fn copied(&mut self) -> String {
        self.event(Event::Copy);
        self.step();
        let text = |command: &OutputCommand| {
            if let OutputCommand::CopyText(text) = command { Some(text.clone()) } else { None }
        };
        self.output().platform_output.commands.iter().find_map(text).unwrap()
    }

    /// The ids in sight, from the top.
    fn ids_shown(&self) -> Vec<String> {
        let mut ids: Vec<_> = self
            .texts()
            .iter()
            .filter_map(|text| Some(text.strip_prefix("Id of ")?.split(':').next()?.to_owned()))
            .collect();
        ids.sort_by_cached_key(|id| self.rect(&format!("Id of {id}")).top() as i32);
        ids
    }
}

fn cells_are_typed_filled_and_pasted<V: Sample>() {
    let (mut window, (column, _)) = (table::<V>(), V::TEXT);
    let plan = window.state().plan;
    window.click_cell(column, V::IDS[0]);
    window.type_keys("pump\nnine\n=1+1\n");
    assert_eq!(window.texts_of_rows(), ["pump", "nine", "=1+1"], "no letter is a command to the board");
    window.press_with(Modifiers::SHIFT | Modifiers::COMMAND, Key::ArrowUp);
    assert_eq!(window.copied(), "pump\nnine\n'=1+1");
    window.press_with(Modifiers::COMMAND, Key::D);
    assert_eq!(window.texts_of_rows(), ["pump"; 3]);
    window.type_keys("all\n");
    assert_eq!(window.texts_of_rows(), ["all"; 3]);
    window.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.texts_of_rows(), ["pump"; 3]);
    window.press(Key::Delete);
    assert!(window.texts_of_rows() == [""; 3] && window.state().plan == plan);

    window.click_cell(column, V::IDS[1]);
    window.paste("b\r\n\r\nd\r\n");
    assert_eq!(window.texts_of_rows(), ["", "b", "", "d"]);
    window.paste(V::NEW_ROW);
    assert!(window.shows("Merge into"), "rows under headings go by their ids");
    window.check_accessibility();
}

fn a_bad_cell_keeps_its_text_and_says_why<V: Sample>() {
    let mut window = table::<V>();
    let (start, cell) = (window.state().data, format!("{} of {}: soon", V::STRICT, V::IDS[0]));
    window.click_cell(V::STRICT, V::IDS[0]);
    window.type_keys("soon\n");
    assert!(window.shows(&cell) && window.state().data == start);
    window.click_cell(V::TEXT.0, V::IDS[1]);
    window.type_keys("other");
    window.click("1 cell not taken");
    assert!(
        window.shows(&cell) && window.shows("expected") && window.texts_of_rows()[1] == "other",
        "{:?}",
        window.texts()
    );
    window.press(Key::Escape);
    assert!(!window.shows("soon") && !window.shows("not taken"));

    window.click_cell("Id", V::IDS[0]);
    window.type_keys(&format!("{}\t", V::IDS[1]));
    assert!(window.shows("1 cell not taken") && window.column("id") == V::IDS);
}

fn rows_are_added_and_deleted_and_the_selection_is_the_boards<V: Sample>() {
    let mut window = V::window();
    window.click(V::BARS[1]);
    window.click(V::TABLE);
    assert_eq!(window.copied(), V::IDS[1]);
    window.press_with(Modifiers::SHIFT, Key::ArrowDown);
    assert_eq!(window.view().selected(TableKind::Work), [2, 1]);
    window.click("Selected");
    window.click("Delete 2 rows");
    window.click("Add a row");
    window.type_keys("Fresh\n");
    assert_eq!(window.column("id"), [V::IDS[0], "Fresh"]);
    assert_eq!(window.view().selected(TableKind::Work), [1]);
    window.click("Timeline");
    assert!(window.shows(V::BARS[0]) && !window.shows(V::BARS[1]));
}

#[test]
fn rows_are_sorted_and_filtered_and_only_those_in_view_are_changed() {
    let mut window = table::<RoutesView>();
    window.click_cell("Duration", "T1");
    window.type_keys("100\n9\n1h\n");
    for order in [["T2", "T3", "T1"], ["T1", "T3", "T2"]] {
        window.click("Sort by Duration");
        assert_eq!(window.ids_shown(), order);
    }
    window.click_cell("Duration", "T1");
    window.type_keys("5\n");
    assert_eq!(window.ids_shown(), ["T1", "T3", "T2"], "a row stays under the keyboard");

    window.press_with(Modifiers::COMMAND, Key::A);
    window.fill("Filter the rows", "GAS");
    assert!(window.ids_shown() == ["T2"] && window.shows("1 of 3 rows"));
    window.click("Selected");
    window.click("Delete 1 row");
    window.fill("Filter the rows", "");
    window.right_click("Duration of T3");
    window.click("Show only rows with this duration");
    assert_eq!(window.ids_shown(), ["T3"]);
    window.click("Lift the filter");
    assert_eq!(window.ids_shown(), ["T3", "T1"]);
}

#[test]
fn a_cell_opens_by_a_double_click_and_a_column_of_the_selected_rows_by_its_menu() {
    let mut window = table::<RoutesView>();
    window.run_steps(12);
    window.find("Duration of T2").click();
    window.click("Duration of T2");
    window.type_keys("0\n");
    assert_eq!(window.column("duration"), ["60", "600", "60"]);
    window.click("Select all rows");
    window.right_click("Sort by Priority");
    window.click("Set priority in 3 rows");
    window.type_keys("4\n");
    assert_eq!(window.column("priority"), ["4"; 3]);
}

#[test]
fn typing_in_a_cell_is_committed_by_closing_and_dropped_by_esc() {
    let mut window = table::<RoutesView>();
    window.click_cell("Name", "T1");
    window.type_keys("no");
    window.press(Key::Escape);
    window.type_keys("yes");
    assert!(window.refuses_to_close());
    assert_eq!(window.texts_of_rows()[0], "yes");
}

#[test]
fn a_long_table_draws_only_the_rows_in_sight_and_reaches_its_last() {
    let day = Recipe::new(400, 2, 1).day();
    let (last, plan) = (day.tasks[399].id.clone(), Plan::blank(&day));
    let mut window = Window::<RoutesView>::with(day, plan);
    window.click("Tasks");
    window.press(Key::ArrowDown);
    window.press_with(Modifiers::COMMAND, Key::ArrowDown);
    let shown = window.ids_shown();
    assert!(shown.len() < 25 && shown.last() == Some(&last), "{shown:?}");
}

#[test]
fn a_crew_is_one_row_and_a_cell_that_the_whole_day_refuses_is_marked() {
    let mut window = table::<RoutesView>();
    let set = |window: &mut Window<RoutesView>, row, field, text: &str| {
        let cell = CellEdit { row, column: ColumnKey::Field(field), text: text.into() };
        window
            .workspace_mut()
            .apply(Edit::new("Set", |day, plan| _ = RoutesView::work().set_cells(day, plan, &[cell])));
        window.run_steps(2);
    };
    set(&mut window, 1, "after", "T3");
    set(&mut window, 0, "crew", "2");
    assert_eq!((window.ids_shown(), window.state().data.tasks.len()), (["T1", "T2", "T3"].map(String::from).into(), 4));
    window.click_cell("Id", "T2");
    let is_after = |window: &mut Window<RoutesView>| {
        window.press(Key::ArrowRight);
        window.copied() == "T3"
    };
    assert!((0..20).any(|_| is_after(&mut window)));
    window.type_keys("\n\nT2\n");
    assert!(window.shows("After of T3: T2") && window.shows("1 cell not taken"), "{:?}", window.texts());
}
