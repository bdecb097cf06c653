//! What is missing or doubtful among a table's columns, and which of the user's own look as if they limit the plan.

use super::Table;
use crate::files::{
    Cell, Location, Question, Report, Severity,
    cells::Progress,
    columns::{Basis, Claim, Column, Content, Field, Grade, Patterns},
    doubt::{Action, Answer, Doubt, Topic},
    report::{counted, listed, quoted},
    text::likely_meaning,
};

fn in_words(field: &str) -> String {
    field.replace('_', " ")
}

fn keep(columns: &[Column<'_>]) -> Answer {
    Answer::new("Not for planning", Action::Keep(columns.iter().map(|column| column.name()).collect()))
}

fn use_as(field: &'static str, column: Column<'_>) -> Answer {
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
        }
        if !self.spec.is_matrix() {
            self.check_own_columns(report);
        }
    }

    fn at(&self, column: Column<'_>) -> Location {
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
            claim.basis == Basis::Cells || (claim.basis == Basis::Heading(Grade::Loose) && !is_plain)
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

    /// Whether no cell of a column reads as the field that it is named for.
    fn is_foreign(&self, field: &Field, column: Column<'_>) -> bool {
        let is_checked =
            matches!(field.content, Content::Priority | Content::Date | Content::Number | Content::YesOrNo);
        let is_read = |row: &usize| {
            let cell = self.cell_at(*row, column.at);
            field.content.holds(cell) || cell.is_nothing() || cell.rank_and_urgency().0.is_some()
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

    /// Whether the user could still give this field a column.
    fn is_vacant(&self, field: &Field) -> bool {
        self.claim(field.name).is_none() && self.spec.position(field.name).is_some_and(|at| !self.choices.has_field(at))
    }

    /// Asks about each of the user's own columns that may be meant for the plan, and about many of a kind at once.
    fn check_own_columns(&self, report: &mut Report) {
        const MOST_APART: usize = 2;
        let found: Vec<_> =
            self.free_columns().take(200).filter_map(|column| Some((column, self.remark_on(column)?))).collect();
        for (column, (text, uses)) in &found {
            let alike: Vec<_> =
                found.iter().filter(|(_, (other, _))| other == text).map(|(column, _)| *column).collect();
            let (text, doubt) = if alike.len() <= MOST_APART {
                let answers = [keep(&[*column])].into_iter().chain(uses.iter().map(|field| use_as(field, *column)));
                (text.clone(), Doubt::assumed(self.spec.name, &column.name(), answers))
            } else if alike[0].at == column.at {
                let others = listed(alike[1..].iter().map(|column| quoted(&column.name())), usize::MAX);
                let uses = alike.iter().take(4).filter_map(|&column| Some((uses.first()?, column)));
                let use_one = |(field, column): (&&'static str, Column<'_>)| Answer {
                    label: format!("Use {} as {}", quoted(&column.name()), in_words(field)),
                    ..use_as(field, column)
                };
                (
                    format!("{text}; nor are {others}"),
                    Doubt::assumed(self.spec.name, &column.name(), [keep(&alike)].into_iter().chain(uses.map(use_one))),
                )
            } else {
                continue;
            };
            report.doubt(Severity::Warning, self.at(*column), text, doubt.showing(column.texts()));
        }
    }

    /// What to say of one of the user's own columns, and the fields that it could be.
    fn remark_on(&self, column: Column<'_>) -> Option<(String, Vec<&'static str>)> {
        let heading = column.heading();
        let fields = || self.spec.fields.iter().zip(self.spec.patterns());
        let is_slip = |(field, patterns): &(&Field, &Patterns)| {
            !field.stays_own
                && self.is_vacant(field)
                && !self.has(field.name)
                && patterns.is_misspelt_as(&heading.text)
                && column.suits(field.content)
        };
        let slips: Vec<_> = if heading.is_known() {
            Vec::new()
        } else {
            fields().filter(is_slip).map(|(field, _)| field.name).collect()
        };
        let meant = likely_meaning(&heading.text, slips.iter().copied()).or(slips.first().copied());
        let slip =
            meant.map(|meant| (format!("is kept as one of your own columns; did you mean {meant}?"), vec![meant]));
        slip.or_else(|| {
            self.suspicion(column).map(|(what, uses)| (format!("{what}, and is not used for planning"), uses))
        })
    }

    /// Why one of the user's own columns looks as if it limits the plan, and the fields that it could be.
    fn suspicion(&self, column: Column<'_>) -> Option<(String, Vec<&'static str>)> {
        let heading = column.heading();
        let of_content = |contents: &[Content]| {
            self.spec.fields.iter().filter(|field| contents.contains(&field.content)).collect::<Vec<_>>()
        };
        // Once the user has said that no column is a field, none is suspected of being it.
        let found = |what: &str, contents: &[Content]| {
            let fields = of_content(contents);
            let is_declined = |field: &&Field| !self.is_vacant(field) && self.claim(field.name).is_none();
            let uses = fields
                .iter()
                .filter(|field| self.is_vacant(field))
                .chain(fields.iter().take(1))
                .map(|field| field.name);
            let mut uses: Vec<_> = uses.take(3).collect();
            uses.dedup();
            (!fields.is_empty() && !fields.iter().any(is_declined)).then(|| (what.to_owned(), uses))
        };
        if column.is_empty() || self.spec.position("id").is_none() {
            return None;
        }
        let is_filled = |contents: &[Content]| {
            of_content(contents).iter().any(|field| self.column_of(field.name).is_some_and(|column| !column.is_empty()))
        };
        let is_closed =
            |cell: Cell<'_>| cell.text.len() > 3 && cell.progress().is_some_and(|progress| progress != Progress::Open);
        if column.shows(Content::Status) && !of_content(&[Content::Status]).is_empty() {
            let is_open = |row| self.cell(row, "status").is_none_or(|status| !is_closed(status));
            let rows = self.body().filter(|&row| is_closed(column.cell(row)) && is_open(row)).count();
            let is_aside = heading.is_informative() && is_filled(&[Content::Status]);
            return (rows > 0 && !is_aside).then(|| {
                found(&format!("looks like a status that closes {}", counted(rows, "row")), &[Content::Status])
            })?;
        }
        let is_away = |cell: Cell<'_>| cell.text.len() > 2 && cell.is_present() == Some(false);
        if column.shows(Content::Presence)
            && column.sample().any(is_away)
            && !of_content(&[Content::Presence]).is_empty()
        {
            return found("says that someone is away", &[Content::Presence]);
        }
        if heading.is_informative() {
            return None;
        }
        if heading.has(&["preferred", "excluded"]) && heading.has(&["technician", "person", "team", "vehicle"]) {
            return found("names technicians", &[Content::People]);
        }
        // Beside times and dates that are read, only a heading that speaks of a limit is worth a word.
        let speaks_of_limit = heading.has(&[
            "start",
            "end",
            "earliest",
            "latest",
            "due",
            "window",
            "appointment",
            "absent",
            "not_before",
            "not_after",
            "break",
        ]);
        let is_history = heading.has(&["opening", "closing"]) && column.shows(Content::Date);
        let is_news = |contents: &[Content]| !is_history && (speaks_of_limit || !is_filled(contents));
        let is_length =
            heading.has(&["duration", "travel", "minutes", "total"]) || column.shows(Content::StatedDuration);
        let has_times =
            |cell: Cell<'_>| cell.text.contains([':', 'm', 'M', 'h']) || cell.text.len() > 6 || speaks_of_limit;
        let is_midnight = |cell: Cell<'_>| cell.clock().is_ok_and(|clock| clock.0 == 0);
        if column.shows(Content::Clock) && !is_length && !column.sample().all(is_midnight) {
            let contents: &[Content] =
                if of_content(&[Content::Time]).is_empty() { &[Content::Date] } else { &[Content::Time] };
            return is_news(&[Content::Time, Content::Span]).then(|| found("holds times", contents))?;
        }
        let is_count = column.shows(Content::Number) && !heading.has(&["date", "day", "due"]);
        if column.shows(Content::Period) && !is_count && (column.shows(Content::Date) || !column.shows(Content::Span)) {
            let contents: &[Content] = if heading.has(&["absent"]) {
                &[Content::Absence]
            } else {
                &[Content::Date, Content::Days, Content::Absence]
            };
            return is_news(&[Content::Date]).then(|| found("holds dates", contents))?;
        }
        if column.shows(Content::Span)
            && column.share_of(has_times) >= 0.5
            && !column.sample().all(|cell| cell.is_nothing() || is_away(cell))
        {
            return is_news(&[Content::Time, Content::Span]).then(|| found("holds time windows", &[Content::Span]))?;
        }
        if column.shows(Content::Weekdays) && !is_filled(&[Content::Date]) {
            return Some(("holds days of the week".into(), Vec::new()));
        }
        if column.shows(Content::PriorityWord) && !is_filled(&[Content::Priority]) {
            let is_varied = column.texts().any(|text| Some(text) != column.texts().next());
            return is_varied.then(|| found("looks like a priority", &[Content::Priority]))?;
        }
        self.suspicion_of_heading(column)
    }

    /// A heading that names a limit, over cells that could not be taken for it.
    fn suspicion_of_heading(&self, column: Column<'_>) -> Option<(String, Vec<&'static str>)> {
        let is_named = |(field, patterns): &(&Field, &Patterns)| {
            let is_worth_asking = match patterns.grade(column.heading()).map(|(grade, _)| grade) {
                Some(Grade::Name | Grade::Strong | Grade::Qualified) => !matches!(field.content, Content::Closing),
                Some(Grade::Weak) if field.content == Content::People => {
                    column.heading().has(&["assigned", "technician"])
                }
                Some(Grade::Weak) => field.content == Content::Skills && column.suits(field.content),
                Some(Grade::Loose) if field.content == Content::Status => column.shows(Content::Words),
                Some(Grade::Loose | Grade::Faint) => {
                    matches!(field.content, Content::Absence | Content::Skills) && column.shows(field.content)
                }
                None => false,
            };
            let is_chosen = self.spec.position(field.name).is_some_and(|at| self.choices.has_field(at));
            let has_room = self.is_vacant(field) || (field.content == Content::Skills && !is_chosen);
            is_worth_asking && has_room && (field.content.constrains() || field.content == Content::Priority)
        };
        let (field, _) = self.spec.fields.iter().zip(self.spec.patterns()).find(is_named)?;
        let text = match field.content {
            Content::People => "looks like an assignment, but names none of those who are listed".to_owned(),
            Content::Skills if self.is_vacant(field) => "looks like skills, but nobody has any to compare".to_owned(),
            Content::Skills => "looks like more skills".to_owned(),
            _ => format!("looks like {}, but its cells are not understood", field.name),
        };
        let is_usable = matches!(field.content, Content::Skills | Content::Status);
        Some((text, is_usable.then_some(field.name).into_iter().collect()))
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
        Content::Span => !column.sample().all(|cell| cell.is_nothing()),
        Content::Skills => column.shows(Content::Words),
        _ => true,
    }
}
