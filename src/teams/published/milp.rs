//! The integer program: `w` for a job served, `y` for a person on it, `x` for a competency that they fill, and `z` for
//! two jobs of one person, which carries the distance between them.
//!
//! It is written tighter than the paper's: clashes are gathered into cliques, and where every member has to fill a
//! competency, its `x` is the `y` itself.

use super::grasp;
use crate::{
    solve::{
        Control, Sense, SolveError,
        lp::{Model, Outcome, Relaxation, Solution, Status, Variable},
    },
    teams::{
        Booking, JobId, Pairing, Plan, Problem, Term,
        best_bound::BestBound,
        pool::{Member, each_role},
        prices::DayShares,
        roster::Roster,
    },
};

/// The most pairs of one person's possible jobs, over all people, for which the model is built.
const MOST_PAIRS: usize = 1_500_000;

/// A candidate's variables on one job.
struct CandidateVariables {
    member: Variable,
    roles: Vec<(usize, Variable)>,
}

pub(in crate::teams) struct Program<'a> {
    problem: &'a Problem,
    model: Model,
    served: Vec<Variable>,
    /// Job by job, candidate by candidate.
    candidates: Vec<Vec<CandidateVariables>>,
    /// Each person's possible jobs.
    options: Vec<Vec<(&'a Booking, Variable)>>,
    /// Each `z`, and its two `y`.
    pairs: Vec<[Variable; 3]>,
}

/// Starts from a GRASP plan, as the thesis proposes, or from `from` where that is better.
pub(in crate::teams) fn solve(
    problem: &Problem,
    from: Option<&Plan>,
    control: &Control<'_, Plan>,
) -> Result<Plan, SolveError> {
    let program = Program::new(problem, || control.should_stop())?;
    let start = grasp::starting_plan(problem, from, control);
    control.report_plan(start.value.objective, || start.plan());
    let Some(mut program) = program else { return Ok(start.plan()) };
    let mut tightest = BestBound::new(control);
    tightest.offer_lagrangian(&start, 0.1);
    let mut best = start.clone();
    let outcome = program.search(&start, control, |program, outcome| {
        if let Some(found) = outcome.best.as_ref().map(|solution| program.roster(solution))
            && found.value.beats(best.value)
        {
            control.report_plan(found.value.objective, || found.plan());
            best = found;
        }
        outcome.bound.into_iter().for_each(|bound| tightest.offer(bound));
    })?;
    if outcome.status == Status::Optimal {
        control.report_optimal();
    }
    Ok(best.plan())
}

impl Problem {
    /// The whole integer program, for another solver.
    pub fn model(&self) -> Result<Model, String> {
        let mut program = Program::new(self, || false).map_err(|error| error.to_string())?.ok_or("it was stopped")?;
        program.add_distances();
        Ok(program.model)
    }
}

impl<'a> Program<'a> {
    /// The program without the distances between jobs, which only lower the objective; `None` if told to stop.
    pub fn new(problem: &'a Problem, should_stop: impl Fn() -> bool) -> Result<Option<Self>, SolveError> {
        let mut choices = vec![0_usize; problem.period.people.len()];
        let mut pairs = 0;
        for job in problem.period.job_ids() {
            if should_stop() {
                return Ok(None);
            }
            for candidate in &problem.pool(job).candidates {
                pairs += choices[candidate.person];
                choices[candidate.person] += 1;
            }
            if pairs > MOST_PAIRS {
                let cause =
                    "milp takes up to 1,500,000 pairs of jobs that one person could do, and this period has more";
                return Err(SolveError::Unsupported(format!("{cause}; use auto")));
            }
        }
        let (model, options) = (Model::new(Sense::Maximise), vec![Vec::new(); choices.len()]);
        let mut program =
            Self { problem, model, served: Vec::new(), candidates: Vec::new(), options, pairs: Vec::new() };
        problem.period.job_ids().for_each(|job| program.add_job(job));
        let day_shares = DayShares::new(problem);
        for person in 0..choices.len() {
            if should_stop() {
                return Ok(None);
            }
            program.add_days(person, &day_shares);
            program.add_clashes(person);
        }
        Ok(Some(program))
    }

    /// The bound of the linear relaxation; `None` if it was stopped.
    pub fn relax(&self, control: &Control<'_, Plan>) -> Result<Option<f64>, SolveError> {
        match self.model.relax(control)? {
            Relaxation::Optimal { solution, .. } => {
                Ok(Some(solution.objective + 1e-7 * (1.0 + solution.objective.abs())))
            }
            Relaxation::Infeasible => Err(no_plan()),
            Relaxation::Stopped => Ok(None),
        }
    }

    /// Adds the distances between jobs, and solves in whole numbers.
    pub fn search(
        &mut self,
        start: &Roster<'_>,
        control: &Control<'_, Plan>,
        mut on_progress: impl FnMut(&Self, &Outcome),
    ) -> Result<Outcome, SolveError> {
        self.add_distances();
        let outcome = self.model.solve(Some(&self.values(start)), control, |outcome| on_progress(self, outcome))?;
        if outcome.status == Status::Infeasible {
            return Err(no_plan());
        }
        on_progress(self, &outcome);
        Ok(outcome)
    }

