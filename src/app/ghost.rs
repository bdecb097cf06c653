//! The preview of a move, which the timeline and the map draw in outline.

use egui::Ui;

/// Asked for in one frame and shown in the next, so that panels agree whatever order they are drawn in.
pub(crate) struct Ghost<T> {
    shown: Option<T>,
    next: Option<T>,
}

impl<T> Default for Ghost<T> {
    fn default() -> Self {
        Self { shown: None, next: None }
    }
}

impl<T: PartialEq> Ghost<T> {
    pub fn shown(&self) -> Option<&T> {
        self.shown.as_ref()
    }

    /// To be called in every frame in which `preview` should be shown.
    pub fn show(&mut self, preview: T) {
        self.next = Some(preview);
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// To be called once, at the end of every frame.
    pub fn finish(&mut self, ui: &Ui) {
        if self.shown != self.next {
            ui.ctx().request_repaint();
        }
        self.shown = self.next.take();
    }
}
