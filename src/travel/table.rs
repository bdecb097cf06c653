//! Legs by road between every two of a list of places.

use std::collections::HashMap;

use super::{
    Point, Position,
    monitor::{Halt, ProgressMonitor},
};

/// A drive with no traffic.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Leg {
    pub seconds: f32,
    /// Not finite where it is not known.
    pub km: f32,
}

impl Leg {
    pub const NO_WAY: Self = Self { seconds: f32::INFINITY, km: f32::INFINITY };
}

/// Why a place cannot be reached by road, or not by its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SnapIssue {
    OffTheMap,
    FarFromRoads {
        km: f64,
    },
    /// Its own road is joined to no other, so it is reached from one that is this far off.
    CutOff {
        km: f64,
    },
}

impl SnapIssue {
    /// A place further than this from the nearest road is not on it.
    pub const BEYOND_KM: f64 = 0.5;

    /// Whether the place's legs are straight lines.
    pub fn is_off_road(self) -> bool {
        !matches!(self, Self::CutOff { .. })
    }
}

/// A position in a form that can be hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key([u64; 2]);

impl From<Position> for Key {
    fn from(position: Position) -> Self {
        let (Position::Plane { x, y } | Position::Globe { longitude: x, latitude: y }) = position;
        Self([x, y].map(f64::to_bits))
    }
}

#[derive(Debug, Default)]
pub(super) struct Table {
    pub places: Vec<Position>,
    pub snap_issues: Vec<Option<SnapIssue>>,
    /// Row after row, from the row's place to the column's.
    pub legs: Vec<Leg>,
    rows: HashMap<Key, u32>,
}

impl Table {
    /// A table of this many places takes 512 MB.
    pub const MOST_PLACES: usize = 8_000;
    /// How many places that are no longer asked for stay in the table, where an undo finds them.
    const SPARE: usize = 200;

    pub fn row_of(&self, position: Position) -> Option<u32> {
        self.rows.get(&position.into()).copied()
    }

    pub fn covers(&self, positions: &[Position]) -> bool {
        positions.iter().all(|&position| self.row_of(position).is_some())
    }

    #[inline]
    pub fn leg(&self, from: u32, to: u32) -> Leg {
        self.legs[from as usize * self.places.len() + to as usize]
    }

    /// A table that has all of `wanted`, and how many of its first places are known. The others' legs are to fill in.
    pub fn extended(&self, wanted: &[Position]) -> Result<(Self, usize), String> {
        let mut kept: Vec<u32> = wanted.iter().filter_map(|&position| self.row_of(position)).collect();
        kept.sort_unstable();
        kept.dedup();
        // Spare places are for small edits: another day altogether would only pay for their legs.
        if kept.len() * 2 >= self.places.len() && self.places.len() <= kept.len() + Self::SPARE {
            kept = (0..self.places.len() as u32).collect();
        }
        let mut table = Self::default();
        for position in kept.iter().map(|&row| self.places[row as usize]).chain(wanted.iter().copied()) {
            table.rows.entry(position.into()).or_insert_with(|| {
                table.places.push(position);
                table.places.len() as u32 - 1
            });
        }
        let size = table.places.len();
        if size > Self::MOST_PLACES {
            return Err(format!("Travel by road is limited to {} places, and there are {size}", Self::MOST_PLACES));
        }
        table.snap_issues = kept.iter().map(|&row| self.snap_issues[row as usize]).collect();
        table.snap_issues.resize(size, None);
        table.legs = vec![Leg::default(); size * size];
        for (legs, &from) in table.legs.chunks_mut(size.max(1)).zip(&kept) {
            legs.iter_mut().zip(&kept).for_each(|(leg, &to)| *leg = self.leg(from, to));
        }
        Ok((table, kept.len()))
    }
}

/// Something that knows the roads: a street map or a server.
pub(super) trait Roads: Send + Sync {
    /// Fills in the snap issues and the legs of every place of `table` but the first `known`.
    fn measure(&self, table: &mut Table, known: usize, monitor: ProgressMonitor<'_>) -> Result<(), Halt>;

    /// The line of the fastest drive, if there is one.
    fn line(&self, from: Position, to: Position) -> Result<Option<Vec<Point>>, String>;

    /// Whether [`Self::line`] is too slow to call during a frame.
    fn is_remote(&self) -> bool;
}
