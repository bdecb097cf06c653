mod brute_force;
mod by_hand;

use rand::{RngExt, SeedableRng, seq::IndexedRandom};

use super::{GapFrom, TaskLinks};
use crate::{
    routes::{Break, Day, Goal, Task, TaskId, Technician, Visits, days_after, rules, testing::*},
    solve::Random,
    time::{Seconds, Span},
};

/// Every time of a [`linked_day`] is a multiple of this, and so is some best timing.
const STEP: Seconds = Seconds::from_minutes(30);

fn after(earlier: usize, task: Task) -> Task {
    Task { links: TaskLinks { after: vec![TaskId::new(earlier)], ..task.links }, ..task }
}

fn steps(least: i32, most: i32, random: &mut Random) -> Seconds {
    Seconds(STEP.0 * random.random_range(least..=most))
}

/// Two technicians on one or two days, and up to four stops on a line, with links of every kind.
pub(crate) fn linked_day(seed: u64) -> Day {
    let random = &mut Random::seed_from_u64(seed);
    let (is_priced, days) = (random.random_bool(0.4), random.random_range(1..=2));
    let place = |random: &mut Random| at(f64::from(30 * random.random_range(0..=1)), 0.0);
    let sometime = |shortest, longest, random: &mut Random| {
        let start = clock("8:00") + steps(0, 3, random);
        Span { start, end: start + steps(shortest, longest, random) }
    };
    let technicians = ["Ana", "Bo"].map(|id| {
        let start = clock("8:00") + steps(0, 1, random);
        let mut row =
            Technician { shift: Span { start, end: start + steps(5, 8, random) }, base: place(random), ..worker(id) };
        row.breaks.extend(random.random_bool(0.3).then(|| Break { length: STEP, window: sometime(2, 4, random) }));
        row.capacity = random.random_bool(0.3).then_some(("", 1.0)).into_iter().collect();
        row.quantities.set(&rules::MAX_DURATION, random.random_bool(0.2).then(|| steps(3, 5, random).0.into()));
        row.quantities.set(
            &rules::COST_PER_HOUR,
            (is_priced && random.random_bool(0.7)).then(|| f64::from(random.random_range(1..=4) * 10)),
        );
        row
    });
    let (mut tasks, mut stops) = (Vec::<Task>::new(), 0);
    while stops < 4 {
        let mut task = Task {
            priority: random.random_range(1..=3),
            place: place(random),
            ..job(&format!("T{}", tasks.len() + 1), 0)
        };
        task.duration = steps(1, 2, random);
        task.windows.extend(random.random_bool(0.5).then(|| sometime(2, 4, random)));
        task.dates.date =
            (days > 1 && random.random_bool(0.3)).then(|| days_after(MONDAY, random.random_range(0..days)));
        let earlier =
            (0..tasks.len()).filter(|&at| tasks[at].visits.count == 1).collect::<Vec<_>>().choose(random).copied();
        match (random.random_range(0..9), earlier) {
            (0, _) if stops < 3 => task.links.crew = 2,
            (1, _) if stops < 3 && days > 1 => task.visits = Visits { count: 2, least_days: 1, most_days: Some(1) },
            (2, Some(at)) => (tasks[at].links.together, task.links.together) = ("a".into(), "a".into()),
            (3, Some(at)) => (tasks[at].links.bundle, task.links.bundle) = ("b".into(), "b".into()),
            (4, Some(at)) if tasks[at].links.crew == 1 => {
                task.links.carries = [("", 1.0)].into_iter().collect();
                task = after(at, task);
            }
            (5.., Some(at)) => {
                let links = &mut task.links;
                links.min_gap = steps(0, 2, random);
                links.max_gap = random.random_bool(0.5).then(|| links.min_gap + steps(0, 2, random));
                links.gap_from = *[GapFrom::End, GapFrom::End, GapFrom::Start].choose(random).unwrap();
                links.same_technician = *[None, None, Some(true), Some(false)].choose(random).unwrap();
                links.same_day = random.random_bool(0.3);
                task = after(at, task);
            }
            _ => task.delivery = [("", 1.0)].into_iter().collect(),
        }
        stops += task.part_count();
        tasks.push(task);
    }
    let mut day = week(day(technicians, tasks), days);
    day.settings.goal = if is_priced { Goal::Cost } else { Goal::Travel };
    day.settings.quantities.set(&rules::COST_PER_DAY_WAITED, is_priced.then_some(7.0));
    if day.check_links().is_ok() { day } else { linked_day(seed + (1 << 32)) }
}
