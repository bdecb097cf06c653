//! Comparing names whatever their case, accents and punctuation.

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// In lower case, with no accents.
pub(crate) fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase).collect()
}

/// What is left of a name once case, accents, punctuation and small words are gone. Remembered matchings store these
/// keys, so they do not follow the vocabulary.
pub(crate) fn key(text: &str) -> String {
    const SMALL: [&str; 10] = ["of", "the", "in", "de", "da", "do", "del", "la", "em", "en"];
    let folded = fold(&text.replace('#', " no "));
    let all = || folded.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let is_alone = all().count() == 1;
    all().filter(|word| is_alone || !SMALL.contains(word)).collect()
}

/// The folded words of a text, split at punctuation, at capitals inside a word, and between letters and digits.
pub(crate) fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut before) = (String::with_capacity(text.len() + 8), ' ');
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        let ends_capitals = before.is_uppercase() && letters.peek().is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase() && (before.is_lowercase() || ends_capitals)
            || letter.is_ascii_digit() != before.is_ascii_digit()
        {
            spaced.push(' ');
        }
        // These have no accent that Unicode could take off.
        match letter {
            'ł' | 'Ł' => spaced.push('l'),
            'ß' => spaced += "ss",
            'ı' => spaced.push('i'),
            '#' => spaced += " no ",
            '✓' | '✔' => spaced += " yes ",
            _ => spaced.push(letter),
        }
        before = letter;
    }
    fold(&spaced)
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(Into::into)
        .collect()
}

/// The one of `names` that `text` is most likely a slip for.
pub(crate) fn likely_meaning<'a>(text: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = key(text.split(['(', '[']).next().filter(|bare| bare.len() <= 80)?);
    let slips_allowed = match typed.chars().count() {
        0..=4 => return None,
        5..=8 => 1,
        _ => 2,
    };
    let slips = names.into_iter().map(|name| (strsim::osa_distance(&typed, &key(name)), name));
    slips.filter(|&(slips, _)| slips <= slips_allowed).min_by_key(|&(slips, _)| slips).map(|(_, name)| name)
}
