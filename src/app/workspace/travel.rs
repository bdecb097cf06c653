//! Travel times that take too long to wait for. Straight lines stand in until they come.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering},
};

use super::{State, Workspace};
use crate::{
    app::theme::Tone,
    solve::{Board, Budget, Event, Run},
    travel::Effort,
};

pub(super) struct Preparing<B: Board> {
    run: Run<(), B::Problem>,
    percent: Arc<AtomicU32>,
}

impl<B: Board> Workspace<B> {
    /// How far the travel times have come, while they are being worked out.
    pub fn travel_percent(&self) -> Option<u32> {
        self.travel.as_ref().map(|preparing| preparing.percent.load(Ordering::Relaxed))
    }

    pub(super) fn prepare_travel(&mut self) {
        self.travel = B::is_provisional(&self.state.problem).then(|| {
            let percent = Arc::new(AtomicU32::new(0));
            let (data, sources, done) = (self.state.data.clone(), self.sources().clone(), percent.clone());
            let run = Run::start("travel", Budget::default(), self.surroundings.waker(), move |control| {
                let watch = |share: f32| {
                    done.store((share * 100.0) as u32, Ordering::Relaxed);
                    !control.should_stop()
                };
                B::prepare(&data, &sources, Effort::Full(&watch))
            });
            Preparing { run, percent }
        });
    }

    pub(super) fn poll_travel(&mut self) {
        let event = self.travel.as_ref().and_then(|preparing| preparing.run.events().try_recv().ok());
        let Some(Event::Finished { result, .. }) = event else { return };
        self.travel = None;
        match result {
            Ok(problem) => {
                self.state = State::new(self.state.data.clone(), self.state.plan.clone(), Arc::new(problem));
                self.race.clear();
                self.compare_with(self.compared());
            }
            Err(error) => self.news.push((Tone::Bad, format!("Travel is by straight lines, because {error}"))),
        }
    }
}
