//! What menus, buttons and keys do.

use egui::{Key, Ui};

use super::{
    Scene,
    interaction::Interaction,
    item::{Handle, Item},
    words,
};
use crate::{
    app::{
        icon,
        view::key_pressed,
        widgets::{self, menu_item},
    },
    teams::{Competency, Day, Days, Job, JobId, Need, Person, PersonId},
};

pub(super) fn today() -> Day {
    jiff::ZonedDateTime::now().date().into()
}

/// The first of `J1`, `J2` … from the length of the table on that no row has.
fn free_id<'a>(prefix: char, ids: impl ExactSizeIterator<Item = &'a String>) -> String {
    let (count, taken) = (ids.len(), ids.collect::<std::collections::HashSet<_>>());
    (count + 1..=2 * count + 1)
        .map(|number| format!("{prefix}{number}"))
        .find(|id| !taken.contains(id))
        .unwrap_or_default()
}

/// A competency for a new row to begin with.
fn usual_competency(scene: &Scene<'_>) -> Competency {
    let held = scene.data.people.iter().flat_map(|person| &person.competencies).map(|held| &held.name);
    let name = scene.problem.competencies.iter().chain(held).next();
    Competency { name: name.map_or("general", String::as_str).to_owned(), level: 1 }
}

/// Adds a job, which is a copy of `like` but for its pins and its team.
pub(super) fn add_job(scene: &Scene<'_>, interaction: &mut Interaction, like: Option<JobId>) {
    let period = &scene.data;
    let blank = || Job {
        weight: 1.0,
        days: Days::starting(period.days().map_or_else(today, |days| days.first), 3),
        needs: vec![Need { competency: usual_competency(scene), headcount: 1 }],
        ..Job::default()
    };
    let id = free_id('J', period.jobs.iter().map(|job| &job.id));
    let job =
        Job { id, pinned: false, pinned_to: Vec::new(), ..like.map_or_else(blank, |like| period.jobs[like].clone()) };
    interaction.selection.select_once_added(Item::Job(JobId::new(period.jobs.len())));
    scene.edit(format!("Add {}", job.id), move |period, plan| period.add_job(plan, job));
}

pub(super) fn add_person(scene: &Scene<'_>, interaction: &mut Interaction, like: Option<PersonId>) {
    let people = &scene.data.people;
    let blank = || Person { competencies: vec![usual_competency(scene)], ..Person::default() };
    let id = free_id('P', people.iter().map(|person| &person.id));
    let person = Person { id, name: String::new(), ..like.map_or_else(blank, |like| people[like].clone()) };
    interaction.selection.select_once_added(Item::Person(PersonId::new(people.len())));
    scene.edit(format!("Add {}", person.id), move |period, _| period.people.push(person));
}

pub(super) fn duplicate(scene: &Scene<'_>, interaction: &mut Interaction, item: Item) {
    match item {
        Item::Job(job) => add_job(scene, interaction, Some(job)),
        Item::Person(person) => add_person(scene, interaction, Some(person)),
    }
}

pub(super) fn delete(scene: &Scene<'_>, item: Item) {
    scene.edit(format!("Delete {}", words::title(&scene.data, item)), move |period, plan| match item {
        Item::Job(job) => period.remove_job(plan, job),
        Item::Person(person) => period.remove_person(plan, person),
    });
}

/// Unstaffs these jobs, and those of these people.
pub(super) fn unstaff(scene: &Scene<'_>, interaction: &Interaction, items: &[Item]) {
    let jobs_of = |item: &Item| match *item {
        Item::Job(job) => vec![job],
        Item::Person(person) => interaction.review.diaries[person].iter().map(|booking| booking.job).collect(),
    };
    let jobs: std::collections::BTreeSet<_> =
        items.iter().flat_map(jobs_of).filter(|&job| !scene.plan.teams[job].is_empty()).collect();
    let Some(&first) = jobs.first() else { return };
    let what = if jobs.len() == 1 { scene.data.jobs[first].id.clone() } else { widgets::counted(jobs.len(), "job") };
    scene.edit(format!("Unstaff {what}"), move |period, plan| {
        for job in jobs {
            period.unstaff(plan, job);
        }
    });
}

