//! The totals of a route whose times are known, with their price at the goal's rates.

use super::{
    day::{ShiftId, TaskId},
    problem::Problem,
    rules::Drive,
    stop::Stop,
    totals::Totals,
};
use crate::time::{Clock, Seconds, Span};

/// No route's price is further from 0, so that those of a whole plan add up within 64 bits.
const MOST_PRICE: f64 = 1e15;

/// One stop, as far as it has a price.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub task: TaskId,
    pub work: Span,
    pub late: Seconds,
    /// Whether it takes a drive to get there.
    pub is_arrival: bool,
}

/// A route from leaving to being back.
#[derive(Clone, Copy)]
pub(super) struct Outing {
    pub duration: Seconds,
    pub back: Clock,
    pub drives: Drive,
    /// The breaks within it.
    pub on_break: Seconds,
}

impl From<&Stop> for Visit {
    fn from(stop: &Stop) -> Self {
        let work = Span { start: stop.start, end: stop.end };
        Self { task: stop.task, work, late: stop.late, is_arrival: stop.arrival > stop.leave }
    }
}

impl Problem {
    /// `visits` are all the route's, the started ones included.
    #[inline]
    pub(super) fn price(&self, id: ShiftId, visits: impl Iterator<Item = Visit>, outing: Outing) -> Totals {
        let (shift, mut totals, mut price) = (&self.shifts[id], Totals::default(), 0.0);
        let rates = &shift.rates;
        for Visit { task, work, late, is_arrival } in visits {
            let (job, is_stranger) = (&self.jobs[task], !self.is_preferred(task, id));
            let (late, waited) = (if job.is_extra_member { Seconds::ZERO } else { late }, job.days_waited(shift.day));
            totals.serve(job);
            totals.days_waited += waited;
            totals.work += i64::from((work.length() - job.times.duration).0);
            totals.late += i64::from(late.0);
            totals.worst_late = totals.worst_late.max(late.0.into());
            totals.not_preferred += i64::from(is_stranger);
            price += job.rates.late * f64::from(late.0)
                + job.rates.delay * f64::from((work.start - self.first_start).0)
                + job.rates.day_waited * waited as f64
                + if is_stranger { job.rates.not_preferred } else { 0.0 }
                + if is_arrival { rates.per_arrival } else { 0.0 }
                - job.rates.value;
        }
        totals = totals.closed(outing.drives.seconds, (shift.hours.end - outing.back).0.into());
        if totals.served > 0 {
            let wait = i64::from((outing.duration - outing.on_break).0) - totals.work - totals.travel;
            price += rates.fixed
                + rates.out * f64::from(outing.duration.0)
                + rates.travel * totals.travel as f64
                + rates.per_km * outing.drives.km()
                + rates.overtime * totals.overtime as f64
                + rates.wait * wait.max(0) as f64
                + rates.busy_squared * totals.busy_squared as f64;
        }
        // Rounded by way of a sum, which is far quicker than `round` where that is a call.
        let price = (price * self.costs.resolution).clamp(-MOST_PRICE, MOST_PRICE);
        Totals { price: (price + 0.5_f64.copysign(price)) as i64, ..totals }
    }
}
