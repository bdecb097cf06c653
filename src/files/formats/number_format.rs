//! What a spreadsheet's number format adds to a number's meaning: an id's leading zeros, or a unit.

use crate::files::text::Unit;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    /// `0` shows a zero where the number has no digit, and `#` nothing.
    Digit {
        is_shown: bool,
    },
    Text(char),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct NumberFormat {
    pieces: Vec<Piece>,
    /// A unit of time that follows the number, as in `0.0 "h"`.
    unit: Option<String>,
}

impl NumberFormat {
    /// `None` for a format that only changes how a number looks: decimals, thousands, currency, colour.
    pub fn new(code: &str) -> Option<Self> {
        let (mut pieces, mut is_quoted, mut is_amount) = (Vec::new(), false, false);
        let mut letters = code.chars().take(100);
        while let Some(letter) = letters.next() {
            match letter {
                '"' => is_quoted = !is_quoted,
                _ if is_quoted => pieces.push(Piece::Text(letter)),
                '\\' => pieces.push(Piece::Text(letters.next()?)),
                '0' | '#' => pieces.push(Piece::Digit { is_shown: letter == '0' }),
                '-' | ' ' | '(' | ')' | '+' => pieces.push(Piece::Text(letter)),
                '.' | ',' => is_amount = true,
                ';' => break,
                _ => return None,
            }
        }
        let last = pieces.iter().rposition(|piece| matches!(piece, Piece::Digit { .. }))?;
        let suffix: String = pieces[last..]
            .iter()
            .filter_map(|piece| if let Piece::Text(letter) = piece { Some(*letter) } else { None })
            .collect();
        let unit = Unit::named(suffix.trim())
            .filter(|unit| unit.seconds().is_some() && suffix.trim() != "m")
            .map(|_| suffix.trim().to_owned());
        let zeros = pieces.iter().filter(|piece| **piece == Piece::Digit { is_shown: true }).count();
        (unit.is_some() || (zeros > 1 && !is_amount)).then_some(Self { pieces, unit })
    }

    pub fn show(&self, number: f64) -> Option<String> {
        if let Some(unit) = &self.unit {
            return Some(format!("{number} {unit}"));
        }
        let digits = Some(number).filter(|number| number.fract() == 0.0 && (0.0..1e15).contains(number))?.to_string();
        let first = self.pieces.iter().position(|piece| matches!(piece, Piece::Digit { .. }));
        let (mut digits, mut shown) = (digits.chars().rev(), Vec::new());
        for (at, piece) in self.pieces.iter().enumerate().rev() {
            match *piece {
                Piece::Text(letter) => shown.push(letter),
                Piece::Digit { is_shown } => shown.extend(digits.next().or(is_shown.then_some('0'))),
            }
            if Some(at) == first {
                shown.extend(digits.by_ref());
            }
        }
        Some(shown.into_iter().rev().collect())
    }
}
