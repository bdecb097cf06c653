//! The right panel: the selected job or person, and otherwise the objective.

use egui::{ScrollArea, Ui};

use super::{
    Scene, actions, advice,
    follow::follow,
    forms,
    interaction::Interaction,
    item::{Handle, Item},
    moving::TeamMove,
    objective, words,
};
use crate::{
    app::{
        icon,
        theme::{Palette, Tone, Type},
        widgets::{self, Highlight},
    },
    teams::{JobId, PersonId, same_name},
};

const HEIGHT: f32 = 44.0;
const MOST_VIOLATIONS: usize = 5;

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let (selected, count) = (interaction.selection.primary(), interaction.selection.items().len());
    ScrollArea::vertical().id_salt(selected).auto_shrink(false).show(ui, |ui| match selected {
        None => objective::ui(ui, scene, interaction),
        Some(_) if count > 1 => {
            widgets::header(ui, &format!("{count} selected"), |_| {});
            if widgets::button(ui, icon::INBOX, "Unstaff these").clicked() {
                actions::unstaff(scene, interaction, interaction.selection.items());
            }
        }
        Some(item) => _ = ui.push_id(item, |ui| item_ui(ui, scene, interaction, item)),
    });
}

fn item_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, item: Item) {
    widgets::header(ui, &words::title(&scene.data, item), |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        if widgets::icon_button(ui, icon::CLOSE, "Clear the selection").clicked() {
            interaction.selection.clear();
        }
        if widgets::icon_button(ui, icon::DELETE, "Delete").clicked() {
            actions::delete(scene, item);
        }
        if widgets::icon_button(ui, icon::COPY, "Duplicate").clicked() {
            actions::duplicate(scene, interaction, item);
        }
    });
    if let Item::Job(job) = item {
        widgets::caption(ui, words::when_and_where(&scene.data.jobs[job]));
    }
    for violation in words::violations(interaction.evaluator(scene), item).take(MOST_VIOLATIONS) {
        widgets::notice(ui, Tone::Bad, &violation);
    }
    // The fields keep their ids, and so their focus, however many widgets an edit puts above them.
    match item {
        Item::Job(job) => {
            ui.push_id("team", |ui| team_ui(ui, scene, interaction, job));
            ui.push_id("form", |ui| forms::job_ui(ui, scene, job));
        }
        Item::Person(person) => {
            ui.push_id("form", |ui| forms::person_ui(ui, scene, person));
            diary_ui(ui, scene, interaction, person);
        }
    }
}

fn team_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, job: JobId) {
    let (members, chosen) = (scene.plan.members(job), interaction.selected_job(scene).and_then(|(_, member)| member));
    if members.is_empty() {
        advice::remedy_ui(ui, scene, interaction, job);
    } else {
        widgets::section(ui, "Team");
    }
    for &member in &members {
        member_ui(ui, scene, interaction, job, member, chosen == Some(member));
    }
    for &absent in scene.data.jobs[job].pinned_to.iter().filter(|person| !members.contains(person)) {
        if widgets::button(ui, icon::UNPIN, &format!("Unpin {}", scene.data.people[absent].label())).clicked() {
            actions::toggle_pin(scene, job, Some(absent));
        }
    }
    advice::candidates_ui(ui, scene, interaction, job, chosen);
}

fn member_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    job: JobId,
    member: PersonId,
    is_chosen: bool,
) {
    let (palette, details, name) = (Palette::of(ui), &scene.data.jobs[job], scene.data.people[member].label());
    let (evaluator, highlight) =
        (interaction.evaluator(scene), if is_chosen { Highlight::Selected } else { Highlight::None });
    let is_named = |seats: &[crate::teams::Seat]| {
        seats.iter().any(|seat| {
            seat.person == member && scene.plan.roles(job, member).any(|role| same_name(role, &seat.competency))
        })
    };
    let merits = [
        (is_named(&details.leads), "lead"),
        (is_named(&details.backups), "backup"),
        (details.last_done_by.contains(&member), "did it last"),
        (details.done_by.contains(&member), "did it before"),
    ];
    let merit = merits.into_iter().find_map(|(holds, words)| holds.then_some(words)).unwrap_or_default();
    let response = widgets::item(ui, &format!("Member {name}"), HEIGHT, highlight, |ui| {
        let about = |ui: &mut Ui| {
            widgets::swatch(ui, palette.row(member.index()));
            ui.vertical(|ui| {
                ui.label(name);
                ui.label(
                    Type::Caption
                        .text(words::dotted([&words::roles(evaluator, job, member), merit]))
                        .color(palette.weak),
                );
            });
        };
        egui::Sides::new().height(HEIGHT - 12.0).shrink_left().truncate().show(ui, about, |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            if widgets::icon_button(ui, icon::MINUS, &format!("Take {name} off")).clicked() {
                TeamMove { chosen: None, preview: evaluator.release(job, member) }
                    .propose(scene, false)
                    .apply_or_offer(scene, false);
            }
            let (icon, verb) =
                if details.pinned_to.contains(&member) { (icon::UNPIN, "Unpin") } else { (icon::PIN, "Pin") };
            if widgets::icon_button(ui, icon, &format!("{verb} {name}")).clicked() {
                actions::toggle_pin(scene, job, Some(member));
            }
        });
    });
    if response.hovered() {
        interaction.selection.hover(Item::Person(member));
    }
    if response.clicked() {
        interaction.member = Some(member);
    }
}

fn diary_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, person: PersonId) {
    let review = interaction.review.clone();
    widgets::section(ui, &widgets::counted(review.diaries[person].len(), "job"));
    for booking in &review.diaries[person] {
        let (job, details) = (booking.job, &scene.data.jobs[booking.job]);
        let about =
            words::dotted([&words::when_and_where(details), &words::roles(interaction.evaluator(scene), job, person)]);
        let response =
            widgets::item(ui, &details.title(), HEIGHT, interaction.selection.highlight(Item::Job(job)), |ui| {
                ui.label(details.title());
                ui.label(Type::Caption.text(about).color(Palette::of(ui).weak));
            });
        follow(ui, scene, interaction, Handle::Place(job, person), &response);
    }
}
