//! The selection: as tasks, as a table's rows, and after rows have come or gone.

use super::{Interaction, Item};
use crate::{
    app::{selection::Renumbering, view::TableKind},
    routes::{Day, ShiftId, TaskId, TechId, dispatch::is_same_shift},
};

impl Interaction {
    pub fn selected_tasks(&self) -> Vec<TaskId> {
        let task = |item: &Item| if let Item::Task(task) = *item { Some(task) } else { None };
        self.selection.items().iter().filter_map(task).collect()
    }

    /// The positions of the selected rows of a table.
    pub fn selected_rows(&self, table: TableKind) -> Vec<usize> {
        let row = |item: &Item| match (*item, table) {
            (Item::Task(task), TableKind::Work) => Some(task.index()),
            (Item::Technician(shift), TableKind::Staff) => Some(self.day.given_row(shift).index()),
            _ => None,
        };
        self.selection.items().iter().filter_map(row).collect()
    }

    pub fn select_rows(&mut self, table: TableKind, rows: &[usize]) {
        let item = |&row: &usize| match table {
            TableKind::Work => (row < self.day.tasks.len()).then(|| Item::Task(TaskId::new(row))),
            TableKind::Staff => self.shift_of_row(TechId::new(row)).map(Item::Technician),
        };
        let items: Vec<_> = rows.iter().filter_map(item).collect();
        if let Some(&last) = items.last() {
            self.selection.select(last);
        }
        self.selection.select_all(items);
    }

    pub(super) fn renumber_selection(&mut self, old: &Day, day: &Day) {
        let exists = |item| match item {
            Item::Task(task) => task.index() < day.tasks.len(),
            Item::Technician(shift) => shift.index() < day.shift_ids().len(),
        };
        let tasks = Renumbering::new(&old.tasks, &day.tasks, |task| &task.id);
        let task = |task: TaskId| {
            let found = TaskId::new(tasks.position(task.index())?);
            day.parts(found).nth(old.tasks[task].part as usize).or(Some(found))
        };
        let shift = |shift: ShiftId| {
            // With as many shifts as before it stays put, since its technician's id may be what changed.
            if old.shift_ids().len() == day.shift_ids().len() && old.date_of(shift) == day.date_of(shift) {
                return Some(shift);
            }
            let own = day.shift_ids().filter(|&other| day.worker(other).id == old.worker(shift).id);
            own.min_by_key(|&other| {
                (!is_same_shift((old, shift), (day, other)), day.worker(other).shift != old.worker(shift).shift)
            })
        };
        if let Some(shift) = self.awaited_row.take().and_then(|row| self.shift_of_row(row)) {
            self.await_row(Item::Technician(shift));
        }
        self.selection.refresh(exists, |item| match item {
            Item::Task(old) => task(old).map(Item::Task),
            Item::Technician(old) => shift(old).map(Item::Technician),
        });
    }

    /// A shift that a technician's row makes, on the day on screen if there is one.
    fn shift_of_row(&self, row: TechId) -> Option<ShiftId> {
        let day = &self.day;
        let is_own = |&shift: &ShiftId| day.row_of(shift) == row || day.given_row(shift) == row;
        day.shifts_on(self.days.shown).chain(day.shift_ids()).find(is_own)
    }

    /// [`Self::await_row`] for the technician's row that comes next.
    pub fn await_technician(&mut self) {
        self.awaited_row = Some(TechId::new(self.day.technicians.len()));
    }

    /// Selects a row that an edit of this frame adds, and has the inspector open its form.
    pub fn await_row(&mut self, item: Item) {
        self.selection.select_once_added(item);
        self.dispatch.added = Some(item);
    }
}
