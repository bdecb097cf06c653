//! What a board puts on the timeline.

use egui::Color32;

use crate::{app::widgets::Highlight, time::Span};

/// A stretch of the time axis, in the units of its [`super::Scale`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Extent {
    pub start: f64,
    pub end: f64,
}

impl Extent {
    /// Whole days, the last included, counted from the scale's origin.
    pub fn days(first: i32, last: i32) -> Self {
        Self { start: first.into(), end: f64::from(last) + 1.0 }
    }

    pub fn length(self) -> f64 {
        self.end - self.start
    }

    pub fn union(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self { start: span.start.0.into(), end: span.end.0.into() }
    }
}

/// What a bar stands for. Kinds differ in shape as well as in colour, and are painted in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// When the row can work. In a row that has one, the rest is shaded.
    Shift,
    /// Hatched over the whole row.
    Unavailable,
    /// The overtime that may be worked: a faint tint over the whole row, with a dashed end.
    Allowance,
    /// Tinted over the whole row.
    Overtime,
    /// When the hovered item may take place.
    Window,
    /// A dotted line.
    Wait,
    /// A solid line.
    Travel,
    Break,
    /// A house just after the bar's end.
    Return,
    Work,
    /// Hatched over the start of a piece of work.
    Setup,
    /// A thick line under the time by which a window is missed.
    Late,
    /// Where the dragged item fits.
    Opening,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum BarStyle {
    #[default]
    Solid,
    /// Being dragged, done, or of no interest just now.
    Faded,
    /// As it would be after the move being dragged.
    Ghost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Violation,
    /// It misses its window by no more than it may.
    Late,
    NotPreferred,
    Required,
    /// It differs from the plan being compared with.
    Changed,
    Pinned,
    /// Pinned to a time.
    Timed,
    Locked,
    Done,
    /// It starts with another piece of work.
    Together,
    /// It comes before or after another.
    InOrder,
    Bundled,
    Repeated,
    Overdue,
}

impl Mark {
    /// The marks that are paired with `true`.
    pub fn those(all: impl IntoIterator<Item = (Self, bool)>) -> Vec<Self> {
        all.into_iter().filter_map(|(mark, applies)| applies.then_some(mark)).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Bar<K> {
    pub kind: Kind,
    pub extent: Extent,
    pub lane: usize,
    /// A bar with a key can be pointed at, focused and dragged.
    pub key: Option<K>,
    /// Its accessible name.
    pub name: String,
    /// Written on it, if it fits.
    pub label: String,
    /// Stands for a label that does not fit. Its end is what tells it from others.
    pub short: String,
    /// Follows the label, where there is room.
    pub detail: String,
    /// The row's, unless given.
    pub colour: Option<Color32>,
    pub style: BarStyle,
    pub highlight: Highlight,
    pub marks: Vec<Mark>,
}

impl<K> Bar<K> {
    pub fn new(kind: Kind, extent: impl Into<Extent>) -> Self {
        let (lane, key, name, label, short, detail, colour, style, highlight, marks) = Default::default();
        Self { kind, extent: extent.into(), lane, key, name, label, short, detail, colour, style, highlight, marks }
    }
}

/// Whether the dragged item fits a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum DropFit {
    /// Nothing is being dragged.
    #[default]
    Unknown,
    Fits,
    BreaksRule,
}

#[derive(Clone, Debug)]
pub(crate) struct Row<K> {
    pub title: String,
    /// A short figure after the title, such as "92%".
    pub figure: String,
    pub colour: Color32,
    pub highlight: Highlight,
    pub drop_fit: DropFit,
    pub marks: Vec<Mark>,
    pub bars: Vec<Bar<K>>,
    /// Whether it only names the group of rows below it.
    pub is_heading: bool,
}

impl<K> Row<K> {
    pub fn new(title: impl Into<String>, colour: Color32) -> Self {
        let (figure, highlight, drop_fit, marks, bars) = Default::default();
        Self { title: title.into(), figure, colour, highlight, drop_fit, marks, bars, is_heading: false }
    }

    pub fn heading(title: impl Into<String>) -> Self {
        Self { is_heading: true, ..Self::new(title, Color32::TRANSPARENT) }
    }
}
