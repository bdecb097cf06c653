//! Small pieces of sentences.

use crate::time::Seconds;

/// "A", "A and B", "A, B and C", or the first few "and 4 more".
pub(crate) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const MOST: usize = 6;
    let names: Vec<&str> = names.into_iter().collect();
    match names.as_slice() {
        [] => String::new(),
        [only] => (*only).to_owned(),
        _ if names.len() > MOST => format!("{} and {} more", names[..MOST - 1].join(", "), names.len() - (MOST - 1)),
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    }
}

/// "+12 min", "−3 min".
pub(crate) fn signed(change: Seconds) -> String {
    format!("{}{change}", if change >= Seconds::ZERO { "+" } else { "" })
}
