//! Fieldboard plans field work: days or weeks of technicians' routes, teams for jobs that take days, and crew duties for a
//! timetable.
//!
//! [`Planner`] opens, plans and saves any of them, and [`run`] is the whole `fieldboard` command.
//! A [`Day`] of routes can also be made in code, and its [`RoutePlan`] read back.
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
pub use planner::{
    Break, Date, Day, Error, Goal, Per, Place, Planner, Route, RoutePlan, Shift, Stop, Task, Technician, Time,
    Unassigned, Weekday, WindowRule,
};

/// Runs the example in the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
