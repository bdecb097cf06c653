use egui::{Key, Modifiers};
use egui_kittest::kittest::NodeT;

use super::{Window, small_window};

impl Window {
    fn focused(&self) -> String {
        let node = self.root().children_recursive().find(egui_kittest::Node::is_focused);
        node.and_then(|node| node.accesskit_node().label()).unwrap_or_default()
    }
}

#[test]
fn the_menus_can_be_used_with_the_keyboard_alone() {
    let mut window = small_window();
    window.press(Key::F10);
    assert_eq!(window.focused(), "File");
    window.press(Key::Enter);
    assert_eq!(window.focused(), "New");
    window.press(Key::ArrowDown);
    window.press(Key::Enter);
    assert_eq!(window.focused(), "Tasks", "a dialog takes the keyboard");
    window.press(Key::Escape);
    assert!(!window.shows("Seed"));
}

#[test]
fn a_bar_can_be_reached_selected_and_asked_for_its_menu_with_the_keyboard_alone() {
    let mut window = small_window();
    window.press(Key::F6);
    window.press(Key::F6);
    assert_eq!(window.focused(), "Ana");
    window.press(Key::Tab);
    assert!(window.focused().starts_with("T1, Ana"));
    window.press(Key::ArrowRight);
    assert!(window.focused().starts_with("T2, Ana"));
    window.press(Key::Enter);
    let bar = window.find("T2, Ana").accesskit_node();
    assert!(bar.is_selected() == Some(true) || bar.toggled() == Some(egui::accesskit::Toggled::True));
    window.press_with(Modifiers::SHIFT, Key::F10);
    assert!(egui::Popup::is_any_open(&window.ctx));
    window.press(Key::Escape);
    assert!(window.focused().starts_with("T2, Ana"), "the menu gives the keyboard back");
}
