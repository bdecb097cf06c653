//! The orders in which the published methods try tasks.

use crate::routes::{Problem, TaskId};

/// The free tasks by falling `key`. Ties keep the order of the table, and priority 0 always comes last.
pub(super) fn by_falling(problem: &Problem, key: impl Fn(TaskId) -> f64) -> Vec<TaskId> {
    let mut keyed: Vec<_> = problem.free_tasks().map(|task| (problem.jobs[task].weight > 0, key(task), task)).collect();
    keyed.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    keyed.into_iter().map(|(_, _, task)| task).collect()
}

pub(super) fn by_rho(problem: &Problem) -> Vec<TaskId> {
    by_falling(problem, |task| rho(problem, task))
}

/// By priority per minute of work.
pub(super) fn by_rate(problem: &Problem) -> Vec<TaskId> {
    by_falling(problem, |task| f64::from(problem.jobs[task].weight) / minutes(problem, task))
}

/// The study's ρ. With few tasks for each technician, it favours the tasks that few can do; with many, the short ones
/// and those that nearly fill their window.
pub(super) fn rho(problem: &Problem, task: TaskId) -> f64 {
    let (job, technicians) = (&problem.jobs[task], problem.shifts.len());
    let (weight, work) = (f64::from(job.weight), minutes(problem, task));
    if problem.jobs.len() < 10 * technicians {
        weight - problem.able(task).count() as f64 / (technicians + 1) as f64
    } else {
        weight + weight / work + work / ((job.times.last - job.times.first).minutes().max(0.0) + work)
    }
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
        assert!((rho_among(10) - (6.0 + 6.0 / 30.0 + 30.0 / 120.0)).abs() < 1e-12);
    }
}
