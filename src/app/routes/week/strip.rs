//! The strip of days, with each day's load and problems. A task can be dropped on a day.

use egui::{Align2, Rect, Role, Sense, StrokeKind, Ui, UiBuilder, WidgetInfo, pos2, vec2};

use super::{SCROLL_BAR, day_menu_ui};
use crate::{
    app::{
        icon,
        routes::{Interaction, Scene, days::DayLoad, moving::Target},
        theme::{Palette, RADIUS, Type},
        timeline::names_width,
        widgets::{self, counted},
    },
    routes::date_in_words,
};

const HEIGHT: f32 = 44.0;
/// A narrower day has only its initial and its number.
const WIDE: f32 = 70.0;
/// A task that is held over a day for this many seconds brings that day on screen.
const DWELL: f64 = 0.7;

#[derive(Default)]
pub(in crate::app::routes) struct Strip {
    /// The day that a task is held over, and since when.
    dwelling: Option<(usize, f64)>,
}

impl Strip {
    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
        let (palette, (_, rect)) = (Palette::of(ui), ui.allocate_space(vec2(ui.available_width(), HEIGHT)));
        ui.add_space(-ui.spacing().item_spacing.y);
        ui.painter().rect_filled(rect, 0, palette.panel);
        ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, (1.0, palette.line));
        let (corner, body) = rect.split_left_right_at_x(rect.left() + names_width(rect.width()));
        corner_ui(ui, corner, scene, interaction);

        let (count, now) = (interaction.days.loads.len(), ui.input(|input| input.time));
        let (width, mut held_over) = ((body.width() - SCROLL_BAR) / count as f32, None);
        for at in 0..count {
            let cell = Rect::from_min_size(body.min + vec2(width * at as f32, 0.0), vec2(width, HEIGHT));
            day_ui(ui, scene, interaction, at, cell);
            if interaction.drag.item().is_some() && ui.rect_contains_pointer(cell) {
                interaction.drag.aim(Target::Day(at));
                held_over = Some(at);
            }
        }
        self.dwelling = held_over.map(|at| self.dwelling.filter(|&(day, _)| day == at).unwrap_or((at, now)));
        match self.dwelling.filter(|&(at, _)| at != interaction.days.shown) {
            Some((at, since)) if now - since >= DWELL => interaction.days.shown = at,
            Some(_) => ui.ctx().request_repaint_after_secs(0.1),
            None => {}
        }
    }
}

fn corner_ui(ui: &mut Ui, corner: Rect, scene: &Scene<'_>, interaction: &mut Interaction) {
    let inside = UiBuilder::new()
        .max_rect(corner.shrink2(vec2(6.0, 9.0)))
        .layout(egui::Layout::left_to_right(egui::Align::Center));
    let mut ui = ui.new_child(inside);
    ui.spacing_mut().item_spacing.x = 2.0;
    let mut view = usize::from(interaction.days.shows_week);
    widgets::tabs(&mut ui, &mut view, &["Day", "Week"]);
    interaction.days.shows_week = view == 1;
    if ui.available_width() >= 24.0 {
        let (at, button) = (interaction.days.shown, widgets::icon_button(&mut ui, icon::MORE, "Actions for the day"));
        widgets::menu(&button, |ui| day_menu_ui(ui, scene, interaction, at));
    }
}

fn facts(load: DayLoad) -> Vec<String> {
    if load.shifts == 0 && load.due == 0 {
        return vec!["nobody works".into()];
    }
    let facts = [
        Some(counted(load.tasks, "task")),
        Some(format!("{:.0}% full", load.busy * 100.0)),
        (load.violations > 0).then(|| format!("{} broken", counted(load.violations, "rule"))),
        (load.due > 0).then(|| format!("{} due and not planned", load.due)),
        load.is_locked.then(|| "locked".to_owned()),
    ];
    facts.into_iter().flatten().collect()
}

fn day_ui(ui: &Ui, scene: &Scene<'_>, interaction: &mut Interaction, at: usize, cell: Rect) {
    let (load, is_shown) = (interaction.days.loads[at], at == interaction.days.shown);
    let response = ui.interact(cell, ui.scope_id().with(("day", at)), Sense::click());
    let words =
        || format!("{}: {}", scene.data.date(at).map(date_in_words).unwrap_or_default(), facts(load).join(", "));
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_shown, words()));
    if response.clicked() || response.secondary_clicked() {
        interaction.days.shown = at;
    }
    interaction.days.shows_week &= !response.double_clicked();
    paint(ui, scene, interaction, at, cell, response.hovered() || response.has_focus());
    if interaction.drag.item().is_none() && !response.context_menu_opened() {
        response.clone().on_hover_ui(|ui| _ = ui.label(words()));
    }
    widgets::context_menu(&response, |ui| day_menu_ui(ui, scene, interaction, at));
}

