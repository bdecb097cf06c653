//! The benchmark files of Damm, Resende and Ronconi: numbers only, with times in minutes and index 0 for the base.

use std::ops::RangeInclusive;

use crate::{
    files::{
        Location, Report, Source,
        report::{quoted, with_commas},
    },
    routes::{Day, Task, TechId, Technician},
    time::{Clock, Seconds, Span},
    travel::{Place, Position},
};

/// Whether it begins with two counts and the base's priority of 0, and holds nothing but numbers there.
pub(super) fn recognises(source: &Source) -> bool {
    let opening = source.opening();
    let words: Vec<_> = opening.split_whitespace().take(4).collect();
    words.len() == 4 && words[2] == "0" && words.iter().all(|word| word.bytes().all(|byte| byte.is_ascii_digit()))
}

struct Numbers<'a, I> {
    name: &'a str,
    /// Each with its line's number.
    words: I,
}

impl<'a, I: Iterator<Item = (u32, &'a str)>> Numbers<'a, I> {
    fn next(&mut self, what: &str, range: RangeInclusive<f64>, is_whole: bool) -> Result<f64, Report> {
        let (row, word) =
            self.words.next().ok_or_else(|| Report::of(self.name, format!("ends early; expected {what}")))?;
        let number = word.parse::<u32>().map(f64::from).or_else(|_| word.parse()).ok();
        number.filter(|number| range.contains(number) && (!is_whole || number.fract() == 0.0)).ok_or_else(|| {
            let most = with_commas(*range.end() as usize);
            let text =
                format!("found {}; expected {what}, from {} to the limit of {most}", quoted(word), range.start());
            Report::of(Location { row: Some(row), ..self.name.into() }, text)
        })
    }

    fn count(&mut self, what: &str, most: usize) -> Result<usize, Report> {
        self.next(what, 0.0..=most as f64, true).map(|count| count as usize)
    }

    fn minutes(&mut self, what: &str, count: usize) -> Result<Vec<Seconds>, Report> {
        let mut next = || self.next(what, 0.0..=Seconds::LIMIT.minutes(), false);
        (0..count).map(|_| next().map(|minutes| Seconds((minutes * 60.0).round() as i32))).collect()
    }

    fn spans(&mut self, what: &str, count: usize) -> Result<Vec<Span>, Report> {
        let starts = self.minutes(&format!("the start of {what} in minutes"), count)?;
        let ends = self.minutes(&format!("the end of {what} in minutes"), count)?;
        Ok(starts.into_iter().zip(ends).map(|(start, end)| Span::between(Clock(start.0), Clock(end.0))).collect())
    }

    fn place(&mut self) -> Result<Place, Report> {
        let mut next = || self.next("a coordinate", -Position::LIMIT_KM..=Position::LIMIT_KM, false);
        Ok(Position::Plane { x: next()?, y: next()? }.into())
    }
}

pub(super) fn read(day: &mut Day, source: &Source) -> Result<(), Report> {
    let text = source.text()?;
    let words = (1..).zip(text.lines()).flat_map(|(row, line)| line.split_whitespace().map(move |word| (row, word)));
    let mut numbers = Numbers { name: &source.name, words };
    let places = numbers.count("the number of tasks", Day::MOST_TASKS)? + 1;
    let technicians = numbers.count("the number of technicians", Day::MOST_TECHNICIANS)?;

    let mut tasks = Vec::new();
    for index in 0..places {
        let priority = numbers.count("a priority", Task::MOST_PRIORITY as usize)? as u32;
        tasks.push(Task { id: format!("T{index}"), priority, ..Task::default() });
    }
    for task in &mut tasks {
        let mut allowed = Vec::new();
        for technician in TechId::all(technicians) {
            allowed.extend((numbers.count("a skill flag", 1)? == 1).then_some(technician));
        }
        task.allowed = Some(allowed.into());
    }
    let durations = numbers.minutes("a duration in minutes", places)?;
    let (windows, shifts) = (numbers.spans("a window", places)?, numbers.spans("a shift", technicians)?);
    for constant in ["M", "MW", "MZ"] {
        numbers.next(constant, 0.0..=1e12, false)?;
    }
    for ((task, duration), window) in tasks.iter_mut().zip(durations).zip(windows) {
        (task.duration, task.windows, task.place) = (duration, vec![window], numbers.place()?);
    }
    if let Some((row, word)) = numbers.words.next() {
        let at = Location { row: Some(row), ..source.name.as_str().into() };
        return Err(Report::of(at, format!("found {}; expected the file to end after the coordinates", quoted(word))));
    }

    let base = tasks.remove(0).place;
    let technician =
        |(number, shift)| Technician { id: format!("K{number}"), shift, base: base.clone(), ..Technician::default() };
    (day.technicians, day.tasks) = ((1_usize..).zip(shifts).map(technician).collect(), tasks);
    // A kilometre a minute, so that travel in minutes equals distance.
    (day.settings.travel.speed_kmh, day.settings.travel.detour) = (60.0, 1.0);
    Ok(())
}
