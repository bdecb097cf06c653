//! The travel time of any leg, in constant time.

use std::sync::Arc;

use super::{Matrix, Position, place::km_between};
use crate::{index::index_type, time::Seconds};

index_type! {
    /// One of the spots that travel times were asked for.
    Site
}

/// The time of a leg that cannot be driven. It is longer than any shift, and a few of them add up without overflow.
pub(crate) const UNREACHABLE: Seconds = Seconds(1 << 24);

#[derive(Clone, Debug)]
pub(crate) struct Times(Source);

#[derive(Clone, Debug)]
enum Source {
    /// Worked out on demand, since a table of a large day would not fit in memory.
    Lines {
        points: Vec<[f64; 3]>,
        on_globe: bool,
        seconds_per_km: f64,
    },
    Table {
        matrix: Arc<Matrix>,
        rows: Vec<u32>,
    },
}

impl Times {
    /// Straight lines between positions of one kind.
    pub fn lines(positions: &[Position], seconds_per_km: f64) -> Self {
        let points = positions.iter().map(|position| position.in_space()).collect();
        let on_globe = positions.first().is_some_and(|position| position.is_on_globe());
        Self(Source::Lines { points, on_globe, seconds_per_km })
    }

    /// Times looked up in `matrix`, where site `i` is row `rows[i]`.
    pub fn table(matrix: Arc<Matrix>, rows: Vec<u32>) -> Self {
        Self(Source::Table { matrix, rows })
    }

    #[inline]
    pub fn between(&self, from: Site, to: Site) -> Seconds {
        match &self.0 {
            Source::Lines { points, on_globe, seconds_per_km } => {
                let seconds = km_between(points[from], points[to], *on_globe) * seconds_per_km;
                Seconds((seconds + 0.5) as i32).min(UNREACHABLE)
            }
            Source::Table { matrix, rows } => {
                matrix.seconds[rows[from] as usize * matrix.names.len() + rows[to] as usize]
            }
        }
    }

    /// Whether these are straight lines, where a detour saves at most a second of rounding for each stop on it.
    pub fn are_lines(&self) -> bool {
        matches!(self.0, Source::Lines { .. })
    }
}
