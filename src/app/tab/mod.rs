//! One board in the window: its project, its view, and the frame that every board shares.

mod advanced;
mod any_tab;
mod chart;
mod comparison;
mod document;
mod figures;
mod layout;
mod merging;
mod printing;
mod saving;
mod summary;
mod tools;
mod writing;

use std::{any::Any, cell::RefCell, path::PathBuf};

pub(super) use any_tab::{AnyTab, DeferredProject};
pub(super) use document::{Document, OpenRequest, Origin};
use egui::Context;
pub(super) use layout::Layout;

use super::{
    command::TabCommand,
    messages::Messages,
    picker::Picker,
    source_files::Watcher,
    table::{self, TableView},
    view::{Request, Scene, View},
    workspace::{Environment, Revision, Search, Workspace},
};
use crate::{
    files::{AnyProject, BoardFiles, Dialect, Project, with_project, write::RunSheet},
    solve::{Board, SolveError},
};

pub(super) struct Tab<V: View> {
    pub workspace: Workspace<V::Board>,
    pub view: V,
    document: Document,
    environment: Environment,
    requests: RefCell<Vec<Request<V::Board>>>,
    messages: Messages<V::Board>,
    /// The revisions of the state and of the other state that the view last heard of.
    seen: Option<(Revision, Option<Revision>)>,
    panels: layout::Panels,
    tables: Vec<TableView<V::Board>>,
    dialog: Option<Dialog>,
    picker: Picker,
    /// What the picker's path is for.
    picking: TabCommand,
    saved_to: Option<PathBuf>,
    dialect: Option<Dialect>,
    /// Whether exports keep to the date on screen.
    exports_one_date: bool,
    watcher: Option<Watcher>,
    writing: writing::Writing,
    /// Those chosen in the Print dialog, until they have a path.
    sheets_to_write: Vec<RunSheet>,
    printed: Vec<tempfile::TempPath>,
}

enum Dialog {
    Advanced,
    Print(Box<printing::PrintDialog>),
    /// Whether each of the board's methods takes part.
    Comparison(Vec<bool>),
    Scenario {
        name: String,
        is_new: bool,
    },
}

impl<V: View> Tab<V> {
    pub fn new(environment: &Environment) -> Result<Self, SolveError> {
        Ok(Self {
            workspace: Workspace::new(&Project::new(Default::default()), environment.clone(), V::optimality)?,
            view: V::default(),
            document: Document::default(),
            environment: environment.clone(),
            requests: RefCell::default(),
            messages: Messages::default(),
            seen: None,
            panels: layout::Panels::default(),
            tables: table::tables(),
            dialog: None,
            picker: Picker::default(),
            picking: TabCommand::Save,
            saved_to: None,
            dialect: None,
            exports_one_date: false,
            watcher: None,
            writing: writing::Writing::default(),
            sheets_to_write: Vec::new(),
            printed: Vec::new(),
        })
    }

    /// Lets `draw` use the view, having first told the view of any change.
    fn with_view<R>(&mut self, draw: impl FnOnce(&mut V, &Scene<'_, V::Board>) -> R) -> R {
        let workspace = &self.workspace;
        let scene = Scene {
            state: workspace.state(),
            other: workspace.other(),
            is_proposal: workspace.awaits_acceptance(),
            sources: workspace.sources(),
            is_optimising: workspace.is_searching(),
            requests: &self.requests,
        };
        let shown = (scene.revision, scene.other.map(|other| other.revision));
        if let seen = self.seen.replace(shown)
            && seen != Some(shown)
        {
            if scene.other.is_some() && seen.is_none_or(|(_, other)| other.is_none()) {
                self.panels.show_changes();
            }
            self.view.refresh(&scene);
        }
        draw(&mut self.view, &scene)
    }

    /// Does what the view asked for in this frame.
    fn carry_out_requests(&mut self, ctx: &Context) {
        for request in self.requests.take() {
            match request {
                Request::Edit(edit) => _ = self.workspace.apply(edit),
                Request::Propose(edit, search) => self.workspace.propose(edit, search),
                Request::Revise(edit) => {
                    self.workspace.halt();
                    self.workspace.apply(edit);
                }
                Request::Say(message) => {
                    // A plan that went on changing would withdraw the offer before it could be read.
                    if message.has_offer() {
                        self.workspace.halt();
                    }
                    self.messages.push(message, self.workspace.version());
                }
                Request::Search(search) => self.workspace.start(search),
                Request::ReloadTravel => self.workspace.reload_travel(),
            }
            ctx.request_repaint();
        }
        for (tone, text) in std::mem::take(&mut self.workspace.notices) {
            self.say(tone, text);
        }
    }

    fn optimise(&mut self) {
        self.document.shows_hint &= self.document.origin == Origin::Example;
        self.workspace.start(Search::optimise().asking(V::asks_to_accept(self.workspace.state())));
    }

    fn own_project(project: &AnyProject) -> Option<&Project<V::Board>> {
        with_project!(project, project => (project as &dyn Any).downcast_ref())
    }

    fn open_request(data: <V::Board as Board>::Data, name: &str, origin: Origin) -> OpenRequest {
        let request = OpenRequest::new(V::Board::wrap(Project::new(data)), name, origin);
        OpenRequest { names_goal: origin == Origin::Example, ..request }
    }
}
