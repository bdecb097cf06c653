//! A broken rule in plain words.

use super::{Problem, Status, Violation, ViolationKind, WindowRule, date_in_words};
use crate::solve::Phrasing;

impl Violation {
    /// A plain sentence with no full stop, such as "T9 would end 14 min after its window closes at 11:00".
    pub fn describe(&self, problem: &Problem, phrasing: Phrasing) -> String {
        let day = &problem.day;
        let verb = |is: &str, would: &str| phrasing.verb(is, would);
        let (technician, task) = (self.shift.map(|id| day.worker(id)), self.task.map(|id| &day.tasks[id]));
        let who = technician.map_or("nobody", |technician| technician.label());
        let what = task.map_or_else(|| "the end base".into(), super::Task::label);
        let pinned_date = task.and_then(|task| task.pinned_date).map(date_in_words);
        let pin = self.task.and_then(|task| problem.jobs[task].pinned_start).unwrap_or_default();
        let pinned_to = task.and_then(|task| task.pinned_to).map(|id| day.technicians[id].label());
        match self.kind {
            ViolationKind::Twice => format!("{what} {} in the plan more than once", verb("is", "be")),
            ViolationKind::Skill(at) => {
                let skill = task.and_then(|task| task.skills.get(at));
                let needed = skill.map(ToString::to_string).unwrap_or_default();
                match skill.zip(technician).and_then(|(skill, technician)| technician.level_of(&skill.name)) {
                    Some(level) => format!("{what} needs {needed}, and {who} has level {level}"),
                    None => format!("{what} needs {needed}, which {who} lacks"),
                }
            }
            ViolationKind::NotAllowed => format!("{who} is not among the technicians allowed for {what}"),
            ViolationKind::WrongDay => {
                let date = self.shift.and_then(|shift| day.date_of(shift));
                let rule = task.zip(date).map(|(task, date)| task.dates.objection(date)).unwrap_or_default();
                format!("{what} {rule}")
            }
            ViolationKind::PinnedToOtherDay => format!("{what} is pinned to {}", pinned_date.unwrap_or_default()),
            ViolationKind::Link { link, fault } => {
                fault.describe(problem, self.task.unwrap_or(link.to), &link, phrasing)
            }
            ViolationKind::NotOpen if task.is_some_and(|task| task.status == Status::Done) => {
                format!("{what} is already done")
            }
            ViolationKind::NotOpen => format!("{what} is cancelled"),
            ViolationKind::Late { by, closes } => {
                let ends = match day.settings.window_rule {
                    WindowRule::Finish => verb("ends", "end"),
                    WindowRule::Start => verb("starts", "start"),
                };
                match self.task.map(|task| problem.jobs[task].grace).filter(|grace| grace.0 > 0) {
                    Some(grace) => format!(
                        "{what} {ends} {} after its window closes at {closes}, where {grace} is allowed",
                        by + grace
                    ),
                    None => format!("{what} {ends} {by} after its window closes at {closes}"),
                }
            }
            ViolationKind::PinOutsideWindows => format!("{what} is pinned to {pin}, which is outside its window"),
            ViolationKind::MissedPin { by } => {
                format!("{what} {} {by} after its pinned time, {pin}", verb("starts", "start"))
            }
            ViolationKind::PinnedElsewhere => {
                format!("{what} is pinned to {}, not to {who}", pinned_to.unwrap_or_default())
            }
            ViolationKind::PinnedUnserved => {
                let time = task.and_then(|task| task.pinned_start).map(|_| pin.to_string());
                let pins: Vec<&str> = [pinned_to, time.as_deref()].into_iter().flatten().collect();
                let pins: Vec<_> =
                    Some(pins.join(" at ")).filter(|it| !it.is_empty()).into_iter().chain(pinned_date).collect();
                format!("{what} is pinned to {} but {} unassigned", pins.join(" on "), verb("is", "be"))
            }
            ViolationKind::Unreachable if technician.is_some_and(|technician| !day.is_placed(&technician.base)) => {
                format!("{who}'s base has no place")
            }
            ViolationKind::Unreachable if task.is_some_and(|task| !day.is_placed(&task.place)) => {
                format!("{what} has no place")
            }
            ViolationKind::Unreachable => format!("{who} {} no way to reach {what}", verb("has", "have")),
            ViolationKind::Overtime { by } => {
                let shift = self.shift.map(|id| &problem.shifts[id]);
                let end = shift.map(|shift| shift.deadline).unwrap_or_default();
                let what = if shift.is_some_and(|shift| shift.hours.end < end) { "overtime" } else { "the shift" };
                format!("{who} {} {by} after {what} ends at {end}", verb("finishes", "finish"))
            }
            ViolationKind::LateBreak { by } => format!("{who}'s break {} {by} too late", verb("ends", "end")),
            ViolationKind::OverLimit { limit, by } => {
                let load = limit.load(&problem.load_names);
                let most = self.shift.and_then(|shift| limit.most(day, shift, load)).unwrap_or_default();
                limit.excess(who, [by, most], load, phrasing)
            }
            ViolationKind::LockChanged => format!("{who}'s route is locked but {}", verb("has changed", "change")),
            ViolationKind::PastChanged => format!("what {who} has already started {}", verb("has changed", "change")),
        }
    }
}

/// "A", "A and B", "A, B and C", or the first few "and 4 more".
pub(crate) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const MOST: usize = 6;
    let names: Vec<&str> = names.into_iter().collect();
    match names.as_slice() {
        [] => String::new(),
        [only] => (*only).to_owned(),
        _ if names.len() > MOST => format!("{} and {} more", names[..MOST - 1].join(", "), names.len() - (MOST - 1)),
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    }
}
