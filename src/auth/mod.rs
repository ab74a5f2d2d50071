//! Proving who you are, and looking after your own account.

pub mod invitations;
pub mod model;
pub mod password;
pub mod profile;
pub mod recovery;
pub mod sessions;
pub mod setup;
pub mod sign_in;
pub mod sso;
mod throttle;
pub mod token;
