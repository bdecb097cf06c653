//! A day's settings, by name.

use crate::{
    files::{Setting, Value},
    routes::{Day, Goal, PriorityOrder, WindowRule},
};

const WINDOW_RULES: [(WindowRule, &str); 2] = [(WindowRule::Finish, "finish, end"), (WindowRule::Start, "start")];
const GOALS: [(Goal, &str); 3] = [(Goal::FreeTime, "free-time"), (Goal::Travel, "travel"), (Goal::Balance, "balance")];
const ORDERS: [(PriorityOrder, &str); 2] =
    [(PriorityOrder::HighFirst, "high-first"), (PriorityOrder::LowFirst, "low-first")];

fn word_for<T: PartialEq>(value: &T, choices: &[(T, &str)]) -> Value {
    choices.iter().find(|(choice, _)| choice == value).and_then(|(_, words)| words.split(',').next()).into()
}

/// The text, or nothing for `none`, by which a typed setting clears the one in a file.
fn unless_none(text: &str) -> Option<String> {
    (!text.eq_ignore_ascii_case("none")).then(|| text.to_owned())
}

pub(super) const SETTINGS: &[Setting<Day>] = &[
    Setting {
        name: "speed_kmh",
        get: |day| day.settings.travel.speed_kmh.into(),
        set: |day, cell| cell.number_in(0.001..=1e6).map(|speed| day.settings.travel.speed_kmh = speed),
    },
    Setting {
        name: "detour",
        get: |day| day.settings.travel.detour.into(),
        set: |day, cell| cell.number_in(0.001..=1000.0).map(|detour| day.settings.travel.detour = detour),
    },
    Setting {
        name: "window_rule",
        get: |day| word_for(&day.settings.window_rule, &WINDOW_RULES),
        set: |day, cell| cell.one_of(&WINDOW_RULES).map(|rule| day.settings.window_rule = rule),
    },
    Setting {
        name: "goal",
        get: |day| word_for(&day.settings.goal, &GOALS),
        set: |day, cell| cell.one_of(&GOALS).map(|goal| day.settings.goal = goal),
    },
    Setting {
        name: "priority_order",
        get: |day| word_for(&day.settings.priority_order, &ORDERS),
        set: |day, cell| cell.one_of(&ORDERS).map(|order| day.settings.priority_order = order),
    },
    Setting {
        name: "date",
        get: |day| day.settings.date.into(),
        set: |day, cell| cell.date().map(|date| day.settings.date = Some(date)),
    },
    Setting {
        name: "now",
        get: |day| day.settings.now.into(),
        set: |day, cell| cell.clock().map(|now| day.settings.now = Some(now)),
    },
    Setting {
        name: "stability",
        get: |day| day.settings.stability.into(),
        set: |day, cell| cell.number_in(0.0..=1e6).map(|stability| day.settings.stability = stability),
    },
    Setting {
        name: "streets",
        get: |day| day.settings.travel.streets.as_ref().into(),
        set: |day, cell| {
            day.settings.travel.streets = unless_none(cell.text);
            Ok(())
        },
    },
    Setting {
        name: "traffic",
        get: |day| day.settings.travel.traffic.into(),
        set: |day, cell| cell.number_in(0.001..=1000.0).map(|traffic| day.settings.travel.traffic = traffic),
    },
    Setting {
        name: "osrm",
        get: |day| day.settings.travel.osrm.as_ref().into(),
        set: |day, cell| {
            let url = unless_none(cell.text);
            if url.as_ref().is_some_and(|url| !url.starts_with("http://") && !url.starts_with("https://")) {
                return Err("a URL that begins with http:// or https://".into());
            }
            day.settings.travel.osrm = url;
            Ok(())
        },
    },
];
