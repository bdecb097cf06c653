//! The linear relaxation of choosing one route for each shift, solved by column generation. The bounds prove with it,
//! and `auto` dives into it.

mod completion_bounds;
mod generation;
mod knapsack;
mod linear_objective;
mod master;
mod network;
mod ng_sets;
mod pricing;
mod pricing_problem;
mod route_costs;
mod valuation;

pub(super) use completion_bounds::CompletionBounds;
pub(super) use generation::{Certificate, ColumnGeneration, profits};
pub(super) use knapsack::{Item, Knapsack};
pub(super) use linear_objective::{Extremes, LinearObjective, common_divisor, rounding};
pub(super) use master::{Column, Master};
pub(super) use network::{Eligible, Group, Network, eligible};
pub(super) use ng_sets::NgSets;
pub(super) use pricing::Pricer;
pub(super) use pricing_problem::PricingProblem;
pub(super) use route_costs::RouteCosts;
pub(super) use valuation::Valuation;

use super::rules::{BREAK, Honours, MAX_TASKS, REQUIRED};

/// What a label keeps count of, or the linear objective weighs.
pub(super) const HONOURS: Honours = Honours::Only(&[BREAK, MAX_TASKS, REQUIRED]);
