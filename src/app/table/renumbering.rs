//! Finding a table's rows again after the data has changed.

use std::collections::HashMap;

use crate::app::selection::Renumbering;

/// Every row's id, and the rows that the user gave.
type Listing<'a> = (&'a [String], &'a [usize]);

pub(super) struct RowChanges {
    /// Where each earlier row is now.
    pub moved: Vec<Option<usize>>,
    pub added: Vec<usize>,
}

impl RowChanges {
    /// An edit made in the table keeps the order of the rows, whatever it does to their ids, unless it deletes some.
    pub fn new(old: Listing<'_>, new: Listing<'_>, is_own_edit: bool) -> Self {
        let [old_keys, new_keys] = [old, new].map(keys);
        let renumbering = Renumbering::new(&old_keys, &new_keys, String::as_str);
        let keeps_order = is_own_edit && new_keys.len() >= old_keys.len();
        let (mut moved, mut is_new) = (vec![None; old.0.len()], vec![true; new_keys.len()]);
        for (at, &row) in old.1.iter().enumerate() {
            if let Some(now) = if keeps_order { Some(at) } else { renumbering.position(at) } {
                (moved[row], is_new[now]) = (Some(new.1[now]), false);
            }
        }
        Self { moved, added: new.1.iter().zip(is_new).filter_map(|(&row, is_new)| is_new.then_some(row)).collect() }
    }

    /// Where a row of an edit is now. Those beyond the earlier rows are the ones that it added.
    pub fn position(&self, row: usize) -> Option<usize> {
        self.moved.get(row).copied().unwrap_or_else(|| self.added.get(row - self.moved.len()).copied())
    }
}

/// A roster repeats a person's id, so each is told apart by how often it has come before.
fn keys((ids, given): Listing<'_>) -> Vec<String> {
    let mut seen = HashMap::new();
    let key =
        |&row: &usize| format!("{} {}", seen.entry(&ids[row]).and_modify(|count| *count += 1).or_insert(0), ids[row]);
    given.iter().map(key).collect()
}
