//! From the builders to the Routes board's data, with the checks that reading a table makes.

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    ops::RangeInclusive,
    sync::Arc,
    time::Duration,
};

use super::{
    builders::{Day, End, Goal, Matrix, Place, Shift, Task, Technician, WindowRule},
    date::Date,
    time::{Time, to_seconds},
};
use crate::{
    files::routes::breaks::first_out_of_order,
    routes::{self, Amounts, DateRange, Need, Plan, PriorityRule, TaskDates, TaskId, TaskLinks, TechId, Weekdays},
    solve::require,
    time::{Seconds, Span},
    travel::{self, TrafficHours, UNREACHABLE},
};

/// The day as the board holds it, or the first thing that is wrong with it. The board's own validation comes after.
pub(super) fn to_board(day: &Day) -> Result<routes::Day, String> {
    let technician_ids = positions("technician", day.technicians.iter().map(|technician| &technician.id))?;
    let task_ids = positions("task", day.tasks.iter().map(|task| &task.id))?;
    let mut converter = Converter { technician_ids, task_ids, has_matrix: day.matrix.is_some(), is_on_globe: None };
    let mut data = routes::Day { matrix: day.matrix.as_ref().map(matrix).transpose()?, ..Default::default() };
    // Each one's first shift comes first, so that their position is that of their first row.
    let first = day.technicians.iter().map(|technician| (technician, &technician.shifts[0]));
    let others = day.technicians.iter().flat_map(|it| it.shifts[1..].iter().map(move |shift| (it, shift)));
    for (technician, shift) in first.chain(others) {
        let converted = converter.technician(technician, shift);
        data.technicians.push(converted.map_err(|cause| format!("technician {}: {cause}", technician.id))?);
    }
    for task in &day.tasks {
        data.tasks.push(converter.task(task).map_err(|cause| format!("task {}: {cause}", task.id))?);
    }
    for &(hours, factor) in &day.traffic {
        let (span, factor) = (span(hours, "traffic")?, in_range("traffic's factor", factor, TrafficHours::FACTORS)?);
        data.traffic.push(TrafficHours { span, factor, days: TrafficHours::EVERY_DAY });
    }

    let is_dated =
        |row: &routes::Technician| row.date.is_some() || row.days != Weekdays::EVERY_DAY || !row.unavailable.is_empty();
    let has_dates =
        data.technicians.iter().any(is_dated) || data.tasks.iter().any(|it| it.dates != TaskDates::default());
    require(day.dates.is_some() || !has_dates, "shifts or tasks have dates or weekdays, and the plan has no dates")?;

    let settings = &mut data.settings;
    if let Some((first, last)) = day.dates {
        (settings.date, settings.last_date) =
            (Some(first.to_civil()?), Some(last.to_civil()?).filter(|_| last != first));
    }
    settings.require_due = day.requires_due;
    settings.quantities = day.quantities.clone();
    settings.priority_rule = if day.is_strict { PriorityRule::Strict } else { PriorityRule::Sum };
    if let Some(speed) = day.speed_kmh {
        settings.travel.speed_kmh = in_range("speed_kmh", speed, 0.001..=1e6)?;
    }
    if let Some(detour) = day.detour {
        settings.travel.detour = in_range("detour", detour, 0.001..=1000.0)?;
    }
    settings.goal = day.goal.map_or(settings.goal, |goal| match goal {
        Goal::FreeTime => routes::Goal::FreeTime,
        Goal::Travel => routes::Goal::Travel,
        Goal::Balance => routes::Goal::Balance,
        Goal::Cost => routes::Goal::Cost,
        Goal::Practical => routes::Goal::Practical,
    });
    settings.window_rule = day.window_rule.map_or(settings.window_rule, |rule| match rule {
        WindowRule::Finish => routes::WindowRule::Finish,
        WindowRule::Start => routes::WindowRule::Start,
    });
    data.lay_out(&mut Plan::default());
    Ok(data)
}

