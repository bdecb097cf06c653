//! Numbers with a sign or a unit: money, distances and factors.

use super::{Cell, Expected};
use crate::files::text::Unit;

const CURRENCIES: [&str; 18] = [
    "r$", "us$", "$", "€", "£", "¥", "zł", "eur", "euro", "euros", "usd", "gbp", "chf", "brl", "pln", "cad", "aud",
    "kr",
];

impl<'a> Cell<'a> {
    /// What comes before its first digit or sign, the number, and what follows its last digit.
    fn around_number(self) -> Option<(&'a str, Self, &'a str)> {
        let start = self.text.find(|letter: char| letter.is_ascii_digit() || "-−+.".contains(letter))?;
        let end = self.text.rfind(|letter: char| letter.is_ascii_digit()).filter(|&last| last >= start)? + 1;
        Some((self.text[..start].trim(), self.part(&self.text[start..end]), self.text[end..].trim()))
    }

    /// An amount such as `€12,50` or `0.45 GBP/mile`, and the unit that it or its heading says it is for.
    pub fn money(self) -> Result<(f64, Option<Unit>), Expected> {
        let wrong = || Expected::from("an amount of money such as 12.50 or €12,50");
        let (amount, per) = match self.text.split_once('/').or_else(|| self.text.split_once(" per ")) {
            Some((amount, per)) => (self.part(amount), Some(Unit::named(per.trim()).ok_or_else(wrong)?)),
            None => (self, self.unit),
        };
        let (sign, amount) = amount.text.strip_prefix('-').map_or((1.0, amount), |rest| (-1.0, self.part(rest)));
        let (before, mut number, after) = amount.around_number().ok_or_else(wrong)?;
        let currency = format!("{before}{after}").to_lowercase();
        if !currency.is_empty() && !CURRENCIES.contains(&&*currency) {
            return Err(wrong());
        }
        // Nobody writes a price to three decimals beside its currency, so there one mark before three digits groups.
        let ungrouped = number.text.replace(['.', ','], "");
        let groups = |(whole, last): (&str, &str)| {
            last.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0') && !whole.contains(['.', ','])
        };
        if !currency.is_empty() && per.is_none() && number.text.rsplit_once(['.', ',']).is_some_and(groups) {
            number = self.part(&ungrouped);
        }
        Ok((sign * number.number()?, per))
    }

    /// In kilometres, which a bare number is unless the heading gives another unit.
    pub fn distance(self) -> Result<f64, Expected> {
        let wrong = || Expected::from("a distance such as 120, 120 km or 75 miles");
        let (before, number, after) = self.around_number().ok_or_else(wrong)?;
        let size = match after {
            _ if !before.is_empty() => None,
            "" => self.unit.and_then(Unit::kilometres).or(Some(1.0)),
            word => Unit::named(word).and_then(Unit::kilometres),
        };
        Ok(size.ok_or_else(wrong)? * number.number()?)
    }

    /// `1.2`, `1.2x`, `120%` or `+20%`.
    pub fn factor(self) -> Result<f64, Expected> {
        let wrong = || Expected::from("a factor such as 1.2 or 120%");
        let (before, written, after) = self.around_number().ok_or_else(wrong)?;
        let number = written.number()?;
        match (before, after) {
            ("", "%") if written.text.starts_with('+') => Ok((100.0 + number) / 100.0),
            ("", "%") => Ok(number / 100.0),
            // A spreadsheet stores 120% as 1.2, whatever the heading says.
            ("", "") if self.unit == Some(Unit::Percent) && number > 5.0 => Ok(number / 100.0),
            ("", "" | "x" | "×") | ("x" | "×", "") => Ok(number),
            _ => Err(wrong()),
        }
    }
}
