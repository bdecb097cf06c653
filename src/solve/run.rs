//! A method on a thread of its own.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    time::Duration,
};

use crossbeam_channel::Receiver;

use super::{Budget, Cancel, Control, Progress, SolveError};
use crate::background::Job;

/// What a background run sends. `Finished` comes once, last.
#[derive(Debug, PartialEq)]
pub(crate) enum Event<P, T> {
    Progress { at: Duration, progress: Progress<P> },
    Finished { result: Result<T, SolveError>, optimal: bool },
}

/// Work in the background that finds plans of type `P` and ends with a `T`. Dropping it cancels the work.
pub(crate) struct Run<P, T = P> {
    job: Job<Event<P, T>>,
    cancel: Cancel,
}

impl<P: Send + 'static, T: Send + 'static> Run<P, T> {
    /// Starts `work`, calling `wake` after each event. A panic in it becomes [`SolveError::Failed`].
    pub fn start(
        name: &str,
        budget: Budget,
        wake: impl Fn() + Send + Sync + 'static,
        work: impl FnOnce(&Control<'_, P>) -> Result<T, SolveError> + Send + 'static,
    ) -> Self {
        let cancel = Cancel::default();
        let thread_cancel = cancel.clone();
        let job = Job::streaming(name, wake, move |send| {
            lower_priority();
            let listener = |at, progress| _ = send(Event::Progress { at, progress });
            let control = Control::new(budget, thread_cancel).reporting_to(&listener);
            let result = catch_unwind(AssertUnwindSafe(|| work(&control))).unwrap_or_else(|panic| {
                let cause =
                    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
                Err(SolveError::Failed(format!("the optimiser failed: {}", cause.unwrap_or("no cause was given"))))
            });
            send(Event::Finished { result, optimal: control.is_optimal() });
        });
        let job = job.unwrap_or_else(|error| {
            let result = Err(SolveError::Failed(format!("the optimiser could not start: {error}")));
            Job::ended(Event::Finished { result, optimal: false })
        });
        Self { job, cancel }
    }

    /// Asks the work to finish with what it has.
    pub fn stop(&self) {
        self.cancel.cancel();
    }

    pub fn events(&self) -> &Receiver<Event<P, T>> {
        self.job.results()
    }
}

/// Lets the window's thread go before this one and those that it starts. Only on Linux is niceness a thread's own.
fn lower_priority() {
    #[cfg(target_os = "linux")]
    {
        // SAFETY: this is the C library's signature, and `nice` touches no memory of ours.
        #[expect(unsafe_code, reason = "the standard library cannot set a thread's priority")]
        unsafe extern "C" {
            safe fn nice(increment: std::ffi::c_int) -> std::ffi::c_int;
        }
        nice(10);
    }
}

impl<P, T> Drop for Run<P, T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stopped_run_sends_its_plans_and_then_its_result() {
        let run = Run::<u8>::start(
            "test",
            Budget::default(),
            || (),
            |control| {
                control.report_plan(1.0, || 7);
                while !control.should_stop() {
                    std::thread::yield_now();
                }
                Ok(9)
            },
        );
        let first = run.events().recv().unwrap();
        assert!(matches!(first, Event::Progress { progress: Progress::Plan { plan: 7, .. }, .. }));
        run.stop();
        assert_eq!(run.events().recv().unwrap(), Event::Finished { result: Ok(9), optimal: false });
    }

    #[test]
    fn a_panic_becomes_an_error() {
        let run = Run::<u8>::start("test", Budget::default(), || (), |_| panic!("out of cheese"));
        let result = Err(SolveError::Failed("the optimiser failed: out of cheese".into()));
        assert_eq!(run.events().recv().unwrap(), Event::Finished { result, optimal: false });
    }
}
