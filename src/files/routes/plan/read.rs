//! A plan from its rows. Only their order, dates and names count, since times follow from the rules.

use std::collections::HashMap;

use jiff::civil::Date;

use crate::{
    files::{Cell, Fit, Ids, Report, Row, Table, report::quoted},
    routes::{Day, Plan, ShiftId, Status, TaskId, TechId, dispatch::WrittenTimes},
    time::{Clock, Seconds, Span},
};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Task,
    Break,
    Return,
    Unassigned,
}

const KINDS: [(Kind, &str); 4] =
    [(Kind::Task, "task"), (Kind::Break, "break"), (Kind::Return, "return"), (Kind::Unassigned, "unassigned")];

/// What a row is. Who does a task is whatever its `technician` cell says, so editing that one cell is enough.
fn kind(row: &mut Row<'_, '_>) -> Kind {
    match row.get("kind", |cell| cell.one_of(&KINDS)) {
        Some(kind @ (Kind::Break | Kind::Return)) => kind,
        _ if row.text("technician").is_empty() => Kind::Unassigned,
        _ => Kind::Task,
    }
}

/// A row that belongs to a route.
struct Line {
    /// In the grid.
    row: usize,
    kind: Kind,
    shift: ShiftId,
    task: Option<TaskId>,
}

struct Reader<'a> {
    day: &'a Day,
    fit: Fit,
    technicians: Ids<'a>,
    tasks: Ids<'a>,
    /// Each person's shifts on each date, in the order of time.
    shifts: HashMap<(TechId, Option<Date>), Vec<ShiftId>>,
    /// The shift of the row before.
    last: Option<ShiftId>,
}

impl<'a> Reader<'a> {
    fn new(day: &'a Day, fit: Fit) -> Self {
        let mut shifts = HashMap::<_, Vec<_>>::new();
        day.shift_ids().for_each(|id| shifts.entry((day.technician_of(id), day.date_of(id))).or_default().push(id));
        let technicians = Ids::new(day.technicians.iter().map(|technician| (&*technician.id, &*technician.name)));
        Self {
            day,
            fit,
            technicians,
            tasks: Ids::new(day.tasks.iter().map(|task| (&*task.id, ""))),
            shifts,
            last: None,
        }
    }

    /// Of a split shift, the part in which the row starts or, with no start, that of the row before.
    fn shift(&mut self, row: &mut Row<'_, '_>, (person, date): (TechId, Option<Date>)) -> Option<ShiftId> {
        let shifts = self.shifts.get(&(person, date))?;
        let start =
            row.table.cell(row.index, "start").and_then(|cell| cell.clock().ok()).filter(|_| kind(row) != Kind::Return);
        let has_begun =
            |start: Clock| shifts.iter().rfind(|&&shift| self.day.worker(shift).shift.start <= start).copied();
        let same = self.last.filter(|last| start.is_none() && shifts.contains(last));
        self.last = same.or_else(|| has_begun(start?)).or(shifts.first().copied());
        self.last
    }

    fn line(&mut self, row: &mut Row<'_, '_>, is_dated: bool) -> Option<Line> {
        let (kind, day, fit) = (kind(row), self.day, self.fit);
        if kind == Kind::Unassigned {
            (fit == Fit::Exact).then(|| self.tasks.named_in(row, "task", "tasks", fit));
            return None;
        } else if kind != Kind::Task {
            let date = row.table.cell(row.index, "date").filter(|_| is_dated).map(|cell| cell.date().ok());
            let person = TechId::new(self.technicians.find(row.text("technician"))?);
            let shift = self.shift(row, (person, date.unwrap_or(day.settings.date)))?;
            return Some(Line { row: row.index, kind, shift, task: None });
        }
        let person = self.technicians.named_in(row, "technician", "technicians", fit).map(TechId::new);
        let task = self.tasks.named_in(row, "task", "tasks", fit).map(TaskId::new);
        let date = if is_dated { Some(row.need("date", Cell::date)?) } else { day.settings.date };
        let Some(shift) = self.shift(row, (person?, date)) else {
            let text = format!("{} has no shift on {}", quoted(row.text("technician")), date.unwrap_or_default());
            match fit {
                Fit::Exact => row.error("technician", text),
                // The plan may be of a week, of which only some days are planned again.
                Fit::Loose if date.is_some_and(|date| day.day_number(date).is_none()) => {}
                Fit::Loose => row.warn("technician", text),
            }
            return None;
        };
        Some(Line { row: row.index, kind, shift, task: Some(task?) })
    }

