//! Tests that span the board's files.

mod by_hand;
mod methods;
mod rules;
