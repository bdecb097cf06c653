//! The legs between a day's sites, as one shift drives them.

use std::sync::Arc;

use super::rules::{Drive, Pace};
use crate::{
    time::Seconds,
    travel::{Site, Traffic, Travel},
};

#[derive(Clone, Debug)]
pub(crate) struct Roads {
    travel: Arc<Travel>,
    /// By day of the plan, from its midnight.
    pub traffic: Vec<Arc<Traffic>>,
    pub has_traffic: bool,
    /// The least and the most by which traffic multiplies a drive's time.
    pub factors: [f64; 2],
    /// By site, the same for those at one place. Empty unless some task has a set-up time.
    places: Vec<u32>,
}

impl Roads {
    pub(super) fn new(travel: Arc<Travel>, traffic: Vec<Arc<Traffic>>, places: Vec<u32>) -> Self {
        let widest = |all: [f64; 2], [least, most]: [f64; 2]| [all[0].min(least), all[1].max(most)];
        let factors = traffic.iter().map(|day| day.factors()).fold([1.0; 2], widest);
        Self { travel, factors, has_traffic: traffic.iter().any(|day| !day.is_clear()), traffic, places }
    }

    /// On empty roads. The leg to nowhere, which ends an open route, takes no time.
    #[inline]
    pub fn leg(&self, pace: Pace, from: Site, to: Option<Site>) -> Seconds {
        let usual = to.map_or(Seconds::ZERO, |to| self.travel.times.between(from, to));
        if pace == Pace::USUAL { usual } else { pace.drive(usual) }
    }

    /// With no time. A leg of unknown length has none.
    #[inline]
    pub fn distance(&self, from: Site, to: Option<Site>) -> Drive {
        let km = to.and_then(|to| self.travel.km(from, to)).unwrap_or(0.0);
        Drive { seconds: 0, millimetres: (km * 1e6 + 0.5) as i64 }
    }

    #[inline]
    pub fn has_setups(&self) -> bool {
        !self.places.is_empty()
    }

    /// Whether work at `to` needs its set-up, after work at `from`; `None` is a wait, at which nothing was set up.
    #[inline]
    pub fn is_new_place(&self, from: Option<Site>, to: Site) -> bool {
        self.has_setups() && from.is_none_or(|from| self.places[from] != self.places[to])
    }
}
