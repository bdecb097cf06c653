//! A technician may be back as much as `overtime_minutes` after the shift's end.

use crate::{
    routes::{
        day::{Day, ShiftId},
        quantity::{Quantity, Topic, Unit},
    },
    time::{Clock, Seconds},
};

pub(crate) const OVERTIME: Quantity = Quantity::new("overtime_minutes", "Overtime up to", Unit::Seconds, Topic::Time);

/// The latest return from a shift that ends at `end`. Someone who is off early works no overtime.
pub(crate) fn deadline(day: &Day, shift: ShiftId, end: Clock) -> Clock {
    let technician = day.worker(shift);
    let overtime = day.quantity(&technician.quantities, &OVERTIME).filter(|_| technician.off_from.is_none());
    (end + Seconds(overtime.unwrap_or(0.0) as i32)).min(Clock::LIMIT)
}
