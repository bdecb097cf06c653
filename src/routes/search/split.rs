//! Cutting a plan into regions that can be searched at the same time.

use rand::{
    Rng, RngExt,
    seq::{IndexedRandom, IteratorRandom, SliceRandom},
};

use super::{context::SearchContext, plan_value::ValuedRoute};
use crate::{routes::TaskId, solve::Random, travel::Site};

/// Routes and unassigned tasks that no other region has.
pub(super) struct Region {
    pub routes: Vec<ValuedRoute>,
    pub unassigned: Vec<TaskId>,
    pub seed: u64,
}

/// A region takes this many unassigned tasks at most, drawn at random, so that its travel times stay in the cache.
const MOST_UNASSIGNED: usize = 600;

/// Cuts `routes` into `count` regions of equal size. The borders differ every time.
pub(super) fn split(
    context: &SearchContext<'_>,
    routes: &[ValuedRoute],
    count: usize,
    random: &mut Random,
) -> Vec<Region> {
    let mut regions = Vec::with_capacity(count);
    let open = routes.iter().filter(|route| context.problem.shifts[route.shift].room > 0).cloned().collect();
    halve(
        context,
        Region { routes: open, unassigned: context.unassigned(routes), seed: 0 },
        count,
        random,
        &mut regions,
    );

    // A task goes where someone can do it, even if that is far away.
    let mut region_of = vec![0; routes.len()];
    let mut strays = Vec::new();
    for (index, Region { routes, unassigned, .. }) in regions.iter_mut().enumerate() {
        for route in &*routes {
            region_of[route.shift] = index;
        }
        let is_stray = |task: &mut TaskId| !routes.iter().any(|route| context.compatibility.has(*task, route.shift));
        strays.extend(unassigned.extract_if(.., is_stray));
    }
    for task in strays {
        if let Some(shift_id) = context.compatibility.of(task).choose(random) {
            regions[region_of[shift_id]].unassigned.push(task);
        }
    }
    for region in &mut regions {
        region.seed = random.next_u64();
        if region.unassigned.len() > MOST_UNASSIGNED {
            region.unassigned.shuffle(random);
            region.unassigned.truncate(MOST_UNASSIGNED);
        }
    }
    regions
}

/// Cuts across the line between two tasks drawn at random, which needs travel times and no coordinates.
fn halve(context: &SearchContext<'_>, mut whole: Region, count: usize, random: &mut Random, regions: &mut Vec<Region>) {
    if count <= 1 {
        return regions.push(whole);
    }
    let problem = context.problem;
    let site_on = |route: &ValuedRoute, random: &mut Random| {
        route.stops.choose(random).map_or(problem.shifts[route.shift].start.site, |&task| problem.jobs[task].site)
    };
    let poles = [(); 2].map(|()| site_on(&whole.routes[random.random_range(0..whole.routes.len())], random));
    let side = |site: Site| i64::from((problem.leg(poles[0], site) - problem.leg(poles[1], site)).0);
    let mut keyed: Vec<_> = whole
        .routes
        .into_iter()
        .map(|route| {
            let sum: i64 = route.stops.iter().map(|&task| side(problem.jobs[task].site)).sum();
            let key = (sum + side(site_on(&route, random))) / (route.stops.len() as i64 + 1);
            ((key, random.next_u32()), route)
        })
        .collect();
    keyed.sort_unstable_by_key(|(key, _)| *key);
    let far = keyed.split_off(keyed.len() * (count / 2) / count);
    let border = far.first().map_or(0, |((key, _), _)| *key);
    let is_far = |task: &mut TaskId| match side(problem.jobs[*task].site) {
        key if key == border || random.random_ratio(1, 8) => random.random(),
        key => key > border,
    };
    let far_tasks = whole.unassigned.extract_if(.., is_far).collect();
    for (routes, unassigned, count) in [(keyed, whole.unassigned, count / 2), (far, far_tasks, count - count / 2)] {
        let routes = routes.into_iter().map(|(_, route)| route).collect();
        halve(context, Region { routes, unassigned, seed: 0 }, count, random, regions);
    }
}
