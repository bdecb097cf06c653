//! Reading and writing the files of every board.

mod duties;
mod teams;
