//! Traffic by time of day. A drive that crosses a boundary changes speed there, so leaving later never arrives sooner
//! (Ichoua, Gendreau and Potvin, 2003).

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::times::Journey;
use crate::time::{Clock, Seconds, Span};

/// One row of the `traffic` table.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TrafficHours {
    /// From a midnight. It may pass the next.
    pub span: Span,
    /// Driving takes this many times as long.
    pub factor: f64,
    /// The weekdays on which it begins, Monday in the lowest bit.
    pub days: u8,
}

/// The speed of traffic at each moment of a plan.
#[derive(Clone, Debug)]
pub(crate) struct Traffic {
    /// In order, with no gaps. The first begins before any clock.
    periods: Vec<Period>,
}

#[derive(Clone, Copy, Debug)]
struct Period {
    start: i64,
    /// The progress made in each second.
    speed: i64,
    /// The progress made before it.
    progress: i64,
}

/// A drive of this length on empty roads.
#[derive(Clone, Copy)]
pub(crate) struct InTraffic<'a>(pub &'a Traffic, pub Seconds);

impl TrafficHours {
    pub const EVERY_DAY: u8 = 0x7f;
    pub const FACTORS: std::ops::RangeInclusive<f64> = 0.1..=20.0;

    pub fn is_valid(&self) -> bool {
        (Clock::MIDNIGHT..=Clock::MIDNIGHT + Seconds::DAY).contains(&self.span.start)
            && (self.span.start..=self.span.start + Seconds::DAY).contains(&self.span.end)
            && Self::FACTORS.contains(&self.factor)
            && self.days <= Self::EVERY_DAY
    }

    /// Whether the two hold at the same moment of some week.
    pub fn overlaps(&self, other: &Self) -> bool {
        let on = |hours: Self, day: i32| {
            (hours.days >> day.rem_euclid(7) & 1 == 1).then(|| hours.span.shifted(Seconds(day * Seconds::DAY.0)))
        };
        (0..7).any(|day| {
            let mut near = (day - 2..=day + 2).filter_map(|near| on(*other, near));
            on(*self, day).is_some_and(|one| near.any(|other| one.start.max(other.start) < one.end.min(other.end)))
        })
    }
}

impl Traffic {
    /// The progress that a second on empty roads makes.
    const UNIT: i64 = 1 << 26;

    /// `hours`, which do not overlap, from the midnight so many days `later` than that of `date`, until `end`. A day with
    /// no date is a Monday.
    pub fn new(hours: &[TrafficHours], date: Option<Date>, later: usize, end: Clock) -> Self {
        let first = date.map_or(0, |date| i32::from(date.weekday().to_monday_zero_offset())) + later as i32;
        let mut spans = Vec::new();
        for day in -i32::from(later > 0)..=end.0 / Seconds::DAY.0 {
            let holding = hours.iter().filter(|hours| hours.days >> ((first + day) % 7) & 1 == 1);
            spans.extend(holding.map(|hours| (hours.span.shifted(Seconds(day * Seconds::DAY.0)), hours.factor)));
        }
        spans.sort_by_key(|&(span, _)| span);
        let mut periods = vec![Period { start: -(1 << 32), speed: Self::UNIT, progress: 0 }];
        for (span, factor) in spans.into_iter().filter(|(span, _)| span.start.max(Clock::MIDNIGHT) < span.end) {
            for (start, speed) in [(span.start, (Self::UNIT as f64 / factor).round() as i64), (span.end, Self::UNIT)] {
                let (start, last) = (i64::from(start.0), periods[periods.len() - 1]);
                periods.pop_if(|last| last.start == start);
                if periods.last().is_none_or(|last| last.speed != speed) {
                    periods.push(Period { start, speed, progress: last.progress + (start - last.start) * last.speed });
                }
            }
        }
        Self { periods }
    }

    /// Whether every drive takes as long as on empty roads.
    pub fn is_clear(&self) -> bool {
        self.periods.len() == 1
    }

    /// The least and the most by which a drive's time is multiplied.
    pub fn factors(&self) -> [f64; 2] {
        let factors = || self.periods.iter().map(|period| Self::UNIT as f64 / period.speed as f64);
        [factors().fold(1.0, f64::min), factors().fold(1.0, f64::max)]
    }

