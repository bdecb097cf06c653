//! What is carried: a number, or named amounts.

use super::{Cell, Expected};
use crate::files::text::fold;

/// A unit of weight or of volume.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Measure {
    pub name: &'static str,
    /// `weight` or `volume`.
    pub kind: &'static str,
    /// In kilograms or litres.
    pub size: f64,
}

/// The spellings of each measure, of which the first is its name.
const MEASURES: [(&[&str], &str, f64); 6] = [
    (&["kg", "kgs", "kilo", "kilos", "kilogram", "kilograms"], "weight", 1.0),
    (&["t", "tonne", "tonnes", "tonnen"], "weight", 1000.0),
    (&["lb", "lbs", "pounds"], "weight", 0.453_592_37),
    (&["l", "litre", "litres", "liter", "liters", "litros", "litri"], "volume", 1.0),
    (&["m3", "cbm"], "volume", 1000.0),
    (&["ft3", "cuft"], "volume", 28.316_846_592),
];

impl Measure {
    pub fn named(word: &str) -> Option<Self> {
        let word = fold(word);
        let found = MEASURES.iter().find(|(spellings, ..)| spellings.contains(&&*word));
        found.map(|&(spellings, kind, size)| Self { name: spellings[0], kind, size })
    }
}

impl Cell<'_> {
    /// The names and numbers in `80`, `kg:80;boiler:2` or `80 kg, 2 boilers`. A bare number's name is empty.
    pub fn amounts(self) -> Result<Vec<(String, f64)>, Expected> {
        let is_digit = |at: usize| self.text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
        let divides = |&(at, mark): &(usize, &str)| mark != "," || !(is_digit(at.wrapping_sub(1)) && is_digit(at + 1));
        let ends = self.text.match_indices([';', '|', '\n', ',']).filter(divides).map(|(at, _)| at);
        let (mut found, mut start) = (Vec::new(), 0);
        for end in ends.chain([self.text.len()]) {
            let item = self.part(&self.text[start..end]);
            if !item.text.is_empty() {
                found.push(item.amount()?);
            }
            start = end + 1;
        }
        Ok(found)
    }

    fn amount(self) -> Result<(String, f64), Expected> {
        let wrong = || Expected::from("a number, or amounts such as kg:80;boiler:2 or 80 kg; 2 boilers");
        if let Some((name, number)) = self.text.split_once([':', '=']) {
            // This form is written with a point whatever the table's decimal mark is.
            let plain = number.trim().parse().ok().filter(|number: &f64| number.is_finite());
            let number = plain.or_else(|| self.part(number).number().ok()).ok_or_else(wrong)?;
            return Ok((name.trim().to_lowercase(), number));
        }
        let word = self.text.find(|letter: char| letter.is_alphabetic() || letter == '×');
        let (number, name) = self.text.split_at(word.filter(|_| self.number().is_err()).unwrap_or(self.text.len()));
        let name = name.strip_prefix("x ").or_else(|| name.strip_prefix('×')).unwrap_or(name).trim();
        if !number.contains(|letter: char| letter.is_ascii_digit()) || name.contains(' ') {
            return Err(wrong());
        }
        let name = Measure::named(name).map_or_else(|| name.to_lowercase(), |measure| measure.name.into());
        Ok((name, self.part(number).number()?))
    }
}
