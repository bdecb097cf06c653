//! The day on the timeline: a row for each technician.

use egui::Ui;

use super::{
    Interaction, Item, Scene, Target, dispatch, links,
    rows::{Line, busy_share},
    tooltip,
};
use crate::{
    app::{
        icon,
        theme::Palette,
        timeline::{Bar, BarStyle, Extent, Kind, Mark, Row, RowPoint, Scale, Timeline, TimelineSpec},
        widgets,
    },
    routes::{
        Due, Need, Problem, Schedule, ShiftId, Status, Stop, TaskId, WindowRule,
        rules::{LATE, OVERTIME, SETUP},
    },
    time::{Clock, Seconds, Span},
};

/// About how much of a whole day's timeline the mark of a return covers.
const HOUSE_WIDTH: Seconds = Seconds::from_minutes(20);

/// The keys that the day needs. Those that come last are the first to go where there is no room.
fn legend(interaction: &Interaction) -> Vec<(Kind, &'static str)> {
    let (uses, is_dragging) = (&interaction.uses, interaction.drag.item().is_some());
    let always = [
        (Kind::Work, "Work"),
        (Kind::Travel, "Travel"),
        (Kind::Wait, "Waiting"),
        (Kind::Break, "Break"),
        (Kind::Return, "Return"),
    ];
    let of_rules =
        [(&SETUP, (Kind::Setup, "Set-up")), (&LATE, (Kind::Late, "Late")), (&OVERTIME, (Kind::Overtime, "Overtime"))];
    let of_rules: Vec<_> =
        of_rules.into_iter().filter(|(quantity, _)| uses.has(quantity)).map(|(_, key)| key).collect();
    let of_drags = [(Kind::Window, "Window"), (Kind::Opening, "Fits here")];
    if is_dragging { [&always[..], &of_drags, &of_rules] } else { [&always[..], &of_rules, &of_drags] }.concat()
}

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, timeline: &mut Timeline) {
    let palette = Palette::of(ui);
    if scene.data.technicians.is_empty() {
        ui.painter().rect_filled(ui.max_rect(), 0, palette.surface);
        let advice = "Add one from the Edit menu, or drop your files on the window.";
        return widgets::empty_state(ui, icon::PEOPLE, "No technicians yet", advice);
    }
    if scene.data.shifts_on(interaction.days.shown).len() == 0 {
        ui.painter().rect_filled(ui.max_rect(), 0, palette.surface);
        return widgets::empty_state(
            ui,
            icon::CALENDAR,
            "Nobody works on this day",
            "A technician's Details have their weekdays and days off.",
        );
    }
    let review = interaction.review.clone();
    let day_of = |route: &Schedule| {
        let shift = scene.data.worker(route.shift).shift;
        let end = route.back().max(scene.problem.shifts[route.shift].deadline);
        Extent::from(Span { end: shift.end.max(end.min(shift.end + Seconds::DAY)), ..shift })
    };
    let lines = interaction.lines.clone();
    let line_of = |shift| lines.iter().position(|line| *line == Line::Row(shift));
    let shift_at = |at: usize| lines[at].row();
    let reveal = interaction.selection.revealed().and_then(|item| match item {
        Item::Technician(technician) => Some((line_of(technician)?, None)),
        Item::Task(task) => review.slots[task].and_then(|slot| {
            let stop = review.routes[slot.shift].stops.get(slot.index);
            Some((line_of(slot.shift)?, stop.map(|stop| work_of(stop).into())))
        }),
    });
    let routes = || review.routes.iter().filter(|route| interaction.is_shown[route.shift]);
    let spec = TimelineSpec {
        scale: Scale::Hours,
        extent: routes().map(day_of).reduce(Extent::union).unwrap_or_default(),
        heading: interaction.rows_heading(),
        rows: lines.len(),
        lanes: &|_| 1,
        legend: &legend(interaction),
        now: scene.data.now_on(interaction.days.shown).map(|now| now.0.into()),
        is_dragging: interaction.drag.item().is_some(),
        reveal,
    };
    timeline.is_compact = interaction.view.is_compact;
    timeline.colour_key =
        interaction.bars.key(palette).into_iter().map(|(colour, name)| (colour, name.into())).collect();
    let shown = timeline.show(ui, &spec, |at| match &lines[at] {
        Line::Heading(title) => Row::heading(title),
        Line::Row(shift) => row(scene, interaction, *shift, palette),
    });
    interaction.view.button_ui(ui, shown.corner, &scene.data);

    let drawn: Vec<_> = shown.bars.iter().map(|(task, bar)| (*task, bar.rect)).collect();
    links::paint(&ui.painter_at(shown.body), palette, scene, interaction, &drawn, true);
    for (task, bar) in &shown.bars {
        dispatch::follow_task(ui, scene, interaction, *task, bar);
    }
    for (shift, name) in shown.names.iter().filter_map(|(at, name)| Some((shift_at(*at)?, name))) {
        dispatch::follow_technician(scene, interaction, shift, name);
    }
    if let Some(RowPoint { row, time }) = shown.pointer
        && let Some(technician) = shift_at(row)
    {
        interaction
            .drag
            .aim(time.map_or(Target::Route(technician), |time| Target::Time(technician, Clock(time as i32))));
    }
    shown.update_selection(&mut interaction.selection, Item::Task);
}

