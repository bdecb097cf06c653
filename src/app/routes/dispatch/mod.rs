//! The dispatcher's menus, keys, clock and charts.

mod calls;
mod changes;
mod clock;
mod commands;
mod destinations;
mod events;
mod follow;
mod keys;
mod linking;
mod menus;
mod pins;

#[cfg(test)]
mod tests;
mod workload;

pub(super) use calls::Calls;
pub(super) use changes::ChangeList;
pub(super) use clock::tools_ui;
pub(super) use commands::{allowance_ui, apply_suggestion, execute, reoptimise, replan_button};
pub(super) use destinations::{destinations_ui, partners_ui};
pub(super) use events::{Event, add_urgent_job, delays_ui, report, retries_ui, task_in_hand};
pub(super) use follow::{follow_task, follow_technician};
pub(super) use keys::follow_keys;
pub(super) use linking::Linking;
pub(super) use menus::{edit_menu_ui, submenu, task_menu_ui, technician_menu_ui};
pub(super) use pins::Pins;
pub(super) use workload::{workload_bar, workload_ui};
