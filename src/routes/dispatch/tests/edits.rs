use super::*;
use crate::routes::{
    Day, Slot, Task, Technician,
    dispatch::{ChangeKind, Workload, changes},
};

fn along(xs: &[f64]) -> Vec<Task> {
    xs.iter().enumerate().map(|(index, &x)| Task { place: at(x, 0.0), ..job(&format!("T{}", index + 1), 30) }).collect()
}

#[test]
fn a_moved_task_is_pinned_and_an_unassigned_one_is_freed() {
    let (mut day, mut routes) = (day([worker("Ana"), worker("Bo")], along(&[1.0])), plan(&[&[0], &[]]));
    day.move_task(&mut routes, FIRST, Some(Slot { shift: BO, index: 0 }), true);
    assert_eq!(day.tasks[0].pinned_to, Some(person(BO)));
    day.move_task(&mut routes, FIRST, Some(Slot { shift: ANA, index: 0 }), false);
    assert_eq!(day.tasks[0].pinned_to, Some(person(ANA)));
    day.move_task(&mut routes, FIRST, None, true);
    assert_eq!((day.pin_count(), routes), (0, plan(&[&[], &[]])));
}

#[test]
fn pins_and_locks_survive_saving_and_clear_in_one_step() {
    let (mut day, routes) = (day([worker("Ana"), worker("Bo")], along(&[1.0, 2.0])), plan(&[&[0], &[1]]));
    (day.tasks[0].pinned_to, day.tasks[0].pinned_start) = (Some(person(ANA)), Some(clock("9:00")));
    day.set_locked(&routes, BO, true);
    let day = problem(day).day_at(&routes, Some(clock("8:30")));
    let mut saved: Day = ron::from_str(&ron::to_string(&day).unwrap()).unwrap();
    assert_eq!((&saved, saved.pin_count()), (&day, 2));
    saved.clear_pins();
    assert_eq!(saved.pin_count(), 0);
}

#[test]
fn swapping_days_leaves_the_past_and_takes_the_pins_along() {
    let mut routes = plan(&[&[0, 1], &[2, 3]]);
    let mut day = problem(day([worker("Ana"), worker("Bo")], along(&[1.0; 4]))).day_at(&routes, Some(clock("8:10")));
    day.tasks[1].pinned_to = Some(person(ANA));
    day.swap_days(&mut routes, ANA, BO);
    assert_eq!(routes, plan(&[&[0, 3], &[2, 1]]));
    assert_eq!(problem(day).review(&routes).violations, []);
}

#[test]
fn copies_continue_the_series_of_ids() {
    let mut day =
        day([Technician { name: "Ana".into(), ..worker("K09") }], [job("T7", 5), job("T12", 5), job("Boiler", 5)]);
    let copies = [0, 2].map(|task| day.duplicate_task(TaskId::new(task)));
    assert_eq!(copies.map(|task| day.tasks[task].id.as_str()), ["T13", "Boiler2"]);
    let copy = day.duplicate_technician(&mut plan(&[&[]]), person(ANA));
    assert_eq!((day.technicians[copy].id.as_str(), day.technicians[copy].name.as_str()), ("K10", "Ana 2"));
}

#[test]
fn tidying_untangles_a_route_and_never_drops_a_task() {
    let crossed = problem(day([worker("Ana")], along(&[10.0, -10.0, 20.0, -20.0])));
    let tidy = crossed.tidied(&plan(&[&[0, 1, 2, 3]]), ANA).unwrap();
    assert_eq!(crossed.review(&tidy).totals.travel, 80 * 60);
    assert_eq!(problem(day([worker("Ana")], [job("T1", 300), job("T2", 300)])).tidied(&plan(&[&[0, 1]]), ANA), None);
}

#[test]
fn what_does_not_fit_the_new_technician_stays_where_it_was() {
    let tasks = [Task { pinned_to: Some(person(ANA)), ..job("T1", 60) }, job("T2", 200)];
    let problem = problem(day([worker("Ana"), Technician { shift: span("8:00-10:00"), ..worker("Bo") }], tasks));
    assert_eq!(problem.handed_over(&plan(&[&[0, 1], &[]]), &[FIRST, SECOND], BO), plan(&[&[1], &[0]]));
}

#[test]
fn reoptimising_a_selection_touches_nothing_else_and_loses_nothing() {
    let mut improved = 0;
    for seed in 0..60 {
        let (problem, plan) = filled_day(seed, 8);
        let chosen: Vec<_> = problem.day.task_ids().step_by(2).collect();
        let after = problem.reoptimised(&plan, &chosen);
        let others = |plan: &Plan| -> Vec<_> {
            plan.stops().filter(|(_, task)| !chosen.contains(task)).map(|(slot, task)| (slot.shift, task)).collect()
        };
        assert_eq!(others(&after), others(&plan), "seed {seed}");
        let (old, new) = (problem.review(&plan), problem.review(&after));
        assert!(new.routes.iter().all(|route| route.violations.is_empty()), "seed {seed}");
        assert!(problem.rank(&new.totals) >= problem.rank(&old.totals), "seed {seed}");
        improved += usize::from(problem.rank(&new.totals) > problem.rank(&old.totals));
    }
    assert!(improved > 5, "{improved}");
}

#[test]
fn changes_are_listed_by_kind_across_days_with_different_rows() {
    let old = problem(day([worker("Ana"), worker("Bo")], along(&[0.0; 4])));
    let mut new = Day::clone(&old.day);
    new.tasks.insert(0, job("Urgent", 45));
    let new = problem(new);
    let (before, after) = (old.review(&plan(&[&[0, 1, 2], &[3]])), new.review(&plan(&[&[0, 1], &[4, 2]])));
    let found = changes((&old.day, &before), (&new.day, &after));
    assert_eq!(
        found.iter().map(|change| (change.kind, change.id.as_str(), change.words.as_str())).collect::<Vec<_>>(),
        [
            (ChangeKind::Added, "Urgent", "Ana 08:00"),
            (ChangeKind::Dropped, "T3", "was Ana 09:00"),
            (ChangeKind::Moved, "T2", "Ana 08:30 → Bo 08:30"),
            (ChangeKind::Retimed, "T1", "Ana 08:00 → 08:45"),
        ]
    );
}

#[test]
fn a_workload_adds_up_to_the_shift() {
    for seed in 0..200 {
        let (problem, plan) = filled_day(seed, 6);
        for route in problem.review(&plan).routes {
            let load = Workload::of(&problem, &route);
            assert_eq!(
                load.total(),
                problem.shifts[route.shift].hours.length() + Seconds(route.totals.overtime as i32),
                "seed {seed}"
            );
            assert_eq!(
                [load.work, load.travel].map(|time| i64::from(time.0)),
                [route.totals.work, route.totals.travel]
            );
        }
    }
}
