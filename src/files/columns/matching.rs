//! Gives each field its column: by the user's word, then by headings, then by cells alone.

use std::cmp::Reverse;

use super::{Column, Content, Field, Grade, Layout, TableSpec};
use crate::files::cells::{Cell, Progress};

/// Why a column is taken for a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    Chosen,
    Heading(Grade),
    /// Its cells, and its place beside the other half of a pair.
    Cells,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    /// Several only for skills and loads, which may be spread over columns.
    pub columns: Vec<usize>,
    pub basis: Basis,
    /// Other columns whose headings are as good.
    pub rivals: Vec<usize>,
}

/// What the user has said of a table's columns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choices {
    /// A field's position, and its columns; none if no column is to be that field.
    pub fields: Vec<(usize, Vec<usize>)>,
    /// The user's own columns, about which nothing more is said.
    pub kept: Vec<usize>,
    /// Columns that are not to be matched unasked.
    pub unmatched: Vec<usize>,
}

impl Choices {
    pub fn has_field(&self, field: usize) -> bool {
        self.fields.iter().any(|(chosen, _)| *chosen == field)
    }
}

/// For each field of a table, its claim.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Matched(pub Vec<Option<Claim>>);

impl Claim {
    pub fn new(column: usize, basis: Basis) -> Self {
        Self { columns: vec![column], basis, rivals: Vec::new() }
    }

    /// Whether the user, or a heading that means nothing else, stands behind it.
    pub fn is_certain(&self) -> bool {
        matches!(self.basis, Basis::Chosen | Basis::Heading(Grade::Name | Grade::Strong))
    }
}

impl Matched {
    /// The position of the field that a column holds.
    pub fn field_of(&self, column: usize) -> Option<usize> {
        self.0.iter().position(|claim| claim.as_ref().is_some_and(|claim| claim.columns.contains(&column)))
    }
}

/// A column's bid for a field. The greatest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Strength {
    cells_suit: bool,
    is_filled: bool,
    grade: Grade,
    words_left: Reverse<usize>,
}

/// With dates or with yes and no, "Open" and "Close" are the work's history, and not a door's hours.
pub(crate) fn is_history(column: Column<'_>) -> bool {
    column.heading().has(&["opening", "closing"])
        && (column.share(Content::Date) >= 0.5 || column.shows(Content::YesOrNo))
}

/// Whether most of a column's cells read as a rule.
pub(crate) fn reads_as_rule(field: &Field, column: Column<'_>) -> bool {
    // "x" and "1" are as likely tags as ticks.
    let is_answer = |cell: Cell<'_>| cell.yes_or_no().is_ok_and(|is_yes| !is_yes || cell.text.len() > 1);
    match field.content {
        Content::Factor if column.heading().text.contains('%') && column.shows(Content::Number) => true,
        // Counts are not yes and no, however many of them are 1.
        Content::Need if column.sample().any(|cell| cell.number().is_ok() && cell.yes_or_no().is_err()) => false,
        Content::Tag if column.shows(Content::YesOrNo) && column.sample().any(is_answer) => false,
        content => column.share_of(|cell| content.holds(cell) || cell.is_nothing()) > 0.5,
    }
}

