//! Taking tables into the work that is open: when that is offered, and the differences that it would make.

use std::{collections::HashSet, sync::Arc};

use egui::{Label, Ui};

use crate::{
    app::{
        icon,
        theme::{Palette, Tone, Type},
        widgets::{self, counted, field, in_words},
        workspace::Revision,
    },
    files::{
        AnyProject, BoardFiles, Import, Loaded, Options, Project, Report,
        rows::{Change, Difference, Merged, Missing},
        with_project,
    },
};

const ROW: f32 = 20.0;

/// The work that is open.
pub(crate) struct OpenWork {
    /// The scenario on screen, alone.
    pub project: AnyProject,
    pub revision: Revision,
    pub name: String,
    /// Whether it is an example that the user has not changed, and so nothing that they would miss.
    pub is_example: bool,
}

/// What the user asked for, as far as is known before the files are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Intent {
    New,
    /// Files were opened or dropped.
    Either,
    Paste,
    Merge,
}

/// The offer to merge a draft.
#[derive(Clone)]
pub(super) struct MergeOffer {
    pub into: Arc<OpenWork>,
    pub is_taken: bool,
    pub missing: Missing,
    /// The input as it is matched for the way that is not taken.
    pub other: Import,
}

/// What a merge would change.
#[derive(Clone, Default)]
pub(super) struct Differences {
    all: Vec<Difference>,
    /// How many rows are added, changed and removed.
    counts: [usize; 3],
    missing: usize,
}

impl OpenWork {
    pub(super) fn has_rows(&self) -> bool {
        fn has_rows<B: BoardFiles>(project: &Project<B>) -> bool {
            B::ROWS.iter().any(|rows| rows.len(&project.scenario().data) > 0)
        }
        with_project!(&self.project, project => has_rows(project))
    }

    /// Matches `import` to this work.
    pub(super) fn aim(&self, import: &mut Import, options: &Options) -> Result<(), Report> {
        fn aim<B: BoardFiles>(project: &Project<B>, import: &mut Import, options: &Options) -> Result<(), Report> {
            import.aim_at::<B>(&project.scenario().data, options)
        }
        with_project!(&self.project, project => aim(project, import, options))
    }

    /// Whether `import` names rows that are open. The same staff come with every day's work, so there only the work tells.
    pub(super) fn shares_ids(&self, import: &Import) -> bool {
        fn shares_ids<B: BoardFiles>(project: &Project<B>, import: &Import) -> bool {
            let data = &project.scenario().data;
            let last = B::ROWS.iter().rev().find_map(|rows| Some((rows, import.tables.get(rows.spec())?)));
            last.is_some_and(|(rows, table)| {
                let ids: HashSet<_> = (0..rows.len(data)).map(|row| rows.id(data, row)).collect();
                table.body().filter_map(|row| table.cell(row, "id")).any(|cell| ids.contains(cell.text))
            })
        }
        with_project!(&self.project, project => shares_ids(project, import))
    }
}

impl MergeOffer {
    /// The open scenario with `import` merged in.
    pub fn run(&self, import: &Import, options: &Options) -> Result<(Loaded, Differences), Report> {
        fn run<B: BoardFiles>(
            project: &Project<B>,
            import: &Import,
            options: &Options,
            missing: Missing,
        ) -> Result<(Loaded, Differences), Report> {
            let open = project.scenario();
            let Merged { data, plan, differences, missing, warnings } =
                import.merge::<B>(&open.data, &open.plan, options, missing)?;
            let mut project = Project::new(data);
            project.scenario_mut().plan = plan;
            let loaded = Loaded { project: B::wrap(project), warnings, path: None, names_goal: true };
            Ok((loaded, Differences::new(differences, missing)))
        }
        with_project!(&self.into.project, project => run(project, import, options, self.missing))
    }
}

const KINDS: [(&str, &str, Tone); 3] =
    [("added", icon::ADD, Tone::Good), ("changed", icon::EDIT, Tone::Accent), ("removed", icon::MINUS, Tone::Bad)];

/// The position of a difference's kind in [`KINDS`].
fn kind_of(difference: &Difference) -> usize {
    match difference.change {
        Change::Added => 0,
        Change::Cell { .. } | Change::Replaced => 1,
        Change::Removed(_) => 2,
    }
}

impl Differences {
    fn new(mut all: Vec<Difference>, missing: usize) -> Self {
        // What leaves the plan is what the user must not overlook.
        all.sort_by_key(|difference| (kind_of(difference) + 1) % KINDS.len());
        let rows: HashSet<_> = all.iter().map(|it| (kind_of(it), it.table, &it.row)).collect();
        let counts = [0, 1, 2].map(|kind| rows.iter().filter(|row| row.0 == kind).count());
        Self { all, counts, missing }
    }

    /// Such as "2 added, 1 changed".
    pub fn summary(&self) -> String {
        let parts: Vec<_> = self.counted().map(|(words, _)| words).collect();
        if parts.is_empty() { "nothing differs".into() } else { parts.join(", ") }
    }

    fn counted(&self) -> impl Iterator<Item = (String, Tone)> {
        let kinds = KINDS.iter().zip(self.counts).filter(|&(_, count)| count > 0);
        kinds.map(|(&(word, _, tone), count)| (format!("{count} {word}"), tone))
    }

    /// The list takes at most `height`. Returns whether `missing` changed.
    pub fn ui(&self, ui: &mut Ui, height: f32, missing: &mut Missing) -> bool {
        ui.horizontal(|ui| {
            for (words, tone) in self.counted() {
                widgets::chip(ui, tone, &words);
            }
            let words =
                if self.all.is_empty() { "Nothing differs." } else { "Pins, the plan and what has happened stay." };
            widgets::caption(ui, words);
        });
        if !self.all.is_empty() {
            widgets::card(ui, |ui| {
                ui.set_height(height.min(self.all.len().max(4) as f32 * ROW));
                (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (0.0, ROW);
                widgets::list(ui, self.all.len(), ROW, None, |ui, at| difference_ui(ui, &self.all[at]));
            });
        }
        let verb = if self.missing == 1 { "is" } else { "are" };
        let words = format!("Remove the {} that {verb} not in the file", counted(self.missing, "row"));
        let removes = (self.missing > 0).then(|| field::toggle(ui, &words, *missing == Missing::Remove)).flatten();
        removes.map(|removes| *missing = if removes { Missing::Remove } else { Missing::Keep }).is_some()
    }
}

fn difference_ui(ui: &mut Ui, difference: &Difference) {
    let (palette, (_, mark, tone)) = (Palette::of(ui), KINDS[kind_of(difference)]);
    let or_empty = |text: &str| if text.is_empty() { "empty".into() } else { text.replace('\n', " ") };
    let words = match &difference.change {
        Change::Added => format!("New among the {}", difference.table),
        Change::Removed(why) => format!("Leaves the {}: {why}", difference.table),
        Change::Cell { column, old, new } => format!("{}: {} → {}", in_words(column), or_empty(old), or_empty(new)),
        Change::Replaced => "The whole table is replaced".into(),
    };
    ui.horizontal(|ui| {
        ui.colored_label(palette.tone(tone), mark);
        ui.scope(|ui| {
            ui.set_width(130.0);
            let name = if difference.row.is_empty() { in_words(difference.table) } else { difference.row.clone() };
            ui.add(Label::new(Type::Strong.text(name)).truncate());
        });
        ui.add(Label::new(words).truncate());
    });
}
