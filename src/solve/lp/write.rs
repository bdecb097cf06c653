//! A model as text for other solvers.

use std::fmt::{self, Display, Formatter};

use super::{Model, Variable, model::Relation};
use crate::solve::Sense;

/// Readers disagree on how a constant in the objective is written, so it is the cost of this variable, fixed at 1.
const ONE: &str = "constant";
/// Some readers of LP files refuse long lines.
const TERMS_PER_LINE: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// CPLEX's LP format.
    Lp,
    /// Free-format MPS.
    Mps,
}

impl Model {
    pub fn write(&self, format: Format) -> String {
        fmt::from_fn(|out| if format == Format::Lp { self.write_lp(out) } else { self.write_mps(out) }).to_string()
    }

    fn write_lp(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}\n objective:", if self.sense == Sense::Maximise { "Maximize" } else { "Minimize" })?;
        let costs = Variable::all(self.columns.len()).map(|variable| (variable, self.columns[variable].cost));
        self.write_terms(out, costs.filter(|&(_, cost)| cost != 0.0))?;
        writeln!(out, " {} {ONE}\nSubject To", signed(self.constant))?;
        for (index, row) in self.rows.iter().enumerate() {
            write!(out, " {}_{index}:", row.kind)?;
            self.write_terms(out, row.terms.iter().copied())?;
            if row.terms.is_empty() {
                write!(out, " 0 {ONE}")?;
            }
            let relation = match row.relation {
                Relation::AtMost => "<=",
                Relation::Equal => "=",
                Relation::AtLeast => ">=",
            };
            writeln!(out, " {relation} {}", row.limit)?;
        }
        writeln!(out, "Bounds\n {ONE} = 1")?;
        for column in self.columns.iter().filter(|column| !column.is_integer) {
            writeln!(out, " {:+} <= {} <= {:+}", column.least, column.name, column.most)?;
        }
        writeln!(out, "Binaries")?;
        for column in self.columns.iter().filter(|column| column.is_integer) {
            writeln!(out, " {}", column.name)?;
        }
        writeln!(out, "End")
    }

    fn write_terms(&self, out: &mut Formatter<'_>, terms: impl Iterator<Item = (Variable, f64)>) -> fmt::Result {
        for (index, (variable, factor)) in terms.enumerate() {
            let gap = if index > 0 && index % TERMS_PER_LINE == 0 { "\n  " } else { " " };
            write!(out, "{gap}{} {}", signed(factor), self.columns[variable].name)?;
        }
        Ok(())
    }

    fn write_mps(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let sense = if self.sense == Sense::Maximise { "MAX" } else { "MIN" };
        writeln!(out, "NAME fieldboard\nOBJSENSE\n    {sense}\nROWS\n N objective")?;
        let mut entries = vec![Vec::new(); self.columns.len()];
        for (index, row) in self.rows.iter().enumerate() {
            let relation = match row.relation {
                Relation::AtMost => 'L',
                Relation::Equal => 'E',
                Relation::AtLeast => 'G',
            };
            writeln!(out, " {relation} {}_{index}", row.kind)?;
            row.terms.iter().for_each(|&(variable, factor)| entries[variable].push((index, factor)));
        }
        writeln!(out, "COLUMNS\n    {ONE} objective {}", self.constant)?;
        for is_integer in [false, true] {
            if is_integer {
                writeln!(out, "    MARKER 'MARKER' 'INTORG'")?;
            }
            for (column, entries) in
                self.columns.iter().zip(&entries).filter(|(column, _)| column.is_integer == is_integer)
            {
                writeln!(out, "    {} objective {}", column.name, column.cost)?;
                for &(index, factor) in entries {
                    writeln!(out, "    {} {}_{index} {factor}", column.name, self.rows[index].kind)?;
                }
            }
        }
        writeln!(out, "    MARKER 'MARKER' 'INTEND'\nRHS")?;
        for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| row.limit != 0.0) {
            writeln!(out, "    limits {}_{index} {}", row.kind, row.limit)?;
        }
        writeln!(out, "BOUNDS\n FX bounds {ONE} 1")?;
        for column in &self.columns {
            for (value, finite, infinite) in [(column.least, "LO", "MI"), (column.most, "UP", "PL")] {
                if value.is_finite() {
                    writeln!(out, " {finite} bounds {} {value}", column.name)?;
                } else {
                    writeln!(out, " {infinite} bounds {}", column.name)?;
                }
            }
        }
        writeln!(out, "ENDATA")
    }
}

fn signed(factor: f64) -> impl Display {
    fmt::from_fn(move |out| write!(out, "{} {}", if factor < 0.0 { '-' } else { '+' }, factor.abs()))
}
