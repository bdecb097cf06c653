//! Giving duties to drivers by simulated annealing. A move exchanges what two lines of the roster have on some days.
//!
//! Every driver's line keeps the rules throughout. Duties that have no driver lie on spare lines, at a high cost.

use rand::{RngExt, SeedableRng};

use super::rules::{Contract, Shift};
use crate::{
    duties::{DutyId, Plan, Problem},
    solve::Random,
};

/// What a duty with no driver costs, far above any unevenness.
const UNDRIVEN: f64 = 100_000.0;
/// What a broken rule costs, far above that.
const BROKEN: f64 = 1e12;
/// The first is about what one driver's having a duty more than another costs.
const TEMPERATURES: (f64, f64) = (300.0, 0.02);
/// What a move has to gain to change a roster that people may know: about an hour and a half evened out.
const LEAST_GAIN: f64 = 5.0;
const MOVES_PER_DUTY: usize = 4000;
const MOST_MOVES: usize = 4_000_000;
/// How many moves pass between looks at the clock.
const STRIDE: usize = 1024;

/// By day.
type Line = [Option<DutyId>; 7];

struct Annealer {
    /// By duty, as is `is_pinned`.
    shifts: Vec<Shift>,
    is_pinned: Vec<bool>,
    /// One for each of the first lines. The rest are spare.
    contracts: Vec<Contract>,
    lines: Vec<Line>,
    costs: Vec<f64>,
    days: usize,
    random: Random,
}

impl Problem {
    /// `plan` with a driver for as many duties as the rules allow, and with even shares. A roster that it has is
    /// changed only a little, unless that leaves duties with no driver. A locked duty keeps its driver.
    pub fn with_drivers(&self, mut plan: Plan, seed: u64, should_stop: &dyn Fn() -> bool) -> Plan {
        if self.timetable.drivers.is_empty() || plan.duties.is_empty() {
            return plan;
        }
        let mut annealer = Annealer::new(self, &plan, seed);
        let is_known = annealer.driven() * 2 > plan.duties.len();
        let moves = (MOVES_PER_DUTY * plan.duties.len()).min(MOST_MOVES);
        annealer.fill();
        if is_known {
            (0..moves / 4).for_each(|_| annealer.try_move(-LEAST_GAIN));
        }
        if !is_known || annealer.driven() < plan.duties.len() {
            let (before, driven) = (annealer.lines.clone(), annealer.driven());
            annealer.cool(moves, should_stop);
            if is_known && annealer.driven() <= driven {
                annealer.lines = before;
            }
        }
        for (at, line) in annealer.lines.iter().enumerate() {
            for &duty in line.iter().flatten().filter(|&&duty| !annealer.is_pinned[duty]) {
                plan.duties[duty].driver = self.timetable.drivers.get(at).map(|it| it.name.clone()).unwrap_or_default();
            }
        }
        plan
    }
}

impl Annealer {
    /// Keeps as much of the plan's roster as keeps the rules.
    fn new(problem: &Problem, plan: &Plan, seed: u64) -> Self {
        let timetable = &problem.timetable;
        let schedules: Vec<_> = plan.duties.iter().map(|duty| problem.schedule(duty)).collect();
        let pins: Vec<_> = timetable.locked.iter().filter(|it| problem.drivers.contains_key(&it.driver)).collect();
        let is_pinned =
            plan.duties.iter().map(|duty| pins.iter().any(|it| (&it.name, &it.driver) == (&duty.name, &duty.driver)));
        let mut annealer = Self {
            shifts: schedules.iter().map(Shift::of).collect(),
            is_pinned: is_pinned.collect(),
            contracts: timetable.driver_ids().map(|driver| Contract::of(timetable, driver)).collect(),
            lines: vec![Line::default(); timetable.drivers.len()],
            costs: Vec::new(),
            days: timetable.days().len(),
            random: Random::seed_from_u64(seed),
        };
        let mut duties: Vec<_> = plan.duty_ids().collect();
        duties.sort_by_key(|&duty| !annealer.is_pinned[duty]);
        let mut next_spare = [annealer.contracts.len(); 7];
        for duty in duties {
            let day = usize::from(schedules[duty].day);
            let is_placed = schedules[duty].driver.is_some_and(|driver| annealer.try_add(driver.index(), duty));
            if !is_placed && !annealer.is_pinned[duty] {
                annealer.lines.resize(annealer.lines.len().max(next_spare[day] + 1), Line::default());
                annealer.lines[next_spare[day]][day] = Some(duty);
                next_spare[day] += 1;
            }
        }
        annealer
    }

