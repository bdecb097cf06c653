//! The orders in which the published methods try tasks.

use crate::routes::{Problem, TaskId};

/// The free tasks by falling `key`. Ties keep the order of the table, and priority 0 always comes last.
pub(super) fn by_falling(problem: &Problem, key: impl Fn(TaskId) -> f64) -> Vec<TaskId> {
    sorted(problem, problem.free_tasks(), key)
}

/// By falling ρ. With many tasks for each technician, ties go to the task that fills most of its window.
pub(super) fn by_rho(problem: &Problem) -> Vec<TaskId> {
    let filled = |task: TaskId| {
        let (times, work) = (&problem.jobs[task].times, minutes(problem, task));
        if is_crowded(problem) { work / ((times.last - times.first).minutes().max(0.0) + work) } else { 0.0 }
    };
    sorted(problem, by_falling(problem, filled), |task| rho(problem, task))
}

/// Keys in `[0, 1)` that fall in the order of [`by_rho`]: ρ over a little more than the largest ρ, with ties set just
/// apart.
pub(super) fn rho_keys(problem: &Problem) -> Vec<f64> {
    let mut keys: Vec<_> = problem.day.task_ids().map(|task| rho(problem, task).max(1e-6)).collect();
    let (most, mut last) = (keys.iter().copied().fold(0.0, f64::max) * 1.001, 1.0);
    for key in &mut keys {
        *key /= most;
    }
    for task in by_rho(problem) {
        last = keys[task].min(last * (1.0 - 1e-9));
        keys[task] = last;
    }
    keys
}

/// Ties keep the order given.
fn sorted(problem: &Problem, tasks: impl IntoIterator<Item = TaskId>, key: impl Fn(TaskId) -> f64) -> Vec<TaskId> {
    let mut keyed: Vec<_> = tasks.into_iter().map(|task| (problem.jobs[task].weight > 0, key(task), task)).collect();
    keyed.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    keyed.into_iter().map(|(_, _, task)| task).collect()
}

/// By priority per minute of work.
pub(super) fn by_rate(problem: &Problem) -> Vec<TaskId> {
    by_falling(problem, |task| f64::from(problem.jobs[task].weight) / minutes(problem, task))
}

/// The study's ρ. With few tasks for each technician, it favours the tasks that few can do; with many, the short ones.
/// The study's equation adds the share of its window that a task fills, but its text only breaks ties by that.
fn rho(problem: &Problem, task: TaskId) -> f64 {
    let weight = f64::from(problem.jobs[task].weight);
    if is_crowded(problem) {
        weight + weight / minutes(problem, task)
    } else {
        weight - problem.able(task).count() as f64 / (problem.shifts.len() + 1) as f64
    }
}

fn is_crowded(problem: &Problem) -> bool {
    problem.jobs.len() >= 10 * problem.shifts.len()
}

/// At least one, so that it can be divided by.
fn minutes(problem: &Problem, task: TaskId) -> f64 {
    problem.jobs[task].times.duration.minutes().max(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routes::{Task, testing::*};

    #[test]
    fn rho_changes_its_form_at_ten_tasks_a_technician() {
        let task = Task { priority: 6, windows: vec![span("9:00-11:00")], ..job("T", 30) };
        let rho_among = |count| {
            let tasks = (0..count).map(|number| Task { id: format!("T{number}"), ..task.clone() });
            rho(&problem(day([worker("A")], tasks)), TaskId::new(0))
        };
        assert!((rho_among(9) - (6.0 - 1.0 / 2.0)).abs() < 1e-12);
        assert!((rho_among(10) - (6.0 + 6.0 / 30.0)).abs() < 1e-12);
    }

    #[test]
    fn a_tight_window_breaks_ties_and_no_more_in_the_order_and_in_its_keys() {
        let task = |number: usize| {
            let (minutes, window) = [(60, "9:00-17:00"), (60, "9:00-10:00"), (30, "9:00-17:00")][number.min(2)];
            Task { priority: 6, windows: vec![span(window)], ..job(&format!("T{number}"), minutes) }
        };
        let problem = problem(day([worker("A")], (0..10).map(task)));
        let (order, keys) = (by_rho(&problem), rho_keys(&problem));
        assert_eq!(order, [2, 3, 4, 5, 6, 7, 8, 9, 1, 0].map(TaskId::new));
        assert_eq!(by_falling(&problem, |task| keys[task]), order);
    }
}
