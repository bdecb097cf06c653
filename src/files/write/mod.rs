//! From sheets and events to files. Whatever the user typed stays text in each of them.

mod atomic;
mod calendar;
mod delimited;
pub(crate) mod html;
mod run_sheet;
mod sheet;
pub(crate) mod timeline;
mod workbook;

pub(super) use atomic::is_locked;
pub(crate) use atomic::{SaveError, save};
pub(crate) use calendar::{Appointment, When, calendar, event_id};
pub(crate) use delimited::{Dialect, csv};
pub(super) use delimited::{guard, unguard};
pub(crate) use run_sheet::RunSheet;
pub(super) use run_sheet::pages;
pub(crate) use sheet::{Sheet, Value, notes};
pub(crate) use workbook::xlsx;
