//! House numbers, and where along a street one lies.

use bytemuck::{Pod, Zeroable};

use super::{
    Located,
    words::{Gap, Word, words},
};
use crate::travel::Point;

/// Points this near to each other are one door, as far as a driver cares.
pub(super) const SAME_KM: f64 = 0.06;
/// Points of one number that are further apart than this are different houses.
const APART_KM: f64 = 0.3;
/// A number is put between its neighbours only if they are no further apart than this.
const MOST_GAP_KM: f64 = 0.4;
/// Numbers joined by a hyphen are a range if they differ by no more than this.
const WIDEST_RANGE: u32 = 20;

/// What follows a house's number: nothing, a letter, `bis` or `ter`, or a second number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Suffix(u16);

/// A house number as it was typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Number {
    pub value: u32,
    pub suffix: Suffix,
    /// Whether the suffix is surely the house's own, as in `12b`, and not perhaps a stair's or a flat's.
    pub is_one_word: bool,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct House {
    pub at: Point,
    pub number: u32,
    pub suffix: Suffix,
    pub source: Source,
    /// Positions among the gazetteer's towns and postcodes, or [`Self::UNTAGGED`].
    pub town: u32,
    pub postcode: u32,
}

/// How the map gives a number, the surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Source(u16);

impl Source {
    pub const OWN: Self = Self(0);
    /// As one of a few, such as `7-11`.
    const SHARED: Self = Self(1);
    /// Within a wide range, or on an interpolation line.
    pub const IMPLIED: Self = Self(2);
}

impl House {
    pub const UNTAGGED: u32 = u32::MAX;
}

impl Suffix {
    const SECOND_NUMBER: u16 = 0x8000;

    /// The suffix that `word` is to the number before it, if it is one.
    pub fn of(word: &Word) -> Option<Self> {
        match (word.text.as_str(), word.gap) {
            (_, Gap::Break) => None,
            ("bis", _) => Some(Self(1)),
            ("ter", _) => Some(Self(2)),
            (digits, Gap::Hyphen | Gap::Slash) if word.is_digits() => {
                digits.parse::<u16>().ok()?.checked_add(Self::SECOND_NUMBER).map(Self)
            }
            _ if word.letters() == 1 && !word.is_digits() => word.text.encode_utf16().next().map(Self),
            _ => None,
        }
    }
}

impl Number {
    /// The number that `words` begin with, and how many of them it takes.
    pub fn read(words: &[Word]) -> Option<(Self, usize)> {
        let value = words.first().filter(|word| word.is_digits() && word.text.len() <= 5)?.text.parse().ok()?;
        let suffix = words.get(1).and_then(Suffix::of);
        let is_glued = words.get(1).is_some_and(|word| word.gap == Gap::None)
            && words.get(2).is_none_or(|word| word.gap == Gap::Break);
        let is_one_word = suffix.is_some_and(|suffix| suffix.0 <= 2 || is_glued);
        Some((Self { value, suffix: suffix.unwrap_or_default(), is_one_word }, 1 + usize::from(suffix.is_some())))
    }

    /// The numbers that a map's `addr:housenumber` stands for: `7`, `7 B, 2nd floor`, `7;9` or `7-11`.
    pub fn all_in(tag: &str) -> Vec<(u32, Suffix, Source)> {
        if let Ok(value) = tag.parse() {
            return vec![(value, Suffix::default(), Source::OWN)];
        }
        let mut numbers = Vec::new();
        for (at, part) in tag.split([';', ',']).enumerate() {
            let words = words(part);
            let Some((Self { value, suffix, .. }, _)) =
                Self::read(&words).filter(|&(_, taken)| at == 0 || taken == words.len())
            else {
                continue;
            };
            let last =
                words.get(1).filter(|word| word.gap == Gap::Hyphen).and_then(|word| word.text.parse::<u32>().ok());
            numbers.push((value, suffix, Source::OWN));
            if let Some(last) = last.filter(|last| last.abs_diff(value) <= WIDEST_RANGE) {
                let step = if last.abs_diff(value) % 2 == 0 { 2 } else { 1 };
                let source = if last.abs_diff(value) <= WIDEST_RANGE / 4 { Source::SHARED } else { Source::IMPLIED };
                numbers.extend(
                    (value.min(last)..=value.max(last)).step_by(step).map(|value| (value, Suffix::default(), source)),
                );
            }
        }
        numbers
    }
}

