//! The shifts that the technicians' rows make on the plan's dates.
//!
//! Rows with one id are one person, who is named by the first of them. An undated row makes a shift on many dates, so
//! what holds for one shift alone, such as a lock or the record of its past, goes on a dated copy of that row.

use std::{collections::HashMap, sync::Arc};

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    dates::{DateRange, Weekdays, date_in_words, days_after, days_between},
    day::{Day, Done, ShiftId, Started, Status, TechId, Technician},
    plan::Plan,
    rules::deadline,
};
use crate::time::{Seconds, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct DatedShift {
    pub row: TechId,
    /// The first row of the person who works it.
    pub technician: TechId,
    pub date: Option<Date>,
}

/// What tells a shift from the others while rows come and go: whose it is, its date, and how many of theirs it follows.
type ShiftKey = (String, Option<Date>, usize);

impl Technician {
    fn has_state(&self) -> bool {
        self.locked.is_some() || self.off_from.is_some() || !self.breaks_begun.is_empty() || !self.waits.is_empty()
    }

    /// This row with the lock and the record that `other` had.
    pub fn with_state_of(&self, other: &mut Self) -> Self {
        Self {
            locked: other.locked.take(),
            off_from: other.off_from.take(),
            breaks_begun: std::mem::take(&mut other.breaks_begun),
            waits: std::mem::take(&mut other.waits),
            ..self.clone()
        }
    }

    fn copied_for(&self, date: Option<Date>, row: TechId, state: &mut Self) -> Self {
        Self {
            date,
            days: Weekdays::EVERY_DAY,
            unavailable: Vec::new(),
            copy_of: Some(row),
            ..self.with_state_of(state)
        }
    }
}

impl Day {
    /// By date, then by person, then by start.
    pub fn shift_ids(&self) -> impl DoubleEndedIterator<Item = ShiftId> + ExactSizeIterator + Clone + use<> {
        ShiftId::all(self.shifts.as_ref().map_or(self.technicians.len(), |shifts| shifts.len()))
    }

    #[inline]
    fn dated(&self, shift: ShiftId) -> DatedShift {
        let row = TechId::new(shift.index());
        self.shifts.as_ref().map_or(DatedShift { row, technician: row, date: self.settings.date }, |all| all[shift])
    }

    /// The person who works a shift.
    pub fn technician_of(&self, shift: ShiftId) -> TechId {
        self.dated(shift).technician
    }

    pub fn row_of(&self, shift: ShiftId) -> TechId {
        self.dated(shift).row
    }

    /// The row that the user gave for a shift, which is the one to edit.
    pub fn given_row(&self, shift: ShiftId) -> TechId {
        self.worker(shift).copy_of.unwrap_or(self.row_of(shift))
    }

    pub fn date_of(&self, shift: ShiftId) -> Option<Date> {
        self.dated(shift).date
    }

    /// Which of the plan's days a shift begins on.
    pub fn day_of(&self, shift: ShiftId) -> usize {
        self.settings.date.zip(self.date_of(shift)).map_or(0, |(first, date)| days_between(first, date).max(0) as usize)
    }

    pub fn shifts_on(
        &self,
        day: usize,
    ) -> impl DoubleEndedIterator<Item = ShiftId> + ExactSizeIterator + Clone + use<> {
        let date = self.date(day);
        let range = self.shifts.as_ref().map_or(0..self.technicians.len() * usize::from(day == 0), |all| {
            all.partition_point(|shift| shift.date < date)..all.partition_point(|shift| shift.date <= date)
        });
        range.map(ShiftId::new)
    }

    /// A person's shifts, in the order of time.
    pub fn shifts_of(&self, technician: TechId) -> impl Iterator<Item = ShiftId> + Clone {
        self.shift_ids().filter(move |&shift| self.technician_of(shift) == technician)
    }

    /// For each row, the first shift that it makes. A row that has a lock or a record makes no other.
    pub fn shifts_by_row(&self) -> Vec<Option<ShiftId>> {
        let mut shifts = vec![None; self.technicians.len()];
        self.shift_ids().rev().for_each(|shift| shifts[self.row_of(shift).index()] = Some(shift));
        shifts
    }

    /// For each row, the person whose it is.
    pub fn people_by_row(&self) -> Vec<TechId> {
        let mut first = HashMap::new();
        self.tech_ids().map(|row| *first.entry(&self.technicians[row].id).or_insert(row)).collect()
    }

    /// The row that a shift is made from.
    pub fn worker(&self, shift: ShiftId) -> &Technician {
        &self.technicians[self.row_of(shift)]
    }

    /// For changing the hours, skills or limits of this shift alone. It gets a dated row if it shares its own.
    pub fn worker_mut(&mut self, shift: ShiftId) -> &mut Technician {
        let technician = self.state_mut(shift);
        technician.copy_of = None;
        technician
    }

    /// For changing its lock, `off_from` or record. In all else, a dated row made for that goes on following the undated one.
    pub fn state_mut(&mut self, shift: ShiftId) -> &mut Technician {
        let DatedShift { row, technician, date } = self.dated(shift);
        if self.technicians[row].date.is_none() && self.has_several_days() {
            // A dated row replaces all of the person's undated ones.
            let shifts = self.shifts.iter_mut().flat_map(Arc::make_mut);
            for own in shifts.filter(|other| (other.technician, other.date) == (technician, date)) {
                let pattern = self.technicians[own.row].clone();
                let copy = pattern.copied_for(date, own.row, &mut self.technicians[own.row]);
                let copy_row = TechId::new(self.technicians.len());
                if self.tasks.iter().any(|task| task.started.is_some()) {
                    let started = self.tasks.iter_mut().filter_map(|task| task.started.as_mut());
                    started.filter(|started| started.by == own.row).for_each(|started| started.by = copy_row);
                }
                self.technicians.push(copy);
                own.row = copy_row;
            }
        }
        let row = self.row_of(shift);
        &mut self.technicians[row]
    }

    /// Brings the shifts, and the rows for crews and visits, into line with the tables after any change to them. A
    /// shift that is still there keeps its route. The tasks of one that has gone become unassigned, or done.
    pub fn lay_out(&mut self, plan: &mut Plan) {
        self.lay_out_parts(plan);
        self.lay_out_after(plan, |_| {});
    }

    /// The same around a change that adds, removes or reorders the technicians' rows.
    pub(super) fn lay_out_after(&mut self, plan: &mut Plan, change: impl FnOnce(&mut Self)) {
        let known = if self.shifts.is_some() { usize::MAX } else { plan.routes.len() };
        let old: Vec<_> = self.shift_keys(known).into_iter().zip(std::mem::take(&mut plan.routes)).collect();
        change(self);
        self.settle_rows();
        let shifts = self.shifts_from_rows().map(Arc::new);
        if shifts != self.shifts {
            self.shifts = shifts;
        }
        // What an undated row has of its own goes to its first shift.
        let with_state = self.shifts_by_row().into_iter().zip(self.rows_with_state());
        for shift in with_state.filter_map(|(shift, has_state)| shift.filter(|_| has_state)) {
            self.state_mut(shift);
        }

        // A plan of one day keeps its routes when that day gets another date.
        let is_one_day = !self.has_several_days() && old.first().map(|it| it.0.1) == old.last().map(|it| it.0.1);
        let undated = |(id, date, nth): ShiftKey| (id, date.filter(|_| !is_one_day), nth);
        let mut old: HashMap<_, _> = old.into_iter().map(|(key, route)| (undated(key), route)).collect();
        let new = self.shift_keys(usize::MAX).into_iter();
        plan.routes = new.map(|key| old.remove(&undated(key)).unwrap_or_default()).collect();
        for task in old.into_values().flatten() {
            self.tasks.get_mut(task.index()).into_iter().for_each(super::Task::unpin);
        }
        self.close_lost_records();
    }

    fn shift_keys(&self, most: usize) -> Vec<ShiftKey> {
        let mut counts = HashMap::new();
        let key = |shift: ShiftId| {
            let id = self.technicians.get(self.row_of(shift).index()).map_or("", |row| &row.id);
            let count = counts.entry((id, self.date_of(shift))).or_insert(0);
            *count += 1;
            (id.to_owned(), self.date_of(shift), *count)
        };
        // A copy takes its row's new id only later.
        let mut keys: Vec<_> = self.shift_ids().take(most).map(key).collect();
        for (shift, key) in self.shift_ids().zip(&mut keys) {
            let pattern = self.technicians.get(self.row_of(shift).index()).and_then(|row| row.copy_of);
            if let Some(pattern) = pattern.and_then(|row| self.technicians.get(row.index())) {
                key.0.clone_from(&pattern.id);
            }
        }
        keys
    }

    /// For each row, whether it is undated in a plan of several days and yet has a lock or a record.
    fn rows_with_state(&self) -> Vec<bool> {
        let is_shared = |row: &Technician| row.date.is_none() && self.has_several_days();
        let has_begun = self.rows_begun();
        self.technicians
            .iter()
            .zip(has_begun)
            .map(|(row, begun)| is_shared(row) && (begun || row.has_state()))
            .collect()
    }

    fn rows_begun(&self) -> Vec<bool> {
        let mut has_begun = vec![false; self.technicians.len()];
        for started in self.tasks.iter().filter_map(|task| task.started) {
            has_begun.get_mut(started.by.index()).into_iter().for_each(|begun| *begun = true);
        }
        has_begun
    }

    /// Copies follow their rows, and go once they hold nothing of their own. Tasks name people by their first rows.
    fn settle_rows(&mut self) {
        let (has_begun, mut is_needless) = (self.rows_begun(), vec![false; self.technicians.len()]);
        let mut is_own: HashMap<(String, Option<Date>), bool> = HashMap::new();
        for row in self.tech_ids() {
            let pattern = self.technicians[row].copy_of.and_then(|of| Some((of, self.technicians.get(of.index())?)));
            let (pattern, date) = (pattern.map(|(of, pattern)| (of, pattern.clone())), self.technicians[row].date);
            let is_planned = date.is_some_and(|date| self.day_number(date).is_some());
            let own = &mut self.technicians[row];
            if let Some((of, pattern)) = &pattern {
                *own = pattern.copied_for(date, *of, own);
                let holds = is_planned && date.is_some_and(|date| pattern.holds_on(date));
                is_needless[row.index()] = !holds && !has_begun[row.index()];
            }
            if date.is_some() && !is_needless[row.index()] {
                *is_own.entry((own.id.clone(), date)).or_default() |=
                    pattern.is_none() || own.has_state() || has_begun[row.index()];
            }
        }
        for (row, is_needless) in self.technicians.iter().zip(&mut is_needless).filter(|it| it.0.copy_of.is_some()) {
            *is_needless |= is_own.get(&(row.id.clone(), row.date)) == Some(&false);
        }
        if is_needless.contains(&true) || self.people_by_row().into_iter().ne(self.tech_ids()) {
            self.drop_rows(&is_needless);
        }
    }

    /// A task that names a person goes on doing so for as long as they have a row.
    pub(super) fn drop_rows(&mut self, is_dropped: &[bool]) {
        let mut kept = TechId::all(self.technicians.len());
        let rows: Vec<_> = is_dropped.iter().map(|&is_dropped| if is_dropped { None } else { kept.next() }).collect();
        let mut first = HashMap::new();
        for (row, &new) in self.technicians.iter().zip(&rows) {
            first.entry(&row.id).and_modify(|first: &mut Option<TechId>| *first = first.or(new)).or_insert(new);
        }
        let people: Vec<_> = self.technicians.iter().map(|row| first[&row.id]).collect();
        let (row, person) = (|id: TechId| *rows.get(id.index())?, |id: &TechId| *people.get(id.index())?);
        let mut is_dropped = is_dropped.iter();
        self.technicians.retain(|_| is_dropped.next() == Some(&false));
        self.technicians.iter_mut().for_each(|technician| technician.copy_of = technician.copy_of.and_then(row));
        for task in &mut self.tasks {
            task.pinned_to = task.pinned_to.as_ref().and_then(person);
            task.preferred = task.preferred.iter().filter_map(person).collect();
            task.started = task.started.and_then(|started| Some(Started { by: row(started.by)?, ..started }));
            task.done = task.done.map(|done| Done { by: done.by.as_ref().and_then(person), ..done });
            if let Some(allowed) = task.allowed.as_mut().filter(|all| all.iter().any(|id| person(id) != Some(*id))) {
                *allowed = allowed.iter().filter_map(person).collect();
            }
        }
    }

    /// Work that began in a shift which the plan no longer covers is done.
    fn close_lost_records(&mut self) {
        let (shifts, people) = (self.shifts_by_row(), self.people_by_row());
        for task in &mut self.tasks {
            let Some(started) = task.started.take_if(|started| shifts.get(started.by.index()) == Some(&None)) else {
                continue;
            };
            let end = started.start + (started.work.unwrap_or(task.duration) + task.overrun).max(Seconds::ZERO);
            let (by, work) = (Some(people[started.by.index()]), Span { start: started.start, end });
            task.done = self.technicians[started.by].date.map(|date| Done { date, by, work });
            task.status = Status::Done;
        }
    }

    /// `None` where there is one day, and each row is one person with one shift on it.
    fn shifts_from_rows(&self) -> Option<Vec<DatedShift>> {
        let (people, mut shifts) = (self.people_by_row(), Vec::new());
        let mut rows: Vec<_> = self.tech_ids().collect();
        rows.sort_by_key(|&row| (people[row.index()], self.technicians[row].shift.start));
        for date in (0..self.day_count()).map(|day| self.date(day)) {
            for own in rows.chunk_by(|one, other| people[one.index()] == people[other.index()]) {
                let has_dated = own.iter().any(|&row| self.technicians[row].date == date);
                let holds = |row: &&TechId| {
                    let row = &self.technicians[**row];
                    date.is_none_or(|date| row.holds_on(date) && row.date.is_some() == has_dated)
                };
                shifts.extend(own.iter().filter(holds).map(|&row| DatedShift {
                    row,
                    technician: people[row.index()],
                    date,
                }));
            }
        }
        let is_plain = shifts.iter().map(|it| (it.row, it.technician)).eq(self.tech_ids().zip(self.tech_ids()));
        (self.has_several_days() || !is_plain).then_some(shifts)
    }

    pub(super) fn check_shifts(&self) -> Result<(), String> {
        let has_dates = |row: &Technician| row.date.is_some() || row.days != Weekdays::EVERY_DAY;
        if self.shifts.is_none() && !self.has_several_days() && !self.technicians.iter().any(has_dates) {
            return Ok(());
        } else if self.shifts.as_deref() != self.shifts_from_rows().as_ref() {
            return Err("the shifts are not those that the technicians' rows make".into());
        } else if self.shift_ids().len() > Self::MOST_SHIFTS {
            return Err("the plan has more than 10,000 shifts; give it fewer days".into());
        }
        let Some([earlier, later]) = self.overlapping_shifts() else { return Ok(()) };
        let describe = |shift: ShiftId| {
            let on = self.date_of(shift).map(|date| format!(" on {}", date_in_words(date))).unwrap_or_default();
            format!("{}{on}", self.worker(shift).shift)
        };
        let (id, [earlier, later]) = (&self.worker(later).id, [earlier, later].map(describe));
        Err(format!("technician {id}: the shifts {earlier} and {later} overlap, overtime included"))
    }

    /// The first two shifts of one person that overlap, overtime included.
    pub fn overlapping_shifts(&self) -> Option<[ShiftId; 2]> {
        let midnight = |shift: ShiftId| Seconds(self.day_of(shift) as i32 * Seconds::DAY.0);
        let mut last: Vec<Option<ShiftId>> = vec![None; self.technicians.len()];
        self.shift_ids().find_map(|later| {
            let earlier = last[self.technician_of(later).index()].replace(later)?;
            let end = deadline(self, earlier, self.worker(earlier).shift.end) + midnight(earlier);
            (end > self.worker(later).shift.start + midnight(later)).then_some([earlier, later])
        })
    }

    /// Gives a person a date off, or takes it back. [`Self::lay_out`] then brings the shifts into line.
    pub fn set_day_off(&mut self, technician: TechId, date: Date, is_off: bool) {
        let id = self.technicians[technician].id.clone();
        let concerns = |row: &&mut Technician| row.id == id && row.date.is_none_or(|only| only == date);
        for row in self.technicians.iter_mut().filter(concerns) {
            let around = |off: DateRange| {
                let before = DateRange { last: off.last.min(days_after(date, -1)), ..off };
                [before, DateRange { first: off.first.max(days_after(date, 1)), ..off }]
            };
            let mut ranges: Vec<_> =
                row.unavailable.drain(..).flat_map(around).filter(|it| it.first <= it.last).collect();
            ranges.extend(is_off.then_some(DateRange { first: date, last: date }));
            ranges.sort_unstable();
            for range in ranges {
                match row.unavailable.last_mut().filter(|last| days_between(last.last, range.first) <= 1) {
                    Some(last) => last.last = last.last.max(range.last),
                    None => row.unavailable.push(range),
                }
            }
        }
    }
}
