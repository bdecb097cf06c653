//! The columns and settings that hold a rule's [`Quantity`].

use crate::{
    files::{Cell, Expected, Row, Value},
    routes::{Quantities, Quantity, Unit},
    time::Seconds,
};

pub(crate) fn parse(quantity: &Quantity, cell: Cell<'_>) -> Result<f64, Expected> {
    match quantity.unit {
        Unit::Seconds => cell.duration().map(|length| length.0.into()),
    }
}

pub(super) fn value(quantity: &Quantity, given: &Quantities) -> Value {
    match quantity.unit {
        Unit::Seconds => given.get(quantity).map(|seconds| Seconds(seconds as i32)).into(),
    }
}

pub(super) fn read(row: &mut Row<'_, '_>, all: &[&Quantity]) -> Quantities {
    let mut quantities = Quantities::default();
    for quantity in all {
        quantities.set(quantity, row.get(quantity.name, |cell| parse(quantity, cell)));
    }
    quantities
}
