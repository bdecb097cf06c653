//! Finds the street and the house number among the words of an address.

use std::ops::Range;

use super::{
    gazetteer::Gazetteer,
    houses::{Number, Suffix},
    names::{Likeness, Name},
    vocabulary::{Role, VOCABULARY},
    words::{Gap, Word, plain_key},
};

/// No street's name has more words than this.
const LONGEST_NAME: usize = 9;

/// One way to read an address.
pub(super) struct Reading<'a> {
    pub names: Vec<&'a Name>,
    pub likeness: Likeness,
    pub span: StreetSpan,
}

/// Words that could be a street's name, with what stands around them.
#[derive(Clone)]
pub(super) struct StreetSpan {
    pub name: Range<usize>,
    pub number: Option<Number>,
    /// The name's words and the number's.
    pub taken: Range<usize>,
    /// Whether other words run into the name, such as a firm's with no comma after it.
    pub is_run_into: bool,
}

impl Gazetteer {
    /// The reading that has a number and takes in most of the address.
    pub fn read(&self, words: &[Word]) -> Option<Reading<'_>> {
        let rank = |reading: &Reading<'_>| {
            let letters: usize = words[reading.span.name.clone()].iter().map(|word| word.text.len()).sum();
            (reading.span.number.is_some(), letters, reading.likeness)
        };
        let spans = self.spans(words);
        let same = spans.iter().filter_map(|span| {
            let names = self.names.same(&words[span.name.clone()]);
            (!names.is_empty()).then(|| Reading { names, likeness: Likeness::Same, span: span.clone() })
        });
        let mut same = same.rev().max_by_key(rank);
        if let Some(reading) = &mut same {
            // "Paulista" may be the name of a passage, and is more often short for the avenue.
            let typed = &words[reading.span.name.clone()];
            let is_bare = !typed.iter().any(|word| word.role == Role::Kind || word.compound().is_some());
            if let Some((Likeness::Abridged, names)) = is_bare.then(|| self.names.like(typed)).flatten() {
                let others: Vec<_> = names
                    .into_iter()
                    .filter(|name| !reading.names.iter().any(|same| std::ptr::eq(*same, *name)))
                    .collect();
                reading.names.extend(others);
            }
        }
        if same.as_ref().is_some_and(|reading| reading.span.number.is_some() && !reading.span.is_run_into) {
            return same;
        }
        let alike = spans.into_iter().filter_map(|span| {
            let (likeness, names) = self.names.like(&words[span.name.clone()])?;
            // Part of a name, among other words, is too little to go by.
            (!span.is_run_into || likeness == Likeness::Typo).then_some(Reading { names, likeness, span })
        });
        same.into_iter().chain(alike).rev().max_by_key(rank)
    }

    pub fn spans(&self, words: &[Word]) -> Vec<StreetSpan> {
        let spans = (0..words.len()).flat_map(|start| {
            let more =
                words[start + 1..].iter().take(LONGEST_NAME - 1).take_while(|word| word.gap != Gap::Break).count();
            (start + 1..=start + 1 + more).map(move |end| start..end)
        });
        spans.filter_map(|name| self.span(words, name)).collect()
    }

    /// `None` if the words around `name` show that it is not a street's whole name.
    fn span(&self, words: &[Word], name: Range<usize>) -> Option<StreetSpan> {
        let (first, own) = (&words[name.start], &words[name.clone()]);
        if own.iter().all(Word::is_digits) || (first.gap == Gap::None && first.letters() < 3) {
            return None;
        }
        let is_joined = |at: usize| words.get(at).is_some_and(|word| word.gap != Gap::Break);
        let leading = number_before(words, name.start);
        let trailing =
            self.number_after(words, name.end).filter(|(number, _)| leading.is_none() || number.value < 10_000);
        let (number, taken) = match (leading, trailing) {
            // "12 Main St 4" is a flat in number 12, but "00100 Annankatu 4" begins with a postcode.
            (Some((number, start)), Some(_))
                if is_joined(name.start)
                    && (number.value < 1000 && !words[start].text.starts_with('0') || !is_joined(name.end)) =>
            {
                (Some(number), start..name.end)
            }
            (_, Some((number, end))) => (Some(number), name.start..end),
            (Some((number, start)), None) => (Some(number), start..name.end),
            (None, None) => (None, name.clone()),
        };
        let previous = name
            .start
            .checked_sub(1)
            .map(|at| &words[at])
            .filter(|word| is_joined(name.start) && !word.is_digits() && leading.is_none());
        if let Some(previous) = previous {
            // "Park Road" may be the end of another street's name, which "Upper Park Road" or "Mühlenstraße" hardly is.
            let is_telling = own.len() == 1 || own.iter().filter(|word| word.role != Role::Kind).count() > 1;
            let stands_apart =
                previous.is_inside() || first.role == Role::Kind || (is_telling && previous.role == Role::Name);
            if number.is_none() || first.gap == Gap::Hyphen || previous.role == Role::Qualifier || !stands_apart {
                return None;
            }
        }
        if taken.end == name.end && is_joined(name.end) && !words[name.end].is_digits() {
            let (next, is_postcode) =
                (&words[name.end], words.get(name.end + 1).is_some_and(|word| word.gap == Gap::None));
            let is_no_number =
                next.text == "sn" || (next.text == "s" && words.get(name.end + 1).is_some_and(|word| word.text == "n"));
            let begins_town =
                (name.end + 1..=words.len()).take(4).any(|end| !self.towns.named(&words[name.end..end]).is_empty());
            let goes_on =
                next.gap == Gap::Hyphen || matches!(next.role, Role::Qualifier | Role::Kind) || number.is_none();
            if goes_on && !(is_postcode || is_no_number || begins_town || next.is_inside() || next.gap == Gap::Slash) {
                return None;
            }
        }
        let has_own_number = number.is_some() && (taken.end > name.end || is_joined(name.start));
        let is_town = !has_own_number
            && (!self.towns.named(own).is_empty() || VOCABULARY.countries.contains(plain_key(own).as_str()));
        (!is_town).then_some(StreetSpan {
            name,
            number,
            taken,
            is_run_into: previous.is_some_and(|word| !word.is_inside()),
        })
    }

    /// The house number that follows the word before `at`, and where it ends.
    fn number_after(&self, words: &[Word], at: usize) -> Option<(Number, usize)> {
        let at = at + usize::from(VOCABULARY.before_number.contains(words.get(at)?.text.as_str()));
        let ((number, taken), word) = (Number::read(&words[at..])?, &words[at]);
        let is_apart = word.gap == Gap::Break;
        let is_known_postcode = |(_, taken)| word.text.len() == 5 || (is_apart && (taken > 1 || word.text.len() == 4));
        let is_postcode = (word.text.len() >= 4 && word.text.starts_with('0'))
            || (word.text.len() == 5 && is_apart && words.get(at + 1).is_some_and(|next| next.gap != Gap::Break))
            || self.postcode_at(&words[at..]).is_some_and(is_known_postcode);
        let next = words.get(at + 1).filter(|next| next.gap != Gap::Break);
        let is_floor =
            next.is_some_and(|next| is_ordinal_ending(next) || (is_apart && word.is_cut && next.is_inside()));
        // The number after a comma may be that of a street that follows: "Rose Court, 12 High Street".
        let is_another_streets = is_apart
            && words[at + 1..]
                .iter()
                .take_while(|word| word.gap != Gap::Break)
                .skip(1)
                .any(|word| word.role == Role::Kind && word.letters() > 1);
        (!is_postcode && !is_floor && !is_another_streets).then_some((number, at + taken))
    }
}

