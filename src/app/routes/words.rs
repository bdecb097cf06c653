//! Money and loads in words.

use crate::routes::{Amounts, Load, rules::amount_in_words};

pub(super) fn money(amount: f64) -> String {
    format!("{:.2}", amount.abs())
}

pub(super) fn signed_money(change: f64) -> String {
    format!("{}{}", if change <= -0.005 { "−" } else { "+" }, money(change))
}

/// "2 boiler, 80 kg".
pub(super) fn amounts(amounts: &Amounts) -> String {
    amounts.iter().map(|(name, size)| amount_in_words(size, name)).collect::<Vec<_>>().join(", ")
}

/// "80 of 100 kg".
pub(super) fn on_board(load: &Load, size: f64) -> String {
    match load.capacity {
        Some(capacity) => format!("{size} of {}", amount_in_words(capacity, &load.name)),
        None => amount_in_words(size, &load.name),
    }
}

/// The most that is on board anywhere along the route.
pub(super) fn peak(load: &Load) -> f64 {
    load.on_board.iter().copied().fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_of_a_load_is_singular() {
        let all = [("batteries", 1.0), ("boilers", 1.0), ("boxes", 1.0), ("gas", 1.0), ("pumps", 2.0)];
        assert_eq!(amounts(&all.into_iter().collect()), "1 battery, 1 boiler, 1 box, 1 gas, 2 pumps");
    }
}
