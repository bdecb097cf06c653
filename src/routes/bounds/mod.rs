//! Numbers that no plan can exceed, and methods that prove an optimum.

use super::{Plan, Problem};
use crate::solve::{Choice, Control, Method, SolveError};

pub(super) const BOUNDS: &[Method] = &[];

pub(super) fn bound(_: &Problem, _: &Choice, _: Option<&Plan>, _: &Control<'_, Plan>) -> Result<(), SolveError> {
    Err(SolveError::Unsupported("there is no bound for this day".into()))
}
