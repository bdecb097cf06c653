//! A row for each person, over the days of the period.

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
        theme::Palette,
        timeline::{Bar, BarStyle, DropFit, Extent, Kind, Mark, Row, Scale, Timeline, TimelineSpec},
        widgets::{self, Highlight},
    },
    teams::{Booking, Days, JobId, Pairing, Person, PersonId},
};

const LEGEND: &[(Kind, &str)] =
    &[(Kind::Work, "Job"), (Kind::Travel, "Travel days"), (Kind::Unavailable, "Unavailable")];

pub(super) fn ui(ui: &mut Ui, scene: &Scene<'_>, interaction: &mut Interaction, timeline: &mut Timeline) {
    let period = &scene.data;
    if period.people.is_empty() {
        widgets::empty_state(ui, icon::PEOPLE, "No people yet", "Open your tables, or add people one by one.");
        if ui.vertical_centered(|ui| widgets::button(ui, icon::ADD, "Add a person")).inner.clicked() {
            actions::add_person(scene, interaction, None);
        }
        return;
    }
    let all = period.days().unwrap_or_else(|| Days::starting(actions::today(), 14));
    let builder = RowBuilder { scene, palette: Palette::of(ui), all };
    // The ghost of a shift may lie past the last job.
    let shown_days = interaction.ghost.shown().map_or(all, |ghost| all.with(ghost.days));
    let counts: Vec<_> = interaction.lanes.iter().map(|lanes| lanes.iter().max().map_or(1, |lane| lane + 1)).collect();
    let reveal = match interaction.selection.revealed() {
        Some(Item::Person(person)) => Some((person.index(), None)),
        Some(Item::Job(job)) => {
            let member = interaction.selected_job(scene).and_then(|(_, member)| member);
            member.map(|member| (member.index(), Some(builder.extent(period.jobs[job].days))))
        }
        None => None,
    };
    let spec = TimelineSpec {
        scale: Scale::Days { origin: all.first.date() },
        extent: builder.extent(shown_days),
        heading: "People",
        rows: period.people.len(),
        lanes: &|row| counts[row],
        legend: LEGEND,
        now: None,
        is_dragging: interaction.drag.item().is_some(),
        reveal,
    };
    let shown = timeline.show(ui, &spec, |row| builder.row(interaction, PersonId::new(row)));
    if let Some(point) = shown.pointer {
        interaction.drag.aim(Target::Person(PersonId::new(point.row)));
    }
    for (row, response) in &shown.names {
        follow(ui, scene, interaction, Handle::Person(PersonId::new(*row)), response);
    }
    for (handle, response) in &shown.bars {
        follow(ui, scene, interaction, *handle, response);
    }
    shown.update_selection(&mut interaction.selection, Handle::item);
}

struct RowBuilder<'a> {
    scene: &'a Scene<'a>,
    palette: &'static Palette,
    all: Days,
}

