//! The most that tasks can gain in a given time, were time all that mattered and the last one divisible.

use crate::routes::TaskId;

#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub task: TaskId,
    pub gain: f64,
    pub seconds: f64,
}

/// The items that gain anything, by falling gain per second.
pub(crate) struct Knapsack(Vec<Item>);

/// A filled [`Knapsack`].
pub(crate) struct Filling {
    pub gain: f64,
    /// What one more second would add.
    pub rate: f64,
}

impl Knapsack {
    pub fn new(items: impl IntoIterator<Item = Item>) -> Self {
        let mut items: Vec<_> = items.into_iter().filter(|item| item.gain > 0.0).collect();
        items.sort_by(|a, b| (a.seconds / a.gain).total_cmp(&(b.seconds / b.gain)));
        Self(items)
    }

    /// Fills `seconds` with the items that `is_open` admits.
    pub fn fill(&self, mut seconds: f64, is_open: impl Fn(TaskId) -> bool) -> Filling {
        let mut gain = 0.0;
        seconds = seconds.max(0.0);
        for item in self.0.iter().filter(|item| is_open(item.task)) {
            if item.seconds > seconds {
                let rate = item.gain / item.seconds;
                return Filling { gain: gain + rate * seconds, rate };
            }
            gain += item.gain;
            seconds -= item.seconds;
        }
        Filling { gain, rate: 0.0 }
    }
}
