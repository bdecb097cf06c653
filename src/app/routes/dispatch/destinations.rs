//! Choosing a technician: to take some tasks, or to swap days with.

use egui::{Button, Response, ScrollArea, Ui};

use super::execute;
use crate::{
    app::{
        routes::{
            Interaction, Scene, effects,
            moving::{self, Destination, Target},
        },
        theme::{Palette, Type},
        widgets,
    },
    routes::{
        ShiftId, TaskId,
        dispatch::{Advisor, Command, Obstacle, signed},
    },
};

/// In a plan of several days, no more places that fit are offered than this.
const MOST_FITTING: usize = 30;

/// Lists who could take `tasks`, the best first. Returns whether one was chosen.
pub(in crate::app::routes) fn destinations_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    tasks: &[TaskId],
) -> bool {
    let &[task] = tasks else {
        let chosen = choice_ui(ui, scene, interaction, &for_several(scene, interaction, tasks), |_, _| ());
        return chosen.map(|shift| execute(scene, interaction, Command::HandOver(tasks.to_vec(), shift))).is_some();
    };
    let question = (scene.revision, task, interaction.days.shown);
    let known = interaction.dispatch.destinations.take().filter(|(asked, _)| *asked == question);
    let all = known.map_or_else(|| for_one(scene, interaction, task).into(), |(_, all)| all);
    interaction.dispatch.destinations = Some((question, all.clone()));
    let chosen = choice_ui(ui, scene, interaction, &all, |interaction, shift| {
        if let Some((_, routes)) = moving::propose(scene, (&interaction.review, &[]), task, Target::Route(shift), false)
        {
            interaction.preview(&routes);
        }
    });
    chosen.map(|shift| interaction.move_task(scene, task, Target::Route(shift))).is_some()
}

/// Lists whom `one` could swap days with, and whether the rules would be kept.
pub(in crate::app::routes) fn partners_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, one: ShiftId) {
    let swapped = |other: ShiftId| {
        let own = |by: ShiftId| {
            scene.plan.routes[by].split_at(scene.problem.shifts[by].past.len().min(scene.plan.routes[by].len()))
        };
        [(one, other), (other, one)].map(|(by, from)| scene.problem.schedule(by, &[own(by).0, own(from).1].concat()))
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
    let mut partners: Vec<_> =
        scene.data.shifts_on(scene.data.day_of(one)).filter(|&other| other != one).map(partner).collect();
    partners.sort_by_key(|(broken, _)| *broken);
    let partners: Vec<_> = partners.into_iter().map(|(_, partner)| partner).collect();
    ui.set_width(260.0);
    if let Some(other) =
        choice_ui(ui, scene, interaction, &partners, |interaction, other| interaction.preview(&swapped(other)))
    {
        execute(scene, interaction, Command::Swap(one, other));
    }
}

fn for_one(scene: &Scene<'_>, interaction: &Interaction, task: TaskId) -> Vec<Destination> {
    let (problem, own) = (&scene.problem, scene.plan.slot_of(task).map(|slot| slot.shift));
    let mut openings = problem.openings(&scene.plan, task);
    let mut has_room = vec![false; problem.shifts.len()];
    for opening in &openings {
        has_room[opening.slot.shift] = true;
    }
    let has_soft_rules = interaction.uses.has_soft_rules();
    if scene.data.has_several_days() {
        openings.sort_by_key(|opening| opening.extra_travel);
        openings.truncate(4 * MOST_FITTING);
    }
    openings.sort_by_cached_key(|opening| {
        (has_soft_rules.then(|| moving::drawbacks(scene, task, opening.slot)), opening.extra_travel)
    });
    let mut is_listed = vec![false; problem.shifts.len()];
    if let Some(own) = own {
        is_listed[own] = true;
    }
    openings.retain(|opening| !std::mem::replace(&mut is_listed[opening.slot.shift], true));
    if scene.data.has_several_days() {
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
        let cautions = effects::cautions(problem, &interaction.review, &preview.routes);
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
    mut point_at: impl FnMut(&mut Interaction, ShiftId),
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
                point_at(interaction, destination.shift);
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
