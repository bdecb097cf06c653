//! A day of field work, or several, as the user gave it. These types' serde form is part of the project file format.

use std::{collections::BTreeSet, sync::Arc};

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    amounts::Amounts,
    dates::{DateRange, TaskDates, Weekdays},
    layout::DatedShift,
    links::TaskLinks,
    parts::Visits,
    quantity::{Quantities, Quantity},
};
use crate::{
    index::index_type,
    time::{Clock, Seconds, Span},
    travel::{Matrix, Place, TrafficHours, TravelSettings},
};

index_type! {
    /// A position in [`Day::tasks`].
    TaskId
}

index_type! {
    /// A position in [`Day::technicians`]: a row or, if it is the first with its id, that person.
    TechId of Technician
}

index_type! {
    /// One stretch of a technician's working time, which has one route.
    ShiftId
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Day {
    pub technicians: Vec<Technician>,
    pub tasks: Vec<Task>,
    pub matrix: Option<Arc<Matrix>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub traffic: Vec<TrafficHours>,
    pub settings: Settings,
    /// Set by [`Self::lay_out`]. `None` where there is one day, and each row is one person with one shift on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shifts: Option<Arc<Vec<DatedShift>>>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Technician {
    pub id: String,
    pub name: String,
    pub shift: Span,
    /// The row holds on this date only, and there replaces the person's undated rows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<Date>,
    #[serde(skip_serializing_if = "is_default")]
    pub days: Weekdays,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unavailable: Vec<DateRange>,
    /// The undated row that this one follows in all but its lock, `off_from` and record.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub copy_of: Option<TechId>,
    /// The base's.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub address: String,
    pub base: Place,
    pub end: End,
    pub skills: Vec<Skill>,
    /// In the order that they are taken; at most [`Break::MOST`].
    #[serde(alias = "pause", deserialize_with = "super::stored::list_or_option")]
    pub breaks: Vec<Break>,
    /// What the van holds. Empty holds anything; otherwise what is not named cannot be carried.
    #[serde(skip_serializing_if = "Amounts::is_empty")]
    pub capacity: Amounts,
    pub max_tasks: Option<u32>,
    #[serde(skip_serializing_if = "Quantities::is_empty")]
    pub quantities: Quantities,
    /// The route that this technician is locked to.
    pub locked: Option<Vec<TaskId>>,
    /// Takes the place of the shift's end, for someone who leaves early.
    pub off_from: Option<Clock>,
    /// When each of the first breaks began, for those that did so before [`Settings::now`].
    #[serde(alias = "rested_at", deserialize_with = "super::stored::list_or_option")]
    pub breaks_begun: Vec<Clock>,
    /// The drives made before [`Settings::now`] to a task that has not started on arrival.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub waits: Vec<Wait>,
    /// The user's own columns, as heading and cell.
    pub extra: Vec<(String, String)>,
}

/// Where a technician's day ends.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum End {
    #[default]
    Base,
    At(Place),
    /// At the last task.
    Open,
}

/// One uninterrupted rest that starts and ends inside `window`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Break {
    pub length: Seconds,
    pub window: Span,
}

/// The record of a technician who reached a task before its window opened, and who can be sent elsewhere from there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Wait {
    pub at: TaskId,
    /// How many of the route's stops had been made.
    pub after: u32,
    pub left_at: Clock,
    /// How long the drive took.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drive: Option<Seconds>,
}

/// A skill held or needed. Names match without regard to case, and a skill given with no level has level 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Skill {
    pub name: String,
    pub level: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Task {
    pub id: String,
    pub name: String,
    pub address: String,
    /// As the user wrote it; [`Settings::priority_order`] says which end is urgent.
    pub priority: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub need: Need,
    pub duration: Seconds,
    /// None means any time.
    pub windows: Vec<Span>,
    /// Whether the windows came with dates, and so stay where they are even if only the next night's shift meets them.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_dated: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub dates: TaskDates,
    #[serde(skip_serializing_if = "is_default")]
    pub visits: Visits,
    #[serde(skip_serializing_if = "is_default")]
    pub links: TaskLinks,
    /// Which of the task's visits, or of its crew's stops, this row is. Part 0 is the row that the user gave.
    #[serde(skip_serializing_if = "is_default")]
    pub part: u32,
    pub place: Place,
    pub skills: Vec<Skill>,
    /// `None` allows everyone. Shared between copies of a day, because these lists can be long.
    #[serde(with = "super::stored")]
    pub allowed: Option<Arc<[TechId]>>,
    /// Wished for, not required.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub preferred: Vec<TechId>,
    /// Taken from the base and left here.
    #[serde(skip_serializing_if = "Amounts::is_empty")]
    pub delivery: Amounts,
    /// Collected here and brought to the route's end.
    #[serde(skip_serializing_if = "Amounts::is_empty")]
    pub pickup: Amounts,
    #[serde(skip_serializing_if = "Quantities::is_empty")]
    pub quantities: Quantities,
    pub pinned_to: Option<TechId>,
    pub pinned_start: Option<Clock>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pinned_date: Option<Date>,
    pub status: Status,
    /// How much longer than `duration` the work is turning out to take; negative if it was done early.
    pub overrun: Seconds,
    /// Set when a technician had left for this task before [`Settings::now`].
    pub started: Option<Started>,
    /// Set when it was done on a day that has been closed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub done: Option<Done>,
    /// The user's own columns, as heading and cell.
    pub extra: Vec<(String, String)>,
}

