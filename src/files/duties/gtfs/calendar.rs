//! Which services run on which dates.

use std::collections::HashMap;

use jiff::{ToSpan, civil::Date};

use super::feed::{Feed, File, Record};
use crate::files::{Cell, Expected, Question, Report, report::counted};

const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// How many dates the user is offered, and how many days are searched for them.
const OFFERED: usize = 28;
const SEARCHED: usize = 800;

#[derive(Default)]
struct Service {
    /// First date, last date and weekdays from Monday.
    periods: Vec<(Date, Date, [bool; 7])>,
    /// Whether it runs, on dates that overrule the periods.
    exceptions: HashMap<Date, bool>,
    trips: usize,
}

pub(super) struct Calendar {
    services: HashMap<String, Service>,
}

fn date(cell: Cell<'_>) -> Result<Date, Expected> {
    let date = if cell.text.len() == 8 { Date::strptime("%Y%m%d", cell.text).ok() } else { cell.text.parse().ok() };
    date.ok_or_else(|| "a date such as 20270301".into())
}

fn period(record: Record<'_>, report: &mut Report) -> Option<(Date, Date, [bool; 7])> {
    let [first, last] = ["start_date", "end_date"].map(|column| record.parse(column, date, report));
    let days = WEEKDAYS.map(|day| record.parse(day, |cell| cell.count_in(0..=1), report));
    Some((first?, last?, days.map(|runs| runs == Some(1)))).filter(|_| !days.contains(&None))
}

impl Service {
    fn runs(&self, date: Date) -> bool {
        let weekday = date.weekday().to_monday_zero_offset() as usize;
        let is_usual =
            || self.periods.iter().any(|(first, last, days)| (first..=last).contains(&&date) && days[weekday]);
        self.exceptions.get(&date).copied().unwrap_or_else(is_usual)
    }
}

impl Calendar {
    pub fn read(feed: &Feed, trips: &File, report: &mut Report) -> Result<Self, Report> {
        let weekly = feed.get("calendar.txt", &[&["service_id", "start_date", "end_date"][..], &WEEKDAYS].concat())?;
        let exceptions = feed.get("calendar_dates.txt", &["service_id", "date", "exception_type"])?;
        if weekly.is_none() && exceptions.is_none() {
            let text = "has neither calendar.txt nor calendar_dates.txt, one of which GTFS requires";
            return Err(Report::of(feed.name.as_str(), text));
        }
        let mut services: HashMap<String, Service> = HashMap::new();
        for record in weekly.iter().flat_map(File::records) {
            services.entry(record.text("service_id").into()).or_default().periods.extend(period(record, report));
        }
        for record in exceptions.iter().flat_map(File::records) {
            let runs = record.parse("exception_type", |cell| cell.count_in(1..=2), report).map(|kind| kind == 1);
            let exception = record.parse("date", date, report).zip(runs);
            services.entry(record.text("service_id").into()).or_default().exceptions.extend(exception);
        }
        let mut outliers = 0;
        for record in trips.records() {
            services.get_mut(record.text("service_id")).map_or_else(|| outliers += 1, |service| service.trips += 1);
        }
        if outliers > 0 {
            report
                .warn("trips.txt", format!("{} left out, whose service_id no calendar has", counted(outliers, "trip")));
        }
        services.retain(|_, service| service.trips > 0);
        Ok(Self { services })
    }

    pub fn runs(&self, service: &str, date: Date) -> bool {
        self.services.get(service).is_some_and(|service| service.runs(date))
    }

    fn trips_on(&self, date: Date) -> usize {
        self.services.values().filter(|service| service.runs(date)).map(|service| service.trips).sum()
    }

    /// The first and last date that any service names.
    fn extent(&self) -> Option<(Date, Date)> {
        let dates = self.services.values().flat_map(|service| {
            let added = service.exceptions.iter().filter(|(_, runs)| **runs).map(|(&date, _)| date);
            service.periods.iter().flat_map(|&(first, last, _)| [first, last]).chain(added)
        });
        dates.clone().min().zip(dates.max())
    }

    /// The date to plan, or the first of those up to `until`; `None` if the user has to pick one.
    pub fn choose(&self, chosen: Option<Date>, until: Option<Date>, feed: &str, report: &mut Report) -> Option<Date> {
        let Some((first, last)) = self.extent() else {
            report.error(feed, "has no trip on any date");
            return None;
        };
        let today = jiff::ZonedDateTime::now().date();
        let from = if (first..=last).contains(&today) { today } else { first };
        let dates = from.series(1.day()).take_while(|&date| date <= last).take(SEARCHED);
        let counts = dates.map(|date| (date, self.trips_on(date))).filter(|&(_, trips)| trips > 0);
        let offered: Vec<_> = counts.take(OFFERED).collect();
        let example = offered.first().map_or(first, |&(date, _)| date);
        if first < last {
            report.ask(Question::Day(offered));
        }
        let has_trips = |date: Date| {
            let mut days = date.series(1.day()).take(7).take_while(|&day| day <= until.unwrap_or(date).max(date));
            days.any(|day| self.trips_on(day) > 0)
        };
        match chosen.or((first == last).then_some(first)) {
            Some(date) if has_trips(date) => return Some(date),
            Some(date) => report.error(feed, format!("has no trip on {date}; it runs from {first} to {last}")),
            None => report.error(feed, format!("runs from {first} to {last}; pick the day to plan, such as {example}")),
        }
        None
    }
}
