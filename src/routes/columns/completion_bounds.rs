//! For each task and each tick of the shift, the most that the rest of a route can still add.
//!
//! The table is filled backwards in time. It errs only upwards: times are rounded down to ticks, a task may be done
//! again after another, gaps between windows are open, and a far task is taken to be as near as the nearest far one.

use super::pricing_problem::PricingProblem;
use crate::{
    routes::rules::NEVER,
    time::{Clock, Seconds},
    travel::UNREACHABLE,
};

/// Ticks are worked on this many at a time, which the compiler turns into vector instructions.
const LANES: usize = 16;
const NONE: f32 = f32::NEG_INFINITY;
const MOST_TICKS: usize = 600;
const MOST_CELLS: usize = 1_000_000;
/// How many arcs, each over [`LANES`] ticks, a table may look at.
const EFFORT: usize = 250_000;

#[derive(Default)]
pub(crate) struct CompletionBounds {
    clock: Ticker,
    /// For someone who has had the break or has none, and for someone who still owes it.
    layers: [Layer; 2],
    rows: Vec<Row>,
    hops: Vec<Hop>,
    /// What to add to every entry: rounding, and the profit of the tasks that take less than a tick.
    allowance: f64,
}

#[derive(Clone, Copy, Default)]
struct Ticker {
    origin: Clock,
    tick: i32,
    ticks: usize,
    /// 2⁴⁰ / `tick`, rounded up. Multiplying by it is exact for any span of a day, and far quicker than dividing.
    inverse: u64,
}

/// `arriving` and `leaving` have a row for each stop.
#[derive(Default)]
struct Layer {
    arriving: Vec<f32>,
    leaving: Vec<f32>,
    /// The most of `arriving` over all stops.
    anywhere: Vec<f32>,
}

/// One stop, in ticks.
struct Row {
    profit: f32,
    duration: usize,
    last_start: usize,
    first_leave: usize,
    last_leave: usize,
    hops: std::ops::Range<usize>,
    /// The ticks to the nearest stop that is not among the hops.
    far: usize,
}

#[derive(Clone, Copy)]
struct Hop {
    /// The start of the next stop's row.
    row: u32,
    ticks: u32,
    cost: f32,
}

impl Ticker {
    fn new(origin: Clock, seconds: usize, tick: usize) -> Self {
        Self { origin, tick: tick as i32, ticks: seconds / tick + 1, inverse: (1_u64 << 40).div_ceil(tick as u64) }
    }

    /// The tick in which `time` falls; `ticks` if it is after the shift.
    #[inline]
    fn of(self, time: Clock) -> usize {
        self.count(time - self.origin).min(self.ticks)
    }

    #[inline]
    fn count(self, span: Seconds) -> usize {
        ((span.0.clamp(0, 1 << 21) as u64 * self.inverse) >> 40) as usize
    }

    fn time(self, tick: usize) -> Clock {
        self.origin + Seconds(tick as i32 * self.tick)
    }

    /// Rows are padded, so that lanes can be read from any tick up to `ticks`.
    fn width(self) -> usize {
        self.ticks + LANES
    }
}

impl CompletionBounds {
    /// The most still to gain on arrival at the stop at `place`, its own profit included.
    #[inline]
    pub fn arriving(&self, place: usize, time: Clock, owes: bool) -> f64 {
        self.read(&self.layers[usize::from(owes)].arriving, place, time)
    }

    /// The most still to gain once the stop at `place` is done.
    #[inline]
    pub fn leaving(&self, place: usize, time: Clock, owes: bool) -> f64 {
        self.read(&self.layers[usize::from(owes)].leaving, place, time)
    }

    /// The most still to gain on arrival at any stop.
    #[inline]
    pub fn anywhere(&self, time: Clock, owes: bool) -> f64 {
        self.read(&self.layers[usize::from(owes)].anywhere, 0, time)
    }

    #[inline]
    fn read(&self, table: &[f32], place: usize, time: Clock) -> f64 {
        f64::from(table[place * self.clock.width() + self.clock.of(time)]) + self.allowance
    }

