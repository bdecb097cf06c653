use egui::{Event, Key, Modifiers};

use super::{
    sample::{Sample, on_every_board},
    small_window,
};

on_every_board!(one_dialog_shows_at_a_time_and_owns_the_keyboard);

fn one_dialog_shows_at_a_time_and_owns_the_keyboard<V: Sample>() {
    let mut window = V::window();
    window.workspace_mut().set_saved(false);
    window.click("Scenario");
    window.click("Rename");
    window.type_in("Scenario name", "Wet");
    window.press_with(Modifiers::COMMAND, Key::F);
    window.press(Key::F10);
    window.event(Event::Text(" day".into()));
    window.step();
    assert!(window.refuses_to_close() && window.shows("Save your changes?") && !window.shows("Rename scenario"));
    window.press(Key::Escape);
    window.run_steps(3);
    assert!(!window.shows("Save your changes?") && window.shows("Rename scenario"));
    window.press(Key::Enter);
    assert_eq!(window.workspace().snapshot().scenario().name, "Wet day");

    window.click("Advanced");
    window.type_in("Seed", "7");
    window.press(Key::Escape);
    assert!(window.shows("Methods and limits"), "Esc undoes the typing, and no more");
    window.fill("Seed", "many");
    assert!(window.shows("Methods and limits") && window.shows("Expected"));
    window.fill("Seed", "9");
    assert!(!window.shows("Methods and limits"));
    assert_eq!(window.workspace().options.budget.seed, 9);
}

#[test]
fn esc_asks_before_it_gives_up_the_matching_of_columns() {
    let mut window = small_window();
    window.paste("id\tZzz\tx\ty\nT9\t30\t1\t1\n");
    for label in ["Columns…", "Column Zzz", "Duration"] {
        window.click(label);
        window.settle();
    }
    window.press(Key::Escape);
    assert!(window.shows("Give up this import?") && !window.shows("Import tables"));
    window.press(Key::Enter);
    window.settle();
    window.click("Merge");
    assert_eq!(window.column("duration")[3], "30");
}
