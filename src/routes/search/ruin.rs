//! Taking tasks out: strings of stops from the routes around one task, after Christiaens and Vanden Berghe (2020).

use rand::{
    RngExt,
    seq::{IndexedRandom, SliceRandom},
};

use super::{
    annealer::{Annealer, NOWHERE},
    cost_weights::Aim,
    subproblem::{Node, Stop},
};
use crate::index::each;

/// The most stops in a string.
const LONGEST: f32 = 10.0;
/// While priority is not the aim: the share of iterations that swap tails, and of strings that are split; and the
/// chance that a split string leaves one stop more.
const TAIL_SWAPS: f64 = 0.1;
const SPLIT_STRINGS: f64 = 0.5;
const KEEPS_ANOTHER: f64 = 0.9;
/// The most unassigned tasks that one iteration tries.
const MOST_ABSENT: usize = 16;
/// The most tasks that are forced into a route at once.
const MOST_FORCED: usize = 6;

impl Annealer<'_> {
    /// Fills the pool with removed tasks and with unassigned ones that may now fit. Tells whether the links could be
    /// timed without the removed ones.
    pub fn ruin(&mut self) -> bool {
        // Strings alone leave a day of few tasks with few ways to change.
        let forces = self.random.random::<f32>() < (1.5 / self.subproblem.stops.len() as f32).clamp(0.03, 0.4);
        let is_at_absent = self.random.random_ratio(if forces { 3 } else { 1 }, 5);
        let absent = self.absent.choose(&mut self.random).copied().filter(|_| is_at_absent);
        let seed = absent
            .unwrap_or_else(|| Node::new(self.random.random_range(0..self.subproblem.stops.len() as u32) as usize));
        self.neighbours.prepare(&self.subproblem, &mut self.rows, seed);
        let (string, length) = if forces && !self.subproblem.stops[seed].is_linked {
            self.force(seed)
        } else {
            let is_swapped =
                self.weights.aim != Aim::Priority && self.random.random_bool(TAIL_SWAPS) && self.swap_tails(seed);
            if !is_swapped {
                self.remove_strings(seed);
            }
            ([seed; MOST_FORCED], 0)
        };
        let is_timed = self.links.is_none() || self.remove_partners();
        self.gather(seed, &string[..length]);
        is_timed
    }

    fn remove_strings(&mut self, seed: Node) {
        let mean_length = (self.subproblem.stops.len() - self.absent.len()) as f32 / self.used_routes as f32;
        let longest = mean_length.clamp(2.0, LONGEST);
        let most = 4.0 * self.weights.mean_removed / (1.0 + longest) - 1.0;
        let mut strings = (1.0 + self.random.random::<f32>() * most) as usize;
        let able = self.subproblem.stops[seed].able;
        for at in 0..self.neighbours.of(seed).len() {
            let node = self.neighbours.of(seed)[at];
            let index = usize::from(self.route_of[node]);
            if index == usize::from(NOWHERE) || (self.touched | !able) >> index & 1 == 1 {
                continue;
            }
            let route = &self.routes[index];
            let (stops, position) =
                (route.len() as u32, route.stops().position(|stop| stop == node).unwrap_or(0) as u32);
            let length = self.random.random_range(1..=stops.min(longest.ceil() as u32));
            // A split string leaves a run of stops in its middle.
            let can_split = length > 1 && length < stops && self.weights.aim != Aim::Priority;
            let mut kept = u32::from(can_split && self.random.random_bool(SPLIT_STRINGS));
            while kept > 0 && length + kept < stops && self.random.random_bool(KEEPS_ANOTHER) {
                kept += 1;
            }
            let span = length + kept;
            let first = self.random.random_range((position + 1).saturating_sub(span)..=position.min(stops - span));
            let before = if kept > 0 { self.random.random_range(1..length) } else { length };
            if kept > 0 {
                self.remove(index, (first + before + kept) as usize..(first + span) as usize);
            }
            self.remove(index, first as usize..(first + before) as usize);
            strings -= 1;
            if strings == 0 {
                break;
            }
        }
    }

    pub fn remove(&mut self, index: usize, range: std::ops::Range<usize>) {
        self.touch(index);
        for at in range.clone() {
            let node = self.routes[index].legs()[at].to;
            self.gain -= self.worth(node, index);
            self.pool.push(node);
        }
        self.routes[index].splice(&self.subproblem, range, &[]);
    }

    /// Puts `seed` and perhaps a few other tasks into a route, and takes out their neighbours until they fit. It
    /// makes room for a task that is hard to place, and finds the tasks that can be reached only by way of each other.
    /// Returns those tasks, and how many they are.
    fn force(&mut self, seed: Node) -> ([Node; MOST_FORCED], usize) {
        let able = self.subproblem.stops[seed].able;
        let pick = self.random.random_range(0..able.count_ones().max(1));
        let (mut string, mut length) = ([seed; MOST_FORCED], 1);
        let Some(index) = each(able).nth(pick as usize) else { return (string, 0) };
        let can_join = |stop: &Stop| stop.able >> index & 1 == 1 && !stop.is_linked;
        if self.route_of[seed] != NOWHERE {
            let from = usize::from(self.route_of[seed]);
            let position = self.routes[from].stops().position(|stop| stop == seed).unwrap_or(0);
            let wanted = if self.random.random() { 0 } else { self.random.random_range(1..string.len()) };
            let is_able = |node: &Node| can_join(&self.subproblem.stops[*node]);
            for node in self.routes[from].stops().skip(position + 1).take(wanted).take_while(is_able) {
                (string[length], length) = (node, length + 1);
            }
            self.remove(from, position..position + length);
            self.pool.clear();
        }
        while length < string.len() && !self.subproblem.problem.travel.times.are_lines() && self.random.random_bool(0.7)
        {
            let is_new = |node: &&Node| can_join(&self.subproblem.stops[**node]) && !string.contains(node);
            let Some(&node) = self.absent.choose(&mut self.random).filter(is_new) else { continue };
            (string[length], length) = (node, length + 1);
        }
        let mut forced = string;
        let string = &mut forced[..length];
        if self.random.random_ratio(1, 3) {
            string.shuffle(&mut self.random);
        }

        self.touch(index);
        let (legs, times) = (self.routes[index].legs(), &self.subproblem.stops[seed].times);
        let latest = legs.iter().rposition(|leg| leg.earliest.time() <= times.last).unwrap_or(0);
        let earliest = legs[1..].iter().take_while(|leg| leg.earliest.time() < times.first).count();
        let mut at = self.random.random_range(earliest.saturating_sub(1).min(latest)..=latest);
        self.routes[index].splice(&self.subproblem, at..at, string);
        self.gain += string.iter().map(|&node| self.worth(node, index)).sum::<f64>();
        while !self.routes[index].is_feasible() && self.routes[index].len() > length {
            let has_later = at + length < self.routes[index].len();
            let gone = if at > 0 && (!has_later || self.random.random()) { at - 1 } else { at + length };
            at = at.min(gone);
            self.remove(index, gone..gone + 1);
        }
        (forced, length)
    }

    /// Adds unassigned tasks that one of the touched routes could take, those near `seed` first.
    fn gather(&mut self, seed: Node, placed: &[Node]) {
        let suits = |node: &Node| {
            (self.subproblem.stops[*node].able & self.touched != 0 || *node == seed) && !placed.contains(node)
        };
        if self.absent.len() <= MOST_ABSENT {
            self.pool.extend(self.absent.iter().copied().filter(suits));
        } else {
            let near = self.neighbours.of(seed).iter().copied().filter(|&node| self.route_of[node] == NOWHERE);
            self.pool.extend(near.filter(suits).take(MOST_ABSENT));
        }
    }
}
