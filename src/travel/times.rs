//! The travel time of any leg, in constant time.

use std::sync::Arc;

use super::{
    Matrix, Position, TravelSettings, UNREACHABLE,
    place::km_between,
    table::{Leg, SnapIssue, Table},
};
use crate::{
    index::index_type,
    time::{Clock, Seconds},
};

index_type! {
    /// One of the spots that travel times were asked for.
    Site
}

/// A drive whose length may depend on when it begins. Leaving later never arrives sooner.
pub(crate) trait Journey: Copy {
    fn arrival(self, departure: Clock) -> Clock;
    /// The latest departure that arrives by `arrival`.
    fn departure(self, arrival: Clock) -> Clock;
}

/// A drive that takes as long at any hour.
impl Journey for Seconds {
    #[inline]
    fn arrival(self, departure: Clock) -> Clock {
        departure + self
    }

    #[inline]
    fn departure(self, arrival: Clock) -> Clock {
        arrival - self
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Times(Source);

#[derive(Clone, Debug)]
enum Source {
    /// Worked out on demand, since a table of a large day would not fit in memory.
    Lines(Lines),
    Matrix {
        matrix: Arc<Matrix>,
        rows: Vec<u32>,
    },
    /// A site with no row is reached in straight lines.
    Roads {
        table: Arc<Table>,
        rows: Vec<Option<u32>>,
        traffic: f32,
        lines: Lines,
    },
}

#[derive(Clone, Debug)]
struct Lines {
    /// Not a number for a site with no position, which makes its legs unreachable at no cost to the others.
    points: Vec<[f64; 3]>,
    on_globe: bool,
    seconds_per_km: f64,
}

impl Lines {
    fn new(positions: &[Option<Position>], seconds_per_km: f64) -> Self {
        let points = positions.iter().map(|position| position.map_or([f64::NAN; 3], Position::in_space)).collect();
        let on_globe = positions.iter().flatten().next().is_some_and(|position| position.is_on_globe());
        Self { points, on_globe, seconds_per_km }
    }

    #[inline]
    fn between(&self, from: Site, to: Site) -> Seconds {
        whole(km_between(self.points[from], self.points[to], self.on_globe) * self.seconds_per_km)
    }
}

#[inline]
fn whole(seconds: f64) -> Seconds {
    // Of a number and what is none, `min` takes the number.
    Seconds((seconds + 0.5).min(UNREACHABLE.0.into()) as i32)
}

impl Times {
    /// Straight lines between positions of one kind.
    pub fn lines(positions: &[Option<Position>], seconds_per_km: f64) -> Self {
        Self(Source::Lines(Lines::new(positions, seconds_per_km)))
    }

    /// Times looked up in `matrix`, where site `i` is row `rows[i]`.
    pub fn table(matrix: Arc<Matrix>, rows: Vec<u32>) -> Self {
        Self(Source::Matrix { matrix, rows })
    }

    /// Times by road between the positions that `table` has on a road, and straight lines to and from the others.
    pub(super) fn roads(table: Arc<Table>, positions: &[Option<Position>], settings: &TravelSettings) -> Self {
        let lines = Lines::new(positions, settings.seconds_per_km());
        let on_road = |&position: &Option<Position>| {
            table.row_of(position?).filter(|&row| !table.snap_issues[row as usize].is_some_and(SnapIssue::is_off_road))
        };
        let rows: Vec<_> = positions.iter().map(on_road).collect();
        if rows.iter().all(Option::is_none) {
            return Self(Source::Lines(lines));
        }
        Self(Source::Roads { table, rows, traffic: settings.traffic as f32, lines })
    }

    #[inline]
    pub fn between(&self, from: Site, to: Site) -> Seconds {
        match &self.0 {
            Source::Lines(lines) => lines.between(from, to),
            Source::Matrix { matrix, rows } => {
                matrix.seconds[rows[from] as usize * matrix.names.len() + rows[to] as usize]
            }
            Source::Roads { traffic, lines, .. } => match self.by_road(from, to) {
                Some(leg) => whole(f64::from(leg.seconds) * f64::from(*traffic)),
                None => lines.between(from, to),
            },
        }
    }

    #[inline]
    pub(super) fn by_road(&self, from: Site, to: Site) -> Option<Leg> {
        let Source::Roads { table, rows, .. } = &self.0 else { return None };
        Some(table.leg(rows[from]?, rows[to]?))
    }

    /// Whether these are straight lines, where a detour saves at most a second of rounding for each stop on it.
    pub fn are_lines(&self) -> bool {
        matches!(self.0, Source::Lines(_))
    }
}
