//! The roster on the timeline: a row for each driver, and a column for each day.

use egui::Ui;

use super::{Interaction, Item, Scene, follow::follow, words};
use crate::{
    app::{
        drag::ProposedMove,
        icon,
        theme::Palette,
        timeline::{Bar, BarStyle, DropFit, Extent, Kind, Mark, Row, Scale, Timeline, TimelineSpec},
        widgets,
        workspace::Edit,
    },
    duties::{Assignment, DriverId, Duties, DutyId},
    solve::Phrasing,
};

const LEGEND: &[(Kind, &str)] = &[(Kind::Work, "Duty"), (Kind::Unavailable, "Day off")];

pub(super) fn propose(scene: &Scene<'_>, assignment: &Assignment) -> ProposedMove<Duties> {
    let (name, applied) = (|duty: DutyId| &scene.plan.duties[duty].name, assignment.clone());
    let taker = |driver: Option<DriverId>| driver.map_or("no driver", |driver| &scene.data.drivers[driver].name);
    let what = assignment.changes().map(|(duty, driver)| format!("{} to {}", name(duty), taker(driver)));
    let what = what.collect::<Vec<_>>().join("; ");
    let effect = assignment.to.map(|_| format!("\n{} would work {}", taker(assignment.to), assignment.hours));
    ProposedMove {
        is_correction: false,
        words: format!("{what}{}", effect.unwrap_or_default()),
        cautions: Vec::new(),
        violations: assignment.violations.iter().map(|it| it.describe(&scene.problem, Phrasing::Would)).collect(),
        edit: Edit::<Duties>::new(format!("Give {what}"), move |timetable, plan| timetable.assign(plan, &applied)),
    }
}

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, timeline: &mut Timeline) {
    if scene.data.drivers.is_empty() {
        ui.painter().rect_filled(ui.max_rect(), 0, Palette::of(ui).surface);
        let advice = "Add them on the left, or drop a table named drivers on the window.";
        return widgets::empty_state(ui, icon::PEOPLE, "No drivers yet", advice);
    }
    let (review, palette) = (interaction.review.clone(), Palette::of(ui));
    let rows: Vec<_> = scene.data.driver_ids().map(Some).chain([None]).collect();
    let duties_of = |row: Option<DriverId>| row.map_or(&review.undriven, |driver| &review.roster[driver].duties);
    let on_day = |duties: &[DutyId], day: u8| duties.iter().filter(|&&it| review.schedules[it].day == day).count();
    let reveal = interaction.selection.revealed().and_then(|item| match item {
        Item::Driver(driver) => Some(driver.index()),
        Item::Duty(duty) => rows.iter().position(|&row| row == review.schedules[duty].driver),
        Item::Trip(_) => None,
    });
    let dragged = interaction.duty_drag.item();
    let spec = TimelineSpec {
        scale: Scale::Days { origin: scene.data.settings.date.unwrap_or_else(|| jiff::ZonedDateTime::now().date()) },
        extent: Extent::days(0, i32::from(scene.data.days().end) - 1),
        heading: "Drivers, with their hours",
        rows: rows.len(),
        lanes: &|at| scene.data.days().map(|day| on_day(duties_of(rows[at]), day)).fold(1, usize::max),
        legend: LEGEND,
        now: None,
        is_dragging: dragged.is_some(),
        reveal: reveal.map(|row| (row, None)),
    };
    let shown = timeline.show(ui, &spec, |at| {
        let (driver, duties) = (rows[at], duties_of(rows[at]));
        let mut row = driver
            .map_or_else(|| Row::new("No driver", palette.faint), |it| driver_row(scene, interaction, palette, it));
        let changes: Vec<_> = interaction.assignment.shown().into_iter().flat_map(Assignment::changes).collect();
        let coming = changes.iter().find(|(_, to)| *to == driver).map(|&(duty, _)| duty);
        for (before, &duty) in duties.iter().enumerate() {
            let is_leaving = dragged == Some(duty) || changes.iter().any(|(other, _)| *other == duty);
            let style = if is_leaving { BarStyle::Faded } else { BarStyle::Solid };
            let lane = on_day(&duties[..before], review.schedules[duty].day);
            row.bars.extend((!is_leaving || coming.is_none()).then(|| Bar {
                lane,
                style,
                ..bar(scene, interaction, duty)
            }));
        }
        row.bars.extend(coming.map(|duty| Bar { key: None, style: BarStyle::Ghost, ..bar(scene, interaction, duty) }));
        if let Some(assignment) =
            dragged.filter(|_| driver.is_some()).and_then(|it| scene.problem.assignment(&review, it, driver))
        {
            row.drop_fit = if assignment.violations.is_empty() { DropFit::Fits } else { DropFit::BreaksRule };
        }
        row
    });

    for (duty, bar) in &shown.bars {
        follow(ui, scene, interaction, Item::Duty(*duty), bar);
        let colour = review.schedules[*duty].driver.map_or(palette.faint, |driver| palette.row(driver.index()));
        interaction.duty_drag.pick_up(bar, *duty, &review.schedules[*duty].name, colour);
        if bar.clicked() {
            interaction.show_day_of(Item::Duty(*duty));
        }
    }
    for (at, name) in &shown.names {
        if let Some(driver) = rows[*at] {
            follow(ui, scene, interaction, Item::Driver(driver), name);
        }
    }
    if let Some(pointer) = &shown.pointer {
        interaction.duty_drag.aim(rows[pointer.row]);
    }
    shown.update_selection(&mut interaction.selection, Item::Duty);
}

/// Without its duties.
fn driver_row(scene: &Scene<'_>, interaction: &Interaction, palette: &Palette, driver: DriverId) -> Row<DutyId> {
    let line = &interaction.review.roster[driver];
    let days_off = scene.data.days().filter(|&day| scene.data.is_off(driver, day));
    Row {
        figure: line.hours.to_string(),
        highlight: interaction.selection.highlight(Item::Driver(driver)),
        marks: Mark::those([(Mark::Violation, !line.violations.is_empty())]),
        bars: days_off.map(|day| Bar::new(Kind::Unavailable, Extent::days(day.into(), day.into()))).collect(),
        ..Row::new(&scene.data.drivers[driver].name, palette.row(driver.index()))
    }
}

fn bar(scene: &Scene<'_>, interaction: &Interaction, duty: DutyId) -> Bar<DutyId> {
    let (review, day) = (&interaction.review, interaction.review.schedules[duty].day);
    let schedule = &review.schedules[duty];
    let driver = schedule.driver.map_or("no driver", |driver| &scene.data.drivers[driver].name);
    let is_broken = !schedule.violations.is_empty() || review.roster_violations(schedule).any(|it| it.duty.is_some());
    Bar {
        key: Some(duty),
        name: format!("{}, {driver}, {}", schedule.name, words::span(schedule.span)),
        label: words::span(schedule.span),
        short: words::undated(&scene.data, day, &schedule.name).to_owned(),
        detail: words::undated(&scene.data, day, &schedule.name).to_owned(),
        highlight: interaction.selection.highlight(Item::Duty(duty)),
        marks: Mark::those([
            (Mark::Violation, is_broken),
            (Mark::Locked, scene.data.is_locked(&scene.plan.duties[duty])),
        ]),
        ..Bar::new(Kind::Work, Extent::days(day.into(), day.into()))
    }
}
