//! A list of positions as one string. A large day has millions, which RON reads slowly one by one.

use std::{fmt, sync::Arc};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

#[expect(clippy::ref_option, reason = "serde passes a field by reference")]
pub(super) fn serialize<T: Copy + Into<usize>, S: Serializer>(
    list: &Option<Arc<[T]>>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let text = |list: &[T]| {
        let words = fmt::from_fn(|out| list.iter().try_for_each(|&item| write!(out, "{} ", item.into())));
        words.to_string().trim_end().to_owned()
    };
    list.as_deref().map(text).serialize(serializer)
}

pub(super) fn deserialize<'de, T: From<u16>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<Arc<[T]>>, D::Error> {
    let list = |text: String| text.split_ascii_whitespace().map(|word| word.parse::<u16>().map(T::from)).collect();
    let found = Option::deserialize(deserializer)?.map(list).transpose();
    found.map_err(|_| Error::custom("expected the positions of technicians, with spaces between them"))
}
