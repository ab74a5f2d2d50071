//! The timer. It is one row with a start, on the database's clock, and becomes a log when it stops.

pub mod actions;
pub mod parts;
mod store;
pub mod top_bar;
