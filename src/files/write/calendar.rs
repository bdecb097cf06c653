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
        for end in ends {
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
