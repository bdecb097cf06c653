//! The fields of loads, time, limits, costs and traffic.

use egui::{Key, Modifiers};

use crate::{
    app::{routes::RoutesView, testing},
    routes::{Break, Day, Goal, Need, PriorityRule, Quantities, Quantity, TechId, Topic, Unit, rules, testing::*},
    time::Seconds,
    travel::TrafficHours,
};

type Window = testing::Window<RoutesView>;

fn plain_day() -> Day {
    day([worker("Ana"), worker("Bo")], [job("T1", 60), job("T2", 60)])
}

/// Tall enough for a form with every section open.
fn window_on(day: Day, row: Option<&str>) -> Window {
    let mut window = Window::with(day, plan(&[&[0, 1], &[]]));
    window.set_size(egui::vec2(1280.0, 1500.0));
    window.run_steps(3);
    if let Some(row) = row {
        window.click(row);
        window.click("Details");
    }
    window
}

#[test]
fn a_section_opens_by_itself_only_on_a_day_that_uses_it() {
    let mut window = window_on(plain_day(), Some("T1, Ana"));
    assert!(window.shows("Loads") && !window.shows("Delivery") && !window.shows(rules::SETUP.label));
    window.click("Loads");
    window.click("T2, Ana");
    assert!(!window.shows("Delivery"));
    window.click("Loads");
    window.fill("Delivery", "kg:80; boiler:1");
    assert_eq!(window.state().data.tasks[1].delivery, [("kg", 80.0), ("boiler", 1.0)].into_iter().collect());

    window.click("Bo");
    assert!(window.shows("Capacity") && !window.shows(rules::COST_FIXED.label));
    window.click("T2, Ana");
    window.fill("Delivery", "");
    assert!(window.state().data.tasks[1].delivery.is_empty() && window.shows("Pickup"));
    window.click("Bo");
    assert!(!window.shows("Capacity"));
}

#[test]
fn a_section_that_was_shut_stays_shut_for_the_next_row() {
    let mut day = plain_day();
    day.tasks[0].pickup.set("", 2.0);
    let mut window = window_on(day, Some("T1, Ana"));
    assert!(window.shows("Pickup"));
    window.click("Loads");
    window.click("T2, Ana");
    assert!(!window.shows("Pickup"));
}

#[test]
fn every_quantity_is_entered_in_each_form_that_has_it() {
    type Given = fn(&Day) -> &Quantities;
    let of_settings: Vec<_> = rules::of_settings().collect();
    let forms: [(_, &[&Quantity], Given); 3] = [
        (Some("Ana"), rules::OF_TECHNICIANS, |day| &day.technicians[0].quantities),
        (Some("T1, Ana"), rules::OF_TASKS, |day| &day.tasks[0].quantities),
        (None, &of_settings, |day| &day.settings.quantities),
    ];
    for (row, all, given) in forms {
        let mut window = window_on(plain_day(), row);
        for (topic, title) in [(Topic::Time, "Time"), (Topic::Limits, "Limits"), (Topic::Costs, "Costs")] {
            if all.iter().any(|quantity| quantity.topic == topic) {
                window.click(title);
            }
        }
        for quantity in all {
            window.fill(quantity.label, "2");
            let value = if quantity.unit == Unit::Seconds { 120.0 } else { 2.0 };
            assert_eq!(given(&window.state().data).get(quantity), Some(value), "{}", quantity.name);
        }
    }
}

#[test]
fn a_quantity_of_each_unit_refuses_a_negative_value_and_can_be_cleared() {
    let mut day = plain_day();
    let all = [&rules::OVERTIME, &rules::MAX_DISTANCE, &rules::PACE, &rules::COST_FIXED];
    for quantity in all {
        day.settings.quantities.set(quantity, Some(2.0));
    }
    let mut window = window_on(day, None);
    for quantity in all {
        window.fill(quantity.label, "-2");
        assert!(window.shows("Expected "), "{}", quantity.name);
        assert_eq!(window.state().data.settings.quantities.get(quantity), Some(2.0));
        window.fill(quantity.label, "");
    }
    assert_eq!(*window.state().data, plain_day());
}

