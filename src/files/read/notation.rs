//! How a table writes its numbers, told from whole columns: the unit of durations, bare times, the letter O.

use super::Table;
use crate::files::{
    Cell, DateOrder, Report, Severity,
    cells::{Conventions, Notation},
    columns::{Basis, Column, Content, Grade},
    doubt::Topic,
    text::Unit,
};

const DURATION_UNITS: [(&str, Unit); 4] =
    [("minutes", Unit::Minutes), ("hours", Unit::Hours), ("seconds", Unit::Seconds), ("days", Unit::Days)];

const NOTATIONS: [(&str, Notation); 6] = [
    ("hhmm", Notation::Digits),
    ("hh.mm", Notation::Dotted),
    ("hours", Notation::In(Unit::Hours)),
    ("minutes", Notation::In(Unit::Minutes)),
    ("seconds", Notation::In(Unit::Seconds)),
    ("days", Notation::In(Unit::Days)),
];

fn named<T: Copy>(values: &[(&str, T)], name: &str) -> Option<T> {
    values.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
}

fn is_multiple(number: f64, step: f64) -> bool {
    (number / step - (number / step).round()).abs() < 1e-3
}

/// A time that is a bare number.
struct BareTime<'a> {
    text: &'a str,
    number: f64,
}

impl BareTime<'_> {
    fn decimals(&self) -> &str {
        self.text.split_once(['.', ',']).map_or("", |(_, decimals)| decimals)
    }
}

/// The notation that bare times show, and another that would also fit them.
fn notation_of(all: &[BareTime<'_>], is_from_sheet: bool) -> (&'static str, Option<&'static str>) {
    let is_serial = |bare: &&BareTime<'_>| (30_000.0..60_000.0).contains(&bare.number);
    let most = all.iter().map(|bare| bare.number).fold(0.0, f64::max);
    let fractions: Vec<_> = all.iter().filter(|bare| bare.number.fract() != 0.0).collect();
    if !fractions.is_empty() && (most < 49.0 || fractions.iter().any(is_serial)) {
        let is_quarter = |bare: &&BareTime<'_>| is_multiple(bare.number, 0.25);
        let is_dotted = |bare: &&BareTime<'_>| {
            matches!(bare.decimals().as_bytes(), [b'0'..=b'5', _] | [b'0'..=b'5'])
                && (bare.decimals().len() == 2 || is_from_sheet || !is_quarter(bare))
        };
        return match (fractions.iter().all(is_dotted), fractions.iter().all(is_quarter)) {
            _ if all.iter().all(|bare| bare.number < 2.0 || is_serial(&bare)) => ("days", None),
            (true, true) => ("hours", Some("hh.mm")),
            (true, false) => ("hh.mm", None),
            (false, _) => ("hours", None),
        };
    }
    let last_two = |bare: &BareTime<'_>| if bare.number < 49.0 { 0.0 } else { bare.number % 100.0 };
    let is_padded = all.iter().any(|bare| bare.text.len() > 2 && bare.text.starts_with('0') && bare.number > 0.0);
    let all_are = |step| all.iter().all(|bare| is_multiple(bare.number, step));
    let odd =
        all.iter().filter(|bare| last_two(bare) >= 49.0 && (last_two(bare) >= 60.0 || bare.number < 100.0)).count();
    match most {
        _ if is_padded || !(49.0..1e9).contains(&most) => ("hhmm", None),
        _ if most > 2880.0 && all.iter().all(|bare| is_serial(&bare)) && !all_are(60.0) => ("hhmm", None),
        _ if most > 2880.0 => ("seconds", None),
        // One slip among many is an error in its cell, and no other notation.
        _ if odd * 10 >= all.len() => ("minutes", None),
        _ if all.iter().all(|bare| is_multiple(last_two(bare), 15.0)) => ("hhmm", None),
        _ if all_are(15.0) && most <= 1440.0 => ("minutes", Some("hhmm")),
        _ if most <= 1440.0 && all_are(5.0) => ("hhmm", Some("minutes")),
        _ => ("hhmm", None),
    }
}

