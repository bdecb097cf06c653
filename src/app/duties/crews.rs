//! Cost against the number of crews. Each column is a plan, which a click takes.

use std::{collections::BTreeMap, sync::Arc, time::Duration};

use egui::{Align2, CursorIcon, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use super::Scene;
use crate::{
    app::{
        icon,
        theme::{Palette, Tone, Type},
        widgets,
    },
    duties::{CrewCost, Timetable, cost_by_crews},
    solve::{Budget, Event, Progress, Run, SolveError},
};

/// What is spent on each number of crews.
const TIME: Duration = Duration::from_secs(10);
const ROUNDS: u64 = 2500;

#[derive(Default)]
pub(super) struct Chart {
    /// What the points are of. Its number of crews is free, so that fixing one keeps the chart.
    timetable: Option<Arc<Timetable>>,
    run: Option<Run<CrewCost, Option<usize>>>,
    points: BTreeMap<usize, CrewCost>,
    /// The least number that can work, if that was proven.
    outcome: Option<Result<Option<usize>, SolveError>>,
}

fn with_free_crews(timetable: &Timetable) -> Timetable {
    let mut free = timetable.clone();
    free.settings.crews = None;
    free
}

impl Chart {
    pub fn refresh(&mut self, scene: &Scene<'_>) {
        if self.timetable.as_ref().is_some_and(|known| **known != with_free_crews(&scene.data)) {
            *self = Self::default();
        }
    }

    fn start(&mut self, ui: &Ui, scene: &Scene<'_>) {
        let (timetable, from, ctx) = (Arc::new(with_free_crews(&scene.data)), scene.plan.clone(), ui.ctx().clone());
        self.timetable = Some(timetable.clone());
        let each = Budget { time: Some(TIME), ..Budget::of_iterations(ROUNDS, 1) };
        let wake = move || ctx.request_repaint();
        let run = Run::start("crews", Budget::default(), wake, move |control| {
            cost_by_crews(&timetable, &from, each, control)
        });
        self.run = Some(run);
    }

    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        if scene.data.is_week() {
            let advice = "Open one of its days by itself to see what more or fewer crews would cost.";
            return widgets::empty_state(ui, icon::BARS, "Not for a week", advice);
        }
        if scene.data.trips.is_empty() || (self.timetable.is_none() && scene.is_optimising) {
            let advice = "What more or fewer crews would cost is charted here, once the trips are planned.";
            return widgets::empty_state(ui, icon::BARS, "No costs yet", advice);
        }
        if self.timetable.is_none() {
            self.start(ui, scene);
        }
        for event in self.run.iter().flat_map(|run| run.events().try_iter()) {
            match event {
                Event::Progress { progress: Progress::Plan { plan: point, .. }, .. } => {
                    self.points.insert(point.plan.duties.len(), point);
                }
                Event::Progress { .. } => {}
                Event::Finished { result, .. } => self.outcome = Some(result),
            }
        }
        let note = match &self.outcome {
            None => "Planning for each number of crews…".to_owned(),
            Some(Ok(Some(least))) => format!("Fewer than {least} cannot work. Click to take a plan."),
            Some(Ok(None)) => "Click to take a plan.".to_owned(),
            Some(Err(error)) => {
                widgets::notice(ui, Tone::Warning, &error.to_string());
                return;
            }
        };
        widgets::caption(ui, note);
        self.columns_ui(ui, scene);
    }

    fn columns_ui(&self, ui: &mut Ui, scene: &Scene<'_>) {
        let (palette, (whole, _)) = (Palette::of(ui), ui.allocate_exact_size(ui.available_size(), Sense::hover()));
        let costs = || self.points.values().map(|point| point.cost);
        let Some((least, most)) = costs().min().zip(costs().max()) else { return };
        let (width, floor) = (whole.width() / self.points.len().max(6) as f32, whole.bottom() - 16.0);
        let painter = ui.painter_at(whole.expand(4.0));
        for (at, (&crews, point)) in self.points.iter().enumerate() {
            let cell = Rect::from_min_size(whole.min + vec2(width * at as f32, 0.0), vec2(width, whole.height()));
            let proof = if point.is_optimal { ", proven the least" } else { "" };
            let name = format!("With {}: cost {}{proof}", widgets::counted(crews, "crew"), point.cost);
            let response = ui.interact(cell, ui.scope_id().with(crews), Sense::click());
            response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
            let (is_highlighted, is_current) =
                (response.hovered() || response.has_focus(), crews == scene.plan.duties.len());

            let height = (floor - whole.top() - 16.0).max(0.0) * point.cost.0 as f32 / most.0.max(1) as f32;
            let column = Rect::from_x_y_ranges(cell.x_range().shrink(width * 0.14), floor - height.max(1.0)..=floor);
            let share = if is_current { 1.0 } else { 0.3 + 0.3 * f32::from(is_highlighted) };
            painter.rect_filled(column, 2, palette.tint(palette.accent, share));
            let (size, text_colour) =
                if is_current { (Type::Label, palette.text) } else { (Type::Caption, palette.weak) };
            if is_current || width >= 7.5 * crews.to_string().len() as f32 {
                painter.text(pos2(cell.center().x, floor + 3.0), Align2::CENTER_TOP, crews, size.font(), text_colour);
            }
            let cost = point.cost.to_string();
            let is_first_least = point.cost == least && costs().position(|cost| cost == least) == Some(at);
            if is_first_least || width >= 7.0 * cost.len() as f32 {
                let x = cell.center().x.max(whole.left() + 3.0 * cost.len() as f32);
                painter.text(pos2(x, column.top() - 2.0), Align2::CENTER_BOTTOM, cost, size.font(), palette.text);
            }
            let response = response.on_hover_cursor(CursorIcon::PointingHand);
            if response.on_hover_text(format!("{name}\nClick to take this plan")).clicked() {
                let taken = point.plan.clone();
                scene.edit(
                    format!("Take the plan with {}", widgets::counted(crews, "crew")),
                    move |timetable, plan| {
                        timetable.settings.crews = timetable.settings.crews.map(|_| crews as u32);
                        *plan = taken;
                    },
                );
            }
        }
    }
}
