//! The left panel: the unstaffed jobs with their reasons, or whatever a search finds.

use egui::{Label, Ui};

use super::{
    Scene, actions,
    interaction::{Interaction, Item},
    moving::{Handle, Target},
    words,
};
use crate::{
    app::{
        drag, icon,
        theme::{Palette, Tone, Type},
        widgets,
    },
    files::text::fold,
    teams::JobId,
};

const JOB_HEIGHT: f32 = 78.0;
const CHANGE_HEIGHT: f32 = 44.0;

#[derive(Default)]
pub(super) struct List {
    search: String,
    /// What is listed, and the search that it is for.
    found: Option<(String, Vec<Handle>)>,
}

impl List {
    pub fn refresh(&mut self) {
        self.found = None;
    }

    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
        widgets::header(ui, &format!("Unstaffed ({})", interaction.review.unstaffed.len()), |ui| {
            if widgets::icon_button(ui, icon::ADD, "Add a job").clicked() {
                actions::add_job(scene, interaction, None);
            }
        });
        widgets::search_box(ui, &mut self.search, "Find a job or a person");
        self.found.take_if(|(search, _)| *search != self.search);
        let (_, found) =
            self.found.get_or_insert_with(|| (self.search.clone(), find(scene, interaction, &self.search)));
        if found.is_empty() {
            let (icon, title, advice) = match (self.search.trim().is_empty(), scene.data.jobs.is_empty()) {
                (false, _) => (icon::SEARCH, "Nothing found", "Try an id, a name, a place or a competency."),
                (true, true) => (icon::INBOX, "No jobs yet", "Open your tables, or press N to add one."),
                (true, false) => (icon::DONE, "Every job is staffed", "Drop a job here to unstaff it."),
            };
            return widgets::empty_state(ui, icon, title, advice);
        }
        let revealed = interaction.selection.revealed();
        let reveal = revealed.and_then(|item| found.iter().position(|handle| handle.item() == item));
        widgets::list(ui, found.len(), JOB_HEIGHT, reveal, |ui, at| {
            let (handle, item) = (found[at], found[at].item());
            let name = words::title(&scene.data, item);
            let response = widgets::item(ui, &name, JOB_HEIGHT, interaction.selection.lit(item), |ui| match item {
                Item::Job(job) => job_ui(ui, scene, interaction, job),
                Item::Person(person) => {
                    let details = &scene.data.people[person];
                    ui.label(Type::Strong.text(widgets::with_icon(icon::PERSON, &name)));
                    widgets::caption(ui, words::dotted([&details.id, &details.place]));
                    widgets::caption(ui, words::held_by(details));
                }
            });
            interaction.follow(ui, scene, handle, &response);
        });
    }
}

/// Makes the panel the place to drop a job that is to be unstaffed.
pub(super) fn drop_zone_ui(ui: &Ui, interaction: &mut Interaction) {
    if matches!(interaction.drag.item(), Some(Handle::Place(..))) && drag::drop_zone(ui) {
        interaction.aim(Target::Unstaffed);
    }
}

/// With no search, the unstaffed jobs, the weightiest first. With one, every job and person that has all its words.
fn find(scene: &Scene<'_>, interaction: &Interaction, search: &str) -> Vec<Handle> {
    let (period, search) = (&scene.data, fold(search));
    if search.trim().is_empty() {
        let mut jobs = interaction.review.unstaffed.clone();
        jobs.sort_by(|&a, &b| period.jobs[b].weight.total_cmp(&period.jobs[a].weight));
        return jobs.into_iter().map(Handle::Job).collect();
    }
    let matches = |own: [&String; 3], competencies: Vec<&String>, extra: &[(String, String)]| {
        let cells = own.into_iter().chain(competencies).chain(extra.iter().map(|(_, cell)| cell));
        let text = fold(&cells.map(String::as_str).collect::<Vec<_>>().join(" "));
        search.split_whitespace().all(|word| text.contains(word))
    };
    let jobs = period.job_ids().zip(&period.jobs).filter(|(_, job)| {
        matches(
            [&job.id, &job.name, &job.place],
            job.needs.iter().map(|need| &need.competency.name).collect(),
            &job.extra,
        )
    });
    let people = period.person_ids().zip(&period.people).filter(|(_, person)| {
        let held = person.competencies.iter().map(|held| &held.name).collect();
        matches([&person.id, &person.name, &person.place], held, &person.extra)
    });
    jobs.map(|(job, _)| Handle::Job(job)).chain(people.map(|(person, _)| Handle::Person(person))).collect()
}

fn job_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, job: JobId) {
    let (palette, details) = (Palette::of(ui), &scene.data.jobs[job]);
    let welcome = interaction.welcome(scene, Target::Job(job));
    if welcome == Some(false) {
        ui.multiply_opacity(0.4);
    }
    egui::Sides::new().shrink_left().truncate().show(
        ui,
        |ui| ui.label(Type::Strong.text(details.title())),
        |ui| {
            if welcome == Some(true) {
                ui.label(Type::Caption.text("fits").color(palette.good));
            } else if details.is_required() {
                ui.colored_label(palette.tone(Tone::Bad), icon::PIN);
            }
        },
    );
    let about = words::dotted([&words::when_and_where(details), &format!("weight {}", details.weight)]);
    ui.label(Type::Caption.text(about).color(palette.weak));
    let (text, colour) = match &scene.plan.members(job)[..] {
        [] => (words::sentence(&interaction.reason(scene, job)), palette.warning),
        members => (words::names(&scene.data, members), palette.weak),
    };
    let mut lines = egui::text::LayoutJob::simple(text, Type::Caption.font(), colour, ui.available_width());
    lines.wrap.max_rows = 2;
    ui.add(Label::new(ui.painter().layout_job(lines)).show_tooltip_when_elided(false));
}

/// Each job that differs from the plan that this one is compared with.
pub(super) fn changes_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let changes = interaction.changes.clone();
    if changes.is_empty() {
        return widgets::empty_state(ui, icon::COMPARE, "No difference", "Every job has the same dates and people.");
    }
    widgets::list(ui, changes.len(), CHANGE_HEIGHT, None, |ui, at| {
        let (change, words) = (&changes[at], words::sentence(&changes[at].words));
        let lit = change.job.map(|job| interaction.selection.lit(Item::Job(job))).unwrap_or_default();
        let response = widgets::item(ui, &format!("{}: {words}", change.title), CHANGE_HEIGHT, lit, |ui| {
            ui.label(Type::Strong.text(&change.title));
            ui.label(Type::Caption.text(&words).color(Palette::of(ui).weak));
        });
        if let Some(job) = change.job {
            interaction.follow(ui, scene, Handle::Job(job), &response);
        }
    });
}