/// The unit other than minutes that bare durations look to be in, and whether that is clearly the
/// likelier.
fn likely_unit(numbers: &mut [f64]) -> Option<(&'static str, bool)> {
    let middle = *numbers.select_nth_unstable_by(numbers.len().checked_sub(1)? / 2, f64::total_cmp).1;
    let most = numbers.iter().copied().fold(0.0, f64::max);
    let is_day_fraction = most < 0.5
        && numbers.iter().all(|&days| is_multiple(days * 1440.0, 5.0))
        && !numbers.iter().all(|&days| is_multiple(days, 0.25));
    match most {
        _ if is_day_fraction => Some(("days", true)),
        ..=12.0 if numbers.iter().any(|number| number.fract() != 0.0) => Some(("hours", true)),
        ..=4.0 => Some(("hours", false)),
        ..=8.0 if middle <= 4.0 => Some(("hours", false)),
        _ if middle >= 600.0 => Some(("seconds", numbers.iter().all(|&seconds| is_multiple(seconds, 30.0)))),
        _ if middle >= 300.0 && numbers.iter().all(|&seconds| is_multiple(seconds, 300.0)) => Some(("seconds", false)),
        _ => None,
    }
}

impl Table {
    fn columns_of<'a>(&'a self, contents: &'a [Content]) -> impl Iterator<Item = Column<'a>> + Clone {
        let fields = self.matched().filter(|(field, _)| contents.contains(&field.content));
        fields.map(|(_, claim)| self.layout.column(claim.columns[0]))
    }

    /// Learns from the matched columns how the table writes its values, and says what it has had to assume.
    pub(in crate::files) fn settle_conventions(&mut self, order: Option<DateOrder>, report: &mut Report) {
        // A few columns of a matrix show as much as all of them.
        let mut columns: Vec<_> = (1..self.width().min(20)).filter(|_| self.spec.is_matrix()).collect();
        columns.extend(
            self.matched()
                .filter(|(field, _)| !field.stays_own || field.content.constrains())
                .map(|(_, claim)| claim.columns[0]),
        );
        let grid = &self.grid;
        self.conventions = Conventions::shown_by(
            self.body().flat_map(|row| columns.iter().map(move |&column| grid.cell(row, column))),
        );
        self.conventions.date_order = order.or(self.conventions.date_order).or_else(|| self.order_in_own_columns());
        self.conventions.is_from_sheet = grid.is_sheet;
        let units: Vec<_> = self.matched().map(|(field, claim)| (claim.columns[0], field.content)).collect();
        for (column, content) in units {
            let heading = self.layout.column(column).heading();
            let unit = match content {
                Content::Duration | Content::Length => heading.unit_of_time(),
                Content::Distance | Content::Money => heading.words.iter().rev().find_map(|word| word.unit),
                Content::Factor => heading.text.contains('%').then_some(Unit::Percent),
                _ => heading.stated_unit(),
            };
            self.set_unit(column, unit);
        }
        if !self.spec.is_optional || self.columns_of(&[Content::Time]).next().is_some() {
            self.settle_times(report);
            self.settle_letter_o(report);
        }
        for topic in [Topic::DURATION, Topic::BREAK] {
            self.settle_duration(topic, report);
        }
        for (topic, most_hours) in [(Topic::MAX_MINUTES, 24.0), (Topic::MAX_TRAVEL, 12.0), (Topic::OVERTIME, 4.0)] {
            self.settle_limit(topic, most_hours, report);
        }
    }

    /// A limit whose heading gives no unit is in hours if none of its numbers is above `most_hours`.
    fn settle_limit(&mut self, topic: Topic, most_hours: f64, report: &mut Report) {
        let Some(column) = self.column_of(topic.name) else { return };
        let most = column.cells().filter_map(|cell| cell.number().ok()).fold(0.0, f64::max);
        let (at, mut unit) = (column.at, column.heading().unit_of_time());
        if let Some(chosen) = self.reading(topic.name) {
            unit = named(&DURATION_UNITS, chosen);
        } else if unit.is_none() && most > 0.0 && most <= most_hours {
            let doubt = topic.doubt(self.spec.name, &["hours", "minutes"]).showing(column.texts());
            let text = "is read as hours, since its numbers are too small for minutes";
            report.doubt(Severity::Warning, self.at(column), text, doubt);
            unit = Some(Unit::Hours);
        }
        self.set_unit(at, unit);
    }

    /// One export writes all its dates alike, so those that are not read may show the order of those that are.
    fn order_in_own_columns(&self) -> Option<DateOrder> {
        let has_dates = self.columns_of(&[Content::Date, Content::Time]).any(|column| column.shows(Content::Date));
        let dated = self.free_columns().filter(|column| has_dates && column.shows(Content::Date));
        Conventions::shown_by(dated.flat_map(|column| column.cells().map(|cell| cell.text))).date_order
    }

