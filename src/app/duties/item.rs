//! What can be selected.

use crate::duties::{DriverId, DutyId, TripId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Trip(TripId),
    Duty(DutyId),
    Driver(DriverId),
}
