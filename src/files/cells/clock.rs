//! Times of day, alone or with a date.

use jiff::{SignedDuration, civil::Date};

use super::{
    Cell, Expected,
    date::{SERIALS, of_serial},
    duration::{hours_minutes_seconds, in_units},
    number::decimal,
};
use crate::{
    files::text::{Meaning, Unit, fold, vocabulary},
    time::{Clock, Seconds},
};

pub(super) const A_TIME: &str = "a time such as 08:30, 8h30, 0830 or 2:30 PM";
const HOUR: f64 = 3600.0;

/// What a time that is a bare number means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Notation {
    /// `8` or `0830`, and whatever else has only one meaning.
    #[default]
    Digits,
    /// `7.30` is half past seven.
    Dotted,
    /// Counted from midnight. A spreadsheet counts in days.
    In(Unit),
}

/// Whether a time could be on the twelve-hour clock, with its PM left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dial {
    /// It says AM or PM, or its hour is not from 1 to 11.
    #[default]
    Certain,
    /// As `04:30` or `10:30`.
    Padded,
    /// As `4:30`.
    Bare,
}

/// A time of day, with the date if the cell gives one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Moment {
    pub date: Option<Date>,
    /// `None` for a date alone.
    pub clock: Option<Clock>,
    /// How far ahead of UTC it was written, if it said.
    pub offset: Option<Seconds>,
    pub dial: Dial,
}

impl Moment {
    pub fn at(clock: Clock) -> Self {
        Self { clock: Some(clock), ..Self::default() }
    }

    pub fn on_date(date: Date) -> Self {
        Self { date: Some(date), ..Self::default() }
    }

    /// The time counted from the midnight that begins `day`, which may be out of range.
    pub fn on(self, day: Option<Date>) -> Clock {
        let days = self.date.zip(day).map_or(0, |(date, day)| date.duration_since(day).as_hours() / 24);
        self.clock.unwrap_or_default() + Seconds(days.clamp(-100, 100) as i32 * Seconds::DAY.0)
    }

    /// Twelve hours later, if it might have meant that.
    pub fn in_afternoon(self) -> Option<Self> {
        let clock = self.clock.filter(|_| self.dial != Dial::Certain)? + Seconds(Seconds::DAY.0 / 2);
        Some(Self { clock: Some(clock), dial: Dial::Certain, ..self })
    }

    /// The same instant on a clock that is `zone` ahead of UTC.
    fn in_zone(self, zone: Option<Seconds>) -> Self {
        let Some(((clock, offset), zone)) = self.clock.zip(self.offset).zip(zone) else { return self };
        let seconds = (clock - offset + zone).0;
        let days = SignedDuration::from_hours(24 * i64::from(seconds.div_euclid(Seconds::DAY.0)));
        let clock = Some(Clock(seconds.rem_euclid(Seconds::DAY.0)));
        Self { date: self.date.map(|date| date.saturating_add(days)), clock, ..self }
    }
}

/// The folded text with no "am", "pm" or "o'clock", and whether that said afternoon.
pub(super) fn without_meridiem(folded: &str) -> (&str, Option<bool>) {
    let (time, suffix) =
        folded.split_at(folded.rfind(|letter: char| letter.is_ascii_digit()).map_or(0, |last| last + 1));
    match suffix.replace([' ', '.'], "").as_str() {
        "" => (folded, None),
        "am" | "a" if !time.is_empty() => (time, Some(false)),
        "pm" | "p" if !time.is_empty() => (time, Some(true)),
        word if !time.is_empty() && vocabulary().means(word, Meaning::OClock) => (time, None),
        _ => (folded, None),
    }
}

