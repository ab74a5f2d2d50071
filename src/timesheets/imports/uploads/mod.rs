//! A file on its way in. `staging` reads it into the database, `plan` works out what importing it would do,
//! `decisions` checks the answers to its questions, and `commit` does it in one transaction.

pub mod actions;
mod commit;
mod decisions;
pub mod downloads;
pub mod model;
pub mod pages;
mod placing;
mod plan;
mod roster;
mod staging;
mod store;

pub use store::{MyUpload, unfinished};
