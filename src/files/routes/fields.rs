//! The tables of a day.

use crate::{
    files::{
        Field, TableSpec,
        columns::Content::{
            Absence, Amounts, Count, Date, DaysOfWeek, Distance, Duration, Factor, Latitude, Length, Longitude, Money,
            Need, Number, People, Position, Priority, Skills, Spacing, Span, StartOrEnd, Tag, Text, Time, Words,
            YesOrNo,
        },
    },
    routes::{Break, Day},
};

const X: Field = Field::rare("x").of(Number).until("y").like("0");
const Y: Field = Field::rare("y").of(Number).like("0");
const PLACE: Field = Field::rare("place");
const SKILLS: Field = Field::optional("skills").of(Skills);
const HOUSE_NUMBER: Field = Field::consulted("house_number", Text);
const POSTCODE: Field = Field::consulted("postcode", Text);
const LOCATED: Field = Field::consulted("located", Text);
const DAYS: Field = Field::rule("days", DaysOfWeek).like("Mon-Fri");
const TOWN: Field = Field::consulted("town", Words);

pub(super) const TECHNICIANS: TableSpec = TableSpec::new(
    "technicians",
    Day::MOST_TECHNICIANS,
    &[
        Field::PERSON_ID,
        Field::NAME,
        Field::required("shift_start").of(Time).until("shift_end").unless("shift").like("08:00"),
        Field::required("shift_end").of(Time).unless("shift").like("17:00"),
        Field::rare("shift").of(Span).like("08:00-17:00").offering(&["08:00-17:00", "08:00-16:00", "09:00-17:00"]),
        Field::LATITUDE,
        Field::LONGITUDE,
        Field::COORDINATES,
        X,
        Y,
        PLACE,
        SKILLS,
        Field::optional("break_minutes").of(Duration).like("30"),
        Field::optional("break_start").of(Time).until("break_end").like("12:00"),
        Field::optional("break_end").of(Time).like("14:00"),
        Field::rare("break"),
        Field::optional("max_tasks").of(Number),
        Field::rare("end_latitude").of(Latitude).until("end_longitude"),
        Field::rare("end_longitude").of(Longitude),
        Field::rare("end_coordinates").of(Position),
        Field::rare("end_x").of(Number),
        Field::rare("end_y").of(Number),
        Field::rare("end_place"),
        Field::optional("returns").of(YesOrNo).like("yes"),
        Field::rare("off_from").of(Time),
        Field::rule("break2_minutes", Duration).like("15"),
        Field::rule("break2_start", Time).until("break2_end"),
        Field::rule("break2_end", Time),
        Field { is_usual: false, ..Field::rule("break2", Span) },
        Field::rule("break3_minutes", Duration).like("15"),
        Field::rule("break3_start", Time).until("break3_end"),
        Field::rule("break3_end", Time),
        Field { is_usual: false, ..Field::rule("break3", Span) },
        Field::rule("capacity", Amounts).like("kg:500"),
        Field::rule("overtime_minutes", Length).like("30"),
        Field::rule("max_minutes", Length).like("8 h"),
        Field::rule("max_travel_minutes", Length).like("3 h"),
        Field::rule("max_km", Distance).like("200"),
        Field::rule("pace", Factor).like("1.2"),
        Field::rule("speed_factor", Factor).like("0.9"),
        Field::rule("cost_fixed", Money),
        Field::rule("cost_per_hour", Money),
        Field::rule("cost_per_travel_hour", Money),
        Field::rule("cost_per_km", Money),
        Field::rule("cost_per_overtime_hour", Money),
        Field { is_usual: true, ..Field::DATE },
        DAYS,
        Field::FIRST_NAME,
        Field::LAST_NAME,
        Field::consulted("address", Text),
        HOUSE_NUMBER,
        POSTCODE,
        TOWN,
        LOCATED,
        Field::AVAILABLE,
        Field { is_usual: true, ..Field::consulted("unavailable", Absence) },
        Field::UNAVAILABLE_FROM,
        Field::UNAVAILABLE_TO,
    ],
)
.repeating_up_to(Day::MOST_TECHNICIANS + Day::MOST_SHIFTS);

/// The fields of each break: its length, the ends of its window, and either of those in one cell.
pub(super) const BREAKS: [[&str; 4]; Break::MOST] = [
    ["break_minutes", "break_start", "break_end", "break"],
    ["break2_minutes", "break2_start", "break2_end", "break2"],
    ["break3_minutes", "break3_start", "break3_end", "break3"],
];