/// The seconds from midnight, and whether they could mean the other half of the day.
fn seconds_of_day(cell: Cell<'_>) -> Result<(f64, bool), Expected> {
    if let Some(seconds) = hours_minutes_seconds(cell.text) {
        return Ok((seconds, true));
    }
    let folded = fold(cell.text);
    let (text, is_afternoon) = without_meridiem(&folded);
    let (has_suffix, is) = (text != folded, |meaning| vocabulary().means(text, meaning));
    let notation = match cell.unit {
        Some(unit @ (Unit::Minutes | Unit::Seconds)) => Notation::In(unit),
        _ => cell.conventions.times,
    };
    let seconds = match (decimal(text), notation) {
        (Some(_), _) if !text.bytes().all(|byte| byte.is_ascii_digit() || matches!(byte, b'.' | b',')) => {
            return Err(A_TIME.into());
        }
        (Some(number), Notation::In(unit)) if !has_suffix && (unit != Unit::Days || number < 2.0) => {
            return Ok((number * unit.seconds().unwrap_or(1.0), unit == Unit::Hours));
        }
        (Some(number), _) => of_bare_number(text, number, has_suffix || notation == Notation::Dotted, cell)?,
        _ if !text.starts_with(|letter: char| letter.is_ascii_digit()) && is(Meaning::Noon) => 12.0 * HOUR,
        _ if !text.starts_with(|letter: char| letter.is_ascii_digit()) && is(Meaning::Midnight) => 0.0,
        _ => {
            let in_hours = || in_units(text).filter(|_| text.contains(['h', 'u']));
            // Those who write 8h30 count to 24.
            let seconds = hours_minutes_seconds(text).or_else(in_hours).ok_or(A_TIME)?;
            if is_afternoon.is_none() {
                return Ok((seconds, false));
            }
            seconds
        }
    };
    match is_afternoon {
        None => Ok((seconds, !has_suffix)),
        Some(true) if (13.0 * HOUR..24.0 * HOUR).contains(&seconds) => Ok((seconds, false)),
        Some(_) if seconds >= 13.0 * HOUR => Err(A_TIME.into()),
        Some(is_afternoon) => Ok((seconds % (12.0 * HOUR) + if is_afternoon { 12.0 * HOUR } else { 0.0 }, false)),
    }
}

/// `8`, `0830`, `8.00`, `8.30` where the point is known to divide, or a spreadsheet's fraction of a day.
fn of_bare_number(text: &str, number: f64, is_dotted: bool, cell: Cell<'_>) -> Result<f64, Expected> {
    let of =
        |hours: &str, minutes: &str| hours_minutes_seconds(&format!("{hours}:{minutes}")).ok_or_else(|| A_TIME.into());
    match text.split_once(['.', ',']) {
        _ if !text.starts_with(|letter: char| letter.is_ascii_digit()) => Err(A_TIME.into()),
        None if text.len() <= 2 => of(text, "00"),
        None if text.len() <= 4 => of(&text[..text.len() - 2], &text[text.len() - 2..]),
        None => Err(A_TIME.into()),
        Some((hours, minutes)) if minutes.len() == 2 && (is_dotted || minutes == "00") && number < 100.0 => {
            of(hours, minutes)
        }
        // A spreadsheet keeps 7.30 as 7.3.
        Some((hours, tens)) if tens.len() == 1 && cell.conventions.times == Notation::Dotted => {
            of(hours, &format!("{tens}0"))
        }
        Some((_, fraction)) if number < 1.0 && (fraction.len() > 2 || cell.conventions.is_from_sheet) => {
            Ok(number * 86_400.0)
        }
        Some((whole, _)) if number.fract() == 0.0 && number < 2400.0 => of_bare_number(whole, number, false, cell),
        Some(_) => {
            Err("a time with a colon, such as 08:30: these decimals could be minutes or a share of an hour".into())
        }
    }
}

/// `+01:00`, `-0500` or `+00`.
pub(crate) fn offset_of(text: &str) -> Option<Seconds> {
    let digits = text.strip_prefix(['+', '-'])?.replace(':', "");
    let number: i32 = digits.parse().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    let (hours, minutes) = if digits.len() <= 2 { (number, 0) } else { (number / 100, number % 100) };
    let ahead = (hours <= 14 && minutes < 60).then(|| Seconds::from_minutes(hours * 60 + minutes))?;
    Some(if text.starts_with('-') { -ahead } else { ahead })
}