/// What one row's checks need to know of the others.
struct Converter<'a> {
    technician_ids: HashMap<&'a str, usize>,
    task_ids: HashMap<&'a str, usize>,
    has_matrix: bool,
    /// The kind of the first coordinates seen.
    is_on_globe: Option<bool>,
}

impl Converter<'_> {
    fn technician(&mut self, technician: &Technician, shift: &Shift) -> Result<routes::Technician, String> {
        let Shift { hours, date, days, base, end, breaks: asked, max_tasks, capacity, quantities } = shift;
        let range = |&(first, last): &(Date, Date)| Ok(DateRange { first: first.to_civil()?, last: last.to_civil()? });
        let mut breaks = Vec::new();
        for &(length, window) in asked {
            let (length, window) = (to_seconds(length, "the break")?, span(window, "the break's window")?);
            require(length <= window.length(), &format!("a break of {length} does not fit in {window}"))?;
            breaks.extend((length > Seconds::ZERO).then_some(routes::Break { length, window }));
        }
        require(breaks.len() <= routes::Break::MOST, "the shift has more than three breaks")?;
        if let Some(at) = first_out_of_order(&breaks) {
            return Err(format!("the break in {} cannot follow the one before it", breaks[at].window));
        }
        Ok(routes::Technician {
            id: technician.id.clone(),
            name: technician.name.clone(),
            shift: span(*hours, "the shift")?,
            date: date.map(Date::to_civil).transpose()?,
            days: *days,
            unavailable: technician.unavailable.iter().map(range).collect::<Result<_, String>>()?,
            base: self.place(base)?,
            end: match end {
                Some(End::Base) => routes::End::Base,
                Some(End::At(place)) => routes::End::At(self.place(place)?),
                None => routes::End::Open,
            },
            skills: skills(&technician.skills)?,
            breaks,
            capacity: amounts("capacity", capacity)?,
            quantities: quantities.clone(),
            max_tasks: *max_tasks,
            ..Default::default()
        })
    }

    fn task(&mut self, task: &Task) -> Result<routes::Task, String> {
        let allowed = task.allowed.as_ref().map(|ids| self.technicians_with(ids));
        Ok(routes::Task {
            id: task.id.clone(),
            name: task.name.clone(),
            priority: task.priority,
            duration: to_seconds(task.duration, "its duration")?,
            windows: task.windows.iter().map(|&window| span(window, "a window")).collect::<Result<_, _>>()?,
            skills: skills(&task.skills)?,
            allowed: allowed.transpose()?,
            need: if task.is_required { Need::Required } else { Need::Optional },
            preferred: self.technicians_with(&task.preferred)?.to_vec(),
            delivery: amounts("delivery", &task.delivery)?,
            pickup: amounts("pickup", &task.pickup)?,
            quantities: task.quantities.clone(),
            pinned_to: task.pinned_to.as_deref().map(|id| self.technician_with(id)).transpose()?,
            pinned_start: task.pinned_start.map(|start| start.to_clock("its pinned start")).transpose()?,
            dates: task.when.dates()?,
            visits: task.when.visits,
            links: self.links(task)?,
            place: self.place(&task.place)?,
            ..Default::default()
        })
    }

    fn links(&self, Task { links, .. }: &Task) -> Result<TaskLinks, String> {
        let find = |id: &String| self.task_ids.get(&**id).ok_or_else(|| format!("there is no task {id:?}"));
        let after =
            links.after.iter().map(|id| find(id).copied().map(TaskId::new)).collect::<Result<BTreeSet<_>, _>>()?;
        // The board refuses a gap that is too long.
        let gap = |length: Duration| Seconds(length.as_secs_f64().round() as i32);
        Ok(TaskLinks {
            after: after.into_iter().collect(),
            min_gap: gap(links.min_gap),
            max_gap: links.max_gap.map(gap),
            carries: amounts("carries", &links.carries)?,
            ..links.plain.clone()
        })
    }

    fn technician_with(&self, id: &str) -> Result<TechId, String> {
        self.technician_ids.get(id).copied().map(TechId::new).ok_or_else(|| format!("there is no technician {id:?}"))
    }

    /// In the day's order, each once.
    fn technicians_with(&self, ids: &[String]) -> Result<Arc<[TechId]>, String> {
        let mut found = ids.iter().map(|id| self.technician_with(id)).collect::<Result<Vec<_>, _>>()?;
        found.sort_unstable();
        found.dedup();
        Ok(found.into())
    }

    fn place(&mut self, Place(place): &Place) -> Result<travel::Place, String> {
        if let Some(name) = place.name.as_ref().filter(|_| !self.has_matrix) {
            return Err(format!("the place {name:?} is only a name, and the day has no matrix"));
        }
        if let Some(is_on_globe) = place.position.map(travel::Position::is_on_globe)
            && *self.is_on_globe.get_or_insert(is_on_globe) != is_on_globe
        {
            let kind = |is_on_globe| if is_on_globe { "latitude and longitude" } else { "x and y" };
            return Err(format!("a place has {}, and an earlier one has {}", kind(is_on_globe), kind(!is_on_globe)));
        }
        Ok(place.clone())
    }
}

