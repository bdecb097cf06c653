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

/// One stretch of a progress bar.
#[derive(Clone, Copy)]
pub(super) struct Watch<'a> {
    tell: &'a (dyn Fn(f32) -> bool + Sync),
    start: f32,
    length: f32,
}

impl<'a> Watch<'a> {
    pub const NOBODY: Watch<'static> = Watch::new(&|_| true);

    /// `tell` hears the share done, and returns whether to go on.
    pub const fn new(tell: &'a (dyn Fn(f32) -> bool + Sync)) -> Self {
        Self { tell, start: 0.0, length: 1.0 }
    }

    pub fn part(self, from: f32, to: f32) -> Self {
        Self { start: self.start + from * self.length, length: (to - from) * self.length, ..self }
    }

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
    pub(super) fn watch(self) -> Option<Watch<'a>> {
        match self {
            Self::AtOnce => None,
            Self::Full(tell) => Some(Watch::new(tell)),
        }
    }
}

impl Effort<'static> {
    /// As long as it takes, with nobody watching.
    pub const PATIENT: Self = Self::Full(&|_| true);
}

/// Waits for a lock that is held for long, unless the work is cancelled.
pub(super) fn take_turn<'a, T>(mutex: &'a Mutex<T>, watch: Watch<'_>) -> Result<MutexGuard<'a, T>, Halt> {
    loop {
        match mutex.try_lock() {
            Ok(turn) => return Ok(turn),
            Err(TryLockError::Poisoned(turn)) => return Ok(turn.into_inner()),
            Err(TryLockError::WouldBlock) => watch.pause(POLL)?,
        }
    }
}
