//! Places and travel times that take too long to wait for. Straight lines stand in until they come.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering},
};

use super::{State, Tabular, Workspace};
use crate::{
    app::theme::Tone,
    solve::{Board, Budget, Event, Run},
    travel::Effort,
};

pub(super) struct Preparing<B: Board> {
    run: Run<(), (Arc<B::Data>, B::Problem)>,
    percent: Arc<AtomicU32>,
    has_addresses: bool,
}

impl<B: Tabular> Workspace<B> {
    /// How far the travel times have come, while they are being worked out.
    pub fn travel_percent(&self) -> Option<u32> {
        self.travel.as_ref().map(|preparing| preparing.percent.load(Ordering::Relaxed))
    }

    /// What is being worked out.
    pub fn awaited(&self) -> &'static str {
        if self.travel.as_ref().is_some_and(|preparing| preparing.has_addresses) {
            "places and travel times"
        } else {
            "travel times"
        }
    }

    /// Makes the places that were found for addresses part of the step that brought the addresses or the map.
    pub(super) fn keep_places(&mut self) {
        self.history.adjust(|snapshot| snapshot.scenario_mut().set_data(&self.state.data));
    }

    pub(super) fn prepare_travel(&mut self) {
        self.travel = B::is_provisional(&self.state.problem).then(|| {
            let percent = Arc::new(AtomicU32::new(0));
            let (data, sources, done) = (self.state.data.clone(), self.sources().clone(), percent.clone());
            let run = Run::start("travel", Budget::default(), self.environment.waker(), move |control| {
                let watch = |share: f32| {
                    done.store((share * 100.0) as u32, Ordering::Relaxed);
                    !control.should_stop()
                };
                let located = B::locate(&data, &sources, Effort::Full(&|share| watch(share / 2.0)));
                let before = if Arc::ptr_eq(&located, &data) { 0.0 } else { 0.5 };
                let problem =
                    B::prepare(&located, &sources, Effort::Full(&|share| watch(before + share * (1.0 - before))))?;
                Ok((located, problem))
            });
            Preparing { run, percent, has_addresses: B::addresses(&self.state.data, self.sources()).0.is_pending }
        });
    }

    pub(super) fn poll_travel(&mut self) {
        let event = self.travel.as_ref().and_then(|preparing| preparing.run.events().try_recv().ok());
        let Some(Event::Finished { result, .. }) = event else { return };
        self.travel = None;
        match result {
            Ok((data, problem)) => {
                let next = State::new(data, self.state.plan.clone(), Arc::new(problem));
                self.state = State { numbering: self.state.numbering, ..next };
                self.keep_places();
                self.comparison.clear();
                self.compare_with(self.compared());
                self.before_proposal.take_if(|(_, before)| B::is_provisional(&before.problem));
                self.show_proposal();
            }
            Err(error) => self.notices.push((Tone::Bad, format!("Travel is by straight lines, because {error}"))),
        }
    }
}
