//! Merging tables into the open work, and offering to do so again when their files change.

use std::sync::Arc;

use egui::{Context, Ui};

use super::{AnyTab, Origin, Tab};
use crate::{
    app::{
        command::{Command, Commands},
        import::{Imported, OpenWork},
        source_files::{SourceFile, Watcher},
        theme::Tone,
        view::View,
        widgets,
        workspace::{Edit, State},
    },
    files::{BoardFiles, Project, Scenario},
};

impl<V: View> Tab<V> {
    pub(super) fn scenario_on_screen(&self) -> OpenWork {
        let State { data, plan, revision, .. } = self.workspace.state().clone();
        let scenario = Scenario { name: String::new(), data, plan: Arc::unwrap_or_clone(plan) };
        let project = V::Board::wrap(Project { scenarios: vec![scenario], current: 0, handed_out: [].into() });
        let is_example = matches!(self.document.origin, Origin::Example | Origin::Generated) && !self.is_dirty();
        OpenWork {
            project,
            revision,
            name: self.document.name.clone(),
            is_example: is_example && self.document.path.is_none(),
        }
    }

    pub(super) fn take_merged(&mut self, Imported { loaded, source_files, merged, .. }: Imported) {
        let Some(Scenario { data, plan, .. }) = Self::own_project(&loaded.project).map(|it| it.scenario().clone())
        else {
            return;
        };
        let what = if source_files.is_empty() { "the rows".into() } else { names(source_files.iter()) };
        self.workspace.halt();
        let kept_rules = self.workspace.state().keeps_rules();
        if !self.workspace.apply(Edit::replacing(format!("Merge {what}"), Arc::unwrap_or_clone(data), plan)) {
            return;
        }
        let (tone, advice) = if kept_rules && !self.workspace.state().keeps_rules() {
            (Tone::Warning, " The plan now breaks a rule: optimise to mend it.")
        } else {
            (Tone::Good, "")
        };
        self.say(tone, format!("Merged {what}: {}.{advice}", merged.unwrap_or_default()));
        self.document.reading = loaded.warnings.reading(ToString::to_string);
        self.document.warnings = loaded.warnings.messages.iter().map(ToString::to_string).collect();
        // Files that are watched already stay so beside the others. A new file takes the place of them all.
        let watched = &mut self.document.source_files;
        let is_watched = source_files.iter().all(|file| watched.iter().any(|old| old.path == file.path));
        watched.retain(|old| is_watched && source_files.iter().all(|file| file.path != old.path));
        watched.extend(source_files);
        self.watcher = None;
    }

    fn changed_files(&self) -> impl Iterator<Item = &SourceFile> {
        self.watcher.iter().flat_map(|it| &it.latest).filter(|file| !self.document.source_files.contains(file))
    }

    /// Those that have changed, since the others would only take back what has been edited here; or else all.
    pub(super) fn files_to_merge_again(&self) -> Vec<SourceFile> {
        let changed: Vec<_> = self.changed_files().cloned().collect();
        if changed.is_empty() { self.document.source_files.clone() } else { changed }
    }

    pub(super) fn watch_source_files(&mut self, ctx: &Context) {
        let files = &self.document.source_files;
        if !files.is_empty() {
            self.watcher.get_or_insert_with(|| Watcher::start(ctx, files)).poll();
        }
    }

    /// Returns whether there is a changed file to tell of.
    pub(super) fn changed_files_ui(&mut self, ui: &mut Ui, commands: &mut Commands) -> bool {
        let changed: Vec<_> = self.changed_files().collect();
        if changed.is_empty() {
            return false;
        }
        let text =
            format!("{} {} changed.", names(changed.iter().copied()), if changed.len() == 1 { "has" } else { "have" });
        match widgets::banner(ui, "changed files", Tone::Warning, &text, &["Reload…"], Some("Ignore this change")) {
            Some(0) => commands.push(Command::Reload),
            Some(_) => self.document.source_files = self.watcher.iter().flat_map(|it| it.latest.clone()).collect(),
            None => {}
        }
        true
    }
}

fn names<'a>(files: impl Iterator<Item = &'a SourceFile>) -> String {
    crate::files::report::listed(files.map(SourceFile::name), 3)
}
