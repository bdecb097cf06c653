//! The form of the word lists in `assets`: `[section]` lines, and under them `name = item, item`.

pub(crate) struct Entry<'a> {
    pub section: &'a str,
    pub name: &'a str,
    pub items: Vec<&'a str>,
}

/// A line that begins with `#` is a comment, and an indented one continues the list above it.
pub(crate) fn entries(text: &str) -> Vec<Entry<'_>> {
    fn items(list: &str) -> impl Iterator<Item = &str> {
        list.split(',').map(str::trim).filter(|item| !item.is_empty())
    }
    let (mut entries, mut section) = (Vec::<Entry<'_>>::new(), "");
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        if let Some(name) = line.strip_prefix('[') {
            section = name.trim_end().trim_end_matches(']');
        } else if let Some(last) = entries.last_mut().filter(|_| line.starts_with(' ')) {
            last.items.extend(items(line));
        } else if let Some((name, list)) = line.split_once('=') {
            entries.push(Entry { section, name: name.trim(), items: items(list).collect() });
        }
    }
    entries
}
