//! Reading in the background.

use crossbeam_channel::TryRecvError;
use egui::Context;

use crate::{
    app::waker::waker,
    background,
    files::{Location, Report},
};

/// `None` if its thread could not start.
pub(super) struct ReadingJob<T>(Option<background::Job<T>>);

impl<T: Send + 'static> ReadingJob<T> {
    pub fn start(ctx: &Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(background::Job::start("import", waker(ctx), work).ok())
    }

    /// `None` while it runs.
    pub fn answer(&self) -> Option<Result<T, Report>> {
        match self.0.as_ref().map(|job| job.results().try_recv()) {
            Some(Ok(answer)) => Some(Ok(answer)),
            Some(Err(TryRecvError::Empty)) => None,
            _ => Some(Err(Report::of(Location::default(), "reading stopped unexpectedly"))),
        }
    }
}
