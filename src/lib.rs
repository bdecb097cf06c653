//! Fieldboard plans field work: a day of technicians' routes, teams for jobs that take days, and crew duties for a
//! timetable.
//!
//! [`Planner`] opens, plans and saves any of them, and [`run`] is the whole `fieldboard` command.
// Much of each board exists to answer the window's questions.
#![cfg_attr(not(feature = "window"), allow(dead_code, unused_imports))]

#[cfg(feature = "window")]
mod app;
mod background;
mod cli;
mod duties;
mod files;
mod index;
mod planner;
mod plural;
mod routes;
mod solve;
mod teams;
mod time;
mod travel;

#[cfg(feature = "benchmarks")]
#[doc(hidden)]
#[path = "../benches/suite/mod.rs"]
pub mod benchmarks;

pub use cli::run;
pub use planner::{Error, Planner};
