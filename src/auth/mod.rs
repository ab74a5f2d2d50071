//! Proving who you are, and looking after your own account.

pub mod model;
pub mod password;
pub mod profile;
pub mod sessions;
pub mod setup;
pub mod sign_in;
mod throttle;
pub mod token;
