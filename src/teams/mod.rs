//! Teams: specialists on jobs that take days.
