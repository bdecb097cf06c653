//! The methods of Azevedo's dissertation on team allocation (2010): GRASP, GRASP with variable neighbourhood descent,
//! and an integer program.

mod construct;
pub(super) mod grasp;
pub(super) mod milp;
