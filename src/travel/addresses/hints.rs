//! What an address says besides its street and number: towns and a postcode.

use std::ops::Range;

use super::{
    gazetteer::{Gazetteer, Street},
    houses::House,
    towns::{Fit, TownId},
    vocabulary::VOCABULARY,
    words::{Gap, Word, plain_key, typo, words},
};

/// A postcode has at most this many runs of letters and of digits, and a town's name this many words.
const LONGEST: usize = 5;

#[derive(Default)]
pub(super) struct Hints {
    /// For each name that the map knows, the towns that have it.
    pub towns: Vec<Vec<TownId>>,
    /// Its position among the gazetteer's postcodes.
    pub postcode: Option<usize>,
    /// What looks like a postcode, though the map has no such one.
    pub foreign_postcode: Option<String>,
    /// What looks like a town, likewise.
    pub foreign_towns: Vec<String>,
}

impl Gazetteer {
    /// The postcode of the map that `words` begin with, and how many of them it takes.
    pub fn postcode_at(&self, words: &[Word]) -> Option<(usize, usize)> {
        let joined = 1 + words.iter().skip(1).take(LONGEST - 1).take_while(|word| word.gap != Gap::Break).count();
        let with_digits =
            (1..=joined.min(words.len())).rev().filter(|&taken| words[..taken].iter().any(Word::is_digits));
        with_digits.into_iter().find_map(|taken| Some((self.postcode(&plain_key(&words[..taken]))?, taken)))
    }

    /// `taken` are the words of the street and the number.
    pub fn hints(&self, words: &[Word], taken: Range<usize>) -> Hints {
        let (mut hints, mut at) = (Hints::default(), 0);
        let has_capitals = words.iter().any(|word| word.is_capitalised);
        while at < words.len() {
            if taken.contains(&at) {
                at = taken.end;
                continue;
            }
            let rest = &words[at..if at < taken.start { taken.start } else { words.len() }];
            let is_flat = rest[0].gap != Gap::Break && at > 0 && words[at - 1].is_inside();
            at += if let Some((postcode, length)) = self.postcode_at(rest).filter(|_| !is_flat) {
                hints.postcode = Some(postcode);
                length
            } else if rest[0].is_digits() {
                if is_flat { 1 } else { self.note_digits(rest, &mut hints) }
            } else {
                let length =
                    1 + rest[1..].iter().take_while(|word| word.gap != Gap::Break && !word.is_digits()).count();
                self.note_phrase(&rest[..length], at >= taken.end, has_capitals, &mut hints);
                // The letters at its end may begin a postcode.
                length - usize::from(length > 1 && rest.get(length).is_some_and(|next| next.gap == Gap::None))
            };
        }
        hints
    }

    /// Returns how many words it took.
    fn note_digits(&self, rest: &[Word], hints: &mut Hints) -> usize {
        let length = 1 + usize::from(rest.get(1).is_some_and(|next| next.gap == Gap::Hyphen && next.is_digits()));
        let digits = plain_key(&rest[..length]);
        let is_before_town =
            rest[0].gap == Gap::Break && rest.get(length).is_some_and(|next| !next.is_digits() && !next.is_inside());
        if digits.len() >= 4 || (digits.len() == 3 && is_before_town) {
            // Spreadsheets drop a postcode's leading zeros.
            let padded = ["0", "00"].into_iter().find_map(|zeros| self.postcode(&format!("{zeros}{digits}")));
            hints.postcode = hints.postcode.or(padded);
            hints.foreign_postcode = Some(digits).filter(|digits| padded.is_none() && digits.len() >= 4);
        }
        length
    }

    /// Words before the street count only if they are a town's name and nothing else.
    fn note_phrase(&self, phrase: &[Word], is_after_street: bool, has_capitals: bool, hints: &mut Hints) {
        if !is_after_street {
            return hints.towns.extend(Some(self.towns.named(phrase).to_vec()).filter(|towns| !towns.is_empty()));
        }
        let (mut rest, mut unknown, mut has_town) = (phrase, Vec::new(), false);
        while let Some(first) = rest.first() {
            let lengths = || (1..=rest.len().min(LONGEST)).rev();
            let country = lengths().find(|&length| VOCABULARY.countries.contains(plain_key(&rest[..length]).as_str()));
            let town = lengths()
                .find(|&length| !self.towns.named(&rest[..length]).is_empty() && (length > 1 || !first.is_inside()));
            match town.filter(|&town| country.is_none_or(|country| country < town)) {
                Some(length) => {
                    hints.towns.push(self.towns.named(&rest[..length]).to_vec());
                    has_town = true;
                }
                None if country.is_none() => unknown.push(first),
                None => {}
            }
            rest = &rest[town.max(country).unwrap_or(1)..];
        }
        // A note to the driver is long, or in small letters, or speaks of doors and floors. Two letters are a state.
        let is_note = unknown.len() > 4 || unknown.iter().any(|word| word.is_inside());
        unknown.retain(|word| word.letters() > 2 && !VOCABULARY.before_postcode.contains(word.text.as_str()));
        if !is_note && !has_town && unknown.first().is_some_and(|first| first.is_capitalised || !has_capitals) {
            hints.foreign_towns.push(unknown.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" "));
        }
    }

    /// How well a house of `street` fits each thing that the address says.
    pub fn fits(&self, hints: &Hints, street: &Street, house: &House) -> Vec<Fit> {
        let own = Some(house.town).filter(|&town| town != House::UNTAGGED).map(|town| TownId::new(town as usize));
        let fit = |&town: &TownId| match self.towns.fit(town, house.at, own.or(street.town)) {
            _ if own == Some(town) => Fit::Certain,
            // A street that runs through several towns has its own numbers in each.
            _ if own.is_some()
                && street.towns.contains(&town)
                && self.towns.all[town].is_postal
                && street.town != Some(town) =>
            {
                Fit::Elsewhere
            }
            fit if street.towns.contains(&town) => fit.max(Fit::Likely),
            fit => fit,
        };
        let towns = hints.towns.iter().filter_map(|towns| towns.iter().map(fit).max());
        let misspelt = hints.foreign_towns.iter().map(|typed| {
            let is_meant = |town: &TownId| {
                let (name, typed) = (words(&self.towns.all[*town].name), typed.replace(' ', ""));
                name.first().is_some_and(|first| first.text == typed) || typo(&typed, &plain_key(&name)).is_some()
            };
            if street.towns.iter().chain(&street.town).any(is_meant) { Fit::Likely } else { Fit::Unknown }
        });
        towns.chain(misspelt).chain([self.postcode_fit(hints, street, house)]).collect()
    }

    fn postcode_fit(&self, hints: &Hints, street: &Street, house: &House) -> Fit {
        let Some(at) = hints.postcode else {
            let Some(typed) = &hints.foreign_postcode else { return Fit::Unknown };
            let codes = street.postcodes.iter().map(|&at| &self.postcodes[at as usize].key);
            let mut codes = codes.filter(|code| code.len() == typed.len()).peekable();
            // The first digits name a region.
            let is_other_region = codes.peek().is_some() && codes.all(|code| code.get(..2) != typed.get(..2));
            return if is_other_region { Fit::Elsewhere } else { Fit::Unknown };
        };
        match self.postcodes[at].centre.ground_km_to(house.at) {
            _ if house.postcode as usize == at => Fit::Certain,
            _ if street.postcodes.contains(&(at as u32)) => Fit::Likely,
            ..=2.0 => Fit::Near,
            ..=10.0 if street.postcodes.is_empty() => Fit::Unknown,
            _ => Fit::Elsewhere,
        }
    }
}
