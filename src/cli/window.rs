//! `fieldboard` with no command.

use std::path::PathBuf;

use super::Failure;

const INSTEAD: &str = "`fieldboard solve` plans without one, and `fieldboard --help` lists the other commands";

#[cfg(feature = "window")]
pub(super) fn run(inputs: Vec<PathBuf>) -> Result<(), Failure> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let needs_variable = cfg!(all(unix, not(target_os = "macos")));
    if needs_variable && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err(Failure::Other(format!("there is no display for a window; {INSTEAD}")));
    }
    crate::app::run(inputs).map_err(|error| Failure::Other(format!("no window could open: {error}; {INSTEAD}")))
}

#[cfg(not(feature = "window"))]
pub(super) fn run(_inputs: Vec<PathBuf>) -> Result<(), Failure> {
    Err(Failure::Other(format!("this build has no window; {INSTEAD}")))
}
