//! The methods of Mauri, *Novas heurísticas para o problema de escalonamento de tripulações* (INPE, 2005).

pub(super) mod annealing;
mod population;
pub(super) mod training;
