//! A GTFS feed, zipped or in a folder: one date's journeys, joined along their blocks into pieces of work.

mod calendar;
mod feed;
mod journeys;
mod pieces;
mod stops;
#[cfg(test)]
mod tests;

use feed::Feed;
use jiff::civil::Date;

use crate::{
    duties::Timetable,
    files::{Location, Report, Source, report::with_commas},
};

pub(super) fn recognises(sources: &[Source]) -> bool {
    let is_of_feed = |name: &str| ["stop_times.txt", "agency.txt"].iter().any(|own| name.eq_ignore_ascii_case(own));
    match sources {
        [source] if source.is_zip() => source.zipped_names().iter().any(|name| is_of_feed(name)),
        _ => sources.iter().any(|source| is_of_feed(&source.name)),
    }
}

pub(super) fn read(
    timetable: &mut Timetable,
    sources: &[Source],
    chosen: Option<Date>,
    report: &mut Report,
) -> Result<(), Report> {
    let feed = Feed::new(sources)?;
    let trips = feed.need("trips.txt", &["trip_id", "service_id"])?;
    let calendar = calendar::Calendar::read(&feed, &trips, report)?;
    let Some(date) = calendar.choose(chosen, &feed.name, report) else { return Ok(()) };
    let stops = stops::Stops::read(&feed, &timetable.settings.relief_points, report)?;
    let journeys = journeys::read(&feed, &trips, &|service| calendar.runs(service, date), &stops, report)?;
    timetable.trips = pieces::join(&journeys, &stops, timetable.settings.piece, report);
    timetable.settings.date = Some(date);
    if timetable.trips.len() > Timetable::MOST_TRIPS {
        let [count, most] = [timetable.trips.len(), Timetable::MOST_TRIPS].map(with_commas);
        let text = format!("{date} has {count} pieces of work, more than the limit of {most}");
        report.error(Location::from(feed.name.as_str()), text);
    }
    Ok(())
}
