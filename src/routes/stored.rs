//! A list of technicians as one string of positions. A large day has millions, which RON reads slowly one by one.

use std::{fmt, sync::Arc};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::TechId;

type List = Option<Arc<[TechId]>>;

pub(super) fn serialize<S: Serializer>(list: &List, serializer: S) -> Result<S::Ok, S::Error> {
    let text = |list: &[TechId]| {
        let words = fmt::from_fn(|out| list.iter().try_for_each(|technician| write!(out, "{} ", technician.index())));
        words.to_string().trim_end().to_owned()
    };
    list.as_deref().map(text).serialize(serializer)
}

pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<List, D::Error> {
    let position = |word: &str| word.parse::<u16>().map(|at| TechId::new(at.into()));
    let list = |text: String| text.split_ascii_whitespace().map(position).collect();
    let found = Option::deserialize(deserializer)?.map(list).transpose();
    found.map_err(|_| Error::custom("expected the positions of technicians, with spaces between them"))
}
