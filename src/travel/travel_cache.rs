//! The legs and lines that one source of roads has given so far.

use std::{
    collections::HashMap,
    fmt,
    sync::{Arc, Mutex},
};

use super::{
    Point, Position,
    monitor::{Halt, ProgressMonitor, lock_or_cancel},
    table::{Key, Roads, Table},
};
use crate::background::lock;

const MOST_LINES: usize = 30_000;

/// A drive's line, or `None` if the roads gave none.
type Line = Option<Arc<[Point]>>;

/// No lock but `measuring` is held for longer than a look-up, so a frame can ask at any time.
pub(super) struct TravelCache {
    roads: Box<dyn Roads>,
    table: Mutex<Arc<Table>>,
    lines: Mutex<HashMap<(Key, Key), Line>>,
    /// Why the last measuring failed, if it did.
    failure: Mutex<Option<String>>,
    measuring: Mutex<()>,
}

impl TravelCache {
    pub fn new(roads: impl Roads + 'static) -> Arc<Self> {
        Arc::new(Self {
            roads: Box::new(roads),
            table: Mutex::default(),
            lines: Mutex::default(),
            failure: Mutex::default(),
            measuring: Mutex::default(),
        })
    }

    pub fn table(&self) -> Arc<Table> {
        lock(&self.table).clone()
    }

    pub fn failure(&self) -> Option<String> {
        lock(&self.failure).clone()
    }

    /// A table that covers `positions`, measuring only the legs of places that are new.
    pub fn complete(&self, positions: &[Position], monitor: ProgressMonitor<'_>) -> Result<Arc<Table>, Halt> {
        // Whoever is measuring now is most likely measuring the same places.
        let _turn = lock_or_cancel(&self.measuring, monitor)?;
        let old = self.table();
        if old.covers(positions) {
            return Ok(old);
        }
        let measured = old.extended(positions).map_err(Halt::Failed).and_then(|(mut table, known)| {
            self.roads.measure(&mut table, known, monitor)?;
            Ok(Arc::new(table))
        });
        match &measured {
            Ok(table) => (*lock(&self.table), *lock(&self.failure)) = (table.clone(), None),
            Err(Halt::Failed(why)) => *lock(&self.failure) = Some(why.clone()),
            Err(Halt::Cancelled) => {}
        }
        measured
    }

    pub fn is_remote(&self) -> bool {
        self.roads.is_remote()
    }

    pub fn known_line(&self, from: Position, to: Position) -> Option<Line> {
        lock(&self.lines).get(&(from.into(), to.into())).cloned()
    }

    pub fn line(&self, from: Position, to: Position) -> Result<Line, String> {
        if let Some(line) = self.known_line(from, to) {
            return Ok(line);
        }
        let line: Line = self.roads.line(from, to)?.map(Arc::from);
        let mut lines = lock(&self.lines);
        if lines.len() >= MOST_LINES {
            lines.clear();
        }
        lines.insert((from.into(), to.into()), line.clone());
        Ok(line)
    }
}

impl fmt::Debug for TravelCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TravelCache of {} places", self.table().places.len())
    }
}
