//! Work on a thread of its own, so that the window never waits.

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
}
