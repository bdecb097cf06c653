//! The limits on RON and JSON, checked before anything is built from them.

use crate::files::report::with_commas;

const DEEPEST: usize = 64;

/// An open bracket.
struct Level<'a> {
    /// The name and most items of a list that has a limit.
    limit: Option<(&'a str, usize)>,
    records: usize,
}

/// Refuses text that nests too deep, or has a list that is named in `lists` and holds more records than it allows.
pub(crate) fn check_nesting(text: &str, lists: &[(&str, usize)]) -> Result<(), String> {
    let mut levels: Vec<Level<'_>> = Vec::new();
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => {
                while let Some((_, inside)) = bytes.next().filter(|&(_, inside)| inside != b'"') {
                    if inside == b'\\' {
                        bytes.next();
                    }
                }
            }
            b'(' | b'[' | b'{' => {
                if let Some(Level { limit: Some((name, most)), records }) = levels.last_mut() {
                    *records += 1;
                    if records > most {
                        return Err(format!("has more than the limit of {} {name}", with_commas(*most)));
                    }
                }
                let is_named = |(name, _): &(&str, usize)| {
                    byte == b'[' && text[..at].trim_end_matches([':', ' ', '"', '\n', '\r', '\t']).ends_with(name)
                };
                levels.push(Level { limit: lists.iter().copied().find(is_named), records: 0 });
                if levels.len() > DEEPEST {
                    return Err(format!("is nested deeper than the limit of {DEEPEST} levels"));
                }
            }
            b')' | b']' | b'}' => drop(levels.pop()),
            _ => {}
        }
    }
    Ok(())
}
