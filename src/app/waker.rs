//! Waking the window from another thread.

use egui::Context;

/// A function that has the window draw a frame.
pub(super) fn waker(ctx: &Context) -> impl Fn() + Send + Sync + 'static {
    let ctx = ctx.clone();
    move || ctx.request_repaint()
}
