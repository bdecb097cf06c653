//! A GTFS feed, zipped or in a folder: the journeys of a date or a week, joined along their blocks into pieces of work.

mod calendar;
mod feed;
mod journeys;
mod pieces;
mod stops;
#[cfg(test)]
mod tests;

use feed::Feed;
use jiff::civil::Date;

use super::trips::tell_days_apart;
use crate::{
    duties::{Timetable, Trip},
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
    let Some(date) = calendar.choose(chosen, timetable.settings.last_date, &feed.name, report) else { return Ok(()) };
    timetable.settings.date = Some(date);
    let days: Vec<_> = timetable.days().filter_map(|day| Some((day, timetable.date_of(day)?))).collect();
    let stops = stops::Stops::read(&feed, &timetable.settings.relief_points, report)?;
    let runs = |service: &str| days.iter().any(|&(_, date)| calendar.runs(service, date));
    let journeys = journeys::read(&feed, &trips, &runs, &stops, report)?;
    let (mut all, mut remarks) = (Vec::new(), pieces::Remarks::default());
    for (day, date) in days {
        let journeys = journeys.iter().filter(|journey| calendar.runs(&journey.service, date));
        let pieces = pieces::join(journeys, &stops, timetable.settings.piece, &mut remarks);
        all.extend(pieces.into_iter().map(|trip| Trip { day, ..trip }));
    }
    remarks.tell(report);
    tell_days_apart(timetable, &mut all);
    timetable.trips = all;
    if timetable.trips.len() > Timetable::MOST_TRIPS {
        let [count, most] = [timetable.trips.len(), Timetable::MOST_TRIPS].map(with_commas);
        let text = format!(
            "{}{date} has {count} pieces of work, more than the limit of {most}",
            if timetable.is_week() { "the week from " } else { "" }
        );
        report.error(Location::from(feed.name.as_str()), text);
    }
    Ok(())
}
