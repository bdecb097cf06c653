//! How well a heading names a field, by the patterns in `assets/headings.txt`.

use std::{collections::HashMap, sync::LazyLock};

use super::{Content, Field, TableSpec};
use crate::files::text::{
    Heading, Term, Terms, Unit,
    data_file::{Entry, entries},
    key, likely_meaning, vocabulary,
};

/// How surely a heading means a field; greater is surer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Grade {
    /// A weak pattern among unknown words, which is only a reason to ask.
    Faint,
    /// A strong pattern among unknown words.
    Loose,
    Weak,
    /// A strong pattern with qualifiers: `Site latitude`.
    Qualified,
    Strong,
    /// The field's own name.
    Name,
}

struct Pattern {
    terms: Vec<Term>,
    all: Terms,
    is_strong: bool,
    text: &'static str,
}

/// What may head one field's column.
#[derive(Default)]
pub(crate) struct Patterns {
    name: String,
    list: Vec<Pattern>,
    qualifiers: Terms,
    barred: Terms,
    /// The terms that count as unknown words.
    unknown: Terms,
    takes_unit: bool,
    is_rule: bool,
}

static ENTRIES: LazyLock<Vec<Entry<'static>>> = LazyLock::new(|| entries(include_str!("../../../assets/headings.txt")));

fn terms_in(text: &str) -> impl Iterator<Item = Term> {
    text.split(' ').filter_map(|name| vocabulary().term(name))
}

impl TableSpec {
    /// The patterns of each field.
    pub fn patterns(&'static self) -> &'static [Patterns] {
        type Known = HashMap<(&'static str, &'static str), &'static [Patterns]>;
        static KNOWN: LazyLock<std::sync::Mutex<Known>> = LazyLock::new(Default::default);
        let mut known = KNOWN.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        // Several boards call their plan's table the same. Each table's patterns are made once, and live on.
        let id = (self.name, self.fields.first().map_or("", |field| field.name));
        known
            .entry(id)
            .or_insert_with(|| self.fields.iter().map(|field| Patterns::of(self, field)).collect::<Vec<_>>().leak())
    }

    /// The rules that a heading may mean, the likeliest first.
    pub fn rules_named(&'static self, heading: &Heading) -> Vec<(&'static Field, Grade)> {
        let rules = self.fields.iter().zip(self.patterns()).filter(|(field, _)| field.is_rule);
        let mut named: Vec<_> =
            rules.filter_map(|(field, patterns)| Some((field, patterns.grade(heading)?.0))).collect();
        named.retain(|&(_, grade)| grade >= Grade::Weak);
        named.sort_by_key(|&(_, grade)| std::cmp::Reverse(grade));
        named
    }

    /// The terms that a heading of this table does not have.
    pub fn foreign_terms(&self) -> Terms {
        let lists = ENTRIES.iter().filter(|entry| entry.section == self.name && entry.name == "-");
        lists.flat_map(|entry| &entry.items).flat_map(|name| terms_in(name)).collect()
    }
}

impl Patterns {
    fn of(spec: &TableSpec, field: &Field) -> Self {
        use Content::{Amounts, Distance, Duration, Length, Number, Span, Time};
        let mut patterns = Self {
            name: key(field.name),
            qualifiers: vocabulary().terms(&["filler"]),
            takes_unit: matches!(field.content, Duration | Time | Number | Span | Length | Distance | Amounts),
            is_rule: field.is_rule,
            ..Self::default()
        };
        for entry in ENTRIES.iter().filter(|entry| entry.section == spec.name || entry.section == "all") {
            let is_shared = entry.name == "+" && !["id", "name"].contains(&field.name) && !field.is_rule;
            if entry.name == "*" && !field.is_rule && spec.name != "traffic" {
                patterns.unknown = entry.items.iter().flat_map(|name| terms_in(name)).collect();
            }
            match entry.name.strip_prefix(field.name).or(is_shared.then_some("+")) {
                Some("+") => {
                    patterns.qualifiers =
                        patterns.qualifiers | entry.items.iter().flat_map(|name| terms_in(name)).collect();
                }
                Some("-") => patterns.barred = entry.items.iter().flat_map(|name| terms_in(name)).collect(),
                Some(mark @ ("" | "?")) => patterns.list.extend(entry.items.iter().map(|&text| Pattern {
                    terms: terms_in(text).collect(),
                    all: terms_in(text).collect(),
                    is_strong: mark.is_empty(),
                    text,
                })),
                _ => {}
            }
        }
        patterns
    }

