//! Words as people write them, and what they mean in each language of `assets/vocabulary`.

pub(crate) mod data_file;
mod heading;
mod spelling;
mod vocabulary;

pub(crate) use heading::Heading;
pub(crate) use spelling::{fold, key, likely_meaning, words};
pub(crate) use vocabulary::{Meaning, Term, Terms, Unit, vocabulary};
