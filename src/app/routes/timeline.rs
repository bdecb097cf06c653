//! The day on the timeline: a row for each technician.

use egui::Ui;

use super::{Interaction, Item, Scene, Target, dispatch, tooltip};
use crate::{
    app::{
        icon,
        theme::Palette,
        timeline::{Bar, BarStyle, DropFit, Extent, Kind, Mark, Row, RowPoint, Scale, Timeline, TimelineSpec},
        widgets,
    },
    routes::{Schedule, ShiftId, Status, Stop, TaskId, dispatch::Workload},
    time::{Clock, Seconds, Span},
};

/// About how much of a whole day's timeline the mark of a return covers.
const HOUSE_WIDTH: Seconds = Seconds::from_minutes(20);

const LEGEND: &[(Kind, &str)] = &[
    (Kind::Work, "Work"),
    (Kind::Travel, "Travel"),
    (Kind::Wait, "Waiting"),
    (Kind::Break, "Break"),
    (Kind::Return, "Return"),
    (Kind::Window, "Window"),
    (Kind::Opening, "Fits here"),
];

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, timeline: &mut Timeline) {
    let palette = Palette::of(ui);
    if scene.data.technicians.is_empty() {
        ui.painter().rect_filled(ui.max_rect(), 0, palette.surface);
        let advice = "Add one from the Edit menu, or drop your files on the window.";
        return widgets::empty_state(ui, icon::PEOPLE, "No technicians yet", advice);
    }
    let review = interaction.review.clone();
    let day_of = |route: &Schedule| {
        let shift = scene.data.worker(route.shift).shift;
        Extent::from(Span { end: shift.end.max(route.back().min(shift.end + Seconds::DAY)), ..shift })
    };
    let reveal = interaction.selection.revealed().and_then(|item| match item {
        Item::Technician(technician) => Some((technician.index(), None)),
        Item::Task(task) => review.slots[task].map(|slot| {
            let stop = review.routes[slot.shift].stops.get(slot.index);
            (slot.shift.index(), stop.map(|stop| work_of(stop).into()))
        }),
    });
    let spec = TimelineSpec {
        scale: Scale::Hours,
        extent: review.routes.iter().map(day_of).reduce(Extent::union).unwrap_or_default(),
        heading: "Technicians",
        rows: review.routes.len(),
        lanes: &|_| 1,
        legend: LEGEND,
        now: scene.data.settings.now.map(|now| now.0.into()),
        is_dragging: interaction.drag.item().is_some(),
        reveal,
    };
    let shown = timeline.show(ui, &spec, |at| row(scene, interaction, ShiftId::new(at), palette));

    for (task, bar) in &shown.bars {
        dispatch::follow_task(ui, scene, interaction, *task, bar);
    }
    for (at, name) in &shown.names {
        dispatch::follow_technician(scene, interaction, ShiftId::new(*at), name);
    }
    if let Some(RowPoint { row, time }) = shown.pointer {
        let technician = ShiftId::new(row);
        interaction
            .drag
            .aim(time.map_or(Target::Route(technician), |time| Target::Time(technician, Clock(time as i32))));
    }
    shown.update_selection(&mut interaction.selection, Item::Task);
}

fn work_of(stop: &Stop) -> Span {
    Span { start: stop.start, end: stop.end }
}

