//! What is missing or doubtful among a table's columns.

use super::Table;
use crate::files::{
    Cell, Location, Question, Report, Severity,
    columns::{Basis, Claim, Column, Content, Field, Grade},
    doubt::{Action, Answer, Doubt, Topic},
    report::quoted,
};

pub(super) fn in_words(field: &str) -> String {
    field.replace('_', " ")
}

pub(crate) fn keep(columns: &[Column<'_>]) -> Answer {
    Answer::new("Not for planning", Action::Keep(columns.iter().map(|column| column.name()).collect()))
}

pub(crate) fn use_as(field: &'static str, column: Column<'_>) -> Answer {
    Answer::new(format!("Use as {}", in_words(field)), Action::Match(vec![(field, column.name())]))
}

fn take_from(field: &'static str, column: Column<'_>) -> Answer {
    Answer::new(format!("Column {}", quoted(&column.name())), Action::Match(vec![(field, column.name())]))
}

impl Table {
    /// Reports what is wrong or in doubt with the table as a whole.
    pub(in crate::files) fn check(&self, report: &mut Report) {
        if let Some(excess) = self.excess() {
            return report.error(self.location(), excess);
        }
        if !self.is_readable() {
            report.ask(Question::Columns);
        }
        self.check_encoding(report);
        self.check_missing(report);
        for (field, claim) in self.matched() {
            self.check_claim(field, claim, report);
            self.note_rule(field, claim, report);
        }
        if !self.spec.is_matrix() {
            self.check_own_columns(report);
        }
    }

    pub(super) fn at(&self, column: Column<'_>) -> Location {
        Location { column: Some(column.name()), ..self.location() }
    }

    fn check_encoding(&self, report: &mut Report) {
        let Some(guess) = self.grid.code_page.as_ref().filter(|_| self.reading(Topic::ENCODING.name).is_none()) else {
            return;
        };
        let answer = |(name, sample): &(&str, String)| {
            Answer::new(sample.clone(), Action::Read { topic: Topic::ENCODING.name.into(), value: (*name).into() })
        };
        let doubt = Doubt::assumed(self.spec.name, Topic::ENCODING.name, guess.readings.iter().map(answer));
        let text = format!("its encoding is taken to be {}", guess.readings[0].0);
        if guess.is_doubtful {
            report.doubt(
                Severity::Warning,
                self.location(),
                text + ", which its few accented letters do not prove",
                doubt,
            );
        } else {
            report.note(self.location(), text, Some(doubt).filter(|doubt| doubt.answers.len() > 1));
        }
    }

    fn check_missing(&self, report: &mut Report) {
        let missing: Vec<_> = self.missing().collect();
        for field in &missing {
            let (name, table) = (field.name, self.spec.name);
            let text = format!("no column is {name}, which {table} need; match a column to it, or give a default");
            let stand_in = field.stand_in.and_then(|name| Some(&self.spec.fields[self.spec.position(name)?]));
            let is_second_half = missing.iter().any(|start| start.end == Some(name));
            let is_first_half = missing.iter().any(|end| Some(end.name) == field.end);
            let mut answers = Vec::new();
            for field in [Some(*field), stand_in.filter(|_| is_first_half)].into_iter().flatten() {
                let is_likely = |column: &Column<'_>| {
                    !column.heading().is_informative()
                        && !column.is_empty()
                        && column.shows(field.content)
                        && is_plausible(field, *column)
                };
                answers
                    .extend(self.free_columns().filter(is_likely).take(4).map(|column| take_from(field.name, column)));
                let default = |value: &&str| Action::Default { field: field.name, value: (*value).to_owned() };
                answers.extend(field.offers.iter().map(|value| Answer::new(format!("All {value}"), default(value))));
            }
            if is_second_half {
                report.error(self.location(), text);
            } else {
                report.doubt(Severity::Error, self.location(), text, Doubt::open(table, name, answers));
            }
        }
    }

    fn check_claim(&self, field: &'static Field, claim: &Claim, report: &mut Report) {
        let (column, name, table) = (self.layout.column(claim.columns[0]), field.name, self.spec.name);
        let rivals =
            || claim.rivals.iter().map(|&at| self.layout.column(at)).filter(|rival| self.field_of(rival.at).is_none());
        let other_half = self.spec.fields.iter().find(|other| other.end == Some(name) || field.end == Some(other.name));
        let other_half = other_half.and_then(|other| Some((other, self.claim(other.name)?)));
        let is_guess = |claim: &Claim| {
            let is_plain =
                matches!(field.content, Content::Latitude | Content::Longitude | Content::Position | Content::Status);
            // "Estimate" may as well be a price.
            let is_vague = field.content == Content::Duration
                && claim.basis == Basis::Heading(Grade::Weak)
                && !column.heading().has(&["time", "duration"])
                && column.heading().unit_of_time().is_none();
            is_vague || claim.basis == Basis::Cells || (claim.basis == Basis::Heading(Grade::Loose) && !is_plain)
        };
        let matters = field.is_required
            || field.content.constrains()
            || (field.content != Content::Key && field.content != Content::Text);
        if Self::is_contested(field, claim) || (matters && rivals().next().is_some()) {
            let all = || [column].into_iter().chain(claim.rivals.iter().map(|&at| self.layout.column(at)));
            let names = all().map(|column| quoted(&column.name())).collect::<Vec<_>>().join(" and ");
            let doubt = Doubt::open(table, name, all().map(|column| take_from(name, column)));
            if Self::is_contested(field, claim) {
                let text = format!("the columns {names} could each be {name}; match it to one of them");
                report.doubt(Severity::Error, self.location(), text, doubt);
            } else {
                let text = format!("the columns {names} could each be {name}; the first is used");
                report.doubt(Severity::Warning, self.location(), text, Doubt { is_assumed: true, ..doubt });
            }
        } else if let Some((end, second)) = other_half.filter(|(_, other)| is_guess(claim) && is_guess(other)) {
            if field.end.is_some() {
                self.doubt_pair([(field, column), (end, self.layout.column(second.columns[0]))], report);
            }
        } else if is_guess(claim) {
            let columns: Vec<_> = claim.columns.iter().map(|&at| self.layout.column(at)).collect();
            let all = Action::Match(columns.iter().map(|column| (name, column.name())).collect());
            let answers = [Answer { action: all, ..use_as(name, column) }, keep(&columns)];
            let doubt = Doubt::assumed(table, &column.name(), answers).showing(column.texts());
            report.doubt(Severity::Warning, self.at(column), format!("is read as {name}, from what it holds"), doubt);
        } else if claim.basis == Basis::Heading(Grade::Name) && !field.is_required && self.is_foreign(field, column) {
            let doubt = Doubt::open(table, &column.name(), [keep(&[column])]).showing(column.texts());
            report.doubt(
                Severity::Warning,
                self.at(column),
                format!("has the heading of {name}, and holds something else"),
                doubt,
            );
        }
    }

    fn note_rule(&self, field: &Field, claim: &Claim, report: &mut Report) {
        let columns = claim.columns.iter().map(|&at| self.layout.column(at));
        for column in columns.filter(|column| field.is_rule && claim.basis != Basis::Chosen && !column.is_empty()) {
            let doubt = Doubt::open(self.spec.name, &column.name(), [keep(&[column])]).showing(column.texts());
            report.note(self.at(column), format!("is taken as the rule {}", field.name), Some(doubt));
        }
    }

    /// Whether no cell of a column reads as the field that it is named for.
    fn is_foreign(&self, field: &Field, column: Column<'_>) -> bool {
        let is_checked =
            matches!(field.content, Content::Priority | Content::Date | Content::Number | Content::YesOrNo);
        let is_read = |row: &usize| {
            let cell = self.cell_at(*row, column.at);
            field.content.holds(cell)
                || Content::Period.holds(cell)
                || cell.is_nothing()
                || cell.rank_and_urgency().0.is_some()
        };
        is_checked && !column.is_empty() && !column.sample_rows().iter().any(is_read)
    }

    fn doubt_pair(&self, [(start, first), (end, second)]: [(&'static Field, Column<'_>); 2], report: &mut Report) {
        let matching = |one: Column<'_>, other: Column<'_>| {
            Action::Match(vec![(start.name, one.name()), (end.name, other.name())])
        };
        let taken =
            Answer::new(format!("Use as {} and {}", in_words(start.name), in_words(end.name)), matching(first, second));
        let swapped =
            (start.content == Content::Latitude).then(|| Answer::new("The other way round", matching(second, first)));
        let answers = [Some(taken), swapped, Some(keep(&[first, second]))].into_iter().flatten();
        let samples =
            first.sample_rows().iter().map(|&row| format!("{} · {}", first.cell(row).text, second.cell(row).text));
        let text =
            format!("is read as {}, and {} as {}, from what they hold", start.name, quoted(&second.name()), end.name);
        report.doubt(
            Severity::Warning,
            self.at(first),
            text,
            Doubt::assumed(self.spec.name, &first.name(), answers).showing(samples),
        );
    }
}

