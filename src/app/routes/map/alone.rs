//! The Routes map with no window around it, for its benchmark.

use std::{cell::RefCell, sync::Arc};

use egui::{Context, Ui};

use super::{Interaction, RoutesMap, Scene};
use crate::{
    app::{
        routes::RoutesView,
        theme,
        view::View,
        workspace::{Environment, Workspace},
    },
    files::Project,
    routes::Routes,
    solve::{Budget, SolveError},
    travel::Sources,
};

pub(crate) struct MapAlone {
    workspace: Workspace<Routes>,
    map: RoutesMap,
    interaction: Interaction,
}

impl MapAlone {
    #[expect(clippy::needless_pass_by_value, reason = "the workspace takes the place of the project")]
    pub fn new(ctx: &Context, project: Project<Routes>, sources: Sources) -> Result<Self, SolveError> {
        theme::install(ctx);
        let environment =
            Environment { sources, wake: Arc::new(|| {}), computes_bounds: false, budget: Budget::default() };
        let workspace = Workspace::new(&project, environment, RoutesView::optimality)?;
        Ok(Self { workspace, map: RoutesMap::default(), interaction: Interaction::default() })
    }

    pub fn ui(&mut self, ui: &mut Ui) {
        let (state, sources, requests) = (self.workspace.state(), self.workspace.sources(), &RefCell::default());
        let scene = Scene { state, other: None, is_proposal: false, sources, is_optimising: false, requests };
        if !self.map.geometry.is_of(&scene, 0) {
            self.interaction.refresh(&scene);
        }
        self.map.ui(ui, &scene, &mut self.interaction);
        self.interaction.finish(ui, &scene);
    }

    /// Whether streets or routes in sight are still missing.
    pub fn is_drawing(&self) -> bool {
        self.map.is_drawing()
    }
}
