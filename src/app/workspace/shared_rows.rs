//! A table that shares its unchanged rows with the version that it was made from.

use std::sync::Arc;

/// Rows to a chunk. An edit to one row copies one chunk's pointers and the list of chunks, which at 20,000 rows is
/// least near this size.
const CHUNK: usize = 128;

/// Rows are shared one by one, and chunks of pointers to them where a whole chunk is unchanged and has not moved.
pub(super) struct SharedRows<T> {
    chunks: Vec<Arc<[Arc<T>]>>,
}

impl<T: Clone + PartialEq> SharedRows<T> {
    /// Rows that `base` has are shared with it, also where some were deleted or inserted before them.
    pub fn new(rows: Vec<T>, base: Option<&Self>) -> Self {
        let old: Vec<_> = base.into_iter().flat_map(Self::rows).collect();
        let (count, mut deleted) = (rows.len(), 0);
        let share = |(at, row): (usize, T)| {
            // A row is at most as far from its old position as the table has shrunk. The last rows may have moved down.
            let from_end = (at + old.len()).checked_sub(count);
            let mut candidates = (at + deleted..=at + old.len().saturating_sub(count)).chain(from_end);
            let Some(found) = candidates.find(|&other| old.get(other).is_some_and(|other| ***other == row)) else {
                return Arc::new(row);
            };
            deleted = found.saturating_sub(at);
            old[found].clone()
        };
        let rows: Vec<_> = rows.into_iter().enumerate().map(share).collect();
        let chunk = |(at, rows): (usize, &[Arc<T>])| {
            let old = base.and_then(|base| base.chunks.get(at));
            let same = old.filter(|old| old.iter().map(Arc::as_ptr).eq(rows.iter().map(Arc::as_ptr)));
            same.cloned().unwrap_or_else(|| rows.into())
        };
        Self { chunks: rows.chunks(CHUNK).enumerate().map(chunk).collect() }
    }

    pub fn rows(&self) -> impl Iterator<Item = &Arc<T>> {
        self.chunks.iter().flat_map(|chunk| chunk.iter())
    }

    pub fn to_vec(&self) -> Vec<T> {
        let mut rows = Vec::with_capacity(self.chunks.iter().map(|chunk| chunk.len()).sum());
        rows.extend(self.rows().map(|row| T::clone(row)));
        rows
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use proptest::prelude::*;

    use super::*;

    /// How many rows and how many chunks a change to 1,000 rows has to store.
    fn cost(change: impl FnOnce(&mut Vec<u32>)) -> (usize, usize) {
        let mut rows: Vec<_> = (0..1000).collect();
        let old = SharedRows::new(rows.clone(), None);
        change(&mut rows);
        let new = SharedRows::new(rows, Some(&old));
        let known: HashSet<_> = old.rows().map(Arc::as_ptr).collect();
        let is_new = |chunk: &&Arc<_>| !old.chunks.iter().any(|old| Arc::ptr_eq(old, chunk));
        (new.rows().filter(|row| !known.contains(&Arc::as_ptr(row))).count(), new.chunks.iter().filter(is_new).count())
    }

    #[test]
    fn only_changed_rows_are_stored_again() {
        assert_eq!(cost(|_| ()), (0, 0));
        assert_eq!(cost(|rows| rows[500] = 7000), (1, 1));
        assert_eq!(cost(|rows| rows.push(7000)), (1, 1));
        assert_eq!(cost(|rows| rows.insert(0, 7000)), (1, 8));
        assert_eq!(cost(|rows| rows.retain(|row| row % 300 != 200)), (0, 7));
    }

    proptest! {
        #[test]
        fn rows_come_back_as_they_were_whatever_the_base(
            old in prop::collection::vec(0..4_u8, 0..300),
            new in prop::collection::vec(0..4_u8, 0..300),
        ) {
            let base = SharedRows::new(old, None);
            prop_assert_eq!(SharedRows::new(new.clone(), Some(&base)).to_vec(), new);
        }
    }
}
