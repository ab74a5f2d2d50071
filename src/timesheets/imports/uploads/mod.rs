//! A file on its way in. `staging` reads it into the database, `plan` works out what importing it would do,
//! and `commit` does that in one transaction.

pub mod actions;
mod commit;
pub mod downloads;
pub mod model;
pub mod pages;
mod plan;
mod roster;
mod staging;
mod store;

pub use store::{MyUpload, unfinished};
