//! What is in the van along a route, against what it holds.

use egui::{Rect, Role, Sense, Shape, Sides, Ui, WidgetInfo, pos2, vec2};

use crate::{
    app::{
        routes::{Interaction, Item, Scene, words},
        theme::{Palette, Type},
        widgets::{self, Highlight},
    },
    files::report::capitalised,
    routes::{Load, Schedule, Stop},
};

const HEIGHT: f32 = 34.0;

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &Interaction, route: &Schedule) {
    let loads = scene.problem.loads(route);
    if !loads.is_empty() {
        widgets::section(ui, "Load, from the base to the last stop");
    }
    let is_lit = |stop: &Stop| interaction.selection.highlight(Item::Task(stop.task)) != Highlight::None;
    let lit = route.stops.iter().position(is_lit).map(|stop| stop + 1);
    for load in &loads {
        widgets::card(ui, |ui| chart_ui(ui, scene, interaction, route, load, lit));
    }
}

/// A step for the base, and one for each stop. `lit` is the step that stands out.
fn chart_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &Interaction,
    route: &Schedule,
    load: &Load,
    lit: Option<usize>,
) {
    let (palette, peak) = (Palette::of(ui), words::peak(load));
    let is_over = |amount: f64| load.capacity.is_some_and(|capacity| amount > capacity);
    let name = if load.name.is_empty() { "Amount".to_owned() } else { capitalised(&load.name) };
    let most = load.capacity.map_or_else(|| format!("Up to {peak}"), |capacity| format!("Up to {peak} of {capacity}"));
    let most = Type::Caption.text(most).color(if is_over(peak) { palette.bad } else { palette.weak });
    ui.spacing_mut().interact_size.y = 14.0;
    Sides::new().height(14.0).shrink_left().truncate().show(
        ui,
        |ui| ui.label(Type::Label.text(&name)),
        |ui| ui.label(most),
    );

    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
    let top = peak.max(load.capacity.unwrap_or(0.0));
    let y = |amount: f64| rect.bottom() - rect.height() * (amount / top) as f32;
    let width = rect.width() / load.on_board.len() as f32;
    let pointed = response.hover_pos().map(|at| (((at.x - rect.left()) / width) as usize).min(route.stops.len()));
    for (step, &amount) in load.on_board.iter().enumerate() {
        let colour = if is_over(amount) { palette.bad } else { interaction.colour(palette, route.shift) };
        let left = rect.left() + width * step as f32;
        let bar = Rect::from_min_max(pos2(left, y(amount)), pos2(left + (width - 1.0).max(0.5), rect.bottom()));
        let share = if pointed.or(lit) == Some(step) { 0.6 } else { 0.26 };
        ui.painter().rect_filled(bar, 0, palette.tint(colour, share));
        ui.painter().hline(bar.x_range(), bar.top(), (1.5, colour));
    }
    if let Some(capacity) = load.capacity {
        let ends = [pos2(rect.left(), y(capacity)), pos2(rect.right(), y(capacity))];
        ui.painter().extend(Shape::dashed_line(&ends, (1.0, palette.weak), 3.0, 3.0));
    }
    response.widget_info(|| {
        let steps: Vec<_> = load.on_board.iter().map(ToString::to_string).collect();
        WidgetInfo::labeled(Role::Label, true, format!("{name} along the route: {}", steps.join(", ")))
    });
    if let Some(step) = pointed {
        let place = step.checked_sub(1).map_or("the base", |stop| &scene.data.tasks[route.stops[stop].task].id);
        response
            .on_hover_text_at_pointer(format!("Leaves {place} with {}", words::on_board(load, load.on_board[step])));
    }
}
