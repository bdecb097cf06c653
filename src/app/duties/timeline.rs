//! The timetable on the timeline: a row for each duty, or for each vehicle.

use egui::{Frame, Margin, Ui};

use super::{Interaction, Item, Scene, follow::follow, interaction, moving, words};
use crate::{
    app::{
        icon,
        theme::Palette,
        timeline::{Bar, BarStyle, DropFit, Kind, Mark, Row, RowPoint, Scale, Timeline, TimelineSpec},
        widgets::{self, Highlight},
    },
    duties::{DutyId, GapKind, Schedule, Target, TripId},
    time::{Seconds, Span},
};

const BY_DUTY: &[(Kind, &str)] = &[
    (Kind::Work, "Trip"),
    (Kind::Wait, "Idle"),
    (Kind::Break, "Break"),
    (Kind::Overtime, "Overtime"),
    (Kind::Unavailable, "Unpaid"),
];
const BY_VEHICLE: &[(Kind, &str)] = &[(Kind::Work, "Trip, with the name and colour of its duty")];

/// What a row stands for.
#[derive(Clone, Copy)]
enum RowKind<'a> {
    Duty(DutyId),
    NewDuty,
    Uncovered(&'a [TripId]),
    Vehicle(&'a str, &'a [TripId]),
}

pub(super) fn ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    timeline: &mut Timeline,
    is_by_vehicle: bool,
) {
    if scene.data.trips.is_empty() {
        ui.painter().rect_filled(ui.max_rect(), 0, Palette::of(ui).surface);
        let advice = "Add one from the Edit menu, or drop a trips table or a GTFS feed on the window.";
        return widgets::empty_state(ui, icon::BUS, "No trips yet", advice);
    }
    if let Some(item) = interaction.selection.revealed() {
        interaction.show_day_of(item);
    }
    if scene.data.is_week() {
        days_ui(ui, scene, interaction);
    }
    let (rows, review) = (interaction.rows.clone(), interaction.review.clone());
    let lines: Vec<_> = if is_by_vehicle {
        rows.vehicles.iter().map(|(name, trips)| RowKind::Vehicle(name, trips)).collect()
    } else {
        let uncovered = rows.uncovered.iter().map(|trips| RowKind::Uncovered(trips));
        review.duties_on(interaction.day).map(RowKind::Duty).chain([RowKind::NewDuty]).chain(uncovered).collect()
    };
    let reveal = interaction.selection.revealed().and_then(|item| {
        let (trip, span) = match item {
            Item::Trip(trip) => (trip, scene.data.trips[trip].span),
            Item::Duty(duty) => (*review.schedules[duty].trips.first()?, review.schedules[duty].span),
            Item::Driver(_) => return None,
        };
        let row = lines.iter().position(|line| match *line {
            RowKind::Duty(duty) => item == Item::Duty(duty) || review.duties[trip] == Some(duty),
            RowKind::NewDuty => false,
            RowKind::Uncovered(trips) | RowKind::Vehicle(_, trips) => trips.contains(&trip),
        });
        Some((row?, Some(span.into())))
    });
    let spec = TimelineSpec {
        scale: Scale::Hours,
        extent: rows.span.into(),
        heading: if is_by_vehicle { "Vehicles" } else { "Duties, with their cost" },
        rows: lines.len(),
        lanes: &|at| if let RowKind::Duty(duty) = lines[at] { rows.duties[duty].len() } else { 1 },
        legend: if is_by_vehicle { BY_VEHICLE } else { BY_DUTY },
        now: None,
        is_dragging: interaction.drag.item().is_some(),
        reveal,
    };
    let reach = interaction::reach(ui);
    let dragged = interaction.drag.item().map(|trip| review.reached(trip, reach)).unwrap_or_default();
    let builder = RowBuilder { scene, interaction, palette: Palette::of(ui), dragged };
    let shown = timeline.show(ui, &spec, |at| {
        let mut row = builder.row(lines[at]);
        if let Some((trip, to)) = interaction.drag.item().zip(lines[at].target().filter(|&to| to != Target::Uncovered))
        {
            row.drop_fit = match moving::preview(scene, &review, trip, reach, to) {
                Some(preview) if preview.violations.is_empty() => DropFit::Fits,
                Some(_) => DropFit::BreaksRule,
                None => DropFit::Unknown,
            };
        }
        row
    });

    for (trip, bar) in &shown.bars {
        follow(ui, scene, interaction, Item::Trip(*trip), bar);
        // Among vehicles, a trip is dropped on another to join that one's duty.
        if let Some(duty) = review.duties[*trip].filter(|_| is_by_vehicle && bar.contains_pointer()) {
            interaction.drag.aim(Target::Duty(duty));
        }
    }
    for (at, name) in &shown.names {
        if let RowKind::Duty(duty) = lines[*at] {
            follow(ui, scene, interaction, Item::Duty(duty), name);
        }
    }
    if let Some(target) = shown.pointer.and_then(|RowPoint { row, .. }| lines[row].target()) {
        interaction.drag.aim(target);
    }
    shown.update_selection(&mut interaction.selection, Item::Trip);
}