    /// The years of its dates.
    pub(super) fn years(&self) -> impl Iterator<Item = i16> {
        let cells = self.columns_of(&[Content::Date, Content::Days]).flat_map(Column::sample);
        cells.filter_map(|cell| cell.in_any_order().period().ok()).flat_map(|(first, last)| [first.year(), last.year()])
    }

    fn bare_times(&self) -> Vec<BareTime<'_>> {
        let has_no_unit =
            |column: &Column<'_>| !matches!(column.heading().stated_unit(), Some(Unit::Minutes | Unit::Seconds));
        let columns = self.columns_of(&[Content::Time, Content::Span]).filter(has_no_unit);
        let cells = columns.flat_map(Column::cells).filter(|cell| !cell.text.contains(':'));
        let undated = cells.filter(|&cell| cell.number().is_ok() || cell.in_any_order().date().is_err());
        let is_numeric = |letter: char| letter.is_ascii_digit() || matches!(letter, '.' | ',');
        let pieces = undated.flat_map(|cell| {
            // "8h30" and "2.30pm" say what they are.
            let words = cell.text.split([' ', '-', '–', ';', '/', '|']).map(|word| word.trim_end_matches([',', '.']));
            words.filter(move |word| word.chars().all(is_numeric))
        });
        pieces.filter_map(|text| Some(BareTime { text, number: text.replace(',', ".").parse().ok()? })).collect()
    }

    fn settle_times(&mut self, report: &mut Report) {
        if let Some(chosen) = self.reading(Topic::TIMES.name).and_then(|name| named(&NOTATIONS, name)) {
            self.conventions.times = chosen;
            return;
        }
        let all = self.bare_times();
        let (taken, other) = notation_of(&all, self.grid.is_sheet);
        let values: Vec<_> =
            [Some(taken), other.or((taken == "minutes").then_some("hhmm"))].into_iter().flatten().collect();
        let doubt = Topic::TIMES
            .doubt(self.spec.name, &values)
            .showing(all.iter().filter(|bare| bare.number > 0.0).map(|bare| bare.text));
        let text = format!(
            "times such as {} are read as {}",
            doubt.samples[..doubt.samples.len().min(2)].join(" and "),
            doubt.answers[0].label.to_lowercase()
        );
        match taken {
            _ if other.is_some() => report.doubt(Severity::Warning, self.location(), text, doubt),
            "hhmm" if all.iter().all(|bare| bare.number < 100.0) => {}
            "hhmm" => {
                report.note(self.location(), text, Some(Topic::TIMES.doubt(self.spec.name, &["hhmm", "minutes"])));
            }
            _ => report.note(self.location(), text, None),
        }
        self.conventions.times = named(&NOTATIONS, taken).unwrap_or_default();
    }

    /// Takes the notation that another table has shown, where this one's times would fit it as well: 600 and 900.
    pub(super) fn share_notation(&mut self, shown: Notation, report: &mut Report) {
        let all = self.bare_times();
        let fits = |bare: &BareTime<'_>| {
            bare.number <= 1440.0
                && is_multiple(bare.number, 15.0)
                && (bare.number == 0.0 || !bare.text.starts_with('0'))
        };
        let is_open = self.conventions.times == Notation::Digits && self.reading(Topic::TIMES.name).is_none();
        if shown == Notation::In(Unit::Minutes)
            && is_open
            && all.iter().any(|bare| bare.number > 48.0)
            && all.iter().all(fits)
        {
            let doubt =
                Topic::TIMES.doubt(self.spec.name, &["minutes", "hhmm"]).showing(all.iter().map(|bare| bare.text));
            let text = "times are read as minutes since midnight, as in the other table";
            report.doubt(Severity::Warning, self.location(), text, doubt);
            self.conventions.times = shown;
        }
    }

    fn settle_duration(&mut self, topic: Topic, report: &mut Report) {
        let layout = self.layout.clone();
        let Some(column) = self.column(topic.name).map(|at| layout.column(at)) else { return };
        let (heading, table) = (column.heading(), self.spec.name);
        let stated = heading.unit_of_time();
        if let Some(chosen) = self.reading(topic.name).map(str::to_owned) {
            self.conventions.durations_lack_hours = chosen == "mm:ss";
            return self.set_unit(column.at, named(&DURATION_UNITS, &chosen).or(stated));
        }
        // Under the name that our own tables use, a number is minutes, whatever it looks like.
        let is_ours = heading.text == topic.name
            && self.claim(topic.name).is_some_and(|claim| claim.basis == Basis::Heading(Grade::Name));
        let cells = || self.body().map(|row| self.cell_at(row, column.at)).filter(|cell| !cell.text.is_empty());
        let with_colon = || cells().filter(|cell| cell.text.matches(':').count() == 1);
        let long = with_colon().filter(|cell| cell.duration().is_ok_and(|time| time.minutes() >= 12.0 * 60.0)).count();
        let mut numbers: Vec<_> =
            cells().filter_map(|cell| cell.number().ok()).filter(|&number| number > 0.0).collect();
        let likely = likely_unit(&mut numbers).filter(|_| stated.is_none() && !self.has("duration_unit"));
        let at = self.location_of(topic.name);
        if heading.says_minutes_and_seconds() {
            self.conventions.durations_lack_hours = true;
        } else if long > 0 && long * 2 >= with_colon().count() && stated.is_none_or(|unit| unit == Unit::Minutes) {
            let values = if is_ours && stated.is_none() { ["hh:mm", "mm:ss"] } else { ["mm:ss", "hh:mm"] };
            let doubt = topic.doubt(table, &values).showing(with_colon().map(|cell| cell.text));
            let text = format!("is read as {}, where hours would be very long", doubt.answers[0].label.to_lowercase());
            let text = if values[0] == "mm:ss" {
                text
            } else {
                "is read as hours and minutes, which makes it very long".into()
            };
            if stated.is_some() {
                report.note(at, text, Some(doubt));
            } else {
                report.doubt(Severity::Warning, at, text, doubt);
            }
            self.conventions.durations_lack_hours = values[0] == "mm:ss";
        } else if let Some((unit, is_clear)) = likely {
            let is_taken = is_clear && !is_ours;
            let doubt = topic.doubt(table, &if is_taken { [unit, "minutes"] } else { ["minutes", unit] });
            let size = if unit == "seconds" { "large" } else { "small" };
            let text = if is_taken {
                format!(
                    "is read as {}, since its numbers are too {size} for minutes",
                    doubt.answers[0].label.to_lowercase()
                )
            } else {
                format!("is read as minutes, but numbers this {size} may be {}", doubt.answers[1].label.to_lowercase())
            };
            report.doubt(Severity::Warning, at, text, doubt.showing(column.texts()));
            self.set_unit(column.at, named(&DURATION_UNITS, unit).filter(|_| is_taken));
        } else if !numbers.is_empty() && !self.has("duration_unit") && topic.name == Topic::DURATION.name {
            let unit =
                DURATION_UNITS.iter().find(|(_, unit)| Some(*unit) == stated).map_or("minutes", |(name, _)| name);
            let doubt = (stated.is_none() && !is_ours).then(|| topic.doubt(table, &["minutes", "hours", "seconds"]));
            report.note(at, format!("is read in {unit}"), doubt);
        }
    }

    /// O is east in German and Dutch, and west in French, Italian, Portuguese and Spanish.
    fn settle_letter_o(&mut self, report: &mut Report) {
        let columns = || self.columns_of(&[Content::Longitude, Content::Position]);
        let marked = |letter: char| {
            let has_letter = move |cell: &Cell<'_>| cell.text.starts_with(letter) || cell.text.ends_with(letter);
            columns().flat_map(Column::cells).filter(has_letter)
        };
        let Some(first) = marked('O').next() else { return };
        let latitude =
            self.column_of("latitude").and_then(|column| column.sample().find_map(|cell| cell.latitude().ok()));
        let (north, across) = match first.position(false) {
            Ok(crate::travel::Position::Globe { latitude, longitude }) if first.longitude().is_err() => {
                (latitude, longitude.abs())
            }
            _ => (latitude.unwrap_or(0.0), first.longitude().unwrap_or(0.0).abs()),
        };
        let is_in_europe = north > 35.0 && across < 30.0;
        self.conventions.o_is_east = match self.reading(Topic::LETTER_O.name) {
            Some(chosen) => chosen == "east",
            None if marked('W').next().is_some() => true,
            None if !is_in_europe || marked('E').chain(marked('L')).next().is_some() => false,
            None => {
                // That far north and west there is only sea, or land where English is spoken.
                let is_east = (north >= 50.0 && across >= 2.5) || (north >= 45.5 && across >= 5.5);
                let values = if is_east { ["east", "west"] } else { ["west", "east"] };
                let doubt = Topic::LETTER_O.doubt(self.spec.name, &values).showing(marked('O').map(|cell| cell.text));
                let text = format!(
                    "the O of its longitudes is read as {}, though in some languages it is {}",
                    values[0], values[1]
                );
                report.doubt(Severity::Warning, self.location(), text, doubt);
                is_east
            }
        };
    }
}
