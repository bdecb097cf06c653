//! The time axis: its units, and the ticks of its ruler.

use jiff::{
    ToSpan,
    civil::{Date, Weekday},
};

use super::Extent;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scale {
    /// The unit is a second, counted from midnight.
    Hours,
    /// The unit is a day, and day 0 is `origin`.
    Days { origin: Date },
}

#[derive(Debug, PartialEq)]
pub(super) struct Tick {
    pub at: f64,
    pub label: String,
    /// A whole hour, or a Monday.
    pub is_major: bool,
    /// Whether the label names the cell that follows the tick, and not the tick itself.
    pub names_cell: bool,
}

impl Scale {
    /// The shortest stretch that may fill the view.
    pub(super) fn closest(self) -> f64 {
        match self {
            Self::Hours => 1800.0,
            Self::Days { .. } => 5.0,
        }
    }

    /// The room left on each side of what the rows hold.
    pub(super) fn margin(self, extent: Extent) -> f64 {
        match self {
            Self::Hours => extent.length().max(self.closest()) * 0.035,
            Self::Days { .. } => 0.0,
        }
    }

    /// Ticks far enough apart for their labels, at `points` for each unit.
    pub(super) fn ticks(self, visible: Extent, points: f64) -> Vec<Tick> {
        match self {
            Self::Hours => {
                let steps = [5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880].map(|minutes| minutes * 60);
                let step = steps.into_iter().find(|&step| f64::from(step) * points >= 46.0).unwrap_or(7 * 86_400);
                multiples(visible, step, 0).filter(|&at| at >= 0).map(hour_tick).collect()
            }
            Self::Days { origin } => {
                let weeks = (52.0 / (7.0 * points)).ceil().clamp(1.0, 1e4) as i32;
                let step = if points >= 19.0 { 1 } else { 7 * weeks };
                let monday = -i32::from(origin.weekday().to_monday_zero_offset());
                multiples(visible, step, monday).filter_map(|day| day_tick(origin, day, step, points)).collect()
            }
        }
    }

    /// The weekends in sight, where days are wide enough to tell.
    pub(super) fn weekends(self, visible: Extent, points: f64) -> Vec<Extent> {
        match self {
            Self::Days { origin } if points >= 3.0 => {
                let saturday = 5 - i32::from(origin.weekday().to_monday_zero_offset());
                multiples(visible, 7, saturday).map(|day| Extent::days(day, day + 1)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// What the corner beside the ruler says of the time at the left edge.
    pub(super) fn corner(self, at: f64) -> Option<String> {
        let Self::Days { origin } = self else { return None };
        Some(date_of(origin, at.floor() as i32)?.strftime("%b %Y").to_string())
    }
}

/// `offset` plus each multiple of `step`, from the last before `visible` to the last inside it.
fn multiples(visible: Extent, step: i32, offset: i32) -> impl Iterator<Item = i32> {
    let index = |at: f64| ((at - f64::from(offset)) / f64::from(step)).floor() as i32;
    (index(visible.start)..=index(visible.end)).map(move |index| index * step + offset)
}

fn date_of(origin: Date, day: i32) -> Option<Date> {
    origin.checked_add(day.clamp(-4_000_000, 4_000_000).days()).ok()
}

fn hour_tick(at: i32) -> Tick {
    Tick { at: at.into(), label: crate::time::Clock(at).to_string(), is_major: at % 3600 == 0, names_cell: false }
}

fn day_tick(origin: Date, day: i32, step: i32, points: f64) -> Option<Tick> {
    let date = date_of(origin, day)?;
    let format = match step {
        1 if points >= 44.0 && date.day() == 1 => "%-d %b",
        1 if points >= 44.0 => "%a %-d",
        1 if date.day() == 1 && points >= 24.0 => "%b",
        1 => "%-d",
        _ => "%-d %b",
    };
    let label = date.strftime(format).to_string();
    Some(Tick { at: day.into(), label, is_major: date.weekday() == Weekday::Monday, names_cell: true })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, start: f64, end: f64, width: f64) -> Vec<String> {
        scale.ticks(Extent { start, end }, width / (end - start)).into_iter().map(|tick| tick.label).collect()
    }

    #[test]
    fn a_narrow_ruler_has_fewer_ticks() {
        assert_eq!(labels(Scale::Hours, 8.0 * 3600.0, 9.0 * 3600.0, 100.0), ["08:00", "08:30", "09:00"]);
        assert_eq!(labels(Scale::Hours, 8.0 * 3600.0, 12.0 * 3600.0, 100.0), ["08:00", "10:00", "12:00"]);
    }

    #[test]
    fn days_too_narrow_to_name_are_ticked_on_mondays() {
        let scale = Scale::Days { origin: jiff::civil::date(2027, 3, 3) };
        assert_eq!(labels(scale, 0.0, 14.0, 140.0), ["1 Mar", "8 Mar", "15 Mar"]);
        assert_eq!(labels(scale, 0.0, 1.5, 100.0), ["Wed 3", "Thu 4"]);
    }
}
