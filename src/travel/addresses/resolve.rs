//! Decides which of the places that fit an address it means, or that it is in doubt.

use super::{
    Candidate, Finding, Located,
    gazetteer::Gazetteer,
    hints::Hints,
    houses::{self, House, Number, SAME_KM},
    names::{Likeness, Name, StreetId},
    towns::{Fit, TownId},
    vocabulary::VOCABULARY,
    words::{Gap, Word, in_title_case, words},
};

/// Stretches of one name whose town is not known are taken for one street if they are no further apart than this.
const ONE_STREET_KM: f64 = 2.5;

/// A place that has the address's street.
struct Match {
    street: StreetId,
    house: House,
    located: Located,
    /// How well it fits the towns and the postcode; `None` if they say that it is elsewhere.
    score: Option<u32>,
    /// Whether the name is the street's own today, and the street more than one outlying house.
    is_usual: bool,
}

impl Match {
    /// Greater is better. Matches of equal rank are rivals.
    fn rank(&self) -> (Option<bool>, bool, Option<u32>) {
        (self.score.map(|score| score > 0), self.is_usual, self.score)
    }
}

impl Gazetteer {
    pub fn find(&self, address: &str) -> Finding {
        let words = words(address);
        let Some(reading) = self.read(&words) else { return self.without_street(&words) };
        let (number, hints) = (reading.span.number, self.hints(&words, reading.span.taken.clone()));
        let mut matches = self.matches(&reading.names, number, &hints);
        matches.sort_by_key(|one| std::cmp::Reverse((one.rank(), one.located)));
        let candidates =
            |all: &mut dyn Iterator<Item = &Match>| all.map(|one| self.candidate(one, number)).collect::<Vec<_>>();
        let Some(best) = matches.first() else { return self.without_street(&words) };

        if best.score.is_none() {
            let town = hints.towns.last().and_then(|towns| towns.first()).map(|&town| &self.towns.all[town].name);
            let there = town.map_or("that postcode", String::as_str);
            let doubt = format!("the map has no {} in {there}", self.streets[best.street].name);
            return self.in_postcode(&hints, &doubt, candidates(&mut matches.iter()));
        }
        if let Some(town) = hints.foreign_towns.last().filter(|_| best.score == Some(0) && self.has_towns) {
            return Finding::unplaced(
                format!("the map has no town called {}", in_title_case(town)),
                candidates(&mut matches.iter()),
            );
        }
        let equals = matches[1..].iter().filter(|other| other.rank() == best.rank());
        let rivals: Vec<_> = equals.filter(|other| self.is_rival(best, other, reading.likeness)).collect();
        if !rivals.is_empty() {
            return Finding::ambiguous(candidates(&mut [best].into_iter().chain(rivals)));
        }
        let (found, street) = (self.candidate(best, number), &self.streets[best.street].name);
        let doubt = match number {
            Some(number) if best.located == Located::Street => {
                Some(format!("the map has no number {number} in {street}"))
            }
            None => Some("it has no house number".to_owned()),
            _ if reading.likeness <= Likeness::Partial || reading.span.is_run_into => {
                Some(format!("it was read as {}", found.label))
            }
            _ => None,
        };
        let others =
            matches[1..].iter().filter(|other| doubt.is_some() && self.is_rival(best, other, reading.likeness));
        Finding { others: candidates(&mut others.take(Finding::MOST_OTHERS)), found: Some(found), doubt }
    }

    /// The places in streets whose names are most like the words of `address`. It is too slow for a whole table.
    pub fn suggest(&self, address: &str) -> Vec<Candidate> {
        let words = words(address);
        let mut spans = self.spans(&words);
        if spans.iter().any(|span| span.number.is_some()) {
            spans.retain(|span| span.number.is_some());
        }
        spans.truncate(8);
        let typed: Vec<&[Word]> = spans.iter().map(|span| &words[span.name.clone()]).collect();
        let Some(span) = spans.first() else { return Vec::new() };
        let (hints, mut found) = (self.hints(&words, span.taken.clone()), Vec::<Candidate>::new());
        let names = self.names.nearest(&typed, 4 * Finding::MOST_OTHERS);
        let mut matches = self.matches(&names, span.number, &hints);
        matches.sort_by_key(|one| one.score.is_none());
        for candidate in matches.iter().map(|one| self.candidate(one, span.number)) {
            found.extend((!found.contains(&candidate)).then_some(candidate));
        }
        found.truncate(Finding::MOST_OTHERS);
        found
    }

