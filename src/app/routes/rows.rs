//! Which technicians the board shows, in what order and in what groups.

use std::collections::BTreeMap;

use crate::routes::{Day, Problem, Schedule, TechId, Technician};

/// What technicians are filtered, sorted or grouped by.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Field {
    Skill,
    Base,
    /// One of the user's own columns, by its heading.
    Own(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Order {
    #[default]
    Table,
    Name,
    LeastBusy,
    By(Field),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct RowChoices {
    /// A row is shown if, for each field named, it has one of the values.
    pub filter: Vec<(Field, String)>,
    pub order: Order,
    pub group: Option<Field>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Line<T> {
    Heading(String),
    Row(T),
}

impl Field {
    pub fn all(day: &Day) -> Vec<Self> {
        let own = headings(day.technicians.iter().map(|technician| technician.extra.as_slice()));
        [Self::Skill, Self::Base].into_iter().chain(own.into_iter().map(Self::Own)).collect()
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Skill => "Skill",
            Self::Base => "Base",
            Self::Own(heading) => heading,
        }
    }

    /// At least one. A base with no address is called after the first technician who has it.
    pub fn values(&self, day: &Day, technician: &Technician) -> Vec<String> {
        let mut values: Vec<String> = match self {
            Self::Skill => technician.skills.iter().map(|skill| skill.name.to_lowercase()).collect(),
            Self::Own(heading) => cell(&technician.extra, heading).map(str::to_owned).into_iter().collect(),
            Self::Base => {
                let key = |row: &Technician| (row.base.position, row.base.name.clone());
                let is_shared = |other: &&Technician| day.is_placed(&other.base) && key(other) == key(technician);
                let first = day.technicians.iter().find(is_shared).unwrap_or(technician);
                let address = Some(first.address.clone()).filter(|address| !address.is_empty());
                vec![address.or(first.base.name.clone()).unwrap_or_else(|| format!("{}'s base", first.label()))]
            }
        };
        values.sort();
        values.dedup();
        if values.is_empty() { vec![format!("No {}", self.name().to_lowercase())] } else { values }
    }
}

/// The headings of the user's own columns that some row fills, in the table's order.
pub(super) fn headings<'a>(rows: impl Iterator<Item = &'a [(String, String)]>) -> Vec<String> {
    let mut headings: Vec<String> = Vec::new();
    for (heading, cell) in rows.flatten() {
        if !cell.is_empty() && !headings.contains(heading) {
            headings.push(heading.clone());
        }
    }
    headings
}

pub(super) fn cell<'a>(own: &'a [(String, String)], heading: &str) -> Option<&'a str> {
    own.iter().find(|(other, _)| other == heading).map(|(_, cell)| cell.trim()).filter(|cell| !cell.is_empty())
}

/// Sorts "Zone 2" before "zone 10".
pub(super) fn natural_key(text: &str) -> Vec<(String, u64)> {
    let (mut key, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let (words, tail) = rest.split_at(rest.find(|letter: char| letter.is_ascii_digit()).unwrap_or(rest.len()));
        let (digits, tail) = tail.split_at(tail.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(tail.len()));
        key.push((words.to_lowercase(), digits.parse().unwrap_or_default()));
        rest = tail;
    }
    key
}

/// A route's work and travel.
pub(super) fn busy_seconds(route: &Schedule) -> i64 {
    route.totals.work + route.totals.travel
}

pub(super) fn busy_share(problem: &Problem, route: &Schedule) -> f64 {
    busy_seconds(route) as f64 / f64::from(problem.shifts[route.shift].hours.length().0.max(1))
}

impl RowChoices {
    pub fn shows(&self, day: &Day, technician: &Technician) -> bool {
        self.filter.iter().all(|(field, _)| {
            field.values(day, technician).into_iter().any(|value| self.filter.contains(&(field.clone(), value)))
        })
    }

    /// Those of `all` that are shown, in order. Someone with several skills is in the group of each.
    pub fn lines<T: Copy>(
        &self,
        day: &Day,
        all: impl Iterator<Item = T>,
        row: impl Fn(T) -> TechId,
        busy: impl Fn(T) -> f64,
    ) -> Vec<Line<T>> {
        let technician = |one: T| &day.technicians[row(one)];
        let mut shown: Vec<_> = all.filter(|&one| self.shows(day, technician(one))).collect();
        match &self.order {
            Order::Table => {}
            Order::Name => shown.sort_by_cached_key(|&one| natural_key(technician(one).label())),
            Order::LeastBusy => shown.sort_by(|&one, &other| busy(one).total_cmp(&busy(other))),
            Order::By(field) => {
                shown.sort_by_cached_key(|&one| natural_key(&field.values(day, technician(one)).join(" ")));
            }
        }
        let Some(field) = &self.group else { return shown.into_iter().map(Line::Row).collect() };
        let mut groups: BTreeMap<_, Vec<T>> = BTreeMap::new();
        for one in shown {
            for value in field.values(day, technician(one)) {
                groups.entry((natural_key(&value), value)).or_default().push(one);
            }
        }
        let group = |((_, value), members): ((_, String), Vec<T>)| {
            [Line::Heading(format!("{value} ({})", members.len()))]
                .into_iter()
                .chain(members.into_iter().map(Line::Row))
        };
        groups.into_iter().flat_map(group).collect()
    }
}

impl<T: Copy> Line<T> {
    pub fn row(&self) -> Option<T> {
        if let Self::Row(row) = self { Some(*row) } else { None }
    }
}
