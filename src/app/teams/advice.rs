//! What could be done about a job: why it is unstaffed, other dates for it, and who could take a place on it.

use std::{collections::HashMap, sync::Arc};

use egui::{ScrollArea, Ui};

use super::{
    Edit, Scene,
    interaction::{Ghost, Interaction, Item},
    moving::Offer,
    words,
};
use crate::{
    app::{
        icon,
        theme::{Palette, Tone, Type},
        widgets::{self, Lit},
    },
    solve::Phrasing,
    teams::{JobId, MoveEvaluator, OtherDates, PersonId, members_of},
};

/// Each costs a search for the rest of the team.
const MOST_VOLUNTEERS: usize = 30;
const IN_PANEL: usize = 4;
const HEIGHT: f32 = 44.0;

/// Answers that are kept until the plan changes.
#[derive(Default)]
pub(super) struct Advice {
    /// Whether every candidate for the selected place is being shown.
    pub is_choosing: bool,
    reasons: HashMap<JobId, String>,
    remedies: HashMap<JobId, Remedy>,
    candidates: HashMap<(JobId, Option<PersonId>), Arc<[Offer]>>,
}

#[derive(Clone)]
enum Remedy {
    Staff(Offer),
    OtherDates(OtherDates),
    None,
}

impl Advice {
    pub fn forget(&mut self) {
        *self = Self { is_choosing: self.is_choosing, ..Self::default() };
    }
}

impl Interaction {
    fn consult<'a>(&'a mut self, scene: &'a Scene<'_>) -> (&'a mut Advice, MoveEvaluator<'a>) {
        (&mut self.advice, MoveEvaluator { problem: &scene.problem, plan: &scene.plan, review: &self.review })
    }

    pub fn reason(&mut self, scene: &Scene<'_>, job: JobId) -> String {
        let (advice, evaluator) = self.consult(scene);
        advice.reasons.entry(job).or_insert_with(|| evaluator.reason(job)).clone()
    }

    fn remedy(&mut self, scene: &Scene<'_>, job: JobId) -> Remedy {
        let (advice, evaluator) = self.consult(scene);
        let find = || match evaluator.staff_with(job, &[]).filter(|preview| preview.violations.is_empty()) {
            Some(preview) => Remedy::Staff(Offer { chosen: None, preview }),
            None => evaluator.smallest_shift(job).map_or(Remedy::None, Remedy::OtherDates),
        };
        advice.remedies.entry(job).or_insert_with(find).clone()
    }

    /// Who could take the place of `member`, or with none could join the job, the best first.
    fn candidates(&mut self, scene: &Scene<'_>, job: JobId, member: Option<PersonId>) -> Arc<[Offer]> {
        let (advice, evaluator) = self.consult(scene);
        let find = || {
            let ranked = member
                .map_or_else(|| evaluator.volunteers(job, MOST_VOLUNTEERS), |from| evaluator.candidates(job, from));
            ranked.into_iter().map(|(person, preview)| Offer { chosen: Some(person), preview }).collect()
        };
        advice.candidates.entry((job, member)).or_insert_with(find).clone()
    }
}

/// Why a job has nobody, and the one step that would staff it.
pub(super) fn remedy_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, job: JobId) {
    let details = &scene.data.jobs[job];
    widgets::notice(ui, Tone::Warning, &words::sentence(&interaction.reason(scene, job)));
    let (response, ghost) = match interaction.remedy(scene, job) {
        Remedy::None => {
            widgets::caption(ui, "No other dates within a year would staff it.");
            return;
        }
        Remedy::Staff(offer) => {
            let (response, ghost) = (widgets::primary_button(ui, icon::PEOPLE, "Staff it"), offer.ghost(&scene.data));
            if response.clicked() {
                offer.landing(scene, false).settle(scene, false);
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
            (response, Ghost { job, days, members, violations: Vec::new() })
        }
    };
    widgets::caption(ui, format!("Free on {}: {}", ghost.days, words::names(&scene.data, &ghost.members)));
    if response.hovered() || response.has_focus() {
        interaction.preview(ghost);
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
    let offers = interaction.candidates(scene, job, member);
    let heading = member.map(|member| format!("Instead of {}", scene.data.people[member].label()));
    widgets::section(ui, heading.as_deref().unwrap_or("Candidates"));
    if offers.is_empty() {
        widgets::caption(ui, "Nobody else could do it.");
    }
    for offer in offers.iter().take(IN_PANEL) {
        offer_ui(ui, scene, interaction, offer);
    }
    if offers.len() > IN_PANEL && widgets::button(ui, "", &format!("All {} candidates…", offers.len())).clicked() {
        interaction.advice.is_choosing = true;
    }
}

pub(super) fn dialog_ui(ui: &Ui, scene: &Scene<'_>, interaction: &mut Interaction) {
    let Some((job, member)) = interaction.selected_job(scene).filter(|_| interaction.advice.is_choosing) else {
        interaction.advice.is_choosing = false;
        return;
    };
    let (member, id) = (leaver(scene, interaction, job, member), &scene.data.jobs[job].id);
    let offers = interaction.candidates(scene, job, member);
    let title = member.map_or_else(
        || format!("Put someone on {id}"),
        |member| format!("Move {id} from {} to…", scene.data.people[member].label()),
    );
    let mut is_done = false;
    is_done |= widgets::dialog(ui, &title, 440.0, |ui| {
        if offers.is_empty() {
            widgets::caption(ui, "Nobody else could do it.");
        }
        ScrollArea::vertical().max_height(360.0).show_rows(ui, HEIGHT, offers.len(), |ui, rows| {
            offers[rows].iter().for_each(|offer| is_done |= offer_ui(ui, scene, interaction, offer));
        });
        widgets::dialog_buttons(ui, |ui| is_done |= widgets::button(ui, "", "Cancel").clicked());
    });
    interaction.advice.is_choosing = !is_done;
}

/// Returns whether the user took it.
fn offer_ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, offer: &Offer) -> bool {
    let Some(person) = offer.chosen else { return false };
    let (palette, name, preview) = (Palette::of(ui), scene.data.people[person].label(), &offer.preview);
    let violation = preview.violations.first().map(|violation| violation.describe(&scene.problem, Phrasing::Would));
    let response = widgets::item(ui, &format!("Choose {name}"), HEIGHT, Lit::No, |ui| {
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
        interaction.preview(offer.ghost(&scene.data));
    }
    if response.clicked() {
        interaction.member = Some(person);
        interaction.selection.select(Item::Job(preview.change.job));
        offer.clone().landing(scene, !interaction.leaves_unpinned).settle(scene, false);
    }
    response.clicked()
}
