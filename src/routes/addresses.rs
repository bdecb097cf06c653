//! The rows of a day that are placed by their addresses, and those whose places are missing or in doubt.

use std::sync::Arc;

use super::{Day, End, ShiftId, Status, TaskId, Technician};
use crate::travel::{Effort, Finding, Located, Lookup, Place, Position, Query, Sources, address_key, middle_of};

/// A row that has an address and a place: a task, or a technician with their base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Addressee {
    Base(ShiftId),
    Task(TaskId),
}

/// A row with no place, or with one that needs a look.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Doubt {
    pub row: Addressee,
    pub is_placed: bool,
    /// A clause such as "its street is not on the map".
    pub why: String,
    pub finding: Option<Arc<Finding>>,
}

/// How a day's addresses stand.
#[derive(Clone, Debug, Default)]
pub(crate) struct Addresses {
    /// In the order of the rows. Closed tasks have none.
    pub doubts: Vec<Doubt>,
    /// Without its findings.
    pub lookup: Lookup,
}

impl Technician {
    fn is_amid_tasks(&self) -> bool {
        self.base.position.is_none() && self.address == Self::AMID_TASKS
    }
}

impl Day {
    pub fn addressees(&self) -> impl Iterator<Item = Addressee> + use<> {
        self.shifts_by_row().into_iter().flatten().map(Addressee::Base).chain(self.task_ids().map(Addressee::Task))
    }

    pub fn address_of(&self, row: Addressee) -> (&str, &Place) {
        match row {
            Addressee::Base(id) => (&self.worker(id).address, &self.worker(id).base),
            Addressee::Task(id) => (&self.tasks[id].address, &self.tasks[id].place),
        }
    }

    pub fn address_mut(&mut self, row: Addressee) -> (&mut String, &mut Place) {
        match row {
            Addressee::Base(id) => {
                let row = self.row_of(id);
                let technician = &mut self.technicians[row];
                (&mut technician.address, &mut technician.base)
            }
            Addressee::Task(id) => {
                let task = &mut self.tasks[id];
                (&mut task.address, &mut task.place)
            }
        }
    }

    /// "T7", or "Ana's base".
    pub fn name_of(&self, row: Addressee) -> String {
        match row {
            Addressee::Base(id) => format!("{}'s base", self.worker(id).label()),
            Addressee::Task(id) => self.tasks[id].id.clone(),
        }
    }

    /// Whether travel times to a place are known. A travel table needs no coordinates.
    pub fn is_placed(&self, place: &Place) -> bool {
        place.position.is_some() || self.matrix.is_some()
    }

    /// Whether the places are latitudes and longitudes, as they are until the user gives x and y.
    pub fn is_on_globe(&self) -> bool {
        let ends = self.technicians.iter().filter_map(|one| if let End::At(end) = &one.end { Some(end) } else { None });
        let mut places = self.addressees().map(|row| self.address_of(row).1).chain(ends);
        places.find_map(|place| place.position).is_none_or(Position::is_on_globe)
    }

    /// Puts a row where the user says, and with it every row of the same address whose coordinates they did not give.
    pub fn place_by_hand(&mut self, row: Addressee, position: Position) {
        let row = match row {
            Addressee::Task(task) => Addressee::Task(self.first_part(task)),
            Addressee::Base(shift) => {
                let original = self.worker(shift).copy_of.unwrap_or(self.row_of(shift));
                let own = self.shifts_by_row()[original.index()];
                own.map_or_else(
                    || {
                        self.worker_mut(shift);
                        row
                    },
                    Addressee::Base,
                )
            }
        };
        let key = address_key(self.address_of(row).0);
        let is_by_address = !key.is_empty() && position.is_on_globe();
        for other in self.addressees() {
            let (address, place) = self.address_mut(other);
            let follows = is_by_address && (place.position.is_none() || place.located.is_some());
            if other == row || (follows && address_key(address) == key) {
                (place.position, place.located) = (Some(position.rounded()), is_by_address.then_some(Located::ByHand));
            }
        }
    }

    /// This day with a place for each address that has been found. Coordinates that a row has already always win.
    pub fn located(self: &Arc<Self>, sources: &Sources, effort: Effort<'_>) -> Arc<Self> {
        let ((rows, lookup), mut day) = (self.look_up(sources, effort), self.clone());
        for (row, finding) in rows.into_iter().zip(&lookup.findings) {
            if let (None, Some(found)) =
                (self.address_of(row).1.position, finding.as_ref().and_then(|finding| finding.found.as_ref()))
            {
                let place = Arc::make_mut(&mut day).address_mut(row).1;
                (place.position, place.located) = (Some(found.position), Some(found.located));
            }
        }
        if let Some(middle) = day.awaited_middle().filter(|_| !lookup.is_pending) {
            for technician in
                Arc::make_mut(&mut day).technicians.iter_mut().filter(|technician| technician.is_amid_tasks())
            {
                (technician.address, technician.base) = (String::new(), middle.into());
            }
        }
        day
    }

    /// The middle of the tasks, if a base is waiting for it and some task has a place.
    fn awaited_middle(&self) -> Option<Position> {
        let open = self.tasks.iter().filter(|task| task.status == Status::Open).filter_map(|task| task.place.position);
        self.technicians.iter().any(Technician::is_amid_tasks).then(|| middle_of(&open.collect::<Vec<_>>()))?
    }

    fn is_work(&self, row: Addressee) -> bool {
        !matches!(row, Addressee::Task(task) if self.tasks[task].status != Status::Open)
    }

