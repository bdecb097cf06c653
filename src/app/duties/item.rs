//! What can be selected.

use crate::duties::{DutyId, TripId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Trip(TripId),
    Duty(DutyId),
}
