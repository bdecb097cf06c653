//! Cutting a plan into parts that can be searched at the same time.

use rand::{
    Rng, RngExt,
    seq::{IndexedRandom, IteratorRandom, SliceRandom},
};

use super::{SearchContext, plan_value::PlanValue};
use crate::{
    routes::{TaskId, TechId},
    solve::Random,
    travel::Site,
};

/// The stops that follow a technician's fixed ones.
#[derive(Clone, Debug)]
pub(super) struct Route {
    pub technician: TechId,
    pub stops: Vec<TaskId>,
    pub plan_value: PlanValue,
}

/// Routes and unassigned tasks that no other share has.
pub(super) struct Share {
    pub routes: Vec<Route>,
    pub unassigned: Vec<TaskId>,
    pub seed: u64,
}

/// A share takes this many unassigned tasks at most, drawn at random, so that its travel times stay in the cache.
const MOST_UNASSIGNED: usize = 600;

/// Cuts `routes` into `count` shares of equal size, each in a region of its own. The borders differ every time.
pub(super) fn split(context: &SearchContext<'_>, routes: &[Route], count: usize, random: &mut Random) -> Vec<Share> {
    let mut shares = Vec::with_capacity(count);
    let open = routes.iter().filter(|route| context.problem.crews[route.technician].room > 0).cloned().collect();
    halve(context, Share { routes: open, unassigned: context.unassigned(routes), seed: 0 }, count, random, &mut shares);

    // A task goes where someone can do it, even if that is far away.
    let mut share_of = vec![0; routes.len()];
    let mut strays = Vec::new();
    for (index, Share { routes, unassigned, .. }) in shares.iter_mut().enumerate() {
        for route in &*routes {
            share_of[route.technician] = index;
        }
        let is_stray =
            |task: &mut TaskId| !routes.iter().any(|route| context.compatibility.has(*task, route.technician));
        strays.extend(unassigned.extract_if(.., is_stray));
    }
    for task in strays {
        if let Some(technician) = context.compatibility.of(task).choose(random) {
            shares[share_of[technician]].unassigned.push(task);
        }
    }
    for share in &mut shares {
        share.seed = random.next_u64();
        if share.unassigned.len() > MOST_UNASSIGNED {
            share.unassigned.shuffle(random);
            share.unassigned.truncate(MOST_UNASSIGNED);
        }
    }
    shares
}

/// Cuts across the line between two tasks drawn at random, which needs travel times and no coordinates.
fn halve(context: &SearchContext<'_>, mut whole: Share, count: usize, random: &mut Random, shares: &mut Vec<Share>) {
    if count <= 1 {
        return shares.push(whole);
    }
    let problem = context.problem;
    let site_on = |route: &Route, random: &mut Random| {
        route
            .stops
            .choose(random)
            .map_or(problem.crews[route.technician].route_start.site, |&task| problem.jobs[task].site)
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
        halve(context, Share { routes, unassigned, seed: 0 }, count, random, shares);
    }
}
