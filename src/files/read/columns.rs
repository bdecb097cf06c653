//! Which column holds which field.

use std::{borrow::Cow, collections::HashMap, sync::LazyLock};

use super::{
    Grid, TableSpec,
    headings::{key, keys},
};
use crate::files::{BoardFiles, BoardKind, with_board};

/// How surely a heading means a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    Name,
    Synonym,
    Weak,
}

/// The fields of one table, by the keys of their names.
type Vocabulary = HashMap<String, Vec<(Strength, usize)>>;

fn vocabulary(spec: &TableSpec) -> Vocabulary {
    let mut vocabulary = Vocabulary::new();
    for (at, field) in spec.fields.iter().enumerate() {
        let lists =
            [(Strength::Name, field.name), (Strength::Synonym, field.synonyms), (Strength::Weak, field.weak_synonyms)];
        for (strength, names) in lists {
            for name in names.split(',').map(key).filter(|name| !name.is_empty()) {
                vocabulary.entry(name).or_default().push((strength, at));
            }
        }
    }
    vocabulary
}

/// The vocabulary of every table of every board, and of its plans.
static VOCABULARIES: LazyLock<Vec<(&TableSpec, Vocabulary)>> = LazyLock::new(|| {
    let specs = BoardKind::ALL.iter().flat_map(|&kind| [kind.specs(), vec![with_board!(kind, B => B::PLAN)]].concat());
    specs.map(|spec| (spec, vocabulary(spec))).collect()
});

fn vocabulary_of(spec: &TableSpec) -> Cow<'static, Vocabulary> {
    let known = VOCABULARIES.iter().find(|(known, _)| *known == spec);
    known.map_or_else(|| Cow::Owned(vocabulary(spec)), |(_, vocabulary)| Cow::Borrowed(vocabulary))
}

/// Whether any table of any board knows this heading.
pub(super) fn is_known_heading(heading: &str) -> bool {
    keys(heading).first().is_some_and(|key| VOCABULARIES.iter().any(|(_, vocabulary)| vocabulary.contains_key(key)))
}

/// For each field, the columns that have the best claim to it. More than one is for the user to settle.
pub(super) type Claims = Vec<Vec<usize>>;

pub(super) fn claims_in(grid: &Grid, row: usize, spec: &TableSpec) -> Claims {
    /// No table of rows is wider than this, and a matrix's headings are not worth looking up.
    const WIDEST: usize = 1000;
    let (vocabulary, mut offers) = (vocabulary_of(spec), Vec::new());
    for (column, heading) in grid.cells(row).take(WIDEST).enumerate() {
        let meanings = keys(heading).iter().find_map(|key| vocabulary.get(key));
        offers.extend(meanings.into_iter().flatten().map(|&(strength, field)| (strength, field, column)));
    }
    offers.sort_unstable();
    offers.dedup();
    let mut claims = vec![Vec::new(); spec.fields.len()];
    for rivals in offers.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
        let is_free = |column: &usize| !claims.iter().any(|taken: &Vec<usize>| taken.contains(column));
        let mut columns: Vec<_> = rivals.iter().map(|offer| offer.2).filter(is_free).collect();
        let is_filled = |&column: &usize| (row + 1..grid.height()).any(|below| !grid.cell(below, column).is_empty());
        if columns.len() > 1 && columns.iter().any(is_filled) {
            columns.retain(is_filled);
        } else {
            columns.truncate(1);
        }
        if claims[rivals[0].1].is_empty() {
            claims[rivals[0].1] = columns;
        }
    }
    claims
}

/// The header row, which is the one that names the most fields.
pub(super) fn find_header(grid: &Grid, spec: &TableSpec) -> usize {
    let rows = 0..grid.height().min(Grid::HEADER_SEARCH);
    let filled = |row: usize| grid.cells(row).filter(|cell| !cell.is_empty()).count();
    let named = |row: usize| claims_in(grid, row, spec).iter().filter(|columns| !columns.is_empty()).count();
    let best = rows.clone().rev().map(|row| (named(row), row)).max_by_key(|&(named, _)| named);
    // Where the headings are unknown, a title is told from them by being narrow.
    let widest = rows.clone().map(filled).max().unwrap_or(0);
    let first_wide = rows.into_iter().find(|&row| filled(row) * 2 > widest || (spec.is_matrix() && filled(row) > 1));
    best.filter(|&(named, _)| named > 1).map(|(_, row)| row).or(first_wide).unwrap_or(0)
}
