//! What the shell asks of a board's tab, whichever board it is.

use std::{
    any::Any,
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use egui::{Context, Ui};

use super::{Dialog, Document, Layout, OpenRequest, Origin, Tab};
use crate::{
    app::{
        command::{Commands, TabCommand},
        import::{Imported, OpenWork},
        messages::Message,
        source_files::SourceFile,
        table,
        theme::Tone,
        view::{Example, View},
        workspace::{Revision, Search, Workspace},
    },
    files::{AnyProject, BoardFiles, Project, with_project},
    solve::Board,
};

/// How often the clock of a running search is redrawn.
const TICK: Duration = Duration::from_millis(100);

pub(in crate::app) type DeferredProject = Box<dyn FnOnce() -> AnyProject + Send>;

/// A [`Tab`] of whichever board, as the shell uses it.
pub(in crate::app) trait AnyTab: Any {
    fn title(&self) -> &'static str;
    /// The first is the one that the board opens on.
    fn example_names(&self) -> Vec<&'static str>;
    fn map_name(&self) -> &'static str;
    fn document(&self) -> &Document;
    /// The project as it stands, to be put together later or on another thread.
    fn project(&self) -> DeferredProject;
    fn open_work(&self) -> OpenWork;
    fn files_to_reload(&self) -> Vec<SourceFile>;
    fn revision(&self) -> Revision;
    fn is_dirty(&self) -> bool;
    fn is_choosing_file(&self) -> bool;
    #[cfg(test)]
    fn is_busy(&self) -> bool;
    #[cfg(feature = "benchmarks")]
    fn is_dragging(&self) -> bool;

    fn blank(&self) -> OpenRequest;
    fn example(&self, at: usize) -> Result<OpenRequest, String>;
    fn generate(&self, seed: u64) -> Result<OpenRequest, String>;
    /// Whether the project is one of this board's.
    fn takes(&self, project: &AnyProject) -> bool;
    /// Puts a project in place of the open one, or says why not.
    fn open(&mut self, request: OpenRequest);
    /// Takes the result of a merge, as one undo step.
    fn merge(&mut self, imported: Imported);
    /// Returns whether the file was one to add to the open work, such as a plan.
    fn take_file(&mut self, path: &Path) -> bool;
    /// The project file, once after each save.
    fn take_saved(&mut self) -> Option<PathBuf>;

    fn say(&mut self, tone: Tone, text: String);
    fn execute(&mut self, ctx: &Context, command: TabCommand);
    /// Ends any search at once.
    fn halt(&mut self);
    /// To be called at the start of every frame, on screen or not.
    fn poll(&mut self, ctx: &Context);

    fn recipe_ui(&mut self, ui: &mut Ui);
    fn edit_menu_ui(&mut self, ui: &mut Ui, commands: &mut Commands);
    fn tools_ui(&mut self, ui: &mut Ui, commands: &mut Commands);
    fn ui(&mut self, ui: &mut Ui, layout: &mut Layout, commands: &mut Commands);
}

impl<V: View> AnyTab for Tab<V> {
    fn title(&self) -> &'static str {
        V::TITLE
    }

    fn example_names(&self) -> Vec<&'static str> {
        [V::EXAMPLE].into_iter().chain(V::MORE_EXAMPLES.iter().map(|example| example.name)).collect()
    }

    fn map_name(&self) -> &'static str {
        V::MAP
    }

    fn document(&self) -> &Document {
        &self.document
    }

    fn project(&self) -> DeferredProject {
        let project = self.workspace.deferred_project();
        Box::new(move || V::Board::wrap(project()))
    }

    fn open_work(&self) -> OpenWork {
        self.scenario_on_screen()
    }

    fn files_to_reload(&self) -> Vec<SourceFile> {
        self.files_to_merge_again()
    }

    fn merge(&mut self, imported: Imported) {
        self.take_merged(imported);
    }

    fn revision(&self) -> Revision {
        self.workspace.history().revision()
    }

    fn is_dirty(&self) -> bool {
        self.workspace.is_dirty()
    }

    fn is_choosing_file(&self) -> bool {
        self.picker.is_open()
    }

    #[cfg(test)]
    fn is_busy(&self) -> bool {
        self.document.origin != Origin::Unopened && self.workspace.is_busy()
    }

    #[cfg(feature = "benchmarks")]
    fn is_dragging(&self) -> bool {
        self.view.is_dragging()
    }

    fn blank(&self) -> OpenRequest {
        Self::open_request(Default::default(), "Untitled", Origin::Blank)
    }

    fn example(&self, at: usize) -> Result<OpenRequest, String> {
        let first = Example::<V::Board> { name: V::EXAMPLE, data: V::Board::example };
        let Example { name, data } = at.checked_sub(1).and_then(|at| V::MORE_EXAMPLES.get(at)).unwrap_or(&first);
        let data = data().map_err(|report| report.to_string())?;
        Ok(Self::open_request(data, &crate::files::report::capitalised(name), Origin::Example))
    }

    fn generate(&self, seed: u64) -> Result<OpenRequest, String> {
        let name = format!("{} {seed}", crate::files::report::capitalised(V::EXAMPLE));
        Ok(Self::open_request(self.view.generate(seed)?, &name, Origin::Generated))
    }

    fn takes(&self, project: &AnyProject) -> bool {
        Self::own_project(project).is_some()
    }

    fn open(&mut self, mut request: OpenRequest) {
        let own = with_project!(&mut request.project, project => (project as &mut dyn Any).downcast_mut::<Project<V::Board>>());
        if let Some(project) = own.filter(|_| !request.names_goal) {
            V::choose_goal(Arc::make_mut(&mut project.scenario_mut().data));
        }
        let Some(project) = Self::own_project(&request.project) else { return };
        let mut workspace = match Workspace::new(project, self.environment.clone(), V::optimality) {
            Ok(workspace) => workspace,
            Err(error) => {
                self.document.origin = self.document.origin.max(Origin::Blank);
                return self.say(Tone::Bad, format!("{} cannot be opened: {error}", request.name));
            }
        };
        if matches!(request.origin, Origin::Example | Origin::Generated) {
            workspace.start(Search::first_plan());
        }
        workspace.set_saved(!request.is_unsaved);
        // Sheets that are still being written are those of the project that goes.
        self.writing.finish();
        workspace.options.budget = self.workspace.options.budget;
        (self.workspace, self.document) = (workspace, Document::of(request));
        (self.view, self.messages, self.seen, self.dialog, self.picker, self.watcher) = Default::default();
        self.tables = table::tables();
        self.panels.centre = 0;
        self.requests.take();
    }

    fn take_file(&mut self, path: &Path) -> bool {
        self.with_view(|view, scene| view.take_file(scene, path)) || self.take_plan_file(path)
    }

    fn take_saved(&mut self) -> Option<PathBuf> {
        self.saved_to.take()
    }

    fn say(&mut self, tone: Tone, text: String) {
        self.messages.push(Message::new(tone, text), self.workspace.version());
    }

    fn execute(&mut self, ctx: &Context, command: TabCommand) {
        match command {
            TabCommand::Undo => self.workspace.undo(),
            TabCommand::Redo => self.workspace.redo(),
            TabCommand::Optimise if self.workspace.is_searching() => self.workspace.stop(),
            TabCommand::Optimise => self.optimise(),
            TabCommand::Advanced => self.dialog = Some(Dialog::Advanced),
            TabCommand::CompareMethods => self.dialog = Some(Dialog::Comparison(vec![true; V::Board::METHODS.len()])),
            TabCommand::NewScenario => self.dialog = Some(Dialog::Scenario { name: "What if".into(), is_new: true }),
            TabCommand::RenameScenario => {
                let name = self.workspace.snapshot().scenario().name.clone();
                self.dialog = Some(Dialog::Scenario { name, is_new: false });
            }
            TabCommand::Print => self.dialog = Some(Dialog::Print(Box::new(self.print_dialog()))),
            TabCommand::Centre(at) => self.show_in_centre(ctx, at),
            TabCommand::NextTable => self.show_in_centre(ctx, (self.panels.centre + 1) % (self.tables.len() + 1)),
            TabCommand::NextPanel => self.panels.focus_next(),
            TabCommand::OpenPlan
            | TabCommand::Save
            | TabCommand::SaveAs
            | TabCommand::Templates
            | TabCommand::Export(_) => {
                self.choose_file(ctx, command);
            }
        }
    }

    fn halt(&mut self) {
        self.workspace.halt();
    }

    fn poll(&mut self, ctx: &Context) {
        if self.document.origin == Origin::Unopened {
            return;
        }
        self.poll_writing(ctx);
        self.watch_source_files(ctx);
        // The plan holds still under a dragged task, and under an open menu that speaks of it.
        if !self.view.is_dragging() && !egui::Popup::is_any_open(ctx) {
            self.workspace.poll();
        }
        let workspace = &self.workspace;
        if workspace.is_searching() || workspace.comparison.is_running() || workspace.travel_percent().is_some() {
            ctx.request_repaint_after(TICK);
        } else if let Some(wait) = workspace.bound_due_in() {
            ctx.request_repaint_after(wait.max(TICK));
        }
    }

    fn recipe_ui(&mut self, ui: &mut Ui) {
        self.view.recipe_ui(ui);
    }

    fn edit_menu_ui(&mut self, ui: &mut Ui, commands: &mut Commands) {
        self.history_menu_ui(ui, commands);
        self.with_view(|view, scene| view.edit_menu_ui(ui, scene));
    }

    fn tools_ui(&mut self, ui: &mut Ui, commands: &mut Commands) {
        self.toolbar_ui(ui, commands);
    }

    fn ui(&mut self, ui: &mut Ui, layout: &mut Layout, commands: &mut Commands) {
        self.summary_ui(ui);
        if !self.changed_files_ui(ui, commands) {
            self.hint_ui(ui, layout, commands);
        }
        self.panels_ui(ui, layout);
        self.with_view(|view, scene| view.finish(ui, scene));
        self.carry_out_requests(ui.ctx());
        if let Some(edit) = self.messages.ui(ui, self.workspace.version()) {
            self.workspace.apply(edit);
            ui.ctx().request_repaint();
        }
        let Some(mut dialog) = self.dialog.take() else { return self.picker_ui(ui) };
        let stays = match &mut dialog {
            Dialog::Advanced => self.advanced_ui(ui, commands),
            Dialog::Print(dialog) => self.print_ui(ui, dialog),
            Dialog::Comparison(included) => self.comparison_ui(ui, included),
            Dialog::Scenario { name, is_new } => self.scenario_name_ui(ui, name, *is_new),
        };
        if stays {
            self.dialog = Some(dialog);
        } else {
            ui.ctx().request_repaint();
        }
    }
}
