//! Values that every board reads alike, from several cells of a row or with a view of the whole column.

mod absence;
mod priority;
mod progress;
mod span;

pub(crate) use absence::{absence_period, leave_out_if_away};
pub(crate) use priority::{Scale, is_low_first};
pub(crate) use progress::Statuses;
pub(crate) use span::{SpanKind, duration, settle_dial};