/// A tab for each day of a week.
fn days_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    ui.painter().rect_filled(ui.max_rect(), 0, Palette::of(ui).surface);
    let dates = scene.data.days().filter_map(|day| scene.data.date_of(day));
    let titles: Vec<_> = dates.map(|date| date.strftime("%a %-d").to_string()).collect();
    let mut day = usize::from(interaction.day);
    Frame::new().inner_margin(Margin::symmetric(10, 2)).show(ui, |ui| {
        widgets::tabs(ui, &mut day, &titles.iter().map(String::as_str).collect::<Vec<_>>());
    });
    if day != usize::from(interaction.day) {
        interaction.show_day(day as u8);
    }
}

impl RowKind<'_> {
    fn target(self) -> Option<Target> {
        match self {
            Self::Duty(duty) => Some(Target::Duty(duty)),
            Self::NewDuty => Some(Target::NewDuty),
            Self::Uncovered(_) => Some(Target::Uncovered),
            Self::Vehicle(..) => None,
        }
    }
}

struct RowBuilder<'a> {
    scene: &'a Scene<'a>,
    interaction: &'a Interaction,
    palette: &'a Palette,
    /// The dragged trips.
    dragged: Vec<TripId>,
}

impl RowBuilder<'_> {
    fn row(&self, line: RowKind<'_>) -> Row<TripId> {
        let mut ghosts = self.interaction.ghost.shown().into_iter().flat_map(|preview| &preview.schedules);
        let ghost = ghosts.find(|(target, _)| Some(*target) == line.target()).map(|(_, schedule)| schedule);
        let plain = |title, bars| Row { bars, ..Row::new(title, self.palette.faint) };
        match line {
            RowKind::Duty(duty) => self.duty_row(duty, ghost),
            RowKind::NewDuty => plain("New duty", ghost.map(|ghost| self.ghost_bars(ghost, &[])).unwrap_or_default()),
            RowKind::Uncovered(trips) => plain("In no duty", trips.iter().map(|&trip| self.bar(trip, 0)).collect()),
            RowKind::Vehicle(name, trips) => plain(name, trips.iter().map(|&trip| self.vehicle_bar(trip)).collect()),
        }
    }

    fn duty_row(&self, duty: DutyId, ghost: Option<&Schedule>) -> Row<TripId> {
        let planned = &self.interaction.review.schedules[duty];
        let schedule = ghost.unwrap_or(planned);
        let mut row = Row::new(&planned.name, self.palette.row(duty.index()));
        row.figure = schedule.cost.to_string();
        row.highlight = self.interaction.selection.highlight(Item::Duty(duty));
        row.marks.extend((!schedule.violations.is_empty()).then_some(Mark::Violation));
        row.marks.extend(self.scene.data.is_locked(&self.scene.plan.duties[duty]).then_some(Mark::Locked));
        for (lane, trips) in self.interaction.rows.duties[duty].iter().enumerate() {
            // A trip that would leave gives way to any ghost that would take its place.
            let is_replaced = |trip: TripId| {
                let span = self.scene.data.trips[trip].span;
                let covers =
                    |&other: &TripId| !planned.trips.contains(&other) && self.scene.data.trips[other].span.meets(span);
                !schedule.trips.contains(&trip) && schedule.trips.iter().any(covers)
            };
            row.bars.extend(trips.iter().filter(|&&trip| !is_replaced(trip)).map(|&trip| {
                let bar = self.bar(trip, lane);
                if schedule.trips.contains(&trip) { bar } else { Bar { style: BarStyle::Faded, ..bar } }
            }));
        }
        // Last, so that a ghost lies over the trips that it overlaps.
        row.bars.extend(ghost.map_or_else(|| time_bars(planned), |ghost| self.ghost_bars(ghost, &planned.trips)));
        row
    }

    /// A duty as it would be, but for the trips that it `has` already.
    fn ghost_bars(&self, ghost: &Schedule, has: &[TripId]) -> Vec<Bar<TripId>> {
        let marks = || (!ghost.violations.is_empty()).then_some(Mark::Violation).into_iter().collect();
        let new = ghost.trips.iter().filter(|trip| !has.contains(trip));
        let new = new.map(|&trip| Bar {
            key: None,
            style: BarStyle::Ghost,
            highlight: Highlight::None,
            marks: marks(),
            ..self.bar(trip, 0)
        });
        time_bars(ghost).into_iter().chain(new).collect()
    }

    fn bar(&self, id: TripId, lane: usize) -> Bar<TripId> {
        let (trip, review) = (&self.scene.data.trips[id], &self.interaction.review);
        let schedule = review.duties[id].map(|duty| &review.schedules[duty]);
        let is_violation =
            schedule.is_some_and(|schedule| schedule.violations.iter().any(|violation| violation.trip == Some(id)));
        let marks = [(Mark::Violation, is_violation), (Mark::Changed, self.interaction.changes.has(id))];
        Bar {
            key: Some(id),
            lane,
            name: format!(
                "{}, {}, {}",
                trip.id,
                schedule.map_or("in no duty", |schedule| &schedule.name),
                words::span(trip.span)
            ),
            label: words::undated(&self.scene.data, trip.day, &trip.id).to_owned(),
            detail: trip.vehicle.clone(),
            style: if self.dragged.contains(&id) { BarStyle::Faded } else { BarStyle::Solid },
            highlight: self.interaction.selection.highlight(Item::Trip(id)),
            marks: Mark::those(marks),
            ..Bar::new(Kind::Work, trip.span)
        }
    }

    fn vehicle_bar(&self, trip: TripId) -> Bar<TripId> {
        let (bar, review) = (self.bar(trip, 0), &self.interaction.review);
        let Some(duty) = review.duties[trip] else { return Bar { detail: "in no duty".into(), ..bar } };
        Bar {
            label: review.schedules[duty].name.clone(),
            detail: bar.label.clone(),
            colour: Some(self.palette.row(duty.index())),
            highlight: if bar.highlight == Highlight::None {
                self.interaction.selection.highlight(Item::Duty(duty))
            } else {
                bar.highlight
            },
            ..bar
        }
    }
}

/// All of a duty but its trips: its paid time, pauses and overtime.
fn time_bars(schedule: &Schedule) -> Vec<Bar<TripId>> {
    let paid = Span { start: schedule.span.start, end: schedule.span.end.max(schedule.normal_end) };
    let gaps = schedule.gaps.iter().map(|gap| match gap.kind {
        GapKind::Idle | GapKind::Unused => Bar::new(Kind::Wait, gap.span),
        GapKind::Break => Bar::new(Kind::Break, gap.span),
        GapKind::SignOn | GapKind::SignOff => Bar::new(Kind::Travel, gap.span),
        GapKind::Unpaid => Bar::new(Kind::Unavailable, gap.span),
    });
    let overtime = Span { start: schedule.normal_end, end: schedule.span.end };
    let overtime = (schedule.overtime > Seconds::ZERO).then(|| Bar::new(Kind::Overtime, overtime));
    gaps.chain([Bar::new(Kind::Shift, paid)]).chain(overtime).collect()
}
