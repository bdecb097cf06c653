//! What depends on where the window runs: on a desktop, or under a test.

use std::{io, path::Path, time::Duration};

use egui::{Context, Id};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Host {
    /// Whether the system's file dialog is tried before a path is typed.
    pub has_file_dialogs: bool,
    /// How long a frame waits for an answer that is worked out in the background.
    pub frame_wait: Duration,
    /// Whether maps show their streets, which are slow to draw in a debug build.
    pub draws_streets: bool,
    /// How long to wait between two looks at the files that the tables came from.
    pub watch_pause: Duration,
    /// Shows a page in the user's browser.
    pub show_page: fn(&Path) -> io::Result<()>,
}

impl Default for Host {
    fn default() -> Self {
        Self {
            has_file_dialogs: true,
            frame_wait: Duration::from_micros(500),
            draws_streets: true,
            watch_pause: Duration::from_secs(1),
            show_page: |path| webbrowser::open(&path.to_string_lossy()),
        }
    }
}

impl Host {
    /// Makes it known to every widget of the context.
    #[cfg(test)]
    pub fn install(self, ctx: &Context) {
        ctx.data_mut(|data| data.insert_temp(Id::NULL, self));
    }

    pub fn of(ctx: &Context) -> Self {
        ctx.data(|data| data.get_temp(Id::NULL)).unwrap_or_default()
    }
}
