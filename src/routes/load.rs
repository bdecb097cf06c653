//! What is in the van along a route.

use super::{problem::Problem, rules::moved, schedule::Schedule};

/// One of the amounts that a route moves.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Load {
    /// Empty for the amount with no name.
    pub name: String,
    /// `None` for a van that holds anything.
    pub capacity: Option<f64>,
    /// On leaving the base, then on leaving each stop.
    pub on_board: Vec<f64>,
}

impl Problem {
    /// None for a route that moves nothing.
    pub fn loads(&self, route: &Schedule) -> Vec<Load> {
        let capacity = &self.day.worker(route.shift).capacity;
        let load = |name: &String| {
            let moved = || route.stops.iter().map(|stop| moved(&self.day, &self.links, stop.task, name));
            let mut on_board = vec![moved().map(|[delivered, _]| delivered).sum::<i64>()];
            for [delivered, collected] in moved() {
                on_board.push(on_board[on_board.len() - 1] - delivered + collected);
            }
            let on_board = on_board.iter().map(|&amount| amount.max(0) as f64 / 1e6).collect();
            Load { name: name.clone(), capacity: (!capacity.is_empty()).then(|| capacity.get(name)), on_board }
        };
        self.load_names.iter().map(load).filter(|load| load.on_board.iter().any(|&amount| amount > 0.0)).collect()
    }
}