fn strength(field: &Field, (grade, left): (Grade, usize), column: Column<'_>) -> Option<Strength> {
    let is_dated = || column.share(Content::Date) >= 0.5;
    let cells_suit = match (grade, field.content) {
        (Grade::Name, _) if field.is_rule && column.is_empty() => true,
        // The ends of a range of dates go by weak headings, such as Start and End, since their cells are telling.
        (_, Content::Date) if field.is_rule => grade >= Grade::Weak && column.suits(Content::Date),
        _ if field.is_rule => grade >= Grade::Qualified && reads_as_rule(field, column),
        (Grade::Faint, _) => return None,
        (Grade::Loose, content) if !content.is_telling() || column.is_empty() => return None,
        (Grade::Loose, Content::Time) => column.shows(Content::Clock),
        (Grade::Loose, Content::Status) => column.suits(Content::Status),
        (Grade::Loose, content) => column.shows(content),
        // A field's own name is a promise, and a cell that breaks it is an error.
        (Grade::Name, _) if !field.stays_own => true,
        // A status that no language knows is asked about, word by word.
        (Grade::Name | Grade::Strong | Grade::Qualified, Content::Status)
        | (Grade::Strong, Content::Key | Content::Skills) => true,
        (Grade::Strong, Content::Time) => column.suits(Content::Time) || (is_dated() && !field.is_required),
        (Grade::Weak, Content::Time) if is_history(column) => false,
        (Grade::Weak, Content::Time) if field.stays_own => column.shows(Content::Clock),
        (Grade::Strong, Content::Span) => {
            column.is_empty()
                || column.share_of(|cell| Content::Span.holds(cell) || cell.in_any_order().windows().is_ok()) >= 0.5
        }
        (_, Content::Date) if field.name == "date" => column.suits(Content::Date) || column.suits(Content::Period),
        (_, content) => column.suits(content),
    };
    // A required field takes a clear heading whatever is under it, so that the errors name the cells.
    let is_taken = cells_suit || (field.is_required && grade == Grade::Strong);
    is_taken.then_some(Strength { cells_suit, is_filled: !column.is_empty(), grade, words_left: Reverse(left) })
}

struct Matcher<'a> {
    layout: &'a Layout,
    spec: &'static TableSpec,
    choices: &'a Choices,
    matched: Matched,
}

pub(crate) fn match_columns(layout: &Layout, spec: &'static TableSpec, choices: &Choices) -> Matched {
    let mut matcher = Matcher { layout, spec, choices, matched: Matched(vec![None; spec.fields.len()]) };
    for (field, columns) in choices.fields.iter().filter(|(_, columns)| !columns.is_empty()) {
        matcher.matched.0[*field] = Some(Claim { columns: columns.clone(), basis: Basis::Chosen, rivals: Vec::new() });
    }
    if !spec.is_matrix() {
        matcher.by_headings();
        matcher.complete_pairs();
    }
    if spec.position("id").is_some() {
        matcher.by_cells();
    }
    matcher.matched
}

impl<'a> Matcher<'a> {
    fn is_open(&self, field: usize) -> bool {
        self.matched.0[field].is_none() && !self.choices.has_field(field)
    }

    fn is_free(&self, column: usize) -> bool {
        let Choices { kept, unmatched, .. } = self.choices;
        let is_own = kept.contains(&column) || self.layout.column(column).is_marked_own();
        self.matched.field_of(column).is_none() && !is_own && !unmatched.contains(&column)
    }

    fn has(&self, field: &str) -> bool {
        self.spec.position(field).is_some_and(|at| self.matched.0[at].is_some())
    }

