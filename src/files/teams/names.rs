//! People, as a job's cells name them.

use super::ids_of;
use crate::{
    files::{Cell, Expected, Ids, Value, report::quoted},
    teams::{Need, Period, Person, PersonId, Seat, same_name},
};

const A_PERSON: &str = "the id or name of one of the people";

pub(crate) struct Names<'a> {
    people: &'a [Person],
    ids: Ids<'a>,
}

impl<'a> Names<'a> {
    pub fn new(people: &'a [Person]) -> Self {
        Self { people, ids: ids_of(people) }
    }

    pub fn person(&self, text: &str) -> Result<PersonId, Expected> {
        self.ids.find(text.trim()).map(PersonId::new).ok_or_else(|| A_PERSON.into())
    }

    /// `P1:welding`. A bare `P1` stands for the first of the needs that they hold, or else for the first.
    pub fn seat(&self, item: Cell<'_>, needs: &[Need]) -> Result<Seat, Expected> {
        if let Ok(person) = self.person(item.text) {
            let is_held =
                |name: &&String| self.people[person].competencies.iter().any(|held| same_name(&held.name, name));
            let mut roles = needs.iter().map(|need| &need.competency.name);
            let role = roles.clone().find(is_held).or(roles.next());
            return Ok(Seat { person, competency: role.cloned().unwrap_or_default() });
        }
        let (person, role) = item.text.rsplit_once(':').filter(|(_, role)| !role.contains(',')).ok_or(A_PERSON)?;
        Ok(Seat { person: self.person(person)?, competency: role.trim().to_owned() })
    }
}

/// A list in which every item has to name someone.
pub(crate) fn all<T>(cell: Cell<'_>, read: impl Fn(Cell<'_>) -> Result<T, Expected>) -> Result<Vec<T>, Expected> {
    let named = |(text, expected): (&str, Expected)| expected.of(&quoted(text));
    cell.items(read).map(|item| item.map_err(named)).collect()
}

pub(crate) fn written_people(period: &Period, people: &[PersonId]) -> Value {
    Value::list(people.iter().map(|&person| &period.people[person].id))
}

pub(crate) fn written_seats(period: &Period, seats: &[Seat]) -> Value {
    Value::list(seats.iter().map(|seat| format!("{}:{}", period.people[seat.person].id, seat.competency)))
}