/// Pins a member to a job or, with none, makes it one that has to be staffed; or undoes that.
pub(super) fn toggle_pin(scene: &Scene<'_>, job: JobId, member: Option<PersonId>) {
    let (details, pins) = (&scene.data.jobs[job], !is_pinned(scene, job, member));
    let whom = member.map(|member| format!("{} on ", scene.data.people[member].label())).unwrap_or_default();
    scene.edit(format!("{} {whom}{}", if pins { "Pin" } else { "Unpin" }, details.id), move |period, _| match member {
        Some(member) => period.set_pin(job, member, pins),
        None => period.jobs[job].pinned = pins,
    });
}

fn is_pinned(scene: &Scene<'_>, job: JobId, member: Option<PersonId>) -> bool {
    member.map_or(scene.data.jobs[job].pinned, |member| scene.data.jobs[job].pinned_to.contains(&member))
}

pub(super) fn menu_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, handle: Handle) {
    let item = handle.item();
    if let Item::Job(job) = item {
        if menu_item(ui, icon::ARROW, "Move to…", "M").clicked() {
            interaction.selection.select(item);
            (interaction.member, interaction.is_move_dialog_open) = (handle.person(), true);
        }
        let (icon, text) =
            if is_pinned(scene, job, handle.person()) { (icon::UNPIN, "Unpin") } else { (icon::PIN, "Pin") };
        if menu_item(ui, icon, text, "P").clicked() {
            toggle_pin(scene, job, handle.person());
        }
    }
    let (text, has_work) = match item {
        Item::Job(job) => ("Unstaff", !scene.plan.teams[job].is_empty()),
        Item::Person(person) => ("Unstaff their jobs", !interaction.review.diaries[person].is_empty()),
    };
    if has_work && menu_item(ui, icon::INBOX, text, "Delete").clicked() {
        unstaff(scene, interaction, &[item]);
    }
    ui.separator();
    if menu_item(ui, icon::COPY, "Duplicate", "").clicked() {
        duplicate(scene, interaction, item);
    }
    if menu_item(ui, icon::DELETE, "Delete", "").clicked() {
        delete(scene, item);
    }
}

pub(super) fn edit_menu_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    if menu_item(ui, icon::ADD, "Add a job", "N").clicked() {
        add_job(scene, interaction, None);
    }
    if menu_item(ui, icon::PERSON, "Add a person", "").clicked() {
        add_person(scene, interaction, None);
    }
    ui.separator();
    if menu_item(ui, icon::INBOX, "Unstaff every job", "").clicked() {
        unstaff(scene, interaction, &scene.data.job_ids().map(Item::Job).collect::<Vec<_>>());
    }
    if menu_item(ui, icon::UNPIN, "Unpin everything", "").clicked() {
        scene.edit("Unpin everything", |period, _| period.jobs.iter_mut().for_each(Job::unpin));
    }
    if widgets::menu_tick(ui, "Pin what is moved by hand", interaction.pins_on_drop) {
        interaction.pins_on_drop ^= true;
    }
}

pub(super) fn follow_keys(ui: &Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    if interaction.drag.item().is_some() {
        return;
    }
    interaction.selection.follow_keys(ui, scene.data.job_ids().map(Item::Job));
    if key_pressed(ui, Key::N) {
        add_job(scene, interaction, None);
    }
    if key_pressed(ui, Key::Delete) || key_pressed(ui, Key::Backspace) {
        unstaff(scene, interaction, interaction.selection.items());
    }
    if let Some((job, member)) = interaction.selected_job(scene) {
        interaction.is_move_dialog_open |= key_pressed(ui, Key::M);
        if key_pressed(ui, Key::P) {
            toggle_pin(scene, job, member);
        }
    }
}
