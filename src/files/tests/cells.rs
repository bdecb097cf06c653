//! The spellings of single values.

use jiff::civil::date;

use crate::{
    files::{Cell, DateOrder, cells::Priority},
    routes::testing::{clock, span},
    time::Seconds,
    travel::Position,
};

#[test]
fn times_are_read_as_people_write_them() {
    let cases = [
        ("8:00", "8:00|08:00:00|8|8h|8h00|0800|800|8 AM|8:00 a.m.|8.00|08:00h|2027-03-01 08:00|2027-03-01T08:00:00"),
        ("8:30", "8h30|0830|8H30|8h30min|8.30 am|0.354166666666667|01/03/2027 8:30|3/1/2027 8:30:00 AM"),
        ("14:30", "2:30 PM|2:30pm|2:30\u{202F}p. m.|1430|14h30"),
        ("0:15", "12:15 AM|00:15"),
        ("12:00", "12 PM|noon|meio-dia"),
        ("26:00", "26:00|26h"),
    ];
    for (meant, spellings) in cases {
        for text in spellings.split('|') {
            assert_eq!(Cell::plain(text).clock(), Ok(clock(meant)), "{text}");
        }
    }
}

#[test]
fn what_is_not_surely_a_time_is_refused() {
    for text in ["8:60", "8.5", "8,30", "25:00 PM", "-1:00", "soon", "8:5", "337:00", "2027-03-01", "NaN", "1e3"] {
        assert!(Cell::plain(text).clock().is_err(), "{text}");
    }
}

#[test]
fn a_span_fits_in_one_cell() {
    for text in ["08:00-17:00", "8h às 17h", "08:00 – 17:00", "8 AM to 5 PM", "0800-1700", "8-17", "de 8:00 a 17:00"]
    {
        assert_eq!(Cell::plain(text).span(), Ok(span("8:00-17:00")), "{text}");
    }
    assert_eq!(Cell::plain("1 to 5 PM").span(), Ok(span("13:00-17:00")));
    assert_eq!(Cell::plain("19:00-07:00").span(), Ok(span("19:00-31:00")));
    assert_eq!(Cell::plain("9-5").span(), Ok(span("9:00-17:00")));
    assert_eq!(Cell::plain("10:00-02:00").span(), Ok(span("10:00-26:00")));
}

#[test]
fn durations_are_read_as_people_write_them() {
    for text in [
        "90",
        "90 min",
        "1h30",
        "1:30",
        "1.5 h",
        "1,5 h",
        "01:30:00",
        "1 hr 30 mins",
        "1 1/2 hrs",
        "~90",
        "60-90 min",
        "ca. 1,5 Std.",
        "1 hora e 30 minutos",
        "PT1H30M",
    ] {
        assert_eq!(Cell::plain(text).duration(), Ok(Seconds(5400)), "{text}");
    }
    assert_eq!(Cell::plain("0,5").duration(), Ok(Seconds(30)));
    for text in ["-5", "long", "1h90", "30 km", "1,500", "20161", "inf"] {
        assert!(Cell::plain(text).duration().is_err(), "{text}");
    }
}

#[test]
fn priority_words_run_from_one_for_low_to_four_for_urgent() {
    let words =
        ["low|L|Baixa|baja|P4", "Medium|m|Média|normal|p3", "HIGH|H|alta|P2", "urgent|Critical|U|crítica|urgente|P1"];
    for (urgency, words) in (1..).zip(words) {
        for word in words.split('|') {
            assert_eq!(Cell::plain(word).priority(), Ok(Priority::Urgency(urgency)), "{word}");
        }
    }
    assert_eq!(Cell::plain("7.0").priority(), Ok(Priority::Number(7)));
    for text in ["P5", "2.5", "-1", "blue"] {
        assert!(Cell::plain(text).priority().is_err(), "{text}");
    }
}

#[test]
fn lists_split_at_semicolons_commas_and_bars() {
    let items: Vec<_> = Cell::plain("gas; heating,solar | wind;").list().map(|item| item.text).collect();
    assert_eq!(items, ["gas", "heating", "solar", "wind"]);
}

#[test]
fn both_coordinates_fit_in_one_cell() {
    let spellings = [
        "-23.5,-46.75",
        "-23.5, -46.75",
        "-23,5; -46,75",
        "-23,5,-46,75",
        "(-23.5 -46.75)",
        "23°30'S 46°45'W",
        "POINT(-46.75 -23.5)",
    ];
    for text in spellings {
        assert_eq!(
            Cell::plain(text).position(false),
            Ok(Position::Globe { latitude: -23.5, longitude: -46.75 }),
            "{text}"
        );
    }
    assert!(Cell::plain("23,5").position(false).is_err());
}

#[test]
fn a_date_is_read_only_where_it_has_one_meaning() {
    for text in
        ["2027-03-25", "25/03/2027", "3/25/27", "25.03.2027", "25 de março de 2027", "Thu, Mar 25, 2027", "46471"]
    {
        assert_eq!(Cell::plain(text).date(), Ok(date(2027, 3, 25)), "{text}");
    }
    let doubtful = Cell::plain("01/03/2027");
    assert!(doubtful.date().unwrap_err().needs_date_order);
    assert_eq!(doubtful.in_order(Some(DateOrder::MonthFirst)).date(), Ok(date(2027, 1, 3)));
    assert!(Cell::plain("31/02/2027").date().is_err());
}