fn row(scene: &Scene<'_>, interaction: &Interaction, id: ShiftId, palette: &Palette) -> Row<TaskId> {
    let (technician, shift) = (scene.data.worker(id), scene.problem.shifts[id].hours);
    let planned = &interaction.review.routes[id];
    let ghost = interaction.ghosts().iter().find(|ghost| ghost.shift == id);
    let route = ghost.unwrap_or(planned);
    let workload = Workload::of(&scene.problem, route);
    let busy = f64::from((workload.work + workload.travel).0) / f64::from(shift.length().0.max(1));

    let mut row = Row::new(technician.label(), palette.row(id.index()));
    row.figure = format!("{:.0}%", busy * 100.0);
    row.highlight = interaction.selection.highlight(Item::Technician(id));
    row.marks =
        Mark::those([(Mark::Violation, !route.violations.is_empty()), (Mark::Locked, technician.locked.is_some())]);
    let mut add = |kind, span: Span| {
        if span.start < span.end {
            row.bars.push(Bar::new(kind, span));
        }
    };
    add(Kind::Unavailable, Span { start: shift.end, end: technician.shift.end });
    add(Kind::Overtime, Span { start: shift.end, end: route.back() });
    let mut free = shift.start;
    for stop in &route.stops {
        add(Kind::Wait, Span { start: free, end: stop.leave });
        add(Kind::Travel, Span { start: stop.leave, end: stop.arrival });
        add(Kind::Wait, Span { start: stop.arrival, end: stop.start });
        free = stop.end;
    }
    if !route.stops.is_empty() {
        add(Kind::Wait, Span { start: free, end: route.homeward.start });
        add(Kind::Travel, route.homeward);
    }
    if let Some(taken) = route.taken_break {
        add(Kind::Break, taken.span);
    }
    for &window in windows_shown(scene, interaction, id, ghost.is_some()) {
        add(Kind::Window, window);
    }
    row.bars.push(Bar::new(Kind::Shift, shift));
    if !route.stops.is_empty() && scene.problem.shifts[id].end.is_some() {
        // A break that follows the return at once would lie under the house, so the house stands after it.
        let is_in_the_way = |rest: &Span| route.rests_after_return() && rest.start < route.back() + HOUSE_WIDTH;
        let rest = route.taken_break.map(|taken| taken.span).filter(is_in_the_way);
        row.bars.push(Bar::new(Kind::Return, rest.unwrap_or(route.homeward)));
    }
    row.bars.extend(route.stops.iter().map(|stop| {
        let is_same = |old: &Stop| old.task == stop.task && old.start == stop.start;
        let is_ghost = ghost.is_some() && !planned.stops.iter().any(is_same);
        work(scene, interaction, route, stop, is_ghost)
    }));
    if let Some(task) = interaction.drag.item() {
        let (openings, length) = (interaction.openings(id), scene.problem.jobs[task].times.duration);
        row.drop_fit = if openings.is_empty() { DropFit::BreaksRule } else { DropFit::Fits };
        if !scene.problem.is_qualified(task, id) {
            row.figure = "unable".into();
        }
        let spans = openings.iter().map(|opening| Span { start: opening.start, end: opening.start + length });
        row.bars.extend(spans.map(|span| Bar::new(Kind::Opening, span)));
    }
    row
}

/// The windows of the task that is dragged or pointed at, on the row that has it or else on each row that could.
fn windows_shown<'a>(
    scene: &'a Scene<'_>,
    interaction: &Interaction,
    technician: ShiftId,
    has_ghost: bool,
) -> &'a [Span] {
    let pointed = interaction.selection.hovered().or(interaction.selection.primary());
    let (task, is_shown) = match (interaction.drag.item(), pointed) {
        (Some(task), _) => (task, has_ghost || !interaction.openings(technician).is_empty()),
        (None, Some(Item::Task(task))) => match interaction.review.slots[task] {
            Some(slot) => (task, slot.shift == technician),
            None => (task, scene.problem.is_qualified(task, technician)),
        },
        _ => return &[],
    };
    if is_shown { &scene.problem.jobs[task].windows } else { &[] }
}

fn work(scene: &Scene<'_>, interaction: &Interaction, route: &Schedule, stop: &Stop, is_ghost: bool) -> Bar<TaskId> {
    let (id, task) = (stop.task, &scene.data.tasks[stop.task]);
    let violations = if is_ghost { &route.violations } else { &interaction.review.violations };
    let who = scene.data.worker(route.shift).label();
    Bar {
        key: Some(id),
        name: format!("{}, {who}, {}", tooltip::title(task), tooltip::rounded(work_of(stop))),
        label: task.id.clone(),
        detail: task.name.clone(),
        style: match () {
            () if is_ghost => BarStyle::Ghost,
            () if interaction.drag.item() == Some(id) || task.status == Status::Done => BarStyle::Faded,
            () => BarStyle::Solid,
        },
        highlight: interaction.selection.highlight(Item::Task(id)),
        marks: Mark::those([
            (Mark::Violation, violations.iter().any(|violation| violation.task == Some(id))),
            (Mark::Changed, interaction.is_changed(id)),
            (Mark::Done, task.status == Status::Done),
            (Mark::Pinned, task.pinned_to.is_some()),
            (Mark::Timed, task.pinned_start.is_some()),
        ]),
        ..Bar::new(Kind::Work, work_of(stop))
    }
}
