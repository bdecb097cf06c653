//! A few routes and the tasks that they may take, numbered afresh so that a search of them stays in the cache.

use super::{SearchContext, cost_weights::CostWeights, split::Share};
use crate::{
    index::index_type,
    routes::{Problem, TaskId, rules::TimeWindows},
    time::Seconds,
    travel::Site,
};

index_type! {
    /// A place in a [`Subproblem`]: its tasks first, then each lane's start and end.
    Node
}

/// A set of a part's lanes, one bit each.
pub(super) type Lanes = u64;

pub(super) const MOST_LANES: usize = Lanes::BITS as usize;

/// The lanes in a set, in rising order.
pub(super) fn each(mut lanes: Lanes) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (lanes != 0).then_some(lanes.trailing_zeros() as usize)?;
        lanes &= lanes - 1;
        Some(lane)
    })
}

/// A task as the search sees it.
#[derive(Clone, Debug)]
pub(super) struct Stop {
    pub task: TaskId,
    pub visit: TimeWindows,
    pub able: Lanes,
    /// The lane that a re-plan is paid to keep it on, if that is in this part.
    pub home: Lanes,
    /// What serving it is worth, in seconds of travel.
    pub worth: f64,
}

pub(super) struct Subproblem<'a> {
    pub problem: &'a Problem,
    pub stops: Vec<Stop>,
    /// Where each node is. An open route ends nowhere.
    sites: Vec<Option<Site>>,
}

impl<'a> Subproblem<'a> {
    /// The tasks are numbered route by route, and the unassigned ones last.
    pub fn new(context: &SearchContext<'a>, share: &Share, cost_weights: &CostWeights) -> Self {
        let problem = context.problem;
        let technicians = || share.routes.iter().map(|route| route.technician);
        let lanes_where = |test: &dyn Fn(_) -> bool| {
            technicians().enumerate().fold(0, |lanes, (lane, technician)| lanes | Lanes::from(test(technician)) << lane)
        };
        let tasks = share.routes.iter().flat_map(|route| &route.stops).chain(&share.unassigned);
        let stop = |&task: &TaskId| Stop {
            task,
            visit: problem.jobs[task].visit.clone(),
            able: lanes_where(&|technician| context.compatibility.has(task, technician)),
            home: context.anchors.home(task).map_or(0, |home| lanes_where(&|technician| technician == home)),
            worth: cost_weights.worth(&problem.jobs[task]),
        };
        let stops: Vec<_> = tasks.map(stop).collect();
        let bases = technicians().flat_map(|id| [Some(problem.crews[id].route_start.site), problem.crews[id].end]);
        let sites = stops.iter().map(|stop| Some(problem.jobs[stop.task].site)).chain(bases).collect();
        Self { problem, stops, sites }
    }

    /// A lane's start and end.
    pub fn bases(&self, lane: usize) -> [Node; 2] {
        [0, 1].map(|which| Node::new(self.stops.len() + 2 * lane + which))
    }

    #[inline]
    pub fn leg(&self, from: Node, to: Node) -> Seconds {
        self.sites[from].map_or(Seconds::ZERO, |from| self.problem.leg(from, self.sites[to]))
    }
}

/// The times between a task and every node, worked out when first needed. A part too large to keep every row reuses
/// them.
pub(super) struct Rows {
    times: Vec<Seconds>,
    /// Whose row each slot holds. Their number is a power of two.
    held: Vec<Option<Node>>,
    width: usize,
    /// How far a row's times towards its task lie behind those away from it: 0 where they are the same.
    inward: usize,
}

impl Rows {
    const MOST_TIMES: usize = 1 << 22;

    pub fn new(subproblem: &Subproblem<'_>) -> Self {
        let width = subproblem.sites.len();
        let inward = if subproblem.problem.travel.times.are_lines() { 0 } else { width };
        let most = (Self::MOST_TIMES / (width + inward).max(1)).max(1);
        let slots = subproblem.stops.len().min(most).next_power_of_two();
        let times = vec![Seconds::ZERO; slots.min(subproblem.stops.len()) * (width + inward)];
        Self { times, held: vec![None; slots], width, inward }
    }

    /// The times from every node to `node`, and from it to every node.
    #[inline]
    pub fn of(&mut self, subproblem: &Subproblem<'_>, node: Node) -> [&[Seconds]; 2] {
        let slot = node.index() & (self.held.len() - 1);
        let first = slot * (self.width + self.inward);
        if self.held[slot] != Some(node) {
            self.held[slot] = Some(node);
            self.fill(subproblem, node, first);
        }
        [&self.times[first + self.inward..][..self.width], &self.times[first..][..self.width]]
    }

    #[cold]
    fn fill(&mut self, subproblem: &Subproblem<'_>, node: Node, first: usize) {
        let (outward, inward) = self.times[first..][..self.width + self.inward].split_at_mut(self.width);
        Node::all(self.width).zip(outward).for_each(|(other, time)| *time = subproblem.leg(node, other));
        Node::all(self.width).zip(inward).for_each(|(other, time)| *time = subproblem.leg(other, node));
    }
}
