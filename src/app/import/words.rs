//! How names and messages are shown.

use crate::{
    app::theme::Tone,
    files::{Message, Severity},
};

/// The name of a board, a table or a field, as a heading: `window2_start` is "Window 2 start".
pub(super) fn in_words(name: &str) -> String {
    let spaced = name.chars().flat_map(|letter| letter.is_ascii_digit().then_some('_').into_iter().chain([letter]));
    let mut letters = spaced.map(|letter| if letter == '_' { ' ' } else { letter });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub(super) fn tone_of(severity: Severity) -> Tone {
    if severity == Severity::Warning { Tone::Warning } else { Tone::Bad }
}

/// Whether the report has a card for this message, rather than a line in the list of problems.
pub(super) fn is_asked(message: &Message) -> bool {
    message.doubt.as_ref().is_some_and(|doubt| !doubt.answers.is_empty())
}
