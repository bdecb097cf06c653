//! The rates that a cost is made of.

use crate::routes::{Quantity, rules};

/// What a cost is paid for. A [`Day`](crate::Day) takes any of these, for the shifts and tasks that give none of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Per {
    /// A [`Shift`](crate::Shift) that has a task.
    Shift,
    /// An hour of a [`Shift`](crate::Shift) from leaving to being back.
    Hour,
    /// An hour of a [`Shift`](crate::Shift)'s driving.
    TravelHour,
    /// A kilometre of a [`Shift`](crate::Shift)'s driving.
    Km,
    /// An hour past the end of a [`Shift`](crate::Shift), on top of [`Self::Hour`].
    OvertimeHour,
    /// An hour by which a [`Task`](crate::Task) misses its window.
    LateHour,
    /// A [`Task`](crate::Task) done by none of its preferred technicians.
    NotPreferred,
    /// An hour of the [`Day`](crate::Day)'s one worst miss of a window.
    WorstLateHour,
    /// A day from a [`Task`](crate::Task)'s first possible date in the plan to its first visit.
    DayWaited,
}

impl Per {
    pub(in crate::planner) fn quantity(self) -> &'static Quantity {
        match self {
            Self::Shift => &rules::COST_FIXED,
            Self::Hour => &rules::COST_PER_HOUR,
            Self::TravelHour => &rules::COST_PER_TRAVEL_HOUR,
            Self::Km => &rules::COST_PER_KM,
            Self::OvertimeHour => &rules::COST_PER_OVERTIME_HOUR,
            Self::LateHour => &rules::COST_PER_LATE_HOUR,
            Self::NotPreferred => &rules::COST_NOT_PREFERRED,
            Self::WorstLateHour => &rules::COST_PER_WORST_LATE_HOUR,
            Self::DayWaited => &rules::COST_PER_DAY_WAITED,
        }
    }
}