    /// The rows that have an address and no place, or a place that was found for them, and what is known of each.
    fn look_up(&self, sources: &Sources, effort: Effort<'_>) -> (Vec<Addressee>, Lookup) {
        if self.matrix.is_some() || !self.is_on_globe() {
            return Default::default();
        }
        let query = |row| {
            let (address, place) = self.address_of(row);
            let is_asked = place.position.is_none() || place.located.is_some_and(|located| located != Located::ByHand);
            let query = Query { address, needs_place: place.position.is_none(), is_work: self.is_work(row) };
            (is_asked && !address.trim().is_empty() && address != Technician::AMID_TASKS).then_some((row, query))
        };
        let (rows, queries): (Vec<_>, Vec<_>) = self.addressees().filter_map(query).unzip();
        (rows, sources.geocoder.look_up(&queries, &self.settings.travel, effort))
    }
}

impl Doubt {
    /// Why a task with no place is unassigned.
    pub fn reason(&self) -> String {
        format!("No place: {}", self.why)
    }
}

impl Addresses {
    /// It tells what is known, and waits for nothing.
    pub fn of(day: &Day, sources: &Sources) -> Self {
        let (rows, mut lookup) = day.look_up(sources, Effort::AtOnce);
        let mut findings = rows.into_iter().zip(std::mem::take(&mut lookup.findings)).peekable();
        let (mut doubts, is_on_globe) = (Vec::new(), day.is_on_globe());
        for row in day.addressees().filter(|_| day.matrix.is_none()) {
            let (address, place) = day.address_of(row);
            let finding = findings.next_if(|(asked, _)| *asked == row).and_then(|(_, finding)| finding);
            let found = finding.as_ref().and_then(|finding| finding.found.as_ref()).map(|found| found.position);
            let doubt = finding.as_ref().and_then(|finding| finding.doubt.as_deref());
            // It may have been found since the day was last located.
            lookup.is_pending |= place.position.is_none() && found.is_some();
            let why = match (place.position, place.located) {
                (None, _) if address.trim().is_empty() => Some("it has no address"),
                (None, _) if address == Technician::AMID_TASKS => None,
                (None, _) if !is_on_globe => Some("the day's places are x and y, which no address gives"),
                (None, _) => Some(doubt.filter(|_| found.is_none()).unwrap_or("its address is being looked up")),
                (position, _) if position == found => doubt,
                (_, Some(Located::Street)) => Some("only its street was found"),
                (_, Some(Located::Postcode)) => Some("only its postcode was found"),
                _ => None,
            };
            if let Some(why) = why.filter(|_| day.is_work(row)).map(str::to_owned) {
                doubts.push(Doubt { row, is_placed: place.position.is_some(), why, finding });
            }
        }
        lookup.is_pending |= day.awaited_middle().is_some();
        Self { doubts, lookup }
    }

    /// Why a command should stop rather than plan: the map cannot be read, or there is none and no task has a place
    /// without it.
    pub fn refusal(&self, day: &Day) -> Option<String> {
        let settings = &day.settings.travel;
        let has_map = settings.street_file().map_or(settings.streets.is_some(), std::path::Path::is_file);
        let has_none = !self.doubts.is_empty() && day.tasks.iter().all(|task| !day.is_placed(&task.place));
        self.lookup.map_fault.clone().or_else(|| {
            (has_none && !day.tasks.is_empty() && !has_map && settings.nominatim.is_none()).then(|| {
                match &settings.streets {
                    Some(path) => {
                        format!("the tasks have addresses but no coordinates, and the street map {path} is missing")
                    }
                    None => "the tasks have addresses but no coordinates; to place them, name a street map, \
                         as in --set streets=city.osm.pbf"
                        .into(),
                }
            })
        })
    }

    pub fn doubt(&self, row: Addressee) -> Option<&Doubt> {
        self.doubts.binary_search_by_key(&row, |doubt| doubt.row).ok().map(|at| &self.doubts[at])
    }

    /// A line for each cause, which names every row that has it.
    pub fn warnings(&self, day: &Day) -> Vec<String> {
        let Lookup { book_fault, server_fault, unapproved_server, is_pending, .. } = &self.lookup;
        let mut doubts: Vec<&Doubt> = self.doubts.iter().filter(|_| !is_pending).collect();
        doubts.sort_by_key(|doubt| (doubt.is_placed, &doubt.why));
        let lines = doubts.chunk_by(|a, b| (a.is_placed, &a.why) == (b.is_placed, &b.why)).map(|same| {
            let named = |doubt: &&Doubt| match day.address_of(doubt.row).0.trim() {
                address if address.is_empty() || same.len() > 10 => day.name_of(doubt.row),
                address => format!("{} ({address})", day.name_of(doubt.row)),
            };
            let (names, why) = (same.iter().map(named).collect::<Vec<_>>().join(", "), &same[0].why);
            match (same.len(), same[0].is_placed) {
                (1, false) => format!("{names} has no place: {why}"),
                (1, true) => format!("The place of {names} needs a look: {why}"),
                (count, false) => format!("{count} rows have no place, each because {why}: {names}"),
                (count, true) => format!("{count} places need a look, each because {why}: {names}"),
            }
        });
        let unapproved =
            unapproved_server.iter().map(|url| format!("The address server {url} is not used until you allow it"));
        book_fault.iter().chain(server_fault).cloned().chain(unapproved).chain(lines).collect()
    }
}
