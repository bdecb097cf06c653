//! Jobs, people and points in words, and their tooltips.

use egui::Ui;

use super::item::{Handle, Item};
use crate::{
    app::{
        theme::{Palette, Type},
        widgets,
    },
    files::report::capitalised,
    solve::Phrasing,
    teams::{Job, JobId, MoveEvaluator, Period, Person, PersonId, Violation},
};

/// At most one decimal, and a true minus.
pub(super) fn number(value: f64) -> String {
    ((value * 10.0).round() / 10.0 + 0.0).to_string().replace('-', "−")
}

pub(super) fn signed(value: f64) -> String {
    format!("{}{}", if value >= 0.05 { "+" } else { "" }, number(value))
}

pub(super) fn title(period: &Period, item: Item) -> String {
    match item {
        Item::Job(job) => period.jobs[job].title(),
        Item::Person(person) => period.people[person].label().to_owned(),
    }
}

pub(super) fn names(period: &Period, people: &[PersonId]) -> String {
    people.iter().map(|&person| period.people[person].label()).collect::<Vec<_>>().join(", ")
}

/// The parts that are not empty, with dots between them.
pub(super) fn dotted<const N: usize>(parts: [&str; N]) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
}

/// "3–6 Mar · Antwerp".
pub(super) fn when_and_where(job: &Job) -> String {
    dotted([&job.days.to_string(), &job.place])
}

pub(super) fn roles(evaluator: MoveEvaluator<'_>, job: JobId, person: PersonId) -> String {
    evaluator.plan.roles(job, person).collect::<Vec<_>>().join(", ")
}

/// "welding 3, ndt 2".
pub(super) fn held_by(person: &Person) -> String {
    person.competencies.iter().map(|held| format!("{} {}", held.name, held.level)).collect::<Vec<_>>().join(", ")
}

/// The rules that are broken on a job, or by a person.
pub(super) fn violations(evaluator: MoveEvaluator<'_>, item: Item) -> impl Iterator<Item = String> {
    let is_about = move |violation: &&Violation| match item {
        Item::Job(job) => violation.concerns(job),
        Item::Person(person) => violation.person == Some(person),
    };
    evaluator
        .review
        .violations
        .iter()
        .filter(is_about)
        .map(move |violation| violation.describe(evaluator.problem, Phrasing::Is))
}

pub(super) fn tooltip_ui(ui: &mut Ui, evaluator: MoveEvaluator<'_>, handle: Handle) {
    let period = &evaluator.problem.period;
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.label(Type::Strong.text(title(period, handle.item())));
    match handle.item() {
        Item::Job(job) => {
            let (details, time) = (&period.jobs[job], evaluator.problem.bookings[job].time_per_day);
            let weight = format!("weight {}", details.weight);
            widgets::caption(ui, dotted([&when_and_where(details), &format!("{time} a day"), &weight]));
            for (at, need) in details.needs.iter().enumerate() {
                let seats =
                    evaluator.plan.teams[job].iter().filter(|seat| details.need_of(&seat.competency) == Some(at));
                let filled: Vec<_> = seats.map(|seat| seat.person).collect();
                let who = if filled.is_empty() { format!("needs {}", need.headcount) } else { names(period, &filled) };
                ui.label(format!("{}: {who}", capitalised(&need.competency.to_string())));
            }
            if evaluator.plan.teams[job].is_empty() {
                ui.colored_label(Palette::of(ui).warning, capitalised(&evaluator.reason(job)));
            }
        }
        Item::Person(person) => {
            let (details, jobs) = (&period.people[person], evaluator.review.diaries[person].len());
            widgets::caption(
                ui,
                dotted([&details.place, &widgets::counted(jobs, "job"), &format!("cost {}", details.cost)]),
            );
            ui.label(held_by(details));
        }
    }
    for violation in violations(evaluator, handle.item()).take(4) {
        ui.colored_label(Palette::of(ui).bad, violation);
    }
}