/// The start and end fields of each window after the first.
pub(super) const LATER_WINDOWS: [[&str; 2]; 4] = [
    ["window2_start", "window2_end"],
    ["window3_start", "window3_end"],
    ["window4_start", "window4_end"],
    ["window5_start", "window5_end"],
];

pub(super) const TASKS: TableSpec = TableSpec::new(
    "tasks",
    Day::MOST_TASKS,
    &[
        Field::ID,
        Field::NAME,
        Field::optional("address"),
        Field::optional("priority").of(Priority).like("1"),
        Field::required("duration").of(Duration).like("45 min").offering(&["15 min", "30 min", "1 h"]),
        Field::optional("window_start").of(Time).until("window_end").like("08:00"),
        Field::optional("window_end").of(Time).like("12:00"),
        Field::rare("windows").of(Span).like("08:00-12:00"),
        Field::optional("window2_start").of(Time).until("window2_end"),
        Field::optional("window2_end").of(Time),
        Field::rare("window3_start").of(Time).until("window3_end"),
        Field::rare("window3_end").of(Time),
        Field::rare("window4_start").of(Time).until("window4_end"),
        Field::rare("window4_end").of(Time),
        Field::rare("window5_start").of(Time).until("window5_end"),
        Field::rare("window5_end").of(Time),
        Field::LATITUDE,
        Field::LONGITUDE,
        Field::COORDINATES,
        X,
        Y,
        PLACE,
        SKILLS,
        Field::optional("allowed_technicians").of(People),
        Field::optional("pinned_to").of(People),
        Field::optional("pinned_start").of(Time),
        Field { stays_own: false, ..Field::STATUS },
        Field::rare("overrun").of(Duration),
        Field::rule("required", Need).like("yes"),
        Field::rule("preferred_technicians", People),
        Field::rule("delivery", Amounts).like("kg:20"),
        Field::rule("pickup", Amounts).like("kg:20"),
        Field::rule("late_minutes", Length).like("15"),
        Field::rule("setup_minutes", Length).like("5"),
        Field::rule("cost_per_late_hour", Money),
        Field::rule("cost_not_preferred", Money),
        Field::rule("cost_per_day_waited", Money),
        Field::rule("value", Money),
        Field { is_usual: true, ..Field::DATE },
        Field::consulted("appointment", Time),
        Field::rule("earliest_date", Date).until("due_date").like("2027-03-01"),
        Field::rule("due_date", Date).like("2027-03-05"),
        DAYS,
        Field::rule("visits", Count).like("2"),
        Field::rule("days_between", Spacing).beside("visits").like("2..3"),
        Field::rule("crew", Count).like("2"),
        Field::rule("together", Tag),
        Field::rule("bundle", Tag),
        Field::rule("after", People),
        Field::rule("min_gap", Length).beside("after").like("2 h"),
        Field::rule("max_gap", Length).beside("after").like("4 h"),
        Field::rule("gap_from", StartOrEnd).beside("after").like("start"),
        Field::rule("same_technician", YesOrNo).beside("after").like("yes"),
        Field::rule("same_day", YesOrNo).beside("after").like("yes"),
        Field::rule("carries", Amounts).beside("after").like("kg:20"),
        Field::rare("pinned_date").of(Date),
        Field::rare("done_record").like("2027-03-01 09:00-10:00 K1"),
        Field::consulted("is_base", YesOrNo),
        Field::DURATION_UNIT,
        Field::CLOSED,
        Field::ACTIVE,
        HOUSE_NUMBER,
        POSTCODE,
        TOWN,
        LOCATED,
    ],
)
.repeating_up_to(2 * Day::MOST_TASKS);

/// No matrix with more places than this fits in the limit on a table's size.
pub(super) const MOST_PLACES: usize = 10_000;

pub(super) const TRAVEL: TableSpec = TableSpec::new("travel", MOST_PLACES, &[]).optional();

pub(super) const TRAFFIC: TableSpec = TableSpec::new(
    "traffic",
    Day::MOST_TRAFFIC_HOURS,
    &[
        Field::required("start").of(Time).until("end").unless("hours").like("07:30"),
        Field::required("end").of(Time).unless("hours").like("09:00"),
        Field::rare("hours").of(Span).like("07:30-09:00"),
        Field::required("factor").of(Factor).like("1.5"),
        Field::optional("days").like("Mon-Fri"),
    ],
)
.optional();
