//! The courses of legs, found without holding up a frame.

use std::{
    collections::HashMap,
    sync::{Arc, Weak},
    time::{Duration, Instant},
};

use crossbeam_channel::TryRecvError;
use egui::{Context, Ui};

use super::Scene;
use crate::{
    app::{
        map::{self, Polyline},
        theme::Tone,
        waker::waker,
    },
    background::Job,
    routes::Drive,
    travel::{Course, Point, Travel},
};

/// How long a frame may look for courses on a street map before a thread takes over.
const IN_FRAME: Duration = Duration::from_millis(2);

pub(super) struct Leg {
    pub drive: Drive,
    pub polyline: Arc<Polyline>,
    /// Whether a straight line stands in until the course is known.
    pub is_awaited: bool,
}

#[derive(Default)]
pub(super) struct LegLines {
    /// By the address of their points, which stays theirs for as long as the polyline holds them.
    polylines: HashMap<usize, Arc<Polyline>>,
    /// The thread at work. It tells of each course or failure, and stops once nobody listens.
    finder: Option<Job<Result<(), String>>>,
    /// Why a server gave no line. It is not asked again for the same travel times until the user says so.
    failure: Option<(Weak<Travel>, String)>,
}

impl LegLines {
    /// A leg as far as it is known without any work.
    pub fn leg(&mut self, travel: &Travel, drive: Drive) -> Leg {
        let course = travel.course(drive.from, drive.to);
        let is_awaited = matches!(course, Course::Unknown);
        let polyline = if let Course::Roads(points) = course {
            self.polylines.entry(points.as_ptr().addr()).or_insert_with(|| Arc::new(Polyline::new(points))).clone()
        } else {
            let ends = [drive.from, drive.to].into_iter().filter_map(|site| travel.position(site));
            Arc::new(Polyline::new(ends.map(Point::from).collect::<Vec<_>>()))
        };
        Leg { drive, polyline, is_awaited }
    }

    /// A leg along its streets if they are on this computer.
    pub fn leg_now(&mut self, travel: &Travel, drive: Drive) -> Leg {
        if !travel.is_remote() {
            // Only a server can fail.
            travel.find_course(drive.from, drive.to).ok();
        }
        self.leg(travel, drive)
    }

    /// Drops the polylines that no geometry holds. The thread's list of legs is out of date by then too.
    pub fn forget_unused(&mut self) {
        self.polylines.retain(|_, polyline| Arc::strong_count(polyline) > 1);
        self.finder = None;
    }

    /// Gives the legs that await their courses those that can be had by now, and sends for the rest.
    pub fn complete(&mut self, ctx: &Context, scene: &Scene<'_>, legs: &mut [Vec<Leg>]) {
        let (travel, began) = (&scene.problem.travel, Instant::now());
        self.failure.take_if(|(failed, _)| !std::ptr::eq(failed.as_ptr(), Arc::as_ptr(travel)));
        while let Some(finder) = &self.finder {
            match finder.results().try_recv() {
                Ok(Ok(())) => {}
                Ok(Err(why)) => self.failure = Some((Arc::downgrade(travel), why)),
                Err(TryRecvError::Disconnected) => self.finder = None,
                Err(TryRecvError::Empty) => break,
            }
        }
        let mut unknown = Vec::new();
        for leg in legs.iter_mut().flatten().filter(|leg| leg.is_awaited) {
            if self.finder.is_none() && began.elapsed() < IN_FRAME {
                *leg = self.leg_now(travel, leg.drive);
            } else if !matches!(travel.course(leg.drive.from, leg.drive.to), Course::Unknown) {
                *leg = self.leg(travel, leg.drive);
            }
            unknown.extend(leg.is_awaited.then_some(leg.drive));
        }
        // A search changes the plan many times a second, and a server should not be asked about each.
        let must_wait = travel.is_remote() && (scene.is_optimising || self.failure.is_some());
        if !unknown.is_empty() && self.finder.is_none() && !must_wait {
            self.finder = find(ctx, travel.clone(), unknown);
        }
    }

    pub fn note_ui(&mut self, ui: &mut Ui) {
        self.failure.take_if(|(_, why)| {
            let words = format!("{why}. Some legs are drawn straight.");
            map::note(ui, Tone::Warning, &words, &["Ask for them again"]).is_some()
        });
    }
}

fn find(ctx: &Context, travel: Arc<Travel>, drives: Vec<Drive>) -> Option<Job<Result<(), String>>> {
    let job = Job::streaming("route lines", waker(ctx), move |send| {
        for batch in drives.chunks(if travel.is_remote() { 1 } else { 100 }) {
            let found = batch.iter().try_for_each(|drive| travel.find_course(drive.from, drive.to).map(drop));
            if found.is_err() | !send(found) {
                break;
            }
        }
    });
    job.ok()
}
