//! The files of the Duties board.
