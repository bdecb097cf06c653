//! Which of the user's own columns look as if they were meant for the plan.

use super::{
    Table,
    column_doubts::{in_words, keep, use_as},
};
use crate::files::{
    Cell, Report, Severity,
    cells::Progress,
    columns::{Column, Content, Field, Grade, Patterns, is_history, reads_as_rule},
    doubt::{Answer, Doubt},
    report::{counted, listed, quoted},
    text::likely_meaning,
};
use crate::time::Clock;

impl Table {
    /// Whether the user could still give this field a column.
    fn is_vacant(&self, field: &Field) -> bool {
        self.claim(field.name).is_none() && self.spec.position(field.name).is_some_and(|at| !self.choices.has_field(at))
    }

    /// Asks about each of the user's own columns that may be meant for the plan, and about many of a kind at once.
    pub(super) fn check_own_columns(&self, report: &mut Report) {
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
                && (field.is_usual || field.content != Content::Text)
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
            let suspicion = self.suspicion(column).or_else(|| self.suspicion_of_rule(column));
            suspicion.map(|(what, uses)| (format!("{what}, and is not used for planning"), uses))
        })
    }

    /// A rule's heading over cells that do not read as it, or one that may as well mean something else.
    fn suspicion_of_rule(&self, column: Column<'_>) -> Option<(String, Vec<&'static str>)> {
        let (field, grade) = *self.spec.rules_named(column.heading()).first()?;
        let (name, is_read) = (field.name, reads_as_rule(field, column));
        match grade {
            _ if column.is_empty() || !self.is_vacant(field) => None,
            Grade::Weak if field.content == Content::Date => None,
            Grade::Weak => is_read.then(|| (format!("may be the rule {name}"), vec![name])),
            // A weight is nothing to plan for until a van has a capacity.
            _ if field.content == Content::Amounts && (is_read || grade != Grade::Name) => None,
            _ if is_read && let Some(basis) = field.basis => {
                Some((format!("has the heading of the rule {name}, but no column is {basis}"), Vec::new()))
            }
            _ => Some((format!("has the heading of the rule {name}, but its cells do not read as that"), Vec::new())),
        }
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
            let is_offered = |field: &&&Field| {
                let is_rare = field.name.contains(|letter: char| letter.is_ascii_digit())
                    || ["pinned_start", "pinned_date", "due_date", "off_from"].contains(&field.name);
                self.is_vacant(field) && !is_rare
            };
            let mut uses: Vec<_> = fields.iter().filter(is_offered).take(3).map(|field| field.name).collect();
            uses.extend(fields.first().map(|field| field.name).filter(|_| uses.is_empty()));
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
        // Exports are full of dates. Beside one that is read, only a heading that speaks of a limit is worth a word.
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
        let is_news = |contents: &[Content]| !is_history(column) && (speaks_of_limit || !is_filled(contents));
        let is_length =
            heading.has(&["duration", "travel", "minutes", "total"]) || column.shows(Content::StatedDuration);
        // "8-12" is more likely hours than "1-3" is.
        let is_working_day =
            |cell: Cell<'_>| cell.text.len() <= 5 && cell.span().is_ok_and(|span| span.start >= Clock::at(7, 0));
        let has_times = |cell: Cell<'_>| {
            cell.text.contains([':', 'm', 'M', 'h']) || cell.text.len() > 6 || speaks_of_limit || is_working_day(cell)
        };
        let is_midnight = |cell: Cell<'_>| cell.clock().is_ok_and(|clock| clock.0 == 0);
        if column.shows(Content::Clock) && !is_length && !column.sample().all(is_midnight) {
            let contents: &[Content] =
                if of_content(&[Content::Time]).is_empty() { &[Content::Date] } else { &[Content::Time] };
            let is_worth_asking = !column.shows(Content::Date) || is_news(&[Content::Time, Content::Span]);
            return is_worth_asking.then(|| found("holds times", contents))?;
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
            && column.share_of(has_times) >= 0.3
            && !column.sample().all(|cell| cell.is_nothing() || is_away(cell))
        {
            return found("holds time windows", &[Content::Span]);
        }
        if column.shows(Content::Weekdays) && !is_filled(&[Content::Date]) {
            return Some((
                "holds days of the week".into(),
                of_content(&[Content::DaysOfWeek]).iter().map(|it| it.name).collect(),
            ));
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
            Content::People if field.name == "after" => "looks like an order of tasks, but names none".to_owned(),
            Content::People => "looks like an assignment, but names none of those who are listed".to_owned(),
            Content::Skills if self.is_vacant(field) => "looks like skills, but nobody has any to compare".to_owned(),
            Content::Skills => "looks like more skills".to_owned(),
            _ => format!("looks like {}, but its cells are not understood", field.name),
        };
        let is_usable = matches!(field.content, Content::Skills | Content::Status);
        Some((text, is_usable.then_some(field.name).into_iter().collect()))
    }
}
