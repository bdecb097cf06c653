//! A plan as one table, out and back in.

mod read;
mod write;

pub(super) use self::{
    read::{read, written_times},
    write::sheet,
};
use crate::{
    files::{Field, TableSpec},
    routes::{Break, Day},
};

pub(super) const TABLE: TableSpec = TableSpec::new(
    "plan rows",
    2 * Day::MOST_TASKS + (Break::MOST + 1) * Day::MOST_SHIFTS,
    &[
        Field::required("technician"),
        Field::optional("kind"),
        Field::required("task"),
        Field::optional("arrival"),
        Field::optional("start"),
        Field::optional("travel_minutes"),
        Field::optional("break_after_return"),
        Field::optional("diverted_from"),
        Field::optional("left_for_diversion"),
        Field::optional("date"),
    ],
);