/// A time with no zone after it, and that zone's offset. An abbreviation such as EST names the writer's own zone.
fn without_zone(time: &str, is_iso: bool) -> (&str, Option<Seconds>) {
    let utc = |text| ["Z", "z", "UTC", "GMT"].iter().find_map(|mark| str::strip_suffix(text, mark)).map(str::trim_end);
    if let Some(bare) = utc(time).filter(|bare| bare.contains(':')) {
        return (bare, Some(Seconds::ZERO));
    }
    // With no seconds before it, "-12:00" is more likely the end of a span.
    let is_offset = |&at: &usize| {
        let follows_seconds = time[..at].matches(':').count() == 2 && time[at..].matches(':').count() < 2;
        time[..at].contains(':') && (time[at..].starts_with('+') || is_iso || follows_seconds)
    };
    if let Some((at, offset)) =
        time.rfind(['+', '-']).filter(is_offset).and_then(|at| Some((at, offset_of(&time[at..])?)))
    {
        let bare = time[..at].trim_end();
        return (utc(bare).unwrap_or(bare), Some(offset));
    }
    let is_zone = |word: &str| {
        matches!(word.len(), 3 | 4) && word.ends_with('T') && word.bytes().all(|byte| byte.is_ascii_uppercase())
    };
    (time.rsplit_once(' ').filter(|(_, word)| is_zone(word)).map_or(time, |(bare, _)| bare), None)
}

/// A spreadsheet's number for a date and a time, or the seconds or milliseconds since 1970.
fn of_count(text: &str) -> Option<Moment> {
    let number = decimal(text)?;
    if SERIALS.contains(&number) {
        let clock = Clock((number.fract() * 86_400.0).round() as i32);
        return Some(Moment {
            clock: text.contains(['.', ',']).then_some(clock),
            ..Moment::on_date(of_serial(number))
        });
    }
    let seconds = [number, number / 1000.0].into_iter().find(|seconds| (1e9..4e9).contains(seconds))?;
    let time = jiff::tz::Offset::UTC.to_datetime(jiff::Timestamp::from_second(seconds as i64).ok()?);
    let clock = Some(Clock((seconds % 86_400.0) as i32));
    Some(Moment { clock, offset: Some(Seconds::ZERO), ..Moment::on_date(time.date()) })
}

impl Cell<'_> {
    fn time_of_day(self, is_iso: bool) -> Result<Moment, Expected> {
        let (text, offset) = without_zone(self.text, is_iso);
        let (seconds, is_open) = seconds_of_day(self.part(text))?;
        if !(0.0..=f64::from(Clock::LIMIT.0)).contains(&seconds) {
            return Err("a time within the limit of 14 days".into());
        }
        let dial = match text.starts_with('0') || seconds >= 10.0 * HOUR {
            _ if !is_open || is_iso || offset.is_some() || !(HOUR..12.0 * HOUR).contains(&seconds) => Dial::Certain,
            true => Dial::Padded,
            false => Dial::Bare,
        };
        Ok(Moment { offset, dial, ..Moment::at(Clock(seconds.round() as i32)) })
    }

    /// A time, a date, or a date and a time.
    pub fn moment(self) -> Result<Moment, Expected> {
        let moment = self
            .time_of_day(false)
            .or_else(|no_time| of_count(self.text).map(Ok).or_else(|| self.date_and_time()).unwrap_or(Err(no_time)));
        moment.map(|moment| moment.in_zone(self.conventions.zone))
    }

    fn date_and_time(self) -> Option<Result<Moment, Expected>> {
        let cuts = self.text.match_indices([' ', 'T']).map(|(at, _)| at).take(8).chain([self.text.len()]);
        for at in cuts {
            let written = self.text.get(at + 1..).unwrap_or_default().trim();
            // A year or a day's number after a space is no time.
            let is_number = written.bytes().all(|byte| byte.is_ascii_digit()) && self.conventions.year.is_some();
            let time = self.part(written).time_of_day(self.text[at..].starts_with('T')).ok().filter(|_| !is_number);
            if time.is_none() && !written.is_empty() {
                continue;
            }
            match self.part(self.text[..at].trim_end_matches(',')).calendar_date() {
                Ok(date) => return Some(Ok(Moment { date: Some(date), ..time.unwrap_or_default() })),
                Err(expected) if expected.needs_date_order => return Some(Err(expected)),
                Err(_) => {}
            }
        }
        None
    }

    /// The time of day, whatever date comes with it.
    pub fn clock(self) -> Result<Clock, Expected> {
        self.in_any_order().moment()?.clock.ok_or_else(|| A_TIME.into())
    }
}
