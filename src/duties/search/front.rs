//! The labels of the pricing problem, their dominance, and a sliding window over them.

use std::collections::VecDeque;

use crate::{
    duties::Settings,
    time::{Clock, Seconds},
};

/// What an unfinished duty has used up, apart from its spread. Less of each is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Resources {
    /// What it still lacks of its break: in all, and in one gap.
    pub break_total: Seconds,
    pub break_part: Seconds,
    /// Its driving since its last pause, without its last trip.
    pub driven: Seconds,
    /// For a split duty whose span may run out before its spread, the time from its first start to [`HORIZON`].
    pub age: Seconds,
}

/// Later than any trip.
pub(super) const HORIZON: Clock = Clock(Clock::LIMIT.0 + 1);

impl Resources {
    pub const NONE: Self =
        Self { break_total: Seconds::ZERO, break_part: Seconds::ZERO, driven: Seconds::ZERO, age: Seconds::ZERO };

    pub fn owing_break(settings: &Settings) -> Self {
        Self { break_total: settings.break_total, break_part: settings.break_part, ..Self::NONE }
    }

    pub fn owes_break(self) -> bool {
        self.break_total > Seconds::ZERO || self.break_part > Seconds::ZERO
    }

    /// After a gap. `unpaused` is the trip before it, if the gap is too short for a pause.
    #[inline]
    pub fn after(self, gap: Seconds, unpaused: Option<Seconds>) -> Self {
        Self {
            break_total: (self.break_total - gap).max(Seconds::ZERO),
            break_part: if gap < self.break_part { self.break_part } else { Seconds::ZERO },
            driven: unpaused.map_or(Seconds::ZERO, |trip| self.driven + trip),
            age: self.age,
        }
    }

    #[inline]
    #[expect(clippy::needless_bitwise_bool, reason = "one branch is mispredicted less than four")]
    fn is_within(self, other: Self) -> bool {
        (self.break_total <= other.break_total)
            & (self.break_part <= other.break_part)
            & (self.driven <= other.driven)
            & (self.age <= other.age)
    }
}

/// A partial duty in the labelling algorithm.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    /// Its reduced cost in minutes, without the part that depends on its spread.
    pub value: f64,
    /// Its spread counts from here: its first start, plus any unpaid gap.
    pub start: Clock,
    /// Where its last trip is in the pricer's trail.
    pub step: u32,
    pub used: Resources,
}

impl Label {
    #[inline]
    pub fn dearer(self, cost: f64) -> Self {
        Self { value: self.value + cost, ..self }
    }
}

/// Which labels are worth keeping at some moment.
#[derive(Clone, Copy, Debug)]
pub(super) struct LabelFilter {
    /// A label that starts before this is too long.
    pub earliest: Clock,
    /// A label that starts at this or later may end too short to need its break, and so lose `break_value`.
    pub young: Clock,
    pub break_value: f64,
    /// The most of [`Resources::driven`] and of [`Resources::age`].
    pub most_driven: Seconds,
    pub oldest: Seconds,
}

impl LabelFilter {
    /// What `kept` may cost at worst, for a duty that a label which starts at `start` could become.
    #[inline]
    fn worst(&self, kept: &Label, start: Clock) -> f64 {
        kept.value + if kept.start >= self.young && kept.start > start { self.break_value } else { 0.0 }
    }
}

/// Labels of which none dominates another: latest start first, then least value.
#[derive(Clone, Debug, Default)]
pub(super) struct ParetoFront {
    pub labels: Vec<Label>,
}

impl ParetoFront {
    /// Takes in `others`, as `change` makes them. It must keep their order. `spare` is working space.
    #[inline]
    pub fn absorb(
        &mut self,
        others: &[Label],
        change: impl Fn(Label) -> Label,
        filter: LabelFilter,
        spare: &mut Vec<Label>,
    ) {
        if others.is_empty() {
            return;
        }
        std::mem::swap(&mut self.labels, spare);
        self.labels.clear();
        let (mut own, mut other, mut floor) = (0, 0, f64::INFINITY);
        loop {
            let label = match (spare.get(own), others.get(other).map(|&label| change(label))) {
                (Some(&a), Some(b)) if a.start > b.start || (a.start == b.start && a.value <= b.value) => {
                    own += 1;
                    a
                }
                (_, Some(b)) => {
                    other += 1;
                    b
                }
                (Some(&a), None) => {
                    own += 1;
                    a
                }
                (None, None) => return,
            };
            if label.start < filter.earliest {
                return;
            }
            if label.value >= floor || label.used.driven > filter.most_driven || label.used.age > filter.oldest {
                continue;
            }
            // `floor` stands for all the labels that have used nothing and start later. A break is soon made up, so
            // looking further back than equal starts pays only for the other resources.
            let is_unburdened = label.used == Resources::NONE;
            let looks_back = label.used.driven > Seconds::ZERO || label.used.age > Seconds::ZERO;
            let mut rivals = self.labels.iter().rev().take_while(|kept| looks_back || kept.start == label.start);
            if !rivals.any(|kept| kept.used.is_within(label.used) && filter.worst(kept, label.start) <= label.value) {
                self.labels.push(label);
                if is_unburdened {
                    floor = floor.min(filter.worst(&label, filter.earliest - Seconds(1)));
                }
            }
        }
    }
}

/// The labels of crews that are waiting for a trip. They come and go in the order that their last trips ended.
///
/// It is a queue made of two stacks, so each label is merged a fixed number of times however long it waits.
#[derive(Default)]
pub(super) struct Queue {
    /// When each of the newer ended, and its labels. Empty if none will ever have to go.
    newer: Vec<(Clock, ParetoFront)>,
    all_newer: ParetoFront,
    /// Oldest first, each with the labels of those after it.
    older: VecDeque<(Clock, ParetoFront)>,
}

impl Queue {
    pub fn push(&mut self, end: Clock, labels: &[Label], will_go: bool, filter: LabelFilter, spare: &mut Vec<Label>) {
        let rested = |label: Label| Label { used: Resources { age: label.used.age, ..Resources::NONE }, ..label };
        // Resting keeps the order, which is by start and value alone.
        self.all_newer.absorb(labels, rested, filter, spare);
        if will_go {
            let mut front = ParetoFront::default();
            front.absorb(labels, rested, filter, spare);
            self.newer.push((end, front));
        }
    }

    /// Lets go of those that ended at `end` or before.
    pub fn drop_until(&mut self, end: Clock, filter: LabelFilter, spare: &mut Vec<Label>) {
        while self.older.pop_front_if(|(ended, _)| *ended <= end).is_some() {}
        if self.newer.first().is_some_and(|(ended, _)| *ended <= end) {
            self.all_newer.labels.clear();
            for (ended, mut front) in self.newer.drain(..).rev().take_while(|(ended, _)| *ended > end) {
                if let Some((_, later)) = self.older.front() {
                    front.absorb(&later.labels, |label| label, filter, spare);
                }
                self.older.push_front((ended, front));
            }
        }
    }

    pub fn fronts(&self) -> impl Iterator<Item = &ParetoFront> {
        self.older.front().map(|(_, front)| front).into_iter().chain([&self.all_newer])
    }
}