    /// The best grade of any pattern, and how many words it leaves over.
    pub fn grade(&self, heading: &Heading) -> Option<(Grade, usize)> {
        if heading.key == self.name {
            return Some((Grade::Name, 0));
        }
        if heading.terms.meets(self.barred) {
            return None;
        }
        let fitting = self.list.iter().filter(|pattern| heading.terms.includes(pattern.all));
        let grades = fitting.filter_map(|pattern| self.grade_by(pattern, heading, &pattern.terms, 0));
        let (grade, left) = grades.max_by_key(|&(grade, left)| (grade, std::cmp::Reverse(left)))?;
        let bare = heading.text.split(['(', '[']).next().unwrap_or_default();
        Some((if grade == Grade::Strong && key(bare) == self.name { Grade::Name } else { grade }, left))
    }

    /// Tries each word for the first of `wanted`. `taken` has a bit for each word that is spoken for.
    fn grade_by(&self, pattern: &Pattern, heading: &Heading, wanted: &[Term], taken: u64) -> Option<(Grade, usize)> {
        let free = || heading.words.iter().take(64).enumerate().filter(|(at, _)| taken & (1 << at) == 0);
        if let [term, others @ ..] = wanted {
            let ways = free().filter(|(_, word)| word.terms.has(*term));
            let grades = ways.filter_map(|(at, _)| self.grade_by(pattern, heading, others, taken | (1 << at)));
            return grades.max_by_key(|&(grade, left)| (grade, std::cmp::Reverse(left)));
        }
        let (filler, history) = (vocabulary().terms(&["filler"]), vocabulary().terms(&["history"]));
        let (mut qualifiers, mut unknown, mut asides) = (0, 0, 0);
        for (_, word) in free() {
            match word.terms {
                terms
                    if terms.meets(filler) || (self.takes_unit && word.unit.is_some_and(|unit| unit != Unit::Days)) => {
                }
                terms if word.is_aside => {
                    asides += 1;
                    qualifiers += usize::from(terms.meets(history));
                }
                terms if terms.meets(self.qualifiers) => qualifiers += 1,
                terms if self.unknown.includes(terms) => unknown += 1,
                _ => return None,
            }
        }
        // What is in brackets explains a heading, and cannot make one: "Notes (start)".
        let is_anchored =
            heading.words.iter().take(64).enumerate().any(|(at, word)| taken & (1 << at) != 0 && !word.is_aside);
        let grade = match (pattern.is_strong, qualifiers, unknown) {
            _ if !is_anchored => return None,
            (true, 0, 0) => Grade::Strong,
            (true, _, 0) => Grade::Qualified,
            (false, _, 0) => Grade::Weak,
            (true, ..) => Grade::Loose,
            (false, ..) => Grade::Faint,
        };
        Some((grade, qualifiers + unknown + asides))
    }

    /// Whether a heading is a slip of the pen for the field's name or one of its strong patterns.
    pub fn is_misspelt_as(&self, heading: &str) -> bool {
        // A rule's other headings are a slip away from everyday ones, as Weight is from Height.
        if self.is_rule {
            return self.name.len() >= 7 && likely_meaning(heading, [&*self.name]).is_some();
        }
        let strong = || self.list.iter().filter(|pattern| pattern.is_strong);
        let single = strong()
            .filter(|pattern| pattern.text == self.name)
            .flat_map(|pattern| vocabulary().words_for(pattern.terms[0]));
        let translations = single.filter(|word| word.len() >= 7);
        likely_meaning(heading, strong().map(|pattern| pattern.text).chain([&*self.name]).chain(translations)).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::BoardKind;

    #[test]
    fn every_pattern_is_of_known_terms_and_for_a_known_field() {
        let specs: Vec<_> = BoardKind::ALL.iter().flat_map(|kind| kind.specs()).collect();
        for entry in ENTRIES.iter() {
            for name in entry.items.iter().flat_map(|item| item.split(' ')) {
                assert!(vocabulary().term(name).is_some(), "{name} in [{}] {}", entry.section, entry.name);
            }
            let field = entry.name.trim_end_matches(['+', '?', '-', '*']);
            let mut tables = specs.iter().filter(|spec| [spec.name, "all"].contains(&entry.section)).peekable();
            let is_known =
                field.is_empty() || tables.peek().is_none() || tables.any(|spec| spec.position(field).is_some());
            assert!(is_known, "[{}] {}", entry.section, entry.name);
        }
    }
}
