//! Progress and cancelling for slow work.

use std::time::{Duration, Instant};

use super::travel_cache::POLL;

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