/// Whether a column of the right kind of cells is worth offering for a field that is missing.
fn is_plausible(field: &Field, column: Column<'_>) -> bool {
    let heading = column.heading();
    match field.content {
        Content::Duration => {
            // People plan in fives of minutes, quarters of an hour or whole minutes of seconds.
            let is_round = |number: f64, step: f64, most: f64| number > 0.0 && number <= most && number % step == 0.0;
            let is_length = |cell: Cell<'_>| {
                cell.number().map_or(true, |number| is_round(number, 5.0, 600.0) || is_round(number, 60.0, 30_000.0))
            };
            let in_hours = column.sample().all(|cell| cell.number().is_ok_and(|hours| is_round(hours, 0.25, 12.0)))
                && !column.shows(Content::YesOrNo)
                && column.texts().any(|text| text.contains(['.', ',']));
            let is_other = heading
                .has(&["id", "code", "postcode", "house", "count", "weight", "cost", "x", "y", "priority", "level"]);
            !is_other
                && !column.shows(Content::Degrees)
                && (column.share_of(is_length) >= 0.6 || in_hours || column.heading().has(&["time", "duration"]))
        }
        Content::Time => column.shows(Content::Clock) || heading.has(&["start", "end"]),
        Content::Span => !column.sample().all(Cell::is_nothing),
        Content::Skills => column.shows(Content::Words),
        _ => true,
    }
}