    fn add_job(&mut self, job: JobId) {
        let (pool, model) = (self.problem.pool(job), &mut self.model);
        let served = model.binary("w", [job.index()], self.problem.reward(job));
        if self.problem.period.jobs[job].is_required() {
            model.equal("pinned_job", [(served, 1.0)], 1.0);
        }
        let mut candidates = Vec::new();
        for (at, candidate) in pool.candidates.iter().enumerate() {
            let (person, values) = (candidate.person.index(), pool.role_values(at));
            let member = model.binary("y", [person, job.index()], pool.value_of(pool.member(at, pool.core)));
            let mut roles: Vec<_> = each_role(pool.core).map(|need| (need, member)).collect();
            for need in each_role(candidate.roles & !pool.core) {
                let role = model.binary("x", [person, job.index(), need], values[need]);
                model.at_most("role_of_member", [(role, 1.0), (member, -1.0)], 0.0);
                roles.push((need, role));
            }
            if pool.core == 0 {
                model.at_least(
                    "member_has_role",
                    roles.iter().map(|&(_, role)| (role, 1.0)).chain([(member, -1.0)]),
                    0.0,
                );
            }
            if at < pool.kept {
                model.equal("pinned_person", [(member, 1.0)], 1.0);
            } else if pool.size > 1 {
                model.at_most("member_of_served", [(member, 1.0), (served, -1.0)], 0.0);
            }
            self.options[person].push((&self.problem.bookings[job], member));
            candidates.push(CandidateVariables { member, roles });
        }
        for (need, &headcount) in pool.headcounts.iter().enumerate() {
            let roles = candidates.iter().flat_map(|variables| &variables.roles).filter(|&&(filled, _)| filled == need);
            model.equal("headcount", roles.map(|&(_, role)| (role, 1.0)).chain([(served, -f64::from(headcount))]), 0.0);
        }
        let members = candidates.iter().map(|variables| (variables.member, 1.0));
        model.at_most("team_size", members.chain([(served, -f64::from(pool.size))]), 0.0);
        self.served.push(served);
        self.candidates.push(candidates);
    }

    /// A person's shares of a day add up to at most 1, which holds the daily hours too.
    fn add_days(&mut self, person: usize, day_shares: &DayShares) {
        let mut days = vec![(false, Vec::new()); day_shares.days];
        for &(booking, member) in &self.options[person] {
            let (covered, shares) = &day_shares.shares[booking.job];
            days[covered.start].0 = true;
            covered.clone().zip(shares).for_each(|(day, &share)| days[day].1.push((member, share)));
        }
        for (_, terms) in days.into_iter().filter(|(starts, terms)| *starts && terms.len() > 1) {
            self.model.at_most("day", terms, 1.0);
        }
    }

    /// Covers every pair of a person's jobs that exclude each other with cliques, each grown greedily.
    fn add_clashes(&mut self, person: usize) {
        let options = &self.options[person];
        let count = options.len();
        let excludes =
            |a: usize, b: usize| self.problem.fit(options[a].0, std::slice::from_ref(options[b].0)).is_none();
        let table: Vec<_> = (0..count * count)
            .map(|cell| cell / count != cell % count && excludes(cell / count, cell % count))
            .collect();
        let mut uncovered = table.clone();
        for cell in 0..count * count {
            if !uncovered[cell] {
                continue;
            }
            let mut clique = vec![cell / count, cell % count];
            for wants_new in [true, false] {
                for other in 0..count {
                    let is_new = clique.iter().any(|&within| uncovered[within * count + other]);
                    if (is_new || !wants_new) && clique.iter().all(|&within| table[within * count + other]) {
                        clique.push(other);
                    }
                }
            }
            for cell in clique.iter().flat_map(|a| clique.iter().map(move |b| a * count + b)) {
                uncovered[cell] = false;
            }
            self.model.at_most("clash", clique.iter().map(|&at| (options[at].1, 1.0)), 1.0);
        }
    }

    fn add_distances(&mut self) {
        for (person, options) in self.options.iter().enumerate() {
            for (at, &(booking, member)) in options.iter().enumerate() {
                for &(other, other_member) in &options[..at] {
                    let Pairing::InTurn(leg) = self.problem.pairing(booking, other) else { continue };
                    let cost = self.problem.weights().points(Term::Distance, leg.share);
                    if cost < 0.0 {
                        let both = self.model.continuous(
                            "z",
                            [person, booking.job.index(), other.job.index()],
                            cost,
                            0.0..=1.0,
                        );
                        self.model.at_most("both", [(member, 1.0), (other_member, 1.0), (both, -1.0)], 1.0);
                        self.pairs.push([both, member, other_member]);
                    }
                }
            }
        }
    }

    fn values(&self, roster: &Roster<'_>) -> Vec<f64> {
        let mut values = vec![0.0; self.model.variable_count()];
        for job in self.problem.period.job_ids() {
            values[self.served[job]] = roster.is_served(job).into();
            for member in &roster.teams[job] {
                let variables = &self.candidates[job][member.candidate];
                values[variables.member] = 1.0;
                variables.roles.iter().for_each(|&(need, role)| values[role] = f64::from(member.roles >> need & 1));
            }
        }
        self.pairs.iter().for_each(|&[both, one, other]| values[both] = values[one] * values[other]);
        values
    }

    /// The solution's teams, each checked by the rules, since the engine keeps its rows only to a tolerance.
    fn roster(&self, solution: &Solution) -> Roster<'a> {
        let team = |job: JobId| {
            let on = self.candidates[job].iter().enumerate().filter(|(_, variables)| solution.is_on(variables.member));
            let member = |(at, variables): (usize, &CandidateVariables)| {
                let roles =
                    variables.roles.iter().filter(|&&(_, role)| solution.is_on(role)).map(|&(need, _)| 1 << need);
                self.problem.pool(job).member(at, roles.sum())
            };
            self.problem.seats_of(job, &on.map(member).collect::<Vec<Member>>())
        };
        Roster::of(self.problem, &Plan { teams: self.problem.period.job_ids().map(team).collect() })
    }
}

pub(in crate::teams) fn no_plan() -> SolveError {
    SolveError::NoPlan("no plan keeps every pin".into())
}
