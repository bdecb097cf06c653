//! The timing, the search and the drag, each held to trying everything.

use rand::{SeedableRng, seq::IndexedRandom};

use super::{GapFrom, STEP, linked_day};
use crate::{
    routes::{Plan, Problem, Slot, Task, TaskId, Totals, cost::Rank, search::anneal, testing::*},
    solve::Random,
    time::{Clock, Seconds, Span},
};

/// Whether the rows' links hold with these starts, straight from the tables. With no starts, times are not asked.
fn links_hold(problem: &Problem, slots: &[Option<Slot>], starts: Option<&[Clock]>) -> bool {
    let day = &problem.day;
    let date = |task: TaskId| slots[task].map(|slot| day.day_of(slot.shift) as i32);
    let start = |task: TaskId| Some(starts?[task] + Seconds(date(task)? * Seconds::DAY.0));
    let people =
        |task: TaskId| day.crew(task).filter_map(|it| Some(day.technician_of(slots[it]?.shift))).collect::<Vec<_>>();
    let holds = |(task, row): (TaskId, &Task), (other, earlier): (TaskId, &Task)| {
        let (own, is_kin) = (&row.links, day.first_part(task) == day.first_part(other));
        let is_tagged = |tag: fn(&Task) -> &String| !tag(row).is_empty() && tag(row) == tag(earlier);
        let is_together = is_kin && own.crew > 1 || is_tagged(|task| &task.links.together);
        let follows = own.after.contains(&other);
        let is_next_visit = is_kin && row.visits.count > 1 && row.part == earlier.part + 1;
        let is_source = row.part == 0 && earlier.links.after.contains(&task) && !earlier.links.carries.is_empty();
        let Some(there) = slots[other] else {
            return !(is_together || follows || is_next_visit || is_source || is_tagged(|task| &task.links.bundle));
        };
        let (here, shares) = (slots[task].unwrap(), people(task).iter().any(|it| people(other).contains(it)));
        let gap = start(task).zip(start(other)).map(|(own, other)| own - other);
        let gap = gap.map(|gap| gap - if own.gap_from == GapFrom::End { earlier.duration } else { Seconds::ZERO });
        (!is_together || here.shift != there.shift && (date(task), start(task)) == (date(other), start(other)))
            && (!is_next_visit || date(task) == date(other).map(|day| day + 1))
            && (!follows
                || gap.is_none_or(|gap| own.min_gap <= gap && own.max_gap.is_none_or(|most| gap <= most))
                    && own.same_technician.is_none_or(|is_same| is_same == shares)
                    && (!own.same_day || date(task) == date(other))
                    && (own.carries.is_empty() || here.shift == there.shift))
    };
    let rows = || day.task_ids().zip(&day.tasks);
    rows()
        .filter(|(task, _)| slots[*task].is_some())
        .all(|own| rows().all(|other| own.0 == other.0 || holds(own, other)))
}

/// The rank of a plan's best timing, from trying each start for each stop.
fn best_timing(problem: &Problem, plan: &Plan) -> Option<Rank> {
    let slots = plan.slots(problem.jobs.len());
    let mut timings = vec![(vec![Clock::MIDNIGHT; slots.len()], Totals::default())];
    for shift in problem.shift_ids().filter(|&shift| !plan.routes[shift].is_empty()) {
        let (stops, hours) = (&plan.routes[shift], problem.shifts[shift].hours);
        let mut choices = vec![Vec::<Clock>::new()];
        for _ in stops {
            let later = |starts: Vec<Clock>| {
                let first = starts.last().map_or(hours.start, |&last| last + STEP);
                (first.0..hours.end.0)
                    .step_by(STEP.0 as usize)
                    .map(move |start| [&starts[..], &[Clock(start)]].concat())
            };
            choices = choices.into_iter().flat_map(later).collect();
        }
        let before = std::mem::take(&mut timings);
        for starts in choices {
            let start_of = |task| starts[stops.iter().position(|&stop| stop == task).unwrap()];
            let route =
                problem.schedule_within(shift, stops, |task| Span { start: start_of(task), end: start_of(task) });
            if route.violations.is_empty() && route.stops.iter().all(|stop| stop.start == start_of(stop.task)) {
                for (mut all, totals) in before.iter().cloned() {
                    for &task in stops {
                        all[task] = start_of(task);
                    }
                    timings.push((all, totals + route.totals));
                }
            }
        }
    }
    let kept = timings.iter().filter(|(starts, _)| links_hold(problem, &slots, Some(starts)));
    kept.map(|(_, totals)| problem.rank(totals)).max()
}

