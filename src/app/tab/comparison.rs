//! Several methods on the open problem, plotted together. Any of their plans can be adopted.

use egui::{Checkbox, Grid, Label, ScrollArea, Ui};
use egui_plot::LineStyle;

use super::{
    Tab,
    chart::{self, Series, objective_text},
};
use crate::{
    app::{
        icon,
        theme::{Palette, Type},
        view::View,
        widgets,
        workspace::{Comparison, Edit, MethodRun, State},
    },
    solve::{Board, Bound, Method, Reference, gap_percent},
};

const PLOT_HEIGHT: f32 = 190.0;

impl<V: View> Tab<V> {
    /// Returns whether the dialog stays open.
    pub(super) fn comparison_ui(&mut self, ui: &Ui, included: &mut [bool]) -> bool {
        let (workspace, methods) = (&mut self.workspace, V::Board::METHODS);
        let (mut adopted, mut closes) = (None, false);
        closes |= widgets::dialog(ui, "Compare methods", 790.0, |ui| {
            widgets::caption(
                ui,
                "Each method plans from scratch in its turn, keeping the pins. Your plan stays until you adopt one.",
            );
            let palette = Palette::of(ui);
            let all: Vec<_> =
                workspace.comparison.method_runs().iter().map(|method_run| series_of(palette, method_run)).collect();
            if all.is_empty() {
                ui.allocate_ui(egui::vec2(ui.available_width(), PLOT_HEIGHT), |ui| {
                    ui.set_height(PLOT_HEIGHT);
                    widgets::empty_state(ui, icon::CHART, "No comparison yet", "Tick the methods, and run them.");
                });
            } else {
                chart::plot_ui(ui, "comparison", &all, PLOT_HEIGHT, true);
            }
            let height = (ui.ctx().content_rect().height() - PLOT_HEIGHT - 220.0).max(90.0);
            ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
                adopted = table_ui(ui, &workspace.comparison, included, V::OBJECTIVE, workspace.bound());
            });
            widgets::dialog_buttons(ui, |ui| {
                if workspace.comparison.is_running() {
                    if widgets::primary_button(ui, icon::STOP, "Stop comparing").clicked() {
                        workspace.comparison.stop();
                    }
                } else if widgets::primary_button(ui, icon::PLAY, "Run them").clicked() {
                    workspace.halt();
                    let chosen = methods.iter().zip(&*included).filter(|(_, is_included)| **is_included);
                    workspace.comparison.start(chosen.map(|(method, _)| method), &workspace.options);
                    ui.ctx().request_repaint();
                }
                closes = ui.button("Close").clicked();
            });
        });
        if let Some((method, State { plan, .. })) = adopted {
            let label = format!("Adopt the plan of {}", method.name);
            workspace.apply(Edit::new(label, move |_, old| <V::Board as Board>::Plan::clone_from(old, &plan)));
            closes = true;
        }
        if closes {
            workspace.comparison.stop();
        }
        !closes
    }
}

fn series_of<'a, B: Board>(palette: &Palette, method_run: &'a MethodRun<B>) -> Series<'a> {
    let (method, curve) = (method_run.choice.method, &method_run.curve);
    let at = B::METHODS.iter().position(|other| other == method).unwrap_or_default();
    let style = if at % 2 == 0 { LineStyle::Solid } else { LineStyle::dashed_dense() };
    Series { name: method.name, colour: palette.row(at), style, points: &curve.plans, until: curve.seconds }
}

/// Returns the result that the user adopted.
fn table_ui<B: Board>(
    ui: &mut Ui,
    comparison: &Comparison<B>,
    included: &mut [bool],
    objective: &str,
    bound: Option<Bound>,
) -> Option<(&'static Method, State<B>)> {
    let (palette, mut adopted) = (Palette::of(ui), None);
    let reached = |method_run: &MethodRun<B>| method_run.curve.plans.last().map(|&[_, value]| value);
    let objectives = comparison.method_runs().iter().filter_map(reached);
    let reference = Reference::among(B::SENSE, bound.iter().map(|bound| bound.objective), objectives);
    let gap_heading = if bound.is_some() { "Gap to bound" } else { "Gap to best" };
    Grid::new("methods").striped(true).min_col_width(16.0).spacing([14.0, 2.0]).show(ui, |ui| {
        for heading in ["Method", "", objective, gap_heading, "Found after", "Plan", ""] {
            ui.label(Type::Label.text(heading).color(palette.weak));
        }
        ui.end_row();
        for (method, is_included) in B::METHODS.iter().zip(included) {
            ui.add_enabled(!comparison.is_running(), Checkbox::new(is_included, method.name));
            let method_run = comparison.method_runs().iter().find(|method_run| method_run.choice.method == method);
            let last = method_run.and_then(|method_run| method_run.curve.plans.last());
            match method_run {
                Some(method_run) => chart::sample_ui(ui, &series_of(palette, method_run)),
                None => _ = ui.label(""),
            }
            ui.label(Type::Strong.text(last.map(|&[_, value]| objective_text(value)).unwrap_or_default()));
            let gap = last.zip(reference).map(|(&[_, value], (_, reference))| gap_percent(value, reference));
            ui.label(gap.map(|gap| format!("{gap:.2}%")).unwrap_or_default());
            ui.label(last.map(|&[seconds, _]| format!("{seconds:.2} s")).unwrap_or_default());
            let result = method_run.and_then(|method_run| method_run.result.as_ref());
            let words = match result {
                Some(Ok(state)) => {
                    let figures = state.assessment.figures.iter().map(|figure| figure.words.as_str());
                    figures.filter(|words| !words.is_empty()).collect::<Vec<_>>().join(" · ")
                }
                Some(Err(error)) => error.to_string(),
                None => method.about.to_owned(),
            };
            ui.scope(|ui| {
                ui.set_width(330.0);
                ui.add(Label::new(Type::Caption.text(words).color(palette.weak)).truncate());
            });
            if let Some(Ok(state)) = result
                && ui.button("Adopt").accessible_name(format!("Adopt {}", method.name)).clicked()
            {
                adopted = Some((method, state.clone()));
            }
            ui.end_row();
        }
    });
    adopted
}
