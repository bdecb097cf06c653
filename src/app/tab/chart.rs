//! Objective against time: of the last search with the bound, or of several methods.

use std::ops::RangeInclusive;

use egui::{Color32, Ui};
use egui_plot::{GridInput, GridMark, HoverPosition, Line, LineStyle, Plot, Points};

use crate::app::{
    icon,
    theme::{Palette, Type},
    widgets,
    workspace::{Tabular, Workspace},
};

pub(super) struct Series<'a> {
    pub name: &'a str,
    pub colour: Color32,
    pub style: LineStyle,
    /// Seconds and objective, at each change.
    pub points: &'a [[f64; 2]],
    /// How long the last value holds.
    pub until: f64,
}

/// An objective with as many decimals as tell plans apart.
pub(super) fn objective_text(objective: f64) -> String {
    let text = format!("{objective:.*}", if objective.abs() < 1e4 { 3 } else { 1 });
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// With no name for the `objective`, it has no numbers, and speaks as a dispatcher does.
pub(super) fn progress_ui<B: Tabular>(ui: &mut Ui, workspace: &Workspace<B>, objective: Option<&str>) {
    let (palette, curve, state) = (Palette::of(ui), workspace.curve(), workspace.state());
    if curve.plans.is_empty() && curve.bounds.is_empty() {
        return widgets::empty_state(ui, icon::CHART, "No search yet", "Optimise, and watch the plan improve here.");
    }
    let (until, value) = (curve.seconds.max(0.1), state.assessment.objective);
    let mut plans = curve.plans.clone();
    if !workspace.is_searching() {
        plans.push([if plans.is_empty() { 0.0 } else { until }, value]);
    }
    let [plan, bound] = objective.map_or(["This plan", "No plan can beat this"], |objective| [objective, "Bound"]);
    let series = [
        Series { name: plan, colour: palette.accent, style: LineStyle::Solid, points: &plans, until },
        Series { name: bound, colour: palette.warning, style: LineStyle::dashed_dense(), points: &curve.bounds, until },
    ];
    ui.horizontal(|ui| {
        ui.set_height(14.0);
        let number = |value| objective.map(|_| objective_text(value)).unwrap_or_default();
        key_ui(ui, &series[0], &number(value));
        let about = "No plan that keeps the rules can get past the dashed line. The best one may fall short of it.";
        match workspace.bound() {
            Some(bound) => _ = key_ui(ui, &series[1], &number(bound.objective)).on_hover_text(about),
            None if workspace.is_bounding() && objective.is_some() => _ = key_ui(ui, &series[1], "to come"),
            None => {}
        }
    });
    plot_ui(ui, "progress", &series, ui.available_height(), objective.is_some());
}

/// A stroke like the series' own.
pub(super) fn sample_ui(ui: &mut Ui, series: &Series<'_>) {
    let (rect, _) = ui.allocate_exact_size(egui::vec2(16.0, 12.0), egui::Sense::hover());
    let (ends, stroke) = ([rect.left_center(), rect.right_center()], egui::Stroke::new(2.0, series.colour));
    match series.style {
        LineStyle::Solid => _ = ui.painter().line_segment(ends, stroke),
        _ => ui.painter().extend(egui::Shape::dashed_line(&ends, stroke, 4.0, 2.0)),
    }
}

fn key_ui(ui: &mut Ui, series: &Series<'_>, value: &str) -> egui::Response {
    sample_ui(ui, series);
    ui.add(egui::Label::new(Type::Caption.text(format!("{} {value}", series.name))).truncate())
}

pub(super) fn plot_ui(ui: &mut Ui, name: &str, series: &[Series<'_>], height: f32, has_numbers: bool) {
    let palette = Palette::of(ui);
    let until = series.iter().map(|series| series.until).fold(0.1, f64::max);
    let plot = Plot::new(name)
        .height(height.max(40.0))
        .min_size(egui::vec2(40.0, 40.0))
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .sense(egui::Sense::hover())
        .show_axes([true, has_numbers])
        .show_background(false)
        .show_crosshair(false)
        .grid_color(palette.line)
        .show_grid([false, true])
        .grid_spacing(1.0..=30.0)
        .x_grid_spacer(|grid| round_marks(&grid, 56.0))
        .y_grid_spacer(|grid| round_marks(&grid, 28.0))
        .custom_x_axes(vec![
            egui_plot::AxisHints::new_x()
                .label_spacing(1.0..=2.0)
                .formatter(|mark, _| format!("{} s", objective_text(mark.value))),
        ])
        .custom_y_axes(vec![
            egui_plot::AxisHints::new_y().label_spacing(1.0..=2.0).formatter(|mark, _| objective_text(mark.value)),
        ])
        .label_formatter(|hover| match hover {
            HoverPosition::NearDataPoint { plot_name, position, .. } if has_numbers => {
                Some(format!("{plot_name} {} after {:.2} s", objective_text(position.y), position.x))
            }
            _ => None,
        });
    ui.scope(|ui| {
        ui.style_mut().text_styles.insert(egui::TextStyle::Body, Type::Caption.font());
        ui.visuals_mut().override_text_color = Some(palette.weak);
        plot.show(ui, |plot| {
            plot.set_plot_bounds_x(-until * 0.02..=until * 1.06);
            plot.set_plot_bounds_y(range_of_interest(series));
            for &Series { name, colour, style, points, until } in series {
                let Some(&[last_at, last]) = points.last() else { continue };
                let end = [until.max(last_at), last];
                let steps = points.windows(2).flat_map(|pair| [pair[0], [pair[1][0], pair[0][1]]]);
                let line: Vec<_> = steps.chain([[last_at, last], end]).collect();
                plot.line(Line::new(name, line).color(colour).style(style).width(1.8).allow_band(false));
                plot.points(Points::new(name, vec![end]).color(colour).radius(2.5));
            }
        });
    });
}

/// Marks at multiples of 1, 2 or 5 that are at least `points` apart. The grid's base step is one point.
fn round_marks(grid: &GridInput, points: f64) -> Vec<GridMark> {
    let least = grid.base_step_size.abs() * points;
    let power = 10_f64.powf(least.log10().floor());
    let Some(step_size) = [1.0, 2.0, 5.0, 10.0].into_iter().map(|times| times * power).find(|&step| step >= least)
    else {
        return Vec::new();
    };
    let first = (grid.bounds.0 / step_size).ceil();
    // Adding zero turns a negative zero into one that prints with no sign.
    let values = (0..100).map(|at| (first + f64::from(at)) * step_size + 0.0);
    values.take_while(|&value| value <= grid.bounds.1).map(|value| GridMark { value, step_size }).collect()
}

/// The objectives that show where the series end up. The poor first plans of a run would flatten the rest.
fn range_of_interest(series: &[Series<'_>]) -> RangeInclusive<f64> {
    let later = series.iter().flat_map(|series| &series.points[series.points.len() / 3..]).map(|&[_, value]| value);
    let (least, most) = later
        .fold(None, |range: Option<(f64, f64)>, value| {
            Some(range.map_or((value, value), |(least, most)| (least.min(value), most.max(value))))
        })
        .unwrap_or((0.0, 1.0));
    let margin = ((most - least) * 0.25).max(most.abs() * 0.004).max(0.05);
    least - margin..=most + margin
}
