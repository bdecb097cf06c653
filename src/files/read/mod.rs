//! From grids to rows whose columns are known.

mod body;
mod column_doubts;
mod fallback;
mod ids;
mod notation;
mod other_rows;
mod own_columns;
mod related;
mod row;
mod table;
mod tables;
mod zones;

pub(crate) use column_doubts::{keep, use_as};
pub(crate) use fallback::Fallback;
pub(crate) use ids::Ids;
pub(crate) use other_rows::shape;
pub(crate) use related::{confirm_people, relate_people, relate_skills};
pub(crate) use row::{Exclusion, Row, order_doubt};
pub(crate) use table::Table;
pub(crate) use tables::Tables;
pub(crate) use zones::{settle_zone, zone_named};

pub(crate) use super::formats::extension;
