//! Links between tasks, as the timeline and the week view draw them.

use std::collections::HashMap;

use egui::{Painter, Rect, Shape, Stroke, epaint::CubicBezierShape, vec2};

use super::{Interaction, Item, Scene};
use crate::{
    app::{theme::Palette, timeline::Mark},
    routes::{Link, LinkKind, Problem, TaskId, ViolationKind},
};

/// The mark of a task that is linked to others.
pub(super) fn mark(problem: &Problem, task: TaskId) -> Option<Mark> {
    Some(match problem.links.of(task).iter().min_by_key(|link| link.kind == LinkKind::Bundle)?.kind {
        LinkKind::Crew | LinkKind::Together => Mark::Together,
        LinkKind::After | LinkKind::Carries => Mark::InOrder,
        LinkKind::Bundle => Mark::Bundled,
        LinkKind::Visit => Mark::Repeated,
    })
}

/// The tasks whose partners stand out: the one that is dragged, or else those pointed at and selected last.
pub(super) fn in_focus(interaction: &Interaction) -> Vec<TaskId> {
    let task = |item| if let Item::Task(task) = item { Some(task) } else { None };
    let pointed =
        [interaction.selection.hovered(), interaction.selection.primary()].into_iter().flatten().filter_map(task);
    interaction.drag.item().map_or_else(|| pointed.collect(), |task| vec![task])
}

pub(super) fn partners(problem: &Problem, interaction: &Interaction) -> Vec<TaskId> {
    let of = |task: TaskId| problem.links.of(task).iter().map(move |link| link.other(task));
    in_focus(interaction).into_iter().flat_map(of).collect()
}

/// Joins the linked tasks among those `drawn`. Without `shows_all`, only the links in focus and the broken ones.
pub(super) fn paint(
    painter: &Painter,
    palette: &Palette,
    scene: &Scene<'_>,
    interaction: &Interaction,
    drawn: &[(TaskId, Rect)],
    shows_all: bool,
) {
    let links = &scene.problem.links;
    if links.is_empty() {
        return;
    }
    let linked = || drawn.iter().copied().filter(|&(task, _)| !links.of(task).is_empty());
    let (rects, focus): (HashMap<_, _>, _) = (linked().collect(), in_focus(interaction));
    let ghosts = interaction.ghosts().iter().flat_map(|ghost| &ghost.violations);
    let is_replaced = |shift| interaction.ghosts().iter().any(|ghost| Some(ghost.shift) == shift);
    let violations =
        interaction.review.violations.iter().filter(|violation| !is_replaced(violation.shift)).chain(ghosts);
    let broken: Vec<_> = violations
        .filter_map(|it| if let ViolationKind::Link { link, .. } = it.kind { Some(link) } else { None })
        .collect();
    for (task, from) in linked() {
        for link in links.of(task).iter().filter(|link| link.from == task) {
            let Some(&to) = rects.get(&link.to) else { continue };
            let is_doubled =
                || links.of(task).iter().any(|other| other.other(task) == link.to && other.kind != LinkKind::Bundle);
            if link.kind == LinkKind::Bundle && is_doubled() {
                continue;
            }
            let stroke = match () {
                () if broken.contains(link) => Stroke::new(2.0, palette.bad),
                () if focus.contains(&link.from) || focus.contains(&link.to) => Stroke::new(2.0, palette.accent),
                () if shows_all && link.kind != LinkKind::Bundle => Stroke::new(1.2, palette.text.gamma_multiply(0.5)),
                () => continue,
            };
            join(painter, link, from, to, stroke);
        }
    }
}

fn join(painter: &Painter, link: &Link, from: Rect, to: Rect, stroke: Stroke) {
    if matches!(link.kind, LinkKind::Crew | LinkKind::Together | LinkKind::Bundle) {
        let ends = [from, to].map(|rect| rect.left_center() - vec2(1.0, 0.0));
        if link.kind == LinkKind::Bundle {
            painter.extend(Shape::dashed_line(&ends, stroke, 4.0, 3.0));
        } else {
            painter.line_segment(ends, stroke);
        }
        return ends.into_iter().for_each(|end| _ = painter.circle_filled(end, 2.8, stroke.color));
    }
    // An arrow leaves and arrives by the edges that face each other, and between neighbours it arches over their tops.
    let rise = to.center().y - from.center().y;
    let (out, into) = if rise.abs() < 4.0 { (-1.0, -1.0) } else { (rise.signum(), -rise.signum()) };
    let start = from.right_center() + vec2(-from.width().min(12.0) / 2.0, out * from.height() / 2.0);
    let tip = to.left_center() + vec2(to.width().min(12.0) / 2.0, into * to.height() / 2.0);
    let (base, bend) = (tip + vec2(0.0, into * 4.5), (rise.abs() / 3.0).clamp(7.0, 26.0));
    let points = [start, start + vec2(0.0, out * bend), base + vec2(0.0, into * (bend - 4.5)), base];
    painter.add(CubicBezierShape::from_points_stroke(points, false, egui::Color32::TRANSPARENT, stroke));
    painter.add(Shape::convex_polygon(
        vec![tip, base + vec2(3.2, 0.0), base - vec2(3.2, 0.0)],
        stroke.color,
        Stroke::NONE,
    ));
}
