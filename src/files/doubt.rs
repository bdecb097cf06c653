//! What could be read in more than one way, and the answers that settle it.

use jiff::civil::Date;

/// Which comes first in a date such as 01/03/2027.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Doubt {
    pub table: &'static str,
    /// Tells it from the table's other doubts, from one reading to the next.
    pub subject: String,
    /// A few of the cells in question.
    pub samples: Vec<String>,
    pub answers: Vec<Answer>,
    /// Whether the first answer was assumed, so that reading could go on.
    pub is_assumed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Answer {
    /// As a button shows it.
    pub label: String,
    pub action: Action,
}

/// One thing that the user can say about a table. Each has a flag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// Fields, each with the heading of its column.
    Match(Vec<(&'static str, String)>),
    /// The headings of columns that are the user's own.
    Keep(Vec<String>),
    Default {
        field: &'static str,
        value: String,
    },
    /// The name of a [`Topic`], and one of its values.
    Read {
        topic: String,
        value: String,
    },
    DateOrder(DateOrder),
    Day(Date),
    /// The first and the last date to plan.
    Days(Date, Date),
    /// Makes up this many technicians, where no table gives any.
    Technicians(usize),
}

/// A way of reading that the user can choose, with `--read NAME=VALUE`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Topic {
    pub name: &'static str,
    /// Each value, and its label.
    pub values: &'static [(&'static str, &'static str)],
}

const UNITS: &[(&str, &str)] = &[
    ("minutes", "Minutes"),
    ("hours", "Hours"),
    ("seconds", "Seconds"),
    ("days", "Fractions of a day"),
    ("mm:ss", "Minutes and seconds"),
    ("hh:mm", "Hours and minutes"),
];
const LIMIT_UNITS: &[(&str, &str)] = UNITS.split_at(3).0;
const ROWS: &[(&str, &str)] = &[("plan", "Plan them"), ("skip", "Leave them out")];

impl Topic {
    pub const DURATION: Self = Self { name: "duration", values: UNITS };
    pub const BREAK: Self = Self { name: "break_minutes", values: UNITS };
    pub const MAX_MINUTES: Self = Self { name: "max_minutes", values: LIMIT_UNITS };
    pub const MAX_TRAVEL: Self = Self { name: "max_travel_minutes", values: LIMIT_UNITS };
    pub const OVERTIME: Self = Self { name: "overtime_minutes", values: LIMIT_UNITS };
    pub const TIMES: Self = Self {
        name: "times",
        values: &[
            ("hhmm", "Hours and minutes, as 0830"),
            ("hh.mm", "Hours and minutes, as 8.30"),
            ("hours", "Decimal hours"),
            ("minutes", "Minutes since midnight"),
            ("seconds", "Seconds since midnight"),
            ("days", "Fractions of a day"),
        ],
    };
    pub const CLOCK: Self = Self { name: "clock", values: &[("12", "Twelve-hour clock"), ("24", "24-hour clock")] };
    /// Also takes an offset or a zone's name.
    pub const ZONE: Self = Self { name: "zone", values: &[("as-written", "As written"), ("local", "My time zone")] };
    pub const AFTER_MIDNIGHT: Self =
        Self { name: "after_midnight", values: &[("next-day", "At the end of the day"), ("same-day", "At its start")] };
    pub const PLANE: Self = Self {
        name: "xy",
        values: &[("km", "Kilometres"), ("metres", "Metres"), ("feet", "Feet"), ("degrees", "Longitude and latitude")],
    };
    pub const LETTER_O: Self = Self { name: "letter_o", values: &[("east", "East"), ("west", "West")] };
    pub const PRIORITY_ORDER: Self = Self {
        name: "priority_order",
        values: &[("high-first", "The highest number is most urgent"), ("low-first", "1 is most urgent")],
    };
    pub const PRIORITY_LETTERS: Self = Self {
        name: "priority_letters",
        values: &[("grades", "A is most urgent"), ("initials", "Alta, baixa, crítica")],
    };
    pub const WINDOW_RULE: Self = Self {
        name: "window_rule",
        values: &[("finish", "Work ends inside it"), ("start", "Work only starts inside it")],
    };
    /// Named with its word: `status:on hold`.
    pub const STATUS: Self = Self { name: "status", values: ROWS };
    pub const HIDDEN: Self = Self { name: "hidden", values: ROWS };
    pub const STRUCK: Self = Self { name: "struck", values: ROWS };
    pub const RETURN_LEGS: Self =
        Self { name: "return_legs", values: &[("same", "The same both ways"), ("none", "No way back")] };
    /// Takes the name of any code page.
    pub const ENCODING: Self = Self { name: "encoding", values: &[] };

