//! The objective term by term, with its weights to change, and the rules' two settings.

use egui::{Align, DragValue, Label, Layout, RichText, Ui, vec2};

use super::{Scene, interaction::Interaction, words};
use crate::{
    app::{
        setting,
        theme::{Palette, Type},
        widgets,
    },
    teams::{Period, Term},
};

const WEIGHT_WIDTH: f32 = 46.0;
const POINTS_WIDTH: f32 = 64.0;

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &Interaction) {
    let (palette, weights, tally) = (Palette::of(ui), scene.problem.weights(), interaction.review.tally);
    let quiet = |text: &str| Type::Caption.text(text).color(palette.weak);
    widgets::header(ui, "Objective", |_| {});
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        line(ui, 14.0, |ui| _ = ui.label(quiet("Term")), |ui| _ = ui.label(quiet("Weight")), quiet("Points"));
        for term in Term::ALL {
            let about = |ui: &mut Ui| {
                ui.vertical(|ui| {
                    ui.spacing_mut().item_spacing.y = 0.0;
                    ui.add(Label::new(term.title()).truncate()).on_hover_text(term.about());
                    ui.add(Label::new(quiet(&counted(term, tally[term]))).truncate());
                });
            };
            let points = words::signed(weights.points(term, tally[term]));
            line(ui, 30.0, about, |ui| weight_ui(ui, scene, term), RichText::new(points));
        }
        ui.separator();
        let total = Type::Strong.text(words::number(interaction.review.objective));
        line(ui, 18.0, |ui| _ = ui.label(Type::Strong.text("Total")), |_| {}, total);
    });
    widgets::caption(ui, "Change a weight, then Optimise to see what it does to the plan.");
    widgets::section(ui, "Rules");
    setting::ui(ui, scene, "daily_hours", "Hours a day");
    setting::ui(ui, scene, "km_per_day", "Km a travel day");
}

/// What a term's count is of.
fn counted(term: Term, count: f64) -> String {
    let whole = |noun| widgets::counted(count as usize, noun);
    match term {
        Term::Served => format!("weight {}", words::number(count)),
        Term::Lead | Term::Backup => whole("seat"),
        Term::LastDone | Term::DoneBefore | Term::Assignments => whole("member"),
        Term::Overqualified => whole("level"),
        Term::Distance => format!("{} × the longest", words::number(count)),
        Term::Cost => format!("{} in all", words::number(count)),
    }
}

fn line(ui: &mut Ui, height: f32, about: impl FnOnce(&mut Ui), weight: impl FnOnce(&mut Ui), points: RichText) {
    fn cell(ui: &mut Ui, size: egui::Vec2, contents: impl FnOnce(&mut Ui)) {
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            ui.set_min_size(size);
            contents(ui);
        });
    }
    egui::Sides::new().height(height).shrink_left().show(ui, about, |ui| {
        cell(ui, vec2(POINTS_WIDTH, height), |ui| _ = ui.label(points));
        cell(ui, vec2(WEIGHT_WIDTH, height), weight);
    });
}

/// A weight that is being dragged becomes an edit only when it is let go, so that it is one undo step.
fn weight_ui(ui: &mut Ui, scene: &Scene<'_>, term: Term) {
    let (id, set) = (ui.scope_id().with(term.setting()), scene.problem.weights().size(term));
    let mut size = ui.data_mut(|data| data.remove_temp(id)).unwrap_or(set);
    ui.spacing_mut().interact_size.x = WEIGHT_WIDTH;
    let value = DragValue::new(&mut size).range(0.0..=Period::MOST_VALUE).speed((set / 50.0).max(0.05));
    let value = value
        .custom_formatter(|size, _| size.to_string())
        .custom_parser(|text| crate::files::Cell::plain(text).number().ok());
    let response = ui.add(value.update_while_editing(false)).accessible_name(format!("Weight of {}", term.title()));
    if response.dragged() {
        ui.data_mut(|data| data.insert_temp(id, size));
    } else if size.total_cmp(&set).is_ne() {
        let label = format!("Weigh {} at {size}", term.title().to_lowercase());
        scene.edit(label, move |period, _| *period.settings.weights.size_mut(term) = size);
    }
}