    /// Each stop's `most_hops` nearest successors are told apart. More take longer and err less.
    pub fn fill(&mut self, pricing: &PricingProblem<'_>, most_hops: usize) {
        let (shift, eligible) = (pricing.shift, pricing.eligible);
        let most_ticks = (MOST_CELLS / eligible.len().max(1)).clamp(LANES, MOST_TICKS);
        let left = shift.seconds_left() as usize;
        let tick = 60 * left.div_ceil(60 * most_ticks).max(1);
        self.clock = Ticker::new(shift.start.leave, left, tick);

        // A stride is never longer than a task, so a stride's arrivals depend only on later strides.
        let durations = eligible.iter().map(|stop| self.clock.count(pricing.problem.jobs[stop.task].times.duration));
        let stride = durations.filter(|&ticks| ticks > 0).fold(LANES, usize::min);
        self.lay_out(pricing, stride, most_hops);
        let [mut rested, mut owing] = std::mem::take(&mut self.layers);
        self.fill_layer(pricing, stride, &mut rested, None);
        if shift.owed[0].is_owed() {
            self.fill_layer(pricing, stride, &mut owing, Some(&rested));
        }

        let profits = || self.rows.iter().map(|row| (row.duration, f64::from(row.profit)));
        let brief: f64 = profits().filter(|&(ticks, _)| ticks == 0).map(|(_, profit)| profit.max(0.0)).sum();
        let size = f64::from(rested.anywhere[0].max(0.0))
            + profits().map(|(_, profit)| profit.abs()).fold(brief, f64::max)
            + (pricing.per_travel + pricing.per_free) * left as f64;
        self.allowance = brief + size * 4.0 * f64::from(f32::EPSILON) * (self.clock.ticks / stride + 2) as f64;
        self.layers = [rested, owing];
    }

    fn lay_out(&mut self, pricing: &PricingProblem<'_>, stride: usize, most_hops: usize) {
        let (clock, owed) = (self.clock, pricing.shift.owed[0]);
        self.rows.clear();
        self.hops.clear();
        for stop in pricing.eligible {
            let times = &pricing.problem.jobs[stop.task].times;
            let last_end = times.last + times.duration;
            let last_leave = if owed.is_owed() { last_end.max(owed.first) + owed.length } else { last_end };
            let (first_leave, last_leave) = (clock.of(times.end_from(clock.origin)), clock.of(last_leave));
            let strides = (last_leave - first_leave) / stride + 2;
            let most = (EFFORT / pricing.eligible.len() / strides).clamp(4, most_hops);

            let first = self.hops.len();
            let mut far = pricing.network.beyond[stop.task];
            for arc in &pricing.network.arcs[stop.task] {
                let Some(place) = pricing.place_of(arc.to) else { continue };
                if self.hops.len() - first == most {
                    far = arc.leg;
                    break;
                }
                let (row, ticks) = ((place * clock.width()) as u32, clock.count(arc.leg) as u32);
                self.hops.push(Hop { row, ticks, cost: pricing.cost(arc.leg) as f32 });
            }
            self.rows.push(Row {
                profit: pricing.profits[stop.task] as f32,
                duration: clock.count(times.duration),
                last_start: clock.of(times.last).min(clock.ticks - 1),
                first_leave,
                last_leave,
                hops: first..self.hops.len(),
                far: if far < UNREACHABLE { clock.count(far) } else { clock.ticks },
            });
        }
    }