#[test]
fn breaks_begin_in_the_middle_of_the_shift_and_stay_in_order() {
    let mut window = window_on(plain_day(), Some("Ana"));
    let breaks = |window: &Window| window.state().data.technicians[0].breaks.clone();
    let rest = |minutes, window| Break { length: Seconds::from_minutes(minutes), window: span(window) };
    window.fill("Break", "30");
    assert_eq!(breaks(&window), [rest(30, "10:15-14:45")]);
    window.fill("Taken within", "12:00-12:30");
    window.click("Time");
    assert!(!window.shows("Third break"));
    window.fill("Second break", "15");
    window.fill("Second within", "12:00-12:40");
    assert!(window.shows("Expected breaks that can be taken one after another"));
    window.fill("Second within", "9:00-10:00");
    window.fill("Third break", "10");
    assert_eq!(breaks(&window), [rest(15, "9:00-10:00"), rest(30, "12:00-12:30"), rest(10, "12:00-14:45")]);
    window.fill("Break", "");
    assert_eq!(breaks(&window), [rest(30, "12:00-12:30"), rest(10, "12:00-14:45")]);
}

#[test]
fn urgent_makes_a_task_required_until_it_is_a_number_again_or_is_unticked() {
    let mut window = window_on(plain_day(), Some("T1, Ana"));
    let need = |window: &Window| (window.state().data.tasks[0].need, window.state().data.tasks[0].priority);
    window.fill("Priority", "urgent");
    assert_eq!(need(&window), (Need::Urgent, 4));
    window.fill("Priority", "4");
    assert_eq!(need(&window), (Need::Optional, 4));
    window.fill("Priority", "emergency");
    window.click("Required");
    assert_eq!(need(&window), (Need::Optional, 4));
    window.click("Required");
    window.fill("Priority", "high");
    assert_eq!(need(&window), (Need::Required, 3));
}

#[test]
fn preferences_and_capacity_are_entered_and_bad_ones_are_explained() {
    let mut window = window_on(plain_day(), Some("T1, Ana"));
    window.fill("Preferred", "Cy");
    assert!(window.shows("Expected the ids or full names"));
    window.fill("Preferred", "Bo; Bo");
    assert_eq!(window.state().data.tasks[0].preferred, [TechId::new(1)]);
    window.click("Ana");
    window.click("Loads");
    window.fill("Capacity", "kg:-5");
    assert!(window.shows("Expected ") && window.state().data.technicians[0].capacity.is_empty());
    window.fill("Capacity", "kg:500");
    assert_eq!(window.state().data.technicians[0].capacity.to_string(), "kg:500");
}

#[test]
fn traffic_hours_are_added_changed_kept_apart_and_removed() {
    let mut window = window_on(plain_day(), None);
    assert!(!window.shows("Add hours"));
    window.click("Traffic");
    window.fill("Add hours", "7:30-9:00");
    window.fill("Times as long", "0");
    assert!(window.shows("Expected a factor"));
    window.fill("Times as long", "2");
    window.fill("Add hours", "8:00-10:00");
    assert!(window.shows("Expected hours that do not overlap 07:30–09:00"));
    window.fill("Days", "Mon-Fri");
    window.fill("Add hours", "8:30-10:00");
    let weekdays = TrafficHours { span: span("7:30-9:00"), factor: 2.0, days: 0b001_1111 };
    let weekend = TrafficHours { span: span("8:30-10:00"), factor: 1.5, days: 0b110_0000 };
    assert_eq!(window.state().data.traffic, [weekdays, weekend]);
    window.press_with(Modifiers::COMMAND, Key::Z);
    window.fill("Hours", "");
    assert_eq!(window.state().data.traffic, []);
}

#[test]
fn the_goal_of_least_cost_asks_for_rates_and_priorities_can_be_strict() {
    let mut window = window_on(plain_day(), None);
    for label in ["Goal", "Least cost", "Priorities", "Higher always wins"] {
        window.click(label);
    }
    let settings = window.state().data.settings.clone();
    assert_eq!((settings.goal, settings.priority_rule), (Goal::Cost, PriorityRule::Strict));
    assert!(window.shows("Nothing costs anything yet"));
    window.fill(rules::COST_FIXED.label, "100");
    assert!(!window.shows("Nothing costs anything yet") && window.shows("Cost 100"));
}
