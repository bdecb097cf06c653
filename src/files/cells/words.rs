//! Cells that hold one of a few words.

use super::{Cell, Expected};
use crate::files::read::key;

/// A priority as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Priority {
    Number(u32),
    /// A word or `P1` to `P4`, from 1 for low to 4 for urgent.
    Urgency(u32),
}

impl Cell<'_> {
    /// The value whose words, listed with commas, include this one. An error names the first word of each.
    pub fn one_of<T: Copy>(self, choices: &[(T, &str)]) -> Result<T, Expected> {
        let word = key(self.text);
        let found = choices.iter().find(|(_, words)| {
            words.split(',').any(|known| {
                known.trim() == word
                    || (!known.trim().bytes().all(|byte| byte.is_ascii_alphanumeric()) && key(known) == word)
            })
        });
        found.map(|&(value, _)| value).ok_or_else(|| {
            let names: Vec<_> = choices.iter().filter_map(|(_, words)| words.split(',').next()).collect();
            names.join(" or ").into()
        })
    }

    pub fn yes_or_no(self) -> Result<bool, Expected> {
        self.one_of(&[
            (true, "yes, y, true, t, 1, x, on, sim, s, si, verdadeiro, verdadero"),
            (false, "no, n, false, f, 0, off, nao, falso"),
        ])
    }

    pub fn priority(self) -> Result<Priority, Expected> {
        const WORDS: [(u32, &str); 4] = [
            (1, "low, l, p4, baixa, baixo, baja, bajo, b"),
            (2, "medium, med, m, normal, n, p3, media, medio"),
            (3, "high, h, p2, alta, alto, a"),
            (4, "urgent, u, critical, c, p1, emergency, urgente, critica, critico, emergencia"),
        ];
        let priority = self.count().map(Priority::Number).or_else(|_| self.one_of(&WORDS).map(Priority::Urgency));
        priority.map_err(|_| "a whole number from 0 to 1,000,000, low, medium, high, urgent, or P1 to P4".into())
    }

    /// `name` or `name:level`. A name with no level has level 1.
    pub fn name_and_level(self) -> Result<(String, u32), Expected> {
        let (name, level) = self.text.rsplit_once(':').unwrap_or((self.text, "1"));
        let level = self.part(level).count().ok().filter(|_| !name.trim().is_empty());
        Ok((name.trim().to_owned(), level.ok_or("a name, or a name and a whole level such as welding:3")?))
    }
}
