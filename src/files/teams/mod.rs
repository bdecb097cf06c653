//! The files of the Teams board.
