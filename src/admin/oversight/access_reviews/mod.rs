//! Reviews of access, and the findings that an auditor would raise at any time.

pub(super) mod actions;
pub(super) mod downloads;
pub(super) mod findings;
pub(super) mod model;
pub(super) mod pages;
pub(super) mod reviewer;
mod store;

pub(super) use store::reviews;
