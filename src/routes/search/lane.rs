//! A route inside the search: what [`Tour`](crate::routes::tour::Tour) is, cut down for the inner loop.

use super::subproblem::{Node, Stop, Subproblem};
use crate::{
    routes::{
        TechId, Totals,
        rules::{Earliest, Latest, Pause},
    },
    time::{Clock, Seconds},
};

/// The drive to `to`. A lane's last leg leads to its end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leg {
    pub to: Node,
    pub time: Seconds,
    /// On leaving.
    pub ready: Earliest,
    /// On arrival.
    pub due: Latest,
    /// The work and travel that follow the arrival.
    pub ahead: Seconds,
}

/// What never changes about a lane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub technician: TechId,
    pub start: Node,
    pub pause: Pause,
    pub room: usize,
    /// The travel and the return time with no stops.
    pub idle: (Seconds, Clock),
    /// The work and travel that are already done.
    pub past: i64,
}

/// What follows from a lane's legs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Figures {
    pub travel: i64,
    pub back: Clock,
    /// No leg can be made longer than it is by more than this.
    pub slack: Seconds,
    pub is_feasible: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Lane {
    pub frame: Frame,
    pub legs: Vec<Leg>,
    pub figures: Figures,
}

impl Lane {
    pub fn new(subproblem: &Subproblem<'_>, technician: TechId, [start, end]: [Node; 2], stops: &[Node]) -> Self {
        let crew = &subproblem.problem.crews[technician];
        let past_travel = i64::from(crew.past_travel().0);
        let idle = (Seconds((crew.idle.travel - past_travel) as i32), crew.shift.end - Seconds(crew.idle.free as i32));
        let (pause, past) = (crew.route_start.pause, crew.idle.work + past_travel);
        let frame = Frame { technician, start, pause, room: crew.room, idle, past };
        let blank = Leg { to: end, time: idle.0, ready: crew.ready(), due: crew.due(), ahead: Seconds::ZERO };
        let mut lane = Self { frame, legs: vec![blank], figures: Figures::default() };
        lane.splice(subproblem, 0..0, stops);
        lane
    }

    pub fn len(&self) -> usize {
        self.legs.len() - 1
    }

    pub fn stops(&self) -> impl ExactSizeIterator<Item = Node> + Clone {
        self.legs[..self.len()].iter().map(|leg| leg.to)
    }

    /// Where leg `index` leaves from.
    #[inline]
    pub fn origin(&self, index: usize) -> Node {
        index.checked_sub(1).map_or(self.frame.start, |before| self.legs[before].to)
    }

    /// Work and travel, from the shift's start.
    pub fn load(&self) -> i64 {
        self.frame.past + i64::from(self.legs[0].time.0) + i64::from(self.legs[0].ahead.0)
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.legs.clone_from(&other.legs);
        (self.frame, self.figures) = (other.frame, other.figures);
    }

    /// Whether the lane keeps the rules with `stop` on leg `index`, reached in `there` and left in `onward`.
    #[inline]
    pub fn fits(&self, stop: &Stop, index: usize, [there, onward]: [Seconds; 2]) -> bool {
        let (leg, pause) = (&self.legs[index], self.frame.pause);
        leg.ready.drive(there, pause).serve(&stop.visit).meets(leg.due.before_drive(onward, pause))
    }

    #[inline]
    pub fn insert(&mut self, subproblem: &Subproblem<'_>, node: Node, index: usize, [there, onward]: [Seconds; 2]) {
        let leg = self.legs[index];
        self.legs.push(leg);
        for at in (index + 1..self.legs.len()).rev() {
            self.legs[at] = self.legs[at - 1];
        }
        (self.legs[index].to, self.legs[index].time, self.legs[index + 1].time) = (node, there, onward);
        self.retime(subproblem, index, index + 1);
    }

    /// Puts `stops` in the place of those in `range`, whether or not that keeps the rules.
    pub fn splice(&mut self, subproblem: &Subproblem<'_>, range: std::ops::Range<usize>, stops: &[Node]) {
        let (first, leg) = (range.start, self.legs[range.start]);
        if stops.is_empty() {
            self.legs.drain(range);
        } else {
            self.legs.splice(range, stops.iter().map(|&to| Leg { to, ..leg }));
        }
        let last = first + stops.len();
        self.legs[first].ready = leg.ready;
        for index in first..=last {
            let is_idle = self.len() == 0;
            self.legs[index].time =
                if is_idle { self.frame.idle.0 } else { subproblem.leg(self.origin(index), self.legs[index].to) };
        }
        self.retime(subproblem, first, last);
    }

    /// Carries `ready` on from leg `first`, and `due` back from leg `last`.
    #[inline]
    fn retime(&mut self, subproblem: &Subproblem<'_>, first: usize, last: usize) {
        // The same arithmetic twice over: where no break is owed, half of it folds away.
        if self.frame.pause.is_owed() {
            self.retime_with::<true>(subproblem, first, last);
        } else {
            self.retime_with::<false>(subproblem, first, last);
        }
    }

    #[inline]
    fn retime_with<const OWES: bool>(&mut self, subproblem: &Subproblem<'_>, first: usize, last: usize) {
        let pause = if OWES { self.frame.pause } else { Pause::NONE };
        let legs = &mut self.legs[..];
        let end = legs.len() - 1;
        let mut ready = legs[first].ready;
        for index in first..end {
            ready = ready.drive(legs[index].time, pause).serve(&subproblem.stops[legs[index].to].visit);
            ready = if OWES { ready } else { ready.rested() };
            legs[index + 1].ready = ready;
        }
        let (mut due, mut ahead) = (legs[last].due, legs[last].ahead);
        for index in (0..last).rev() {
            let (visit, time) = (&subproblem.stops[legs[index].to].visit, legs[index + 1].time);
            due = due.before_drive(time, pause).before_serve(visit);
            due = if OWES { due } else { due.rested() };
            ahead = (ahead + time + visit.duration).min(Seconds::LIMIT);
            (legs[index].due, legs[index].ahead) = (due, ahead);
        }

        let (mut travel, mut slack) = (0, Seconds(i32::MIN));
        for leg in &*legs {
            travel += i64::from(leg.time.0);
            let (ready, due) = (leg.ready, leg.due);
            let span =
                if OWES { (due.rested - ready.rested).max(due.owing - ready.owing) } else { due.rested - ready.rested };
            slack = slack.max(span - leg.time);
        }
        let home = ready.drive(legs[end].time, pause);
        let is_feasible = end == 0 || (home.meets(legs[end].due) && end <= self.frame.room);
        let back = if end == 0 { self.frame.idle.1 } else { home.back(pause) };
        self.figures = Figures { travel, back, slack, is_feasible };
    }

    /// Those of the whole route, fixed stops included.
    pub fn totals(&self, subproblem: &Subproblem<'_>) -> Totals {
        let crew = &subproblem.problem.crews[self.frame.technician];
        if self.len() == 0 {
            return crew.idle;
        }
        let mut totals = crew.idle;
        self.stops().for_each(|node| totals.serve(&subproblem.problem.jobs[subproblem.stops[node].task]));
        let travel = self.frame.past - crew.idle.work + self.figures.travel;
        totals.closed(travel, (crew.shift.end - self.figures.back).0.into())
    }
}
