//! A few routes and the tasks that they may take, numbered afresh so that a search of them stays in the cache.

use super::{context::SearchContext, cost_weights::CostWeights, split::Region};
use crate::{
    index::index_type,
    routes::{Problem, Route, TaskId, links::Narrowable, route::Tasks, rules::TimeWindows},
    time::{Seconds, Span},
    travel::Site,
};

index_type! {
    /// A place in a [`Subproblem`]: its tasks first, then each route's start and end.
    Node
}

/// A set of a subproblem's routes, one bit each.
pub(super) type RouteSet = u64;

pub(super) const MOST_ROUTES: usize = RouteSet::BITS as usize;

/// A task as the search sees it.
#[derive(Clone, Debug)]
pub(super) struct Stop {
    pub task: TaskId,
    pub times: TimeWindows,
    pub able: RouteSet,
    /// The route that a re-plan is paid to keep it on, if that is in this subproblem.
    pub home: RouteSet,
    /// What serving it is worth, in seconds of travel.
    pub worth: f64,
    /// For a task that is served only where it pays: what it may cost.
    pub value: Option<f64>,
    pub is_linked: bool,
    /// The seconds from the base of one who could do it, and the share of that van that it takes.
    pub remoteness: f32,
    pub bulk: f32,
}

pub(super) struct Subproblem<'a> {
    pub problem: &'a Problem,
    pub stops: Vec<Stop>,
    /// Where each node is. An open route ends nowhere.
    sites: Vec<Option<Site>>,
    /// By node: the starts that its links leave it. Empty on a day with no links, as is the next.
    within: Vec<Span>,
    /// By task.
    nodes: Vec<Option<Node>>,
}

impl<'a> Subproblem<'a> {
    /// The tasks are numbered route by route, and the unassigned ones last.
    pub fn new(context: &SearchContext<'a>, region: &Region, weights: &CostWeights) -> Self {
        let problem = context.problem;
        let shifts = || region.routes.iter().map(|route| route.shift);
        let routes_where = |test: &dyn Fn(_) -> bool| {
            shifts().enumerate().fold(0, |routes, (route, shift_id)| routes | RouteSet::from(test(shift_id)) << route)
        };
        let tasks = region.routes.iter().flat_map(|route| &route.stops).chain(&region.unassigned);
        let usual =
            |task| shifts().find(|&shift| context.compatibility.has(task, shift)).map(|shift| &problem.shifts[shift]);
        let stop = |&task: &TaskId| Stop {
            task,
            times: problem.jobs[task].times.clone(),
            able: routes_where(&|shift_id| context.compatibility.has(task, shift_id)),
            home: context.anchors.home(task).map_or(0, |home| routes_where(&|shift_id| shift_id == home)),
            worth: weights.worth(&problem.jobs[task]),
            value: (!problem.jobs[task].is_wanted()).then(|| weights.per_value * problem.jobs[task].rates.value),
            remoteness: usual(task)
                .map_or(0.0, |shift| problem.leg(shift.start.site, problem.jobs[task].site).0 as f32),
            bulk: usual(task).map_or(0.0, |shift| {
                shift.limits.iter().map(|it| it.of_stop(task).most() as f32 / it.most.max(1) as f32).sum()
            }),
            is_linked: !problem.links.of(task).is_empty(),
        };
        let stops: Vec<_> = tasks.map(stop).collect();
        let bases = shifts().flat_map(|id| [Some(problem.shifts[id].start.site), problem.shifts[id].end]);
        let sites = stops.iter().map(|stop| Some(problem.jobs[stop.task].site)).chain(bases).collect();
        let (mut within, mut nodes) = (Vec::new(), Vec::new());
        if !problem.links.is_empty() {
            (within, nodes) = (vec![Span::ALWAYS; stops.len()], vec![None; problem.jobs.len()]);
            Node::all(stops.len()).zip(&stops).for_each(|(node, stop)| nodes[stop.task] = Some(node));
        }
        Self { problem, stops, sites, within, nodes }
    }

    /// That of a task on a day with links, if it is here.
    #[inline]
    pub fn node(&self, task: TaskId) -> Option<Node> {
        self.nodes[task]
    }

    /// A route's start and end.
    pub fn bases(&self, route: usize) -> [Node; 2] {
        [0, 1].map(|which| Node::new(self.stops.len() + 2 * route + which))
    }

    /// Where a leg of the route at `index` begins.
    #[inline]
    pub fn before(&self, index: usize, route: &Route<Node>, leg: usize) -> Node {
        leg.checked_sub(1).map_or(self.bases(index)[0], |stop| route.legs()[stop].to)
    }

    #[inline]
    pub fn leg(&self, from: Node, to: Node) -> Seconds {
        self.sites[from].map_or(Seconds::ZERO, |from| self.problem.leg(from, self.sites[to]))
    }
}

impl Tasks for Subproblem<'_> {
    type Id = Node;
    const IS_EXACT: bool = false;

    #[inline]
    fn problem(&self) -> &Problem {
        self.problem
    }

    #[inline]
    fn task(&self, node: Node) -> TaskId {
        self.stops[node].task
    }

    #[inline]
    fn site(&self, node: Node) -> Site {
        self.sites[node].unwrap_or_default()
    }

    #[inline]
    fn times(&self, node: Node) -> &TimeWindows {
        &self.stops[node].times
    }

    #[inline]
    fn within(&self, node: Node) -> Span {
        self.within.get(node.index()).copied().unwrap_or(Span::ALWAYS)
    }
}

impl Narrowable for Subproblem<'_> {
    #[inline]
    fn narrow(&mut self, node: Node, within: Span) {
        let stop = &mut self.stops[node];
        stop.times.narrow(&self.problem.jobs[stop.task].times, within);
        self.within[node] = within;
    }
}

/// The times between a task and every node, worked out when first needed. A subproblem too large to keep every row reuses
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
