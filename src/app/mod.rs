//! The window.
//!
//! The [`Shell`] holds a [`tab::Tab`] for each board. A tab keeps the project in a [`workspace::Workspace`], and has
//! the board's [`view::View`] draw it. A view asks for edits and never makes them.

mod command;
mod drag;
mod duties;
mod ghost;
mod host;
mod icon;
mod import;
mod map;
mod messages;
mod picker;
mod query;
pub(crate) mod routes;
mod selection;
mod setting;
mod shell;
mod source_files;
mod tab;
mod table;
mod teams;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod theme;
mod timeline;
mod typing;
mod view;
mod waker;
mod widgets;
pub(crate) mod workspace;

use std::path::PathBuf;

pub(crate) use shell::{Setup, Shell};
use tab::{AnyTab, Tab};
use workspace::Environment;

use crate::{
    solve::{Budget, SolveError},
    travel::{Folders, Regions},
};

/// Names the window to the desktop, and the folder where it remembers things.
const APP_ID: &str = "fieldboard";

/// The boards, in the order of their tabs.
fn tabs(environment: &Environment) -> Result<Vec<Box<dyn AnyTab>>, SolveError> {
    Ok(vec![
        // One line for each board.
        Box::new(Tab::<routes::RoutesView>::new(environment)?),
        Box::new(Tab::<teams::TeamsView>::new(environment)?),
        Box::new(Tab::<duties::DutiesView>::new(environment)?),
    ])
}

/// Shows the window until the user closes it. With no `inputs`, it opens the last project, or else the example day.
pub(crate) fn run(inputs: Vec<PathBuf>) -> Result<(), String> {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/fieldboard.png")).unwrap_or_default();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_title("Fieldboard")
        .with_icon(icon)
        .with_inner_size([1440.0, 880.0])
        .with_min_inner_size([1024.0, 600.0]);
    let create = |context: &eframe::CreationContext<'_>| {
        let recovery = eframe::storage_dir(APP_ID).map(|folder| folder.join("recovery"));
        let (folders, map_index) = (Folders::of_user(), Some(Regions::usual_url()));
        let setup = Setup { inputs, recovery, folders, map_index, computes_bounds: true, budget: Budget::default() };
        Ok(Box::new(Shell::new(&context.egui_ctx, context.storage, setup)?) as Box<dyn eframe::App>)
    };
    let options = eframe::NativeOptions { viewport, ..eframe::NativeOptions::default() };
    eframe::run_native(APP_ID, options, Box::new(create)).map_err(|error| error.to_string())
}
