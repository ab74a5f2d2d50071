//! Each transferred, billable hour: its rate, and whether it is billed, written off or still to bill.

mod actions;
pub(super) mod api;
pub mod model;
pub mod pages;
mod store;

pub use store::backlog;
