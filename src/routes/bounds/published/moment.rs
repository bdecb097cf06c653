//! Times in a model, and rows that put one after another.

use crate::{
    solve::lp::{Model, Variable},
    time::{Clock, Seconds},
};

/// A time that is `offset` plus a multiple of a variable in minutes, or fixed.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    term: Option<(Variable, f64)>,
    offset: Seconds,
    least: Clock,
    most: Clock,
}

impl Moment {
    pub fn fixed(time: Clock) -> Self {
        Self { term: None, offset: time - Clock::MIDNIGHT, least: time, most: time }
    }

    pub fn new(model: &mut Model, kind: &'static str, number: usize, least: Clock, most: Clock) -> Self {
        let most = most.max(least);
        let range = (least - Clock::MIDNIGHT).minutes()..=(most - Clock::MIDNIGHT).minutes();
        Self { term: Some((model.continuous(kind, [number], 0.0, range), 1.0)), offset: Seconds::ZERO, least, most }
    }

    /// The time that is `variable` minutes before `most`.
    pub fn before(variable: Variable, least: Clock, most: Clock) -> Self {
        Self { term: Some((variable, -1.0)), offset: most - Clock::MIDNIGHT, least, most }
    }

    pub fn plus(self, span: Seconds) -> Self {
        Self { offset: self.offset + span, least: self.least + span, most: self.most + span, ..self }
    }

    /// Sets its variable so that it falls at `time`, or as near as its range allows.
    pub fn set(self, values: &mut [f64], time: Clock) {
        if let Some((variable, factor)) = self.term {
            values[variable] = factor * (time.clamp(self.least, self.most) - Clock::MIDNIGHT - self.offset).minutes();
        }
    }

    /// Keeps it no later than `later` when one of `switches` is on, by the least M that frees it when none is.
    pub fn precedes_if(self, later: Self, switches: &[Variable], kind: &'static str, model: &mut Model) {
        self.precedes(later, switches.iter().map(|&switch| (switch, 1.0)), 1.0, kind, model);
    }

    /// Keeps it no later than `later` when none of `switches` is on.
    pub fn precedes_unless(self, later: Self, switches: &[Variable], kind: &'static str, model: &mut Model) {
        self.precedes(later, switches.iter().map(|&switch| (switch, -1.0)), 0.0, kind, model);
    }

    /// self − later ≤ M × (`off` − Σ `switches`).
    fn precedes(
        self,
        later: Self,
        switches: impl Iterator<Item = (Variable, f64)>,
        off: f64,
        kind: &'static str,
        model: &mut Model,
    ) {
        let big = (self.most - later.least).minutes();
        if big > 0.0 {
            let times = self.term.into_iter().chain(later.term.map(|(variable, factor)| (variable, -factor)));
            let terms = times.chain(switches.map(|(switch, sign)| (switch, sign * big)));
            model.at_most(kind, terms, off * big + (later.offset - self.offset).minutes());
        }
    }
}
