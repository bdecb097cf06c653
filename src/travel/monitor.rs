//! Progress and cancelling for slow work.

use std::{
    sync::{Mutex, MutexGuard, TryLockError},
    time::{Duration, Instant},
};

/// How often a wait looks for a cancel.
pub(super) const POLL: Duration = Duration::from_millis(5);

/// Why work ended early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Halt {
    Cancelled,
    Failed(String),
}

impl Halt {
    pub fn into_words(self) -> String {
        match self {
            Self::Cancelled => "It was stopped".into(),
            Self::Failed(words) => words,
        }
    }
}

/// Reports the progress of one stretch of some work, and learns whether it is cancelled.
#[derive(Clone, Copy)]
pub(super) struct ProgressMonitor<'a> {
    tell: &'a (dyn Fn(f32) -> bool + Sync),
    start: f32,
    length: f32,
}

impl<'a> ProgressMonitor<'a> {
    pub const NONE: ProgressMonitor<'static> = ProgressMonitor::new(&|_| true);

    /// `tell` hears the share done, and returns whether to go on.
    pub const fn new(tell: &'a (dyn Fn(f32) -> bool + Sync)) -> Self {
        Self { tell, start: 0.0, length: 1.0 }
    }

    /// The monitor of a step that takes the work from one share of this stretch to another.
    pub fn part(self, from: f32, to: f32) -> Self {
        Self { start: self.start + from * self.length, length: (to - from) * self.length, ..self }
    }

    /// Reports the share of this stretch that is done.
    pub fn at(self, share: f32) -> Result<(), Halt> {
        if (self.tell)(self.start + share * self.length) { Ok(()) } else { Err(Halt::Cancelled) }
    }

    /// Waits, unless the work is cancelled.
    pub fn pause(self, length: Duration) -> Result<(), Halt> {
        let began = Instant::now();
        while began.elapsed() < length {
            self.at(0.0)?;
            std::thread::sleep(POLL);
        }
        Ok(())
    }

    pub fn count(self, done: usize, total: usize) -> Result<(), Halt> {
        self.at(done as f32 / total.max(1) as f32)
    }
}

/// How long the caller can wait for travel times.
#[derive(Clone, Copy)]
pub(crate) enum Effort<'a> {
    /// Within a frame: straight lines stand in for whatever is not yet known.
    AtOnce,
    /// As long as it takes. The function is told the share done, and returns whether to go on.
    /// If it stops the work, the answer is provisional.
    Full(&'a (dyn Fn(f32) -> bool + Sync)),
}

impl<'a> Effort<'a> {
    pub(super) fn monitor(self) -> Option<ProgressMonitor<'a>> {
        match self {
            Self::AtOnce => None,
            Self::Full(tell) => Some(ProgressMonitor::new(tell)),
        }
    }
}

impl Effort<'static> {
    /// As long as it takes, with nobody watching.
    pub const PATIENT: Self = Self::Full(&|_| true);
}

/// Waits for a lock that is held for long, unless the work is cancelled.
pub(super) fn lock_or_cancel<'a, T>(
    mutex: &'a Mutex<T>,
    monitor: ProgressMonitor<'_>,
) -> Result<MutexGuard<'a, T>, Halt> {
    loop {
        match mutex.try_lock() {
            Ok(turn) => return Ok(turn),
            Err(TryLockError::Poisoned(turn)) => return Ok(turn.into_inner()),
            Err(TryLockError::WouldBlock) => monitor.pause(POLL)?,
        }
    }
}
