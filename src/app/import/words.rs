//! How messages are shown.

use crate::{
    app::theme::Tone,
    files::{Message, Severity},
};

pub(super) fn tone_of(severity: Severity) -> Tone {
    if severity == Severity::Warning { Tone::Warning } else { Tone::Bad }
}

/// Whether the report has a card for this message, rather than a line in the list of problems.
pub(super) fn is_asked(message: &Message) -> bool {
    message.doubt.as_ref().is_some_and(|doubt| !doubt.answers.is_empty())
}