impl RowBuilder<'_> {
    fn extent(&self, days: Days) -> Extent {
        Extent::days(days.first - self.all.first, days.last - self.all.first)
    }

    fn row(&self, interaction: &mut Interaction, person: PersonId) -> Row<Handle> {
        let (period, review) = (&self.scene.data, interaction.review.clone());
        let (details, diary) = (&period.people[person], &review.diaries[person]);
        let mut row = Row::new(details.label(), self.palette.row(person.index()));
        row.highlight = interaction.selection.highlight(Item::Person(person));
        row.drop_fit = match interaction.drop_fit(self.scene, Target::Person(person)) {
            None => DropFit::Unknown,
            Some(true) => DropFit::Fits,
            Some(false) => DropFit::BreaksRule,
        };
        let mut covered = self.all.first + -1;
        let worked = diary.iter().map(|booking| {
            let before = covered;
            covered = before.max(booking.days.last);
            (booking.days.last - before).clamp(0, booking.days.count())
        });
        row.figure = format!("{} d", worked.sum::<i32>());
        row.marks.extend(
            review.violations.iter().any(|violation| violation.person == Some(person)).then_some(Mark::Violation),
        );

        let absences = details.unavailable.iter().map(|&days| Bar::new(Kind::Unavailable, self.extent(days)));
        row.bars.extend(absences.chain(self.journeys(details, diary)));
        for (at, booking) in diary.iter().enumerate() {
            row.bars.push(Bar { lane: interaction.lanes[person][at], ..self.bar(interaction, booking.job, person) });
        }
        row.bars.extend(self.wanted_days(interaction).map(|days| Bar::new(Kind::Window, self.extent(days))));
        if let Some(ghost) = interaction.ghost.shown().filter(|ghost| ghost.members.contains(&person))
            && diary.iter().all(|booking| booking.job != ghost.job)
        {
            let is_violation = ghost.violations.iter().any(|violation| violation.touches(ghost.job, person));
            row.bars.push(Bar {
                label: period.jobs[ghost.job].id.clone(),
                style: BarStyle::Ghost,
                marks: is_violation.then_some(Mark::Violation).into_iter().collect(),
                ..Bar::new(Kind::Work, self.extent(ghost.days))
            });
        }
        row
    }

    /// The days of the dragged job, or of an unstaffed one that is pointed at or selected.
    fn wanted_days(&self, interaction: &Interaction) -> Option<Days> {
        let is_unstaffed = |item: &Item| matches!(*item, Item::Job(job) if self.scene.plan.teams[job].is_empty());
        let watched =
            [interaction.selection.hovered(), interaction.selection.primary()].into_iter().flatten().find(is_unstaffed);
        let Item::Job(job) = interaction.drag.item().map(Handle::item).or(watched)? else { return None };
        Some(self.scene.data.jobs[job].days)
    }

    /// The days that have to stay free for the way to each job: the last before it on which the person is available.
    fn journeys(&self, person: &Person, diary: &[Booking]) -> impl Iterator<Item = Bar<Handle>> {
        diary.iter().enumerate().filter_map(|(at, booking)| {
            let from = diary[..at].iter().max_by_key(|earlier| earlier.days.last)?;
            let Pairing::InTurn(leg) = self.scene.problem.pairing(booking, from) else { return None };
            let latest = Days::starting(booking.days.first + -leg.days, leg.days);
            let mut choices = (0..latest.first - from.days.last).map(|earlier| latest.shifted(-earlier));
            let days = choices.find(|&days| person.away_during(days).is_none()).unwrap_or(latest);
            (leg.days > 0).then(|| Bar::new(Kind::Travel, self.extent(days)))
        })
    }

    fn bar(&self, interaction: &mut Interaction, job: JobId, person: PersonId) -> Bar<Handle> {
        let (period, handle) = (&self.scene.data, Handle::Place(job, person));
        let (details, time) = (&period.jobs[job], self.scene.problem.bookings[job].time_per_day);
        let marks = Mark::those([
            (Mark::Violation, interaction.review.violations.iter().any(|violation| violation.touches(job, person))),
            (Mark::Changed, interaction.is_changed(job)),
            (Mark::Pinned, details.pinned_to.contains(&person)),
        ]);
        let drop_fit = interaction.drop_fit(self.scene, Target::Place(job, person));
        let is_leaving =
            interaction.ghost.shown().is_some_and(|ghost| ghost.job == job && !ghost.members.contains(&person));
        let is_faded = is_leaving || drop_fit == Some(false) || interaction.drag.item() == Some(handle);
        let part = if time < period.settings.daily_time { time.to_string() } else { String::new() };
        let about = if details.place.is_empty() { &details.name } else { &details.place };
        Bar {
            key: Some(handle),
            name: format!("{}, {}", details.id, period.people[person].label()),
            label: details.id.clone(),
            detail: words::dotted([&part, about]),
            style: if is_faded { BarStyle::Faded } else { BarStyle::Solid },
            highlight: if drop_fit == Some(true) {
                Highlight::Hovered
            } else {
                interaction.selection.highlight(Item::Job(job))
            },
            marks,
            ..Bar::new(Kind::Work, self.extent(details.days))
        }
    }
}