    fn matches(&self, names: &[&Name], number: Option<Number>, hints: &Hints) -> Vec<Match> {
        let mut matches = Vec::new();
        for &(id, is_own_name) in names.iter().flat_map(|name| &name.streets) {
            let street = &self.streets[id];
            let score = |house: &House| {
                let fits = self.fits(hints, street, house);
                let is_confirmed = fits.iter().any(|&fit| fit >= Fit::Likely);
                let points = fits.iter().map(|&fit| (fit as u32).saturating_sub(Fit::Unknown as u32)).sum();
                (is_confirmed || !fits.contains(&Fit::Elsewhere)).then_some(points)
            };
            let houses = &self.houses[street.houses.start as usize..street.houses.end as usize];
            let mut places = number.map(|number| houses::locate(houses, number)).unwrap_or_default();
            if places.iter().all(|(house, _)| score(house).is_none()) {
                let middle = House {
                    at: street.middle,
                    town: House::UNTAGGED,
                    postcode: House::UNTAGGED,
                    ..bytemuck::Zeroable::zeroed()
                };
                places.extend((places.is_empty() || score(&middle).is_some()).then_some((middle, Located::Street)));
            }
            let is_usual = is_own_name && !street.is_outlier;
            matches.extend(places.into_iter().map(|(house, located)| Match {
                street: id,
                score: score(&house),
                house,
                located,
                is_usual,
            }));
        }
        // An outlying house counts after all if the street itself lacks the number.
        if !matches.iter().any(|one| one.is_usual && !one.located.is_rough()) {
            for one in &mut matches {
                one.is_usual |= self.streets[one.street].is_outlier && one.located == Located::Exact;
            }
        }
        matches
    }

    fn town_of(&self, one: &Match) -> Option<TownId> {
        Some(one.house.town)
            .filter(|&town| town != House::UNTAGGED)
            .map(|town| TownId::new(town as usize))
            .or(self.streets[one.street].town)
    }

    /// Whether `other` is another place than `best`, and no worse a reading. That the map lacks the number in another
    /// town's street says nothing against that street.
    fn is_rival(&self, best: &Match, other: &Match, likeness: Likeness) -> bool {
        let km = best.house.at.ground_km_to(other.house.at);
        let is_other_town =
            self.town_of(best).zip(self.town_of(other)).map_or(km > ONE_STREET_KM, |(one, other)| one != other);
        let is_other_name = self.streets[best.street].name != self.streets[other.street].name;
        // Of the streets that an abridged name fits in one town, the one that has the very number is meant.
        let is_open = likeness == Likeness::Typo || best.located < Located::Exact;
        km > SAME_KM
            && (other.located == best.located || is_other_town || (is_open && (is_other_name || km > ONE_STREET_KM)))
    }

    fn candidate(&self, one: &Match, number: Option<Number>) -> Candidate {
        let number = number.filter(|_| one.located > Located::Street).map(|number| format!(" {number}"));
        let postcode = self.postcodes.get(one.house.postcode as usize).map(|postcode| postcode.text.as_str());
        let town = self.town_of(one).map(|town| self.towns.all[town].name.as_str());
        let area = postcode.into_iter().chain(town).collect::<Vec<_>>().join(" ");
        let label = format!("{}{}, {area}", self.streets[one.street].name, number.unwrap_or_default());
        Candidate::new(label.trim_end_matches([',', ' ']).to_owned(), one.house.at, one.located)
    }

    fn without_street(&self, words: &[Word]) -> Finding {
        let is_box = |(at, word): (usize, &Word)| {
            let number =
                words[at + 1..].iter().take(2).take_while(|word| word.gap != Gap::Break).position(Word::is_digits);
            // `pl` is also short for a square.
            VOCABULARY.boxes.contains(word.text.as_str())
                && number.is_some_and(|number| word.letters() > 2 || (number == 0 && word.gap == Gap::Break))
        };
        if words.iter().enumerate().any(is_box) {
            return Finding::unplaced("its address is a post office box", Vec::new());
        }
        // The first number of a street's line is a house's, however much it looks like a postcode.
        let line = words.iter().skip(1).position(|word| word.gap == Gap::Break).map_or(0, |length| length + 1);
        let house = words[..line].iter().position(Word::is_digits).filter(|&at| words[at].text.len() < 5 || at == 0);
        self.in_postcode(
            &self.hints(words, house.map_or(0..0, |at| at..at + 1)),
            "its street is not on the map",
            Vec::new(),
        )
    }

    /// The middle of the address's postcode, if the map has that.
    fn in_postcode(&self, hints: &Hints, doubt: &str, others: Vec<Candidate>) -> Finding {
        let found = hints.postcode.map(|at| &self.postcodes[at]);
        let found = found
            .map(|postcode| Candidate::new(format!("Postcode {}", postcode.text), postcode.centre, Located::Postcode));
        Finding { found, ..Finding::unplaced(doubt, others) }
    }
}
