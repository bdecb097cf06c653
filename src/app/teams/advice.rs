//! What could be done about a job: why it is unstaffed, other dates for it, and who could take a place on it.

use egui::{ScrollArea, Ui};

use super::{
    Edit, Scene,
    advice_cache::Remedy,
    interaction::Interaction,
    item::Item,
    moving::{JobPreview, TeamMove},
    words,
};
use crate::{
    app::{
        icon,
        theme::{Palette, Tone, Type},
        widgets::{self, Highlight},
    },
    solve::Phrasing,
    teams::{JobId, PersonId, members_of},
};

const IN_PANEL: usize = 4;
const HEIGHT: f32 = 44.0;

/// Why a job has nobody, and the one step that would staff it.
pub(super) fn remedy_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, job: JobId) {
    let details = &scene.data.jobs[job];
    widgets::notice(ui, Tone::Warning, &interaction.reason(scene, job));
    let (response, ghost) = match interaction.advise(scene, |advice, evaluator| advice.remedy(evaluator, job)) {
        Remedy::None => {
            widgets::caption(ui, "No other dates within a year would staff it.");
            return;
        }
        Remedy::Staff(team_move) => {
            let (response, ghost) =
                (widgets::primary_button(ui, icon::PEOPLE, "Staff it"), team_move.ghost(&scene.data));
            if response.clicked() {
                team_move.propose(scene, false).apply_or_offer(scene, false);
            }
            (response, ghost)
        }
        Remedy::OtherDates(shift) => {
            let (days, members) = (details.days.shifted(shift.by), members_of(&shift.team));
            let response = widgets::primary_button(ui, icon::CALENDAR, &format!("Move it {}", shift.describe()));
            if response.clicked() {
                let label = format!("Move {} to {days}", details.id);
                scene.apply(Edit::new(label, move |period, plan| period.shift(plan, job, shift)));
            }
            (response, JobPreview { job, days, members, violations: Vec::new() })
        }
    };
    widgets::caption(ui, format!("Free on {}: {}", ghost.days, words::names(&scene.data, &ghost.members)));
    if response.hovered() || response.has_focus() {
        interaction.ghost.show(ghost);
    }
    // Selecting it again scrolls its new bars into sight.
    if response.clicked() {
        interaction.selection.select(Item::Job(job));
    }
}

/// A team that is short wants someone more, and not someone else.
fn leaver(scene: &Scene<'_>, interaction: &Interaction, job: JobId, member: Option<PersonId>) -> Option<PersonId> {
    member.filter(|_| !interaction.evaluator(scene).is_short(job))
}

/// The best few candidates, and a way to all of them.
pub(super) fn candidates_ui(
    ui: &mut Ui,
    scene: &Scene<'_>,
    interaction: &mut Interaction,
    job: JobId,
    member: Option<PersonId>,
) {
    let member = leaver(scene, interaction, job, member);
    let team_moves = interaction.advise(scene, |advice, evaluator| advice.candidates(evaluator, job, member));
    let heading = member.map(|member| format!("Instead of {}", scene.data.people[member].label()));
    widgets::section(ui, heading.as_deref().unwrap_or("Candidates"));
    if team_moves.is_empty() {
        widgets::caption(ui, "Nobody else could do it.");
    }
    for team_move in team_moves.iter().take(IN_PANEL) {
        candidate_ui(ui, scene, interaction, team_move);
    }
    if team_moves.len() > IN_PANEL
        && widgets::button(ui, "", &format!("All {} candidates…", team_moves.len())).clicked()
    {
        interaction.is_move_dialog_open = true;
    }
}

pub(super) fn dialog_ui(ui: &Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let Some((job, member)) = interaction.selected_job(scene).filter(|_| interaction.is_move_dialog_open) else {
        interaction.is_move_dialog_open = false;
        return;
    };
    let (member, id) = (leaver(scene, interaction, job, member), &scene.data.jobs[job].id);
    let team_moves = interaction.advise(scene, |advice, evaluator| advice.candidates(evaluator, job, member));
    let title = member.map_or_else(
        || format!("Put someone on {id}"),
        |member| format!("Move {id} from {} to…", scene.data.people[member].label()),
    );
    interaction.is_move_dialog_open = !widgets::choice_dialog(ui, &title, 440.0, |ui| {
        let mut is_done = false;
        if team_moves.is_empty() {
            widgets::caption(ui, "Nobody else could do it.");
        }
        ScrollArea::vertical().max_height(360.0).show_rows(ui, HEIGHT, team_moves.len(), |ui, rows| {
            team_moves[rows].iter().for_each(|team_move| is_done |= candidate_ui(ui, scene, interaction, team_move));
        });
        is_done
    });
}

/// Returns whether the user took it.
fn candidate_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, team_move: &TeamMove) -> bool {
    let Some(person) = team_move.chosen else { return false };
    let (palette, name, preview) = (Palette::of(ui), scene.data.people[person].label(), &team_move.preview);
    let violation = preview.violations.first().map(|violation| violation.describe(&scene.problem, Phrasing::Would));
    let response = widgets::item(ui, &format!("Choose {name}"), HEIGHT, Highlight::None, |ui| {
        let (figure, colour) = if violation.is_some() {
            (icon::WARNING.into(), palette.bad)
        } else {
            (words::signed(preview.gain), palette.good)
        };
        egui::Sides::new().shrink_left().truncate().show(
            ui,
            |ui| {
                widgets::swatch(ui, palette.row(person.index()));
                ui.label(name);
            },
            |ui| ui.label(Type::Label.text(figure).color(colour)),
        );
        let fits = || {
            let seats = preview.change.team.iter().filter(|seat| seat.person == person);
            let roles: Vec<_> = seats.map(|seat| seat.competency.as_str()).collect();
            let km = scene.problem.km_from_home(person, preview.change.job);
            format!("{} · {km:.0} km from home", roles.join(", "))
        };
        let brief =
            preview.violations.first().map_or_else(fits, |violation| violation.in_brief(&scene.problem, person));
        ui.label(Type::Caption.text(brief).color(palette.weak));
    });
    if let Some(violation) = violation {
        response.clone().on_hover_text(violation);
    }
    if response.contains_pointer() && interaction.drag.item().is_none() || response.has_focus() {
        interaction.ghost.show(team_move.ghost(&scene.data));
    }
    if response.clicked() {
        interaction.member = Some(person);
        interaction.selection.select(Item::Job(preview.change.job));
        team_move.clone().propose(scene, interaction.pins_on_drop).apply_or_offer(scene, false);
    }
    response.clicked()
}
