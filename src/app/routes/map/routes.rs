//! The routes' lines, and what pointing at them does.

use egui::{CursorIcon, Vec2, vec2};

use super::{Focus, Interaction, Item, Scene, geometry::Geometry, lines::LegLines};
use crate::{
    app::{
        map::{Canvas, Pen, Size},
        routes::moving::Target,
        theme::Palette,
    },
    routes::{ShiftId, Slot, TaskId},
    travel::Point,
};

/// How near, in points, the pointer must be to a line to point at it, and to drop a task on it.
const NEAR: f32 = 5.0;
const NEAR_ENOUGH: f32 = 16.0;
/// With more legs than this, the routes that are not highlighted are drawn thin and without arrows.
const CROWD: usize = 300;

/// Routes that share a street are drawn side by side.
fn offset(shift: ShiftId) -> Vec2 {
    [vec2(0.0, 0.0), vec2(1.0, 1.0), vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(-1.0, 1.0)][shift.index() % 5] * 1.2
}

pub(super) fn paint(canvas: &mut Canvas<'_>, interaction: &Interaction, geometry: &Geometry, focus: &Focus) {
    let palette = Palette::of(canvas.ui());
    let is_crowded = canvas.count_in_sight(geometry.legs.iter().flatten().map(|leg| &*leg.polyline)) > CROWD;
    let is_cramped = canvas.size_for(geometry.tasks.iter().flatten().map(|task_point| task_point.at)) < Size::Full;
    let has_ghost = |shift| interaction.ghosts().iter().any(|ghost| ghost.shift == shift);
    let is_dimmed = |shift: ShiftId| focus.is_dimmed[shift] || !interaction.ghosts().is_empty();
    let mut order: Vec<_> = ShiftId::all(geometry.legs.len()).filter(|&shift| focus.shows(shift)).collect();
    order.sort_by_key(|&shift| (!is_dimmed(shift), focus.is_highlighted[shift]));
    for shift in order {
        let (colour, nudge) = (interaction.colour(palette, shift), offset(shift));
        let pen = if is_dimmed(shift) {
            Pen::solid(
                colour.gamma_multiply(if has_ghost(shift) { 0.5 } else { 0.33 }),
                if is_crowded { 1.0 } else { 1.5 },
            )
        } else if focus.is_highlighted[shift] {
            Pen { has_arrows: true, is_raised: true, ..Pen::solid(colour, 3.0) }
        } else if is_crowded {
            Pen::solid(colour.gamma_multiply(0.7), 1.0)
        } else {
            Pen { has_arrows: true, ..Pen::solid(colour, if is_cramped { 1.4 } else { 2.0 }) }
        };
        for leg in &geometry.legs[shift] {
            canvas.line(&leg.polyline, Pen { shift: nudge, ..pen });
        }
    }
}

/// The routes as they would be, with their new legs dashed.
pub(super) fn paint_ghosts(
    canvas: &mut Canvas<'_>,
    scene: &Scene<'_>,
    interaction: &Interaction,
    lines: &mut LegLines,
) {
    let (palette, problem) = (Palette::of(canvas.ui()), &scene.problem);
    for ghost in interaction.ghosts().iter().filter(|ghost| problem.shifts[ghost.shift].day == interaction.days.shown) {
        let (colour, nudge) = (interaction.colour(palette, ghost.shift), offset(ghost.shift));
        let old: Vec<_> = problem.legs(&interaction.review.routes[ghost.shift]).map(|leg| (leg.from, leg.to)).collect();
        for drive in problem.legs(ghost) {
            let is_dashed = !old.contains(&(drive.from, drive.to));
            let pen = Pen { is_dashed, has_arrows: true, is_raised: true, shift: nudge, ..Pen::solid(colour, 2.5) };
            canvas.line(&lines.leg_now(&problem.travel, drive).polyline, pen);
        }
    }
}