/// The position of each id. `kind` names the rows in the error.
fn positions<'a>(kind: &str, ids: impl Iterator<Item = &'a String>) -> Result<HashMap<&'a str, usize>, String> {
    let mut positions = HashMap::new();
    for (at, id) in ids.enumerate() {
        if id.trim().is_empty() {
            return Err(format!("the {kind} at index {at} has no id"));
        }
        if positions.insert(id.as_str(), at).is_some() {
            return Err(format!("{kind} {id}: another {kind} has the same id"));
        }
    }
    Ok(positions)
}

fn span((start, end): (Time, Time), what: &str) -> Result<Span, String> {
    if end < start {
        return Err(format!("{what} ends at {end}, before it starts at {start}"));
    }
    let end = end.to_clock(&format!("the end of {what}"))?;
    Ok(Span { start: start.to_clock(what)?, end })
}

fn skills(skills: &[(String, u32)]) -> Result<Vec<routes::Skill>, String> {
    require(skills.iter().all(|(name, _)| !name.trim().is_empty()), "a skill has no name")?;
    Ok(skills.iter().map(|(name, level)| routes::Skill { name: name.trim().to_owned(), level: *level }).collect())
}

fn amounts(what: &str, amounts: &[(String, f64)]) -> Result<Amounts, String> {
    amounts.iter().map(|(name, amount)| Ok((name.trim(), in_range(what, *amount, 0.0..=Amounts::MOST)?))).collect()
}

fn in_range(setting: &str, value: f64, range: RangeInclusive<f64>) -> Result<f64, String> {
    let (least, most) = (range.start(), range.end());
    require(range.contains(&value), &format!("{setting} is {value}; expected a number from {least} to {most}"))?;
    Ok(value)
}

/// As in a table, a place's own cell takes no time if it is empty.
fn matrix(Matrix { names, rows }: &Matrix) -> Result<Arc<travel::Matrix>, String> {
    let (size, mut seen, mut seconds) = (names.len(), HashSet::new(), Vec::new());
    require(
        rows.len() == size,
        &format!("matrix: expected a row for each of {size} places, and found {}", rows.len()),
    )?;
    for (from, row) in names.iter().zip(rows) {
        let failed = |cause: String| format!("matrix row {from:?}: {cause}");
        if from.trim().is_empty() || !seen.insert(from) {
            return Err(failed("each place needs a name of its own".into()));
        }
        if row.len() != size {
            return Err(failed(format!("expected a time for each of {size} places, and found {}", row.len())));
        }
        for (to, time) in names.iter().zip(row) {
            seconds.push(match *time {
                Some(time) => to_seconds(time, format_args!("the time to {to:?}")).map_err(failed)?,
                None if to == from => Seconds::ZERO,
                None => UNREACHABLE,
            });
        }
    }
    Ok(Arc::new(travel::Matrix { names: names.clone(), seconds }))
}
