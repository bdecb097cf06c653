//! The tags of a node, a way or a relation.

pub(in crate::travel) struct Tags<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Tags<'a> {
    pub fn new(tags: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        Self(tags.collect())
    }

    /// Tags written `key=value,key=value`.
    #[cfg(test)]
    pub fn written(text: &'a str) -> Self {
        Self::new(text.split(',').filter_map(|tag| tag.split_once('=')))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn all(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.0.iter().copied()
    }

    /// The empty string if there is no such tag.
    pub fn value(&self, key: &str) -> &'a str {
        self.0.iter().find(|(other, _)| *other == key).map_or("", |(_, value)| value)
    }

    /// The value of `key:part`.
    pub fn part(&self, key: &str, part: &str) -> &'a str {
        let is_it = |other: &str| other.strip_prefix(key).and_then(|rest| rest.strip_prefix(':')) == Some(part);
        self.0.iter().find(|(other, _)| is_it(other)).map_or("", |(_, value)| value)
    }

    /// The value of the first of `keys` that there is.
    pub fn first(&self, keys: &[&str]) -> &'a str {
        keys.iter().map(|key| self.value(key)).find(|value| !value.is_empty()).unwrap_or_default()
    }
}