    /// The columns that nothing has taken, and whose headings do not speak against them.
    fn candidates(&self) -> Vec<Column<'a>> {
        let is_open = |column: &Column<'_>| self.is_free(column.at) && !column.heading().is_informative();
        self.layout.columns().filter(is_open).collect()
    }

    fn by_headings(&mut self) {
        // Whatever a person can do is a skill. Work needs only what is clearly called one.
        let least = if self.spec.fields.contains(&Field::PERSON_ID) { Grade::Weak } else { Grade::Qualified };
        let mut bids = Vec::new();
        for column in self.layout.columns() {
            for (at, (field, patterns)) in self.spec.fields.iter().zip(self.spec.patterns()).enumerate() {
                let bid = patterns.grade(column.heading()).and_then(|grade| strength(field, grade, column));
                bids.extend(bid.map(|strength| (Reverse(strength), at, column.at)));
            }
        }
        bids.sort_unstable();
        for equals in bids.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
            let (Reverse(strength), field, _) = equals[0];
            let mut columns: Vec<_> = equals.iter().map(|bid| bid.2).filter(|&column| self.is_free(column)).collect();
            let content = self.spec.fields[field].content;
            let is_list = content.is_list() && strength.is_filled;
            if self.is_open(field) && !columns.is_empty() {
                let rivals = if is_list { Vec::new() } else { columns.split_off(1) };
                let rivals = if strength.is_filled { rivals } else { Vec::new() };
                self.matched.0[field] = Some(Claim { columns, basis: Basis::Heading(strength.grade), rivals });
            } else if let Some(claim) = self.matched.0[field].as_mut().filter(|_| is_list && strength.grade >= least) {
                // "Skill" and "Skill 2" belong together. Our own name stands alone, as does the user's choice.
                let is_ours = claim.basis == Basis::Heading(Grade::Name) && content == Content::Skills;
                if claim.basis != Basis::Chosen && !is_ours {
                    claim.columns.append(&mut columns);
                }
            }
        }
        // Beside a latitude and a longitude, a column such as "Location" or "X (state plane)" adds nothing.
        let has_degrees = self.has("latitude") && self.has("longitude");
        for at in
            ["coordinates", "x", "y"].into_iter().filter(|_| has_degrees).filter_map(|field| self.spec.position(field))
        {
            let is_clear = |claim: &Claim| match self.spec.fields[at].content {
                Content::Position => claim.is_certain(),
                _ => matches!(claim.basis, Basis::Chosen | Basis::Heading(Grade::Name)),
            };
            self.matched.0[at].take_if(|claim| !is_clear(claim));
        }
    }

    /// Whether the first column's cells mostly come before the second's, as the start of a span does before its end.
    fn is_in_order(first: Column<'_>, second: Column<'_>) -> bool {
        let when =
            |column: Column<'_>, row| column.cell(row).in_any_order().moment().ok().map(|at| (at.date, at.clock));
        let pairs: Vec<_> =
            first.sample_rows().iter().filter_map(|&row| when(first, row).zip(when(second, row))).collect();
        pairs.iter().filter(|(start, end)| start <= end).count() * 2 >= pairs.len()
    }

    /// Finds the other half of each pair that has only one, so that half a window is not read.
    fn complete_pairs(&mut self) {
        for [start, end] in self.spec.pairs() {
            for (known, wanted) in [(start, end), (end, start)] {
                let Some(claim) = self.matched.0[known].as_ref().filter(|_| self.is_open(wanted)) else { continue };
                let (half, is_start) = (self.layout.column(claim.columns[0]), known == start);
                let terms: &[&str] =
                    if is_start { &["end", "latest", "due", "closing"] } else { &["start", "earliest", "ready"] };
                let is_named = |column: &Column<'_>| column.heading().has(terms);
                let suits = |column: &Column<'_>| match self.spec.fields[wanted].content {
                    _ if is_history(*column) => false,
                    // A window may end at the latest start, but a shift does not.
                    _ if self.spec.fields[wanted].is_required && column.heading().puts("latest", "start") => false,
                    Content::Time if is_named(column) => !column.is_empty() && column.suits(Content::Time),
                    Content::Time => {
                        column.shows(Content::Clock) && !column.heading().has(&["duration", "travel", "break"])
                    }
                    Content::Date => {
                        column.shows(Content::Date) && (is_named(column) || self.spec.fields[wanted].is_required)
                    }
                    Content::Latitude | Content::Longitude => column.shows(Content::Degrees),
                    _ => false,
                };
                let is_ordered = |&column: &Column<'_>| {
                    let is_beside = column.at == if is_start { half.at + 1 } else { half.at.wrapping_sub(1) };
                    let (first, second) = if is_start { (half, column) } else { (column, half) };
                    is_named(&column) || (is_beside && Self::is_in_order(first, second))
                };
                let best = self
                    .candidates()
                    .into_iter()
                    .filter(suits)
                    .filter(is_ordered)
                    .min_by_key(|column| column.at.abs_diff(half.at));
                self.matched.0[wanted] = best.map(|column| Claim::new(column.at, Basis::Cells));
            }
        }
    }

    /// Gives the first open field of this content to the one column that passes `test`.
    fn take(&mut self, content: Content, test: impl Fn(Column<'_>) -> bool) {
        let field = self.spec.fields.iter().position(|field| field.content == content).filter(|&at| self.is_open(at));
        let Some(field) = field else { return };
        let mut found = self.candidates().into_iter().filter(|&column| test(column)).map(|column| column.at);
        self.matched.0[field] =
            found.next().map(|first| Claim { rivals: found.collect(), ..Claim::new(first, Basis::Cells) });
    }

    /// Gives the first pair of this content to two neighbours that both pass `test`, if there are no others.
    fn take_pair(
        &mut self,
        content: Content,
        test: impl Fn(Column<'_>) -> bool,
        order: impl Fn(Column<'a>, Column<'a>) -> Option<[usize; 2]>,
    ) {
        let pair = self.spec.pairs().find(|&[start, _]| self.spec.fields[start].content == content);
        let Some(fields) = pair.filter(|fields| fields.iter().all(|&field| self.is_open(field))) else { return };
        let found: Vec<_> = self.candidates().into_iter().filter(|&column| test(column)).collect();
        let columns = if let [first, second] = found[..] {
            order(first, second).filter(|_| first.at + 1 == second.at)
        } else {
            None
        };
        for (field, column) in fields.into_iter().zip(columns.into_iter().flatten()) {
            self.matched.0[field] = Some(Claim::new(column, Basis::Cells));
        }
    }

    /// Matches what no heading has named, where the cells can hardly be anything else.
    fn by_cells(&mut self) {
        let has_progress = |column: Column<'_>, is_wanted: fn(Progress) -> bool| {
            column.sample().any(|cell| cell.text.len() > 3 && cell.progress().is_some_and(is_wanted))
        };
        self.take(Content::Status, |column| {
            column.shows(Content::Status)
                && has_progress(column, |progress| progress == Progress::Open)
                && has_progress(column, |progress| progress != Progress::Open)
        });
        self.take(Content::Presence, |column| {
            let says = |answer| column.sample().any(|cell| cell.text.len() > 2 && cell.is_present() == Some(answer));
            column.shows(Content::Presence) && says(true) && says(false)
        });
        let has_times = |matcher: &Self| {
            let first = |content| matcher.spec.fields.iter().find(|field| field.content == content);
            [Content::Time, Content::Span].into_iter().filter_map(first).any(|field| matcher.has(field.name))
        };
        let is_about_times = |column: Column<'_>| !column.heading().has(&["duration", "travel", "break", "absent"]);
        if !has_times(self) {
            // "1-3" may as well be a count or a range of house numbers.
            let is_written_as_times =
                |column: Column<'_>| column.share_of(|cell| cell.text.contains([':', 'm', 'M', 'h'])) >= 0.5;
            let has_digits =
                |column: Column<'_>| column.texts().any(|text| text.contains(|letter: char| letter.is_ascii_digit()));
            self.take(Content::Span, |column| {
                column.shows(Content::Span)
                    && has_digits(column)
                    && is_written_as_times(column)
                    && is_about_times(column)
            });
        }
        if !has_times(self) {
            let is_time = |column: Column<'_>| {
                column.shows(Content::Clock) && !column.shows(Content::Date) && is_about_times(column)
            };
            self.take_pair(Content::Time, is_time, |first, second| {
                Self::is_in_order(first, second).then_some([first.at, second.at])
            });
        }
        if self.spec.fields.iter().any(|field| field.name == "duration" && field.is_required) {
            self.take(Content::Duration, |column| column.shows(Content::StatedDuration) && is_about_times(column));
        }
        if !["latitude", "longitude", "coordinates", "x", "y"].iter().any(|field| self.has(field)) {
            let is_latitude = |column: Column<'_>| column.sample().all(|cell| cell.latitude().is_ok());
            self.take_pair(
                Content::Latitude,
                |column| column.shows(Content::Degrees),
                |first, second| Some(if is_latitude(first) { [first.at, second.at] } else { [second.at, first.at] }),
            );
            if !self.has("latitude") {
                let is_exact = |column: Column<'_>| column.share_of(|cell| cell.text.len() >= 12) >= 0.5;
                self.take(Content::Position, |column| column.shows(Content::Position) && is_exact(column));
            }
        }
    }
}