impl std::fmt::Display for Number {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.value)?;
        match self.suffix.0 {
            0 => Ok(()),
            1 => f.write_str(" bis"),
            2 => f.write_str(" ter"),
            second @ Suffix::SECOND_NUMBER.. => write!(f, "-{}", second - Suffix::SECOND_NUMBER),
            letter => write!(f, "{}", char::from_u32(letter.into()).unwrap_or_default().to_uppercase()),
        }
    }
}

/// The one of `points` that is nearest to the others, judged by a sample of them.
pub(super) fn most_central<T: Copy>(all: &[T], at: impl Fn(&T) -> Point) -> Option<T> {
    let sample = || all.iter().step_by(all.len().div_ceil(32).max(1));
    let spread = |one: &T| sample().map(|other| (at(one) - at(other)).length()).sum::<f64>();
    sample().map(|one| (spread(one), one)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, one)| *one)
}

/// Where `number` is among one street's `houses`, which are in order: at one place, at several if the street's numbers
/// start again, or at none if it has no houses.
pub(super) fn locate(houses: &[House], number: Number) -> Vec<(House, Located)> {
    let first = houses.partition_point(|house| house.number < number.value);
    let same = &houses[first..houses.partition_point(|house| house.number <= number.value)];
    if same.is_empty() {
        return between_neighbours(houses, first, number.value).into_iter().collect();
    }
    let with = |suffix| {
        Some(same.iter().filter(|house| house.suffix == suffix).copied().collect::<Vec<_>>())
            .filter(|all| !all.is_empty())
    };
    let own = with(number.suffix);
    let is_own = own.is_some();
    let mut rest = own.or_else(|| with(Suffix::default())).unwrap_or_else(|| same.to_vec());
    let surest = rest.iter().map(|house| house.source).min();
    rest.retain(|house| Some(house.source) == surest);
    let (mut found, all) = (Vec::new(), rest.len());
    while let Some(centre) = most_central(&rest, |house| house.at) {
        let within = |km: f64| move |house: &&House| house.at.ground_km_to(centre.at) <= km;
        // Shops and offices repeat their building's number, and now and then one of them has it wrong.
        let is_agreed = rest.iter().filter(within(SAME_KM)).count() * 3 >= all * 2;
        let mut same_house =
            same.iter().filter(|house| Some(house.source) == surest && house.suffix.0 < Suffix::SECOND_NUMBER);
        let is_near_enough = is_own || (!number.is_one_word && same_house.all(|house| within(2.0 * SAME_KM)(&house)));
        let is_exact = centre.source < Source::IMPLIED && is_near_enough;
        let is_other_town =
            |house: &House| house.town != centre.town && ![house.town, centre.town].contains(&House::UNTAGGED);
        let (near, far): (Vec<House>, Vec<House>) = rest.iter().partition(within(APART_KM));
        let is_one_door = is_agreed || near.iter().all(|house| within(SAME_KM)(&house));
        found.push((centre, if is_exact && is_one_door { Located::Exact } else { Located::Interpolated }));
        rest = far.into_iter().filter(|house| !is_agreed || is_other_town(house)).collect();
    }
    found
}

/// For a number that the map lacks, which would come before `houses[next]`.
fn between_neighbours(houses: &[House], next: usize, number: u32) -> Option<(House, Located)> {
    let central = |one: &House| {
        let same: Vec<House> = houses.iter().filter(|house| house.number == one.number).copied().collect();
        most_central(&same, |house| house.at)
    };
    let is_on_its_side = |house: &&House| house.number % 2 == number % 2;
    let below = houses[..next].iter().rfind(is_on_its_side).and_then(central);
    if let Some((below, above)) = below.zip(houses[next..].iter().find(is_on_its_side).and_then(central))
        && below.at.ground_km_to(above.at) <= MOST_GAP_KM
    {
        let share = f64::from(number - below.number) / f64::from(above.number - below.number);
        return Some((House { at: below.at.towards(above.at, share), ..below }, Located::Interpolated));
    }
    let nearest = houses[next.saturating_sub(1)..].iter().take(2).min_by_key(|house| house.number.abs_diff(number));
    nearest.and_then(central).map(|house| (house, Located::Street))
}
