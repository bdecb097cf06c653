//! The cells that rules take: a [`Quantity`], amounts, and the factor and days of traffic.

use std::ops::RangeInclusive;

use crate::{
    files::{Cell, Expected, Row, Value, text},
    routes::{Amounts, Quantities, Quantity, Unit, rules},
    time::Seconds,
    travel::TrafficHours,
};

fn within(number: f64, range: RangeInclusive<f64>, what: &str) -> Result<f64, Expected> {
    if range.contains(&number) {
        Ok(number)
    } else {
        Err(format!("{what} from {} to {}", range.start(), range.end()).into())
    }
}

/// Money for each of the quantity's own units, from money for each mile or minute.
fn rate(quantity: &Quantity, cell: Cell<'_>) -> Result<f64, Expected> {
    let (amount, per) = cell.money()?;
    let (size, what) = match per {
        Some(per) if *quantity == rules::COST_PER_KM => (per.kilometres(), "a cost for each kilometre or mile"),
        Some(per) if quantity.name.ends_with("_hour") => {
            (per.seconds().filter(|_| per != text::Unit::Days).map(|seconds| seconds / 3600.0), "a cost for each hour")
        }
        Some(per) if cell.unit.is_none() && per != text::Unit::Days => (None, "one sum of money, and no rate"),
        _ => return Ok(amount),
    };
    Ok(amount / size.ok_or(what)?)
}

pub(crate) fn parse(quantity: &Quantity, cell: Cell<'_>) -> Result<f64, Expected> {
    let range = quantity.unit.range();
    match quantity.unit {
        Unit::Seconds => cell.duration().map(|length| length.0.into()),
        Unit::Km => within(cell.distance()?, range, "kilometres"),
        Unit::Factor => within(cell.factor()?, range, "a factor"),
        Unit::Money => within(rate(quantity, cell)?, range, "an amount of money"),
    }
}

pub(super) fn value(quantity: &Quantity, given: &Quantities) -> Value {
    match (quantity.unit, given.get(quantity)) {
        (Unit::Seconds, Some(seconds)) => Seconds(seconds as i32).into(),
        // A bare number this large would not be taken for a factor.
        (Unit::Factor, Some(factor)) if factor > 10.0 => format!("{}%", factor * 100.0).into(),
        (_, number) => number.into(),
    }
}

pub(super) fn read(row: &mut Row<'_, '_>, all: &[&Quantity]) -> Quantities {
    let mut quantities = Quantities::default();
    for quantity in all {
        let given = |cell: Cell<'_>| match parse(quantity, cell) {
            Err(_) if cell.is_nothing() => Ok(None),
            value => value.map(Some),
        };
        quantities.set(quantity, row.get(quantity.name, given).flatten());
    }
    quantities
}

/// An empty cell has none.
pub(crate) fn amounts(cell: Cell<'_>) -> Result<Amounts, Expected> {
    let items = if cell.is_nothing() { Vec::new() } else { cell.amounts()? };
    let amounts: Amounts = items.iter().map(|(name, amount)| (name, *amount)).collect();
    for amount in items.iter().map(|item| item.1).chain(amounts.iter().map(|item| item.1)) {
        within(amount, 0.0..=Amounts::MOST, "amounts")?;
    }
    Ok(amounts)
}

pub(super) fn amounts_value(amounts: &Amounts) -> Value {
    match amounts.iter().collect::<Vec<_>>()[..] {
        [("", number)] => number.into(),
        _ => amounts.to_string().into(),
    }
}

pub(crate) fn traffic_factor(cell: Cell<'_>) -> Result<f64, Expected> {
    within(cell.factor()?, TrafficHours::FACTORS, "a factor")
}

/// Monday is the lowest bit. An empty cell is every day.
pub(crate) fn traffic_days(cell: Cell<'_>) -> Result<u8, Expected> {
    if cell.text.is_empty() { Ok(TrafficHours::EVERY_DAY) } else { cell.weekdays() }
}

/// As [`traffic_days`] reads them.
pub(crate) fn days_in_words(days: u8) -> String {
    let names = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"].into_iter().enumerate();
    let named = names.filter(|(day, _)| days != TrafficHours::EVERY_DAY && days >> day & 1 == 1);
    named.map(|(_, name)| name).collect::<Vec<_>>().join(";")
}
