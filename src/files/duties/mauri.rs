//! Mauri's benchmark files: the number of trips with the normal and longest spread, then each trip's start and end.

use crate::{
    duties::{Timetable, Trip},
    files::{
        Location, Report, Source,
        report::{counted, quoted, with_commas},
    },
    time::{Clock, Seconds, Span},
};

/// Whether its first line is three whole numbers, of which the last is no priority of 0 as in Damm's files.
pub(super) fn recognises(source: &Source) -> bool {
    let opening = source.opening();
    let words: Vec<_> =
        opening.trim_start().split(['\r', '\n']).next().unwrap_or_default().split_whitespace().collect();
    words.len() == 3 && words[2] != "0" && words.iter().all(|word| word.bytes().all(|byte| byte.is_ascii_digit()))
}

fn minutes(word: &str) -> Result<Seconds, String> {
    let minutes = word.parse().ok().filter(|minutes| (0.0..=Seconds::LIMIT.minutes()).contains(minutes));
    let expected = || format!("found {}; expected minutes, from 0 to the limit of 14 days", quoted(word));
    minutes.map(|minutes: f64| Seconds((minutes * 60.0).round() as i32)).ok_or_else(expected)
}

fn span(line: &str) -> Result<Span, String> {
    let [start, end] = line.split_whitespace().take(3).collect::<Vec<_>>()[..] else {
        return Err(format!("found {}; expected a trip's start and end in minutes", quoted(line)));
    };
    Ok(Span::between(Clock::MIDNIGHT + minutes(start)?, Clock::MIDNIGHT + minutes(end)?))
}

pub(super) fn read(timetable: &mut Timetable, source: &Source, report: &mut Report) -> Result<(), Report> {
    let text = source.text()?;
    let at = |row| Location { row: Some(row), ..source.name.as_str().into() };
    let lines = (1..).zip(text.lines().flat_map(|line| line.split('\r')));
    let mut lines = lines.filter(|(_, line)| !line.trim().is_empty());
    let (row, first) = lines.next().unwrap_or((1, ""));
    let mut words = first.split_whitespace();
    let mut word = || words.next().unwrap_or_default();
    let count = word().parse().ok().filter(|&count: &usize| count <= Timetable::MOST_TRIPS).ok_or_else(|| {
        Report::of(at(row), format!("has more than the limit of {} trips", with_commas(Timetable::MOST_TRIPS)))
    })?;
    timetable.settings.normal = minutes(word()).map_err(|text| Report::of(at(row), text))?;
    timetable.settings.max_spread = minutes(word()).map_err(|text| Report::of(at(row), text))?;

    let mut found = 0;
    for (row, line) in lines.by_ref().take(count) {
        found += 1;
        match span(line) {
            Ok(span) => timetable.trips.push(Trip { id: format!("V{found}"), span, ..Trip::default() }),
            Err(text) => report.error(at(row), text),
        }
    }
    found += lines.count();
    if found != count {
        report.error(at(row), format!("says that there are {}, but the file has {found}", counted(count, "trip")));
    }
    Ok(())
}
