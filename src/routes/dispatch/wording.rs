//! Small pieces of sentences.

pub(crate) use crate::routes::wording::listed;
use crate::time::Seconds;

/// "+12 min", "−3 min".
pub(crate) fn signed(change: Seconds) -> String {
    format!("{}{change}", if change >= Seconds::ZERO { "+" } else { "" })
}
