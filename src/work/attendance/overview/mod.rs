//! Attendance added up: a person's month, who is in, and a team's month as a file.

pub mod calendar;
mod model;
mod store;
pub mod team;
