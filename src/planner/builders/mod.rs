//! The builders of a day of Routes. They only record what they are given; `convert` checks it.
//!
//! A new rule is a new method on the type whose table has its column. A method that adds to a list, such as
//! [`Shift::break_between`], keeps every call, so that lifting a limit on that list changes no program that ran.

mod day;
mod links;
mod per;
mod place;
mod shift;
mod task;
mod technician;
mod when;

pub(super) use self::{day::Matrix, shift::End};
pub use self::{
    day::{Day, Goal, WindowRule},
    per::Per,
    place::Place,
    shift::Shift,
    task::Task,
    technician::Technician,
};
