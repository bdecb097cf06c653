//! What the panels of the Teams board share: the reviewed plan, the selection, what is dragged, and the ghost.

use std::{collections::HashMap, sync::Arc};

use egui::Ui;

use super::{
    Scene,
    advice_cache::AdviceCache,
    item::{Handle, Item, Target},
    moving::{self, JobPreview},
};
use crate::{
    app::{
        drag::Drag,
        ghost::Ghost,
        selection::{Renumbering, Selection},
    },
    files::report::capitalised,
    teams::{Booking, Change, Day, JobId, MoveEvaluator, Period, PersonId, Review, changes},
};

#[derive(Default)]
pub(super) struct Interaction {
    pub review: Arc<Review>,
    /// How the plan differs from [`Scene::other`], in the order of the jobs.
    pub changes: Arc<[Change]>,
    pub selection: Selection<Item>,
    /// The member of the selected job whose place the keys and the candidates are about.
    pub member: Option<PersonId>,
    pub drag: Drag<Handle, Target>,
    /// Whether the "Move to" dialog is open.
    pub is_move_dialog_open: bool,
    advice: AdviceCache,
    /// Whether someone put on a job by hand is pinned to it.
    pub pins_on_drop: bool,
    /// The lane of each job in each diary.
    pub lanes: Vec<Vec<usize>>,
    pub ghost: Ghost<JobPreview>,
    period: Arc<Period>,

    /// Whether what is dragged fits each target that has been asked about.
    pub drop_fits: HashMap<Target, Option<bool>>,
}

impl Interaction {
    pub fn new() -> Self {
        Self { pins_on_drop: true, ..Self::default() }
    }

    pub fn evaluator<'a>(&'a self, scene: &'a Scene<'_>) -> MoveEvaluator<'a> {
        MoveEvaluator { problem: &scene.problem, plan: &scene.plan, review: &self.review }
    }

    /// Lets `ask` put a question about the plan on screen to the cache.
    pub fn advise<R>(&mut self, scene: &Scene<'_>, ask: impl FnOnce(&mut AdviceCache, MoveEvaluator<'_>) -> R) -> R {
        ask(&mut self.advice, MoveEvaluator { problem: &scene.problem, plan: &scene.plan, review: &self.review })
    }

    /// Why a job is unstaffed, as a sentence.
    pub fn reason(&mut self, scene: &Scene<'_>, job: JobId) -> String {
        capitalised(&self.advise(scene, |advice, evaluator| advice.reason(evaluator, job)))
    }

    /// The job selected last, and its member in focus.
    pub fn selected_job(&self, scene: &Scene<'_>) -> Option<(JobId, Option<PersonId>)> {
        let Item::Job(job) = self.selection.primary()? else { return None };
        let members = scene.plan.members(job);
        Some((job, self.member.filter(|member| members.contains(member)).or(members.first().copied())))
    }

    /// Whether what is dragged could be dropped there without breaking a rule; `None` if that would change nothing.
    pub fn drop_fit(&mut self, scene: &Scene<'_>, target: Target) -> Option<bool> {
        let (held, evaluator) =
            (self.drag.item()?, MoveEvaluator { problem: &scene.problem, plan: &scene.plan, review: &self.review });
        *self.drop_fits.entry(target).or_insert_with(|| moving::fits(evaluator, held, target))
    }

    pub fn is_changed(&self, job: JobId) -> bool {
        self.changes.binary_search_by_key(&job.index(), |change| change.job.map_or(usize::MAX, JobId::index)).is_ok()
    }

    pub fn refresh(&mut self, scene: &Scene<'_>) {
        let (old, period) = (std::mem::replace(&mut self.period, scene.data.clone()), &*scene.data);
        self.review = Arc::new(scene.problem.review(&scene.plan));
        let compared = scene.other.map(|other| changes((&other.data, &other.plan), (period, &scene.plan)));
        self.changes = compared.unwrap_or_default().into();
        self.lanes = self.review.diaries.iter().map(|diary| lanes(diary)).collect();
        let exists = |item| match item {
            Item::Job(job) => job.index() < period.jobs.len(),
            Item::Person(person) => person.index() < period.people.len(),
        };
        let jobs = Renumbering::new(&old.jobs, &period.jobs, |job| &job.id);
        let people = Renumbering::new(&old.people, &period.people, |person| &person.id);
        self.selection.refresh(exists, |item| {
            Some(match item {
                Item::Job(job) => Item::Job(JobId::new(jobs.position(job.index())?)),
                Item::Person(person) => Item::Person(PersonId::new(people.position(person.index())?)),
            })
        });
        (self.ghost, self.drop_fits, self.advice) = Default::default();
        self.drag.cancel();
    }

    pub fn finish(&mut self, ui: &Ui, scene: &Scene<'_>) {
        let aimed = self.drag.take_aim();
        let team_move = aimed.and_then(|(held, target)| moving::team_move(self.evaluator(scene), held, target));
        let proposal = team_move.map(|team_move| {
            self.ghost.show(team_move.ghost(&scene.data));
            team_move.propose(scene, self.pins_on_drop)
        });
        self.drag.finish(ui, scene, proposal);
        self.ghost.finish(ui);
        self.selection.finish(ui);
    }
}

/// A lane for each job of a diary in the order of first days, such that jobs on the same day have different ones.
fn lanes(diary: &[Booking]) -> Vec<usize> {
    let mut ends: Vec<Day> = Vec::new();
    let lane = |booking: &Booking| {
        let lane = ends.iter().position(|&end| end < booking.days.first).unwrap_or(ends.len());
        ends.resize(ends.len().max(lane + 1), booking.days.last);
        ends[lane] = booking.days.last;
        lane
    };
    diary.iter().map(lane).collect()
}
