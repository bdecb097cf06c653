//! Which work is closed already.

use std::collections::{BTreeSet, HashMap};

use crate::files::{
    Cell, Expected, Row, Table,
    cells::Progress,
    doubt::{Action, Answer, Doubt, Topic},
    read::Exclusion,
    report::{counted, listed, quoted},
    text::key,
};

/// So many unknown statuses are asked about one by one. More means that the column is something else.
const MOST_ASKED: usize = 6;

/// What each status of a table means.
pub(crate) struct Statuses<'t> {
    table: &'t Table,
    /// For each text: its meaning if it is known, its rows, and its place among the unknown ones.
    known: HashMap<&'t str, (Option<Progress>, usize, usize)>,
}

fn topic_for(status: &str) -> String {
    format!("{}:{}", Topic::STATUS.name, status.to_lowercase())
}

impl<'t> Statuses<'t> {
    pub fn of(table: &'t Table) -> Self {
        let (mut known, mut unknown) = (HashMap::new(), 0);
        for cell in table.body().filter_map(|row| table.cell(row, "status")) {
            let entry = known.entry(cell.text).or_insert_with(|| {
                let chosen = table.reading(&topic_for(cell.text));
                let progress = match (chosen, cell.progress()) {
                    (Some("plan"), _) => Some(Progress::Open),
                    (Some(_), None | Some(Progress::Open)) => Some(Progress::OnHold),
                    (_, progress) => progress.or(cell.is_nothing().then_some(Progress::Open)),
                };
                unknown += usize::from(progress.is_none());
                (progress, 0, unknown)
            });
            entry.1 += 1;
        }
        Self { table, known }
    }

    /// For work that needs its place in the plan even once it is done, as a trip does.
    pub fn with_done_as_open(mut self) -> Self {
        for (progress, ..) in self.known.values_mut().filter(|(progress, ..)| *progress == Some(Progress::Done)) {
            *progress = Some(Progress::Open);
        }
        self
    }

    /// Names the statuses that close rows, so that a wrong one is seen.
    fn closed_in_words(&self) -> String {
        let closed = self.known.iter().filter(|(_, (progress, ..))| *progress >= Some(Progress::Done));
        let words: BTreeSet<_> = closed.map(|(text, _)| quoted(text)).collect();
        let words = if words.is_empty() { String::new() } else { format!(" as {}", listed(words, 8)) };
        format!("not planned, being done or cancelled{words}:")
    }

    fn by_flag(&self, row: usize) -> Option<Progress> {
        let is_closed = |cell: Cell<'_>| {
            cell.yes_or_no().unwrap_or_else(|_| !self.table.has("status") && cell.in_any_order().date().is_ok())
        };
        let closed =
            self.table.cell(row, "closed").filter(|&cell| is_closed(cell)).and_then(|_| self.table.column_of("closed"));
        let inactive = self.table.cell(row, "active").filter(|cell| cell.yes_or_no() == Ok(false));
        let kind = closed
            .map(|column| if column.heading().has(&["cancelled"]) { Progress::Cancelled } else { Progress::Done });
        kind.or(inactive.map(|_| Progress::Cancelled))
    }

    pub fn of_row(&self, row: usize) -> Progress {
        let by_status = self.table.cell(row, "status").and_then(|cell| self.known.get(cell.text)?.0);
        by_status.max(self.by_flag(row)).unwrap_or(Progress::Open)
    }

    /// Leaves out a row that is not open, and asks about a status that is not understood. With `keeps_closed`, done and
    /// cancelled rows stay in the data.
    pub fn read(&self, row: &mut Row<'_, '_>, keeps_closed: bool) -> Progress {
        let (table, status, progress) = (self.table, row.text("status"), self.of_row(row.index));
        let doubt = |values: &[&str]| Topic::STATUS.doubt_named(&topic_for(status), table.spec.name, values);
        let keep = |field| {
            Answer::new(
                "Not for planning",
                Action::Keep(table.column(field).map(|at| table.heading(at)).into_iter().collect()),
            )
        };
        match (progress, self.known.get(status)) {
            (Progress::Open, Some((None, ..))) | (Progress::OnHold, _) if table.is_typed() => {
                row.error("status", Expected::from("open, done or cancelled").instead_of(status));
            }
            (Progress::Open, Some(&(None, rows, ..=MOST_ASKED))) if table.column("status").is_some() => {
                let text = format!(
                    "has the status {}, which is not understood and is planned as open: {}",
                    quoted(status),
                    counted(rows, "row")
                );
                row.doubt("status", text, doubt(&["plan", "skip"]));
            }
            (Progress::Open, Some((None, ..))) => {
                let doubt = Doubt::open(table.spec.name, "statuses", [keep("status")]).showing([status]);
                row.doubt("status", "has more statuses that are not understood; their rows are planned as open", doubt);
            }
            (Progress::Open, _) => {}
            (Progress::OnHold, _) => {
                let label = format!("marked {}", quoted(&status.to_lowercase()));
                let doubt = table.reading(&topic_for(status)).is_none().then(|| doubt(&["skip", "plan"]));
                row.leave_out(&label, || Exclusion {
                    doubt,
                    ..Exclusion::being(&format!("marked {}", quoted(status)))
                });
            }
            (Progress::Done | Progress::Cancelled, _) => {
                let why = || {
                    let by_date = table.column_of("closed").filter(|column| {
                        !table.has("status")
                            && table.claim("closed").is_some_and(|claim| !claim.is_certain())
                            && column.sample().any(|cell| cell.yes_or_no().is_err())
                    });
                    let Some(column) = by_date else {
                        return Exclusion { lead: self.closed_in_words(), ..Exclusion::being("closed") };
                    };
                    let taken = Answer::new("They are closed", Action::Match(vec![("closed", column.name())]));
                    let doubt = Doubt::assumed(table.spec.name, &column.name(), [taken, keep("closed")])
                        .showing(column.texts());
                    Exclusion {
                        lead: format!("not planned, having a date under {}:", quoted(&column.name())),
                        doubt: Some(doubt),
                        label: String::new(),
                    }
                };
                if keeps_closed { row.set_aside("closed", why) } else { row.leave_out("closed", why) }
            }
        }
        progress
    }

    /// The heading and text of a status that says more than the board's own word for it would.
    pub fn own_words(&self, row: &Row<'_, '_>) -> Option<(String, String)> {
        let column = self.table.column_of("status")?;
        let (text, is_ours) = (row.text("status"), column.heading().key == "status");
        let is_plain = text.is_empty() || (is_ours && key(text) == "open");
        (!is_plain && self.of_row(row.index) == Progress::Open).then(|| (column.name(), text.to_owned()))
    }
}
