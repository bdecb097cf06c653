//! The days of a plan as the panels see them: which is on screen, and how each stands.

use std::ops::Range;

use jiff::civil::Date;

use super::{Scene, rows::busy_seconds};
use crate::routes::{Review, ShiftId, days_after};

/// The week view shows this many days at a time.
const PAGE: usize = 7;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct DayLoad {
    pub shifts: usize,
    pub tasks: usize,
    /// The share of the shifts that is work or travel.
    pub busy: f32,
    pub violations: usize,
    /// The unassigned tasks that fall due on it, and on the current day those overdue too.
    pub due: usize,
    pub is_locked: bool,
}

#[derive(Default)]
pub(super) struct Days {
    /// The day that the timeline and the map show.
    pub shown: usize,
    /// Whether the week view stands in place of the timeline.
    pub shows_week: bool,
    pub loads: Vec<DayLoad>,
    /// Whether the dialog that closes the first day is wanted.
    pub is_closing: bool,
    pub headcount: usize,
    first_date: Option<Date>,
    /// For each shift, its technician's position among the people.
    people: Vec<usize>,
}

impl Days {
    pub fn are_several(&self) -> bool {
        self.loads.len() > 1
    }

    /// The days of the week view.
    pub fn page(&self) -> Range<usize> {
        let first = self.shown / PAGE * PAGE;
        first..(first + PAGE).min(self.loads.len())
    }

    /// The same for all of one person's shifts, and so what chooses their colour.
    pub fn person(&self, shift: ShiftId) -> usize {
        // Advice on the plan before may name a shift that has gone.
        self.people.get(shift.index()).copied().unwrap_or_default()
    }

    pub fn date_shown(&self) -> Option<Date> {
        self.first_date.filter(|_| self.are_several()).map(|first| days_after(first, self.shown as i32))
    }

    pub fn refresh(&mut self, scene: &Scene<'_>, review: &Review) {
        let (day, problem) = (&*scene.data, &*scene.problem);
        let today = day.today().and_then(|today| day.day_number(today)).unwrap_or(0);
        self.shown = self.date_shown().and_then(|date| day.day_number(date)).unwrap_or(today);
        self.shows_week = day.has_several_days() && (self.shows_week || !self.are_several());
        self.first_date = day.settings.date;

        let mut firsts = day.people_by_row();
        firsts.sort_unstable();
        firsts.dedup();
        self.headcount = firsts.len();
        self.people =
            day.shift_ids().map(|shift| firsts.partition_point(|&first| first < day.technician_of(shift))).collect();

        let load = |at: usize| {
            let routes = || day.shifts_on(at).map(|shift| &review.routes[shift]);
            let length: i64 = day.shifts_on(at).map(|shift| i64::from(problem.shifts[shift].hours.length().0)).sum();
            let stops = routes().flat_map(|route| &route.stops);
            DayLoad {
                shifts: routes().len(),
                tasks: stops.filter(|stop| !day.tasks[stop.task].is_extra_member()).count(),
                busy: routes().map(busy_seconds).sum::<i64>() as f32 / length.max(1) as f32,
                violations: routes().map(|route| route.violations.len()).sum(),
                due: 0,
                is_locked: routes().len() > 0 && day.shifts_on(at).all(|shift| day.worker(shift).locked.is_some()),
            }
        };
        self.loads = (0..day.day_count()).map(load).collect();
        for task in review.unassigned.iter().map(|&task| &day.tasks[task]).filter(|task| !task.is_extra_member()) {
            if let Some(at) = task.dates.deadline().and_then(|due| day.day_number(due.max(day.today()?))) {
                self.loads[at].due += 1;
            }
        }
    }
}