pub(super) fn follow_pointer(
    canvas: &mut Canvas<'_>,
    interaction: &mut Interaction,
    geometry: &Geometry,
    focus: &Focus,
) {
    if let Some(bounds) = canvas.boxed() {
        let is_shown = |task: TaskId| interaction.review.slots[task].is_none_or(|slot| focus.shows(slot.shift));
        let is_inside = |&task: &TaskId| {
            geometry.tasks[task].is_some_and(|task_point| bounds.contains(task_point.at)) && is_shown(task)
        };
        let tasks: Vec<_> = TaskId::all(geometry.tasks.len()).filter(is_inside).map(Item::Task).collect();
        interaction.selection.select_all(tasks);
    }
    let Some(pointer) = canvas.pointer() else { return };
    if let Some(task) = interaction.drag.item() {
        canvas.follow_drag();
        if let Some(target) = target(canvas, interaction, geometry, focus, task, pointer) {
            interaction.drag.aim(target);
        }
    } else if canvas.background.hovered() && !canvas.background.dragged() {
        let near = legs_near(geometry, focus, pointer, canvas.reach(NEAR)).min_by(|a, b| a.1.total_cmp(&b.1));
        match near.map(|(slot, _)| Item::Technician(slot.shift)) {
            Some(item) => {
                canvas.background.ctx.set_cursor_icon(CursorIcon::PointingHand);
                interaction.selection.follow(item, &canvas.background);
            }
            None if canvas.background.clicked() => interaction.selection.clear(),
            None => {}
        }
    }
}

/// Each leg within `reach`, as the slot of a stop made on it, with its distance.
fn legs_near(geometry: &Geometry, focus: &Focus, point: Point, reach: f64) -> impl Iterator<Item = (Slot, f64)> {
    ShiftId::all(geometry.legs.len()).filter(|&shift| focus.shows(shift)).flat_map(move |shift| {
        let legs = geometry.legs[shift].iter().scan(0, |stops_made, leg| {
            Some((std::mem::replace(stops_made, leg.drive.stop.map_or(*stops_made, |stop| stop + 1)), leg))
        });
        legs.filter_map(move |(index, leg)| Some((Slot { shift, index }, leg.polyline.distance_to(point, reach)?)))
    })
}

/// On another route, the leg pointed at if the task fits there, and otherwise that route's best place.
fn target(
    canvas: &Canvas<'_>,
    interaction: &Interaction,
    geometry: &Geometry,
    focus: &Focus,
    task: TaskId,
    pointer: Point,
) -> Option<Target> {
    let (reach, own) = (canvas.reach(NEAR_ENOUGH), interaction.review.slots[task]);
    // A task that has hardly left its place is being put back.
    if geometry.tasks[task].is_some_and(|task_point| own.is_some() && (task_point.at - pointer).length() < reach / 2.0)
    {
        return None;
    }
    // Someone with no stops has no line, and is dropped on at their base.
    let bases = geometry.bases.iter().map(|base| (base, (base.at - pointer).length())).filter(|&(_, far)| far < reach);
    let idle = bases.flat_map(|(base, far)| {
        let idle = base.technicians.iter().filter(|&&shift| geometry.legs[shift].is_empty() && focus.shows(shift));
        idle.map(move |&shift| (Slot { shift, index: 0 }, far - reach / 2.0))
    });
    // Where routes share a street, the one that can take the task is meant.
    let handicap = |slot: Slot| {
        let is_own = own.is_some_and(|own| own.shift == slot.shift);
        canvas.reach(f32::from(is_own) + 3.0 * f32::from(interaction.openings(slot.shift).is_empty()))
    };
    let near = legs_near(geometry, focus, pointer, reach).chain(idle).map(|(slot, far)| (slot, far + handicap(slot)));
    let (slot, _) = near.min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(match own.filter(|own| own.shift == slot.shift) {
        Some(own) => Target::Slot(Slot { index: slot.index - usize::from(slot.index > own.index), ..slot }),
        None if interaction.openings(slot.shift).iter().any(|opening| opening.slot == slot) => Target::Slot(slot),
        None => Target::Route(slot.shift),
    })
}
