//! Demand against supply for one competency, day by day.

use egui::{ComboBox, Ui};
use egui_plot::{Bar, BarChart, GridMark, Line, Plot};

use super::{Scene, interaction::Interaction, item::Item, words};
use crate::{
    app::{
        icon,
        theme::{Palette, Type},
        widgets,
    },
    files::report::capitalised,
    teams::{Balance, CompetencyId, Days, JobId, MoveEvaluator, Obstacle},
};

#[derive(Default)]
pub(super) struct Chart {
    /// By name, which outlasts an edit, and the least level.
    chosen: Option<(String, u32)>,
    /// The days of the chosen competency.
    balances: Option<Vec<Balance>>,
}

impl Chart {
    pub fn refresh(&mut self) {
        self.balances = None;
    }

    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &Interaction) {
        let (evaluator, names, before) =
            (interaction.evaluator(scene), &scene.problem.competencies, self.chosen.clone());
        if let Some(Item::Job(job)) = interaction.selection.revealed() {
            self.chosen = Some(scarcest(evaluator, job));
        }
        let find = |chosen: &Option<(String, u32)>| {
            let (name, level) = chosen.as_ref()?;
            Some((CompetencyId::new(names.iter().position(|known| crate::teams::same_name(known, name))?), *level))
        };
        if find(&self.chosen).is_none() {
            let weight = |job: &&JobId| scene.data.jobs[**job].weight;
            let weightiest =
                interaction.review.unstaffed.iter().max_by(|a, b| weight(a).total_cmp(&weight(b))).copied();
            self.chosen = weightiest.or(scene.data.job_ids().next()).map(|job| scarcest(evaluator, job));
        }
        let Some((competency, level)) = find(&self.chosen) else {
            return widgets::empty_state(ui, icon::BARS, "No demand yet", "Jobs and their needs make this chart.");
        };
        self.balances.take_if(|_| self.chosen != before);
        let balances = self.balances.take().unwrap_or_else(|| evaluator.balances(competency, level));
        let shown = self.chosen.clone();
        ui.horizontal(|ui| self.choices_ui(ui, evaluator, competency, level));
        plot_ui(ui, &names[competency], &balances);
        self.balances = (self.chosen == shown).then_some(balances);
    }

    fn choices_ui(&mut self, ui: &mut Ui, evaluator: MoveEvaluator<'_>, competency: CompetencyId, level: u32) {
        let (names, width) = (&evaluator.problem.competencies, (ui.available_width() / 2.0 - 6.0).min(130.0));
        let name = &names[competency];
        let menu = |salt, text: String| ComboBox::from_id_salt(salt).width(width).truncate().selected_text(text);
        let competencies = menu("competency", capitalised(name)).show_ui(ui, |ui| {
            for (other, name) in CompetencyId::all(names.len()).zip(names) {
                if ui.selectable_label(other == competency, capitalised(name)).clicked() {
                    self.chosen = evaluator.levels_needed(other).first().map(|&level| (name.clone(), level));
                }
            }
        });
        let from = |level| format!("Level {level} and up");
        let levels = menu("level", from(level)).show_ui(ui, |ui| {
            for other in evaluator.levels_needed(competency) {
                if ui.selectable_label(other == level, from(other)).clicked() {
                    self.chosen = Some((name.clone(), other));
                }
            }
        });
        competencies.response.accessible_name("Competency");
        levels.response.accessible_name("Level");
    }
}

/// The competency and level that a job is short of, or else its first.
fn scarcest(evaluator: MoveEvaluator<'_>, job: JobId) -> (String, u32) {
    let short = evaluator.obstacles(job).into_iter().find_map(|obstacle| match obstacle {
        Obstacle::Short { need, .. } | Obstacle::FewHolders { need, .. } => Some(need),
        _ => None,
    });
    let needed = &evaluator.problem.period.jobs[job].needs[short.unwrap_or(0)].competency;
    (needed.name.clone(), needed.level)
}

fn describe(balance: &Balance) -> String {
    let Balance { day, staffed, unstaffed, holders, idle } = *balance;
    let (needed, staffed) = (words::number(staffed + unstaffed), words::number(staffed));
    format!("{}: {needed} needed, {staffed} staffed; {holders} available, {idle} with no job", Days::from(day))
}

fn plot_ui(ui: &mut Ui, competency: &str, balances: &[Balance]) {
    let (palette, Some(first)) = (Palette::of(ui), balances.first().map(|balance| balance.day)) else { return };
    let [staffed, unstaffed] = [palette.tint(palette.accent, 0.55), palette.tint(palette.warning, 0.85)];
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for (colour, name) in [(staffed, "Staffed"), (unstaffed, "Unstaffed")] {
            widgets::swatch(ui, colour);
            ui.label(Type::Caption.text(name).color(palette.weak));
            ui.add_space(6.0);
        }
        ui.label(Type::Caption.text("— People available").color(palette.weak));
    });
    let days = || (0..).map(f64::from).zip(balances);
    let bars = |name, colour, span: fn(&Balance) -> (f64, f64)| {
        let bar = |(x, balance)| {
            let (base, height) = span(balance);
            (height > 0.0)
                .then(|| Bar::new(x, height).base_offset(base).width(0.84).fill(colour).stroke(egui::Stroke::NONE))
        };
        BarChart::new(name, days().filter_map(bar).collect()).allow_hover(false)
    };
    let steps = days().flat_map(|(x, balance)| [x - 0.5, x + 0.5].map(|x| [x, f64::from(balance.holders)]));
    let monday = -i32::from(first.date().weekday().to_monday_zero_offset());
    let weeks = (balances.len() as f32 / 7.0 / (ui.available_width() / 64.0).max(1.0)).ceil().max(1.0) as usize;
    let mondays = (monday..balances.len() as i32).step_by(7 * weeks);
    let marks: Vec<_> = mondays.map(|day| GridMark { value: day.into(), step_size: 7.0 * weeks as f64 }).collect();
    let plot = Plot::new("supply")
        .allow_zoom(false)
        .allow_drag(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show_x(false)
        .show_y(false)
        .show_background(false)
        .grid_color(palette.line)
        .include_y(0.0)
        .include_y(f64::from(balances.iter().map(|balance| balance.holders).max().unwrap_or(0)) + 0.5)
        .y_axis_min_width(18.0)
        .x_grid_spacer(move |_| marks.clone())
        .x_axis_formatter(move |mark, _| Days::from(first + mark.value as i32).to_string())
        .y_axis_formatter(|mark, _| if mark.value.fract() == 0.0 { words::number(mark.value) } else { String::new() });
    let shown = ui.scope(|ui| {
        ui.style_mut().override_font_id = Some(Type::Caption.font());
        ui.style_mut().text_styles.insert(egui::TextStyle::Body, Type::Caption.font());
        plot.show(ui, |plot| {
            plot.bar_chart(bars("Staffed", staffed, |balance| (0.0, balance.staffed)));
            plot.bar_chart(bars("Unstaffed", unstaffed, |balance| (balance.staffed, balance.unstaffed)));
            plot.line(
                Line::new("People available", steps.collect::<Vec<_>>())
                    .color(palette.text)
                    .width(1.5)
                    .allow_band(false)
                    .allow_hover(false),
            );
            plot.pointer_coordinate().and_then(|at| balances.get(at.x.round() as usize))
        })
    });
    let (response, pointed) = (
        shown.inner.response.accessible_name(format!("{}: demand against supply", capitalised(competency))),
        shown.inner.inner,
    );
    if let Some(balance) = pointed {
        response.on_hover_text_at_pointer(describe(balance));
    }
}
