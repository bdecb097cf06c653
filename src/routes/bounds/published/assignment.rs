//! `model-1` and `model-2`: who does what, with the order of each route left out.

use std::collections::BTreeSet;

use super::{
    MOST_VARIABLES, clashes,
    shortcuts::{Reach, Shortcuts},
    too_large, with_margin,
};
use crate::{
    routes::{
        Plan, Problem, TaskId,
        bounds::{best_bound::BestBound, stages::limited},
        columns::{Group, LinearObjective, Network, NgSets, Pricer, PricingProblem, rounding},
        job::Job,
    },
    solve::{
        Budget, Control, Sense, SolveError,
        lp::{Model, Relaxation, Solution, Status, Variable},
    },
    time::Seconds,
    travel::UNREACHABLE,
};

/// Past this many terms in rows of clashing pairs, the rest are added only when a solution breaks them.
const MOST_TERMS: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::routes::bounds) enum Variant {
    First,
    Second,
}

struct Assignment<'a> {
    problem: &'a Problem,
    model: Model,
    /// By group, as is `members`.
    reaches: Vec<Reach<'a>>,
    /// For each member, a variable for each task that they might do.
    members: Vec<Vec<Vec<(TaskId, Variable)>>>,
    terms: usize,
}

pub(in crate::routes::bounds) fn bound(
    variant: Variant,
    network: &Network,
    best_bound: &mut BestBound<'_>,
) -> Result<(), SolveError> {
    let (problem, control) = (best_bound.problem, &best_bound.control.stage::<Plan>(limited(best_bound.control)));
    let variables: usize = network.groups.iter().map(|group| group.eligible.len() * group.members.len()).sum();
    if problem.jobs.len() > Shortcuts::MOST_TASKS || variables > MOST_VARIABLES {
        return Err(too_large("the study's bound models", "columns"));
    }
    let Some(shortcuts) = Shortcuts::new(problem, network, &|| control.should_stop()) else { return Ok(()) };
    let model = Model::new(Sense::Maximise);
    let mut assignment = Assignment { problem, model, reaches: Vec::new(), members: Vec::new(), terms: 0 };
    let building = control.stage::<Plan>(control.share(0.3));
    for (at, group) in network.groups.iter().enumerate() {
        if control.should_stop() {
            return Ok(());
        }
        let stage = building.stage(building.share(1.0 / (network.groups.len() - at) as f64));
        assignment.add_group(variant, network, group, shortcuts.reach(group), &stage);
    }
    assignment.serve_each_once();
    assignment.tighten(if variant == Variant::First { 2 } else { 4 }, control, best_bound)
}

impl<'a> Assignment<'a> {
    fn add_group(
        &mut self,
        variant: Variant,
        network: &Network,
        group: &Group,
        reach: Reach<'a>,
        control: &Control<'_, Plan>,
    ) {
        let (problem, shift) = (self.problem, group.shift(self.problem));
        let (objective, lead_ins) = (LinearObjective::objective(problem, false), lead_ins(problem, group));
        let is_possible = |&task: &TaskId| lead_ins[task] < UNREACHABLE && reach.admits(&[task]);
        let tasks: Vec<_> = group.eligible.iter().map(|stop| stop.task).filter(is_possible).collect();
        let taken = |task: TaskId| f64::from((problem.jobs[task].times.duration + lead_ins[task]).0);

        // Rows that hold for each member: a factor by task, and a limit.
        let mut rows: Vec<(&str, Vec<f64>, f64)> = Vec::new();
        if variant == Variant::First {
            let home = group.eligible.iter().map(|stop| stop.home.0).min().unwrap_or(0);
            let hours = problem.day.task_ids().map(|task| taken(task) / 3600.0).collect();
            rows.push(("shift", hours, (shift.seconds_left() - i64::from(home)).max(0) as f64 / 3600.0));
        } else {
            let hours = |job: &Job| job.times.duration.minutes() / 60.0;
            let work = problem.jobs.iter().map(hours).collect();
            let weighted = problem.jobs.iter().map(|job| objective.worth(job) * hours(job)).collect();
            let caps: [(_, Vec<f64>, _); 2] = [("work", work, 0.5), ("weighted", weighted, 1.0)];
            for (kind, factors, share) in caps {
                let most = most_of(problem, network, group, &factors, &control.stage(control.share(share)));
                rows.push((kind, factors, most));
            }
        }
        if shift.room < tasks.len() {
            rows.push(("count", vec![1.0; problem.jobs.len()], shift.room as f64));
        }

        let mut members = Vec::new();
        for member in &group.members {
            self.model.add_constant(objective.of(&shift.idle.closed(0, shift.idle.free.max(shift.seconds_left()))));
            let choose = |&task: &TaskId| {
                let gain = objective.worth(&problem.jobs[task]) - objective.per_free * taken(task);
                (task, self.model.binary("y", [task.index(), member.index()], gain))
            };
            let choices: Vec<_> = tasks.iter().map(choose).collect();
            for (kind, factors, limit) in &rows {
                self.model.at_most(kind, choices.iter().map(|&(task, y)| (y, factors[task])), limit + rounding(*limit));
            }
            members.push(choices);
        }
        self.members.push(members);
        if self.terms < MOST_TERMS {
            for clique in clashes::cliques(&reach, &tasks, &|| control.cancel().is_cancelled()) {
                self.allow_at_most(self.reaches.len(), &clique, 1);
            }
        }
        self.reaches.push(reach);
    }

