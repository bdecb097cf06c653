//! iCalendar files.

use icalendar::{Calendar, Component, Event, Property};
use jiff::{SignedDuration, civil::Date};

use crate::{time::Span, travel::Position};

#[derive(Clone, Copy, Debug)]
pub(crate) enum When {
    /// Local times, counted from the date's midnight.
    Hours(Date, Span),
    /// The same in UTC.
    Utc(Date, Span),
    /// The first and the last of some whole days.
    Days(Date, Date),
}

#[derive(Clone, Debug)]
pub(crate) struct Appointment {
    /// The same in every export of the same thing, so that a calendar updates it rather than adding another.
    pub id: String,
    pub when: When,
    pub title: String,
    pub description: String,
    pub address: String,
    pub position: Option<Position>,
}

/// Two depots may each have a T1 on one date, so a short hash of where it is follows what it is. An address comes
/// before a position, which a better look-up may move.
pub(crate) fn event_id(what: &str, address: &str, position: Option<Position>) -> String {
    let place = match position {
        Some(Position::Globe { latitude: x, longitude: y } | Position::Plane { x, y }) if address.is_empty() => {
            format!("{x:.5},{y:.5}")
        }
        _ => address.to_owned(),
    };
    format!("{what}-{:08x}", xxhash_rust::xxh3::xxh3_64(place.as_bytes()) as u32)
}

pub(crate) fn calendar(name: &str, appointments: impl IntoIterator<Item = Appointment>) -> Vec<u8> {
    let one_line = |text: &str| text.replace(char::is_control, " ");
    let mut calendar = Calendar::new();
    calendar.name(&one_line(name));
    for Appointment { id, when, title, description, address, position } in appointments {
        let mut event = Event::new();
        event.uid(&format!("{}@fieldboard", one_line(&id))).summary(&one_line(&title));
        let ends = match when {
            When::Hours(date, span) | When::Utc(date, span) => {
                [("DTSTART", span.start), ("DTEND", span.end)].map(|(key, clock)| {
                    let moment = date.at(0, 0, 0, 0).saturating_add(SignedDuration::from_secs(clock.0.into()));
                    let zone = if matches!(when, When::Utc(..)) { "Z" } else { "" };
                    Property::new(key, format!("{}{zone}", moment.strftime("%Y%m%dT%H%M%S")))
                })
            }
            When::Days(first, last) => {
                [("DTSTART", first), ("DTEND", last.tomorrow().unwrap_or(last))].map(|(key, date)| {
                    Property::new(key, date.strftime("%Y%m%d").to_string()).add_parameter("VALUE", "DATE").done()
                })
            }
        };
        // An event of no length has a start alone (RFC 5545, 3.6.1).
        let is_instant = ends[0].value() == ends[1].value();
        for end in ends.into_iter().take(2 - usize::from(is_instant)) {
            event.append_property(end);
        }
        if !description.is_empty() {
            event.description(&description.lines().map(one_line).collect::<Vec<_>>().join("\n"));
        }
        if !address.is_empty() {
            event.add_property("LOCATION", one_line(&address));
        }
        if let Some(Position::Globe { latitude, longitude }) = position {
            event.add_property("GEO", format!("{latitude};{longitude}"));
        }
        calendar.push(event.done());
    }
    calendar.to_string().into_bytes()
}
