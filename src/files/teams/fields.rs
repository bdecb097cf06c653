//! The tables of a period.

use crate::{
    files::{
        Field, TableSpec,
        columns::Content::{self, Absence, Date, Duration, Number, People, Priority, Skills, YesOrNo},
    },
    teams::Period,
};

pub(super) const PEOPLE: TableSpec = TableSpec::new(
    "people",
    Period::MOST_PEOPLE,
    &[
        Field::PERSON_ID,
        Field::NAME,
        Field::required("competencies").of(Skills).like("welding:3;ndt:2"),
        Field::optional("cost").of(Number).like("0"),
        Field::optional("place"),
        Field::LATITUDE,
        Field::LONGITUDE,
        Field::COORDINATES,
        Field::optional("unavailable").of(Absence).like("2027-03-01..2027-03-05"),
        Field { stays_own: false, ..Field::UNAVAILABLE_FROM },
        Field { stays_own: false, ..Field::UNAVAILABLE_TO },
        Field::AVAILABLE,
        Field::FIRST_NAME,
        Field::LAST_NAME,
    ],
);

pub(super) const JOBS: TableSpec = TableSpec::new(
    "jobs",
    Period::MOST_JOBS,
    &[
        Field::ID,
        Field::NAME,
        Field::optional("weight").of(Priority).like("1"),
        Field::required("first_day").of(Date).until("last_day").unless("days").like("2027-03-01"),
        Field::required("last_day").of(Date).unless("days").like("2027-03-05"),
        Field::rare("days").of(Content::Days).like("2027-03-01..2027-03-05"),
        Field::optional("hours_per_day").of(Duration).like("8"),
        Field::optional("place"),
        Field::LATITUDE,
        Field::LONGITUDE,
        Field::COORDINATES,
        Field::required("needs").of(Skills).like("welding:3x2"),
        Field::optional("max_team").of(Number),
        Field::optional("leads"),
        Field::optional("backups"),
        Field::optional("last_done_by"),
        Field::optional("done_by"),
        Field::rare("pinned").of(YesOrNo).like("no"),
        Field::rare("pinned_to").of(People),
        Field::STATUS,
        Field::CLOSED,
        Field::ACTIVE,
    ],
);
