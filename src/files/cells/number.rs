//! Numbers, with a decimal point or a decimal comma.

use std::{borrow::Cow, ops::RangeInclusive};

use super::{Cell, Expected};

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `mark` splits the digits into thousands, as in `1,234,567`.
fn is_grouped(digits: &str, mark: char) -> bool {
    let mut groups = digits.split(mark);
    let leads = groups.next().is_some_and(|first| is_digits(first) && first.len() <= 3 && !first.starts_with('0'));
    leads && digits.contains(mark) && groups.all(|group| is_digits(group) && group.len() == 3)
}

/// The decimal mark of a number that can be read in only one way.
pub(super) fn mark_shown(text: &str) -> Option<char> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let (whole, fraction) = digits.rsplit_once(['.', ','])?;
    let mark = char::from(digits.as_bytes()[whole.len()]);
    let has_whole = is_digits(whole) || is_grouped(whole, if mark == '.' { ',' } else { '.' });
    (has_whole && is_digits(fraction) && !is_grouped(digits, mark)).then_some(mark)
}

/// A number whose one mark, point or comma, is the decimal mark.
pub(super) fn decimal(text: &str) -> Option<f64> {
    let text =
        if text.contains([',', '−']) { Cow::Owned(text.replace(',', ".").replace('−', "-")) } else { text.into() };
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

impl Cell<'_> {
    pub fn number(self) -> Result<f64, Expected> {
        let digits = self.text.trim_start_matches(['-', '+', '−']);
        let without = |mark: char| decimal(&self.text.replace(mark, ""));
        let Some(mark) =
            digits.chars().find(|letter| matches!(letter, '.' | ',' | ' ' | '\'' | '’' | '\u{A0}' | '\u{202F}'))
        else {
            return decimal(self.text).ok_or_else(|| "a number".into());
        };
        let whole = digits.split(|letter| letter != mark && matches!(letter, '.' | ',')).next().unwrap_or_default();
        let has_one_mark = whole == digits && digits.matches(mark).count() == 1;
        let number = match (mark, self.conventions.decimal_mark) {
            _ if !is_grouped(whole, mark) => decimal(self.text),
            ('.', None | Some('.')) | (',', Some(',')) if has_one_mark => decimal(self.text),
            ('.', _) if has_one_mark && self.conventions.is_from_sheet => decimal(self.text),
            (',', None) | ('.', Some(_)) if has_one_mark => {
                return Err(
                    format!("a number with no thousands mark: this \"{mark}\" could also be a decimal mark").into()
                );
            }
            _ => without(mark),
        };
        number.ok_or_else(|| "a number".into())
    }

    pub fn number_in(self, range: RangeInclusive<f64>) -> Result<f64, Expected> {
        let number = self.number()?;
        if range.contains(&number) {
            Ok(number)
        } else {
            Err(format!("a number from {} to {}", range.start(), range.end()).into())
        }
    }

    pub fn count_in(self, range: RangeInclusive<u32>) -> Result<u32, Expected> {
        let number =
            self.number().ok().filter(|number| number.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(number));
        let count = number.map(|number| number as u32).filter(|count| range.contains(count));
        count.ok_or_else(|| format!("a whole number from {} to {}", range.start(), range.end()).into())
    }

    /// A whole number from 0 to a million.
    pub fn count(self) -> Result<u32, Expected> {
        self.count_in(0..=1_000_000)
    }
}
