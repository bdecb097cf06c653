//! A timetable's settings, by name.

use super::drivers;
use crate::{
    duties::{Duties, Timetable, Weight},
    files::{Cell, Expected, Setting, Value},
    time::Seconds,
};

/// The value, or nothing for a word by which a typed setting clears the one in a file.
fn unless_none<'a, T>(cell: Cell<'a>, parse: fn(Cell<'a>) -> Result<T, Expected>) -> Result<Option<T>, Expected> {
    let is_none = ["", "none", "any", "free", "off"].iter().any(|word| cell.text.eq_ignore_ascii_case(word));
    if is_none { Ok(None) } else { parse(cell).map(Some) }
}

/// A setting that is a length of time. One marked `or off` is left out while it is zero.
macro_rules! length {
    ($name:literal, $field:ident) => {
        Setting {
            name: $name,
            get: |timetable| timetable.settings.$field.into(),
            set: |timetable, cell| cell.duration().map(|length| timetable.settings.$field = length),
        }
    };
    ($name:literal, $field:ident or off) => {
        Setting {
            name: $name,
            get: |timetable| Some(timetable.settings.$field).filter(|&length| length > Seconds::ZERO).into(),
            set: |timetable, cell| {
                unless_none(cell, Cell::duration).map(|length| timetable.settings.$field = length.unwrap_or_default())
            },
        }
    };
}

fn weight(cell: Cell<'_>) -> Result<Weight, Expected> {
    let factor = cell.number_in(0.0..=Weight::MOST.factor())?;
    let weight = Weight::nearest(factor);
    if (weight.factor() - factor).abs() < 1e-9 { Ok(weight) } else { Err("a number with at most two decimals".into()) }
}

pub(super) const SETTINGS: &[Setting<Timetable>] = &[
    length!("normal_minutes", normal),
    length!("max_minutes", max_spread),
    length!("max_span_minutes", max_span or off),
    length!("sign_on_minutes", sign_on or off),
    length!("sign_off_minutes", sign_off or off),
    length!("max_continuous_driving_minutes", max_continuous_driving or off),
    length!("driving_break_minutes", driving_break),
    Setting {
        name: "crews",
        get: |timetable| timetable.settings.crews.into(),
        set: |timetable, cell| unless_none(cell, Cell::count).map(|crews| timetable.settings.crews = crews),
    },
    length!("break_minutes", break_total or off),
    length!("break_part_minutes", break_part or off),
    length!("break_after_minutes", break_after),
    length!("transfer_minutes", transfer or off),
    length!("vehicle_change_cost", vehicle_change_cost or off),
    length!("place_change_cost", place_change_cost or off),
    length!("line_change_cost", line_change_cost or off),
    length!("crew_cost", crew_cost or off),
    length!("split_duty_cost", split_duty_cost or off),
    Setting {
        name: "overtime_weight",
        get: |timetable| timetable.settings.overtime_weight.factor().into(),
        set: |timetable, cell| weight(cell).map(|weight| timetable.settings.overtime_weight = weight),
    },
    Setting {
        name: "idle_weight",
        get: |timetable| timetable.settings.idle_weight.factor().into(),
        set: |timetable, cell| weight(cell).map(|weight| timetable.settings.idle_weight = weight),
    },
    length!("split_gap_minutes", split_gap or off),
    Setting {
        name: "max_split_duties",
        get: |timetable| timetable.settings.max_split_duties.into(),
        set: |timetable, cell| unless_none(cell, Cell::count).map(|most| timetable.settings.max_split_duties = most),
    },
    Setting {
        name: "date",
        get: |timetable| timetable.settings.date.into(),
        set: |timetable, cell| unless_none(cell, Cell::date).map(|date| timetable.settings.date = date),
    },
    Setting {
        name: "last_date",
        get: |timetable| timetable.settings.last_date.into(),
        set: |timetable, cell| unless_none(cell, Cell::date).map(|date| timetable.settings.last_date = date),
    },
    // They are written as a table.
    Setting { name: "drivers", get: |_| Value::Empty, set: drivers::set },
    length!("min_rest_minutes", min_rest),
    Setting {
        name: "min_days_off",
        get: |timetable| timetable.settings.min_days_off.into(),
        set: |timetable, cell| cell.count_in(0..=6).map(|days| timetable.settings.min_days_off = days),
    },
    Setting {
        name: "max_weekly_minutes",
        get: |timetable| timetable.settings.max_weekly.into(),
        set: |timetable, cell| Duties::weekly_limit(cell).map(|most| timetable.settings.max_weekly = most),
    },
    Setting {
        name: "piece_minutes",
        get: |timetable| timetable.settings.piece.into(),
        set: |timetable, cell| cell.duration().map(|length| timetable.settings.piece = Some(length)),
    },
    Setting {
        name: "relief_points",
        get: |timetable| Value::list(&timetable.settings.relief_points),
        set: |timetable, cell| {
            // Only semicolons divide them, since a stop's name may hold a comma.
            let names = cell.text.split(';').map(str::trim).filter(|name| !name.is_empty());
            timetable.settings.relief_points = names.map(str::to_owned).collect();
            Ok(())
        },
    },
];
