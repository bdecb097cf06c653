//! A task goes to a technician who has its skills, is allowed to do it, and is the one that it is pinned to,
//! on a day that its dates and its pin allow.

use std::collections::HashMap;

use super::{rule::Rule, violation::ViolationKind};
use crate::index::each;
use crate::routes::{
    dates::DaySet,
    day::{Day, ShiftId, Skill, Status, Task, TaskId},
};

/// A wish for certain technicians, which has a price and breaks nothing.
pub(crate) const PREFERRED: Rule = Rule("preferred_technicians");

/// For each task, a bit for each shift on one of its days whose technician has its skills and is allowed.
#[derive(Clone, Debug)]
pub(crate) struct Qualifications {
    bits: Vec<u64>,
    words: usize,
}

impl Qualifications {
    pub fn new(day: &Day, task_days: &[DaySet]) -> Self {
        let words = day.shift_ids().len().div_ceil(64);
        let set_of = |shifts: &mut dyn Iterator<Item = ShiftId>| {
            let mut set = vec![0_u64; words];
            shifts.for_each(|shift| set[shift.index() / 64] |= 1 << (shift.index() % 64));
            set
        };
        let mut holders: HashMap<String, Vec<(ShiftId, u32)>> = HashMap::new();
        for shift in day.shift_ids() {
            for skill in &day.worker(shift).skills {
                holders.entry(skill.name.to_lowercase()).or_default().push((shift, skill.level));
            }
        }
        let mut of_person = vec![Vec::new(); day.technicians.len()];
        day.shift_ids().for_each(|shift| of_person[day.technician_of(shift).index()].push(shift));
        let mut on_days: HashMap<u64, Vec<u64>> = HashMap::new();
        let mut skilled: HashMap<(&str, u32), Vec<u64>> = HashMap::new();
        let mut bits = Vec::with_capacity(words * day.tasks.len());
        for (Task { allowed, skills, .. }, days) in day.tasks.iter().zip(task_days) {
            let shifts = || set_of(&mut days.days().flat_map(|number| day.shifts_on(number)));
            let mut row = on_days.entry(days.0).or_insert_with(shifts).clone();
            if let Some(allowed) = allowed {
                let mut mask = vec![0_u64; words];
                for by in allowed.iter() {
                    of_person[by.index()]
                        .iter()
                        .for_each(|shift| mask[shift.index() / 64] |= 1 << (shift.index() % 64));
                }
                row.iter_mut().zip(mask).for_each(|(word, mask)| *word &= mask);
            }
            for Skill { name, level } in skills {
                let mask = skilled.entry((name, *level)).or_insert_with(|| {
                    let held = holders.get(&name.to_lowercase()).into_iter().flatten();
                    set_of(&mut held.filter(|(_, held)| held >= level).map(|&(shift, _)| shift))
                });
                row.iter_mut().zip(mask).for_each(|(word, mask)| *word &= *mask);
            }
            bits.extend(row);
        }
        Self { bits, words }
    }

    #[inline]
    pub fn has(&self, task: TaskId, shift: ShiftId) -> bool {
        self.bits[task.index() * self.words + shift.index() / 64] >> (shift.index() % 64) & 1 == 1
    }

    pub fn of(&self, task: TaskId) -> impl Iterator<Item = ShiftId> + Clone {
        shifts_in(self.words(task))
    }

    pub fn words(&self, task: TaskId) -> &[u64] {
        &self.bits[task.index() * self.words..][..self.words]
    }
}

/// What is wrong with doing `task` in `shift`, at whatever time.
pub(crate) fn misassignments(day: &Day, task: TaskId, shift: ShiftId) -> impl Iterator<Item = ViolationKind> {
    let (task, by) = (&day.tasks[task], day.technician_of(shift));
    let date = day.date_of(shift).filter(|_| task.started.is_none());
    let lacks = move |&at: &usize| day.worker(shift).level_of(&task.skills[at].name) < Some(task.skills[at].level);
    let others = [
        (task.allowed.as_ref().is_some_and(|allowed| !allowed.contains(&by)), ViolationKind::NotAllowed),
        (date.zip(day.today()).is_some_and(|(date, today)| !task.dates.allow(date, today)), ViolationKind::WrongDay),
        (task.pinned_date.zip(date).is_some_and(|(pinned, date)| pinned != date), ViolationKind::PinnedToOtherDay),
        (task.pinned_to.is_some_and(|pinned| pinned != by), ViolationKind::PinnedElsewhere),
        (task.status != Status::Open && task.started.is_none(), ViolationKind::NotOpen),
    ];
    let skills = (0..task.skills.len()).filter(lacks).map(ViolationKind::Skill);
    skills.chain(others.into_iter().filter_map(|(is_broken, kind)| is_broken.then_some(kind)))
}

/// The shifts whose bits are set, in rising order.
pub(crate) fn shifts_in(words: &[u64]) -> impl Iterator<Item = ShiftId> + Clone {
    words.iter().enumerate().flat_map(|(word, &bits)| each(bits).map(move |bit| ShiftId::new(64 * word + bit)))
}
