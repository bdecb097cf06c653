//! Flags of the form `NAME=VALUE`.

/// Parses `NAME=VALUE`.
pub(super) fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected a name, then =, then a value")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}