    pub const ALL: [Self; 19] = [
        Self::DURATION,
        Self::BREAK,
        Self::MAX_MINUTES,
        Self::MAX_TRAVEL,
        Self::OVERTIME,
        Self::TIMES,
        Self::CLOCK,
        Self::ZONE,
        Self::AFTER_MIDNIGHT,
        Self::PLANE,
        Self::LETTER_O,
        Self::PRIORITY_ORDER,
        Self::PRIORITY_LETTERS,
        Self::WINDOW_RULE,
        Self::STATUS,
        Self::HIDDEN,
        Self::STRUCK,
        Self::RETURN_LEGS,
        Self::ENCODING,
    ];

    /// A doubt in which the first of `values` was assumed.
    pub fn doubt(self, table: &'static str, values: &[&str]) -> Doubt {
        self.doubt_named(self.name, table, values)
    }

    pub fn doubt_named(self, name: &str, table: &'static str, values: &[&str]) -> Doubt {
        let answer = |&value: &&str| {
            let label = self.values.iter().find(|(known, _)| *known == value).map_or(value, |(_, label)| label);
            Answer::new(label, Action::Read { topic: name.to_owned(), value: value.to_owned() })
        };
        Doubt::assumed(table, name, values.iter().map(answer))
    }
}

impl Answer {
    pub fn new(label: impl Into<String>, action: Action) -> Self {
        Self { label: label.into(), action }
    }
}

impl Doubt {
    const MOST_SAMPLES: usize = 4;

    /// Reading cannot go on until one of the answers is given.
    pub fn open(table: &'static str, subject: &str, answers: impl IntoIterator<Item = Answer>) -> Self {
        let answers = answers.into_iter().collect();
        Self { table, subject: subject.to_owned(), samples: Vec::new(), answers, is_assumed: false }
    }

    /// Reading went on with the first answer.
    pub fn assumed(table: &'static str, subject: &str, answers: impl IntoIterator<Item = Answer>) -> Self {
        Self { is_assumed: true, ..Self::open(table, subject, answers) }
    }

    pub fn showing(mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        cells.into_iter().take(50).for_each(|cell| self.add_sample(cell.as_ref()));
        self
    }

    pub fn add_sample(&mut self, cell: &str) {
        if self.samples.len() < Self::MOST_SAMPLES
            && !cell.is_empty()
            && !self.samples.iter().any(|known| known == cell)
        {
            self.samples.push(cell.to_owned());
        }
    }

    /// Each answer as its label and its flags. The one that was assumed silences the warning.
    pub fn flags(&self) -> impl Iterator<Item = String> {
        self.answers.iter().take(6).map(|answer| format!("{}: {}", answer.label, answer.action.flags(self.table)))
    }
}

/// An argument that a shell passes on as it is, whatever a heading holds.
fn argument(text: &str) -> String {
    let is_plain = text.chars().all(|letter| letter.is_alphanumeric() || "_.=:+-/,".contains(letter));
    if is_plain { text.to_owned() } else { format!("'{}'", text.replace(char::is_control, " ").replace('\'', "'\\''")) }
}

impl Action {
    fn flags(&self, table: &str) -> String {
        let flag = |name: &str, value: &str| format!("--{name} {}", argument(value));
        let all = |flags: Vec<String>| flags.join(" ");
        match self {
            Self::Match(fields) => {
                all(fields.iter().map(|(field, heading)| flag("map", &format!("{table}.{field}={heading}"))).collect())
            }
            Self::Keep(headings) => all(headings.iter().map(|heading| flag("keep", heading)).collect()),
            Self::Default { field, value } => flag("default", &format!("{table}.{field}={value}")),
            Self::Read { topic, value }
                if topic == Topic::WINDOW_RULE.name || (topic == Topic::PRIORITY_ORDER.name && table == "tasks") =>
            {
                flag("set", &format!("{topic}={value}"))
            }
            Self::Read { topic, value } => flag("read", &format!("{table}.{topic}={value}")),
            Self::DateOrder(DateOrder::DayFirst) => flag("date-order", "day-first"),
            Self::DateOrder(DateOrder::MonthFirst) => flag("date-order", "month-first"),
            Self::Day(day) => flag("day", &day.to_string()),
            Self::Days(first, last) => {
                all(vec![flag("set", &format!("date={first}")), flag("set", &format!("last_date={last}"))])
            }
            Self::Technicians(count) => flag("technicians", &count.to_string()),
        }
    }
}
