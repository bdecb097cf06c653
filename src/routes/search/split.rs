//! Cutting a plan into regions that can be searched at the same time.

use std::sync::Arc;

use rand::{
    Rng, RngExt,
    seq::{IndexedRandom, IteratorRandom, SliceRandom},
};

use super::{context::SearchContext, cost_weights::Aim, plan_value::ValuedRoute, subproblem::MOST_ROUTES};
use crate::{
    routes::{TaskId, links::LinkedStops},
    solve::Random,
    travel::Site,
};

/// Routes and unassigned tasks that no other region has.
pub(super) struct Region {
    pub routes: Vec<ValuedRoute>,
    pub unassigned: Vec<TaskId>,
    pub seed: u64,
    /// Those of the whole plan.
    pub linked_stops: Arc<LinkedStops>,
}

/// A region takes this many unassigned tasks at most, drawn at random, so that its travel times stay in the cache.
const MOST_UNASSIGNED: usize = 600;
/// With no more shifts than this, all are always in play.
const FEW_SHIFTS: usize = 24;

/// How many routes a round takes that have stops, and how many that have none. Where most shifts are not needed,
/// a few stand for the rest.
pub(super) fn routes_in_play(context: &SearchContext<'_>, routes: &[ValuedRoute], aim: Aim) -> [usize; 2] {
    let open = || routes.iter().filter(|route| context.problem.shifts[route.shift].room > 0);
    let used = open().filter(|route| is_in_use(context, route)).count();
    let most = match aim {
        Aim::Priority => usize::MAX,
        Aim::Fleet => 0,
        Aim::Goal if open().count() <= FEW_SHIFTS => usize::MAX,
        Aim::Goal => (used / 6).max(6),
    };
    [used, (open().count() - used).min(most)]
}

fn is_in_use(context: &SearchContext<'_>, route: &ValuedRoute) -> bool {
    !route.stops.is_empty() || !context.problem.shifts[route.shift].fixed.is_empty()
}

/// Cuts `routes` into `count` regions of about equal size. The borders differ every time.
pub(super) fn split(
    context: &SearchContext<'_>,
    (routes, linked_stops): (&[ValuedRoute], &Arc<LinkedStops>),
    (count, aim): (usize, Aim),
    random: &mut Random,
) -> Vec<Region> {
    let mut regions = Vec::with_capacity(count);
    let open = routes.iter().filter(|route| context.problem.shifts[route.shift].room > 0).cloned();
    let [used, spare] = routes_in_play(context, routes, aim);
    // Unused shifts at one base would all fall in one region, so a sample of them is dealt out afterwards.
    let is_dealt = spare < open.clone().count() - used && (count..=count * MOST_ROUTES).contains(&used);
    let (open, mut unused): (Vec<_>, Vec<_>) = open.partition(|route| !is_dealt || is_in_use(context, route));
    let open = if is_dealt { open } else { sampled(context, open, used + spare, random) };
    halve(
        context,
        Region { routes: open, unassigned: context.unassigned(routes), seed: 0, linked_stops: linked_stops.clone() },
        count,
        random,
        &mut regions,
    );

    unused.shuffle(random);
    for (route, region) in unused.into_iter().take(spare).zip((0..count).cycle()) {
        if regions[region].routes.len() < MOST_ROUTES {
            regions[region].routes.push(route);
        }
    }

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
    if count > 1 && !context.problem.links.is_empty() {
        reunite(context, linked_stops, &region_of, &mut regions);
    }
    for region in &mut regions {
        // Of two places that cost the same, the scan takes the first.
        region.routes.sort_by_key(|route| context.problem.shifts[route.shift].day);
        region.seed = random.next_u64();
        if region.unassigned.len() > MOST_UNASSIGNED {
            region.unassigned.shuffle(random);
            region.unassigned.truncate(MOST_UNASSIGNED);
        }
    }
    regions
}

/// The routes that are in use, and others to make up `count`.
fn sampled(
    context: &SearchContext<'_>,
    mut routes: Vec<ValuedRoute>,
    count: usize,
    random: &mut Random,
) -> Vec<ValuedRoute> {
    if count < routes.len() {
        routes.shuffle(random);
        routes.sort_by_key(|route| !is_in_use(context, route));
        routes.truncate(count);
    }
    routes
}

/// Linked tasks that are unassigned go to one region: that of a stop that they are linked to, if there is one.
fn reunite(context: &SearchContext<'_>, stops: &LinkedStops, region_of: &[usize], regions: &mut [Region]) {
    let (problem, mut linked) = (context.problem, Vec::new());
    let mut is_waiting = vec![false; problem.jobs.len()];
    for (index, region) in regions.iter_mut().enumerate() {
        for task in region.unassigned.extract_if(.., |task| !problem.links.of(*task).is_empty()) {
            linked.push((task, index));
            is_waiting[task] = true;
        }
    }
    for (task, own) in linked {
        if !std::mem::take(&mut is_waiting[task]) {
            continue;
        }
        let mut tasks = vec![task];
        problem.links.spread(&mut tasks, usize::MAX, |task, link| std::mem::take(&mut is_waiting[link.other(task)]));
        let mut others = tasks.iter().flat_map(|&task| problem.links.of(task).iter().map(move |link| link.other(task)));
        let shift = others.find_map(|other| stops.get(other).filter(|_| problem.jobs[other].is_free)?.0.shift);
        regions[shift.map_or(own, |shift| region_of[shift])].unassigned.extend(tasks);
    }
}

/// Cuts between days, or across the line between two tasks drawn at random, which needs travel times and no coordinates.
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
    let days = || whole.routes.iter().map(|route| problem.shifts[route.shift].day);
    let span = days().max().unwrap_or(0) - days().min().unwrap_or(0);
    // Choosing the day is where most is gained, so a week is seldom cut, and a month mostly.
    let is_by_day = span > 0 && random.random_bool(if span > 7 { 0.7 } else { 0.15 });
    let mut keyed: Vec<_> = whole
        .routes
        .into_iter()
        .map(|route| {
            let sum: i64 = route.stops.iter().map(|&task| side(problem.jobs[task].site)).sum();
            let key = (sum + side(site_on(&route, random))) / (route.stops.len() as i64 + 1);
            let day = problem.shifts[route.shift].day as i64;
            ((if is_by_day { [day, key] } else { [key, 0] }, random.next_u32()), route)
        })
        .collect();
    keyed.sort_unstable_by_key(|(key, _)| *key);
    let far = keyed.split_off(keyed.len() * (count / 2) / count);
    let border = far.first().map_or(0, |(([key, _], _), _)| *key);
    let is_far = |task: &mut TaskId| match &problem.jobs[*task] {
        job if is_by_day => {
            job.days.days().choose(random).is_some_and(|day| day as i64 + i64::from(random.random::<bool>()) > border)
        }
        job => match side(job.site) {
            key if key == border || random.random_ratio(1, 8) => random.random(),
            key => key > border,
        },
    };
    let far_tasks = whole.unassigned.extract_if(.., is_far).collect();
    for (routes, unassigned, count) in [(keyed, whole.unassigned, count / 2), (far, far_tasks, count - count / 2)] {
        let routes = routes.into_iter().map(|(_, route)| route).collect();
        halve(
            context,
            Region { routes, unassigned, seed: 0, linked_stops: whole.linked_stops.clone() },
            count,
            random,
            regions,
        );
    }
}