    fn allow_at_most(&mut self, group: usize, tasks: &[TaskId], most: usize) {
        for choices in &self.members[group] {
            let places = tasks.iter().filter_map(|task| choices.binary_search_by_key(task, |choice| choice.0).ok());
            let terms: Vec<_> = places.map(|at| (choices[at].1, 1.0)).collect();
            if terms.len() > most {
                self.terms += terms.len();
                self.model.at_most("clash", terms, most as f64);
            }
        }
    }

    fn serve_each_once(&mut self) {
        let mut terms = vec![Vec::new(); self.problem.jobs.len()];
        self.members.iter().flatten().flatten().for_each(|&(task, y)| terms[task].push((y, 1.0)));
        for terms in terms.into_iter().filter(|terms| terms.len() > 1) {
            self.model.at_most("once", terms, 1.0);
        }
    }

    /// Solves, forbids the sets of up to `largest` tasks that solutions put together in vain, and solves again.
    fn tighten(
        &mut self,
        largest: usize,
        control: &Control<'_, Plan>,
        best_bound: &mut BestBound<'_>,
    ) -> Result<(), SolveError> {
        if let Relaxation::Optimal { duals, .. } = self.model.relax(&control.stage::<Plan>(control.share(0.7)))? {
            let bound = self.model.bound_from(&duals);
            best_bound.lower(bound + rounding(bound));
        }
        // With no sets left to forbid, one long search proves more than several short ones.
        let mut share = if largest == 2 && self.terms < MOST_TERMS { 1.0 } else { 0.2 };
        for round in (0..).take_while(|&round| !control.is_spent(round)) {
            let nodes = control.budget.iterations.map(|most| most - round);
            let stage = control.stage::<Plan>(Budget { iterations: nodes, ..control.share(share) });
            let mut sets = BTreeSet::new();
            let outcome = self.model.solve(None, &stage, |outcome| {
                outcome.bound.into_iter().for_each(|bound| best_bound.lower(with_margin(bound)));
                sets.extend(outcome.best.iter().flat_map(|solution| self.clashes_in(solution, largest)));
            })?;
            if best_bound.is_met() || (sets.is_empty() && (outcome.status != Status::Open || !stage.should_stop())) {
                break;
            }
            share = if sets.is_empty() { 1.0 } else { share };
            for set in sets {
                for group in 0..self.reaches.len() {
                    if !self.reaches[group].admits(&set) {
                        self.allow_at_most(group, &set, set.len() - 1);
                    }
                }
            }
        }
        Ok(())
    }

    fn clashes_in(&self, solution: &Solution, largest: usize) -> Vec<Vec<TaskId>> {
        let mut sets = Vec::new();
        for (reach, members) in self.reaches.iter().zip(&self.members) {
            for choices in members {
                let chosen = choices.iter().filter(|&&(_, y)| solution.is_on(y)).map(|&(task, _)| task);
                sets.extend(clashes::among(reach, &chosen.collect::<Vec<_>>(), largest));
            }
        }
        sets
    }
}

/// The study's δ by task: the least travel or forced wait after whatever could come before, the route's start included.
fn lead_ins(problem: &Problem, group: &Group) -> Vec<Seconds> {
    let leave = group.shift(problem).start.leave;
    let mut least = vec![UNREACHABLE; problem.jobs.len()];
    for stop in &group.eligible {
        let job = &problem.jobs[stop.task];
        let after_task = group.eligible.iter().filter(|other| other.task != stop.task).map(|other| {
            let Job { site, times, .. } = &problem.jobs[other.task];
            (times.end_from(leave), times.last + times.duration, problem.leg(*site, job.site))
        });
        let in_time =
            after_task.chain([(leave, leave, stop.out)]).filter(|&(first, _, leg)| first + leg <= job.times.last);
        least[stop.task] = in_time.map(|(_, last, leg)| leg.max(job.times.first - last)).fold(UNREACHABLE, Ord::min);
    }
    least
}

/// No route of the group has a greater sum of `factors`. It is the greatest sum itself, given the time.
fn most_of(problem: &Problem, network: &Network, group: &Group, factors: &[f64], control: &Control<'_, Plan>) -> f64 {
    const MOST_ROUNDS: usize = 40;
    const MOST_WIDTH: usize = 4_096;
    let pricing = PricingProblem::new(problem, network, group, &LinearObjective::default(), factors);
    let (mut pricer, mut ng_sets) = (Pricer::default(), NgSets::new(problem.jobs.len()));
    let (mut floor, mut ceiling, mut width) = (0.0_f64, f64::INFINITY, 32);
    for _ in 0..MOST_ROUNDS {
        let priced = pricer.price(&pricing, &ng_sets, floor, width, &|| control.should_stop());
        ceiling = ceiling.min(priced.ceiling);
        let mut has_loops = false;
        for stops in &priced.routes {
            if ng_sets.forbid_loop(stops) {
                has_loops = true;
            } else {
                floor = floor.max(stops.iter().map(|&task| factors[task]).sum());
            }
        }
        if ceiling <= floor * 1.000_1 || control.should_stop() || (!has_loops && width == MOST_WIDTH) {
            break;
        }
        width = if has_loops { width } else { (4 * width).min(MOST_WIDTH) };
    }
    ceiling
}