/// Whether a task is served ahead of any amount of priority.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Need {
    #[default]
    Optional,
    /// Required by a priority written as urgent, critical or emergency. The published methods go by its number alone.
    Urgent,
    Required,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Status {
    #[default]
    Open,
    /// Stays where it was done if it has [`Task::started`], and is otherwise left out of the plan.
    Done,
    Cancelled,
}

/// The record of a stop that can no longer change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Started {
    /// The row that the shift is made from, which makes no other.
    pub by: TechId,
    /// Its place in the route, which tells apart stops made at one moment.
    pub order: u32,
    pub left_at: Clock,
    pub start: Clock,
    /// How long the drive took, once it is over.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drive: Option<Seconds>,
    /// How long the work took, set-up included and [`Task::overrun`] not, once it is over.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub work: Option<Seconds>,
}

/// The record of a stop on a day that the plan no longer covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Done {
    pub date: Date,
    pub by: Option<TechId>,
    pub work: Span,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    pub travel: TravelSettings,
    pub window_rule: WindowRule,
    pub goal: Goal,
    pub priority_order: PriorityOrder,
    pub priority_rule: PriorityRule,
    /// The plan's first.
    pub date: Option<Date>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub last_date: Option<Date>,
    /// Whether every task that falls due by the plan's last date is required.
    #[serde(skip_serializing_if = "is_default")]
    pub require_due: bool,
    /// Nobody leaves for a task before this, unless the task has [`Task::started`].
    pub now: Option<Clock>,
    /// The date of `now`, where that is not the plan's first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub now_date: Option<Date>,
    /// With `now` set, the priority that a re-plan must gain for each task that it takes from a technician.
    pub stability: f64,
    /// For the rows that give none of their own.
    #[serde(skip_serializing_if = "Quantities::is_empty")]
    pub quantities: Quantities,
}

/// What has to lie inside a task's window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum WindowRule {
    /// Its start and its end.
    #[default]
    Finish,
    Start,
}

/// What ranks plans of equal priority.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Goal {
    /// Most time between return and shift end, then least travel.
    #[default]
    FreeTime,
    /// Most tasks, then least travel.
    Travel,
    /// Most tasks, then most even working time with little travel.
    Balance,
    /// Most tasks that have no value, then least cost.
    Cost,
    /// Most tasks, then little driving and waiting, urgent work early, and reasonably even days.
    Practical,
}

/// How the priorities of the tasks served are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum PriorityRule {
    #[default]
    Sum,
    /// One task of a higher priority beats any number of lower ones.
    Strict,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum PriorityOrder {
    #[default]
    HighFirst,
    /// 1 is the most urgent. The scale is mirrored, so that the largest priority in the day counts 1; 0 stays 0.
    LowFirst,
}

impl From<u16> for TechId {
    fn from(position: u16) -> Self {
        Self::new(position.into())
    }
}

impl From<TechId> for usize {
    fn from(technician: TechId) -> Self {
        technician.index()
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            travel: TravelSettings::default(),
            window_rule: WindowRule::default(),
            goal: Goal::default(),
            priority_order: PriorityOrder::default(),
            priority_rule: PriorityRule::default(),
            date: None,
            last_date: None,
            require_due: false,
            now: None,
            now_date: None,
            stability: 0.5,
            quantities: Quantities::default(),
        }
    }
}

impl Day {
    pub const MOST_TASKS: usize = 20_000;
    pub const MOST_TECHNICIANS: usize = 2_000;
    pub const MOST_SHIFTS: usize = 10_000;
    pub const MOST_TRAFFIC_HOURS: usize = 1_000;

    pub fn task_ids(&self) -> impl DoubleEndedIterator<Item = TaskId> + ExactSizeIterator + Clone + use<> {
        TaskId::all(self.tasks.len())
    }

    pub fn tech_ids(&self) -> impl DoubleEndedIterator<Item = TechId> + ExactSizeIterator + Clone + use<> {
        TechId::all(self.technicians.len())
    }

    /// The names of the amounts that tasks deliver, pick up or carry, in order. The amount with no name is "".
    pub fn load_names(&self) -> Vec<String> {
        let amounts =
            self.tasks.iter().flat_map(|it| [&it.delivery, &it.pickup, &it.links.carries]).flat_map(Amounts::iter);
        amounts.map(|(name, _)| name).collect::<BTreeSet<_>>().into_iter().map(str::to_owned).collect()
    }

    /// A row's own value of `quantity`, or else that of the settings.
    pub fn quantity(&self, own: &Quantities, quantity: &Quantity) -> Option<f64> {
        own.get(quantity).or(self.settings.quantities.get(quantity))
    }
}

impl Break {
    pub const MOST: usize = 3;
}

impl Need {
    pub fn is_optional(self) -> bool {
        self == Self::Optional
    }
}

impl Technician {
    /// The address of a base that is to be put in the middle of the tasks, once their own addresses are placed.
    pub const AMID_TASKS: &str = "(the middle of the tasks)";

    /// The name, or the id where there is none.
    pub fn label(&self) -> &str {
        if self.name.is_empty() { &self.id } else { &self.name }
    }

    /// The level at which a skill is held, if it is.
    pub fn level_of(&self, skill: &str) -> Option<u32> {
        let same = |held: &&Skill| held.name == skill || held.name.to_lowercase() == skill.to_lowercase();
        self.skills.iter().filter(same).map(|held| held.level).max()
    }
}

impl Task {
    pub const MOST_PRIORITY: u32 = 1_000_000;
}

impl std::fmt::Display for Skill {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.level == 1 { write!(f, "{}", self.name) } else { write!(f, "{} at level {}", self.name, self.level) }
    }
}
