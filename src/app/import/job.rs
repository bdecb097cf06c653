//! Reading on a thread of its own, so that the window never waits.

use crossbeam_channel::{Receiver, TryRecvError};
use egui::Context;

use crate::files::{Location, Report};

/// Dropping it discards the answer.
pub(super) struct Job<T>(Receiver<T>);

/// Wakes the window however the work ends.
struct Waker(Context);

impl Drop for Waker {
    fn drop(&mut self) {
        self.0.request_repaint();
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(ctx: &Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let ((sender, receiver), waker) = (crossbeam_channel::bounded(1), Waker(ctx.clone()));
        let run = move || {
            // Declared in this order so that the channel closes before the window looks.
            let (_waker, sender) = (waker, sender);
            sender.send(work()).ok();
        };
        // A thread that cannot start closes the channel, which `answer` reports.
        std::thread::Builder::new().name("import".into()).spawn(run).ok();
        Self(receiver)
    }

    /// `None` while it runs.
    pub fn answer(&self) -> Option<Result<T, Report>> {
        match self.0.try_recv() {
            Ok(answer) => Some(Ok(answer)),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => {
                Some(Err(Report::of(Location::default(), "reading stopped unexpectedly")))
            }
        }
    }
}