#[test]
fn a_plan_is_valid_when_some_timing_keeps_its_links_and_then_costs_what_the_best_does() {
    let mut counts = [0; 2];
    for seed in seeds(30) {
        let problem = problem(linked_day(seed));
        let mut plans = every_plan(&problem);
        let (random, tasks) = (&mut Random::seed_from_u64(seed), problem.jobs.len());
        let any: Vec<_> = plans.sample(random, 4).cloned().collect();
        plans.retain(|plan| plan.stops().count() > 2 && links_hold(&problem, &plan.slots(tasks), None));
        for plan in plans.sample(random, 8).chain(&any) {
            let review = problem.review(plan);
            let found = review.violations.is_empty().then(|| problem.rank(&review.totals));
            assert_eq!(
                found,
                best_timing(&problem, plan),
                "seed {seed}: {plan:?} {:?}",
                problem.violations(&review.violations)
            );
            counts[usize::from(found.is_some())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
}

#[test]
fn the_search_finds_the_best_of_all_plans() {
    for seed in seeds(20) {
        let problem = problem(linked_day(seed));
        let plans =
            every_plan(&problem).into_iter().filter(|plan| links_hold(&problem, &plan.slots(problem.jobs.len()), None));
        let reviews = plans.map(|plan| problem.review(&plan)).filter(|review| review.violations.is_empty());
        let best = reviews.map(|review| problem.rank(&review.totals)).max();
        let review = problem.review(&anneal(&problem, None, &control(400)).0);
        assert_eq!((review.violations, Some(problem.rank(&review.totals))), (vec![], best), "seed {seed}");
    }
}

#[test]
fn a_task_is_offered_the_slots_where_a_drop_breaks_nothing() {
    let (mut offered, mut missed) = (0, 0);
    for seed in seeds(25) {
        let problem = problem(linked_day(seed));
        let mut plan = anneal(&problem, None, &control(50)).0;
        let last = TaskId::new(problem.jobs.len() - 1);
        if seed % 2 == 0 {
            problem.preview(&plan, last, None).companions.place(&mut plan, last, None);
        }
        for task in problem.free_tasks() {
            let openings = problem.openings(&plan, task);
            for shift in problem.qualified(task) {
                for index in 0..=plan.routes[shift].iter().filter(|&&stop| stop != task).count() {
                    let (slot, mut moved) = (Slot { shift, index }, plan.clone());
                    let preview = problem.preview(&plan, task, Some(slot));
                    preview.companions.place(&mut moved, task, Some(slot));
                    let review = problem.review(&moved);
                    assert_eq!(preview.violations.is_empty(), review.violations.is_empty(), "seed {seed}: {moved:?}");
                    assert!(preview.routes.iter().all(|route| *route == review.routes[route.shift]), "seed {seed}");
                    let is_offered = openings.iter().any(|opening| opening.slot == slot);
                    assert!(!is_offered || review.violations.is_empty(), "seed {seed}: {moved:?}");
                    offered += usize::from(is_offered);
                    missed += usize::from(!is_offered && review.violations.is_empty());
                }
            }
        }
    }
    // A slot is not offered where a linked stop would have to wait for a break or a limit on hours.
    assert!(offered > 80 && missed * 20 < offered, "{missed} of {offered}");
}
