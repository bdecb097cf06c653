//! Which technicians the board shows, in what order and in what groups.

use std::collections::BTreeMap;

use crate::routes::{Day, Problem, Review, Schedule, ShiftId, Technician, dispatch::Workload};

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
pub(super) enum Line {
    Heading(String),
    Shift(ShiftId),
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

/// The share of a shift that is work or travel.
pub(super) fn busy_share(problem: &Problem, route: &Schedule) -> f64 {
    let workload = Workload::of(problem, route);
    f64::from((workload.work + workload.travel).0) / f64::from(problem.shifts[route.shift].hours.length().0.max(1))
}

impl RowChoices {
    pub fn shows(&self, day: &Day, technician: &Technician) -> bool {
        self.filter.iter().all(|(field, _)| {
            field.values(day, technician).into_iter().any(|value| self.filter.contains(&(field.clone(), value)))
        })
    }

    /// Those of `shifts` that are shown, in order. Someone with several skills is in the group of each.
    pub fn lines(&self, problem: &Problem, review: &Review, shifts: impl Iterator<Item = ShiftId>) -> Vec<Line> {
        let day = &*problem.day;
        let mut shifts: Vec<_> = shifts.filter(|&shift| self.shows(day, day.worker(shift))).collect();
        match &self.order {
            Order::Table => {}
            Order::Name => shifts.sort_by_cached_key(|&shift| natural_key(day.worker(shift).label())),
            Order::LeastBusy => {
                shifts.sort_by_cached_key(|&shift| (busy_share(problem, &review.routes[shift]) * 1e4) as i64)
            }
            Order::By(field) => {
                shifts.sort_by_cached_key(|&shift| natural_key(&field.values(day, day.worker(shift)).join(" ")))
            }
        }
        let Some(field) = &self.group else { return shifts.into_iter().map(Line::Shift).collect() };
        let mut groups: BTreeMap<_, Vec<ShiftId>> = BTreeMap::new();
        for shift in shifts {
            for value in field.values(day, day.worker(shift)) {
                groups.entry((natural_key(&value), value)).or_default().push(shift);
            }
        }
        let group = |((_, value), shifts): ((_, String), Vec<ShiftId>)| {
            [Line::Heading(format!("{value} ({})", shifts.len()))]
                .into_iter()
                .chain(shifts.into_iter().map(Line::Shift))
        };
        groups.into_iter().flat_map(group).collect()
    }
}
