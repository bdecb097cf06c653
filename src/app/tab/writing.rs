//! Files that are written off the window's thread.

use crossbeam_channel::RecvTimeoutError;
use egui::Context;

use crate::{
    app::{host::Host, theme::Tone, waker::waker},
    background::Job,
};

/// What there is to say and to record once a file is written, or has failed to be.
#[derive(Default)]
pub(super) struct Written {
    pub notices: Vec<(Tone, String)>,
    /// The keys and fingerprints of the run sheets in it.
    pub handed_out: Vec<(String, u64)>,
}

impl Written {
    pub fn failed(cause: &impl ToString) -> Self {
        Self { notices: vec![(Tone::Bad, crate::files::report::capitalised(&cause.to_string()))], ..Self::default() }
    }
}

/// Dropping it waits for them, so that closing the window cuts no export short.
#[derive(Default)]
pub(super) struct Writing(Vec<Job<Written>>);

impl Writing {
    pub fn start(&mut self, ctx: &Context, write: impl FnOnce() -> Written + Send + 'static) {
        let job = Job::start("export", waker(ctx), write);
        self.0.push(job.unwrap_or_else(|error| Job::ended(Written::failed(&error))));
    }

    pub fn is_busy(&self) -> bool {
        !self.0.is_empty()
    }

    /// Those that have ended since the last call.
    pub fn take_ended(&mut self, ctx: &Context) -> Vec<Written> {
        let mut ended = Vec::new();
        self.0.retain(|job| {
            match job.results().recv_timeout(Host::of(ctx).frame_wait) {
                Ok(written) => ended.push(written),
                Err(RecvTimeoutError::Disconnected) => ended.push(Written::failed(&"the export stopped unexpectedly")),
                Err(RecvTimeoutError::Timeout) => return true,
            }
            false
        });
        ended
    }

    /// Waits for them all.
    pub fn finish(&mut self) {
        self.0.drain(..).for_each(|job| _ = job.results().recv());
    }
}

impl Drop for Writing {
    fn drop(&mut self) {
        self.finish();
    }
}
