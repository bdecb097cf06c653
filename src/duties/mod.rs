//! Duties: crews for a timetable.
