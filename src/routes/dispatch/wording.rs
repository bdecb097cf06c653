//! Small pieces of sentences.

pub(crate) use crate::routes::wording::listed;
use crate::time::Seconds;

/// "+12 min", "−3 min".
pub(crate) fn signed(change: Seconds) -> String {
    format!("{}{change}", if change >= Seconds::ZERO { "+" } else { "" })
}

/// "two", "three", and figures from 10 on.
pub(crate) fn number_in_words(number: usize) -> String {
    let words = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
    words.get(number).map_or_else(|| number.to_string(), |&word| word.to_owned())
}
