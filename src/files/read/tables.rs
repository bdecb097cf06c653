//! The tables of one input.

use super::Table;
use crate::files::{Options, Report, TableSpec, cells::Notation, text::key};

/// The tables of one input, at most one of each kind.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tables {
    pub all: Vec<Table>,
    /// In a merge, the open data's tables. They are not read, but columns are matched against them.
    pub context: Vec<Table>,
}

impl Tables {
    pub fn get(&self, spec: &TableSpec) -> Option<&Table> {
        self.all.iter().find(|table| table.spec.name == spec.name)
    }

    /// Whether the user has given a setting, in its table or otherwise.
    pub fn sets(&self, setting: &str, options: &Options) -> bool {
        let tables = self.all.iter().filter(|table| table.has("setting"));
        let listed =
            tables.flat_map(|table| table.body().filter_map(|row| table.cell(row, "setting")).map(|cell| cell.text));
        listed.chain(options.settings.iter().map(|(name, _)| name.as_str())).any(|name| key(name) == key(setting))
    }

    /// Two tables, to be matched against each other.
    pub fn pair_mut(&mut self, specs: [&TableSpec; 2]) -> [Option<&mut Table>; 2] {
        let mut pair = [None, None];
        for table in self.context.iter_mut().chain(&mut self.all) {
            if let Some(at) = specs.iter().position(|spec| spec.name == table.spec.name) {
                pair[at] = Some(table);
            }
        }
        pair
    }

    /// What one table shows of its dates and times holds for the others, where they leave it open.
    pub(in crate::files) fn share_conventions(&mut self, report: &mut Report) {
        fn agreed<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
            values.next().filter(|first| values.all(|other| other == *first))
        }
        let order = agreed(self.all.iter().filter_map(|table| table.conventions.date_order));
        let year = agreed(self.all.iter().flat_map(Table::years));
        let notations: Vec<_> = self
            .all
            .iter()
            .map(|table| table.conventions.times)
            .filter(|&times| times != Notation::default())
            .collect();
        for table in self.all.iter_mut().filter(|table| table.is_readable()) {
            table.conventions.date_order = table.conventions.date_order.or(order);
            table.conventions.year = year;
            for &shown in &notations {
                table.share_notation(shown, report);
            }
        }
    }
}
