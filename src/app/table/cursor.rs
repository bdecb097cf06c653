//! What is selected in a table: some rows, by a run of columns, with one cell that is typed in.

use std::ops::Range;

use super::order::Order;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Place {
    pub row: usize,
    pub column: usize,
}

#[derive(Default)]
pub(super) struct Cursor {
    is_selected: Vec<bool>,
    /// The cell that is typed in, and the far corner of the selection.
    corners: Option<[Place; 2]>,
    /// Whether the rows are selected with all their columns.
    pub is_whole_rows: bool,
    /// Whether the far corner has yet to be scrolled into sight.
    pub reveals: bool,
    /// Whether the board has yet to hear of the rows.
    has_changed: bool,
}

impl Cursor {
    pub fn active(&self) -> Option<Place> {
        self.corners.map(|[active, _]| active)
    }

    pub fn far_corner(&self) -> Option<Place> {
        self.corners.map(|[_, far]| far)
    }

    pub fn has_row(&self, row: usize) -> bool {
        self.is_selected[row]
    }

    /// The selected columns, out of `count`.
    pub fn columns(&self, count: usize) -> Range<usize> {
        match self.corners {
            _ if self.is_whole_rows => 0..count,
            Some([one, other]) => one.column.min(other.column)..one.column.max(other.column) + 1,
            None => 0..0,
        }
    }

    /// Selects one cell.
    pub fn go_to(&mut self, place: Place) {
        self.select([place.row], place);
    }

    pub fn select(&mut self, rows: impl IntoIterator<Item = usize>, active: Place) {
        self.is_selected.fill(false);
        rows.into_iter().for_each(|row| self.is_selected[row] = true);
        (self.corners, self.is_whole_rows) = (Some([active; 2]), false);
        (self.reveals, self.has_changed) = (true, true);
    }

    /// Keeps the rows, and takes this column alone.
    pub fn go_to_column(&mut self, column: usize) {
        self.corners = self.active().map(|active| [Place { column, ..active }; 2]);
        (self.is_whole_rows, self.reveals) = (false, true);
    }

    /// Selects from the active cell to `far`.
    pub fn extend_to(&mut self, far: Place, order: &Order) {
        let lines =
            self.active().and_then(|active| Some((active, order.line_of(active.row)?, order.line_of(far.row)?)));
        let Some((active, one, other)) = lines else { return self.go_to(far) };
        let is_whole_rows = self.is_whole_rows;
        self.select(order.shown[one.min(other)..=one.max(other)].iter().copied(), active);
        (self.corners, self.is_whole_rows) = (Some([active, far]), is_whole_rows);
    }

    /// Adds a cell's row to the selection, or takes it out.
    pub fn toggle(&mut self, place: Place) {
        self.is_selected[place.row] ^= true;
        let row = if self.has_row(place.row) { Some(place.row) } else { self.is_selected.iter().rposition(|&is| is) };
        (self.corners, self.has_changed) = (row.map(|row| [Place { row, ..place }; 2]), true);
    }

    /// Takes the rows that were selected in another panel.
    pub fn follow_board(&mut self, rows: &[usize]) {
        let count = self.is_selected.iter().filter(|&&is| is).count();
        if rows.len() == count && rows.iter().all(|&row| self.has_row(row)) {
            return;
        }
        let column = self.active().map_or(0, |active| active.column);
        if let Some(&row) = rows.last() {
            self.select(rows.iter().copied(), Place { row, column });
        } else {
            self.is_selected.fill(false);
            self.corners = None;
        }
        self.has_changed = false;
    }

    /// The selected rows with the active one last, once after each change.
    pub fn take_change(&mut self) -> Option<Vec<usize>> {
        let active = self.active().map(|active| active.row);
        let others = (0..self.is_selected.len()).filter(|&row| self.is_selected[row] && Some(row) != active);
        std::mem::take(&mut self.has_changed).then(|| others.chain(active).collect())
    }

    pub fn renumber(&mut self, moved: &[Option<usize>], rows: usize, columns: usize) {
        let was_selected = std::mem::replace(&mut self.is_selected, vec![false; rows]);
        for row in moved.iter().zip(was_selected).filter_map(|(&row, was)| row.filter(|_| was)) {
            self.is_selected[row] = true;
        }
        let follow = |place: Place| Some(Place { row: moved[place.row]?, ..place });
        self.corners = self.corners.and_then(|[active, far]| Some([follow(active)?, follow(far).or(follow(active))?]));
        self.keep_within(columns);
    }

    pub fn keep_within(&mut self, columns: usize) {
        for place in self.corners.iter_mut().flatten() {
            place.column = place.column.min(columns.saturating_sub(1));
        }
    }
}
