//! Time logs one by one, and the day view that lists them.

pub mod actions;
pub(super) mod api;
pub mod day;
pub mod model;
mod store;

pub use store::{
    FINDER, Recorder, WORK, between, can_log_to, create, delete, doubt_about_day, guard_recorder, guard_work,
    locked_among, of_timesheet, reminded_week, seconds_on_task, update,
};
