//! The ranges that the rest of the board relies on, checked wherever a day comes from outside.

use super::{Break, Day, End, Plan, Stop, Task, Technician, days_between, rules};
use crate::{
    solve::require,
    time::{Clock, Seconds, Span},
    travel::{Place, Position, TrafficHours},
};

fn check_clocks(clocks: impl IntoIterator<Item = Clock>) -> Result<(), String> {
    let in_range = |clock| (Clock::MIDNIGHT..=Clock::LIMIT).contains(&clock);
    require(clocks.into_iter().all(in_range), "a time is not within 14 days")
}

fn check_span(span: Span) -> Result<(), String> {
    check_clocks([span.start, span.end])?;
    require(span.start <= span.end, "a span ends before it starts")
}

fn check_length(length: Seconds) -> Result<(), String> {
    require((Seconds::ZERO..=Seconds::LIMIT).contains(&length), "a duration is not between 0 and 14 days")
}

fn check_place(place: &Place) -> Result<(), String> {
    require(place.position.is_none_or(Position::is_valid), "its coordinates are out of range")
}

impl Day {
    pub fn validate(&self) -> Result<(), String> {
        let given = self.tasks.iter().filter(|task| task.part == 0).count();
        require(given <= Self::MOST_TASKS, "the day has more than 20,000 tasks")?;
        require(self.tasks.len() <= 2 * Self::MOST_TASKS, "the tasks' visits and crews make more than 40,000 stops")?;
        self.check_dates()?;
        let rows = self.technicians.iter().filter(|row| row.date.is_none()).count();
        require(rows <= Self::MOST_TECHNICIANS, "the day has more than 2,000 technicians")?;
        require(
            self.technicians.len() - rows <= Self::MOST_SHIFTS,
            "the technicians have more than 10,000 dated rows",
        )?;
        require(self.settings.travel.is_valid(), "speed_kmh, detour and traffic must be above 0")?;
        require((0.0..=1e6).contains(&self.settings.stability), "stability must be from 0 to 1,000,000")?;
        check_clocks(self.settings.now).map_err(|cause| format!("now: {cause}"))?;
        self.settings.quantities.validate(&rules::of_settings().collect::<Vec<_>>())?;
        require(self.traffic.iter().all(TrafficHours::is_valid), "traffic: some hours or factor is out of range")?;
        require(self.traffic.len() <= Self::MOST_TRAFFIC_HOURS, "traffic has more than 1,000 rows")?;
        for (at, hours) in self.traffic.iter().enumerate() {
            if let Some(other) = self.traffic[..at].iter().find(|other| other.overlaps(hours)) {
                return Err(format!("traffic: {} overlaps {}", hours.span, other.span));
            }
        }
        rules::check_levels(self)?;
        for technician in &self.technicians {
            self.check_technician(technician).map_err(|cause| format!("technician {}: {cause}", technician.id))?;
        }
        for task in &self.tasks {
            self.check_task(task).map_err(|cause| format!("task {}: {cause}", task.id))?;
        }
        self.check_links().map_err(|error| format!("task {}: {}", self.tasks[error.task].id, error.cause))?;
        self.check_parts()?;
        self.check_shifts()
    }

    fn check_dates(&self) -> Result<(), String> {
        let Some(last) = self.settings.last_date else { return Ok(()) };
        let first = self.settings.date.ok_or("last_date needs a date")?;
        match days_between(first, last) + 1 {
            ..=0 => Err(format!("last_date, {last}, is before date, {first}")),
            days if days as usize > Self::MOST_DAYS => {
                Err(format!("{first} to {last} is {days} days; a plan covers 42 at most"))
            }
            _ => Ok(()),
        }
    }

    fn check_technician(&self, technician: &Technician) -> Result<(), String> {
        check_span(technician.shift)?;
        require(technician.unavailable.iter().all(|off| off.first <= off.last), "some days off end before they start")?;
        require(
            technician.copy_of.is_none_or(|row| row.index() < self.technicians.len()),
            "it copies a row that the day lacks",
        )?;
        check_clocks(technician.off_from.into_iter().chain(technician.breaks_begun.iter().copied()))?;
        check_place(&technician.base)?;
        technician.quantities.validate(rules::OF_TECHNICIANS)?;
        require(technician.capacity.is_valid(), "a capacity is not from 0 to 100,000,000")?;
        check_clocks(technician.waits.iter().map(|wait| wait.left_at))?;
        technician.waits.iter().filter_map(|wait| wait.drive).try_for_each(check_length)?;
        require(
            technician.waits.iter().all(|wait| wait.at.index() < self.tasks.len()),
            "it waits at a task that the day lacks",
        )?;
        if let End::At(place) = &technician.end {
            check_place(place)?;
        }
        require(technician.breaks.len() <= Break::MOST, "it has more than three breaks")?;
        for rule in &technician.breaks {
            check_span(rule.window)?;
            check_length(rule.length)?;
        }
        let known = technician.locked.iter().flatten().all(|task| task.index() < self.tasks.len());
        require(known, "the locked route has a task that the day lacks")
    }

    fn check_task(&self, task: &Task) -> Result<(), String> {
        require(task.priority <= Task::MOST_PRIORITY, "its priority is above 1,000,000")?;
        check_length(task.duration)?;
        check_length(Seconds(task.overrun.0.saturating_abs()))?;
        task.windows.iter().copied().try_for_each(check_span)?;
        check_clocks(task.pinned_start)?;
        require(
            task.dates.earliest.zip(task.dates.due).is_none_or(|(first, last)| first <= last),
            "its due_date is before its earliest_date",
        )?;
        let is_record =
            |work: Span| Clock::MIDNIGHT <= work.start && work.start <= work.end && work.end <= Stop::LATEST;
        require(task.done.is_none_or(|done| is_record(done.work)), "the times at which it was done are out of range")?;
        check_clocks(task.started.iter().flat_map(|started| [started.left_at, started.start]))?;
        task.started.iter().flat_map(|started| [started.drive, started.work]).flatten().try_for_each(check_length)?;
        check_place(&task.place)?;
        task.quantities.validate(rules::OF_TASKS)?;
        require(task.delivery.is_valid() && task.pickup.is_valid(), "a load is not from 0 to 100,000,000")?;
        let allowed = task.allowed.as_deref().unwrap_or_default().iter().copied();
        let mut named = allowed
            .chain(task.preferred.iter().copied())
            .chain(task.pinned_to)
            .chain(task.done.and_then(|done| done.by))
            .chain(task.started.map(|started| started.by));
        require(named.all(|id| id.index() < self.technicians.len()), "it names a technician that the day lacks")
    }
}

impl Plan {
    pub fn validate(&self, day: &Day) -> Result<(), String> {
        require(self.routes.len() == day.shift_ids().len(), "the plan does not have one route for each shift")?;
        let known = self.stops().all(|(_, task)| task.index() < day.tasks.len());
        require(known, "the plan has a task that the day lacks")
    }
}