    fn lines(mut self, table: &Table, report: &mut Report) -> Vec<Line> {
        // In a plan of one day, a column `date` may be the user's own, which only the tasks' rows have.
        let dates_return = |row| table.cell(row, "date").is_some() && table.cell(row, "task").is_none();
        let is_dated =
            self.day.has_several_days() || (self.day.settings.date.is_some() && table.body().any(dates_return));
        if is_dated && !table.has("date") && !table.body().is_empty() {
            report.error(table.location(), "no column is date, which a plan of several days needs");
            return Vec::new();
        }
        let mut lines: Vec<_> = table.read_rows(report, |row| self.line(row, is_dated)).into_iter().flatten().collect();
        number_parts(self.day, &mut lines);
        lines
    }
}

/// Gives each row of a task with a crew or with visits a stop of its own: visits in the order of their dates, and a
/// member the one that names them. A row too many gets the last again, which `check` then finds.
fn number_parts(day: &Day, lines: &mut [Line]) {
    let mut repeated: Vec<_> =
        lines.iter_mut().filter(|line| line.task.is_some_and(|it| day.parts(it).len() > 1)).collect();
    let (people, mut is_taken) = (day.people_by_row(), vec![false; day.tasks.len()]);
    let holder = |part: TaskId| {
        let task = &day.tasks[part];
        task.started.map(|started| people[started.by.index()]).or(task.pinned_to).filter(|_| task.visits.count <= 1)
    };
    let own = |line: &Line| day.parts(line.task?).find(|&part| holder(part) == Some(day.technician_of(line.shift)));
    repeated.sort_by_key(|line| (own(line).is_none(), line.shift));
    for line in repeated {
        let mut parts = line.task.into_iter().flat_map(|task| day.parts(task));
        let is_free = |part: &TaskId| !is_taken[*part] && day.tasks[*part].done.is_none();
        line.task = own(line).filter(is_free).or_else(|| parts.clone().find(is_free)).or(parts.next_back());
        line.task.into_iter().for_each(|part| is_taken[part] = true);
    }
}

pub(in crate::files::routes) fn read(day: &Day, table: &Table, fit: Fit, report: &mut Report) -> Plan {
    let mut plan = Plan { routes: vec![Vec::new(); day.shift_ids().len()] };
    // Without `now` nothing is on record as done on the way, so a finished task has no place in a new plan.
    let is_planned = |task: &TaskId| match day.tasks[*task].status {
        Status::Open => true,
        Status::Done => fit == Fit::Exact || day.settings.now.is_some(),
        Status::Cancelled => fit == Fit::Exact,
    };
    for Line { shift, task, .. } in Reader::new(day, fit).lines(table, report) {
        plan.routes[shift].extend(task.filter(is_planned));
    }
    plan
}

/// The times in a plan file, as far as they can be read.
pub(in crate::files::routes) fn written_times(day: &Day, table: &Table) -> WrittenTimes {
    let (tasks, mut written) = (Ids::new(day.tasks.iter().map(|task| (&*task.id, ""))), WrittenTimes::default());
    for Line { row, kind, shift, task } in Reader::new(day, Fit::Loose).lines(table, &mut Report::default()) {
        let cell = |field| table.cell(row, field);
        let clock = |field| cell(field)?.clock().ok();
        let clocks = |field| cell(field)?.list().map(|item| item.clock().ok()).collect::<Option<Vec<_>>>();
        if let Some((left, places)) = clocks("left_for_diversion").zip(cell("diverted_from")) {
            let places = places.items(|id| tasks.find(id.text).map(TaskId::new).ok_or_else(|| "a task".into()));
            written
                .waits
                .insert((shift, task), places.zip(left).filter_map(|(at, left)| Some((at.ok()?, left))).collect());
        }
        let travel = cell("travel_minutes").and_then(|cell| cell.duration().ok()).unwrap_or(Seconds::ZERO);
        match kind {
            Kind::Task => {
                let approach =
                    clock("arrival").zip(clock("start")).map(|(arrival, end)| Span { start: arrival - travel, end });
                written.approaches.extend(task.zip(approach));
            }
            Kind::Break => written.breaks.entry(shift).or_default().extend(clock("start")),
            Kind::Return | Kind::Unassigned => {
                written.breaks.entry(shift).or_default().extend(clocks("break_after_return").into_iter().flatten());
            }
        }
    }
    written
}
