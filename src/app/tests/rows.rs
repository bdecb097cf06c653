//! Choosing the board's rows.

use super::Window;
use crate::routes::{Technician, testing::*};

fn window() -> Window {
    let person =
        |name, zone: &str, skills| Technician { skills, extra: vec![("Zone".into(), zone.into())], ..worker(name) };
    let people = [
        person("Cy", "Zone 10", vec![skill("gas", 1)]),
        person("Bo", "Zone 2", vec![]),
        person("Ana", "Zone 10", vec![skill("Gas", 2)]),
    ];
    Window::with(day(people, [job("T1", 60)]), plan(&[&[0], &[], &[]]))
}

fn choose(window: &mut Window, path: &[&str]) {
    ["Rows and bars"].iter().chain(path).for_each(|label| window.click(label));
}

#[test]
fn rows_are_sorted_and_grouped_and_a_drop_goes_to_the_row_on_screen() {
    let mut window = window();
    choose(&mut window, &["Sort by", "Name"]);
    choose(&mut window, &["Group by", "Zone"]);
    assert!(["Zone 2 (1)", "Bo", "Zone 10 (2)", "Ana", "Cy"].map(|name| window.row(name).top()).is_sorted());
    window.move_bar("T1, Cy", "Bo");
    assert_eq!(window.routes(), [vec![], vec![0], vec![]]);
}

#[test]
fn a_filter_hides_rows_until_the_view_is_reset() {
    let mut window = window();
    let has_row = |window: &Window, name: &str| window.texts().iter().any(|text| text == name);
    choose(&mut window, &["Show only", "Skill", "gas"]);
    assert_eq!(["Ana", "Bo", "Cy"].map(|name| has_row(&window, name)), [true, false, true]);
    choose(&mut window, &["Reset the view"]);
    assert!(has_row(&window, "Bo") && !window.workspace().is_dirty());
}
