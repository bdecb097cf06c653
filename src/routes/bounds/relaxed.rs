//! A day with only the rules that the models know, on which no plan of the real day is worth less.

use crate::{
    routes::{
        Amounts, Goal, Need, PriorityRule, Problem, Quantities,
        rules::{Rule, SPEED, TRAFFIC},
    },
    time::{Clock, Seconds, Span},
};

pub(super) struct Relaxed {
    pub problem: Problem,
    /// Whether its shifts are longer, so that its free time says nothing of the real day's.
    pub has_longer_shifts: bool,
}

impl Relaxed {
    /// Rules that only take time or routes away are left out. Overtime, lateness and a quick pace become longer shifts,
    /// wider windows and shorter work. Quicker driving has no such form, and is the error.
    pub fn of(problem: &Problem) -> Result<Self, Rule> {
        if problem.shifts.iter().any(|shift| shift.pace.driving > 1.0) {
            return Err(Rule(SPEED.name));
        } else if problem.roads.factors[0] < 1.0 {
            return Err(TRAFFIC);
        }
        let relaxed = problem.changed(|day| {
            for (task, job) in day.tasks.iter_mut().zip(&problem.jobs) {
                let widened = |window: &Span| Span { end: (window.end + job.grace).min(Clock::LIMIT), ..*window };
                (task.windows, task.is_dated) = (job.windows.iter().map(widened).collect(), true);
                (task.duration, task.overrun, task.need) = (job.times.duration, Seconds::ZERO, Need::Optional);
                (task.quantities, task.preferred, task.links, task.visits, task.part) = Default::default();
                // Each visit is a task of its own, and so is each stop of a crew, of which one has the priority.
                task.priority *= u32::from(!job.is_extra_member);
            }
            let has_begun = day.settings.now.is_some();
            for (id, shift) in problem.shift_ids().zip(&problem.shifts) {
                let row = day.row_of(id);
                let technician = &mut day.technicians[row];
                technician.shift.end = technician.shift.end.max(shift.deadline);
                (technician.quantities, technician.capacity) = (Quantities::default(), Amounts::default());
                if technician.breaks.len() > 1 {
                    // The longest stands for them all, unless the day has begun and they may be taken.
                    technician.breaks.sort_by_key(|rule| std::cmp::Reverse(rule.length));
                    technician.breaks.truncate(usize::from(!has_begun));
                }
            }
            day.traffic.clear();
            day.settings.require_due = false;
            (day.settings.quantities, day.settings.priority_rule) = (Quantities::default(), PriorityRule::Sum);
            if problem.costs.is_by_rates() {
                day.settings.goal = Goal::Travel;
            }
        });
        Ok(Self { has_longer_shifts: relaxed.shift_seconds > problem.shift_seconds, problem: relaxed })
    }
}
