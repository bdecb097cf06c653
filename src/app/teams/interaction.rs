//! What the panels of the Teams board share: the reviewed plan, the selection, what is in hand, and the ghost.

use std::{collections::HashMap, sync::Arc};

use egui::{Response, Ui};

use super::{
    Scene, actions,
    advice::Advice,
    moving::{self, Handle, Target},
    words,
};
use crate::{
    app::{drag::Drag, selection::Selection, theme::Palette, widgets},
    teams::{Change, Days, JobId, MoveEvaluator, Period, PersonId, Review, Violation, changes},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Job(JobId),
    Person(PersonId),
}

/// A job as it would be after the move in hand, or the one pointed at.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Ghost {
    pub job: JobId,
    pub days: Days,
    pub members: Vec<PersonId>,
    pub violations: Vec<Violation>,
}

#[derive(Default)]
pub(super) struct Interaction {
    pub review: Arc<Review>,
    /// How the plan differs from [`Scene::other`], in the order of the jobs.
    pub changes: Arc<[Change]>,
    pub selection: Selection<Item>,
    /// The member of the selected job whose place the keys and the candidates are about.
    pub member: Option<PersonId>,
    pub drag: Drag<Handle>,
    pub advice: Advice,
    /// Whether someone put on a job by hand stays free for the optimiser to move.
    pub leaves_unpinned: bool,
    /// The lane of each job in each diary.
    pub lanes: Vec<Vec<usize>>,
    pub ghost: Option<Ghost>,
    next_ghost: Option<Ghost>,
    period: Arc<Period>,
    target: Option<Target>,
    /// Whether what is in hand fits each target that has been asked about.
    welcomes: HashMap<Target, Option<bool>>,
}

impl Interaction {
    pub fn evaluator<'a>(&'a self, scene: &'a Scene<'_>) -> MoveEvaluator<'a> {
        MoveEvaluator { problem: &scene.problem, plan: &scene.plan, review: &self.review }
    }

    /// The job selected last, and its member in focus.
    pub fn selected_job(&self, scene: &Scene<'_>) -> Option<(JobId, Option<PersonId>)> {
        let Item::Job(job) = self.selection.primary()? else { return None };
        let members = scene.plan.members(job);
        Some((job, self.member.filter(|member| members.contains(member)).or(members.first().copied())))
    }

    /// Gives a widget its hover, selection, drag, tooltip and menu, and makes it a place to drop on.
    pub fn follow(&mut self, ui: &Ui, scene: &Scene<'_>, handle: Handle, response: &Response) {
        match (self.drag.item(), handle.target()) {
            (Some(Handle::Person(_)), Some(target)) if response.contains_pointer() => self.aim(target),
            (Some(_), _) => {}
            (None, _) => {
                self.selection.follow(handle.item(), response);
                if response.clicked() || response.secondary_clicked() {
                    self.member = handle.person();
                }
                if !response.context_menu_opened() {
                    response.clone().on_hover_ui(|ui| words::tooltip_ui(ui, self.evaluator(scene), handle));
                }
            }
        }
        if response.drag_started() {
            let palette = Palette::of(ui);
            let colour = handle.person().map_or(palette.faint, |person| palette.row(person.index()));
            self.drag.offer(response, handle, &words::title(&scene.data, handle.item()), colour);
            self.welcomes.clear();
        }
        widgets::context_menu(response, |ui| actions::menu_ui(ui, scene, self, handle));
    }

    /// To be called in every frame in which what is in hand is over somewhere that it can be dropped.
    pub fn aim(&mut self, target: Target) {
        self.target = Some(target);
    }

    /// Whether what is in hand could be dropped there without breaking a rule; `None` if that would change nothing.
    pub fn welcome(&mut self, scene: &Scene<'_>, target: Target) -> Option<bool> {
        let (held, evaluator) =
            (self.drag.item()?, MoveEvaluator { problem: &scene.problem, plan: &scene.plan, review: &self.review });
        *self.welcomes.entry(target).or_insert_with(|| moving::fits(evaluator, held, target))
    }

    /// To be called in every frame in which the timeline and the map should show this.
    pub fn preview(&mut self, ghost: Ghost) {
        self.next_ghost = Some(ghost);
    }

    pub fn is_changed(&self, job: JobId) -> bool {
        self.changes.binary_search_by_key(&job.index(), |change| change.job.map_or(usize::MAX, JobId::index)).is_ok()
    }

    pub fn refresh(&mut self, scene: &Scene<'_>) {
        let (old, period) = (std::mem::replace(&mut self.period, scene.data.clone()), &*scene.data);
        self.review = Arc::new(scene.problem.review(&scene.plan));
        let compared = scene.other.map(|other| changes((&other.data, &other.plan), (period, &scene.plan)));
        self.changes = compared.unwrap_or_default().into();
        self.lanes = self.review.diaries.iter().map(|diary| super::timeline::lanes(diary)).collect();
        let exists = |item| match item {
            Item::Job(job) => job.index() < period.jobs.len(),
            Item::Person(person) => person.index() < period.people.len(),
        };
        self.selection.refresh(exists, |item| renumbered(item, &old, period));
        (self.ghost, self.next_ghost, self.target, self.welcomes) = Default::default();
        self.advice.forget();
        self.drag.cancel();
    }

    pub fn finish(&mut self, ui: &Ui, scene: &Scene<'_>) {
        let aimed = self.drag.item().zip(self.target.take());
        let offer = aimed.and_then(|(held, target)| moving::offer(self.evaluator(scene), held, target));
        let landing = offer.map(|offer| {
            self.next_ghost = Some(offer.ghost(&scene.data));
            offer.landing(scene, !self.leaves_unpinned)
        });
        self.drag.finish(ui, scene, landing);
        if self.ghost != self.next_ghost {
            ui.ctx().request_repaint();
        }
        self.ghost = self.next_ghost.take();
        self.selection.finish(ui);
    }
}

/// Where a row of `old` is in `new`. With as many rows as before it stays put, since its id may be what changed.
fn renumbered(item: Item, old: &Period, new: &Period) -> Option<Item> {
    match item {
        Item::Job(_) if old.jobs.len() == new.jobs.len() => Some(item),
        Item::Person(_) if old.people.len() == new.people.len() => Some(item),
        Item::Job(job) => {
            let id = &old.jobs.get(job.index())?.id;
            new.job_ids().find(|&job| new.jobs[job].id == *id).map(Item::Job)
        }
        Item::Person(person) => {
            let id = &old.people.get(person.index())?.id;
            new.person_ids().find(|&person| new.people[person].id == *id).map(Item::Person)
        }
    }
}