    /// Fills the layer of those who owe no break or, given that one as `rested`, the layer of those who do.
    fn fill_layer(&self, pricing: &PricingProblem<'_>, stride: usize, layer: &mut Layer, rested: Option<&Layer>) {
        let (clock, width, owed) = (self.clock, self.clock.width(), pricing.shift.owed[0]);
        for (table, rows) in
            [(&mut layer.arriving, self.rows.len()), (&mut layer.leaving, self.rows.len()), (&mut layer.anywhere, 1)]
        {
            table.clear();
            table.resize(rows * width, NONE);
        }
        let due = pricing.shift.latest::<2>();
        let (home_by, last) = if rested.is_some() { (due.0[1], owed.last) } else { (due.0[0], NEVER) };
        let end = (clock.of(last) + 1).min(clock.ticks);
        let after_break: Vec<_> = (0..width).map(|tick| clock.of(owed.end_from(clock.time(tick)))).collect();
        let delays: [f32; LANES] =
            std::array::from_fn(|lane| (pricing.per_free * f64::from(clock.tick)) as f32 * lane as f32);
        let rest_now = |best: &mut [f32], first: usize, rested: &[f32]| {
            best.iter_mut().zip(&after_break[first..]).for_each(|(best, &tick)| *best = best.max(rested[tick]));
        };

        for first in (0..end).step_by(stride).rev() {
            let ticks = first..(first + stride).min(end);
            for (place, row) in self.rows.iter().enumerate().filter(|(_, row)| row.duration > 0) {
                let (at, open) = (place * width, first..ticks.end.min(row.last_start + 1));
                if open.is_empty() {
                    continue;
                }
                let (arriving, leaving) = (&mut layer.arriving[at..][open.clone()], &layer.leaving[at..at + width]);
                let done = first + row.duration;
                if done + LANES <= row.first_leave {
                    arriving.fill(row.profit + leaving[row.first_leave]);
                } else if (row.first_leave..=clock.ticks).contains(&done) {
                    raise(arriving, &leaving[done..], -row.profit);
                } else {
                    for (best, done) in arriving.iter_mut().zip(done..) {
                        *best = row.profit + leaving[done.clamp(row.first_leave, clock.ticks)];
                    }
                }
                if let Some(rested) = rested {
                    rest_now(arriving, first, &rested.arriving[at..]);
                }
                raise(&mut layer.anywhere[open], arriving, 0.0);
            }
            // A stop of less than a tick could be repeated for ever, so it stands for a free ride to anywhere.
            for (place, row) in self.rows.iter().enumerate().filter(|(_, row)| row.duration == 0) {
                for tick in first..ticks.end.min(row.last_start + 1) {
                    layer.anywhere[tick] = layer.anywhere[tick].max(pricing.rest_of_day(clock.time(tick)) as f32);
                    layer.arriving[place * width + tick] = layer.anywhere[tick];
                }
            }

            for (place, (row, stop)) in self.rows.iter().zip(pricing.eligible).enumerate() {
                if ticks.end <= row.first_leave || first > row.last_leave {
                    continue;
                }
                let back = clock.time(first) + stop.home;
                let at_once = (pricing.rest_of_day(back) - pricing.cost(stop.home)) as f32;
                let in_time = if back <= home_by { clock.count(home_by - back) as i32 + 1 } else { 0 };
                let home =
                    std::array::from_fn(|lane| if (lane as i32) < in_time { at_once - delays[lane] } else { NONE });
                let mut best = self.best_onward(layer, row, first, home);
                if let Some(rested) = rested {
                    rest_now(&mut best, first, &rested.leaving[place * width..]);
                }
                layer.leaving[place * width..][ticks.clone()].copy_from_slice(&best[..ticks.len()]);
            }
        }
    }

    /// `best`, raised to what leaving `row` for another stop can gain, at each of the ticks from `first`.
    #[inline]
    fn best_onward(&self, layer: &Layer, row: &Row, first: usize, mut best: [f32; LANES]) -> [f32; LANES] {
        for hops in self.hops[row.hops.clone()].chunks(6) {
            let arrival = |hop: &Hop| (first + hop.ticks as usize).min(self.clock.ticks);
            // Hops are in order of length, so once no stop at all is worth the trip, none of the rest is.
            let hope = &layer.anywhere[arrival(&hops[0])..][..LANES];
            if hope.iter().zip(&best).map(|(hope, best)| u32::from(hope > best)).sum::<u32>() == 0 {
                return best;
            }
            for hop in hops {
                raise(&mut best, &layer.arriving[hop.row as usize + arrival(hop)..][..LANES], hop.cost);
            }
        }
        if first + row.far < self.clock.ticks {
            raise(&mut best, &layer.anywhere[first + row.far..][..LANES], 0.0);
        }
        best
    }
}

#[inline]
fn raise(best: &mut [f32], gains: &[f32], cost: f32) {
    for (best, gain) in best.iter_mut().zip(gains) {
        // Unlike `f32::max`, this is one instruction.
        *best = if gain - cost > *best { gain - cost } else { *best };
    }
}
