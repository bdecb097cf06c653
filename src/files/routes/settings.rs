//! A day's settings, by name.

use super::{days::looks_beyond_one_day, quantities};
use crate::{
    files::{Expected, Setting, Value},
    routes::{Day, Goal, PriorityOrder, PriorityRule, WindowRule, rules},
};

const WINDOW_RULES: [(WindowRule, &str); 2] = [(WindowRule::Finish, "finish, end"), (WindowRule::Start, "start")];
const GOALS: [(Goal, &str); 5] = [
    (Goal::FreeTime, "free-time"),
    (Goal::Travel, "travel"),
    (Goal::Balance, "balance"),
    (Goal::Cost, "cost"),
    (Goal::Practical, "practical"),
];
const PRIORITY_RULES: [(PriorityRule, &str); 2] = [(PriorityRule::Sum, "sum"), (PriorityRule::Strict, "strict")];
const ORDERS: [(PriorityOrder, &str); 2] =
    [(PriorityOrder::HighFirst, "high-first"), (PriorityOrder::LowFirst, "low-first")];

fn word_for<T: PartialEq>(value: &T, choices: &[(T, &str)]) -> Value {
    choices.iter().find(|(choice, _)| choice == value).and_then(|(_, words)| words.split(',').next()).into()
}

/// The text, or nothing for `none`, by which a typed setting clears the one in a file.
fn unless_none(text: &str) -> Option<String> {
    (!text.eq_ignore_ascii_case("none")).then(|| text.to_owned())
}

/// The setting that holds for the rows which give no such quantity of their own.
macro_rules! for_every_row {
    ($quantity:expr) => {
        Setting {
            name: $quantity.name,
            get: |day| quantities::value(&$quantity, &day.settings.quantities),
            set: |day, cell| {
                let value = unless_none(cell.text).map(|_| quantities::parse(&$quantity, cell)).transpose();
                value.map(|value| day.settings.quantities.set(&$quantity, value))
            },
        }
    };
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
        name: "priority_rule",
        get: |day| word_for(&day.settings.priority_rule, &PRIORITY_RULES),
        set: |day, cell| cell.one_of(&PRIORITY_RULES).map(|rule| day.settings.priority_rule = rule),
    },
    Setting {
        name: "date",
        get: |day| day.settings.date.into(),
        set: |day, cell| cell.date().map(|date| day.settings.date = Some(date)),
    },
    Setting {
        name: "last_date",
        // With `date` alone, reading the tables back would leave out the rows of other dates.
        get: |day| day.settings.last_date.or(day.settings.date.filter(|_| looks_beyond_one_day(day))).into(),
        set: |day, cell| {
            unless_none(cell.text).map(|_| cell.date()).transpose().map(|last| day.settings.last_date = last)
        },
    },
    Setting {
        name: "require_due",
        get: |day| day.settings.require_due.then_some("yes").into(),
        set: |day, cell| cell.yes_or_no().map(|is_required| day.settings.require_due = is_required),
    },
    Setting {
        name: "now",
        get: |day| match day.settings.now_date.zip(day.settings.now) {
            Some((date, now)) => format!("{date} {now}").into(),
            None => day.settings.now.into(),
        },
        set: |day, cell| {
            let now = cell.moment()?;
            (day.settings.now, day.settings.now_date) =
                (Some(now.clock.unwrap_or_default()), now.date.or(day.settings.now_date));
            Ok(())
        },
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
        set: |day, cell| server(cell.text).map(|url| day.settings.travel.osrm = url),
    },
    Setting {
        name: "nominatim",
        get: |day| day.settings.travel.nominatim.as_ref().into(),
        set: |day, cell| server(cell.text).map(|url| day.settings.travel.nominatim = url),
    },
    for_every_row!(rules::OVERTIME),
    for_every_row!(rules::MAX_DURATION),
    for_every_row!(rules::MAX_TRAVEL),
    for_every_row!(rules::MAX_DISTANCE),
    for_every_row!(rules::PACE),
    for_every_row!(rules::SPEED),
    for_every_row!(rules::LATE),
    for_every_row!(rules::SETUP),
    for_every_row!(rules::COST_FIXED),
    for_every_row!(rules::COST_PER_HOUR),
    for_every_row!(rules::COST_PER_TRAVEL_HOUR),
    for_every_row!(rules::COST_PER_KM),
    for_every_row!(rules::COST_PER_OVERTIME_HOUR),
    for_every_row!(rules::COST_PER_LATE_HOUR),
    for_every_row!(rules::COST_PER_WORST_LATE_HOUR),
    for_every_row!(rules::COST_NOT_PREFERRED),
    for_every_row!(rules::COST_PER_DAY_WAITED),
];

fn server(text: &str) -> Result<Option<String>, Expected> {
    let url = unless_none(text);
    if url.as_ref().is_some_and(|url| !url.starts_with("http://") && !url.starts_with("https://")) {
        return Err("a URL that begins with http:// or https://".into());
    }
    Ok(url)
}

/// Before version 2, times on a street map were too short, and `traffic` was the way to make up for that.
pub(super) fn news_since(version: u32, day: &Day) -> Option<String> {
    let travel = &day.settings.travel;
    let is_by_map = travel.street_file().is_some() && travel.osrm.is_none() && day.matrix.is_none();
    (version < 2 && is_by_map && travel.traffic > 1.0).then(|| {
        format!(
            "drive times now allow for signals, turns and driving below the limit, which makes them longer; \
             if traffic was raised to {} to make up for that, lower it",
            travel.traffic
        )
    })
}
