//! Adding, changing and removing rows, which keeps whatever refers to them in step.

use super::{Job, JobId, Move, OtherDates, Period, PersonId, Plan, Seat};

impl Period {
    pub fn add_job(&mut self, plan: &mut Plan, job: Job) {
        self.jobs.push(job);
        plan.teams.push(Vec::new());
    }

    /// The job keeps its team, but for the seats of competencies that it no longer needs.
    pub fn change_job(&mut self, plan: &mut Plan, id: JobId, job: Job) {
        plan.teams[id].retain(|seat| job.need_of(&seat.competency).is_some());
        self.jobs[id] = job;
    }

    pub fn remove_job(&mut self, plan: &mut Plan, removed: JobId) {
        self.jobs.remove(removed.index());
        plan.teams.remove(removed.index());
    }

    /// The jobs that the person was on become unstaffed, since a job has its whole team or nobody.
    pub fn remove_person(&mut self, plan: &mut Plan, removed: PersonId) {
        self.people.remove(removed.index());
        let renumber = |seats: &mut Vec<Seat>| {
            seats.retain_mut(|seat| seat.person.without(removed).map(|person| seat.person = person).is_some());
        };
        for (job, team) in self.jobs.iter_mut().zip(&mut plan.teams) {
            if team.iter().any(|seat| seat.person == removed) {
                team.clear();
            }
            [team, &mut job.leads, &mut job.backups].into_iter().for_each(renumber);
            for people in [&mut job.last_done_by, &mut job.done_by, &mut job.pinned_to] {
                *people = people.iter().filter_map(|person| person.without(removed)).collect();
            }
        }
    }

    /// Pins someone to a job, or frees them.
    pub fn set_pin(&mut self, job: JobId, person: PersonId, is_pinned: bool) {
        let pins = &mut self.jobs[job].pinned_to;
        pins.retain(|&pinned| pinned != person);
        pins.extend(is_pinned.then_some(person));
    }

    /// Takes everyone off a job, and its pins with them.
    pub fn unstaff(&mut self, plan: &mut Plan, job: JobId) {
        plan.teams[job].clear();
        self.jobs[job].unpin();
    }

    /// Moves a job's dates, and gives it the team that is then free.
    pub fn shift(&mut self, plan: &mut Plan, job: JobId, shift: OtherDates) {
        self.jobs[job].days = self.jobs[job].days.shifted(shift.by);
        plan.teams[job] = shift.team;
    }

    /// Makes a move. The pin of someone who hands a job over goes with it.
    pub fn make(&mut self, plan: &mut Plan, change: Move) {
        if let Some((from, to)) = change.handover {
            let pins = &mut self.jobs[change.job].pinned_to;
            if pins.contains(&from) {
                pins.retain(|&pinned| pinned != from && pinned != to);
                pins.push(to);
            }
        }
        plan.teams[change.job] = change.team;
    }
}

#[cfg(test)]
mod tests {
    use crate::teams::{PersonId, testing::*};

    #[test]
    fn removing_a_person_unstaffs_their_jobs_and_keeps_references_on_the_same_people() {
        let mut period = period(
            [person("A", "ndt:1"), person("B", "ndt:1")],
            [job("J1", "ndt:1x2", 1, 2), job("J2", "ndt:1x1", 5, 6)],
        );
        period.jobs[1].leads = team(&[(0, "ndt"), (1, "ndt")]);
        period.jobs[1].pinned_to = vec![PersonId::new(1)];
        let mut staffed = plan(&[&[(0, "ndt"), (1, "ndt")], &[(1, "ndt")]]);
        period.remove_person(&mut staffed, PersonId::new(0));
        assert_eq!(staffed, plan(&[&[], &[(0, "ndt")]]));
        assert_eq!((&period.jobs[1].leads, &period.jobs[1].pinned_to), (&team(&[(0, "ndt")]), &vec![PersonId::new(0)]));
    }
}
