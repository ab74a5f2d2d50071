//! Personal tokens, with which a program acts as a person. `access/tokens.sql` enforces what each may do.

pub mod actions;
pub(super) mod model;
pub mod pages;
mod store;

pub const PATH: &str = "/profile/tokens";
pub const MEMBERS_PATH: &str = "/settings/users/tokens";
