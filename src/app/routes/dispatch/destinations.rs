//! Choosing a technician: to take some tasks, or to swap days with.

use std::sync::Arc;

use egui::{Button, Response, ScrollArea, Ui};

use super::execute;
use crate::{
    app::{
        routes::{
            Interaction, Item, Scene, effects,
            moving::{Destination, Moving, Target},
        },
        theme::{Palette, Type},
        widgets,
    },
    routes::{
        Plan, Retiming, Schedule, ShiftId, TaskId,
        dispatch::{Advisor, Command, Obstacle, signed},
    },
};

/// With several days or with links, no more places that fit are offered than this.
const MOST_FITTING: usize = 30;

/// Lists who could take `tasks`, the best first. Returns whether one was chosen.
pub(in crate::app::routes) fn destinations_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    tasks: &[TaskId],
) -> bool {
    let &[task] = tasks else {
        interaction.dispatch.destinations = None;
        interaction.dispatch.pointed = None;
        let chosen = choice_ui(ui, scene, interaction, &for_several(scene, interaction, tasks), |_, _| Vec::new());
        return chosen.map(|shift| execute(scene, interaction, Command::HandOver(tasks.to_vec(), shift))).is_some();
    };
    let all = kept(scene, interaction, Item::Task(task), |interaction| for_one(scene, interaction, task));
    let chosen = choice_ui(ui, scene, interaction, &all, |interaction, shift| {
        let moved = Moving::new(scene, task).propose(scene, &interaction.review, Target::Route(shift), false);
        moved.map(|(_, routes)| routes).unwrap_or_default()
    });
    chosen.map(|shift| interaction.move_task(scene, task, Target::Route(shift))).is_some()
}

/// Lists whom `one` could swap days with, and whether the rules would be kept.
pub(in crate::app::routes) fn partners_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, one: ShiftId) {
    let swapped = |other: ShiftId| {
        let (mut plan, mut ahead) = (Plan::clone(&scene.plan), [one, other].map(|_| Vec::new()));
        for (ahead, by) in ahead.iter_mut().zip([other, one]) {
            *ahead = plan.routes[by].split_off(scene.data.started_in(&scene.plan, by));
        }
        ahead.into_iter().zip([one, other]).for_each(|(ahead, by)| plan.routes[by].extend(ahead));
        scene.problem.schedules(&plan, [one, other], Retiming::Cheapest)
    };
    let partner = |shift: ShiftId| {
        // Pins and locks go with the tasks.
        let follows = |kind| {
            matches!(kind, crate::routes::ViolationKind::PinnedElsewhere | crate::routes::ViolationKind::LockChanged)
        };
        let routes = swapped(shift);
        let broken =
            routes.iter().flat_map(|route| &route.violations).filter(|violation| !follows(violation.kind)).count();
        let note =
            if broken == 0 { "Keeps the rules".into() } else { format!("Breaks {}", widgets::counted(broken, "rule")) };
        (broken, Destination { shift, note, fits: broken == 0, cautions: Vec::new() })
    };
    let partners = kept(scene, interaction, Item::Technician(one), |_| {
        let mut partners: Vec<_> =
            scene.data.shifts_on(scene.data.day_of(one)).filter(|&other| other != one).map(partner).collect();
        partners.sort_by_key(|(broken, _)| *broken);
        partners.into_iter().map(|(_, partner)| partner).collect()
    });
    ui.set_width(260.0);
    if let Some(other) = choice_ui(ui, scene, interaction, &partners, |_, other| swapped(other)) {
        execute(scene, interaction, Command::Swap(one, other));
    }
}

/// The list for `item`, which is made once and not in every frame of its menu.
fn kept(
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    item: Item,
    make: impl FnOnce(&Interaction) -> Vec<Destination>,
) -> Arc<[Destination]> {
    let question = (scene.revision, item, interaction.days.shown);
    let known = interaction.dispatch.destinations.take().filter(|(asked, _)| *asked == question);
    interaction.dispatch.pointed.take_if(|_| known.is_none());
    let all = known.map_or_else(|| make(interaction).into(), |(_, all)| all);
    interaction.dispatch.destinations = Some((question, all.clone()));
    all
}

