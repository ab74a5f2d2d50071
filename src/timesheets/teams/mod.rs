//! Teams, and the rosters that entries are written for.

pub mod actions;
pub mod model;
pub mod pages;
pub mod store;
