//! The tasks that are linked to the one in focus, on whatever day they are.

use super::{Interaction, Scene, geometry::Geometry};
use crate::{
    app::{
        map::{Canvas, Marker, Pen, Polyline, Size},
        routes::{links, words},
        theme::Palette,
    },
    routes::TaskId,
    travel::Point,
};

/// With more partners than this, their names would hide the map.
const MOST_NAMED: usize = 6;

pub(super) fn paint(canvas: &mut Canvas<'_>, scene: &Scene<'_>, interaction: &Interaction, geometry: &Geometry) {
    let (problem, colour) = (&*scene.problem, Palette::of(canvas.ui()).accent);
    let at = |task: TaskId| problem.travel.position(problem.jobs[task].site).map(Point::from);
    let mut focus = links::in_focus(interaction);
    focus.dedup();
    for task in focus {
        let mut others: Vec<_> = problem.links.of(task).iter().map(|link| link.other(task)).collect();
        others.sort_unstable();
        others.dedup();
        for (count, other) in
            others.into_iter().filter(|&other| scene.data.first_part(other) != scene.data.first_part(task)).enumerate()
        {
            let Some((from, to)) = at(task).zip(at(other)).filter(|(from, to)| from != to) else { continue };
            canvas
                .line(&Polyline::new([from, to]), Pen { is_dashed: true, is_raised: true, ..Pen::solid(colour, 2.0) });
            if geometry.tasks[other].is_none() {
                canvas.mark(&Marker { at: to, colour, size: Size::Dot, ..Marker::default() });
            }
            if count < MOST_NAMED && interaction.ghosts().is_empty() && !scene.data.tasks[other].is_extra_member() {
                let review = &interaction.review;
                let booking = review.slots[other].map(|slot| {
                    words::booking(&scene.data, slot.shift, review.routes[slot.shift].stops[slot.index].start)
                });
                canvas.label(
                    to,
                    &format!("{} · {}", scene.data.tasks[other].id, booking.as_deref().unwrap_or("not planned")),
                );
            }
        }
    }
}