fn for_one(scene: &Scene<'_>, interaction: &Interaction, task: TaskId) -> Vec<Destination> {
    let (problem, own) = (&scene.problem, scene.plan.slot_of(task).map(|slot| slot.shift));
    let mut openings = problem.openings(&scene.plan, task);
    let mut has_room = vec![false; problem.shifts.len()];
    for opening in &openings {
        has_room[opening.slot.shift] = true;
    }
    openings.sort_by_key(|opening| opening.cost);
    let mut is_listed = vec![false; problem.shifts.len()];
    if let Some(own) = own {
        is_listed[own] = true;
    }
    openings.retain(|opening| !std::mem::replace(&mut is_listed[opening.slot.shift], true));
    if scene.data.has_several_days() || !problem.links.is_empty() {
        openings.truncate(MOST_FITTING);
    }
    let fitting = openings.iter().map(|opening| {
        let preview = problem.preview(&scene.plan, task, Some(opening.slot));
        let cost = effects::cost_change(problem, &interaction.review, &preview.routes);
        let mut note = format!(
            "{} · {} travel",
            scene.data.time_in_words(opening.slot.shift, opening.start),
            signed(preview.extra_travel)
        );
        note.extend(cost.map(|cost| format!(" · {cost}")));
        let review = &interaction.review;
        let cautions = [
            effects::on_partners(problem, review, task, &preview),
            effects::cautions(problem, review, &preview.routes),
        ]
        .concat();
        Destination { shift: opening.slot.shift, note, fits: true, cautions }
    });

    let advisor = Advisor::without(problem, &scene.plan, task);
    let others = scene.data.shifts_on(interaction.days.shown).filter(|&shift| !is_listed[shift] && !has_room[shift]);
    let mut others: Vec<_> = others.map(|shift| (advisor.obstacle(task, shift), shift)).collect();
    others.sort_by_key(|&(obstacle, _)| std::cmp::Reverse(obstacle));
    let refusing = others.into_iter().map(|(obstacle, shift)| {
        let note = match obstacle {
            // A move by hand outranks the task's pin, so the pin is not what is in the way.
            Obstacle::PinnedElsewhere | Obstacle::Fits(_) => "Has no room for it".into(),
            _ => obstacle.describe(problem, task, shift),
        };
        Destination { shift, note, fits: false, cautions: Vec::new() }
    });
    fitting.chain(refusing).collect()
}

fn for_several(scene: &Scene<'_>, interaction: &Interaction, tasks: &[TaskId]) -> Vec<Destination> {
    let able = |by: ShiftId| (tasks.iter().filter(|&&task| scene.problem.is_qualified(task, by)).count(), by);
    let mut all: Vec<_> = scene.data.shifts_on(interaction.days.shown).map(able).collect();
    all.sort_by_key(|&(able, _)| std::cmp::Reverse(able));
    let destination = |(able, shift)| Destination {
        shift,
        note: format!("Qualified for {able} of {}", tasks.len()),
        fits: able > 0,
        cautions: Vec::new(),
    };
    all.into_iter().map(destination).collect()
}

fn choice_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    all: &[Destination],
    ghosts_of: impl Fn(&Interaction, ShiftId) -> Vec<Schedule>,
) -> Option<ShiftId> {
    if all.is_empty() {
        widgets::caption(ui, "There is nobody else.");
    }
    let mut chosen = None;
    ScrollArea::vertical().max_height(320.0).min_scrolled_height(320.0).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for destination in all {
            let response = destination_ui(ui, scene, interaction, destination);
            if response.hovered() || response.has_focus() {
                let known = interaction.dispatch.pointed.take().filter(|(shift, _)| *shift == destination.shift);
                let ghosts = known.map_or_else(|| ghosts_of(interaction, destination.shift), |(_, ghosts)| ghosts);
                interaction.preview(&ghosts);
                interaction.dispatch.pointed = Some((destination.shift, ghosts));
            }
            if response.gained_focus() {
                response.scroll_to_me(None);
            }
            chosen = chosen.or(response.clicked().then_some(destination.shift));
        }
    });
    chosen
}

fn destination_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &Interaction, destination: &Destination) -> Response {
    let (palette, name) = (Palette::of(ui), scene.data.worker(destination.shift).label());
    let (text_colour, tone) = match (destination.fits, destination.cautions.is_empty()) {
        (true, true) => (palette.text, palette.good),
        (true, false) => (palette.text, palette.warning),
        (false, _) => (palette.weak, palette.weak),
    };
    let dot = Type::Caption.text("●").color(interaction.colour(palette, destination.shift));
    let button = Button::new((dot, Type::Body.text(name).color(text_colour)))
        .right_text(Type::Caption.text(&destination.note).color(tone))
        .frame_when_inactive(false)
        .truncate()
        .min_size(egui::vec2(ui.available_width(), 24.0));
    let response = ui.add(button).accessible_name(format!("{name}: {}", destination.note));
    for caution in &destination.cautions {
        ui.indent(destination.shift, |ui| ui.label(Type::Caption.text(caution).color(palette.warning)));
    }
    response
}
