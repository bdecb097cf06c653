//! Forms in which a project file holds a field.

use std::{fmt, marker::PhantomData, sync::Arc};

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{Error, SeqAccess, Visitor, value::SeqAccessDeserializer},
};

/// A list of positions as one string. A large day has millions, which RON reads slowly one by one.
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

/// Reads a list, or what version 1 had in its place: one item or none.
pub(super) fn list_or_option<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    struct Items<T>(PhantomData<T>);

    impl<'de, T: Deserialize<'de>> Visitor<'de> for Items<T> {
        type Value = Vec<T>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a list")
        }

        fn visit_none<E>(self) -> Result<Vec<T>, E> {
            Ok(Vec::new())
        }

        fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Vec<T>, D::Error> {
            T::deserialize(deserializer).map(|item| vec![item])
        }

        fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Vec<T>, A::Error> {
            Vec::deserialize(SeqAccessDeserializer::new(items))
        }
    }

    deserializer.deserialize_any(Items(PhantomData))
}
