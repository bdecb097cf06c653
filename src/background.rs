//! Where threads start, rayon's aside: a [`Job`] outlives its caller, and [`with_helpers`] borrows from it.

use std::{
    io,
    sync::{Mutex, MutexGuard, PoisonError},
    thread,
};

use crossbeam_channel::{Receiver, unbounded};

/// Sends what it finds over a channel, which closes when the work ends, by a panic too. Dropping it discards the rest.
pub(crate) struct Job<T>(Receiver<T>);

/// Calls its function however the work ends.
struct OnDrop<F: Fn()>(F);

impl<F: Fn()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

impl<T: Send + 'static> Job<T> {
    /// Starts work that has one result.
    pub fn start(
        name: &str,
        wake: impl Fn() + Send + Sync + 'static,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> io::Result<Self> {
        Self::streaming(name, wake, |send| _ = send(work()))
    }

    /// Starts work that has many. It is given a function that sends one, and says whether anybody still listens.
    /// `wake` is called after each, and at the end.
    pub fn streaming(
        name: &str,
        wake: impl Fn() + Send + Sync + 'static,
        work: impl FnOnce(&(dyn Fn(T) -> bool + Sync)) + Send + 'static,
    ) -> io::Result<Self> {
        let (sender, receiver) = unbounded();
        thread::Builder::new().name(name.to_owned()).spawn(move || {
            // Declared in this order so that the channel has closed by the last waking.
            let (wake, sender) = (OnDrop(wake), sender);
            work(&|result| sender.send(result).inspect(|()| wake.0()).is_ok());
        })?;
        Ok(Self(receiver))
    }

    /// A job that has ended already, with this result.
    pub fn ended(result: T) -> Self {
        let (sender, receiver) = unbounded();
        sender.send(result).ok();
        Self(receiver)
    }
}

impl<T> Job<T> {
    pub fn results(&self) -> &Receiver<T> {
        &self.0
    }
}

/// Runs `work` on this thread while up to `count` others run `helper`, each with its number from 1. `work` is told how
/// many started. However it ends, by a panic too, `stop` is then called, and must make the helpers return.
pub(crate) fn with_helpers<T>(
    name: &str,
    count: usize,
    helper: impl Fn(usize) + Sync,
    stop: impl Fn(),
    work: impl FnOnce(usize) -> T,
) -> T {
    thread::scope(|scope| {
        let (_stop, helper) = (OnDrop(stop), &helper);
        let start = |&number: &usize| {
            thread::Builder::new().name(format!("{name}-{number}")).spawn_scoped(scope, move || helper(number)).is_ok()
        };
        work((1..=count).filter(start).count())
    })
}

/// Locks a value that is only ever replaced in one step, so that a panic in another thread leaves it sound.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_closes_the_channel_before_the_waking() {
        let (woke, woken) = unbounded();
        let job = Job::<u8>::start("test", move || woke.send(()).unwrap(), || panic!("out of cheese")).unwrap();
        woken.recv().unwrap();
        assert!(job.results().try_recv().unwrap_err().is_disconnected());
    }

    #[test]
    fn helpers_are_stopped_when_the_work_panics() {
        let ((stop, stopped), ended) = (unbounded(), Mutex::new(Vec::new()));
        let helper = |number| {
            stopped.recv().unwrap();
            lock(&ended).push(number);
        };
        let stop = || (0..2).for_each(|_| stop.send(()).unwrap());
        let run = || with_helpers("test", 2, helper, stop, |started| assert_eq!(started, 0, "two helpers started"));
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).is_err());
        assert_eq!(lock(&ended).iter().sum::<usize>(), 1 + 2);
    }
}
