//! Undo and redo over snapshots.

use std::collections::VecDeque;

use super::Revision;

/// Older steps are forgotten, so that a long day of edits to a large project cannot fill the memory.
const MOST_STEPS: usize = 500;

pub(crate) struct History<T> {
    present: (T, Revision),
    past: VecDeque<Step<T>>,
    future: Vec<Step<T>>,
}

/// A change by its name, and the snapshot on its far side.
struct Step<T> {
    label: String,
    snapshot: (T, Revision),
}

impl<T> History<T> {
    pub fn new(present: T) -> Self {
        Self { present: (present, Revision::next()), past: VecDeque::new(), future: Vec::new() }
    }

    pub fn present(&self) -> &T {
        &self.present.0
    }

    /// Undo and redo bring back the revision along with the snapshot.
    pub fn revision(&self) -> Revision {
        self.present.1
    }

    pub fn record(&mut self, label: String, next: T) {
        let snapshot = std::mem::replace(&mut self.present, (next, Revision::next()));
        self.past.push_back(Step { label, snapshot });
        if self.past.len() > MOST_STEPS {
            self.past.pop_front();
        }
        self.future.clear();
    }

    /// Makes `next` part of the last step.
    pub fn amend(&mut self, next: T) {
        self.present = (next, Revision::next());
    }

    /// Changes what is no part of the work, such as which scenario is on screen.
    pub fn adjust(&mut self, change: impl FnOnce(&mut T)) {
        change(&mut self.present.0);
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.past.back().map(|step| step.label.as_str())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.future.last().map(|step| step.label.as_str())
    }

    pub fn undo(&mut self) {
        if let Some(mut step) = self.past.pop_back() {
            std::mem::swap(&mut step.snapshot, &mut self.present);
            self.future.push(step);
        }
    }

    pub fn redo(&mut self) {
        if let Some(mut step) = self.future.pop() {
            std::mem::swap(&mut step.snapshot, &mut self.present);
            self.past.push_back(step);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amended_step_is_undone_whole_and_a_new_step_ends_redo() {
        let mut history = History::new(1);
        let first = history.revision();
        history.record("Count".into(), 2);
        history.amend(3);
        history.undo();
        assert_eq!((*history.present(), history.revision(), history.redo_label()), (1, first, Some("Count")));
        history.redo();
        assert_eq!(*history.present(), 3);
        history.undo();
        history.record("Jump".into(), 9);
        assert_eq!((history.undo_label(), history.redo_label()), (Some("Jump"), None));
    }
}
