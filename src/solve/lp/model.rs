//! Variables, rows and an objective.

use std::{fmt, ops::RangeInclusive};

use crate::{index::index_type, solve::Sense};

index_type! {
    /// An unknown of a [`Model`].
    Variable
}

index_type! {
    /// A constraint of a [`Model`].
    Row
}

/// How far a value may miss a bound, a row or an integer.
const TOLERANCE: f64 = 1e-5;

/// A linear program, some of whose variables may have to be whole.
///
/// A variable is named by a kind and up to four numbers, as `x_2_0_7`, and must be the only one of that name if the
/// model is to be written. No text of the user's ever enters a name.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(super) sense: Sense,
    pub(super) constant: f64,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Constraint>,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub name: Name,
    pub cost: f64,
    pub least: f64,
    pub most: f64,
    pub is_integer: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Constraint {
    pub kind: &'static str,
    /// In order of variable, each at most once, and none with a factor of zero.
    pub terms: Vec<(Variable, f64)>,
    pub relation: Relation,
    pub limit: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    AtMost,
    Equal,
    AtLeast,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Name {
    kind: &'static str,
    numbers: [u32; 4],
    count: u8,
}

impl Name {
    fn new<const N: usize>(kind: &'static str, given: [usize; N]) -> Self {
        const { assert!(N <= 4) };
        let numbers = std::array::from_fn(|at| given.get(at).map_or(0, |&number| number as u32));
        Self { kind, numbers, count: N as u8 }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.kind)?;
        self.numbers[..self.count.into()].iter().try_for_each(|number| write!(out, "_{number}"))
    }
}

impl Model {
    pub fn new(sense: Sense) -> Self {
        Self { sense, constant: 0.0, columns: Vec::new(), rows: Vec::new() }
    }

    /// A variable that is 0 or 1, and adds `cost` times its value to the objective.
    pub fn binary<const N: usize>(&mut self, kind: &'static str, numbers: [usize; N], cost: f64) -> Variable {
        self.column(Column { name: Name::new(kind, numbers), cost, least: 0.0, most: 1.0, is_integer: true })
    }

    /// A variable that takes any value in `range`, whose ends may be infinite.
    pub fn continuous<const N: usize>(
        &mut self,
        kind: &'static str,
        numbers: [usize; N],
        cost: f64,
        range: RangeInclusive<f64>,
    ) -> Variable {
        let (least, most) = range.into_inner();
        self.column(Column { name: Name::new(kind, numbers), cost, least, most, is_integer: false })
    }

    fn column(&mut self, column: Column) -> Variable {
        self.columns.push(column);
        Variable::new(self.columns.len() - 1)
    }

    pub fn add_constant(&mut self, amount: f64) {
        self.constant += amount;
    }

    /// Σ factor × variable ≤ `limit`. A variable may come more than once.
    pub fn at_most(&mut self, kind: &'static str, terms: impl IntoIterator<Item = (Variable, f64)>, limit: f64) -> Row {
        self.row(kind, terms.into_iter().collect(), Relation::AtMost, limit)
    }

    pub fn equal(&mut self, kind: &'static str, terms: impl IntoIterator<Item = (Variable, f64)>, limit: f64) -> Row {
        self.row(kind, terms.into_iter().collect(), Relation::Equal, limit)
    }

    pub fn at_least(
        &mut self,
        kind: &'static str,
        terms: impl IntoIterator<Item = (Variable, f64)>,
        limit: f64,
    ) -> Row {
        self.row(kind, terms.into_iter().collect(), Relation::AtLeast, limit)
    }

    fn row(&mut self, kind: &'static str, mut terms: Vec<(Variable, f64)>, relation: Relation, limit: f64) -> Row {
        terms.sort_by_key(|&(variable, _)| variable);
        terms.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            kept.1 += if is_same { next.1 } else { 0.0 };
            is_same
        });
        terms.retain(|&(_, factor)| factor != 0.0);
        self.rows.push(Constraint { kind, terms, relation, limit });
        Row::new(self.rows.len() - 1)
    }

    pub fn variable_count(&self) -> usize {
        self.columns.len()
    }

    pub fn objective(&self, values: &[f64]) -> f64 {
        self.constant + self.columns.iter().zip(values).map(|(column, value)| column.cost * value).sum::<f64>()
    }

    /// Whether `values`, one for each variable, keep every bound and row and are whole where they must be.
    pub fn admits(&self, values: &[f64]) -> bool {
        let keeps = |(column, &value): (&Column, &f64)| {
            (column.least - TOLERANCE..=column.most + TOLERANCE).contains(&value)
                && (!column.is_integer || (value - value.round()).abs() <= TOLERANCE)
        };
        values.len() == self.columns.len()
            && self.columns.iter().zip(values).all(keeps)
            && self.rows.iter().all(|row| row.holds(values))
    }

    /// The bound that these duals prove, however inexact they are. It is finite if every variable's range is.
    pub fn bound_from(&self, duals: &[f64]) -> f64 {
        let sign = self.sign();
        let mut costs: Vec<_> = self.columns.iter().map(|column| sign * column.cost).collect();
        let mut least = 0.0;
        for (row, dual) in self.rows.iter().zip(duals) {
            let dual = match row.relation {
                Relation::AtMost => (sign * dual).min(0.0),
                Relation::Equal => sign * dual,
                Relation::AtLeast => (sign * dual).max(0.0),
            };
            least += dual * row.limit;
            row.terms.iter().for_each(|&(variable, factor)| costs[variable] -= dual * factor);
        }
        for (column, cost) in self.columns.iter().zip(costs).filter(|&(_, cost)| cost != 0.0) {
            least += cost * if cost > 0.0 { column.least } else { column.most };
        }
        self.constant + sign * least
    }

    /// 1 when minimising and -1 when maximising: the factor that makes the objective one to minimise.
    pub(super) fn sign(&self) -> f64 {
        if self.sense == Sense::Minimise { 1.0 } else { -1.0 }
    }
}

impl Constraint {
    pub fn holds(&self, values: &[f64]) -> bool {
        let excess = self.terms.iter().map(|&(variable, factor)| factor * values[variable]).sum::<f64>() - self.limit;
        match self.relation {
            Relation::AtMost => excess <= TOLERANCE,
            Relation::Equal => excess.abs() <= TOLERANCE,
            Relation::AtLeast => excess >= -TOLERANCE,
        }
    }
}
