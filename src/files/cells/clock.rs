//! Times of day, alone, with a date, or as a span.

use jiff::civil::Date;

use super::{Cell, Expected, duration::in_units, number::decimal};
use crate::{
    files::read::{Unit, fold},
    time::{Clock, Seconds, Span},
};

const A_TIME: &str = "a time such as 08:30, 8h30, 0830 or 2:30 PM";

/// A time of day, with the date if the cell gives one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moment {
    pub date: Option<Date>,
    /// `None` for a date alone.
    pub clock: Option<Clock>,
    /// Whether a time zone followed, which is not applied.
    pub has_zone: bool,
}

impl Moment {
    /// The time counted from the midnight that begins `day`, which may be out of range.
    pub fn on(self, day: Option<Date>) -> Clock {
        let days = self.date.zip(day).map_or(0, |(date, day)| date.duration_since(day).as_hours() / 24);
        self.clock.unwrap_or_default() + Seconds(days.clamp(-100, 100) as i32 * Seconds::DAY.0)
    }
}

/// The seconds in `H:MM` or `H:MM:SS`.
pub(super) fn hours_minutes_seconds(text: &str) -> Option<f64> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "0"));
    let hours = hours.trim_end().parse::<u32>().ok()?;
    let minutes = minutes.trim_start().parse::<u8>().ok().filter(|&number| number < 60 && minutes.len() >= 2)?;
    let seconds = decimal(seconds).filter(|seconds| (0.0..60.0).contains(seconds))?;
    Some(f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0 + seconds)
}

/// The folded text with no "am" or "pm", and whether that said afternoon.
fn without_meridiem(folded: &str) -> (&str, Option<bool>) {
    let (time, suffix) =
        folded.split_at(folded.rfind(|letter: char| letter.is_ascii_digit()).map_or(0, |last| last + 1));
    match suffix.replace([' ', '.'], "").as_str() {
        "am" | "a" => (time, Some(false)),
        "pm" | "p" => (time, Some(true)),
        "h" | "hs" | "hr" | "hrs" | "horas" if time.contains([':', '.']) => (time, None),
        _ => (folded, None),
    }
}

fn seconds_of_day(cell: Cell<'_>) -> Result<f64, Expected> {
    if let Some(seconds) = hours_minutes_seconds(cell.text) {
        return Ok(seconds);
    }
    let folded = fold(cell.text);
    let (text, is_afternoon) = without_meridiem(&folded);
    let seconds = match (text, decimal(text), cell.unit) {
        ("noon" | "midday" | "meio-dia" | "mediodia", ..) => 12.0 * 3600.0,
        ("midnight" | "meia-noite" | "medianoche", ..) => 0.0,
        (_, Some(number), Some(unit @ (Unit::Minutes | Unit::Seconds))) => number * unit.seconds().unwrap_or(1.0),
        (_, Some(number), _) => of_bare_number(text, number, is_afternoon.is_some() || text != folded, cell)?,
        _ => hours_minutes_seconds(text).or_else(|| in_units(text).filter(|_| text.contains('h'))).ok_or(A_TIME)?,
    };
    match is_afternoon {
        None => Ok(seconds),
        Some(true) if (13.0 * 3600.0..24.0 * 3600.0).contains(&seconds) => Ok(seconds),
        Some(_) if seconds >= 13.0 * 3600.0 => Err(A_TIME.into()),
        Some(is_afternoon) => Ok(seconds % (12.0 * 3600.0) + if is_afternoon { 12.0 * 3600.0 } else { 0.0 }),
    }
}

/// `8`, `0830`, `8.00`, `8.30 pm`, or the fraction of a day that a spreadsheet keeps a time as.
fn of_bare_number(text: &str, number: f64, has_suffix: bool, cell: Cell<'_>) -> Result<f64, Expected> {
    let of =
        |hours: &str, minutes: &str| hours_minutes_seconds(&format!("{hours}:{minutes}")).ok_or_else(|| A_TIME.into());
    match text.split_once(['.', ',']) {
        _ if !text.starts_with(|letter: char| letter.is_ascii_digit()) => Err(A_TIME.into()),
        None if text.len() <= 2 => of(text, "00"),
        None if text.len() <= 4 => of(&text[..text.len() - 2], &text[text.len() - 2..]),
        None => Err(A_TIME.into()),
        Some((hours, minutes)) if minutes.len() == 2 && (has_suffix || minutes == "00") => of(hours, minutes),
        Some((_, fraction)) if number < 1.0 && (fraction.len() > 2 || cell.conventions.is_from_sheet) => {
            Ok(number * 86_400.0)
        }
        Some(_) if number.fract() == 0.0 && number < 100.0 => Ok(number * 3600.0),
        Some(_) => {
            Err("a time with a colon, such as 08:30: these decimals could be minutes or a share of an hour".into())
        }
    }
}

