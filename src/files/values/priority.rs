//! A column of priorities, read as one scale.

use std::collections::{BTreeSet, HashMap};

use crate::files::{
    Cell, Expected, Report, Severity, Table,
    cells::Priority,
    columns::{Column, Content},
    doubt::Topic,
};

/// What each text of the column stands for.
pub(crate) struct Scale<'t> {
    /// For those that are no plain number: from 1 for the least urgent.
    urgencies: HashMap<&'t str, u32>,
    top: u32,
    /// Whether yes stands for the heading, and that says urgent.
    flags_emergencies: bool,
}

/// From labels such as `1 - Critical` and `5 - Planning`, where the words alone would not tell all of them apart.
fn by_ranks<'t>(cells: &[Cell<'t>]) -> Option<HashMap<&'t str, u32>> {
    let parts: Vec<_> = cells
        .iter()
        .map(|cell| cell.rank_and_urgency())
        .map(|(rank, urgency)| Some((rank?, urgency)))
        .collect::<Option<_>>()?;
    let (ranks, urgencies): (BTreeSet<_>, BTreeSet<_>) = parts.iter().copied().unzip();
    if !urgencies.contains(&None) && urgencies.len() >= ranks.len() {
        return None;
    }
    let known: BTreeSet<_> = parts.iter().filter_map(|&(rank, urgency)| Some((rank, urgency?))).collect();
    let is_rising = known
        .first()
        .zip(known.last())
        .is_some_and(|(first, last)| first.1 < last.1 || (first == last && (first.0 <= 1) == (first.1 == 1)));
    let (least, most) = (*ranks.first()?, *ranks.last().filter(|&&most| most <= 100)?);
    let has_a_direction = !known.is_empty() || cells.iter().all(|cell| cell.text.starts_with(['P', 'p', 'S', 's']));
    let urgency = |rank: u32| if is_rising { rank + u32::from(least == 0) } else { most + 1 - rank };
    has_a_direction.then(|| cells.iter().zip(parts).map(|(cell, (rank, _))| (cell.text, urgency(rank))).collect())
}

impl<'t> Scale<'t> {
    pub fn of(table: &'t Table, field: &str, report: &mut Report) -> Self {
        let texts: BTreeSet<_> = table
            .body()
            .filter(|&row| !table.layout.repeats_header(row))
            .filter_map(|row| table.cell(row, field))
            .map(|cell| cell.text)
            .collect();
        let cells: Vec<_> = texts
            .iter()
            .map(|text| Cell::plain(text))
            .filter(|cell| !cell.is_nothing() && cell.number().is_err())
            .collect();
        let is_letter = |cell: &Cell<'_>| matches!(cell.text.as_bytes(), [b'A'..=b'E']);
        let is_flag = table
            .column_of(field)
            .is_some_and(|column| column.heading().has(&["urgency"]) && column.shows(Content::YesOrNo))
            || cells.iter().any(|cell| cell.yes_or_no() == Ok(true))
                && cells.iter().all(|cell| cell.yes_or_no().is_ok());
        let (at, chosen) = (table.location_of(field), table.reading(Topic::PRIORITY_LETTERS.name));
        // A, B and C are also the initials of "alta", "baixa" and "crítica".
        let may_be_grades = cells.iter().all(is_letter) && cells.len() > 1 && cells.iter().any(|cell| cell.text >= "C");
        let urgencies = if is_flag {
            report.note(at, "is read with yes as urgent", None);
            texts
                .iter()
                .filter_map(|&text| Some((text, if Cell::plain(text).yes_or_no().ok()? { 4 } else { 1 })))
                .collect()
        } else if may_be_grades && chosen != Some("initials") {
            let text = "is read as grades, of which A is the most urgent";
            if chosen.is_none() && cells.iter().all(|cell| cell.text <= "C") {
                let doubt = Topic::PRIORITY_LETTERS.doubt(table.spec.name, &["grades", "initials"]).showing(&texts);
                report.doubt(Severity::Warning, at, text, doubt);
            } else {
                report.note(at, text, None);
            }
            let last = cells.iter().map(|cell| cell.text.as_bytes()[0]).max().unwrap_or(b'A');
            cells.iter().map(|cell| (cell.text, u32::from(last - cell.text.as_bytes()[0]) + 1)).collect()
        } else {
            let by_words = || cells.iter().filter_map(|cell| Some((cell.text, cell.rank_and_urgency().1?))).collect();
            by_ranks(&cells).unwrap_or_else(by_words)
        };
        let says_emergency = |column: Column<'_>| Cell::plain(&column.heading().text).is_emergency();
        let flags_emergencies = is_flag && table.column_of(field).is_some_and(says_emergency);
        Self { top: urgencies.values().copied().fold(4, u32::max), urgencies, flags_emergencies }
    }

    /// Whether a priority is written as urgent, critical or emergency.
    pub fn is_emergency(&self, cell: Cell<'_>) -> bool {
        let is_word = self.urgencies.contains_key(cell.text);
        is_word && if self.flags_emergencies { cell.yes_or_no() == Ok(true) } else { cell.is_emergency() }
    }

    /// With `is_low_first`, a word gets the number that means it on such a scale.
    pub fn priority(&self, cell: Cell<'_>, is_low_first: bool) -> Result<u32, Expected> {
        let urgency = match self.urgencies.get(cell.text) {
            Some(&urgency) => urgency,
            None => match cell.priority() {
                Ok(Priority::Number(number)) => return Ok(number),
                Ok(Priority::Urgency(urgency)) => urgency,
                Err(_) if cell.is_nothing() => 1,
                Err(expected) => return Err(expected),
            },
        };
        Ok(if is_low_first { self.top + 1 - urgency } else { urgency })
    }
}

/// Whether 1 is the most urgent of a column's numbers, by the user's word or by the heading. Says what was taken.
pub(crate) fn is_low_first(table: &Table, field: &str, report: &mut Report) -> bool {
    let Some(column) = table.column_of(field).filter(|column| column.sample().any(|cell| cell.number().is_ok())) else {
        return false;
    };
    let (heading, at, topic) = (column.heading(), table.location_of(field), Topic::PRIORITY_ORDER);
    let said = table.reading(topic.name).map(|order| order == "low-first").or_else(|| heading.says_low_first());
    let is_low = said.unwrap_or_else(|| heading.has(&["rank"]));
    let text =
        if is_low { "is read with 1 as the most urgent" } else { "is read with its highest number as the most urgent" };
    let doubt = topic
        .doubt(table.spec.name, &if is_low { ["low-first", "high-first"] } else { ["high-first", "low-first"] })
        .showing(column.texts());
    let is_varied = column.texts().any(|text| Some(text) != column.texts().next());
    match said {
        _ if !is_varied && !is_low => {}
        // "Priority" is our own name, with our meaning. Severities and ranks more often count from the top.
        None if heading.has(&["rank", "urgency"]) => report.doubt(Severity::Warning, at, text, doubt),
        _ => report.note(at, text, Some(doubt)),
    }
    is_low
}
