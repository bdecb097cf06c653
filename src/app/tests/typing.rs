use egui::{Event, Modifiers, PointerButton};

use super::{
    sample::{Sample, on_every_board},
    small_window,
};

on_every_board!(typing_is_committed_before_its_form_goes);

fn typing_is_committed_before_its_form_goes<V: Sample>() {
    let mut window = V::window();
    window.type_in_form("Closed on");
    assert!(window.refuses_to_close() && window.shows("Save your changes?"));
    assert_eq!(window.texts_of_rows()[0], "Closed on");
    window.click("Cancel");

    window.type_in(V::TEXT.0, "Left");
    window.find(if V::TITLE == "Teams" { "Duties" } else { "Teams" }).click_accesskit();
    window.run_steps(3);
    window.click(V::TITLE);
    assert_eq!(window.texts_of_rows()[0], "Left");
}

#[test]
fn typing_is_committed_by_a_click_a_tap_or_a_screen_reader_on_the_plan_tab() {
    let mut window = small_window();
    window.click("T1, Ana");
    for way in ["click", "tap", "screen reader"] {
        window.click("Details");
        window.type_in("Name", way);
        let pos = window.rect("Plan").center();
        let button =
            |pressed| Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE };
        match way {
            "click" => window.find("Plan").click(),
            "tap" => window.input_mut().events.extend([Event::PointerMoved(pos), button(true), button(false)]),
            _ => window.find("Plan").click_accesskit(),
        }
        window.run_steps(4);
        assert_eq!(window.texts_of_rows()[0], way);
        assert!(!window.shows("Duration"), "the {way} went to the other tab");
    }
}
