//! From grids to rows whose columns are known.

mod assign;
mod body;
mod column_doubts;
mod ids;
mod notation;
mod other_rows;
mod own_columns;
mod related;
mod row;
mod table;
mod zones;

pub(crate) use assign::LEGS;
pub(crate) use assign::Tables;
pub(super) use assign::{assign, is_plan, knows_fields, lists_legs};
pub(crate) use body::Exclusion;
pub(crate) use ids::Ids;
pub(crate) use related::{relate_people, relate_skills};
pub(crate) use row::{Row, order_doubt};
pub(crate) use table::Table;
pub(crate) use zones::{settle_zone, zone_named};

pub(crate) use super::formats::extension;
