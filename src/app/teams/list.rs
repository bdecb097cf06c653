//! The left panel: the unstaffed jobs with their reasons, or whatever a search finds.

use egui::Ui;

use super::{
    Scene, actions,
    follow::follow,
    interaction::Interaction,
    item::{Handle, Item, Target},
    words,
};
use crate::{
    app::{
        icon,
        theme::{Palette, Tone, Type},
        widgets::{self, SearchResults},
    },
    files::{report::capitalised, text::fold},
    teams::JobId,
};

const JOB_HEIGHT: f32 = 78.0;
const CHANGE_HEIGHT: f32 = 44.0;

#[derive(Default)]
pub(super) struct List {
    search: SearchResults<Handle>,
}

impl List {
    pub fn refresh(&mut self) {
        self.search.refresh();
    }

    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
        widgets::header(ui, &format!("Unstaffed ({})", interaction.review.unstaffed.len()), |ui| {
            if widgets::icon_button(ui, icon::ADD, "Add a job").clicked() {
                actions::add_job(scene, interaction, None);
            }
        });
        let (query, found) = self.search.ui(ui, "Find a job or a person", |query| find(scene, interaction, query));
        if found.is_empty() {
            let (icon, title, advice) = match (query.trim().is_empty(), scene.data.jobs.is_empty()) {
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
            let response =
                widgets::item(ui, &name, JOB_HEIGHT, interaction.selection.highlight(item), |ui| match item {
                    Item::Job(job) => job_ui(ui, scene, interaction, job),
                    Item::Person(person) => {
                        let details = &scene.data.people[person];
                        ui.label(Type::Strong.text(widgets::with_icon(icon::PERSON, &name)));
                        widgets::caption(ui, words::dotted([&details.id, &details.place]));
                        widgets::caption(ui, words::held_by(details));
                    }
                });
            follow(ui, scene, interaction, handle, &response);
        });
    }
}

/// Makes the panel the place to drop a job that is to be unstaffed.
pub(super) fn drop_zone_ui(ui: &Ui, interaction: &mut Interaction) {
    if matches!(interaction.drag.item(), Some(Handle::Place(..))) {
        interaction.drag.drop_zone_ui(ui, Target::Unstaffed);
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
    let drop_fit = interaction.drop_fit(scene, Target::Job(job));
    if drop_fit == Some(false) {
        ui.multiply_opacity(0.4);
    }
    egui::Sides::new().shrink_left().truncate().show(
        ui,
        |ui| ui.label(Type::Strong.text(details.title())),
        |ui| {
            if drop_fit == Some(true) {
                ui.label(Type::Caption.text("fits").color(palette.good));
            } else if details.is_required() {
                ui.colored_label(palette.tone(Tone::Bad), icon::PIN);
            }
        },
    );
    let about = words::dotted([&words::when_and_where(details), &format!("weight {}", details.weight)]);
    ui.label(Type::Caption.text(about).color(palette.weak));
    let (text, colour) = match &scene.plan.members(job)[..] {
        [] => (interaction.reason(scene, job), palette.warning),
        members => (words::names(&scene.data, members), palette.weak),
    };
    ui.add(widgets::two_lines(ui, text, colour).show_tooltip_when_elided(false));
}

/// Each job that differs from the plan that this one is compared with.
pub(super) fn changes_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let changes = interaction.changes.clone();
    if changes.is_empty() {
        return widgets::empty_state(ui, icon::COMPARE, "No difference", "Every job has the same dates and people.");
    }
    widgets::list(ui, changes.len(), CHANGE_HEIGHT, None, |ui, at| {
        let (change, words) = (&changes[at], capitalised(&changes[at].words));
        let highlight = change.job.map(|job| interaction.selection.highlight(Item::Job(job))).unwrap_or_default();
        let response = widgets::item(ui, &format!("{}: {words}", change.title), CHANGE_HEIGHT, highlight, |ui| {
            ui.label(Type::Strong.text(&change.title));
            ui.label(Type::Caption.text(&words).color(Palette::of(ui).weak));
        });
        if let Some(job) = change.job {
            follow(ui, scene, interaction, Handle::Job(job), &response);
        }
    });
}