/// A time with no `Z`, `UTC` or offset after it.
fn without_zone(time: &str) -> &str {
    let bare = time.trim_end_matches(['Z', 'z']).trim_end_matches("UTC").trim_end_matches("GMT");
    let is_offset = |&at: &usize| bare[at + 1..].bytes().all(|byte| byte.is_ascii_digit() || byte == b':');
    // With no seconds before it, "-12:00" is more likely the end of a span.
    let follows_seconds = |&at: &usize| {
        bare[at..].starts_with('+') || bare[..at].matches(':').count() == 2 && bare[at..].matches(':').count() < 2
    };
    bare.rfind(['+', '-']).filter(is_offset).filter(follows_seconds).map_or(bare, |at| &bare[..at]).trim_end()
}

impl Cell<'_> {
    fn time_of_day(self) -> Result<Clock, Expected> {
        let seconds = seconds_of_day(self)?;
        if !(0.0..=f64::from(Clock::LIMIT.0)).contains(&seconds) {
            return Err("a time within the limit of 14 days".into());
        }
        Ok(Clock(seconds.round() as i32))
    }

    /// A time, a date, or a date and a time.
    pub fn moment(self) -> Result<Moment, Expected> {
        let no_time = match self.time_of_day() {
            Ok(clock) => return Ok(Moment { date: None, clock: Some(clock), has_zone: false }),
            Err(expected) => expected,
        };
        let cuts = self.text.match_indices([' ', 'T']).map(|(at, _)| at).take(8).chain([self.text.len()]);
        for at in cuts {
            let written = self.text.get(at + 1..).unwrap_or_default().trim();
            let time = without_zone(written);
            let clock = self.part(time).time_of_day().ok();
            if clock.is_none() && !written.is_empty() {
                continue;
            }
            match self.part(self.text[..at].trim_end_matches(',')).calendar_date() {
                Ok(date) => return Ok(Moment { date: Some(date), clock, has_zone: time != written }),
                Err(expected) if expected.needs_date_order => return Err(expected),
                Err(_) => {}
            }
        }
        Err(no_time)
    }

    /// The time of day, whatever date comes with it.
    pub fn clock(self) -> Result<Clock, Expected> {
        let order = self.conventions.date_order.or(Some(super::DateOrder::DayFirst));
        self.in_order(order).moment()?.clock.ok_or_else(|| A_TIME.into())
    }

    /// Both ends of a span such as `08:00-17:00` or `1 to 5 PM`.
    pub fn moments(self) -> Result<(Moment, Moment), Expected> {
        let both = |from: Self, to: Self| {
            let (start, end) = (from.moment()?, to.moment()?);
            let (mut opens, closes) = start.clock.zip(end.clock).ok_or(A_TIME)?;
            let is_afternoon = |cell: Self| without_meridiem(&fold(cell.text)).1;
            let later = opens + Seconds(Seconds::DAY.0 / 2);
            if is_afternoon(from).is_none() && is_afternoon(to) == Some(true) && later <= closes {
                opens = later;
            }
            // "9-5" is more likely a day's work than a night's.
            if from.text.len() <= 2 && to.text.len() == 1 && closes < opens && opens <= Clock::at(12, 0) {
                return Err(A_TIME.into());
            }
            let date = end.date.or(start.date.filter(|_| closes >= opens));
            Ok((Moment { clock: Some(opens), ..start }, Moment { date, ..end }))
        };
        let text = ["from ", "das ", "de "].iter().find_map(|word| self.text.strip_prefix(word)).unwrap_or(self.text);
        self.part(text)
            .ends(both)
            .unwrap_or_else(|| Err("a span on the 24-hour clock or with AM and PM, such as 08:00-17:00".into()))
    }

    /// A span in one cell. An end before the start is on the next day.
    pub fn span(self) -> Result<Span, Expected> {
        let (start, end) = self.moments()?;
        Ok(Span::between(start.on(None), end.on(start.date).min(Clock::LIMIT)))
    }
}