fn work_of(stop: &Stop) -> Span {
    Span { start: stop.start, end: stop.end }
}

/// Everything of a route that is not a task's own bar. Only time between leaving and being back is waiting.
fn stretches(problem: &Problem, route: &Schedule) -> Vec<(Kind, Span)> {
    let shift = &problem.shifts[route.shift];
    let mut all = vec![
        (Kind::Allowance, Span { start: shift.hours.end, end: shift.deadline }),
        (Kind::Overtime, Span { start: shift.hours.end, end: route.back() }),
    ];
    let mut busy: Vec<_> = problem.legs(route).map(|drive| drive.span).collect();
    all.extend(busy.iter().map(|&drive| (Kind::Travel, drive)));
    busy.extend(route.stops.iter().map(work_of));
    busy.sort();
    all.extend(busy.windows(2).map(|pair| (Kind::Wait, Span { start: pair[0].end, end: pair[1].start })));
    all.extend(route.breaks.iter().map(|taken| (Kind::Break, taken.span)));
    for stop in &route.stops {
        let judged = if problem.day.settings.window_rule == WindowRule::Start { stop.start } else { stop.end };
        all.push((Kind::Setup, Span { start: stop.start, end: stop.start + stop.setup }));
        all.push((Kind::Late, Span { start: judged - stop.late, end: judged }));
    }
    all.retain(|(_, span)| span.start < span.end);
    all
}