    /// The moments at which speed changes.
    pub fn changes(&self) -> impl Iterator<Item = Clock> {
        self.periods[1..].iter().map(|period| Clock(period.start as i32))
    }

    #[inline]
    fn period_at(&self, time: i64) -> usize {
        self.periods[1..].iter().take_while(|period| period.start <= time).count()
    }
}

/// An arrival is rounded to the nearest second, a half going down.
impl Journey for InTraffic<'_> {
    #[inline]
    fn arrival(self, departure: Clock) -> Clock {
        let (periods, time) = (&self.0.periods, i64::from(departure.0));
        let mut at = self.0.period_at(time);
        let goal =
            periods[at].progress + (time - periods[at].start) * periods[at].speed + i64::from(self.1.0) * Traffic::UNIT;
        while periods.get(at + 1).is_some_and(|next| next.progress <= goal) {
            at += 1;
        }
        let Period { start, speed, progress } = periods[at];
        let left = goal - progress + (speed - 1) / 2;
        Clock((start + if speed == Traffic::UNIT { left / Traffic::UNIT } else { left / speed }) as i32)
    }

    #[inline]
    fn departure(self, arrival: Clock) -> Clock {
        let (periods, time) = (&self.0.periods, i64::from(arrival.0));
        let mut at = self.0.period_at(time);
        let Period { start, speed, progress } = periods[at];
        let origin = progress + (time - start) * speed + speed / 2 - i64::from(self.1.0) * Traffic::UNIT;
        while at > 0 && periods[at].progress > origin {
            at -= 1;
        }
        let Period { start, speed, progress } = periods[at];
        let done = origin - progress;
        Clock((start + if speed == Traffic::UNIT { done / Traffic::UNIT } else { done / speed }) as i32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hours(start: i32, end: i32, factor: f64, days: u8) -> TrafficHours {
        TrafficHours { span: Span::between(Clock::at(start, 0), Clock::at(end, 0)), factor, days }
    }

    #[test]
    fn a_drive_changes_speed_at_a_boundary_and_only_on_the_days_named() {
        let (rush, half_hour) = ([hours(8, 9, 2.0, 0b1_1111)], Seconds::from_minutes(30));
        let arrival = |date, hour, minute| {
            InTraffic(&Traffic::new(&rush, Some(date), 0, Clock::at(18, 0)), half_hour).arrival(Clock::at(hour, minute))
        };
        let (friday, saturday) = (Date::constant(2027, 3, 5), Date::constant(2027, 3, 6));
        let arrivals = [arrival(friday, 7, 40), arrival(friday, 8, 40), arrival(saturday, 8, 0)];
        assert_eq!(arrivals, [Clock::at(8, 20), Clock::at(9, 20), Clock::at(8, 30)]);
    }

    #[test]
    fn a_departure_is_the_last_that_arrives_in_time() {
        let all = [(7, 9, 1.7), (9, 10, 0.6), (16, 18, 3.0)].map(|(from, to, by)| hours(from, to, by, 0x7f));
        let traffic = Traffic::new(&all, None, 0, Clock::at(20, 0));
        for drive in [0, 1, 613, 9000].map(|length| InTraffic(&traffic, Seconds(length))) {
            for arrival in (6 * 3600..20 * 3600).step_by(3).map(Clock) {
                let departure = drive.departure(arrival);
                assert!(drive.arrival(departure) <= arrival && drive.arrival(departure + Seconds(1)) > arrival);
            }
        }
    }

    #[test]
    fn hours_overlap_across_midnight_but_not_where_they_touch() {
        let (sunday, monday) = (0b100_0000, 1);
        assert!(hours(22, 2, 2.0, sunday).overlaps(&hours(1, 3, 2.0, monday)));
        assert!(!hours(22, 2, 2.0, sunday).overlaps(&hours(2, 3, 2.0, monday)));
        assert!(!hours(22, 2, 2.0, monday).overlaps(&hours(1, 3, 2.0, monday)));
    }
}
