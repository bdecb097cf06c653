//! The best solution and bound so far, shared by the threads of a search.

use std::sync::{
    Arc, Mutex, MutexGuard,
    atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
};

use super::{
    master::Master,
    network::Network,
    subproblem::{Goal, Solution},
};
use crate::{
    background::lock,
    duties::{Cost, Plan},
    solve::{Bound, Control},
};

/// With no budget, a search ends after this many rounds without a gain, or half as many as came before if more.
const PATIENCE: u64 = 20_000;

pub(in crate::duties) struct Incumbent<'a> {
    pub network: &'a Network<'a>,
    control: &'a Control<'a, Plan>,
    /// What the locked duties add to each cost that is reported.
    locked_cost: Cost,
    state: Mutex<State>,
    /// Rounds of pricing, which are the search's iterations.
    rounds: AtomicU64,
    /// The round in which the solution or the bound last improved.
    last_gain: AtomicU64,
    is_over: AtomicBool,
    /// A solution that costs no more than this ends the search.
    enough: Option<Cost>,
}

struct State {
    best: Solution,
    bound: Cost,
    root_master: Option<Arc<Master>>,
}

impl<'a> Incumbent<'a> {
    pub fn new(
        network: &'a Network<'a>,
        first: Solution,
        enough: Option<Cost>,
        control: &'a Control<'a, Plan>,
    ) -> Self {
        let state = Mutex::new(State { best: first, bound: Cost(i64::MIN), root_master: None });
        let (rounds, last_gain, is_over) = Default::default();
        let locked_cost = network.subproblem.locked_cost();
        let incumbent = Self { network, control, locked_cost, state, rounds, last_gain, is_over, enough };
        incumbent.announce(&incumbent.state());
        incumbent
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub fn best(&self) -> Solution {
        self.state().best.clone()
    }

    pub fn bound(&self) -> Cost {
        self.state().bound.max(Cost::ZERO)
    }

    /// What a solution must cost less than to be of use.
    pub fn cutoff(&self) -> Cost {
        self.cutoff_of(&self.state())
    }

    fn cutoff_of(&self, state: &State) -> Cost {
        if state.best.violations == 0 { state.best.cost } else { self.network.ceiling() }
    }

    /// Whether the best solution is optimal or, if it breaks rules, every solution does.
    pub fn is_proven(&self) -> bool {
        self.bound() >= self.cutoff()
    }

    /// The master of the whole subproblem's relaxation, once it has been solved.
    pub(super) fn root_master(&self) -> Option<Arc<Master>> {
        self.state().root_master.clone()
    }

    pub(super) fn set_root_master(&self, master: &Master) {
        self.state().root_master = Some(Arc::new(master.clone()));
    }

    pub fn offer(&self, solution: Solution) {
        self.amend(|_| Some(solution));
    }

    /// Takes what `change` makes of the best solution, unless it is worse.
    pub fn amend(&self, change: impl FnOnce(&Solution) -> Option<Solution>) {
        let mut state = self.state();
        let Some(solution) = change(&state.best).filter(|solution| solution.rank() <= state.best.rank()) else {
            return;
        };
        if std::mem::replace(&mut state.best, solution).rank() > state.best.rank() {
            self.announce(&state);
        }
    }

    /// Records that no solution costs less than both `bound` and the best.
    pub fn raise_bound(&self, bound: Cost) {
        let mut state = self.state();
        let bound = bound.min(self.cutoff_of(&state));
        if bound > state.bound {
            state.bound = bound;
            if self.network.subproblem.goal == Goal::Cost && bound >= Cost::ZERO && bound < self.network.ceiling() {
                self.control.report_bound(Bound {
                    objective: (bound + self.locked_cost).minutes(),
                    priority: None,
                    cost: None,
                });
            }
            self.note_gain(&state);
        }
    }

    fn announce(&self, state: &State) {
        let (subproblem, best) = (&self.network.subproblem, &state.best);
        if subproblem.goal == Goal::Cost && best.violations == 0 {
            self.control.report_plan((best.cost + self.locked_cost).minutes(), || subproblem.plan(best));
        }
        self.note_gain(state);
    }

    fn note_gain(&self, state: &State) {
        self.last_gain.store(self.rounds(), Relaxed);
        let cutoff = self.cutoff_of(state);
        if state.bound >= cutoff || (state.best.violations == 0 && self.enough.is_some_and(|enough| cutoff <= enough)) {
            self.end();
        }
    }

    pub fn rounds(&self) -> u64 {
        self.rounds.load(Relaxed)
    }

    pub fn count_round(&self) {
        let (rounds, last_gain) = (self.rounds.fetch_add(1, Relaxed) + 1, self.last_gain.load(Relaxed));
        let has_stalled = self.control.budget.is_open() && rounds > last_gain + PATIENCE.max(last_gain / 2);
        if has_stalled || self.control.is_spent(rounds) {
            self.end();
        }
    }

    pub fn end(&self) {
        self.is_over.store(true, Relaxed);
    }

    pub fn should_stop(&self) -> bool {
        self.is_over.load(Relaxed) || self.control.should_stop()
    }
}