fn row(scene: &Scene<'_>, interaction: &Interaction, id: ShiftId, palette: &Palette) -> Row<TaskId> {
    let (technician, shift) = (scene.data.worker(id), scene.problem.shifts[id].hours);
    let planned = &interaction.review.routes[id];
    let ghost = interaction.ghosts().iter().find(|ghost| ghost.shift == id);
    let route = ghost.unwrap_or(planned);

    let mut row = Row::new(technician.label(), interaction.colour(palette, id));
    row.figure = format!("{:.0}%", busy_share(&scene.problem, route) * 100.0);
    row.highlight = interaction.selection.highlight(Item::Technician(id));
    row.marks =
        Mark::those([(Mark::Violation, !route.violations.is_empty()), (Mark::Locked, technician.locked.is_some())]);
    let mut add = |kind, span: Span| {
        if span.start < span.end {
            row.bars.push(Bar::new(kind, span));
        }
    };
    add(Kind::Unavailable, Span { start: shift.end, end: technician.shift.end });
    for (kind, span) in stretches(&scene.problem, route) {
        add(kind, span);
    }
    for &window in windows_shown(scene, interaction, id, ghost.is_some()) {
        add(Kind::Window, window);
    }
    row.bars.push(Bar::new(Kind::Shift, shift));
    if !route.stops.is_empty() && scene.problem.shifts[id].end.is_some() {
        // A break that follows the return at once would lie under the house, so the house stands after it.
        let rests = route.breaks.iter().filter(|taken| route.is_after_return(taken)).map(|taken| taken.span);
        let last =
            rests.fold(route.homeward, |last, rest| if rest.start < last.end + HOUSE_WIDTH { rest } else { last });
        row.bars.push(Bar::new(Kind::Return, last));
    }
    row.bars.extend(route.stops.iter().map(|stop| {
        let is_same = |old: &Stop| old.task == stop.task && old.start == stop.start;
        let is_ghost = ghost.is_some() && !planned.stops.iter().any(is_same);
        task_bar(scene, interaction, palette, route, stop, is_ghost)
    }));
    if let Some(task) = interaction.drag.item() {
        let (openings, length) =
            (interaction.openings(id), scene.problem.jobs[task].work(scene.problem.shifts[id].pace, true));
        row.drop_fit = interaction.drop_fit(id);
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

pub(super) fn task_bar(
    scene: &Scene<'_>,
    interaction: &Interaction,
    palette: &Palette,
    route: &Schedule,
    stop: &Stop,
    is_ghost: bool,
) -> Bar<TaskId> {
    let (id, task) = (stop.task, &scene.data.tasks[stop.task]);
    let violations = if is_ghost { &route.violations } else { &interaction.review.violations };
    let who = scene.data.shift_in_words(route.shift);
    let link = links::mark(&scene.problem, id);
    let [label, short, detail] = interaction.bars.words(task, stop);
    Bar {
        key: Some(id),
        name: format!("{}, {who}, {}", tooltip::title(task), tooltip::rounded(work_of(stop))),
        label,
        short,
        detail,
        style: match () {
            () if is_ghost => BarStyle::Ghost,
            () if interaction.drag.item() == Some(id) || task.status == Status::Done => BarStyle::Faded,
            () => BarStyle::Solid,
        },
        highlight: interaction.highlight(id),
        colour: interaction.bars.colour(&scene.problem, palette, stop),
        marks: Mark::those([
            (Mark::Violation, violations.iter().any(|violation| violation.task == Some(id))),
            (Mark::Late, stop.late > Seconds::ZERO),
            (Mark::NotPreferred, stop.is_stranger),
            (Mark::Changed, interaction.is_changed(id)),
            (Mark::Done, task.status == Status::Done),
            (Mark::Pinned, task.pinned_to.is_some()),
            (Mark::Timed, task.pinned_start.is_some()),
            (link.unwrap_or(Mark::Together), link.is_some()),
            (Mark::Overdue, task.status == Status::Open && scene.data.due(id) == Due::Overdue),
            (Mark::Required, task.need != Need::Optional),
        ]),
        ..Bar::new(Kind::Work, work_of(stop))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routes::{Task, testing::*};

    #[test]
    fn a_route_shows_its_set_up_lateness_and_overtime_and_no_wait_before_leaving() {
        let first = Task { place: at(10.0, 0.0), windows: vec![span("13:00-15:00")], ..job("T1", 50) };
        let second = Task { place: at(20.0, 0.0), windows: vec![span("16:00-16:45")], ..job("T2", 50) };
        let mut day = day([worker("Ana")], [first, second]);
        for (quantity, minutes) in [(&SETUP, 10.0), (&LATE, 30.0), (&OVERTIME, 60.0)] {
            day.settings.quantities.set(quantity, Some(minutes * 60.0));
        }
        let problem = problem(day);
        let all = stretches(&problem, &problem.schedule(ShiftId::new(0), &[0, 1].map(TaskId::new)));
        let of = |kind| all.iter().filter(|(other, _)| *other == kind).map(|&(_, span)| span).collect::<Vec<_>>();
        assert_eq!(of(Kind::Wait), [span("14:10-16:00")]);
        assert_eq!(of(Kind::Setup), [span("13:00-13:10"), span("16:00-16:10")]);
        assert_eq!(of(Kind::Late), [span("16:45-17:00")]);
        assert_eq!([of(Kind::Overtime), of(Kind::Allowance)], [[span("17:00-17:20")], [span("17:00-18:00")]]);
    }
}