fn is_ordinal_ending(word: &Word) -> bool {
    word.gap == Gap::None && word.role == Role::Particle
}

/// The house number that ends before `at`, and where it starts.
fn number_before(words: &[Word], at: usize) -> Option<(Number, usize)> {
    let last = at.checked_sub(1)?;
    let mut start = if words[last].is_digits() { last } else { Suffix::of(&words[last]).and(last.checked_sub(1))? };
    let mut number = Number::read(&words[start..at])?.0;
    // "12-14 High Street" is number 12, but in "3/45" and "5-123" the flat comes first.
    if let Some(earlier) = start.checked_sub(1).filter(|_| matches!(words[start].gap, Gap::Hyphen | Gap::Slash))
        && let Some((both, _)) = Number::read(&words[earlier..=start])
    {
        if words[start].gap == Gap::Hyphen && number.value <= both.value + 20 {
            number = both;
        }
        start = earlier;
    }
    let previous = start.checked_sub(1).map(|at| &words[at]).filter(|_| words[start].gap != Gap::Break);
    let is_marked = previous.is_some_and(|word| VOCABULARY.before_number.contains(word.text.as_str()));
    let is_another_things =
        previous.is_some_and(|word| word.is_inside() || words[at].gap == Gap::Break || words[start].gap == Gap::None);
    (is_marked || !is_another_things).then_some((number, start))
}