    /// Gives a driver one more duty, if their day is free and it keeps the rules or is pinned.
    fn try_add(&mut self, driver: usize, duty: DutyId) -> bool {
        let mut line = self.lines[driver];
        let is_free = line[usize::from(self.shifts[duty].day)].replace(duty).is_none();
        let fits = is_free && (self.is_pinned[duty] || self.cost(driver, &line) < BROKEN);
        if fits {
            self.lines[driver] = line;
        }
        fits
    }

    /// Gives each duty that has no driver to whoever can take it and has the smallest share so far.
    fn fill(&mut self) {
        let drivers = self.contracts.len();
        self.costs = self.lines.iter().enumerate().map(|(at, line)| self.cost(at, line)).collect();
        let mut order: Vec<_> = (0..drivers).collect();
        for day in 0..self.days {
            order.sort_by(|&a, &b| self.costs[a].total_cmp(&self.costs[b]));
            for spare in drivers..self.lines.len() {
                let Some(duty) = self.lines[spare][day] else { continue };
                if let Some(driver) = order.iter().copied().find(|&driver| self.try_add(driver, duty)) {
                    self.lines[spare][day] = None;
                    for at in [driver, spare] {
                        self.costs[at] = self.cost(at, &self.lines[at]);
                    }
                }
            }
        }
    }

    fn driven(&self) -> usize {
        self.lines[..self.contracts.len()].iter().flatten().flatten().count()
    }

    fn cost(&self, at: usize, line: &Line) -> f64 {
        let shifts = line.iter().flatten().map(|&duty| self.shifts[duty]);
        let Some(contract) = self.contracts.get(at) else {
            // More than a driver's unevenness could gain, so that the longest duties are not the ones left over.
            return shifts.map(|shift| UNDRIVEN + 3.0 * shift.hours.minutes()).sum();
        };
        let mut broken = 0.0;
        let hours = contract.check(shifts, |_, _| broken += BROKEN);
        contract.unevenness(hours) + broken
    }

    fn cool(&mut self, moves: usize, should_stop: &dyn Fn() -> bool) {
        let ((hot, cold), steps) = (TEMPERATURES, moves.div_ceil(STRIDE));
        for step in (1..=steps).take_while(|_| !should_stop()) {
            let temperature = hot * (cold / hot).powf(step as f64 / steps as f64);
            for _ in 0..STRIDE {
                let allowance = -temperature * self.random.random::<f64>().max(f64::MIN_POSITIVE).ln();
                self.try_move(allowance);
            }
        }
    }

    /// Makes a random move, if it adds less than `allowance` to the cost.
    fn try_move(&mut self, allowance: f64) {
        let random = &mut self.random;
        let (one, other) = (random.random_range(0..self.contracts.len()), random.random_range(0..self.lines.len()));
        let [first, last] = [0, 1].map(|_| random.random_range(0..self.days));
        let days: u8 = match random.random_range(0..3) {
            0 => 1 << first | 1 << last,
            1 => (2 << first.max(last)) - (1 << first.min(last)),
            _ => random.random(),
        };
        let (mut mine, mut theirs) = (self.lines[one], self.lines[other]);
        for day in (0..self.days).filter(|day| days >> day & 1 == 1) {
            if ![mine[day], theirs[day]].iter().flatten().any(|&duty| self.is_pinned[duty]) {
                std::mem::swap(&mut mine[day], &mut theirs[day]);
            }
        }
        if mine == self.lines[one] {
            return;
        }
        let after = [self.cost(one, &mine), self.cost(other, &theirs)];
        // A line that breaks a rule has only pinned duties, and is given no more.
        if after[0].max(after[1]) < BROKEN && after[0] + after[1] - self.costs[one] - self.costs[other] < allowance {
            (self.lines[one], self.lines[other], self.costs[one], self.costs[other]) =
                (mine, theirs, after[0], after[1]);
        }
    }
}