fn paint(ui: &Ui, scene: &Scene<'_>, interaction: &Interaction, at: usize, cell: Rect, is_pointed_at: bool) {
    let (palette, days, Some(date)) = (Palette::of(ui), &interaction.days, scene.data.date(at)) else { return };
    let (load, is_wide, mut painter) = (days.loads[at], cell.width() >= WIDE, ui.painter().clone());
    let fits =
        interaction.drag.item().map(|_| scene.data.shifts_on(at).any(|shift| !interaction.openings(shift).is_empty()));
    let rect = cell.shrink2(vec2(if is_wide { 2.0 } else { 0.5 }, 4.0));
    let fill = match fits {
        Some(true) => palette.tint(palette.good, 0.16),
        _ if at == days.shown => palette.tint(palette.accent, 0.12),
        _ if is_pointed_at => palette.hover,
        _ if is_wide || !days.shows_week || days.page().contains(&at) => palette.surface,
        _ => palette.panel,
    };
    let line = if at == days.shown {
        palette.accent
    } else if is_wide {
        palette.line
    } else {
        fill
    };
    painter.rect(rect, RADIUS, fill, (1.0, line), StrokeKind::Inside);
    if fits == Some(false) || load.shifts == 0 {
        painter.multiply_opacity(0.5);
    }
    let inside = rect.shrink2(vec2(if is_wide { 6.0 } else { 2.0 }, 3.0));
    let is_today = scene.data.settings.now.is_some() && scene.data.today() == Some(date);
    let colour = if is_today { palette.accent } else { palette.text };
    let trouble = [(load.violations, icon::WARNING, palette.bad), (load.due, icon::FLAG, palette.warning)];
    let trouble = trouble.into_iter().find(|&(count, ..)| count > 0);
    if is_wide {
        painter.text(inside.left_top(), Align2::LEFT_TOP, date.strftime("%a %-d"), Type::Label.font(), colour);
        let count = if fits == Some(true) { "fits".into() } else { counted(load.tasks, "task") };
        let count = if load.shifts == 0 { "off".into() } else { count };
        let second = inside.left_top() + vec2(0.0, 13.0);
        let count = painter.text(
            second,
            Align2::LEFT_TOP,
            count,
            Type::Caption.font(),
            if fits == Some(true) { palette.good } else { palette.weak },
        );
        if load.shifts > 0 && count.right() + 28.0 < inside.right() {
            let share = format!("{:.0}%", load.busy * 100.0);
            painter.text(pos2(inside.right(), second.y), Align2::RIGHT_TOP, share, Type::Caption.font(), palette.weak);
        }
        let mut right = inside.right_top();
        if load.is_locked {
            right.x -=
                painter.text(right, Align2::RIGHT_TOP, icon::LOCK, Type::Caption.font(), palette.text).width() + 3.0;
        }
        if let Some((count, icon, colour)) = trouble {
            let text = if right.x - inside.left() > 68.0 { format!("{icon} {count}") } else { icon.to_owned() };
            painter.text(right, Align2::RIGHT_TOP, text, Type::Caption.font(), colour);
        }
    } else {
        let initial =
            if load.is_locked { icon::LOCK.to_owned() } else { date.strftime("%a").to_string()[..1].to_owned() };
        painter.text(inside.center_top(), Align2::CENTER_TOP, initial, Type::Caption.font(), palette.weak);
        let colour = trouble.map_or(colour, |(.., colour)| colour);
        painter.text(inside.center_top() + vec2(0.0, 13.0), Align2::CENTER_TOP, date.day(), Type::Label.font(), colour);
    }
    if load.shifts > 0 {
        let track = inside.with_min_y(inside.bottom() - 2.5);
        painter.rect_filled(track, 1, palette.line);
        painter.rect_filled(track.with_max_x(track.left() + track.width() * load.busy.min(1.0)), 1, palette.accent);
    }
}
